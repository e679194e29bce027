"""Longline sets, from a plain table or from the Secretariat's extract of sets and their catches."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from wgfsa.errors import InputError, suggestion
from wgfsa.inputs.fields import TAXON, Field
from wgfsa.inputs.formats.grid import Grid
from wgfsa.inputs.formats.opening import is_r_file
from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.frames.remedies import missing_column
from wgfsa.inputs.keys import Source
from wgfsa.inputs.reading import Check, Reading
from wgfsa.inputs.spelling.dates import CCAMLR_START, MonthDay, season_label
from wgfsa.inputs.spelling.seasons import season_of

TOOTHFISH = ("TOA", "TOP", "TOT")
_MOST_WITHOUT_CATCH = 0.1
_QUARANTINED = Field(
    "quarantined",
    "choice",
    optional=True,
    choices={"Y": ("yes", "true", "1"), "N": ("no", "false", "0")},
    aliases=("quarantined_yn",),
)
_CATCH = Field(
    "catch_kg",
    "number",
    blank=True,
    minimum=0,
    aliases=("greenweight_caught_kg", "caught_kg_total"),
)


def _position(name: str, *aliases: str) -> Field:
    field = Field(name, "longitude", optional=True, incidental=True, aliases=aliases)
    return replace(field, kind="number", minimum=-90, maximum=90) if "latitude" in name else field


def _day(name: str, *aliases: str) -> Field:
    return Field(name, "date", optional=True, incidental=True, aliases=aliases)


# The aliases are the Secretariat's current names, and then its older ones.
COMMON = (
    Field("set_id", "text", optional=True, aliases=("c2_id",)),
    Field(
        "season", "season", optional=True, aliases=("season_ccamlr", "SeasonAbbreviation", "year")
    ),
    _day("date", "datetime_set_start", "set_start_date", "set_date"),
    _day("haul_date", "datetime_haul_end", "haul_end_date"),
    Field(
        "vessel",
        "label",
        aliases=("vessel_name", "ship_name", "vsl_name", "ship_code", "vessel_code"),
    ),
    _position("latitude", "latitude_set_start", "latitude_start_set", "FishingLatitude", "lat"),
    _position(
        "longitude", "longitude_set_start", "longitude_start_set", "FishingLongitude", "lon", "long"
    ),
    _position("end_latitude", "latitude_set_end", "latitude_end_set"),
    _position("end_longitude", "longitude_set_end", "longitude_end_set"),
    _QUARANTINED,
    TAXON,
    _CATCH,
)
HOOKS_SET = Field("hooks_set", "count", above=0, aliases=("hook_count", "hooks"))
CATCH_N = Field(
    "catch_n",
    "number",
    optional=True,
    incidental=True,
    whole=True,
    minimum=0,
    aliases=("individualcount_caught", "caught_n_total"),
)
_CATCH_ROWS = (
    Field("set_id", "text", aliases=("c2_id", "parent_id")),
    replace(TAXON, optional=False),
    _CATCH,
    _QUARANTINED,
)


@dataclass(frozen=True)
class Sets:
    records: Records
    """One row for each set, with its season and the catch of the chosen taxa (0 if none)."""
    flagged: pd.DataFrame
    """The quarantined sets, which are not in `records`. Their bad cells are empty."""
    taxa: list[str]
    """The taxa counted, if the file names any."""
    other_toothfish_kg: pd.Series | None = None
    """By set_id, where a separate table of catches has toothfish that were not counted."""

    @property
    def quarantined(self) -> int:
        return len(self.flagged)


def read_sets(
    reading: Reading,
    source: Source,
    fields: Sequence[Field] = (),
    check: Check | None = None,
    *,
    catches: Source | None = None,
    taxa: Sequence[str] | None = None,
    season_start: MonthDay = CCAMLR_START,
    seasons: tuple[int, int] | None = None,
) -> Sets:
    """Read `COMMON` and `fields`. `catches` is a separate table of catch by set and taxon.

    With no `taxa`, a file that names only one taxon gives that one, and any other gives toothfish.
    If `fields` has `CATCH_N`, the fish are summed as their weight is.
    A bad cell stops nothing in a set outside the first and last of `seasons`.
    """
    wanted = [*COMMON, *fields]
    of_rows = [*_CATCH_ROWS, *(field for field in fields if field == CATCH_N)]
    grid, catch_grid = _grids(reading, source, wanted)
    catch_grid = reading.grid(catches, of_rows) if catches else catch_grid
    if catch_grid:
        own_id = replace(wanted[0], optional=False, aliases=("c2_id", "id"))
        wanted = [own_id, *(field for field in wanted[1:] if field not in (TAXON, _CATCH, CATCH_N))]
    elif any(header.casefold() in ("species_code", "taxon_code") for header in grid.headers):
        wanted[0] = replace(wanted[0], aliases=("c2_id", "id"))

    def check_sets(table: Records) -> None:
        _settle_seasons(table, season_start)
        _settle_positions(table)
        if catch_grid or "taxon" not in table.headers:
            table.reject_repeats("set_id", "vessel", "season")
        if "taxon" in table.headers:
            unnamed = table.frame.taxon.isna() & (table.frame.catch_kg > 0)
            table.reject(unnamed, "taxon", "there is a catch, but of no taxon. Name it.")
        if check:
            check(table)
        frame = table.frame
        first, last = seasons or (0, np.inf)
        table.excuse((frame.quarantined == "Y") | (frame.season < first) | (frame.season > last))
        if "taxon" in table.headers:
            _excuse_other_catches(table, taxa)

    def check_catches(table: Records) -> None:
        table.excuse(table.frame.quarantined == "Y")
        table.excuse(table.frame.set_id.notna() & ~table.frame.set_id.isin(records.frame.set_id))
        _excuse_other_catches(table, taxa)

    # In an extract, one set of keys serves both of its tables.
    shared = catch_grid is not None and not catches
    of_catches = [*catch_grid.headers, *(f.name for f in of_rows)] if catch_grid else []
    records = reading.records(grid, source, wanted, check_sets, of_catches * shared)
    _warn_of_repeats(records, reading)
    others_kg = None
    if catch_grid:
        of_sets = [*grid.headers, *(field.name for field in wanted)] * shared
        rows = reading.records(catch_grid, catches or source, of_rows, check_catches, of_sets)
        chosen = _join(records, rows, taxa, reading)
        others = rows.frame[_codes(rows.frame.taxon).isin({*TOOTHFISH} - {*chosen})]
        others_kg = others.groupby("set_id").catch_kg.sum()
    else:
        chosen = _one_row_a_set(records, taxa) if "taxon" in records.headers else []
        if taxa and not chosen:
            reading.warn(
                f"The sets name no species, so all their catch is taken to be {', '.join(taxa)}.",
                name="no_taxa",
                where=records.name,
            )
    frame = records.frame
    frame = frame.assign(no_catch=frame.catch_kg.isna()).fillna({"catch_kg": 0.0})
    flagged = frame.quarantined == "Y"
    whole = ["season", *(f.name for f in fields if f.kind == "count" and not f.may_be_empty)]
    kept = frame[~flagged]
    records.frame = kept.astype({name: "int64" for name in whole if kept[name].notna().all()})
    records.left_out("quarantined", int(flagged.sum()))
    used = records.frame[records.frame.season.between(*(seasons or (0, np.inf)))]
    _warn_of_missing_catch(replace(records, frame=used), bool(chosen), reading)
    return Sets(records, frame[flagged], chosen, others_kg)


def _grids(reading: Reading, source: Source, fields: Sequence[Field]) -> tuple[Grid, Grid | None]:
    """The table of sets and, if the file is an extract, the table of their catches."""
    if is_r_file(source) and (source.table or "C2").upper().rpartition("/")[2] == "C2":
        tables = reading.r_grids(source)
        c2_tables = [key for key in tables if key.upper().rpartition("/")[2] == "C2"]
        c2_tables = [key for key in c2_tables if key == source.table] or c2_tables
        partners = [
            key
            for key in tables
            if c2_tables
            and key.upper() in (f"{c2_tables[0]}_CATCH".upper(), f"{c2_tables[0]}_DATA".upper())
        ]
        if len(c2_tables) == 1 and partners:
            return tables[c2_tables[0]], tables[partners[0]]
    return reading.grid(source, fields), None


def _warn_of_repeats(table: Records, reading: Reading) -> None:
    """Real sets can match in every count, but hardly in their place or date as well."""
    frame = table.frame
    telling = frame[["set_id", "date", "haul_date", "latitude"]].notna().any(axis=1)
    if (again := frame.duplicated() & telling).any():
        reading.warn(
            f"In {again.sum()} of the records of sets, every value repeats an earlier record. "
            "Each is counted as a set of its own.",
            "Remove any pasted twice, or name a column that tells them apart as set_id.",
            name="repeated_sets",
            where=f"{table.name}, row {again.idxmax()}",
        )


def _warn_of_missing_catch(table: Records, by_taxon: bool, reading: Reading) -> None:
    seasons = table.frame.groupby("season")

    def label(year: int) -> str:
        return season_label(year, reading.season_start)

    if barren := [label(season) for season, kg in seasons.catch_kg.sum().items() if not kg]:
        reading.warn(
            f"The sets of {', '.join(barren)} have no catch{' of the chosen taxon' * by_taxon}.",
            "Check that their catches are given.",
            name="no_catch",
            where=table.name,
        )
    # Where each taxon has its own rows, a set with none is ordinary.
    elif not by_taxon and (empty := seasons.no_catch.mean()).max() > _MOST_WITHOUT_CATCH:
        reading.warn(
            f"No catch is given for {empty.max():.0%} of the sets of {label(empty.idxmax())}. "
            "They are taken to have caught nothing.",
            name="no_catch",
            where=table.name,
        )


def _excuse_other_catches(table: Records, taxa: Sequence[str] | None) -> None:
    """The catch of another taxon is not used, though its row may describe the set."""
    frame = table.frame
    chosen = _chosen(frame.taxon, taxa, table.name)
    others = set(frame.index[frame.taxon.notna() & ~_codes(frame.taxon).isin(chosen)])
    table.faults[:] = [f for f in table.faults if f[0] not in others or f[1] != "catch_kg"]


def _settle_seasons(table: Records, start: MonthDay) -> None:
    frame = table.frame
    if not {"season", "date", "haul_date"} & table.headers.keys():
        raise InputError(
            missing_column(table.name, "season", table.spare) + " A 'date' would also do."
        )
    dates = frame.date.fillna(frame.haul_date)
    dated = season_of(dates, start)
    # A column called year that is just the dates' own year says less than the dates do.
    is_calendar = table.headers.get("season", "").casefold() == "year" and (
        (frame.season == dates.dt.year)[dates.notna() & frame.season.notna()].all()
    )
    seasons = dated.fillna(frame.season) if is_calendar else frame.season.fillna(dated)
    # A lost line may have no date. If its vessel fished in only one season, that is the one.
    by_vessel = seasons.groupby(frame.vessel)
    only = by_vessel.transform("first").where(by_vessel.transform("nunique") == 1)
    frame["season"] = seasons.fillna(only)
    already = {row for row, column, _ in table.faults if column in ("season", "date", "haul_date")}
    table.reject(
        frame.season.isna() & ~frame.index.isin(already),
        "season" if "season" in table.headers else "date",
        "the set has neither a season nor a date. Give its season, or the date it was set.",
    )


def _settle_positions(table: Records) -> None:
    """A set is where it started or, if that is not known, where it ended."""
    frame = table.frame
    unknown = frame.latitude.isna() | frame.longitude.isna()
    ended = frame.end_latitude.notna() & frame.end_longitude.notna()
    for axis in ("latitude", "longitude"):
        frame[axis] = frame[axis].where(~unknown, frame[f"end_{axis}"].where(ended))


def _code(taxon: str) -> str:
    """A taxon in capitals, without the stray marks that would make it another."""
    return unicodedata.normalize("NFKC", taxon).strip(" .,;:*'\"").upper()


def _codes(taxa: pd.Series) -> pd.Series:
    return taxa.map({taxon: _code(taxon) for taxon in taxa.dropna().unique()}).astype(object)


def _chosen(present: pd.Series, taxa: Sequence[str] | None, name: str) -> list[str]:
    taxa_present = sorted(set(_codes(present).dropna()))
    wanted = (
        list(map(_code, taxa)) if taxa else taxa_present if len(taxa_present) == 1 else TOOTHFISH
    )
    missing = [code for code in wanted if code not in taxa_present]
    if taxa_present and (missing if taxa else len(missing) == len(wanted)):
        raise InputError(
            f"{name} has no catch of taxon '{missing[0]}'. Set 'taxon'. "
            + suggestion(missing[0], taxa_present)
        )
    return [code for code in wanted if code in taxa_present]


def _join(sets: Records, rows: Records, taxa: Sequence[str] | None, reading: Reading) -> list[str]:
    """Add each set's catch. A set with no catch row stays, and a taxon given twice is summed."""
    sets.reject_repeats("set_id")
    sets.raise_faults()
    catches = rows.frame
    if strays := int((~catches.set_id.isin(sets.frame.set_id)).sum()):
        if strays == len(catches):
            raise InputError(f"{rows.name}: no set_id matches one in {sets.name}. Check 'columns'.")
        rows.left_out("of other sets", strays)
        if not (sets.account and sets.account.choices):
            reading.warn(
                f"{strays} of the records of catch belong to no set, and were left out.",
                f"Check that {sets.name} is complete.",
                name="stray_catches",
                where=rows.name,
            )
    chosen = _chosen(catches.taxon, taxa, rows.name)
    of_taxa = catches[_codes(catches.taxon).isin(chosen)].sort_values("catch_kg")
    if (unweighed := of_taxa.catch_kg.isna() & of_taxa.set_id.isin(sets.frame.set_id)).any():
        reading.warn(
            f"No weight is given in {unweighed.sum()} of the records of {', '.join(chosen)} "
            "caught. They add nothing to the catch.",
            name="no_catch",
            where=f"{rows.name}, row {unweighed.idxmax()}",
        )
    ours = catches.set_id.isin(sets.frame.set_id)
    rows.left_out("of other taxa", int((ours & ~catches.index.isin(of_taxa.index)).sum()))
    sets.frame["catch_kg"] = sets.frame.set_id.map(of_taxa.groupby("set_id").catch_kg.sum()).astype(
        float
    )
    if "catch_n" in of_taxa:
        fish = (
            _all_counted(of_taxa.catch_n, of_taxa.catch_kg, [of_taxa.set_id])
            .groupby(of_taxa.set_id)
            .first()
        )
        sets.frame["catch_n"] = sets.frame.set_id.map(fish).astype(float)
    sets.frame.loc[
        sets.frame.set_id.isin(of_taxa.set_id[of_taxa.quarantined == "Y"]), "quarantined"
    ] = "Y"
    return chosen


