"""Equal-area maps of any region. South of 50°S they follow CCAMLR's convention."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import shapely
from matplotlib.collections import PolyCollection
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import withStroke
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike
from pyproj import CRS, Transformer

from wgfsa.paper.figure import MM_PER_INCH, TEXT_WIDTH_MM, new_figure, thousands
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined
from wgfsa.space import coast
from wgfsa.space.geometry import (
    DEGREES,
    Geometry,
    central_meridian,
    cut_at_180,
    polygonal,
    project,
)

say = Wording("wgfsa.paper", "maps")
LAND = "0.78"
_POLAR_LATITUDE = -50
_ROSS_SEA_DEGREES = 22  # a map centred this near 180° has 180° at the top
_ANTARCTICA_M = 3e6  # from the pole to the tip of the Peninsula
_NAME_PT = 6.5
_SPACINGS = (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30)


class Map:
    """A map that holds the given positions, with coast, graticule and inset.

    It is a figure of its own, unless it is given a `panel`: axes in a grid as wide as the text.
    """

    def __init__(
        self,
        longitude: ArrayLike,
        latitude: ArrayLike,
        *,
        most_height_mm: float = 125,
        panel: Any = None,
    ) -> None:
        lon, lat = np.asarray(longitude, dtype=float), np.asarray(latitude, dtype=float)
        self.meridian = central_meridian(lon)
        self.polar = bool(lat.max() <= _POLAR_LATITUDE)
        parallel = -90 if self.polar else round((lat.min() + lat.max()) / 2, 1)
        if self.polar:
            ross_sea = 180 - abs(self.meridian) <= _ROSS_SEA_DEGREES
            self.meridian = 180 if ross_sea else 10 * round(self.meridian / 10)
        # With the pole as its centre this is EPSG:6932, turned to put that meridian at the top.
        crs = CRS.from_dict(
            {"proj": "laea", "lat_0": parallel, "lon_0": self.meridian, "datum": "WGS84"}
        )
        self._forward = Transformer.from_crs(DEGREES, crs, always_xy=True)
        self._points = np.column_stack(self._forward.transform(lon, lat))
        self.frame, self._corner = _frame_around(self._points, 0.55 if panel else 0.8)
        west, south, east, north = self.frame.bounds
        self._columns = panel.get_gridspec().ncols if panel else 1
        width_mm = min(
            (TEXT_WIDTH_MM - 24) / self._columns, most_height_mm * (east - west) / (north - south)
        )
        self.height_mm = width_mm * (north - south) / (east - west)
        size = {"width_mm": max(width_mm + 24, 110), "height_mm": self.height_mm + 28}
        self.axes = panel or new_figure(1, 1, **size)[1]
        self.figure: Figure = self.axes.figure
        self._metres_per_pt = (east - west) / width_mm * MM_PER_INCH / 72
        self._outlines: Geometry = shapely.MultiLineString()
        self._names: dict[Text, tuple[Geometry, bool]] = {}
        self._name_boxes: dict[Text, Geometry] = {}
        self.axes.set(xlim=(west, east), ylim=(south, north), aspect="equal")
        self.axes.spines[:].set_visible(True)
        window = self._window(self.frame)
        self.land = self.on_map(coast.land(window, "i" if east - west < 6e6 else "l"))
        self._fill(self.axes, self.land, facecolor=LAND, edgecolor=LAND, lw=0.3, zorder=3)
        self._graticule(window)
        if not panel or panel.get_subplotspec().is_first_col():
            self._inset()
        else:
            panel.tick_params(labelleft=False)

    @classmethod
    def around(cls, shapes: Iterable[Geometry], **options: Any) -> "Map":
        """A map that holds the given shapes."""
        points = shapely.get_coordinates(shapely.segmentize(list(shapes), 1))
        return cls(*points.T, **options)

    @property
    def credit(self) -> str:
        """The projection and, if any coast is in the frame, its source, for the caption."""
        return credit(self)

    def position(self, longitude: float, latitude: float) -> tuple[float, float]:
        """Where a place is on the map's axes."""
        return self._forward.transform(longitude, latitude)

    def areas(self, shapes: Mapping[str, Geometry], *, named: bool = True, **style: Any) -> None:
        """Outline areas, or with `facecolor` or `hatch` fill them. `label` is for the legend."""
        style = {"facecolor": "none", "edgecolor": "0.45", "lw": 0.5, "zorder": 2} | style
        for name, shape in shapes.items():
            drawn = self.on_map(shape)
            if drawn.is_empty:
                continue
            self._fill(self.axes, drawn, **style)
            if style["edgecolor"] != "none":
                self._outlines = self._outlines.union(polygonal(drawn).boundary)
            x, y, side, _ = self._corner
            in_view = drawn.intersection(self.frame).difference(
                shapely.box(x, y, x + side, y + side)
            )
            if named and in_view.difference(self.land).area > 0.003 * self.frame.area:
                is_cut = in_view.area < shapely.area(project(shape, self._forward)) / 2
                self._names[self.name(name, in_view.centroid)] = in_view, is_cut
        # A later outline may cross an earlier name.
        for text, (area, is_cut) in self._names.items():
            if text not in self._name_boxes or self._outlines.intersects(self._name_boxes[text]):
                self._place(text, area, is_cut)

    def name(self, text: str, spot: Geometry) -> Text:
        halo = [withStroke(linewidth=1.5, foreground="white")]
        options = {"ha": "center", "va": "center", "size": _NAME_PT, "color": "0.25", "zorder": 6}
        return self.axes.text(spot.x, spot.y, text, path_effects=halo, **options)

    def cells(
        self,
        west: ArrayLike,
        south: ArrayLike,
        size: tuple[float, float],
        values: ArrayLike | None = None,
        label: str = "",
    ) -> None:
        """Grid cells, `size` degrees of latitude by longitude: blue-grey, or coloured by
        `values`, with a key if they have a `label`."""
        across = np.array([0, 0.5, 1, 1, 0.5, 0]) * size[1]
        up = np.array([0, 0, 0, 1, 1, 1]) * size[0]
        lon, lat = np.add.outer(np.asarray(west), across), np.add.outer(np.asarray(south), up)
        corners = list(np.stack(self._forward.transform(lon, lat.clip(-90, 90)), axis=-1))
        if values is None:
            grey = PolyCollection(corners, color="#9db4c6", lw=0.2, zorder=2.5)
            self.axes.add_collection(grey, autolim=False)
            return
        amounts = np.asarray(values, dtype=float)
        low, high = amounts.min(), amounts.max()
        wide = low > 0 and high > 50 * low
        scale = LogNorm(max(low, high / 1000), high) if wide else Normalize(min(low, 0), high or 1)
        cells = PolyCollection(
            corners, array=amounts, cmap="plasma_r", norm=scale, edgecolors="face", lw=0.2, zorder=5
        )
        self.axes.add_collection(cells, autolim=False)
        if not label:
            return
        narrow = self._columns > 1
        bar = self.figure.colorbar(
            cells,
            location="bottom",
            shrink=0.85 if narrow else 0.55,
            aspect=16 if narrow else 30,
            pad=0.03,
            label=label,
            extend="min" if wide and low < high / 1000 else "neither",
        )
        if not wide and (amounts == amounts.round()).all():
            bar.locator = MaxNLocator(6, integer=True)
        thousands(bar.ax.xaxis)
        bar.ax.xaxis.set_minor_formatter("")

    def on_map(self, shape: Geometry) -> Geometry:
        """A shape in the map's metres, with its two sides of 180° joined."""
        parts = shapely.get_parts(polygonal(project(shape, self._forward)))
        # A grid of one metre makes the two edges along 180° one and the same line.
        joined = shapely.union_all(parts, grid_size=1)
        width = self.frame.bounds[2] - self.frame.bounds[0]
        return joined.simplify(width / 5000).intersection(self.frame.buffer(width / 50))

    def _window(self, frame: Geometry) -> Geometry:
        """A box in degrees that holds a frame."""
        west, south, east, north = frame.bounds
        x, y = np.meshgrid(np.linspace(west, east, 60), np.linspace(south, north, 60))
        lon, lat = self._forward.transform(x.ravel(), y.ravel(), direction="INVERSE")
        lon, lat = lon[np.isfinite(lon)], lat[np.isfinite(lat)]
        offset = (lon - self.meridian + 180) % 360 - 180
        margin = np.ptp(lat) / 20
        low, high = max(lat.min() - margin, -90), min(lat.max() + margin, 90)
        if np.ptp(offset) > 300:
            return shapely.box(-180, low, 180, high)
        first, last = self.meridian + offset.min() - margin, self.meridian + offset.max() + margin
        return cut_at_180(shapely.box(first, low, last, high))

    def _graticule(self, window: Geometry) -> None:
        _, low, _, high = window.bounds
        across = window.area / (high - low)
        lat_step = next((step for step in _SPACINGS if (high - low) / step <= 7), 30)
        most = 22 if self.polar and self._columns == 1 else 8
        lon_step = next((step for step in _SPACINGS if across / step <= most), 30)
        meridians = {
            _degrees(lon, "EW"): shapely.LineString([(lon, max(low, -85)), (lon, min(high, 85))])
            for lon in np.arange(-180, 180, lon_step)
            if window.intersects(shapely.Point(lon, (low + high) / 2))
        }
        ends = (self.meridian - 179.9, self.meridian + 179.9)
        parallels = {
            _degrees(lat, "NS"): shapely.LineString([(ends[0], lat), (ends[1], lat)])
            for lat in np.arange(np.ceil(low / lat_step) * lat_step, high, lat_step)
            if abs(lat) < 90
        }
        west, south, east, north = self.frame.bounds
        # Around the pole the meridians fan out to the top; elsewhere they are named at the bottom.
        level = north if self.polar else south
        self.axes.tick_params(
            top=self.polar,
            labeltop=self.polar,
            bottom=not self.polar,
            labelbottom=not self.polar,
            labelsize=7,
            length=2,
        )
        apart = max((east - west) / 12, 27 * self._metres_per_pt)
        edges = (
            (meridians, self.axes.xaxis, [(west, level), (east, level)], 0, apart),
            (parallels, self.axes.yaxis, [(west, south), (west, north)], 1, (north - south) / 25),
        )
        for lines, axis, edge, which, room in edges:
            ticks: dict[float, str] = {}
            for text, line in lines.items():
                drawn = project(line, self._forward)
                for part in shapely.get_parts(drawn.intersection(self.frame).simplify(room / 500)):
                    self.axes.plot(*shapely.get_coordinates(part).T, color="0.86", lw=0.4, zorder=1)
                for crossing in shapely.get_coordinates(
                    drawn.intersection(shapely.LineString(edge))
                ):
                    if all(abs(crossing[which] - other) > room for other in ticks):
                        ticks[crossing[which]] = text
            axis.set_ticks(list(ticks), list(ticks.values()))

    def _inset(self) -> None:
        inset = self.axes.inset_axes(self._corner, transform=self.axes.transData, zorder=7)
        furthest = np.abs(self.frame.bounds).max()
        reach = max(3.2e6, 1.1 * furthest) if self.polar else np.clip(2 * furthest, 2e6, 8e6)
        view = shapely.box(-reach, -reach, reach, reach)
        land = polygonal(project(coast.land(self._window(view), "c"), self._forward))
        self._fill(inset, land.simplify(reach / 200), facecolor=LAND, edgecolor=LAND, lw=0.3)
        self._fill(inset, self.frame, facecolor="none", edgecolor="#D55E00", lw=0.8)
        inset.set(xlim=(-reach, reach), ylim=(-reach, reach), xticks=[], yticks=[])
        inset.spines[:].set_visible(True)

    def _place(self, text: Text, area: Geometry, is_cut: bool) -> None:
        """Put a name inside its area, clear of lines and positions, and at sea if it can be.

        With no such place it goes on a white patch, unless its area is empty and mostly unseen.
        """
        lines, em = text.get_text().split("\n"), _NAME_PT * self._metres_per_pt
        across, up = (0.33 * max(map(len, lines)) + 0.2) * em, 0.6 * len(lines) * em
        free = area.difference(self._outlines.intersection(area).buffer(em / 20, quad_segs=1))
        points = self._points[shapely.contains_xy(area.buffer(em), *self._points.T)]
        taken = shapely.multipoints(np.unique((points / em * 2).round() * em / 2, axis=0))
        clear = free.difference(taken.buffer(em / 2, quad_segs=2)) if len(points) else free
        west, south, east, north = area.bounds
        x, y = np.reshape(
            np.meshgrid(np.linspace(west, east, 45), np.linspace(south, north, 45)), (2, -1)
        )
        sea = clear.difference(self.land)
        for room, angle in (
            (sea, 0),
            (clear, 0),
            (sea, 90),
            (clear, 90),
            (area.buffer(across).intersection(self.frame), None),
        ):
            dx, dy = (up, across) if angle else (across, up)
            shapely.prepare(room)
            boxes = shapely.box(x - dx, y - dy, x + dx, y + dy)
            fits = shapely.contains(room, boxes)
            if fits.any():
                best = room if angle is not None else sea if sea.area else area
                middle = shapely.get_point(shapely.maximum_inscribed_circle(best, em / 4), 0)
                nearest = np.argmin(np.where(fits, np.hypot(x - middle.x, y - middle.y), np.inf))
                patch = {"facecolor": "white", "lw": 0, "pad": 0.6} if angle is None else None
                text.set(x=x[nearest], y=y[nearest], rotation=angle or 0, bbox=patch)
                text.set_visible(not (patch and is_cut and not len(points)))
                self._name_boxes[text] = boxes[nearest]
                return
        text.set_visible(False)

    @staticmethod
    def _fill(axes: Any, shape: Geometry, **style: Any) -> None:
        parts = [part for part in shapely.get_parts(shapely.get_parts(shape)) if part.area]
        rings = shapely.get_rings(shapely.orient_polygons(parts)) if parts else []
        paths = [Path(shapely.get_coordinates(ring), closed=True) for ring in rings]
        if paths:
            axes.add_artist(PathPatch(Path.make_compound_path(*paths), **style))


