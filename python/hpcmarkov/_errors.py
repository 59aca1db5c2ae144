"""The C library's statuses as exceptions, and its warnings as Python's."""

import errno
import sys
import warnings
from types import FrameType

from numpy.linalg import LinAlgError

SYSTEM_FAILURE, BAD_INPUT, NOT_POSITIVE_DEFINITE, INACCURATE, CANCELLED = 1, 2, 3, 4, 130


class AccuracyError(LinAlgError):
    """The tolerance given was not reached, or no digit of the result can be trusted."""


class AccuracyWarning(RuntimeWarning):
    """A result was delivered, but may be less accurate than expected."""


class Cancelled(Exception):
    """The package stopped a call of its own. Its user never sees this."""


_BY_CAUSE: dict[int, type[Exception]] = {errno.ENOMEM: MemoryError, errno.ERANGE: OverflowError, errno.ENOTSUP: NotImplementedError}
_BY_STATUS: dict[int, type[Exception]] = {
    BAD_INPUT: ValueError, NOT_POSITIVE_DEFINITE: LinAlgError, INACCURATE: AccuracyError, CANCELLED: Cancelled,
}


def exception(status: int, cause: int, message: str) -> Exception:
    """The exception for a status and its errno value."""
    if cause in _BY_CAUSE:
        return _BY_CAUSE[cause](message)
    if cause:
        return OSError(cause, message)
    return _BY_STATUS.get(status, RuntimeError)(message)


def warn(message: str, category: type[Warning] = AccuracyWarning) -> None:
    """Warns at the user's line: the first outside this package and SciPy's LinearOperator."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith(("hpcmarkov.", "scipy.sparse.linalg._interface")):
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)
