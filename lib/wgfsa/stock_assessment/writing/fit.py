"""The posterior mode, and the section on how well it fits the observations."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wgfsa.paper import Drawing, Table
from wgfsa.paper.numbers import digits_for
from wgfsa.paper.running.cache import cached
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import how_many
from wgfsa.stock_assessment.method.fitting import residuals
from wgfsa.stock_assessment.method.fitting.mode import (
    SCATTER,
    Fit,
    find_mode,
    run_as_given,
    scattered,
)
from wgfsa.stock_assessment.method.fitting.reweighting import reweighted
from wgfsa.stock_assessment.method.further_runs.refits import Run, last_season
from wgfsa.stock_assessment.method.model.arrays import Model
from wgfsa.stock_assessment.reading.keys import Keys
from wgfsa.stock_assessment.reading.records import Data
from wgfsa.stock_assessment.writing import fit_figures, fit_tables
from wgfsa.stock_assessment.writing.data import observations
from wgfsa.stock_assessment.writing.phrases import parameter_name, season_names
from wgfsa.stock_assessment.writing.running import Tell, refitter, silently, to_terminal
from wgfsa.streams import stream

say = Wording("wgfsa.stock_assessment", "fit")

_SAME_MODE = 0.01
"""Objectives that are closer than this are taken to be of one mode."""
_FEWEST_PAIRS = 10
"""Fewer totals by cohort and season say too little about dispersion."""


@dataclass(frozen=True, repr=False)
class Mode:
    """The model at its posterior mode (MPD), or at the values given.

    Residuals are in standard errors. A sentence is empty where it has nothing to state.
    """

    fit: Fit
    _first_weights: pd.DataFrame
    _settled: bool | None
    """Whether reweighting settled; None if there was none."""
    restarts: pd.DataFrame
    """B0, SSB (tonnes), status and the objective that each scattered start led to."""
    data: Data
    _given: Keys

    @property
    def converged(self) -> bool:
        return bool(self.fit.converged)

    @cached_property
    def components(self) -> pd.DataFrame:
        """component, value and kind. The values add up to the objective."""
        parts = residuals.components(self.fit.model, self.fit.evaluation)
        return parts[["component", "value", "kind"]]

    @property
    def objective(self) -> float:
        return float(self.components.value.sum())

    @cached_property
    def age_fits(self) -> pd.DataFrame:
        """Observed and expected proportions, by fishery, season, sex and age."""
        return residuals.ages(self.fit.model, self.fit.evaluation)

    @cached_property
    def length_fits(self) -> pd.DataFrame | None:
        """Observed and expected proportions, by fishery, season, sex and length class."""
        model = self.fit.model
        return residuals.lengths(model, self.fit.evaluation) if model.arrays.lengths else None

    @property
    def how_lengths_fit(self) -> str:
        if self.length_fits is None:
            return ""
        beyond = (self.length_fits.residual.abs() > 2).mean()
        form = "" if beyond else "no large residual"
        return say("how_lengths_fit", form, residuals=len(self.length_fits), share=beyond)

    @cached_property
    def lengths_figure(self) -> Drawing | None:
        if self.length_fits is None:
            return None
        return Drawing(fit_figures.ages(self.length_fits, "length_cm"), say("lengths_figure"))

    @cached_property
    def age_weights(self) -> pd.DataFrame:
        """Each fishery's mean sample size, and Francis's multiplier for it."""
        return residuals.francis(self.fit.model, self.fit.evaluation)

    @cached_property
    def tag_fits(self) -> pd.DataFrame:
        """Observed and expected recaptures, by season of release and of recapture."""
        by = ["release_season", "season"]
        return residuals.recaptures(self.fit.model, self.fit.evaluation, by)

    @cached_property
    def index_fits(self) -> pd.DataFrame:
        """Observed and expected index values, by fishery and season."""
        return residuals.indices(self.fit.model, self.fit.evaluation)

    @property
    def has_recaptures(self) -> bool:
        return not self.tag_fits.empty

    @property
    def how_recaptures_fit(self) -> str:
        expected, observed = self.tag_fits[["expected", "observed"]].sum()
        return say("how_recaptures_fit", expected=expected, observed=observed)

    @property
    def how_indices_fit(self) -> str:
        if self.index_fits.empty:
            return ""
        worst = max(self.index_fits.residual, key=abs)
        form = "" if len(self.index_fits) > 1 else "one value"
        return say("how_indices_fit", form, values=len(self.index_fits), residual=worst)

    @property
    def point(self) -> str:
        return say("point", "not fitted" if self._given.fit == "none" else "")

    @property
    def what_was_done(self) -> str:
        """Such as `fitted to tag recaptures up to 2020/21`."""
        last_season = season_names(self._given)(self.fit.model.seasons[-1])
        if self._given.fit == "none":
            return say("what_was_done", "not fitted", last_season=last_season)
        return say(
            "what_was_done", observations=observations(self.fit.model), last_season=last_season
        )

    @property
    def how_to_read_residuals(self) -> str:
        return (
            say("how_to_read_residuals", point=self.point) if observations(self.fit.model) else ""
        )

    @property
    def where_restarts_ended(self) -> str:
        if self.restarts.empty:
            return ""
        rise = self.restarts.objective - self.objective
        ends = {
            "the same mode": rise.abs() <= _SAME_MODE,
            "a better fit": rise < -_SAME_MODE,
            "a worse fit": rise > _SAME_MODE,
            "failure": rise.isna(),
        }
        every = say("all_restarts", starts=len(rise))
        clauses = [
            say("end_of_restarts", end, searches=every if there.all() else how_many(there.sum()))
            for end, there in ends.items()
            if there.any()
        ]
        return say("where_restarts_ended", starts=len(rise), factor=SCATTER, ends=clauses)

    @property
    def whether_another_mode_is_better(self) -> str:
        if self.restarts.empty or not self.restarts.objective.min() < self.objective - _SAME_MODE:
            return ""
        best = self.restarts.loc[self.restarts.objective.idxmin()]
        return say(
            "whether_another_mode_is_better",
            gain=self.objective - best.objective,
            b0_t=best.b0,
            digits=digits_for(best.b0),
            status=best.status,
        )

    @property
    def what_is_on_a_bound(self) -> str:
        if self._given.fit == "none":
            return ""
        if not (on_bound := self.fit.on_bound).any():
            return say("what_is_on_a_bound", "nothing")
        names = on_bounds(self.fit.model, on_bound)
        return say("what_is_on_a_bound", bounded=on_bound.sum(), names=names)

    @property
    def what_weights_suggest(self) -> str:
        if (known := self.age_weights.multiplier.dropna()).empty:
            return ""
        if self._settled is not None:
            return say("what_weights_suggest", "settled" if self._settled else "not settled")
        overweighted = self.age_weights.fishery[self.age_weights.multiplier.round(2) <= 0.8]
        return say(
            "what_weights_suggest",
            "some are too heavy" if len(overweighted) else "none is too heavy",
            lowest=known.min(),
            highest=known.max(),
            fisheries=overweighted,
        )

    @property
    def what_dispersion_is_implied(self) -> str:
        if len(self.tag_fits) < _FEWEST_PAIRS:
            return ""
        assumed, *others = np.unique(self.fit.model.arrays.recaptured.dispersion)
        ratio = (self.tag_fits.residual**2).mean()
        if others:
            return say("what_dispersion_is_implied", "several were assumed", ratio=ratio)
        return say("what_dispersion_is_implied", implied=assumed * ratio, assumed=assumed)

    @property
    def objective_table(self) -> Table | None:
        return fit_tables.objective(self.components) if observations(self.fit.model) else None

    @property
    def weights_table(self) -> Table | None:
        if self.age_weights.multiplier.isna().all():
            return None
        return fit_tables.weights(self._first_weights, self.age_weights, self._settled is not None)

    @cached_property
    def ages_figure(self) -> Drawing | None:
        if self.age_fits.empty:
            return None
        return Drawing(fit_figures.ages(self.age_fits), say("ages_figure"))

    @cached_property
    def mean_ages_figure(self) -> Drawing | None:
        if self.age_fits.empty:
            return None
        means = residuals.mean_ages(self.fit.model, self.fit.evaluation)
        return Drawing(
            fit_figures.mean_ages(means, season_names(self._given)), say("mean_ages_figure")
        )

    @cached_property
    def age_residuals_figure(self) -> Drawing | None:
        if self.age_fits.empty:
            return None
        return Drawing(
            fit_figures.age_residuals(self.age_fits, season_names(self._given)),
            say("age_residuals_figure"),
        )

    @cached_property
    def recaptures_figure(self) -> Drawing | None:
        if not self.has_recaptures:
            return None
        by_length = residuals.recaptures(self.fit.model, self.fit.evaluation, ["length_cm"])
        figure = fit_figures.recaptures(by_length, self.tag_fits, season_names(self._given))
        return Drawing(figure, say("recaptures_figure"))


def fit_model(
    data: Data, given: Keys, *, progress: Tell = silently, remind: Tell = to_terminal
) -> Mode:
    """Find the posterior mode, or with `fit: none` run the model at the values given.

    With `reweight`, the sample sizes of the ages are rescaled by method TA1.8 of Francis (2011).
    The search is repeated from scattered values, and `remind` is told of any better mode.
    """
    progress("Fitting the model")
    fit = cached(run_as_given if given.fit == "none" else find_mode, data.model)
    first_weights, settled = residuals.francis(fit.model, fit.evaluation), None
    if given.reweight and given.fit != "none":
        fit, settled = cached(reweighted, fit)
    starts = range(given.restarts if given.fit != "none" else 0)
    runs = [Run(scattered(fit.model, stream(given.seed, "restart", n))) for n in starts]
    restarts = pd.DataFrame(map(last_season, refitter("Restarts", progress)(runs)))
    mode = Mode(fit, first_weights, settled, restarts, data, given)
    if better := mode.whether_another_mode_is_better:
        remind(f"{better} Give starting values nearer to it under 'estimates'.")
    return mode


def on_bounds(model: Model, on_bound: np.ndarray) -> str:
    names = [parameter_name(name) for name in np.array(model.unknowns.names)[on_bound].tolist()]
    return "; ".join(names)
