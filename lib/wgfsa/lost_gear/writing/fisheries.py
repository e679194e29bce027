"""The mortality of each fishery's zones, for use in a stock assessment."""

from dataclasses import dataclass, field

import pandas as pd

from wgfsa.lost_gear.method.zones import zone_of_each
from wgfsa.lost_gear.reading.keys import Keys
from wgfsa.lost_gear.writing import loss_tables
from wgfsa.lost_gear.writing.losses import Losses
from wgfsa.paper import Markup, Table
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import runs

say = Wording("wgfsa.lost_gear", "fisheries")


@dataclass(frozen=True)
class Fishery:
    name: str
    label: str
    """Its table's label, such as `fishery-1`."""
    areas_in_zones: str
    """A sentence that lists them, or nothing where each area is its own zone."""
    table: Table = field(repr=False)


@dataclass(frozen=True)
class Division:
    fisheries: list[Fishery]
    """Empty if there is no mortality, or only one zone."""
    by_what: str
    """`fishery and zone`, or what an area is called if each is its own zone."""
    whose_zones: Markup
    """A caution, where the zones are our reading of Webber & Parker (2012)."""

    @property
    def tables_divide(self) -> Markup:
        """`Table 11 divides`, or `Tables 11 and 12 divide`."""
        cited = [Markup(f"-@tbl:{fishery.label}") for fishery in self.fisheries]
        return say.markup("tables_divide", references=cited, tables=len(cited))


def divide_by_fishery(losses: Losses, given: Keys, area: str = "area") -> Division:
    """CPUE-adjusted tonnes lost beside tonnes caught; Webber & Parker (2012), Tables 11 and 12.

    `given` is the one that made `losses`. `area` is what an area is called.
    """
    zones = zone_of_each(losses.all_sets.ssru, given.zones)
    is_zoned = (zones.zone != zones.ssru).any()
    by_what = say("by_what", "zones") if is_zoned else area
    adjusted = losses.by_zone[losses.by_zone.scenario == "cpue_adjusted"]
    if zones.key.nunique() < 2 or not (adjusted.estimate > 0).any():
        return Division([], by_what, Markup(""))
    places = loss_tables.digits(losses.by_season, "tonnes")
    fisheries = []
    for position, (name, its_zones) in enumerate(zones.groupby("fishery", sort=False), 1):
        listed = zone_list(its_zones)
        table = loss_tables.fishery(adjusted[adjusted.fishery == name], places, given)
        fisheries.append(Fishery(name, f"fishery-{position}", listed and f"{listed}.", table))
    caution = say.markup("whose_zones") if is_zoned and given.fisheries is None else Markup("")
    return Division(fisheries, by_what, caution)


def zone_list(zones: pd.DataFrame) -> str:
    """Such as `Shelf: 881J, 881L; Slope: 881H`, or nothing where each area is its own zone."""
    if (zones.zone == zones.ssru).all():
        return ""
    areas_by_zone = zones.groupby("zone", sort=False).ssru
    return "; ".join(f"{zone}: {runs(areas)}" for zone, areas in areas_by_zone)
