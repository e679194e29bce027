"""Draws from the posterior distribution, and their Monte Carlo error."""

from dataclasses import dataclass

import numpy as np

from wgfsa.stock_assessment.method.model.arrays import Array, State

_BATCHES = 40


@dataclass(frozen=True)
class Posterior:
    values: Array
    """By chain, draw and parameter."""
    states: State
    """By draw, one chain after another."""
    divergent: Array
    steps: Array
    """The gradients that each draw took."""
    thinning: int = 1
    """The iterations that were made for each draw."""

    @property
    def status(self) -> Array:
        return self.states.ssb / self.states.b0[:, None]


def reported(posterior: Posterior, year_classes: Array) -> Array:
    """The draws by chain, with standardised year classes in place of raw ones."""
    values = posterior.values.copy()
    values[..., year_classes] = posterior.states.year_classes.reshape(*values.shape[:2], -1)
    return values


def quantile_error(draws: Array, share: float) -> float:
    """The Monte Carlo standard error of a quantile, by batch means of draws in their order.

    The batches give e, the standard error of the share of draws that lie below the quantile. The
    result is half the distance between the quantiles at `share` − e and `share` + e.
    """
    below = draws <= np.quantile(draws, share, method="lower")
    means = [batch.mean() for batch in np.array_split(below, min(_BATCHES, len(draws)))]
    spread = np.std(means, ddof=1) / np.sqrt(len(means)) if means[1:] else 0
    low, high = np.quantile(draws, np.clip([share - spread, share + spread], 0, 1), method="lower")
    return float(high - low) / 2 if np.isfinite(high) else np.inf
