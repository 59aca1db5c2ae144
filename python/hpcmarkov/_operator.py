"""f(T), built once."""

import os
import tempfile
from ctypes import c_double, sizeof
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _library
from ._arrays import Array
from ._base import EngineOperator
from ._calls import LONG, QUICK_APPLICATION, QUICK_SOLVE, Call, checked_threads
from ._library import Handle
from ._report import Report, read_report


class ToeplitzFunction(EngineOperator):
    """f(T) in compressed form, as a `scipy.sparse.linalg.LinearOperator`.

    `Toeplitz.function`, its short forms such as `Toeplitz.power`, and `load` make one. It does not need its matrix to live on.

    Attributes
    ----------
    report
        How it was built, and how accurate it is.
    threads
        The most threads to use, or None for all cores.
    """

    _pickled: bytes | None = None

    def __init__(self, handle: Handle, raw: _library.Report, threads: int | None) -> None:
        super().__init__(_arrays.REAL, (raw.order, raw.order))
        self.__dict__["_handle"] = handle
        self.report = read_report(raw)
        self.threads = checked_threads(threads)

    @overload
    def apply(self, x: ArrayLike, *, full_output: Literal[False] = ...) -> Array: ...
    @overload
    def apply(self, x: ArrayLike, *, full_output: Literal[True]) -> tuple[Array, Report]: ...

    def apply(self, x: ArrayLike, *, full_output: bool = False) -> Array | tuple[Array, Report]:
        """`self @ x`. With `full_output`, also a report whose `result_error` is that of this product."""
        y, raw = self._apply(_arrays.numbers(x, "x"))
        return (y, read_report(raw)) if full_output else y

    @overload
    def trace(self, *, full_output: Literal[False] = ...) -> float: ...
    @overload
    def trace(self, *, full_output: Literal[True]) -> tuple[float, Report]: ...

    def trace(self, *, full_output: bool = False) -> float | tuple[float, Report]:
        """The sum of the diagonal. With `full_output`, also a report."""
        value = c_double()
        raw = self._entries_call().run("trace", self._handle, value)
        return (value.value, read_report(raw)) if full_output else value.value

    @overload
    def diagonal(self, *, full_output: Literal[False] = ...) -> Array: ...
    @overload
    def diagonal(self, *, full_output: Literal[True]) -> tuple[Array, Report]: ...

    def diagonal(self, *, full_output: bool = False) -> Array | tuple[Array, Report]:
        """The entries on the diagonal. With `full_output`, also a report."""
        entries = np.empty(self.shape[0])
        raw = self._entries_call().run("diagonal", self._handle, entries.ctypes)
        return (entries, read_report(raw)) if full_output else entries

    def save(self, path: str | os.PathLike[str], *, compact: bool = False) -> None:
        """Writes the .npz file that `load` and the hpcmarkov program read. A failure keeps an earlier file.

        `compact` allows format 2, which can be far smaller but which version 0.1 does not read.
        """
        Call(LONG, reports=False).run("operator_save_with", self._handle, _library.text(path), bool(compact))

    def __repr__(self) -> str:
        return f"<ToeplitzFunction {self.report.function} of order {self.shape[0]}, error {self.report.error_estimate:.1e}>"

    def __getstate__(self) -> dict[str, Any]:
        state = super().__getstate__()
        if self._pickled is None:
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, "operator.npz")
                self.save(path, compact=True)
                state["_pickled"] = path.read_bytes()
        return state

    def _open(self) -> Handle:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "operator.npz")
            path.write_bytes(self._pickled or b"")
            return _read(path)

    @cached_property
    def _passes(self) -> float:
        """About how many times a product goes over its vector: a whole power repeats its factor."""
        exponent = self.report.function.removeprefix("power:")
        return 1.0 if exponent == self.report.function else max(1.0, abs(float(exponent)))

    def _entries_call(self) -> Call:
        # The entries of a whole power p take p² products.
        return Call(self.shape[0] * self._passes**2 / QUICK_SOLVE, threads=self.threads)

    def _product(self, x: Array) -> Array:
        return self._apply(x)[0]

    def _apply(self, x: Array) -> tuple[Array, _library.Report]:
        call = Call(x.size * self._passes / QUICK_APPLICATION, threads=self.threads)
        return call.map("apply_with", x, self.shape, False, self._handle)


def load_operator(path: str | os.PathLike[str], threads: int | None) -> ToeplitzFunction:
    """Reads a stored operator."""
    handle, raw = _read(path), _library.Report(sizeof(_library.Report))
    _library.invoke("operator_describe", handle, raw)
    return ToeplitzFunction(handle, raw, threads)


def _read(path: str | os.PathLike[str]) -> Handle:
    handle = Handle("operator")
    _library.invoke("operator_load", _library.text(path), handle)
    return handle
