"""Catch rate against soak time, on which the CPUE adjustment rests."""

from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from wgfsa.lost_gear.method import estimator
from wgfsa.lost_gear.method.soak import soak_correlation
from wgfsa.lost_gear.writing import figures
from wgfsa.lost_gear.writing.losses import Losses
from wgfsa.paper import Drawing
from wgfsa.paper.numbers import digits_for, significant
from wgfsa.paper.wording import Wording

say = Wording("wgfsa.lost_gear", "soak")

_INTERVAL_HOURS = 2  # as in Figure 5 of Webber & Parker (2012)


@dataclass(frozen=True)
class Soaks:
    """The sets that have a soak time."""

    sets: int
    correlation: float
    """Spearman's, of catch per hook with soak time; NaN if either does not vary."""
    _timed: pd.DataFrame = field(repr=False)
    _losses: Losses = field(repr=False)

    @property
    def can_be_compared(self) -> bool:
        return self.sets > 2 and bool(pd.notna(self.correlation))

    @property
    def why_floor_is_untested(self) -> str:
        """A sentence, where the soaks cannot be compared."""
        if self.can_be_compared:
            return ""
        return say("why_floor_is_untested", "too few" if self.sets else "no soak times")

    @property
    def how_catch_rates_changed(self) -> str:
        """A clause that sets the longest quarter of soaks against the shortest."""
        short, long = self._quarters
        short_hours, long_hours = short.soak_hours.max(), long.soak_hours.min()
        return say(
            "how_catch_rates_changed",
            digits=digits_for(min(short_hours, long_hours - short_hours), 2),
            short_hours=short_hours,
            short_kg=_cpue_kg(short),
            long_hours=long_hours,
            long_kg=_cpue_kg(long),
        )

    @property
    def caveat(self) -> str:
        """A closing clause, if the correlation is less than two standard errors above zero."""
        if not self.correlation * self.sets**0.5 < 2:
            return ""
        return say("caveat", "above zero by chance" if self.correlation > 0 else "not above zero")

    @property
    def whether_floor_is_supported(self) -> str:
        """The floor against the longest soaks' catch rate, and the effect of using that instead."""
        floor_kg, long_kg = self._losses.cpue_floor_kg, _cpue_kg(self._quarters[1])
        if significant(floor_kg) == significant(long_kg):
            return say("whether_floor_is_supported", "matches")
        side = "above" if floor_kg > long_kg else "below"
        sets = self._losses.all_sets
        used_t, other_t = (estimator.adjusted_t(sets, kg / 1000) for kg in (floor_kg, long_kg))
        if not used_t > 0 or used_t == other_t:
            return say("whether_floor_is_supported", f"{side}, to no effect", floor_kg=floor_kg)
        change = abs(other_t / used_t - 1)
        return say("whether_floor_is_supported", side, floor_kg=floor_kg, change=change)

    @property
    def _quarters(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        hours = self._timed.soak_hours
        shortest, longest = hours.quantile(0.25), hours.quantile(0.75)
        if shortest == longest:  # most soaks are alike, so compare the ends
            shortest, longest = hours.min(), hours.max()
        return self._timed[hours <= shortest], self._timed[hours >= longest]

    @property
    def interval_hours(self) -> float:
        """The width of a box in `catch_rate_figure`."""
        if not self.sets:
            return _INTERVAL_HOURS
        hours = self._timed.soak_hours
        shown = hours.clip(upper=figures.soak_limit(hours))
        return figures.bin_width(shown, _INTERVAL_HOURS)

    @cached_property
    def catch_rate_figure(self) -> Drawing | None:
        if not self.can_be_compared:
            return None
        figure = figures.soak(self._timed, self._losses.cpue_floor_kg, self.interval_hours)
        return Drawing(figure, say("catch_rate_figure"))


def compare_soaks(losses: Losses) -> Soaks:
    """Set kg a hook against hours of soak, in all sets; Webber & Parker (2012), Figure 5."""
    timed = losses.all_sets[losses.all_sets.soak_hours.notna()]
    return Soaks(len(timed), soak_correlation(timed), timed, losses)


def _cpue_kg(sets: pd.DataFrame) -> float:
    return float(sets.catch_kg.sum() / sets.hooks_set.sum())
