"""Where the first release's modules of `wgfsa.iuu` now are."""

from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any

import pandas as pd

from wgfsa.iuu.method import effort, unseen
from wgfsa.iuu.method.encounters import Encounters
from wgfsa.iuu.method.scenarios import Scenario
from wgfsa.iuu.reading.keys import Keys
from wgfsa.iuu.writing import scenario_changes
from wgfsa.iuu.writing.baseline import Baseline, Yearly
from wgfsa.paper.numbers import number
from wgfsa.paper.words import joined, listing


def corrected_days(
    windows: pd.DataFrame,
    factors: pd.DataFrame,
    encounters: Encounters,
    parameters: Keys,
    scenarios: Sequence[Scenario],
) -> pd.DataFrame:
    return effort.corrected_days(
        windows, factors, encounters, parameters.bird_rate_factors, scenarios
    )


def upper_limits(
    years: Sequence[int],
    areas: Sequence[str],
    encounters: Encounters,
    catch_rates: pd.DataFrame,
    birds: pd.DataFrame,
    parameters: Keys,
    scenarios: Sequence[Scenario],
) -> pd.DataFrame:
    return unseen.upper_limits(
        years if parameters.upper_limits else [],
        areas,
        encounters,
        catch_rates,
        birds,
        parameters.bird_rate_factors,
        parameters.confidence,
        scenarios,
    )


def earlier(years: Sequence[int], fish: Yearly, birds: Yearly, places: int, given: Keys) -> str:
    figures = (
        f"{number(fish[year]['mean'], places)} tonnes"
        + (f" with {number(birds[year]['median'], places)} birds" if birds else "")
        + f" for {given.season_label(year)}"
        for year in years
    )
    what = "mean catches and median bird deaths" if birds else "mean catches"
    return f"Earlier {what} were {listing(figures)}."


def scenario_effects(estimates: pd.DataFrame) -> list[dict[str, str]]:
    effects: dict[str, dict[str, str]] = {}
    for quantity in estimates.quantity.unique():
        for name, (direction, by) in scenario_changes.changes(estimates, quantity).items():
            words = "higher" if direction == "higher than none" else joined(by, direction)
            effects.setdefault(name, {"name": name})[quantity] = words
    return list(effects.values())


def highest(years: Yearly, statistic: str = "mean") -> int:
    return int(pd.DataFrame(years).loc[statistic].astype(float).idxmax())


def latest(*facts: Any, **named: Any) -> str:
    return Baseline(*facts, **named).latest()


def no_sighting(year: int, *facts: Any, **named: Any) -> str:
    return Baseline(*facts, **named).no_sighting(year)


MODULES = {
    **{
        name: [f"method.{name}"]
        for name in ("catch", "encounters", "fishing_year", "patrols", "rates", "sensitivity")
    },
    "columns": ["reading.columns"],
    "effort": [SimpleNamespace(corrected_days=corrected_days), "method.effort"],
    "figures": ["writing.effort_figures", "writing.catch_figures"],
    "findings": [
        SimpleNamespace(
            earlier=earlier,
            highest=highest,
            latest=latest,
            no_sighting=no_sighting,
            scenario_effects=scenario_effects,
        ),
        *(f"writing.{name}" for name in ("baseline", "correction", "record", "scope")),
    ],
    "parameters": ["reading.parameters", "reading.keys", "method.scenarios"],
    "records": ["reading.records"],
    "tables": ["writing.effort_tables", "writing.catch_tables", "writing.phrases"],
    "unseen": [SimpleNamespace(upper_limits=upper_limits), "method.unseen"],
}
