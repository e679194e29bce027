"""The posterior distribution against the observations, and against the priors."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from scipy import stats

from wgfsa.paper import COLOURS, Drawing, Markup
from wgfsa.paper.figure import legend_below, thousands
from wgfsa.paper.running.cache import cached
from wgfsa.paper.wording import Wording
from wgfsa.stock_assessment.method.fitting.predictive import predictions
from wgfsa.stock_assessment.method.model.arrays import Array
from wgfsa.stock_assessment.method.sampling.posterior import reported
from wgfsa.stock_assessment.reading.keys import Keys
from wgfsa.stock_assessment.writing import fit_figures
from wgfsa.stock_assessment.writing.fit import Mode
from wgfsa.stock_assessment.writing.panels import panel_grid
from wgfsa.stock_assessment.writing.phrases import parameter_name, season_names
from wgfsa.stock_assessment.writing.status import StockEstimates

say = Wording("wgfsa.stock_assessment", "posterior_checks")

_COLUMNS, _PANELS = 5, 50
"""Of priors, across a page and on it."""


@dataclass(frozen=True, repr=False)
class Checks:
    """If the posterior was not sampled, frames are None and the fits are drawn at the mode."""

    tag_predictions: pd.DataFrame | None
    """Recaptures by season of release and of recapture, with their predictive interval."""
    index_predictions: pd.DataFrame | None
    _mpd: Mode
    _stock: StockEstimates
    _given: Keys

    @property
    def how_many_are_predicted(self) -> str:
        tallies = {
            kind: (frame.observed.between(frame.lower, frame.upper).sum(), len(frame))
            for kind, frame in (
                ("recaptures", self.tag_predictions),
                ("indices", self.index_predictions),
            )
            if frame is not None and len(frame) > 1
        }
        if not tallies:
            return ""
        totals_held, totals = tallies.get("recaptures", (0, 0))
        values_held, values = tallies.get("indices", (0, 0))
        return say(
            "how_many_are_predicted",
            " and ".join(tallies),
            level=self._given.confidence,
            totals_held=totals_held,
            totals=totals,
            values_held=values_held,
            values=values,
        )

    def _bars(self, at_the_mode: str) -> str:
        form = at_the_mode if self.tag_predictions is None else "sampled"
        return say("what_bars_are", form, level=self._given.confidence)

    @property
    def what_cohort_bars_are(self) -> str:
        return self._bars("recaptures at the mode")

    @property
    def what_index_bars_are(self) -> str:
        return self._bars("indices at the mode")

    @cached_property
    def cohorts_figure(self) -> Drawing | None:
        if not self._mpd.has_recaptures:
            return None
        pairs = self._mpd.tag_fits if self.tag_predictions is None else self.tag_predictions
        return Drawing(fit_figures.cohorts(pairs, season_names(self._given)), say("cohorts_figure"))

    @cached_property
    def indices_figure(self) -> Drawing | None:
        if (rows := self._mpd.index_fits).empty:
            return None
        if self.index_predictions is not None:
            rows = self.index_predictions.assign(residual=rows.residual)
        return Drawing(fit_figures.indices(rows, season_names(self._given)), say("indices_figure"))

    @property
    def _pages(self) -> dict[str, pd.DataFrame]:
        frame = self._stock.parameters if self._stock.estimates.posterior else pd.DataFrame()
        frame = frame[frame.lower < frame.upper] if len(frame) else frame
        pages = -(-len(frame) // _PANELS)
        parts = np.array_split(np.arange(len(frame)), pages) if pages else []
        return {f"priors-{n}": frame.iloc[rows] for n, rows in enumerate(parts, 1)}

    @property
    def where_priors_are(self) -> str:
        figures = [Markup(f"@fig:{label}") for label in self._pages]
        return say("where_priors_are", figures=figures) if figures else ""

    @cached_property
    def priors_figures(self) -> dict[str, Drawing]:
        """By their labels: one for each page of parameters."""
        model, posterior = self._stock.model, self._stock.estimates.posterior
        if not posterior:
            return {}
        # A prior is of the raw year classes, except in a simplex.
        values = posterior.values
        if model.arrays.priors.simplex is not None:
            values = reported(posterior, model.arrays.layout.year_classes)
        draws = dict(zip(model.unknowns.names, values.reshape(-1, values.shape[-1]).T, strict=True))
        return {
            label: Drawing(_priors(page, draws), say("priors_figures"))
            for label, page in self._pages.items()
        }


def check_posterior(mpd: Mode, stock: StockEstimates, given: Keys) -> Checks:
    """Predict the recaptures and indices from the posterior, and set each prior against it."""
    if not (posterior := stock.estimates.posterior):
        return Checks(None, None, mpd, stock, given)
    draws = posterior.values.reshape(-1, posterior.values.shape[-1])
    tags, indices = cached(predictions, stock.model, draws, given.confidence, given.seed)
    return Checks(tags, indices, mpd, stock, given)


def prior_density(row: Any, x: Array) -> Array:
    """Of a row of `StockEstimates.parameters`, scaled to an area of 1 between its bounds."""
    lower, upper = np.nan_to_num(row.lower_bound), np.nan_to_num(row.upper_bound, nan=np.inf)
    if row.prior == "lognormal":
        sigma = np.sqrt(np.log1p(row.prior_cv**2))
        prior = stats.lognorm(sigma, scale=row.prior_mean * np.exp(-(sigma**2) / 2))
    elif row.prior.startswith("normal"):
        prior = stats.norm(row.prior_mean, abs(row.prior_cv * row.prior_mean))
    elif "log" in row.prior:
        prior = stats.loguniform(lower, upper)
    else:
        prior = stats.uniform(lower, upper - lower)
    return prior.pdf(x) * ((x >= lower) & (x <= upper)) / (prior.cdf(upper) - prior.cdf(lower))


def _priors(parameters: pd.DataFrame, draws: dict[str, Array]) -> Figure:
    figure, grid = panel_grid(len(parameters), 24, columns=_COLUMNS)
    for axes, row in zip(grid, parameters.itertuples(), strict=True):
        density, edges = np.histogram(draws[row.parameter], 25, density=True)
        axes.stairs(density, edges, fill=True, color=COLOURS[0], alpha=0.45, label="Posterior")
        margin = np.ptp(edges) / 4
        x = np.linspace(edges[0] - margin, edges[-1] + margin, 120)
        axes.plot(x, prior_density(row, x), color=COLOURS[1], lw=1, label="Prior")
        axes.set_title(parameter_name(row.parameter).replace(", ", "\n", 1), size=6.5)
        axes.set(yticks=[], xlim=(x[0], x[-1]), ylim=(0, None))
        axes.tick_params(labelsize=6.5)
        axes.locator_params(axis="x", nbins=3)
        thousands(axes.xaxis)
    figure.supylabel("Probability density", size=8)
    legend_below(figure)
    return figure
