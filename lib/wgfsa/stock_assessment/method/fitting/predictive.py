"""Posterior predictive intervals: where new observations would fall, if the model were true."""

import numpy as np
import pandas as pd

from wgfsa.stock_assessment.method.fitting import residuals
from wgfsa.stock_assessment.method.model.arrays import Array, Model
from wgfsa.stock_assessment.method.model.objective import evaluate
from wgfsa.streams import stream

_DRAWS = 200
_REPLICATES = 50


def predictions(
    model: Model, draws: Array, confidence: float, seed: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Recaptures by cohort and season, and index values, with `lower` and `upper` limits.

    `expected` is the mean over evenly spaced `draws`. Each gives many new observations.
    """
    evaluations = [evaluate(model, values) for values in draws[:: -(-len(draws) // _DRAWS)]]
    tags = [residuals.recaptures(model, each, ["release_season", "season"]) for each in evaluations]
    indices = [residuals.indices(model, each) for each in evaluations]
    random, tail = stream(seed, "predictions"), (1 - confidence) / 2

    def repeated(frames: list[pd.DataFrame], key: str) -> Array:
        return np.repeat([frame[key].to_numpy(float) for frame in frames], _REPLICATES, 0)

    def limits(frames: list[pd.DataFrame], new: Array) -> pd.DataFrame:
        frame = frames[0].assign(expected=repeated(frames, "expected").mean(0))
        lower, upper = np.quantile(new, [tail, 1 - tail], axis=0, method="inverted_cdf")
        spread = new.std(0).clip(1e-12)
        residual = (frame.observed - frame.expected) / spread
        return frame.assign(lower=lower, upper=upper, se=spread, residual=residual)

    counts = dispersed_counts(repeated(tags, "expected"), repeated(tags, "se") ** 2, random)
    sigma = repeated(indices, "sigma")
    values = repeated(indices, "expected") * random.lognormal(-(sigma**2) / 2, sigma)
    return limits(tags, counts), limits(indices, values).drop(columns="catchability")


def dispersed_counts(mean: Array, variance: Array, random: np.random.Generator) -> Array:
    """Negative binomial counts where the variance exceeds the mean, and otherwise binomial."""
    mean = mean.clip(1e-12)
    excess = variance / mean - 1
    scale = excess.clip(1e-9)
    trials = np.maximum((mean / (-excess).clip(1e-9)).round(), np.ceil(mean)).astype(np.int64)
    wide = random.poisson(random.gamma(mean / scale, scale))
    return np.where(excess > 0, wide, random.binomial(trials, mean / trials))
