"""What the assessment's figures share: axes, colours and line styles."""

from functools import partial
from itertools import cycle
from typing import Any

from matplotlib.axes import Axes

from wgfsa.paper import COLOURS, figure
from wgfsa.paper.numbers import percent
from wgfsa.stock_assessment.method.projection.keys import Projection
from wgfsa.stock_assessment.writing.phrases import Season

SEX_COLOURS = {"male": COLOURS[0], "female": COLOURS[1], "combined": COLOURS[2]}
STATUS = "SSB (% of B₀)"
panel_grid = partial(figure.panel_grid, margin_mm=18, most_mm=210)
"""With room for labels and a legend, and squeezed to fit one page."""


def seasons_along(axes: Axes, seasons: Any, label: Season) -> None:
    """Season labels, few enough for a panel that the layout has yet to size."""
    first, last = int(min(seasons)), int(max(seasons))
    columns = axes.get_subplotspec().get_gridspec().ncols  # type: ignore[union-attr]
    ticks = range(last, first - 1, -((last - first) // max(9 // columns, 2) + 1))
    axes.set_xticks(ticks, map(label, ticks))
    axes.set_xlim(first - 0.8, last + 0.8)


def line_styles() -> Any:
    return cycle([{"color": c, "ls": ls} for ls in ("-", "--", ":") for c in COLOURS[:6]])


def reference_lines(axes: Axes, options: Projection, *, upright: bool = False) -> None:
    line = axes.axvline if upright else axes.axhline
    for level, name, colour, dashes in (
        (options.escapement_level, "Target", COLOURS[2], "--"),
        (options.depletion_level, "Depletion", COLOURS[1], ":"),
    ):
        line(100 * level, color=colour, ls=dashes, label=f"{name}, {percent(level, None)}")
