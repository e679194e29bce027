"""The bycatch risk paper's inputs, read and checked against one another."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from wgfsa.bycatch_risk.method.mortality import PAIR
from wgfsa.bycatch_risk.reading import columns, cross_checks, doubts, earlier, logbooks, matching
from wgfsa.bycatch_risk.reading.keys import Keys
from wgfsa.bycatch_risk.reading.register import Register
from wgfsa.errors import InputError
from wgfsa.inputs.fields import Field
from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.polygons import read_polygons
from wgfsa.inputs.reading import Check, Reading
from wgfsa.inputs.spelling.labels import natural, squeezed

_TABLES: dict[str, tuple[Sequence[Field], Check | None]] = {
    "species": (columns.SPECIES, columns.check_species),
    "reference_points": (columns.REFERENCE_POINTS, columns.check_reference_points),
    "shots": (columns.SHOTS, columns.check_shots),
    "overlaps": (columns.OVERLAPS, columns.check_overlaps),
    "other_mortality": (columns.OTHER_MORTALITY, columns.check_years),
    "targets": (columns.TARGETS, None),
    "susceptibility": (columns.SUSCEPTIBILITY, columns.check_susceptibility),
    "overrides": (columns.OVERRIDES, columns.check_category),
    "history": (columns.HISTORY, columns.check_category),
    "published": (columns.PUBLISHED, None),
}
_FISHING = ("shots", "overlaps", "other_mortality")
_LAST_PUBLISHED_YEAR = 2010


@dataclass(frozen=True)
class Data:
    """Each table up to the paper's season, with one name for each species and fishery."""

    fisheries: pd.DataFrame
    """fishery, gear, years (those in the mean) and source (the input that has its fishing)"""
    years: list[int]
    pairs: pd.DataFrame
    """The species, fishery and gear of each F to compute, target species included."""
    left_out: dict[str, int]
    """For each table, how many rows come after the season."""
    unmatched: pd.DataFrame
    """input, name, nearest"""
    ranges: dict[str, Any]
    jurisdiction: Any
    earlier_years: pd.DataFrame
    species: pd.DataFrame
    reference_points: pd.DataFrame
    susceptibility: pd.DataFrame
    shots: pd.DataFrame
    overlaps: pd.DataFrame
    other_mortality: pd.DataFrame
    targets: pd.DataFrame
    overrides: pd.DataFrame
    history: pd.DataFrame
    published: pd.DataFrame


def read_data(parameters: Keys, reading: Reading) -> Data:
    tables: dict[str, Records] = {}
    register = Register()
    for key, (fields, _) in _TABLES.items():
        with reading.gathering():
            check = _check_of(key, tables, register, parameters)
            tables[key] = reading.optional(key, getattr(parameters, key), fields, check)
            if key in ("species", "reference_points"):
                register.enrol(tables[key])
    features, jurisdiction = {}, None
    with reading.gathering():
        if parameters.ranges:
            features = read_polygons(reading, parameters.ranges, columns.RANGE)
    with reading.gathering():
        if parameters.jurisdiction:
            jurisdiction = read_polygons(reading, parameters.jurisdiction, None)[""]
    reading.raise_faults()

    _raise_faults(tables, reading)
    species = _all_species(tables)
    logbooks.date_shots(tables["shots"], parameters)
    matching.name_the_only_fishery(tables, _FISHING)
    matching.match_fisheries(tables, _FISHING, reading)
    left_out = _keep_the_years(tables, parameters)
    unmatched, strangers, ranges = matching.match_species(
        tables, features, register, parameters, reading
    )
    species = species.set_index("species").reindex(sorted({*species.species, *strangers}))
    species = species.reset_index()
    logbooks.measure_shots(tables["shots"], species, parameters, reading)
    cross_checks.check_fishing(tables)
    _raise_faults(tables, reading)

    fisheries = _fisheries(tables, parameters, reading)
    pairs = _pairs(tables, fisheries, species)
    cross_checks.check_targets(tables, fisheries, ranges, parameters)
    cross_checks.check_overrides(tables, pairs)
    _raise_faults(tables, reading)

    frames = {key: table.frame for key, table in tables.items()} | {"species": species}
    for key in _FISHING:
        frames[key] = frames[key][frames[key].fishery.isin(fisheries.fishery)]
    frames["history"], earlier_years = earlier.assessments(
        frames["history"], register, list(fisheries.fishery), parameters, reading
    )
    # One order, so that sums and tables do not depend on the order of the rows.
    frames = {key: _ordered(frame) for key, frame in frames.items()}
    years = sorted({year for fished in fisheries.years for year in fished})
    if years[-1] > _LAST_PUBLISHED_YEAR:
        # Once later fishing is in the mean, the source's tables describe something else.
        frames["published"] = frames["published"].iloc[:0]
    data = Data(
        fisheries, years, pairs, left_out, unmatched, ranges, jurisdiction, earlier_years, **frames
    )
    doubts.of_years(fisheries, parameters, reading.warn)
    doubts.of_overlaps(data.overlaps, fisheries, parameters, reading.warn)
    doubts.of_life_histories(tables["species"], parameters, reading.warn)
    doubts.of_supplied_rates(tables, reading.warn)
    doubts.of_shots(tables["shots"], ranges, reading.warn)
    return data


