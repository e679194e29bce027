"""Whether vessels tagged enough fish, and of the sizes that they caught."""

from dataclasses import dataclass

import pandas as pd

from wgfsa.inputs.spelling.labels import natural
from wgfsa.paper import Column, Table
from wgfsa.paper.table import Mark
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import how_many, sentences
from wgfsa.stock.columns import SURVEY_NAME
from wgfsa.stock_annex.method import tag_overlap
from wgfsa.stock_annex.method.fisheries import WHOLE, in_order
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.reading.records import Data
from wgfsa.stock_annex.writing.ages import Ages

say = Wording("wgfsa.stock_annex", "overlap")


_ROSS_SEA_RATE = 1.0
"""Fish a tonne; Grüss, Dunn & Parker (2021), section 4.2."""
_MEASURES = {"rate_met": "the rate", "overlap_met": "the overlap"}


@dataclass(frozen=True)
class Overlap:
    by_vessel: pd.DataFrame
    """season, area, vessel, catch_t, tagged, tags_per_tonne, overlap (%), rate_met, overlap_met."""
    _given: Keys

    @property
    def has_rates(self) -> bool:
        return bool(self.by_vessel.tags_per_tonne.notna().any())

    @property
    def has_overlaps(self) -> bool:
        return bool(self.by_vessel.overlap.notna().any())

    @property
    def last_season(self) -> str:
        return self._given.season_label(int(self.by_vessel.season.max())) if self.has_rates else ""

    @property
    def _last(self) -> pd.DataFrame:
        return self.by_vessel[self.by_vessel.season == self.by_vessel.season.max()]

    @property
    def minimums(self) -> str:
        least = self._given.tag_minimums
        usual = _usual_rate(self._given) if least.tags_per_tonne is None else least.tags_per_tonne
        rates = [
            say("minimum", "in an area", rate=rate, area=area)
            for area, rate in least.by_area.items()
        ]
        if usual is not None:
            rates.append(say("minimum", "elsewhere" if least.by_area else "everywhere", rate=usual))
        return sentences(
            say("least_rate", "" if rates else "none", minimums=rates),
            say(
                "least_overlap",
                "" if self.has_overlaps else "untested",
                overlap_percent=least.overlap_percent,
                waived_under=least.waived_under,
            ),
        )

    @property
    def who_fell_short(self) -> str:
        last, ever = _shortfalls(self._last), _shortfalls(self.by_vessel)
        if self._last.area.nunique() > 1:
            form = "several areas" if last else "several areas, untested"
        else:
            form = "" if last else "untested"
        parts = [say("who_fell_short", form, season=self.last_season, outcomes=_outcomes(last))]
        if self.by_vessel.season.nunique() > 1 and ever:
            form = "the same" if ever == last else ""
            seasons = self._given.season_span(self.by_vessel.season)
            parts.append(say("over_all_seasons", form, seasons=seasons, outcomes=_outcomes(ever)))
        return sentences(*parts)

    @property
    def vessels_table(self) -> Table | None:
        if not self.has_rates:
            return None
        last, areas = self._last, in_order(self._last.area)
        order = sorted(
            last.index, key=lambda i: (areas.index(last.area[i]), natural(last.vessel[i]))
        )
        rows, below = last.loc[order], say("vessels_table", "below")
        low_rate, low_overlap = (Mark("†", ~rows[key], below) for key in _MEASURES)
        return Table(
            rows,
            [
                Column("area", "Area", shown=areas != [WHOLE]),
                Column("vessel", "Vessel"),
                Column("tagged", "Fish tagged", 0),
                Column("tags_per_tonne", "Rate (fish a tonne)", 1, mark=low_rate),
                Column("overlap", "Overlap (%)", 0, mark=low_overlap, shown=self.has_overlaps),
            ],
            signs={"–": say("vessels_table", "dash")},
        )


def check_tagging(data: Data, ages: Ages, given: Keys) -> Overlap:
    """Fish tagged a tonne, and the overlap (%) of their lengths with the catch's.

    Both are by season, area and vessel, as in the Secretariat's CCAMLRTOOLS.
    """
    releases, rows = data.tag_releases[data.tag_releases.has_set], data.removals.rows
    rows = pd.concat([data.removals.licensed, rows[rows.fishery == SURVEY_NAME]])
    rows = rows[~rows.quarantined & ~rows.unobserved & (rows.season >= releases.season.min())]
    catches, fish = rows.rename(columns={"fishery": "area"}), data.lengths
    if fish.catch_n.notna().any():
        measured = fish.groupby(["season", "vessel", "set_id"]).fish.transform("sum")
        caught = fish.assign(number=fish.fish * fish.catch_n / measured)
    else:
        caught = fish.assign(number=ages.measured.number.where(ages.measured.has_catch))
    tables = [table[table.vessel.notna()] for table in (catches, caught, releases)]
    if releases.area.isna().any():
        tables = [table.assign(area=WHOLE) for table in tables]
    if tables[2].empty or releases.vessel.isna().any():
        tables = [table.head(0) for table in tables]
    by_vessel = tag_overlap.overlap(*tables)
    return Overlap(tag_overlap.against(by_vessel, given.tag_minimums, _usual_rate(given)), given)


def _usual_rate(given: Keys) -> float | None:
    return _ROSS_SEA_RATE if given.is_ross_sea_toothfish else None


def _shortfalls(rows: pd.DataFrame) -> dict[str, tuple[int, int] | None]:
    """For each measure that was tested, how many fell short of how many, or None if none did."""
    tests = {measure: rows[key].dropna() for key, measure in _MEASURES.items()}
    return {
        measure: None if met.all() else (int((~met).sum()), len(met))
        for measure, met in tests.items()
        if len(met)
    }


def _outcomes(shortfalls: dict[str, tuple[int, int] | None]) -> list[str]:
    clauses = [
        say(
            "outcome",
            "some fell short",
            measure=measure,
            short=how_many(counts[0]),
            tested=counts[1],
        )
        for measure, counts in shortfalls.items()
        if counts
    ]
    if met := [measure for measure, counts in shortfalls.items() if not counts]:
        clauses.append(say("outcome", "all met", measures=met))
    return clauses
