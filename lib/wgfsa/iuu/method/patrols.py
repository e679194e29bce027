"""The patrol calendar: when each area was searched, and how well."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from wgfsa.iuu.method.fishing_year import FishingYear

_DAY = pd.Timedelta(days=1)


def middle(spans: pd.DataFrame) -> pd.Series:
    """The middle day of each patrol or pass."""
    return spans.start + (spans.end - spans.start).dt.days // 2 * _DAY


def coverage(patrols: pd.DataFrame) -> pd.Series:
    """`full` for a patrol that searches every area that its year's patrols do, else `partial`."""
    searched = {year: set().union(*yearly.areas) for year, yearly in patrols.groupby("year")}
    kinds = [
        "full" if searched[p.year] <= set(p.areas) else "partial" for p in patrols.itertuples()
    ]
    return pd.Series(kinds, index=patrols.index, dtype=object)


def fit_sightings(sightings: pd.DataFrame) -> pd.DataFrame:
    """Encounter probability by coverage, from the share of licensed vessels that patrols sighted.

    That share is proportional to the part of a patrol for which the vessels were present, and its
    value at 1 is the probability; Agnew & Kirkwood (2005), Figure 5. The slope is the ratio
    estimate, which weights each patrol by its vessels. With n vessels present for a share x of a
    patrol, and k of them sighted, it is e = Σk / Σnx, with the binomial variance
    Σn·ex(1 − ex) / (Σnx)².
    """
    rows = []
    for kind, group in sightings.groupby("coverage"):
        exposure = float(np.sort(group.vessels_present * group.presence).sum())
        slope = min(group.vessels_sighted.sum() / exposure, 1.0)
        chance = slope * group.presence
        variance = float(np.sort(group.vessels_present * chance * (1 - chance)).sum())
        rows.append(
            (kind, len(group), group.vessels_present.sum(), slope, variance**0.5 / exposure)
        )
    return pd.DataFrame(rows, columns=["coverage", "patrols", "vessels", "probability", "se"])


def with_probabilities(
    patrols: pd.DataFrame, fitted: pd.DataFrame, assumed: Mapping[str, float]
) -> pd.DataFrame:
    """Each patrol's encounter probability: its own, or else the fitted, or else the assumed."""
    kind = coverage(patrols)
    from_sightings = kind.map(dict(zip(fitted.coverage, fitted.probability, strict=True)))
    recorded = patrols.encounter_probability
    probability = recorded.fillna(from_sightings).fillna(kind.map(assumed))
    source = np.select([recorded.notna(), from_sightings.notna()], ["given", "fitted"], "assumed")
    return patrols.assign(
        coverage=kind, encounter_probability=probability.astype(float), source=source
    )


def passes(patrols: pd.DataFrame, areas: Sequence[str], twice: Sequence[str]) -> pd.DataFrame:
    """One row for each search of an area, with the first and last day on which it can fall.

    An area passed twice is searched once in each half of a patrol of two days or more.
    """
    rows = []
    for patrol in patrols.itertuples():
        days = (patrol.end - patrol.start).days + 1
        turn = patrol.start + days // 2 * _DAY
        for area in set(patrol.areas) & set(areas):
            split = days > 1 and (area in twice or patrol.areas.count(area) > 1)
            halves = [(patrol.start, turn - _DAY), (turn, patrol.end)]
            for first, last in halves if split else [(patrol.start, patrol.end)]:
                rows.append((area, first, last, patrol.encounter_probability, patrol.year))
    frame = pd.DataFrame(rows, columns=["area", "start", "end", "probability", "year"])
    frame = frame.astype({"start": "datetime64[s]", "end": "datetime64[s]", "probability": float})
    # A patrol that cannot find anything is no search. One whose probability is still unknown is.
    return frame[frame.probability != 0].sort_values(list(frame), ignore_index=True)


def in_year(passes: pd.DataFrame, area: str, year: int, calendar: FishingYear) -> pd.DataFrame:
    within = (passes.end >= calendar.first_day(year)) & (
        passes.start < calendar.first_day(year + 1)
    )
    # A few days that spill over from another year's patrol are not this year's calendar.
    return passes[within & (passes.area == area) & (passes.year == year).any()]


def under_way(passes: pd.DataFrame, area: str, date: pd.Timestamp) -> pd.DataFrame:
    return passes[(passes.area == area) & (passes.start <= date) & (date <= passes.end)]


def window(
    passes: pd.DataFrame, area: str, date: pd.Timestamp, year: int, calendar: FishingYear
) -> tuple[pd.Timestamp, pd.Timestamp]:
    """The searches of an area before and after a sighting, within its year.

    The day of a search is not recorded, so it is the middle of its pass: the mean of the day that
    the encounter simulation draws. The two must agree for p to correct the right quantity.
    """
    searches = passes[passes.area == area]
    middles = middle(searches)
    sighting = (middles[under_way(searches, area, date).index] - date).abs().idxmin()
    others = middles.drop(sighting)
    return (
        max([calendar.first_day(year), *others[others < date]]),
        min([calendar.first_day(year + 1), *others[others > date]]),
    )


def yearly_cover(
    patrols: pd.DataFrame,
    given: pd.DataFrame,
    incidents: pd.DataFrame,
    years: Sequence[int],
    calendar: FishingYear,
) -> pd.DataFrame:
    """By year, the percentage of days on patrol (empty if unknown) and the incidents sighted."""
    spans = [pd.date_range(p.start, p.end).to_series() for p in patrols.itertuples()]
    days = calendar.of(pd.concat(spans).drop_duplicates()).value_counts() if spans else pd.Series()
    known = dict(zip(given.year, given.percent_patrolled, strict=True))
    first = patrols.year.min() if spans else np.inf

    def percent(year: int) -> float:
        counted = 100 * days.get(year, 0) / calendar.length(year)
        return known.get(year, counted if year >= first else np.nan)

    return pd.DataFrame(
        {
            "year": years,
            "percent_patrolled": [percent(year) for year in years],
            "incidents": [int((incidents.year == year).sum()) for year in years],
        }
    )
