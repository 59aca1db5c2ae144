"""What Toeplitz matrices and grids share."""

import math
import operator
import os
import secrets
from ctypes import c_int64
from functools import cached_property
from numbers import Real
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _library
from ._arrays import Array
from ._base import EngineOperator
from ._calls import LONG, NO_REPORT, QUICK_PRODUCT, QUICK_SOLVE, Call, checked_threads
from ._files import save_arrays
from ._functions import Function, declare
from ._relay import Progress
from ._report import Report, read_report

Nugget = float | Literal["auto"]
Seed = int | np.random.Generator | None

# The array of a saved matrix that names its class.
KIND = "hpcmarkov_matrix"


class Matrix(EngineOperator):
    """A matrix that the engine multiplies, solves with and takes functions of.

    The methods share these keywords.

    tol
        The relative error allowed; a looser one is faster. If it is not reached, `AccuracyError` is raised. None aims at full
        precision, and gives an `AccuracyWarning` where the error may pass 1e-10.
    progress
        Called with the name of a stage and the fraction of it that is done. An exception in it cancels the work.
    full_output
        Whether to return a `Report` beside the result.

    Attributes
    ----------
    nugget
        What is added to the diagonal.
    threads
        The most threads to use, or None for all cores. It changes no bit of a result.
    """

    # Up to this many numbers, a solve or a function is too short to need interrupting.
    _quick_size = QUICK_SOLVE

    def __init__(self, dtype: np.dtype[Any], shape: tuple[int, int], nugget: Nugget, threads: int | None) -> None:
        super().__init__(dtype, shape)
        self.threads = checked_threads(threads)
        self.nugget = 0.0
        handle = self._handle
        if isinstance(nugget, str) and nugget == "auto":
            self.nugget = Call(LONG, nugget=_library.NUGGET_AUTO, threads=threads).run("matrix_describe", handle, False).nugget
        elif isinstance(nugget, str) or not 0 <= nugget < math.inf:
            raise ValueError(f"nugget must be 'auto' or a finite number that is not negative, not {nugget!r}.")
        else:
            self.nugget = float(nugget)

    @cached_property
    def report(self) -> Report:
        """The order, the nugget and, if the matrix is positive definite, an interval that holds the spectrum."""
        try:
            return read_report(self._call(self.shape[0]).run("matrix_describe", self._handle, True))
        except (np.linalg.LinAlgError, NotImplementedError):
            return read_report(self._call(0).run("matrix_describe", self._handle, False))

    @overload
    def solve(
        self, b: ArrayLike, *, tol: float | None = ..., progress: Progress | None = ..., full_output: Literal[False] = ...
    ) -> Array: ...

    @overload
    def solve(
        self, b: ArrayLike, *, tol: float | None = ..., progress: Progress | None = ..., full_output: Literal[True]
    ) -> tuple[Array, Report]: ...

    def solve(
        self, b: ArrayLike, *, tol: float | None = None, progress: Progress | None = None, full_output: bool = False
    ) -> Array | tuple[Array, Report]:
        """T⁻¹·b, for one vector or for each column. A singular matrix raises `numpy.linalg.LinAlgError`."""
        b = _arrays.numbers(b, "b")
        x, raw = self._map(self._call(b.size, tol, progress), "solve_with", b)
        return (x, read_report(raw)) if full_output else x

    @overload
    def apply_function(
        self, f: Function, x: ArrayLike, *, tol: float | None = ..., progress: Progress | None = ..., full_output: Literal[False] = ...
    ) -> Array: ...

    @overload
    def apply_function(
        self, f: Function, x: ArrayLike, *, tol: float | None = ..., progress: Progress | None = ..., full_output: Literal[True]
    ) -> tuple[Array, Report]: ...

    def apply_function(
        self, f: Function, x: ArrayLike, *, tol: float | None = None, progress: Progress | None = None, full_output: bool = False
    ) -> Array | tuple[Array, Report]:
        """f(T)·x, once, by the cheapest route. T must be positive definite.

        f is "log", "sqrt", "invsqrt", "inverse", a real exponent or a `MarkovFunction`.
        """
        x = _arrays.numbers(x, "x")
        call = self._call(x.size, tol, progress, f)
        y, raw = self._map(call, "apply_function", x, declare(f, call))
        return (y, read_report(raw)) if full_output else y

    @overload
    def sample(
        self, count: int | None = ..., *, seed: Seed = ..., first: int = ..., tol: float | None = ...,
        progress: Progress | None = ..., full_output: Literal[False] = ...,
    ) -> Array: ...

    @overload
    def sample(
        self, count: int | None = ..., *, seed: Seed = ..., first: int = ..., tol: float | None = ...,
        progress: Progress | None = ..., full_output: Literal[True],
    ) -> tuple[Array, Report]: ...

    def sample(
        self, count: int | None = None, *, seed: Seed = None, first: int = 0, tol: float | None = None,
        progress: Progress | None = None, full_output: bool = False,
    ) -> Array | tuple[Array, Report]:
        """Gaussian vectors of mean zero and covariance T: one, or `count` along a last axis.

        An integer seed gives the vectors that the hpcmarkov program draws from it. They are numbered from `first`, so that
        processes can share out one seed. A `numpy.random.Generator` is asked for a seed, and None takes a new one.
        """
        several = () if count is None else (operator.index(count),)
        x = np.empty((self.shape[0], *several), order="F")
        call = self._call(x.size, tol, progress)
        raw = NO_REPORT
        if x.size:
            raw = call.run("sample", self._handle, whole_seed(seed), whole(first, "first"), x.ctypes, _arrays.count(x))
        x = x.reshape(self._vector_shape + several)
        return (x, read_report(raw)) if full_output else x

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes an .npz file of what defines the matrix, which `load` reads. A failure keeps an earlier file."""
        arrays = {name: value for name, value in self._definition().items() if value is not None}
        save_arrays(path, {"nugget": self.nugget, **arrays})

    def _definition(self) -> dict[str, Any]:
        """KIND, and the arguments that make the matrix again."""
        raise NotImplementedError

    @property
    def _vector_shape(self) -> tuple[int, ...]:
        return self.shape[1:]

    def _call(self, size: int, tol: float | None = None, progress: Progress | None = None, f: Function = 1) -> Call:
        # A whole power p goes over its vectors p times.
        passes = max(1.0, abs(float(f))) if isinstance(f, Real) else 1.0
        return Call(size * passes / self._quick_size, tol=tol, nugget=self.nugget, threads=self.threads, progress=progress)

    def _map(self, call: Call, name: str, x: Array, *before: object) -> tuple[Array, _library.Report]:
        return call.map(name, x, self.shape, self.dtype.kind == "c", self._handle, *before)

    def _product(self, x: Array) -> Array:
        call = Call(x.size / QUICK_PRODUCT, nugget=self.nugget, threads=self.threads, reports=False)
        return self._map(call, "multiply_with", x)[0]


def whole(value: int, name: str) -> int:
    """An integer that fits in 64 bits; ctypes would cut a longer one short."""
    number = operator.index(value)
    if c_int64(number).value != number:
        raise ValueError(f"{name} must fit in a signed integer of 64 bits, and {number} does not.")
    return number


def whole_seed(seed: Seed) -> int:
    """The engine's seed for any of NumPy's ways to give one."""
    if seed is None:
        return secrets.randbits(63)
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(1 << 63))
    return whole(seed, "seed")
