"""The `race` fixture: time emref beside a peer, and print measured ratios against targets.

    def test_against_scipy(race):
        ours, theirs = race(
            "cylinder, ka = 100, 1e4 points",
            "scipy `hankel2` over orders × points",
            ours=lambda: fastimpl.cylinder.plane_wave(rho, phi, radius, "tm", "scattered"),
            peer=lambda: with_scipy(rho[::50], phi[::50], radius),
            scale=50,
            at_least=120,
        )
        assert_allclose(ours[::50], theirs, rtol=1e-10)

    pytest tests/benchmarks --benchmark-enable [--race-table=reports/speed.md]

A missed target is shown as missed and fails nothing: a test fails only when the two sides do
not compute the same thing. Without --benchmark-enable each side runs once, untimed. On a busy
machine add --benchmark-timer=time.process_time; --benchmark-max-time sets the seconds a side.
"""

import copy
import math
import time
from dataclasses import dataclass
from pathlib import Path

import pytest
from threadpoolctl import threadpool_limits

import fastimpl
from emref._files import write_atomically
from emref._provenance import provenance
from emref.report._formats import duration

TURNS = 5
ROWS = pytest.StashKey[list]()
HEADER = ("Work", "Against", "Target", "Measured", "Verdict", "emref", "Peer")


def figure(number):
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


@dataclass
class Row:
    work: str
    against: str
    ratio: float
    at_least: float | None
    at_most: float | None
    ours: str
    peer: str

    def cells(self):
        if self.at_most is None:
            target, met = f"at least {self.at_least:g}×", self.ratio >= self.at_least
        else:
            target, met = f"at most {self.at_most:g}×", self.ratio <= self.at_most
        measured, verdict = f"{figure(self.ratio)}×", "met" if met else "MISSED"
        return self.work, self.against, target, measured, verdict, self.ours, self.peer


class Side:
    """One side of a race. Its first call gives its result, and counts as a round."""

    def __init__(self, name, function, self_timed):
        self.name, self.function, self.self_timed = name, function, self_timed
        self.reported = []
        start = time.perf_counter()
        self.result = self.call()
        self.wall = time.perf_counter() - start

    def call(self):
        if not self.self_timed:
            return self.function()
        seconds, result = self.function()
        self.reported.append(seconds)
        return result

    @property
    def least(self):
        return min(self.reported) if self.self_timed else self.wall

    def take_turn(self, bench, seconds):
        calls = math.ceil(2e-4 / self.wall)
        rounds = math.ceil(seconds / (calls * self.wall))
        target = self.call if self.self_timed else self.function
        bench.pedantic(target, rounds=rounds, iterations=calls)
        self.wall = min(self.wall, bench.stats["min"])


class Race:
    """Adds rows to the table. A test may add several."""

    def __init__(self, benchmark, config):
        self.benchmark = benchmark
        self.rows = config.stash.setdefault(ROWS, [])
        self.seconds = float(config.getoption("benchmark_max_time"))
        self.count = 0

    def __call__(
        self, work, against, ours, peer, *, at_least=None, at_most=None, scale=1, self_timed=False
    ):
        """Time both sides, each a function of no arguments, and return their two results.

        at_least: the target for the peer's time over ours (a speed-up).
        at_most: the target for our time over the peer's (a cost). Give one of the two.
        scale: the peer does 1/scale of the work, so its time is multiplied by this.
        self_timed: the peer returns (seconds, result), as a subprocess does that leaves its
            own start-up out. Only the result is handed back.

        The sides take turns, so that both see a machine whose speed drifts at its best. The time
        of a side is the least of its rounds.
        """
        if (at_least is None) == (at_most is None):
            raise TypeError("give at_least or at_most")
        self.count += 1
        sides = Side("emref", ours, self_timed=False), Side("peer", peer, self_timed)
        if self.benchmark.enabled:
            slowest = max(side.wall for side in sides)
            for turn in range(TURNS if slowest < 2 else 1):
                for side in sides:
                    side.take_turn(self.named(work, side.name, turn), self.seconds / TURNS)
            our_time, peer_time = sides[0].least, sides[1].least * scale
            ratio = peer_time / our_time if at_most is None else our_time / peer_time
            note = "" if scale == 1 else f" ({figure(scale)} × its sample)"
            times = duration(our_time), duration(peer_time) + note
            self.report(work, against, ratio, *times, at_least=at_least, at_most=at_most)
        return sides[0].result, sides[1].result

    def report(self, work, against, ratio, ours="", peer="", *, at_least=None, at_most=None):
        """Add a ratio measured some other way; `ours` and `peer` are texts."""
        if self.benchmark.enabled:
            self.rows.append(Row(work, against, ratio, at_least, at_most, ours, peer))

    def named(self, work, side, turn):
        """pytest-benchmark's fixture times one function once, so each turn gets a copy of it."""
        bench = copy.copy(self.benchmark)
        suffix = f"[{side} {self.count}.{turn}]"
        bench.name, bench.fullname, bench.group = bench.name + suffix, bench.fullname + suffix, work
        return bench


@pytest.fixture(autouse=True)
def one_thread(monkeypatch):
    """One thread for fastimpl, BLAS and OpenMP, here and in subprocesses."""
    for library in ("OMP", "OPENBLAS", "MKL"):
        monkeypatch.setenv(f"{library}_NUM_THREADS", "1")
    previous = fastimpl.set_threads(1)
    with threadpool_limits(1):
        yield
    fastimpl.set_threads(previous)


@pytest.fixture
def race(benchmark, request):
    """See `Race.__call__`."""
    yield Race(benchmark, request.config)
    benchmark.skipped = True  # its copies did the timing: no warning that it went unused


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    """Drop the rows of a test that fails: its sides did not do the same work."""
    rows = item.config.stash.setdefault(ROWS, [])
    before = len(rows)
    try:
        return (yield)
    except BaseException:
        del rows[before:]
        raise


def pytest_addoption(parser):
    parser.addoption("--race-table", type=Path, help="write the table of ratios as Markdown")


def markdown(rows):
    table = [HEADER, *([cell.replace("|", r"\|") for cell in row.cells()] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    table.insert(1, ["-" * width for width in widths])
    return [f"| {' | '.join(map(str.ljust, cells, widths))} |" for cells in table]


@pytest.hookimpl(trylast=True)
def pytest_terminal_summary(terminalreporter, config):
    rows = config.stash.get(ROWS, [])
    if not rows:
        return
    lines = markdown(rows)
    terminalreporter.section("speed against targets")
    terminalreporter.write_line("\n".join(lines))
    if path := config.getoption("race_table", None):
        origin = ", ".join(f"{name} {value}" for name, value in provenance().items())
        write_atomically(path, "\n".join([*lines, "", f"Measured with: {origin}.", ""]))
