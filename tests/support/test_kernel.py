import gc
import heapq
import os
import resource
import subprocess
import sys
import threading
from typing import NamedTuple

import numpy as np
import pytest

from rectvis.support import native
from rectvis.support.arrays import Flags, Floats, FloatTable, Ints, IntTable, Longs
from rectvis.support.kernel import BODIES, helper, kernel, kernels
from rectvis.support.native import cache, portable


class Pair(NamedTuple):
    source: Ints
    target: Ints


class Nested(NamedTuple):
    pair: Pair
    table: IntTable
    scale: float


class Sums(NamedTuple):
    rows: Floats
    total: int


@helper
def twice(value):
    return value + value


@kernel
def mix(nested: Nested, amount: int, negate: bool) -> tuple[Sums, bool, float]:
    for i in range(len(nested.pair.source)):
        nested.pair.target[i] = twice(nested.pair.source[i]) + amount
    rows = np.zeros(len(nested.table))
    for i in range(len(rows)):
        for j in range(nested.table.shape[1]):
            rows[i] += nested.table[i, j] * (j + 1) * nested.scale
    return Sums(rows, -amount if negate else amount), not negate, nested.scale / 4


@kernel
def tail_and_zeros(values: Ints, size: int) -> tuple[Ints, FloatTable, FloatTable]:
    zeros = np.zeros((size, 2))
    return values[1:], zeros, zeros


@helper
def pushed(heap, values):
    for value in values:
        heapq.heappush(heap, value)


@kernel
def heap_sort(values: Longs) -> None:
    heap = [values[0]]
    pushed(heap, values[1:])
    for i in range(len(values)):
        values[i] = heapq.heappop(heap)


@helper
def filled(size):
    return np.full(size, 1, np.int32)


@helper
def last(values):
    return values[-1]


@kernel
def churn(size: int) -> Ints:
    kept = filled(size)
    for _ in range(3):
        kept[0] += last(filled(size)[1:])
    return kept


@kernel
def quotient(a: int, b: int) -> int:
    if a < 0:
        raise ValueError("a is negative")
    return a // b


@kernel
def wait_for(flags: Flags, same: Flags, tries: int) -> bool:
    for attempt in range(tries):
        same[1] = attempt >= 0  # The arrays may overlap, so each round reads the flag again.
        same[2 + attempt % (len(same) - 2)] = False
        if flags[0]:
            return True
    return False


@kernel
def misdeclared(values: Ints) -> Longs:
    return values


@pytest.fixture(params=["c", "portable"])
def compiled(request):
    """Gives a kernel's machine code, called through call.c or as if there were no C compiler."""

    def through_ctypes(function):
        code, signature = cache.cached(BODIES[function])
        code = code._replace(file=f"{cache.folder() / code.symbol}.o", caller=None)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(cache, "cached", lambda _: (code, signature))
            bound = native.load(BODIES[function])
        assert bound.__module__ == portable.__name__
        return bound

    return through_ctypes if request.param == "portable" else lambda f: native.load(BODIES[f])


def nested(**changes):
    pair = Pair(np.arange(3, dtype=np.int32), np.zeros(3, np.int32))
    return Nested(pair, np.arange(6, dtype=np.int32).reshape(2, 3), 0.5)._replace(**changes)


def test_machine_code_takes_and_gives_what_python_does(compiled):
    ours, plain = nested(), nested()
    sums, *rest = compiled(mix)(ours, np.int32(10), np.True_)
    expected, *expected_rest = BODIES[mix](plain, 10, True)
    assert type(sums) is Sums
    assert (sums.rows.tolist(), sums.total) == (expected.rows.tolist(), -10)
    assert rest == expected_rest
    assert ours.pair.target.tolist() == plain.pair.target.tolist() == [10, 12, 14]


def test_the_mode_says_whether_a_kernel_runs_as_python(both_kernel_paths):
    # Machine code hands back Python's int, whatever it was given.
    assert (type(quotient(np.int32(7), 2)) is int) == (both_kernel_paths == "compiled")


