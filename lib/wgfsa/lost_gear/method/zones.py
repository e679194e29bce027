"""The losses of each fishery's zones, and of all together."""

from collections.abc import Iterable

import pandas as pd

from wgfsa.inputs.spelling.labels import natural
from wgfsa.lost_gear.method.bootstrap import ALL
from wgfsa.lost_gear.method.estimator import MEAN_ANNUAL

Fisheries = dict[str, dict[str, list[str]]]
"""For each fishery, the areas in each of its zones."""
OTHER = "Other areas"


def zone_of_each(areas: Iterable[str], fisheries: Fisheries) -> pd.DataFrame:
    """Each fished area's fishery and zone. An area in no fishery is a zone of its own."""
    fished = sorted(set(areas), key=natural)
    rows = [
        (area, fishery, zone)
        for fishery, zones in fisheries.items()
        for zone, members in zones.items()
        for area in members
        if area in fished
    ]
    placed = {area for area, _, _ in rows}
    rest = OTHER if placed else "All areas"
    rows += [(area, rest, area) for area in fished if area not in placed]
    frame = pd.DataFrame(rows, columns=["ssru", "fishery", "zone"])
    return frame.assign(key=frame.fishery + "\x1f" + frame.zone)


def overall(estimates: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The whole fishery's losses by season, and their mean annual values."""
    whole = estimates[estimates.zone == ALL].drop(columns="zone")
    pooled = whole.season == MEAN_ANNUAL
    return whole[~pooled], whole[pooled].drop(columns="season")


def by_zone(estimates: pd.DataFrame, sets: pd.DataFrame, zones: pd.DataFrame) -> pd.DataFrame:
    """Tonnes lost and caught in each zone, season and scenario; zero where nobody fished."""
    groups = sets.merge(zones).groupby(["key", "season"])
    fished = pd.DataFrame({"sets": groups.size(), "catch_t": groups.catch_kg.sum() / 1000})
    tonnes = estimates[(estimates.quantity == "tonnes") & (estimates.season != MEAN_ANNUAL)]
    grid = zones[["fishery", "zone", "key"]].drop_duplicates()
    grid = grid.merge(tonnes[["season", "scenario"]].drop_duplicates(), how="cross")
    frame = grid.merge(tonnes.rename(columns={"zone": "key"}), how="left").join(
        fished, on=["key", "season"]
    )
    frame.loc[frame.catch_t.isna(), ["estimate", "p10", "p90", "sets", "catch_t"]] = 0.0
    return frame.drop(columns=["key", "quantity"])
