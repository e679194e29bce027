"""All the annex's inputs, read and checked against one another."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from wgfsa.errors import InputError, suggestion
from wgfsa.inputs.frames.records import Records, no_records
from wgfsa.inputs.keys import Source
from wgfsa.inputs.polygons import read_polygons
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.spelling.labels import vessel_numbers
from wgfsa.paper.wording import Wording
from wgfsa.space.geometry import Geometry
from wgfsa.stock.plan import Plan
from wgfsa.stock_annex.method.fisheries import AREAS, EXTRAS, WHOLE, management_areas
from wgfsa.stock_annex.method.vessel_rates import RateEstimate
from wgfsa.stock_annex.reading import columns, doubts, extract, other_papers
from wgfsa.stock_annex.reading.catch_records import Removals, read_removals
from wgfsa.stock_annex.reading.fish_records import TRACES, FishReader
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.reading.link_records import LinkReader
from wgfsa.stock_annex.reading.survey_records import SurveySets, read_survey

say = Wording("wgfsa.stock_annex", "records")


@dataclass(frozen=True)
class Data:
    """An input that was not given has no rows. Vessels are numbers, unless names were asked for."""

    removals: Removals
    length_weight: pd.DataFrame
    age_length: pd.DataFrame
    maturity: pd.DataFrame
    lengths: pd.DataFrame
    tag_releases: pd.DataFrame
    tag_recaptures: pd.DataFrame
    scanned: pd.DataFrame
    vessel_rates: pd.DataFrame
    hauls: pd.DataFrame
    """For vessels' rates: season, vessel, position, scanned, found, released and returned."""
    movements: pd.DataFrame
    """Each recapture's season, release_season, from_area, to_area, moved_km and recaptured."""
    survey: SurveySets
    links: dict[str, int]
    """With a table of links: the stock's recaptures, and those with no_candidate or unreliable."""
    lost_gear: pd.DataFrame
    """season, estimate, p10 and p90, in tonnes."""
    plan: Plan
    boundaries: dict[str, Geometry]
    accounts: dict[str, dict[str, int]]
    """For each table of fish, the rows kept and those left out for each reason."""


def read_data(given: Keys, reading: Reading) -> Data:
    lost_gear, plan = other_papers.lost_gear(given, reading), other_papers.plan(given, reading)
    given = extract.supplied(given, reading)
    shapes = read_polygons(reading, given.boundaries) if given.boundaries else management_areas()
    removals, frames, survey = None, {}, SurveySets()
    with reading.gathering():
        removals = read_removals(given, reading, shapes)
    with reading.gathering():
        frames["vessel_rates"] = _vessel_rates(given, reading)
    reader = LinkReader(given, reading, shapes, removals.sets if removals else None)
    # Fish that join the sets would only repeat the sets' fault.
    for key in columns.FISH if removals or not given.sets else ():
        with reading.gathering():
            frames[key] = reader.read(key)
    with reading.gathering():
        survey = read_survey(given, reading, reader.sets) if removals else survey
    reading.raise_faults()
    assert removals

    satellite = frames["tag_releases"].release_id.isin(reader.satellites)
    _leave_out(frames, reader, "tag_releases", satellite, "satellite")
    _drop_unreleased(frames, reader, reading)
    frames["hauls"] = _hauls(removals.sets, frames, given)
    movements = _movements(frames["tag_recaptures"], reader)
    releases = frames["tag_releases"]
    # The Secretariat's tagging rate counts only the fish of sets that it can find.
    releases["has_set"] = releases.set_row.notna() | releases.set_row.isna().all()
    for key in ("tag_releases", "tag_recaptures"):
        frames[key] = frames[key].drop(columns=TRACES, errors="ignore")
    frames["removals"] = removals.rows.rename(columns={"fishery": "area"})
    _spell_areas_alike(frames.values(), [*_named_areas(given), *shapes, *AREAS, *EXTRAS])
    fished = set(frames["removals"].area) - set(EXTRAS)
    if len(fished) == 1:
        # Lengths that name no area can only be from the one fishery.
        frames["lengths"]["area"] = frames["lengths"].area.replace(WHOLE, *fished)
    _number_vessels(frames, given.vessel_names)
    doubted = list(doubts.doubts(frames, shapes, given))
    # An order of their own, so that the files' order changes no sum and no random draw.
    frames = {key: _sorted(frame) for key, frame in frames.items()}
    removals.rows, removals.sets = frames.pop("removals").rename(columns={"area": "fishery"}), None
    data = Data(
        removals,
        **frames,
        movements=_sorted(movements),
        survey=survey,
        links=reader.detection,
        lost_gear=lost_gear,
        plan=plan,
        boundaries=shapes,
        accounts=reader.accounts,
    )
    _check_choices(data, given)
    for doubt in doubted:
        reading.warn(doubt.statement, doubt.advice, name=doubt.name, where=doubt.where)
    return data


def _vessel_rates(given: Keys, reading: Reading) -> pd.DataFrame:
    if not isinstance(given.vessel_rates, Source):
        return no_records("vessel_rates", columns.VESSEL_RATES).frame

    def check(table: Records) -> None:
        again = table.frame.duplicated(["vessel", "season"])
        table.reject(again, "vessel", "an earlier row has the same vessel and season. Keep one.")
        table.excuse(table.frame.season > given.season)

    rates = reading.table(given.vessel_rates, columns.VESSEL_RATES, check).frame
    return rates[~(rates.season > given.season)].copy()


def _named_areas(given: Keys) -> list[str]:
    pairs = [name for pair in given.resembles.items() for name in pair]
    return [*given.mortality_fit.areas, *given.age_keys.separate, *given.unscanned, *pairs]


