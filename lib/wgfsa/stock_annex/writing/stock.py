"""The stock, its areas and the values adopted for it."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from wgfsa.paper import Drawing, Markup, Table
from wgfsa.paper.maps import Map
from wgfsa.paper.markup import italic
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import sentences
from wgfsa.stock_annex.reading import adopted
from wgfsa.stock_annex.reading.columns import COUNTS, FISH
from wgfsa.stock_annex.reading.keys import Keys
from wgfsa.stock_annex.reading.records import Data
from wgfsa.stock_annex.writing import sources, stock_figures, tables

say = Wording("wgfsa.stock_annex", "stock")


@dataclass(frozen=True)
class Description:
    _data: Data
    _given: Keys

    @property
    def adopted(self) -> pd.DataFrame:
        """sex, parameter and value, which is empty where none has been adopted."""
        return adopted.as_frame(self._given)

    @property
    def name(self) -> str:
        """`Antarctic toothfish in the Ross Sea region`."""
        return self._in_region(self._given.species)

    @property
    def name_in_full(self) -> str:
        """`name`, with any scientific name."""
        given = self._given
        if not given.scientific_name:
            return self.name
        return self._in_region(
            Markup("{} ({})").format(given.species, italic(given.scientific_name))
        )

    def _in_region(self, species: str) -> str:
        region = self._given.region or ("the Ross Sea region" if self._given.in_ross_sea else "")
        return say("name", species=species, region=region) if region else species

    @property
    def has_records(self) -> bool:
        """Whether any table of fish was given."""
        return bool(self._data.accounts)

    @property
    def where_records_are_counted(self) -> str:
        return say("where_records_are_counted") if self.has_records else ""

    @property
    def records_table(self) -> Table | None:
        data = self._data
        fish = {key: getattr(data, key)[COUNTS[key]].sum() for key in FISH}
        names = {"tag_recaptures": "Candidate links"} if data.links else {}
        return tables.records(data.accounts, fish, names) if self.has_records else None

    @cached_property
    def _chart(self) -> Map | None:
        if self._given.in_ross_sea:
            return stock_figures.region()
        return stock_figures.own_areas(self._data.boundaries) if self._given.boundaries else None

    @cached_property
    def map_figure(self) -> Drawing | None:
        if not self._chart:
            return None
        alt = say("map_figure", "Ross Sea" if self._given.in_ross_sea else "")
        return Drawing(self._chart.figure, alt, schematic=True)

    @property
    def map_credit(self) -> str:
        return self._chart.credit if self._chart else ""

    @property
    def see_map(self) -> str:
        """A reference in brackets, if there is a map."""
        return " " + say("see_map") if self._chart else ""

    @property
    def when_a_season_starts(self) -> str:
        start = self._given.season_start
        return say(
            "when_a_season_starts", "calendar year" if start == (1, 1) else "", first_day=start
        )

    @property
    def has_adopted_values(self) -> bool:
        return sources.has_adopted(self._given)

    @property
    def what_a_dash_means(self) -> str:
        return say("what_a_dash_means") if adopted.borrowed(self._given) else ""

    @property
    def adopted_table(self) -> Table | None:
        return tables.assumed(self._given) if self.has_adopted_values else None

    @property
    def has_curves(self) -> bool:
        """Whether the adopted values define any relationship."""
        return bool(stock_figures.adopted_panels(self._given))

    @cached_property
    def curves_figure(self) -> Drawing | None:
        if not (panels := stock_figures.adopted_panels(self._given)):
            return None
        alt = say("curves_figure", curves=", ".join(panel.lower() for panel in panels))
        return Drawing(stock_figures.adopted_curves(self._given), alt, schematic=True)

    @property
    def marks_on_the_curves(self) -> str:
        """What the bands and the dotted line show, if they are drawn."""
        panels = stock_figures.adopted_panels(self._given)
        cvs = [adopted.value(self._given, sex, "cv") for sex in panels.get("Growth", [])]
        letter = dict(zip(panels, "abcd", strict=False)).get("Stock-recruitment")
        return sentences(
            say("marks_on_the_curves", "bands") if any(map(pd.notna, cvs)) else "",
            say("marks_on_the_curves", "steepness", panel=letter) if letter else "",
        )

    @property
    def has_recruitment(self) -> bool:
        """Whether a steepness or a variability of recruitment has been adopted."""
        return sources.has_adopted(self._given, "steepness", "sigma_r")

    @property
    def adopted_recruitment(self) -> str:
        return sources.adopted_recruitment(self._given)


def describe_stock(data: Data, given: Keys) -> Description:
    """The stock's name, map and adopted values; Grüss, Dunn & Parker (2021), Table 1."""
    return Description(data, given)
