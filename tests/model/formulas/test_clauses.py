import itertools

import pytest
from pysat.solvers import Minisat22

from rectvis.model.formulas.boxes import BoxFormula


@pytest.mark.parametrize("most", range(6))
def test_the_counter_allows_exactly_the_assignments_within_its_bound(most):
    formula = BoxFormula(0, [])
    literals = formula._new(5)
    with Minisat22(bootstrap_with=formula._at_most(most, literals)) as solver:
        for signs in itertools.product((1, -1), repeat=5):
            assumed = [sign * literal for sign, literal in zip(signs, literals, strict=True)]
            assert solver.solve(assumed) == (signs.count(1) <= most)
