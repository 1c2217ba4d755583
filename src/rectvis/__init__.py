"""Draw graphs as rectangles joined by straight horizontal and vertical lines.

>>> import networkx as nx
>>> import rectvis
>>> rectvis.draw(nx.petersen_graph()).to_dict()["stats"]["bends"]
0

The names in `__all__` are the whole public interface; the modules below are internal.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from rectvis.model.errors import InputError, LimitError, OptionError, RectvisError

if _TYPE_CHECKING:
    from rectvis.api import (
        Drawing,
        Graph,
        NotRepresentable,
        Verdict,
        Witness,
        check,
        draw,
        from_arrays,
        generate,
        read,
        read_all,
        verify,
        write,
    )
    from rectvis.verifier import Report

__version__ = "0.1.0"

__all__ = [
    "Drawing",
    "Graph",
    "InputError",
    "LimitError",
    "NotRepresentable",
    "OptionError",
    "RectvisError",
    "Report",
    "Verdict",
    "Witness",
    "check",
    "draw",
    "from_arrays",
    "generate",
    "read",
    "read_all",
    "verify",
    "write",
]

if not _TYPE_CHECKING:
    # Loaded on first use, so that `rectvis --help` waits for no NumPy.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'rectvis' has no attribute {name!r}")
        home = "rectvis.verifier" if name == "Report" else "rectvis.api"
        globals()[name] = value = getattr(_import_module(home), name)
        return value

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
