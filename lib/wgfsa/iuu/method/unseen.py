"""How much fishing a year's patrols could have missed altogether.

Agnew & Kirkwood (2005) propose this limit in their discussion, but do not derive it.
"""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from wgfsa.iuu.method import rates
from wgfsa.iuu.method.catch import STATISTICS
from wgfsa.iuu.method.encounters import Cruises, Encounters
from wgfsa.iuu.method.scenarios import Scenario

_COLUMNS = [
    "scenario", "year", "area", "detection", "cruises", "days", "rate_year", "fish", "birds",
]  # fmt: skip


def most_cruises(detection: float, confidence: float) -> float:
    """The fewest cruises N at which (1 - detection)^N, the chance of no sighting, is within
    the tail that a two-sided interval leaves above its upper limit."""
    if detection <= 0:
        return np.nan
    return (
        float(np.ceil(np.log((1 - confidence) / 2) / np.log1p(-detection)))
        if detection < 1
        else 1.0
    )


def upper_limits(
    years: Sequence[int],
    areas: Sequence[str],
    encounters: Encounters,
    catch_rates: pd.DataFrame,
    birds: pd.DataFrame,
    bird_rate_factors: Mapping[str, float],
    confidence: float,
    scenarios: Sequence[Scenario],
) -> pd.DataFrame:
    """For `years` with no sighting, the limit if all the fishing was in each searched area in turn.

    An area with no catch rate for the year takes its latest earlier one, and otherwise has a
    limit on its days alone.
    """
    summer, winter = (rates.mean_bird_rate(birds, period) for period in ("summer", "winter"))
    means = catch_rates.assign(
        catch_t=rates.mean_catch_t(catch_rates), hooks=rates.mean_thousand_hooks(catch_rates)
    )
    rows = []
    for scenario in scenarios:
        for year, area in ((y, a) for y in years for a in areas if encounters.searched(y, a)):
            cruises = encounters.cruises(year, area, scenario.cruise_length, scenario.evasion)
            detection = cruises.seen.mean()
            most = most_cruises(detection, confidence)
            length, share = _unseen_cruise(cruises, encounters.calendar.summer_days(year))
            days = most * length
            known = means[(means.area == area) & (means.year <= year)].sort_values("year")
            rate = known.iloc[-1] if len(known) else pd.Series(np.nan, index=means.columns)
            deaths = scenario.bird_factors(bird_rate_factors).get(area, 1) * (
                share * summer + (1 - share) * winter
            )
            catch = (days * rate.catch_t, days * rate.hooks * deaths)
            rows.append((scenario.name, year, area, detection, most, days, rate.year, *catch))
    return pd.DataFrame(rows, columns=_COLUMNS).astype(dict.fromkeys(_COLUMNS[3:], float))


def with_upper_limits(estimates: pd.DataFrame, limits: pd.DataFrame) -> pd.DataFrame:
    """The estimates, with each unsighted year's upper limit that of its worst area."""
    worst = limits.groupby(["scenario", "year"])[["fish", "birds"]].max()
    upper = [
        worst[row.quantity].get((row.scenario, row.year), row.upper)
        for row in estimates.itertuples()
    ]
    return estimates.assign(upper=upper)


def unwatched_years(cover: pd.DataFrame, factors: pd.DataFrame) -> list[int]:
    """The years with no sign of any patrol, in which no sighting is no evidence."""
    watched = (cover.incidents > 0) | (cover.percent_patrolled > 0) | cover.year.isin(factors.year)
    return list(cover.year[~watched])


def without_estimates(estimates: pd.DataFrame, years: Sequence[int]) -> pd.DataFrame:
    unknown = estimates.year.isin(years)
    return estimates.assign(**{name: estimates[name].mask(unknown) for name in STATISTICS})


def _unseen_cruise(cruises: Cruises, summer: np.ndarray) -> tuple[float, float]:
    """The mean days of a cruise that escapes notice, and the share of them in summer."""
    arrival, days = cruises.arrival[~cruises.seen], cruises.fished_days[~cruises.seen]
    if not days.sum():
        return 0.0, 0.0
    # Summer days since the year began, so that a cruise's are those at its end less its start.
    elapsed = np.concatenate([[0], np.cumsum(summer)])
    before, after = (
        np.interp(t, np.arange(len(elapsed)), elapsed) for t in (arrival, arrival + days)
    )
    return float(days.mean()), float((after - before).sum() / days.sum())
