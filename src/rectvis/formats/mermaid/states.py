"""State diagrams: transitions, composite states and their regions, and notes."""

from __future__ import annotations

import re
from collections import Counter

from rectvis.formats.mermaid.diagram import Diagram, Markup, MermaidLink, MermaidNode
from rectvis.formats.mermaid.scanner import Scanner
from rectvis.formats.mermaid.shapes import BAR, CHOICE, NOTE, ROUNDED, START, STOP
from rectvis.formats.mermaid.statements import OpenCluster, Parser
from rectvis.formats.text import excerpt, line_at
from rectvis.model.style import Style

_NAME = r"(?:(?!%%|<<|\[\[)[^\s:;{}\"-])++"
_PSEUDO_STATES = {"fork": BAR, "join": BAR, "choice": CHOICE}
_REGION = Style(dash="dashed")
_NOTE_LINE = Style(dash="dashed", target_arrow=False)


class StateDiagram(Parser):
    closing = "}"

    def __init__(self, scanner: Scanner, diagram: Diagram) -> None:
        super().__init__(scanner, diagram)
        self.keywords |= {
            r"(?i:state)[ \t]+(?![-:])": self._state,
            r"(?i:note)[ \t]+(?![-:])": self._note,
            r"click[ \t]+(?![-:])": self.click,
            r"--(?![->])": self._next_region,
            r"\}": self._close,
            r"#.*|hide empty description|scale[ \t]+\d+[ \t]+width": lambda: None,
        }
        self._notes: dict[str, str] = {}  #: by note: its state
        self._regions: Counter[str] = Counter()  #: by composite state: how many it has

    def parse(self) -> None:
        super().parse()
        diagram = self.diagram
        for note, state in self._notes.items():
            diagram.put(note, diagram.nodes[state].parent)

    def node(self, name: str) -> MermaidNode:
        return self.diagram.nodes.setdefault(name, MermaidNode(ROUNDED))

    def mention(self, name: str) -> MermaidNode:
        """A state belongs to the last composite state that mentions it."""
        node = super().mention(name)
        if self.blocks:
            self.diagram.put(name, self.blocks[-1].name)
        return node

    def statement(self) -> None:
        scanner = self.scanner
        start = scanner.place
        source = self._end("start", START)
        if scanner.take(r"[ \t]*-->\s*"):
            target = self._end("end", STOP)
            self.diagram.links.append(MermaidLink(label=self._text(), source=source, target=target))
        elif text := self._text():
            self._describe(self.node(source), text)
        elif source.isascii() and not re.fullmatch(r"\w[\w.]*", source):
            scanner.fail(f"{excerpt(source)} is neither a state nor an arrow, `-->`", start)
        else:
            scanner.expect(r"(?![ \t]*[-{\"])", "`-->`, `:` or the end of the line")
        if not self.diagram.warnings and re.compile(r"[ \t]+\w").match(scanner.text, scanner.place):
            self.diagram.warnings.append(
                f"on line {line_at(scanner.text, start)} each word is a state, as in Mermaid. For "
                'a name with spaces, write `state "the name" as id`'
            )

    def _end(self, role: str, pseudo_state: Style) -> str:
        """A state, or `[*]`: the start or the end of the open block, by Mermaid's name for it."""
        if self.scanner.take(r"\[\*\]"):
            name = f"{self.blocks[-1].name if self.blocks else 'root'}_{role}"
            node = self.mention(name)
            node.style, node.label = pseudo_state, Markup("")
        else:
            name = self.scanner.expect(_NAME, "a state")[0]
            node = self.mention(name)
        self.take_classes(node)
        return name

    def _text(self) -> Markup | None:
        found = self.scanner.take(r"[ \t]*:(.*)")
        if not found:
            return None
        # A last semicolon ends the statement, unless it ends an entity.
        text = re.sub(r"([#&]\w+;)$|;$", r"\1", found[1].strip())
        return Markup(text, is_markdown=True)

    def _describe(self, node: MermaidNode, text: Markup) -> None:
        if node.label is None:
            node.label = text
        else:
            node.descriptions.append(text)

    def _state(self) -> None:
        scanner, start = self.scanner, self.scanner.place
        title = scanner.take(r'"([^"]*)"\s*+(?i:as)[ \t]+')
        name = scanner.expect(rf"(?:{_NAME}|-(?!-))++", 'a name, or `"text" as name`')[0]
        node = self.mention(name)
        if title:
            self._describe(node, Markup(title[1], is_markdown=True))
        self.take_classes(node)
        if kind := scanner.take(r"[ \t]*(?:<<(\w*)>>|\[\[(\w*)\]\])"):
            if (word := (kind[1] or kind[2] or "").lower()) not in _PSEUDO_STATES:
                scanner.fail("only `<<fork>>`, `<<join>>` and `<<choice>>` may follow a state")
            node.style, node.label = _PSEUDO_STATES[word], Markup("")
        elif scanner.take(r"\s*\{"):
            node.is_cluster = True
            self.open_block(OpenCluster(name, start))
        elif text := self._text():
            self._describe(node, text)

    def _next_region(self) -> None:
        """At the first divider, all that came before it in the block becomes the first region."""
        if not self.blocks:
            self.scanner.fail("`--` parts the regions of a composite state, but none is open")
        block = self.blocks[-1]
        state = str(block.name)
        if self.node(state).style is _REGION:
            state = str(self.node(state).parent)
        else:
            first = self._new_region(state)
            for name in block.mentioned:
                if self.node(name).parent == state:
                    self.diagram.put(name, first)
            block.name = first
        self._close()
        self.open_block(OpenCluster(self._new_region(state), block.start))

    def _new_region(self, state: str) -> str:
        self._regions[state] += 1
        name = f"{state} region {self._regions[state]}"
        self.diagram.nodes[name] = MermaidNode(_REGION, Markup(""), parent=state, is_cluster=True)
        return name

    def _close(self) -> None:
        block = self.close_block()
        cluster = self.node(str(block.name))
        cluster.direction = block.direction or cluster.direction

    def _note(self) -> None:
        scanner = self.scanner
        if floating := scanner.take(rf'"([^"]*)"[ \t]+as[ \t]+({_NAME})'):
            node = self.mention(floating[2])
            node.style, node.label = NOTE, Markup(floating[1], is_markdown=True)
            return
        place = scanner.expect(rf"(?i:(left|right))[ \t]+of[ \t]+({_NAME})", "`right of` a state")
        side, state = place[1].lower(), place[2]
        self.mention(state)
        text = self._text()
        if text is None:
            lines = scanner.take(r"((?s:.*?))(?m:^)[ \t]*(?i:end note)\b")
            if not lines:
                scanner.fail("this note is never closed with `end note`")
            text = Markup(lines[1].strip(), is_markdown=True)
        note = f"{state} note {len(self._notes) + 1}"
        self._notes[note] = state
        self.diagram.nodes[note] = MermaidNode(NOTE, text)
        source, target = (note, state) if side == "left" else (state, note)
        self.diagram.links.append(
            MermaidLink(_NOTE_LINE, source=source, target=target, sideways=True)
        )
