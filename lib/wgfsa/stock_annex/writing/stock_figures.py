"""The stock's map, and the curves that its adopted values define."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import shapely
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from wgfsa.paper import COLOURS
from wgfsa.paper.figure import legend_below, titled_panels
from wgfsa.paper.maps import Map
from wgfsa.space import ross_sea
from wgfsa.space.geometry import Geometry
from wgfsa.stock import curves
from wgfsa.stock_annex.reading import adopted
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.writing.phrases import SEX_NAMES

SEX_STYLES: dict[str, dict[str, Any]] = {
    "male": {"color": COLOURS[0], "linestyle": "-"},
    "female": {"color": COLOURS[1], "linestyle": "--"},
    "combined": {"color": COLOURS[0], "linestyle": "-"},
    "unknown": {"color": "0.5", "linestyle": ":"},
}


def region() -> Map:
    """Figure 1 of Grüss, Dunn & Parker (2021)."""
    zones, open_areas = ross_sea.mpa(), ross_sea.open_areas()
    units = {n: s for n, s in ross_sea.ssrus().items() if n[:3] == "881" or n in ("882A", "882B")}
    edge = np.linspace(150, 210, 13)
    longitude = (np.append(edge, [210, 180, 160]) + 180) % 360 - 180
    chart = Map(longitude, [-60] * len(edge) + [-78, -79, -78], most_height_mm=105)
    general = shapely.union_all([shape for name, shape in zones.items() if name[:3] == "GPZ"])
    fills: dict[str, tuple[Geometry, dict[str, Any]]] = {
        "N70": (open_areas["N70"], {"facecolor": "#DCEEF8"}),
        "S70": (open_areas["S70"], {"facecolor": "#8CC4E6"}),
        "Special Research Zone (SRZ)": (zones["SRZ"], {"facecolor": "#E69F00"}),
        "General Protection Zones (i)–(iii)": (general, {"facecolor": "#FBE6BC"}),
        "Krill Research Zone (KRZ)": (zones["KRZ"], {"facecolor": "#B9E2D2"}),
    }
    for name, (shape, style) in fills.items():
        chart.areas({name: shape}, named=False, edgecolor="none", zorder=0.5, **style)
    chart.areas(units, edgecolor="0.4", lw=0.4)
    chart.axes.spines[:].set_zorder(8)
    chart.areas(zones, named=False, edgecolor=COLOURS[1], lw=0.8)
    whole = shapely.union_all([*zones.values(), *open_areas.values()])
    chart.areas({"": whole}, named=False, edgecolor="black", lw=1.1)
    handles = [Patch(label=name, **style) for name, (_, style) in fills.items()]
    handles.append(Patch(label="Marine protected area", facecolor="none", edgecolor=COLOURS[1]))
    chart.figure.legend(handles=handles, loc="outside lower center", ncols=3, fontsize=7)
    return chart


def own_areas(boundaries: Mapping[str, Geometry]) -> Map:
    chart = Map.around(boundaries.values())
    chart.areas(boundaries, edgecolor="black", lw=0.8)
    return chart


def adopted_panels(given: Keys) -> dict[str, list[str]]:
    """Each relationship that the adopted values define, with the sexes for which they do."""
    needs = {
        "Growth": ("linf", "k", "t0"),
        "Weight": ("a", "b", "linf"),
        "Maturity": ("a50", "ato95"),
        "Stock-recruitment": ("steepness",),
    }
    defined = {
        panel: [
            sex
            for sex in SEX_NAMES
            if np.isfinite([adopted.value(given, sex, k) for k in keys]).all()
        ]
        for panel, keys in needs.items()
    }
    return {panel: sexes for panel, sexes in defined.items() if sexes}


def adopted_curves(given: Keys) -> Figure:
    drawn = adopted_panels(given)
    titles = [f"({letter}) {name}" for letter, name in zip("abcd", drawn, strict=False)]
    figure, panels = titled_panels(titles or ["No relationship has been adopted"], 49.5)
    for axes, (panel, sexes) in zip(panels, drawn.items(), strict=False):
        if panel == "Stock-recruitment":
            _recruitment(axes, given.biology.steepness)
        else:
            for sex in sexes:
                _life_history(axes, panel, sex, given)
        axes.set(xlim=(0, None), ylim=(0, None))
    if drawn.keys() - {"Stock-recruitment"}:
        legend_below(figure)
    return figure


def _life_history(axes: Any, panel: str, name: str, given: Keys) -> None:
    sex, style = given.biology.sexes[name], SEX_STYLES[name] | {"label": SEX_NAMES[name]}
    oldest: float = given.max_age
    if "max_age" in given.toothfish_defaults:
        # With no plus group of its own, a curve is drawn until it has levelled off.
        oldest = max(sex.a50 + 2 * sex.ato95 if panel == "Maturity" else 4 / sex.k, 2)
    ages = np.linspace(1, oldest, 200)
    reach = 1.96 * np.nan_to_num(adopted.value(given, name, "cv"))
    if panel == "Growth":
        mean = curves.length_at_age(ages, sex.linf, sex.k, sex.t0)
        band = (mean * (1 - reach), mean * (1 + reach))
        axes.fill_between(ages, *band, color=style["color"], alpha=0.12, lw=0)
        axes.plot(ages, mean, **style)
        axes.set(xlabel="Age (years)", ylabel="Length (cm)")
    elif panel == "Weight":
        lengths = np.linspace(0, sex.linf * (1 + reach), 200)
        axes.plot(lengths, 1000 * curves.weight_at_length(lengths, sex.a, sex.b), **style)
        axes.set(xlabel="Length (cm)", ylabel="Weight (kg)")
    else:
        axes.plot(ages, curves.logistic(ages, sex.a50, sex.ato95), **style)
        axes.set(xlabel="Age (years)", ylabel="Proportion mature")


def _recruitment(axes: Any, steepness: float) -> None:
    status = np.linspace(0, 1, 200)[1:]
    axes.plot(status, curves.beverton_holt(status, steepness), color="black")
    axes.plot([0, 0.2, 0.2], [steepness, steepness, 0], ":", color="0.4", lw=0.8)
    axes.set(xlabel="Spawning biomass / B₀", ylabel="Recruitment / R₀")
