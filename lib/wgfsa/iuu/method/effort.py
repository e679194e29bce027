"""From sightings to days of IUU fishing; Agnew & Kirkwood (2005), equations 1 and 2."""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np
import pandas as pd

from wgfsa.errors import InputError
from wgfsa.inputs.spelling.dates import season_label
from wgfsa.iuu.method import patrols
from wgfsa.iuu.method.encounters import Encounters
from wgfsa.iuu.method.fishing_year import FishingYear
from wgfsa.iuu.method.scenarios import Scenario

_FACTOR_COLUMNS = ["year", "area", "cruise_length", "p", "se", "detection", "source"]


def windows(incidents: pd.DataFrame, passes: pd.DataFrame, calendar: FishingYear) -> pd.DataFrame:
    """Each incident's earliest and latest dates, the days between (D) and the summer share (q)."""
    frame = incidents.assign(from_calendar=incidents.earliest.isna() | incidents.latest.isna())
    for row in frame[frame.from_calendar].itertuples():
        searches = patrols.window(passes, row.area, row.date, row.year, calendar)
        for column, date in zip(("earliest", "latest"), searches, strict=True):
            if pd.isna(getattr(row, column)):
                frame.loc[row.Index, column] = date
    frame["days"] = (frame.latest - frame.earliest).dt.days
    frame["summer_share"] = np.array(
        [calendar.summer_share(row.year, row.earliest, row.latest) for row in frame.itertuples()]
    )
    return frame


def correction_factors(
    supplied: pd.DataFrame, encounters: Encounters, years: Sequence[int], areas: Sequence[str]
) -> pd.DataFrame:
    """p by year, area and length of cruise: as supplied, or else simulated."""
    given = {(row.year, row.area, row.cruise_length): row.p for row in supplied.itertuples()}
    rows = []
    for year, area, length in product(years, areas, encounters.cruise_days):
        if (year, area, length) in given:
            rows.append((year, area, length, given[year, area, length], np.nan, np.nan, "supplied"))
        elif encounters.searched(year, area):
            cruises = encounters.cruises(year, area, length)
            rows.append(
                (year, area, length, cruises.p, cruises.p_se, cruises.seen.mean(), "simulated")
            )
    return pd.DataFrame(rows, columns=_FACTOR_COLUMNS).astype({"year": "int64", "p": float})


def corrected_days(
    windows: pd.DataFrame,
    factors: pd.DataFrame,
    encounters: Encounters,
    bird_rate_factors: Mapping[str, float],
    scenarios: Sequence[Scenario],
) -> pd.DataFrame:
    """One row for each scenario and incident, with its p and its corrected days (A)."""
    known = {(row.year, row.area, row.cruise_length): row for row in factors.itertuples()}
    frames = []
    for scenario in scenarios:
        values, errors, distributions = [], [], []
        for incident in windows.itertuples():
            key = (incident.year, incident.area, scenario.cruise_length)
            cruises = None
            if known[key].source == "simulated":
                cruises = encounters.cruises(*key, scenario.evasion)
                if not cruises.seen.any():
                    year = season_label(incident.year, encounters.calendar.start)
                    raise InputError(
                        f"No simulated cruise was seen in area {incident.area} in "
                        f"{year}, so p cannot be estimated. "
                        "Raise 'simulated_cruises', or check the encounter probabilities."
                    )
            # p is close to inversely proportional to the encounter probability, which is all
            # that can be said of evasion where p was supplied.
            values.append(cruises.p if cruises else known[key].p / (1 - scenario.evasion))
            errors.append(cruises.p_se if cruises else 0.0)
            distributions.append(cruises if scenario.draw_p else None)
        factor = windows.area.map(scenario.bird_factors(bird_rate_factors)).astype(float).fillna(1)
        frames.append(
            windows.assign(
                scenario=scenario.name,
                p=np.array(values),
                p_se=np.array(errors),
                distribution=pd.Series(distributions, index=windows.index, dtype=object),
                corrected_days=windows.days * np.array(values),
                bird_factor=factor,
            )
        )
    return pd.concat(frames, ignore_index=True)
