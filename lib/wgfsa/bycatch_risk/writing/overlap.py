"""The overlap of each fishery with each species' range."""

from collections.abc import Callable
from dataclasses import dataclass, field

import pandas as pd

from wgfsa.bycatch_risk.method import gears, overlap
from wgfsa.bycatch_risk.method.mortality import PAIR
from wgfsa.bycatch_risk.reading.keys import Keys
from wgfsa.bycatch_risk.reading.records import Data
from wgfsa.bycatch_risk.writing.phrases import the_fishery
from wgfsa.inputs.doubts import Warn, on_terminal
from wgfsa.paper.running.cache import cached
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, sentences

say = Wording("wgfsa.bycatch_risk", "overlap")
_BORROWED = {
    "seine": {"seine_net_length_m": "length"},
    "gillnet": {"gillnet_length_m": "length", "gillnet_soak_hours": "soak time"},
    "longline": {"longline_width_m": "width"},
}
"""For each gear, the keys whose defaults are the source's, and what each measures."""


@dataclass(frozen=True)
class Overlap:
    fractions: pd.DataFrame
    """species, fishery, gear, year and fraction; from logbooks, area_km2 and range_km2 too."""
    what_missed: str
    """The fisheries and years in which no shot lies in any range."""
    _speeds: pd.DataFrame = field(repr=False)
    _data: Data = field(repr=False)
    _given: Keys = field(repr=False)

    @property
    def how_shots_were_cut(self) -> str:
        if self._data.shots.empty:
            return ""
        forms = [""]
        if self._data.jurisdiction is not None:
            forms.append("within a jurisdiction")
        if (self._data.shots.straight_m == 0).any():
            forms.append("no end")
        return joined(*(say("how_shots_were_cut", form) for form in forms))

    @property
    def what_was_adopted(self) -> str:
        if not (adopted := sorted(self._data.overlaps.fishery.unique(), key=str.lower)):
            return ""
        if len(adopted) == 1:
            start = say("what_was_adopted", "one fishery", fishery=the_fishery(adopted[0]))
        else:
            start = say("what_was_adopted", "several fisheries", fisheries=adopted)
        if len(self._data.fisheries) == 1:
            return start
        return joined(start, say("what_was_adopted", "gaps in a sum"))

    @property
    def what_towed_gears_affect(self) -> str:
        seine = "seine and its tow" if self._given.seine_tows else "seine"
        parts = []
        for gear, form in (("trawl", "trawl"), ("seine", seine)):
            if (self._data.fisheries.gear == gear).any():
                parts += [say("what_towed_gears_affect", form), self.measurements_assumed(gear)]
        return sentences(*parts)

    def measurements_assumed(self, gear: str) -> str:
        """What stood in for the measurements that a gear's shots lacked."""
        return defaults(self._data.shots, gear, self._given)

    @property
    def what_an_adopted_gillnet_means(self) -> str:
        supplied = (self._data.overlaps.gear == "gillnet").any()
        return say("what_an_adopted_gillnet_means") if supplied else ""

    @property
    def gillnet_retained(self) -> str:
        """The value, with its source if the author did not give it."""
        form = "" if "gillnet_retained" in self._given.model_fields_set else "borrowed"
        return say("gillnet_retained", form, share=self._given.gillnet_retained)

    @property
    def has_gillnet_shots(self) -> bool:
        return bool((self._data.shots.gear == "gillnet").any())

    @property
    def speeds_assumed(self) -> str:
        n = int((self._speeds.origin == "greatest length").sum())
        return say("speeds_assumed", n=n) if n else ""

    @property
    def unless_one_value(self) -> str:
        """The clause for a mean overlap that has no variance between years."""
        recent = self.fractions[self.fractions.year >= self._given.first_year]
        return say("unless_one_value") if (recent.groupby(PAIR).size() == 1).any() else ""


def measure_overlap(
    data: Data,
    given: Keys,
    *,
    progress: Callable[[str], None] = lambda message: None,
    warn: Warn = on_terminal,
) -> Overlap:
    """The area that each year's shots affect, as a fraction of each species' range.

    Overlaps that were supplied are added as they are. Zhou, Fuller & Daley (2012), equations 2.1
    to 2.7.
    """
    speeds = gears.swimming_speeds(data.species, given.swimming_unit)
    areas = cached(overlap.in_ranges, data.shots, data.ranges, data.jurisdiction, progress=progress)
    mapped = overlap.fractions(areas, speeds.speed_m_s, given.gillnet_formula, given.first_year)
    if missed := _misses(mapped, given):
        warn(missed, "Check the signs of the positions, and the ranges.", name="no_shot_in_range")
    return Overlap(overlap.joined(mapped, data.overlaps), missed, speeds, data, given)


def _misses(mapped: pd.DataFrame, given: Keys) -> str:
    """The fisheries, and the years of others, in which no shot lies in any range."""
    recent = mapped[mapped.year >= given.first_year]
    whole, parts = overlap.missed(recent), []
    if whole:
        parts.append(say("what_missed", "whole fisheries", fisheries=whole, n=len(whole)))
    shots = recent[~recent.fishery.isin(whole)].groupby(["fishery", "year"]).shots.sum()
    for fishery, empty in shots[shots == 0].reset_index().groupby("fishery"):
        seasons = [given.season_label(year) for year in empty.year]
        parts.append(say("what_missed", "some years", fishery=fishery, seasons=seasons))
    return joined(*parts)


def defaults(shots: pd.DataFrame, gear: str, given: Keys) -> str:
    """What stood in for the measurements that a gear's shots lacked."""
    defaulted = shots.defaulted[shots.gear == gear]
    if not defaulted.any():
        return ""
    # A gillnet has two measurements, and a shot may have lacked only one.
    form = "every shot" if defaulted.all() and gear != "gillnet" else "some shots"
    measures = _BORROWED.get(gear, {})
    borrowed = [measures[key] for key in measures if key not in given.model_fields_set]
    return say(
        "measurements_assumed",
        f"{form}, borrowed" if borrowed else form,
        shots=int(defaulted.sum()),
        measurement=say("measurement", gear, **dict(given)),
        borrowed=borrowed,
    )
