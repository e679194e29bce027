"""The IUU paper's tables, read and checked against one another."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from wgfsa.inputs.fields import Field
from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.polygons import read_polygons
from wgfsa.inputs.reading import Check, Reading
from wgfsa.inputs.spelling.labels import natural
from wgfsa.iuu.method import patrols
from wgfsa.iuu.reading import columns, doubts
from wgfsa.iuu.reading.areas import BY_AREA, name_the_only_area, settle_areas
from wgfsa.iuu.reading.birds import settle_birds
from wgfsa.iuu.reading.incidents import check_each_incident
from wgfsa.iuu.reading.keys import Keys
from wgfsa.paper.doubts import RowDoubts
from wgfsa.paper.wording import Wording
from wgfsa.space.geometry import Geometry

say = Wording("wgfsa.iuu", "records")

_TABLES: dict[str, tuple[Sequence[Field], Check | None]] = {
    "incidents": (columns.INCIDENTS, columns.check_incidents),
    "catch_rates": (columns.CATCH_RATES, None),
    "licensed_days": (columns.LICENSED_DAYS, columns.check_licensed_days),
    "bird_rates": (columns.BIRD_RATES, columns.check_bird_rates),
    "correction_factors": (columns.CORRECTION_FACTORS, None),
    "patrols": (columns.PATROLS, columns.check_patrols),
    "patrol_cover": (columns.PATROL_COVER, lambda table: table.reject_repeats("year")),
    "sightings": (columns.SIGHTINGS, columns.check_sightings),
    "other_estimates": (columns.OTHER_ESTIMATES, columns.check_other_estimates),
    "published": (columns.PUBLISHED, lambda t: t.reject_repeats("year", "scenario", "quantity")),
}
_DATED = (
    "incidents", "patrols", "licensed_days", "catch_rates", "correction_factors", "patrol_cover",
    "other_estimates",
)  # fmt: skip
_WATCH = ("patrols", "patrol_cover", "incidents")
"""The tables that are also read for the years up to `patrols_until`."""
_EFFORT = {
    "licensed_days": ("hooks", "no hooks set"),
    "bird_rates": ("hooks_observed", "no hooks observed"),
    "sightings": ("vessels_present", "no licensed vessel to sight"),
}


@dataclass(frozen=True)
class Data:
    """Each table, within the paper's years. One that was not given is empty."""

    years: list[int]
    areas: list[str]
    left_out: dict[str, int]
    """For each table, how many rows fall outside those years."""
    later_cover: pd.DataFrame
    """percent_patrolled and incidents in the patrolled years from then to `patrols_until`."""
    boundaries: dict[str, Geometry]
    incidents: pd.DataFrame
    catch_rates: pd.DataFrame
    licensed_days: pd.DataFrame
    bird_rates: pd.DataFrame
    correction_factors: pd.DataFrame
    patrols: pd.DataFrame
    patrol_cover: pd.DataFrame
    sightings: pd.DataFrame
    other_estimates: pd.DataFrame
    published: pd.DataFrame


def read_data(given: Keys, reading: Reading) -> Data:
    fields = {key: table_fields for key, (table_fields, _) in _TABLES.items()}
    tables = reading.tables(given, fields, lambda key: _check_of(key, given))
    with reading.gathering():
        shapes = read_polygons(reading, given.boundaries) if given.boundaries else {}
    reading.raise_faults()

    years, left_out, later = _keep_the_years(tables, given)
    _drop_empty_effort(tables, reading)
    for key in ("licensed_days", "catch_rates"):
        doubts.of_species(tables[key], given, reading.warn)
    name_the_only_area(tables, given)
    areas = settle_areas(tables, given, reading)
    tables["incidents"].reject_repeats("incident", "year")
    tables["catch_rates"].reject_repeats("area", "year")
    tables["correction_factors"].reject_repeats("area", "year", "cruise_length")
    check_each_incident(tables, given, areas, reading)
    for table in tables.values():
        with reading.gathering():
            table.raise_faults()
    with reading.gathering():
        settle_birds(tables["bird_rates"], given, reading)
    reading.raise_faults()
    doubts.of_values(tables, reading.warn)

    frames = {key: table.frame.reset_index(drop=True) for key, table in tables.items()}
    order = frames["incidents"].incident.map(natural)
    frames["incidents"] = (
        frames["incidents"].assign(order=order).sort_values(["date", "order"]).drop(columns="order")
    )
    if not given.bird_rates:
        frames["other_estimates"] = frames["other_estimates"].query("quantity == 'fish'")
    doubts.of_gaps(frames, areas, given, reading.warn)
    return Data(years, areas, left_out, later, shapes, **frames)


def _check_of(key: str, given: Keys) -> Check:
    """A table's own check, with the rows of years outside the paper's excused."""

    def check(table: Records) -> None:
        frame = table.frame
        if check_rows := _TABLES[key][1]:
            check_rows(table)
        if (column := BY_AREA.get(key, "")) in table.headers:
            table.reject(frame[column].isna(), column, columns.EMPTY)
        if key in _DATED:
            dates = frame.filter(items=("date", "start", "end"))
            years = [given.fishing_year.of(dates[name]) for name in dates] or [frame.year]
            outside = pd.concat(years, axis=1)
            early, late = outside < (given.first_season or 0), outside > _last_year(key, given)
            table.excuse(early.all(axis=1) | late.all(axis=1))

    return check


def _last_year(key: str, given: Keys) -> int:
    return max(given.season, given.patrols_until or 0) if key in _WATCH else given.season


def _drop_empty_effort(tables: dict[str, Records], reading: Reading) -> None:
    doubt = RowDoubts(say, reading.warn)
    for key, (column, lack) in _EFFORT.items():
        table = tables[key]
        empty = table.frame[column] == 0
        if empty.any():
            table.frame = table.frame[~empty].copy()
            table.left_out(f"with {lack}", int(empty.sum()))
            doubt(table.name, empty, "no_effort", key, advice="")


def _keep_the_years(
    tables: dict[str, Records], given: Keys
) -> tuple[list[int], dict[str, int], pd.DataFrame]:
    calendar = given.fishing_year
    for key in ("incidents", "licensed_days", "patrols"):
        frame = tables[key].frame
        dates = patrols.middle(frame) if key == "patrols" else frame.date
        frame["year"] = calendar.of(dates).astype("int64")
    watched = ("incidents", "patrols", "patrol_cover", "correction_factors")
    known = [int(year) for key in watched for year in tables[key].frame.year.unique()]
    first = given.first_season or min([*known, given.season])
    after = range(given.season + 1, _last_year("patrols", given) + 1)
    record, cover, incidents = (tables[key].frame for key in _WATCH)
    later = patrols.yearly_cover(record, cover, incidents, after, calendar)
    later = later[(later.percent_patrolled > 0) | (later.incidents > 0)]
    left_out = {}
    for key in _DATED:
        frame = tables[key].frame
        ends = (frame.start, frame.end) if key == "patrols" else None
        begun, ended = map(calendar.of, ends) if ends else (frame.year, frame.year)
        within = (ended >= first) & (begun <= _last_year(key, given))
        tables[key].frame = frame[within & (begun <= given.season)].copy()
        if not within.all():
            left_out[key] = int((~within).sum())
            tables[key].left_out("of other years", left_out[key])
    return list(range(first, given.season + 1)), left_out, later
