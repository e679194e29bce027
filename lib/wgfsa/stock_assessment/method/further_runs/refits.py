"""One more fit of a model, and its row among the others whether or not it succeeded."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from wgfsa import tasks
from wgfsa.stock_assessment.method.fitting.mode import Fit, find_mode, run_as_given
from wgfsa.stock_assessment.method.fitting.reweighting import reweighted
from wgfsa.stock_assessment.method.further_runs.padding import padded
from wgfsa.stock_assessment.method.model.arrays import Array, Model


@dataclass(frozen=True)
class Run:
    model: Model
    estimated: bool = True
    """Otherwise it is run at the values that it has."""
    reweight: bool = False

    def sharing_code_with(self, base: Model) -> "Run":
        """Reweighting reads the residuals, so cannot have rows that only hold a place."""
        return self if self.reweight else replace(self, model=padded(self.model, base))


Outcome = Fit | Exception
Refit = Callable[[Sequence[Run]], list[Outcome]]


def refit(run: Run) -> Fit:
    if not run.estimated:
        return run_as_given(run.model)
    fit = find_mode(run.model, errors=False)
    return reweighted(fit)[0] if run.reweight else fit


def refit_here(runs: Sequence[Run]) -> list[Outcome]:
    return list(tasks.attempts(refit, runs))


def how_it_ended(outcome: Outcome) -> dict[str, Any]:
    """Whether it `converged`, and the cause of any `failure` to give estimates at all."""
    if isinstance(outcome, Fit):
        return {"converged": bool(outcome.converged), "failure": ""}
    cause = str(outcome).strip().partition("\n")[0].partition(". ")[0] or type(outcome).__name__
    return {"converged": False, "failure": f"{cause.removesuffix('.')}."}


def last_season(outcome: Outcome) -> dict[str, Any]:
    """B0, the last SSB and status, the objective, and how the fit ended."""
    values = [np.nan] * 4
    if isinstance(outcome, Fit):
        evaluation = outcome.evaluation
        values = [
            evaluation.state.b0,
            evaluation.state.ssb[-1],
            outcome.status[-1],
            evaluation.objective,
        ]
    names = ("b0", "ssb", "status", "objective")
    return dict(zip(names, map(float, values), strict=True)) | how_it_ended(outcome)


def by_season(outcome: Outcome, seasons: Array) -> pd.DataFrame:
    frame = pd.DataFrame({"year": seasons} | last_season(outcome)).drop(columns="objective")
    if isinstance(outcome, Fit):
        return frame.assign(ssb=outcome.evaluation.state.ssb, status=outcome.status)
    return frame
