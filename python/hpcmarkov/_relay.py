"""Runs a call on a thread of its own, while the caller waits in Python and so handles signals.

Callbacks are handed back to the waiting thread. An exception there, from a callback or a signal, cancels the call and then goes
on its way.
"""

import threading
from collections.abc import Callable
from functools import partial
from queue import SimpleQueue
from typing import Any, TypeVar

from . import _library

Progress = Callable[[str, float], object]
_T = TypeVar("_T")

_STOP = object()


class Relay:
    """Runs one call on a thread of its own, and its callbacks on the thread that waits."""

    def __init__(self) -> None:
        self.stopped = False
        self._requests: SimpleQueue[Callable[[], object] | None] = SimpleQueue()
        self._replies: SimpleQueue[Any] = SimpleQueue()
        self._turn = threading.Lock()
        self._failure: BaseException | None = None

    def ask(self, request: Callable[[], _T], otherwise: _T) -> _T:
        """For the engine's threads: the request's result, or `otherwise` once the call is being cancelled."""
        with self._turn:
            if self.stopped:
                return otherwise
            self._requests.put(request)
            reply: _T = self._replies.get()
            return otherwise if reply is _STOP else reply

    def run(self, work: Callable[[], None]) -> None:
        """For the caller: serves requests until the work ends."""
        worker = threading.Thread(target=self._work, args=(work,), name="hpcmarkov")
        try:
            worker.start()
            while (request := self._requests.get()) is not None:
                self._replies.put(request())
        except BaseException:
            self.stopped = True
            self._replies.put(_STOP)
            raise
        finally:
            # A second Ctrl-C may end this wait. The worker holds every array that the engine still uses.
            if worker.is_alive():
                worker.join()
        failure, self._failure = self._failure, None
        if failure is not None:
            raise failure

    def _work(self, work: Callable[[], None]) -> None:
        try:
            work()
        except BaseException as failure:
            self._failure = failure
        finally:
            self._requests.put(None)


def listener(relay: Relay, progress: Progress | None) -> object:
    """The callback by which the engine learns of a cancellation. The user hears only of what has changed."""
    latest = None

    def listen(stage: bytes, fraction: float, _: object) -> bool:
        nonlocal latest
        if progress is not None and latest != (stage, fraction):
            latest = (stage, fraction)
            relay.ask(partial(progress, stage.decode(), fraction), None)
        return relay.stopped

    return _library.Progress(listen)
