"""What a scientist would doubt in the bycatch risk paper's inputs and results."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import shapely

from wgfsa.bycatch_risk.method import reference_points
from wgfsa.bycatch_risk.method.categories import NOT_ASSESSABLE
from wgfsa.bycatch_risk.method.mortality import PAIR
from wgfsa.bycatch_risk.reading.keys import Keys
from wgfsa.inputs.doubts import Doubt, Warn
from wgfsa.inputs.fields import like_codes
from wgfsa.inputs.frames.records import Records
from wgfsa.paper.doubts import CHECK_UNITS, RowDoubts
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import some

say = Wording("wgfsa.bycatch_risk", "doubts")
_LEAST_CODE = 999
"""A length of 99 is as likely to be real."""
_FASTEST_RATE = 3
"""A year. Only fish that live a year or so grow or die faster."""
_WIDEST_DISAGREEMENT = 10
_LONGEST_CM = {"teleost": 600, "chondrichthyan": 1300}
# For each gear, the measurements that it uses and the values between which real gear lies.
_USUAL = (
    ("trawl", "width_m", "wing spread", 1, 300, "m"),
    ("longline", "width_m", "width", 5, 10_000, "m"),
    ("longline", "net_length_m", "length of line", 50, 180_000, "m"),
    ("seine", "net_length_m", "length of net", 20, 15_000, "m"),
    ("gillnet", "net_length_m", "length of net", 10, 50_000, "m"),
    ("gillnet", "soak_hours", "soak time", 0.1, 96, "hours"),
)
_NEAR_THE_MIRROR = 10
"""Degrees from the equator, Greenwich or 180° within which either sign is a likely position."""


def in_order(names: Iterable[str]) -> str:
    """The first few names in alphabetical order, and how many more there are."""
    return some(sorted(set(names)))


def of_life_histories(table: Records, given: Keys, warn: Warn) -> None:
    frame = table.frame
    lengths = frame[["linf_cm", "lmax_cm", "length_maturity_cm"]]
    longest = lengths[["linf_cm", "lmax_cm"]].max(axis=1)
    each = reference_points.by_method(frame, dict(given.omega))
    each["3"] = each["3"].mask(frame.temperature_c < reference_points.COLD_C)
    unlikely = {
        "unlikely_rate": (frame[["r", "m", "k"]] > _FASTEST_RATE).any(axis=1),
        "unlikely_length": (
            like_codes(lengths, _LEAST_CODE).any(axis=1)
            | (longest < 3)
            | (longest > frame.group.map(_LONGEST_CM).astype(float))
            | (longest > 3 * lengths[["linf_cm", "lmax_cm"]].min(axis=1))
            | (frame.length_maturity_cm > 1.2 * longest)
            | (frame.length_maturity_cm < 0.12 * longest)
        ),
        "unlikely_age": (
            (frame.age_maturity > 60)
            | (frame.max_age > 250)
            | ((frame.max_age == 99) & (frame.max_age * frame[["m", "k"]].min(axis=1) > 15))
        ),
        "methods_disagree": each.max(axis=1) > _WIDEST_DISAGREEMENT * each.min(axis=1),
    }
    doubt = RowDoubts(say, warn)
    for name, rows in unlikely.items():
        doubt(table.name, rows, name, species=in_order(frame.species[rows]), fastest=_FASTEST_RATE)


def of_supplied_rates(tables: Mapping[str, Records], warn: Warn) -> None:
    doubt = RowDoubts(say, warn)
    for key, column in (("reference_points", "f_msm"), ("other_mortality", "f"), ("targets", "f")):
        table = tables[key]
        rows = table.frame[column] > _FASTEST_RATE
        species = in_order(table.frame.species[rows])
        doubt(table.name, rows, "unlikely_mortality", key, species=species, fastest=_FASTEST_RATE)


def of_shots(table: Records, ranges: Mapping[str, Any], warn: Warn) -> None:
    shots, doubt = table.frame, RowDoubts(say, warn)
    for gear, column, measure, least, most, unit in _USUAL:
        values = shots[column].where(shots.gear == gear)
        doubt(
            table.name,
            (values < least) | (values > most) | like_codes(values, _LEAST_CODE),
            "unlikely_gear",
            advice=f"From {least} to {most} {unit} is usual. {CHECK_UNITS}",
            measure=measure,
            gear=gear,
        )
    doubt(
        table.name,
        (shots.start_latitude == 0) & (shots.start_longitude == 0),
        "position_zero",
        advice="Give the positions, or leave the rows out with 'where_not'.",
    )
    x, y = shots.start_longitude.to_numpy(), shots.start_latitude.to_numpy()
    outside = ~_in_any(ranges, x, y, np.ones(len(shots), bool))
    for axis, far, mirrored in (
        ("longitude", np.abs(np.abs(x) - 90) < 90 - _NEAR_THE_MIRROR, (-x, y)),
        ("latitude", np.abs(y) > _NEAR_THE_MIRROR, (x, -y)),
    ):
        doubt(
            table.name,
            pd.Series(_in_any(ranges, *mirrored, outside & far), shots.index),
            "position_sign",
            advice="West and south are negative. If the file leaves out every sign, set "
            f"'computed: {{start_{axis}: \"-[{table.headers.get(f'start_{axis}')}]\"}}' for this "
            "input, and the same for the end.",
            axis=axis,
        )


def _in_any(ranges: Mapping[str, Any], x: Any, y: Any, tried: np.ndarray) -> np.ndarray:
    left = tried.copy()
    for geometry in ranges.values():
        left[left] = ~shapely.intersects_xy(geometry, x[left], y[left])
    return tried & ~left


def of_years(fisheries: pd.DataFrame, given: Keys, warn: Warn) -> None:
    """The fisheries that lack some years of the mean."""
    label = given.season_label
    for row in fisheries.itertuples():
        first, last = row.years[0], row.years[-1]
        if last < given.season:
            warn(
                say(
                    "data_stop_short",
                    fishery=row.fishery,
                    last=label(last),
                    season=label(given.season),
                ),
                "Add the later years if there are data.",
                name="data_stop_short",
            )
        if gaps := [label(year) for year in range(first, last) if year not in row.years]:
            warn(say("missing_years", fishery=row.fishery, seasons=gaps), name="missing_years")


def of_overlaps(overlaps: pd.DataFrame, fisheries: pd.DataFrame, given: Keys, warn: Warn) -> None:
    recent = overlaps[overlaps.year >= given.first_year]
    wanted = fisheries.set_index("fishery").years.map(len)
    recent = recent.assign(span=(recent.year - recent.first_year + 1).fillna(1))
    short = recent[recent.groupby(PAIR).span.transform("sum") < recent.fishery.map(wanted)]
    if n := short.species.nunique():
        example = short.iloc[0]
        warn(
            say("missing_overlaps", n=n, species=example.species, fishery=example.fishery),
            "Write a fraction of 0 for a year with no overlap.",
            name="missing_overlaps",
        )
    if (overlaps.fraction > 1).any():
        warn(
            say("overlap_above_one"),
            "If they are percentages, set 'computed: {fraction: \"[fraction] / 100\"}' for them.",
            name="overlap_above_one",
        )


def of_target_scores(unscored: list[str], warn: Warn) -> None:
    if unscored:
        statement = say("missing_target_score", species=in_order(unscored))
        warn(statement, "Add it to 'susceptibility'.", name="missing_target_score")


def of_risk(risk: pd.DataFrame) -> list[Doubt]:
    doubtful = {
        "not_assessable": set(risk.species[risk.category == NOT_ASSESSABLE]),
        "missing_score": set(risk.species[risk.precautionary & (risk.f > 0)]),
    }
    return [
        Doubt(say(name, n=len(species), species=in_order(species)), name=name)
        for name, species in doubtful.items()
        if species
    ]
