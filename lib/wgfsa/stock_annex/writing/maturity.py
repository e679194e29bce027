"""Maturity at age and at length."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wgfsa.paper import Drawing
from wgfsa.paper.wording import Wording
from wgfsa.stock_annex.method.fits import Fit
from wgfsa.stock_annex.method.maturity import NOUNS, by_sex
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.writing import fit_figures, sources
from wgfsa.stock_annex.writing.estimates import Estimation, any_fitted, estimated_by_sex
from wgfsa.stock_annex.writing.phrases import fish_by_sex, sample

say = Wording("wgfsa.stock_annex", "maturity")

_TOPICS = {"age": "maturity at age", "length_cm": "maturity at length"}


@dataclass(frozen=True)
class Maturity(Estimation):
    def _at(self, measure: str) -> dict[str, Fit]:
        return self.fits[_TOPICS[measure]]

    @property
    def is_estimated_at_age(self) -> bool:
        return any_fitted(self._at("age"))

    @property
    def has_none_at_age(self) -> bool:
        """Whether there were records to fit, and they gave no ogive at age."""
        return self._was_tried and not self.is_estimated_at_age

    @property
    def what_was_adopted(self) -> str:
        return sources.adopted_curve(self._given, "maturity")

    @property
    def sample(self) -> str:
        """The fish behind each ogive."""
        staged = [self.fish[self.fish[measure].notna()] for measure in _TOPICS if self._at(measure)]
        if not staged:
            return ""
        aged, measured = staged[0], staged[-1]
        if fish_by_sex(aged) == fish_by_sex(measured):
            return say("sample", fish=sample(aged))
        return say("sample", "different fish", aged=sample(aged), measured=sample(measured))

    @property
    def which_stages_are_mature(self) -> str:
        stages = self._given.stages.mature
        return say("which_stages_are_mature", stages=stages) if stages else ""

    @property
    def a50_by_sex(self) -> str:
        return estimated_by_sex(self._at("age"), "a50", " years", 4)

    @property
    def result_at_length(self) -> str:
        if not any_fitted(fits := self._at("length_cm")):
            return ""
        form = "" if self.is_estimated_at_age else "none at age"
        return say("result_at_length", form, by_sex=estimated_by_sex(fits, "l50", " cm"))

    @cached_property
    def age_figure(self) -> Drawing | None:
        return self._figure("age")

    @cached_property
    def length_figure(self) -> Drawing | None:
        return self._figure("length_cm")

    def _figure(self, measure: str) -> Drawing | None:
        if not any_fitted(fits := self._at(measure)):
            return None
        return Drawing(
            fit_figures.ogive(self.fish, measure, fits, self._given),
            say("figure", measure=NOUNS[measure]),
        )


def fit_maturity(fish: pd.DataFrame, given: Keys) -> Maturity:
    """Logistic ogives for each sex, from `data.maturity`; Grüss, Dunn & Parker (2021), section 3.5.

    `a50` and `ato95` are in years, and `l50` and `lto95` in cm.
    """
    wanted = {"age": given.wants("maturity_at_age"), "length_cm": given.wants("maturity_at_length")}
    fits = {topic: by_sex(fish, at) if wanted[at] else {} for at, topic in _TOPICS.items()}
    return Maturity(fish, fits, given)
