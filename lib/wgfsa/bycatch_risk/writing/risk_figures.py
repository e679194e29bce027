"""Fishing mortality plotted against the reference points."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.ticker import LogLocator

from wgfsa.bycatch_risk.method.categories import NAMES, Z_90
from wgfsa.bycatch_risk.method.reference_points import MULTIPLES
from wgfsa.bycatch_risk.writing import labelling
from wgfsa.bycatch_risk.writing.chapters import Chapter
from wgfsa.paper import COLOURS, MARKERS, new_figure
from wgfsa.paper.figure import legend_below
from wgfsa.paper.words import sentence

MOST_LABELS = 70
_MOST_BARS, _MOST_SIDE_BY_SIDE = 20, 7
_NEGLIGIBLE = 1 / 30
"""Of the reference point. The axes do not stretch to a smaller F."""
_SAME_SPOT_MM = 1.0
_LABEL_POINTS = 6.5
_GROUPS = {"chondrichthyan": "Chondrichthyans", "teleost": "Teleosts", "": "Species"}


def is_numbered(chapter: Chapter) -> bool:
    """Whether the plot has labels, which are the species' numbers in the table."""
    return bool(chapter.risk.at_risk.any())


def is_worth_drawing(chapter: Chapter) -> bool:
    """Fewer than three distinct rates that are not negligible make a sentence."""
    risk = chapter.assessed
    return risk.f[risk.f > _NEGLIGIBLE * risk.f_msm.min()].nunique() > 2


def logistic_model() -> Figure:
    """The reference points and levels of risk, after Figure 2.1 of Zhou, Fuller & Daley (2012)."""
    figure, axes = new_figure(height_mm=58, width_mm=130)
    edges = [0, *MULTIPLES.values(), 2.5]
    for at, letter in enumerate("LMHE"):
        axes.axvspan(*edges[at : at + 2], color=COLOURS[1], alpha=0.11 * at, lw=0)
        axes.text(sum(edges[at : at + 2]) / 2, 1.12, sentence(NAMES[letter]), ha="center", size=7)
    rate = np.linspace(0, edges[-1], 251)
    biomass = np.maximum(1 - rate / MULTIPLES["f_crash"], 0)
    axes.plot(rate, biomass, color=COLOURS[0], label="Biomass, over its unfished level")
    axes.plot(rate, 2 * rate * biomass, "k--", label="Deaths from fishing, over their maximum")
    axes.set_xticks(edges[:-1], ["0", *map(_symbol, MULTIPLES)], parse_math=True)
    axes.set(xlim=(0, edges[-1]), ylim=(0, 1.24), yticks=[0, 0.25, 0.5, 0.75, 1])
    axes.set(xlabel="Fishing mortality", ylabel="Long-term level")
    legend_below(figure)
    return figure


def against_points(chapter: Chapter, second: str = "f_crash") -> Figure:
    """F against F_msm and a `second` point, on logarithmic axes, with those at risk labelled."""
    risk = chapter.assessed.fillna({"se": 0})
    risk = risk.assign(number=risk.species.map(chapter.listed.set_index("species").number))
    stacked = risk.at_risk.sum() > _MOST_SIDE_BY_SIDE
    figure, panels = new_figure(*((2, 1) if stacked else (1, 2)), height_mm=205 if stacked else 80)
    # The axes hold the estimates and some of the diagonal.
    floor = float(
        np.clip(risk.f.min() / 1.4, risk.f_msm.min() * _NEGLIGIBLE, risk.f_msm.max() / 1.4)
    )
    top = 1.4 * max((risk.f + Z_90 * risk.se).max(), risk[second].min())
    labelled = (
        risk[risk.at_risk],
        risk[risk.code.str.contains("e" if second == "f_crash" else "h")],
    )
    for axes, point, letter in zip(panels, ("f_msm", second), "ab", strict=True):
        _scatter(axes, risk, point, floor)
        axes.set(ylim=(floor / 1.15, top), title=f"({letter})")
        for axis in (axes.xaxis, axes.yaxis):
            _plain_ticks(axis)
    legend_below(figure)
    # Labels are placed in millimetres, so the panels must have their final size.
    if layout := figure.get_layout_engine():
        layout.execute(figure)
    for axes, point, rows in zip(panels, ("f_msm", second), labelled, strict=True):
        _label(axes, rows.nsmallest(MOST_LABELS, "number"), risk, point, floor)
    return figure


