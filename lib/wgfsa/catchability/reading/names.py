"""Which periods and species a paper has, with each spelt one way in all of its tables."""

import re
from collections.abc import Iterable, Mapping

from wgfsa.catchability.method.factors import ALL_SPECIES
from wgfsa.catchability.reading import doubts
from wgfsa.catchability.reading.columns import OF_ONE_SPECIES
from wgfsa.catchability.reading.doubts import subject
from wgfsa.catchability.reading.keys import Keys
from wgfsa.catchability.reading.spelling import folded, respelt
from wgfsa.errors import InputError, nearest, suggestion
from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.reading import Reading
from wgfsa.paper.wording import Wording

say = Wording("wgfsa.catchability", "names")

Tables = Mapping[str, Records]
# The tables that compare periods, in the order in which they settle the baseline.
_BY_PERIOD = [
    "gear", "operations", "lengths", "weights", "branchline_shares", "shark_damage", "catch_rates",
    "equipment", "soak_times", "branchline_losses",
]  # fmt: skip
# A trial or a price list has species that the paper is not about.
_BY_SPECIES = [
    "species", "depth_coefficients", "timing_coefficients", "lengths", "weights", "shark_damage",
    "catch_rates", "soak_coefficients", "bite_offs", "supplied", "cpue",
]  # fmt: skip
_WITH_A_ROW_FOR_ALL = ("catch_rates", "supplied", "branchline_trials")
_MOST_PERIODS, _MOST_SPECIES = 30, 200
UNNAMED = "the species studied"


def when(period: str) -> str:
    """A period as it reads after "in": `the 1950s`, `2005–09`, `the early period`, `period B`."""
    if re.fullmatch(r"\d{4}s", period):
        return say("when", "decade", label=period)
    if re.search(r"\d{4}|\b(period|phase|era)\b", period.casefold()):
        return period
    is_word = re.fullmatch(r"[^\W\d_]{3,}([ -][^\W\d_]+)*", period)
    return say("when", "word" if is_word else "code", label=period)


def unify(tables: Tables, columns: Iterable[str], first: Iterable[str]) -> None:
    """Give each label the spelling that it has in `first`, or else where it first appears."""
    spelling = {folded(label): label for label in first}
    for records in tables.values():
        for column in (name for name in columns if name in records.frame):
            records.frame[column] = respelt(records.frame[column], spelling)


def periods_of(tables: Tables, given: Keys, reading: Reading) -> list[str]:
    """The periods, baseline first. Every table that compares periods must have the baseline."""
    unify(tables, ["period", "baseline"], given.periods or [])
    by_table = {key: list(tables[key].frame.period.unique()) for key in _BY_PERIOD}
    by_table = {key: labels for key, labels in by_table.items() if labels}
    first_file = next((tables[key].name for key in by_table), "")
    supplied = tables["supplied"].frame
    named = [label for labels in by_table.values() for label in labels]
    if not by_table and supplied.baseline.notna().any():
        named = [*supplied.baseline.dropna(), *supplied.period.dropna()]
    periods = given.periods or list(dict.fromkeys(named))
    if len(periods) < 2:
        where = f"{first_file} has only {periods[0]}" if by_table else "none is named"
        raise InputError(
            f"A change needs two periods, and {where}. Add the rows of another period or, for "
            "supplied values alone, name the periods in 'periods'."
        )
    if len(periods) > _MOST_PERIODS:
        raise InputError(
            f"There are {len(periods)} periods, and a paper can compare {_MOST_PERIODS}. Pool some."
        )
    for records in tables.values():
        for column in (name for name in ("period", "baseline") if name in records.frame):
            labels = records.frame[column]
            records.faults += [
                (
                    row,
                    column,
                    f"'{label}' is not a period of this paper. {suggestion(label, periods)}",
                )
                for row, label in labels[~labels.isin(periods)].dropna().drop_duplicates().items()
            ]
    for key, labels in by_table.items():
        name = tables[key].name
        advice = (
            "A period with no electronics needs a row with 0 units." if key == "equipment" else ""
        )
        if periods[0] not in labels or len(labels) < 2:
            lacks = f"the baseline, {periods[0]}" if periods[0] not in labels else "a second period"
            reading.faults.append(
                f"{name} has no row for {lacks}; it has {', '.join(labels)}. Add one, and name the "
                f"periods alike in every table. {advice}".rstrip()
            )
        elif missing := [period for period in periods if period not in labels]:
            reading.warn(
                doubts.say("missing_period", subject=subject(key), periods=map(when, missing)),
                advice,
                name="missing_period",
                where=name,
            )
        if not given.periods and labels[0] != periods[0]:
            reading.remind(
                f"{name} starts with {labels[0]}, but the baseline is {periods[0]}, the first "
                f"period of {first_file}. Set 'periods' to choose it."
            )
    _check_dates(periods, given, reading)
    return periods


