"""The numbers that set how hard the loop tries. They depend on sizes only, so results repeat."""

TIGHT_UP_TO = 5_000
"""The most nodes, which are vertices and crossings, for which `auto` compaction is tight."""

WORK = 5_000
"""Steps of each kind, times the size of the whole graph. Raise it to spend more on large graphs."""
SHAPES = 3
"""The most fresh shapes for one component."""
RELIEFS, NODES_PER_RELIEF = 4, 7
"""Changes to the best shape: so many, and one more for so many nodes."""
BANNED = 2
"""The edges that one relief picks to turn."""
SLIMMINGS = 6
"""Changes to the best shape that aim at a swollen box."""
ROUNDS, NODES_PER_ROUND = 5, 30
"""How often some pendant trees are put back anew: so often, and once more for so many nodes."""
LIFTED, PENDANTS_PER_LIFTED = 3, 10
"""The subtrees of one round: so many, and one more for so many pendants."""
LEVELS, LEVEL_WORK = 12, 20_000
"""The most levels of the pendant trees that are peeled off, and those times the graph's size."""
LONG, PAGES = 3, 1.5
"""A drawing is tried folded from this ratio of its sides on, if it is so many pages long."""
MOST_GUIDED = 800
"""The most nodes for which a shape that has limits on its directions is evened out afresh."""
