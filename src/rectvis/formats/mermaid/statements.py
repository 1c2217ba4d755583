"""The statements that the kinds of diagram share: classes, styles, links and subgraphs."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field

from rectvis.formats import limits
from rectvis.formats.mermaid.diagram import Diagram, Markup, MermaidItem, MermaidNode
from rectvis.formats.mermaid.scanner import STATEMENT_END, Scanner
from rectvis.model.options import Direction

DIRECTIONS: dict[str, Direction] = {
    "TB": "down", "TD": "down", "BR": "down", "v": "down", "BT": "up", "^": "up",
    "LR": "right", ">": "right", "RL": "left", "<": "left",
}  # fmt: skip
QUOTED = r'"[^"]*+"'
_CLASSES = r":::(\w+(?:[-,]\w+)*)"

_NAMES = rf"(?:{QUOTED}|[^\s,;]++)(?:[ \t]*,[ \t]*(?:{QUOTED}|[^\s,;]++))*+"
#: A semicolon ends the statement, unless another declaration follows it.
_CSS = r"[ \t]++((?=[\w, \t-]++(?:[:;\n]|\Z))(?:[^\n;]|;(?=[ \t]*[a-z-]+[ \t]*:(?!:)))++)"


def markup_of(text: str) -> Markup:
    """A label, without the quotes and the backticks round it."""
    text = text.strip()
    if quoted := re.fullmatch(r'"`([^"]*)`"', text):
        return Markup(quoted[1], is_markdown=True)
    return Markup(re.sub(r'^"([^"]*)"', r"\1", text))


@dataclass
class OpenCluster:
    """A subgraph or a composite state that is not yet closed."""

    name: str | None  #: None for a subgraph with only a title
    start: int  #: its place in the text
    title: Markup | None = None
    direction: Direction | None = None
    mentioned: list[str] = field(default_factory=list)


class Parser(ABC):
    """A kind of diagram adds its keywords, and says what a statement without one is."""

    closing = "end"  #: what closes a block

    def __init__(self, scanner: Scanner, diagram: Diagram) -> None:
        self.scanner = scanner
        self.diagram = diagram
        self.blocks: list[OpenCluster] = []
        self.named_links: dict[str, MermaidItem] = {}
        #: By pattern. Each is called with the scanner just past it.
        self.keywords: dict[str, Callable[[], None]] = {
            r"direction[ \t]+(?=(?:TB|TD|BT|LR|RL)\b)": self.direction,
            r"classDef[ \t]+": self._class_definition,
            r"class[ \t]+(?![-=&:])": self._class,
            r"style[ \t]+(?![-=&]|: )": self._style,
            r"(?=acc(?:Title|Descr)\s*[:{])": self._description,
        }
        self._closed = 0
        self._dressings: list[tuple[list[str], str]] = []

    @abstractmethod
    def statement(self) -> None: ...

    def parse(self) -> None:
        scanner = self.scanner
        keyword = "|".join(f"({pattern})" for pattern in self.keywords)
        actions = list(self.keywords.values())
        while scanner.has_statement():
            found = scanner.take(keyword)
            actions[found.lastindex - 1]() if found and found.lastindex else self.statement()
        if self.blocks:
            scanner.fail(
                f"this block is never closed with `{self.closing}`; is the file cut short?",
                self.blocks[-1].start,
            )
        for names, name_of_class in self._dressings:
            for name in names:
                if item := self.named_links.get(name) or self.diagram.nodes.get(name):
                    item.classes += name_of_class.split(",")

    def node(self, name: str) -> MermaidNode:
        """The node of this name, which is new if need be."""
        return self.diagram.nodes.setdefault(name, MermaidNode())

    def styled_node(self, name: str) -> MermaidNode:
        """As `node`, in a `style` statement."""
        return self.node(name)

    def mention(self, name: str) -> MermaidNode:
        """As `node`, in a statement that puts it in the open block."""
        if self.blocks:
            self.blocks[-1].mentioned.append(name)
        return self.node(name)

    def take_classes(self, item: MermaidItem) -> None:
        if found := self.scanner.take(_CLASSES):
            item.classes += found[1].split(",")

    def take_css(self) -> str:
        return self.scanner.expect(_CSS, "styles, as `fill:#f9f`")[1]

    def direction(self) -> None:
        direction = DIRECTIONS[self.scanner.expect(r"\w\w", "a direction")[0]]
        (self.blocks[-1] if self.blocks else self.diagram).direction = direction

    def open_block(self, block: OpenCluster) -> None:
        self.blocks.append(block)
        limits.require_depth(len(self.blocks))

    def close_block(self) -> OpenCluster:
        if not self.blocks:
            self.scanner.fail(f"`{self.closing}` closes nothing")
        return self.blocks.pop()

    def subgraph(self) -> None:
        scanner, start = self.scanner, self.scanner.place
        head = scanner.expect(rf'(?:{QUOTED}|#\w+;|(?!%%)[^\n;\["])*+', "a name")[0].strip()
        title, name = markup_of(head), markup_of(head).source.strip()
        if scanner.take(r"\["):
            inner = scanner.expect(rf'((?:{QUOTED}|[^\]\n"])*+)\]', "a title and `]`")
            title = markup_of(inner[1])
        elif len(name.split()) != 1:
            name = ""
        scanner.expect(STATEMENT_END, "the end of the line")
        self.open_block(OpenCluster(name or None, start, title))

    def end_subgraph(self) -> None:
        """A node belongs to the first subgraph that is closed with a mention of it."""
        block = self.close_block()
        name = block.name or f"subGraph{self._closed}"
        self._closed += 1
        cluster = self.mention(name)
        if not cluster.is_cluster:
            cluster.is_cluster, cluster.label = True, block.title
        cluster.direction = block.direction or cluster.direction
        for member in block.mentioned:
            if self.diagram.nodes[member].parent is None:
                self.diagram.put(member, name)

    def click(self) -> None:
        """A callback is for a script in the page, so only its tooltip is kept."""
        scanner = self.scanner
        node = self.diagram.nodes.get(scanner.expect(r"[^\s;]+", "a node")[0])
        address = scanner.take(r'[ \t]+(?:href[ \t]+)?"([^"]*)"')
        if not address:
            scanner.expect(r'[ \t]+(?:call[ \t]+[^(\n]*\([^)]*\)|[^\s;"]+)', "an address in quotes")
        tooltip = scanner.take(r'[ \t]+"([^"]*)"')
        window = scanner.take(r"[ \t]+(_self|_blank|_parent|_top)")
        scanner.expect(STATEMENT_END, "the end of the line")
        if node:
            node.style = node.style._replace(
                link=address[1] if address else node.style.link,
                tooltip=tooltip[1] if tooltip else node.style.tooltip,
                link_target=window[1] if window else None,
            )

    def _names(self, what: str) -> list[str]:
        names = self.scanner.expect(_NAMES, what)[0]
        return [name.strip('"') for name in re.findall(rf"{QUOTED}|[^\s,]+", names)]

    def _class_definition(self) -> None:
        names, css = self._names("the name of a class"), self.take_css()
        for name in names:
            self.diagram.class_css.setdefault(name, []).append(css)

    def _class(self) -> None:
        names = self._names("a node")
        self._dressings.append((names, self.scanner.expect(r"[ \t]+([^\s;]+)", "a class")[1]))

    def _style(self) -> None:
        names, css = self._names("a node"), self.take_css()
        for name in names:
            (self.named_links.get(name) or self.styled_node(name)).css.append(css)

    def _description(self) -> None:
        found = self.scanner.expect(r"(\w+)\s*(?::(.*)|\{([^}]*)\})", "a description and `}`")
        self.diagram.attributes[found[1]] = (found[2] or found[3] or "").strip()
