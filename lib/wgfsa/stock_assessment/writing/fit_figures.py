"""Figures of the fit to each kind of observation, and of the chains."""

from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wgfsa.paper import COLOURS, new_figure
from wgfsa.paper.figure import label_panels, legend_below, thousands
from wgfsa.stock_assessment.method.sampling.chain_tests import autocovariance
from wgfsa.stock_assessment.method.sampling.posterior import Posterior
from wgfsa.stock_assessment.writing.panels import (
    SEX_COLOURS,
    STATUS,
    panel_grid,
    seasons_along,
)
from wgfsa.stock_assessment.writing.phrases import Season

_LAGS = 20
_Z = 1.96
_LARGEST_RESIDUAL = 4
_OBSERVED: dict[str, Any] = {"color": "k", "ms": 2.5, "lw": 0.6, "label": "Observed"}
_EXPECTED: dict[str, Any] = {"color": COLOURS[0], "marker": "_", "label": "Expected"}
_PREDICTED: dict[str, Any] = {"color": COLOURS[0], "alpha": 0.25, "lw": 4}


def _residuals(axes: Axes, x: pd.Series, residuals: pd.Series) -> None:
    axes.axhspan(-_Z, _Z, color="0.93", lw=0)
    axes.axhline(0, color="0.6", lw=0.6)
    axes.plot(x, residuals, "o", color="k", ms=2.5)
    axes.set_ylabel("Residual")


def ages(cells: pd.DataFrame, by: str = "age") -> Figure:
    """All seasons together, weighted by sample size."""
    fisheries = cells.groupby("fishery", sort=False)
    figure, grid = panel_grid(len(fisheries), 40, columns=3, sharex=True)
    for axes, (fishery, of_fishery) in zip(grid, fisheries, strict=True):
        for sex, rows in of_fishery.groupby("sex", sort=False):
            fish = rows[["observed", "expected"]].mul(rows.sample_size, axis=0)
            total = rows.groupby("season").sample_size.first().sum()
            mean = fish.groupby(rows[by]).sum() / total
            name, second = "" if sex == "combined" else f", {sex}", sex == "female"
            style: dict[str, Any] = {"color": SEX_COLOURS[sex], "ms": 2}
            axes.plot(mean.observed, "^" if second else "o", label=f"Observed{name}", **style)
            axes.plot(
                mean.expected, "--" if second else "-", lw=1, label=f"Expected{name}", **style
            )
        axes.set(title=fishery, ylim=(0, None))
    label_panels(
        figure, "Age (years)" if by == "age" else "Length class, lower edge (cm)", "Proportion"
    )
    legend_below(figure)
    return figure


def mean_ages(means: pd.DataFrame, label: Season) -> Figure:
    fisheries = means.groupby("fishery", sort=False)
    figure, grid = panel_grid(len(fisheries), 36, columns=2, sharex=True)
    for axes, (fishery, rows) in zip(grid, fisheries, strict=True):
        axes.errorbar(rows.season, rows.observed, _Z * rows.se, fmt="o", **_OBSERVED)
        axes.plot(rows.season, rows.expected, **_EXPECTED)
        # One tiny sample's interval would otherwise flatten the rest.
        shown, margin = rows[["observed", "expected"]], 3 * rows.se.median()
        axes.set(
            title=fishery, ylim=(max(shown.min().min() - margin, 0), shown.max().max() + margin)
        )
        seasons_along(axes, means.season, label)
    label_panels(figure, "Season", "Mean age (years)")
    legend_below(figure)
    return figure


def age_residuals(cells: pd.DataFrame, label: Season) -> Figure:
    groups = cells.groupby(["fishery", "sex"], sort=False)
    figure, grid = panel_grid(len(groups), 33, columns=2, sharex=True, sharey=True)
    seasons = np.arange(cells.season.min(), cells.season.max() + 1)
    for axes, ((fishery, sex), rows) in zip(grid, groups, strict=True):
        wide = rows.pivot_table("residual", "age", "season").reindex(columns=seasons)
        edges = (seasons[0] - 0.5, seasons[-1] + 0.5, wide.index[0] - 0.5, wide.index[-1] + 0.5)
        image = axes.imshow(
            wide.to_numpy(),
            "RdBu",
            vmin=-_LARGEST_RESIDUAL,
            vmax=_LARGEST_RESIDUAL,
            extent=edges,
            origin="lower",
            aspect="auto",
            interpolation="nearest",
        )
        axes.set_title(fishery if sex == "combined" else f"{fishery}, {sex}")
        seasons_along(axes, seasons, label)
    grid[0].set_ylim(cells.age.min() - 0.5, cells.age.max() + 0.5)
    label_panels(figure, "Season", "Age (years)")
    figure.colorbar(image, ax=grid, label="Residual", extend="both", fraction=0.025, aspect=30)
    return figure


