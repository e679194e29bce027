"""The cost of electronics and the catch that pays for them: Ward & Myers, Tables 11 to 13."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wgfsa.catchability.reading.keys import Keys
from wgfsa.catchability.reading.records import Data
from wgfsa.catchability.writing.factor_tables import ordered
from wgfsa.catchability.writing.result_tables import PERIOD, SPECIES, if_filled
from wgfsa.paper import Column, Table
from wgfsa.paper.table import TOTAL, Mark, with_totals
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import sentence

say = Wording("wgfsa.catchability", "electronics_tables")

_KINDS = {"variable": "Variable costs", "fixed": "Fixed costs"}


def equipment(costs: pd.DataFrame, data: Data, given: Keys) -> Table:
    fitted = ordered(costs[costs.units > 0], data)
    totals = fitted.groupby("period", as_index=False).annual_cost.sum().assign(device="Total")
    frame = ordered(with_totals(fitted, totals), data)
    unpriced = frame.price.isna() & ~frame[TOTAL]
    frame.loc[unpriced, ["installation", "depreciation", "maintenance", "annual_cost"]] = np.nan
    under = f"For one unit ({given.currency})"
    columns = [
        Column("device", "Device", mark=Mark("†", unpriced, say("unknown_price"))),
        Column("model", "Model"),
        Column("price", "Price", 0, under),
        Column("installation", "Installation", 0, under),
        Column("depreciation", "Depreciation", 0, under),
        Column("maintenance", "Upkeep", 0, under),
        Column("units", "Units", 0),
        Column("annual_cost", f"Annual cost ({given.currency})", 0),
    ]
    columns = [replace(column, missing="") for column in if_filled(columns)]
    return Table(frame, columns, groups=PERIOD, totals=TOTAL)


def break_even(catch: pd.DataFrame, multiples: pd.DataFrame, data: Data, given: Keys) -> Table:
    frame = with_totals(catch, {"species": "total", "value": catch.value.sum()})
    columns = [
        SPECIES,
        Column("price_per_kg", f"{given.currency} per kg", 2),
        Column("weight_kg", "Weight (kg)", 1),
    ]
    parts = {"catch_rate": ("Rate", 2), "number": ("Fish", 0), "catch_t": ("Tonnes", 1)}
    for at, (under, _, multiple) in enumerate(_fits(multiples, data)):
        for key, (header, digits) in (parts | {"value": (given.currency, 0)}).items():
            frame[f"{key}{at}"] = frame[key] * multiple
            columns.append(Column(f"{key}{at}", header, digits, under))
    return Table(frame, [replace(column, missing="") for column in columns], totals=TOTAL)


def accounts(catch: pd.DataFrame, multiples: pd.DataFrame, data: Data) -> Table:
    """Table 13, in thousands."""
    headers, outlay, multiple = map(np.array, zip(*_fits(multiples, data), strict=True))
    same, costs = np.ones(len(headers)), data.vessel_costs
    income = catch.value.sum() * multiple
    lines = [("Sale of catch", r.species, r.value * multiple, False) for r in catch.itertuples()]
    lines.append(("Sale of catch", "Total income", income, True))
    spent = 0 * same
    for kind, group in _KINDS.items():
        items = [(r.item, r.cost * same) for r in costs[costs.kind == kind].itertuples()]
        if kind == "fixed":
            items.append(("Electronics", outlay))
        if items:
            total = np.sum([amount for _, amount in items], axis=0)
            lines += [(group, *item, False) for item in items]
            lines.append((group, f"Total {group.lower()}", total, True))
            spent += total
    depreciation = costs.cost[costs.kind == "depreciation"].sum() * same
    lines += [
        ("Result", "Total costs", spent, False),
        ("Result", "Operating profit", income - spent, False),
        ("Result", "Depreciation", depreciation, False),
        ("Result", "Net profit", income - spent - depreciation, True),
    ]
    capital = costs[costs.kind == "replacement"].itertuples()
    lines += [("Replacement cost", r.item, r.cost * same, False) for r in capital]
    frame = pd.DataFrame(
        {"group": group, "item": item, TOTAL: total} | dict(enumerate(amounts / 1000))
        for group, item, amounts, total in lines
    )
    columns = [Column(at, str(header), 0) for at, header in enumerate(headers)]
    return Table(
        frame,
        [Column("item", "Item", style=sentence), *columns],
        groups=Column("group", "Group"),
        totals=TOTAL,
    )


def _fits(multiples: pd.DataFrame, data: Data) -> list[tuple[str, float, float]]:
    """The heading, annual cost and multiple of the catch with no electronics and with each fit."""
    fitted = ordered(multiples[multiples.annual_cost > 0], data).itertuples()
    return [
        ("Without electronics", 0, 1),
        *((f"With electronics, {row.period}", row.annual_cost, row.multiple) for row in fitted),
    ]
