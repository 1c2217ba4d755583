"""The tuning numbers of the search under constraints.

Prices are in hundredths of a crossing. Raising one buys less of what it names, and more of the
rest. The four highest put the constraints in their order of rank.
"""

PORT_PRICE = 40_000  #: an end on a wrong side, or a pair of ends in the wrong order for their cells
AGAINST_PRICE = 12_000  #: a segment that points against a binding direction
ROW_PRICE = 4_000  #: a bend in the line through a row
ORDER_PRICE = 1_500  #: a pair of edges that are not in the order that `ordering` asks for

BEND_PRICE = 450
CROSSING_PRICE = 100
BORDER_PRICE = 130  #: an edge crosses the border of a cluster
UNSEEN_PRICE = 4  #: a crossing or a bend of a line that is not painted

BACKWARD_PRICE = 350  #: a segment that points against a direction that is only a wish
CYCLE_PRICE = 45  #: the same, of an edge on a directed cycle, which is first turned to fit
HINT_PRICE = 120  #: the same, of an invisible edge
SIDEWAYS_PRICE = 12  #: a segment across the direction
NAMED_SIDEWAYS_PRICE = 20  #: the same, where that direction is named
OFF_ROW_PRICE = 70  #: the same, at a member of a row
START_PRICE = 40  #: the same, of the arrow that starts a state machine
LEFTWARD_PRICE = 2  #: more for one to the left, or upwards
OWN_SIDEWAYS_PRICE = 160  #: the same, in a cluster that reads across its parent's direction

ENCLOSING_PRICE = 60  #: each end of a loop that has other edges between its ends
CROWDED_PRICE = 20  #: each further edge on the fullest side of a box, which stretches it
SWOLLEN_PRICE = 15  #: times the product of those edges on both axes, which stretch it both ways

STACKING = 3  #: layers of length that an edge pays to have its clusters one after the other
MOST_CROSSINGS = 200_000  #: of a drawing in layers; time and memory grow with them
WISH_CROSSINGS = 6  #: the same for each edge, where arrows are the only reason for layers
SWEEPS = 8  #: of the barycentre method; more give a first drawing with fewer crossings
HEAT = 70  #: the rise in price that annealing accepts about every third time, at its start
STEPS_PER_FAULT = 150_000  #: of annealing, for each crossing or bend of the first drawing
MOST_STEPS = 5_000_000  #: of one drawing of a small graph; a step takes some 10 ns
STEPS_PER_EDGE = 250_000  #: the same for a large one, which is drawn only once
LARGE = 900  #: edges; a smaller graph gets fewer steps for each, and several drawings
SMALL = 150  #: edges; a larger graph is annealed cooler

FACE_VISITS = 4  #: how often the search for a route may enter one face; more find straighter ones
MOST_TURNED = 96  #: darts that turn together to take a bend out
MOST_RIPPED = 10  #: vertices that one move takes out
REACH = 4  #: crossings, as far as a moving vertex looks out from its neighbours

PREFERENCES = (0, 0), (SIDEWAYS_PRICE, 1.6), (NAMED_SIDEWAYS_PRICE, 3), (OWN_SIDEWAYS_PRICE, 6)
"""What the price of a direction becomes in `Constraints.preference`, to compete with area."""