def _all_counted(fish: pd.Series, catch_kg: pd.Series, key: list[pd.Series]) -> pd.Series:
    """Each row's set's fish, which are unknown if part of its catch was weighed but not counted."""
    uncounted = (fish.isna() & (catch_kg > 0)).groupby(key, dropna=False).transform("any")
    return fish.groupby(key, dropna=False).transform("sum", min_count=1).mask(uncounted)


def _one_row_a_set(sets: Records, taxa: Sequence[str] | None) -> list[str]:
    """Fold a table with a row for each set and taxon, whose hooks must not be counted twice."""
    frame = sets.frame
    chosen = _chosen(frame.taxon, taxa, sets.name)
    if frame.taxon.nunique() > 1 and frame.set_id.isna().any():
        raise InputError(
            f"{sets.name} has rows for several taxa, but not all have a set_id to show which "
            "belong to one set. Set 'columns: {set_id: its name in the file}' or, if every set "
            "has a row for the taxon, 'where: {taxon: its code}'."
        )
    ids = frame.set_id.fillna(pd.Series(-np.arange(1, len(frame) + 1), frame.index))
    key = [ids.astype(str), frame.vessel, frame.season]
    catch = frame.catch_kg.where(_codes(frame.taxon).isin(chosen))
    groups = frame.groupby(key, dropna=False)
    for column in frame.columns.intersection(["hooks_set", "hooks_lost", "latitude", "longitude"]):
        differs = frame[column].notna() & (frame[column] != groups[column].transform("first"))
        sets.reject(differs, column, "it differs from an earlier row of the same set. Correct one.")
        frame[column] = groups[column].transform("first")
    sets.raise_faults()
    if "catch_n" in frame:
        fish = frame.catch_n.where(_codes(frame.taxon).isin(chosen))
        frame["catch_n"] = _all_counted(fish, catch, key)
    frame["catch_kg"] = catch.groupby(key, dropna=False).transform("sum", min_count=1)
    flagged = (frame.quarantined == "Y").groupby(key, dropna=False).transform("any")
    frame.loc[flagged, "quarantined"] = "Y"
    sets.frame = frame[groups.cumcount() == 0]
    return chosen
