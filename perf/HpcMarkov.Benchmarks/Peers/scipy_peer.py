"""Prints SciPy's median time in seconds. Usage: scipy_peer.py solve|logm COLUMN.npy BUDGET_SECONDS"""
import statistics
import sys
import time

import numpy as np
from scipy import linalg

task, column, budget = sys.argv[1], np.load(sys.argv[2]), float(sys.argv[3])
vector = np.random.default_rng(1).standard_normal(len(column))
dense = linalg.toeplitz(column) if task == "logm" else None
runs = []
while sum(runs) < budget:
    start = time.perf_counter()
    if task == "logm":
        linalg.logm(dense)
    else:
        linalg.solve_toeplitz(column, vector)
    runs.append(time.perf_counter() - start)
print(statistics.median(runs[1:] or runs))
