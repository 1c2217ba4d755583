"""The tuning numbers of drawing with structure."""

# What compaction pays for each grid unit by which structure is missed. Edge length costs 8.
PORT_COST = 12_000  #: an end that is not level with its cell
DIRECTION_COST = 6_000  #: the target of an edge that a port has turned, before its source
ROW_COST = 3_000  #: the line through a row steps up or down, or a row is not first or last
TITLE_COST = 1_500  #: a member of a cluster reaches up beside the title
HINT_COST = 40  #: the ends of an invisible edge are not one after the other
LEVEL_COST = 24  #: a member of a row begins or ends elsewhere than its neighbour
JOG_COST = 7  #: an edge at a collar is nearer to the next than their cells are
RANK_COST = 10  #: something begins before a row that is to be first

CELL_MARGIN = 0.4  #: grid units from an edge to the bounds of its cell, at least
STRETCH, STRETCH_SHARE = 5, 0.3  #: a table that grows by more than both gets a collar instead
COLLAR_ROUNDS = 3  #: how often further tables may get one
MOST_PAIRS = 40  #: of the ends at one table, each is held apart from so many later ones

EFFORT = 2.5  #: of tight compaction, where a bare graph gets 1
DRAFTS, MOST_DRAFTS = 1, 8  #: of a diagram; it gets one more for each crossing or bend
DRAFT_WORK = 900  #: the most drafts times edges. Raise these for better pictures and longer waits
HOPELESS_BENDS = 3  #: with more, a graph that only has arrows gets no further draft
MOST_STRAIGHTENED = 6_000  #: nodes up to which the fewest bends are found exactly, in square time
PATIENCE = 50  #: with a time limit: the drafts in a row that may gain nothing

# The score of a draft. The logarithm of its page's area has the weight 1.
BOX_WEIGHT = 0.8  #: of the logarithm of the area of all boxes
TABLE_WEIGHT = 1.0  #: more for that of the tables, whose rows should look alike
LENGTH_WEIGHT = 0.3  #: of the logarithm of the length of all edges
DIRECTION_WEIGHT = 0.6  #: of the edges' mean `Constraints.preference`
FAULT_WEIGHT, FEW_FAULTS = 0.7, 2  #: of the logarithm of the crossings and so many more
CROSSINGS_PER_BEND = 3
JOG_WEIGHT = 0.2  #: of the bends in collars, for each edge of the graph
BENT_WEIGHT = 0.5  #: of having any bend, loops aside
CONCESSION_WEIGHT = 2  #: of an order that gives way. Rows, directions and ports count for more
INPUT_ORDER_BONUS = 0.05  #: for the first draft, which follows the file most closely

MOST_EDGES_FOR_A_WISH = 3_000
"""A larger graph that only has arrows, and names no direction, is not drawn in layers first."""
