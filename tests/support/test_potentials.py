import numpy as np
from scipy.optimize import linprog

from rectvis.support.arrays import ints, longs
from rectvis.support.potentials import GAP, HARD, HIGH, LOW, NO_LIMIT, PRICE, minimize


def random_problem(seed, nodes=12, count=24):
    """Separations with cycles, a start that meets the hard ones, and pulls that shorten those."""
    rng = np.random.default_rng(seed)
    start = rng.integers(-9, 9, nodes)
    low, high = np.array([rng.choice(nodes, 2, replace=False) for _ in range(count)]).T
    hard = rng.random(count) < 0.5
    gap = start[high] - start[low] + np.where(hard, -1, 1) * rng.integers(0, 5, count)
    price = np.where(hard, HARD, rng.integers(1, 9, count))
    weight = rng.integers(0, 6, count) * hard
    pull = np.bincount(low, weight, nodes) - np.bincount(high, weight, nodes)
    return ints(np.column_stack([low, high, gap, price])), longs(pull), ints(start)


def missed(rows, place):
    return np.maximum(place[rows[:, LOW]] + rows[:, GAP] - place[rows[:, HIGH]], 0)


def test_positions_are_as_cheap_as_a_linear_program_finds(both_kernel_paths):
    for seed in range(40):
        rows, pull, place = random_problem(seed)
        minimize(rows, pull.copy(), place, NO_LIMIT)
        nodes, misses = np.eye(len(pull)), np.eye(len(rows))
        best = linprog(
            np.append(-pull, np.minimum(rows[:, PRICE], 10**4)),
            np.hstack([nodes[rows[:, LOW]] - nodes[rows[:, HIGH]], -misses]),
            -rows[:, GAP],
        )
        assert missed(rows, place) @ longs(rows[:, PRICE]) - pull @ place == round(best.fun)


def test_hard_separations_are_met_when_the_steps_run_out():
    for seed in range(40):
        rows, pull, place = random_problem(seed)
        minimize(rows, pull, place, seed % 5)
        assert not missed(rows, place)[rows[:, PRICE] == HARD].any()
