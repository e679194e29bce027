"""Catch-scaled length frequencies; Grüss, Dunn & Parker (2021), section 4.3."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from wgfsa.stock.curves import Floats, weight_at_length
from wgfsa.stock.settings import Sex
from wgfsa.streams import stream

STRATUM = ["season", "fishery"]


class WeightCurve(NamedTuple):
    """Weight in tonnes is `a` × (length in cm)^`b`."""

    a: float
    b: float


# With no curve, weights are known only relative to one another, so `a` cancels.
_CUBE = {"combined": WeightCurve(1e-8, 3)}


def scaled(
    lengths: pd.DataFrame, catches: pd.DataFrame, sexes: Mapping[str, Sex | WeightCurve]
) -> pd.DataFrame:
    """The measured fish, each row with the `number` of fish in the catch that it stands for.

    A sample is raised to its set's catch, in fish where `catch_n` counts them and otherwise by
    weight, and the sets to their season's and fishery's weight. A set
    with no catch takes the mean of the others. Where the fishery's catch is not known, or `sexes`
    has no curve to turn it into fish, `has_catch` is false, and only the proportions mean anything.
    """
    if not sexes:
        return scaled(lengths, catches.head(0), _CUBE)
    fish = lengths.rename(columns={"area": "fishery"})
    curves = {name: weight_at_length(fish.length_cm, sex.a, sex.b) for name, sex in sexes.items()}
    each_t = np.mean(list(curves.values()), axis=0)
    for name, curve in curves.items():
        each_t = np.where(fish.sex == name, curve, each_t)
    fish = fish.assign(
        set=fish.groupby([*STRATUM, "vessel", "set_id"], dropna=False).ngroup(),
        has_set=fish.set_id.notna(),
        each_t=each_t,
    )
    if "catch_n" in fish and fish.catch_n.notna().any():
        fish = _by_count(fish)
    fish["sample_t"] = fish.each_t * fish.fish
    sets = fish.groupby("set").agg(
        season=("season", "first"),
        fishery=("fishery", "first"),
        catch_kg=("catch_kg", "max"),
        sample_t=("sample_t", "sum"),
    )
    sets["catch_t"] = sets.catch_kg.where(sets.catch_kg > 0) / 1000
    typical = sets.groupby(STRATUM).catch_t.transform("mean")
    sets["catch_t"] = sets.catch_t.fillna(typical).fillna(sets.sample_t)
    landed = sets.join(catches.groupby(STRATUM).catch_t.sum().rename("landed"), on=STRATUM).landed
    landed = landed.astype(float).where(landed > 0)
    to_fishery = (landed / sets.groupby(STRATUM).catch_t.transform("sum")).fillna(1)
    fish["number"] = fish.fish * fish.set.map(to_fishery * sets.catch_t / sets.sample_t)
    fish["has_catch"] = fish.set.map(landed.notna()).astype(bool)
    kept = ["set", "has_set", "sex", "length_cm", "fish", "each_t", "number", "has_catch"]
    return fish[[*STRATUM, *kept]]


def _by_count(fish: pd.DataFrame) -> pd.DataFrame:
    """Make a counted set's fish weigh what its catch did, so that weight raises them by count."""
    sets = fish.assign(tonnes=fish.each_t * fish.fish).groupby("set")
    measured, tonnes = (sets[name].transform("sum") for name in ("fish", "tonnes"))
    caught, catch_kg = (sets[name].transform("max") for name in ("catch_n", "catch_kg"))
    # A count below the number measured cannot be the set's.
    predicted_kg = 1000 * tonnes / measured * caught.where(caught >= measured)
    catch_kg = catch_kg.where(catch_kg > 0, predicted_kg)
    ratio = (catch_kg / predicted_kg).fillna(1)
    return fish.assign(catch_kg=catch_kg, each_t=fish.each_t * ratio)


def class_of(length_cm: pd.Series, width_cm: float) -> np.ndarray:
    """Classes are counted from zero. Rounding keeps a length on an edge out of the one below."""
    return np.floor(np.round(length_cm.to_numpy(float) / width_cm, 9)).astype(int)


@dataclass(frozen=True)
class Sample:
    """One season's and fishery's numbers at length."""

    cells: list[tuple[str, int]]
    """The sex and length class of each column."""
    numbers: Floats
    """The estimate in the first row, and bootstrap samples in the rest."""
    sets: int
    """0 if the sets are not known."""
    fish: int


def resampled(fish: pd.DataFrame, width_cm: float, draws: int, seed: int) -> Sample:
    """Resample whole sets, or single fish where the sets are not known.

    Sets already differ by the chance of which fish were measured, so resampling fish within them
    would count that twice. Drawing one fewer than there are makes the variance unbiased.
    """
    rng = stream(seed, "lengths", *fish[STRATUM].iloc[0])
    cells = fish.assign(at=class_of(fish.length_cm, width_cm)).groupby(["sex", "at"])
    column, width = cells.ngroup().to_numpy(), cells.ngroups
    by_set = bool(fish.has_set.all())
    unit = np.unique(fish.set, return_inverse=True)[1] if by_set else column
    units = int(unit.max()) + 1
    numbers = np.bincount(unit * width + column, fish.number, units * width).reshape(units, width)
    tonnes = np.bincount(unit, fish.number * fish.each_t)
    members = np.ones(units) if by_set else np.bincount(unit, fish.fish)
    picks = rng.multinomial(max(round(members.sum()) - 1, 1), members / members.sum(), draws)
    times = np.vstack([np.ones(units), picks / members])
    raised = times @ numbers * (tonnes.sum() / (times @ tonnes))[:, None]
    return Sample(list(cells.size().index), raised, units * by_set, round(fish.fish.sum()))


def frequencies(fish: pd.DataFrame, width_cm: float, draws: int, seed: int) -> pd.DataFrame:
    """The number, proportion and CV in each class, which `length_cm` gives by its lower edge."""
    rows = []
    for (season, fishery), measured in fish.groupby(STRATUM):
        sample = resampled(measured, width_cm, draws, seed)
        number = sample.numbers[0]
        shares = sample.numbers / sample.numbers.sum(axis=1, keepdims=True)
        cv = shares[1:].std(axis=0, ddof=1) / shares[0] * (np.nan if sample.sets == 1 else 1)
        number = number if measured.has_catch.all() else number * np.nan
        rows += [
            (season, fishery, sex, round(at * width_cm, 9), *values)
            for (sex, at), *values in zip(sample.cells, number, shares[0], cv, strict=True)
        ]
    return pd.DataFrame(rows, columns=[*STRATUM, "sex", "length_cm", "number", "proportion", "cv"])


def summary(fish: pd.DataFrame) -> pd.DataFrame:
    """The sets and fish sampled, and the catch's mean length, in each season and fishery."""
    groups = fish.assign(cm=fish.length_cm * fish.number, set=fish.set.where(fish.has_set))
    sums = groups.groupby(STRATUM).agg(
        sets=("set", "nunique"), fish=("fish", "sum"), cm=("cm", "sum"), number=("number", "sum")
    )
    sums["mean_length_cm"] = sums.pop("cm") / sums.pop("number")
    return sums.assign(sets=sums.sets.where(sums.sets > 0)).reset_index()
