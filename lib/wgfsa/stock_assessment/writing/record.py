"""The results that are kept, followed from paper to paper, and cited in a commentary."""

import numpy as np
import pandas as pd

from wgfsa.paper import Paper
from wgfsa.paper.numbers import number, percent
from wgfsa.stock_assessment.method.model.arrays import Array, Model
from wgfsa.stock_assessment.method.projection.decision_rules import RECRUITMENTS, Outlook
from wgfsa.stock_assessment.method.sampling.intervals import Estimates
from wgfsa.stock_assessment.method.sampling.posterior import Posterior, reported
from wgfsa.stock_assessment.writing.bridge import Bridge
from wgfsa.stock_assessment.writing.casal2_check import Check
from wgfsa.stock_assessment.writing.catch_limit import Advice
from wgfsa.stock_assessment.writing.convergence import Chains
from wgfsa.stock_assessment.writing.fit import Mode
from wgfsa.stock_assessment.writing.phrases import with_interval
from wgfsa.stock_assessment.writing.posterior_checks import Checks
from wgfsa.stock_assessment.writing.profiles import Profiles
from wgfsa.stock_assessment.writing.retrospective import Peels
from wgfsa.stock_assessment.writing.sensitivities import Sensitivities
from wgfsa.stock_assessment.writing.status import StockEstimates

NO_ADVICE = "[no advice]"


def record(
    paper: Paper,
    mpd: Mode,
    posterior: Chains,
    stock: StockEstimates,
    advice: Advice,
    *,
    casal2: Check | None = None,
    profiles: Profiles | None = None,
    retrospective: Peels | None = None,
    sensitivities: Sensitivities | None = None,
    bridge: Bridge | None = None,
    checks: Checks | None = None,
) -> None:
    """Keep the steps' frames for `results.json`, and follow the main estimates between papers."""
    results = {
        "summary": stock.estimates.summary(),
        "ssb": stock.by_season,
        "objective": mpd.components,
        "age_fits": mpd.age_fits,
        "length_fits": mpd.length_fits,
        "casal2_check": casal2 and casal2.comparison,
        "age_weights": mpd.age_weights,
        "tag_fits": mpd.tag_fits,
        "index_fits": mpd.index_fits,
        "posterior": posterior.diagnostics,
        "profiles": profiles and profiles.components,
        "retrospective": retrospective and retrospective.last_seasons,
        "mohns_rho": retrospective and retrospective.mohns_rho,
        "sensitivities": sensitivities and sensitivities.comparison,
        "scanned_as": sensitivities and sensitivities.scanned_as,
        "tag_retrospective": retrospective and retrospective.without_recaptures,
        "bridge": bridge and bridge.steps,
        "restarts": mpd.restarts,
        "tag_predictions": checks and checks.tag_predictions,
        "index_predictions": checks and checks.index_predictions,
        "kobe": advice.kobe,
        "yield_by_recruitment": advice.yields_by_recruitment,
        "yield": advice.yields if advice.sought else None,
        "limit_by_area": advice.by_area,
        "risks": advice.risks,
        "projection": advice.projection,
        "parameters": stock.parameters,
        "covariance": stock.estimates.covariance(),
    }
    for name, frame in results.items():
        if frame is not None:
            paper.result(name, frame)
    if draws := stock.estimates.posterior:
        paper.export("posterior_draws", _draws(stock.estimates.fit.model, draws, advice.u50))
    for name in RECRUITMENTS:
        limit = advice.limits_t.get(name)
        text = NO_ADVICE if limit is None else number(limit, advice.digits)
        paper.values(**{f"limit_{name}": text})
    digits = stock.digits, advice.digits
    follow(paper, stock.estimates, advice.outlook, *digits, headline=posterior.converged)


def _draws(model: Model, posterior: Posterior, u50: Array | None) -> pd.DataFrame:
    """Every draw. Year classes are standardised, and `ssb` and `status` are the last season's."""
    classes, (chains, each) = model.arrays.layout.year_classes, posterior.values.shape[:2]
    values = reported(posterior, classes).reshape(chains * each, -1)
    shown = sorted({*np.flatnonzero(model.unknowns.free), *classes[model.estimated_year_classes]})
    chain, draw = np.indices((chains, each)).reshape(2, -1) + 1
    columns = {"chain": chain, "draw": draw, "divergent": posterior.divergent.ravel()}
    columns |= {"b0": posterior.states.b0, "ssb": posterior.states.ssb[:, -1]}
    columns |= {"status": posterior.status[:, -1], "u50": u50}
    return pd.DataFrame(columns | {model.unknowns.names[at]: values[:, at] for at in shown})


def follow(
    paper: Paper,
    estimates: Estimates,
    outlook: Outlook | None,
    biomass_digits: int,
    catch_digits: int,
    *,
    headline: bool,
) -> None:
    seasons = estimates.fit.model.seasons
    b0, ssb, status = (estimates.band(name) for name in ("b0", "ssb", "status"))
    noise = float(estimates.noise("b0"))
    paper.track("B₀ (tonnes)", float(b0.central), biomass_digits, noise=noise, headline=headline)
    for label, name, scale, digits in (
        ("SSB (tonnes)", "ssb", 1, biomass_digits),
        ("SSB (% of B₀)", "status", 100, 1),
    ):
        central = pd.Series(scale * estimates.band(name).central, seasons)
        errors = pd.Series(scale * estimates.noise(name), seasons)
        paper.track(label, central, digits, noise=errors, headline=headline and name == "status")
    paper.values(
        b0=number(float(b0.central), biomass_digits),
        b0_interval=with_interval(b0, biomass_digits),
        ssb=number(ssb.central[-1], biomass_digits),
        ssb_interval=with_interval(ssb.at(-1), biomass_digits),
        status=percent(status.central[-1], 1),
        status_interval=with_interval(status.at(-1), 1, 100),
    )
    paper.values(limit=NO_ADVICE, binding_rule=NO_ADVICE)
    if outlook and np.isfinite(outlook.limit):
        paper.track(
            "Catch limit (tonnes)", outlook.limit, catch_digits, noise=outlook.error, headline=True
        )
        paper.values(limit=number(outlook.limit, catch_digits), binding_rule=outlook.binding)
        for area in outlook.areas.itertuples():
            paper.track(
                f"Catch limit, {area.fishery} (tonnes)",
                area.catch_t,
                catch_digits,
                noise=area.error_t,
            )
