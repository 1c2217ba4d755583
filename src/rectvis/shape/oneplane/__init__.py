"""The linear engine: the paper's test for 1-plane graphs, and its algorithm 1PRVDrawer.

docs/internals/linear-engine.md explains the method and where it departs from the paper.

Large arrays are made outside the kernels, as NumPy asks the system for huge pages and Numba does
not. At a million vertices, page faults would take as long as all the rest.
"""

from rectvis.shape.oneplane.drawer import construct, find_configuration, objection

__all__ = ["construct", "find_configuration", "objection"]
