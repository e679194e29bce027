"""What a scientist would doubt in the assessment's data and biology."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from wgfsa.errors import InputError
from wgfsa.inputs.doubts import Warn
from wgfsa.inputs.fields import MISSING_CODES
from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.reading import Reading
from wgfsa.paper.wording import Wording
from wgfsa.stock.plan import usual_selectivity
from wgfsa.stock.species import toothfish_code
from wgfsa.stock_assessment.method.model.biology import LifeHistory
from wgfsa.stock_assessment.method.model.specification import SEASONAL, Specification
from wgfsa.stock_assessment.reading.columns import COUNTS
from wgfsa.stock_assessment.reading.keys import Keys

say = Wording("wgfsa.stock_assessment", "doubts")

SUBJECTS = {
    "catches": "catches",
    "proportions_at_age": "proportions at age",
    "proportions_at_length": "proportions at length",
    "tag_releases": "tag releases",
    "tag_recaptures": "recaptures",
    "scanned": "numbers scanned",
    "survey": "survey indices",
}
_EXPONENT = (2.3, 3.8)
_CONDITION = (0.03, 10)
"""Grams for each 100 cubic centimetres of length, from below an eel's to above a sunfish's."""
_MEND = "Check the units, and remove any code for an unknown value."


def of_species(tables: Mapping[str, Records], given: Keys, warn: Warn) -> None:
    """Every table is of one species, and that is the paper's."""
    names_by_code: dict[str, str] = {}
    for key in SEASONAL:
        table = tables[key]
        names = sorted(table.frame.taxon[table.frame.season <= given.season].dropna().unique())
        in_table = {toothfish_code(name) or name.casefold(): name for name in names}
        choices = table.account.choices if table.account else []
        chosen = any(c.keeps and c.header == table.headers.get("taxon") for c in choices)
        if len(in_table) > 1 and not (chosen or all(map(toothfish_code, names))):
            raise InputError(
                f"{table.name} has rows for {len(names)} species ({', '.join(names[:10])}). Set "
                f"'where: {{taxon: {names[0]}}}', with those that you want, for this input."
            )
        names_by_code |= in_table
    names = list(names_by_code.values())
    if len(names) > 1:
        warn(
            say("species_pooled", species=names),
            "Set 'where: {taxon: its name}' for each input to choose one.",
            name="species_pooled",
        )
    # A name that is not known may be the user's own code for the species that they gave.
    elif (
        names
        and (code := toothfish_code(names[0])) != given.species_code
        and (code or "species" not in given.model_fields_set)
    ):
        warn(
            say("other_species", recorded=names[0], species=given.species),
            "Set 'species' and 'biology'.",
            name="other_species",
        )


def of_values(spec: Specification, given: Keys, warn: Warn) -> None:
    def doubt(key: str, rows: pd.Series, name: str) -> None:
        if rows.any():
            seasons = [*map(given.season_label, sorted(set(spec.tables[key].season[rows])))]
            where = key if given.casal2 else f"{key}, row {rows.idxmax()}"
            statement = say(
                name, table=SUBJECTS[key], seasons=seasons, oldest=spec.settings.max_age
            )
            warn(statement, _MEND, name=name, where=where)

    for key, column in {"catches": "catch_t", "survey": "index", **COUNTS}.items():
        frame = spec.tables[key]
        values = frame[column].where(frame[column] > 0)
        series = frame.fishery if key == "survey" else pd.Series(0, frame.index)
        coded = values.isin(MISSING_CODES)
        real = values.mask(coded).groupby(series)
        # Catches and tags start small, but a series seldom has a few values far above all others.
        slipped = (values > 8 * real.transform("quantile", 0.9, "lower")) & (
            real.transform("count") > 4
        )
        doubt(
            key,
            (coded & (values > 2 * real.transform("max"))) | (slipped & (key not in COUNTS)),
            "outlier",
        )
    ages, settings = spec.tables["proportions_at_age"], spec.settings
    seen = ages.age.where(ages.proportion > 0)
    doubt(
        "proportions_at_age",
        seen.isin(MISSING_CODES) & (seen > 1.3 * seen[~seen.isin(MISSING_CODES)].max()),
        "age_outlier",
    )
    beyond = ages.proportion.where(ages.age > settings.max_age, 0)
    doubt(
        "proportions_at_age",
        beyond.groupby([ages.fishery, ages.season]).transform("sum") > 0.5,
        "ages_beyond_model",
    )
    longest = max(
        _full_grown(sex) * (1 + 5 * (sex.cv_last or sex.cv))
        for sex in settings.biology.sexes.values()
    )
    for key, column in COUNTS.items():
        frame = spec.tables[key]
        doubt(
            key,
            (frame.length_cm > longest) & (frame[column] > 0),
            "length_beyond_growth",
        )


