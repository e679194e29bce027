"""The posterior distribution, and the section on whether its chains converged."""

from dataclasses import dataclass
from functools import cached_property
from importlib import import_module

import numpy as np
import pandas as pd

from wgfsa.paper import Drawing, Table
from wgfsa.paper.running.cache import cached
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import how_many, sentences
from wgfsa.stock_assessment.method.fitting.mode import Fit
from wgfsa.stock_assessment.method.sampling.chain_tests import LEVEL
from wgfsa.stock_assessment.method.sampling.convergence import Inference, diagnose
from wgfsa.stock_assessment.method.sampling.keys import Mcmc
from wgfsa.stock_assessment.method.sampling.nuts import sample
from wgfsa.stock_assessment.reading.keys import Keys
from wgfsa.stock_assessment.reading.records import Data
from wgfsa.stock_assessment.writing import fit_figures, fit_tables
from wgfsa.stock_assessment.writing.fit import Mode
from wgfsa.stock_assessment.writing.running import Tell, silently, to_terminal

say = Wording("wgfsa.stock_assessment", "convergence")
_TESTS = {"rhat": "R-hat", "ess": "effective sample size", "divergent": "divergences"}


@dataclass(frozen=True, repr=False)
class Chains:
    """The Markov chains, if there are any, and whether the fit as a whole converged."""

    inference: Inference
    data: Data
    _given: Keys

    @property
    def sampled(self) -> bool:
        return self.inference.posterior is not None

    @property
    def converged(self) -> bool:
        """True if the mode was found and the chains, if any, met every condition."""
        return bool(self.inference.converged)

    @property
    def what_failed(self) -> str:
        return failures(self.inference, self._given.mcmc)

    @property
    def diagnostics(self) -> pd.DataFrame | None:
        """Each quantity's median and interval, R-hat, ESS and single-chain tests."""
        return self.inference.diagnosis.quantities if self.inference.diagnosis else None

    @property
    def _tested(self) -> pd.DataFrame:
        """The quantities whose chains moved."""
        if self.diagnostics is None:
            return pd.DataFrame()
        return self.diagnostics.dropna(subset=["rhat", "ess"]).query("rhat < 1e300")

    @property
    def how_single_chains_fared(self) -> str:
        if not (tests := len(self._tested) * self._given.mcmc.chains):
            return ""
        failed = tests - self._tested.sum(numeric_only=True)
        return say(
            "how_single_chains_fared",
            chains=tests,
            geweke=how_many(failed.geweke_passed),
            stationarity=how_many(failed.stationary),
            half_width=how_many(failed.precise),
            level=LEVEL,
        )

    @property
    def whether_they_converged(self) -> str:
        posterior, diagnosis = self.inference.posterior, self.inference.diagnosis
        if not (posterior and diagnosis):
            return ""
        parts = [say("lengthened", times=posterior.thinning)] if posterior.thinning > 1 else []
        parts.append(say("whether_they_converged", "no" if diagnosis.failed else "yes"))
        if len(tested := self._tested):
            parts.append(say("worst_statistics", rhat=tested.rhat.max(), ess=tested.ess.min()))
        diverged = how_many(diagnosis.divergent)
        return sentences(
            *parts, say("divergences", draws=posterior.divergent.size, diverged=diverged)
        )

    @property
    def where_diagnostics_are(self) -> str:
        return say("where_diagnostics_are") if self.sampled else ""

    @property
    def diagnostics_table(self) -> Table | None:
        return None if self.diagnostics is None else fit_tables.diagnostics(self.diagnostics)

    @cached_property
    def chains_figure(self) -> Drawing | None:
        posterior = self.inference.posterior
        return Drawing(fit_figures.chains(posterior), say("chains_figure")) if posterior else None


def sample_posterior(
    mpd: Mode, given: Keys, *, progress: Tell = silently, remind: Tell = to_terminal
) -> Chains:
    """With `fit: mcmc`, sample from around the mode by NUTS (Hoffman & Gelman 2014).

    Otherwise nothing is sampled, and the later steps use the mode. `remind` is told if the mode
    or the chains did not converge.
    """
    inference = infer(mpd.fit, given, progress) if given.fit == "mcmc" else Inference(mpd.fit)
    if failed := failures(inference, given.mcmc):
        remind(f"The fit did not converge: {failed}. {remedy(inference)}")
    return Chains(inference, mpd.data, given)


def infer(fit: Fit, given: Keys, progress: Tell) -> Inference:
    """Sample the posterior, and test the chains."""
    import_module("blackjax")  # so that the paper gives its version even for cached draws
    posterior = cached(sample, fit.model, given.mcmc, given.seed, progress=progress)
    diagnosis = cached(diagnose, fit.model, posterior, given.mcmc, given.confidence)
    return Inference(fit, posterior, diagnosis)


def failures(inference: Inference, options: Mcmc) -> str:
    """Why a fit is not taken to have converged; empty if it is."""
    clauses = [] if inference.fit.converged else [say("what_failed", "no mode")]
    if diagnosis := inference.diagnosis:
        frame = diagnosis.quantities.replace(np.inf, np.nan)
        rhat, ess = frame.rhat.max(), frame.ess.min()
        # A test that fails with no number beyond its limit has met a chain that never moved.
        explained = {
            "rhat": rhat > options.max_rhat,
            "ess": ess < options.min_ess,
            "divergent": True,
        }
        forms = [
            _TESTS[test] if explained[test] else "a chain is stuck" for test in diagnosis.failed
        ]
        clauses += [
            say(
                "what_failed",
                form,
                rhat=rhat,
                max_rhat=options.max_rhat,
                ess=ess,
                min_ess=options.min_ess,
                divergent=diagnosis.divergent,
            )
            for form in dict.fromkeys(forms)
        ]
    return "; ".join(clauses)


def remedy(inference: Inference) -> str:
    failed = inference.diagnosis.failed if inference.diagnosis else ()
    if not inference.fit.converged:
        return "Try other starting values under 'estimates', or fix what the data cannot show."
    if "divergent" in failed:
        return "Raise 'mcmc.target_acceptance', or narrow the priors of what the data cannot show."
    return "Raise 'mcmc.draws' and 'mcmc.warmup'."
