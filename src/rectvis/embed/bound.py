"""The bound that the option `crossings_per_edge` sets."""

from __future__ import annotations

import numpy as np

from rectvis.model.embedding import Embedding


def is_within(embedding: Embedding, crossings_per_edge: int | None) -> bool:
    if crossings_per_edge is None:
        return True
    return int(np.diff(embedding.first_piece).max(initial=1)) - 1 <= crossings_per_edge
