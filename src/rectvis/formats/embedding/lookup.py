"""Find the places of very many names at once.

A dictionary of a million names misses the cache several times for each. A short name fits in one
number, and a flat table of those is many times as quick.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rectvis.support.arrays import Ints
from rectvis.support.kernel import helper, kernel

Words = NDArray[np.int64]

MANY_NAMES = 50_000
_MOST_LETTERS = 9
_PRIME = 2**31 - 1


def places_of(wanted: list[Any], names: list[str]) -> Ints | None:
    """None unless all names are short ASCII, and all that is wanted is among them."""
    known, asked = _as_words(names), _as_words(wanted)
    if known is None or asked is None:
        return None
    places = _look_up(known, asked)
    return places if places.min(initial=0) >= 0 else None


def _as_words(names: list[Any]) -> Words | None:
    try:
        letters = np.frombuffer("\0".join(names).encode("ascii"), np.uint8)
    except (TypeError, UnicodeEncodeError):
        return None
    words = np.zeros(len(names), np.int64)
    return words if _pack(letters, words) else None


@kernel
def _pack(letters: NDArray[np.uint8], words: Words) -> bool:
    """Seven bits to a letter. Fails on a name that is long, or that holds the separator."""
    word, length = 0, 0
    for letter in letters:
        word, length = (word + 1, 0) if letter == 0 else (word, length + 1)
        if word == len(words) or length > _MOST_LETTERS:
            return False
        words[word] = words[word] << 7 | int(letter)
    return True


@kernel
def _look_up(known: Words, asked: Words) -> Ints:
    """By open addressing. A row of the table is a word and its place, or -1 and -1."""
    size = 3 * len(known) + 1
    table = np.full((size, 2), -1, np.int64)
    for place in range(len(known)):
        row = _row(table, known[place])
        table[row, 0], table[row, 1] = known[place], place
    places = np.empty(len(asked), np.int32)
    for item in range(len(asked)):
        places[item] = table[_row(table, asked[item]), 1]
    return places


@helper
def _row(table: Words, word: int) -> int:
    row = word % _PRIME * 1_103_515_245 % _PRIME % len(table)
    while table[row, 0] != word and table[row, 0] >= 0:
        row = (row + 1) % len(table)
    return row
