"""Readers and writers of graphs and results."""

from rectvis.formats.catalogue import graph_format_for, looks_readable
from rectvis.formats.dispatch import RawGraph, graph_bytes, read_graphs, records

__all__ = [
    "RawGraph",
    "graph_bytes",
    "graph_format_for",
    "looks_readable",
    "read_graphs",
    "records",
]
