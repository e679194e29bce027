"""Each example prints what it did before: its text, captions and table cells."""

import os
import shutil
from unittest import mock

import numpy as np
import pytest

import snapshots
from support import EXAMPLES, draft, run
from wgfsa.stock_assessment.method.fitting.mode import states
from wgfsa.stock_assessment.method.sampling.posterior import Posterior
from wgfsa.stock_assessment.writing import convergence

# The bootstraps draw fewer samples than the examples ask for, to be quick.
FEWER_DRAWS = {
    "bycatch_risk/2010": [],
    "bycatch_risk/2025-simulated": [],
    "catchability/1999": [],
    "catchability/2025-simulated": [],
    "iuu/2001": [],
    "iuu/2025-simulated": [],
    "lost_gear/2011": ["draws=200"],
    "stock_annex/2021": ["draws=20"],
}
SHORT_CHAINS = "mcmc={chains: 2, warmup: 150, draws: 200, max_rhat: 1.2, min_ess: 50}"


def check(example, paper):
    is_fitted = "annex" in example or "assessment" in example
    snapshots.check(example, snapshots.lines_of(paper), last_digit=is_fitted)


@pytest.mark.parametrize("example", FEWER_DRAWS)
def test_an_example_prints_what_it_did(example):
    check(example, draft(EXAMPLES / f"{example}.yaml", *FEWER_DRAWS[example]))


def with_stored_chains(example, file):
    """Chains differ between processors, so theirs are kept. Delete the file to sample afresh."""
    path, sample = snapshots.FOLDER / f"{example}.npz", convergence.sample

    def stored(model, *options, **named):
        if os.environ.get(snapshots.RENEW) and not path.exists():
            chains = sample(model, *options, **named)
            kept = {name: getattr(chains, name) for name in ("divergent", "steps", "thinning")}
            np.savez_compressed(path, values=chains.values.astype(np.float32), **kept)
        with np.load(path) as kept:
            values = kept["values"].astype(float)
            stocks = states(model, list(np.concatenate(values)))
            return Posterior(
                values, stocks, kept["divergent"], kept["steps"], int(kept["thinning"])
            )

    with mock.patch.object(convergence, "sample", stored):
        return draft(file, SHORT_CHAINS)


@pytest.mark.long
def test_the_assessment_prints_what_it_did():
    example = "stock_assessment/2021"
    check(example, with_stored_chains(example, EXAMPLES / f"{example}.yaml"))


@pytest.mark.long
def test_the_papers_of_the_extract_print_what_they_did(tmp_path):
    folder = shutil.copytree(EXAMPLES / "toothfish", tmp_path / "parameters/toothfish")
    for name, analysis, draws in (("lost-gear", "lost_gear", 100), ("annex", "stock_annex", 50)):
        out = tmp_path / "reports" / analysis / "2024-simulated"
        check(f"toothfish/{name}-2024", run(folder / f"{name}-2024.yaml", out, f"draws={draws}"))
    example = "toothfish/assessment-2024"
    check(example, with_stored_chains(example, folder / "assessment-2024.yaml"))
