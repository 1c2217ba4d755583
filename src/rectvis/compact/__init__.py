"""From a shape to integer coordinates. docs/internals/compaction.md has the method.

Compaction takes a `Problem`, finds a coordinate for each of its `GridLines`, and reads off a
`Layout`. It never turns an edge.
"""

from typing import Any


def place(*given: Any, directed: bool = False, **named: Any) -> Any:
    """Now `rectvis.pipeline.placing.place`."""
    from importlib import import_module

    way = 3 if directed else None
    return import_module("rectvis.pipeline.placing").place(*given, way=way, **named)
