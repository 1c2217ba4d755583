"""What the name of a port means in a result that says no more about it."""

from __future__ import annotations

from collections.abc import Container
from typing import Any, get_args

from rectvis.model.structure import CompassPoint

COMPASS_POINTS: tuple[CompassPoint, ...] = get_args(CompassPoint)


def implied_by(port: str | None, cells: Container[str]) -> dict[str, Any]:
    """The `cell` and `compass` of a port named `cell`, `cell:compass` or `compass`."""
    if port is None or port in cells:
        return {"cell": port, "compass": None}
    cell, colon, compass = port.rpartition(":")
    return {
        "cell": cell if colon and cell in cells else None,
        "compass": compass if compass in COMPASS_POINTS else None,
    }
