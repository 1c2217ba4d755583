"""From a parsed diagram to a `Graph`."""

from __future__ import annotations

from rectvis.formats.builder import Builder
from rectvis.formats.mermaid.css import MERMAID_FONT_SIZE, styled
from rectvis.formats.mermaid.diagram import Diagram, Markup, MermaidItem, MermaidLink, MermaidNode
from rectvis.formats.mermaid.labels import link_in, read_label, without_entities
from rectvis.formats.mermaid.shapes import BAR
from rectvis.formats.mermaid.wrapping import wrapped
from rectvis.model.graph import Graph
from rectvis.model.label import (
    Cell,
    Field,
    Frame,
    Label,
    Record,
    Table,
    Text,
    plain_text,
    text_of,
)
from rectvis.model.structure import End
from rectvis.model.style import Style
from rectvis.text.labels import EDGE_FONT_SIZE, VERTEX_FONT_SIZE

_CELL_PADDING = 4.0  # Points.
_HEADING_SHADE, _ROW_SHADE = "#0000001c", "#0000000a"


def graph_of(diagram: Diagram) -> Graph:
    return _Assembly(diagram).graph()


class _Assembly:
    def __init__(self, diagram: Diagram) -> None:
        self.diagram = diagram
        self.builder = Builder(directed=diagram.directed)
        self.clusters: dict[str | None, int] = {None: -1}  #: their numbers, by name
        self.members: dict[str, list[str]] = {}  #: by cluster: its vertices at any depth

    def graph(self) -> Graph:
        diagram, builder = self.diagram, self.builder
        builder.structure.direction = diagram.direction
        builder.attributes |= diagram.attributes
        if diagram.title:
            builder.style = Style(label=without_entities(diagram.title), vertical_align="top")
        builder.warnings += diagram.warnings
        for what in diagram.ignored:
            builder.ignore(what)
        filled = {node.parent for node in diagram.nodes.values()}
        for name, node in diagram.nodes.items():
            if name not in filled:
                self._vertex(name, node)
        for link in diagram.links:
            self._edge(link)
        return builder.graph()

    def _vertex(self, name: str, node: MermaidNode) -> None:
        style = node.style
        if style is BAR and self._direction(node) in ("left", "right"):
            style = style._replace(width=style.height, height=style.width)
        style = self._styled(style, node, ["default", "node"], VERTEX_FONT_SIZE)
        if node.attributes:
            style = _with_label(style, self._table(name, node), name)._replace(shape="record")
        else:
            style = self._labelled(style, node.label or Markup(name), VERTEX_FONT_SIZE, name)
        if node.descriptions:
            style = _with_label(style, self._compartments(node))._replace(shape="Mrecord")
        self.builder.vertex(name, style=style)
        if node.parent is not None:
            self.builder.structure.put(name, self._cluster(node.parent))
            for cluster in self.diagram.lineage(node.parent):
                self.members.setdefault(cluster, []).append(name)

    def _cluster(self, name: str | None) -> int:
        if name is not None and name not in self.clusters:
            node = self.diagram.nodes[name]
            style = Style(
                rounded=node.style.rounded,
                dash=node.style.dash,
                link=node.style.link,
                tooltip=node.style.tooltip,
            )
            style = self._styled(style, node, [], VERTEX_FONT_SIZE)
            title = _one_below_another([node.label or Markup(name), *node.descriptions])
            style = self._labelled(style, title, VERTEX_FONT_SIZE, "", wrap=title.is_markdown)
            parent = self._cluster(node.parent)
            self.clusters[name] = self.builder.structure.cluster(
                name, parent, style, node.direction
            )
        return self.clusters[name]

    def _edge(self, link: MermaidLink) -> None:
        style = styled(link.style, self.diagram.link_css, EDGE_FONT_SIZE, self.builder)
        style = self._styled(style, link, [], EDGE_FONT_SIZE)._replace(fill=None)
        if link.label:
            style = self._labelled(style, link.label, EDGE_FONT_SIZE, "")
        # An edge leaves a cluster from its last member and enters at its first, but is no loop.
        source = self._member(link.source, last=True, avoided=link.target)
        target = self._member(link.target, last=False, avoided=source)
        a, b = (End(cluster=self.clusters.get(name, -1)) for name in (link.source, link.target))
        self.builder.edge(source, target, style=style, ends=(a, b))
        node = self.diagram.nodes[link.source]
        if link.sideways and a == b and self._direction(node) in (None, "down", "up"):
            self.builder.structure.row([source, target], cluster=self.clusters[node.parent])

    def _member(self, name: str, last: bool, avoided: str) -> str:
        members = self.members.get(name, [name])
        candidates = members[:-3:-1] if last else members[:2]
        return next((member for member in candidates if member != avoided), candidates[0])

    def _direction(self, node: MermaidNode) -> str | None:
        round_it = (self.diagram.nodes[name] for name in self.diagram.lineage(node.parent))
        return next((c.direction for c in round_it if c.direction), self.diagram.direction)

    def _styled(
        self, style: Style, item: MermaidItem, classes: list[str], font_size: float
    ) -> Style:
        known = self.diagram.class_css
        css = [text for name in classes + item.classes for text in known.get(name, ())] + item.css
        return styled(style, css, font_size, self.builder) if css else style

    def _text(self, markup: Markup, size: float, wrap: bool = True) -> Text | Table:
        text = read_label(markup, size, self.builder)
        return (
            wrapped(text, self.diagram.wrapping_width / MERMAID_FONT_SIZE, size) if wrap else text
        )

    def _labelled(
        self, style: Style, markup: Markup, size: float, default: str, wrap: bool = True
    ) -> Style:
        text = self._text(markup, style.font_size or size, wrap)
        return _with_label(style, text, default)._replace(link=style.link or link_in(markup))

    def _compartments(self, state: MermaidNode) -> Record:
        """Its first description above a rule, and the others below it."""
        fields = []
        for markup in state.label or Markup(""), _one_below_another(state.descriptions):
            text = self._text(markup, VERTEX_FONT_SIZE)
            fields.append(Field(text if isinstance(text, Text) else text_of(plain_text(text))))
        return Record(tuple(fields), stacked=True)

    def _table(self, name: str, entity: MermaidNode) -> Table:
        """Its name above a row for each attribute. Columns that no attribute fills are left out."""
        columns = [column for column in zip(*entity.attributes, strict=True) if any(column)]
        title = entity.label or Markup(name)
        heading = self._text(title._replace(source=f"<b>{title.source}"), VERTEX_FONT_SIZE, False)
        frame = Frame(border=0, fill=_HEADING_SHADE)
        span = max(len(columns), 1)
        cells = [Cell(heading, 0, 0, 1, span, frame, _CELL_PADDING, rule_below=True)]
        for row, texts in enumerate(zip(*columns, strict=True), 1):
            frame = Frame(border=0, align="left", fill=None if row % 2 else _ROW_SHADE)
            for column, text in enumerate(texts):
                content = text_of(without_entities(text), "left")
                cells.append(Cell(content, row, column, frame=frame, padding=_CELL_PADDING))
        return Table(tuple(cells), Frame(border=0), spacing=0.0)


def _one_below_another(markups: list[Markup]) -> Markup:
    return markups[0]._replace(source="\n".join(markup.source for markup in markups))


def _with_label(style: Style, label: Label, default: str | None = None) -> Style:
    """`default` is what the item shows if it has no label."""
    plain = plain_text(label)
    if plain and label != text_of(plain):
        return style._replace(label=plain, rich_label=label)
    return style if plain == default else style._replace(label=plain)
