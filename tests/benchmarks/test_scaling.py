"""Large calls: threads, time and memory, for the formulas that are called on the most points."""

import multiprocessing
import time
import tracemalloc
from contextlib import contextmanager

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from threadpoolctl import threadpool_limits

import fastimpl
from emref.catalogue._registry import lookup
from emref.tracking._workloads import spread
from fastimpl._blocks import cores

MILLION = 10**6

pytestmark = pytest.mark.parametrize(
    "formula",
    [
        lookup("wire.near_field"),
        lookup("loop.far_field"),
        lookup("radiation.near_field"),
        lookup("radiation.far_field"),
        lookup("aperture.circular"),
        lookup("source.dipole"),
        lookup("planar.coefficients"),
        lookup("cylinder.plane_wave"),
        lookup("sphere.far_field"),
        lookup("shadow.plate"),
        lookup("crosswire.line_incident"),
    ],
    ids=lambda formula: formula.name,
)


def parts(result):
    return result if isinstance(result, tuple) else (result,)


def serve(connection, formula, arguments):
    """Compute on request. The result stays here, so that no time goes on sending it."""
    while connection.recv():
        result = parts(formula.fast(**arguments))
        connection.send([values[-1] for values in result])
        del result


@contextmanager
def two_processes(formula, arguments):
    """A function that has each of two waiting processes compute half of the points."""
    context, ends, processes = multiprocessing.get_context("fork"), [], []
    arrays = {name: v.reshape(2, -1) for name, v in arguments.items() if np.size(v) == MILLION}
    for n in range(2):
        ours, theirs = context.Pipe()
        half = arguments | {name: v[n] for name, v in arrays.items()}
        processes.append(context.Process(target=serve, args=(theirs, formula, half), daemon=True))
        processes[-1].start()
        theirs.close()
        ends.append(ours)

    def compute():
        for end in ends:
            end.send(True)
        return [end.recv() for end in ends]

    try:
        yield compute
    finally:
        for process in processes:
            process.kill()
            process.join()


@pytest.mark.benchmark(timer=time.perf_counter)
def test_threads(race, formula):
    """Both gains are over one thread, so their ratio is that of the two times."""
    if cores() < 2 or "fork" not in multiprocessing.get_all_start_methods():
        pytest.skip("needs two cores, and fork")
    arguments = spread(formula, MILLION)
    race.seconds = max(race.seconds, 3)  # two cores are seldom both at their best at once
    one = formula.fast(**arguments)
    with two_processes(formula, arguments) as in_halves:
        fastimpl.set_threads(2)
        with threadpool_limits(cores(), "blas"):  # as a user has it; the processes keep to one
            two, (_, last) = race(
                f"`{formula.name}`, 1e6 points, gain of two threads",
                "the gain of two processes",
                lambda: formula.fast(**arguments),
                in_halves,
                at_least=0.85,
            )
    assert_array_equal(two, one)
    for whole, value in zip(parts(one), last, strict=True):
        assert_allclose(value, whole[-1], atol=1e-11 * np.abs(whole).max())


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
