"""Equations 2 to 6 of Agnew & Kirkwood (2005), joined so that any scenario can be run."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import pandas as pd

from wgfsa.iuu.method import catch, effort, unseen
from wgfsa.iuu.method.encounters import Encounters
from wgfsa.iuu.method.scenarios import Scenario


@dataclass(frozen=True)
class Estimator:
    """All that the scenarios have in common."""

    windows: pd.DataFrame
    factors: pd.DataFrame
    encounters: Encounters
    catch_rates: pd.DataFrame
    birds: pd.DataFrame
    bird_rate_factors: Mapping[str, float]
    areas: Sequence[str]
    years: Sequence[int]
    years_to_limit: Sequence[int]
    """Those with no sighting for which an upper limit is wanted."""
    unwatched_years: Sequence[int]
    draws: int
    confidence: float
    seed: int

    def run(self, scenarios: Sequence[Scenario]) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The estimates by scenario and year, and the upper limits for years with no sighting."""
        days = effort.corrected_days(
            self.windows, self.factors, self.encounters, self.bird_rate_factors, scenarios
        )
        totals = catch.estimate(
            days,
            self.catch_rates,
            self.birds,
            scenarios=[scenario.name for scenario in scenarios],
            years=self.years,
            draws=self.draws,
            confidence=self.confidence,
            seed=self.seed,
        )
        limits = unseen.upper_limits(
            self.years_to_limit,
            self.areas,
            self.encounters,
            self.catch_rates,
            self.birds,
            self.bird_rate_factors,
            self.confidence,
            scenarios,
        )
        # With no sighting there are no draws, so the spread is unknown.
        totals["sd"] = totals.sd.where(totals.year.isin(self.windows.year))
        totals = unseen.without_estimates(totals, self.unwatched_years)
        return unseen.with_upper_limits(totals, limits), limits

    def run_in(self, years: Collection[int], scenarios: Sequence[Scenario]) -> pd.DataFrame:
        """The estimates for some years with a sighting, which need no upper limits."""
        estimates, _ = replace(self, years_to_limit=[]).run(scenarios)
        return estimates[estimates.year.isin(years)]
