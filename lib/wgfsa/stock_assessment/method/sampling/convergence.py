"""Whether the chains have converged."""

from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from wgfsa.stock_assessment.method.fitting.mode import Fit
from wgfsa.stock_assessment.method.model.arrays import Array, Model
from wgfsa.stock_assessment.method.model.compiling import as_numpy, compiled
from wgfsa.stock_assessment.method.sampling import chain_tests
from wgfsa.stock_assessment.method.sampling.keys import Mcmc
from wgfsa.stock_assessment.method.sampling.posterior import Posterior, reported

_OF_STOCK = ("b0", "ssb", "status")


@dataclass(frozen=True)
class Diagnosis:
    quantities: pd.DataFrame
    """B0, the last SSB and status, and each parameter. Statistics of a constant are NaN."""
    divergent: int
    failed: tuple[str, ...]
    """Those of `rhat`, `ess` and `divergent` that are beyond their limits."""


class Mixing(NamedTuple):
    """Rank-normalised R-hat and bulk effective sample size (ESS), for each quantity."""

    names: list[str]
    draws: Array  # chain, draw, quantity
    varies: Array
    rhat: Array
    ess: Array

    def length_needed(self, options: Mcmc) -> dict[str, float]:
        """For each limit, the multiple of the chains' length at which all quantities would meet it.

        ESS grows in proportion to the length, and the excess of R-hat over 1 falls so. A limit is
        met if that is 1 or less, and so not if it is NaN, as from a chain that never moved.
        """
        with np.errstate(divide="ignore"):  # BlackJAX gives degenerate chains an ESS of 0
            by_quantity = {
                "rhat": (self.rhat - 1) / (options.max_rhat - 1),
                "ess": options.min_ess / self.ess,
            }
        return {test: times[self.varies].max(initial=0) for test, times in by_quantity.items()}


def diagnose(model: Model, posterior: Posterior, options: Mcmc, confidence: float) -> Diagnosis:
    mixing = _mixing(model, posterior)
    draws, varies = mixing.draws, mixing.varies
    tail = (1 - confidence) / 2
    median, lower, upper = np.quantile(draws, [0.5, tail, 1 - tail], axis=(0, 1))
    frame = pd.DataFrame(
        {"quantity": mixing.names, "median": median, "lower": lower, "upper": upper}
        | {"rhat": mixing.rhat, "ess": mixing.ess}
    )
    tests = [_single_chains(draws[..., at]) if moves else {} for at, moves in enumerate(varies)]
    columns = ["autocorrelation", "geweke_z", "geweke_passed", "stationary", "precise"]
    passed = {test: times <= 1 for test, times in mixing.length_needed(options).items()}
    passed["divergent"] = posterior.divergent.mean() <= options.max_divergent
    return Diagnosis(
        frame.join(pd.DataFrame(tests, columns=columns, dtype=float)),
        int(posterior.divergent.sum()),
        tuple(test for test, met in passed.items() if not met),
    )


def worth_lengthening(model: Model, posterior: Posterior, options: Mcmc) -> bool:
    """Whether the chains fall short, by no more than the length still allowed could make good."""
    room = options.max_thinning // posterior.thinning
    # However long the chains, the draws that are kept must be enough to show their worth.
    if room < 2 or posterior.divergent.size < 2 * options.min_ess:
        return False
    needed = _mixing(model, posterior).length_needed(options)
    return bool(1 < np.maximum(needed["rhat"], needed["ess"]) <= room)


def _mixing(model: Model, posterior: Posterior) -> Mixing:
    values = reported(posterior, model.arrays.layout.year_classes)
    of_stock = posterior.states.b0, posterior.states.ssb[:, -1], posterior.status[:, -1]
    series = dict(zip(_OF_STOCK, np.reshape(of_stock, (-1, *values.shape[:2])), strict=True))
    series |= {name: values[..., at] for name, at in _parameters(model).items()}
    draws = np.stack(list(series.values()), -1)
    varies = np.ptp(draws, axis=(0, 1)) > 1e-12 * np.abs(draws[0, 0])
    rhat, ess = (np.where(varies, each, np.nan) for each in as_numpy(_rank_statistics()(draws)))
    return Mixing(list(series), draws, varies, rhat, ess)


def _parameters(model: Model) -> dict[str, int]:
    unknowns, classes = model.unknowns, model.arrays.layout.year_classes
    shown = sorted({*np.flatnonzero(unknowns.free), *classes[model.estimated_year_classes]})
    return {unknowns.names[at]: at for at in shown}


def compile_statistics(model: Model, options: Mcmc) -> None:
    """Ahead of their use, while a core is idle."""
    quantities = len({*_OF_STOCK, *_parameters(model)})
    _rank_statistics()(np.zeros((options.chains, options.draws, quantities)))


@cache
def _rank_statistics() -> Any:
    from blackjax import diagnostics

    return compiled(lambda draws: (diagnostics.rhat(draws), diagnostics.ess_bulk(draws)))


def _single_chains(chains: Array) -> dict[str, float]:
    """The last three are the numbers of chains that pass."""
    scores = np.array([chain_tests.geweke(chain) for chain in chains])
    stationary, precise = np.sum([chain_tests.heidelberger_welch(chain) for chain in chains], 0)
    variance, lagged = np.mean([chain_tests.autocovariance(chain, 1) for chain in chains], 0)
    return {
        "autocorrelation": lagged / variance if variance else np.nan,
        "geweke_z": scores[np.abs(scores).argmax()],
        "geweke_passed": (np.abs(scores) < 1.96).sum(),
        "stationary": stationary,
        "precise": precise,
    }


@dataclass(frozen=True)
class Inference:
    """A mode, with its posterior if that was sampled."""

    fit: Fit
    posterior: Posterior | None = None
    diagnosis: Diagnosis | None = None

    @property
    def converged(self) -> bool:
        return self.fit.converged and not (self.diagnosis and self.diagnosis.failed)
