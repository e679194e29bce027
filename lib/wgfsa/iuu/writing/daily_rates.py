"""Catch rates and uncertainty: what a day's fishing takes."""

from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from wgfsa.iuu.method import rates
from wgfsa.iuu.reading.keys import Keys
from wgfsa.iuu.reading.records import Data
from wgfsa.iuu.writing import effort_figures, effort_tables
from wgfsa.paper import Drawing, Table
from wgfsa.paper.wording import Wording

say = Wording("wgfsa.iuu", "daily_rates")


@dataclass(frozen=True)
class DailyRates:
    catch_rates: pd.DataFrame
    """By year and area, the mean and SD of √(tonnes a day) and ln(thousands of hooks a day)."""
    bird_rates: pd.DataFrame
    """Each observer record, with its rate (birds per thousand hooks) and its weight."""
    _data: Data = field(repr=False)
    _given: Keys = field(repr=False)

    @property
    def observer_records(self) -> int:
        return len(self.bird_rates)

    @property
    def when_observed(self) -> str:
        """Such as ` in 1997`, with its space, or nothing where the cruises have no dates."""
        dates = pd.concat([self.bird_rates.start, self.bird_rates.end]).dropna()
        if dates.empty:
            return ""
        first, last = dates.min().year, dates.max().year
        form = "one year" if first == last else "several years"
        return " " + say("when_observed", form, first=first, last=last)

    @property
    def how_vessels_are_shown(self) -> str:
        numbered = self.bird_rates.vessel.notna().any() and not self._given.vessel_names
        return say("how_vessels_are_shown") if numbered else ""

    @property
    def _fitted(self) -> bool:
        return bool((self.catch_rates.source != "supplied").any())

    @property
    def where_they_came_from(self) -> str:
        """Where the means and SDs came from, to follow `were`."""
        if not self._fitted:
            return say("where_they_came_from", "supplied")
        form = "some of each" if len(self._data.catch_rates) else "fitted"
        return say("where_they_came_from", form, days=len(self._data.licensed_days))

    @property
    def how_birds_are_drawn(self) -> str:
        """How the bootstrap picks its rates, and their means."""
        birds = self.bird_rates
        if birds.empty:
            return ""
        summer, winter = (rates.mean_bird_rate(birds, period) for period in ("summer", "winter"))
        if (birds.period == rates.ALL_YEAR).all():
            return say("how_birds_are_drawn", "records not divided by period", rate=summer)
        return say("how_birds_are_drawn", summer=summer, winter=winter)

    @property
    def birds_table(self) -> Table | None:
        return effort_tables.birds(self.bird_rates) if self.observer_records else None

    @cached_property
    def quantiles_figure(self) -> Drawing | None:
        if not self._fitted:
            return None
        figure = effort_figures.normal_quantiles(self._data.licensed_days)
        return Drawing(figure, say("quantiles_figure"))


def fit_rates(data: Data, given: Keys) -> DailyRates:
    """Fit licensed vessels' daily catch (t) and hooks, and weight the observed bird rates.

    These are CPUE, H and M in equations 3 and 4 of Agnew & Kirkwood (2005). A catch rate that was
    supplied takes the place of a fit.
    """
    fitted = rates.fit(data.licensed_days, data.areas, given.pool_catch_rates)
    birds = rates.bird_rates(data.bird_rates, given.bird_weight_hooks)
    return DailyRates(rates.combine(data.catch_rates, fitted), birds, data, given)