def _spell_areas_alike(frames: Iterable[pd.DataFrame], preferred: list[str]) -> None:
    spelling = {name.casefold(): name for name in reversed(preferred)}
    for frame in frames:
        if "area" in frame and (names := sorted(frame.area.dropna().unique())):
            spelt = {name: spelling.setdefault(name.casefold(), name) for name in names}
            frame["area"] = frame.area.map(spelt).astype(object)


def _number_vessels(frames: dict[str, pd.DataFrame], show_names: bool) -> None:
    first_seen: dict[str, float] = {}
    spelling: dict[str, str] = {}
    for frame in frames.values():
        for name, season in frame.groupby("vessel").season.min().fillna(9999).items():
            key = name.casefold()
            spelling.setdefault(key, name)
            first_seen[key] = min(season, first_seen.get(key, season))
    labels = spelling if show_names else vessel_numbers(first_seen)
    for frame in frames.values():
        if shown := {name: labels[name.casefold()] for name in frame.vessel.dropna().unique()}:
            frame["vessel"] = frame.vessel.map(shown).astype(object)


def _drop_unreleased(frames: dict[str, pd.DataFrame], reader: FishReader, reading: Reading) -> None:
    recaptures, releases = frames["tag_recaptures"], frames["tag_releases"]
    strays = ~recaptures.release_season.isin(releases.season)
    if len(releases) and strays.any():
        reading.warn(
            say("unreleased", fish=round(recaptures.recaptured[strays].sum())),
            "Add that season to 'tag_releases', or correct the season of release.",
            name="tag_recaptures_unreleased",
            where=f"tag_recaptures, from row {strays.idxmax()}",
        )
        _leave_out(frames, reader, "tag_recaptures", strays, "unreleased")


def _leave_out(
    frames: dict[str, pd.DataFrame], reader: FishReader, key: str, rows: pd.Series, reason: str
) -> None:
    if n := int(rows.sum()):
        frames[key], account = frames[key][~rows], reader.accounts[key]
        account[reason] = account.get(reason, 0) + n
        account["kept"] -= n


def _hauls(sets: pd.DataFrame | None, frames: dict[str, pd.DataFrame], given: Keys) -> pd.DataFrame:
    """The sets that can be compared, with their tags. Recaptures within a season do not count."""
    names = ["season", "vessel", "latitude", "longitude"]
    if not isinstance(given.vessel_rates, RateEstimate):
        return pd.DataFrame(columns=names, dtype=float)
    releases, recaptures = frames["tag_releases"], frames["tag_recaptures"]
    recaptures = recaptures[recaptures.season > recaptures.release_season]
    tags = {
        "found": recaptures.groupby("set_row").recaptured.sum(),
        "released": releases.groupby("set_row").released.sum(),
        "returned": recaptures.groupby("release_set_row").recaptured.sum(),
    }
    if sets is None or sets.latitude.isna().all() or not all(map(len, tags.values())):
        raise InputError(
            "'vessel_rates: estimate' needs sets with positions, and recaptures from earlier "
            "seasons that are tied to their sets and releases. Give an 'extract' with its link "
            "table; or 'sets', with a set_id and a release_id in both tag tables; or the rates."
        )
    usable = sets[sets.fishery.notna() & ~sets.fishery.isin(given.unscanned)]
    usable = usable[
        ~usable.quarantined & ~usable.unobserved & (usable.season <= given.season)
    ].dropna(subset=names)
    counted = usable[usable.catch_n > 0]
    per_kg = counted.catch_n.sum() / counted.catch_kg.sum() if counted.catch_kg.any() else 1
    scanned = usable.catch_n.where(usable.catch_n > 0, usable.catch_kg * per_kg)
    counts = {name: n.reindex(usable.index, fill_value=0) for name, n in tags.items()}
    return usable[names].assign(scanned=scanned, **counts)


def _movements(recaptures: pd.DataFrame, reader: LinkReader) -> pd.DataFrame:
    both = pd.concat([recaptures, reader.migrants()]) if reader.detection else recaptures
    names = ["season", "release_season", "from_area", "to_area", "moved_km", "recaptured"]
    return both[names].dropna(subset=["from_area", "to_area"])


def _sorted(frame: pd.DataFrame) -> pd.DataFrame:
    order = [name for name in frame if frame[name].notna().any()]
    return frame.sort_values(order, ignore_index=True) if order else frame


def _check_choices(data: Data, given: Keys) -> None:
    """A key that names an area must name one that the tables have."""
    tables = (data.removals.rows.fishery, data.lengths.area, data.age_length.area)
    known = sorted({name for column in tables for name in column.dropna().unique()})
    keys, fit = given.age_keys, given.mortality_fit
    chosen = {
        "mortality_fit.areas": fit.areas,
        "age_keys.separate": keys.separate if "separate" in keys.model_fields_set else [],
        "unscanned": given.unscanned if "unscanned" in given.model_fields_set else [],
        "resembles": [*given.resembles, *given.resembles.values()]
        if "resembles" in given.model_fields_set
        else [],
    }
    for key, names in chosen.items():
        for name in names:
            if known and name not in (*known, *AREAS, *EXTRAS):
                raise InputError(f"{key}: no table has area '{name}'. {suggestion(name, known)}")
    otoliths = data.age_length
    needs = {"area": fit.areas, "season": fit.first_season or fit.last_season}
    for column, asked in needs.items():
        if asked and len(otoliths) and otoliths[column].isna().all():
            raise InputError(
                f"'mortality_fit' chooses fish by {column}, but 'age_length' gives none. "
                f"Add a column '{column}', or remove that choice."
            )
