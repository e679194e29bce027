"""The sections on biomass, status, selectivity, year classes and exploitation."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wgfsa.paper import Drawing, Table
from wgfsa.paper.numbers import digits_for, number
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import compared, joined, sentences
from wgfsa.stock_assessment.method.fitting.mode import Fit
from wgfsa.stock_assessment.method.model.arrays import Model
from wgfsa.stock_assessment.method.sampling.intervals import Estimates
from wgfsa.stock_assessment.reading.keys import Keys
from wgfsa.stock_assessment.reading.records import Data
from wgfsa.stock_assessment.writing import fit_tables, stock_figures, stock_tables
from wgfsa.stock_assessment.writing.convergence import Chains
from wgfsa.stock_assessment.writing.phrases import season_names, with_unit
from wgfsa.stock_assessment.writing.running import Tell, to_terminal

say = Wording("wgfsa.stock_assessment", "status")

_TREND = 5
"""The seasons over which the trend in status is stated."""
_ALIKE = 0.01
"""Year classes within this of each other have no strongest and weakest."""


@dataclass(frozen=True, repr=False)
class StockEstimates:
    """Posterior medians if the posterior was sampled, and otherwise values at the mode.

    A phrase is empty where it has nothing to state.
    """

    estimates: Estimates
    data: Data
    _given: Keys

    @property
    def model(self) -> Model:
        return self.estimates.fit.model

    @property
    def digits(self) -> int:
        """The decimals with which the paper prints a biomass in tonnes."""
        return digits_for(self.b0_t)

    @property
    def _last_season(self) -> str:
        return season_names(self._given)(self.model.seasons[-1])

    @property
    def b0_t(self) -> float:
        return float(self.estimates.band("b0").central)

    @property
    def ssb_t(self) -> float:
        """In the last season."""
        return float(self.estimates.band("ssb").central[-1])

    @property
    def status(self) -> float:
        """SSB in the last season, as a share of B0."""
        return float(self.estimates.band("status").central[-1])

    @cached_property
    def by_season(self) -> pd.DataFrame:
        """SSB (tonnes), status, recruits and exploitation, with their limits."""
        return self.estimates.by_season()

    @cached_property
    def parameters(self) -> pd.DataFrame:
        """Each parameter that is not fixed, with its prior, bounds and estimates."""
        return self.estimates.parameters()

    @property
    def has_parameters(self) -> bool:
        return not self.parameters.empty

    @property
    def estimated_or_set(self) -> str:
        free = self.model.unknowns.free[self.model.arrays.layout.b0]
        return say("estimated_or_set", "estimated" if free and self._given.fit != "none" else "set")

    @property
    def b0_in_words(self) -> str:
        """With its unit and any interval, as are the next three."""
        return with_unit(self.estimates.band("b0"), self.digits, " tonnes")

    @property
    def ssb_in_words(self) -> str:
        return with_unit(self.estimates.band("ssb").at(-1), self.digits, " tonnes")

    @property
    def status_in_words(self) -> str:
        return with_unit(self.estimates.band("status").at(-1), 1, "%", 100)

    @property
    def exploitation_in_words(self) -> str:
        return with_unit(self.estimates.band("pressure").at(-1), 1, "%", 100)

    @property
    def against_target(self) -> str:
        """`higher than`, `lower than` or `the same as`."""
        return compared(100 * self.status, 100 * self._given.projection.escapement_level, 1)

    @property
    def where_it_stands(self) -> str:
        """For the discussion: status, and how it has moved."""
        by_season = self.estimates.band("status").central
        back = min(_TREND, len(by_season) - 1)
        now, then = 100 * by_season[-1], 100 * by_season[-1 - back]
        if not back:
            form = "one season"
        elif number(now, 1) == number(then, 1):
            form = "unchanged"
        else:
            form = "up" if now > then else "down"
        return say(
            "where_it_stands",
            form,
            the_stock=say("the_stock", "not fitted" if self._given.fit == "none" else ""),
            now=now,
            then=then,
            season=season_names(self._given)(self.model.seasons[-1 - back]),
        )

    @property
    def draws_below_levels(self) -> str:
        if not (posterior := self.estimates.posterior):
            return ""
        last, rules = posterior.status[:, -1], self._given.projection
        if last.min() >= max(rules.escapement_level, rules.depletion_level):
            return say("draws_below_levels", "none")
        return say(
            "draws_below_levels",
            below_target=(last < rules.escapement_level).mean(),
            depleted=(last < rules.depletion_level).mean(),
            level=rules.depletion_level,
        )

    @property
    def whether_b0_is_on_a_bound(self) -> str:
        caution = b0_on_bound(self.estimates.fit)
        if caution and self.estimates.has_intervals and not self.estimates.posterior:
            return joined(caution, say("b0_on_bound", "intervals from the curvature"))
        return caution

    @property
    def why_no_intervals(self) -> str:
        if self._given.fit != "mpd" or self.estimates.has_intervals:
            return ""
        return say("why_no_intervals")

    @property
    def when_catch_was_not_met(self) -> str:
        short = self.model.seasons[self.estimates.fit.evaluation.capped]
        if not len(short):
            return ""
        first = season_names(self._given)(short[0])
        form = "" if len(short) > 1 else "one season"
        return say("when_catch_was_not_met", form, seasons=len(short), first=first)

    @property
    def when_fish_are_selected(self) -> str:
        """By the first age at which a fishery's mean curve reaches half of its height."""
        model, curves = self.model, self.estimates.band("selectivity").central.mean(1)
        half = model.ages[(curves >= curves.max(1, keepdims=True) / 2).argmax(1)]
        ages = pd.Series(half, model.selectivity_of)
        return say(
            "when_fish_are_selected",
            "" if ages.nunique() > 1 else "at one age",
            youngest=ages.min(),
            earliest=ages.idxmin(),
            oldest=ages.max(),
            latest=ages.idxmax(),
        )

    @property
    def strongest_and_weakest(self) -> str:
        """Of the year classes."""
        informed = self.model.estimated_year_classes
        if not informed.any():
            return say("which_year_classes", "none")
        central = self.estimates.band("year_classes").central
        strength = pd.Series(central, self.model.spawning_seasons)[informed]
        if self._given.fit == "none":
            form = "all are free" if informed.all() else "some are free"
        else:
            form = "all are estimated" if informed.all() else "some are estimated"
        which = say("which_year_classes", form, years=[*map(str, strength.index)])
        if np.ptp(strength) <= _ALIKE:
            return which
        extremes = say(
            "strongest_and_weakest",
            strongest=strength.idxmax(),
            highest=strength.max(),
            weakest=strength.idxmin(),
            lowest=strength.min(),
        )
        return sentences(which, extremes)

    @property
    def how_year_classes_are_scaled(self) -> str:
        arrays = self.model.arrays
        if not arrays.population.standardised.any():
            return ""
        return say(
            "how_year_classes_are_scaled", "" if arrays.priors.simplex is None else "a simplex"
        )

    def _of_intervals(self, name: str) -> str:
        return say(name, level=self._given.confidence) if self.estimates.has_intervals else ""

    @property
    def how_drawn_year_classes_are_scaled(self) -> str:
        arrays = self.model.arrays
        raw = arrays.population.standardised.any() and arrays.priors.simplex is None
        return say("how_drawn_year_classes_are_scaled") if raw else ""

    @property
    def what_intervals_omit(self) -> str:
        return self._of_intervals("what_intervals_omit")

    @property
    def what_recruits_omit(self) -> str:
        if self.model.estimated_year_classes.all():
            return ""
        return self._of_intervals("what_recruits_omit")

    @property
    def with_intervals(self) -> str:
        """The end of a caption, such as `, with 95% intervals`."""
        return self._of_intervals("with_intervals")

    @property
    def what_bands_are(self) -> str:
        return self._of_intervals("what_bands_are")

    @property
    def what_brackets_hold(self) -> str:
        return self._of_intervals("what_brackets_hold")

    @property
    def status_table(self) -> Table:
        return stock_tables.stock(self.estimates, self._last_season, self.digits)

    @property
    def seasons_table(self) -> Table:
        return stock_tables.by_season(self.by_season, season_names(self._given), self.digits)

    @property
    def parameters_table(self) -> Table | None:
        if not self.has_parameters:
            return None
        return fit_tables.parameters(self.parameters, self.estimates, self._given.fit != "none")

    @cached_property
    def selectivity_figure(self) -> Drawing:
        return Drawing(stock_figures.selectivities(self.estimates), say("selectivity_figure"))

    @cached_property
    def year_classes_figure(self) -> Drawing | None:
        if not self.model.estimated_year_classes.any():
            return None
        return Drawing(stock_figures.year_classes(self.estimates), say("year_classes_figure"))

    @cached_property
    def exploitation_figure(self) -> Drawing | None:
        if not self.model.catches.any(axis=None):
            return None
        return Drawing(
            stock_figures.exploitation(self.estimates, season_names(self._given)),
            say("exploitation_figure"),
        )


def estimate_stock(posterior: Chains, given: Keys, *, remind: Tell = to_terminal) -> StockEstimates:
    """B0 and SSB (tonnes), status and the parameters, with intervals at `confidence`.

    `remind` is told if a bound decides B0, or if the stock cannot supply the catch.
    """
    inference = posterior.inference
    stock = StockEstimates(
        Estimates(inference.fit, inference.posterior, given.confidence), posterior.data, given
    )
    if bounded := stock.whether_b0_is_on_a_bound:
        remind(f"{bounded} Widen the bound, or add data that show abundance.")
    if stock.when_catch_was_not_met:
        remind("The stock is too small to supply the catch. Check the catches' unit, and B0.")
    return stock


def b0_on_bound(fit: Fit) -> str:
    """A caution if a bound decides B0; otherwise empty."""
    unknowns, at = fit.model.unknowns, fit.model.arrays.layout.b0
    if not fit.on_bound[at]:
        return ""
    middle = (unknowns.lower[at] + unknowns.upper[at]) / 2
    return say("b0_on_bound", "lower" if unknowns.values[at] < middle else "upper")
