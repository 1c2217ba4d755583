"""The flags of dot. They follow no common convention: `-ofile`, `-Gname=value`, `-n2`, `-q`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import NamedTuple

from rectvis.model.errors import OptionError

USAGE = """\
Usage: rectvis-dot [flags] [files]

Draws DOT files, or standard input, as rectvis does. It takes the place of Graphviz's dot.

  -Tformat       svg, png, pdf, cmapx or dot (the default); may be repeated
  -ofile         where the format in the same place goes; by default to standard output
  -O             name each output after its input, as graph.gv.svg
  -Gname=value   set a graph attribute; -N for nodes, -E for edges, -A for all three
  -q             print no warnings
  -V             print the version
  -?             print this

-K, -L, -l, -n, -s, -v, -x and -y only tune Graphviz. They are accepted, and change nothing."""

#: By dot's name for a format: ours.
_FORMATS = {"svg": "svg", "svg_inline": "svg", "png": "png", "pdf": "pdf", "cmapx": "cmapx",
            "cmapx_np": "cmapx", "dot": "dot", "gv": "dot"}  # fmt: skip
_ENGINES = ("dot", "neato", "fdp", "sfdp", "circo", "twopi", "osage", "patchwork", "nop", "nop1",
            "nop2")  # fmt: skip
_OWNERS = {"G": ["graph"], "N": ["node"], "E": ["edge"], "A": ["graph", "node", "edge"]}
_TUNING = re.compile(r"-(?:[nv]\d*|s[\d.]*|[xy]|L.+)")


class Output(NamedTuple):
    format: str
    suffix: str  #: of the file that -O names
    path: str  #: "-" for standard output


@dataclass
class Request:
    inputs: list[str] = field(default_factory=list)
    outputs: list[Output] = field(default_factory=list)
    #: By "graph", "node" and "edge".
    attributes: dict[str, dict[str, str]] = field(default_factory=dict)
    names_outputs: bool = False
    quiet: bool = False
    wants_version: bool = False
    wants_usage: bool = False


def parse_arguments(arguments: Sequence[str]) -> Request:
    request = Request()
    values: dict[str, list[str]] = {"T": [], "o": [], "K": [], "l": []}
    rest = iter(arguments)
    for argument in rest:
        flag, value = argument[1:2], argument[2:]
        if not argument.startswith("-") or not flag:
            request.inputs.append(argument)
        elif argument in ("-V", "--version"):
            return Request(wants_version=True)
        elif argument in ("-?", "-h", "--help"):
            return Request(wants_usage=True)
        elif flag in values:
            if not (value := value or next(rest, "")):
                raise OptionError(f"-{flag} needs a value")
            values[flag].append(value)
        elif flag in _OWNERS:
            name, equals, setting = value.partition("=")
            if not name:
                raise OptionError(f"-{flag} needs an attribute, as in -{flag}color=red")
            for owner in _OWNERS[flag]:
                request.attributes.setdefault(owner, {})[name] = setting if equals else "true"
        elif argument == "-O":
            request.names_outputs = True
        elif re.fullmatch(r"-q\d*", argument):
            request.quiet = True
        elif not _TUNING.fullmatch(argument):
            raise OptionError(f"option {argument} unrecognized; rectvis-dot -? lists the options")
    for engine in values["K"]:
        if engine not in _ENGINES:
            known = " ".join(_ENGINES)
            raise OptionError(f'there is no layout engine "{engine}". Use one of: {known}')
    request.inputs = request.inputs or ["-"]
    request.outputs = _outputs(values["T"] or ["dot"], values["o"])
    return request


def _outputs(formats: list[str], paths: list[str]) -> list[Output]:
    """The first -o goes with the first -T, and so on, wherever they stand."""
    if len(paths) > len(formats):
        raise OptionError(f"no -T names the format of {paths[len(formats)]}")
    outputs = []
    for asked, path in zip_longest(formats, paths, fillvalue="-"):
        # `png:cairo` names the library that Graphviz is to paint with.
        name, *libraries = asked.split(":")
        if name.lower() not in _FORMATS:
            raise OptionError(f'Format: "{name}" not recognized. Use one of: {" ".join(_FORMATS)}')
        suffix = ".".join([*reversed(libraries), name])
        outputs.append(Output(_FORMATS[name.lower()], suffix, path))
    return outputs
