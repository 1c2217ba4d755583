"""The formats, and how a file's name and first bytes tell which one it is in."""

from __future__ import annotations

import os
import re
from typing import Literal, NamedTuple

from rectvis.formats.files import Path, lines_of, name_of, open_input
from rectvis.model.errors import InputError, OptionError


class Format(NamedTuple):
    """Functions are named, as "module:function", so that only those in use are imported."""

    extensions: tuple[str, ...]
    #: How a file holds its graphs: see `dispatch.py`.
    framing: Literal["document", "table", "json", "lines", "planar_code", "markdown"]
    reader: str
    writer: str | None = None
    #: Found at the start of each graph of a document, and perhaps elsewhere too.
    opening: str | None = None


FORMATS = {
    "embedding": Format((), "json", "embedding.read:read", "embedding.write:write"),
    "json": Format((".json", ".jsonl", ".ndjson", ".cyjs"), "json", "json_graphs:read_any"),
    "geg": Format((".geg",), "json", "json_graphs.geg:read"),
    "node-link": Format((), "json", "json_graphs.node_link:read", "json_graphs.node_link:write"),
    "dot": Format((".dot", ".gv", ".xdot"), "document", "dot.read:read", "dot.write:write",
                  r"(?i)graph\b(?!\s*\[)"),
    "mermaid": Format((".mmd", ".mermaid"), "document", "mermaid.read:read"),
    "markdown": Format((".md", ".markdown", ".mdx", ".qmd"), "markdown", "markdown:diagrams"),
    "graphml": Format((".graphml", ".graphmlz"), "document", "graphml:read", "graphml:write",
                      r"<(?:[^\s:<>/]+:)?graph[\s/>]"),
    "gml": Format((".gml",), "document", "gml:read", opening=r"graph\s*[\[#]"),
    "gexf": Format((".gexf",), "document", "gexf:read"),
    "edgelist": Format((".edgelist", ".edges", ".el", ".txt"), "table", "table.read:read_text",
                       "table.write:write_text"),
    "csv": Format((".csv", ".tsv"), "table", "table.read:read_csv", "table.write:write_csv"),
    "adjlist": Format((".adjlist",), "document", "adjacency:read_lines"),
    "multiline_adjlist": Format((".multiline_adjlist",), "document", "adjacency:read_multiline"),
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
_MERMAID_PROLOGUE = r"\s*+(?:---[ \t]*\n.*?\n[ \t]*---[ \t]*\n)?(?>(?:\s|%%\{.*?\}%%|%%[^\n]*)*)"
#: The first words of the kinds of Mermaid diagram that are refused by name.
OTHER_MERMAID_KINDS = (
    r"[a-z]\w*Diagram(?:-v2)?|\w+-beta|C4\w+|gitGraph|quadrantChart|pie|gantt|journey|mindmap|"
    r"timeline|kanban|zenuml|sankey|xychart|block|packet|treemap|architecture|requirement"
)
_NETWORKX_COMMENTS = r"\s*\#[^\n]*\n+\# GMT [^\n]*\n+\#[^\n]*\n"
_SIGNATURES = {
    "planar_code": r">>planar_code",
    "graph6": r"\s*>>(?:graph|digraph|sparse)6<<",
    "json": r'\s*(?:\[\s*)?\{\s*"',
    "graphml": _XML_PROLOGUE + r"<(?:\w+:)?graphml\b",
    "gexf": _XML_PROLOGUE + r"<(?:\w+:)?gexf\b",
    "dot": r'~(?:strict\b~)?(?:di)?graph\b~(?:"[^"]*"|[\w.-]++)?~\{'.replace("~", _DOT_SPACE),
    "mermaid": _MERMAID_PROLOGUE + r"(?-i:(?:flowchart(?:-elk)?|graph)[ \t]+(?:TB|TD|BT|LR|RL)\b"
    r"|(?:flowchart(?:-elk)?|stateDiagram(?:-v2)?|erDiagram)\s)",
    "gml": _GML_PAIRS + r"graph\s*\[",
}
#: Weaker signs, for text whose name does not tell its format.
_HINTS = {
    "markdown": r".*?(?m:^)[ \t>]*+(?:```|~~~)[`~ {.]*+(?:mermaid|dot|graphviz)\b",
    # Names such as `pie` and `block` may be those of vertices too, but then another follows.
    "mermaid": _MERMAID_PROLOGUE
    + r"(?-i:graph[ \t]*[;\n].*?(?:--|==|-\.)|(?:"
    + OTHER_MERMAID_KINDS
    + r")(?:[ \t]*[;:]?\n|[ \t]+(?:title|showData|horizontal|LR|TB|BT)\b))",
    "multiline_adjlist": _NETWORKX_COMMENTS + r"(?:[^\n]* 0\n+)*+(?:\Z|[^\n]*\n+[^\n{]* \{)",
    "adjlist": _NETWORKX_COMMENTS,
}


def input_format(source: Path, head: bytes, asked: str | None) -> str:
    """What is asked for; else what the content plainly is; else what the extension says."""
    if asked is not None:
        if format := _named(asked):
            return format
        raise OptionError(f"there is no format {asked!r}. {_known_formats()}")
    named = _OF_EXTENSION.get(_extension(source))
    text = head.decode(errors="replace").lstrip("\ufeff").replace("\r", "\n")
    # In Mermaid, braces after `graph` and a name are a rhombus.
    if named == "mermaid" and re.match(r"\s*graph[ \t]*\n\s*\w", text):
        return named
    if named in ("mermaid", "dot") and text.lstrip().startswith("```"):
        return "markdown"  # It was copied with its fence.
    if format := _first_match(_SIGNATURES, text):
        return "geg" if (format, named) == ("json", "geg") else format
    if named and FORMATS[named].framing != "table":
        return named
    if named != "csv" and (format := _first_match(_HINTS, text)):
        return format
    from rectvis.formats.foreign import foreign_language

    if language := foreign_language(text, _extension(source)):
        raise InputError(f"this looks like {language}. {_known_formats()}")
    if named != "csv" and re.fullmatch(r"\s*(?:[:;&]?[?-~]++(?:[ \t]*\n\s*|\Z))++[:;&]?", text):
        return "graph6"
    if named is None and re.search(r"[\0-\x08\x0e-\x19]", text):
        raise InputError(f"this is neither text nor planar code with a header. {_known_formats()}")
    return named or "edgelist"


def is_called_edge_list(source: Path) -> bool:
    """Whether its name says so. `.txt` says too little."""
    return _extension(source) in set(FORMATS["edgelist"].extensions) - {".txt"}


def output_format(name: str) -> str:
    """The format in which to write a graph, by its name or by one of its extensions."""
    format = _named(name)
    if format == "json":
        return "embedding"
    if format is None or format not in _WRITTEN or name.lower() in _READ_ONLY:
        raise OptionError(f"cannot write a graph as {name!r}; choose from {', '.join(_WRITTEN)}")
    return format


def looks_readable(path: Path) -> bool:
    """Whether a file met in a folder has a graph format's extension. `.txt` says too little.

    A Markdown file must hold a diagram too.
    """
    extension = _extension(path)
    if os.path.basename(path).startswith(".") or extension not in _OF_EXTENSION.keys() - {".txt"}:
        return False
    if _OF_EXTENSION[extension] != "markdown":
        return True
    from rectvis.formats.markdown import diagrams

    try:
        with open_input(path) as (_, chunks):
            return any(diagrams(lines_of(chunks)))
    except InputError:
        return True  # Reading it will say what is wrong.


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


def _first_match(signatures: dict[str, str], text: str) -> str | None:
    for format, signature in signatures.items():
        if re.match(signature, text, re.DOTALL | re.IGNORECASE):
            return format
    return None


def _named(name: str) -> str | None:
    word = str(name).lower()
    return word if word in FORMATS else _OF_EXTENSION.get(f".{word}")


def _extension(path: Path) -> str:
    return os.path.splitext(os.fspath(path).lower().removesuffix(".gz"))[1]


def _known_formats() -> str:
    return f"The formats that can be read, and named with --from, are {', '.join(FORMATS)}"
