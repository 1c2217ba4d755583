import numpy as np

from rectvis.model.kernel import LARGE, helper, kernel, kernels


@helper
def wrapped(value):
    return value + value


@kernel
def doubled(values):
    return wrapped(values[0])


@kernel
def through_another(values):
    return doubled(values)


def ran_compiled(function, size):
    # Compiled code hands back Python's int, where plain indexing gives NumPy's.
    return type(function(np.ones(size, np.int32))) is int


def test_small_work_runs_plain_until_large_work_has_compiled_the_kernel():
    with kernels("auto"):
        assert not ran_compiled(doubled, 3)
        assert ran_compiled(doubled, LARGE)
        assert ran_compiled(doubled, 3)


def test_the_mode_overrides_the_size(both_kernel_paths):
    for size in (3, LARGE):
        assert ran_compiled(through_another, size) == (both_kernel_paths == "compiled")
