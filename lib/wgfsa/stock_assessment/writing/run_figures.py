"""Figures of the profiles, the bridge, the retrospective fits and the sensitivity runs."""

from collections.abc import Mapping
from textwrap import fill
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wgfsa.paper import COLOURS, new_figure
from wgfsa.paper.figure import legend_below, thousands
from wgfsa.paper.numbers import number
from wgfsa.stock_assessment.method.fitting.mode import Fit
from wgfsa.stock_assessment.method.projection.keys import Projection
from wgfsa.stock_assessment.writing.panels import (
    STATUS,
    line_styles,
    panel_grid,
    reference_lines,
    seasons_along,
)
from wgfsa.stock_assessment.writing.phrases import Season, parameter_name, recaptures_to, signed

PROFILE_GROUPS = {"tags": "Tag recaptures", "priors": "Priors", "penalties": "Penalties"}
_ABOVE_LEAST = "Objective above its least value"
_MOST_SHADED = 6


def profile_curves(profile: pd.DataFrame) -> pd.DataFrame:
    """A column for the total and for each group, above its own least value."""
    profile = profile[profile.kind != "failed"]
    group = profile.kind.map(PROFILE_GROUPS).fillna(profile.component)
    wide = profile.pivot_table("value", "at", group, "sum", sort=False)
    wide.insert(0, "Total", wide.sum(axis=1), allow_duplicates=True)
    wide -= wide.min()
    return wide.loc[:, (wide.max() > 1e-6) | (np.arange(wide.shape[1]) == 0)]


def cohort_curves(profile: pd.DataFrame) -> pd.DataFrame:
    """A column for the recaptures from each season's releases, above its own least value."""
    wide = profile[profile.kind == "tags"].pivot_table("value", "at", "release_season", "sum")
    return wide - wide.min()


def _along_profile(axes: Axes, frame: pd.DataFrame) -> None:
    name = frame.parameter[0]
    unit = " (t)" if name == "b0" else ", before scaling" if "standardised" in frame else ""
    axes.set(xlabel=parameter_name(name) + unit)
    axes.locator_params(axis="x", nbins=5)
    thousands(axes.xaxis)


def profiles(frames: list[pd.DataFrame]) -> Figure:
    figure, grid = panel_grid(len(frames), 65, columns=2)
    styles: dict[str, Any] = {"Total": {"color": "k", "lw": 2}}
    spare = line_styles()
    for axes, frame in zip(grid, frames, strict=True):
        curves = profile_curves(frame)
        for name, curve in curves.items():
            styles[name] = styles.get(name) or next(spare) | {"lw": 1}
            axes.plot(curve, label=name, **styles[name])
        failed = curves.index.intersection(frame["at"][~frame.converged].unique())
        if len(failed):
            axes.plot(curves.iloc[:, 0][failed], "kx", ms=7, label="Did not converge")
        axes.set(ylabel=_ABOVE_LEAST, ylim=(0, None))
        _along_profile(axes, frame)
    legend_below(figure)
    return figure


def cohort_profiles(frames: list[pd.DataFrame], label: Season) -> Figure:
    """A row for each cohort, so that it is plain which of them pull which way."""
    cohorts = cohort_curves(frames[0]).columns
    figure, grid = panel_grid(len(frames), 30 + 3.2 * len(cohorts), columns=2)
    for axes, frame in zip(grid, frames, strict=True):
        curves = cohort_curves(frame)
        summed = curves.sum(axis=1)
        rows = np.vstack([curves.T, summed - summed.min()])
        at = np.arange(len(rows))
        image = axes.pcolormesh(curves.index, at, rows, cmap="Blues", vmin=0, vmax=_MOST_SHADED)
        axes.plot(curves.index[rows.argmin(1)], at, "o", color=COLOURS[1], ms=3.5)
        axes.axhline(len(rows) - 1.5, color="k", lw=0.8)
        axes.set_yticks(at, [*map(label, curves.columns), "All"])
        axes.set(ylabel="Season of release", ylim=(len(rows) - 0.5, -0.5))
        axes.grid(visible=False)
        _along_profile(axes, frame)
    figure.colorbar(image, ax=grid, label=_ABOVE_LEAST, extend="max", fraction=0.03, aspect=30)
    return figure


