"""Applies log T to a block of vectors through ctypes, and compares with NumPy. Give it the path of libhpcmarkov.so."""
import sys
from ctypes import CDLL, POINTER, byref, c_char_p, c_double, c_int, c_int64, c_void_p

import numpy as np

library = CDLL(sys.argv[1])
library.hpcmarkov_last_error.restype = c_char_p

# In Fortran order, the columns of an n x K array lie one after another.
Block = np.ctypeslib.ndpointer(np.float64, flags="F_CONTIGUOUS")


def check(status, *_):
    if status != 0:
        raise RuntimeError(library.hpcmarkov_last_error().decode())


def bind(name, *parameters):
    function = getattr(library, "hpcmarkov_" + name)
    function.argtypes, function.errcheck = parameters, check
    return function


matrix_create = bind("matrix_create", Block, c_int64, POINTER(c_void_p))
matrix_destroy = bind("matrix_destroy", c_void_p)
build_log = bind("build_log", c_void_p, c_double, c_int, POINTER(c_void_p))
apply = bind("apply", c_void_p, Block, Block, c_int64, c_int)
operator_destroy = bind("operator_destroy", c_void_p)

lags = np.arange(300)
column = 1 / (1 + lags)
x = np.asfortranarray(np.random.default_rng(1).standard_normal((len(column), 3)))
y = np.empty_like(x)

matrix, log = c_void_p(), c_void_p()
matrix_create(column, len(column), byref(matrix))
build_log(matrix, 0, 0, byref(log))
apply(log, x, y, x.shape[1], 0)
operator_destroy(log)
matrix_destroy(matrix)

values, vectors = np.linalg.eigh(column[abs(lags[:, None] - lags)])
print(f"difference from NumPy: {abs(y - vectors * np.log(values) @ vectors.T @ x).max():.1e}")
