"""Figures of the stock and its projection."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wgfsa.paper import COLOURS, new_figure
from wgfsa.paper.figure import label_panels, label_seasons, legend_below
from wgfsa.stock_assessment.method.projection.decision_rules import Outlook
from wgfsa.stock_assessment.method.projection.keys import Projection
from wgfsa.stock_assessment.method.sampling.intervals import Band, Estimates
from wgfsa.stock_assessment.writing.panels import (
    SEX_COLOURS,
    STATUS,
    line_styles,
    panel_grid,
    reference_lines,
)
from wgfsa.stock_assessment.writing.phrases import Season


def _band(axes: Axes, x: Any, band: Band, scale: float = 1, **style: Any) -> None:
    central, lower, upper = (scale * np.asarray(values) for values in band)
    (line,) = axes.plot(x, central, marker="o" if len(x) == 1 else None, **style)
    axes.fill_between(x, lower, upper, color=line.get_color(), alpha=0.2, lw=0)


def selectivities(estimates: Estimates) -> Figure:
    model, band = estimates.fit.model, estimates.band("selectivity")
    owners = list(dict.fromkeys(model.selectivity_of))
    figure, grid = panel_grid(len(owners), 38, columns=3, sharex=True, sharey=True)
    ages = model.ages
    for axes, owner in zip(grid, owners, strict=True):
        f = model.fisheries.index(owner)
        places = model.arrays.layout.selectivity[f]
        sexes = model.sexes if (places != places[0]).any() else ("combined",)
        for s, sex in enumerate(sexes):
            name = "Both sexes" if sex == "combined" else sex.capitalize()
            _band(axes, ages, band.at(f, s), color=SEX_COLOURS[sex], ls=("-", "--")[s], label=name)
        users = zip(model.fisheries, model.selectivity_of, strict=True)
        others = [name for name, curve_of in users if curve_of == owner != name]
        axes.set_title(", ".join([owner, *others]) if len(others) < 3 else f"{owner} and others")
    grid[0].set_ylim(0, min(grid[0].get_ylim()[1], 2 * band.central.max()))
    label_panels(figure, "Age (years)", "Selectivity")
    if len(model.sexes) > 1:
        legend_below(figure)
    return figure


def year_classes(estimates: Estimates) -> Figure:
    model, (central, lower, upper) = estimates.fit.model, estimates.band("year_classes")
    years, free = model.spawning_seasons, model.estimated_year_classes
    figure, axes = new_figure(height_mm=62)
    axes.axhline(1, color="0.6", lw=0.6)
    axes.vlines(years[free], lower[free], upper[free], color=COLOURS[0])
    axes.plot(years[free], central[free], "o", color=COLOURS[0], label="Estimated")
    if not free.all():
        axes.plot(years[~free], central[~free], "o", color="0.4", mfc="white", label="Fixed")
    axes.locator_params(axis="x", integer=True)
    axes.set(xlabel="Year of spawning", ylabel="Year-class strength", ylim=(0, None))
    legend_below(figure)
    return figure


def exploitation(estimates: Estimates, label: Season) -> Figure:
    model, rates = estimates.fit.model, estimates.band("exploitation").central
    figure, axes = new_figure(height_mm=72)
    _band(
        axes,
        model.seasons,
        estimates.band("pressure"),
        100,
        color="k",
        label="All, at the most exploited age",
    )
    for f, style in zip(np.flatnonzero(rates.any(0)), line_styles(), strict=False):
        axes.plot(model.seasons, 100 * rates[:, f], label=model.fisheries[f], lw=1, **style)
    label_seasons(axes, model.seasons.tolist(), label)
    axes.set(xlabel="Season", ylabel="Exploitation rate (%)", ylim=(0, None))
    legend_below(figure)
    return figure


def kobe(
    path: pd.DataFrame, cloud: tuple[Any, Any] | None, options: Projection, label: Season
) -> Figure:
    """`cloud` is the last season's status and U / U50 in each draw."""
    figure, axes = new_figure(height_mm=85)
    x, y = 100 * path.status.to_numpy(), path.u_over_u50.to_numpy()
    if cloud:
        style: dict[str, Any] = {"color": COLOURS[0], "alpha": 0.25, "ms": 2, "mew": 0}
        named = f"Draws for {label(path.year.iloc[-1])}"
        axes.plot(100 * cloud[0], cloud[1], "o", rasterized=True, **style)
        axes.plot([], "o", color=COLOURS[0], ms=3, label=named)
    axes.plot(x, y, "o-", color="k", ms=2.5, lw=0.7, label="Seasons")
    axes.plot(x[-1], y[-1], "D", color="k", mfc="white", ms=5, label=label(path.year.iloc[-1]))
    named_at = [len(path) - 1]
    for at in reversed(range(len(path))):
        # A season is named only where its name has room.
        if ((abs(x[named_at] - x[at]) > 12) | (abs(y[named_at] - y[at]) > max(*y, 1) / 4)).all():
            place: dict[str, Any] = {"xytext": (4, 5), "textcoords": "offset points", "size": 7}
            axes.annotate(label(path.year.iloc[at]), (x[at], y[at]), **place)
            named_at.append(at)
    reference_lines(axes, options, upright=True)
    axes.axhline(1, color="0.4", lw=0.8)
    axes.set(xlim=(0, 1.08 * max(axes.get_xlim()[1], 100)), ylim=(0, 1.1 * axes.get_ylim()[1]))
    axes.set(xlabel=STATUS, ylabel="Exploitation rate, U / U₅₀")
    legend_below(figure, 5)
    return figure


def trajectory(
    estimates: Estimates, outlook: Outlook | None, options: Projection, label: Season
) -> Figure:
    seasons, past = estimates.fit.model.seasons, estimates.band("status")
    figure, axes = new_figure(height_mm=80)
    _band(axes, seasons, past, 100, color="k", label="Assessment")
    years = seasons
    if outlook:
        ahead = outlook.trajectory
        parts = zip(past.at(-1), ("median", "lower", "upper"), strict=True)
        future = Band(*(np.append(now, ahead[key]) for now, key in parts))
        years = np.append(seasons[-1], ahead.year)
        _band(axes, years, future, 100, color=COLOURS[0], label="Projection")
    reference_lines(axes, options)
    label_seasons(axes, [int(seasons[0]), int(years[-1])], label)
    axes.set(xlabel="Season", ylabel=STATUS, ylim=(0, None))
    legend_below(figure)
    return figure
