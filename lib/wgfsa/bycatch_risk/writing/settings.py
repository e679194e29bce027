"""The settings that played a part in a paper, for its appendix."""

from collections.abc import Iterator

from wgfsa.bycatch_risk.reading.keys import Keys
from wgfsa.bycatch_risk.reading.records import Data
from wgfsa.bycatch_risk.writing.mortality import Mortality
from wgfsa.bycatch_risk.writing.phrases import period, the_fishery
from wgfsa.bycatch_risk.writing.reference_points import ReferencePoints
from wgfsa.paper import Setting
from wgfsa.paper.history.appendix import setting
from wgfsa.paper.numbers import significant


def used(mortality: Mortality, points: ReferencePoints, data: Data, given: Keys) -> list[Setting]:
    settings = [
        setting(given, "year_start"),
        Setting("Years of the mean", period(data.years, given), origin="from the data"),
        *(setting(given, key) for key in _keys_of_gears(data)),
    ]
    for row in mortality.rho.itertuples():
        settings.append(
            setting(
                given,
                "rho_by_fishery" if row.fishery in given.rho_by_fishery else "rho",
                significant(row.rho, 3 if row.rho >= 1 else 2),
                origin="estimated" if row.targets else "",
                fishery=the_fishery(row.fishery),
            )
        )
    derived = set(points.by_species.group[~points.by_species.supplied])
    settings += [setting(given, f"omega.{group}") for group, _ in given.omega if group in derived]
    if given.management_rules:
        levels = {"medium": "medium", "high": "high", "extreme": "extreme high"}
        settings += [setting(given, f"rule_years.{key}", level=levels[key]) for key in levels]
    return settings


def _keys_of_gears(data: Data) -> Iterator[str]:
    gears = set(data.fisheries.gear.dropna())
    logged, defaulted = set(data.shots.gear), set(data.shots.gear[data.shots.defaulted])
    if "trawl" in defaulted:
        yield "trawl_width_m"
    if "seine" in defaulted:
        yield "seine_net_length_m"
    if "seine" in logged:
        yield "seine_tows"
    if "gillnet" in defaulted:
        yield from ("gillnet_length_m", "gillnet_soak_hours")
    if "gillnet" in logged:
        yield "swimming_unit"
    if "gillnet" in gears:
        yield "gillnet_retained"
    if "longline" in defaulted:
        yield "longline_width_m"
    if gears:
        yield "binomial_n"