def _check_of(key: str, read: dict[str, Records], register: Register, parameters: Keys) -> Check:
    """A table's own check, with the rows of later years and of other species excused."""

    def check(table: Records) -> None:
        if table_check := _TABLES[key][1]:
            table_check(table)
        frame = table.frame
        if key in matching.NEED_A_FISHERY and "fishery" in table.headers:
            table.reject(frame.fishery.isna(), "fishery", "the cell is empty. Fill it in.")
        if "year" in frame:
            years = logbooks.years_of(frame, parameters) if key == "shots" else frame.year
            table.excuse(_is_late(key, years, parameters))
        if key in ("susceptibility", "history"):
            fished = [
                read[k].frame for k in ("overlaps", "other_mortality", "targets") if k in read
            ]
            names = {squeezed(name) for rows in fished for name in rows.species.dropna()}
            table.excuse(
                frame.species.map(
                    lambda name: (
                        pd.notna(name) and not (register.find(name) or squeezed(name) in names)
                    )
                )
            )

    return check


def _is_late(key: str, years: pd.Series, parameters: Keys) -> pd.Series:
    # An assessment of this same season is not an earlier one.
    return years >= parameters.season if key == "history" else years > parameters.season


def _raise_faults(tables: dict[str, Records], reading: Reading) -> None:
    for table in tables.values():
        with reading.gathering():
            table.raise_faults()
    reading.raise_faults()


def _ordered(frame: pd.DataFrame) -> pd.DataFrame:
    keys = [key for key in (*PAIR, "year") if key in frame] + list(frame.select_dtypes(float))
    return frame.sort_values(list(dict.fromkeys(keys))).reset_index(drop=True)


def _all_species(tables: dict[str, Records]) -> pd.DataFrame:
    species, points = (
        tables[key].frame.set_index("species") for key in ("species", "reference_points")
    )
    names = species.index.union(points.index)
    if names.empty:
        given = tables["species"] if tables["species"].headers else tables["reference_points"]
        raise InputError(f"{given.name}: there are no species. Add a row for each.")
    species, points = species.reindex(names), points.reindex(names)
    for column in ("group", "common_name"):
        species[column] = species[column].where(species[column].notna(), points[column])
    return species.reset_index()


def _keep_the_years(tables: dict[str, Records], parameters: Keys) -> dict[str, int]:
    left_out = {}
    for key in (*_FISHING, "targets", "history"):
        frame = tables[key].frame
        late = _is_late(key, frame.year, parameters)
        tables[key].frame = frame[~late].copy()
        if late.any():
            left_out[key] = int(late.sum())
            tables[key].left_out("later", left_out[key])
    return left_out


def _fisheries(tables: dict[str, Records], parameters: Keys, reading: Reading) -> pd.DataFrame:
    """The fisheries with fishing in the years of the mean."""
    active: dict[str, tuple[str, str | None, list[int], str]] = {}
    for key in _FISHING:
        frame = tables[key].frame
        for fishery, rows in frame[frame.year >= parameters.first_year].groupby("fishery"):
            years = {int(year) for year in rows.year.unique()}
            for row in rows.dropna(subset="first_year").itertuples() if key != "shots" else ():
                years |= set(range(int(row.first_year), row.year))
            gear = rows.gear.iloc[0] if "gear" in rows else None
            active.setdefault(fishery, (fishery, gear, sorted(years), key))
    if not active:
        names = " or ".join(tables[key].name for key in _FISHING if tables[key].headers)
        start = f"from {parameters.first_year} " if parameters.first_year > 1 else "up "
        raise InputError(
            f"{names}: there is no fishing {start}to {parameters.season}. "
            "Add its rows, or correct 'season'."
        )
    for fishery in sorted(
        {name for key in _FISHING for name in tables[key].frame.fishery} - {*active}
    ):
        first = parameters.season_label(parameters.first_year)
        statement = doubts.say("fishery_left_out", fishery=fishery, season=first)
        reading.warn(statement, name="fishery_left_out")
    rows = [active[name] for name in sorted(active, key=natural)]
    return pd.DataFrame(rows, columns=["fishery", "gear", "years", "source"], dtype=object)


def _pairs(
    tables: dict[str, Records], fisheries: pd.DataFrame, species: pd.DataFrame
) -> pd.DataFrame:
    """Logbooks are set against every species, and overlaps against those that are listed."""
    logged = fisheries[fisheries.source == "shots"][["fishery"]]
    scored = tables["susceptibility"].frame
    parts = [
        species[["species"]].merge(logged, how="cross"),
        scored[scored.species.isin(species.species)][PAIR],
        *(tables[key].frame[PAIR] for key in ("overlaps", "targets")),
    ]
    geared = fisheries.dropna(subset="gear")[["fishery", "gear"]]
    return _ordered(pd.concat(parts).drop_duplicates().merge(geared, on="fishery"))
