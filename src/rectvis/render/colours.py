"""The picture's own colours, and how colours show on each other. They are `#rrggbb[aa]`."""

from __future__ import annotations

import functools

PAPER = "#ffffff"
INK = "#1b2430"
LINE = "#46515f"
BOX = "#edf2f9"
FAINT = "#aab2bd"


@functools.lru_cache(4096)
def channels(colour: str) -> tuple[float, float, float, float]:
    """Red, green, blue and opacity, from 0 to 1."""
    red, green, blue, opacity = (byte / 255 for byte in bytes.fromhex(f"{colour[1:]}ff")[:4])
    return red, green, blue, opacity


def on_paper(colour: str) -> tuple[float, ...]:
    """Red, green and blue as they show on white."""
    *rgb, opacity = channels(colour)
    return tuple(1 - opacity * (1 - channel) for channel in rgb)


@functools.lru_cache(4096)
def contrast(one: str, other: str) -> float:
    """The ratio that the Web Content Accessibility Guidelines define, from 1 to 21."""
    darker, lighter = sorted([_luminance(one), _luminance(other)])
    return (lighter + 0.05) / (darker + 0.05)


@functools.lru_cache(4096)
def readable(wanted: str | None, background: str) -> str:
    """The colour that was asked for, unless text in it could not be made out."""
    best = max(INK, PAPER, key=lambda colour: contrast(colour, background))
    if wanted is None or is_clear(wanted):
        return wanted or best
    # Orange on white is pale but plain to see; black on blue, with more contrast, is not.
    dark_on_dark = best == PAPER and _luminance(wanted) < _luminance(background)
    return wanted if contrast(wanted, background) >= (3 if dark_on_dark else 1.25) else best


@functools.lru_cache(4096)
def _luminance(colour: str) -> float:
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in on_paper(colour)]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


def is_clear(colour: str) -> bool:
    """Whether the author meant it not to be seen."""
    return colour[7:] == "00"


def is_dark(colour: str) -> bool:
    return readable(None, colour) == PAPER


def mixed(one: str, other: str, share: float) -> str:
    """With this share of the other."""
    pairs = zip(channels(one), channels(other), strict=True)
    code = bytes(round(255 * (a + share * (b - a))) for a, b in pairs).hex()
    return f"#{code[:6] if code.endswith('ff') else code}"


def over(colour: str | None, ground: str) -> str:
    """What is seen where it is painted on an opaque ground."""
    if colour is None or len(colour) == 7:
        return colour or ground
    return mixed(ground, colour[:7], channels(colour)[3])
