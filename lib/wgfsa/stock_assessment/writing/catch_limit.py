"""The section on the catch limit, which is given only if all has converged."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wgfsa.paper import Drawing, Table
from wgfsa.paper.numbers import number, percent
from wgfsa.paper.running.cache import cached
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined
from wgfsa.stock_assessment.method.projection.decision_rules import (
    OFTEN_CAPPED,
    RECRUITMENTS,
    RULES,
    Outlook,
    project,
    yields,
)
from wgfsa.stock_assessment.method.projection.equilibrium import last_split, u50
from wgfsa.stock_assessment.method.projection.futures import recent_strength
from wgfsa.stock_assessment.method.sampling.convergence import Inference
from wgfsa.stock_assessment.method.sampling.intervals import Estimates
from wgfsa.stock_assessment.reading.keys import Keys
from wgfsa.stock_assessment.reading.records import Data
from wgfsa.stock_assessment.writing import stock_figures, stock_tables
from wgfsa.stock_assessment.writing.convergence import Chains
from wgfsa.stock_assessment.writing.data import catch_digits
from wgfsa.stock_assessment.writing.kobe import Kobe, stocks_of
from wgfsa.stock_assessment.writing.model import name_of_rules, sigma_r
from wgfsa.stock_assessment.writing.phrases import fishery_name, season_names, with_unit
from wgfsa.stock_assessment.writing.running import Tell, silently, to_terminal

say = Wording("wgfsa.stock_assessment", "catch_limit")

_LAST_YEARS, _FALLING = 5, 0.0025
"""Status is still falling if a projection's last years take more than this share of B0."""


