"""Removals from sets, the Statistical Bulletin and a plain table, as one table."""

from dataclasses import dataclass, field

import pandas as pd

from wgfsa.errors import InputError
from wgfsa.inputs.ccamlr.bulletin import read_bulletin
from wgfsa.inputs.ccamlr.sets import read_sets
from wgfsa.inputs.frames.records import Records, no_records
from wgfsa.inputs.frames.remedies import missing_column
from wgfsa.inputs.reading import Reading
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import listing
from wgfsa.space.geometry import Geometry, assign
from wgfsa.stock.columns import SURVEY_NAME
from wgfsa.stock_annex.method.fisheries import AREAS, EXTRAS, WHOLE
from wgfsa.stock_annex.reading import columns, extract, taxa
from wgfsa.stock_annex.reading.keys import Keys

say = Wording("wgfsa.stock_annex", "catch_records")

_COLUMNS = ["season", "fishery", "vessel", "catch_t", "hooks", "quarantined", "unobserved"]


@dataclass
class Removals:
    rows: pd.DataFrame = field(
        default_factory=lambda: no_records("", columns.CATCHES).frame.assign(
            quarantined=False, unobserved=False
        )
    )
    """season, fishery, vessel, catch_t, hooks, quarantined and unobserved (a set with no haul_id,
    where others have one). Vessel and hooks may be empty."""
    sets: pd.DataFrame | None = None
    """Every set, for the observers' tables. One outside the areas has no fishery."""
    taxa: list[str] = field(default_factory=list)
    left_out_t: dict[str, float] = field(default_factory=dict)
    """Catch that was read but not counted: `outside`, `other_gear`, `other_taxa` and `later`."""
    from_sets: bool = False
    by_position: bool = False
    """Whether any set was given its fishery by its position."""

    @property
    def licensed(self) -> pd.DataFrame:
        return self.rows[~self.rows.fishery.isin(EXTRAS)]


def read_removals(given: Keys, reading: Reading, shapes: dict[str, Geometry]) -> Removals:
    removals = Removals()
    parts: dict[str, pd.DataFrame] = {}
    if given.sets:
        parts["sets"] = _from_sets(given, reading, shapes, removals)
    if given.bulletin:
        totals = read_bulletin(reading, given.bulletin, given.taxon)
        removals.taxa = totals.taxa
        others = totals.others[~(totals.others.season > given.season)]
        removals.left_out_t["other_gear"] = others.catch_t.sum()
        parts["bulletin"] = totals.rows.assign(
            fishery=totals.rows.area, vessel=None, quarantined=False, unobserved=False
        )
    taxa.doubt(removals.taxa, "catches", given, reading)
    if given.catches:
        table = _from_table(given, reading, removals)
        _warn_of_overlap(table, parts, given, reading)
        parts["catches"] = table.frame.assign(quarantined=False, unobserved=False)
    if filled := [part[_COLUMNS] for part in parts.values() if len(part)]:
        rows = pd.concat(filled, ignore_index=True).astype({"vessel": object, "hooks": float})
        later = rows.season > given.season
        removals.left_out_t["later"] = rows.catch_t[later].sum()
        removals.rows = rows[~later]
    removals.left_out_t = {reason: t for reason, t in removals.left_out_t.items() if t}
    return removals


def _from_table(given: Keys, reading: Reading, removals: Removals) -> Records:
    assert given.catches
    others = []

    def check(table: Records) -> None:
        rows = table.frame
        others.append(taxa.others(table, "catches", given, reading))
        if rows.fishery.notna().any():
            table.reject(rows.fishery.isna(), "fishery", "the cell is empty. Name the fishery.")
        table.excuse(others[0] | (rows.season > given.season))

    table = reading.table(given.catches, columns.CATCHES, check)
    others_t = table.frame.catch_t[others[0]].sum()
    removals.left_out_t["other_taxa"] = removals.left_out_t.get("other_taxa", 0) + others_t
    table.left_out("other taxa", int(others[0].sum()))
    rows = table.frame[~others[0]]
    table.frame = rows.assign(
        fishery=rows.fishery.fillna(WHOLE), season=rows.season.astype("int64")
    )
    return table


