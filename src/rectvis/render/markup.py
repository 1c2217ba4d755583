"""What the back ends that write text share."""

from __future__ import annotations

import io
import itertools
from collections.abc import Iterable, Mapping
from typing import Literal

ALIGN_WORDS: dict[str, Literal["left", "center", "right"]] = {
    "left": "left",
    "centre": "center",
    "right": "right",
}
"""As other programs spell them."""


def escape(text: str) -> str:
    """For XML or HTML, as content or between double quotes."""
    text = text.replace("&", "&amp;").replace('"', "&quot;")
    return text.replace("<", "&lt;").replace(">", "&gt;")


def attributes(values: Mapping[str, str]) -> str:
    text = "".join(f' {key}="{escape(value)}"' for key, value in values.items())
    return text.replace("\n", "&#10;")


def encoded(lines: Iterable[str]) -> bytes:
    """A file in UTF-8, made in batches so that millions of lines never exist at once."""
    file, remaining = io.BytesIO(), iter(lines)
    while batch := list(itertools.islice(remaining, 10_000)):
        file.write("\n".join([*batch, ""]).encode())
    return file.getvalue()
