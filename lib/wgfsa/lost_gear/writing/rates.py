"""Loss rates, over all groomed sets and by season, gear, vessel, depth and area."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from wgfsa.lost_gear.method import grooming
from wgfsa.lost_gear.reading import frames
from wgfsa.lost_gear.reading.keys import Keys
from wgfsa.lost_gear.writing import rate_tables
from wgfsa.lost_gear.writing.grooming import Groomed
from wgfsa.lost_gear.writing.phrases import in_sentence
from wgfsa.paper import Markup, Table
from wgfsa.paper.numbers import number
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import sentence

say = Wording("wgfsa.lost_gear", "rates")


@dataclass(frozen=True)
class Rates:
    """Hooks lost for each hook set, in the groomed data."""

    hooks_lost: float
    overall: float
    """The rate over all groomed sets; NaN if there are none."""
    digits: int
    """The decimals to which rates are printed."""
    by_season_and_area: pd.DataFrame = field(repr=False)
    _groomed: Groomed = field(repr=False)
    _given: Keys = field(repr=False)
    _area: str

    @property
    def what_reports_cover(self) -> str:
        """The abstract's sentence on the share of hooks with a report, and the share lost."""
        if not self._groomed.sets:
            return say("what_reports_cover", "no groomed set")
        retained = self._groomed.retained
        return say(
            "what_reports_cover", retained=retained, rate=self.overall, digits=self.digits - 2
        )

    @property
    def how_seasons_differed(self) -> str:
        ends = extremes(self._sets, "season", self._given)
        return say("how_seasons_differed", _form_of(ends), **ends) if ends else ""

    @property
    def how_gears_differed(self) -> Markup:
        return self._compared("how_gears_differed", "gear") if self._has_gear else Markup("")

    @property
    def how_vessels_differed(self) -> Markup:
        return self._compared("how_vessels_differed", "vessel")

    @property
    def how_depths_differed(self) -> Markup:
        if not self._sounded:
            return Markup("")
        if halves := depth_halves(self._sets, self._given):
            return say.markup("how_depths_differed", **halves)
        could_be_halved = self._sounded >= 2 * max(self._given.few_sets, 1)
        return say.markup("how_depths_differed", "alike" if could_be_halved else "too few sets")

    @property
    def how_areas_differed(self) -> Markup:
        return self._compared("how_areas_differed", "ssru")

    @property
    def where_most_was_lost(self) -> str:
        """A sentence, if one of several areas lost more hooks than any other."""
        areas = grooming.summary(self._sets[self._sets.groomed], "ssru").set_index("ssru")
        most = areas[areas.hooks_lost == areas.hooks_lost.max()]
        if len(areas) < 2 or len(most) > 1:
            return ""
        shares = most.iloc[0] / areas.sum()
        return say(
            "where_most_was_lost",
            area=self._area,
            name=most.index[0],
            of_losses=shares.hooks_lost,
            of_effort=shares.hooks_after,
        )

    @property
    def caution_on_few_sets(self) -> str:
        few_sets = self._given.few_sets
        return say("caution_on_few_sets", few_sets=few_sets) if few_sets > 1 else ""

    def _compared(self, name: str, key: str) -> Markup:
        """The sentence on the groups of `key`: their extremes, or why there are none."""
        ends = extremes(self._sets, key, self._given)
        group_sizes = self._sets[self._sets.groomed].groupby(key).size()
        if ends:
            form = _form_of(ends)
        elif len(group_sizes) == 1:
            form = "only one"
        elif (group_sizes >= self._given.few_sets).sum() < 2:
            form = "too few sets"
        else:
            form = "alike"
        return say.markup(name, form, area=self._area, **ends)

    @property
    def season_table(self) -> Table | None:
        return self._table("season", "Season")

    @property
    def gear_table(self) -> Table | None:
        if not (self._groomed.sets and self._has_gear):
            return None
        sets = self._sets
        return rate_tables.rates_by_season(sets, sets.gear, "Gear", self._given, overall=True)

    @property
    def vessel_table(self) -> Table | None:
        return rate_tables.vessels(self._sets, self._given) if self._groomed.sets else None

    @property
    def depth_table(self) -> Table | None:
        if not self._sounded:
            return None
        return rate_tables.rates(self._sets[self._sets.groomed], "depth", "Depth (m)", self._given)

    @property
    def area_table(self) -> Table | None:
        return self._table("ssru", sentence(self._area))

    @property
    def _sets(self) -> pd.DataFrame:
        return self._groomed.all_sets

    @property
    def _has_gear(self) -> bool:
        return bool(self._sets.gear.notna().any())

    @property
    def _sounded(self) -> int:
        """The number of groomed sets with a depth."""
        return int(self._sets.depth_m[self._sets.groomed].count())

    def _table(self, key: str, header: str) -> Table | None:
        return (
            rate_tables.rates(self._sets, key, header, self._given) if self._groomed.sets else None
        )


def compare_rates(groomed: Groomed, given: Keys, area: str = "area") -> Rates:
    """Hooks lost over hooks set in the groomed sets; Webber & Parker (2012), equation 1.

    `given` supplies `few_sets` and the depth bands, in metres. `area` is what an area is called.
    """
    sets = groomed.all_sets
    frames.require(sets, "ssru")
    in_all = grooming.summary(sets).iloc[0]
    return Rates(
        float(in_all.hooks_lost),
        float(in_all.rate),
        rate_tables.rate_digits(sets),
        grooming.summary(sets, "season", "ssru"),
        groomed,
        given,
        area,
    )


def extremes(sets: pd.DataFrame, key: str, given: Keys) -> dict[str, Any]:
    """The `low` and `high` rates, their `digits`, and the groups that lost `least` and `most`.

    Only groups with enough sets are compared, and there is nothing unless their rates differ.
    `beyond` is whether a group with under `few_sets` has a rate outside those two.
    """
    groups = grooming.summary(sets.dropna(subset=key), key)
    enough = groups[groups.sets_after >= max(given.few_sets, 1)]
    digits = rate_tables.rate_digits(sets)
    rounded = enough.rate.map(lambda rate: number(rate, digits))
    if rounded.nunique() < 2:
        return {}
    namers: dict[str, Any] = {"season": given.season_label, "gear": in_sentence}
    names = enough[key].map(namers.get(key, str))
    low, high = enough.rate.min(), enough.rate.max()
    least, most = (sorted(names[rounded == number(end, digits)]) for end in (low, high))
    return {
        "low": low,
        "high": high,
        "digits": digits,
        "least": least,
        "most": most,
        "few_sets": given.few_sets,
        "beyond": not groups.rate.dropna().between(low, high).all(),
    }


def _form_of(ends: dict[str, Any]) -> str:
    return "of those with enough sets" if ends["beyond"] else ""


def depth_halves(sets: pd.DataFrame, given: Keys) -> dict[str, Any]:
    """The groomed sets' `median_m`, and the loss rates of the `shallow` and the `deep` half.

    There is nothing unless each half has enough sets.
    """
    sounded = sets[sets.groomed & sets.depth_m.notna()]
    median_m, digits = sounded.depth_m.median(), rate_tables.rate_digits(sets)
    halves = grooming.summary(sounded.assign(deep=sounded.depth_m > median_m), "deep")
    if len(halves) < 2 or halves.sets_after.min() < given.few_sets:
        return {}
    shallow, deep = halves.rate
    return {"median_m": median_m, "shallow": shallow, "deep": deep, "digits": digits}
