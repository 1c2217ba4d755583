"""What the back ends that write text share."""

from __future__ import annotations

import io
import itertools
from collections.abc import Iterable


def encoded(lines: Iterable[str]) -> bytes:
    """A file in UTF-8, made in batches so that millions of lines never exist at once."""
    file, remaining = io.BytesIO(), iter(lines)
    while batch := list(itertools.islice(remaining, 10_000)):
        file.write("\n".join([*batch, ""]).encode())
    return file.getvalue()
