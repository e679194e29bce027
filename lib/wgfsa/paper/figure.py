"""Figures in the papers' one style, drawn at the size at which they are printed."""

import base64
import io
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from wgfsa.paper.numbers import THIN_SPACE

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

TEXT_WIDTH_MM = 160
TALLEST_MM = 215
MM_PER_INCH = 25.4
# Okabe and Ito's colours, which stay distinct under each kind of colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")
_PNG_DPI = 200
_SCREEN_DPI = 110
_STYLE: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": 8,
    "axes.titlesize": 8,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.formatter.useoffset": False,
    "xtick.major.width": 0.6,
    "ytick.major.width": 0.6,
    "lines.linewidth": 1.2,
    "lines.markersize": 4,
    "legend.frameon": False,
    "grid.color": "0.9",
    "grid.linewidth": 0.5,
    "axes.axisbelow": True,
    "text.parse_math": False,  # a label with two dollar signs is still text
    "svg.hashsalt": "wgfsa",  # the same figure gives the same file
}


@dataclass(frozen=True)
class Drawing:
    """A figure, with the words that describe it to a reader who cannot see it."""

    figure: "Figure"
    alt: str
    schematic: bool = False
    """Whether it shows no data, and so is never stamped as simulated."""

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        png = io.BytesIO()
        self.figure.savefig(png, format="png", dpi=_SCREEN_DPI)
        picture = base64.b64encode(png.getvalue()).decode("ascii")
        return {"image/png": picture, "text/plain": self.alt}, {"image/png": {"alt": self.alt}}


def new_figure(
    rows: int = 1,
    columns: int = 1,
    *,
    height_mm: float = 75,
    width_mm: float = TEXT_WIDTH_MM,
    **options: Any,
) -> tuple["Figure", Any]:
    """A figure and its axes. `options` go to matplotlib's `Figure.subplots`."""
    import matplotlib
    from matplotlib.figure import Figure
    from matplotlib.rcsetup import cycler

    matplotlib.rcParams.update({**_STYLE, "axes.prop_cycle": cycler(color=COLOURS)})
    figure = Figure((width_mm / MM_PER_INCH, height_mm / MM_PER_INCH), layout="constrained")
    return figure, figure.subplots(rows, columns, **options)


def panel_grid(
    panels: int,
    row_mm: float,
    *,
    margin_mm: float = 16,
    most_mm: float = math.inf,
    columns: int | None = None,
    **options: Any,
) -> tuple["Figure", list["Axes"]]:
    """A figure of so many panels, by default three to a row, or two if there are four in all.

    `margin_mm` is the height that labels and a legend take. `options` go to `new_figure`.
    """
    columns = min(panels, columns or (2 if panels == 4 else 3))
    rows = -(-panels // columns)
    height_mm = min(margin_mm + rows * row_mm, most_mm)
    figure, grid = new_figure(rows, columns, height_mm=height_mm, squeeze=False, **options)
    for spare in range(panels, rows * columns):
        grid.flat[spare].remove()
        grid.flat[spare - columns].tick_params(labelbottom=True)
    return figure, list(grid.flat[:panels])


def titled_panels(
    titles: Sequence[str], row_mm: float, **options: Any
) -> tuple["Figure", list["Axes"]]:
    """A `panel_grid` in which each panel has a title, and labels along its own bottom."""
    figure, panels = panel_grid(len(titles), row_mm, **options)
    for axes, title in zip(panels, titles, strict=True):
        axes.set_title(title)
        axes.tick_params(labelbottom=True)
    return figure, panels


def label_panels(figure: "Figure", bottom: str, left: str = "") -> None:
    """Name the axes of a grid. Each column carries its own label, to leave room for a legend."""
    if left:
        figure.supylabel(left, size=8)
    lowest = {axes.get_subplotspec().colspan.start: axes for axes in figure.axes}  # type: ignore[union-attr]
    for axes in lowest.values():
        axes.set_xlabel(bottom)


def thousands(axis: "Axis") -> None:
    """Set off the thousands on an axis as the tables do."""
    axis.set_major_formatter(_with_thousands)


def _with_thousands(value: float, _position: float) -> str:
    return f"{round(value, 10) + 0:,.10g}".replace(",", THIN_SPACE).replace("-", "−")


def label_seasons(axes: "Axes", years: Sequence[int], label: Callable[[int], str]) -> None:
    """Name the seasons along the bottom, as many as there is room for, ending with the last."""
    first, last = min(years), max(years)
    room = max(int(axes.bbox.width / axes.figure.dpi * 2.1), 2)
    ticks = range(last, first - 1, -((last - first) // room + 1))
    axes.set_xticks(ticks, map(label, ticks))
    axes.set_xlim(first - 0.6, last + 0.6)


def legend_below(figure: "Figure", columns: int = 4) -> None:
    """One legend for all the panels, with each label once."""
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if entries:
        # Long labels need fewer columns to stay on the page.
        fits = int(figure.get_figwidth() * 15 / (max(map(len, entries)) + 6))
        figure.legend(
            entries.values(), entries, loc="outside lower center", ncols=max(min(columns, fits), 1)
        )


@contextmanager
def labels_restored(figure: "Figure") -> Iterator[None]:
    """Afterwards the figure has its own words again, since a paper may draw it once more."""
    from matplotlib.text import Text

    texts = {text: text.get_text() for text in figure.findobj(Text)}
    try:
        yield
    finally:
        for text, words in texts.items():
            text.set_text(words)


def pictures(figure: "Figure", simulated: bool) -> dict[str, Any]:
    """The figure as a notebook stores it: vectors for PDF and HTML, pixels for Word."""
    import matplotlib

    if simulated and not figure.findobj(lambda artist: artist.get_gid() == "simulated"):
        # As the title of the whole figure, so that the layout leaves room for it.
        figure.suptitle(
            "Simulated data", x=0.995, ha="right", size=7, color="0.35", gid="simulated"
        )
    for axes in figure.axes:
        # An unclipped line with no points would otherwise squeeze its panel to nothing.
        for line in axes.lines:
            line.set_in_layout(False)
    png, svg = io.BytesIO(), io.StringIO()
    # With any engine in place, even the one called "none", saving draws a figure twice.
    own_dpi, figure.dpi = figure.dpi, _PNG_DPI
    engine = figure.get_layout_engine()
    if figure.axes and engine:
        engine.execute(figure)
    figure.dpi = own_dpi
    with matplotlib.rc_context({"figure.autolayout": False}):
        figure.set_layout_engine(None)
    figure.savefig(png, format="png", dpi=_PNG_DPI, metadata={"Software": None})
    figure.savefig(svg, format="svg", dpi=_PNG_DPI, metadata={"Date": None, "Creator": None})
    if engine:
        figure.set_layout_engine(engine)  # the figure may be changed, and drawn again
    width_mm, height_mm = figure.get_size_inches() * MM_PER_INCH
    scale = min(1, TEXT_WIDTH_MM / width_mm, TALLEST_MM / height_mm)
    return {
        "svg": svg.getvalue(),
        "png": base64.b64encode(png.getvalue()).decode("ascii"),
        "width_mm": round(float(width_mm * scale), 1),
    }
