"""Write millions of numbers with text between them, and no Python object for each."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import orjson
from numpy.typing import NDArray

from rectvis.support.arrays import Floats

_FIRST_MARK = 128  # No byte of ASCII is as large.


def interleaved(numbers: Floats, kinds: NDArray[np.uint8], texts: Sequence[str]) -> bytes:
    """Each number to two places, followed by the one of the ASCII `texts` that its kind names.

    A JSON writer formats the numbers. Each comma becomes a mark, and each mark its text.
    """
    whole = numbers.astype(np.int64)
    if (whole == numbers).all():
        written = orjson.dumps(whole, option=orjson.OPT_SERIALIZE_NUMPY)[1:-1] + b","
    else:
        written = orjson.dumps(numbers.round(2) + 0.0, option=orjson.OPT_SERIALIZE_NUMPY)
        written = (written[1:-1] + b",").replace(b".0,", b",")
    marks = [ord(text) if len(text) == 1 else _FIRST_MARK + i for i, text in enumerate(texts)]
    characters = np.frombuffer(written, np.uint8).copy()
    characters[np.flatnonzero(characters == ord(","))] = np.array(marks, np.uint8).take(kinds)
    written = characters.tobytes()
    for mark, text in zip(marks, texts, strict=True):
        if mark >= _FIRST_MARK:
            written = written.replace(bytes([mark]), text.encode())
    return written
