"""The faults that can be seen within one table."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from wgfsa.catchability.method import depth, timing
from wgfsa.catchability.method.factors import ALL_SPECIES, MEAN, PRODUCT, factor_key
from wgfsa.catchability.method.levels import Array
from wgfsa.catchability.reading.columns import NAMED_SPECIES, OF_ONE_SPECIES
from wgfsa.catchability.reading.spelling import respelt
from wgfsa.inputs.formats.grid import Grid
from wgfsa.inputs.frames.records import Records
from wgfsa.inputs.keys import Source
from wgfsa.inputs.reading import Check
from wgfsa.inputs.spelling.labels import squeezed
from wgfsa.inputs.spelling.numerals import quoted

_NAMES_FOR_ALL = {"all", "allspecies", "total"}
# The columns whose values no two rows may share.
_KEYS = {
    **dict.fromkeys(("gear", "branchline_shares", "branchline_losses"), ("period",)),
    **dict.fromkeys(
        (
            "species", "depth_coefficients", "timing_coefficients", "branchline_trials",
            "catch_values", "soak_coefficients", "bite_offs",
        ),
        ("species",),
    ),
    **dict.fromkeys(("shark_damage", "catch_rates"), ("species", "period")),
    "cpue": ("species", "year"),
}  # fmt: skip


def check_of(key: str, season: int) -> Check:
    def check(records: Records) -> None:
        frame = records.frame
        if key in OF_ONE_SPECIES:
            if "species" not in records.headers:
                frame["species"] = ALL_SPECIES
            records.reject(frame.species.isna(), "species", "the cell is empty. Fill it in.")
        # Before any check, so that two spellings of one label cannot pass for two labels.
        for name in frame.columns.intersection(["species", "period", "factor"]):
            frame[name] = respelt(frame[name], {})
        if "species" in frame:
            for_all = [n for n in frame.species.dropna().unique() if squeezed(n) in _NAMES_FOR_ALL]
            frame["species"] = frame.species.mask(frame.species.isin(for_all), ALL_SPECIES)
        if key in _KEYS:
            records.reject_repeats(*_KEYS[key])
        if key in _CHECKS:
            _CHECKS[key](records)
        if key == "cpue":
            records.excuse(frame.year > season)

    return check


def with_totals_named(grid: Grid, source: Source) -> Grid:
    """Where a species called Total is the row for all species, it must not be left out as a sum."""
    header_given = source.columns.get("species")
    wanted = {squeezed(header_given)} if header_given else set().union(*NAMED_SPECIES.headers())
    cells = grid.cells.copy()
    for at, header in enumerate(grid.headers):
        if squeezed(header) in wanted:
            names = cells[at].astype(object)
            cells[at] = names.mask(names.map(str).map(squeezed) == "total", ALL_SPECIES)
    return replace(grid, cells=cells)


def _gear(records: Records) -> None:
    records.reject(
        records.frame.mainline_m < records.frame.float_spacing_m,
        "mainline_m",
        lambda row: (
            f"{quoted(row.mainline_m)} m of mainline is shorter than "
            f"{records.headers['float_spacing_m']} ({quoted(row.float_spacing_m)} m), so it cannot "
            "reach from one float to the next. Correct one; they may be swapped."
        ),
    )


def _covariances(column: str, matrix_of: Callable[[Any], Array]) -> Check:
    def impossible(row: Any) -> bool:
        matrix = matrix_of(row)
        if np.isnan(matrix).any():
            return False
        scale = np.sqrt(np.diag(matrix)).clip(min=1e-12)
        # Printed covariances are rounded, which can leave an eigenvalue just under zero.
        return bool(np.linalg.eigvalsh(matrix / np.outer(scale, scale))[0] < -1e-3)

    return lambda records: records.reject(
        pd.Series([impossible(row) for row in records.frame.itertuples()]),
        column,
        "no estimates can have these covariances with these standard errors. Copy them from the "
        "fit's covariance matrix, not its correlations, with more digits.",
    )


def _operations(records: Records) -> None:
    causes = dict.fromkeys(timing.TIMES, "a time of day. Write it as 06:30.") | {
        f"{name}_sd": "hours and minutes. Write it as 1:40." for name in timing.TIMES
    }
    for name, cause in causes.items():
        texts = records.frame[name]
        hours = texts.map(timing.clock_hours, na_action="ignore").astype(float)
        records.faults += [
            (row, name, f"'{text}' is not {cause}")
            for row, text in texts[texts.notna() & hours.isna()].items()
        ]
        records.frame[name] = hours
    times = timing.elapsed(records.frame)
    records.reject(
        pd.Series(times[:, 3] == times[:, 0]), "haul_end", "all four times are one. Correct them."
    )
    for name in timing.SDS:
        records.reject(
            records.frame[name].notna() & records.frame.period.duplicated(keep=False),
            name,
            "an SD belongs to a row of means, which must be its period's only row. Remove the SD, "
            "or the other rows.",
        )


def _sized(sd: str) -> Check:
    def check(records: Records) -> None:
        frame = records.frame
        fish = frame.fish
        # A column that counts up from row to row numbers the fish, and is no count of them.
        serial = len(fish) > 4 and fish.is_unique and np.ptp(fish.to_numpy()) == len(fish) - 1
        if "fish" in records.headers and "n" not in records.headers and not serial:
            frame["n"], records.headers["n"] = fish, records.headers.pop("fish")
            if fish.notna().any():
                records.faults += [slip for slip in records.slips if slip[1] == "fish"]
        records.excuse(frame.n == 0)
        records.reject(
            frame.duplicated(["species", "period"], keep=False)
            & frame[sd].notna()
            & frame.n.isna(),
            "n",
            "a mean needs its number of fish to be pooled with the other rows of its species and "
            "period. Fill it in.",
        )

    return check


def _catch_rates(records: Records) -> None:
    frame = records.frame
    is_total = frame.species == ALL_SPECIES
    records.reject(
        frame.period.notna()
        & ~frame.period.isin(frame.period[is_total])
        & ~frame.duplicated("period"),
        "period",
        lambda row: (
            f"{row.period} has no row for '{ALL_SPECIES}'. Add one, with everything that was on "
            "the hooks."
        ),
    )
    listed = frame[~is_total].groupby("period").catch_rate.sum()
    largest = frame[~is_total].groupby("period").catch_rate.max()
    # Rounded rates can add up to a little more than their rounded total.
    records.reject(
        is_total
        & (
            (frame.period.map(listed).astype(float) > frame.catch_rate * 1.01)
            | (frame.period.map(largest).astype(float) > frame.catch_rate)
        ),
        "catch_rate",
        lambda row: (
            f"{quoted(row.catch_rate)} for all species is less than the sum of the species listed "
            f"({quoted(listed[row.period])}). Correct one."
        ),
    )


def _bait_loss(records: Records) -> None:
    records.reject_excess("lost", "examined")
    frame = records.frame
    records.reject(
        (frame.lost == frame.examined).groupby(frame.period.fillna("")).transform("all")
        & (frame.examined > 0),
        "lost",
        "every bait was lost, so the rate of loss has no limit. Add counts from a shorter soak.",
    )


def _bite_offs(records: Records) -> None:
    share = records.frame.share
    records.reject(
        (share.sum() > 1.01) & (share == share.max()),
        "share",
        f"the species' shares add up to {quoted(share.sum())}, more than 1. Correct them.",
    )


def _supplied(records: Records) -> None:
    frame = records.frame
    frame["factor"] = frame.factor.map(factor_key, na_action="ignore")
    records.reject(
        frame.factor.map(lambda name: str(name).casefold() in (PRODUCT, MEAN)),
        "factor",
        "the product and the mean are always computed. Remove the row.",
    )
    records.reject(
        frame.lower.isna() != frame.upper.isna(), "lower", "give both limits, or neither."
    )
    records.reject(
        (frame.lower > frame.delta_q) | (frame.upper < frame.delta_q),
        "delta_q",
        lambda row: f"{quoted(row.delta_q)} is outside its own limits. Correct one.",
    )


def _cpue(records: Records) -> None:
    frame = records.frame
    if frame.year.isna().all():
        records.reject_repeats("species", "period")
    else:
        records.reject(frame.year.isna(), "year", "other rows have a year. Give this one too.")


_CHECKS: dict[str, Check] = {
    "gear": _gear,
    "depth_coefficients": _covariances("cov_gamma12", depth.covariance_of),
    "operations": _operations,
    "timing_coefficients": _covariances("covariance", timing.covariance_of),
    "lengths": _sized("sd_cm"),
    "weights": _sized("sd_kg"),
    "shark_damage": lambda records: records.reject_excess("damaged", "examined"),
    "catch_rates": _catch_rates,
    "bait_loss": _bait_loss,
    "bite_offs": _bite_offs,
    "supplied": _supplied,
    "cpue": _cpue,
}