def credit(*charts: Map) -> str:
    """The projection and coast of one map, or of the panels of a figure."""
    is_polar = all(chart.polar for chart in charts)
    meridians = dict.fromkeys(_degrees(chart.meridian, "EW") for chart in charts)
    projection = say("projection", "polar" if is_polar else "", meridians=meridians)
    land = shapely.union_all([chart.land.intersection(chart.frame) for chart in charts])
    if land.area < 1e-4 * charts[0].frame.area:
        return projection
    antarctic = charts[0].polar and land.distance(shapely.Point(0, 0)) < _ANTARCTICA_M
    return joined(projection, say("coast", "Antarctic" if antarctic else "", source=coast.SOURCE))


def _frame_around(
    points: np.ndarray, narrowest: float
) -> tuple[Geometry, tuple[float, float, float, float]]:
    """A frame that is neither very flat nor very tall, and an empty corner of it for the inset."""
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    width, height = np.maximum(np.ptp(points, axis=0) * 1.1, 1e5)
    half = np.array([max(width, narrowest * height), max(height, 0.45 * width)]) / 2
    (west, south), (east, north) = middle - half, middle + half
    side = 0.48 * half.min()
    for x, y in (
        (east - side, north - side),
        (west, north - side),
        (west, south),
        (east - side, south),
    ):
        if not shapely.contains_xy(shapely.box(x, y, x + side, y + side), *points.T).any():
            return shapely.box(west, south, east, north), (x, y, side, side)
    return shapely.box(west, south, east + side, north), (east, north - side, side, side)


def _degrees(value: float, letters: str) -> str:
    size = round(abs(value), 3)
    return f"{size:g}°" + ("" if size in (0, 180) else letters[bool(value < 0)])
