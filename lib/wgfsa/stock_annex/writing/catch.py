"""The catch, and the catch for each hook."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wgfsa.paper import Drawing, Table
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, sentences
from wgfsa.stock_annex.method.fisheries import EXTRAS
from wgfsa.stock_annex.method.removals import totals
from wgfsa.stock_annex.reading.catch_records import Removals
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.writing import catch_figures, tables
from wgfsa.stock_annex.writing.phrases import tonnes

say = Wording("wgfsa.stock_annex", "catch")

_LEFT_OUT = {
    "outside": "outside the areas",
    "other_gear": "other gear",
    "other_taxa": "other species",
    "later": "later seasons",
}


@dataclass(frozen=True)
class Catch:
    by_fishery: pd.DataFrame
    """season, fishery, catch_t, hooks and cpue_kg_per_hook."""
    by_season: pd.DataFrame
    """The same, with the fisheries together."""
    _removals: Removals
    _given: Keys

    @property
    def seasons(self) -> int:
        """How many seasons have a catch."""
        return len(self.by_season)

    @property
    def first_season(self) -> str:
        return self._season(self.by_season.season.min())

    @property
    def last_season(self) -> str:
        return self._season(self.by_season.season.max())

    @property
    def highest_season(self) -> str:
        return self._season(self.by_season.season[self.by_season.catch_t.idxmax()])

    @property
    def last_tonnes(self) -> str:
        return tonnes(self.by_season.catch_t.iloc[-1])

    @property
    def highest_tonnes(self) -> str:
        return tonnes(self.by_season.catch_t.max())

    @property
    def total_tonnes(self) -> str:
        return tonnes(self.by_season.catch_t.sum())

    def _season(self, year: float) -> str:
        return self._given.season_label(int(year))

    @property
    def in_brief(self) -> str:
        """For the abstract."""
        if not self.seasons:
            return ""
        return say(
            "in_brief",
            "one season" if self.seasons == 1 else "",
            last_tonnes=self.last_tonnes,
            last_season=self.last_season,
            total_tonnes=self.total_tonnes,
            first_season=self.first_season,
        )

    @property
    def how_many_vessels(self) -> str:
        licensed = self._removals.licensed
        vessels = licensed.groupby("season").vessel.nunique()
        if (vessels := vessels[vessels > 0]).empty:
            return ""
        last, ever = vessels.iloc[-1], licensed.vessel.nunique()
        form, season = "others in earlier seasons" if ever > last else "", vessels.index[-1]
        return say("how_many_vessels", form, last=last, ever=ever, season=self._season(season))

    @property
    def where_it_came_from(self) -> str:
        removals, bulletin, parts = self._removals, self._given.bulletin, []
        if removals.from_sets:
            parts.append(say("where_it_came_from", "sets"))
        if removals.by_position:
            parts.append(say("where_it_came_from", "positions"))
        if bulletin:
            parts.append(
                say("where_it_came_from", "Bulletin", areas=bulletin.areas, gears=bulletin.gears)
            )
        if removals.taxa:
            parts.append(say("where_it_came_from", "species codes", taxa=removals.taxa))
        if self._given.catches and (removals.from_sets or bulletin):
            parts.append(say("where_it_came_from", "season totals as well"))
        return sentences(*parts)

    @property
    def missing_season(self) -> str:
        """Says so if the catch stops short of the paper's season."""
        if not self.by_season.season.max() < self._given.season:
            return ""
        return say("missing_season", season=self._season(self._given.season))

    @property
    def what_others_took(self) -> str:
        """The catch from outside the licensed fishery."""
        fisheries = self.by_fishery.fishery
        parts = [
            say("what_others_took", name, tonnes=tonnes(catch_t.sum()), seasons=len(catch_t))
            for name in reversed(EXTRAS)
            if len(catch_t := self.by_fishery.catch_t[fisheries == name])
        ]
        if self._given.in_ross_sea and "IUU" not in set(fisheries):
            parts.append(say("what_others_took", "no IUU catch in the Ross Sea"))
        return joined(*parts)

    @property
    def what_was_set_aside(self) -> str:
        """The catch that is left out, and that which counts only as a removal."""
        left_t, rows = self._removals.left_out_t, self._removals.rows
        parts = [
            say("what_was_set_aside", form, tonnes=tonnes(left_t[reason]))
            for reason, form in _LEFT_OUT.items()
            if reason in left_t
        ]
        if sets := len(quarantined_t := rows.catch_t[rows.quarantined]):
            in_all = tonnes(quarantined_t.sum())
            parts.append(say("what_was_set_aside", "quarantined", tonnes=in_all, sets=sets))
        return joined(*parts)

    @property
    def removals_table(self) -> Table | None:
        if not self.seasons:
            return None
        return tables.removals(self.by_fishery, self.by_season, self._given)

    @cached_property
    def removals_figure(self) -> Drawing | None:
        if self.seasons < 2:
            return None
        seasons = self._given.season_span(self.by_season.season)
        figure = catch_figures.removals(self.by_fishery, self._given)
        return Drawing(figure, say("removals_figure", seasons=seasons))

    @property
    def _cpue(self) -> pd.Series:
        return self.by_season.set_index("season").cpue_kg_per_hook.dropna()

    @property
    def has_cpue(self) -> bool:
        return len(self._cpue) > 0

    @property
    def last_cpue_kg_per_hook(self) -> float:
        return self._cpue.iloc[-1]

    @property
    def last_cpue_season(self) -> str:
        return self._season(self._cpue.index[-1])

    @property
    def against_median_cpue(self) -> str:
        """A clause to follow the last CPUE, if there are others."""
        if len(cpue := self._cpue) < 2:
            return ""
        return say("against_median_cpue", median=cpue.median(), seasons=len(cpue))

    @property
    def what_cpue_covers(self) -> str:
        if self.by_season.hooks.isna().all():
            return ""
        has_quarantined = self._removals.rows.quarantined.any()
        return say("what_cpue_covers", "some sets quarantined" if has_quarantined else "")

    @cached_property
    def cpue_figure(self) -> Drawing | None:
        if len(self._cpue) < 2:
            return None
        return Drawing(catch_figures.cpue(self.by_fishery, self._given), say("cpue_figure"))


def total_removals(removals: Removals, given: Keys) -> Catch:
    """Catch in tonnes, hooks and nominal CPUE in kg a hook, from `data.removals`."""
    rows = removals.rows
    return Catch(totals(rows, "season", "fishery"), totals(rows, "season"), removals, given)
