"""Many futures at once taken through the model's annual cycle, in NumPy and without tags."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wgfsa.stock.curves import beverton_holt
from wgfsa.stock_assessment.method.model.arrays import Array, Arrays, State


class Advanced(NamedTuple):
    status: Array  # future, year: SSB / B0
    capped: Array  # future: whether the catch could not always be taken
    numbers: Array  # future, sex, age: at the end
    pressure: Array  # future: the largest share taken of any sex and age, in the last year


def advance(
    arrays: Arrays, stock: State, fisheries: Sequence[int], catches: Array, strengths: Array
) -> Advanced:
    """The stock after a year for each of `strengths`, under a constant catch.

    `stock` has a first axis of futures, `catches` tonnes by future and each of `fisheries`, and
    `strengths` year classes by future and year.
    """
    plan, population, numbers = arrays.plan, arrays.population, stock.numbers.copy()
    count, capped = len(numbers), np.zeros(len(numbers), bool)
    caps = np.broadcast_to(arrays.fishing.limit.cap, stock.selectivity.shape[1])[list(fisheries)]
    curves = stock.selectivity[:, list(fisheries)].reshape(count, len(fisheries), -1)
    status = [np.ones(count)] * plan.lag + list(stock.ssb.T / stock.b0)
    survival = [np.exp(-stock.mortality * step.mortality) for step in arrays.steps]
    fleets, spared = {}, {}
    for at, step in enumerate(arrays.steps):
        if (fishing := step.fisheries[list(fisheries)] > 0).any():
            alive = (step.weight[0] * np.sqrt(survival[at])).reshape(count, 1, -1)
            fleets[at] = (
                catches[:, fishing],
                caps[fishing],
                curves[:, fishing],
                curves[:, fishing] * alive,
            )

    def fish(catches: Array, caps: Array, curves: Array, vulnerable: Array) -> Array:
        rates = catches / (vulnerable @ numbers.reshape(count, -1, 1))[..., 0].clip(1e-30)
        taken = (rates[:, None] @ curves)[:, 0]
        pressure = taken.max(1, keepdims=True)
        if (over := (pressure > caps).any(1)).any():
            capped[over] = True
            taken = ((rates * caps / np.maximum(pressure, caps))[:, None] @ curves)[:, 0]
        return 1 - taken.reshape(numbers.shape)

    def through(processes: tuple[str, ...], at: int, strength: Array) -> None:
        for name in processes:
            if name == "recruitment":
                recruits = (
                    stock.r0 * strength * beverton_holt(status[-1 - plan.parents], stock.steepness)
                )
                numbers[..., plan.recruits_at] += recruits[:, None] / numbers.shape[1]
            elif name == "mortality":
                if at in fleets:
                    spared[at] = fish(*fleets[at])
                    numbers[:] *= spared[at]
                numbers[:] *= survival[at]
            elif name == "ageing":
                numbers[..., -2] += numbers[..., -1]
                numbers[..., 1:], numbers[..., 0] = numbers[..., :-1].copy(), 0

    for strength in strengths.T:
        for at, (step_plan, step) in enumerate(zip(plan.steps, arrays.steps, strict=True)):
            through(step_plan.before, at, strength)
            mature = (step.weight[0] * population.maturity).ravel()
            before = numbers.reshape(count, -1) @ mature if step_plan.spawns else 0
            through(step_plan.deaths, at, strength)
            if step_plan.spawns:
                after = numbers.reshape(count, -1) @ mature
                status.append((before + population.spawning * (after - before)) / stock.b0)
            through(step_plan.after, at, strength)
    pressure = 1 - np.prod([*spared.values()], 0).min((1, 2))
    return Advanced(np.stack(status[-strengths.shape[1] :], 1), capped, numbers, pressure)
