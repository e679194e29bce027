"""U50: the constant exploitation rate at which SSB settles at half of B0."""

from collections.abc import Mapping

import numpy as np

from wgfsa.stock.curves import beverton_holt
from wgfsa.stock_assessment.method.model.arrays import Array, Model, State
from wgfsa.stock_assessment.method.projection.advancing import Advanced, advance

LEVEL = 0.5
_CLOSE = 1e-8
_MOST_ROUNDS = 200


def u50(model: Model, stocks: State, split: Mapping[str, float]) -> Array:
    """In each draw, as the share taken of the most exploited age; NaN if no rate does it.

    Recruitment is held at its mean for that SSB, and the catch is shared as in `split`. Each round
    moves the catch toward the level, and puts the stock at the equilibrium that one year's survival
    under that catch implies.
    """
    fisheries, shares = [model.fisheries.index(name) for name in split], np.array([*split.values()])
    plan, strengths = model.arrays.plan, np.ones((len(stocks.b0), 1))
    youngest = plan.recruits_at + plan.recruits_age_at_once
    unfished = beverton_holt(LEVEL, stocks.steepness)
    stocks = stocks._replace(ssb=LEVEL * stocks.b0[:, None] * np.ones(plan.parents + 1))

    def year(numbers: Array, catch_t: Array) -> Advanced:
        start = stocks._replace(numbers=numbers)
        return advance(model.arrays, start, fisheries, catch_t[:, None] * shares, strengths)

    numbers = stocks.r0[:, None, None] * np.ones_like(stocks.numbers)
    numbers[..., :youngest] = 0
    catch_t = rate = stocks.b0 * 0
    for _ in range(_MOST_ROUNDS):
        numbers = _settled(numbers, year(numbers, catch_t).numbers, youngest)
        trial = np.where(catch_t > 0, catch_t, 1e-6 * stocks.b0)
        advanced = year(numbers, trial)
        status = advanced.status[:, 0]
        if (close := np.maximum(abs(status - LEVEL), abs(advanced.pressure - rate)) < _CLOSE).all():
            break
        # The logarithm of spawning per recruit falls nearly in proportion to the rate.
        further = np.log(unfished / LEVEL) / np.log(unfished / status).clip(1e-9)
        rate = np.where(rate > 0, rate * further.clip(0.5, 2), stocks.mortality.mean((1, 2)) / 4)
        rate = rate.clip(max=np.min(model.arrays.fishing.limit.cap))
        catch_t = trial * rate / advanced.pressure.clip(1e-30)
    return np.where(close & ~advanced.capped, advanced.pressure, np.nan)


def last_split(model: Model) -> dict[str, float]:
    """The shares of the last season that had a catch."""
    fished = model.catches[model.catches.any(axis=1)]
    return {} if fished.empty else dict(fished.iloc[-1] / fished.iloc[-1].sum())


def _settled(before: Array, after: Array, youngest: int) -> Array:
    """The numbers at age if every year had the recruits and the survival of this one."""
    if youngest == before.shape[-1] - 1:
        return after
    survival = after[..., youngest + 1 :] / before[..., youngest:-1].clip(1e-300)
    oldest = after[..., -1] / before[..., -2:].sum(-1).clip(1e-300)
    survival[..., -1] = oldest / (1 - oldest)
    settled = after.copy()
    settled[..., youngest + 1 :] = after[..., youngest, None] * survival.cumprod(-1)
    return settled
