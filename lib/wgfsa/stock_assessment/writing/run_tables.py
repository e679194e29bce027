"""Tables of the bridge, the sensitivity runs and the retrospective fits."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from wgfsa.paper import Column, Markup, Table
from wgfsa.paper.table import TOTAL, Mark, with_totals
from wgfsa.paper.wording import Wording
from wgfsa.stock_assessment.writing.phrases import Season, recaptures_to, signed
from wgfsa.stock_assessment.writing.stock_tables import B0, STATUS, percent_column

say = Wording("wgfsa.stock_assessment", "run_tables")

_B0_CHANGE = Markup("Change in *B*~0~ (%)")


def _change(key: str, header: str, digits: int, scale: float = 1, **options: Any) -> Column:
    return Column(key, header, style=lambda v: signed(scale * v, digits), align="right", **options)


def _of_runs(
    frame: pd.DataFrame, key: str, header: str, columns: Sequence[Column], **options: Any
) -> Table:
    """A row for each run, marked if it did not converge or failed, with the cause beneath."""
    failed = frame.failure.fillna("") != ""
    marks = [Mark("†", frame.converged.eq(False) & ~failed, say("mark", "not converged"))]
    if failed.any():
        causes = [f"{name}: {why}" for name, why in frame[failed][[key, "failure"]].to_numpy()]
        marks.append(Mark("‡", failed, say("mark", "failed", causes=" ".join(causes))))
    return Table(frame, [Column(key, header, mark=marks), *columns], **options)


def bridge(steps: pd.DataFrame, label: Season, digits: int) -> Table:
    frame = with_totals(steps, {"step": "All steps", **steps.filter(like="_change").sum()})
    columns = [
        Column("season", "Last season", style=lambda year: label(int(year)), missing=""),
        Column("b0", B0, digits, missing=""),
        Column("ssb", "SSB (t)", digits, missing=""),
        percent_column("status", STATUS, missing=""),
        _change("b0_change", B0, digits, under="Effect", missing=""),
        _change("status_change", "Status (points)", 1, 100, under="Effect", missing=""),
    ]
    note = "" if steps.converged[1:-1].all() else say("bridge", "a step has no fit")
    return _of_runs(frame, "step", "Step", columns, totals=TOTAL, notes=[note])


def sensitivities(frame: pd.DataFrame, digits: int) -> Table:
    """What is the same in every run has no column."""

    def assumed(key: str, header: str, places: int) -> Column:
        return Column(key, header, places, shown=frame[key].round(9).nunique() > 1)

    has_objectives = frame.objective_change[1:].notna().any()
    has_limits = frame.limit_t[1:].notna().any()
    columns = [
        assumed("natural_mortality", Markup("*M*"), 3),
        assumed("steepness", Markup("*h*"), 2),
        assumed("extra_removals_t", "Total extra removals (t)", digits),
        assumed("parameters", "Parameters", 0),
        Column("b0", B0, digits),
        _change("b0_change", _B0_CHANGE, 1, 100),
        Column("ssb", "SSB (t)", digits),
        percent_column("status", STATUS),
        _change("objective_change", "Change in objective", 2, shown=has_objectives),
        Column("limit_t", "Catch limit (t)", digits, shown=has_limits),
    ]
    gaps = {
        "other data": has_objectives and not frame.same_data.all(),
        "no projection": has_limits and frame.limit_t.isna().any(),
    }
    reasons = " or ".join(reason for reason, applies in gaps.items() if applies)
    signs = {"–": say("sensitivities", f"dash for {reasons}")} if reasons else {}
    return _of_runs(frame, "run", "Run", columns, signs=signs)


def retrospective(
    terminal: pd.DataFrame, rho: Mapping[str, float], label: Season, digits: int
) -> Table:
    keys = [f"{quantity}_difference" for quantity in rho]
    frame = terminal.assign(name=terminal.year.map(label))
    frame.loc[frame.peel == 0, keys] = np.nan
    mean = {"name": "Mohn’s ρ"} | dict(zip(keys, rho.values(), strict=True))
    then, under = "In that season", "Relative difference"
    columns = [
        Column("b0", B0, digits, missing=""),
        Column("ssb", "SSB (t)", digits, under=then, missing=""),
        percent_column("status", STATUS, under=then, missing=""),
        Column(keys[0], Markup("*B*~0~"), 3, under=under, missing=""),
        Column(keys[1], "SSB", 3, under=under, missing=""),
        Column(keys[2], "Status", 3, under=under, missing=""),
    ]
    frame = with_totals(frame, mean)
    return _of_runs(frame, "name", "Last season of data", columns, totals=TOTAL)


def tag_retrospective(frame: pd.DataFrame, label: Season, digits: int) -> Table:
    columns = [
        Column("b0", B0, digits),
        _change("b0_change", _B0_CHANGE, 1, 100),
        Column("ssb", "SSB (t)", digits),
        percent_column("status", STATUS),
    ]
    names = [recaptures_to(season, label) for season in frame.last_recaptures]
    return _of_runs(frame.assign(name=names), "name", "Fit", columns)
