"""CCAMLR's decision rules; section 5.3 of the annex.

Each future has one catch at which it just meets a rule. A rule's yield is a quantile of those
catches, so every catch is tried on the same futures and nothing is searched for under noise.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wgfsa.stock_assessment.method.model.arrays import Model, State
from wgfsa.stock_assessment.method.projection.advancing import Advanced
from wgfsa.stock_assessment.method.projection.futures import Futures
from wgfsa.stock_assessment.method.projection.keys import Projection
from wgfsa.stock_assessment.method.sampling.posterior import quantile_error

RULES = ("depletion", "escapement")
RECRUITMENTS = ("long_term", "recent")
OFTEN_CAPPED = 0.01
"""A catch that cannot be taken in more than this share of the futures is flagged."""


@dataclass(frozen=True)
class Outlook:
    rules: pd.DataFrame
    """rule, catch_t, error_t. A catch is NaN if no catch breaks the rule."""
    areas: pd.DataFrame
    risks: pd.DataFrame
    trajectory: pd.DataFrame
    """SSB as a share of B0, under the limit."""
    futures: int
    by_recruitment: pd.DataFrame
    """As `rules`, under `long_term` recruitment and, if any is estimated, under `recent`."""

    @property
    def limit(self) -> float:
        return float(self.rules.catch_t.iloc[-1])

    @property
    def error(self) -> float:
        return float(self.rules.error_t.iloc[-1])

    @property
    def capped(self) -> float:
        """The share of the futures in which the limit cannot be taken every year."""
        return float(max(self.risks.capped[self.risks.catch_t == self.limit], default=0))

    @property
    def binding(self) -> str:
        return str(self.rules.rule[self.rules.catch_t.fillna(np.inf).argmin()])


def project(
    model: Model,
    stocks: State,
    split: Mapping[str, float],
    options: Projection,
    sigma_r: float,
    seed: int,
    confidence: float,
) -> Outlook:
    futures = Futures(model, stocks, split, options, sigma_r, seed)
    frame, side_by_side = rule_yields(futures, options), []
    for recruitment in RECRUITMENTS if model.estimated_year_classes.any() else RECRUITMENTS[:1]:
        rules = frame
        if recruitment != options.recruitment:
            other = options.model_copy(update={"recruitment": recruitment})
            rules = rule_yields(Futures(model, stocks, split, other, sigma_r, seed), other)
        side_by_side.append(rules.assign(recruitment=recruitment)[["recruitment", *rules]])
    limit, error = frame.catch_t.iloc[-1], frame.error_t.iloc[-1]
    areas = pd.DataFrame({"fishery": list(split), "share": list(split.values())})
    areas = areas.assign(catch_t=areas.share * limit, error_t=areas.share * error)

    tails = ((1 - confidence) / 2, 0.5, (1 + confidence) / 2)
    cases = [("none", 0.0), ("recent", float(model.arrays.fishing.catches[-1].sum()))]
    cases += [("candidate", catch) for catch in options.candidate_catches_t]
    cases += [(rule, catch) for rule, catch, _ in frame.to_numpy()[:2] if np.isfinite(catch)]
    risks = []
    paths: dict[float, Advanced] = {}
    for case, catch in cases:
        status, capped, *_ = paths[catch] = paths.get(catch) or futures.run(catch)
        depleted = (status.min(1) < options.depletion_level).mean()
        lower, median, upper = np.quantile(status[:, -1], tails)
        risks.append(
            {"case": case, "catch_t": catch, "depletion_risk": depleted}
            | {"escapement_risk": (status[:, -1] < options.escapement_level).mean()}
            | {"median": median, "lower": lower, "upper": upper, "capped": capped.mean()}
            | {"meets": depleted <= options.depletion_risk and median >= options.escapement_level}
        )
    shown = np.quantile(paths[np.nan_to_num(limit)].status, tails, axis=0)
    trajectory = pd.DataFrame(shown.T, columns=["lower", "median", "upper"])
    trajectory.insert(0, "year", model.seasons[-1] + 1 + np.arange(options.years))
    ordered = pd.DataFrame(risks).sort_values("catch_t", kind="stable", ignore_index=True)
    both = pd.concat(side_by_side, ignore_index=True)
    return Outlook(frame, areas, ordered, trajectory, len(futures), both)


def rule_yields(futures: Futures, options: Projection) -> pd.DataFrame:
    """The landed catch_t that just meets each rule, and the lower of them as the `limit`."""
    rules = []
    for rule, level, risk in (
        ("depletion", options.depletion_level, options.depletion_risk),
        ("escapement", options.escapement_level, 0.5),
    ):
        critical = futures.critical_catches(rule, level)
        catch = np.quantile(critical, risk, method="lower")
        rules.append((rule, catch, quantile_error(critical, risk)))
    rules.append(("limit", *min(rule[1:] for rule in rules)))
    return pd.DataFrame(rules, columns=["rule", "catch_t", "error_t"]).replace(np.inf, np.nan)


def yields(found: Outlook | None) -> pd.DataFrame:
    """With no advice, the rules are there and their catches are not."""
    empty = pd.DataFrame({"rule": [*RULES, "limit"], "catch_t": np.nan, "error_t": np.nan})
    return found.rules if found else empty
