"""The catch, and the catch for each hook, by season and fishery."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from wgfsa.paper import COLOURS, MARKERS, new_figure
from wgfsa.paper.figure import label_seasons, legend_below, thousands
from wgfsa.stock_annex.method.fisheries import in_order
from wgfsa.stock_annex.reading.keys import Keys

_HATCHES = ("", "////", "....", "xxxx")


def removals(catches: pd.DataFrame, given: Keys) -> Figure:
    figure, axes = new_figure(height_mm=72)
    wide = catches.pivot(index="season", columns="fishery", values="catch_t").fillna(0)
    below = np.zeros(len(wide))
    for at, name in enumerate(in_order(wide)):
        turn, colour = divmod(at, len(COLOURS))
        style = {"color": COLOURS[colour], "hatch": _HATCHES[turn % len(_HATCHES)], "lw": 0}
        axes.bar(wide.index, wide[name], bottom=below, label=name, edgecolor="white", **style)
        below = below + wide[name].to_numpy()
    label_seasons(axes, list(wide.index), given.season_label)
    axes.set(xlabel="Season", ylabel="Catch (tonnes)", ylim=(0, 1.05 * below.max() or 1))
    thousands(axes.yaxis)
    legend_below(figure, 7)
    return figure


def cpue(catches: pd.DataFrame, given: Keys) -> Figure:
    figure, axes = new_figure(height_mm=68)
    known = catches.dropna(subset="cpue_kg_per_hook")
    years = range(known.season.min(), known.season.max() + 1)
    order = in_order(catches.fishery)
    for name in in_order(known.fishery):
        fishery, at = known[known.fishery == name].set_index("season"), order.index(name)
        style = {"color": COLOURS[at % len(COLOURS)], "marker": MARKERS[at % len(MARKERS)]}
        axes.plot(years, fishery.cpue_kg_per_hook.reindex(years), label=name, ms=3, lw=0.9, **style)
    label_seasons(axes, years, given.season_label)
    axes.set(xlabel="Season", ylabel="Nominal CPUE (kg per hook)", ylim=(0, None))
    legend_below(figure, 7)
    return figure
