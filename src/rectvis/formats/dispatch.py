"""Split an input into one record for each graph, and parse records."""

from __future__ import annotations

import functools
import importlib
import logging
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import Any, NamedTuple

from rectvis.formats.catalogue import FORMATS, input_format, is_called_edge_list, output_format
from rectvis.formats.files import Chunks, Path, lines_of, name_of, naming, open_input, whole
from rectvis.formats.json_text import no_cycle_collection, parse_json
from rectvis.formats.text import decode
from rectvis.model.errors import InputError, OptionError
from rectvis.model.graph import Graph


class OtherDiagramError(InputError):
    """A diagram in a language that is read, but of a kind that is not."""


_LARGE_JSON = 1_000_000
"""Bytes from which it pays to read an embedding without making an object of each name."""


class TableOptions(NamedTuple):
    """What the user says of an edge list. None leaves it to the reader."""

    delimiter: str | None = None
    header: bool | None = None

    def require_valid(self) -> None:
        if not isinstance(self.delimiter, str | None):
            raise OptionError(f"the delimiter must be a character, not {self.delimiter!r}")
        if not isinstance(self.header, bool | None):  # To pandas, 0 means that there is one.
            raise OptionError(f"header must be True, False or None, not {self.header!r}")


class RawGraph(NamedTuple):
    """One graph of an input. It is cheap to make and to send to another process."""

    name: str
    format: str
    #: Its bytes. A document with several graphs can only be split by parsing it, so there it is
    #: the outcome of that.
    content: bytes | Graph | InputError
    table: TableOptions = TableOptions()

    def parse(self) -> Graph:
        with naming(self.name), no_cycle_collection():
            graph = self.content
            if isinstance(graph, InputError):
                raise graph
            if isinstance(graph, bytes):
                (graph,) = _parse(graph, self.format, self.table)
        return replace(graph, name=self.name)


def read_graphs(
    source: Path,
    format: str | None = None,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
) -> Iterator[Graph]:
    """The graphs of a file, or of standard input for "-", one at a time.

    Diagrams of other kinds among the blocks of a Markdown file are passed over with a warning.
    """
    for record in records(source, format, encoding=encoding, delimiter=delimiter, header=header):
        try:
            yield record.parse()
        except OtherDiagramError as error:
            if record.name == name_of(source):
                raise
            logging.getLogger("rectvis").warning("%s", error)


def records(
    source: Path,
    format: str | None = None,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    header: bool | None = None,
) -> Iterator[RawGraph]:
    """A record for each graph, named `file`, or `file#1`, `file#2`, ... if there are several.

    A fault in one graph is raised by its record. One in the file as a whole is raised here, after
    the records before it. An empty input holds no graph.
    """
    table = TableOptions(delimiter, header)
    table.require_valid()
    with open_input(source, encoding) as (head, chunks):
        name, asked, format = name_of(source), format, input_format(source, head, format)
        if format == "edgelist" and not (asked or is_called_edge_list(source)):
            whole_lines = head[: head.rfind(b"\n") + 1 or None].decode(errors="replace")
            _function("table.read:require_edge_list")(decode(whole_lines.encode())[0], table)
        parts = _parts(chunks, format)
        first = next(parts, (format, b""))
        content = first[1]
        if isinstance(content, bytes) and (not content or (content.isspace() and not head.strip())):
            return
        try:
            second = next(parts, None)
        except Exception:
            yield RawGraph(f"{name}#1", *first, table)
            raise
        if second is None:
            yield RawGraph(name, *first, table)
            return
        for number, part in enumerate(chain([first, second], parts), 1):
            yield RawGraph(f"{name}#{number}", *part, table)


def graph_bytes(graph: Graph, format: str) -> bytes:
    format = output_format(format)
    writer = FORMATS[format].writer
    if graph.embedding and format != "embedding":
        logging.getLogger("rectvis").warning(
            "%s holds the plain graph only; write .json to keep its embedding", format
        )
    with no_cycle_collection():
        return _function(writer)(graph)


@functools.cache
def _function(name: str) -> Callable[..., Any]:
    module, _, function = name.partition(":")
    return getattr(importlib.import_module(f"rectvis.formats.{module}"), function)


def _parse(data: bytes, format: str, table: TableOptions) -> Iterator[Graph]:
    """At least one graph, or an error."""
    framing, read = FORMATS[format].framing, _function(FORMATS[format].reader)
    if framing in ("lines", "planar_code"):
        yield read(data)
        return
    may_be_large_embedding = format in ("json", "embedding") and len(data) >= _LARGE_JSON
    if may_be_large_embedding and (large := _function("embedding.read:read_large")(data)):
        yield large
        return
    text, warnings = decode(data)
    if framing == "document":
        graphs = read(text)
    else:
        graphs = [read(parse_json(text), text) if framing == "json" else read(text, table)]
    graph = None
    for graph in graphs:
        yield replace(graph, warnings=warnings + graph.warnings) if warnings else graph
    if graph is None:
        raise InputError(f"it holds no graph in the format {format}")


def _parts(chunks: Chunks, format: str) -> Iterator[tuple[str, bytes | Graph | InputError]]:
    """The format and the content of each record."""
    if FORMATS[format].framing != "markdown":
        return ((format, content) for content in _split(chunks, format))
    blocks = _function(FORMATS[format].reader)(lines_of(chunks))
    return ((inner, content) for inner, block in blocks for content in _documents(block, inner))


def _split(chunks: Chunks, format: str) -> Iterator[bytes | Graph | InputError]:
    match FORMATS[format].framing:
        case "lines":
            return _function("graph6:split")(lines_of(chunks))
        case "planar_code":
            return _function("planar_code:split")(chunks)
        case "json":
            return _json_texts(lines_of(chunks))
        case _:
            return _documents(whole(chunks), format)


def _json_texts(lines: Iterator[bytes]) -> Iterator[bytes]:
    """One text, or JSON Lines, where both of the first lines open an object."""
    first: list[bytes] = []
    filled: list[bytes] = []
    while len(filled) < 2 and (line := next(lines, None)):
        first.append(line)
        filled += [line] if not line.isspace() else []
    # Within one text, a line that precedes an object ends in one of these.
    opens = [line.lstrip()[:1] for line in filled] == [b"{", b"{"]
    if opens and not filled[0].rstrip().endswith((b"[", b",", b":")):
        yield from (line for line in chain(filled, lines) if not line.isspace())
    elif len(first) == 1:
        yield first[0]  # It may be large, and need not be copied.
    else:
        yield whole(chain(first, lines))


def _documents(data: bytes, format: str) -> Iterator[bytes | Graph | InputError]:
    opening = FORMATS[format].opening
    if not opening or len(list(islice(re.finditer(opening.encode(), data), 2))) < 2:
        yield data
        return
    try:
        yield from _parse(data, format, TableOptions())
    except InputError as error:
        yield error
