"""Runs a call of the library so that Ctrl-C and callbacks behave as in Python.

Python handles signals only while its main thread runs Python. So the way to make a call depends on its load: its size over the
size up to which it is quick. A quick call just runs. A longer one is watched, which costs little but must start again after a
signal that raises nothing. The longest get a thread.
"""

import math
import operator
from collections.abc import Callable
from ctypes import sizeof
from functools import cache, partial

import numpy as np

from . import _arrays, _library, _watch
from ._arrays import Array, address
from ._errors import warn
from ._relay import Progress, Relay, listener

# Up to this many numbers a call ends within a moment.
QUICK_PRODUCT = 1 << 22
QUICK_APPLICATION = 1 << 20
QUICK_SOLVE = 1 << 14
QUICK_ITERATION = 1 << 12

# Up to this load a call takes seconds at most, as a rule, so that starting again loses little.
_WATCHED_LOAD = 16

# The load of a call whose time cannot be told from its size.
LONG = math.inf

_OPTIONS_SIZE, _REPORT_SIZE = sizeof(_library.Options), sizeof(_library.Report)

NO_REPORT = _library.Report()


class Call:
    """The options of one call, and the way to make it. `reports` is false where a report is not worth its cost."""

    def __init__(
        self, load: float, *, tol: float | None = None, nugget: float = 0.0, threads: int | None = None,
        progress: Progress | None = None, reports: bool = True,
    ) -> None:
        if tol is not None and not 0 < tol < 1:
            raise ValueError(f"tol must lie between 0 and 1, not {tol}.")
        self._options = _library.Options(_OPTIONS_SIZE, tol or 0.0, nugget, checked_threads(threads) or 0)
        self._is_quick = load <= 1
        self._progress = progress
        self._reports = reports
        self._relay = Relay() if load > _WATCHED_LOAD or progress is not None else None

    def relay(self) -> Relay:
        """Where the call's callbacks ask. A call that has callbacks gets a thread."""
        if self._relay is None:
            self._relay = Relay()
        return self._relay

    def run(self, name: str, *arguments: object) -> _library.Report:
        """Calls a function that ends in options and a report, and passes on its warning."""
        report = _library.Report(_REPORT_SIZE) if self._reports else None
        if self._is_quick and self._relay is None:
            _library.invoke(name, *arguments, self._options, report)
        else:
            self._run_interruptibly(partial(_library.invoke, name, *arguments, self._options, report))
        if report is None:
            return NO_REPORT
        if report.warning:
            warn(report.warning.decode())
        return report

    def map(self, name: str, x: Array, shape: tuple[int, int], is_complex: bool, *before: object) -> tuple[Array, _library.Report]:
        """Runs a function that ends in (x, y, count, options, report), for a matrix of this shape."""
        vectors = _arrays.block(x, shape[1], is_complex)
        y = np.empty(shape[:1] + vectors.shape[1:], vectors.dtype, "F")
        report = self.run(name, *before, address(vectors), address(y), _arrays.count(vectors)) if y.size else NO_REPORT
        return _arrays.unblock(y, x), report

    def _run_interruptibly(self, work: Callable[[], None]) -> None:
        if not self._options.threads:
            _warn_once_of_binding()
        if self._relay is None and _watch.finishes(work, self._options):
            return
        relay = self.relay()
        self._options.progress = listener(relay, self._progress)
        relay.run(work)


def checked_threads(threads: int | None) -> int | None:
    """A number of threads, or None for all cores."""
    if threads is not None and operator.index(threads) < 1:
        raise ValueError(f"The number of threads must be at least 1, not {threads}.")
    return threads


@cache
def _warn_once_of_binding() -> None:
    if text := _library.ask_text("binding_warning"):
        warn(text, RuntimeWarning)
