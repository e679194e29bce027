"""What is kept for results.json, for the commentary and for next year's paper."""

import re

import numpy as np
import pandas as pd

from wgfsa.catchability.method.combine import Changes
from wgfsa.catchability.method.factors import PRODUCT, factor_name
from wgfsa.catchability.reading.records import Data
from wgfsa.catchability.writing.abundance import Abundance
from wgfsa.catchability.writing.electronics import Electronics
from wgfsa.catchability.writing.gear import Gear
from wgfsa.catchability.writing.hooks import Hooks
from wgfsa.catchability.writing.overall import Overall
from wgfsa.catchability.writing.timing import Timing
from wgfsa.paper import Paper
from wgfsa.paper.numbers import interval, number

_HEADLINE_SPECIES = 3


def record(
    paper: Paper,
    gear: Gear,
    timing: Timing,
    hooks: Hooks,
    electronics: Electronics,
    overall: Overall,
    abundance: Abundance,
) -> None:
    """Keep the steps' results, name the values that a commentary can cite, and track them."""
    results = {
        "hook_depths": gear.hook_depths,
        "exposure": timing.exposure,
        "branchline_trials": gear.trials,
        "saturation": hooks.saturation,
        "electronics": electronics.break_even,
        "bait_loss": timing.bait_loss,
        "factors": overall.delta_q,
        "cpue": abundance.rates,
        "abundance": abundance.apparent,
    }
    for name, frame in results.items():
        paper.result(name, frame)
    changes, data = overall.changes, overall.data
    paper.values(**values(changes, abundance.apparent, data))

    first, last, leading = data.periods[0], data.periods[-1], overall.species[:_HEADLINE_SPECIES]
    for row in changes.of(PRODUCT).itertuples():
        headline = row.period == last and row.species in leading
        quantity = f"Δq of {row.species}, {row.period} against {first}"
        paper.track(quantity, row.delta_q, 2, headline=headline)
    for row in changes.estimated.itertuples():
        name = factor_name(row.factor)
        paper.track(
            f"Δq of {row.species} from {name}, {row.period} against {first}", row.delta_q, 2
        )
    for row in abundance.apparent.dropna(subset="corrected").itertuples():
        paper.track(f"Abundance of {row.species}, {row.period} against {first}", row.corrected, 2)


def values(changes: Changes, change: pd.DataFrame, data: Data) -> dict[str, str]:
    """`depth_bigeye_tuna_1990s` and so on, and the same without the period for the last one."""
    rows = [
        (row.factor, row.species, row.period, row.delta_q, row.lower, row.upper)
        for row in changes.table.dropna(subset="delta_q").itertuples()
    ] + [
        ("abundance", row.species, row.period, row.corrected, row.lower, row.upper)
        for row in change.dropna(subset="corrected").itertuples()
    ]
    citable = {"baseline": data.periods[0], "period": data.periods[-1]}
    for quantity, species, period, value, lower, upper in rows:
        for suffix in (period, "") if period == data.periods[-1] else (period,):
            name = re.sub(r"\W+", "_", f"{quantity} {species} {suffix}".casefold()).strip("_")
            citable[name] = number(value, 2)
            if np.isfinite(lower):
                citable[f"{name}_interval"] = interval(value, lower, upper, 2)
    return citable
