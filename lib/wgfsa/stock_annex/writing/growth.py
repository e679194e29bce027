"""Growth."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wgfsa.paper import Drawing
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined
from wgfsa.stock_annex.method.growth import by_sex
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.writing import fit_figures, sources
from wgfsa.stock_annex.writing.estimates import Estimation, estimated_by_sex, troubles
from wgfsa.stock_annex.writing.phrases import fish_count

say = Wording("wgfsa.stock_annex", "growth")

_METHODS = {"constant_cv": "constant CV", "constant_variance": "constant variance"}


@dataclass(frozen=True)
class Growth(Estimation):
    excluded: pd.DataFrame
    """The records outside the ages to fit."""
    _oldest: float

    @property
    def _was_tried(self) -> bool:
        return len(self.fish) + len(self.excluded) > 0 and self._given.wants("growth")

    @property
    def what_was_adopted(self) -> str:
        return sources.adopted_curve(self._given, "growth")

    @property
    def method(self) -> str:
        return say("method", _METHODS[self._given.growth_fit.errors])

    @property
    def what_was_excluded(self) -> str:
        if self.excluded.empty:
            return ""
        youngest, fish = self._given.growth_fit.youngest, fish_count(self.excluded)
        return say("what_was_excluded", youngest=youngest, oldest=self._oldest, fish=fish)

    @property
    def linf_by_sex(self) -> str:
        return estimated_by_sex(self.fits["growth"], "linf", " cm", 4)

    @property
    def troubles(self) -> str:
        return joined(*troubles(self.fits["growth"], "the curve"))

    @cached_property
    def fit_figure(self) -> Drawing | None:
        if not self.is_estimated:
            return None
        return Drawing(
            fit_figures.growth(self.fish, self.fits["growth"], self._given),
            say("fit_figure"),
        )


def fit_growth(fish: pd.DataFrame, given: Keys) -> Growth:
    """Von Bertalanffy's curve for each sex; Grüss, Dunn & Parker (2021), section 3.2.

    `fish` is `data.age_length`. `linf` is in cm, `k` is a rate a year, and `t0` is in years.
    """
    chosen = given.growth_fit
    oldest = fish.age.max() if chosen.oldest is None else chosen.oldest
    in_range = fish.age.between(chosen.youngest, oldest)
    fits = by_sex(fish[in_range], chosen.errors) if given.wants("growth") else {}
    return Growth(fish[in_range], {"growth": fits}, given, fish[~in_range], oldest)
