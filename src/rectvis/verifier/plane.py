"""The former names of `topology`."""

from rectvis.verifier.topology import Topology as Plane
from rectvis.verifier.topology import difference, end_darts, face_links, groups, part_of
from rectvis.verifier.topology import topology_of as plane_of

__all__ = ["Plane", "difference", "end_darts", "face_links", "groups", "part_of", "plane_of"]
