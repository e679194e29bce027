"""The lengths of the fish tagged, scanned and recaptured, and their movement."""

from collections.abc import Mapping, Sequence

import pandas as pd
import shapely
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch

from wgfsa.paper import COLOURS, new_figure
from wgfsa.paper.figure import legend_below
from wgfsa.paper.maps import Map
from wgfsa.paper.numbers import number
from wgfsa.space import coast
from wgfsa.space.geometry import Geometry
from wgfsa.stock_annex.method.fisheries import in_order

_BEND = 0.25  # parts the two arrows between a pair of areas


def tag_lengths(amounts: Mapping[str, pd.Series], edges: Sequence[float]) -> Figure:
    """`amounts` are numbers by the lower edge of their class."""
    figure, axes = new_figure(height_mm=62, width_mm=130)
    for at, (name, numbers) in enumerate(amounts.items()):
        shares = numbers.reindex(edges[:-1], fill_value=0) / numbers.sum()
        axes.stairs(shares, edges, label=name, color=COLOURS[at], ls=("-", "--", ":")[at], lw=1.2)
    axes.set(xlabel="Length (cm)", ylabel="Proportion of fish")
    legend_below(figure)
    return figure


def movement(flows: pd.DataFrame, shapes: Mapping[str, Geometry]) -> Map:
    """Arrows between areas as wholes, so that no position of any vessel shows."""
    used = {name: shapes[name] for name in in_order([*flows.from_area, *flows.to_area])}
    # An area may be drawn far inland.
    seas = [area.difference(coast.land(area.envelope, "c").buffer(0)) for area in used.values()]
    chart = Map.around(seas if all(seas) else used.values(), most_height_mm=70)
    spots = {}
    for at, (name, shape) in enumerate(used.items()):
        tint = to_rgba(COLOURS[at % len(COLOURS)], 0.2)
        chart.areas({name: shape}, named=False, facecolor=tint, edgecolor="0.4")
        sea = chart.on_map(shape).difference(chart.land)
        spots[name] = shapely.maximum_inscribed_circle(sea).coords[0]
    stayed = flows[flows.from_area == flows.to_area].set_index("from_area").recaptured
    box = {"boxstyle": "round,pad=0.25", "facecolor": "white", "edgecolor": "0.4", "lw": 0.5}
    text = {"ha": "center", "va": "center", "size": 7}
    labels = {
        name: chart.axes.text(
            *spot, f"{name}\n{number(stayed.get(name, 0))}", bbox=box, zorder=9, **text
        )
        for name, spot in spots.items()
    }
    moves = flows[flows.from_area != flows.to_area]
    for start, end, fish in moves.itertuples(index=False):
        arrow = FancyArrowPatch(
            spots[start],
            spots[end],
            arrowstyle="-|>",
            connectionstyle=f"arc3,rad={_BEND}",
            patchA=labels[start].get_bbox_patch(),
            patchB=labels[end].get_bbox_patch(),
            mutation_scale=8,
            lw=0.4 + 2.4 * fish / moves.recaptured.max(),
            color="0.15",
            zorder=10,
        )
        chart.axes.add_patch(arrow)
    return chart
