"""Times the Python package beside SciPy.

Usage: python_package.py BUDGET_SECONDS ORDER...
Each line has the table, the work, the order, and four times in seconds: the package's, SciPy's, the package's with a C library that
does nothing, and the part of the package's own time that is outside the C library.
"""

import statistics
import sys
import time
import warnings
from functools import partial
from unittest import mock

import numpy as np
import scipy.linalg

import hpcmarkov
from hpcmarkov import _library

LEAST_TURNS = 3
TURN_SECONDS = 1e-3
HARD_ORDERS = range(128, 2049)
PRODUCTS_AND_SOLVES = ["multiply_with", "multiply_once", "solve_once"]


def race(budget, *works):
    """The median time of each, taken in turns so that all meet the same noise. One that exceeds the budget runs once."""
    times = [[seconds(work, 1)] for work in works]
    start, turn = time.perf_counter(), 0
    while turn < LEAST_TURNS or time.perf_counter() - start < budget:
        for work, own in zip(works, times):
            if own[-1] < budget:
                own.append(seconds(work, max(1, int(TURN_SECONDS / own[-1]))))
        turn += 1
    return [statistics.median(own) for own in times]


def seconds(work, repeats):
    start = time.perf_counter()
    for _ in range(repeats):
        work()
    return (time.perf_counter() - start) / repeats


def time_with_idle_library(budget, work):
    """Each product and solve becomes a C function that takes the same arguments, and returns 0 at once."""
    idle = {name: _library._dll["hpcmarkov_last_errno"] for name in PRODUCTS_AND_SOLVES}
    for name, function in idle.items():
        function.argtypes = _library.PARAMETERS[name]
    with mock.patch.dict(_library._functions, idle):
        return race(budget, work)[0]


def time_outside_library(work, runs):
    """The median time of real work outside its calls of the C library. A difference of two timings would drown in noise."""
    inside, outside = [], []

    def timed(function):
        def call(*arguments):
            start = time.perf_counter()
            status = function(*arguments)
            inside.append(time.perf_counter() - start)
            return status

        return call

    with mock.patch.dict(_library._functions, {name: timed(function) for name, function in _library._functions.items()}):
        for _ in range(runs):
            inside.clear()
            outside.append(seconds(work, 1) - sum(inside))
    return statistics.median(outside)


def both(name, matrix, vector):
    return (partial(getattr(package, name), matrix, vector) for package in (hpcmarkov, scipy.linalg))


def usual_cases(order):
    t = hpcmarkov.Toeplitz.from_model("fgn:hurst=0.8", order)
    c, r = t.column.copy(), hpcmarkov.Toeplitz.from_model("fgn:hurst=0.7", order).column.copy()
    x = np.random.default_rng(1).standard_normal(order)
    yield "`t @ x`", lambda: t @ x, partial(scipy.linalg.matmul_toeplitz, c, x)
    for name, label, matrix, vector in [
        ("matmul_toeplitz", "c", c, x),
        ("matmul_toeplitz", "(c, r)", (c, r), x),
        ("solve_toeplitz", "c", c, x),
        ("solve_toeplitz", "(c, r)", (c, r), x),
        ("solve_toeplitz", "complex c", c * np.exp(0.3j * np.arange(order)), x + 1j * x[::-1]),
    ]:
        yield f"`{name}({label})`", *both(name, matrix, vector)


def hard_cases(order):
    u, v, b = np.random.default_rng(2).standard_normal((3, order))
    lag = np.arange(order)
    gaussian = np.exp(-((lag / 8) ** 2))
    for label, matrix in [
        ("Random", (u, v)),
        ("Random, symmetric", u),
        ("Random, complex", (u + 1j * v, v - 1j * u)),
        ("Matérn 5/2", hpcmarkov.Toeplitz.from_model("matern:nu=2.5,length=67", order).column.copy()),
        ("Gaussian + 1e-6", gaussian + 1e-6 * (lag == 0)),
        ("Gaussian + 1e-10", gaussian + 1e-10 * (lag == 0)),
        ("Gaussian + 1e-12", gaussian + 1e-12 * (lag == 0)),
    ]:
        yield label, *both("solve_toeplitz", matrix, b)


def report(table, order, cases, budget):
    for work, ours, theirs in cases(order):
        our_time, their_time = race(budget, ours, theirs)
        own_work = time_with_idle_library(budget / 8, ours)
        outside = time_outside_library(ours, max(1, int(budget / 4 / our_time)))
        print(table, work, order, our_time, their_time, own_work, outside, sep="\t", flush=True)


warnings.simplefilter("ignore", hpcmarkov.AccuracyWarning)
for order in map(int, sys.argv[2:]):
    report("usual", order, usual_cases, float(sys.argv[1]))
    if order in HARD_ORDERS:
        report("hard", order, hard_cases, float(sys.argv[1]))
