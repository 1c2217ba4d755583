"""Flowcharts: chains of nodes and links."""

from __future__ import annotations

import re
import textwrap
from itertools import product

from rectvis.formats import limits
from rectvis.formats.mermaid.diagram import Diagram, Markup, MermaidLink, MermaidNode
from rectvis.formats.mermaid.scanner import STATEMENT_END, Scanner
from rectvis.formats.mermaid.shapes import BRACKETS, SHAPES, UNLABELLED
from rectvis.formats.mermaid.statements import DIRECTIONS, QUOTED, Parser, markup_of
from rectvis.formats.text import excerpt
from rectvis.model.style import Style

#: A name stops where a link, a bracket or a class begins.
_NAME = r'(?!&|%%)(?:[^\s\[\](){}<>|;@~:="^-]|-(?![->.])|:(?!::))++'
_OPENING = "|".join(map(re.escape, sorted(BRACKETS, key=len, reverse=True)))
_TEXT = rf'\s*+(?:{QUOTED})?+[^\[\](){{}}|"]*?'

#: By how a link with text in it begins: how it ends. A link without text is only such an end.
_LINK_ENDS = {"--": r"--+[-xo>]", "==": r"==+[=xo>]", "-.": r"-?\.++-[xo>]?"}
_PLAIN_LINK = rf"([xo<]?)({'|'.join(_LINK_ENDS.values())}|~~~+)"
_LINK_START = r"([xo<]?)(--|==|-\.)"
_LINK_NAME = r'[^\s"@]++@(?![{"])'
_HEADS = {">": "normal", "o": "dot", "x": "cross"}
_THICK = 2.5  # Points.


