"""The assessment's tables as users have them, brought to the form that the model takes."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from wgfsa.errors import InputError
from wgfsa.inputs.doubts import Warn
from wgfsa.inputs.frames.records import Records, no_records
from wgfsa.inputs.reading import Check, Reading
from wgfsa.stock.columns import SURVEY_NAME
from wgfsa.stock_assessment.method.model.keys import ModelSettings
from wgfsa.stock_assessment.method.model.specification import SEASONAL, Specification
from wgfsa.stock_assessment.reading import doubts
from wgfsa.stock_assessment.reading.annex import with_annex_tables
from wgfsa.stock_assessment.reading.checks import CHECKS, Tables
from wgfsa.stock_assessment.reading.columns import COUNTS, FIELDS, TABLES
from wgfsa.stock_assessment.reading.doubts import say
from wgfsa.stock_assessment.reading.keys import Keys

_BY_FISHERY = ("catches", "proportions_at_age", "proportions_at_length")
_SAMPLE = ["fishery", "season"]


def read_tables(parameters: Keys, reading: Reading) -> Specification:
    parameters = with_annex_tables(parameters)
    tables = reading.tables(parameters, FIELDS, lambda key: _check_of(key, parameters))
    reading.raise_faults()
    if tables["catches"].frame.empty:
        raise InputError(f"{tables['catches'].name} has no rows. Add the catches.")
    doubts.of_species(tables, parameters, reading.warn)
    _name_the_only_fishery(tables, parameters, reading.warn)
    _fill_in(tables, parameters)
    for check in CHECKS:
        check(tables, parameters)
    for key in SEASONAL:
        later = tables[key].frame.season > parameters.season
        tables[key].excuse(later)
        tables[key].left_out("later", int(later.sum()))
    for table in tables.values():
        with reading.gathering():
            table.raise_faults()
    reading.raise_faults()
    _in_age_classes(tables["proportions_at_age"], parameters, reading.warn)
    settings = {key: getattr(parameters, key) for key in ModelSettings.model_fields}
    frames = {key: _as_modelled(key, table) for key, table in tables.items()}
    return Specification(ModelSettings(**settings), frames, int(frames["catches"].season.max()))


def _check_of(key: str, parameters: Keys) -> Check:
    """Leaves out a faulty row if it holds no fish, or is of a later season."""

    def check(table: Records) -> None:
        frame, edges = table.frame, parameters.length_bins_cm
        if key not in SEASONAL:
            return
        if key in _BY_FISHERY and "fishery" in table.headers:
            table.reject(frame.fishery.isna(), "fishery", "the cell is empty. Fill it in.")
        faulty = pd.Series(frame.index.isin([fault[0] for fault in table.faults]), frame.index)
        unused = faulty & (frame.season > parameters.season)
        if key in COUNTS:
            outside = ~frame.length_cm.between(edges[0], edges[-1], "left")
            unused |= (faulty | outside) & (frame[COUNTS[key]] == 0)
        if key.startswith("proportions"):
            unused |= faulty & (frame.proportion == 0)
        table.excuse(unused)
        table.left_out("empty, or later and faulty", int(unused.sum()))
        # Later seasons go last, so that a fault shared by several rows is shown on one that counts.
        table.frame = frame[~unused].sort_values(
            "season", key=lambda seasons: seasons > parameters.season, kind="stable"
        )

    return check


def _name_the_only_fishery(tables: Mapping[str, Records], parameters: Keys, warn: Warn) -> None:
    """Fill in a table that has no fishery column, where it can mean only one."""
    surveys = {name.casefold() for name in tables["survey"].frame.fishery.fillna(SURVEY_NAME)}
    names = [
        *parameters.fisheries,
        *(n for key in _BY_FISHERY for n in tables[key].frame.fishery.dropna()),
    ]
    known = {name.casefold(): name for name in names if name.casefold() not in surveys}
    for table in (tables[key] for key in _BY_FISHERY):
        if "fishery" in table.headers or table.frame.empty:
            continue
        if len(known) > 1:
            raise InputError(
                f"{table.name}: there is no column 'fishery', and the stock has {len(known)}. "
                f"Add it, or set 'constants: {{fishery: {min(known.values())}}}', with the right "
                "name, for this input."
            )
        table.frame["fishery"] = next(iter(known.values()), "Fishery")
        if surveys and table is tables["proportions_at_age"]:
            warn(
                say("ages_of_catch"),
                "Set 'constants: {fishery: its name}' for this input to choose.",
                name="ages_of_catch",
                where=table.name,
            )


def _in_age_classes(table: Records, parameters: Keys, warn: Warn) -> None:
    """Group the ages by completed year, and take out those that the model does not have."""
    frame, season, youngest = table.frame, parameters.season, parameters.min_age
    whole = np.floor(frame.age + 1e-6)
    if (frame.age - whole > 1e-6)[frame.season <= season].any():
        warn(say("ages_grouped"), name="ages_grouped", where=table.name)
    frame = frame.assign(age=whole)
    classes = [*_SAMPLE, "sex", "age"]
    frame["proportion"] = frame.groupby(classes).proportion.transform("sum")
    frame = frame.drop_duplicates(classes)
    samples = [frame[key] for key in _SAMPLE]
    young = frame.proportion.where(frame.age < youngest, 0).groupby(samples).transform("sum")
    young = (young / frame.proportion.groupby(samples).transform("sum")).fillna(0)
    if (used := young[frame.season <= season]).any():
        form = "age 0" if youngest == 1 else "several ages"
        fisheries = list(frame.fishery[used.index][used > 0].unique())
        statement = say("too_young", form, share=used.max(), fisheries=fisheries, age=youngest)
        warn(statement, name="age_0", where=table.name)
    kept = (frame.age >= youngest) & (young < 1)
    frame, rest = frame[kept], 1 - young[kept]
    table.frame = frame.assign(
        proportion=frame.proportion / rest, sample_size=frame.sample_size * rest
    )


def _as_modelled(key: str, table: Records) -> pd.DataFrame:
    types = no_records(key, TABLES[key]).frame.dtypes
    return table.frame[types.index].astype(types.to_dict())


def _fill_in(tables: Tables, parameters: Keys) -> None:
    """Supply what optional columns leave out, and spell each fishery one way in all tables."""
    survey = tables["survey"].frame
    for key in _BY_FISHERY[1:]:
        tables[key].frame["sex"] = tables[key].frame.sex.fillna("combined")
    survey["fishery"] = survey.fishery.fillna(SURVEY_NAME)
    spelling = {name.casefold(): name for name in parameters.fisheries}
    for key in ("catches", "survey", *_BY_FISHERY[1:], "tag_releases"):
        frame = tables[key].frame
        respelt = {n: spelling.setdefault(n.casefold(), n) for n in frame.fishery.dropna().unique()}
        frame["fishery"] = frame.fishery.replace(respelt)
