"""solve_toeplitz and matmul_toeplitz, against SciPy's own."""

import inspect

import numpy as np
import pytest
import scipy.linalg
from references import error, fgn, noise

import hpcmarkov

NAMES = ["solve_toeplitz", "matmul_toeplitz"]


def dominant(order, **options):
    column = noise(order, **options) / (1 + np.arange(order))
    column[0] = 6
    return column


MATRICES = {
    "definite": fgn(40),
    "negative": -fgn(40),
    "integers": list(range(80, 0, -2)),
    "hermitian": dominant(40, is_complex=True),
    "complex diagonal": dominant(40, is_complex=True) + 1j,
    "nonsymmetric": (dominant(40), noise(40, seed=2) / 10),
    "complex row": (dominant(40), dominant(40, seed=2, is_complex=True)),
    "strided": (dominant(80)[::2], dominant(40, seed=3).astype(np.float32)),
}


@pytest.mark.parametrize("name", NAMES)
def test_the_signatures_are_the_same(name):
    def outline(function):
        return [(p.name, p.default) for p in inspect.signature(function).parameters.values()]

    assert outline(getattr(hpcmarkov, name)) == outline(getattr(scipy.linalg, name))


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("matrix", MATRICES)
def test_the_results_are_the_same(name, matrix):
    for b in [noise(40), noise(40, 1), noise(40, 3), noise(40, 2, 3), noise(40, 2, is_complex=True), list(range(40))]:
        found, expected = getattr(hpcmarkov, name)(MATRICES[matrix], b), getattr(scipy.linalg, name)(MATRICES[matrix], b)
        assert found.dtype == expected.dtype and error(found, expected) < 1e-12


@pytest.mark.parametrize("order", [1, 2, 3, 127, 128, 129, 176, 177, 1000, 9000])
@pytest.mark.parametrize("symmetric", [False, True])
def test_every_route_of_the_solve(order, symmetric):
    matrix, b = fgn(order) if symmetric else (dominant(order), dominant(order, seed=2)), noise(order)
    assert error(hpcmarkov.solve_toeplitz(matrix, b), scipy.linalg.solve_toeplitz(matrix, b)) < 1e-11


@pytest.mark.parametrize("lag", [1, 2, 20, 150])
def test_a_symmetric_matrix_may_turn_indefinite_at_any_order(lag):
    column, b = np.zeros(301), noise(301)
    column[[0, lag, 2 * lag]] = 1, 0.9, 0.1
    assert error(hpcmarkov.solve_toeplitz(column, b), np.linalg.solve(scipy.linalg.toeplitz(column), b)) < 1e-11


@pytest.mark.parametrize("workers", [None, 1, 2, -1])
def test_a_rectangular_product(workers):
    matrix, x = (noise(5), noise(9, seed=2)), noise(9, 4)
    assert error(hpcmarkov.matmul_toeplitz(matrix, x, workers=workers), scipy.linalg.matmul_toeplitz(matrix, x)) < 1e-14


@pytest.mark.parametrize("library", [hpcmarkov, scipy.linalg])
@pytest.mark.parametrize(
    "name, matrix, b, options, kind",
    [
        ("solve_toeplitz", [1, 1, 1], [1, 2, 3], {}, np.linalg.LinAlgError),
        ("solve_toeplitz", [0, 0], [1, 2], {}, np.linalg.LinAlgError),
        ("solve_toeplitz", ([1, 2], [1, 0.5]), [1, 3], {}, np.linalg.LinAlgError),
        ("solve_toeplitz", [1, 1j], [1, 3], {}, np.linalg.LinAlgError),
        ("solve_toeplitz", [2, 1], [1, 2, 3], {}, ValueError),
        ("solve_toeplitz", ([2, 1], [2, 1, 0]), [1, 2, 3], {}, ValueError),
        ("solve_toeplitz", [2, 1], None, {}, ValueError),
        ("solve_toeplitz", [2, np.nan], [1, 2], {}, ValueError),
        ("solve_toeplitz", ([2, 1], [np.nan, 0]), [1, 2], {}, ValueError),
        ("solve_toeplitz", [2, 1], [1, np.inf], {}, ValueError),
        ("solve_toeplitz", np.array([2, 1], object), [1, 2], {}, ValueError),
        ("matmul_toeplitz", [2, 1], [1, 2, 3], {}, ValueError),
        ("matmul_toeplitz", [2, 1], [1, np.nan], {"check_finite": True}, ValueError),
        ("matmul_toeplitz", [2, 1], [1, 2], {"workers": 0}, ValueError),
    ],
)
def test_the_exceptions_are_the_same(library, name, matrix, b, options, kind):
    with pytest.raises(kind) as caught:
        getattr(library, name)(matrix, b, **options)
    assert caught.type is kind


@pytest.mark.parametrize("name", NAMES)
def test_unchecked_nan_spoils_only_its_own_column(name):
    b = noise(40, 3)
    b[5, 1] = np.nan
    with pytest.warns(RuntimeWarning, match="not finite"):
        found = getattr(hpcmarkov, name)(fgn(40), b, check_finite=False)
    np.testing.assert_allclose(found, getattr(scipy.linalg, name)(fgn(40), b, check_finite=False), atol=1e-13)


@pytest.mark.parametrize("corner", [0, 1e-14])
def test_a_singular_leading_block_is_no_obstacle(corner):
    column, row, b = np.r_[corner, noise(29)], noise(30, seed=2), noise(30, seed=3)
    assert error(hpcmarkov.solve_toeplitz((column, row), b), np.linalg.solve(scipy.linalg.toeplitz(column, row), b)) < 1e-12