def _from_sets(
    given: Keys, reading: Reading, shapes: dict[str, Geometry], removals: Removals
) -> pd.DataFrame:
    assert given.sets
    by_species = [given.species_code] if given.extract and given.species_code else None
    read = read_sets(
        reading,
        given.sets,
        columns.SETS,
        lambda table: _check_sets(table, given),
        catches=given.set_catches,
        taxa=given.taxon or by_species,
        season_start=given.season_start,
    )
    # The Secretariat quarantines records that it doubts, but their catch was still taken.
    name, flagged = read.records.name, read.flagged.dropna(subset="season")
    kinds = [read.records.frame.assign(quarantined=False), flagged.assign(quarantined=True)]
    sets = pd.concat(kinds).sort_index().astype({"season": "int64"})
    placed = pd.Series(assign(shapes, sets.longitude, sets.latitude), sets.index, dtype=object)
    extract.require_one_stock(sets.asd_code, name, given)
    if given.subareas and sets.asd_code.isna().all():
        raise InputError(missing_column(name, "asd_code", read.records.spare))
    by_subarea = bool(given.extract or given.subareas)
    unlocated = sets.latitude.isna().all() or (
        not given.has_areas and (by_subarea or placed.isna().all())
    )
    if unlocated and sets.fishery.isna().all():
        placed[:] = WHOLE
    else:
        removals.by_position = bool((sets.fishery.isna() & placed.notna()).any())
    placed = placed.mask(extract.elsewhere(sets.asd_code, given))
    if removals.by_position and not given.has_areas:
        reading.warn(
            say("ross_sea_areas"),
            "For other areas, give polygons as 'boundaries', or a column 'fishery'.",
            name="ross_sea_areas",
            where=name,
        )
    surveyed = sets.purpose.astype(str).str.casefold().isin(["s", "survey"]) & placed.notna()
    sets = sets.assign(
        fishery=sets.fishery.where(sets.fishery.notna(), placed.mask(surveyed, SURVEY_NAME)),
        catch_t=sets.catch_kg.fillna(0) / 1000,
        hooks=sets.hooks_set.mask(sets.quarantined),
        unobserved=sets.haul_id.isna() & sets.haul_id.notna().any(),
    )
    removals.sets, removals.taxa, removals.from_sets = sets, read.taxa, True
    if read.other_toothfish_kg is not None:
        ids = sets.set_id[sets.fishery.notna() & (sets.season <= given.season)]
        removals.left_out_t["other_taxa"] = read.other_toothfish_kg.reindex(ids).sum() / 1000
    if len(sets) and extract.elsewhere(sets.asd_code, given).all() and sets.fishery.isna().all():
        raise InputError(
            f"{name}: the sets are from {listing(sorted(sets.asd_code.unique()))}, and none from "
            f"{listing(given.stock_subareas, 'or')}. Set 'subareas', with the stock's 'species' "
            "and 'region'."
        )
    if len(sets) and sets.fishery.isna().all():
        raise InputError(
            f"{name}: no set lies in {', '.join(shapes)}. Check the signs of the positions, add a "
            "column 'fishery' of your own labels, or give polygons as 'boundaries'."
        )
    outside = sets[sets.fishery.isna() & (sets.season <= given.season)]
    removals.left_out_t["outside"] = outside.catch_t.sum()
    if len(outside := outside[~extract.is_routine(outside.asd_code, given)]):
        reading.warn(
            say("sets_outside", sets=len(outside), catch_t=outside.catch_t.sum()),
            "If they belong to the stock, name their fishery in a column 'fishery'.",
            name="sets_outside",
            where=f"{name}, from row {outside.index[0]}",
        )
    if undated := len(read.flagged) - len(flagged):
        reading.warn(
            say("sets_undated", sets=undated),
            "Give each a season or a date.",
            name="sets_undated",
            where=name,
        )
    return sets[sets.fishery.notna()]


def require_positions(table: Records, rows: pd.Series) -> None:
    """A bad position is a fault in `rows`, since it decides whether they belong to the stock."""
    bad = [slip for slip in table.slips if slip[1] in ("latitude", "longitude")]
    table.faults += [slip for slip in bad if rows[slip[0]]]


def _check_sets(table: Records, given: Keys) -> None:
    frame = table.frame
    require_positions(table, frame.fishery.isna() & frame.latitude.isna())
    unknown = frame.fishery.isna() & frame.latitude.isna()
    # Sets that all lack both are one fishery, unless there are polygons to choose them by.
    by_subarea = (given.extract or given.subareas) and not given.has_areas
    if given.boundaries or not (unknown.all() or by_subarea):
        table.reject(
            unknown & ~frame.index.isin({fault[0] for fault in table.faults}),
            "fishery" if "fishery" in table.headers else "latitude",
            "the set has neither a fishery nor a position. Give one.",
        )
    elsewhere = frame.fishery.isna() & extract.elsewhere(frame.asd_code, given)
    table.excuse((frame.season > given.season) | elsewhere)


def _warn_of_overlap(
    table: Records, parts: dict[str, pd.DataFrame], given: Keys, reading: Reading
) -> None:
    rows = table.frame[table.frame.season <= given.season]
    if (again := rows.duplicated(["season", "fishery", "vessel", "taxon"])).any():
        reading.warn(
            say("catches_repeated", season=given.season_label(rows.season[again].min())),
            "Check that none is a repeat or a total.",
            name="catches_repeated",
            where=f"{table.name}, row {again.idxmax()}",
        )
    for key, part in parts.items():
        held = set(zip(part.season, part.fishery.str.casefold(), strict=True))
        # A subarea's total already holds its management areas and the survey.
        within = (WHOLE, *AREAS, SURVEY_NAME) if key == "bulletin" else (WHOLE,)
        held |= {(season, name.casefold()) for season in set(part.season) for name in within}
        if twice := [r for r in rows.itertuples() if (r.season, r.fishery.casefold()) in held]:
            reading.warn(
                say("catches_overlap", seasons=len({row.season for row in twice})),
                f"Check that it is not also in '{key}'.",
                name="catches_overlap",
                where=f"{table.name}, row {twice[0].Index}",
            )
