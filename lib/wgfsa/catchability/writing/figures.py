"""The catchability paper's figures."""

import math
import textwrap
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from wgfsa.catchability.method import depth
from wgfsa.catchability.method.combine import Changes
from wgfsa.catchability.method.factors import FACTORS, PRODUCT, STEPS, SUPPLIED, factor_name
from wgfsa.paper.figure import (
    COLOURS,
    MARKERS,
    label_panels,
    legend_below,
    new_figure,
    titled_panels,
)
from wgfsa.paper.numbers import exact
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import sentence

if TYPE_CHECKING:
    from matplotlib.figure import Figure
say = Wording("wgfsa.catchability", "figures")

_PANELS = 9
_EVENTS = [step for step in STEPS if step != "other"]


def batches(label: str, items: Sequence[str]) -> dict[str, list[str]]:
    """The items of each figure, by its label, where one figure cannot hold a panel for each."""
    return {
        f"{label}-{start // _PANELS + 1}" if start else label: list(items[start : start + _PANELS])
        for start in range(0, len(items), _PANELS)
    }


def capture(supplied: pd.DataFrame | None = None) -> "Figure":
    """The events that end in a catch, with the factors that act on each, and the author's own."""
    steps = {factor.name: factor.step for factor in FACTORS.values()}
    if supplied is not None:
        steps |= {r.factor: r.step for r in supplied.itertuples() if r.factor not in FACTORS}
    figure, axes = new_figure(height_mm=88)
    axes.set(xlim=(0, 100), ylim=(len(_EVENTS) + 0.4, -0.4))
    axes.set_axis_off()

    def box(x: float, y: float, width: float, text: str, colour: str) -> None:
        axes.barh(y, width, 0.56, x - width / 2, color=colour, edgecolor="0.3", linewidth=0.6)
        axes.text(x, y, text, ha="center", va="center")

    def arrow(start: tuple[float, float], end: tuple[float, float]) -> None:
        style = {"arrowstyle": "-|>", "color": "0.3", "linewidth": 0.7, "shrinkA": 0, "shrinkB": 0}
        axes.annotate("", end, start, arrowprops=style)

    for y, step in enumerate(_EVENTS):
        box(33, y, 32, say("question", step), "#DDECF6")
        arrow((33, y + 0.28), (33, y + 0.72))
        axes.text(34.5, y + 0.5, "yes", va="center", size=7)
        axes.plot([17, 7], [y, y], color="0.3", linewidth=0.7)
        axes.text(12, y - 0.06, "no", ha="center", va="bottom", size=7)
        names = ", ".join(name for name, acts_on in steps.items() if acts_on == step)
        axes.text(52, y - 0.06, STEPS[step], va="bottom", size=7, weight="bold")
        axes.text(52, y, textwrap.fill(sentence(names), 56), va="top", size=7)
    arrow((7, 0), (7, len(_EVENTS) - 0.28))
    box(7, len(_EVENTS), 13.5, "Not caught", "0.93")
    box(33, len(_EVENTS), 32, "Caught", "#CCEBE0")
    return figure


def power_curves(used: float) -> "Figure":
    figure, axes = new_figure(height_mm=58, width_mm=125)
    abundance = np.linspace(0, 1, 401)
    kinds = ["hyperstable", "proportional", "hyperdepleted"]
    dashes = [":", "-.", "--", (0, (6, 2)), (0, (3, 1, 1, 1, 1, 1)), (0, (1, 3))]
    for at, power in enumerate(sorted({0.25, 0.5, 1, 2, 4, used})):
        axes.plot(
            abundance,
            abundance**power,
            color="k" if power == used else COLOURS[at],
            linestyle="-" if power == used else dashes[at],
            label=f"β = {exact(power)}, {kinds[1 + int(np.sign(power - 1))]}",
        )
    axes.set(xlabel="Relative abundance", ylabel="Relative catch rate", xlim=(0, 1), ylim=(0, 1))
    figure.legend(loc="outside right center")
    return figure


def longlines(
    gear: pd.DataFrame, hooks: pd.DataFrame, periods: Sequence[str], shoaling: float
) -> "Figure":
    """Each period's line between two floats, all to one scale."""
    figure, panels = _panels(periods, 58, sharex=True, sharey=True)
    for period, axes in panels.items():
        line, hung = gear.set_index("period").loc[period], hooks[hooks.period == period]
        distance, sag = depth.catenary(
            line.mainline_m, line.float_spacing_m, np.linspace(0, 1, 201)
        )
        ends, kept = [0, line.float_spacing_m], 1 - shoaling
        axes.axhline(0, color=COLOURS[5], linewidth=0.8)
        axes.plot(ends, [0, 0], "o", color=COLOURS[1], markersize=6, label="Float", zorder=3)
        axes.vlines(ends, 0, line.floatline_m * kept, "k", linewidth=0.8)
        axes.plot(distance, (line.floatline_m + sag) * kept, "k", label="Mainline")
        top = hung.depth_m - line.branchline_m * kept
        axes.vlines(hung.distance_m, top, hung.depth_m, "0.5", linewidth=0.6, label="Branchline")
        axes.plot(hung.distance_m, hung.depth_m, "v", color=COLOURS[0], markersize=3, label="Hook")
    deepest = max(hooks.depth_m.max(), 1)
    axes.set_ylim(1.06 * deepest, -0.06 * deepest)
    return _labelled(figure, "Distance (m)", "Depth (m)")


