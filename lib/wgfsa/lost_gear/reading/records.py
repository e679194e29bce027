"""The lost-gear paper's sets, read, placed in their areas and accounted for."""

from dataclasses import dataclass

import pandas as pd

from wgfsa.errors import InputError
from wgfsa.inputs.ccamlr.sets import read_sets
from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.frames.remedies import missing_column
from wgfsa.inputs.polygons import read_polygons
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.spelling.labels import vessel_numbers
from wgfsa.lost_gear.reading import columns, doubts
from wgfsa.lost_gear.reading.keys import Keys
from wgfsa.space import ross_sea
from wgfsa.space.geometry import Geometry, assign

OUTSIDE = "Outside"
_NAMES: dict[tuple[str, ...], tuple[str | None, str | None]] = {
    ("TOA",): ("Antarctic toothfish", "Dissostichus mawsoni"),
    ("TOP",): ("Patagonian toothfish", "Dissostichus eleginoides"),
}


@dataclass(frozen=True)
class Data:
    sets: pd.DataFrame
    """`vessel` is a number; `vessel_label` and `season_label` are what the paper prints."""
    exclusions: dict[str, int]
    """The sets read but left out, by reason."""
    observer_reports: pd.DataFrame
    boundaries: dict[str, Geometry]
    """The areas to draw, if the sets lie in any."""
    species: str
    scientific_name: str | None
    taxa: list[str]
    area_noun: str
    has_name: bool
    """Whether `species` is a name, and not just the codes."""


def read_data(given: Keys, reading: Reading) -> Data:
    tables = reading.tables(given, {"observer_reports": columns.OBSERVER_REPORTS})
    reports = tables["observer_reports"].frame
    with reading.gathering():
        polygons = given.boundaries
        shapes = (
            read_polygons(reading, polygons) if polygons else ross_sea.ssrus(given.ssru_edition)
        )
    with reading.gathering():
        read = read_sets(
            reading,
            given.sets,
            columns.SETS,
            _check,
            catches=given.catches,
            taxa=given.taxon,
            season_start=given.season_start,
            seasons=(given.first_season or 0, given.season),
        )
    reading.raise_faults()

    name, sets = read.records.name, read.records.frame
    first = given.first_season or 0
    exclusions = {
        "quarantined": read.quarantined,
        "later": int((sets.season > given.season).sum()),
        "earlier": int((sets.season < first).sum()),
    }
    sets = sets[sets.season.between(first, given.season)]
    if sets.empty:
        raise InputError(
            f"{name} has no set in the paper's seasons, which end with "
            f"{given.season_label(given.season)}. Check 'season' and 'first_season'."
        )
    sets = sets.astype({"hooks_set": "int64"})
    placed = pd.Series(assign(shapes, sets.longitude, sets.latitude), sets.index, dtype=object)
    doubts.of_labels(sets.ssru, placed, shapes, name, given, reading)
    sets = sets.assign(
        by_position=sets.ssru.isna(), ssru=sets.ssru.where(sets.ssru.notna(), placed)
    )
    sets, exclusions["outside"] = _settle_outsiders(sets, name, given, reading)
    for reason, rows in exclusions.items():
        read.records.left_out(reason, rows)
    sets = _numbered(sets, given.vessel_names)
    sets["season_label"] = sets.season.map({s: given.season_label(s) for s in set(sets.season)})
    sets["hook_spacing_m"] = sets.hook_spacing_m.fillna(
        sets.line_length_m.where(sets.line_length_m > 0) / sets.hooks_set
    )
    doubts.of_sets(sets, name, given, reading)
    doubts.of_observers(reports, given, reading)
    doubts.of_fisheries(sets, shapes, given, reading)
    in_ssrus = not polygons and sets.ssru.isin(ross_sea.ssrus()).any()
    common, scientific = _NAMES.get(tuple(read.taxa), (None, None))
    toothfish = set(read.taxa) <= {"TOA", "TOP", "TOT"}
    unnamed = (
        ("toothfish" if in_ssrus or read.taxa else "fish")
        if toothfish
        else f"taxon {', '.join(read.taxa)}"
    )
    return Data(
        sets,
        {reason: rows for reason, rows in exclusions.items() if rows},
        reports[reports.season.between(first, given.season)].fillna({"reports": 1}),
        shapes if polygons or placed.notna().any() else {},
        given.species or common or unnamed,
        given.scientific_name or (None if given.species else scientific),
        read.taxa,
        "SSRU" if in_ssrus else "area",
        bool(given.species) or toothfish,
    )


def _check(table: Records) -> None:
    frame, present = table.frame, table.headers.keys()
    if "ssru" not in present and not any(
        {f"{end}latitude", f"{end}longitude"} <= present for end in ("", "end_")
    ):
        advice = " 'latitude' and 'longitude' would also do."
        raise InputError(missing_column(table.name, "ssru", table.spare) + advice)
    table.reject_excess("hooks_lost", "hooks_set")
    already = {
        row for row, column, _ in table.faults if column in ("ssru", "latitude", "longitude")
    }
    table.reject(
        frame.ssru.isna() & frame.latitude.isna() & ~frame.index.isin(already),
        "ssru" if "ssru" in present else "latitude",
        "the set has neither an area nor a position. Give one.",
    )


def _settle_outsiders(
    sets: pd.DataFrame, name: str, given: Keys, reading: Reading
) -> tuple[pd.DataFrame, int]:
    outside = sets.ssru.isna()
    if given.outside == "keep" or not outside.any():
        return sets.fillna({"ssru": OUTSIDE}), 0
    areas = "area of 'boundaries'" if given.boundaries else "SSRU of Subareas 88.1 and 88.2"
    if outside.all():
        raise InputError(
            f"{name}: no set lies in any {areas}. Check the signs of the positions, name a column "
            "of your own area labels ('columns: {ssru: its header}'), or give 'boundaries'."
        )
    doubts.of_outsiders(sets.index[outside], name, reading)
    return sets[~outside], int(outside.sum())


def _numbered(sets: pd.DataFrame, show_names: bool) -> pd.DataFrame:
    """The sets in an order of their own, whatever the file's, with vessels numbered."""
    arrivals = sets[sets.season == sets.groupby("vessel").season.transform("min")]
    first_seen = arrivals.groupby("vessel").agg({"season": "min", "hooks_set": "sum"})
    numbers = sets.vessel.map(vessel_numbers({v: (s, -h) for v, s, h in first_seen.itertuples()}))
    numbered = sets.assign(
        vessel=numbers.astype(int), vessel_label=sets.vessel if show_names else numbers
    )
    order = [
        "season",
        "ssru",
        "vessel",
        "hooks_set",
        "hooks_lost",
        "catch_kg",
        "hook_spacing_m",
        "line_length_m",
    ]
    return numbered.drop(columns="set_id").sort_values(order, ignore_index=True)
