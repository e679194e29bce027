"""The faults and gaps that show when a table is set beside the others, or beside the keys."""

import numpy as np
import pandas as pd

from wgfsa.catchability.method import depth, timing
from wgfsa.catchability.reading import names
from wgfsa.catchability.reading.doubts import say, subject
from wgfsa.catchability.reading.keys import Keys
from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.reading import Reading
from wgfsa.paper.doubts import RowDoubts

_LONG_OPERATION_HOURS = 36
# No species' catch rate is e^30 times as high at one hook as at another.
_WIDEST_LOG_EFFECT = 30


def check_together(tables: names.Tables, periods: list[str], given: Keys, reading: Reading) -> None:
    _check_depths(tables["gear"], tables["depth_coefficients"], given.shoaling, reading)
    _check_operations(tables["operations"], reading)
    _check_cpue(tables["cpue"], given.season, reading)
    _check_economics(tables["equipment"], tables["catch_values"], given, reading)
    _check_bait_loss(tables["bait_loss"], periods, reading)
    for key in ("lengths", "weights", "shark_damage", "catch_rates"):
        _check_pairs(key, tables[key], periods, reading)


def _check_depths(gear: Records, curves: Records, shoaling: float, reading: Reading) -> None:
    if gear.frame.empty:
        return
    depths = depth.hook_depths(gear.frame, shoaling).depth_m.to_numpy()
    for curve in curves.frame.itertuples():
        gammas = depth.gammas_of(curve)
        place = f"{curves.name}, row {curve.Index}"
        if np.ptp(depth.log_effect(gammas, depths)) > _WIDEST_LOG_EFFECT:
            reading.faults.append(
                f"{place}: the curve gives impossible catch rates between {depths.min():.0f} and "
                f"{depths.max():.0f} m. Check that it takes depth in km, and check {gear.name}."
            )
        if gammas.any() and (np.abs(gammas) < [0.1, 1e-3, 1e-5]).all():
            reading.warn(
                say("depth_unit", species=curve.species),
                name="depth_unit",
                where=place,
            )
        if depths.max() > curve.max_depth_m:
            reading.warn(
                say(
                    "depth_extrapolated",
                    species=curve.species,
                    fitted_m=curve.max_depth_m,
                    deepest_m=depths.max(),
                ),
                name="depth_extrapolated",
                where=place,
            )


def _check_operations(operations: Records, reading: Reading) -> None:
    times = timing.elapsed(operations.frame)
    hours = pd.Series(times[:, 3] - times[:, 0], operations.frame.index)
    RowDoubts(say, reading.warn)(
        operations.name,
        hours > _LONG_OPERATION_HOURS,
        "long_operation",
        advice="Each time is taken to follow the one before. Check their order.",
        hours=_LONG_OPERATION_HOURS,
    )


def _check_cpue(cpue: Records, season: int, reading: Reading) -> None:
    frame = cpue.frame
    dated = frame.year.where(frame.period.notna()).groupby(frame.species)
    inside = (frame.year > dated.transform("min")) & (frame.year < dated.transform("max"))
    cpue.reject(
        frame.period.isna() & ~inside,
        "period",
        "only a year between two years with a period can go without one. Fill it in.",
    )
    spans = {period: names.years_of(period) for period in frame.period.dropna().unique()}
    for row in frame.dropna(subset=["period", "year"]).itertuples():
        if (span := spans[row.period]) and not span[0] <= row.year <= span[1]:
            reading.warn(
                say("year_outside_period", year=int(row.year), period=row.period),
                name="year_outside_period",
                where=f"{cpue.name}, row {row.Index}",
            )
            break
    if frame.year.max() < season:
        reading.warn(
            say("data_stop_short", "catch rates", year=int(frame.year.max()), season=season),
            name="data_stop_short",
            where=cpue.name,
        )


def _check_economics(equipment: Records, values: Records, given: Keys, reading: Reading) -> None:
    worth = (values.frame.catch_rate * values.frame.price_per_kg).sum() + given.other_catch_value
    if len(equipment.frame) and not worth:
        reading.faults.append(
            f"{values.name}: the catch is worth nothing, so no rise in it pays for the equipment. "
            "Correct the prices or the catch rates."
        )


def _check_bait_loss(baits: Records, periods: list[str], reading: Reading) -> None:
    counted = baits.frame.period
    missing = [period for period in periods if period not in set(counted)]
    if len(counted) and counted.notna().all() and missing:
        reading.warn(
            say("missing_period", "bait loss", periods=map(names.when, missing)),
            "Rows with an empty period would serve.",
            name="missing_period",
            where=baits.name,
        )


def _check_pairs(key: str, records: Records, periods: list[str], reading: Reading) -> None:
    frame = records.frame
    usable = frame[frame.examined > 0] if "examined" in frame else frame
    present = set(
        usable[["species", "period"]].drop_duplicates().itertuples(index=False, name=None)
    )
    for name in frame.species.unique():
        missing = [p for p in periods if (name, p) not in present and (frame.period == p).any()]
        if missing:
            reading.warn(
                say(
                    "missing_species",
                    subject=subject(key),
                    species=name,
                    periods=map(names.when, missing),
                ),
                name="missing_species",
                where=records.name,
            )
