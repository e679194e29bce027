"""The length-weight relationship."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wgfsa.paper import Drawing
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, sentences
from wgfsa.stock_annex.method.fits import Fit, fish_in, sexes_of
from wgfsa.stock_annex.method.length_weight import FEWEST_FOR_OUTLIERS, by_sex
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.writing import fit_figures, sources
from wgfsa.stock_annex.writing.estimates import Estimation, estimated_by_sex, troubles
from wgfsa.stock_annex.writing.phrases import WHOM, fish_count

say = Wording("wgfsa.stock_annex", "length_weight")


@dataclass(frozen=True)
class LengthWeight(Estimation):
    is_outlier: pd.Series
    """For each of `fish`, whether it was left out of the fit."""

    @property
    def fit_by_sex(self) -> dict[str, Fit]:
        return self.fits["length-weight"]

    @property
    def what_was_adopted(self) -> str:
        return sources.adopted_curve(self._given, "length_weight")

    @property
    def how_outliers_were_found(self) -> str:
        """And how many. A sample too small to test is called untested."""
        sizes = {sex: fish_in(fish).sum() for sex, fish in sexes_of(self.fish).items()}
        untested = [WHOM[sex] for sex, size in sizes.items() if size < FEWEST_FOR_OUTLIERS]
        if len(untested) == len(sizes):
            return say("how_outliers_were_found", "too few fish", fewest=FEWEST_FOR_OUTLIERS)
        limit_sd, outliers = self._given.weight_fit.outlier_sd, self.fish[self.is_outlier]
        return sentences(
            say(
                "how_outliers_were_found",
                "" if len(outliers) else "none",
                limit_sd=limit_sd,
                outliers=fish_count(outliers),
            ),
            say("who_was_not_tested", sexes=untested) if untested else "",
        )

    @property
    def b_by_sex(self) -> str:
        return estimated_by_sex(self.fit_by_sex, "b", figures=4)

    @property
    def what_a_is_for(self) -> str:
        return say("what_a_is_for", "mean" if self._given.weight_fit.bias_correction else "median")

    @property
    def troubles(self) -> str:
        return joined(*troubles(self.fit_by_sex, "the relationship"))

    @cached_property
    def fit_figure(self) -> Drawing | None:
        if not self.is_estimated:
            return None
        return Drawing(
            fit_figures.weight(self.fish, self.is_outlier, self.fit_by_sex, self._given),
            say("fit_figure"),
        )


def fit_length_weight(fish: pd.DataFrame, given: Keys) -> LengthWeight:
    """W = a L^b for each sex, from `data.length_weight`; Grüss, Dunn & Parker (2021), section 3.1.

    The records have length_cm and weight_kg. The estimate of `a` is in tonnes, for lengths in cm.
    """
    weighed = fish if given.wants("length_weight") else fish.head(0)
    fits, far = by_sex(weighed, given.weight_fit.outlier_sd, given.weight_fit.bias_correction)
    return LengthWeight(weighed, {"length-weight": fits}, given, far)