class Flowchart(Parser):
    def __init__(self, scanner: Scanner, diagram: Diagram) -> None:
        super().__init__(scanner, diagram)
        self.keywords |= {
            r"subgraph(?![^\s;\"])": self.subgraph,
            r"end(?![^\s;%])": self.end_subgraph,
            r"linkStyle[ \t]+": self._link_style,
            r"click[ \t]+(?![-=&])": self.click,
        }
        if direction := scanner.take(r"[ \t]*(TB|TD|BT|BR|LR|RL|[v^<>])(?![^\s;%])"):
            diagram.direction = DIRECTIONS[direction[1]]
        else:
            scanner.expect(STATEMENT_END, "a direction: TB, TD, BT, LR or RL")

    def direction(self) -> None:
        """Outside a subgraph, Mermaid passes over it if the first line names one."""
        named = self.diagram.direction
        super().direction()
        self.diagram.direction = named or self.diagram.direction

    def statement(self) -> None:
        sources = self._nodes()
        while found := self._link():
            name, style, label = found
            targets = self._nodes()
            count = len(self.diagram.links) + len(sources) * len(targets)
            limits.require_at_most(count, limits.MOST_IMPLIED_EDGES, "links")
            links = [
                MermaidLink(style, label, source=a, target=b) for a, b in product(sources, targets)
            ]
            self.diagram.links += links
            if name:
                self.named_links[name] = links[-len(targets)]
            sources = targets
        self.scanner.expect(STATEMENT_END, "a link such as `-->`, or the end of the line")

    def _nodes(self) -> list[str]:
        """Those joined by `&`."""
        names = [self._node()]
        while self.scanner.take(r"[ \t]*&[ \t]*"):
            names.append(self._node())
        return names

    def _node(self) -> str:
        scanner = self.scanner
        name = scanner.expect(_NAME, "a node")[0]
        if name == "end":
            scanner.fail("`end` cannot be the name of a node; write `End`")
        if name in self.named_links and scanner.take(r"(?=@\{)"):
            self._settings()  # They animate or curve the link.
            return name
        node = self.mention(name)
        title = node.label
        if opening := scanner.take(_OPENING):
            self._brackets(node, opening[0])
        self.take_classes(node)
        if scanner.take(r"(?=@\{)"):
            self._shape_settings(node)
            self.take_classes(node)
        if node.is_cluster:
            node.label = title
        return name

    def _brackets(self, node: MermaidNode, opening: str) -> None:
        scanner, shapes = self.scanner, BRACKETS[opening]
        scanner.take(r"\|\w+:\w+\|")  # Which borders a box has.
        found = scanner.take(rf"({_TEXT})({'|'.join(map(re.escape, shapes))})")
        if not found:
            scanner.fail(
                f"`{opening}` is not closed with `{next(iter(shapes))}`. If the label holds "
                "brackets or bars, put it in double quotes"
            )
        node.label = markup_of(found[1])
        self._set_shape(node, shapes[found[2]])

    def _settings(self) -> dict[str, str]:
        """`@{ ... }`, which holds YAML: on one line with commas, or with a line for each."""
        start = self.scanner.place + 1
        inner = self.scanner.expect(rf'@\{{((?:{QUOTED}|[^"}}])*+)\}}', "settings and `}`")[1]
        inner = re.sub(QUOTED, lambda text: re.sub(r"\n\s*", "<br>", text[0]), inner)
        if "\n" in inner.strip():
            source = textwrap.dedent(re.sub(r"(?m),[ \t]*$", "", inner.expandtabs()))
        else:
            source = f"{{{inner}}}"
        settings = self.scanner.mapping(source, start)
        return {key: value for key, value in settings.items() if isinstance(value, str)}

    def _shape_settings(self, node: MermaidNode) -> None:
        start, settings = self.scanner.place, self._settings()
        if "label" in settings:
            node.label = Markup(settings["label"], settings.get("labelType") in (None, "markdown"))
        if shape := settings.get("shape"):
            if shape not in SHAPES:
                self.scanner.fail(f"there is no shape {excerpt(shape)}", start)
            self._set_shape(node, shape)
        for key, what in ("icon", "icons"), ("img", "images"), ("view", "collapsed subgraphs"):
            if settings.get(key, "expanded") != "expanded":
                self.diagram.ignored.append(what)

    def _set_shape(self, node: MermaidNode, shape: str) -> None:
        link, tooltip, window = node.style.link, node.style.tooltip, node.style.link_target
        node.style = SHAPES[shape]._replace(link=link, tooltip=tooltip, link_target=window)
        if shape in UNLABELLED:
            node.label = Markup("")

    def _link(self) -> tuple[str | None, Style, Markup | None] | None:
        """Its name, its looks and its label. It may begin on a later line, and end on another."""
        scanner, label = self.scanner, None
        if not scanner.take(rf"\s*+(?=(?:{_LINK_NAME}[ \t]*)?(?:{_PLAIN_LINK}|{_LINK_START}))"):
            return None
        plain = re.compile(_PLAIN_LINK).match(scanner.text, scanner.place)
        name = None if plain else scanner.take(rf"(?![xo<]?[-=])({_LINK_NAME})[ \t]*")
        if found := scanner.take(_PLAIN_LINK):
            tail, line = found[1], found[2]
            if scanner.take(r"\s*\|"):
                text = scanner.expect(rf'((?:{QUOTED}|[^|"\[\]])*+)\|', "a label and `|`")
                label = markup_of(text[1])
        else:
            tail, start = scanner.expect(_LINK_START, "a link").groups()
            inner = rf"(?:(?!{re.escape(start)})[\s\S])*?"
            rest = scanner.take(rf"(\s*+(?:{QUOTED})?+{inner})({_LINK_ENDS[start]})")
            if not rest:
                scanner.fail(f"the link that begins with `{start}` has no end, such as `-->`")
            label, line = markup_of(rest[1]), rest[2]
        scanner.take(r"\s++(?=\S)(?!end\b(?![-.]))")
        return name[1][:-1] if name else None, _link_looks(tail, line), label

    def _link_style(self) -> None:
        scanner, links = self.scanner, self.diagram.links
        which = scanner.expect(r"default|[0-9]{1,9}(?:[ \t]*,[ \t]*[0-9]{1,9})*", "a link's number")
        curved = scanner.take(r"[ \t]+interpolate[ \t]+\w+")
        css = "" if curved and scanner.take(STATEMENT_END) else self.take_css()
        if which[0] == "default":
            self.diagram.link_css.append(css)
            return
        for number in map(int, which[0].split(",")):
            if number >= len(links):
                scanner.fail(f"there is no link {number}: {len(links)} come before, counted from 0")
            links[number].css.append(css)


def _link_looks(tail: str, line: str) -> Style:
    """As in Mermaid, a head at the source counts only if the target has the same."""
    head = _HEADS.get(line[-1])
    return Style(
        dash="dashed" if "." in line else None,
        line_width=_THICK if "=" in line else None,
        invisible="~" in line,
        source_arrow=tail.replace("<", ">") == line[-1],
        target_arrow=None if head else False,
        source_head=head if head and tail else "normal",
        target_head=head or "normal",
    )
