"""The catchability paper's inputs, read and checked against one another."""

import functools
from dataclasses import dataclass, replace

import pandas as pd

from wgfsa.catchability.method import branchlines
from wgfsa.catchability.method.comparison import QUANTITIES
from wgfsa.catchability.method.factors import (
    ALL_SPECIES,
    FACTORS,
    MEAN,
    PRODUCT,
    SPELLINGS,
    factor_key,
)
from wgfsa.catchability.reading import doubts, names
from wgfsa.catchability.reading.columns import FIELDS
from wgfsa.catchability.reading.cross_checks import check_together
from wgfsa.catchability.reading.keys import Keys
from wgfsa.catchability.reading.spelling import folded
from wgfsa.catchability.reading.table_checks import check_of, with_totals_named
from wgfsa.errors import InputError, nearest, suggestion
from wgfsa.inputs.frames.records import Records, no_records
from wgfsa.inputs.reading import Reading
from wgfsa.paper.wording import Wording

say = Wording("wgfsa.catchability", "records")


@dataclass(frozen=True)
class Data:
    """Each input under its key, as an empty frame where it was not given."""

    periods: list[str]
    """The baseline is first."""
    names: list[str]
    """The species that the paper is about."""
    trial_of: dict[str, str]
    """For each species, the row of the branchline trial whose effect it takes."""
    left_out: list[tuple[int, str]]
    """Numbers of rows, each with what they are."""
    species: pd.DataFrame
    gear: pd.DataFrame
    depth_coefficients: pd.DataFrame
    operations: pd.DataFrame
    timing_coefficients: pd.DataFrame
    lengths: pd.DataFrame
    """With `size` in metres, and its `sd`."""
    weights: pd.DataFrame
    """With `size` in kilograms, and its `sd`."""
    branchline_trials: pd.DataFrame
    branchline_shares: pd.DataFrame
    shark_damage: pd.DataFrame
    catch_rates: pd.DataFrame
    equipment: pd.DataFrame
    catch_values: pd.DataFrame
    vessel_costs: pd.DataFrame
    soak_times: pd.DataFrame
    soak_coefficients: pd.DataFrame
    bait_loss: pd.DataFrame
    branchline_losses: pd.DataFrame
    bite_offs: pd.DataFrame
    supplied: pd.DataFrame
    """One row for each factor, species and period, relative to the paper's baseline."""
    cpue: pd.DataFrame
    published: pd.DataFrame


def read_data(given: Keys, reading: Reading) -> Data:
    tables = {key: replace(r, frame=r.frame.copy(), faults=[]) for key, r in _no_tables().items()}
    for key, fields in FIELDS.items():
        if source := getattr(given, key):
            with reading.gathering():
                grid = reading.grid(source, fields)
                if key in ("catch_rates", "branchline_trials"):
                    grid = with_totals_named(grid, source)
                tables[key] = reading.records(grid, source, fields, check_of(key, given.season))
                if tables[key].frame.empty:
                    raise InputError(
                        f"{tables[key].name} has no rows. Add some, or remove '{key}'."
                    )
    reading.raise_faults()

    left_out = _leave_out(tables, given.season, reading)
    periods = names.periods_of(tables, given, reading)
    species = names.species_of(tables, reading)
    check_together(tables, periods, given, reading)
    doubts.of_values(tables, reading.warn)
    frames = {key: records.frame for key, records in tables.items()}
    frames["supplied"] = _supplied(tables["supplied"], species, periods, reading)
    frames["published"] = _published(tables["published"], frames["supplied"], periods)
    frames["branchline_trials"] = branchlines.with_total(frames["branchline_trials"])
    trial_of = {}
    if given.branchline_shares:
        name = tables["branchline_trials"].name
        trial_of = _trials_used(frames["branchline_trials"], name, species, given, reading)
    for records in tables.values():
        with reading.gathering():
            records.raise_faults()
    reading.raise_faults()

    lengths, weights = frames["lengths"], frames["weights"]
    frames["lengths"] = lengths.assign(size=lengths.length_cm / 100, sd=lengths.sd_cm / 100)
    frames["weights"] = weights.assign(size=weights.weight_kg, sd=weights.sd_kg)
    return Data(periods, species, trial_of, left_out, **frames)


@functools.cache
def _no_tables() -> dict[str, Records]:
    return {key: no_records(key, fields) for key, fields in FIELDS.items()}