def cohorts(pairs: pd.DataFrame, label: Season) -> Figure:
    groups = pairs.groupby("release_season")
    figure, grid = panel_grid(len(groups), 27, columns=5 if len(groups) <= 35 else 8, sharex=True)
    for axes, (release, cohort) in zip(grid, groups, strict=True):
        years, spread = cohort.season - release, _Z * cohort.se
        lower = cohort.get("lower", (cohort.expected - spread).clip(0))
        axes.vlines(years, lower, cohort.get("upper", cohort.expected + spread), **_PREDICTED)
        axes.plot(years, cohort.expected, **_EXPECTED)
        axes.plot(years, cohort.observed, "o", clip_on=False, **_OBSERVED)
        axes.set(title=label(release), ylim=(0, None))
        axes.locator_params(integer=True, nbins=4)
    longest = (pairs.season - pairs.release_season).max()
    grid[0].set_xlim(0.4, longest + 0.6)
    grid[0].set_xticks(range(1, longest + 1, longest // 7 + 1))
    label_panels(figure, "Years at liberty", "Recaptures")
    legend_below(figure)
    return figure


def recaptures(by_length: pd.DataFrame, pairs: pd.DataFrame, label: Season) -> Figure:
    figure, ((totals, lengths), (seasons, liberty)) = new_figure(2, 2, height_mm=100)
    totals.plot(by_length.length_cm, by_length.expected, **_EXPECTED)
    totals.plot(by_length.length_cm, by_length.observed, "o", **_OBSERVED)
    totals.set(ylabel="Recaptures", ylim=(0, None))
    _residuals(lengths, by_length.length_cm, by_length.residual)
    for axes in (totals, lengths):
        axes.set_xlabel("Length class, lower edge (cm)")
    _residuals(seasons, pairs.season, pairs.residual)
    seasons_along(seasons, pairs.season, label)
    seasons.set_xlabel("Season of recapture")
    _residuals(liberty, pairs.season - pairs.release_season, pairs.residual)
    liberty.locator_params(axis="x", integer=True, min_n_ticks=1)
    liberty.set_xlabel("Years at liberty")
    legend_below(figure)
    return figure


def indices(rows: pd.DataFrame, label: Season) -> Figure:
    surveys = rows.groupby("fishery", sort=False)
    figure, grid = new_figure(len(surveys), 2, height_mm=15 + 48 * len(surveys), squeeze=False)
    for (fit, misfit), (name, survey) in zip(grid, surveys, strict=True):
        factor = np.exp(_Z * survey.sigma)
        bars = (survey.observed * (1 - 1 / factor), survey.observed * (factor - 1))
        if "lower" in survey:
            fit.vlines(survey.season, survey.lower, survey.upper, **_PREDICTED)
        fit.errorbar(
            survey.season,
            survey.observed,
            None if "lower" in survey else bars,
            fmt="o",
            **_OBSERVED,
        )
        fit.plot(survey.season, survey.expected, **_EXPECTED)
        fit.set(title=name, ylabel="Index", ylim=(0, None))
        thousands(fit.yaxis)
        _residuals(misfit, survey.season, survey.residual)
        for axes in (fit, misfit):
            seasons_along(axes, survey.season, label)
            axes.set_xlabel("Season")
    legend_below(figure)
    return figure


def chains(posterior: Posterior) -> Figure:
    shape = posterior.values.shape[:2]
    series = {"B₀ (t)": posterior.states.b0, f"Last {STATUS}": 100 * posterior.status[:, -1]}
    series = {name: draws for name, draws in series.items() if np.ptp(draws) > 1e-9} or series
    figure, grid = new_figure(
        len(series), 3, height_mm=15 + 40 * len(series), squeeze=False, width_ratios=(2, 1, 1)
    )
    lags = min(_LAGS, shape[1] // 2)
    for (name, draws), (trace, density, memory) in zip(series.items(), grid, strict=True):
        edges = np.histogram_bin_edges(draws.round(6), 25)
        for at, (chain, colour) in enumerate(zip(draws.reshape(shape), cycle(COLOURS))):
            trace.plot(chain, color=colour, lw=0.3, alpha=0.8, rasterized=True)
            density.stairs(
                np.histogram(chain, edges)[0], edges, color=colour, orientation="horizontal"
            )
            covariance = autocovariance(chain, lags)
            named = f"Chain {at + 1}" if shape[0] <= len(COLOURS) else None
            memory.plot(covariance / (covariance[0] or np.nan), color=colour, lw=0.9, label=named)
        density.sharey(trace)
        density.tick_params(labelleft=False)
        thousands(trace.yaxis)
        memory.axhline(0, color="0.6", lw=0.6)
        trace.set(xlabel="Draw", ylabel=name)
        density.set(xlabel="Number of draws")
        memory.set(xlabel="Lag", ylabel="Autocorrelation")
    legend_below(figure)
    return figure
