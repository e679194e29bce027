"""Tables of the objective, the weights, the parameters and their convergence."""

from typing import Any

import numpy as np
import pandas as pd

from wgfsa.paper import Column, Markup, Table
from wgfsa.paper.numbers import exact, percent, significant
from wgfsa.paper.table import TOTAL, Mark, with_totals
from wgfsa.paper.wording import Wording
from wgfsa.stock_assessment.method.sampling.intervals import Estimates
from wgfsa.stock_assessment.writing.phrases import parameter_name

say = Wording("wgfsa.stock_assessment", "fit_tables")


def objective(parts: pd.DataFrame) -> Table:
    """The cohorts are added up, and idle penalties left out; `results.json` has each."""
    is_idle = (parts.kind == "penalties") & (parts.value < 0.005)
    names = parts.component.mask(parts.kind == "tags", "Tag recaptures")
    body = parts[~is_idle].groupby(names, sort=False).value.sum().reset_index()
    return Table(
        with_totals(body, {"component": "Total", "value": parts.value.sum()}),
        [Column("component", "Component"), Column("value", "Value", 2)],
        totals=TOTAL,
    )


def weights(before: pd.DataFrame, after: pd.DataFrame, reweighted: bool) -> Table:
    return Table(
        after.assign(given=before.sample_size),
        [
            Column("fishery", "Fishery"),
            Column("seasons", "Seasons", 0),
            Column("given", "Mean sample size", 1),
            Column("sample_size", "After reweighting", 1, shown=reweighted),
            Column("multiplier", "Multiplier remaining" if reweighted else "Multiplier", 2),
        ],
        signs={"–": say("weights", "dash")},
    )


def parameters(frame: pd.DataFrame, estimates: Estimates, fitted: bool) -> Table:
    def prior(row: Any) -> str:
        name = {"uniform_on_log": "Log-uniform"}.get(
            row.prior, row.prior.replace("_", "-").capitalize()
        )
        if np.isnan(row.prior_cv):
            return str(name)
        return f"{name} ({exact(row.prior_mean)}, {exact(row.prior_cv)})"

    def bound(value: float) -> str:
        return exact(float(f"{value:.4g}"))

    on_bound = Mark("†", "on_bound", say("parameters", "on a bound"))
    median = f"Median ({percent(estimates.confidence, None)} interval)"
    return Table(
        frame.assign(worded=[prior(row) for row in frame.itertuples()]),
        [
            Column("parameter", "Parameter", style=parameter_name, align="left"),
            Column("worded", "Prior (mean, CV)"),
            Column("lower_bound", "Lower", style=bound, under="Bounds", align="right"),
            Column("upper_bound", "Upper", style=bound, under="Bounds", align="right"),
            Column("mpd", "MPD" if fitted else "Value", mark=on_bound),
            Column(
                "se", "SE", style=lambda se: significant(se, 2), align="right", shown="if filled"
            ),
            Column("median", median, interval=("lower", "upper"), shown="if filled"),
        ],
        signs={"–": say("parameters", "dash")},
    )


def diagnostics(frame: pd.DataFrame) -> Table:
    passing = "Chains that pass"
    return Table(
        frame[frame.rhat.notna() | frame.stationary.notna()],
        [
            Column("quantity", "Quantity", style=parameter_name, align="left"),
            Column("rhat", "R-hat", 3),
            Column("ess", "ESS", 0),
            Column("autocorrelation", "Lag-1 correlation", 2),
            Column("geweke_z", Markup("Geweke *z*"), 2),
            Column("geweke_passed", "Geweke", 0, under=passing),
            Column("stationary", "Stationarity", 0, under=passing),
            Column("precise", "Half-width", 0, under=passing),
        ],
        signs={"–": say("diagnostics", "dash")},
    )
