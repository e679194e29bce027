"""Where gear was lost."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from wgfsa.lost_gear.method.cells import cells
from wgfsa.lost_gear.reading.keys import Keys
from wgfsa.lost_gear.writing import figures
from wgfsa.lost_gear.writing.grooming import Groomed
from wgfsa.paper import Drawing
from wgfsa.paper.maps import Map, credit
from wgfsa.paper.numbers import number
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import joined
from wgfsa.space.geometry import Geometry, cell_corners

say = Wording("wgfsa.lost_gear", "maps")

_WORST_CELLS = 10


@dataclass(frozen=True)
class Maps:
    """The losses in each cell of a grid."""

    cells_fished: int
    cells_with_loss: int
    """Those whose loss may be shown. With none, there are no maps."""
    by_cell: pd.DataFrame = field(repr=False)
    """Each cell's west and south edges in degrees, sets_with_loss, rate and index_of_loss."""
    _sets: pd.DataFrame = field(repr=False)
    _given: Keys = field(repr=False)
    _boundaries: Mapping[str, Geometry] = field(repr=False)
    _area: str

    @property
    def cell_size(self) -> str:
        latitude, longitude = self._given.cell_degrees
        return say("cell_size", latitude=latitude, longitude=longitude)

    @property
    def how_often_cells_lost(self) -> str:
        """Such as `on up to 12 sets in one cell`."""
        most = self.by_cell.sets_with_loss.max()
        return say("how_often_cells_lost", "" if most > 1 else "once each", sets=most)

    @property
    def highest_rate(self) -> str:
        """Such as `0.85, is from two groomed sets`."""
        highest = self._highest("rate")
        cell, form = highest.iloc[0], "a tie" if len(highest) > 1 else ""
        return say("highest_rate", form, rate=cell.rate, sets=cell.groomed_sets, cells=len(highest))

    def _highest(self, column: str) -> pd.DataFrame:
        values = self.by_cell[column]
        return self.by_cell[np.isclose(values, values.max(), rtol=1e-9, atol=0)]

    @property
    def where_index_is_highest(self) -> str:
        """A sentence on the worst cell's position, and on the areas of the worst few."""
        if (tied := len(self._highest("index_of_loss"))) > 1:
            return say("where_index_is_highest", "a tie", cells=tied)
        worst = self.by_cell.nlargest(min(_WORST_CELLS, self.cells_with_loss), "index_of_loss")
        size = self._given.cell_degrees
        position = _middle(worst.iloc[0], size)
        if self._sets.ssru.nunique() < 2 or self.cells_with_loss <= _WORST_CELLS:
            return say("where_index_is_highest", position=position)
        lossy = self._sets[(self._sets.groomed_lost > 0) & self._sets.latitude.notna()]
        west, south = cell_corners(lossy.longitude, lossy.latitude, size)
        areas = lossy.assign(west=west, south=south).merge(worst[["west", "south"]]).ssru
        spread = "one area" if areas.nunique() == 1 else "several areas"
        return say(
            "where_index_is_highest",
            f"the worst cells are in {spread}",
            position=position,
            cells=len(worst),
            area=self._area,
            areas=areas.value_counts().index,
        )

    @property
    def why_there_are_none(self) -> str:
        """A sentence, if there are losses but too few vessels in each cell to show any."""
        least = self._given.min_vessels_per_cell
        lost = (self._sets.groomed_lost > 0).any()
        if not (lost and least > 1 and self.cells_fished and not self.cells_with_loss):
            return ""
        return say("why_there_are_none", vessels=least)

    @property
    def what_is_left_out(self) -> str:
        """Sentences on the sets with no position, and on the cells with too few vessels."""
        parts = []
        if unplaced := self._sets.latitude.isna().sum():
            parts.append(say("what_is_left_out", "sets with no position", sets=unplaced))
        if (least := self._given.min_vessels_per_cell) > 1:
            withheld = self.by_cell.sets[~self.by_cell.shown].sum()
            parts.append(
                say("what_is_left_out", "cells with few vessels", vessels=least, sets=withheld)
            )
        return joined(*parts)

    @property
    def credit(self) -> str:
        """The projection and sources, and what the rows of maps are if there are two."""
        if not self.cells_with_loss:
            return ""
        apart = len(self._charts) > len(figures.MAP_LABELS)
        return joined(say("credit", "two grounds") if apart else "", credit(*self._charts))

    @cached_property
    def loss_figure(self) -> Drawing | None:
        if not self.cells_with_loss:
            return None
        return Drawing(self._charts[0].figure, say("loss_figure"))

    @cached_property
    def _charts(self) -> list[Map]:
        """Kept, since maps are slow to draw and `credit` needs them too."""
        return figures.loss_maps(self.by_cell, self._boundaries, self._given.cell_degrees)


def map_losses(
    groomed: Groomed,
    given: Keys,
    boundaries: Mapping[str, Geometry] | None = None,
    area: str = "area",
) -> Maps:
    """Total the sets that have a position by cell; Webber & Parker (2012), Figures 2 to 4.

    `given` supplies `cell_degrees` and `min_vessels_per_cell`. `boundaries` are the areas to draw,
    such as `data.boundaries`, and `area` is what one is called.
    """
    grid = cells(groomed.all_sets, given.cell_degrees, given.min_vessels_per_cell)
    shapes = boundaries or {}
    return Maps(len(grid), int(grid.rate.count()), grid, groomed.all_sets, given, shapes, area)


def _middle(cell: pd.Series, size: tuple[float, float]) -> str:
    """Such as `64.7°S, 178.4°W`."""
    north = cell.south + size[0] / 2
    east = (cell.west + size[1] / 2 + 180) % 360 - 180
    latitude = f"{number(abs(north), 1)}°{'S' if north < 0 else 'N'}"
    longitude = f"{number(abs(east), 1)}°{'W' if east < 0 else 'E'}"
    return f"{latitude}, {longitude}"
