"""What the paper says, tabulates and draws in one chapter of its results."""

from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from wgfsa.bycatch_risk.method.mortality import CUMULATIVE
from wgfsa.bycatch_risk.reading.keys import Keys
from wgfsa.bycatch_risk.reading.records import Data
from wgfsa.bycatch_risk.writing import chapters, risk_figures, risk_tables, verdicts
from wgfsa.bycatch_risk.writing.chapters import Chapter
from wgfsa.paper import Drawing, Markup, Table
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import how_many, listing

say = Wording("wgfsa.bycatch_risk", "chapter")


@dataclass(frozen=True)
class ChapterText:
    """The risk from one fishery, or from all together."""

    name: str
    label: str
    """What the labels of its table and figures end in."""
    _chapter: Chapter = field(repr=False)
    _risk: pd.DataFrame = field(repr=False)
    _data: Data = field(repr=False)
    _given: Keys = field(repr=False)

    @property
    def verdict(self) -> str:
        """Which species are at risk, level by level."""
        if self._chapter.assessed.empty:
            return say("verdict", "none assessed")
        return verdicts.verdict(self._chapter)

    @property
    def what_is_in_doubt(self) -> str:
        return verdicts.ties(self._chapter)

    @property
    def what_changed(self) -> str:
        """How the levels differ from the previous assessment's."""
        chapter = self._chapter
        if len(self._data.fisheries) == 1 and chapter.risk.previous.isna().all():
            chapter = chapters.cumulative(self._risk)
        seasons = chapter.assessed.previous_season.dropna().unique()
        if len(seasons) != 1:
            return verdicts.changes(chapter)
        return verdicts.changes(chapter, self._given.season_label(int(seasons[0])))

    @property
    def references(self) -> str:
        """`@tbl:risk-a and @fig:risk-a`, for whichever there are."""
        has = {"tbl": self._has_table, "fig": self._has_figure}
        return listing(self._chapter.ref(kind, "risk") for kind in has if has[kind])

    @property
    def second_point(self) -> str:
        """The symbol of the point in its figure's second panel."""
        return Markup(rf"$F_\text{{{self._second[2:]}}}$")

    @property
    def _second(self) -> str:
        # As in Figure 9.4 of Zhou, Fuller & Daley (2012): few teleosts come near F_crash.
        return "f_lim" if self.label == f"{CUMULATIVE}-teleosts" else "f_crash"

    @property
    def _has_table(self) -> bool:
        return not self._chapter.assessed.empty

    @property
    def _has_figure(self) -> bool:
        return risk_figures.is_worth_drawing(self._chapter)

    @property
    def subject(self) -> str:
        """What its figure plots."""
        return say("subject", name=self.name)

    @property
    def risk_table(self) -> Table | None:
        if not self._has_table:
            return None
        fisheries = list(self._data.fisheries.fishery)
        return risk_tables.cumulative(self._chapter, self._risk, fisheries, self._given)

    @cached_property
    def risk_figure(self) -> Drawing | None:
        if not self._has_figure:
            return None
        chapter = self._chapter
        at_risk = chapter.risk[chapter.risk.at_risk]
        alt = say(
            "risk_figure",
            "overrides" if at_risk.overridden.any() else "",
            subject=self.subject,
            assessed=len(chapter.assessed),
            at_risk=how_many(len(at_risk)),
            n=len(at_risk),
        )
        return Drawing(risk_figures.against_points(chapter, self._second), alt)

    @property
    def what_labels_mark(self) -> str:
        if not (at_risk := self._chapter.risk.at_risk.sum()):
            return ""
        most = risk_figures.MOST_LABELS
        form = f"{self._second}, too many" if at_risk > most else self._second
        return say("what_labels_mark", form, table=self._chapter.ref("tbl", "risk"), most=most)
