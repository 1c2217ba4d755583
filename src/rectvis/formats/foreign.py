"""Languages that are not read, and that the reader of edge lists must not be left to guess at."""

from __future__ import annotations

import re
from typing import NamedTuple


class Foreign(NamedTuple):
    name: str
    extensions: str = ""  #: parted by spaces; only those that mean nothing else
    signature: str = ""  #: matches at the start of the text, in any case of letters


_ANY_LINE = r"(?s:.*?)(?m:^)[ \t]*+"
_FOREIGN = [
    Foreign("a PDF or PostScript file", "", r"%PDF-|%!PS"),
    Foreign("plantri's edge code; let plantri write planar code", "", r">>edge_code"),
    Foreign("a draw.io diagram", ".drawio .dio", r"\s*(?:<\?xml[^>]*>\s*)?<mx(?:file|GraphModel)"),
    Foreign("XML, but neither GraphML nor GEXF", "", r"\s*<(?:\?xml|!DOCTYPE|!--|svg|html)"),
    Foreign("PlantUML", ".puml .plantuml .pu .iuml .wsd", _ANY_LINE + r"@start(?:uml|mindmap|wbs)"),
    Foreign("TikZ or LaTeX", ".tex .tikz", _ANY_LINE + r"\\(?:begin\{|documentclass|draw\b)"),
    Foreign("a Structurizr workspace", "", r'\s*workspace\b[^\n{]*\{'),
    Foreign("a Pajek file", ".paj", r"(?:%[^\n]*\n|\s)*+\*(?:vertices|network)\b"),
    Foreign("a Matrix Market file", "", r"%%MatrixMarket"),
    Foreign("a DIMACS file", ".dimacs", r"(?:c\b[^\n]*\n|\n)*+p \w+ \d+ \d+\s+[ace] "),
    Foreign("a METIS or Chaco file", ".metis .chaco"),
    Foreign("a LEDA graph", ".gw", r"(?:#[^\n]*\n|\s)*+LEDA\.GRAPH"),
    Foreign("a LEMON graph", ".lgf", r"(?:#[^\n]*\n|\s)*+@nodes[ \t]*\n"),
    Foreign("a Tulip file", ".tlp", r"\s*\(tlp\b"),
    Foreign("a UCINET file", ".dl", r"\s*dl[\s,]+n\s*="),
    Foreign("a GDF file of GUESS", ".gdf", r"\s*nodedef>"),
    Foreign("Cytoscape's simple interaction format", ".sif"),
    Foreign("the LGL format", ".lgl"),
    Foreign("RDF", ".ttl .nt .n3", r"\s*(?:@prefix\s|<\w+:[^\s>]*>\s+<\w+:[^\n]*\.[ \t]*\n)"),
    Foreign("a Newick tree", ".nwk .newick", r"\s*\([^\n]*,[^\n]*\)[\w.:]*;\s*\Z"),
    Foreign("Trivial Graph Format", ".tgf", r"1\b[^\n]*\n+2\b[^\n]*\n+(?:\d[^\n]*\n+)*+#\s*\n\d"),
    Foreign("the plain output of Graphviz; let it write -Tdot", "", r"graph(?: [\d.]+){3}\s+node "),
    Foreign("a JSON list of lists, or a matrix", "", r'\s*\[\s*\[\s*(?:"|[\d.]+\s*[, ])'),
    Foreign(
        "a Mermaid flowchart without its first line, `flowchart TD`",
        "",
        _ANY_LINE + r"\w+(?:[\[{][a-z\"][^\n]{2,200}?[]}] *-->| *--> *(?:\||\w+[\[{][a-z\"]{3}))",
    ),
    Foreign("YAML", ".yaml .yml"),
    Foreign(
        "D2",
        ".d2",
        _ANY_LINE + r"(?:[\w. ]+ (?:<?->|<-|--) [\w. ]+: \S|direction: (?:up|down|left|right)\n"
        r"|(?:[\w.]+\.)?shape: \w+\n)",
    ),
]  # fmt: skip


def foreign_language(text: str, extension: str) -> str | None:
    """What the start of a file is written in, if that is known and is not read."""
    for name, extensions, _ in _FOREIGN:
        if extension in extensions.split():
            return name
    for name, _, signature in _FOREIGN:
        if signature and re.match(signature, text, re.IGNORECASE):
            return name
    return None
