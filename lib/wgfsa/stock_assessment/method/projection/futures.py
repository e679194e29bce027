"""The stock projected under a constant catch; section 5.2 of the annex."""

from collections.abc import Mapping

import numpy as np
from scipy.optimize.elementwise import find_root

from wgfsa.stock_assessment.method.model.arrays import Array, Model, State
from wgfsa.stock_assessment.method.model.year_classes import redrawn
from wgfsa.stock_assessment.method.projection.advancing import Advanced, advance
from wgfsa.stock_assessment.method.projection.keys import Projection
from wgfsa.streams import stream

_AT_ONCE = 250
"""Futures run together: few enough for their arrays to stay in the processor's cache."""
_LARGEST = 0.5
"""The largest catch that is tried, as a share of B0."""


def recent_strength(model: Model, stocks: State, years: int) -> Array:
    """In each draw, the mean of the last `years` year classes that are estimated."""
    return stocks.year_classes[:, model.estimated_year_classes][:, -years:].mean(1)


class Futures:
    """Draws of the stock, each with its own future recruitment. Tagged fish join the untagged."""

    def __init__(
        self,
        model: Model,
        stocks: State,
        split: Mapping[str, float],
        options: Projection,
        sigma_r: float,
        seed: int,
    ) -> None:
        self._arrays = model.arrays
        self._shares = np.array(list(split.values())) * (1 + options.depredation)
        self._fisheries = [model.fisheries.index(name) for name in split]
        self._stocks = stocks
        self.draw = np.repeat(np.arange(len(stocks.b0)), options.repeats)
        recent = redrawn(model, options.redrawn)
        normal = stream(seed, "recruitment").standard_normal((recent + options.years, len(self)))
        strengths = np.exp(sigma_r * normal.T - sigma_r**2 / 2)
        if options.recruitment == "recent":
            strengths *= recent_strength(model, stocks, options.recent_years)[self.draw, None]
        self.strengths = strengths[:, recent:]  # future, year
        self._rescaling = strengths[:, :recent] / stocks.year_classes[self.draw, ::-1][:, :recent]

    def __len__(self) -> int:
        return len(self.draw)

    def run(self, catch_t: Array, which: Array | None = None) -> Advanced:
        """Project the futures `which`, by default all, under one catch or a catch for each."""
        which = np.arange(len(self)) if which is None else which
        catches = np.broadcast_to(catch_t, which.shape)
        parts = [
            self._run(catches[at : at + _AT_ONCE], which[at : at + _AT_ONCE])
            for at in range(0, len(which), _AT_ONCE)
        ]
        return Advanced(*map(np.concatenate, zip(*parts, strict=True)))

    def critical_catches(self, rule: str, level: float) -> Array:
        """The largest catch under which each future stays at `level`: throughout, or at the end."""

        def margin(catch_t: Array, which: Array) -> Array:
            status = self.run(catch_t, which.astype(int)).status
            return (status.min(1) if rule == "depletion" else status[:, -1]) - level

        largest = _LARGEST * self._stocks.b0[self.draw]
        root = find_root(
            margin, (0 * largest, largest), args=(np.arange(len(self)),), tolerances={"xrtol": 1e-7}
        )
        (low, high), (at_low, at_high) = root.bracket, root.f_bracket
        safe = np.where(at_high >= 0, high, np.where(at_low >= 0, low, 0))
        return np.where((at_high >= 0) & (high >= largest), np.inf, safe)

    def _run(self, catch_t: Array, which: Array) -> Advanced:
        stock = State(*(values[self.draw[which]] for values in self._stocks))
        latest = self._arrays.plan.recruits_at + self._arrays.plan.recruits_age_at_once
        redrawn = slice(latest, latest + self._rescaling.shape[1])
        stock.numbers[..., redrawn] *= self._rescaling[which, None]
        catches = catch_t[:, None] * self._shares
        return advance(self._arrays, stock, self._fisheries, catches, self.strengths[which])
