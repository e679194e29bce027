"""The tables of results: every factor together, and what follows from their product."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from wgfsa.catchability.method.combine import Changes
from wgfsa.catchability.method.factors import (
    COMPUTED,
    FACTORS,
    MEAN,
    PRODUCT,
    STEPS,
    SUPPLIED,
    factor_name,
)
from wgfsa.catchability.method.levels import NO_COVARIANCE, NO_ERROR
from wgfsa.catchability.reading.records import Data
from wgfsa.paper import Column, Table
from wgfsa.paper.markup import italic
from wgfsa.paper.numbers import digits_for, exact, number
from wgfsa.paper.table import MISSING, TOTAL, Mark
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, sentence

say = Wording("wgfsa.catchability", "result_tables")

SPECIES = Column("species", "Species", style=sentence)
PERIOD = Column("period", "Period")
_FACTOR, _STEP = Column("name", "Factor"), Column("step", "Step")
_OVERALL = "All factors with a value"


def species(data: Data) -> Table:
    """Table 1, with the columns that were given."""
    columns = [
        Column("scientific_name", "Scientific name", style=italic),
        Column("target", "Target"),
        Column("trophic_position", "Trophic position", 1),
        Column("habitat", "Habitat"),
        Column("catchability", "Catchability"),
        Column("size_range", "Size range"),
    ]
    return Table(data.species, [SPECIES, *if_filled(columns)])


def summary(changes: Changes, data: Data, period: str) -> Table:
    """Table 2 for one period."""
    rows = _by_factor(
        changes.table[changes.table.period == period],
        data,
        lambda row: {"value": row.delta_q, "adopted": row.origin == SUPPLIED},
    )
    columns = [
        Column(f"value{i}", sentence(name), 2, "Δq", mark=Mark("†", f"adopted{i}", say("adopted")))
        for i, name in enumerate(data.names)
    ]
    signs = {MISSING: say("not_estimated")}
    return Table(rows, [_FACTOR, *columns], groups=_STEP, totals=TOTAL, signs=signs)


def mechanisms(changes: Changes, data: Data) -> Table:
    """The words of Table 2, which leave no room on a page for its numbers."""
    rows = _by_factor(changes.table, data, lambda row: {})[lambda rows: ~rows[TOTAL]]
    origins = changes.table.groupby("factor").origin.agg(set)
    described = data.supplied.groupby("factor").mechanism.first()
    rows = rows.assign(
        mechanism=[
            say("mechanism", factor) if factor in FACTORS else described.get(factor)
            for factor in rows.factor
        ],
        estimation=[_estimation(factor, origins[factor]) for factor in rows.factor],
    )
    columns = [Column("mechanism", "Mechanism", missing=""), Column("estimation", "Estimation")]
    return Table(rows, [_FACTOR, *columns], groups=_STEP)


def intervals(changes: Changes, data: Data, period: str) -> Table:
    """The limits of every factor that has a value in one period."""
    in_period = changes.table[(changes.table.period == period) & (changes.table.factor != MEAN)]
    rows = _by_factor(
        in_period[in_period.factor.isin(in_period.factor[in_period.delta_q.notna()])],
        data,
        lambda row: {
            "value": row.delta_q,
            "lower": row.lower,
            "upper": row.upper,
            "lacks": row.no_interval,
        },
    )
    columns = []
    for i, name in enumerate(data.names):
        marks = [
            Mark(sign, rows[f"lacks{i}"] == lacking, say("no_interval", lacking))
            for sign, lacking in (("†", NO_COVARIANCE), ("‡", NO_ERROR))
        ]
        limits = (f"lower{i}", f"upper{i}")
        columns.append(Column(f"value{i}", sentence(name), 2, interval=limits, mark=marks))
    return Table(rows, [_FACTOR, *columns], totals=TOTAL, signs={MISSING: say("not_estimated")})


def sources(changes: Changes, data: Data) -> Table:
    """Where each supplied value comes from."""
    rows = [
        {
            "factor": factor_name(factor),
            "period": period,
            "species": "all" if 1 < len(group) == len(data.names) else ", ".join(group.species),
            "source": source,
            "replaced": ", ".join(
                f"{number(row.computed, 2)} ({row.species})"
                for row in group[group.computed.notna()].itertuples()
            )
            or None,
        }
        for (factor, period, source), group in changes.table.groupby(
            ["factor", "period", "source"], sort=False
        )
    ]
    columns = [
        Column("factor", "Factor", style=sentence),
        PERIOD,
        SPECIES,
        Column("source", "Source"),
        Column("replaced", "Computed value that it replaces", shown="if filled"),
    ]
    return Table(pd.DataFrame(rows), columns)


def abundance(change: pd.DataFrame) -> Table:
    under = "Apparent abundance, baseline = 1"
    return Table(
        change,
        [
            SPECIES,
            PERIOD,
            Column("delta_q", "Δq", 2),
            Column("nominal", "Nominal", 2, under=under),
            Column("corrected", "Corrected", 2, under=under, interval=("lower", "upper")),
        ],
        signs={MISSING: say("no_factor")},
    )


def series(rates: pd.DataFrame) -> Table:
    digits = digits_for(rates.groupby("species").cpue.median().min() or rates.cpue.max())
    return Table(
        rates,
        [
            Column("year", "Year", style=str, align="left", shown="if filled"),
            Column("period", "Period", missing="between periods"),
            Column("cpue", "Nominal", digits),
            Column("delta_q", "Δq", 2),
            Column("corrected", "Corrected", digits, interval=("lower", "upper")),
        ],
        groups=SPECIES,
        signs={MISSING: say("no_factor")},
    )


def published_factors(both: pd.DataFrame) -> Table:
    changes = both[both.species.notna()]
    names = list(changes.species.unique())
    several = changes.period.nunique() > 1
    rows = []
    for (table, name, period), group in changes.groupby(["table", "name", "period"], sort=False):
        row = {"table": table, "name": f"{name}, {period}" if several else name}
        for entry in group.itertuples():
            at = names.index(entry.species)
            row |= {f"ours{at}": entry.ours, f"printed{at}": entry.value}
        rows.append(row)
    columns = [
        Column(f"{key}{at}", header, 2, under=sentence(name))
        for at, name in enumerate(names)
        for key, header in (("ours", "Ours"), ("printed", "Earlier"))
    ]
    frame = pd.DataFrame(rows, columns=["table", "name", *(column.key for column in columns)])
    return Table(
        frame.sort_values("table", key=_in_order(list(changes.table.unique())), kind="stable"),
        [Column("name", "Factor", style=sentence), *columns],
        groups=Column("table", "Where"),
        signs={MISSING: say("not_estimated")},
    )


def published_quantities(both: pd.DataFrame) -> Table:
    working = both[both.species.isna()]
    return Table(
        working.assign(reason=working.reason.where(working.differs)),
        [
            Column("name", "Quantity", style=sentence),
            PERIOD,
            Column("ours", "Ours", 0),
            Column("value", "Earlier", style=exact),
            Column("reason", "Reason for a difference", missing="", align="left"),
        ],
        groups=Column("table", "Where"),
    )


def if_filled(columns: Sequence[Column]) -> list[Column]:
    return [replace(column, shown="if filled") for column in columns]


def _in_order(labels: Sequence[str]) -> Callable[[pd.Series], pd.Series]:
    return lambda column: column.map(labels.index)


def _estimation(factor: str, origins: set[str]) -> str:
    if not origins & {COMPUTED, SUPPLIED}:
        return say("not_estimated")
    return joined(
        say("estimation", factor) if COMPUTED in origins else "",
        say("adopted") if SUPPLIED in origins else "",
    )


def _by_factor(
    table: pd.DataFrame, data: Data, cells: Callable[[Any], dict[str, Any]]
) -> pd.DataFrame:
    """One row for each factor, in the order of the steps, with each species' cells numbered."""
    supplied_steps = data.supplied.groupby("factor").step.first().dropna()
    entries: dict[str, list[Any]] = {}
    for entry in table.itertuples():
        entries.setdefault(entry.factor, []).append(entry)
    rows = []
    for factor, group in entries.items():
        step = FACTORS[factor].step if factor in FACTORS else supplied_steps.get(factor, "other")
        is_total = factor in (PRODUCT, MEAN)
        row = {
            "factor": factor,
            "step": _OVERALL if is_total else STEPS[step],
            "name": sentence(factor_name(factor)),
            TOTAL: is_total,
        }
        for entry in group:
            at = data.names.index(entry.species)
            row |= {f"{key}{at}": value for key, value in cells(entry).items()}
        rows.append(row)
    order = _in_order([*STEPS.values(), _OVERALL])
    return pd.DataFrame(rows).sort_values("step", key=order, kind="stable")
