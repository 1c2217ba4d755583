"""The numbers that tune compaction. A cost is per grid unit unless it says otherwise."""

PAGE = 1.4
"""The width over the height that drawings aim for."""
SPACING = 2
"""Units between components: more than within one, so that the eye tells them apart."""

# The cost of a drawing. A thin box grows to shorten two edges, but not to shorten one.
EDGE_COST = 8
"""Of an edge's length. The other costs are set against this one."""
BORDER_COST = 3
"""Of the length of a cluster's border. Raise it for smaller clusters and longer edges."""
SIDE_COST = 2
"""Of the perimeter of a box or a label."""
BOX_AREA_COST = 6
"""Of two square units of a box. Raise it for boxes nearer to the size of their text."""
THICKEST = 64
"""Boxes count as no thicker than so many units."""
PRESSURE = 6.0
"""Of the drawing's width, times the root of the area to fill. Raise it for less area."""
TURN_COST = 7 * EDGE_COST
"""For each edge, times its `Constraints.preference` and the size of a box."""
KINK_COST = 3 * EDGE_COST
"""For a chain that turns at a box, times the size of a box. Raise it for straighter chains."""
FILLED = 0.8
"""The share of its page that boxes and labels, with their gaps, can hope to fill."""
FEW = 6
"""So few boxes are not worth folding: their page has room for all of them in one row."""

# Soft separations.
OFF_CENTRE_COST = 7
"""Of an edge's end that misses its even share of a side. From `EDGE_COST` on, boxes would grow."""
OFF_MIDDLE_COST = 1
"""Of a label that misses the middle of its run."""
OFF_END_COST = 2**20
"""Of a label that strays from the box at its end of an edge. Nothing else outweighs it."""
SHORT_RUNS = 2, 3, 5, 9
"""A unit of a run costs one less for each of these lengths that it is short of."""
ABREAST_COST = 8 * EDGE_COST
"""Of a box that cannot yet slide past its neighbour. Lower it and staircases stay."""

MOST_STEPS = 30_000_000
"""Of compaction along one axis. Only huge drawings need more, and they stay a little loose."""
