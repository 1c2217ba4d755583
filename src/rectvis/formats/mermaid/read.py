"""Read what comes before a diagram, and hand the rest to the parser of its kind."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator

from rectvis.formats.catalogue import OTHER_MERMAID_KINDS
from rectvis.formats.dispatch import OtherDiagramError
from rectvis.formats.mermaid.build import graph_of
from rectvis.formats.mermaid.diagram import Diagram
from rectvis.formats.mermaid.scanner import Scanner
from rectvis.model.graph import Graph

_FRONT_MATTER = r"\s*?(?m:^)([ \t]*)---[ \t]*\n((?s:.*?))(?m:^)\1---[ \t]*(?:\n|\Z)"
#: A directive, or a line that is all comment. Either may stand anywhere, even within a label.
_ASIDE = re.compile(r"%%\{(?:(?!%%\{)[\s\S])*?\}%%|^[ \t]*+%%(?!\{).*", re.MULTILINE)
#: Double quotes round the attributes of a tag do not end the label that it is in.
_TAG = re.compile(r"<\w++\s[^<>\n]*+>")
_WRAPPING_WIDTH = re.compile(r"""wrappingWidth["']?\s*:\s*["']?([0-9]{1,6})""")
_NO_WRAPPING = re.compile(r"""markdownAutoWrap["']?\s*:\s*false""")


def read(text: str) -> Iterator[Graph]:
    diagram = Diagram()
    scanner = Scanner(text.replace("\xa0", " "))
    _front_matter(scanner, diagram)
    settings = text[: scanner.place] + "".join(re.findall(r"%%\{[^%]*", text))
    if width := _WRAPPING_WIDTH.search(settings):
        diagram.wrapping_width = float(width[1])
    if _NO_WRAPPING.search(settings):
        diagram.wrapping_width = float("inf")
    body = _ASIDE.sub(lambda aside: "\n" * aside[0].count("\n"), scanner.text[scanner.place :])
    body = _TAG.sub(lambda tag: re.sub('="([^"]*)"', r"='\1'", tag[0]), body)
    scanner.text = scanner.text[: scanner.place] + body.rstrip()
    if scanner.has_statement():
        _parse(scanner, diagram)
        yield graph_of(diagram)


def _front_matter(scanner: Scanner, diagram: Diagram) -> None:
    if found := scanner.take(_FRONT_MATTER):
        title = scanner.mapping(textwrap.dedent(found[2]), found.start(2)).get("title")
        diagram.title = title if isinstance(title, str) else None
    elif scanner.take(r"\s*---"):
        scanner.fail("the front matter is never closed with `---`")


def _parse(scanner: Scanner, diagram: Diagram) -> None:
    if scanner.take(r"(?:flowchart(?:-elk)?|graph)(?![\w-])"):
        from rectvis.formats.mermaid.flowchart import Flowchart

        Flowchart(scanner, diagram).parse()
    elif scanner.take(r"stateDiagram(?:-v2)?(?![\w-])"):
        from rectvis.formats.mermaid.states import StateDiagram

        StateDiagram(scanner, diagram).parse()
    elif scanner.take(r"erDiagram(?![\w-])"):
        from rectvis.formats.mermaid.entities import EntityDiagram

        EntityDiagram(scanner, diagram).parse()
    elif kind := scanner.take(rf"(?:{OTHER_MERMAID_KINDS})\b"):
        raise OtherDiagramError(
            f"this is a Mermaid {kind[0]}; only flowcharts, state diagrams and entity "
            "relationship diagrams are read"
        )
    else:
        scanner.missing("`flowchart`, `graph`, `stateDiagram` or `erDiagram`")
