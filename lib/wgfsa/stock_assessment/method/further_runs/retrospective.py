"""The model refitted with its last seasons of data taken off, and Mohn's (1999) ρ."""

import numpy as np
import pandas as pd

from wgfsa.stock.plan import UNKNOWN_RECRUITMENTS
from wgfsa.stock_assessment.method.fitting.mode import Fit
from wgfsa.stock_assessment.method.further_runs.refits import Refit, Run, by_season, refit_here
from wgfsa.stock_assessment.method.model.arrays import Model
from wgfsa.stock_assessment.method.model.year_classes import estimating_until, unknown_recruitments


def peeled(model: Model, seasons: int) -> Model:
    """As it would have stood `seasons` earlier: no later data, and fewer year classes."""
    arrays, index = model.arrays, np.arange(len(model.seasons))
    end = len(index) - seasons
    kept = (index < end).astype(float)
    gap = min(unknown_recruitments(model), UNKNOWN_RECRUITMENTS)
    model = estimating_until(model, model.seasons[-1] - seasons - gap)
    population = model.arrays.population
    removed = arrays.tags.removed
    return model.with_arrays(
        population=population._replace(standardised=population.standardised * kept),
        fishing=arrays.fishing._replace(catches=arrays.fishing.catches * kept[:, None]),
        tags=arrays.tags._replace(
            released=arrays.tags.released * kept[:, None, None],
            removed=None if removed is None else removed * kept[:, None, None],
        ),
        ages=arrays.ages._replace(used=kept[arrays.ages.season]),
        indices=tuple(block._replace(used=kept[block.season]) for block in arrays.indices),
        lengths=tuple(block._replace(used=kept[block.season]) for block in arrays.lengths),
        recaptured=arrays.recaptured._replace(used=kept[arrays.recaptured.season]),
    )


def retrospective(fit: Fit, peels: int, refit: Refit = refit_here) -> pd.DataFrame:
    """SSB and status by season, with the last 0 to `peels` seasons of data left out."""
    fits = [fit, *refit([Run(peeled(fit.model, n + 1)) for n in range(peels)])]
    seasons = fit.model.seasons
    parts = [by_season(each, seasons).iloc[: len(seasons) - n] for n, each in enumerate(fits)]
    return _stacked(parts)


def without_last_recaptures(model: Model, seasons: int) -> Model:
    """As if no fish had been scanned in the last `seasons` in which some were."""
    tags, recaptured = model.arrays.tags, model.arrays.recaptured
    kept = np.arange(len(model.seasons)) < np.unique(recaptured.season)[-seasons]
    removed = None if tags.removed is None else tags.removed * kept[:, None, None]
    return model.with_arrays(
        tags=tags._replace(removed=removed),
        recaptured=recaptured._replace(used=recaptured.used * kept[recaptured.season]),
    )


def tag_retrospective(fit: Fit, peels: int, refit: Refit = refit_here) -> pd.DataFrame:
    """SSB and status by season, with the last 0 to `peels` seasons of recaptures left out."""
    model = fit.model
    fits = [fit, *refit([Run(without_last_recaptures(model, n + 1)) for n in range(peels)])]
    frame = _stacked([by_season(each, model.seasons) for each in fits])
    scanned = model.seasons[np.unique(model.arrays.recaptured.season)]
    return frame.assign(last_recaptures=frame.peel.map(dict(enumerate(scanned[::-1]))))


def _stacked(parts: list[pd.DataFrame]) -> pd.DataFrame:
    frame = pd.concat(parts, keys=range(len(parts)), names=["peel", None])
    return frame.reset_index("peel").reset_index(drop=True)


def terminal_years(peels: pd.DataFrame) -> pd.DataFrame:
    """Each peel's last season, and how far it is from the full fit's estimate for that season."""
    full = peels[peels.peel == 0].set_index("year")
    last = peels.groupby("peel").tail(1).reset_index(drop=True)
    for quantity in ("b0", "ssb", "status"):
        last[f"{quantity}_difference"] = last[quantity] / last.year.map(full[quantity]) - 1
    return last


def mohns_rho(terminal: pd.DataFrame) -> dict[str, float]:
    """The mean relative difference over the peels that converged; Mohn (1999)."""
    peels = terminal[(terminal.peel > 0) & terminal.converged]
    return {key: float(peels[f"{key}_difference"].mean()) for key in ("b0", "ssb", "status")}


def as_frame(rho: dict[str, float]) -> pd.DataFrame:
    return pd.DataFrame({"quantity": list(rho), "rho": list(rho.values())})
