"""Pictures of results: `compose` makes one scene, and a back end for each format writes it."""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING

from rectvis.model.errors import OptionError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from rectvis.model.result import Result
    from rectvis.render.scene import Scene

FORMATS: dict[str, tuple[str, ...]] = {
    "svg": (".svg",),
    "png": (".png",),
    "pdf": (".pdf",),
    "tex": (".tex",),
    "tikz": (".tikz",),
    "ipe": (".ipe",),
    "dot": (".dot", ".gv"),
    "graphml": (".graphml",),
    "html": (".html", ".htm"),
    "cmapx": (".cmapx",),
}
"""The extensions of each format. "tex" is a whole document, "tikz" the picture in it."""

# A format's back end is the function `write_FORMAT`, in the module of its name or in this one.
_MODULES = {"png": "axes", "pdf": "axes", "tex": "tikz"}


def picture(result: Result, format: str, *, mark_witness: bool = False, dpi: float = 144) -> bytes:
    """The file that shows a result: its layout, or else the input as it was sketched.

    `dpi` is the resolution of a PNG and of its link map.
    """
    from rectvis.render.compose import compose

    return written(compose(result, mark_witness)._replace(dpi=dpi), format)


def written(scene: Scene, format: str) -> bytes:
    if format not in FORMATS:
        raise OptionError(f"{format!r} is no format for pictures; use one of {', '.join(FORMATS)}")
    module = importlib.import_module(f"{__name__}.backends.{_MODULES.get(format, format)}")
    return getattr(module, f"write_{format}")(scene)


def plot(result: Result, ax: Axes | None = None, *, mark_witness: bool = False) -> Axes:
    """Draw on Matplotlib axes; without any, on those of a new pyplot figure."""
    from rectvis.render.backends.axes import plot_scene
    from rectvis.render.compose import compose

    return plot_scene(compose(result, mark_witness), ax)
