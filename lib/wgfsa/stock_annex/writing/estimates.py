"""What every step that fits something returns."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from wgfsa.inputs.doubts import Doubt
from wgfsa.paper import Table
from wgfsa.paper.numbers import significant
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, listing
from wgfsa.stock_annex.method import mortality
from wgfsa.stock_annex.method.fits import Fit, fish_in
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.writing.doubts import about_fits
from wgfsa.stock_annex.writing.phrases import NAMES, for_each_sex, in_sex, sample
from wgfsa.stock_annex.writing.tables import estimates, with_adopted

say = Wording("wgfsa.stock_annex", "estimates")


@dataclass(frozen=True)
class Estimation:
    fish: pd.DataFrame
    """The records that were offered to the fit."""
    fits: dict[str, dict[str, Fit]]
    """By topic, such as `maturity at age`, and then by sex."""
    _given: Keys

    @property
    def estimates(self) -> pd.DataFrame:
        """sex, parameter, estimate, se, lower, upper, n, note, adopted and outside."""
        return with_adopted(self._given, *self.fits.values())

    @property
    def doubts(self) -> list[Doubt]:
        """A warning for each fit that failed or is weak."""
        return [doubt for topic, fits in self.fits.items() for doubt in about_fits(fits, topic)]

    @property
    def is_estimated(self) -> bool:
        return any_fitted(*self.fits.values())

    @property
    def has_failed(self) -> bool:
        """Whether there were records to fit, and they gave no estimate."""
        return self._was_tried and not self.is_estimated

    @property
    def _was_tried(self) -> bool:
        return any(self.fits.values())

    @property
    def sample(self) -> str:
        """`74 males and 35 females`."""
        return sample(self.fish)

    @property
    def against_adopted(self) -> str:
        """Which adopted values the estimates' intervals leave out."""
        return against_adopted(self._given, *self.fits.values())

    @property
    def troubles(self) -> str:
        """A sentence for each fit that failed or is weak."""
        return joined(*(doubt.statement for doubt in self.doubts))

    @property
    def estimates_table(self) -> Table | None:
        return estimates(self._given, *self.fits.values()) if self.is_estimated else None

    @property
    def what_point_sizes_show(self) -> str:
        return say("what_point_sizes_show") if fish_in(self.fish).nunique() > 1 else ""


def any_fitted(*groups: Mapping[str, Fit]) -> bool:
    return any(not fit.problem for fits in groups for fit in fits.values())


def estimated_by_sex(fits: Mapping[str, Fit], name: str, unit: str = "", figures: int = 3) -> str:
    printed = {sex: significant(fit[name], figures) for sex, fit in fits.items() if not fit.problem}
    return for_each_sex({sex: text + unit for sex, text in printed.items()})


def against_adopted(given: Keys, *groups: Mapping[str, Fit]) -> str:
    """Which adopted values the estimates' intervals leave out."""
    frame = with_adopted(given, *groups).dropna(subset=["adopted", "lower"])
    if frame.empty:
        return ""
    apart = frame[frame.outside]
    if apart.empty:
        form = "mortality within" if frame.parameter.isin(mortality.NAMES).all() else "within"
        names = [NAMES[name] for name in frame.parameter.unique()]
        return say.markup("against_adopted", form, values=len(frame), parameters=names)
    parts = [
        in_sex(listing(NAMES[name] for name in parameters), sex)
        for sex, parameters in apart.groupby("sex", sort=False).parameter
    ]
    form = "outside in both sexes" if len(parts) > 1 else "outside"
    return say.markup("against_adopted", form, values=len(apart), first=parts[0], second=parts[-1])


def topics(estimated: Mapping[str, Mapping[str, Fit]], against: Keys | None = None) -> list[str]:
    """The topics with estimates or, given `against`, with an adopted value outside an interval."""
    return [
        name
        for name, fits in estimated.items()
        if any_fitted(fits) and (not against or with_adopted(against, fits).outside.any())
    ]


def troubles(fits: Mapping[str, Fit], what: str) -> list[str]:
    """A sentence for each fit that failed or is weak."""
    return [doubt.statement for doubt in about_fits(fits, what)]
