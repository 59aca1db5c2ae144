"""hpcmarkov.h in ctypes. A test holds these declarations to the header."""

import os
from ctypes import CDLL, CFUNCTYPE, POINTER, Structure, c_char, c_char_p, c_double, c_int, c_int64, c_void_p
from pathlib import Path
from typing import Any

from ._errors import exception

NUGGET_AUTO = -1.0
POWER, LOG, MARKOV = 1, 2, 3

Callback = CFUNCTYPE(c_double, c_double, c_void_p)
Progress = CFUNCTYPE(c_int, c_char_p, c_double, c_void_p)
Product = CFUNCTYPE(c_int, POINTER(c_double), POINTER(c_double), c_void_p)
Preconditioner = CFUNCTYPE(c_int, c_double, POINTER(c_double), POINTER(c_double), c_void_p)


class Options(Structure):
    _fields_ = [
        ("size", c_int64),
        ("tolerance", c_double),
        ("nugget", c_double),
        ("threads", c_int64),
        ("progress", Progress),
        ("context", c_void_p),
    ]


class Report(Structure):
    _fields_ = [
        ("size", c_int64),
        ("order", c_int64),
        ("degree", c_int64),
        ("rank", c_int64),
        ("threads", c_int64),
        ("interval_is_estimated", c_int64),
        ("error_estimate", c_double),
        ("result_error", c_double),
        ("gradient_error", c_double),
        ("lower", c_double),
        ("upper", c_double),
        ("nugget", c_double),
        ("function", c_char * 32),
        ("solver", c_char * 32),
        ("form", c_char * 32),
        ("warning", c_char * 256),
    ]


class Function(Structure):
    _fields_ = [
        ("kind", c_int64),
        ("exponent", c_double),
        ("callback", Callback),
        ("context", c_void_p),
        ("lower", c_double),
        ("upper", c_double),
    ]


class Mean(Structure):
    _fields_ = [
        ("size", c_int64),
        ("trend", c_int64),
        ("periods", c_void_p),
        ("period_count", c_int64),
        ("regressors", c_void_p),
        ("regressor_length", c_int64),
        ("regressor_count", c_int64),
    ]


class FitSummary(Structure):
    _fields_ = [
        ("size", c_int64),
        ("observed", c_int64),
        ("missing", c_int64),
        ("parameter_count", c_int64),
        ("coefficient_count", c_int64),
        ("converged", c_int64),
        ("log_likelihood", c_double),
        ("restricted_log_likelihood", c_double),
        ("aic", c_double),
        ("bic", c_double),
        ("model", c_char_p),
        ("warnings", c_char_p),
    ]


class Estimate(Structure):
    _fields_ = [
        ("size", c_int64),
        ("term_index", c_int64),
        ("on_bound", c_int64),
        ("value", c_double),
        ("standard_error", c_double),
        ("term", c_char * 32),
        ("name", c_char * 64),
    ]


# Arrays and handles are both plain addresses.
_array = _handle = c_void_p
_new_handle = POINTER(c_void_p)
_entries = [_array, c_int64, _array, c_int64, c_int]
_number = POINTER(c_double)
_options, _report = POINTER(Options), POINTER(Report)

# The functions that return a status, less the short forms.
PARAMETERS: dict[str, list[Any]] = {
    "description": [POINTER(c_char_p)],
    "binding_warning": [POINTER(c_char_p)],
    "matrix_create": [_array, c_int64, _new_handle],
    "matrix_create_model": [c_char_p, c_int64, _new_handle],
    "matrix_create_general": [*_entries, _new_handle],
    "matrix_create_grid": [_array, c_int, _array, c_int64, _array, _new_handle],
    "matrix_create_grid_model": [_array, c_int, c_char_p, _array, _new_handle],
    "matrix_create_custom": [c_int64, Product, Preconditioner, c_void_p, c_double, c_double, _new_handle],
    "matrix_column": [_handle, _array],
    "matrix_describe": [_handle, c_int, _options, _report],
    "matrix_destroy": [_handle],
    "multiply_with": [_handle, _array, _array, c_int64, _options, _report],
    "solve_with": [_handle, _array, _array, c_int64, _options, _report],
    "log_determinant_with": [_handle, _number, _array, _options, _report],
    "apply_function": [_handle, POINTER(Function), _array, _array, c_int64, _options, _report],
    "multiply_once": [*_entries, _array, _array, c_int64, _options, _report],
    "solve_once": [*_entries, _array, _array, c_int64, _options, _report],
    "build": [_handle, POINTER(Function), _new_handle, _options, _report],
    "apply_with": [_handle, _array, _array, c_int64, _options, _report],
    "trace": [_handle, _number, _options, _report],
    "diagonal": [_handle, _array, _options, _report],
    "operator_describe": [_handle, _report],
    "operator_save_with": [_handle, c_char_p, c_int, _options, _report],
    "operator_load": [c_char_p, _new_handle],
    "operator_destroy": [_handle],
    "sample": [_handle, c_int64, c_int64, _array, c_int64, _options, _report],
    "log_likelihood": [_handle, _array, c_int64, _number, _array, _options, _report],
    "whiten_causally": [_handle, _array, _array, c_int64, _options, _report],
    "color_causally": [_handle, _array, _array, c_int64, _options, _report],
    "fit_series": [c_char_p, _array, c_int64, POINTER(Mean), c_int, _new_handle, _options, _report],
    "fit_describe": [_handle, POINTER(FitSummary)],
    "fit_parameter": [_handle, c_int64, POINTER(Estimate)],
    "fit_coefficient": [_handle, c_int64, POINTER(Estimate)],
    "fit_mean": [_handle, c_int64, _array],
    "predict": [_handle, c_int64, _array, _array, _options, _report],
    "sample_conditionally": [_handle, c_int64, c_int64, c_int64, _array, c_int64, _options, _report],
    "fit_destroy": [_handle],
}

# This loads only the small loader. The engine starts at the first call, so a process may import the package and then fork.
_dll = CDLL(os.environ.get("HPCMARKOV_LIBRARY") or str(Path(__file__).parent / "lib/libhpcmarkov.so.0"))
_dll.hpcmarkov_last_error.restype = c_char_p

CANCEL_IF_READABLE = Progress(("hpcmarkov_cancel_if_readable", _dll))


def _bind(name: str) -> Any:
    function = _dll["hpcmarkov_" + name]
    function.argtypes = PARAMETERS[name]
    return function


_functions = {name: _bind(name) for name in PARAMETERS}


def invoke(name: str, *arguments: object) -> None:
    """Calls a function of the library, without the GIL, and raises its failure."""
    status = _functions[name](*arguments)
    if status:
        raise exception(status, _dll.hpcmarkov_last_errno(), _dll.hpcmarkov_last_error().decode(errors="replace"))


class Handle(c_void_p):
    """Owns what the library puts in it, and keeps alive what that refers to."""

    def __init__(self, kind: str, keep: object = None) -> None:
        self._keep = keep
        self._destroy = _functions[kind + "_destroy"]

    def __del__(self) -> None:
        # This fails only in a forked child, which has nothing to release.
        self._destroy(self)


def text(value: str | bytes | os.PathLike[str]) -> bytes:
    """A model or a path as C takes it."""
    encoded = os.fsencode(value)
    if b"\0" in encoded:
        raise ValueError(f"{value!r} holds a null character.")
    return encoded


def ask_text(name: str) -> str:
    """Calls a function that gives a text."""
    found = c_char_p()
    invoke(name, found)
    return (found.value or b"").decode()


def description() -> str:
    """The version of the engine, and the width of the vectors that it uses on this processor."""
    return ask_text("description")
