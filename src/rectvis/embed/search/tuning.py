"""The tuning numbers of the search, with the unit of each and what raising it does.

Effort is counted in *steps*, not in seconds, so that results repeat. A step is about one dart
visited, and takes a few nanoseconds.
"""

from __future__ import annotations

from typing import NamedTuple

# -- Limits

#: Crossings in one core. Beyond it the graph is refused, as the search and the picture grow slow.
MOST_CROSSINGS = 100_000

#: Steps for each edge of the cores, and in all. More finds fewer bends on graphs with no RVR.
STEPS_PER_EDGE, MOST_STEPS = 600_000, 1_500_000_000
#: The same while an RVR seems near. More finds more RVRs, and takes longer to give up.
HOPEFUL_STEPS_PER_EDGE, MOST_HOPEFUL_STEPS = 5_000_000, 3_000_000_000
#: Steps for each edge in a brief search, one of many restarts. More makes for fewer restarts.
BRIEF_STEPS_PER_EDGE = 400_000
#: Edges for each bend that is left, from which an RVR seems near. More gives up sooner.
EDGES_PER_HOPEFUL_BEND = 4
#: Steps between two looks at the clock, and more for each dart. More hears Ctrl-C later.
STINT, STINT_PER_DART = 500_000, 50

# -- The planar subgraph to start from

#: Dimensions of the rough layout that ranks the edges. More gives a steadier ranking.
DIMENSIONS = 8
#: Rounds of smoothing in that layout: the least, edges for each further one, and the most.
#: More tells longer short cuts from local edges.
LEAST_SMOOTHINGS, EDGES_PER_SMOOTHING, MOST_SMOOTHINGS = 20, 8, 300
#: Planarity tests of the whole graph, and edges in all tests. More keeps more edges uncrossed.
MOST_TESTS, MOST_EDGES_TESTED = 2_000, 50_000_000
#: Vertices in a patch of a large core. More settles farther conflicts early, in dearer tests.
PATCH_VERTICES = 500
#: Steps that one edge in one planarity test counts as. More allows fewer fresh attempts.
STEPS_PER_EDGE_TESTED = 30

#: Edges up to which a drawing on two pages is tried. Its memory grows with their square.
MOST_BOOK_EDGES = 3_000
#: Rounds of sorting the vertices along its line. More settles larger graphs.
BOOK_SORTINGS = 30

# -- Moves

#: A route's price for a crossing, and its least price for a turn that does not fit the shape.
#: Raising the first gives routes with fewer crossings, and raising the second straighter ones.
CROSSING_PRICE, LEAST_TURN_PRICE = 8, 4
#: What a route pays besides for crossing an edge that has all the crossings that it may have.
FULL_EDGE_PRICE = 24
#: Percent of moves that take a vertex with its edges; the rest reroute one edge, which is quicker.
VERTEX_PERCENT = 70
#: Percent of moves that change the outer face, while bends remain and while polishing.
OUTSIDE_PERCENT, POLISHING_OUTSIDE_PERCENT = 3, 10
#: Edges of the largest vertex that is moved. More moves hubs, which is slow and rarely gains.
LARGEST_STAR = 64
#: Neighbours that choose a moved vertex's face, and darts searched from each. More aims better.
NEIGHBOURS_ASKED, DARTS_IN_REACH = 8, 1500
#: Failed searches for an augmenting path after a move. More removes more bends, in slower moves.
FAILURES_PER_MOVE = 3

# -- Rounds of annealing

#: The energy of a crossing; that of a bend is the climate's.
CROSSING_ENERGY = 4


class Climate(NamedTuple):
    """How moves are made and judged."""

    heat: int  #: the chance in percent that one more crossing is put up with
    bend_energy: int
    turn_price: int  #: the most that a route pays for a turn; see mesh/route.py


#: The stages of a round. Crossings are untangled first, and then bends come to matter most.
MILD = [Climate(70 - 10 * stage, 6 + 2 * stage, 23) for stage in range(8)]
#: For bends that have outlasted a round, and go only by way of dozens more crossings.
HARSH = [Climate(98 - 2 * stage, 200, 120) for stage in range(8)]
#: For crossings past a bound, which shift from edge to edge before they go.
WARM = [Climate(75 - 3 * stage, 6 + stage, 23) for stage in range(8)]

#: Steps of the first round, for each pair of an edge that may move and an edge that its route
#: may meet. Most graphs get this round only, so more gives fewer crossings and costs most time.
FIRST_ROUND = 700
#: Times as long as the last that each further round is. More restarts less often.
GROWTH = 3
#: Steps of the shortest round that is worth starting.
LEAST_ROUND = 50_000
#: Fresh attempts in a round: the most, and one for every so many times an attempt's cost plus so
#: many steps. More attempts escape a poor start, but each gets less annealing.
MOST_FRESH, COSTS_PER_FRESH, STEPS_PER_FRESH = 3, 4, 500_000
#: Rounds without gain after which a search with no bend ends before its time limit.
FRUITLESS_ROUNDS = 2
#: The first round's steps for each step of polishing. More leaves deeper nesting, so more area.
STEPS_PER_POLISHING_STEP = 3

# -- Constructions

#: Crossings that a default drawing takes on for each bend that a construction saves.
CROSSINGS_PER_BEND_SAVED = 10
#: Crossings of a construction that answers a question. Each takes about a kilobyte of memory.
MOST_CONSTRUCTED_CROSSINGS = 2_000_000
#: Steps of annealing for each edge of a construction. More leaves fewer crossings.
UNTANGLING_STEPS_PER_EDGE = 300_000
#: Its climate, in which no number of crossings is worth a bend.
UNTANGLING = Climate(50, CROSSING_ENERGY * MOST_CROSSINGS, 120)

# -- Nesting

#: Edges of the largest planar block whose heavy vertices are brought to one face. The time for
#: that grows with their square.
MOST_EDGES_ARRANGED = 400
#: Faces of a part that are tried as its outer face. More may find a shallower nesting.
FACES_TRIED = 8
#: The sources of a directed graph together weigh as much as one in so many of its vertices.
#: More draws them outwards less.
VERTICES_PER_SOURCE_WEIGHT = 3
