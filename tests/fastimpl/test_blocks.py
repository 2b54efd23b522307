import threading

import numpy as np
import pytest

import fastimpl
from fastimpl._blocks import blockwise
from fastimpl._matmul import matmul
from fastimpl._waves import outgoing


@pytest.fixture
def threads():
    previous = fastimpl.set_threads(None)
    yield fastimpl.set_threads
    fastimpl.set_threads(previous)


@pytest.mark.parametrize("count", [1, 3])
def test_blocks_give_the_broadcast_result(threads, count):
    threads(count)
    a, b, c = np.arange(7.0)[:, None], np.arange(35.0).reshape(5, 7).T, np.array(2.0)
    sizes, names = [], set()

    def kernel(a, b, c):
        sizes.append((a.size, c.size))
        names.add(threading.current_thread().name)
        return a + b * c, a - b

    first, second = blockwise(kernel, a, b, c, outputs=2, dtype=float, block=4)
    np.testing.assert_array_equal([first, second], [a + b * c, a - b])
    assert max(sizes) == (4, 1)
    assert ("MainThread" in names) == (count == 1)


def test_shapes_that_do_not_broadcast_are_named():
    with pytest.raises(ValueError, match=r"\(2,\), \(3,\)"):
        blockwise(lambda a, b: (a + b,), np.zeros(2), np.zeros(3))


def test_the_thread_count_must_be_positive(threads):
    with pytest.raises(ValueError, match="at least 1"):
        threads(0)


def test_the_phase_keeps_its_accuracy_over_many_turns():
    turns = np.arange(-64, 65) / 64
    np.testing.assert_allclose(outgoing(turns + 2**20), np.exp(-2j * np.pi * turns), atol=1e-15)


def test_threads_that_cannot_start_are_a_lack_of_memory(threads, monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    threads(2)
    monkeypatch.setattr(threading.Thread, "start", refuse)
    with pytest.raises(MemoryError):
        blockwise(lambda a: (a,), np.zeros(8), block=4)


@pytest.mark.parametrize("columns", [5, 2616, 6000])
@pytest.mark.parametrize("order", ["C", "F"])
def test_a_product_in_strips_is_the_whole_product(columns, order):
    random = np.random.default_rng(0)
    left, right = random.normal(size=(10, 20)), random.normal(size=(20, columns))
    out = np.empty((10, columns), order=order)
    assert matmul(left, np.asarray(right, order=order), out) is out
    assert np.abs(out - left @ right).max() < 1e-13
    assert np.abs(matmul(left, np.array([right, -right]))[1] + out).max() < 1e-13
