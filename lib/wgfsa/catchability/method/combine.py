"""Each factor's change from the baseline, and their product and mean; Ward & Myers, Table 2."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd

from wgfsa.catchability.method.factors import (
    COMPUTED,
    FACTORS,
    MEAN,
    NOT_ESTIMATED,
    PRODUCT,
    SUPPLIED,
)
from wgfsa.catchability.method.levels import Level, Levels, Sampler

SUPPLIED_Z = NormalDist().inv_cdf(0.975)
"""Supplied limits are those of a 95% interval, whatever the paper's own level."""
_COLUMNS = [
    "factor", "species", "period", "baseline", "delta_q", "lower", "upper", "origin", "source",
    "no_interval", "computed",
]  # fmt: skip


@dataclass(frozen=True)
class Changes:
    table: pd.DataFrame
    """Every factor, the product and the mean, for each species and each period but the first."""
    products: Levels
    """The product as a level, which is 0 in the baseline."""

    def of(self, factor: str) -> pd.DataFrame:
        """The rows of one factor that have a value."""
        return self.table[(self.table.factor == factor) & self.table.delta_q.notna()]

    def computed(self, factor: str) -> pd.DataFrame:
        """The rows of one factor that its inputs give, even where a supplied value replaces it."""
        return self.table[(self.table.factor == factor) & self.table.computed.notna()]

    @cached_property
    def estimated(self) -> pd.DataFrame:
        """The rows that enter a product."""
        return self.table[~self.table.factor.isin([PRODUCT, MEAN]) & self.table.delta_q.notna()]

    @property
    def reported(self) -> pd.DataFrame:
        """The table without the factors for which there is no value at all."""
        return self.table[self.table.factor.isin([*self.estimated.factor, PRODUCT, MEAN])]


def changes(
    levels: Mapping[str, Levels],
    supplied: pd.DataFrame,
    species: Sequence[str],
    periods: Sequence[str],
    sampler: Sampler,
    confidence: float = 0.95,
    mean_formula: str = "estimated",
) -> Changes:
    """Compare each period with the first. A supplied value wins over a computed one."""
    baseline = periods[0]
    factors = list(dict.fromkeys([*FACTORS, *levels, *supplied.factor]))
    given = {(row.factor, row.species, row.period): row for row in supplied.itertuples()}
    rows: list[dict[str, Any]] = []
    products: Levels = {}
    for period in periods[1:]:
        for name in species:
            place = {"species": name, "period": period, "baseline": baseline}
            used = []
            for factor in factors:
                of_factor = levels.get(factor, {})
                change = _ratio(of_factor.get((name, period)), of_factor.get((name, baseline)))
                row: dict[str, Any] = {"factor": factor, "origin": NOT_ESTIMATED, **place}
                if change:
                    row |= {"origin": COMPUTED, "computed": np.exp(change.log_q)}
                if entry := given.get((factor, name, period)):
                    change = _supplied(entry, sampler)
                    row |= {"origin": SUPPLIED, "source": entry.source}
                if change:
                    used.append(change)
                    row |= summary(change, confidence)
                    row["no_interval"] = change.lacks if change.draws is None else None
                rows.append(row)
            totals = [{"factor": key, "origin": NOT_ESTIMATED, **place} for key in (PRODUCT, MEAN)]
            if used:
                product = products[name, period] = _product(used)
                products[name, baseline] = Level(0, np.zeros(sampler.draws))
                ones = len(factors) - len(used) if mean_formula == "draft" else 0
                mean = np.mean([np.exp(change.log_q) for change in used] + [1] * ones)
                totals[0] |= summary(product, confidence) | {"origin": COMPUTED}
                totals[1] |= {"delta_q": mean, "origin": COMPUTED}
            rows += totals
    numeric = dict.fromkeys(["delta_q", "lower", "upper", "computed"], float)
    return Changes(pd.DataFrame(rows, columns=_COLUMNS).astype(numeric), products)


def summary(change: Level, confidence: float) -> dict[str, Any]:
    limits = np.full(2, np.nan)
    if change.draws is not None:
        limits = np.quantile(change.draws, [(1 - confidence) / 2, (1 + confidence) / 2])
    lower, upper = np.exp(limits.clip(-700, 700))
    return {"delta_q": np.exp(change.log_q), "lower": lower, "upper": upper}


def _ratio(later: Level | None, first: Level | None) -> Level | None:
    if later is None or first is None:
        return None
    log_ratio = later.log_q - first.log_q
    if later.draws is None or first.draws is None:
        return Level(log_ratio, lacks=(later if later.draws is None else first).lacks)
    return Level(log_ratio, later.draws - first.draws)


def _supplied(entry: Any, sampler: Sampler) -> Level:
    """Each side of the value is half a lognormal distribution, so that its limits are kept."""
    log_q, lower, upper = np.log([entry.delta_q, entry.lower, entry.upper])
    if np.isnan(lower):
        return Level(log_q)
    z = sampler.normal("supplied", entry.factor, entry.species, entry.period) / SUPPLIED_Z
    return Level(log_q, log_q + z * np.where(z < 0, log_q - lower, upper - log_q))


def _product(used: Sequence[Level]) -> Level:
    """Factors are independent, and one with no draws is held at its value."""
    log_q = sum(change.log_q for change in used)
    errors = [change.draws - change.log_q for change in used if change.draws is not None]
    return Level(log_q, log_q + np.sum(errors, axis=0) if errors else None)