def waterfall(steps: pd.DataFrame, last: str, digits: int) -> Figure:
    """From the first row's level, a bar for each step's effect, to the level named `last`."""
    names, rows = [*steps.step, last], np.arange(1, len(steps))
    figure, grid = new_figure(1, 2, height_mm=min(22 + 8 * len(names), 210), sharey=True)
    for axes, key, scale, title, places in (
        (grid[0], "b0", 1, "B₀ (t)", digits),
        (grid[1], "status", 100, STATUS, 1),
    ):
        level, change = (scale * steps[name].to_numpy() for name in (key, f"{key}_change"))
        change, ends = change[1:], [0, len(steps)]
        colours = [COLOURS[0] if each > 0 else COLOURS[1] for each in change]
        axes.barh(rows, change, 0.6, level[1:] - change, color=colours)
        axes.vlines(level, np.arange(len(steps)), np.arange(len(steps)) + 1, color="0.4", lw=0.6)
        axes.plot(level[[0, -1]], ends, "ko", ms=4)
        texts: list[tuple[Any, Any, str]] = [
            (y, x, number(x, places)) for y, x in zip(ends, level[[0, -1]], strict=True) if x > 0
        ]
        texts += [
            (y, max(x, x - by), signed(by, places))
            for y, x, by in zip(rows, level[1:], change, strict=True)
            if np.isfinite(by)
        ]
        for y, x, text in texts:
            axes.annotate(text, (x, y), (4, 0), textcoords="offset points", va="center", size=7)
        low, high = np.nanmin(level), np.nanmax(level)
        room = max(high - low, high / 100)
        axes.set(xlabel=title, xlim=(low - 0.1 * room, high + 0.4 * room))
        axes.locator_params(axis="x", nbins=4)
        thousands(axes.xaxis)
    grid[0].set_yticks(
        range(len(names)), [fill(name, 32, max_lines=2, placeholder="…") for name in names]
    )
    grid[0].set_ylim(len(names) - 0.5, -0.5)
    return figure


def _ssb_and_status(
    runs: Mapping[str, pd.DataFrame], options: Projection | None, label: Season
) -> Figure:
    """Without reference lines, the axes close in on the runs and their ends are marked."""
    figure, (tonnes, share) = new_figure(1, 2, height_mm=78)
    styles = [
        {"color": "k", "lw": 1.8},
        *(style for style, _ in zip(line_styles(), runs, strict=False)),
    ]
    for (name, run), style in zip(runs.items(), styles, strict=False):
        last = {"marker": "o", "markevery": [-1], "ms": 3} if not options or len(run) == 1 else {}
        tonnes.plot(run.year, run.ssb, label=name if len(runs) <= 19 else None, **style, **last)
        share.plot(run.year, 100 * run.status, **style, **last)
    if options:
        reference_lines(share, options)
    for axes, name in ((tonnes, "SSB (t)"), (share, STATUS)):
        seasons_along(axes, pd.concat(runs).year, label)
        axes.set(xlabel="Season", ylabel=name, ylim=(0 if options else None, None))
    thousands(tonnes.yaxis)
    legend_below(figure)
    return figure


def retrospective(peels: pd.DataFrame, label: Season) -> Figure:
    runs = {f"To {label(run.year.max())}": run for _, run in peels.groupby("peel")}
    return _ssb_and_status(runs, None, label)


def tag_retrospective(peels: pd.DataFrame, label: Season) -> Figure:
    runs = {
        recaptures_to(run.last_recaptures.iloc[0], label): run for _, run in peels.groupby("peel")
    }
    return _ssb_and_status(runs, None, label)


def sensitivities(fits: Mapping[str, Fit], options: Projection, label: Season) -> Figure:
    runs = {
        name: pd.DataFrame(
            {"year": fit.model.seasons, "ssb": fit.evaluation.state.ssb, "status": fit.status}
        )
        for name, fit in fits.items()
    }
    return _ssb_and_status(runs, options, label)
