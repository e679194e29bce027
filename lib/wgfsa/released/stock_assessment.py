"""Where the first release's modules of `wgfsa.stock_assessment` now are.

Its notebook also reaches into `paper.data`, and from there into the model's arrays.
"""

from types import SimpleNamespace
from typing import Any

from wgfsa.stock_assessment.writing import catch_limit, convergence, profiles, sensitivities


# These three were handed the cache, which the steps now use by themselves.
def infer(fit: Any, given: Any, cached: Any, progress: Any) -> Any:
    return convergence.infer(fit, given, progress)


def outlook(inference: Any, given: Any, data: Any, cached: Any) -> Any:
    return catch_limit.outlook(inference, given, data)


def sensitivity(
    fit: Any, base: Any, given: Any, data: Any, cached: Any, progress: Any, *, mcmc: bool
) -> Any:
    return sensitivities.sensitivity(fit, base, given, data, progress, mcmc=mcmc)


MODULES: dict[str, list[object]] = {
    "advice": [
        SimpleNamespace(infer=infer, outlook=outlook, sensitivity=sensitivity),
        "method.further_runs.comparison",
        "method.projection.decision_rules",
        "writing.model",
    ],
    "convert": ["reading.casal2.convert"],
    "figures": [
        "writing.stock_figures", "writing.run_figures", "writing.fit_figures",
    ],
    "findings": [
        SimpleNamespace(profile=profiles.where_least),
        "writing.data", "writing.fit", "writing.convergence", "writing.status",
        "writing.catch_limit", "writing.sensitivities", "writing.cycle", "writing.phrases",
    ],
    "fit_figures": ["writing.fit_figures"],
    "mode": ["method.fitting.mode"],
    "parameters": ["reading.parameters", "reading.keys"],
    "refits": [
        "method.fitting.mode", "method.fitting.reweighting", "method.further_runs.profiles",
        "method.further_runs.retrospective",
    ],
    "residuals": ["method.fitting.residuals"],
    "summaries": ["method.sampling.intervals"],
    "tables": [
        "writing.model_tables", "writing.fit_tables", "writing.stock_tables", "writing.run_tables",
    ],
    "tracking": ["writing.record"],
}  # fmt: skip
