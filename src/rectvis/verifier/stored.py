"""The former home of these names."""

from rectvis.model.stored import FARTHEST, vertex_ids

__all__ = ["FARTHEST", "vertex_ids"]
