"""Days fished: from each incident to the days of IUU fishing that it stands for."""

from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from wgfsa.iuu.method import effort, rates
from wgfsa.iuu.reading.keys import Keys
from wgfsa.iuu.reading.records import Data
from wgfsa.iuu.writing import effort_figures, effort_tables
from wgfsa.iuu.writing.correction import Correction
from wgfsa.iuu.writing.daily_rates import DailyRates
from wgfsa.paper import Drawing, Markup, Table
from wgfsa.paper.numbers import digits_for, number
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import sentences

say = Wording("wgfsa.iuu", "days_fished")


@dataclass(frozen=True)
class DaysFished:
    windows: pd.DataFrame = field(repr=False)
    """Each incident's earliest and latest dates, which no scenario changes."""
    correction: Correction = field(repr=False)
    daily: DailyRates = field(repr=False)
    _by_scenario: pd.DataFrame = field(repr=False)
    _given: Keys = field(repr=False)

    @property
    def incidents(self) -> pd.DataFrame:
        """By scenario and incident: the dates, days (D), p, corrected_days (A) and summer_share."""
        return self._by_scenario.drop(columns=["distribution", "from_calendar"])

    @property
    def _baseline(self) -> pd.DataFrame:
        return self._by_scenario[self._by_scenario.scenario == self._given.scenarios[0].name]

    @property
    def assigned_days(self) -> int:
        """The sum of D."""
        return int(self.windows.days.sum())

    @property
    def corrected_days(self) -> float:
        """The sum of A, in the baseline."""
        return float(self._baseline.corrected_days.sum())

    @property
    def _has_timeline(self) -> bool:
        return len(self.windows) > 2 and not self.correction.patrols

    @property
    def what_they_add_up_to(self) -> Markup:
        """Sentences on the days assigned and corrected, and on the rates that they are given."""
        if self.windows.empty:
            return say.markup("what_they_add_up_to", "no incident")
        days = say(
            "what_they_add_up_to",
            "with a timeline" if self._has_timeline else "",
            assigned=self.assigned_days,
            corrected=self.corrected_days,
        )
        return sentences(days, self._daily_catch())

    def _daily_catch(self) -> str:
        incidents = self.with_rates
        least_t, most_t = rates.mean_catch_t(incidents).agg(["min", "max"])
        digits = digits_for(most_t, 2)
        return say(
            "daily_catch",
            "one rate" if number(least_t, digits) == number(most_t, digits) else "several rates",
            least_t=least_t,
            most_t=most_t,
            digits=digits,
            differing=[key for key in ("area", "year") if incidents[key].nunique() > 1],
        )

    @property
    def with_rates(self) -> pd.DataFrame:
        """The baseline's incidents, each with the catch rates of its year and area."""
        return self._baseline.merge(self.daily.catch_rates, on=["year", "area"])

    @property
    def incidents_table(self) -> Table | None:
        return None if self.windows.empty else effort_tables.incidents(self._baseline, self._given)

    @property
    def distributions_table(self) -> Table | None:
        if self.windows.empty:
            return None
        return effort_tables.distributions(self._baseline, self.daily.catch_rates, self._given)

    @cached_property
    def windows_figure(self) -> Drawing | None:
        """None where there is a calendar, whose figure shows the incidents."""
        if not self._has_timeline:
            return None
        return Drawing(effort_figures.windows(self.windows), say("windows_figure"))


def count_days(correction: Correction, daily: DailyRates, data: Data, given: Keys) -> DaysFished:
    """The days between each incident's earliest and latest dates, and those days times p.

    These are equations 1 and 2 of Agnew & Kirkwood (2005). Each incident is paired with the daily
    rates of its year and area.
    """
    encounters = correction.encounters
    windows = effort.windows(data.incidents, encounters.passes, given.fishing_year)
    days = effort.corrected_days(
        windows, correction.factors, encounters, given.bird_rate_factors, given.scenarios
    )
    return DaysFished(windows, correction, daily, days, given)
