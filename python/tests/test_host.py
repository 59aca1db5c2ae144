"""How the package lives in a Python process: callbacks, threads and forks."""

import doctest
import importlib.metadata
import inspect
import multiprocessing
import operator
import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from references import fgn, noise
from scipy.sparse.linalg import LinearOperator

import hpcmarkov
from hpcmarkov import MarkovFunction, Toeplitz


class Fault(BaseException):
    pass


def identity(matvec):
    return LinearOperator((50, 50), matvec=matvec, dtype=float)


@pytest.mark.parametrize(
    "work",
    [
        lambda callback: Toeplitz(fgn(50)).log(progress=callback),
        lambda callback: Toeplitz(fgn(50)).function(MarkovFunction(callback)),
        lambda callback: hpcmarkov.apply_function(identity(callback), "log", noise(50)),
        lambda callback: hpcmarkov.apply_function(np.diag(1.0 + np.arange(50)), "log", noise(50), preconditioner=callback),
    ],
)
def test_an_exception_in_a_callback_comes_back_as_itself(work):
    fault, callers = Fault(), []

    def callback(*_):
        callers.append(threading.current_thread())
        raise fault

    with pytest.raises(Fault) as caught:
        work(callback)
    assert caught.value is fault and callers == [threading.current_thread()]
    assert threading.active_count() == 1


def test_progress_is_told():
    heard = []
    Toeplitz(fgn(5000)).power(-0.5, progress=lambda stage, fraction: heard.append((stage, fraction)))
    assert len({stage for stage, _ in heard}) > 1 and all(0 <= fraction <= 1 for _, fraction in heard)


def test_threads_share_an_operator_and_change_no_bit():
    x = noise(5000, 8)
    alone = Toeplitz(fgn(5000), threads=1).power(-0.5) @ x
    whiten = Toeplitz(fgn(5000), threads=3).power(-0.5)
    with ThreadPoolExecutor(4) as pool:
        assert np.array_equal(np.column_stack(list(pool.map(whiten.matvec, x.T))), alone)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_worker_is_told_to_use_spawn():
    whiten = Toeplitz(fgn(50)).power(-0.5)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        with pytest.raises(RuntimeError, match="spawn"):
            pool.apply_async(operator.matmul, (whiten, noise(50))).get(120)


def test_a_spawned_worker_gets_the_same_bits():
    whiten, x = Toeplitz(fgn(50)).power(-0.5), noise(50)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert np.array_equal(pool.apply_async(operator.matmul, (whiten, x)).get(120), whiten @ x)


def test_a_process_may_import_and_then_fork():
    script = "import os, hpcmarkov\nif os.fork() == 0: print(hpcmarkov.Toeplitz([4]).solve([2]))\nelse: os.wait()"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "[0.5]\n"


@pytest.mark.skipif(len(os.sched_getaffinity(0)) < 2, reason="It needs a core to lose.")
def test_a_process_bound_by_openmp_is_warned_once():
    script = """if True:
        import os, hpcmarkov
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
        for _ in range(2):
            hpcmarkov.Toeplitz([4]).log(progress=print)
    """
    command = [sys.executable, "-W", "always", "-c", script]
    said = subprocess.run(command, env=os.environ | {"OMP_PROC_BIND": "true"}, capture_output=True, text=True, check=True).stderr
    assert said.count("RuntimeWarning: The work is bound to 1 of") == 1


@pytest.mark.parametrize("order, dtype, most_faults", [(1024, "float", 2), (8192, "float", 2), (2048, "complex", 20)])
def test_repeated_calls_reuse_their_pages(order, dtype, most_faults):
    script = f"""if True:
        import resource, numpy as np, hpcmarkov
        column = 1 / np.arange(1, {order} + 1, dtype={dtype})
        for _ in range(2):
            before = resource.getrusage(resource.RUSAGE_SELF).ru_minflt
            for _ in range(300):
                hpcmarkov.matmul_toeplitz(column, hpcmarkov.solve_toeplitz(column, column))
        print((resource.getrusage(resource.RUSAGE_SELF).ru_minflt - before) / 300)
    """
    faults_per_turn = float(subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout)
    assert faults_per_turn < most_faults


def test_the_engine_and_the_package_have_one_version():
    assert hpcmarkov.__version__ == importlib.metadata.version("hpcmarkov")
    assert hpcmarkov.description().startswith(f"HpcMarkov {hpcmarkov.__version__},")


@pytest.mark.parametrize("name", hpcmarkov.__all__)
def test_all_that_is_public_has_a_docstring_whose_examples_run(name):
    public = getattr(hpcmarkov, name)
    members = [member for key, member in vars(public).items() if not key.startswith("_") and inspect.isroutine(member)]
    assert all(item.__doc__ for item in [public, *members])
    for example in doctest.DocTestFinder().find(public, globs=vars(hpcmarkov).copy()):
        assert doctest.DocTestRunner().run(example).failed == 0
