"""Length frequencies, age-length keys and proportions at age."""

import numpy as np
import pandas as pd
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

from wgfsa.paper.figure import label_seasons, legend_below, titled_panels
from wgfsa.stock_annex.method.fisheries import in_order
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.writing.phrases import SEX_NAMES
from wgfsa.stock_annex.writing.stock_figures import SEX_STYLES

MOST_PANELS = 6
_SHADES = LinearSegmentedColormap.from_list("", ["white", "#56B4E9", "#0072B2", "#06203A"])


def panel_fisheries(frame: pd.DataFrame) -> list[str]:
    """The fisheries that get a panel: those with the most seasons."""
    seasons = frame.groupby("fishery").season.nunique()
    return in_order(seasons.nlargest(MOST_PANELS).index)


def latest(frame: pd.DataFrame, x: str, label: str, given: Keys, step: float) -> Figure:
    """Each fishery's last proportions by sex, with bands of two standard errors."""
    if x == "age" and "max_age" in given.toothfish_defaults:
        frame = frame[frame.age <= frame.age[frame.proportion > 0].max() + 1]
    names = panel_fisheries(frame)
    lasts = [frame.season[frame.fishery == name].max() for name in names]
    titles = [f"{n}, {given.season_label(last)}" for n, last in zip(names, lasts, strict=True)]
    figure, panels = titled_panels(titles, 35, sharex=True, sharey=True)
    for axes, name, last in zip(panels, names, lasts, strict=True):
        sample = frame[(frame.fishery == name) & (frame.season == last)]
        places = (sample[x] / step).round().astype(int)
        every = np.arange(max(places.min() - 1, 1), places.max() + 1 + (x != "age"))
        middles = (every + 0.5 * (x != "age")) * step
        for sex in (sex for sex in SEX_STYLES if sex in set(sample.sex)):
            rows = sample[sample.sex == sex].set_index(places[sample.sex == sex])
            p, cv = (
                rows[key].reindex(every).astype(float).fillna(0) for key in ("proportion", "cv")
            )
            style = SEX_STYLES[sex]
            low, high = (p * (1 - 2 * cv)).clip(0), p * (1 + 2 * cv)
            axes.fill_between(middles, low, high, color=style["color"], alpha=0.15, lw=0)
            axes.plot(middles, p, label=SEX_NAMES.get(sex, "Unsexed"), lw=1, **style)
        axes.set_xlabel(label)
    panels[0].set_ylim(0, None)
    figure.supylabel("Proportion of the catch", size=8)
    legend_below(figure)
    return figure


def by_season(frame: pd.DataFrame, y: str, label: str, given: Keys, step: float) -> Figure:
    """Proportions by season, with the sexes together. A season with no sample is left grey."""
    names, frame = panel_fisheries(frame), frame[frame.proportion > 0]
    figure, panels = titled_panels(names, 38, sharex=True, sharey=True)
    places = (frame[y] / step).round().astype(int)
    sums = frame.groupby(["fishery", "season", places]).proportion.sum()
    seasons = np.arange(frame.season.min(), frame.season.max() + 1)
    rows = np.arange(places.min(), places.max() + 1)
    for axes, name in zip(panels, names, strict=True):
        grid = sums[name].unstack("season").reindex(rows).fillna(0).reindex(columns=seasons)
        middles = (rows + 0.5 * (y != "age")) * step
        cells = axes.pcolormesh(
            seasons, middles, grid, cmap=_SHADES, vmin=0, vmax=sums.quantile(0.995), rasterized=True
        )
        axes.set_facecolor("0.85")
        label_seasons(axes, list(seasons), given.season_label)
        axes.tick_params(axis="x", labelsize=7)
    figure.colorbar(cells, ax=panels, label="Proportion", shrink=0.7, aspect=25, extend="max")
    figure.supxlabel("Season", size=8)
    figure.supylabel(label, size=8)
    return figure


def keys(frame: pd.DataFrame, width_cm: float, given: Keys) -> Figure:
    """Each key in its last season, with the sexes together."""
    last = frame[frame.season == frame.groupby("key").season.transform("max")]
    groups = list(last.groupby(["key", "season"]))[:MOST_PANELS]
    titles = [f"{key}, {given.season_label(season)}" for (key, season), _ in groups]
    figure, panels = titled_panels(titles, 44, sharex=True, sharey=True)
    counts = [key.groupby(["age", "length_cm"]).otoliths.sum().reset_index() for _, key in groups]
    most = max(cells.otoliths.max() for cells in counts)
    for axes, cells in zip(panels, counts, strict=True):
        dots = axes.scatter(
            cells.age, cells.length_cm + width_cm / 2, 40 * cells.otoliths / most, lw=0
        )
        axes.set_xlabel("Age (years)")
    for n in sorted({1, max(round(most / 2), 1), max(round(most), 1)}):
        panels[-1].scatter([], [], 40 * n / most, dots.get_facecolor(), lw=0, label=str(n))
    panels[-1].legend(title="Otoliths", loc="lower right", fontsize=7, title_fontsize=7)
    figure.supylabel("Length (cm)", size=8)
    return figure
