"""Observations drawn from a model whose parameters are known."""

import numpy as np

from wgfsa.stock_assessment.method.model.arrays import Model, constant
from wgfsa.stock_assessment.method.model.objective import evaluate
from wgfsa.stock_assessment.method.model.tagging import recapture_constant


def simulated(model: Model, random: np.random.Generator) -> Model:
    """The same design, with new observations. Sample sizes are rounded to whole fish.

    Recaptures are binomial, with no further dispersion. Indices have a catchability of 1.
    """
    tags, block = model.arrays.tags, model.arrays.recaptured
    observed, scanned = np.zeros_like(block.observed), block.scanned.round()
    # A season's recaptures leave fewer tags for the next, so they are drawn in order.
    for season in np.unique(block.season):
        rows = block.season == season
        expected = evaluate(model).recaptured.expected[rows]
        chance = expected / np.maximum(block.scanned[rows], 1e-300)
        observed[rows] = random.binomial(scanned[rows].astype(int), chance)
        if tags.removed is not None:
            removed = np.zeros_like(tags.removed)
            removed[block.season, block.cohort] = observed
            model = model.with_arrays(tags=tags._replace(removed=removed))
    truth, ages = evaluate(model), model.arrays.ages
    sizes = ages.sample_size.round().clip(1)
    cells = ages.observed[0].size if len(sizes) else 1
    counts = random.multinomial(sizes.astype(int), truth.ages.expected.reshape(-1, cells))
    ages = ages._replace(observed=(counts / sizes[:, None]).reshape(ages.observed.shape))
    indices = tuple(
        index._replace(observed=fit.expected / q * random.lognormal(-(sigma**2) / 2, sigma))
        for index, fit, q, sigma in zip(
            model.arrays.indices, truth.indices, truth.catchability, truth.sigmas, strict=True
        )
    )
    lengths = []
    for sampled, fit in zip(model.arrays.lengths, truth.lengths, strict=True):
        fish = sampled.sample_size.round().clip(1)
        drawn = random.multinomial(fish.astype(int), fit.expected.reshape(len(fish), -1))
        drawn = (drawn / fish[:, None]).reshape(sampled.observed.shape)
        lengths.append(
            sampled._replace(observed=drawn, sample_size=fish, constant=constant(drawn, fish))
        )
    ways = recapture_constant(observed, scanned)
    return model.with_arrays(
        ages=ages.resized(sizes),
        indices=indices,
        recaptured=block._replace(observed=observed, scanned=scanned, constant=ways),
        lengths=tuple(lengths),
    )
