"""Natural mortality."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wgfsa.paper import Drawing, Table
from wgfsa.paper.numbers import number
from wgfsa.paper.wording import Wording
from wgfsa.stock_annex.method.mortality import CatchCurve, by_sex, chosen
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.writing import fit_figures, sources, tables
from wgfsa.stock_annex.writing.ages import Ages
from wgfsa.stock_annex.writing.estimates import Estimation, estimated_by_sex
from wgfsa.stock_annex.writing.phrases import for_each_sex, sample

say = Wording("wgfsa.stock_annex", "mortality")


@dataclass(frozen=True)
class Mortality(Estimation):
    _curves: dict[str, CatchCurve]
    _has_ages: bool
    _is_from_catch: bool

    @property
    def _was_tried(self) -> bool:
        return self._has_ages and self._given.wants("mortality")

    @property
    def what_was_adopted(self) -> str:
        return sources.adopted_mortality(self._given)

    @property
    def sample(self) -> str:
        """The fish, with where and when they were caught."""
        areas, seasons = self._given.mortality_fit.areas, self.fish.season.dropna()
        fish = sample(self.fish)
        if seasons.empty:
            return say("sample", "chosen areas", fish=fish, areas=areas) if areas else fish
        form = "chosen areas and known seasons" if areas else "known seasons"
        return say("sample", form, fish=fish, areas=areas, seasons=self._given.season_span(seasons))

    @property
    def how_the_first_age_was_chosen(self) -> str:
        if (first := self._given.mortality_fit.first_age) is not None:
            return say("how_the_first_age_was_chosen", "given", age=first)
        ages = for_each_sex({sex: curve.first_age for sex, curve in self._curves.items()})
        return say("how_the_first_age_was_chosen", by_sex=ages)

    @property
    def how_ages_were_weighted(self) -> str:
        return say("how_ages_were_weighted", "by the catch" if self._is_from_catch else "")

    @property
    def what_the_greatest_age_gives(self) -> str:
        estimates = self.estimates.dropna(subset="estimate").sort_values("estimate")

        def rates(name: str) -> list[str]:
            """Once, where the sexes' round alike."""
            printed = (number(rate, 2) for rate in estimates.estimate[estimates.parameter == name])
            return list(dict.fromkeys(printed))

        if estimates.empty:
            return ""
        return say.markup(
            "what_the_greatest_age_gives",
            by_regression=rates("m_hoenig"),
            by_sample_size=rates("m_hoenig_sample"),
        )

    @property
    def chapman_robson_by_sex(self) -> str:
        return estimated_by_sex(self.fits["mortality"], "m_chapman_robson", " a year")

    @property
    def estimates_table(self) -> Table | None:
        if not self.is_estimated:
            return None
        return tables.estimates(self._given, self.fits["mortality"], heading="Method")

    @cached_property
    def fit_figure(self) -> Drawing | None:
        if not self.is_estimated:
            return None
        return Drawing(
            fit_figures.catch_curves(self._curves, self._given),
            say("fit_figure"),
        )


def estimate_mortality(otoliths: pd.DataFrame, ages: Ages, given: Keys) -> Mortality:
    """Total mortality, a year, after Chapman & Robson (1960) and Hoenig (1983).

    `otoliths` is `data.age_length`. Where `ages` has the catch at age, Chapman-Robson uses that.
    """
    unfished, scaled = chosen(otoliths, given.mortality_fit), ages.at_age.unfished
    curves = (
        by_sex(unfished, given.mortality_fit.first_age, scaled) if given.wants("mortality") else {}
    )
    return Mortality(
        unfished,
        {"mortality": {sex: curve.fit for sex, curve in curves.items()}},
        given,
        _curves=curves,
        _has_ages=len(otoliths) > 0,
        _is_from_catch=any(sex in curves for sex in scaled),
    )
