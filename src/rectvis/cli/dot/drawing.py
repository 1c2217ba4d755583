"""Draw each graph of each input, and write it in each format."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import nullcontext

from rectvis import pipeline
from rectvis.api.outputs import require_not_input
from rectvis.cli.console import say, show_log
from rectvis.cli.dot.arguments import Output, Request
from rectvis.cli.dot.pictures import picture, scene_of
from rectvis.formats.dot.read import graph_of
from rectvis.formats.dot.syntax import Document, parse
from rectvis.formats.files import name_of, naming, open_input, whole, write_output
from rectvis.formats.text import decode
from rectvis.model.errors import InputError
from rectvis.model.options import Options

_BAD_GRAPH, _NO_FILE = 1, 2  # The exit statuses of dot.
_ONE_TO_A_FILE = ("png", "pdf")


def draw_all(request: Request) -> int:
    """A fault in one input does not stop the others. Gives the exit status."""
    status = 0
    files = _Files(request)
    for source in request.inputs:
        if source != "-" and not os.access(source, os.R_OK):
            say(f"Error: can't open {name_of(source)}")
            status = _NO_FILE
            continue
        try:
            with nullcontext() if request.quiet else show_log():
                _draw(source, request, files)
        except InputError as error:
            say(f"Error: {error}")
            status = max(status, _BAD_GRAPH)
    return status


def _draw(source: str, request: Request, files: _Files) -> None:
    with open_input(source) as (_, chunks):
        data = whole(chunks)
    with naming(name_of(source)):
        text, guesses = decode(data)
        for number, document in enumerate(_without_positions(parse(text, request.attributes)), 1):
            result = pipeline.draw(graph_of(document), Options())
            for warning in (*guesses, *result.warnings):
                files.warn(f"{name_of(source)}: {warning}")
            scene = scene_of(result)
            for output in request.outputs:
                content = picture(scene, output.format, document.name)
                files.write(output, source, number, content)


def _without_positions(documents: Iterator[Document]) -> Iterator[Document]:
    for document in documents:
        for attributes in *document.nodes.values(), *(e.attributes for e in document.edges):
            attributes.pop("pos", None)
        yield document


class _Files:
    def __init__(self, request: Request) -> None:
        self._request = request
        self._written: dict[str, bytes] = {}  #: by file that -o names

    def warn(self, warning: str) -> None:
        if not self._request.quiet:
            say(f"Warning: {warning}")

    def write(self, output: Output, source: str, number: int, content: bytes) -> None:
        """Graphs that go to one file follow each other in it, if the format is text."""
        path = output.path
        if self._request.names_outputs:
            stem = "noname.gv" if source == "-" else source
            path = f"{stem}{f'.{number}' if number > 1 else ''}.{output.suffix}"
        elif path in self._written and output.format in _ONE_TO_A_FILE:
            self.warn(f"{path} holds the first graph only; -O gives each graph its own file")
            return
        elif path != "-" and (os.path.isfile(path) or not os.path.exists(path)):
            content = self._written[path] = self._written.get(path, b"") + content
        for given in self._request.inputs:
            require_not_input(path, 0 if given == "-" else given)
        write_output(path, content)
