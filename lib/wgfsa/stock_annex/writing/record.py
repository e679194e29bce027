"""What the report keeps beside the paper's text."""

from collections.abc import Mapping

import pandas as pd

from wgfsa.paper import Paper
from wgfsa.paper.markup import plain
from wgfsa.paper.numbers import number, significant
from wgfsa.stock_annex.method import tag_loss
from wgfsa.stock_annex.reading import adopted
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.writing.phrases import WHOM, tonnes
from wgfsa.stock_annex.writing.summary import Summary

_TRACKED = {
    "linf": ("Asymptotic length (cm)", 1),
    "k": ("Growth rate k", 4),
    "t0": ("Growth t0 (years)", 2),
    "b": ("Length-weight exponent", 3),
    "a50": ("Age at 50% maturity", 2),
    "m_chapman_robson": ("Chapman-Robson mortality", 3),
    "initial_loss": ("Initial tag loss", 3),
    "loss_rate": ("Ongoing tag loss", 3),
}


def record(paper: Paper, summary: Summary) -> None:
    """Keep the results, exports and tracked values, and raise each step's warnings.

    Call it before `paper.changes()`.
    """
    given, by_season, tag_totals = summary.given, summary.catch.by_season, summary.tags.by_season
    for name, frame in _results(summary).items():
        paper.result(name, frame)
    for name, frame in summary.for_assessment.items():
        paper.export(name, frame)
    paper.values(**values(summary.estimates, by_season, tag_totals, given))
    if len(catch_t := by_season.set_index("season").catch_t):
        paper.track("Removals (tonnes)", catch_t, 0 if catch_t.max() >= 100 else 2, headline=True)
    headlines = [name for name, *_ in tracked(summary.estimates.query("parameter == 'linf'"))]
    for name, value, digits in tracked(summary.estimates):
        paper.track(name, value, digits, headline=name in headlines)
    for name in ("effective_released", "recaptured"):
        if len(fish := tag_totals.set_index("season")[name].dropna()):
            paper.track(f"Tagged fish, {name.replace('_', ' ')}", fish)
    for doubt in summary.doubts:
        paper.warn(doubt.statement, doubt.advice, name=doubt.name)


def _results(summary: Summary) -> dict[str, pd.DataFrame]:
    catch, ages, tags, estimates = summary.catch, summary.ages, summary.tags, summary.estimates
    is_loss = estimates.parameter.isin(tag_loss.NAMES)
    return {
        "removals": catch.by_fishery,
        "season_totals": catch.by_season,
        "tag_releases": tags.releases,
        "tag_recaptures": tags.recaptures,
        "tag_totals": tags.by_season,
        "scanned": tags.scans,
        "tag_detection": summary.links.detection,
        "tag_movement": summary.links.movement,
        "tag_overlap": summary.overlap.by_vessel,
        "vessel_rates": tags.vessels.rates,
        "lost_gear": tags.data.lost_gear,
        "survey": summary.survey.by_season,
        "length_frequencies": ages.length_frequencies,
        "age_length_keys": ages.age_length_keys,
        "proportions_at_age": ages.proportions_at_age,
        "age_samples": ages.samples,
        "parameters": estimates[~is_loss],
        "tag_loss": estimates[is_loss].drop(columns="sex"),
        "adopted": adopted.as_frame(summary.given),
        "accounting": accounting(tags.data.accounts),
    }


def accounting(accounts: Mapping[str, Mapping[str, int]]) -> pd.DataFrame:
    rows = [(key, *pair) for key, fates in accounts.items() for pair in fates.items() if pair[1]]
    return pd.DataFrame(rows, columns=["input", "fate", "rows"])


def tracked(estimates: pd.DataFrame) -> list[tuple[str, float, int]]:
    """The name, value and digits of each estimate to follow from one annex to the next."""
    known = estimates[estimates.parameter.isin(_TRACKED) & estimates.estimate.notna()]
    return [
        (name if row.sex == "combined" else f"{name}, {WHOM[row.sex]}", row.estimate, digits)
        for row in known.itertuples()
        for name, digits in [_TRACKED[row.parameter]]
    ]


def values(
    estimates: pd.DataFrame, seasons: pd.DataFrame, tags: pd.DataFrame, given: Keys
) -> dict[str, str]:
    """Printed numbers for the commentary, such as `linf_male` and `catch`."""
    printed = {
        f"{row.parameter}_{row.sex}".removesuffix("_combined"): significant(row.estimate)
        for row in estimates.dropna(subset="estimate").itertuples()
    }
    if len(seasons):
        printed["catch"] = tonnes(seasons.catch_t.iloc[-1])
        printed["catch_season"] = given.season_label(int(seasons.season.iloc[-1]))
        printed["total_catch"] = tonnes(seasons.catch_t.sum())
    if tags.released.notna().any():
        printed["released"] = number(tags.released.sum())
    if tags.recaptured.notna().any():
        printed["recaptured"] = number(tags.recaptured.sum() + tags.within_season.sum())
    return {name: plain(text) for name, text in printed.items()}
