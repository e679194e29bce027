"""The tables of grooming and loss rates, after Tables 1 to 7 of Webber & Parker (2012)."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from wgfsa.inputs.spelling.labels import natural
from wgfsa.lost_gear.method import grooming
from wgfsa.lost_gear.reading.keys import Keys
from wgfsa.lost_gear.writing.phrases import gear_letters, in_sentence
from wgfsa.paper import Column, Table
from wgfsa.paper.numbers import digits_for, exact
from wgfsa.paper.table import MISSING, TOTAL, Mark, with_totals
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined

say = Wording("wgfsa.lost_gear", "rate_tables")

UNRECORDED = "Not recorded"
SEASONS_ACROSS = 7


def rate_digits(sets: pd.DataFrame) -> int:
    return min(max(digits_for(grooming.summary(sets).rate.iloc[0], 2), 3), 6)


def _grouped(sets: pd.DataFrame, key: str, label: Callable[[int], str]) -> pd.DataFrame:
    """`grooming.summary` by one key, named for print and followed by the total.

    `label` names a season or a depth band. Other groups have names of their own.
    """
    frame = grooming.summary(sets, key)
    if key in ("season", "depth"):
        names = [UNRECORDED if np.isnan(value) else label(value) for value in frame[key]]
    else:
        names = frame[key].astype(object).fillna(UNRECORDED)
        frame = frame.iloc[sorted(range(len(frame)), key=lambda row: natural(str(names[row])))]
    return with_totals(frame.assign(name=names), grooming.summary(sets).assign(name="Total"))


def _few(sets: pd.Series, given: Keys) -> Mark:
    """The mark on each rate that is from few `sets`."""
    meaning = say("mark", "few sets", few_sets=given.few_sets)
    return Mark("†", sets.between(1, given.few_sets - 1), meaning)


def retained(
    sets: pd.DataFrame, key: str, header: str, season_label: Callable[[int], str]
) -> Table:
    """Tables 1 and 2."""
    columns = [
        Column("name", header),
        Column("hooks_before", "Before", 0, under="Hooks set"),
        Column("hooks_after", "After", 0, under="Hooks set"),
        Column("retained", "Proportion retained", 3),
    ]
    return Table(_grouped(sets, key, season_label), columns, totals=TOTAL)


def rates(sets: pd.DataFrame, key: str, header: str, given: Keys) -> Table:
    """Tables 3, 6 and 7."""

    def band(top_m: float) -> str:
        return f"{exact(max(top_m, 0))}–{exact(top_m + given.depth_bin_m)}"

    if key == "depth":
        bands = grooming.depth_bands(sets.depth_m, given.depth_bin_m, given.depth_origin_m)
        sets = sets.assign(depth=bands)
    rows = _grouped(sets, key, band if key == "depth" else given.season_label)
    columns = [
        Column("name", header),
        Column("hooks_after", "Hooks set", 0),
        Column("hooks_lost", "Hooks lost", 0),
        Column("rate", "Proportion lost", rate_digits(sets), mark=_few(rows.sets_after, given)),
        Column("sets_after", "Sets", 0),
    ]
    return Table(rows, columns, totals=TOTAL, signs={MISSING: say("dash")})


def _crossed(
    sets: pd.DataFrame,
    rows: pd.DataFrame,
    key: str,
    across: dict[object, str],
    given: Keys,
) -> tuple[pd.DataFrame, list[Column]]:
    """`rows`, which are groups of `key`, with a column of rates for each group of the other key."""
    other = "group" if key == "season" else "season"
    frame, columns, places = rows.copy(), [], rate_digits(sets)
    for value, header in across.items():
        in_column = sets[sets[other] == value]
        by_row = grooming.summary(in_column, key).set_index(key)
        in_all = grooming.summary(in_column).iloc[0]
        rate, groomed_sets = (
            frame[key].map(by_row[name]).mask(frame[TOTAL], in_all[name])
            for name in ("rate", "sets_after")
        )
        # A group that did not fish differs from one that fished and did not report.
        fished = frame[key].isin(by_row.index) | frame[TOTAL]
        frame["rate", value] = rate.astype(object).where(fished, "na")
        frame["n", value] = groomed_sets.where(groomed_sets > 0)
        few = _few(groomed_sets, given)
        columns.append(
            Column(("rate", value), header, places, bracket=("n", value), mark=few, align="right")
        )
    return frame, columns


def rates_by_season(
    sets: pd.DataFrame, groups: pd.Series, header: str, given: Keys, *, overall: bool
) -> Table:
    """Tables 4 and 5. With many seasons it is turned, to have a row for each.

    Each group also has its rate over all seasons; `overall` adds its hooks, and the fleet's rates.
    """
    sets = sets.assign(group=groups.astype(object).fillna(UNRECORDED))
    seasons, names = sorted(set(sets.season)), sorted(set(sets.group), key=natural)
    turned = len(seasons) > max(SEASONS_ACROSS, len(names))
    key = "season" if turned else "group"
    across: dict[object, str] = (
        {name: name for name in names} if turned else {s: given.season_label(s) for s in seasons}
    )
    rows = _grouped(sets, key, given.season_label)
    if not (overall or turned):
        rows = rows[~rows[TOTAL]]
    frame, crossed = _crossed(sets, rows, key, across, given)
    spanning = header if turned else "Proportion lost (sets)"
    in_all = partial(Column, under="In all", shown=not turned)
    columns = [
        Column("name", "Season" if turned else header),
        *(replace(column, under=spanning) for column in crossed),
        in_all("hooks_after", "Hooks set", 0, shown=overall and not turned),
        in_all("hooks_lost", "Hooks lost", 0, shown=overall and not turned),
        in_all("rate", "Proportion lost", rate_digits(sets), mark=_few(frame.sets_after, given)),
    ]
    all_fished = sets.groupby(["season", "group"]).ngroups == len(seasons) * len(names)
    notes = [] if all_fished else [say("note", "a group did not fish")]
    return Table(frame, columns, totals=TOTAL, notes=notes, signs={MISSING: say("dash")})


def vessels(sets: pd.DataFrame, given: Keys) -> Table:
    """Table 5, of the vessels that have groomed sets."""
    reporting = sets[sets.groupby("vessel").groomed.transform("any")]
    letters = gear_letters(reporting)
    used = (
        reporting.gear.map(letters)
        .groupby(reporting.vessel)
        .agg(lambda initials: "/".join(sorted(set(initials.dropna()))))
    )
    names = (reporting.vessel_label + " " + reporting.vessel.map(used).astype(str)).str.strip()
    table = rates_by_season(reporting, names, "Vessel", given, overall=False)
    key = "; ".join(
        f"{letter}: {in_sentence(gear)}" for gear, letter in letters.items() if letter != gear
    )
    return replace(table, notes=[joined(key and f"{key}.", *table.notes)])
