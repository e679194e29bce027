"""Faults that show only once the tables have one name for each species and fishery."""

from typing import Any

import pandas as pd

from wgfsa.bycatch_risk.method.mortality import PAIR
from wgfsa.bycatch_risk.reading.keys import Keys
from wgfsa.errors import InputError, suggestion
from wgfsa.inputs.frames.records import Records


def check_fishing(tables: dict[str, Records]) -> None:
    overlaps, shots = tables["overlaps"], tables["shots"]
    for key in ("overlaps", "other_mortality", "history"):
        tables[key].reject_repeats(*PAIR, "year")
    tables["published"].reject_repeats(*PAIR)
    for key, also in (("susceptibility", ()), ("overrides", ()), ("targets", ("year",))):
        table = tables[key]
        given = table.frame
        table.frame = given.fillna({"fishery": ""} | dict.fromkeys(also, 0))
        table.reject_repeats(*PAIR, *also)
        table.frame = given
    for table in (tables["other_mortality"], overlaps):
        frame = table.frame
        before = frame.sort_values("year").groupby(PAIR).year.shift().reindex(frame.index)
        table.reject(
            frame.first_year <= before,
            "first_year",
            "these years include one that another row of the species and fishery has. Keep one.",
        )
    overlaps.reject(
        frame.fishery.isin(shots.frame.fishery) & ~frame.duplicated("fishery"),
        "fishery",
        lambda row: f"'{row.fishery}' also has shots. Give each fishery shots or overlaps.",
    )
    for table in (shots, overlaps):
        frame = table.frame
        first = frame.groupby("fishery").gear.transform("first")
        table.reject(
            (frame.gear != first) & ~frame.duplicated(["fishery", "gear"]),
            "gear",
            lambda row: (
                f"fishery '{row.fishery}' has {row.gear} here and another gear above. Scores "
                "depend on the gear, so give each gear a fishery name of its own. The cumulative "
                "risk adds them up."
            ),
        )


def check_targets(
    tables: dict[str, Records],
    fisheries: pd.DataFrame,
    ranges: dict[str, Any],
    parameters: Keys,
) -> None:
    longlines = list(fisheries.fishery[fisheries.gear == "longline"])
    for name in parameters.rho_by_fishery:
        if name not in longlines:
            raise InputError(
                f"'rho_by_fishery' names '{name}', which is not a longline fishery. "
                + suggestion(name, longlines)
            )
    targets = tables["targets"]
    frame = targets.frame
    targets.reject(
        ~frame.fishery.isin(longlines),
        "fishery",
        lambda row: (
            f"'{row.fishery}' is not a longline fishery. {suggestion(row.fishery, longlines)}"
        ),
    )
    shots, overlaps = tables["shots"].frame, tables["overlaps"].frame
    for row in frame[frame.fishery.isin(longlines)].itertuples():
        supplied = overlaps[(overlaps.species == row.species) & (overlaps.fishery == row.fishery)]
        logged = shots.year[shots.fishery == row.fishery] if row.species in ranges else ()
        years = {*supplied.year[supplied.fraction > 0], *logged}
        if not years or (pd.notna(row.year) and row.year not in years):
            when = f" in {row.year:.0f}" if years else ""
            cause = f"'{row.species}' has no overlap with this fishery{when}. Add one."
            targets.faults.append((row.Index, "species", cause))


def check_overrides(tables: dict[str, Records], pairs: pd.DataFrame) -> None:
    known = {
        tuple(pair)
        for frame in (pairs, tables["other_mortality"].frame)
        for pair in frame[PAIR].to_numpy()
    }
    overrides = tables["overrides"]
    for row in overrides.frame.dropna(subset="fishery").itertuples():
        if row.fishery != "cumulative" and (row.species, row.fishery) not in known:
            cause = (
                f"{row.species} is not assessed in '{row.fishery}'. Correct the row, or remove it."
            )
            overrides.faults.append((row.Index, "fishery", cause))
