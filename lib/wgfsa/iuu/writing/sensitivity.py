"""Evasion and uncertainty in p, which Agnew & Kirkwood (2005) propose to allow for."""

from dataclasses import dataclass, field

import pandas as pd

from wgfsa.iuu.method import sensitivity
from wgfsa.iuu.reading.keys import Keys
from wgfsa.iuu.writing import catch_tables
from wgfsa.iuu.writing.catches import Catches
from wgfsa.paper import Table
from wgfsa.paper.numbers import number
from wgfsa.paper.wording import Wording

say = Wording("wgfsa.iuu", "sensitivity")

_NOTABLY_WIDER = 1.05  # the ratio above which the widening no longer prints as 1.0


@dataclass(frozen=True)
class Evading:
    estimates: pd.DataFrame
    """As those of `Catches`, by the share avoided (evasion). Empty if there was nothing to run."""
    _catches: Catches = field(repr=False)
    _given: Keys = field(repr=False)

    @property
    def was_run(self) -> bool:
        return not self.estimates.empty

    @property
    def most_avoided(self) -> float:
        """The largest share of encounters avoided."""
        return float(self.estimates.evasion.max())

    @property
    def _fish_t(self) -> pd.Series:
        return self.estimates[self.estimates.quantity == "fish"].groupby("evasion")["mean"].sum()

    @property
    def catch_at_most_t(self) -> float:
        """The mean fish catch at `most_avoided`, summed over the years."""
        return float(self._fish_t[self.most_avoided])

    @property
    def catch_at_none_t(self) -> float:
        return float(self._fish_t[0.0])

    @property
    def over_these_years(self) -> str:
        return " " + say("over_these_years") if self.estimates.year.nunique() > 1 else ""

    @property
    def how_supplied_p_is_scaled(self) -> str:
        supplied = (self._catches.p_sources.source == "supplied").any()
        return say("how_supplied_p_is_scaled") if supplied else ""

    @property
    def estimates_table(self) -> Table | None:
        if not self.was_run:
            return None
        return catch_tables.evasion(self.estimates, self._catches.digits, self._given)


def vary_evasion(catches: Catches, given: Keys) -> Evading:
    """Fish (t) and birds in the baseline's years with a sighting, at each share in `evasion`.

    Evasion scales the encounter probability, and so p in equation 2 of Agnew & Kirkwood (2005).
    """
    years = catches.scope.sighted_years
    if not (years and given.evasion):
        return Evading(sensitivity.by_evasion(catches.estimates[:0]), catches, given)
    cases = sensitivity.evasion_cases(given.scenarios[0], given.evasion)
    return Evading(sensitivity.by_evasion(catches.estimator.run_in(years, cases)), catches, given)


@dataclass(frozen=True)
class DrawnCorrection:
    estimates: pd.DataFrame
    """As those of `Catches`, for `p fixed` and `p drawn`. Empty if there was nothing to run."""
    _digits: int = field(repr=False)
    _given: Keys = field(repr=False)

    @property
    def was_run(self) -> bool:
        return not self.estimates.empty

    @property
    def _widening(self) -> float:
        """0 if there is nothing to compare."""
        return (self.was_run and sensitivity.widening(self.estimates)) or 0

    @property
    def widens_the_baseline(self) -> bool:
        """Whether drawing p widens the intervals that the paper quotes."""
        return self._widening > _NOTABLY_WIDER and not self._given.scenarios[0].draw_p

    @property
    def how_intervals_widen(self) -> str:
        """A sentence, unless the intervals had no width with p fixed."""
        if not (ratio := self._widening):
            return ""
        form = "hardly" if number(ratio, 1) == number(1, 1) else ""
        return say("how_intervals_widen", form, ratio=ratio)

    @property
    def caution_on_intervals(self) -> str:
        """The abstract's sentence."""
        return say("caution_on_intervals", ratio=self._widening) if self.widens_the_baseline else ""

    @property
    def estimates_table(self) -> Table | None:
        if not self.was_run:
            return None
        return catch_tables.drawn_p(self.estimates, self._digits, self._given)


def vary_correction(catches: Catches, given: Keys) -> DrawnCorrection:
    """Fish (t) and birds in the baseline with p fixed, and with p drawn from its distribution.

    p is that of equation 2 of Agnew & Kirkwood (2005). Only years with an incident whose p was
    simulated are given, and none unless `drawn_p` is set.
    """
    sources = catches.p_sources
    years = sources.year[sources.source == "simulated"]
    if years.empty or not given.drawn_p:
        return DrawnCorrection(catches.estimates[:0], catches.digits, given)
    cases = sensitivity.drawn_cases(given.scenarios[0])
    return DrawnCorrection(catches.estimator.run_in(years, cases), catches.digits, given)
