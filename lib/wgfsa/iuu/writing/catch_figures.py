"""Figures of fish and birds, after Figures 6 and 7 of Agnew & Kirkwood (2005)."""

from itertools import cycle
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from wgfsa.iuu.reading.keys import Keys
from wgfsa.iuu.writing.phrases import headings, scenario_name
from wgfsa.paper import COLOURS, MARKERS
from wgfsa.paper.figure import label_seasons, legend_below, panel_grid, thousands
from wgfsa.paper.wording import Wording

say = Wording("wgfsa.iuu", "catch_figures")


def estimates(results: pd.DataFrame, given: Keys) -> Figure:
    """Figure 6."""
    scenarios = results.groupby("scenario", sort=False)
    return _intervals({scenario_name(name): central(rows) for name, rows in scenarios}, given)


def comparison(baseline: pd.DataFrame, others: pd.DataFrame, given: Keys) -> Figure:
    """Figure 7, for the quantities that others have estimated."""
    baseline = baseline[baseline.quantity.isin(others.quantity)]
    series = {"This paper": central(baseline)} | dict(iter(others.groupby("source")))
    return _intervals(series, given)


def panels(quantities: set[str], given: Keys) -> str:
    """What a figure of these quantities shows, to start its caption."""
    form = "birds" if "birds" in quantities else "fish"
    return say("panels", "fish and birds" if len(quantities) > 1 else form, species=given.species)


def central(results: pd.DataFrame) -> pd.DataFrame:
    """The mean for fish, and the median for birds, whose distribution is very skewed."""
    return results.assign(
        estimate=results["mean"].where(results.quantity == "fish", results["median"])
    )


def _intervals(series: dict[Any, pd.DataFrame], given: Keys) -> Figure:
    years = sorted({year for frame in series.values() for year in frame.year})
    drawn = headings(pd.concat(series.values()))
    figure, grid = panel_grid(len(drawn), 43, margin_mm=29, columns=1 if len(years) > 4 else 2)
    for axes, letter, (what, heading) in zip(grid, "ab", drawn.items(), strict=False):
        styles = zip(series.items(), cycle(COLOURS), cycle(MARKERS))
        for place, ((name, frame), colour, marker) in enumerate(styles):
            points = frame[frame.quantity == what]
            x = points.year + (place - (len(series) - 1) / 2) * min(0.16, 0.7 / len(series))
            unseen = points["mean"].eq(0) if "mean" in points else pd.Series(False, points.index)
            axes.vlines(x[~unseen], points.lower[~unseen], points.upper[~unseen], colour)
            axes.vlines(x[unseen], 0, points.upper[unseen], colour, "dashed")
            axes.plot(x, points.estimate, marker, color=colour, label=name, clip_on=False, zorder=3)
        label_seasons(axes, years, given.season_label)
        axes.set_title(f"({letter})" if len(drawn) > 1 else "")
        axes.set(ylabel=heading, xlabel="Fishing year", ylim=(0, None))
        thousands(axes.yaxis)
        axes.grid(axis="y")
    legend_below(figure)
    return figure
