"""The comparisons: with other estimates, and with those of Agnew & Kirkwood (2005)."""

from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from wgfsa.iuu.method import sensitivity
from wgfsa.iuu.reading.keys import Keys
from wgfsa.iuu.reading.records import Data
from wgfsa.iuu.writing import catch_figures, catch_tables
from wgfsa.iuu.writing.catches import Catches
from wgfsa.paper import Column, Drawing, Markup, Table
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import how_many, joined, sentences

say = Wording("wgfsa.iuu", "comparison")

_PUBLISHED_DRAWS = 10_000  # behind Table 6 of Agnew & Kirkwood (2005)


@dataclass(frozen=True)
class Comparison:
    estimates: pd.DataFrame
    """Ours, with columns such as mean_published and mean_difference (a share of the published)."""
    published_draws: int
    _baseline: pd.DataFrame = field(repr=False)
    _others: pd.DataFrame = field(repr=False)
    _digits: int
    _given: Keys = field(repr=False)

    @property
    def how_others_compare(self) -> Markup:
        """For each other source, its largest difference and its agreement with our intervals."""
        both = self._others.merge(
            catch_figures.central(self._baseline), on=["year", "quantity"], suffixes=("_other", "")
        )
        plotted = self._others.year.nunique() > 1
        return sentences(
            say("how_others_compare", "figure") if plotted else "",
            *(
                _against(str(source), str(what), series, self._digits, self._given)
                for (source, what), series in both.groupby(["source", "quantity"])
            ),
        )

    @property
    def what_is_compared(self) -> str:
        return catch_figures.panels(set(self._others.quantity), self._given)

    @property
    def caution_on_their_limits(self) -> str:
        limited = self._others[["lower", "upper"]].notna().any(axis=None)
        return say("caution_on_their_limits") if limited else ""

    @cached_property
    def others_figure(self) -> Drawing | None:
        if self._others.year.nunique() < 2:
            return None
        figure = catch_figures.comparison(self._baseline, self._others, self._given)
        return Drawing(figure, say("others_figure"))

    @property
    def approaches_table(self) -> Table | None:
        if not self.was_run:
            return None
        headers = ("Quantity", "CCAMLR’s earlier method", "This paper")
        columns = [Column(header, header, align="left") for header in headers]
        rows = [
            (
                quantity.capitalize(),
                say("approaches_table", f"{quantity}, earlier"),
                say("approaches_table", f"{quantity}, here"),
            )
            for quantity in ("days fished", "fish caught", "birds killed")
        ]
        return Table(pd.DataFrame(rows, columns=headers), columns)

    @property
    def was_run(self) -> bool:
        return not self.estimates.empty

    @property
    def published_error(self) -> float:
        """The largest Monte Carlo standard error of a published mean, as a share of that mean."""
        variation = self.estimates.sd_published / self.estimates.mean_published
        return float(variation.max() / self.published_draws**0.5)

    @property
    def largest_difference(self) -> str:
        """A sentence, unless every published mean and median is zero."""
        central, limits = (
            self.estimates[[f"{name}_difference" for name in names]].abs().stack().dropna()
            for names in (("mean", "median"), ("lower", "upper"))
        )
        if central.empty:
            return ""
        return say(
            "largest_difference",
            "" if len(limits) else "no limits",
            n=len(central),
            central=central.max(),
            limits=limits.max(),
        )

    @property
    def estimates_table(self) -> Table | None:
        return catch_tables.published(self.estimates, self._given) if self.was_run else None


def compare_estimates(catches: Catches, data: Data, given: Keys) -> Comparison:
    """Set our fish (t) and birds beside `data.other_estimates` and `data.published`.

    The second is Table 6 of Agnew & Kirkwood (2005). Only what is in both is compared.
    """
    ours = catches.estimates
    both = sensitivity.beside_published(ours, data.published)
    baseline = ours[ours.scenario == given.scenarios[0].name]
    return Comparison(both, _PUBLISHED_DRAWS, baseline, data.other_estimates, catches.digits, given)


def _against(source: str, what: str, both: pd.DataFrame, places: int, given: Keys) -> str:
    """One other source's figures against ours. Limits with no estimate stand for their middle."""
    theirs = both.estimate_other.fillna((both.lower_other + both.upper_other) / 2)
    both = both.assign(theirs=theirs, gap=(theirs - both.estimate).abs()).dropna(subset="gap")
    if both.empty:
        return ""
    widest = both.loc[both.gap.idxmax()]
    form = what if pd.notna(widest.estimate_other) else f"{what}, only a range"
    gap = say(
        "how_others_compare",
        "several years" if len(both) > 1 else "one year",
        source=source,
        theirs=say("theirs", form, value=widest.theirs, digits=places),
        season=given.season_label(int(widest.year)),
        ours=widest.estimate,
        digits=places,
    )
    return joined(gap, _agreement(both[both["mean"] > 0]))


def _agreement(sighted: pd.DataFrame) -> str:
    """In how many years with a sighting their figure is within our interval."""
    if len(sighted) < 2:
        return ""
    inside = int(sighted.theirs.between(sighted.lower, sighted.upper).sum())
    form = {0: "no year", len(sighted): "every year"}.get(inside, "some years")
    return say("agreement", form, inside=how_many(inside), years=len(sighted))
