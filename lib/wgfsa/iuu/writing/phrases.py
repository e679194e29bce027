"""How the paper names its quantities, scenarios and patrols."""

import pandas as pd

from wgfsa.iuu.method.catch import QUANTITIES
from wgfsa.paper.numbers import number, span

HEADINGS = {"fish": "Fish catch (tonnes)", "birds": "Birds killed"}
COVERAGE = {"full": "all areas", "partial": "some areas"}
"""What follows "patrols of"."""


def headings(results: pd.DataFrame) -> dict[str, str]:
    """Those of the quantities that were estimated."""
    return {what: HEADINGS[what] for what in QUANTITIES if (results.quantity == what).any()}


def scenario_name(name: str) -> str:
    return f"Scenario {name}" if name.isdecimal() or len(name) == 1 else name


def probability_of(patrols: pd.DataFrame) -> str:
    """Their encounter probability, or its range."""
    low, high = patrols.encounter_probability.agg(["min", "max"])
    return number(low, 2) if number(low, 2) == number(high, 2) else span(low, high, 2)