@dataclass(frozen=True, repr=False)
class Advice(Kobe):
    """The catch limit. Where there is none, frames are None and `conclusion` says why."""

    outlook: Outlook | None

    @property
    def digits(self) -> int:
        """The decimals with which the paper prints a catch in tonnes."""
        return catch_digits(self.inference.fit.model)

    @property
    def _recruitment(self) -> str:
        """The name of the recruitment under which the limit is found."""
        return stock_tables.RECRUITMENT[self._given.projection.recruitment]

    @property
    def sought(self) -> bool:
        """Whether the paper asks for a limit, even if it cannot give one."""
        return self._given.projects

    @property
    def projected(self) -> bool:
        return self.outlook is not None

    @property
    def limit_t(self) -> float:
        """NaN if nothing was projected, or if no catch breaks either rule."""
        return self.outlook.limit if self.outlook else np.nan

    @property
    def yields(self) -> pd.DataFrame:
        """rule, catch_t and its Monte Carlo error_t. The catches are NaN with no advice."""
        return yields(self.outlook)

    @property
    def yields_by_recruitment(self) -> pd.DataFrame | None:
        """As `yields`, under `long_term` and under `recent` recruitment."""
        return self.outlook.by_recruitment if self.outlook else None

    @property
    def by_area(self) -> pd.DataFrame | None:
        """Each fishery's share of the limit, and its catch_t."""
        return self.outlook.areas if self.outlook else None

    @property
    def risks(self) -> pd.DataFrame | None:
        """The chance of breaking each rule under each catch_t."""
        return self.outlook.risks if self.outlook else None

    @property
    def projection(self) -> pd.DataFrame | None:
        """Status by year under the limit."""
        return self.outlook.trajectory if self.outlook else None

    @property
    def conclusion(self) -> str:
        """The limit and the rule that sets it, or why there is none."""
        if not self.outlook:
            return no_limit(self._given)
        return limit(self.outlook, self.digits, name_of_rules(self._given))

    @property
    def what_the_limit_assumes(self) -> str:
        """Any departure from the annex, for wherever the limit is stated."""
        rules = self._given.projection
        departures = {
            "recent recruitment": rules.recruitment == "recent",
            "depredation": rules.depredation,
        }
        if not (any(departures.values()) and self.limit_t > 0):
            return ""
        form = " and ".join(name for name, departs in departures.items() if departs)
        return say("what_the_limit_assumes", form, depredation=rules.depredation)

    @property
    def which_yield_is_advised(self) -> str:
        """For the caption of `limit_table`."""
        if len(self.limits_t) < 2:
            return ""
        return say("which_yield_is_advised", recruitment=self._recruitment)

    @property
    def what_futures_assume(self) -> str:
        """For the caption of `risks_table`."""
        form = "depredation" if self._given.projection.depredation else ""
        return say("what_futures_assume", form, recruitment=self._recruitment)

    @property
    def what_projections_omit(self) -> str:
        if not self.projected:
            return ""
        lost = self._given.projection.depredation
        form = "depredation" if lost else ""
        return say("what_projections_omit", form, recruitment=self._recruitment, depredation=lost)

    @property
    def _recent_is_all(self) -> bool:
        """Whether the recent year classes are the very ones that are scaled to a mean of 1."""
        model = self.inference.fit.model
        recent = np.flatnonzero(model.estimated_year_classes)[
            -self._given.projection.recent_years :
        ]
        return np.array_equal(recent, np.flatnonzero(model.arrays.population.standardised))

    @property
    def how_strong_recent_recruitment_was(self) -> str:
        model, posterior = self.inference.fit.model, self.inference.posterior
        if not (self.outlook and posterior and model.estimated_year_classes.any()):
            return ""
        if self._recent_is_all:
            return say("how_strong_recent_recruitment_was", "untested")
        years = self._given.projection.recent_years
        classes = model.spawning_seasons[model.estimated_year_classes][-years:]
        strength = self._band(recent_strength(model, posterior.states, years))
        return say(
            "how_strong_recent_recruitment_was",
            years=[*map(str, classes)],
            strength=with_unit(strength, 0, "%", 100),
        )

    @property
    def limits_t(self) -> dict[str, float]:
        """Under `long_term` and under `recent` recruitment, where there is one."""
        if (both := self.yields_by_recruitment) is None:
            return {}
        return dict(both[both.rule == "limit"][["recruitment", "catch_t"]].dropna().to_numpy())

    @property
    def under_other_recruitment(self) -> str:
        for name, limit_t in self.limits_t.items():
            if name != self._given.projection.recruitment and not self._recent_is_all:
                other = stock_tables.RECRUITMENT[name]
                return say(
                    "under_other_recruitment",
                    recruitment=other,
                    limit_t=limit_t,
                    digits=self.digits,
                )
        return ""

    @property
    def what_recent_recruitment_would_do(self) -> str:
        """For the discussion."""
        limits = self.limits_t
        if len(limits) < len(RECRUITMENTS) or not limits["long_term"] or self._recent_is_all:
            return ""
        change = limits["recent"] / limits["long_term"] - 1
        if number(100 * change, 1) == number(0, 1):
            form = "the same"
        else:
            form = "higher" if change > 0 else "lower"
        if limits["recent"] < self.inference.fit.model.catches.iloc[-1].sum():
            form += ", and below the last removals"
        return say("what_recent_recruitment_would_do", form, change=abs(change))

    @property
    def where_the_limit_leads(self) -> str:
        """For the discussion."""
        if (path := self.projection) is None or not self.limit_t > 0:
            return ""
        status, label = path.set_index("year")["median"], season_names(self._given)
        if percent(status.min(), 1) != percent(status.iloc[-1], 1):
            form = "lowest on the way"
        else:
            form = "still falling" if status.diff(_LAST_YEARS).iloc[-1] < -_FALLING else ""
        return say(
            "where_the_limit_leads",
            form,
            final=status.iloc[-1],
            final_season=label(status.index[-1]),
            lowest=status.min(),
            lowest_season=label(status.idxmin()),
        )

    @property
    def how_precise(self) -> str:
        if not (self.outlook and self.limit_t > 0 and self.outlook.error >= 0):
            return ""
        futures, error_t = self.outlook.futures, self.outlook.error
        return say("how_precise", futures=futures, error_t=error_t, digits=self.digits + 1)

    @property
    def against_last_removals(self) -> str:
        removed = self.inference.fit.model.catches.sum(axis=1)
        if not (self.limit_t > 0 and removed.iloc[-1]):
            return ""
        return say(
            "against_last_removals",
            limit_t=self.limit_t,
            removed_t=removed.iloc[-1],
            season=season_names(self._given)(removed.index[-1]),
            digits=self.digits,
        )

    @property
    def how_it_is_split(self) -> str:
        if self.by_area is None or len(self.by_area) < 2 or not self.limit_t > 0:
            return ""
        digits = self.digits
        areas = [
            say(
                "part_of_limit",
                catch_t=tonnes,
                digits=digits,
                fishery=fishery_name(name, self._given),
            )
            for name, tonnes in self.by_area[["fishery", "catch_t"]].to_numpy()
        ]
        adds_up = number(self.by_area.catch_t.round(digits).sum(), digits) == number(
            self.limit_t, digits
        )
        return say("how_it_is_split", "" if adds_up else "the parts do not add up", parts=areas)

    @property
    def with_projection(self) -> str:
        """For the caption of `trajectory_figure`, from its comma."""
        if not self.projected:
            return ""
        form = "" if self.limit_t > 0 else "no catch"
        return say("with_projection", form, limit_t=self.limit_t, digits=self.digits)

    @cached_property
    def trajectory_figure(self) -> Drawing:
        given = self._given
        past = Estimates(self.inference.fit, self.inference.posterior, given.confidence)
        return Drawing(
            stock_figures.trajectory(past, self.outlook, given.projection, season_names(given)),
            say("trajectory_figure"),
        )

    @property
    def limit_table(self) -> Table | None:
        return stock_tables.limit(self.outlook, self.digits) if self.outlook else None

    @property
    def risks_table(self) -> Table | None:
        rules = self._given.projection
        return stock_tables.risks(self.outlook, rules, self.digits) if self.outlook else None


