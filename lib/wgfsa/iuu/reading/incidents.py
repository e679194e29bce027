"""Each incident, checked against the catch rates, correction factors and patrols."""

from typing import Any

import pandas as pd

from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.reading import Reading
from wgfsa.iuu.method import patrols, rates
from wgfsa.iuu.reading.keys import Keys
from wgfsa.paper.wording import Wording

say = Wording("wgfsa.iuu", "incidents")


def check_each_incident(
    tables: dict[str, Records], given: Keys, areas: list[str], reading: Reading
) -> None:
    """Everything that an incident's catch needs must be at hand."""
    incidents = tables["incidents"]
    calendar = patrols.passes(tables["patrols"].frame, areas, given.areas_passed_twice)
    fitted = rates.fit(tables["licensed_days"].frame, areas, given.pool_catch_rates)
    rated = {
        (row.year, row.area)
        for frame in (tables["catch_rates"].frame, fitted)
        for row in frame.itertuples()
    }
    factors = tables["correction_factors"].frame
    supplied = set(zip(factors.year, factors.area, factors.cruise_length, strict=True))
    for row in incidents.frame.itertuples():
        place = f"area {row.area} in {given.season_label(row.year)}"
        causes = []
        if (row.year, row.area) not in rated:
            advice = "Add a row to 'catch_rates'"
            if given.licensed_days:
                advice = (
                    f"A fit needs {rates.FEWEST_DAYS} licensed days. Set 'pool_catch_rates: true' "
                    "to use that year's other areas, or add a row to 'catch_rates'"
                )
            causes.append(("area", f"there is no catch rate for {place}. {advice}."))
        searches = patrols.in_year(calendar, row.area, row.year, given.fishing_year)
        on_patrol = len(patrols.under_way(searches, row.area, row.date)) > 0
        off_patrol = f"no patrol was searching area {row.area} on {row.date:%Y-%m-%d}"
        if (pd.isna(row.earliest) or pd.isna(row.latest)) and not on_patrol:
            why = f"{off_patrol}. Correct the calendar" if given.patrols else "add 'patrols'"
            empty = "earliest" if pd.isna(row.earliest) else "latest"
            causes.append(
                (empty, f"no date is given or can be worked out: {why}, or give the date.")
            )
        for length in dict.fromkeys(scenario.cruise_length for scenario in given.scenarios):
            if (row.year, row.area, length) not in supplied and searches.empty:
                causes.append(
                    (
                        "area",
                        f"there is no correction factor for {length} cruises in {place}, nor a "
                        "patrol to simulate. Add a row to 'correction_factors' or 'patrols'.",
                    )
                )
        lengths = {s.cruise_length for s in given.scenarios if s.draw_p}
        if any((row.year, row.area, length) in supplied for length in lengths):
            causes.append(("area", f"p is supplied for {place}. Remove that row, or 'draw_p'."))
        simulated = (row.year, row.area, given.scenarios[0].cruise_length) not in supplied
        if simulated and not causes and (doubt := _unlike_calendar(row, searches, given)):
            reading.warn(
                doubt,
                "The simulated p corrects the calendar's days. Check the incident's dates.",
                name="incident_dates",
                where=f"{incidents.name}, row {row.Index}",
            )
        incidents.faults += [(row.Index, column, cause) for column, cause in causes]


def _unlike_calendar(incident: Any, searches: pd.DataFrame, given: Keys) -> str | None:
    """How an incident's own dates differ from those that the simulation would give it."""
    which = {"incident": incident.incident, "season": given.season_label(incident.year)}
    if patrols.under_way(searches, incident.area, incident.date).empty:
        return say("incident_dates", "off patrol", **which)
    first, last = patrols.window(
        searches, incident.area, incident.date, incident.year, given.fishing_year
    )
    earliest = first if pd.isna(incident.earliest) else incident.earliest
    latest = last if pd.isna(incident.latest) else incident.latest
    days, calendar_days = (latest - earliest).days, (last - first).days
    # The true days of the two searches can each lie half a patrol from its middle.
    slack = (searches.end - searches.start).dt.days.max() + 1
    if abs(days - calendar_days) <= slack:
        return None
    return say("incident_dates", "another span", days=days, calendar_days=calendar_days, **which)
