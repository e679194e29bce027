"""The base case and the sensitivity runs, side by side."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from wgfsa.stock_assessment.method.further_runs.refits import last_season
from wgfsa.stock_assessment.method.further_runs.sensitivities import BASE_CASE, Variation
from wgfsa.stock_assessment.method.model.arrays import Array, Model
from wgfsa.stock_assessment.method.projection.decision_rules import Outlook
from wgfsa.stock_assessment.method.sampling.convergence import Inference

_DATA = ("observed", "sample_size", "scanned", "sigma", "dispersion", "catches", "released")
"""What was recorded, and the weight that it is given."""


def comparison(
    runs: Mapping[str, tuple[Inference | Exception, Outlook | None]], changes: Sequence[Variation]
) -> pd.DataFrame:
    """One row for the base case and for each sensitivity run, at the MPD.

    `objective_change` is NaN unless a run has the data of the base case.
    """
    extra = {BASE_CASE: 0} | {run.name: run.extra_catches.sum() for run in changes}
    base, rows = runs[BASE_CASE][0], []
    assert isinstance(base, Inference)
    for name, (run, outlook) in runs.items():
        row = {"run": name, "extra_removals_t": float(extra[name]), "same_data": False}
        row |= last_season(run.fit if isinstance(run, Inference) else run)
        if isinstance(run, Inference):
            state = run.fit.evaluation.state
            row |= {
                "natural_mortality": state.natural_mortality.mean(),
                "steepness": float(state.steepness),
                "parameters": int(run.fit.model.unknowns.free.sum()),
                "same_data": same_data(run.fit.model, base.fit.model),
                "converged": run.converged,
            }
        rows.append(row | {"limit_t": outlook.limit if outlook else np.nan})
    frame = pd.DataFrame(rows)
    return frame.assign(
        b0_change=frame.b0 / frame.b0[0] - 1,
        objective_change=(frame.objective - frame.objective[0]).where(frame.same_data),
    )


def same_data(one: Model, other: Model) -> bool:
    mine, theirs = _data(one), _data(other)
    return len(mine) == len(theirs) and all(
        a.shape == b.shape and np.allclose(a, b, rtol=1e-9, atol=0)
        for a, b in zip(mine, theirs, strict=False)
    )


def _data(model: Model) -> list[Array]:
    """In rising order, since the order of the fisheries makes no difference."""
    recorded = []
    for group in model.arrays:
        for block in group if type(group) is tuple else [group]:
            used = getattr(block, "used", np.ones(0)) > 0
            for name in [name for name in _DATA if hasattr(block, name)]:
                values = np.asarray(getattr(block, name))
                values = values[used] if values.shape[:1] == used.shape else values
                recorded.append(np.sort(values[values != 0]))
    return recorded
