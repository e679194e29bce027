"""Observers' tables of fish: read, given their season, area and vessel, and accounted for."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from wgfsa.errors import InputError
from wgfsa.inputs.frames.records import Records, no_records
from wgfsa.inputs.frames.remedies import missing_column
from wgfsa.inputs.keys import Source
from wgfsa.inputs.reading import Check
from wgfsa.inputs.spelling.seasons import season_of
from wgfsa.paper.wording import Wording
from wgfsa.stock_annex.method.vessel_rates import EARTH_RADIUS_KM, on_sphere_km
from wgfsa.stock_annex.reading import columns, extract, taxa
from wgfsa.stock_annex.reading.places import Places
from wgfsa.stock_annex.reading.stages import staged

say = Wording("wgfsa.stock_annex", "fish_records")

_BY_SEASON = ("lengths", "tag_releases", "tag_recaptures", "scanned")
_MEASURES = {
    "length_weight": ["length_cm", "weight_kg"],
    "age_length": ["age", "length_cm"],
    "maturity": ["mature"],
    "lengths": ["length_cm"],
}
_FEWEST_SERIAL = 8
_TAGGED = ("tag_releases", "tag_recaptures", "tags_found")
_KEPT = {
    "season", "area", "vessel", "set_id", "sex", "age", "length_cm", "weight_kg", "mature",
    "catch_kg", "catch_n", "tags", "release_season", "tags_released", "tags_recaptured",
    "years_at_liberty", *columns.COUNTS.values(),
}  # fmt: skip
TRACES = ["set_row", "release_id", "release_set_row", "from_area", "to_area", "moved_km"]
"""The columns that tie a tagged fish to its sets and places."""
_SATELLITE = "minipat|p-sat"


@dataclass
class FishReader(Places):
    accounts: dict[str, dict[str, int]] = field(default_factory=dict)
    """For each input, its rows: those `kept`, and those left out for each reason."""
    seen: dict[str, pd.DataFrame] = field(default_factory=dict)
    """Every row of each table of tagged fish, with its `fate`."""

    def read(self, key: str) -> pd.DataFrame:
        """The usable rows of one input, or none if it was not given."""
        source = getattr(self.given, key)
        if not source:
            return self._finished(no_records(key, columns.FISH[key]).frame, key)
        usable = []
        table = self._open(key, source, lambda rows: usable.append(self._keep(rows, key)))
        if usable[0].empty:
            self.reading.warn(
                say("unusable", records=columns.NOUNS[key]),
                "Check the seasons, the species and the empty cells.",
                name=f"{key}_unusable",
                where=table.name,
            )
        return self._finished(usable[0], key)

    def _open(self, key: str, source: Source, check: Check) -> Records:
        fields = columns.FISH[key]
        grid = extract.table_of(self.reading, source, columns.EXTRACT_TABLES.get(key, ""))
        if grid and not source.table:
            return self.reading.records(grid, source, fields, check)
        return self.reading.table(source, fields, check)

    def _keep(self, table: Records, key: str) -> pd.DataFrame:
        # The copy shares the faults, and leaves the frame to be fingerprinted as it was read.
        copy = replace(table, frame=table.frame.copy(), headers={**table.headers})
        return self._usable(copy, key)

    def _usable(self, table: Records, key: str) -> pd.DataFrame:
        """The rows to keep. Each of the rest is accounted for, and its faults are excused."""
        fish = table.frame
        self._date(table)
        self._settle_counts(table, key)
        reasons = {"other_taxa": taxa.others(table, key, self.given, self.reading)}
        reasons |= self._place(table, key)
        reasons = {"quarantined": fish.quarantined == "Y", **reasons}
        reasons["later"] = fish.season > self.given.season
        # A zero among the numbers scanned is an observation.
        reasons["no_fish"] = (fish[columns.COUNTS[key]] == 0) & (key != "scanned")
        unmeasured = _unmeasured(table, key)
        self._warn_of_unplaced(table, key, reasons)
        if key == "maturity":
            used = ~pd.DataFrame(reasons).any(axis=1) & ~unmeasured
            fish["mature"] = staged(table, self.given.stages, used)
        unused = pd.DataFrame(reasons).drop(columns="no_set").any(axis=1) | unmeasured
        if key in ("tag_releases", "tags_found"):
            fish["tags"] = fish.tags.fillna(tags_on(fish, "tag_serial_number"))
        if key == "tag_releases":
            reasons["satellite"] = is_satellite(fish) & self.given.tag_links.drop_satellite
        if key == "tag_recaptures":
            left = pd.DataFrame(reasons).any(axis=1)
            for reason, rows in self._link_releases(table, left).items():
                reasons[reason] = reasons.get(reason, False) | rows
        reasons["incomplete"] = unmeasured | fish[_MEASURES.get(key, [])].isna().any(axis=1)

        kept, account = pd.Series(True, fish.index), {}
        for reason, rows in reasons.items():
            account[reason] = int((kept & rows).sum())
            table.left_out(columns.REASONS[reason].lower(), account[reason])
            kept &= ~rows
        self._require(table, key, kept)
        table.excuse(unused)
        self.accounts[key] = {"kept": int(kept.sum()), **account}
        if key in _TAGGED:
            self.seen[key] = fish.assign(fate=np.select([*reasons.values()], [*reasons], "kept"))
        return fish[kept]

    def _settle_counts(self, table: Records, key: str) -> None:
        """A row is one fish if there is no count, or if the column only numbers the fish."""
        name = columns.COUNTS[key]
        header = table.headers.get(name)
        is_named = header and (key == "scanned" or name in getattr(self.given, key).columns)
        if header and not is_named and _are_serial(table.frame[name], faulty(table, name)):
            table.faults[:] = [fault for fault in table.faults if fault[1] != name]
            self.reading.warn(
                say("serial_numbers", records=columns.NOUNS[key]),
                f"Set 'ignore: [{header}]' for this input or, if these are counts, "
                f"'columns: {{{name}: {header}}}'.",
                name=f"{key}_serial_numbers",
                where=f"{table.name}, {header}",
            )
            header = None
        # A file of single fish may carry an empty column for the counts of other kinds of record.
        if not header or (key not in _BY_SEASON and table.frame[name].isna().all()):
            table.frame[name] = 1.0

    def _date(self, table: Records) -> None:
        fish = table.frame
        if "date" in table.headers:
            dated = season_of(fish.date, self.given.season_start)
            # A column called year may be the calendar year, which says less than the date does.
            is_year = table.headers.get("season", "").casefold() == "year"
            fish["season"] = dated.fillna(fish.season) if is_year else fish.season.fillna(dated)

    def _link_releases(self, table: Records, left: pd.Series) -> dict[str, pd.Series]:
        """Further reasons to leave out a recapture, besides those of the rows already `left`."""
        fish = table.frame
        if table.headers and not {"release_season", "release_date"} & table.headers.keys():
            advice = " A 'release_date' would also do."
            raise InputError(missing_column(table.name, "release_season", table.spare) + advice)
        dated = season_of(fish.release_date, self.given.season_start)
        fish["release_season"] = fish.release_season.fillna(dated)
        years = self._time_at_liberty(fish)
        table.reject(
            (fish.release_season > fish.season) | (years < 0),
            "release_season" if "release_season" in table.headers else "release_date",
            "the release is after the recapture. Correct one.",
        )
        table.reject_excess("tags_recaptured", "tags_released")
        self._trace(fish, self._releases_of(fish))
        return {"unlinked": fish.release_season.isna()}

    @staticmethod
    def _time_at_liberty(fish: pd.DataFrame) -> pd.Series:
        """Fill in the years at liberty, and return those that two dates give."""
        years = (fish.date - fish.release_date).dt.days / 365.25
        seasons = fish.season - fish.release_season
        fish["years_at_liberty"] = fish.years_at_liberty.fillna(years).fillna(seasons)
        return years

    @property
    def _releases_have_ids(self) -> bool:
        return "tag_releases" in self.seen and self.seen["tag_releases"].release_id.notna().any()

    def _releases_of(self, fish: pd.DataFrame) -> pd.DataFrame:
        """For each recapture, the row of its release, which is empty if that is not known."""
        none = no_records("", columns.FISH["tag_releases"]).frame.assign(fate="", set_row=np.nan)
        releases = self.seen.get("tag_releases", none).dropna(subset="release_id")
        releases = releases.drop_duplicates("release_id").set_index("release_id")
        return releases.reindex(fish.release_id).set_axis(fish.index)

    def _trace(self, fish: pd.DataFrame, release: pd.DataFrame) -> None:
        """Add the set, area and distance of each recapture's release."""
        spots = {
            axis: fish.get(f"release_{axis}", release[axis]).fillna(release[axis])
            for axis in ("longitude", "latitude")
        }
        subarea = fish.get("release_asd_code", release.asd_code)
        origin = pd.DataFrame(spots | {"asd_code": subarea})
        origin["area"] = fish.release_area.where(fish.release_area.notna(), release.area)
        fish["from_area"], fish["to_area"] = self._ground(origin), self._ground(fish)
        fish["release_set_row"] = release.set_row
        ends = [on_sphere_km(place.longitude, place.latitude) for place in (origin, fish)]
        chord = np.linalg.norm(ends[0] - ends[1], axis=1) / (2 * EARTH_RADIUS_KM)
        fish["moved_km"] = 2 * EARTH_RADIUS_KM * np.arcsin(chord.clip(max=1))

    def _require(self, table: Records, key: str, kept: pd.Series) -> None:
        """The faults that span columns, among the rows that would be used."""
        fish = table.frame
        if key == "maturity" and not {"age", "length_cm"} & table.headers.keys():
            advice = " A 'length_cm' would also do."
            raise InputError(missing_column(table.name, "age", table.spare) + advice)
        if key in _BY_SEASON:
            if fish.season.isna().all() and kept.any():
                advice = " A 'date', or a 'set_id' or 'haul_id' that 'sets' has, would also do."
                raise InputError(missing_column(table.name, "season", table.spare) + advice)
            table.reject(kept & fish.season.isna(), "season", "the season is unknown. Give it.")
        number = columns.COUNTS[key]
        empty = kept & fish[number].isna() & ~faulty(table, number)
        table.reject(empty, number, "the cell is empty. Fill it in.")
        if key == "lengths":
            table.reject(kept & fish.area.isna(), "area", "the area is unknown. Give it.")
            fish["set_id"] = fish.set_id.where(fish.set_id.notna(), fish.haul_id)
            if fish.set_id.notna().any():
                table.reject(kept & fish.set_id.isna(), "set_id", "the set is unknown. Give it.")
            sets = fish[kept].groupby(["season", "area", "vessel", "set_id"], dropna=False)
            first = sets.catch_kg.transform("first").reindex(fish.index)
            table.reject(
                kept & fish.catch_kg.notna() & (fish.catch_kg != first),
                "catch_kg",
                "it differs from an earlier row of the same set. Give each set its own set_id, "
                "and its whole catch on every row.",
            )

    def _finished(self, fish: pd.DataFrame, key: str) -> pd.DataFrame:
        traces = {"tag_releases": TRACES[:2], "tag_recaptures": TRACES}.get(key, [])
        fish = fish.reindex(columns=[*(name for name in fish if name in _KEPT), *traces])
        if "sex" in fish:
            by_sex = not self.given.biology.combined and fish.sex.isin(["male", "female"]).any()
            fish = fish.assign(sex=fish.sex.fillna("unknown") if by_sex else "combined")
        whole = fish.columns.intersection(["season", "release_season"]) if key in _BY_SEASON else []
        return fish.astype(dict.fromkeys(whole, "int64"))


