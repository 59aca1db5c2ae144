"""Fitting a model to a series, and predicting from it."""

import operator
from ctypes import sizeof
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _library
from ._arrays import Array
from ._base import Owner
from ._calls import LONG, Call
from ._errors import warn
from ._library import Handle
from ._matrix import Seed, whole, whole_seed
from ._relay import Progress

_NO_CONSTANT = -1


@dataclass(frozen=True)
class Parameter:
    """An estimated parameter of the term at `term_index` in a model. One that is `on_bound` has NaN for its standard error."""

    term: str
    term_index: int
    name: str
    value: float
    standard_error: float
    on_bound: bool


@dataclass(frozen=True)
class Coefficient:
    """An estimated coefficient of the mean."""

    name: str
    value: float
    standard_error: float


class Prediction(NamedTuple):
    """The conditional mean and standard deviation at each step. Where a value was observed, they are that value and 0."""

    mean: Array
    std: Array


@dataclass(frozen=True, eq=False)
class _Problem:
    """A series with the terms of its mean."""

    series: Array
    trend: int
    periods: Array
    regressors: Array  # One on each row, as the library takes them.
    restricted: bool
    threads: int | None

    def fit(self, model: str, progress: Progress | None = None) -> Handle:
        count, length = self.regressors.shape
        mean = _library.Mean(
            sizeof(_library.Mean), self.trend, self.periods.ctypes.data, len(self.periods), self.regressors.ctypes.data, length, count
        )
        handle = Handle("fit", keep=self)
        call = Call(LONG, threads=self.threads, progress=progress, reports=False)
        call.run("fit_series", _library.text(model), self.series.ctypes, len(self.series), mean, self.restricted, handle)
        return handle


class Fit(Owner):
    """A model and a mean that `fit` has fitted to a series. It can be pickled.

    Attributes
    ----------
    model
        The model with everything filled in, as `Toeplitz.from_model` takes it.
    parameters
        A `Parameter` for each that was estimated.
    coefficients
        A `Coefficient` for each term of the mean: the polynomial's, each period's cosine and sine, then the regressors'.
    loglik, restricted_loglik
        The log-likelihood at the optimum; the restricted one is NaN unless it was maximized.
    aic, bic
        The information criteria of Akaike and of Schwarz.
    observed, missing
        The numbers of values and of gaps.
    converged
        Whether the optimum was reached.
    warnings
        What was also said through the `warnings` module.
    """

    def __init__(self, problem: _Problem, handle: Handle) -> None:
        self._problem = problem
        self.__dict__["_handle"] = handle
        summary = _library.FitSummary(sizeof(_library.FitSummary))
        _library.invoke("fit_describe", handle, summary)
        self.model: str = summary.model.decode()
        self.parameters = tuple(
            Parameter(raw.term.decode(), raw.term_index, raw.name.decode(), raw.value, raw.standard_error, bool(raw.on_bound))
            for raw in self._estimates("fit_parameter", summary.parameter_count)
        )
        self.coefficients = tuple(
            Coefficient(raw.name.decode(), raw.value, raw.standard_error)
            for raw in self._estimates("fit_coefficient", summary.coefficient_count)
        )
        self.loglik: float = summary.log_likelihood
        self.restricted_loglik: float = summary.restricted_log_likelihood
        self.aic: float = summary.aic
        self.bic: float = summary.bic
        self.observed: int = summary.observed
        self.missing: int = summary.missing
        self.converged = bool(summary.converged)
        self.warnings: tuple[str, ...] = tuple(summary.warnings.decode().splitlines())

    def mean(self, ahead: int = 0) -> Array:
        """The fitted mean at each step of the series, and at `ahead` more."""
        values = np.empty(self._steps(ahead))
        _library.invoke("fit_mean", self._handle, ahead, values.ctypes)
        return values

    def predict(self, ahead: int = 0, *, progress: Progress | None = None) -> Prediction:
        """Fills the gaps and forecasts `ahead` steps. The deviations hold the uncertainty of the mean, but not of the model."""
        mean, std = np.empty((2, self._steps(ahead)))
        Call(LONG, progress=progress).run("predict", self._handle, ahead, mean.ctypes, std.ctypes)
        return Prediction(mean, std)

    def sample(
        self, count: int | None = None, *, ahead: int = 0, seed: Seed = None, first: int = 0, progress: Progress | None = None
    ) -> Array:
        """Series that agree with what was observed: one, or `count` as columns. `Matrix.sample` describes the seed."""
        several = () if count is None else (operator.index(count),)
        x = np.empty((self._steps(ahead), *several), order="F")
        if x.size:
            arguments = (ahead, whole_seed(seed), whole(first, "first"), x.ctypes, _arrays.count(x))
            Call(LONG, progress=progress).run("sample_conditionally", self._handle, *arguments)
        return x

    def __repr__(self) -> str:
        return f"<Fit {self.model}, log-likelihood {self.loglik:.10g}>"

    def _open(self) -> Handle:
        # The model is complete, so there is no search.
        return self._problem.fit(self.model)

    def _estimates(self, name: str, count: int) -> list[_library.Estimate]:
        estimates = [_library.Estimate(sizeof(_library.Estimate)) for _ in range(count)]
        for index, estimate in enumerate(estimates):
            _library.invoke(name, self._handle, index, estimate)
        return estimates

    def _steps(self, ahead: int) -> int:
        if whole(ahead, "ahead") < 0:
            raise ValueError(f"ahead cannot be {ahead}.")
        return len(self._problem.series) + ahead


