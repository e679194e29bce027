"""Where the first release's modules of `wgfsa.lost_gear` now are."""

from types import SimpleNamespace

import pandas as pd

from wgfsa.lost_gear.reading import columns
from wgfsa.lost_gear.reading.keys import Keys
from wgfsa.lost_gear.writing import rate_tables, rates
from wgfsa.paper import Table
from wgfsa.paper.numbers import number
from wgfsa.paper.words import some


def retained(sets: pd.DataFrame, key: str, header: str, parameters: Keys) -> Table:
    return rate_tables.retained(sets, key, header, parameters.season_label)


def extremes(sets: pd.DataFrame, key: str, parameters: Keys) -> str:
    if not (ends := rates.extremes(sets, key, parameters)):
        return ""
    low, high = (number(ends[end], ends["digits"]) for end in ("low", "high"))
    return f"from {low} ({some(ends['least'], 3)}) to {high} ({some(ends['most'], 3)})"


def by_depth(sets: pd.DataFrame, given: Keys) -> str:
    if not (halves := rates.depth_halves(sets, given)):
        return ""
    deep, shallow = (number(halves[half], halves["digits"]) for half in ("deep", "shallow"))
    return (
        f"Sets deeper than the median of {number(halves['median_m'])} m lost {deep} of their "
        f"hooks, and the rest {shallow}."
    )


MODULES: dict[str, list[object]] = {
    **{name: [f"method.{name}"] for name in ("bootstrap", "estimator", "grooming")},
    "breakdown": ["method.zones", "method.imputation", "method.cells", "method.soak"],
    "figures": ["writing.figures"],
    "findings": [
        SimpleNamespace(extremes=extremes, by_depth=by_depth),
        *(f"writing.{name}" for name in ("fleet", "rates", "losses", "fisheries", "record")),
    ],
    "parameters": ["reading.parameters", "reading.keys"],
    "records": [SimpleNamespace(FIELDS=columns.SETS), "reading.records", "reading.columns"],
    "tables": [
        SimpleNamespace(retained=retained),
        "writing.rate_tables",
        "writing.loss_tables",
        "writing.phrases",
    ],
}
