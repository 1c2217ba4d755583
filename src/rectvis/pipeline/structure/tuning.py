"""What compaction pays for each grid unit by which structure is missed. Edge length costs 8."""

PORT_COST = 4_000  #: an end that is not level with its cell
DIRECTION_COST = 2_000  #: the target of an edge that a port has turned, before its source
ROW_COST = 1_000  #: the line through a row steps up or down, or a row is not first or last
TITLE_COST = 60  #: a member of a cluster reaches up beside the title
HINT_COST = 40  #: the ends of an invisible edge are not one after the other
RANK_COST = 10  #: something begins before a row that is to be first

CELL_MARGIN = 0.25  #: grid units from an edge to the bounds of its cell, at least
MOST_PAIRS = 40  #: of the ends at one table, each is held apart from so many later ones

MOST_EDGES_FOR_A_WISH = 3_000
"""A larger graph that only has arrows, and names no direction, is not drawn in layers first."""
