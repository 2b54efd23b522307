"""Large calls: threads, time and memory, for a formula of each family."""

import time
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fastimpl
from emref.catalogue._registry import lookup
from emref.tracking._workloads import spread

MILLION = 10**6

pytestmark = pytest.mark.parametrize(
    "formula",
    [
        lookup("wire.near_field"),
        lookup("loop.far_field"),
        lookup("radiation.near_field"),
        lookup("radiation.far_field"),
        lookup("aperture.circular"),
        lookup("cylinder.plane_wave"),
        lookup("shadow.plate"),
        lookup("crosswire.line_incident"),
    ],
    ids=lambda formula: formula.name,
)


def parts(result):
    return result if isinstance(result, tuple) else (result,)


@pytest.mark.benchmark(timer=time.perf_counter)
def test_threads(race, formula):
    fastimpl.set_threads(None)
    if fastimpl.get_threads() < 2:
        pytest.skip("one core")
    arguments = spread(formula, MILLION)
    race.seconds = max(race.seconds, 3)  # two cores are seldom both at their best at once

    def on(threads):
        fastimpl.set_threads(threads)
        return formula.fast(**arguments)

    work = f"`{formula.name}`, 1e6 points, two threads"
    two, one = race(work, "one thread", lambda: on(2), lambda: on(1), at_least=1.6)
    assert_array_equal(two, one)


def test_time_is_linear(race, formula):
    """The ten results are kept, so that both sides pay for as many new pages of memory."""
    arguments = spread(formula, 10 * MILLION)
    arrays = {name: v.reshape(10, -1) for name, v in arguments.items() if np.size(v) > MILLION}
    tenths = [arguments | {name: v[n] for name, v in arrays.items()} for n in range(10)]
    whole, pieces = race(
        f"`{formula.name}`, time at 1e7 points",
        "ten calls of 1e6",
        lambda: formula.fast(**arguments),
        lambda: [formula.fast(**tenth) for tenth in tenths],
        at_most=1.25,
    )
    for long, short in zip(parts(whole), parts(pieces[-1]), strict=True):
        assert_allclose(long[-MILLION:], short, atol=1e-11 * np.abs(short).max())


def test_memory(race, formula):
    """numpy reports its arrays to tracemalloc, whose peak here includes inputs and outputs."""
    fastimpl.set_threads(2)
    tracemalloc.start()
    try:
        arguments = spread(formula, 10 * MILLION)
        tracemalloc.reset_peak()
        result = parts(formula.fast(**arguments))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    needed = sum(np.asarray(values).nbytes for values in (*arguments.values(), *result))
    sizes = f"{peak / 1e6:,.0f} MB", f"{needed / 1e6:,.0f} MB"
    work = f"`{formula.name}`, peak memory at 1e7 points"
    race.report(work, "inputs plus outputs", peak / needed, *sizes, at_most=3)
    assert all(values.size == 10 * MILLION and np.isfinite(values).all() for values in result)
