"""The overall change: every factor together, their product and its uncertainty."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import pandas as pd

from wgfsa.catchability.method import combine
from wgfsa.catchability.method.combine import Changes
from wgfsa.catchability.method.factors import SUPPLIED, factor_name
from wgfsa.catchability.method.levels import NO_COVARIANCE, NO_ERROR, Sampler
from wgfsa.catchability.reading.keys import Keys
from wgfsa.catchability.reading.names import when
from wgfsa.catchability.reading.records import Data
from wgfsa.catchability.writing import discussion, figures, products, result_tables
from wgfsa.catchability.writing.estimate import Estimate
from wgfsa.catchability.writing.phrases import factors, whose
from wgfsa.catchability.writing.settings import used
from wgfsa.inputs.doubts import Warn, on_terminal
from wgfsa.paper import Drawing, Markup, Setting, Table
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, listing, sentences

say = Wording("wgfsa.catchability", "overall")


class PeriodTable(NamedTuple):
    label: str
    period: str
    """As it reads after "in"."""
    table: Table


@dataclass(frozen=True)
class Overall:
    delta_q: pd.DataFrame
    """Each factor, the product and the mean, by species and period, with limits and origin."""
    factors: int
    """How many have a value."""
    has_intervals: bool
    has_supplied: bool
    changes: Changes = field(repr=False)
    data: Data = field(repr=False)
    _drew_bait_loss: bool
    _given: Keys = field(repr=False)

    @property
    def change_in_each_period(self) -> str:
        later, known = self.data.periods[1:], set(self.changes.estimated.period)
        return " ".join(
            products.overall(self.changes, period, again=bool(known & set(later[:at])))
            for at, period in enumerate(later)
        )

    @property
    def settings(self) -> list[Setting]:
        """Those that played a part, for the appendix."""
        return used(self.changes, self.data, self._given)

    @property
    def main_result(self) -> str:
        return products.overall(self.changes, self.data.periods[-1])

    @property
    def largest_factors(self) -> str:
        return products.strongest(self.changes, self.data.periods[-1])

    @property
    def what_matters_most(self) -> str:
        return discussion.what_matters_most(self.changes, self.data.periods[-1])

    @property
    def assumptions(self) -> str:
        return discussion.assumptions(self.changes)

    @property
    def from_which_factors(self) -> str:
        if not self.factors:
            return ""
        if self.factors == 1:
            return say("from_which_factors", "one", factor=factors(self.changes.estimated.factor))
        form = "several, with gaps" if products.patchy(self.changes) else "several"
        return say("from_which_factors", form, factors=self.factors)

    @property
    def how_to_read_the_values(self) -> str:
        """Whether the products are comparable, and what the ranges are."""
        parts, later = [products.coverage(self.changes)], self.data.periods[1:]
        if self.has_intervals:
            confidence = self._given.confidence
            parts.append(say("how_to_read_the_values", "intervals", confidence=confidence))
        if len(later) > 1 and self.changes.table.computed.notna().any():
            last = when(later[-1])
            parts.append(say("how_to_read_the_values", "several later periods", period=last))
        return sentences(*parts)

    @property
    def what_else_was_drawn(self) -> str:
        rows = self.changes.estimated
        drew_adopted = rows.lower[rows.origin == SUPPLIED].notna().any()
        return sentences(
            say("what_else_was_drawn", "bait loss") if self._drew_bait_loss else "",
            say("what_else_was_drawn", "adopted values") if drew_adopted else "",
        )

    @property
    def and_independent_factors(self) -> str:
        return say("and_independent_factors") if self.factors > 1 else ""

    @property
    def why_some_have_no_interval(self) -> str:
        parts = [
            say("why_some_have_no_interval", lacking, factors=listing(names))
            for lacking in (NO_COVARIANCE, NO_ERROR)
            if (names := self._factors_with(lacking))
        ]
        if self._holds_some_fixed and self.has_intervals:
            parts.append(say("why_some_have_no_interval", "but others have one"))
        return joined(*parts)

    @property
    def intervals_and_sources(self) -> str:
        """The heading of the section on whichever there are."""
        if self.has_intervals:
            form = "intervals and sources" if self.has_supplied else "intervals"
            return say("intervals_and_sources", form)
        return say("intervals_and_sources", "sources") if self.has_supplied else ""

    @property
    def what_has_no_value(self) -> str:
        return discussion.what_has_no_value(self.changes)

    @property
    def reservations(self) -> str:
        return discussion.reservations(self.changes, self._given)

    @property
    def how_the_mean_counts_gaps(self) -> str:
        return say("how_the_mean_counts_gaps") if self._given.formulas.mean == "draft" else ""

    @property
    def what_the_lines_are(self) -> str:
        confidence = self._given.confidence
        return say("what_the_lines_are", confidence=confidence) if self.has_intervals else ""

    @property
    def what_the_product_omits(self) -> str:
        return say("what_the_product_omits") if self._holds_some_fixed else ""

    @property
    def which_interval_is_widest(self) -> str:
        rows = self.changes.estimated.dropna(subset="lower")
        if rows.empty:
            return ""
        widest: Any = rows.loc[(rows.upper / rows.lower).idxmax()]
        return say(
            "which_interval_is_widest",
            "only one" if len(rows) == 1 else "",
            tables=self._references("intervals", products.periods_with_intervals(self.changes)),
            factor=factor_name(widest.factor),
            species=widest.species,
            period=when(widest.period),
            change=widest.delta_q,
            lower=widest.lower,
            upper=widest.upper,
        )

    @property
    def where_sources_are(self) -> str:
        return say("where_sources_are") if self.has_supplied else ""

    @property
    def factor_tables(self) -> list[PeriodTable]:
        return [
            PeriodTable(label, when(period), result_tables.summary(self.changes, self.data, period))
            for period, label in self._labels("factors", self.data.periods[1:]).items()
        ]

    @property
    def interval_tables(self) -> list[PeriodTable]:
        labels = self._labels("intervals", products.periods_with_intervals(self.changes))
        return [
            PeriodTable(
                label, when(period), result_tables.intervals(self.changes, self.data, period)
            )
            for period, label in labels.items()
        ]

    @property
    def factor_table_references(self) -> str:
        return self._references("factors", self.data.periods[1:])

    @property
    def mechanisms_table(self) -> Table:
        return result_tables.mechanisms(self.changes, self.data)

    @property
    def sources_table(self) -> Table | None:
        return result_tables.sources(self.changes, self.data) if self.has_supplied else None

    @cached_property
    def effect_figures(self) -> dict[str, Drawing]:
        return {
            label: Drawing(
                figures.effects(self.changes, batch, self.data.periods),
                say("effect_figures", species=whose(batch)),
            )
            for label, batch in figures.batches("effects", self.species).items()
        }

    @property
    def species(self) -> list[str]:
        """Those for which some factor has a value."""
        estimated = set(self.changes.estimated.species)
        return [name for name in self.data.names if name in estimated]

    @property
    def _holds_some_fixed(self) -> bool:
        return bool(self.changes.estimated.lower.isna().any())

    def _factors_with(self, lacking: str) -> list[str]:
        """The names of those that have no interval for this reason, in all their values or some."""
        rows, names = self.changes.estimated, []
        for factor in rows.factor[rows.no_interval == lacking].unique():
            name = factor_name(factor)
            if rows.no_interval[rows.factor == factor].ne(lacking).any():
                name = say("lacking", "for some species or periods", factor=name)
            names.append(name)
        return names

    def _labels(self, stem: str, shown: Sequence[str]) -> dict[str, str]:
        """The last period has the plain label, so that a commentary can always cite it."""
        order = self.data.periods
        return {p: stem if p == order[-1] else f"{stem}-{order.index(p)}" for p in shown}

    def _references(self, stem: str, shown: Sequence[str]) -> str:
        return Markup("; ".join(f"@tbl:{label}" for label in self._labels(stem, shown).values()))


def multiply(
    estimates: Sequence[Estimate], data: Data, given: Keys, warn: Warn = on_terminal
) -> Overall:
    """Each factor's Δq and their product, with intervals (eq:product).

    `estimates` are results of the `compare_` steps. A supplied value replaces a computed one.
    """
    levels = dict(item for estimate in estimates for item in estimate.levels.items())
    sampler, mean = Sampler(given.seed, given.draws), given.formulas.mean
    changes = combine.changes(
        levels, data.supplied, data.names, data.periods, sampler, given.confidence, mean
    )
    products.doubt(changes, warn)
    return Overall(
        delta_q=changes.reported,
        factors=changes.estimated.factor.nunique(),
        has_intervals=bool(changes.estimated.lower.notna().any()),
        has_supplied=not data.supplied.empty,
        changes=changes,
        data=data,
        _drew_bait_loss=bool(levels.get("bait_loss")),
        _given=given,
    )
