"""Fishing mortality and its error; Zhou, Fuller & Daley (2012), equations 2.1 to 2.9."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from wgfsa.errors import InputError

PAIR = ["species", "fishery"]
CUMULATIVE = "cumulative"


def mean_by_pair(annual: pd.DataFrame, column: str, first_year: int) -> pd.DataFrame:
    """The mean of a column over the years from `first_year`, and the variance of that mean.

    A row that is itself a mean over several years counts once for each of them.
    """
    recent = annual[annual.year >= first_year]
    rows = recent.groupby(PAIR).size()
    if "first_year" in recent:
        spans = (recent.year - recent.first_year.astype(float) + 1).fillna(1).astype(int)
        recent = recent.iloc[np.repeat(np.arange(len(recent)), spans)]
    years = recent.groupby(PAIR)[column]
    variance = (years.var(ddof=0) / (rows - 1)).where(rows > 1, 0)
    means = pd.DataFrame({"mean": years.mean(), "variance": variance})
    # A mean that skipped a year whose value is unknown would not be the period's.
    return means.where(years.count() == years.size())


def calibration(
    targets: pd.DataFrame, overlaps: pd.DataFrame, scores: pd.DataFrame, first_year: int
) -> pd.DataFrame:
    """The terms of equation 2.8: the ρ that would give each target species its assessed F.

    A target with no year is set against its mean overlap.
    """
    means = mean_by_pair(overlaps, "fraction", first_year)["mean"].reset_index()
    terms = (
        targets.merge(overlaps[[*PAIR, "year", "fraction"]].astype({"year": float}), how="left")
        .merge(means, on=PAIR, how="left")
        .merge(scores[[*PAIR, "encounterability", "selectivity"]], on=PAIR, how="left")
    )
    terms["fraction"] = terms.fraction.where(terms.year.notna(), terms.pop("mean"))
    terms["q"] = terms.pop("encounterability") * terms.pop("selectivity")
    for row in terms[~(terms.q * terms.fraction > 0)].itertuples():
        raise InputError(
            f"'targets': {row.species} cannot calibrate '{row.fishery}', which has no overlap with "
            "it or no chance of catching it. Check its range and scores, or remove its row."
        )
    return terms.assign(rho=terms.f / (terms.q * terms.fraction))


def unscored_targets(terms: pd.DataFrame, scores: pd.DataFrame) -> list[str]:
    """Target species that took the highest catchability for want of a score.

    For a target that is no precaution: it gives the lowest ρ, and so the lowest F of bycatch.
    """
    targets = scores.merge(terms[PAIR], on=PAIR)
    assumed = (targets[["encounterability_from", "selectivity_from"]] == "precaution").any(axis=1)
    return sorted(set(targets.species[assumed]))


def corrections(
    longlines: list[str], terms: pd.DataFrame, given: Mapping[str, float], rho: float, cv: float
) -> pd.DataFrame:
    """ρ and its standard error for each longline fishery: calibrated, or failing that given.

    One target's one value has no spread, so it takes the relative error `cv` as a given ρ does.
    """
    rows = []
    for fishery in longlines:
        estimates = terms.rho[terms.fishery == fishery]
        value = estimates.mean() if len(estimates) else given.get(fishery, rho)
        se = estimates.sem() if len(estimates) > 1 else cv * value
        rows.append((fishery, value, se, len(estimates)))
    types = {"fishery": object, "rho": float, "rho_se": float, "targets": int}
    return pd.DataFrame(rows, columns=list(types)).astype(types)


def product_variance(factors: np.ndarray, variances: np.ndarray) -> np.ndarray:
    """The delta method for a product of independent factors, which run along the first axis.

    Var(F) = Σ (∂F/∂x)² Var(x), where the slope ∂F/∂x is the product of the other factors.
    """
    slopes = np.array([np.delete(factors, at, axis=0).prod(axis=0) for at in range(len(factors))])
    return (slopes**2 * variances).sum(axis=0)


def by_fishery(
    scores: pd.DataFrame,
    overlaps: pd.DataFrame,
    rhos: pd.DataFrame,
    *,
    first_year: int,
    binomial_n: int,
    gillnet_retained: float,
) -> pd.DataFrame:
    """Mean F and its standard error for each row of `scores`; equations 2.1, 2.2, 2.6 and 2.7."""
    means = mean_by_pair(overlaps, "fraction", first_year).reset_index()
    frame = scores.merge(means, on=PAIR, how="left").merge(
        rhos[["fishery", "rho", "rho_se"]], on="fishery", how="left"
    )
    frame = frame.rename(columns={"mean": "fraction"})
    retained = np.where(frame.gear == "gillnet", gillnet_retained, 1.0)
    chances = [frame.encounterability, frame.selectivity, 1 - frame.survival]
    factors = np.array([frame.fraction, frame.rho.fillna(1), *chances], dtype=float)
    variances = np.array(
        [frame.variance, frame.rho_se.fillna(0) ** 2, *(p * (1 - p) / binomial_n for p in chances)],
        dtype=float,
    )
    problems = overlaps[(overlaps.year >= first_year) & (overlaps.problem != "")]
    frame = frame.merge(problems.drop_duplicates(PAIR)[[*PAIR, "problem"]], on=PAIR, how="left")
    return frame.drop(columns=["variance", "rho_se"]).assign(
        q=retained * frame.encounterability * frame.selectivity,
        f_per_fraction=retained * factors[1:].prod(axis=0),
        f=retained * factors.prod(axis=0),
        se=retained * np.sqrt(product_variance(factors, variances)),
        problem=frame.problem.fillna("no range or overlap").where(frame.fraction.isna(), ""),
        supplied=False,
    )


def with_supplied(computed: pd.DataFrame, supplied: pd.DataFrame, first_year: int) -> pd.DataFrame:
    """Add values of F that were estimated elsewhere. They take the place of computed ones.

    Their years' errors are taken to be shared, so averaging does not shrink them.
    """
    f = mean_by_pair(supplied, "f", first_year)
    shared_se = mean_by_pair(supplied.fillna({"se": 0}), "se", first_year)["mean"]
    given = pd.DataFrame({"f": f["mean"], "se": np.sqrt(f.variance + shared_se**2)})
    if given.empty:
        return computed
    kept = computed[~computed.set_index(PAIR).index.isin(given.index)]
    added = given.reset_index().assign(problem="", supplied=True, precautionary=False)
    return pd.concat([kept, added], ignore_index=True)


def cumulative(fisheries: pd.DataFrame, species: pd.Series) -> pd.DataFrame:
    """Equation 2.9, with variances added. `partial` marks a sum that lacks a fishery's F."""
    grouped = fisheries.assign(
        variance=fisheries.se**2,
        unknown=fisheries.f.isna(),
        precautionary=fisheries.precautionary & (fisheries.f > 0),
    ).groupby("species")
    names = pd.Index(species, name="species")
    f = grouped.f.sum(min_count=1).reindex(names)
    problem = fisheries[fisheries.problem != ""].groupby("species").problem.min().reindex(names)
    return pd.DataFrame(
        {
            "fishery": CUMULATIVE,
            "f": f,
            "se": np.sqrt(grouped.variance.sum(min_count=1)).reindex(names),
            "precautionary": grouped.precautionary.any().reindex(names, fill_value=False),
            "partial": grouped.unknown.any().reindex(names, fill_value=False) & f.notna(),
            "problem": problem.where(problem.notna() | f.notna(), "no range or overlap").fillna(""),
            "supplied": False,
        }
    ).reset_index()


def by_year(
    fisheries: pd.DataFrame, overlaps: pd.DataFrame, supplied: pd.DataFrame
) -> pd.DataFrame:
    """F in each year, for each fishery and summed. A `partial` sum lacks some fishery's year."""
    computed = overlaps.merge(fisheries[[*PAIR, "f_per_fraction"]], on=PAIR)
    computed["f"] = computed.fraction * computed.f_per_fraction
    given = supplied.merge(fisheries[fisheries.supplied][PAIR], on=PAIR)
    annual = pd.concat([part[[*PAIR, "year", "f"]] for part in (computed, given)]).dropna()
    total = annual.groupby(["species", "year"], as_index=False).f.agg(f="sum", fisheries="size")
    partial = total.pop("fisheries") < total.species.map(fisheries.species.value_counts())
    return pd.concat(
        [annual.assign(partial=False), total.assign(fishery=CUMULATIVE, partial=partial)],
        ignore_index=True,
    )
