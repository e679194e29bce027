"""Discards, and deaths that the removals leave out."""

from dataclasses import dataclass

import pandas as pd

from wgfsa.paper import Column, Table
from wgfsa.paper.numbers import digits_for
from wgfsa.paper.table import season_column
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import sentences
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.reading.records import Data
from wgfsa.stock_annex.writing.phrases import tonnes

say = Wording("wgfsa.stock_annex", "other_mortality")


@dataclass(frozen=True)
class OtherMortality:
    lost_gear: pd.DataFrame
    """season, and the estimate, p10 and p90 of the tonnes that lost gear killed."""
    _data: Data
    _given: Keys

    @property
    def what_was_discarded(self) -> str:
        rows = self._data.removals.rows
        discards = rows[rows.fishery.astype(str).str.contains("discard", case=False)]
        if len(discards):
            seasons = self._given.season_span(discards.season)
            return say("what_was_discarded", tonnes=tonnes(discards.catch_t.sum()), seasons=seasons)
        form = "none, in the Ross Sea" if self._given.in_ross_sea else "none"
        return say("what_was_discarded", form)

    @property
    def what_lost_gear_killed(self) -> str:
        lost = self.lost_gear
        if lost.empty:
            form = "no report, in the Ross Sea" if self._given.in_ross_sea else "no report"
            return say("what_lost_gear_killed", form)
        landed_t = self._data.removals.licensed.groupby("season").catch_t.sum().reindex(lost.season)
        has_catch = (landed_t > 0).all()
        if len(lost) == 1:
            form = "one season" if has_catch else "one season, with no catch"
        else:
            form = "" if has_catch else "a season has no catch"
        killed = say(
            "what_lost_gear_killed",
            form,
            tonnes=tonnes(lost.estimate.sum()),
            seasons=self._given.season_span(lost.season),
            share=lost.estimate.sum() / landed_t.sum() if has_catch else None,
        )
        return sentences(killed, say("what_the_companion_covers"))

    @property
    def lost_gear_table(self) -> Table | None:
        if len(self.lost_gear) < 2:
            return None
        digits = digits_for(self.lost_gear.estimate.max(), 2)
        killed = Column("estimate", "Killed (tonnes)", digits, interval=("p10", "p90"))
        return Table(self.lost_gear, [season_column(self._given.season_label), killed])


def total_other_mortality(data: Data, given: Keys) -> OtherMortality:
    """Discards and lost gear, in tonnes; Grüss, Dunn & Parker (2021), sections 2.2 and 2.4."""
    return OtherMortality(data.lost_gear, data, given)
