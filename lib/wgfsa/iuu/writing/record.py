"""What the report keeps: results, estimates to track, and numbers for the author to cite."""

import pandas as pd

from wgfsa.iuu.method import catch
from wgfsa.iuu.reading.keys import Keys
from wgfsa.iuu.writing.catches import Catches
from wgfsa.iuu.writing.days_fished import DaysFished
from wgfsa.iuu.writing.phrases import headings, scenario_name
from wgfsa.iuu.writing.sensitivity import DrawnCorrection, Evading
from wgfsa.paper import Paper
from wgfsa.paper.numbers import number, percent


def record(
    paper: Paper, days: DaysFished, catches: Catches, evading: Evading, drawn: DrawnCorrection
) -> None:
    """Keep the steps' frames for `results.json`. Call it before `paper.changes()`."""
    cover, given = catches.scope.cover, catches.given
    paper.result("patrol_cover", cover)
    paper.result("catch_rates", days.daily.catch_rates)
    paper.result("correction_factors", days.correction.factors)
    paper.result("encounter_probability", days.correction.encounter_fit)
    paper.result("incidents", days.incidents)
    paper.result("estimates", catches.estimates)
    paper.result("upper_limits", catches.upper_limits)
    if evading.was_run:
        paper.result("evasion", evading.estimates)
    if drawn.was_run:
        paper.result("drawn_p", drawn.estimates)
    paper.values(**values(catches.estimates, cover, catches.digits, given.season))
    _track(paper, days.incidents, catches, given)


def _track(paper: Paper, incidents: pd.DataFrame, catches: Catches, given: Keys) -> None:
    for name, totals in catches.estimates.groupby("scenario", sort=False):
        for quantity, heading in headings(totals).items():
            yearly = totals[totals.quantity == quantity].set_index("year")
            paper.track(
                f"{heading}, mean, {scenario_name(name)}",
                yearly["mean"],
                catches.digits,
                noise=catch.noise(yearly, incidents[incidents.scenario == name], given.draws),
                headline=name == given.scenarios[0].name,
            )


def values(
    estimates: pd.DataFrame, cover: pd.DataFrame, places: int, season: int
) -> dict[str, str]:
    """Such as `fish_mean` for the paper's season and `fish_mean_1999` for any, in the baseline."""
    baseline = estimates[estimates.scenario == estimates.scenario.iloc[0]]
    numbers = {
        (f"{row.quantity}_{name}", row.year): number(value, places)
        if pd.notna(value)
        else "[unknown]"
        for row in baseline.itertuples()
        for name in ("mean", "median", "lower", "upper")
        if pd.notna(value := getattr(row, name)) or pd.isna(row.mean)
    }
    for row in cover.itertuples():
        numbers["incidents", row.year] = number(row.incidents)
        if pd.notna(row.percent_patrolled):
            numbers["patrolled", row.year] = percent(row.percent_patrolled / 100)
    sums = baseline.groupby("quantity")["mean"].sum(min_count=1)
    return (
        {name: text for (name, year), text in numbers.items() if year == season}
        | {f"{what}_total": number(total, places) for what, total in sums.items()}
        | {"incidents_total": number(cover.incidents.sum())}
        | {f"{name}_{year}": text for (name, year), text in numbers.items()}
    )
