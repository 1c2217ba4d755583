"""Clusters, direction, rows, order and ports: docs/internals/structure.md has the method."""
