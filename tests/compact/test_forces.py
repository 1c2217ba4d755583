import numpy as np
from scipy.optimize import linprog

from rectvis.support.potentials import RIGID, Orders, balanced
from rectvis.support.arrays import ints


def random_problem(seed, nodes=12, extra=20):
    """Rigid and weak orders, with pulls that shorten the rigid ones and so are bounded."""
    rng = np.random.default_rng(seed)
    pairs = np.array([rng.choice(nodes, 2, replace=False) for _ in range(extra)])
    strength = np.where(rng.random(extra) < 0.5, RIGID, rng.integers(1, 9, extra))
    pairs[strength == RIGID] = np.sort(pairs[strength == RIGID])
    low, high = ints(pairs.T)
    weight = rng.integers(0, 6, extra) * (strength == RIGID)
    pull = np.bincount(low, weight, nodes) - np.bincount(high, weight, nodes)
    return Orders(low, high, ints(rng.integers(0, 5, extra))), ints(strength), ints(pull)


def missed(orders, place):
    return np.maximum(place[orders.low] + orders.gap - place[orders.high], 0)


def test_positions_are_as_cheap_as_a_linear_program_finds(both_kernel_paths):
    for seed in range(40):
        orders, strength, pull = random_problem(seed)
        place = balanced(orders, strength, pull, 10**6)
        nodes, misses = np.eye(len(pull)), np.eye(len(strength))
        best = linprog(
            np.append(-pull, np.minimum(strength, 10**4)),
            np.hstack([nodes[orders.low] - nodes[orders.high], -misses]),
            -orders.gap,
        )
        assert missed(orders, place) @ strength.astype(int) - pull @ place == round(best.fun)


def test_rigid_orders_are_met_when_the_steps_run_out():
    for seed in range(40):
        orders, strength, pull = random_problem(seed)
        place = balanced(orders, strength, pull, seed % 5)
        assert not missed(orders, place)[strength == RIGID].any()