def apply_decision_rules(
    posterior: Chains, given: Keys, *, progress: Tell = silently, remind: Tell = to_terminal
) -> Advice:
    """The largest constant catch (tonnes) that meets both rules; sections 5.2 and 5.3 of the annex.

    Only a posterior that has converged is projected. `remind` is told if the limit often cannot
    be taken.
    """
    progress("Solving the decision rules")
    projected = outlook(posterior.inference, given, posterior.data)
    if caution := untakeable(projected):
        remind(f"{caution} Check 'projection.catch_split' and the selectivities.")
    model = posterior.inference.fit.model
    asked = {name: given.projection.catch_split.get(name, 0.0) for name in model.fisheries}
    split = posterior.data.catch_split or (asked if any(asked.values()) else last_split(model))
    rates = cached(u50, model, stocks_of(posterior.inference), split) if split else None
    return Advice(posterior.inference, rates, given, projected)


def outlook(inference: Inference, given: Keys, data: Data) -> Outlook | None:
    if not (given.catch_limit and inference.posterior and inference.converged):
        return None
    model, stocks = inference.fit.model, inference.posterior.states
    options = (given.projection, sigma_r(given, data), given.seed, given.confidence)
    return cached(project, model, stocks, data.catch_split, *options)


def limit(outlook: Outlook, digits: int, called: str = "CCAMLR’s decision rules") -> str:
    catches = outlook.rules.set_index("rule").catch_t
    if np.isnan(outlook.limit):
        return say("conclusion", "neither rule can be broken")
    if not outlook.limit:
        broken = [rule for rule in RULES if catches[rule] == 0]
        return say("conclusion", "a limit of zero", rules=broken, n=len(broken))
    (other_t,) = (catches[rule] for rule in RULES if rule != outlook.binding)
    form = f"set by {outlook.binding}"
    if np.isnan(other_t):
        form += " alone"
    advice = say(
        "conclusion", form, rules=called, limit_t=outlook.limit, other_t=other_t, digits=digits
    )
    return joined(advice, untakeable(outlook))


def no_limit(given: Keys) -> str:
    """Why a paper gives no catch limit."""
    if not given.catch_limit:
        return say("conclusion", "not sought")
    return say("conclusion", "not converged" if given.fit == "mcmc" else "not sampled")


def untakeable(outlook: Outlook | None) -> str:
    """A caution if the rules are met partly by failing to take the limit; otherwise empty."""
    if not outlook or outlook.capped <= OFTEN_CAPPED:
        return ""
    return say("untakeable", share=outlook.capped)
