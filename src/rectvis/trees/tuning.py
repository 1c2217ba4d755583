"""The numbers that tune where pendant trees and labels go. Costs are those of `compact.tuning`."""

from rectvis.compact.tuning import EDGE_COST

SMALLEST_BATCH, LARGEST_BATCH = 5, 150
"""So many are put back at a time. Larger batches save compactions, and misjudge the space."""
CELLS = 6
"""The most placements that are tried on one stretch of a line."""
PUSH_COST = 2.0 * EDGE_COST
"""Per unit by which the neighbours must move, even if the drawing does not grow."""
SLACK_COST, SLACK = 0.08, 6
"""The share of the pressure that is charged for using up the last so many units of slack."""
CROWDING_COST = 1.5 * EDGE_COST
"""For an edge that leaves its vertex a quarter turn from its even share of the angle. Raise it to
keep more room for its siblings."""
NOISE = 0.4 * EDGE_COST
"""Chance breaks ties up to this cost."""
TIE_RANK = 0, 2, 1, 2
"""By an edge's direction, in units of `NOISE`: all else being equal, it reads from the left."""

# Trees in layers.
HUB_LEAVES = 20, 10
"""By the axis along which the tree grows: so many leaves go on the two sides of their parent."""
LONG_PATH = 13
"""A path of so many vertices is folded onto the page instead, unless its direction is binding."""
