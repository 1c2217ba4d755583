"""The result JSON, which docs/manual/results.md defines."""

from __future__ import annotations

from rectvis.formats.result.write import dump, json_parts, to_dict, to_json, witness_dict
from rectvis.model.stored import StoredResult

__all__ = ["dump", "from_dict", "json_parts", "to_dict", "to_json", "witness_dict"]


def from_dict(data: object) -> StoredResult:
    """Raises `InputError` for what is not a result. A wrong one comes back with its flaws."""
    from rectvis.formats.result.read import read_result

    return read_result(data)
