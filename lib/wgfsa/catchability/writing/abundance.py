"""Corrected catch rates, and the abundance that they imply."""

from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from wgfsa.catchability.method.abundance import change, corrected
from wgfsa.catchability.reading.keys import Keys
from wgfsa.catchability.reading.names import when
from wgfsa.catchability.reading.records import Data
from wgfsa.catchability.writing import figures, result_tables
from wgfsa.catchability.writing.overall import Overall
from wgfsa.catchability.writing.phrases import MOST_NAMED, whose
from wgfsa.paper import Drawing, Markup, Table
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import sentences

say = Wording("wgfsa.catchability", "abundance")


@dataclass(frozen=True)
class Abundance:
    rates: pd.DataFrame
    """species, period, year, cpue, delta_q, corrected, lower, upper, in the units given"""
    apparent: pd.DataFrame
    """Abundance over the baseline's, by species and period: nominal, corrected, lower, upper."""
    _data: Data = field(repr=False)
    _given: Keys = field(repr=False)

    @property
    def has_rates(self) -> bool:
        return not self.rates.empty

    @property
    def references(self) -> str:
        return Markup("@tbl:cpue; @fig:cpue" if self._is_series else "@tbl:cpue")

    @property
    def in_unit(self) -> str:
        return f" ({self._given.cpue_unit})" if self._given.cpue_unit else ""

    @property
    def how_years_between_are_treated(self) -> str:
        return say("how_years_between_are_treated") if self.rates.period.isna().any() else ""

    @property
    def what_the_correction_does(self) -> str:
        return abundance(self.apparent)

    @property
    def what_the_rates_imply(self) -> str:
        if self.apparent.empty:
            return say("what_the_rates_imply", "nothing to compare")
        return sentences(say("what_the_rates_imply"), self.what_the_correction_does)

    @property
    def what_the_intervals_cover(self) -> str:
        return say("what_the_intervals_cover") if self._has_intervals else ""

    @property
    def with_intervals(self) -> str:
        """For the figure's caption, if there are any."""
        return (
            say("with_intervals", confidence=self._given.confidence) if self._has_intervals else ""
        )

    @property
    def rates_table(self) -> Table | None:
        return result_tables.series(self.rates) if self.has_rates else None

    @property
    def apparent_table(self) -> Table | None:
        return result_tables.abundance(self.apparent) if len(self.apparent) else None

    @cached_property
    def rate_figures(self) -> dict[str, Drawing]:
        indexed = [name for name in self._data.names if name in set(self.rates.species)]
        if not self._is_series:
            return {}
        return {
            label: Drawing(
                figures.catch_rates(self.rates, batch, self._data.periods, self.in_unit),
                say("rate_figures", species=whose(batch)),
            )
            for label, batch in figures.batches("cpue", indexed).items()
        }

    @property
    def _has_intervals(self) -> bool:
        return bool(self.rates.lower.notna().any())

    @property
    def _is_series(self) -> bool:
        """Two points make no figure."""
        return bool((self.rates.species.value_counts() > 2).any())


def correct_catch_rates(overall: Overall, data: Data, given: Keys) -> Abundance:
    """Nominal catch rates, in any unit, over the product, and abundance from them (eq:catch)."""
    products, level = overall.changes.products, given.confidence
    apparent = change(data.cpue, products, data.names, data.periods, level, given.cpue_power)
    return Abundance(corrected(data.cpue, products, level), apparent, data, given)


def abundance(apparent: pd.DataFrame) -> str:
    """What the correction does to the change in apparent abundance in the last period."""
    known = apparent.dropna(subset="corrected")
    if known.empty:
        return ""
    latest = known[known.period == known.period.iloc[-1]]
    period, baseline = when(latest.period.iloc[0]), when(latest.baseline.iloc[0])
    if len(latest) > MOST_NAMED:
        return say(
            "what_the_correction_does",
            "too many to name",
            period=period,
            baseline=baseline,
            lowest_nominal=latest.nominal.min(),
            highest_nominal=latest.nominal.max(),
            lowest_corrected=latest.corrected.min(),
            highest_corrected=latest.corrected.max(),
        )
    levels = [
        say("level", "named later" if position else "first named", **row)
        for position, row in enumerate(latest.to_dict("records"))
    ]
    return say("what_the_correction_does", period=period, baseline=baseline, levels=levels)
