"""Colours as files spell them, to `#rrggbb[aa]`. None means that a colour is not understood."""

from __future__ import annotations

import colorsys
import functools
import os
import re
from collections.abc import Iterable
from typing import Any

#: The names on which the web and X11 disagree.
_WEB = {"gray": "#808080", "grey": "#808080", "green": "#008000", "maroon": "#800000",
        "purple": "#800080"}  # fmt: skip
_CLEAR = "#ffffff00"


def web_colour(value: Any) -> str | None:
    """A colour as CSS or Matplotlib has it."""
    return _from_text(value) if isinstance(value, str) else _from_sequence(value)


@functools.lru_cache(maxsize=1024)
def _from_text(value: str) -> str | None:
    text = value.strip().lower()
    if call := re.fullmatch(r"rgba?\(([^)]*)\)", text):
        return from_bytes(*re.split(r"[\s,/]+", call[1].strip()))
    if re.fullmatch(r"(?:tab|xkcd):.*|c[0-9]|[bgrcmykw]", text):
        from matplotlib.colors import is_color_like, to_hex

        return to_hex(value.strip()) if is_color_like(value.strip()) else None
    return _WEB.get(text) or _hexadecimal_or_named(text)


@functools.lru_cache(maxsize=1024)
def graphviz_colour(value: str, scheme: str = "") -> str | None:
    """A colour as DOT has it. Of a list of colours, the first."""
    text = value.lower().strip(": ").partition(":")[0].partition(";")[0].strip()
    if text.startswith("/"):
        scheme, _, text = text[1:].rpartition("/")
    if text.startswith("#"):  # Graphviz reads the pairs of digits that it needs, and no further.
        digits = re.match("#[0-9a-f]{6}(?:[0-9a-f]{2})?", text.replace(" ", ""))
        return _hexadecimal_or_named(digits[0] if digits else text)
    if text.isalpha() and scheme.lower() != "svg":
        return _hexadecimal_or_named(text)
    if re.fullmatch("[0-9]{1,2}", text):
        shades = _rows("brewer_colours.txt").get(scheme.lower(), [])
        return f"#{shades[int(text) - 1]}" if 1 <= int(text) <= len(shades) else None
    if re.fullmatch(r"(?:(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[\s,]++|$)){3,4}", text):
        parts = [min(float(part), 1.0) for part in re.findall(r"[0-9.]+", text)]
        return _from_fractions([*colorsys.hsv_to_rgb(*parts[:3]), *parts[3:]])
    return web_colour(text) if scheme.lower() == "svg" else _hexadecimal_or_named(text)


def from_bytes(*parts: Any) -> str | None:
    """From red, green and blue up to 255, and perhaps an opacity up to 1."""
    try:
        return _from_fractions([float(part) / 255 for part in parts[:3]] + [*map(float, parts[3:])])
    except (TypeError, ValueError, OverflowError):
        return None


def _from_sequence(value: Any) -> str | None:
    if isinstance(value, dict):
        return from_bytes(*(value.get(key) for key in "rgb"), value.get("a", 1))
    try:
        parts = [float(part) for part in value]
    except (TypeError, ValueError, OverflowError):
        return None
    return _from_fractions(parts) or from_bytes(*parts)


def _from_fractions(parts: Iterable[float]) -> str | None:
    parts = list(parts)
    if len(parts) not in (3, 4) or not all(0 <= part <= 1 for part in parts):
        return None
    return _hexadecimal_or_named("#" + bytes(round(255 * part) for part in parts).hex())


def _hexadecimal_or_named(text: str) -> str | None:
    text = text.replace(" ", "")
    if re.fullmatch(r"#[0-9a-f]{3,4}", text):
        text = "#" + "".join(2 * digit for digit in text[1:])
    if re.fullmatch(r"#[0-9a-f]{6}(?:[0-9a-f]{2})?", text):
        return text[:7] + text[7:].replace("ff", "")
    return _CLEAR if text in ("none", "transparent", "invis") else _x11_colours().get(text)


@functools.cache
def _rows(file_name: str) -> dict[str, list[str]]:
    with open(os.path.join(os.path.dirname(__file__), file_name), encoding="ascii") as file:
        return {name: rest for name, *rest in map(str.split, file) if name != "#"}


@functools.cache
def _x11_colours() -> dict[str, str]:
    colours = {f"gray{level}": "#" + f"{int(level * 2.55 + 0.5):02x}" * 3 for level in range(101)}
    for name, shades in _rows("x11_colours.txt").items():
        colours |= {f"{name}{i or ''}": f"#{shade}" for i, shade in enumerate(shades)}
    return colours | {name.replace("gray", "grey"): colours[name] for name in colours}
