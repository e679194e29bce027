"""The exploitation rate against U50, the constant rate that would hold SSB at half of B0."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from wgfsa.paper import Drawing, Markup
from wgfsa.paper.wording import Wording
from wgfsa.stock_assessment.method.model.arrays import Array, State
from wgfsa.stock_assessment.method.sampling.convergence import Inference
from wgfsa.stock_assessment.method.sampling.intervals import Band
from wgfsa.stock_assessment.reading.keys import Keys
from wgfsa.stock_assessment.writing import stock_figures
from wgfsa.stock_assessment.writing.phrases import season_names, with_unit

say = Wording("wgfsa.stock_assessment", "kobe")

_FEWEST_POINTS = 3


@dataclass(frozen=True, repr=False)
class Kobe:
    inference: Inference
    u50: Array | None
    """In each draw, or at the mode alone. None if the stock has had no catch."""
    _given: Keys

    def _band(self, draws: Array) -> Band:
        tail = (1 - self._given.confidence) / 2
        return Band(*np.quantile(draws, [0.5, tail, 1 - tail], axis=0))

    @property
    def _over_u50(self) -> tuple[Array, Array] | None:
        """Status and U / U50, by draw and season."""
        if self.u50 is None or not np.isfinite(self.u50).all():
            return None
        stocks = stocks_of(self.inference)
        return stocks.ssb / stocks.b0[:, None], stocks.pressure / self.u50[:, None]

    @property
    def kobe(self) -> pd.DataFrame | None:
        """year, status and u_over_u50: posterior medians, or at the mode."""
        if not (draws := self._over_u50):
            return None
        status, rate = np.median(draws, axis=1)
        years = self.inference.fit.model.seasons
        return pd.DataFrame({"year": years, "status": status, "u_over_u50": rate})

    @property
    def against_u50(self) -> str:
        if self.u50 is None:
            return ""
        sampled = self.inference.posterior is not None
        if not (draws := self._over_u50):
            return say("against_u50", "not found in every draw" if sampled else "not found")
        _, ratios = draws
        last = ratios[:, -1]
        if sampled:
            form = "above in some draws" if (last > 1).any() else "below in every draw"
        else:
            form = "at the mode"
        return say(
            "against_u50",
            form,
            u50=with_unit(self._band(self.u50), 1, "%", 100),
            ratio=with_unit(self._band(last), 2, ""),
            above=(last > 1).mean(),
            figure=Markup(" (@fig:kobe)") if ratios.shape[1] >= _FEWEST_POINTS else "",
        )

    @property
    def whether_fishing_is_above_u50(self) -> str:
        """The same in brief, for the discussion."""
        if (path := self.kobe) is None:
            return ""
        return say("whether_fishing_is_above_u50", ratio=path.u_over_u50.iloc[-1])

    @cached_property
    def kobe_figure(self) -> Drawing | None:
        if (
            (path := self.kobe) is None
            or not (draws := self._over_u50)
            or len(path) < _FEWEST_POINTS
        ):
            return None
        cloud = (draws[0][:, -1], draws[1][:, -1]) if self.inference.posterior else None
        figure = stock_figures.kobe(path, cloud, self._given.projection, season_names(self._given))
        return Drawing(figure, say("kobe_figure"))


def stocks_of(inference: Inference) -> State:
    """Each draw, or the mode as the only one."""
    if inference.posterior:
        return inference.posterior.states
    return State(*(np.asarray(values)[None] for values in inference.fit.evaluation.state))
