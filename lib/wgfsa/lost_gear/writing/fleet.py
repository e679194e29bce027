"""The data: what was fished, where and when, and what was done to the records."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

from wgfsa.lost_gear.reading.keys import Keys
from wgfsa.lost_gear.reading.records import Data
from wgfsa.lost_gear.writing import loss_tables
from wgfsa.lost_gear.writing.phrases import in_sentence
from wgfsa.paper import Markup, Table
from wgfsa.paper.markup import italic
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, listing

say = Wording("wgfsa.lost_gear", "fleet")


@dataclass(frozen=True)
class Fleet:
    """The sets that the paper rests on, before grooming."""

    sets: int
    vessels: int
    area: str
    """What an area is called: `SSRU` or `area`."""
    period: str
    """Such as `2007/08 to 2010/11`."""
    _data: Data = field(repr=False)
    _given: Keys = field(repr=False)

    @property
    def species_in_full(self) -> str:
        """The common name, and the scientific one if it is known."""
        common, scientific = self._data.species, self._data.scientific_name
        return Markup("{} ({})").format(common, italic(scientific)) if scientific else common

    @property
    def in_region(self) -> str:
        """Such as ` in Subarea 88.1`, with its leading space, or nothing."""
        return " " + say("in_region", region=self._given.region) if self._given.region else ""

    @property
    def areas_fished(self) -> str:
        form = "SSRUs" if self.area == "SSRU" else ""
        return say("areas_fished", form, areas=self._data.sets.ssru.nunique())

    @property
    def how_sets_were_treated(self) -> str:
        """Sentences on the catch counted, and on the sets left out, placed or without catch."""
        data, treated, parts = self._data, partial(say, "how_sets_were_treated"), []
        if data.taxa:
            form = (
                "the catch has taxon codes" if data.has_name else "the catch has only taxon codes"
            )
            parts.append(treated(form, species=data.species, taxa=data.taxa))
        if data.exclusions:
            parts.append(treated("sets were left out", exclusions=exclusions(data.exclusions)))
        if placed := data.sets.by_position.sum():
            form = "all placed by position" if placed == self.sets else "some placed by position"
            if self.area == "SSRU" and self._given.ssru_edition == "before_2011":
                form += ", in the older SSRUs"
            parts.append(treated(form, sets=placed, area=self.area))
        if empty := data.sets.no_catch.sum():
            parts.append(treated("sets have no catch", sets=empty))
        if not self._given.vessel_names:
            parts.append(treated("vessels are not named"))
        return joined(*parts)

    @property
    def what_observers_saw(self) -> Markup:
        """A sentence on the parts of the gear that were lost most often, if there are reports."""
        reports = self._data.observer_reports
        if reports.empty:
            return Markup("")
        daily = reports[reports.frequency == "daily"].groupby("component").reports.sum()
        if not daily.any():
            return say.markup("what_observers_saw", "no daily loss")
        commonest = daily.index[daily == daily.max()]
        return say.markup("what_observers_saw", parts=[in_sentence(part) for part in commonest])

    @property
    def observers_table(self) -> Table | None:
        if self._data.observer_reports.empty:
            return None
        return loss_tables.observers(self._data.observer_reports, self._given)


def describe_sets(data: Data, given: Keys) -> Fleet:
    """Count the sets and vessels of `data`, as read, and name their seasons and areas."""
    sets = data.sets
    period = given.season_span(sets.season)
    return Fleet(len(sets), sets.vessel.nunique(), data.area_noun, period, data, given)


def exclusions(excluded: Mapping[str, int]) -> str:
    return listing(say("exclusion", reason, sets=sets) for reason, sets in excluded.items())
