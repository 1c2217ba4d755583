"""The numbers that tune the proposals of shapes."""

READING = 0.9, 0.4
"""How much an edge prefers the direction of reading, and the usual one across it. An edge that was
sketched prefers its direction by 1. Raise them for fewer edges that point back, at some area."""

# The nearest shape. Costs are whole numbers.
ANGLE_COST = 8
"""Times the square of the quarter turns by which an angle misses its target."""
FLAT_COST = 2 * ANGLE_COST
"""For two edges on one side of a box. Raise it for smaller boxes and longer edges."""
PREFERENCE_COST = 12
"""For each end of an edge, times its `Constraints.preference`."""
HUB_DEGREE = 8
"""A vertex with so many edges is tried with them on two opposite sides, which keeps it thin. Its
leaves get their directions with the shape, and are not peeled off."""
LONG_RING = 8
"""From so many boxes on, the longest face is given the four corners of a page."""

# Annealing. Lengths are in pitches: the mean size of a box and its gap.
FRESH_SWEEPS, FRESH_HEAT = 8, 1.0
"""For a new shape: moves for each bundle, and the energy that the first move may gain."""
RELIEF_SWEEPS, RELIEF_HEAT = 3, 0.05
"""The same for a change to the best shape so far."""
MOST_BUNDLES = 8
"""The most bundles that turn in one move."""
ANGLE_ENERGY = 0.15
"""Times the square of the corners in an angle. Raise it to spread edges round their boxes."""
FLAT_ENERGY = 3.0
"""For an angle without corners."""
STRETCH_ENERGY = 2.0
"""Times the area that a box gains along either axis to hold the edges on its sides."""
SWELL_ENERGY = 2.0
"""Times the product of its stretches along both axes. Raise it for thin boxes."""
IMBALANCE_ENERGY = 1.0
"""Times the square of the length by which opposite sides of a face differ, over its darts."""
PREFERENCE_ENERGY = 2.5
"""For each end of an edge, times its `Constraints.preference`."""
HABIT_ENERGY = 0.7
"""For each end that a change turns at all. Raise it for more local changes."""
BANNED_ENERGY = 8.0
"""For an edge that stays as it is, where a change has picked it to turn."""
