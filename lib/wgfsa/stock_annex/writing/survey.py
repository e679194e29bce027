"""The survey's index of abundance."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wgfsa.inputs.doubts import Doubt
from wgfsa.paper import Column, Drawing, Table, new_figure
from wgfsa.paper.figure import label_seasons, thousands
from wgfsa.paper.numbers import digits_for
from wgfsa.paper.table import season_column
from wgfsa.paper.wording import Wording
from wgfsa.stock_annex.method.survey import stratified_index
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.reading.survey_records import SurveySets

say = Wording("wgfsa.stock_annex", "survey")


@dataclass(frozen=True)
class Survey:
    by_season: pd.DataFrame
    """season, sets, index (km² times the catch per hook) and cv."""
    _records: SurveySets
    _given: Keys

    @property
    def has_sets(self) -> bool:
        return len(self.by_season) > 0

    @property
    def _usable(self) -> pd.DataFrame:
        return self.by_season[self.by_season.cv > 0]

    @property
    def design(self) -> str:
        """`450 sets in 2011/12 to 2020/21, in three strata of 30 000 km² in all`."""
        areas, seasons = self._records.areas_km2, self._given.season_span(self.by_season.season)
        sets = self.by_season.sets.sum()
        return say("design", sets=sets, seasons=seasons, strata=len(areas), area_km2=areas.sum())

    @property
    def unit(self) -> str:
        return "fish" if self._records.in_numbers else "kilograms"

    @property
    def latest(self) -> str:
        if (usable := self._usable).empty:
            return say("latest", "no season")
        last = usable.iloc[-1]
        return say(
            "latest",
            {1: "one season", 2: "two seasons"}.get(len(usable), ""),
            index=last["index"],
            season=self._given.season_label(int(last.season)),
            cv=last.cv,
            median=usable["index"].median(),
            seasons=len(usable),
        )

    @property
    def doubts(self) -> list[Doubt]:
        doubts = []
        if len(unusable := self.by_season.season.drop(self._usable.index)):
            seasons = [self._given.season_label(year) for year in unusable]
            advice = "Keep in 'survey_strata' only the strata that every season covers."
            doubts.append(Doubt(say("incomplete", seasons=seasons), advice, "survey_incomplete"))
        if self.has_sets and not self._records.in_numbers:
            advice = "In the assessment, set 'fisheries: {Survey: {index: biomass}}'."
            doubts.append(Doubt(say("by_weight"), advice, "survey_by_weight"))
        return doubts

    @property
    def index_table(self) -> Table | None:
        if not self.has_sets:
            return None
        columns = [
            season_column(self._given.season_label),
            Column("sets", "Sets", 0),
            Column("index", "Index", digits_for(self.by_season["index"].max())),
            Column("cv", "CV", 2),
        ]
        return Table(self.by_season, columns, signs={"–": say("index_table", "dash")})

    @cached_property
    def index_figure(self) -> Drawing | None:
        if len(usable := self._usable) < 3:
            return None
        figure, axes = new_figure(height_mm=55, width_mm=130)
        errors = 2 * usable.cv * usable["index"]
        axes.errorbar(
            usable.season, usable["index"], errors, fmt="o", ms=3.5, lw=0.8, color="black"
        )
        axes.set(ylabel=f"Index (km² × {self.unit} per hook)", ylim=(0, None))
        thousands(axes.yaxis)
        label_seasons(axes, list(usable.season), self._given.season_label)
        return Drawing(figure, say("index_figure"))


def index_survey(survey: SurveySets, given: Keys) -> Survey:
    """The stratified index Σ A ȳ of `data.survey`, for areas A in km² and catches per hook y."""
    return Survey(stratified_index(survey.sets, survey.areas_km2), survey, given)
