"""Proportions at age in the catch, with their bootstrap CVs and effective sample sizes."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from wgfsa.stock.curves import Floats
from wgfsa.stock_annex.method import age_keys, mortality
from wgfsa.stock_annex.method.age_keys import AgeKeys, Otoliths
from wgfsa.stock_annex.method.length_frequencies import STRATUM, Sample, resampled
from wgfsa.stock_annex.method.mortality import MortalityFit
from wgfsa.streams import stream

_SAMPLE = ["key", "sets", "fish", "otoliths", "uncovered", "mean_age", "mean_age_se", "mean_cv"]


@dataclass(frozen=True)
class CatchAtAge:
    proportions: pd.DataFrame
    """season, fishery, sex, age, proportion, cv and sample_size, for the samples that pass."""
    samples: pd.DataFrame
    """One row for each season and fishery. `withheld` says why it has no proportions, and
    `age_0` is the share of the catch that is counted at age 1 but is younger."""
    keys: pd.DataFrame
    unfished: dict[str, Floats]
    """For each sex, the pooled shares at each age from 0 in the samples chosen for mortality:
    the estimate in the first row, and bootstrap samples in the rest."""


def estimate(
    fish: pd.DataFrame,
    aged: pd.DataFrame,
    settings: AgeKeys,
    resembles: Mapping[str, str],
    unfished: MortalityFit,
    max_age: int,
    draws: int,
    seed: int,
) -> CatchAtAge:
    """Apply each season's key to the scaled lengths, `fish`. Ages run from 1 to a plus group."""
    by_sex = not ((fish.sex == "combined").any() or (aged.sex == "combined").any())
    sexes = ["male", "female"] if by_sex else ["combined"]
    fish = fish if by_sex else fish.assign(sex="combined")
    if not {*fish.fishery.unique(), *aged.area.unique()} & {*settings.separate, *resembles}:
        # Another stock has none of the default areas, so an otolith needs no area to join its key.
        settings = settings.model_copy(update={"separate": []})
    otoliths = age_keys.keyed(aged, by_sex, settings, resembles)
    separate = settings.separate if aged.area.notna().any() else []
    ages = int(max([max_age, *otoliths.age])) + 1
    keys = {name: age_keys.key_of(name, separate, resembles) for name in fish.fishery.unique()}
    wanted = set(mortality.chosen(fish, unfished, "fishery").groupby(STRATUM).groups)
    pooled = np.zeros((draws + 1, len(sexes), ages))
    samples, frames = [], []
    for key, keyed_fish in fish.groupby(fish.fishery.map(keys)):
        in_key = otoliths[otoliths.key == key]
        all_seasons = Otoliths(in_key, sexes, ages)
        for season, in_season in keyed_fish.groupby("season"):
            annual = Otoliths(in_key[in_key.season == season], sexes, ages)
            # Fisheries that share a key share its bootstrap samples too.
            rows: dict[tuple[str, int], Floats] = {}
            for fishery, measured in in_season.groupby("fishery"):
                sample = resampled(measured, settings.class_cm, draws, seed)
                record = _coverage(sample, annual, settings)
                samples.append(record)
                record |= {"season": season, "fishery": fishery, "key": key}
                if record["withheld"]:
                    continue
                numbers = np.zeros((draws + 1, len(sexes) * ages))
                for cell, at_length in zip(sample.cells, sample.numbers.T, strict=True):
                    if cell not in rows:
                        rng = stream(seed, "key", season, key, *cell)
                        size = (draws, numbers.shape[1])
                        rule = settings.uncovered
                        rows[cell] = age_keys.row(cell, annual, all_seasons, rule, size, rng)
                    numbers += at_length[:, None] * rows[cell]
                totals = numbers.sum(axis=1, keepdims=True)
                shares = np.divide(numbers, totals, out=numbers, where=totals > 0)
                shares = shares.reshape(pooled.shape)
                frame, precision = _described(shares[totals[:, 0] > 0], sexes, max_age)
                # No sample can say more than if every fish in it had been aged.
                precision["sample_size"] = min(
                    precision["sample_size"], float(sample.fish + annual.count)
                )
                record |= precision
                frames.append(
                    frame.assign(season=season, fishery=fishery, sample_size=record["sample_size"])
                )
                if (season, fishery) in wanted:
                    pooled += shares * annual.count
    columns = [*STRATUM, "sex", "age", "proportion", "cv", "sample_size"]
    proportions = pd.concat(frames)[columns] if frames else pd.DataFrame(columns=columns)
    described = pd.DataFrame(
        samples, columns=[*STRATUM, *_SAMPLE, "sample_size", "withheld", "age_0"]
    )
    return CatchAtAge(
        proportions.sort_values(STRATUM, kind="stable", ignore_index=True),
        described.sort_values(STRATUM, ignore_index=True),
        age_keys.as_frame(otoliths, settings.class_cm),
        {sex: pooled[:, at] for at, sex in enumerate(sexes) if pooled[0, at].any()},
    )


def _coverage(sample: Sample, key: Otoliths, settings: AgeKeys) -> dict[str, object]:
    """How well a sample and its key serve, and the first of the limits that they miss."""
    missed = [cell not in key.cells for cell in sample.cells]
    uncovered = sample.numbers[0, missed].sum() / sample.numbers[0].sum()
    limits = {
        "otoliths": key.count < settings.least_otoliths,
        "sets": 0 < sample.sets < settings.least_sets,
        "uncovered": all(missed) or uncovered > settings.most_uncovered,
    }
    return {
        "sets": sample.sets or np.nan,
        "fish": sample.fish,
        "otoliths": key.count,
        "uncovered": uncovered,
        "withheld": next((name for name, fails in limits.items() if fails), ""),
    }


def _described(
    shares: Floats, sexes: list[str], max_age: int
) -> tuple[pd.DataFrame, dict[str, float]]:
    """`shares` is by sample, sex and age from 0. Age 0 joins age 1, the model's first."""
    mean_age = shares.sum(axis=1) @ np.arange(shares.shape[2])
    grouped = np.add.reduceat(shares, [0, *range(2, max_age + 1)], axis=2).reshape(len(shares), -1)
    p, samples = grouped[0].clip(max=1), grouped[1:] if len(grouped) > 2 else grouped[[0, 0]]
    variance = samples.var(axis=0, ddof=1)
    cv = np.divide(np.sqrt(variance), p, out=np.full(len(p), np.nan), where=p > 0)
    frame = pd.DataFrame(
        {
            "sex": np.repeat(sexes, max_age),
            "age": np.tile(np.arange(1, max_age + 1), len(sexes)),
            "proportion": p,
            "cv": cv,
        }
    )
    # The size of the multinomial sample whose variances add up to the same.
    size = (p * (1 - p)).sum() / max(variance[p > 0].sum(), 1e-12)
    return frame, {
        "age_0": shares[0, :, 0].sum(),
        "mean_age": mean_age[0],
        "mean_age_se": mean_age[1:].std(ddof=1) if len(mean_age) > 2 else np.nan,
        "mean_cv": np.nansum(p * cv),
        "sample_size": max(size, 1.0),
    }
