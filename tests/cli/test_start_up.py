"""For small work, importing is most of the time, so what is imported is held to a list."""

import subprocess
import sys

import pytest

DOT = """digraph {
  rankdir=LR; label="Orders"; node [shape=box, style="rounded,filled", fillcolor=lightblue]
  subgraph cluster_shop { label=Shop; cart -> till [label="pays"]; till -> till }
  stock [shape=record, label="<in> in | <out> out"]; bank [shape=cylinder, color="#336699"]
  till -> stock:in; stock:out -> cart [style=dashed]; till -> bank [arrowhead=odiamond]
  user -> cart; user -> till; user -> bank; bank -> mail -> user; stock -> mail
}"""
PLAIN_DOT = "graph { {a b c} -- {x y z}; a -- b; z -- leaf }"
MERMAID = """flowchart TD
  start([Start]) --> ask{Is it <b>new</b>?}
  ask -- yes --> add[(Store)] & log
  subgraph Reports
    log -.-> mail --> log
  end
  add --> start
  classDef warm fill:#fdd,stroke:red
  class ask warm
"""
LIGHT = {"rectvis", "numpy", "orjson"}
RARE = ("verifier", "families", "batch", "embed.exact", "formats.graphml", "render.explain")


def imported_by(entry, *arguments, text=""):
    """The modules that a command loads beyond those of Python's own start."""
    script = (
        f"import sys; before = set(sys.modules); from {entry} import main;"
        f"status = main({list(arguments)}); print('\\n', *set(sys.modules) - before);"
        "sys.exit(status)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], input=text, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return set(done.stdout.splitlines()[-1].split())


def packages(modules):
    tops = {name.partition(".")[0] for name in modules} - sys.stdlib_module_names
    return {name for name in tops if not name.startswith(("_", "cython"))}


@pytest.mark.parametrize("text", [DOT, PLAIN_DOT, MERMAID], ids=["dot", "plain", "mermaid"])
def test_a_usual_diagram_to_svg_imports_nothing_heavy(text):
    modules = imported_by("rectvis.cli", "draw", "-", text=text)
    assert {"numpy"} <= packages(modules) <= LIGHT
    assert not modules & {f"rectvis.{name}" for name in RARE}
    assert ("rectvis.formats.mermaid" in modules) == (text is MERMAID)


def test_the_stand_in_for_dot_imports_as_little():
    modules = imported_by("rectvis.cli.dot", "-Tsvg", text=DOT)
    assert {"numpy"} <= packages(modules) <= LIGHT


def test_help_waits_for_no_numpy():
    assert packages(imported_by("rectvis.cli", "--help")) == {"rectvis", "click"}