def _scatter(axes: Any, risk: pd.DataFrame, point: str, floor: float) -> None:
    lowest = np.maximum(risk[f"{point}_min"], risk[point].min() / 30)
    # Framed on the means: to hold every minimum would crowd them into a corner.
    span = (risk[point].min() / 1.5, risk[point].max() * 1.3)
    axes.set(xscale="log", yscale="log", xlim=span, ylabel="F (per year)")
    axes.set_xlabel(f"{_symbol(point)} (per year)", parse_math=True)
    axes.plot(span, span, color="0.2", lw=0.7)
    height = np.maximum(risk.f, floor)
    flagged = risk.at_risk | (len(risk) <= _MOST_BARS)
    bars = {"color": "0.85", "lw": 0.5, "zorder": 1}
    axes.hlines(height[flagged], lowest[flagged], risk[point][flagged], **bars)
    upper = np.maximum(risk.f + Z_90 * risk.se, floor)
    axes.vlines(risk[point][flagged], height[flagged], upper[flagged], **bars)
    for at, (group, name) in enumerate(_GROUPS.items()):
        colour = COLOURS[(1, 0, 2)[at]]
        in_group, below = risk.group.fillna("") == group, risk.f < floor
        for rows, marker, face, label in (
            (in_group & ~below & ~risk.overridden, MARKERS[at], colour, name),
            (in_group & ~below & risk.overridden, MARKERS[at], "white", f"{name}, overridden"),
            (in_group & below, "v", colour, f"{name}, below the axis"),
        ):
            if rows.any():
                style = {"color": colour, "mfc": face, "mew": 0.7, "ms": 3.5, "label": label}
                axes.plot(risk[point][rows], height[rows], marker, **style)


def _symbol(point: str) -> str:
    return f"$\\mathregular{{F_{{{point[2:]}}}}}$"


def _plain_ticks(axis: Any) -> None:
    low, high = axis.get_view_interval()
    subs = (1,) if high / low > 2000 else (1, 3) if high / low > 60 else (1, 2, 5)
    axis.set_major_locator(LogLocator(subs=(1, 1.5, 2, 3, 5, 7) if high / low < 6 else subs))
    axis.set_major_formatter(_in_full)
    axis.set_minor_formatter("")


def _label(axes: Any, rows: pd.DataFrame, risk: pd.DataFrame, point: str, floor: float) -> None:
    per_pixel = 25.4 / axes.figure.dpi
    width, height = axes.bbox.size * per_pixel

    def on_page(frame: pd.DataFrame) -> np.ndarray:
        pixels = axes.transData.transform(
            np.column_stack([frame[point], np.maximum(frame.f, floor)])
        )
        return (pixels - axes.bbox.min) * per_pixel @ np.array([1, 1j])

    if rows.empty:
        return
    # Points that cannot be told apart share a label.
    spots: dict[complex, list[str]] = {}
    for spot, number in zip(on_page(rows), rows.number, strict=True):
        shared = next((other for other in spots if abs(other - spot) < _SAME_SPOT_MM), spot)
        spots.setdefault(shared, []).append(f"{number:.0f}")
    texts = [
        axes.text(
            0,
            0,
            ", ".join(numbers),
            transform=axes.transAxes,
            size=_LABEL_POINTS,
            ha="center",
            va="center",
            in_layout=False,
            path_effects=[withStroke(linewidth=1.5, foreground="white")],
        )
        for numbers in spots.values()
    ]
    # With no renderer given, matplotlib would make a whole page to measure each text.
    renderer = RendererAgg(1, 1, axes.figure.dpi)
    pixels = np.array([complex(*text.get_window_extent(renderer).size) for text in texts])
    sizes = pixels * per_pixel + 0.6
    anchors = np.array(list(spots))
    centres = labelling.place(anchors, sizes, on_page(risk), (width, height))
    for text, anchor, centre, size in zip(texts, anchors, centres, sizes, strict=True):
        text.set_position((centre.real / width, centre.imag / height))
        x = np.clip(anchor.real, centre.real - size.real / 2, centre.real + size.real / 2)
        y = np.clip(anchor.imag, centre.imag - size.imag / 2, centre.imag + size.imag / 2)
        line = ([anchor.real / width, x / width], [anchor.imag / height, y / height])
        axes.plot(*line, transform=axes.transAxes, color="k", lw=0.45, zorder=1.5)


def _in_full(value: float, _position: float) -> str:
    return np.format_float_positional(value, 10, trim="-")
