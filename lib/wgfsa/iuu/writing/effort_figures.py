"""The grounds, patrols and days fished, after Figures 1 to 5 of Agnew & Kirkwood (2005)."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
import shapely
from matplotlib import dates
from matplotlib.figure import Figure
from scipy.special import ndtri

from wgfsa.inputs.spelling.dates import MONTHS
from wgfsa.iuu.method import rates
from wgfsa.iuu.reading.keys import Keys
from wgfsa.iuu.reading.records import Data
from wgfsa.iuu.writing.phrases import COVERAGE
from wgfsa.paper import COLOURS, MARKERS, new_figure
from wgfsa.paper.figure import label_panels, legend_below, titled_panels
from wgfsa.paper.maps import Map
from wgfsa.paper.words import count

_PATROLS = {kind: f"Patrol of {areas}" for kind, areas in COVERAGE.items()}


def grounds(data: Data, places: Mapping[str, tuple[float, float]]) -> Map:
    """The polygons, each with its incidents if it is one of the areas, and the named places."""
    spots = [shapely.Point(east, north) for north, east in places.values()]
    chart = Map.around([*data.boundaries.values(), *spots], most_height_mm=70)
    chart.figure.set_figheight(chart.figure.get_figheight() - 0.7)  # inches: it has no key
    sighted = data.incidents.area.value_counts()
    labels = {
        area: f"Area {area}\n{count(sighted.get(area, 0), 'incident')}" for area in data.areas
    }
    for name, (north, east) in places.items():
        spot = chart.position(east, north)
        chart.axes.plot(*spot, "k.", markersize=3, zorder=6)
        chart.axes.annotate(name, spot, (3, 3), textcoords="offset points", size=7, zorder=6)
    chart.areas({labels.get(name, name): shape for name, shape in data.boundaries.items()}, lw=0.8)
    return chart


def simulation() -> Figure:
    """Three invented cruises against five patrols. Times are in no unit."""
    figure, axes = new_figure(height_mm=42)
    patrol, cruise = COLOURS[:2]
    searches = (5, 35, 52, 70, 88)
    axes.broken_barh([(x, 8) for x in (3, 30, 48, 66, 83)], (1.85, 0.3), color=patrol, lw=0)
    axes.vlines(searches, (0.85, 1.15, 0, 1.15, 0), 1.85, color="0.4", linestyles=":", lw=0.8)
    axes.broken_barh([(7, 17), (28, 17), (60, 17)], (0.85, 0.3), color=cruise, lw=0)
    axes.broken_barh([(77, 6)], (0.85, 0.3), facecolor="none", edgecolor=cruise, lw=0.6)
    axes.plot(70, 1, "kx", markersize=6)
    axes.annotate(
        "", (52, 0), (88, 0), arrowprops={"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0}
    )
    notes = [(15.5, "Between searches"), (36.5, "Missed"), (65, "Sighted"), (79, "Leaves early")]
    for x, text in notes:
        axes.text(x, 0.75, text, ha="center", va="top")
    for x in searches:
        axes.text(x, 2.25, "Search", ha="center", va="bottom")
    for x, text in ((52, "E"), (70, "D"), (88, "L")):
        axes.text(x, -0.15, text, ha="center", va="top", style="italic")
    axes.set_yticks([0, 1, 2], ["Days assigned", "IUU cruises", "Patrols"])
    axes.set(xlim=(0, 92), ylim=(-0.6, 2.7), xticks=[], xlabel="Time")
    axes.spines["left"].set_visible(False)
    axes.tick_params(left=False)
    return figure


def calendar(
    patrols: pd.DataFrame, incidents: pd.DataFrame, years: Sequence[int], given: Keys
) -> Figure:
    """Figure 4, with a line for each year."""
    fishing_year = given.fishing_year
    figure, axes = new_figure(height_mm=min(28 + 11 * len(years), 200))
    for row, year in enumerate(years):
        first = fishing_year.first_day(year)
        for (kind, label), colour, offset in zip(
            _PATROLS.items(), COLOURS, (0, 0.24), strict=False
        ):
            of_kind = patrols[patrols.coverage == kind]
            start, days = (of_kind.start - first).dt.days, (of_kind.end - of_kind.start).dt.days + 1
            within = (start + days > 0) & (start < fishing_year.length(year))
            if within.any():
                bars = list(zip(start[within], days[within], strict=True))
                axes.broken_barh(bars, (row + offset - 0.1, 0.2), color=colour, lw=0, label=label)
        sighted = (incidents.date[incidents.year == year] - first).dt.days + 0.5
        if len(sighted):
            axes.plot(sighted, [row - 0.26] * len(sighted), "kx", label="Incident", clip_on=False)
    first = fishing_year.first_day(years[-1])
    months = pd.date_range(first, periods=12, freq="MS")
    axes.set_xticks(
        (months - first).days, [MONTHS[month - 1][:3] for month in months.month], ha="left"
    )
    axes.set_yticks(range(len(years)), map(given.season_label, years))
    axes.set(xlim=(0, 366), ylim=(len(years) - 0.4, -0.6), xlabel="Month", ylabel="Fishing year")
    axes.grid(axis="x")
    legend_below(figure)
    return figure


def windows(incidents: pd.DataFrame) -> Figure:
    """What can be shown of Figure 4 without a calendar."""
    figure, axes = new_figure(height_mm=min(32 + 4 * len(incidents), 200))
    rows = np.arange(len(incidents))
    axes.hlines(rows, incidents.earliest, incidents.latest, lw=3, label="Earliest to latest date")
    axes.plot(incidents.date, rows, "kx", label="Sighting")
    labels = [f"{row.incident} (area {row.area})" for row in incidents.itertuples()]
    step = len(rows) // 45 + 1
    axes.set_yticks(rows[::step], labels[::step])
    axes.set(ylim=(len(rows) - 0.4, -0.6), xlabel="Date", ylabel="Incident")
    axes.xaxis.set_major_locator(dates.AutoDateLocator(minticks=3, maxticks=9))
    short = (incidents.latest.max() - incidents.earliest.min()).days < 150
    axes.xaxis.set_major_formatter(dates.DateFormatter("%d %b\n%Y" if short else "%b %Y"))
    axes.grid(axis="x")
    legend_below(figure)
    return figure


def sightings(observed: pd.DataFrame, fitted: pd.DataFrame) -> Figure:
    """Figure 5."""
    figure, axes = new_figure(width_mm=115, height_mm=80)
    slopes = dict(zip(fitted.coverage, fitted.probability, strict=True))
    for (kind, label), colour, marker in zip(_PATROLS.items(), COLOURS, MARKERS, strict=False):
        if kind in slopes:
            of_kind = observed[observed.coverage == kind]
            share = of_kind.vessels_sighted / of_kind.vessels_present
            axes.plot(of_kind.presence, share, marker, color=colour, label=label, clip_on=False)
            axes.plot([0, 1], [0, slopes[kind]], color=colour)
    axes.set(
        xlim=(0, 1),
        ylim=(0, 1),
        xlabel="Mean share of the patrol for which a vessel was present",
        ylabel="Share of vessels sighted",
    )
    legend_below(figure)
    return figure


def normal_quantiles(licensed_days: pd.DataFrame) -> Figure:
    """Whether the transformed days are near enough normal within each year and area."""
    days = rates.transformed(licensed_days)
    titles = {"sqrt_catch": "(a) Square root of catch", "log_hooks": "(b) Logarithm of hooks"}
    figure, panels = titled_panels(list(titles.values()), row_mm=49, sharey=True)
    for axes, scale in zip(panels, titles, strict=True):
        groups = days.groupby(["year", "area"])[scale]
        spread = groups.transform("std")
        residuals = ((days[scale] - groups.transform("mean")) / spread.where(spread > 0)).dropna()
        if len(residuals):
            points = min(len(residuals), 300)
            levels = (np.arange(points) + 0.5) / points
            axes.plot(ndtri(levels), np.quantile(residuals, levels), "o", markersize=2)
        axes.axline((0, 0), slope=1, color="0.4", lw=0.7)
    label_panels(figure, "Normal quantile")
    panels[0].set_ylabel("Standardised value")
    return figure
