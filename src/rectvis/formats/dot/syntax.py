"""The DOT language, to nodes and edges with their attributes.

Graphviz's own parser, as Python can reach it, loses the order of edges and whether a label is
HTML, and prints its errors instead of raising them. The tests compare this parser with it.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NamedTuple, NoReturn

from rectvis.formats import limits
from rectvis.formats.text import excerpt, line_at
from rectvis.model.errors import InputError

# All beyond ASCII are letters. A class that said so outright would take long to compile.
_LETTER = r"[^\x00-@\[-^`{-\x7f]"
_LETTER_OR_DIGIT = r"[^\x00-/:-@\[-^`{-\x7f]"
_TOKEN = re.compile(
    rf"""(?> (?: [ \t\n\f\v\ufeff]+ | //[^\n]* | \#[^\n]* | /\*.*?\*/ )* )
    (?: (?P<word> {_LETTER}{_LETTER_OR_DIGIT}* )
      | (?P<mark> -> | -- | [][{{}}=;,:+] )
      | (?P<quoted> "(?:[^"\\]++|\\.)*+" )
      | (?P<number> -?(?:[0-9]+\.?[0-9]*|\.[0-9]+) )
      | (?P<other> /\* | . | \Z ) )""",
    re.VERBOSE | re.DOTALL,
)
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
_RUN_ON = re.compile(rf"(?:{_LETTER}|\.)(?:{_LETTER_OR_DIGIT}|\.)*+")
_ANGLE = re.compile("[<>]")
_ID, _END = "a name", "the end of the file"

DotAttributes = dict[str, str]
DotEnd = tuple[str, str]
"""A node, and a port or nothing."""


class Html(str):
    """A value that was written in angle brackets."""


class Edge(NamedTuple):
    tail: str
    head: str
    attributes: DotAttributes


@dataclass
class Scope:
    """A graph or subgraph. Its defaults are only those that it sets itself."""

    parent: Scope | None = None
    name: str = ""
    #: The graph attributes of its parent when it was first opened. Later ones do not reach it.
    received: DotAttributes = field(default_factory=dict)
    defaults: dict[str, DotAttributes] = field(
        default_factory=lambda: {"graph": {}, "node": {}, "edge": {}}
    )
    members: set[str] = field(default_factory=set)
    inner: list[Scope] = field(default_factory=list)
    named: dict[str, Scope] = field(default_factory=dict)  #: those of `inner` that have a name

    def graph_attributes(self) -> DotAttributes:
        return self.received | self.defaults["graph"]

    def inherited(self, kind: str) -> DotAttributes:
        own = self.defaults[kind]
        return self.parent.inherited(kind) | own if self.parent else dict(own)


@dataclass
class Document:
    """One graph. Defaults are already applied to its nodes and edges."""

    name: str
    directed: bool
    strict: bool
    root: Scope = field(default_factory=Scope)
    nodes: dict[str, DotAttributes] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def parse(text: str, fixed: Mapping[str, DotAttributes] | None = None) -> Iterator[Document]:
    """`fixed` holds defaults by "graph", "node" and "edge", as the flags of dot give them.

    They overrule the graph's own defaults, but not those of its subgraphs.
    """
    tokens = _Tokens(text)
    while tokens.kind != _END:
        strict = tokens.skip("strict")
        directed = tokens.skip("digraph")
        if not directed:
            tokens.take("graph", "graph or digraph")
        document = Document(tokens.name() if tokens.kind == _ID else "", directed, strict)
        _Parser(tokens, document, fixed or {}).body(document.root, 0)
        document.warnings, tokens.warnings = tokens.warnings[:1], []
        tokens.skip(";")
        yield document


class _Tokens:
    """The token at hand: its `kind` is a keyword, a mark, `_ID` or `_END`."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.kind = self.value = ""
        self.start = self.end = 0
        self.warnings: list[str] = []
        self.advance()

    def advance(self) -> None:
        match = _TOKEN.match(self.text, self.end)
        assert match is not None and match.lastgroup is not None  # `other` matches anything.
        group = match.lastgroup
        self.start, self.end = match.span(group)
        self.kind, self.value = _ID, match[group]
        if group == "mark":
            self.kind = self.value
        elif group == "word" and self.value.lower() in _KEYWORDS:
            self.kind = self.value.lower()
        elif group == "quoted":
            self.value = _unquoted(self.value)
        elif group == "number":
            self._note_run_on()
        elif group == "other":
            self._other()

    def skip(self, kind: str) -> bool:
        found = self.kind == kind
        if found:
            self.advance()
        return found

    def take(self, kind: str, wanted: str | None = None) -> str:
        value = self.value
        if self.kind != kind:
            found = f"{_END}; is it cut short?" if self.kind == _END else excerpt(value)
            self.fail(f"expected {wanted or kind}, but found {found}")
        self.advance()
        return value

    def name(self, wanted: str = _ID) -> str:
        value = self.take(_ID, wanted)
        while self.skip("+"):
            value += self.take(_ID)
        return value

    def fail(self, problem: str) -> NoReturn:
        raise InputError(f"line {line_at(self.text, self.start)}: {problem}")

    def _other(self) -> None:
        if self.value == "":
            self.kind = _END
        elif self.value == "<":
            depth = 0
            for angle in _ANGLE.finditer(self.text, self.start):
                depth += 1 if angle[0] == "<" else -1
                if depth == 0:
                    self.value = Html(self.text[self.end : angle.start()])
                    self.end = angle.end()
                    return
            self.fail("this < is never closed; is the file cut short?")
        elif self.value in ('"', "/*"):
            self.fail(f"this {self.value} is never closed; is the file cut short?")
        else:
            self.fail(f"{excerpt(self.value)} may only stand inside double quotes")

    def _note_run_on(self) -> None:
        if not self.warnings and (rest := _RUN_ON.match(self.text, self.end)):
            self.warnings.append(
                f"on line {line_at(self.text, self.start)}, {excerpt(self.value + rest[0])} is "
                "two names, as in Graphviz. Put it in double quotes to make it one"
            )


def _unquoted(quoted: str) -> str:
    """Only a quote and a line's end are escaped here. Labels give the other escapes meaning."""
    if "\\" not in quoted:
        return quoted[1:-1]
    meaning = {'\\"': '"', "\\\n": ""}
    return re.sub(r"(?s)\\.", lambda escape: meaning.get(escape[0], escape[0]), quoted[1:-1])


class _Parser:
    def __init__(
        self, tokens: _Tokens, document: Document, fixed: Mapping[str, DotAttributes]
    ) -> None:
        self.tokens = tokens
        self.fixed = fixed
        for kind, attributes in fixed.items():
            document.root.defaults[kind] |= attributes
        self.document = document
        self.order: dict[str, int] = {}  #: by node: its place
        self.merged: dict[tuple[str, str, str], Edge] = {}  #: edges that a repeat adds to
        self.implied = 0

    def body(self, scope: Scope, depth: int) -> None:
        limits.require_depth(depth)
        tokens = self.tokens
        tokens.take("{")
        while not tokens.skip("}"):
            if (kind := tokens.kind) in scope.defaults:
                tokens.advance()
                if tokens.kind != "[":
                    tokens.take("[", f"[ after the keyword {kind}")
                self._set_defaults(scope, kind, self._attributes())
            else:
                self._statement(scope, depth)
            tokens.skip(";")

    def _set_defaults(self, scope: Scope, kind: str, given: DotAttributes) -> None:
        scope.defaults[kind] |= given if scope.parent else given | self.fixed.get(kind, {})

    def _statement(self, scope: Scope, depth: int) -> None:
        tokens = self.tokens
        name = None if tokens.kind in ("subgraph", "{") else tokens.name("a statement or }")
        if name is not None and tokens.skip("="):
            self._set_defaults(scope, "graph", {name: tokens.name("a value")})
            return
        chain = [self._operand(scope, depth, name)]
        arrow, kind = ("->", "a digraph") if self.document.directed else ("--", "a graph")
        while tokens.kind in ("->", "--"):
            tokens.take(arrow, f"{arrow} between the nodes of {kind}")
            chain.append(self._operand(scope, depth, None))
        attributes = self._attributes()
        if len(chain) == 1 and isinstance(chain[0], list):
            for node, _ in chain[0]:
                self.document.nodes[node] |= attributes
        for one, other in pairwise(chain):
            tails, heads = self._ends(one), self._ends(other)
            if len(tails) * len(heads) > 1:
                self.implied += len(tails) * len(heads)
                limits.require_at_most(
                    self.implied, limits.MOST_IMPLIED_EDGES, "edges between subgraphs"
                )
            for tail, head in product(tails, heads):
                self._edge(scope, tail, head, attributes)

    def _operand(self, scope: Scope, depth: int, name: str | None) -> list[DotEnd] | Scope:
        tokens = self.tokens
        if name is None and tokens.kind in ("subgraph", "{"):
            return self._subgraph(scope, depth)
        ends = [self._node(scope, tokens.name("a node") if name is None else name)]
        while tokens.skip(","):
            ends.append(self._node(scope, tokens.name("a node")))
        return ends

    def _subgraph(self, scope: Scope, depth: int) -> Scope:
        tokens = self.tokens
        name = tokens.name() if tokens.skip("subgraph") and tokens.kind == _ID else ""
        inner = scope.named.get(name)
        if inner is None:
            inner = Scope(scope, str(name), scope.graph_attributes())
            scope.inner.append(inner)
        if name:
            scope.named[name] = inner
        self.body(inner, depth + 1)
        scope.members |= inner.members
        return inner

    def _ends(self, operand: list[DotEnd] | Scope) -> list[DotEnd]:
        if isinstance(operand, list):
            return operand
        return [(node, "") for node in sorted(operand.members, key=self.order.__getitem__)]

    def _node(self, scope: Scope, name: str) -> DotEnd:
        name = str(name)
        port: list[str] = []
        if name not in self.order:
            self.order[name] = len(self.order)
            self.document.nodes[name] = scope.inherited("node")
        scope.members.add(name)
        while len(port) < 2 and self.tokens.skip(":"):
            port.append(self.tokens.name("a port"))
        return name, ":".join(port)

    def _edge(self, scope: Scope, tail: DotEnd, head: DotEnd, given: DotAttributes) -> None:
        document = self.document
        edge = new = Edge(tail[0], head[0], scope.inherited("edge"))
        if document.strict or "key" in given:
            a, b = edge[:2] if document.directed else sorted(edge[:2])
            edge = self.merged.setdefault((a, b, "" if document.strict else given["key"]), new)
        if edge is new:
            document.edges.append(edge)
        elif edge.tail != new.tail:
            tail, head = head, tail
        ports = {"tailport": tail[1], "headport": head[1]}
        edge.attributes.update({key: port for key, port in ports.items() if port}, **given)

    def _attributes(self) -> DotAttributes:
        tokens, attributes = self.tokens, {}
        while tokens.skip("["):
            while not tokens.skip("]"):
                key = str(tokens.name("an attribute or ]"))
                tokens.take("=", f"= after {excerpt(key)}")
                attributes[key] = tokens.name("a value")
                if tokens.kind in (",", ";"):
                    tokens.advance()
        return attributes
