"""Estimates with their intervals, from a posterior if there is one and else from the MPD."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import ndtri

from wgfsa.stock_assessment.method.fitting.mode import Fit
from wgfsa.stock_assessment.method.model.arrays import PRIORS, Array
from wgfsa.stock_assessment.method.sampling.posterior import Posterior, quantile_error, reported


class Band(NamedTuple):
    central: Array
    lower: Array
    upper: Array

    def at(self, *index: int) -> "Band":
        return Band(*(values[index] for values in self))


@dataclass(frozen=True)
class Estimates:
    fit: Fit
    posterior: Posterior | None
    confidence: float

    @property
    def has_intervals(self) -> bool:
        return self.posterior is not None or self.fit.errors is not None

    def band(self, quantity: str) -> Band:
        """`status`, or a field of `State`. Limits that cannot be estimated are NaN."""
        if self.posterior:
            return self._quantiles(self._draws(quantity))
        fit = self.fit
        if quantity == "status":
            return self._lognormal(fit.status, fit.status_errors)
        value = getattr(fit.evaluation.state, quantity)
        return self._lognormal(value, fit.errors and getattr(fit.errors, quantity))

    def noise(self, quantity: str) -> Array:
        """The Monte Carlo standard error of the central value."""
        if not self.posterior:
            return 0 * self.band(quantity).central
        return np.apply_along_axis(quantile_error, 0, self._draws(quantity), 0.5)

    def summary(self) -> pd.DataFrame:
        """At the MPD, or at the given values."""
        mpd = self.fit.evaluation
        values = (mpd.state.b0, mpd.state.ssb[-1], self.fit.status[-1], mpd.objective)
        return pd.DataFrame([map(float, values)], columns=["b0", "ssb", "status", "objective"])

    def by_season(self) -> pd.DataFrame:
        """`ssb` is at the MPD; the other columns are from the posterior if there is one."""
        columns = {"year": self.fit.model.seasons, "ssb": self.fit.evaluation.state.ssb}
        for quantity in ("ssb", "status", "recruits", "pressure"):
            parts = zip(("estimate", "lower", "upper"), self.band(quantity), strict=True)
            columns |= {f"{quantity}_{part}": values for part, values in parts}
        return pd.DataFrame(columns)

    def parameters(self) -> pd.DataFrame:
        """Every estimated parameter. Year classes are standardised, though their priors are not."""
        fit, model = self.fit, self.fit.model
        unknowns, priors = model.unknowns, model.arrays.priors
        classes, estimated = model.arrays.layout.year_classes, model.estimated_year_classes
        mpd, error = unknowns.values.copy(), np.full(len(unknowns.values), np.nan)
        mpd[classes] = fit.evaluation.state.year_classes
        if fit.covariance is not None and fit.errors:
            error = np.sqrt(np.diag(fit.covariance))
            error[classes] = fit.errors.year_classes
        band = Band(*np.full((3, len(mpd)), np.nan))
        if self.posterior:
            band = self._quantiles(reported(self.posterior, classes).reshape(-1, len(mpd)))
        frame = pd.DataFrame(
            {
                "parameter": unknowns.names,
                "prior": [PRIORS[kind] for kind in priors.kind],
                "prior_mean": priors.mean,
                "prior_cv": priors.cv,
                "lower_bound": unknowns.lower,
                "upper_bound": unknowns.upper,
                "mpd": mpd,
                "se": np.where(fit.on_bound, np.nan, error),
                "on_bound": fit.on_bound,
                "median": band.central,
                "lower": band.lower,
                "upper": band.upper,
            }
        )
        if priors.simplex is not None:
            within = classes[estimated]
            frame.loc[within, ["prior", "prior_mean", "prior_cv"]] = ("lognormal", *priors.simplex)
            frame.loc[within, ["lower_bound", "upper_bound"]] = np.nan
        frame.loc[~frame.prior.str.endswith("normal"), ["prior_mean", "prior_cv"]] = np.nan
        return frame[unknowns.free | np.isin(frame.index, classes[estimated])].reset_index(
            drop=True
        )

    def covariance(self) -> pd.DataFrame:
        """At the MPD, on the parameters' own scales; year classes are raw."""
        unknowns, matrix = self.fit.model.unknowns, self.fit.covariance
        rows = []
        if matrix is not None:
            inside = np.flatnonzero(unknowns.free & ~self.fit.on_bound)
            rows = [
                (unknowns.names[i], unknowns.names[j], matrix[i, j]) for i in inside for j in inside
            ]
        return pd.DataFrame(rows, columns=["parameter", "other", "covariance"])

    def _draws(self, quantity: str) -> Array:
        assert self.posterior
        owner = self.posterior if quantity == "status" else self.posterior.states
        return getattr(owner, quantity)

    def _quantiles(self, draws: Array) -> Band:
        tail = (1 - self.confidence) / 2
        return Band(*np.quantile(draws, [0.5, tail, 1 - tail], axis=0))

    def _lognormal(self, value: Array, error: Array | None) -> Band:
        """The limits are value × exp(± z × error / value): normal on the scale of logarithms."""
        cv = np.nan if error is None else error / np.maximum(value, 1e-300)
        factor = np.exp(np.minimum(ndtri((1 + self.confidence) / 2) * cv, 20))
        return Band(value, value / factor, value * factor)