def _leave_out(tables: names.Tables, season: int, reading: Reading) -> list[tuple[int, str]]:
    lengths, weights = tables["lengths"].frame, tables["weights"].frame
    unused = {
        "lengths": lengths.length_cm.isna() | (lengths.n == 0),
        "weights": weights.weight_kg.isna() | (weights.n == 0),
        "bait_loss": tables["bait_loss"].frame.examined == 0,
        "cpue": tables["cpue"].frame.year > season,
    }
    left_out = []
    for key, rows in unused.items():
        tables[key].frame = tables[key].frame[~rows].copy()
        if not rows.any():
            continue
        which = say("left_out", key, season=season)
        left_out.append((int(rows.sum()), which))
        tables[key].left_out(which, int(rows.sum()))
        if rows.all():
            reading.warn(
                doubts.say("nothing_usable", subject=doubts.subject(key)),
                f"There are only rows {which}.",
                name="nothing_usable",
                where=tables[key].name,
            )
    return left_out


def _supplied(
    records: Records, species: list[str], periods: list[str], reading: Reading
) -> pd.DataFrame:
    frame = records.frame
    for name in frame.factor.unique():
        if name not in FACTORS and (like := nearest(name, SPELLINGS, 0.75)):
            reading.warn(
                doubts.say("similar_factor", factor=name, like=like),
                "If they are one, spell them alike.",
                name="similar_factor",
                where=records.name,
            )
    frame["baseline"] = frame.baseline.fillna(periods[0])
    if len(periods) == 2:
        frame["period"] = frame.period.fillna(frame.baseline.map(dict([periods, periods[::-1]])))
    records.reject(frame.period.isna(), "period", "there are several later periods. Name one.")
    records.reject(
        frame.period == frame.baseline,
        "period",
        lambda row: f"{row.period} is the baseline. Name the period that is compared with it.",
    )
    backwards = frame.period == periods[0]
    records.reject(
        (frame.baseline != periods[0]) & ~backwards,
        "baseline",
        f"the paper's baseline is {periods[0]}. Give the change from that period.",
    )
    inverse = frame.assign(
        period=frame.baseline,
        delta_q=1 / frame.delta_q,
        lower=1 / frame.upper,
        upper=1 / frame.lower,
    )
    records.frame = frame = pd.concat([frame[~backwards], inverse[backwards]]).sort_index()
    frame["species"] = frame.species.fillna(ALL_SPECIES)
    records.reject_repeats("factor", "species", "period")
    general = frame.species == ALL_SPECIES
    each = frame[general].drop(columns="species").merge(pd.Series(species, name="species"), "cross")
    # A species' own row wins over one for all.
    return pd.concat([frame[~general], each], ignore_index=True).drop_duplicates(
        ["factor", "species", "period"]
    )


def _published(records: Records, supplied: pd.DataFrame, periods: list[str]) -> pd.DataFrame:
    frame = records.frame
    known = [*FACTORS, *supplied.factor.unique(), PRODUCT, MEAN, *QUANTITIES]
    spelling = {folded(key): key for key in known}
    frame["quantity"] = [spelling.get(folded(q), factor_key(q)) for q in frame.quantity]
    if len(periods) == 2:
        frame["period"] = frame.period.fillna(periods[1])
    records.reject(frame.period.isna(), "period", "there are several later periods. Name one.")
    records.reject(
        ~frame.quantity.isin(known),
        "quantity",
        lambda row: f"'{row.quantity}' is not known. {suggestion(row.quantity, known)}",
    )
    records.reject(
        frame.species.isna() != frame.quantity.isin(list(QUANTITIES)),
        "species",
        "a factor needs a species, and no other quantity has one. Correct it.",
    )
    records.reject_repeats("table", "quantity", "species", "period")
    return frame


def _trials_used(
    trials: pd.DataFrame, file: str, species: list[str], given: Keys, reading: Reading
) -> dict[str, str]:
    tried = {folded(name): name for name in trials.species}
    ours = {folded(name): name for name in species}
    used = {name: name for name in species if name in tried.values()}
    for name, proxy in given.branchline_proxies.items():
        for label, known, where in ((name, ours, "this paper"), (proxy, tried, file)):
            if folded(label) not in known:
                raise InputError(
                    f"branchline_proxies: '{label}' is not a species of {where}. "
                    + suggestion(label, known.values())
                )
        used[ours[folded(name)]] = tried[folded(proxy)]
    caught = trials.set_index("species")[["multifilament", "monofilament"]].min(axis=1)
    used = {name: used[name] for name in species if name in used and caught[used[name]] > 0}
    if missing := [name for name in species if name not in used]:
        reading.warn(
            doubts.say("no_trial", species=missing, number_of_species=len(missing)),
            "Name a stand-in under 'branchline_proxies'.",
            name="no_trial",
            where=file,
        )
    return used
