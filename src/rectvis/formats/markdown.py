"""The diagrams in the fenced code blocks of a Markdown file."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

_LANGUAGES = {b"mermaid": "mermaid", b"dot": "dot", b"graphviz": "dot", b"gv": "dot"}
#: A fence may stand in a quotation or an item of a list. MyST and Quarto put braces round the
#: language, and Azure's wikis fence with colons.
_OPENING = re.compile(
    rb"(?P<margin>(?:[ \t>]|[-*+][ \t]|\d+[.)][ \t])*+)"
    rb"(?P<fence>`{3,}+(?![^`]*`)|~{3,}+|:{3,}+(?=[ \t{]*(?:mermaid|graphviz)))"
    rb"[ \t{.]*+(?P<language>[\w-]*)"
)
#: Settings of a MyST directive or a Quarto cell, which come before the diagram.
_SETTING = re.compile(rb"\s*(?::[\w-]+:(?:\s|$)|//\|)")


def diagrams(lines: Iterable[bytes]) -> Iterator[tuple[str, bytes]]:
    """The format and the text of each. Blank lines before it keep its lines' numbers."""
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        if not (opening := _OPENING.match(line)):
            continue
        quotation = re.compile(rb"(?:[ \t]*>){0,%d}" % opening["margin"].count(b">"))
        closing = re.compile(rb"\s*%b+\s*" % opening["fence"])
        block: list[bytes] = []
        for _, quoted in numbered:
            inner = quotation.sub(b"", quoted, count=1)
            if closing.fullmatch(inner):
                break
            if not block and _SETTING.match(inner):
                number += 1
            else:
                block.append(inner)
        format = _LANGUAGES.get(opening["language"].lower())
        if format and any(map(bytes.strip, block)):
            yield format, b"\n" * number + b"".join(block)
