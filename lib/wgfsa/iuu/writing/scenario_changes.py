"""How the further scenarios move the baseline's means."""

from typing import NamedTuple

import pandas as pd

from wgfsa.iuu.writing.phrases import scenario_name
from wgfsa.paper.numbers import percent
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined, listing

say = Wording("wgfsa.iuu", "scenario_changes")

_NEGLIGIBLE = 0.001  # a share of the baseline


class Change(NamedTuple):
    direction: str
    by: str = ""
    """A percentage, rounded so that scenarios whose changes round alike are named together."""


def changes(estimates: pd.DataFrame, quantity: str) -> dict[str, Change]:
    """For each further scenario, the change from the baseline in the sum of the years' means."""
    rows = estimates[estimates.quantity == quantity]
    sums = rows.groupby("scenario", sort=False)["mean"].sum()
    return {name: _change(total, sums.iloc[0]) for name, total in sums.iloc[1:].items()}


def _change(new: float, old: float) -> Change:
    if abs(new - old) <= _NEGLIGIBLE * old:
        return Change("unchanged" if new == old else "almost unchanged")
    if not old:
        return Change("higher than none")
    return Change("higher" if new > old else "lower", percent(abs(new / old - 1), 1))


def how_scenarios_differ(estimates: pd.DataFrame) -> str:
    if estimates.scenario.nunique() < 2:
        return ""
    form = "fish, several years" if estimates.year.nunique() > 1 else "fish, one year"
    parts = [say("how_scenarios_differ", form, changes=_listed(estimates, "fish"))]
    total, yearly = largest_shifts(estimates)
    if percent(yearly, 1) != percent(total, 1):
        parts.append(say("how_scenarios_differ", "a single year", shift=yearly))
    if (estimates.quantity == "birds").any():
        parts.append(say("how_scenarios_differ", "birds", changes=_listed(estimates, "birds")))
    return joined(*parts)


def _listed(estimates: pd.DataFrame, quantity: str) -> str:
    alike: dict[Change, list[str]] = {}
    for name, change in changes(estimates, quantity).items():
        alike.setdefault(change, []).append(scenario_name(name))
    return listing(
        say("change", direction, by=by, scenarios=names) for (direction, by), names in alike.items()
    )


def largest_shifts(estimates: pd.DataFrame) -> tuple[float, float]:
    """The most that a scenario moves the mean fish catch, as a share: in all, and in one year.

    Changes of opposite sign cancel in the total, so it can hide a large one.
    """
    fish = estimates[estimates.quantity == "fish"]
    means = fish.pivot(index="year", columns="scenario", values="mean")
    first = fish.scenario.iloc[0]
    if not (sighted := means[first] > 0).any():
        return 0, 0
    yearly = means[sighted].div(means[first][sighted], axis=0)
    return (means.sum() / means[first].sum() - 1).abs().max(), (yearly - 1).abs().max(axis=None)
