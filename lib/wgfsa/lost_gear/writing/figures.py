"""The lost-gear paper's figures, after Figures 1 to 5 of Webber & Parker (2012)."""

from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from wgfsa.lost_gear.reading.keys import Keys
from wgfsa.lost_gear.writing.phrases import SCENARIO_NAMES
from wgfsa.paper import COLOURS, MARKERS, new_figure
from wgfsa.paper.figure import MM_PER_INCH, label_seasons, legend_below, thousands
from wgfsa.paper.maps import Map
from wgfsa.space.geometry import Geometry, central_meridian

_APART_DEGREES = 10  # of longitude, beyond which two grounds are mapped apart
MAP_LABELS = {
    "sets_with_loss": "Sets that lost hooks",
    "rate": "Hooks lost per hook set",
    "index_of_loss": "Index of hook loss",
}


def bin_width(values: pd.Series, preferred: float) -> float:
    """The source's width, unless that would give very few bins or very many."""
    if 8 <= values.max() / preferred <= 60:
        return preferred
    steps = (step * 10.0**power for power in range(10) for step in (1, 2, 5))
    return next(step for step in steps if values.max() / step <= 30)


def hooks_lost(lost: pd.Series, width: float) -> Figure:
    """Figure 1."""
    figure, axes = new_figure(width_mm=130, height_mm=65)
    edges = np.arange(0, lost.max() + 1.001 * width, width)
    axes.hist(lost, edges, rwidth=0.94)
    axes.set(xlabel="Hooks lost on a set", ylabel="Number of sets", xlim=(0, edges[-1]))
    axes.locator_params(axis="y", integer=True)
    thousands(axes.xaxis)
    thousands(axes.yaxis)
    return figure


def loss_map(
    cells: pd.DataFrame,
    column: str,
    boundaries: Mapping[str, Geometry],
    size: tuple[float, float],
    ground: pd.DataFrame | None = None,
    panel: Any = None,
) -> Map:
    """One of Figures 2 to 4, framed on the cells of one `ground` but coloured as for them all."""
    shown = cells[cells.shown]
    ground = shown if ground is None else ground
    stacked = not panel or panel.get_gridspec().ncols == 1
    chart = Map(
        np.concatenate([ground.west, ground.west + size[1]]),
        np.concatenate([ground.south, ground.south + size[0]]).clip(-90, 90),
        most_height_mm=(42 if stacked else 85) if panel else 140,
        panel=panel,
    )
    chart.areas(boundaries)
    coloured, grey = shown[shown[column].notna()], shown[shown[column].isna()]
    chart.cells(grey.west, grey.south, size)
    keyed = stacked or panel.get_subplotspec().is_last_row()
    label = MAP_LABELS[column] if keyed else ""
    chart.cells(coloured.west, coloured.south, size, coloured[column], label)
    return chart


def loss_maps(
    cells: pd.DataFrame, boundaries: Mapping[str, Geometry], size: tuple[float, float]
) -> list[Map]:
    """Figures 2 to 4 as one figure: side by side for each ground, or stacked for one wide one."""
    shown = cells[cells.shown]
    east = (shown.west - central_meridian(shown.west) + 180) % 360
    gaps = east.sort_values().diff().fillna(0)
    beyond = east >= east[gaps.idxmax()]
    apart = gaps.max() >= max(_APART_DEGREES, gaps.sum() / 5)
    grounds = [shown[~beyond], shown[beyond]] if apart else [shown]
    width = gaps.sum() * np.cos(np.radians(shown.south.mean()))
    stacked = not apart and width > 1.5 * np.ptp(shown.south)
    figure, panels = new_figure(*((3, 1) if stacked else (len(grounds), 3)), squeeze=False)
    figure.set_layout_engine("constrained", rect=(0, 0, 0.99, 1))  # room for the last frame
    charts = [
        loss_map(cells, column, boundaries, size, ground, panel)
        for (ground, column), panel in zip(product(grounds, MAP_LABELS), panels.flat, strict=True)
    ]
    for letter, panel in zip("abc", panels.flat, strict=False):
        panel.set_title(f"({letter})")
    heights_mm = [chart.height_mm for chart in charts[:: panels.shape[1]]]
    panels[0, 0].get_gridspec().set_height_ratios(heights_mm)
    labels_mm = 78 if stacked else 24 + 7 * len(grounds)
    figure.set_figheight((1.04 * sum(heights_mm) + labels_mm) / MM_PER_INCH)
    return charts


def soak_limit(soak_hours: pd.Series) -> float:
    """The few longest soaks would stretch the axis, so they share the last box."""
    return float(soak_hours.quantile(0.99))


def soak(sets: pd.DataFrame, floor_kg: float, width: float) -> Figure:
    """Figure 5, for the sets that have a soak time."""
    figure, ((top, corner), (axes, side)) = new_figure(
        2, 2, height_mm=95, sharex="col", sharey="row", width_ratios=(7, 1), height_ratios=(1, 5)
    )
    cpue = sets.catch_kg / sets.hooks_set
    middles = (sets.soak_hours.clip(upper=soak_limit(sets.soak_hours)) // width + 0.5) * width
    levels = {"whislo": 0.05, "q1": 0.25, "med": 0.5, "q3": 0.75, "whishi": 0.95}
    groups = cpue.groupby(middles)
    boxes = [{name: rates.quantile(level) for name, level in levels.items()} for _, rates in groups]
    thin = {"linewidth": 0.6}
    axes.bxp(
        boxes,
        groups.size().index,
        widths=0.7 * width,
        showfliers=False,
        manage_ticks=False,
        boxprops=thin,
        whiskerprops=thin,
        capprops=thin,
        medianprops={"color": COLOURS[0]},
    )
    axes.axhline(floor_kg, color=COLOURS[1], linestyle="--", linewidth=0.9)
    highest = 1.08 * max(floor_kg, *(box["whishi"] for box in boxes)) or 1
    axes.set(xlabel="Soak time (hours)", ylabel="Catch rate (kg per hook)", ylim=(0, highest))
    top.bar(groups.size().index, groups.size(), 0.9 * width, color="0.65")
    side.hist(cpue, np.linspace(0, highest, 30), orientation="horizontal", color="0.65")
    top.set_ylabel("Sets")
    side.set_xlabel("Sets")
    top.locator_params(axis="y", integer=True, nbins=2)
    side.locator_params(axis="x", integer=True, nbins=2)
    corner.remove()
    return figure


def mortality(losses: pd.DataFrame, given: Keys) -> Figure:
    figure, axes = new_figure(height_mm=70)
    tonnes = losses[losses.quantity == "tonnes"]
    for place, (key, name) in enumerate(SCENARIO_NAMES.items()):
        case = tonnes[tonnes.scenario == key]
        x = case.season + (place - 1) * 0.2
        axes.vlines(x, case.p10, case.p90, color=COLOURS[place])
        axes.plot(x, case.estimate, MARKERS[place], color=COLOURS[place], label=name, clip_on=False)
    label_seasons(axes, list(tonnes.season), given.season_label)
    axes.set(xlabel="Season", ylabel="Unaccounted mortality (tonnes)", ylim=(0, None))
    thousands(axes.yaxis)
    axes.grid(axis="y")
    legend_below(figure)
    return figure
