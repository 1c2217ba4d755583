"""Readers and writers of graphs and results."""

from rectvis.formats.catalogue import (
    GRAPH_OUTPUT_FORMATS,
    INPUT_FORMATS,
    graph_format_for,
    looks_readable,
)
from rectvis.formats.dispatch import Record, graph_bytes, read_graphs, records

__all__ = [
    "GRAPH_OUTPUT_FORMATS",
    "INPUT_FORMATS",
    "Record",
    "graph_bytes",
    "graph_format_for",
    "looks_readable",
    "read_graphs",
    "records",
]
