"""SciPy's two Toeplitz functions, with its signatures, results and exception types."""

import cmath
import os
import warnings

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays
from ._arrays import Array
from ._calls import QUICK_PRODUCT, QUICK_SOLVE, Call

ColumnOrBoth = ArrayLike | tuple[ArrayLike, ArrayLike]

# A quick call changes nothing in its Call, so these serve all.
_QUICK_SOLVE, _QUICK_PRODUCT = Call(load=0), Call(load=0, reports=False)


def solve_toeplitz(c_or_cr: ColumnOrBoth, b: ArrayLike, check_finite: bool = True) -> Array:
    """Solves T·x = b, in place of `scipy.linalg.solve_toeplitz`.

    Unlike SciPy's, it is stable where a leading block of T is singular or nearly so, and it warns of lost digits.

    Parameters
    ----------
    c_or_cr
        The first column c, or a tuple (c, r) with the first row. r[0] is not used, and by default r is the conjugate of c.
    b
        One vector, or an array whose first axis has length n.
    check_finite
        Whether an entry that is not finite raises `ValueError`. If not, what it touches is NaN, with a warning.

    Raises
    ------
    numpy.linalg.LinAlgError
        T is singular in double precision.
    ValueError
        The shapes do not match.
    """
    column, row, b = _operands(c_or_cr, b)
    if row is not None and len(row) != len(column):
        raise ValueError("Incompatible dimensions.")
    call = Call(b.size / QUICK_SOLVE) if b.size > QUICK_SOLVE else _QUICK_SOLVE
    x = _run(call, "solve_once", column, row, b, check_finite)
    return x.reshape(b.shape) if b.ndim > 2 else x


def matmul_toeplitz(c_or_cr: ColumnOrBoth, x: ArrayLike, check_finite: bool = False, workers: int | None = None) -> Array:
    """T·x, in place of `scipy.linalg.matmul_toeplitz`. T need not be square.

    Parameters
    ----------
    c_or_cr, x, check_finite
        As for `solve_toeplitz`.
    workers
        The most threads to use; by default all cores. A negative number counts back from their number, as in `scipy.fft`.
    """
    column, row, x = _operands(c_or_cr, x)
    if workers is None and x.size <= QUICK_PRODUCT:
        return _run(_QUICK_PRODUCT, "multiply_once", column, row, x, check_finite)
    if workers is not None and workers < 0:
        workers += (os.cpu_count() or 1) + 1
    call = Call(x.size / QUICK_PRODUCT, threads=workers, reports=False)
    return _run(call, "multiply_once", column, row, x, check_finite)


def _operands(c_or_cr: ColumnOrBoth, vectors: ArrayLike) -> tuple[Array, Array | None, Array]:
    """The column, the row if one is given, and the vectors."""
    row = None
    if isinstance(c_or_cr, tuple):
        c, r = c_or_cr
        column, row = _arrays.numbers(c, "c").ravel(), _arrays.numbers(r, "r").ravel()
        if column.dtype != row.dtype:
            column, row = column.astype(_arrays.COMPLEX), row.astype(_arrays.COMPLEX)
    else:
        column = _arrays.numbers(c_or_cr, "c").ravel()

    x = _arrays.numbers(vectors, "The right-hand side")
    if x.shape[:1] != (column if row is None else row).shape:
        raise ValueError("Incompatible dimensions.")
    return column, row, x


def _run(call: Call, name: str, column: Array, row: Array | None, x: Array, check_finite: bool) -> Array:
    if x.size == 0 or column.size == 0:
        return np.zeros(column.shape + x.shape[1:], np.result_type(column, x))
    if check_finite and row is not None and not cmath.isfinite(row[0]):
        raise ValueError("The first entry of the row is not finite.")
    if x.ndim > 2:
        x = x.reshape(len(x), -1)
    try:
        return call.map(name, x, (len(column), len(x)), column.dtype.kind == "c", *_arrays.entries(column, row))[0]
    except ValueError:
        # The engine looks for entries that are not finite, so good input pays for no second look.
        matrix_is_finite = np.isfinite(column).all() and (row is None or np.isfinite(row[1:]).all())
        usable = np.isfinite(x).all(axis=0) & matrix_is_finite
        if check_finite or usable.all():
            raise

    warnings.warn("The input has entries that are not finite, so the result has NaN.", RuntimeWarning, stacklevel=3)
    y = np.full(column.shape + x.shape[1:], np.nan, np.result_type(column, x))
    if usable.any():
        y[:, usable] = _run(call, name, column, row, x[:, usable], check_finite)
    return y
