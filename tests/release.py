"""Record what a release promises, for test_promises.py to hold later versions to.

    PYTHONPATH=path/to/release/src python tests/release.py tests/stored/release-X.Y

The folder gets `surface.json`, which describes the public names and the command, and files that
the release wrote, with `written.json` to say what each holds.
"""

import dataclasses
import inspect
import json
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import rectvis

GRAPH_MEMBERS = ["vertices", "edges", "directed", "name", "attributes", "vertex_attributes",
                 "edge_attributes", "embedding", "warnings"]  # fmt: skip
"""Its other fields are internal."""

PROTOCOLS = ["__bool__", "__str__", "_repr_svg_"]


def parameters(function):
    return [
        {
            "name": p.name,
            "kind": p.kind.name,
            "default": None if p.default is p.empty else repr(p.default),
        }
        for p in inspect.signature(function).parameters.values()
    ]


def members(kind):
    """By name: the parameters of a method, or None for an attribute."""
    fields = (
        [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    )
    own = [name for base in kind.__mro__ if base.__module__ != "builtins" for name in vars(base)]
    names = {name for name in fields + own if name[0] != "_" or name in PROTOCOLS}
    if kind is rectvis.Graph:
        names &= set(GRAPH_MEMBERS)
    found = {name: getattr(kind, name, None) for name in sorted(names)}
    return {name: parameters(m) if inspect.isfunction(m) else None for name, m in found.items()}


def flags(command):
    """By each spelling of an option, or by the place of an argument."""
    described = {}
    for place, parameter in enumerate(command.params):
        info = parameter.to_info_dict()
        spellings = info["opts"] + info["secondary_opts"]
        for spelling in spellings if spellings[0][0] == "-" else [f"argument {place}"]:
            described[spelling] = {
                "values": 0 if info.get("is_flag") else info["nargs"],
                "repeats": info["multiple"],
                "required": info["required"],
                "default": info["default"] if type(info["default"]) in (str, int, float) else None,
                "choices": list(info["type"].get("choices", ())) or None,
            }
    return described


def surface():
    from rectvis import cli, examples, families, render
    from rectvis.formats import catalogue
    from rectvis.model.options import CHOICES

    group = getattr(cli, "rectvis", None) or import_module("rectvis.cli.group").rectvis
    public = {name: getattr(rectvis, name) for name in rectvis.__all__}
    classes = {name: item for name, item in public.items() if inspect.isclass(item)}
    known = [*classes.values(), ValueError, Exception]
    return {
        "functions": {name: parameters(f) for name, f in public.items() if name not in classes},
        "classes": {name: members(kind) for name, kind in classes.items()},
        "commands": {name: flags(c) for name, c in {"": group, **group.commands}.items()},
        "names": {
            **{f"bases of {name}": [base.__name__ for base in known if issubclass(kind, base)]
               for name, kind in classes.items()},
            **{f"option {name}": list(values) for name, values in CHOICES.items()},
            **{f"input {name}": list(f.extensions) for name, f in catalogue.FORMATS.items()},
            **{f"picture {name}": list(endings) for name, endings in render.FORMATS.items()},
            "written graphs": [name for name, f in catalogue.FORMATS.items() if f.writer],
            "families": list(families.FAMILIES),
            "examples": [path.name for path in examples.example_paths().values()],
        },
    }  # fmt: skip


def held(graph):
    """What a program can see of a graph."""
    attributes = dict(graph.attributes), dict(graph.vertex_attributes), dict(graph.edge_attributes)
    verdict = graph.embedding and rectvis.check(graph).to_dict()
    seen = {
        "vertices": list(graph.vertices),
        "edges": graph.edges,
        "directed": graph.directed,
        "attributes": attributes,
        "verdict": verdict and [verdict["representable"], verdict["stats"]["crossings"]],
    }
    return json.loads(json.dumps(seen))


STYLED = """digraph "Übung" {
  a [label="two\\nlines", style="filled,rounded,dashed", fillcolor="#ffeecc", color=red, width=1.5,
     height=1, fontsize=20, fontcolor=blue, penwidth=2, URL="https://example.org", tooltip=tip]
  subgraph cluster_0 { b; "c \\"d\\"" }
  a -> b [label=go, dir=both]; b -> a [style=dotted]; a -> a; b -> "c \\"d\\"" [style=invis]; alone
}
"""


def write_files(folder):
    """By file: the input that a result is for, or what the release read from a graph."""
    import networkx as nx

    Path(folder, "styled.dot").write_text(STYLED, encoding="utf-8")
    styled, written = rectvis.read(folder / "styled.dot"), {}
    with tempfile.TemporaryDirectory() as scratch:
        rectvis.draw(styled).save(Path(scratch, "placed.dot"))
        rectvis.write(Path(scratch, "placed.dot"), folder / "styled.json")
    for family, n in ("b", 4), ("w", 6), ("t", 9):
        rectvis.write(rectvis.generate(family, n), folder / f"{family}.json")
    rectvis.write(nx.complete_graph(9), folder / "k9.g6")
    rectvis.write(nx.Graph([(0, 0), (0, 1)]), folder / "loop.s6")
    plain = nx.DiGraph([("a", "b"), ("b", "c"), ("c", "a")])
    for name in "graphml", "dot", "csv", "edgelist", "node-link":
        rectvis.write(plain, folder / f"plain.{name.replace('node-link', 'json')}", name)
    for name in "dot", "graphml":
        rectvis.draw(folder / "b.json").save(folder / f"picture.{name}")
    for file in sorted(folder.iterdir()):
        if file.name not in ("styled.dot", "surface.json"):
            written[file.name] = {"graph": held(rectvis.read(file))}

    for name, call, source, options in (
        ("search", rectvis.draw, "styled.dot", {}),
        ("keep", rectvis.draw, "styled.json", {"labels": False}),
        ("reroute", rectvis.draw, "b.json", {"embedding": "reroute"}),
        ("w", rectvis.check, "w.json", {}),
        ("t", rectvis.check, "t.json", {"engine": "flow"}),
        ("yes", rectvis.check, "plain.dot", {}),
        ("undecided", rectvis.check, "loop.s6", {}),
        ("density", rectvis.check, "k9.g6", {"embedding": "exact"}),
        ("exhausted", rectvis.check, "loop.s6", {"embedding": "exact"}),
    ):
        call(folder / source, **options).save(folder / f"result-{name}.json")
        written[f"result-{name}.json"] = {"against": source}
    return written


def store(file, items):
    lines = ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in items.items())
    file.write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")


if __name__ == "__main__":
    target = Path(sys.argv[1])
    target.mkdir()
    store(target / "written.json", write_files(target))
    flat = {
        f"{part}: {name}": item for part, items in surface().items() for name, item in items.items()
    }
    store(target / "surface.json", flat)
