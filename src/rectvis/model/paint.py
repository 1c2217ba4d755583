"""Colours are `#rrggbb` or `#rrggbbaa`. Some areas and lines have several."""

from __future__ import annotations

from typing import Literal, NamedTuple

CLEAR = "#ffffff00"

Dash = Literal["dashed", "dotted"]


class Paint(NamedTuple):
    """Several colours for one area or one edge.

    | kind | of | |
    | --- | --- | --- |
    | linear | an area | a gradient of two colours along `angle` |
    | radial | an area | a gradient of two colours from the centre out |
    | striped | an area | upright bands, from the left |
    | wedged | an area | slices of a pie, anticlockwise from the right |
    | parallel | an edge | one line in each colour, side by side |
    | segments | an edge | one stretch in each colour, from the source |
    """

    kind: Literal["linear", "radial", "striped", "wedged", "parallel", "segments"]
    colours: tuple[str, ...]
    #: The part that each colour takes; they sum to 1. Empty for `parallel` and for a gradient that
    #: blends. A gradient with shares changes its colour abruptly.
    shares: tuple[float, ...] = ()
    angle: float = 0.0  #: degrees anticlockwise; at 0 a linear gradient runs from left to right
