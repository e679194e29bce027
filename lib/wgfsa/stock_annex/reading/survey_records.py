"""The survey's sets and strata."""

from dataclasses import dataclass, field

import pandas as pd

from wgfsa.errors import InputError
from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.frames.remedies import missing_column
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.spelling.seasons import season_of
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import some
from wgfsa.stock.columns import SURVEY_NAME
from wgfsa.stock_annex.reading import columns, taxa
from wgfsa.stock_annex.reading.keys import Keys

say = Wording("wgfsa.stock_annex", "survey_records")


@dataclass(frozen=True)
class SurveySets:
    sets: pd.DataFrame = field(
        default_factory=lambda: pd.DataFrame(columns=["season", "stratum", "per_hook"], dtype=float)
    )
    areas_km2: pd.Series = field(default_factory=lambda: pd.Series(dtype=float))
    """By stratum."""
    in_numbers: bool = True
    """Whether `per_hook` is fish, and not kilograms."""


def read_survey(given: Keys, reading: Reading, all_sets: pd.DataFrame | None) -> SurveySets:
    """From `survey_sets`, or else from the survey's sets among `all_sets`."""
    if not given.survey_strata:
        return SurveySets()
    strata = reading.table(
        given.survey_strata, columns.SURVEY_STRATA, lambda table: table.reject_repeats("stratum")
    ).frame
    areas = strata.area_km2.set_axis(strata.stratum.str.casefold()).sort_index()
    sets = _from_table(given, reading) if given.survey_sets else _among(all_sets)
    sets = sets[sets.season <= given.season]
    in_numbers = bool(sets.catch_n.notna().all())
    known = sets.stratum.astype(object).str.casefold().isin(areas.index)
    if len(sets) and not known.any():
        raise InputError(
            f"No survey set is in a stratum of 'survey_strata', which has {some(strata.stratum)}. "
            "Use the same names in both."
        )
    if outside := int((~known).sum()):
        reading.warn(
            say("sets_outside", sets=outside),
            f"To count them, add {some(sets.stratum[~known].unique())} to 'survey_strata'.",
            name="survey_sets_outside",
        )
    sets = sets[known]
    used = {
        "season": sets.season.astype("int64"),
        "stratum": sets.stratum.astype(object).str.casefold(),
        "per_hook": (sets.catch_n if in_numbers else sets.catch_kg) / sets.hooks_set,
    }
    return SurveySets(pd.DataFrame(used).sort_values(list(used)), areas, in_numbers)


def _from_table(given: Keys, reading: Reading) -> pd.DataFrame:
    assert given.survey_sets
    kept = []

    def check(table: Records) -> None:
        for either in (("season", "date"), ("catch_n", "catch_kg")):
            if not table.headers.keys() & either:
                advice = f" A '{either[1]}' would also do."
                raise InputError(missing_column(table.name, either[0], table.spare) + advice)
        sets = table.frame
        dated = season_of(sets.date, given.season_start)
        is_year = table.headers.get("season", "").casefold() == "year"
        season = dated.fillna(sets.season) if is_year else sets.season.fillna(dated)
        table.reject(season.isna(), "season", "the season is unknown. Give it, or a date.")
        unused = taxa.others(table, "survey_sets", given, reading) | (season > given.season)
        catch = "catch_n" if "catch_n" in table.headers else "catch_kg"
        table.reject(sets[catch].isna(), catch, "the cell is empty. Give 0 for no catch.")
        table.excuse(unused)
        kept.append(sets.assign(season=season)[~unused])

    reading.table(given.survey_sets, columns.SURVEY_SETS, check)
    return kept[0]


def _among(sets: pd.DataFrame | None) -> pd.DataFrame:
    surveyed = None if sets is None else sets[(sets.fishery == SURVEY_NAME) & ~sets.quarantined]
    if surveyed is None or surveyed.stratum.isna().all() or surveyed.hooks_set.isna().any():
        raise InputError(
            "'survey_strata' needs 'survey_sets', since the sets do not give a stratum and the "
            "hooks for the survey. Name a table with season, stratum, hooks_set and catch_n."
        )
    return surveyed.assign(catch_n=surveyed.catch_n.mask(surveyed.catch_kg == 0, 0))
