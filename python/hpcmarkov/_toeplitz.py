"""Toeplitz matrices."""

from ctypes import c_double
from functools import cached_property
from typing import Any, Literal, overload

import numpy as np
import scipy.linalg
from numpy.typing import ArrayLike

from . import _arrays, _library
from ._arrays import Array
from ._functions import Function, declare
from ._library import Handle
from ._matrix import KIND, Matrix, Nugget, whole
from ._operator import ToeplitzFunction
from ._relay import Progress
from ._report import Report, read_report


class Toeplitz(Matrix):
    """A Toeplitz matrix, as a `scipy.sparse.linalg.LinearOperator`.

    Products are for any such matrix, and solves and determinants for any that is square. Functions need a positive definite one.
    Built functions, samples and likelihoods need it to be real as well. `Matrix` describes the keywords of the methods.

    Parameters
    ----------
    column
        The first column, real or complex.
    row
        The first row, whose first entry is not used. By default the conjugate of the column.
    nugget
        Added to the diagonal. "auto" adds about the least that makes a semidefinite matrix definite.
    threads
        The most threads to use; by default all cores.

    Examples
    --------
    >>> Toeplitz([2, -1, 0]).solve([0, 0, 4])
    array([1., 2., 3.])
    """

    _model: str | None = None
    _column: Array | None = None
    _row: Array | None = None

    def __init__(self, column: ArrayLike, row: ArrayLike | None = None, *, nugget: Nugget = 0.0, threads: int | None = None) -> None:
        first = _vector(column, "column")
        other = first.conj() if row is None else _vector(row, "row")
        dtype = np.result_type(first, other)
        self._column = _arrays.snapshot(first.astype(dtype, copy=False))
        if row is not None or dtype.kind == "c":
            self._row = _arrays.snapshot(np.concatenate([self._column[:1], other[1:]]))
        super().__init__(dtype, (len(first), len(other)), nugget, threads)

    @classmethod
    def from_model(cls, model: str, order: int, *, nugget: Nugget = 0.0, threads: int | None = None) -> "Toeplitz":
        """The covariance of `order` steps of a model, such as "fgn:hurst=0.8+white:variance=0.1"."""
        if whole(order, "order") < 1:
            raise ValueError(f"order must be at least 1, not {order}.")
        matrix: Toeplitz = cls.__new__(cls)
        matrix._model = model
        Matrix.__init__(matrix, _arrays.REAL, (order, order), nugget, threads)
        return matrix

    @cached_property
    def column(self) -> Array:
        """The first column, without the nugget. It cannot be changed."""
        column = self._column
        if column is None:
            column = np.empty(self.shape[0])
            _library.invoke("matrix_column", self._handle, column.ctypes)
        column.flags.writeable = False
        return column

    @property
    def row(self) -> Array:
        """The first row, likewise."""
        return self.column if self._row is None else self._row

    def toarray(self) -> Array:
        """A dense copy, for small orders."""
        dense: Array = scipy.linalg.toeplitz(self.column, self.row) + self.nugget * np.eye(*self.shape)
        return dense

    def function(self, f: Function, *, tol: float | None = None, progress: Progress | None = None) -> ToeplitzFunction:
        """Builds f(T), to be applied many times. f is "log", "sqrt", "invsqrt", "inverse", a real exponent or a `MarkovFunction`."""
        handle = Handle("operator")
        call = self._call(self.shape[0], tol, progress)
        raw = call.run("build", self._handle, declare(f, call), handle)
        return ToeplitzFunction(handle, raw, self.threads)

    def power(self, exponent: float, *, tol: float | None = None, progress: Progress | None = None) -> ToeplitzFunction:
        """Builds T to any real power: −0.5 whitens, 0.5 colours white noise, and −1 solves."""
        return self.function(float(exponent), tol=tol, progress=progress)

    def log(self, *, tol: float | None = None, progress: Progress | None = None) -> ToeplitzFunction:
        """Builds log T."""
        return self.function("log", tol=tol, progress=progress)

    @overload
    def logdet(self, *, tol: float | None = ..., progress: Progress | None = ..., full_output: Literal[False] = ...) -> float: ...

    @overload
    def logdet(
        self, *, tol: float | None = ..., progress: Progress | None = ..., full_output: Literal[True]
    ) -> tuple[float, Report]: ...

    def logdet(
        self, *, tol: float | None = None, progress: Progress | None = None, full_output: bool = False
    ) -> float | tuple[float, Report]:
        """log det T, for a positive definite T."""
        value = c_double()
        raw = self._call(self.shape[0], tol, progress).run("log_determinant_with", self._handle, value, None)
        return (value.value, read_report(raw)) if full_output else value.value

    def slogdet(self, *, tol: float | None = None, progress: Progress | None = None) -> tuple[float | complex, float]:
        """The sign of det T and the logarithm of its size, as `numpy.linalg.slogdet` gives them. A singular T raises."""
        value, sign = c_double(), np.empty(1, self.dtype)
        self._call(self.shape[0], tol, progress).run("log_determinant_with", self._handle, value, sign.ctypes)
        return sign.item(), value.value

    @overload
    def loglik(
        self, x: ArrayLike, *, tol: float | None = ..., progress: Progress | None = ..., full_output: Literal[False] = ...
    ) -> float: ...

    @overload
    def loglik(
        self, x: ArrayLike, *, tol: float | None = ..., progress: Progress | None = ..., full_output: Literal[True]
    ) -> tuple[float, Report]: ...

    def loglik(
        self, x: ArrayLike, *, tol: float | None = None, progress: Progress | None = None, full_output: bool = False
    ) -> float | tuple[float, Report]:
        """The exact Gaussian log-likelihood of a series of mean zero and covariance T, or the sum for several columns.

        NaN marks a gap, and so does a masked entry.
        """
        value, raw = self._likelihood(x, None, tol, progress)
        return (value, read_report(raw)) if full_output else value

    @overload
    def loglik_gradient(
        self, x: ArrayLike, *, tol: float | None = ..., progress: Progress | None = ..., full_output: Literal[False] = ...
    ) -> tuple[float, Array]: ...

    @overload
    def loglik_gradient(
        self, x: ArrayLike, *, tol: float | None = ..., progress: Progress | None = ..., full_output: Literal[True]
    ) -> tuple[float, Array, Report]: ...

    def loglik_gradient(
        self, x: ArrayLike, *, tol: float | None = None, progress: Progress | None = None, full_output: bool = False
    ) -> tuple[float, Array] | tuple[float, Array, Report]:
        """`loglik`, and its derivatives with respect to the entries of the first column.

        The derivative with respect to a parameter θ is `gradient @ dcolumn_dθ`.
        """
        gradient = np.empty(self.shape[0])
        value, raw = self._likelihood(x, gradient.ctypes, tol, progress)
        return (value, gradient, read_report(raw)) if full_output else (value, gradient)

    def whiten_causally(self, x: ArrayLike, *, tol: float | None = None, progress: Progress | None = None) -> Array:
        """L⁻¹·x for the Cholesky factor L: the standardized errors of one-step predictions."""
        x = _arrays.numbers(x, "x")
        return self._map(self._call(x.size, tol, progress), "whiten_causally", x)[0]

    def color_causally(self, x: ArrayLike, *, tol: float | None = None, progress: Progress | None = None) -> Array:
        """L·x, which undoes `whiten_causally`."""
        x = _arrays.numbers(x, "x")
        return self._map(self._call(x.size, tol, progress), "color_causally", x)[0]

    def _likelihood(
        self, x: ArrayLike, gradient: object, tol: float | None, progress: Progress | None
    ) -> tuple[float, _library.Report]:
        series = _arrays.block(_arrays.with_gaps(x, "x"), self.shape[1], is_complex=False)
        value = c_double()
        # Each gap may cost a product.
        call = self._call(series.size * (1 + int(np.count_nonzero(np.isnan(series)))), tol, progress)
        raw = call.run("log_likelihood", self._handle, series.ctypes, _arrays.count(series), value, gradient)
        return value.value, raw

    def _open(self) -> Handle:
        handle = Handle("matrix")
        if self._model is None:
            _library.invoke("matrix_create_general", *_arrays.entries(self.column, self._row), handle)
        else:
            _library.invoke("matrix_create_model", _library.text(self._model), self.shape[0], handle)
        return handle

    def _definition(self) -> dict[str, Any]:
        if self._model is not None:
            return {KIND: "Toeplitz.from_model", "model": self._model, "order": self.shape[0]}
        return {KIND: "Toeplitz", "column": self._column, "row": self._row}

    def _adjoint(self) -> "Toeplitz":
        return self if self._row is None else self._conjugate_transpose

    @cached_property
    def _conjugate_transpose(self) -> "Toeplitz":
        return Toeplitz(self.row.conj(), self.column.conj(), nugget=self.nugget, threads=self.threads)


def _vector(values: ArrayLike, name: str) -> Array:
    vector = _arrays.numbers(values, name)
    if vector.ndim != 1 or vector.size == 0:
        raise ValueError(f"{name} must be a vector that is not empty, not an array of shape {vector.shape}.")
    return vector
