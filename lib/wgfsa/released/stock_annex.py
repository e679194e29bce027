"""Where the first release's modules of `wgfsa.stock_annex` now are."""

from collections.abc import Mapping
from types import SimpleNamespace

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from wgfsa.paper import Markup, Table
from wgfsa.paper.figure import label_seasons, titled_panels
from wgfsa.paper.numbers import exact
from wgfsa.stock_annex.method import tag_numbers
from wgfsa.stock_annex.method.age_keys import AgeKeys
from wgfsa.stock_annex.method.mortality import CatchCurve
from wgfsa.stock_annex.reading import adopted
from wgfsa.stock_annex.reading.keys import Keys, Topic
from wgfsa.stock_annex.writing import fit_figures, tables
from wgfsa.stock_annex.writing.age_figures import panel_fisheries
from wgfsa.stock_annex.writing.doubts import about_scans
from wgfsa.stock_annex.writing.phrases import for_each_sex
from wgfsa.stock_annex.writing.sources import credit, published


def source(given: Keys, topic: Topic) -> str:
    """As `credit`, for a text that also prints the values that were not adopted."""
    if not adopted.values(given, topic):
        return published(given, topic)
    if adopted.lacking(given, topic):
        words = "{}, apart from those left at the defaults for Ross Sea toothfish"
        return Markup(words).format(credit(given, topic))
    return credit(given, topic)


def adopted_by_sex(given: Keys, key: str, unit: str = "") -> str:
    sexes = given.biology.sexes
    return for_each_sex({sex: exact(getattr(values, key)) + unit for sex, values in sexes.items()})


def doubts_about_scans(scans: pd.DataFrame, totals: pd.DataFrame, given: Keys) -> list[str]:
    """Warnings where the fish scanned and the recaptures do not go together."""
    return [doubt.statement for doubt in about_scans(scans, totals, given)]


def bubbles(frame: pd.DataFrame, y: str, label: str, given: Keys, shift: float = 0) -> Figure:
    """Proportions by season, with the sexes together."""
    names = panel_fisheries(frame)
    figure, panels = titled_panels(names, 52, sharex=True, sharey=True)
    sums = frame.groupby(["fishery", "season", y]).proportion.sum().reset_index()
    sums = sums[sums.proportion > 0]
    largest = min(600 / (np.ptp(sums.season) + 1), 60)
    for axes, name in zip(panels, names, strict=True):
        fishery = sums[sums.fishery == name]
        size = largest * fishery.proportion / sums.proportion.max()
        axes.scatter(
            fishery.season, fishery[y] + shift, size, alpha=0.7, lw=0, rasterized=len(sums) > 500
        )
        label_seasons(axes, list(frame.season), given.season_label)
        axes.tick_params(axis="x", labelsize=7)
    figure.supxlabel("Season", size=8)
    figure.supylabel(label, size=8)
    return figure


# These four keep the first release's name for an argument.
def catch_curves(found: Mapping[str, CatchCurve], given: Keys) -> Figure:
    return fit_figures.catch_curves(found, given)


def liberty(found: pd.DataFrame, given: Keys) -> Table:
    return tables.liberty(found, given)


def at_least_recaptures(scanned: pd.DataFrame, found: pd.DataFrame) -> pd.DataFrame:
    return tag_numbers.at_least_recaptures(scanned, found)


def by_season(released: pd.DataFrame, scanned: pd.DataFrame, found: pd.DataFrame) -> pd.DataFrame:
    return tag_numbers.by_season(released, scanned, found)


_METHODS = (
    "age_keys", "catch_at_age", "exports", "fisheries", "fits", "growth", "length_frequencies",
    "length_weight", "maturity", "mortality", "removals", "tag_loss",
)  # fmt: skip
_READERS = ("catch_records", "columns", "fish_records", "records")
_SUBJECTS = ("stock", "catch", "age", "tag")

MODULES: dict[str, list[object]] = {
    **{name: [f"method.{name}"] for name in _METHODS},
    **{name: [f"reading.{name}"] for name in _READERS},
    "adopted": [SimpleNamespace(source=source), "reading.adopted"],
    "figures": [
        SimpleNamespace(bubbles=bubbles),
        *(f"writing.{subject}_figures" for subject in _SUBJECTS),
    ],
    "findings": [
        SimpleNamespace(adopted_by_sex=adopted_by_sex, doubts_about_scans=doubts_about_scans),
        "writing.estimates",
        "writing.phrases",
        "writing.record",
    ],
    "fit_figures": [SimpleNamespace(catch_curves=catch_curves), "writing.fit_figures"],
    "parameters": [
        SimpleNamespace(Keys=AgeKeys),
        "reading.parameters",
        "reading.keys",
        "method.age_keys",
    ],
    "tables": [SimpleNamespace(liberty=liberty), "writing.tables", "writing.record"],
    "tag_numbers": [
        SimpleNamespace(at_least_recaptures=at_least_recaptures, by_season=by_season),
        "method.tag_numbers",
    ],
}
