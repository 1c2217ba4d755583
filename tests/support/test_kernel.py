from typing import NamedTuple

import numpy as np

from rectvis.support.kernel import LARGE, _state, helper, kernel, kernels, log, without_compiling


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


class Pair(NamedTuple):
    source: np.ndarray
    target: np.ndarray


@kernel(in_place=True)
def add_on(pair, amount):
    for i in range(len(pair.source)):
        pair.target[i] = wrapped(pair.source[i]) + amount
    return len(pair.source)


def test_an_in_place_kernel_changes_the_arrays_in_its_tuples(both_kernel_paths):
    pair = Pair(np.arange(3, dtype=np.int32), np.zeros(3, np.int32))
    assert add_on(pair, 10) == 3
    assert pair.target.tolist() == [10, 12, 14]


def test_a_deadline_uses_compiled_code_only_once_it_exists():
    # With no source file, this one is never in the cache.
    names = {"__name__": "rectvis.example"}
    exec("def first(values): return values[0]", names)
    first = kernel(names["first"])
    with kernels("auto"):
        with without_compiling():
            assert not ran_compiled(first, LARGE)
        assert not ran_compiled(first, 3)
        assert ran_compiled(first, LARGE)
        with without_compiling():
            assert ran_compiled(first, 3)


def test_compiling_with_no_cache_is_announced_as_such(monkeypatch, caplog):
    names = {"__name__": "rectvis.example"}
    exec("def last(values): return values[-1]", names)
    monkeypatch.setattr(_state, "announced", False)
    monkeypatch.setattr(_state, "notice", "")
    monkeypatch.setattr(log, "handlers", [caplog.handler])
    with kernels("compiled"), caplog.at_level("INFO", "rectvis"):
        assert ran_compiled(kernel(names["last"]), 3)
    assert "NUMBA_CACHE_DIR" in caplog.text
