"""Shots dated, measured and checked for what their gear needs."""

import pandas as pd

from wgfsa.bycatch_risk.method import gears
from wgfsa.bycatch_risk.reading.doubts import say
from wgfsa.bycatch_risk.reading.keys import Keys
from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.spelling.numerals import quoted
from wgfsa.inputs.spelling.seasons import season_of
from wgfsa.paper.doubts import RowDoubts

_DOUBTFUL_M, _IMPOSSIBLE_M = 100_000, 3_000_000
_DEFAULTS = (
    "trawl_width_m", "longline_width_m", "seine_net_length_m", "gillnet_length_m",
    "gillnet_soak_hours",
)  # fmt: skip


def years_of(shots: pd.DataFrame, parameters: Keys) -> pd.Series:
    """Each shot's fishing year: its own `year`, or failing that its date's."""
    return shots.year.fillna(season_of(shots.date, parameters.year_start))


def date_shots(table: Records, parameters: Keys) -> None:
    years = years_of(table.frame, parameters).astype("int64")
    table.frame = table.frame.assign(year=years).drop(columns="date")


def measure_shots(
    table: Records, species: pd.DataFrame, parameters: Keys, reading: Reading
) -> None:
    defaults = {key: getattr(parameters, key) for key in _DEFAULTS}
    shots = table.frame = gears.measured(table.frame, defaults, seine_tows=parameters.seine_tows)
    lined = shots.gear.isin(["trawl", "longline"])
    table.reject(
        (shots.gear == "trawl") & shots.width_m.isna(),
        "width_m",
        "a tow needs its wing spread. Fill in width_m, or set 'trawl_width_m'.",
    )
    table.reject(
        lined & shots.length_m.isna(),
        "end_latitude",
        lambda row: f"a {row.gear} shot needs a length. Give its end position, or track_length_m.",
    )
    table.reject(
        shots.straight_m > _IMPOSSIBLE_M,
        "end_latitude",
        lambda row: (
            f"the end is {quoted(round(row.straight_m / 1000))} km from the start. "
            "Check the signs of the positions."
        ),
    )
    if parameters.gillnet_formula == "source":
        fastest = gears.swimming_speeds(species, parameters.swimming_unit).speed_m_s.max()
        reach = fastest * shots.soak_hours * gears.SECONDS_PER_HOUR
        table.reject(
            (shots.gear == "gillnet")
            & (gears.encounter_probability(shots.net_length_m, reach, "source") < 0),
            "soak_hours",
            "the source's approximation is negative here. Use 'gillnet_formula: exact'.",
        )
    doubt = RowDoubts(say, reading.warn)
    is_long, is_still = shots.straight_m > _DOUBTFUL_M, lined & (shots.length_m == 0)
    doubt(table.name, is_long, "long_shot", advice="Check the positions.", km=_DOUBTFUL_M // 1000)
    doubt(table.name, is_still, "shot_of_no_length", advice="Give track_length_m.")
