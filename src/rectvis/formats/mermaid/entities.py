"""Entity relationship diagrams: entities with their attributes, and relationships."""

from __future__ import annotations

import re

from rectvis.formats.mermaid.diagram import Diagram, Markup, MermaidLink, MermaidNode
from rectvis.formats.mermaid.scanner import Scanner
from rectvis.formats.mermaid.statements import QUOTED, Parser, markup_of
from rectvis.model.style import Style

_NAME = r'"[^"\n]++"|(?:[\w*]|[^\0-\x7f]|[-.](?![-.]))++'
#: By arrowhead, from the entity outwards: the ways to write that cardinality.
_CARDINALITIES = {
    "crowodot": r"\}o|o\{|zero or (?:more|many)\b|0\+|many\(0\)|many\b(?!\()",
    "crowtee": r"\}\||\|\{|one or (?:more|many)\b|1\+|many\(1\)",
    "teeodot": r"\|o|o\||zero or one\b|one or zero\b",
    "teetee": r"\|\||only one\b|one\b|1\b",
    "diamond": r"u(?=[-.|])",
}
_CARDINALITY = r"[ \t]*(?i:" + "|".join(f"(?P<{a}>{b})" for a, b in _CARDINALITIES.items()) + ")"
_LINE = r"[ \t]*(?i:(--|to\b)|\.\.|\.-|-\.|optionally to\b)"
#: A type or a name. Commas may stand in its brackets, and anything between tildes or backticks.
_WORD = (
    r"`[^`\n]*+`|(?![PFU]K\b|[-.,0-9(\[])"
    r"(?:~[^~\n]*+~|\([^()\n]*+\)|[-\w*\[\].,?]|[^\0-\x7f\s])++"
)
_KEYS = r"[ \t]+((?i:[PFU]K(?:[ \t]*,[ \t]*[PFU]K)*))(?![^\s\"}])"


class EntityDiagram(Parser):
    def __init__(self, scanner: Scanner, diagram: Diagram) -> None:
        super().__init__(scanner, diagram)
        self.keywords |= {r"subgraph[ \t]": self.subgraph, r"end(?![^\s;%])": self.end_subgraph}
        diagram.directed = False
        self._styled: dict[str, MermaidNode] = {}

    def styled_node(self, name: str) -> MermaidNode:
        """A style alone makes no entity."""
        return self._styled.setdefault(name, MermaidNode())

    def node(self, name: str) -> MermaidNode:
        return self.diagram.nodes.setdefault(name, self.styled_node(name))

    def statement(self) -> None:
        scanner = self.scanner
        source = self._entity()
        if near := scanner.take(_CARDINALITY):
            identifying = scanner.expect(_LINE, "`--` or `..`")[1]
            far = scanner.expect(_CARDINALITY, "a cardinality, such as `||` or `o{`")
            target = self._entity()
            scanner.expect(r"[ \t]*:[ \t]*", "`:` and the relationship's label")
            label = scanner.expect(rf"{QUOTED}|(?:[-\w*. \t]|[^\0-\x7f])++", 'a label, or `""`')[0]
            style = Style(
                dash=None if identifying else "dashed",
                source_arrow=True,
                target_arrow=True,
                source_head=str(near.lastgroup),
                target_head=str(far.lastgroup),
            )
            text = markup_of(label)._replace(is_markdown=True)
            self.diagram.links.append(MermaidLink(style, text, source=source, target=target))
        elif scanner.take(r"\s*\{"):
            self._attributes(self.node(source))
        else:
            scanner.expect(r"(?![ \t]*[^\w\s\";%])", "a relationship such as `||--o{`, or `{`")

    def _entity(self) -> str:
        self.scanner.take(r"[ \t]*")
        name = self.scanner.expect(_NAME, "an entity")[0].strip('"')
        node = self.mention(name)
        if alias := self.scanner.take(rf'[ \t]*\[({QUOTED}|[^\]\n"]*+)\]'):
            node.label = Markup(markup_of(alias[1]).source, is_markdown=True)
        self.take_classes(node)
        return name

    def _attributes(self, entity: MermaidNode) -> None:
        scanner, start = self.scanner, self.scanner.place
        while scanner.has_statement():
            if scanner.take(r"\}"):
                return
            kind = scanner.expect(_WORD, "an attribute's type, or `}`")[0]
            name = scanner.expect(rf"[ \t]+({_WORD})", "the attribute's name")[1]
            keys = scanner.take(_KEYS)
            comment = scanner.take(r'[ \t]*"([^"\n]*)"')
            entity.attributes.append(
                [
                    re.sub("~([^~]*)~", r"<\1>", kind.strip("`")),
                    name.strip("`"),
                    ", ".join(re.findall(r"\w+", keys[1])) if keys else "",
                    comment[1] if comment else "",
                ]
            )
        scanner.fail("this block is never closed with `}`; is the file cut short?", start)
