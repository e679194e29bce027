"""Is the true B0 recovered from a simulated extract? `python -m examples.extract_coverage [N]`.

Each seed's records pass through the example project's own parameter files, in this process and with
no paper written. The estimate is the posterior mode, with its lognormal 95% interval.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import pandas as pd

from examples.simulate_extract import PROJECT, write_records
from examples.toothfish_sea import B0_T, VESSELS
from wgfsa import stock_annex, stock_assessment
from wgfsa.paper import read_inputs

RATES = ("survival", "detection")


def annex(project: Path) -> tuple[dict[str, pd.DataFrame], pd.DataFrame]:
    """The tables for the assessment, and the vessels' estimated rates."""
    file = project / "annex-2024.yaml"
    given, data = read_inputs(stock_annex.Parameters, extends=str(file), vessel_names=True)
    catch = stock_annex.total_removals(data.removals, given)
    weight = stock_annex.fit_length_weight(data.length_weight, given)
    ages = stock_annex.estimate_ages(data.lengths, data.age_length, catch, weight, given)
    vessels = stock_annex.rate_vessels(data, given)
    tags = stock_annex.count_tags(data, ages, given, vessels)
    survey = stock_annex.index_survey(data.survey, given)
    summary = stock_annex.summarise(
        given, catch=catch, ages=ages, tags=tags, fits=[], survey=survey
    )
    return summary.for_assessment, vessels.rates.set_index("vessel")


def assess(project: Path, tables: dict[str, pd.DataFrame]) -> dict[str, float]:
    file = project / "assessment-2024.yaml"
    changes = {"annex": None, "sensitivities": None, "fit": "mpd", **tables}
    given, data = read_inputs(stock_assessment.Parameters, extends=str(file), **changes)
    mode = stock_assessment.fit_model(data, given)
    stock = stock_assessment.estimate_stock(stock_assessment.sample_posterior(mode, given), given)
    b0 = stock.estimates.band("b0")
    return {
        "b0": stock.b0_t,
        "lower": float(b0.lower),
        "upper": float(b0.upper),
        "status": stock.status,
        "converged": mode.converged,
    }


def trial(seed: int) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        project = shutil.copytree(PROJECT, Path(folder) / PROJECT.name)
        ssb_t = write_records(project / "simulated", seed)
        tables, rates = annex(project)
        found = assess(project, tables) | {"true_status": ssb_t[2024] / B0_T}
    truth = pd.DataFrame(VESSELS.values(), index=list(VESSELS))
    for name in RATES:
        found[f"{name}_ratio"] = rates[name] @ truth.share / (truth[name] @ truth.share)
    held = [truth[n].between(rates[f"{n}_lower"], rates[f"{n}_upper"]) for n in RATES]
    print(f"Seed {seed}: {found['b0']:.0f} t", file=sys.stderr, flush=True)
    return found | {"rates_held": pd.concat(held).mean()}


if __name__ == "__main__":
    seeds = range(1, int(sys.argv[1]) + 1 if sys.argv[1:] else 11)
    trials = pd.DataFrame([trial(seed) for seed in seeds], index=pd.Index(seeds, name="seed"))
    error = trials.b0 / B0_T - 1
    print(trials.round(3).to_string())
    print(f"Mean error in B0: {error.mean():+.1%} (standard error {error.sem():.1%})")
    print(f"Intervals that hold B0: {((trials.lower < B0_T) & (trials.upper > B0_T)).sum()}")
    print(f"Intervals that hold a vessel's rate: {trials.rates_held.mean():.0%}")
