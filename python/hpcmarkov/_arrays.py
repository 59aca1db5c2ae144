"""NumPy's arrays as the blocks of doubles that the library takes."""

from collections.abc import Callable
from ctypes import c_char
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]

REAL, COMPLEX = np.dtype(np.float64), np.dtype(np.complex128)
_view: Callable[[Any], object] = (c_char * 0).from_buffer


def numbers(values: ArrayLike, name: str) -> Array:
    """An array of float64 or complex128: the input itself if it is one."""
    if type(values) is np.ndarray and (values.dtype is REAL or values.dtype is COMPLEX) and values.flags.aligned:
        return values
    if isinstance(values, np.ma.MaskedArray) and values.mask.any():
        raise ValueError(f"{name} has masked entries, which are allowed only in a series.")
    array = np.asarray(values)
    if array.dtype.kind not in "biufc":
        raise ValueError(f"{name} must be a dense array of numbers, not of {array.dtype}.")
    return np.require(array, COMPLEX if array.dtype.kind == "c" else REAL, "A")


def reals(values: ArrayLike, name: str) -> Array:
    """The same, for where complex numbers have no meaning."""
    array = numbers(values, name)
    if array.dtype.kind == "c":
        raise ValueError(f"{name} must be real.")
    return array


def with_gaps(values: ArrayLike, name: str) -> Array:
    """A real series, with NaN for its masked entries."""
    if isinstance(values, np.ma.MaskedArray):
        return np.where(values.mask, np.nan, reals(values.data, name))
    return reals(values, name)


def snapshot(array: Array) -> Array:
    """A contiguous copy that cannot be changed."""
    copy = np.array(array, order="C")
    copy.flags.writeable = False
    return copy


def block(x: Array, length: int, is_complex: bool) -> Array:
    """One vector, or several as columns, laid one after another. A real matrix gets a complex vector as two real ones."""
    if x.ndim not in (1, 2) or x.shape[0] != length:
        raise ValueError(f"Expected an array of shape ({length},) or ({length}, k), not {x.shape}.")
    if is_complex:
        return np.asfortranarray(x, COMPLEX)
    if x.dtype.kind != "c":
        return np.asfortranarray(x)
    columns = x.reshape(length, -1)
    parts = np.empty((length, 2 * columns.shape[1]), order="F")
    parts[:, 0::2], parts[:, 1::2] = columns.real, columns.imag
    return parts


def unblock(y: Array, x: Array) -> Array:
    """The result for x, from that for its block."""
    if x.dtype.kind != "c" or y.dtype.kind == "c":
        return y
    joined: Array = y[:, 0::2] + 1j * y[:, 1::2]
    return joined.reshape(y.shape[:1] + x.shape[1:])


def address(array: Array) -> object:
    """A contiguous array as an argument for C, which keeps the array alive."""
    # A view takes a third of the time of `array.ctypes`, but is only for a writable array in C order.
    return _view(array) if array.flags.carray else array.ctypes


def entries(column: Array, row: Array | None) -> tuple[object, int, object, int, bool]:
    """The arguments for a Toeplitz matrix, from contiguous arrays of one type. With no row, that is the column's conjugate."""
    if row is None:
        return address(column), len(column), None, len(column), column.dtype.kind == "c"
    return address(column), len(column), address(row), len(row), column.dtype.kind == "c"


def count(vectors: Array) -> int:
    """The number of vectors in a block."""
    return 1 if vectors.ndim == 1 else vectors.shape[1]
