"""Random numbers in bulk, without the time that it takes to import NumPy's generators."""

from __future__ import annotations

from random import Random

import numpy as np

from rectvis.support.arrays import Floats


def fractions(random: Random, count: int) -> Floats:
    """Random numbers from 0 up to 1."""
    return np.frombuffer(random.randbytes(2 * count), "<u2") / 2**16
