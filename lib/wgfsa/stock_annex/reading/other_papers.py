"""What the annex takes from other papers: lost gear's report, and the assessment's settings."""

import pandas as pd

from wgfsa.errors import InputError
from wgfsa.inputs import limits
from wgfsa.inputs.parameter_files.request import Request
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.text import shown
from wgfsa.stock.plan import Plan
from wgfsa.stock_annex.reading.keys import Keys

_LOSSES = ["season", "estimate", "p10", "p90"]


def lost_gear(given: Keys, reading: Reading) -> pd.DataFrame:
    """season, estimate, p10 and p90: the tonnes killed by lost gear in that paper's base case."""
    if not given.lost_gear:
        return pd.DataFrame(columns=_LOSSES, dtype=float)
    report, where = reading.report(given.lost_gear), f"lost_gear: {shown(given.lost_gear)}"
    if report.analysis != "lost_gear":
        raise InputError(f"{where} is a report of {report.analysis}. Name one of lost_gear.")
    if report.simulated and not given.simulated:
        raise InputError(f"{where} is from simulated data. Name another, or set 'simulated: true'.")
    rows = report.frame("losses").reindex(columns=[*_LOSSES, "scenario", "quantity"])
    rows = rows[(rows.scenario == "base") & (rows.quantity == "tonnes")]
    rows = rows[_LOSSES].apply(pd.to_numeric, errors="coerce").dropna(subset=_LOSSES[:2])
    if (rows := rows[rows.season <= given.season]).empty:
        raise InputError(f"{where} gives no tonnes up to this season. Name another report.")
    return rows.astype({"season": int}).sort_values("season", ignore_index=True)


def plan(given: Keys, reading: Reading) -> Plan:
    """The settings in the assessment's parameter file, or else its defaults."""
    if not given.assessment:
        return Plan(analysis="stock_assessment", season=given.season, max_age=given.max_age)
    reading.content(given.assessment, limits.TEXT_BYTES)
    request = Request()
    request.add_file(given.assessment)
    if request.tree.get("analysis") != "stock_assessment":
        raise InputError(
            f"assessment: {shown(given.assessment)} is not a stock assessment's parameter file. "
            "Name one that has 'analysis: stock_assessment'."
        )
    keys = {key: value for key, value in request.tree.items() if key in Plan.model_fields}
    settings = Request(keys, given.assessment).checked(Plan)
    if settings.season != given.season:
        reading.remind(
            f"'assessment' names the settings of {settings.season}, and the annex says so. To "
            f"describe those of {given.season}, name that season's file."
        )
    return settings
