"""From days of IUU fishing to fish and birds; Agnew & Kirkwood (2005), equations 3 to 6."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from wgfsa import tasks
from wgfsa.iuu.method import rates
from wgfsa.streams import stream

QUANTITIES = ("fish", "birds")
STATISTICS = ("mean", "median", "sd", "lower", "upper")


def fish_t(days: np.ndarray, catch_t_per_day: np.ndarray) -> np.ndarray:
    """Equation 3."""
    return days * catch_t_per_day


def birds_killed(
    days: np.ndarray,
    thousand_hooks_per_day: np.ndarray,
    summer_share: float,
    summer_rate: np.ndarray,
    winter_rate: np.ndarray,
) -> np.ndarray:
    """Equation 4, with rates in birds per thousand hooks."""
    rate = summer_share * summer_rate + (1 - summer_share) * winter_rate
    return thousand_hooks_per_day * days * rate


def estimate(
    effort: pd.DataFrame,
    catch_rates: pd.DataFrame,
    birds: pd.DataFrame,
    *,
    scenarios: Sequence[str],
    years: Sequence[int],
    draws: int,
    confidence: float,
    seed: int,
) -> pd.DataFrame:
    """Equations 5 and 6: each year's totals, summarised over the draws.

    Incidents are drawn independently. Scenarios share their random numbers, so that they differ
    only by their assumptions. A year with no incident is zero, with no upper limit.
    """
    cases = effort.merge(catch_rates[["year", "area", *rates.MOMENTS]], on=["year", "area"])
    quantities = QUANTITIES if len(birds) else QUANTITIES[:1]

    def of_year(year: int) -> list[dict[str, object]]:
        rows: list[dict[str, object]] = []
        totals = {(name, what): np.zeros(draws) for name in scenarios for what in quantities}
        incidents = cases[cases.year == year].groupby("incident")
        for incident, variants in incidents:
            first = variants.iloc[0]
            rng = stream(seed, "catch", year, incident)
            catch_t = rng.normal(first.sqrt_catch_mean, first.sqrt_catch_sd, draws) ** 2
            hooks = rng.lognormal(first.log_hooks_mean, first.log_hooks_sd, draws)
            deaths = rates.draw_both_bird_rates(birds, draws, rng) if len(birds) else None
            for case in variants.itertuples():
                days = case.corrected_days
                if case.distribution is not None:
                    days = case.days * case.distribution.draw_p(
                        draws, stream(seed, "p", year, incident)
                    )
                totals[case.scenario, "fish"] += fish_t(days, catch_t)
                if deaths:
                    totals[case.scenario, "birds"] += case.bird_factor * birds_killed(
                        days, hooks, case.summer_share, *deaths
                    )
        for (name, what), total in totals.items():
            summary = summarise(total, confidence) | ({} if len(incidents) else {"upper": np.nan})
            rows.append({"scenario": name, "year": year, "quantity": what, **summary})
        return rows

    # NumPy draws without the interpreter's lock, and no two years share a stream. Each year in
    # hand holds all its draws, so memory sets how many.
    rows = [row for yearly in tasks.in_threads(of_year, years, at_once=2) for row in yearly]
    order = {name: position for position, name in enumerate(scenarios)}
    return pd.DataFrame(sorted(rows, key=lambda row: order[str(row["scenario"])]))


def noise(estimates: pd.DataFrame, effort: pd.DataFrame, draws: int) -> pd.Series:
    """The Monte Carlo error of each year's mean: from the draws, and from a simulated p."""
    years = effort.assign(error=effort.days * effort.p_se).groupby("year")
    from_p = (years.error.sum() / years.corrected_days.sum()).reindex(estimates.index).fillna(0)
    return np.hypot(estimates.sd / np.sqrt(draws), estimates["mean"] * from_p)


def summarise(draws: np.ndarray, confidence: float) -> dict[str, float]:
    levels = [(1 - confidence) / 2, 0.5, (1 + confidence) / 2]
    # NumPy sorts several times faster than it selects three quantiles from unsorted values.
    lower, median, upper = np.quantile(np.sort(draws), levels, overwrite_input=True)
    sd = draws.std(ddof=1)
    return {"mean": draws.mean(), "median": median, "sd": sd, "lower": lower, "upper": upper}
