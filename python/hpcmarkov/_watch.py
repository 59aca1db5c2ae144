"""Runs a call on the caller's own thread, and lets a signal cancel it.

For each signal that has a Python handler, the interpreter writes a byte to its wakeup descriptor at once. During the call that
descriptor is a pipe, which the engine watches. The handler itself runs when the call has returned.
"""

import os
import select
import signal
from collections.abc import Callable
from contextlib import suppress
from ctypes import addressof, c_int
from functools import cache

from . import _library
from ._errors import Cancelled

_NO_DESCRIPTOR = -1
_PIPE_CAPACITY = 1 << 16


class _Pipe:
    """A pipe that never blocks, and stays open for the life of the process."""

    def __init__(self) -> None:
        reader, self.writer = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
        self.reader = c_int(reader)
        self._poll = select.poll()
        self._poll.register(reader, select.POLLIN)

    def empty_into(self, descriptor: int) -> None:
        """An event loop learns of signals only from its own wakeup descriptor, so that gets the bytes, unless it is full."""
        if not self._poll.poll(0):
            return
        with suppress(BlockingIOError):
            numbers = os.read(self.reader.value, _PIPE_CAPACITY)
            if descriptor != _NO_DESCRIPTOR:
                os.write(descriptor, numbers)


_the_pipe = cache(_Pipe)


def finishes(work: Callable[[], None], options: _library.Options) -> bool:
    """Runs work that uses these options. False means that a signal stopped it, and that its handler raised nothing."""
    pipe = _the_pipe()
    try:
        earlier = signal.set_wakeup_fd(pipe.writer, warn_on_full_buffer=False)
    except ValueError:
        earlier = None
    if earlier is None:
        # This is not the main thread, so it keeps no handler waiting.
        work()
        return True

    try:
        options.progress, options.context = _library.CANCEL_IF_READABLE, addressof(pipe.reader)
        work()
        return True
    except Cancelled:
        return False
    finally:
        # The earlier descriptor is our own inside a handler, or if Ctrl-C kept the last call from entering this block.
        if earlier == pipe.writer:
            earlier = _NO_DESCRIPTOR
        signal.set_wakeup_fd(earlier)
        pipe.empty_into(earlier)
