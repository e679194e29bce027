"""Time of day, soak time and bait loss."""

from dataclasses import dataclass

import pandas as pd

from wgfsa.catchability.method import soak, timing
from wgfsa.catchability.method.levels import Sampler
from wgfsa.catchability.reading.keys import Keys
from wgfsa.catchability.reading.records import Data
from wgfsa.catchability.writing import factor_tables
from wgfsa.catchability.writing.estimate import Estimate
from wgfsa.catchability.writing.phrases import by_period
from wgfsa.paper import Table
from wgfsa.paper.wording import Wording

say = Wording("wgfsa.catchability", "timing")


@dataclass(frozen=True)
class Timing(Estimate):
    exposure: pd.DataFrame
    """By period, the mean times (hours since midnight), dawn_percent and dusk_percent."""
    soak_times: pd.DataFrame
    """period, soak_hours, se"""
    bait_loss: pd.DataFrame
    """By period, the rate of loss (per hour) and the baited share of the soak."""

    @property
    def has_operations(self) -> bool:
        return not self.exposure.empty

    @property
    def reports_soak_times(self) -> bool:
        """They were given, or some factor uses those of the operations."""
        return not self._data.soak_times.empty or self.has("soak") or self.has("bait_loss")

    @property
    def dawn_shares(self) -> str:
        return by_period(self.exposure, "dawn_percent", "%", self._data)

    @property
    def dusk_shares(self) -> str:
        return by_period(self.exposure, "dusk_percent", "%", self._data)

    @property
    def mean_soaks(self) -> str:
        return by_period(self.soak_times, "soak_hours", "hours", self._data)

    @property
    def that_given_shares_win(self) -> str:
        any_given = self.exposure.filter(like="_given").any(axis=None)
        return say("that_given_shares_win") if any_given else ""

    @property
    def how_soak_was_found(self) -> str:
        form = "reported" if len(self._data.soak_times) else "from the operations"
        return say("how_soak_was_found", form)

    @property
    def why_time_of_day_is_not_computed(self) -> str:
        return self._no_coefficients("why_time_of_day_is_not_computed", "timing")

    @property
    def why_soak_is_not_computed(self) -> str:
        return self._no_coefficients("why_soak_is_not_computed", "soak")

    @property
    def what_sd_means(self) -> str:
        any_sd = self.exposure.filter(like="_sd").notna().any(axis=None)
        return say("what_sd_means") if any_sd else ""

    @property
    def operations_table(self) -> Table | None:
        return factor_tables.operations(self.exposure, self._data) if self.has_operations else None

    @property
    def coefficients_table(self) -> Table | None:
        return factor_tables.slopes(self._data) if self.has("soak") or self.has("timing") else None

    @property
    def bait_loss_table(self) -> Table | None:
        if not self.has("bait_loss"):
            return None
        return factor_tables.soak(self.soak_times, self.bait_loss, self._data)

    def _no_coefficients(self, heading: str, factor: str) -> str:
        if self.has(factor):
            return ""
        adopted = self._data.supplied.factor.eq(factor).any()
        return say(heading, "adopted" if adopted else "not estimated")


def compare_timing(data: Data, given: Keys) -> Timing:
    """The factors `timing`, `soak` and `bait_loss` (eq:timing, eq:soak and eq:bait-loss).

    From local times of setting and hauling, soak times (hours), their coefficients, and counts of
    lost baits.
    """
    sampler = Sampler(given.seed, given.draws)
    exposed = timing.exposures(data.operations, given.dawn, given.dusk)
    soaks = soak.mean_times(data.soak_times, exposed)
    retention = soak.bait_retention(soaks, data.bait_loss)
    levels = {
        "timing": timing.levels(exposed, data.timing_coefficients, sampler),
        "soak": soak.appeal_levels(soaks, data.soak_coefficients, sampler),
        "bait_loss": soak.bait_levels(retention, data.names, sampler),
    }
    return Timing(levels, data, given, timing.by_period(exposed), soaks, retention)
