"""The checks within and between the assessment's tables."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from wgfsa.errors import InputError, suggestion
from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.spelling.numerals import quoted
from wgfsa.stock_assessment.method.model.observations import length_class
from wgfsa.stock_assessment.method.model.specification import SEASONAL
from wgfsa.stock_assessment.reading.keys import Keys

_ROUNDING = 0.02
"""How far rounded proportions may add up from 1."""
Tables = Mapping[str, Records]


def _seasons(tables: Tables, parameters: Keys) -> None:
    tables["catches"].reject_repeats("season", "fishery")
    tables["survey"].reject_repeats("season", "fishery")
    for key in SEASONAL if parameters.first_season else ():
        tables[key].reject(
            tables[key].frame.season < parameters.first_season,
            "season",
            f"this is before 'first_season' ({parameters.first_season}). Correct one.",
        )


def _fisheries(tables: Tables, parameters: Keys) -> None:
    given, releases = parameters.fisheries, tables["tag_releases"]
    known = sorted({*tables["catches"].frame.fishery, *tables["survey"].frame.fishery, *given})
    selected = parameters.conventions.tag_allocation == "selected"
    for table in (
        tables["proportions_at_age"],
        tables["proportions_at_length"],
        *([releases] if selected else []),
    ):
        frame = table.frame
        table.reject(
            frame.fishery.notna() & ~frame.fishery.isin(known) & ~frame.duplicated("fishery"),
            "fishery",
            lambda row: (
                f"'{row.fishery}' has no catch or survey. {suggestion(row.fishery, known)} "
                "Or list it under 'fisheries'."
            ),
        )
    if selected:
        releases.reject(
            releases.frame.fishery.isna(), "fishery", "'tag_allocation: selected' needs it. Add it."
        )
    named = {
        name
        for table in tables.values()
        if "fishery" in table.frame
        for name in table.frame.fishery.dropna()
    }
    named |= {parameters.recaptures.selectivity_of, parameters.recaptures.tagged_selectivity_of}
    named.discard(None)
    for name in given.keys() - named - {fishery.selectivity_of for fishery in given.values()}:
        raise InputError(f"fisheries: no table names '{name}'. {suggestion(name, sorted(named))}")


def _samples(tables: Tables, parameters: Keys) -> None:
    _proportions(tables["proportions_at_age"], "age", "ages")
    _proportions(tables["proportions_at_length"], "length_cm", "lengths")


def _proportions(table: Records, classes: str, words: str) -> None:
    frame = table.frame
    table.reject_repeats(classes, "sex", "fishery", "season")
    samples = frame.assign(pooled=frame.sex == "combined").groupby(["fishery", "season"])
    first = ~frame.duplicated(["fishery", "season"])
    total = samples.proportion.transform("sum")
    table.reject(
        first & ((total - 1).abs() > _ROUNDING),
        "proportion",
        lambda row: (
            f"those of {row.fishery} in {row.season} add up to {total[row.Index]:.4g}. "
            f"Make them add up to 1 over all {words} and both sexes."
        ),
    )
    for column, key, cause in (
        ("sample_size", "sample_size", "Give the whole sample's size on each of its rows."),
        ("sex", "pooled", "Give the sexes apart or together, not both."),
    ):
        table.reject(
            first & (samples[key].transform("nunique") > 1),
            column,
            f"the rows of this fishery and season disagree. {cause}",
        )


def _lengths(tables: Tables, parameters: Keys) -> None:
    edges = parameters.length_bins_cm
    for key in ("tag_releases", "tag_recaptures", "scanned"):
        lengths = tables[key].frame.length_cm
        tables[key].reject(
            (lengths < edges[0]) | (lengths >= edges[-1]),
            "length_cm",
            lambda row: (
                f"{quoted(row.length_cm)} is outside the length classes, which run from "
                f"{quoted(edges[0])} to under {quoted(edges[-1])} cm. Widen 'length_bins_cm'."
            ),
        )


def _recaptures(tables: Tables, parameters: Keys) -> None:
    table, edges, fitted = (
        tables["tag_recaptures"],
        parameters.length_bins_cm,
        parameters.recaptures,
    )
    frame, scanned = table.frame, tables["scanned"].frame
    table.reject(
        frame.season < frame.release_season, "season", "this is before the release. Correct one."
    )
    current = (frame.season <= parameters.season) & (frame.recaptured > 0)
    released = tables["tag_releases"].frame.groupby("season").released.sum()
    recaptured = frame.recaptured.where(current, 0).groupby(frame.release_season).transform("sum")
    available = frame.release_season.map(released).fillna(0)
    table.reject(
        (recaptured > available) & ~frame.duplicated("release_season"),
        "release_season",
        lambda row: (
            f"{recaptured[row.Index]:g} fish of {row.release_season} were recaptured, but "
            f"{available[row.Index]:g} were released. Correct one."
        ),
    )
    at = length_class(frame.length_cm, edges)
    checked = scanned.groupby(["season", length_class(scanned.length_cm, edges)]).scanned.sum()
    among = pd.Series(
        [checked.get(key, 0) for key in zip(frame.season, at, strict=True)], frame.index, float
    )
    within = frame.groupby(["release_season", "season", at]).recaptured.transform("sum")
    pairs = zip(frame.release_season, frame.season, strict=True)
    wanted = [fitted.fits(*pair) for pair in pairs]
    table.reject(
        current & pd.Series(wanted, frame.index, bool) & (within > among),
        "recaptured",
        lambda row: (
            f"{within[row.Index]:g} were recaptured in this length class in {row.season}, but "
            f"{among[row.Index]:g} were scanned. Correct one."
        ),
    )
    for key, by_cohort in (
        ("cohort_loss", parameters.cohort_loss),
        ("recaptures.cohorts", fitted.cohorts),
    ):
        for season in by_cohort.keys() - set(released.index):
            raise InputError(f"{key}: no fish were released in {season}. Remove it.")


def _ageing_error(tables: Tables, parameters: Keys) -> None:
    table, youngest, oldest = tables["ageing_error"], parameters.min_age, parameters.max_age
    frame = table.frame
    table.reject_repeats("age", "read_as")
    for column in ("age", "read_as"):
        table.reject(frame[column] > oldest, column, f"this is above 'max_age' ({oldest}).")
        table.reject(frame[column] < youngest, column, f"this is below 'min_age' ({youngest}).")
    total = (
        frame.groupby("age").probability.sum().reindex(range(youngest, oldest + 1), fill_value=0)
    )
    if len(frame) and len(wrong := total[(total - 1).abs() > _ROUNDING]):
        raise InputError(
            f"{table.name}: the probabilities for age {wrong.index[0]} add up to "
            f"{wrong.iloc[0]:.4g}. Make that 1 for every age from {youngest} to {oldest}."
        )


CHECKS: tuple[Callable[[Tables, Keys], Any], ...] = (
    _seasons,
    _fisheries,
    _samples,
    _lengths,
    _recaptures,
    _ageing_error,
)