@pytest.mark.parametrize(
    ("arguments", "fault"),
    [
        ((nested(table=np.zeros((2, 3))), 1, True), "nested.table must be .* int32, not .*float64"),
        ((nested(table=np.zeros(3, np.int32)), 1, True), "contiguous 2-d .* not a 1-d"),
        ((nested(table=np.zeros((2, 3), np.int32).T), 1, True), "not a strided 2-d"),
        ((nested(table=np.zeros((2, 3), ">i4")), 1, True), "not .* of >i4"),
        ((nested(pair=Pair([1], [2])), 1, True), r"nested.pair.source must be .* not \[1\]"),
        ((nested(scale=None), 1, True), "nested.scale must be a float"),
        ((nested()[:2], 1, True), "nested must be a tuple of 3, not a tuple of 2"),
        ((nested(), 1.5, True), "amount must be an int, not 1.5"),
        ((nested(), 2**63, True), "amount must be an int"),
        ((nested(), 1, 1), "negate must be a bool"),
        ((nested(), 1), "takes 3 arguments, not 2"),
    ],
)
def test_an_argument_that_is_not_as_annotated_is_named(compiled, arguments, fault):
    with pytest.raises(TypeError, match=fault):
        compiled(mix)(*arguments)


def test_a_result_that_is_not_as_annotated_does_not_compile():
    with kernels("compiled"), pytest.raises(RuntimeError, match=r"misdeclared: .*returns array"):
        misdeclared(np.zeros(1, np.int32))


def test_returned_arrays_keep_their_memory_alive_and_share_it(compiled):
    values = np.arange(100_000, dtype=np.int32)
    tail, zeros, same = compiled(tail_and_zeros)(values, 100_000)
    assert np.shares_memory(tail, values)
    same[-1, -1] = 7
    del values, same
    gc.collect()
    assert (tail[-1], zeros.shape, zeros.sum()) == (99_999, (100_000, 2), 7)


def test_memory_that_a_kernel_takes_is_given_back(compiled):
    call = compiled(churn)
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    assert all(call(2_000_000)[0] == 4 for _ in range(100))  # 3.2 GB in all
    assert resource.getrusage(resource.RUSAGE_SELF).ru_maxrss < before + 200_000  # kB


def test_a_kernel_may_keep_a_list(compiled):
    values = np.random.default_rng(0).integers(0, 1000, 5000)
    expected = sorted(values)
    compiled(heap_sort)(values)
    assert values.tolist() == expected


def test_exceptions_reach_python(compiled):
    with pytest.raises(ValueError, match="a is negative"):
        compiled(quotient)(-1, 1)
    with pytest.raises(ZeroDivisionError):
        compiled(quotient)(1, 0)
    with pytest.raises(MemoryError):
        compiled(churn)(2**59)


def test_python_runs_on_while_a_kernel_does(compiled):
    flags, call = np.zeros(8, bool), compiled(wait_for)

    def answer():
        while not flags[1]:
            pass
        flags[0] = True

    threading.Thread(target=answer, daemon=True).start()
    assert call(flags, flags, 5_000_000_000)


def test_an_edit_to_a_callee_or_constant_in_another_file_is_noticed(tmp_path):
    header = "from rectvis.support.kernel import helper, kernel\n"
    files = {
        "limits": "LIMIT = 1\n",
        "steps": f"{header}from limits import LIMIT\n@helper\ndef step(a): return a + LIMIT\n",
        "top": f"{header}from steps import step\n@kernel\ndef top(a: int) -> int: return step(a)\n",
    }

    def run(**edits):
        files.update({name: files[name].replace(*edit) for name, edit in edits.items()})
        for name, text in files.items():
            (tmp_path / f"{name}.py").write_text(text)
        script = "import sys, top; print(top.top(10), 'numba' in sys.modules)"
        environment = {"NUMBA_CACHE_DIR": str(tmp_path), "PYTHONDONTWRITEBYTECODE": "1"}
        printed = subprocess.check_output(
            [sys.executable, "-c", script], cwd=tmp_path, env=os.environ | environment, text=True
        )
        return printed.strip(), len(list(tmp_path.glob("rectvis/top_*.o")))

    assert run() == ("11 False", 1)
    assert run(steps=("@helper", "# Only a comment.\n@helper")) == ("11 False", 1)
    assert run(limits=("1", "2")) == ("12 False", 2)
    assert run(steps=("a + ", "a * ")) == ("20 False", 3)
