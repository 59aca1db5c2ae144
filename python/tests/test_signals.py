"""Signals during a call: one that is watched on the caller's thread, and one that has a thread of its own."""

import _thread
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial

import numpy as np
import pytest
from references import fgn, noise

from hpcmarkov import Grid, Toeplitz, _library, solve_toeplitz

WATCHED_ORDER = 1 << 16


def a_call_has_a_thread():
    return any(thread.name == "hpcmarkov" for thread in threading.enumerate())


def press_ctrl_c():
    os.kill(os.getpid(), signal.SIGINT)


@contextmanager
def signalled(handler, send, has_begun):
    """Handles SIGINT, and sends it from another thread once the call has begun. That thread goes on only if the GIL is released."""
    finished = threading.Event()

    def send_once_it_runs():
        while not has_begun() and not finished.wait(0.01):
            pass
        if not finished.wait(0.02):
            send()

    sender = threading.Thread(target=send_once_it_runs)
    earlier = signal.signal(signal.SIGINT, handler)
    sender.start()
    try:
        yield
    finally:
        finished.set()
        sender.join()
        signal.signal(signal.SIGINT, earlier)


@pytest.fixture
def solve_has_begun(monkeypatch):
    begun, solve = threading.Event(), _library._functions["solve_once"]

    def announced(*arguments):
        begun.set()
        return solve(*arguments)

    monkeypatch.setitem(_library._functions, "solve_once", announced)
    return begun.is_set


# Each would run for minutes, so a call that is not interrupted does not pass in silence.
@pytest.mark.parametrize(
    "work",
    [
        lambda: Toeplitz(np.r_[1, 1e-9 * fgn(100_000)[1:]]).power(900_000, tol=1e-6) @ noise(100_000),
        lambda: Grid.from_model("matern:nu=2.5,length=200", (700, 700), nugget=1e-8).apply_function("invsqrt", noise(700, 700, 20)),
    ],
)
def test_ctrl_c_interrupts_a_long_call(work):
    with signalled(signal.default_int_handler, press_ctrl_c, a_call_has_a_thread), pytest.raises(KeyboardInterrupt):
        work()
    assert threading.active_count() == 1
    assert Toeplitz([4]).solve([2]) == [0.5]


@pytest.mark.parametrize("send", [press_ctrl_c, _thread.interrupt_main])
def test_ctrl_c_cancels_a_watched_call(send, solve_has_begun):
    with pytest.raises(ValueError):
        Toeplitz([np.inf])
    indefinite, b = noise(2, WATCHED_ORDER)
    with signalled(signal.default_int_handler, send, solve_has_begun), pytest.raises(KeyboardInterrupt):
        solve_toeplitz(indefinite, b)

    # The engine keeps the latest failure of each thread.
    assert b"cancelled" in _library._dll.hpcmarkov_last_error()
    assert signal.set_wakeup_fd(-1) == -1


def test_a_handler_that_raises_nothing_changes_no_result_and_an_event_loop_still_hears(solve_has_begun):
    column = fgn(WATCHED_ORDER)
    solve = partial(solve_toeplitz, (column, column / 2), noise(WATCHED_ORDER))
    handled = []
    reader, writer = os.pipe2(os.O_NONBLOCK)
    signal.set_wakeup_fd(writer)
    try:
        with signalled(lambda number, _: handled.append(number), press_ctrl_c, solve_has_begun):
            x = solve()
        assert handled == list(os.read(reader, 100)) == [signal.SIGINT]
    finally:
        restored = signal.set_wakeup_fd(-1)
        os.close(reader)
        os.close(writer)
    assert restored == writer
    assert np.array_equal(x, solve())


def test_a_watched_call_starts_no_thread_and_serves_any_caller(monkeypatch):
    solve = partial(solve_toeplitz, fgn(WATCHED_ORDER), noise(WATCHED_ORDER))
    with ThreadPoolExecutor(1) as pool:
        pool.submit(int).result()
        monkeypatch.delattr(threading, "Thread")
        assert np.array_equal(pool.submit(solve).result(), solve())
