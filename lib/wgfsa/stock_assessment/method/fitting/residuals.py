"""Observed and expected values as frames, and the objective by component.

The model's evaluation is called `found` here, as the first release's notebooks may name it.
"""

import numpy as np
import pandas as pd

from wgfsa.stock_assessment.method.model.arrays import Ages, Array, Evaluation, Lengths, Model

PRIORS = "Priors"
CATCHABILITY_PRIORS = "Catchability priors"
JACOBIAN = "Jacobian of the simplex"
_FEWEST_SEASONS = 3
"""Francis's variance among seasons means little with fewer."""


def components(model: Model, found: Evaluation) -> pd.DataFrame:
    """kind, component and value. The values add up to the objective."""
    ages, tags = model.arrays.ages, model.arrays.recaptured
    rows = [
        ("ages", model.age_labels[f], found.ages.scores[ages.fishery == f].sum())
        for f in np.unique(ages.fishery)
    ]
    rows += [
        ("lengths", label, fitted.scores.sum())
        for label, fitted in zip(model.length_labels, found.lengths, strict=True)
    ]
    rows += [
        ("index", label, fitted.scores.sum())
        for label, fitted in zip(model.index_labels, found.indices, strict=True)
    ]
    rows += [
        ("tags", model.cohort_labels[k], found.recaptured.scores[tags.cohort == k].sum())
        for k in np.unique(tags.cohort)
    ]
    rows.append(("priors", PRIORS, found.priors))
    if model.arrays.priors.simplex is not None:
        rows.append(("priors", JACOBIAN, found.jacobian))
    rows += [
        ("priors", *pair) for pair in zip(model.vector_labels, found.vector_priors, strict=True)
    ]
    if any(block.catchability is None for block in model.arrays.indices):
        rows.append(("priors", CATCHABILITY_PRIORS, found.catchability_priors))
    rows.append(("penalties", "Catch penalty", found.catch_penalty.sum()))
    if model.arrays.tags.released.any():
        rows.append(("penalties", "Tag penalty", found.tag_penalty.sum()))
    return pd.DataFrame(rows, columns=["kind", "component", "value"]).astype({"value": float})


def ages(model: Model, found: Evaluation) -> pd.DataFrame:
    """Every fitted proportion, with its Pearson residual."""
    block = model.arrays.ages
    return _proportions(model, block, found.ages.expected, "age", model.ages)


def lengths(model: Model, found: Evaluation) -> pd.DataFrame:
    """Every fitted proportion at length, with its Pearson residual."""
    parts = [
        _proportions(model, block, fitted.expected, "length_cm", block.edges)
        for block, fitted in zip(model.arrays.lengths, found.lengths, strict=True)
    ]
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()


def _proportions(
    model: Model, block: Ages | Lengths, expected: Array, column: str, classes: Array
) -> pd.DataFrame:
    """With a sample size of n, the Pearson residual is (O − E) / √(E (1 − E) / n)."""
    r, s, at = np.nonzero(block.fitted)
    observed, expected = block.observed[r, s, at], expected[r, s, at]
    variance = np.maximum(expected * (1 - expected), block.floor) / block.sample_size[r]
    fishery = np.broadcast_to(block.fishery, block.season.shape)
    return pd.DataFrame(
        {
            "fishery": np.array(model.fisheries)[fishery[r]],
            "season": model.seasons[block.season[r]],
            "sex": np.where(block.pooled[r], "combined", np.array(model.sexes)[s]),
            column: classes[at],
            "sample_size": block.sample_size[r],
            "observed": observed,
            "expected": expected,
            "residual": (observed - expected) / np.sqrt(variance),
        }
    )


def mean_ages(model: Model, found: Evaluation) -> pd.DataFrame:
    """Each sample's mean age, and the standard error that its sample size implies."""
    block = model.arrays.ages
    age = model.ages
    observed, expected = block.observed.sum(1), found.ages.expected.sum(1)
    mean = expected @ age
    variance = (expected * (age - mean[:, None]) ** 2).sum(1).clip(1e-12)
    frame = pd.DataFrame(
        {
            "fishery": np.array(model.fisheries)[block.fishery],
            "season": model.seasons[block.season],
            "sample_size": block.sample_size,
            "observed": observed @ age / observed.sum(1),
            "expected": mean,
            "se": np.sqrt(variance / block.sample_size),
        }
    )
    return frame.assign(residual=(frame.observed - frame.expected) / frame.se)


def francis(model: Model, found: Evaluation) -> pd.DataFrame:
    """What to multiply each fishery's sample sizes by; method TA1.8 of Francis (2011)."""
    samples = mean_ages(model, found).groupby("fishery", sort=False)
    frame = samples.agg(
        seasons=("season", "size"), sample_size=("sample_size", "mean"), spread=("residual", "var")
    )
    known = (frame.seasons >= _FEWEST_SEASONS) & (frame.spread > 1e-6)
    return (
        frame.assign(multiplier=1 / frame.spread.where(known)).drop(columns="spread").reset_index()
    )


def recaptures(model: Model, found: Evaluation, by: list[str]) -> pd.DataFrame:
    """Totals by any of release_season, season and length_cm, with residuals after dispersion."""
    block = model.arrays.recaptured
    r, at = np.nonzero(block.scanned)
    expected = found.recaptured.expected[r, at]
    cells = pd.DataFrame(
        {
            "release_season": model.cohorts[block.cohort[r]],
            "season": model.seasons[block.season[r]],
            "length_cm": model.length_bins[at],
            "observed": block.observed[r, at],
            "expected": expected,
            "variance": block.dispersion[r] * expected * (1 - expected / block.scanned[r, at]),
        }
    )
    frame = cells.groupby(by)[["observed", "expected", "variance"]].sum().reset_index()
    frame["se"] = np.sqrt(frame.pop("variance").clip(block.floor))
    return frame.assign(residual=(frame.observed - frame.expected) / frame.se)


def indices(model: Model, found: Evaluation) -> pd.DataFrame:
    columns = ["fishery", "season", "observed", "expected", "sigma", "catchability"]
    rows = [
        (model.fisheries[block.fishery], model.seasons[season], *values, float(q))
        for block, fitted, q, sigma in zip(
            model.arrays.indices,
            found.indices,
            found.catchability,
            found.sigmas,
            strict=True,
        )
        for season, *values in zip(
            block.season, block.observed, fitted.expected, sigma, strict=True
        )
    ]
    frame = pd.DataFrame(rows, columns=columns).astype(dict.fromkeys(columns[2:], float))
    residual = np.log(frame.observed / frame.expected) / frame.sigma + frame.sigma / 2
    return frame.assign(residual=residual)
