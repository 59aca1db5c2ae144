"""Functions of a user's own operator."""

import math
from collections.abc import Callable
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse.linalg import LinearOperator, aslinearoperator

from . import _arrays, _library
from ._arrays import Array
from ._calls import LONG, Call
from ._functions import Function, declare
from ._library import Handle
from ._matrix import Matrix
from ._relay import Progress
from ._report import Report, read_report

Bounds = tuple[float, float]
Preconditioner = Callable[[float, Array], ArrayLike]

_GO_ON, _STOP = 0, 1


@overload
def apply_function(
    a: LinearOperator | ArrayLike, f: Function, b: ArrayLike, *, bounds: Bounds | None = ...,
    preconditioner: Preconditioner | None = ..., tol: float | None = ..., progress: Progress | None = ...,
    full_output: Literal[False] = ...,
) -> Array: ...


@overload
def apply_function(
    a: LinearOperator | ArrayLike, f: Function, b: ArrayLike, *, bounds: Bounds | None = ...,
    preconditioner: Preconditioner | None = ..., tol: float | None = ..., progress: Progress | None = ...,
    full_output: Literal[True],
) -> tuple[Array, Report]: ...


def apply_function(
    a: LinearOperator | ArrayLike, f: Function, b: ArrayLike, *, bounds: Bounds | None = None,
    preconditioner: Preconditioner | None = None, tol: float | None = None, progress: Progress | None = None,
    full_output: bool = False,
) -> Array | tuple[Array, Report]:
    """f(A)·b for any real symmetric positive definite A, from products with A alone.

    The callbacks run on the calling thread, and an exception in one comes back as itself.

    Parameters
    ----------
    a
        A `LinearOperator`, a sparse matrix or an array. A `Toeplitz` or a `Grid` takes its own, faster route.
    f
        "log", "sqrt", "invsqrt", "inverse", a real exponent or a `MarkovFunction`.
    b
        One vector, or several as columns.
    bounds
        An interval that holds the spectrum. By default it is estimated, and the report says so.
    preconditioner
        `preconditioner(shift, r)` gives about (A + shift·I)⁻¹·r. It must be symmetric and positive definite as a map of r.
    tol, progress, full_output
        As for the methods of `Matrix`.
    """
    if isinstance(a, Matrix) and bounds is None and preconditioner is None:
        y, report = a.apply_function(f, b, tol=tol, progress=progress, full_output=True)
        return (y, report) if full_output else y

    linear = aslinearoperator(np.asarray(a) if isinstance(a, (list, tuple)) else a)
    if linear.shape[0] != linear.shape[1]:
        raise ValueError(f"a must be square, not of shape {linear.shape}.")
    b = _arrays.numbers(b, "b")
    call = Call(LONG, tol=tol, progress=progress)
    callbacks = _Callbacks(call, linear.shape[0])
    multiply = _library.Product(lambda x, y, _: callbacks.serve(linear.matvec, x, y))
    precondition = _library.Preconditioner(0)
    if preconditioner is not None:
        shifted = preconditioner
        precondition = _library.Preconditioner(lambda shift, r, z, _: callbacks.serve(lambda x: shifted(shift, x), r, z))

    handle = Handle("matrix", keep=(multiply, precondition))
    lower, upper = (math.nan, math.nan) if bounds is None else bounds
    _library.invoke("matrix_create_custom", linear.shape[0], multiply, precondition, None, lower, upper, handle)
    y, raw = call.map("apply_function", b, linear.shape, False, handle, declare(f, call))
    return (y, read_report(raw)) if full_output else y


class _Callbacks:
    """Lets Python functions of a vector fill the engine's buffers."""

    def __init__(self, call: Call, order: int) -> None:
        self._relay = call.relay()
        self._order = order

    def serve(self, function: Callable[[Array], ArrayLike], source: Any, target: Any) -> int:
        """On an engine's thread: target = function(source). Only the request may raise, and it runs on the caller's thread."""

        def request() -> int:
            # The user's function gets a copy, which it may keep or change.
            x = np.ctypeslib.as_array(source, (self._order,)).copy()
            y = _arrays.reals(function(x), "The result of a callback")
            if y.size != self._order:
                raise ValueError(f"A callback returned an array of shape {y.shape} for a vector of length {self._order}.")
            np.ctypeslib.as_array(target, (self._order,))[:] = y.ravel()
            return _GO_ON

        return self._relay.ask(request, _STOP)