def _full_grown(sex: LifeHistory) -> float:
    """In cm."""
    return float(sex.length(np.array(2.0 * sex.schnute.tau2))) if sex.schnute else sex.linf


def of_biology(spec: Specification, warn: Warn) -> None:
    oldest = spec.settings.max_age
    for sex in spec.settings.biology.sexes.values():
        length, mature = _full_grown(sex), sex.mature(spec.ages, np.inf) >= 0.5
        condition = 1e8 * sex.a * length ** (sex.b - 3)
        a50 = min(spec.ages[mature], default=np.inf) if sex.maturity else sex.a50
        rate = 0 if sex.mortality_by_age else sex.natural_mortality
        faults = {
            "exponent": not _EXPONENT[0] <= sex.b <= _EXPONENT[1],
            "weight": not _CONDITION[0] <= condition <= _CONDITION[1],
            "growth": (not sex.schnute and sex.k > 3) or length > 600,
            "maturity": a50 > oldest,
            "mortality": rate * min(a50, oldest) > 7,
        }
        for fault in (fault for fault, is_present in faults.items() if is_present):
            warn(
                say("unlikely_biology", fault),
                "Check 'biology': lengths are in cm, weights in tonnes and ages in years.",
                name="unlikely_biology",
            )


def of_gaps(spec: Specification, label: Callable[[int], str], reading: Reading) -> None:
    for key in SEASONAL[1:]:
        if len(seasons := spec.tables[key].season) and seasons.max() < spec.last_season:
            reading.warn(
                say(
                    "stop_short",
                    table=SUBJECTS[key],
                    last=label(seasons.max()),
                    wanted=label(spec.last_season),
                ),
                f"Add the later seasons to '{key}' if there are data.",
                name=f"{key}_stop_short",
            )
    for name, other in spec.borrowed.items():
        if usual_selectivity(name) != other:
            reading.warn(
                say("selectivity_borrowed", fishery=name, owner=other),
                f"To choose, set 'fisheries: {{{name}: {{selectivity_of: {other}}}}}'.",
                name="selectivity_borrowed",
            )
    caught = spec.tables["catches"].season
    gaps = sorted(set(range(min(caught, default=0), max(caught, default=0))) - set(caught))
    if gaps:
        reading.warn(
            say("missing_catches", seasons=[*map(label, gaps)]),
            "If that is so, add a row of 0 to 'catches'.",
            name="missing_catches",
        )
    keeping = sorted(set(spec.tables["tag_releases"].season) - set(spec.settings.cohort_loss))
    if keeping and spec.settings.conventions.tag_loss == "constant_rate":
        reading.warn(
            say("no_tag_loss", seasons=len(keeping), first=label(keeping[0])),
            "Under 'tag_loss: constant_rate', give each a rate in 'cohort_loss', even if it is 0.",
            name="no_tag_loss",
        )
    silent = set(spec.tables["scanned"].season) - set(spec.tables["tag_recaptures"].season)
    first = min(spec.tables["tag_releases"].season, default=spec.last_season)
    if late := sorted(season for season in silent if season > first):
        reading.warn(
            say("missing_recaptures", seasons=[*map(label, late)]),
            "If that is so, add a row of 0 to 'tag_recaptures'.",
            name="missing_recaptures",
        )
