"""Random numbers in bulk and in kernels, without the time to import NumPy's generators."""

from __future__ import annotations

from random import Random

import numpy as np

from rectvis.support.arrays import Floats
from rectvis.support.kernel import helper

_PRIME = 2**31 - 1


def fractions(random: Random, count: int) -> Floats:
    """Random numbers from 0 up to 1."""
    return np.frombuffer(random.randbytes(2 * count), "<u2") / 2**16


@helper
def first_random(seed: int) -> int:
    return 1 + seed % (_PRIME - 1)


@helper
def next_random(last: int) -> int:
    """Lehmer's generator."""
    return last * 48271 % _PRIME