def fit(
    series: ArrayLike, model: str, *, trend: int | None = 0, periods: ArrayLike = (), regressors: ArrayLike | None = None,
    restricted: bool = False, threads: int | None = None, progress: Progress | None = None,
) -> Fit:
    """Fits a stationary Gaussian model and a mean by exact maximum likelihood. It needs no starting values.

    An optimum that lies on a bound, or was not reached, gives an `AccuracyWarning`.

    Parameters
    ----------
    series
        Values at equal steps. NaN marks a gap, and so does a masked entry.
    model
        Such as "fgn+white". What it leaves out is estimated, each term's variance included.
    trend
        The degree of a polynomial in the step, or None for not even a constant.
    periods
        The mean has a cosine and a sine for each, in steps.
    regressors
        A vector, or several as columns. To predict, they must reach as far ahead.
    restricted
        Whether to maximize the restricted likelihood.
    threads, progress
        As for `Matrix`.
    """
    values = _arrays.with_gaps(series, "series")
    if values.ndim != 1 or values.size == 0:
        raise ValueError(f"series must be a vector that is not empty, not an array of shape {values.shape}.")
    if trend is not None and whole(trend, "trend") < 0:
        raise ValueError(f"trend must be None or a degree of at least 0, not {trend}.")
    columns = np.empty((0, 0)) if regressors is None else _arrays.with_gaps(regressors, "regressors")
    if columns.ndim not in (1, 2):
        raise ValueError(f"regressors must be a vector or a matrix, not an array of shape {columns.shape}.")

    problem = _Problem(
        series=_arrays.snapshot(values),
        trend=_NO_CONSTANT if trend is None else trend,
        periods=_arrays.snapshot(_arrays.reals(periods, "periods").ravel()),
        regressors=_arrays.snapshot(np.atleast_2d(columns.T)),
        restricted=bool(restricted),
        threads=threads,
    )
    found = Fit(problem, problem.fit(model, progress))
    for warning in found.warnings:
        warn(warning)
    return found


def predict(
    series: ArrayLike, model: str, ahead: int = 0, *, trend: int | None = 0, periods: ArrayLike = (),
    regressors: ArrayLike | None = None, restricted: bool = False, threads: int | None = None, progress: Progress | None = None,
) -> Prediction:
    """`fit`, and then `Fit.predict`: the conditional mean and standard deviation in the gaps and `ahead` steps on."""
    found = fit(
        series, model, trend=trend, periods=periods, regressors=regressors, restricted=restricted, threads=threads, progress=progress
    )
    return found.predict(ahead, progress=progress)