def depth_curves(
    coefficients: pd.DataFrame, hooks: pd.DataFrame, species: Sequence[str], periods: Sequence[str]
) -> "Figure":
    figure, panels = _panels(species, 45, sharey=True)
    deepest = max(hooks.depth_m.max(), 1)
    depths = np.linspace(0, deepest, 200)
    for curve in coefficients[coefficients.species.isin(species)].itertuples():
        axes, gammas = panels[curve.species], depth.gammas_of(curve)
        log_effect = depth.log_effect(gammas, depths)
        axes.plot(np.exp(log_effect - log_effect.max()), depths, color="0.5", linewidth=0.8)
        for at, period in enumerate(periods):
            fished_m = hooks.depth_m[hooks.period == period].to_numpy()
            axes.plot(
                np.exp(depth.log_effect(gammas, fished_m) - log_effect.max()),
                fished_m,
                MARKERS[at % len(MARKERS)],
                color=COLOURS[at % len(COLOURS)],
                markerfacecolor="none",
                label=f"Hooks, {period}" if len(fished_m) else None,
            )
        axes.set(xlim=(0, 1.08), ylim=(1.06 * deepest, 0))
    return _labelled(figure, "Relative catchability", "Depth (m)")


def effects(changes: Changes, species: Sequence[str], periods: Sequence[str]) -> "Figure":
    """Each factor's change and the product, on a scale on which doubling mirrors halving."""
    factors = [*changes.estimated.factor.unique(), PRODUCT]
    order = list(changes.table.factor.unique())
    factors.sort(key=order.index)
    shown = changes.table[changes.table.factor.isin(factors) & changes.table.delta_q.notna()]
    later = periods[1:]
    height = 14 + len(factors) * (3.8 if len(later) == 1 else 5)
    figure, panels = _panels(species, height, sharex=True, sharey=True)
    for name, axes in panels.items():
        axes.axvline(1, color="0.6", linewidth=0.6)
        axes.axhspan(len(factors) - 1.5, len(factors) - 0.5, color="0.94", zorder=0)
        for at, period in enumerate(later):
            points = shown[(shown.species == name) & (shown.period == period)]
            y = pd.Index(factors).get_indexer(points.factor) + 0.7 * ((at + 0.5) / len(later) - 0.5)
            colour, marker = COLOURS[(at + 1) % len(COLOURS)], MARKERS[(at + 1) % len(MARKERS)]
            axes.hlines(y, points.lower, points.upper, colour, linewidth=1)
            supplied = (points.origin == SUPPLIED).to_numpy()
            for rows, face, origin in (
                (~supplied, colour, "computed"),
                (supplied, "w", "adopted"),
            ):
                if rows.any():
                    style = {"color": colour, "markerfacecolor": face, "markersize": 3.2}
                    axes.plot(
                        points.delta_q[rows], y[rows], marker, label=f"{period}, {origin}", **style
                    )
    reach = np.log2(shown[["delta_q", "lower", "upper"]]).abs().max()
    # An interval from a handful of fish may run off the panel rather than flatten the rest.
    widest = max(1.1 * min(reach.max(), reach.delta_q + 3), 0.35)
    step = math.ceil(widest / 3.2)
    near = 1.25 if widest < 0.6 else 1.5
    ticks = [1 / near, 1, near] if widest < 1 else 2.0 ** (step * np.arange(-2, 3))
    axes.set_xscale("log")
    axes.set_xticks(ticks, [f"{tick:.{2 if tick < 1 else 4}g}" for tick in ticks])
    axes.minorticks_off()
    axes.set_yticks(range(len(factors)), [sentence(_short(factor_name(f))) for f in factors])
    axes.set(xlim=(2**-widest, 2**widest), ylim=(len(factors) - 0.5, -0.5))
    return _labelled(figure, "Δq (logarithmic scale)")


def catch_rates(
    rates: pd.DataFrame, species: Sequence[str], periods: Sequence[str], unit: str = ""
) -> "Figure":
    figure, panels = _panels(species, 45, sharex=True)
    for name, axes in panels.items():
        series = rates[rates.species == name]
        yearly = series.year.notna().all()
        x = (series.year if yearly else series.period.map(list(periods).index)).to_numpy(
            dtype=float
        )
        series, x = series.iloc[np.argsort(x)], np.sort(x)
        axes.plot(x, series.cpue, "o--", color="0.4", markersize=2.5, label="Nominal")
        axes.plot(x, series.corrected, "s-", color=COLOURS[0], markersize=2.5, label="Corrected")
        axes.vlines(x, series.lower, series.upper, COLOURS[0], linewidth=0.7)
        axes.set_ylim(bottom=0)
        if yearly:
            axes.locator_params(axis="x", integer=True, nbins=4, min_n_ticks=1)
        else:
            axes.set_xticks(range(len(periods)), periods, rotation=90 if len(periods) > 3 else 0)
            axes.set_xlim(-0.3, len(periods) - 0.7)
    return _labelled(figure, "Year" if yearly else "Period", f"Catch rate{unit}")


def _panels(titles: Sequence[str], row_mm: float, **shared: Any) -> tuple["Figure", dict[str, Any]]:
    width_mm = 160 if len(titles) > 1 else 115
    printed = [sentence(_short(title)) for title in titles]
    figure, panels = titled_panels(printed, row_mm, margin_mm=14, width_mm=width_mm, **shared)
    return figure, dict(zip(titles, panels, strict=True))


def _labelled(figure: "Figure", bottom: str, left: str = "") -> "Figure":
    label_panels(figure, bottom, left)
    legend_below(figure)
    return figure


def _short(label: str) -> str:
    return label if len(label) <= 30 else f"{label[:29]}…"
