import json

import pytest
from format_samples import read_all

import rectvis
from rectvis.cli import main
from rectvis.model.errors import InputError

PAGE = """# Design

```mermaid
flowchart LR
  a --> b
```

````markdown
```mermaid
graph TD; only --> quoted
```
````

```mermaid
sequenceDiagram
```

1. In a list:

   ~~~ dot title="x"
   digraph { c -> d } graph { e -- f }
   ~~~

> ```Mermaid
> stateDiagram
>   g --> h
> ```

```{graphviz}
:caption: MyST
digraph { i -> j }
```
"""
EDGES = [[tuple(pair)] for pair in ("ab", "cd", "ef", "gh", "ij")]


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_each_fenced_diagram_is_a_graph_and_other_kinds_are_said(ending, tmp_path, caplog):
    (tmp_path / "page.md").write_bytes(PAGE.replace("\n", ending).encode())
    assert [graph.edges for graph in rectvis.read_all(tmp_path / "page.md")] == EDGES
    assert "page.md#2: this is a Mermaid sequenceDiagram" in caplog.text
    assert [graph.edges for graph in read_all(PAGE)] == EDGES


@pytest.mark.parametrize(("old", "line"), [("a --> b", 5), ("e -- f", 21), ("i -> j", 31)])
def test_an_error_names_its_line_in_the_page(old, line):
    with pytest.raises(InputError, match=f"line {line}:"):
        read_all(PAGE.replace(old, "x ] y"))


@pytest.mark.parametrize(
    ("name", "block"),
    [
        ("a.mmd", "mermaid\ngraph TD; a --> b"),
        ("a.gv", "dot\ngraph { a -- b }"),
        ("a.csv", "csv\na,b"),
    ],
)
def test_a_file_may_keep_the_fence_that_it_was_copied_with(name, block, tmp_path):
    (tmp_path / name).write_text(f"```{block}\n```\n")
    assert rectvis.read(tmp_path / name).vertices == ["a", "b"]


def test_a_batch_takes_the_pages_of_a_folder_that_hold_diagrams(tmp_path):
    (tmp_path / "docs").mkdir()
    (tmp_path / "docs" / "page.md").write_text(PAGE)
    (tmp_path / "docs" / "README.md").write_text("No diagram here.\n```sh\nls\n```\n")
    main(["batch", str(tmp_path / "docs"), "-o", str(tmp_path / "out.jsonl"), "--jobs", "1"])
    lines = [json.loads(line) for line in (tmp_path / "out.jsonl").read_text().splitlines()]
    assert ["error" in line for line in lines] == [False, True, False, False, False, False]