def _name_the_only_species(tables: Tables, reading: Reading) -> None:
    """Fill in a table that has no species column, where it can mean only one."""
    named = {name for key in _BY_SPECIES for name in tables[key].frame.species.dropna()}
    named.discard(ALL_SPECIES)
    for key in OF_ONE_SPECIES:
        table = tables[key]
        if "species" in table.headers or table.frame.empty:
            continue
        if len(named) > 1:
            raise InputError(
                f"{table.name}: there is no column 'species', and the paper has {len(named)}. Add "
                f"it, or set 'constants: {{species: {min(named)}}}', with the right name, or "
                "'columns: {species: its name in the file}' for this input."
            )
        table.frame["species"] = species = min(named, default=UNNAMED)
        form = "another table names it" if named else "no table names it"
        reading.warn(
            doubts.say("no_species", form, subject=subject(key), species=species),
            "Set 'constants: {species: its name}' for this input, or 'columns' if it names them.",
            name="no_species",
            where=table.name,
        )


def species_of(tables: Tables, reading: Reading) -> list[str]:
    unify(tables, ["species"], [ALL_SPECIES])
    _name_the_only_species(tables, reading)
    first_table = _first_tables(tables, _BY_SPECIES) or _first_tables(
        tables, ["branchline_trials", "catch_values"]
    )
    if len(first_table) > _MOST_SPECIES:
        raise InputError(
            f"There are {len(first_table)} species, and a paper can hold {_MOST_SPECIES}. "
            "Leave some out."
        )
    for name, key in first_table.items():
        earlier = list(first_table)[: list(first_table).index(name)]
        in_this_table = set(tables[key].frame.species)
        unused = [other for other in earlier if other not in in_this_table]
        if like := nearest(name, unused, 0.8):
            reading.warn(
                doubts.say("similar_species", subject=subject(key), species=name, like=like),
                "If they are one, spell them alike.",
                name="similar_species",
                where=tables[key].name,
            )
        elif key != "species" and "species" in first_table.values():
            reading.warn(
                doubts.say("unlisted_species", subject=subject(key), species=name),
                name="unlisted_species",
                where=tables[key].name,
            )
    return list(first_table) or [ALL_SPECIES]


def _first_tables(tables: Tables, keys: Iterable[str]) -> dict[str, str]:
    """Each species that these tables name, with the key of the first to name it."""
    first_table: dict[str, str] = {}
    for key in keys:
        for name in tables[key].frame.species.dropna().unique():
            if name != ALL_SPECIES or key not in _WITH_A_ROW_FOR_ALL:
                first_table.setdefault(name, key)
    return first_table


def years_of(period: str) -> tuple[int, int] | None:
    """The first and last year of a label such as `1990s`, `1995-99` or `2004`."""
    match = re.fullmatch(r"([12]\d{3})(s)?(?: ?[-–/] ?(\d{4}|\d\d))?", period)
    if not match:
        return None
    first = int(match[1])
    if match[3] and len(match[3]) == 2:
        return first, first + (int(match[3]) - first) % 100
    if match[3]:
        return first, int(match[3])
    return first, first + 9 if match[2] else first


def _check_dates(periods: list[str], given: Keys, reading: Reading) -> None:
    dated = {period: years for period in periods if (years := years_of(period))}
    if len(dated) < len(periods):
        return
    latest = max(dated, key=lambda period: dated[period][::-1])
    if dated[latest][1] < given.season:
        reading.warn(
            doubts.say("data_stop_short", "periods", period=latest, season=given.season),
            name="data_stop_short",
        )
    if dated[latest][0] > given.season:
        reading.warn(
            doubts.say("period_after_season", period=latest, season=given.season),
            name="period_after_season",
        )
    if not given.periods and dated[periods[0]] != min(dated.values()):
        reading.warn(
            doubts.say("late_baseline", period=periods[0]),
            "It comes first in the tables. Set 'periods' to choose it.",
            name="late_baseline",
        )
