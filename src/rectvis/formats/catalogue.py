"""The formats, and how a file's name and first bytes tell which one it is in."""

from __future__ import annotations

import os
import re
from typing import Literal, NamedTuple

from rectvis.formats.files import Path, name_of
from rectvis.model.errors import InputError, OptionError


class Format(NamedTuple):
    """Functions are named, as "module:function", so that only those in use are imported."""

    extensions: tuple[str, ...]
    #: How a file holds its graphs: see `dispatch.py`.
    framing: Literal["document", "table", "json", "lines", "planar_code"]
    reader: str
    writer: str | None = None
    #: Found at the start of each graph of a document, and perhaps elsewhere too.
    opening: str | None = None


FORMATS = {
    "embedding": Format((), "json", "embedding.read:read", "embedding.write:write"),
    "json": Format((".json", ".jsonl", ".ndjson"), "json", "json_graphs:read_any"),
    "geg": Format((".geg",), "json", "json_graphs:read_geg"),
    "node-link": Format((), "json", "json_graphs:read_node_link", "json_graphs:write_node_link"),
    "dot": Format((".dot", ".gv", ".xdot"), "document", "dot.read:read", "dot.write:write",
                  r"(?i)graph\b(?!\s*\[)"),
    "graphml": Format((".graphml", ".graphmlz"), "document", "graphml:read", "graphml:write",
                      r"<(?:[^\s:<>/]+:)?graph[\s/>]"),
    "gml": Format((".gml",), "document", "gml:read", opening=r"graph\s*[\[#]"),
    "gexf": Format((".gexf",), "document", "gexf:read"),
    "edgelist": Format((".edgelist", ".edges", ".el", ".txt"), "table", "table.read:read_text",
                       "table.write:write_text"),
    "csv": Format((".csv", ".tsv"), "table", "table.read:read_csv", "table.write:write_csv"),
    "graph6": Format((".g6", ".graph6", ".d6"), "lines", "graph6:read", "graph6:write_graph6"),
    "sparse6": Format((".s6", ".sparse6"), "lines", "graph6:read", "graph6:write_sparse6"),
    "planar_code": Format((".pc", ".plc", ".planar_code"), "planar_code", "planar_code:read"),
}  # fmt: skip

_WRITTEN = [name for name, format in FORMATS.items() if format.writer]
_READ_ONLY = ("tsv", "d6", "graphmlz")
"""Extensions that promise what their format's writer does not give: tabs, directions, gzip."""

_OF_EXTENSION = {ending: name for name in FORMATS for ending in FORMATS[name].extensions}
_DOT_SPACE = r"(?>(?:\s|//[^\n]*|\#[^\n]*|/\*.*?\*/)*)"
_XML_PROLOGUE = r"(?>(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>)*)"
_GML_PAIRS = r"""(?>(?:\s|\#[^\n]*+|(?:Creator|Version|comment)\s+(?:"[^"]*+"|\S++))*)"""
_SIGNATURES = {
    "planar_code": r">>planar_code",
    "graph6": r"\s*>>(?:graph|digraph|sparse)6<<",
    "json": r'\s*(?:\[\s*)?\{\s*"',
    "graphml": _XML_PROLOGUE + r"<(?:\w+:)?graphml\b",
    "gexf": _XML_PROLOGUE + r"<(?:\w+:)?gexf\b",
    "dot": r'~(?:strict\b~)?(?:di)?graph\b~(?:"[^"]*"|[\w.-]++)?~\{'.replace("~", _DOT_SPACE),
    "gml": _GML_PAIRS + r"graph\s*\[",
}
#: Text that is no graph, or one that an edge list's reader would take for something else.
_FOREIGN = {
    "a PDF or PostScript file": r"%PDF-|%!PS",
    "plantri's edge code; let plantri write planar code": r">>edge_code",
    "XML, but neither GraphML nor GEXF": r"\s*<(?:\?xml|!DOCTYPE|svg|html)",
    "a Pajek file": r"\s*\*(?:vertices|network)\b",
    "a Matrix Market file": r"%%MatrixMarket",
    "a DIMACS file": r"(?:c\b[^\n]*\n|\n)*+p \w+ \d+ \d+\s+[ace] ",
    "Trivial Graph Format": r"1\b[^\n]*\n+2\b[^\n]*\n+(?:\d[^\n]*\n+)*+#\s*\n\d",
    "the plain output of Graphviz; let it write -Tdot": r"graph(?: [\d.]+){3}\s+node ",
    "a JSON list of lists": r'\s*\[\s*\[\s*(?:"|\d+\s*,)',
    "a Mermaid diagram": r"\s*(?:flowchart|graph) (?:TB|TD|BT|LR|RL)\b",
}


def input_format(source: Path, head: bytes, asked: str | None) -> str:
    """What is asked for; else what the content plainly is; else what the extension says."""
    if asked is not None:
        if format := _named(asked):
            return format
        raise OptionError(f"there is no format {asked!r}. {_known_formats()}")
    named = _OF_EXTENSION.get(_extension(source))
    text = head.decode(errors="replace").lstrip("\ufeff").replace("\r", "\n")
    for format, signature in _SIGNATURES.items():
        if re.match(signature, text, re.DOTALL | re.IGNORECASE):
            return "geg" if (format, named) == ("json", "geg") else format
    if named and FORMATS[named].framing != "table":
        return named
    for what, signature in _FOREIGN.items():
        if re.match(signature, text, re.IGNORECASE):
            raise InputError(f"this looks like {what}. {_known_formats()}")
    if named != "csv" and re.fullmatch(r"\s*(?:[:;&]?[?-~]++(?:[ \t]*\n\s*|\Z))++[:;&]?", text):
        return "graph6"
    if named is None and re.search(r"[\0-\x08\x0e-\x19]", text):
        raise InputError(f"this is neither text nor planar code with a header. {_known_formats()}")
    return named or "edgelist"


def output_format(name: str) -> str:
    """The format in which to write a graph, by its name or by one of its extensions."""
    format = _named(name)
    if format == "json":
        return "embedding"
    if format is None or format not in _WRITTEN or name.lower() in _READ_ONLY:
        raise OptionError(f"cannot write a graph as {name!r}; choose from {', '.join(_WRITTEN)}")
    return format


def looks_readable(path: Path) -> bool:
    """Whether a file met in a folder has a graph format's extension. `.txt` says too little."""
    hidden = os.path.basename(path).startswith(".")
    return not hidden and _extension(path) in _OF_EXTENSION.keys() - {".txt"}


def graph_format_for(path: Path) -> str:
    """The format in which to write a graph, by the file's extension. The default is `embedding`."""
    extension = os.path.splitext(path)[1]
    try:
        return output_format(extension[1:] or "embedding")
    except OptionError:
        raise OptionError(
            f"cannot write a graph as {name_of(path)}; end the name in .json, .graphml, .dot, "
            ".edgelist, .csv, .g6 or .s6, or name the format with --to"
        ) from None


def _named(name: str) -> str | None:
    word = str(name).lower()
    return word if word in FORMATS else _OF_EXTENSION.get(f".{word}")


def _extension(path: Path) -> str:
    return os.path.splitext(os.fspath(path).lower().removesuffix(".gz"))[1]


def _known_formats() -> str:
    return f"The formats that can be read, and named with --from, are {', '.join(FORMATS)}"
