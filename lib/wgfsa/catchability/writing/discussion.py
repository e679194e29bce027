"""What the result depends on, what it assumes, and what it leaves out."""

import numpy as np
import pandas as pd

from wgfsa.catchability.method.combine import Changes
from wgfsa.catchability.method.factors import COMPUTED, PRODUCT, factor_name
from wgfsa.catchability.reading.keys import Keys
from wgfsa.catchability.reading.names import when
from wgfsa.catchability.writing.phrases import MOST_NAMED, factors, spread, whose
from wgfsa.catchability.writing.products import LEAST_CHANGE, coverage, unestimated
from wgfsa.paper.numbers import number
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, listing, sentences

say = Wording("wgfsa.catchability", "discussion")


def what_matters_most(changes: Changes, period: str) -> str:
    """The factor with the greatest Σ |ln Δq| over species, and the products without it."""
    rows = changes.estimated[changes.estimated.period == period]
    weights = np.log(rows.delta_q).abs().groupby(rows.factor).sum()
    if len(weights) < 2 or weights.max() < LEAST_CHANGE:
        return ""
    chief = str(weights.idxmax())
    products = changes.of(PRODUCT)[lambda rows: rows.period == period].set_index("species")
    is_tied = np.isclose(weights, weights.max()).sum() > 1
    return joined(
        say("what_matters_most", "a tie" if is_tied else "", factor=factor_name(chief)),
        _without(rows[rows.factor == chief], products.delta_q, period),
        _other_reversals(rows[rows.factor != chief], products),
    )


def _without(chief: pd.DataFrame, products: pd.Series, period: str) -> str:
    without = products / chief.set_index("species").delta_q.reindex(products.index, fill_value=1)
    changed = [
        name for name in products.index if number(without[name], 2) != number(products[name], 2)
    ]
    if not changed:
        return ""
    if len(changed) <= 2 and len(products) > 1:
        form = "each of one or two species"
        change = listing(
            say("change", form, without=without[name], product=products[name], species=name)
            for name in changed
        )
    else:
        ranges = {"without": spread(without, 2), "product": spread(products, 2)}
        change = say("change", "all species together", **ranges)
    turned = products.index[_either_side_of_1(products, without)]
    form = "some change direction" if len(turned) else ""
    return say("without_it", form, period=when(period), change=change, species=whose(turned))


def _other_reversals(lesser: pd.DataFrame, products: pd.DataFrame) -> str:
    """The `lesser` factors on which the direction of a clear change rests."""
    clear = lesser.species.map(products.delta_q[(products.lower > 1) | (products.upper < 1)])
    lesser = lesser.assign(without=clear / lesser.delta_q)
    turned = lesser[_either_side_of_1(clear, lesser.without)]
    reversals = [
        say(
            "reversal",
            factor=factor_name(factor),
            species=whose(rows.species),
            without=spread(rows.without, 2),
        )
        for factor, rows in turned.groupby("factor", sort=False)
    ]
    return say("other_reversals", reversals=reversals) if reversals else ""


def _either_side_of_1(first: pd.Series, second: pd.Series) -> pd.Series:
    return (first.round(2) - 1) * (second.round(2) - 1) < 0


def what_has_no_value(changes: Changes) -> str:
    missing = unestimated(changes)
    if not missing or changes.estimated.empty:
        return ""
    if len(missing) > MOST_NAMED:
        return say.markup("what_has_no_value", "too many to name", factors=len(missing))
    form = "one factor" if len(missing) == 1 else "several factors"
    return say.markup("what_has_no_value", form, factors=factors(missing))


def assumptions(changes: Changes) -> str:
    """What the product takes for granted, given the factors in it."""
    known = set(changes.estimated.factor)
    computed = set(changes.estimated.factor[changes.estimated.origin == COMPUTED])
    applies = {
        "several factors": len(known) > 1,
        "soak time and losses": "soak" in known and known & {"bait_loss", "scavengers"},
        "length and weight": computed >= {"movement", "feeding"},
        "length or weight": computed & {"movement", "feeding"},
        "depth": "depth" in computed,
    }
    return " ".join(say("assumptions", form) for form, holds in applies.items() if holds)


def reservations(changes: Changes, given: Keys) -> str:
    """What a reader of the abstract alone must know before using the products."""
    parts = [coverage(changes)]
    if given.formulas.scavengers == "draft":
        parts.append(_inverse_for_scavengers(changes))
    has_interval = changes.estimated.lower.notna()
    if has_interval.any():
        form = (
            "every factor has an interval"
            if has_interval.all()
            else "some factors have no interval"
        )
        parts.append(say("reservations", form, confidence=given.confidence))
    if len(changes.estimated) and (missing := unestimated(changes)):
        parts.append(say("reservations", "factors with no value", factors=len(missing)))
    return sentences(*parts)


def _inverse_for_scavengers(changes: Changes) -> str:
    rows = changes.of("scavengers")[lambda rows: rows.origin == COMPUTED]
    if rows.empty:
        return ""
    period = rows.period.iloc[-1]
    # Putting 1 / Δq in the place of Δq multiplies the product by Δq⁻².
    multiples = spread(rows.delta_q[rows.period == period] ** -2, 2)
    form = "the draft's scavengers"
    if changes.table.period.nunique() > 1:
        form = "the draft's scavengers, several later periods"
    return say("reservations", form, multiples=multiples, period=when(period))
