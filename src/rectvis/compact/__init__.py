"""From a shape to integer coordinates. docs/internals/compaction.md has the method.

Compaction takes a `Problem`, finds a coordinate for each of its `GridLines`, and reads off a
`Layout`. It never turns an edge.
"""
