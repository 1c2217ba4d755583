"""The result JSON, which docs/manual/results.md defines."""

from rectvis.formats.result.read import from_dict
from rectvis.formats.result.write import dump, to_dict, to_json, witness_dict

__all__ = ["dump", "from_dict", "to_dict", "to_json", "witness_dict"]