def tags_on(fish: pd.DataFrame, columns: str) -> pd.Series:
    """How many of the matching columns name a tag, if any does. An absent tag is `NA|NA|NA|NA`."""
    marks = fish.filter(regex=columns).astype(object).fillna("")
    n = sum(~marks[name].str.fullmatch(r"(?i)(NA|\||\s)*").astype(bool) for name in marks)
    return pd.Series(n, fish.index).where(n > 0)


def is_satellite(fish: pd.DataFrame) -> pd.Series:
    marks = fish.filter(regex="^tag_(code|type)").astype(object).fillna("")
    matches = [marks[name].str.contains(_SATELLITE, case=False).astype(bool) for name in marks]
    return pd.concat(matches, axis=1).any(axis=1)


def faulty(table: Records, column: str) -> pd.Series:
    """The rows whose cell in `column` is empty only because it could not be read."""
    rows = {fault[0] for fault in table.faults if fault[1] in (column, None)}
    return pd.Series(table.frame.index.isin(rows), table.frame.index)


def _unmeasured(table: Records, key: str) -> pd.Series:
    """The rows that leave empty a measurement which the input is for."""

    def empty(column: str) -> pd.Series:
        return table.frame[column].isna() & ~faulty(table, column)

    lacking = pd.Series(False, table.frame.index)
    for column in _MEASURES.get(key, []):
        lacking |= empty(column)
    return lacking | (empty("age") & empty("length_cm")) if key == "maturity" else lacking


def _are_serial(numbers: pd.Series, unread: pd.Series) -> bool:
    """Whether a column holds labels such as A12, or runs such as 1, 2, 3."""
    known = numbers.dropna()
    if len(numbers) < _FEWEST_SERIAL or (known % 1).any():
        return False
    if known.empty:
        return bool(unread.all())
    steps = (known.sort_values() if known.is_unique else known).diff()
    return bool(len(known) >= _FEWEST_SERIAL and (steps == 1).mean() > 0.7)
