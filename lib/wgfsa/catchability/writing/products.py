"""What the factors say when taken together, where they have gaps, and what is doubtful in them."""

import numpy as np
import pandas as pd

from wgfsa.catchability.method.combine import Changes
from wgfsa.catchability.method.factors import COMPUTED, FACTORS, PRODUCT, factor_name
from wgfsa.catchability.reading import doubts
from wgfsa.catchability.reading.names import when
from wgfsa.catchability.writing.phrases import MOST_NAMED, clauses, factors, whose
from wgfsa.inputs.doubts import Warn
from wgfsa.paper.numbers import number, span
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, listing

say = Wording("wgfsa.catchability", "products")

LEAST_CHANGE = 0.005
"""Anything closer to 1 prints as 1.00."""
_PLAUSIBLE = 10


def periods_with_intervals(changes: Changes) -> list[str]:
    return list(changes.estimated.dropna(subset="lower").period.unique())


def unestimated(changes: Changes) -> list[str]:
    estimated = set(changes.estimated.factor)
    return [key for key in FACTORS if key not in estimated]


def patchy(changes: Changes) -> list[str]:
    """The factors that are in some of the products, but not in all."""
    products = len(changes.of(PRODUCT))
    counts = changes.estimated.groupby("factor", sort=False).size()
    return list(counts.index[counts < products])


def lapsing(changes: Changes) -> list[str]:
    """The factors that are in one species' product for some periods, and not for others."""
    products = changes.of(PRODUCT).species.value_counts()
    counts = changes.estimated.groupby(["factor", "species"], sort=False).size()
    return [key for (key, name), count in counts.to_dict().items() if count < products[name]]


def coverage(changes: Changes) -> str:
    """Whether the products can be compared with one another."""
    if not (gaps := patchy(changes)):
        return ""
    if len(gaps) > 1 or lapsing(changes):
        return say("coverage", "other gaps", factors=factors(gaps))
    rows = changes.table.merge(changes.of(PRODUCT)[["species", "period"]])
    lacking = whose(rows.species[rows.factor.isin(gaps) & rows.delta_q.isna()].unique())
    return say("coverage", "one factor lacks some species", factors=factors(gaps), species=lacking)


def overall(changes: Changes, period: str, *, again: bool = False) -> str:
    """What the product says of one period, or `again` of one that follows another."""
    products = changes.of(PRODUCT)[lambda rows: rows.period == period]
    if products.empty:
        return say("change_in_period", "no estimate", period=when(period))
    unclear = (products.lower < 1) & (products.upper > 1)
    rounds_to_1 = products.delta_q.map(lambda change: number(change, 2) == number(1, 2))
    rows_by_verdict = {
        "higher": (products.delta_q > 1) & ~rounds_to_1 & ~unclear,
        "lower": (products.delta_q < 1) & ~rounds_to_1 & ~unclear,
        "rounds to 1": rounds_to_1 & ~unclear,
        "interval holds 1": unclear,
    }
    verdicts: list[str] = []
    for verdict, rows in rows_by_verdict.items():
        if rows.any():
            if len(products) > MOST_NAMED:
                species = _counted(products.delta_q[rows])
            else:
                species = _named(products[rows], come_first=not verdicts)
            verdicts.append(say("verdict", verdict, species=species))
    others = changes.table.species[~changes.table.species.isin(products.species)].unique()
    return joined(
        say(
            "change_in_period",
            "after another period" if again else "",
            baseline=when(products.baseline.iloc[0]),
            period=when(period),
            verdicts=clauses(verdicts),
        ),
        say("species_with_no_estimate", species=whose(others)) if len(others) else "",
    )


def _counted(delta_q: pd.Series) -> str:
    lowest, highest = delta_q.min(), delta_q.max()
    return say("species", "too many to name", species=len(delta_q), lowest=lowest, highest=highest)


def _named(products: pd.DataFrame, *, come_first: bool) -> str:
    names: list[str] = []
    for row in products.itertuples():
        change = number(row.delta_q, 2)
        if np.isfinite(row.lower):
            change += f", {span(row.lower, row.upper, 2)}"
        form = "first named" if come_first and not names else "named later"
        names.append(say("species", form, species=row.species, change=change))
    return listing(names)


def strongest(changes: Changes, period: str) -> str:
    """The largest rise and the largest fall among the factors of one period."""
    rows = changes.estimated[changes.estimated.period == period]
    if rows.factor.nunique() < 2:
        return ""
    extremes = {}
    if rows.delta_q.max() - 1 >= LEAST_CHANGE:
        extremes["rise"] = _causes(rows, rows.delta_q.max())
    if 1 - rows.delta_q.min() >= LEAST_CHANGE:
        extremes["fall"] = _causes(rows, rows.delta_q.min())
    if not extremes:
        return ""
    largest = say("largest", " and ".join(extremes), **extremes)
    form = "several later periods" if changes.table.period.nunique() > 1 else "one later period"
    return say("largest_factors", form, period=when(period), largest=largest)


def _causes(rows: pd.DataFrame, change: float) -> str:
    """Each factor that has the value `change`, and the species for which it does."""
    tied = rows[np.isclose(rows.delta_q, change)]
    return listing(
        say("factor_and_change", factor=factor_name(factor), change=change, species=whose(species))
        for factor, species in tied.groupby("factor", sort=False).species
    )


def implausible(changes: Changes) -> list[str]:
    """The computed changes so large that a slip in an input is the likelier cause."""
    computed = changes.estimated[changes.estimated.origin == COMPUTED]
    extreme = computed[~computed.delta_q.between(1 / _PLAUSIBLE, _PLAUSIBLE)]
    return [
        f"{factor_name(factor)} ({whose(rows.species.unique())})"
        for factor, rows in extreme.groupby("factor", sort=False)
    ]


def doubt(changes: Changes, warn: Warn) -> None:
    """Raise what is doubtful in the results."""
    if extreme := implausible(changes):
        statement = doubts.say("tenfold_change", factors=listing(extreme))
        warn(statement, "Check the inputs' units.", name="tenfold_change")
    if gaps := lapsing(changes):
        statement = doubts.say("factor_lapses", factors=factors(gaps))
        warn(statement, "Add the rows, or supply a value.", name="factor_lapses")
