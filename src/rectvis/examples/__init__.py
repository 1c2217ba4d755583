"""Small inputs that come with the package, for the command to read as `example:NAME`."""

from __future__ import annotations

from pathlib import Path

from rectvis.model.errors import InputError
from rectvis.model.wording import listing


def example_paths() -> dict[str, Path]:
    files = sorted(Path(__file__).parent.glob("[a-z]*.*"))
    return {file.stem: file for file in files}


def example_path(name: str) -> Path:
    """The file of an example, named with or without its extension."""
    known = example_paths()
    for stem, path in known.items():
        if name.lower() in (stem, path.name):
            return path
    raise InputError(f"there is no example {name!r}; the examples are {listing(list(known))}")
