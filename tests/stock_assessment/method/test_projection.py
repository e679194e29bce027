import math

import numpy as np
import pandas as pd
import pytest
from assessing import prepared, unfished

from support import shared
from wgfsa.paper import read_inputs
from wgfsa.stock_assessment import Parameters
from wgfsa.stock_assessment.method.fitting.mode import states
from wgfsa.stock_assessment.method.model.arrays import State
from wgfsa.stock_assessment.method.projection.decision_rules import project, rule_yields
from wgfsa.stock_assessment.method.projection.equilibrium import u50
from wgfsa.stock_assessment.method.projection.futures import Futures
from wgfsa.stock_assessment.method.projection.keys import Projection


def plain_projection(catch, state, biology, years=35, pressure=None):
    """SSB / B0 under a catch or a rate, fish by fish, sharing no code with the library's."""
    fish = {
        (sex, age): state.numbers[s, age - 1]
        for s, sex in enumerate(biology.sexes)
        for age in range(1, 26)
    }
    weight, mature, selected = {}, {}, {}
    for sex, age in fish:
        life = biology.sexes[sex]
        length = life.linf * (1 - math.exp(-life.k * (age - life.t0)))
        weight[sex, age] = life.a * length**life.b * (1 + life.cv**2) ** (life.b * (life.b - 1) / 2)
        mature[sex, age] = 1 / (1 + 19 ** ((life.a50 - age) / life.ato95))
        selected[sex, age] = state.selectivity[0, 0, age - 1]
    path, quarter = [state.ssb[-1] / state.b0], math.exp(-0.13 / 4)
    h = float(state.steepness)
    for _ in range(years):
        for sex in biology.sexes:
            fish[sex, 1] = state.r0 / 2 * 4 * h * path[-1] / (1 - h + (5 * h - 1) * path[-1])
        rate = catch / sum(fish[k] * quarter * selected[k] * weight[k] for k in fish)
        rate = pressure / max(selected.values()) if pressure else rate
        fish = {k: n * quarter**2 * (1 - rate * selected[k]) for k, n in fish.items()}
        path.append(
            sum(n * (1 + quarter**2) / 2 * mature[k] * weight[k] for k, n in fish.items())
            / state.b0
        )
        fish = {
            (sex, age): quarter**2 * (fish.get((sex, age - 1), 0) + (age == 25) * fish[sex, 25])
            for sex, age in fish
        }
    return path[1:]


def test_with_no_variability_the_yields_are_those_of_a_plain_projection(file, fit):
    stocks = states(fit.model, [fit.model.unknowns.values] * 2)
    outlook = project(fit.model, stocks, {"Line": 1}, Projection(), 0, 1, 0.95)
    catches, biology = outlook.rules.set_index("rule").catch_t, prepared(file).parameters.biology
    assert plain_projection(catches.escapement, fit.evaluation.state, biology)[-1] == pytest.approx(
        0.5, abs=1e-6
    )
    assert min(plain_projection(catches.depletion, fit.evaluation.state, biology)) == pytest.approx(
        0.2, abs=1e-6
    )
    assert (outlook.limit, outlook.binding, outlook.error) == (catches.escapement, "escapement", 0)


def test_future_and_recent_recruitment_is_mean_corrected_and_shared_by_all_catches(fit):
    model = (
        unfished(fit.model)
        .holding(fit.model.arrays.layout.year_classes, 1)
        .holding(fit.model.arrays.layout.steepness, 1)
    )
    stocks, options = states(model, [model.unknowns.values] * 40), Projection(repeats=50)
    futures = Futures(model, stocks, {"Line": 1}, options, 0.6, 1)
    status = futures.run(0).status
    assert status.mean(0) == pytest.approx(1, abs=0.01)
    assert (futures.run(1).status < status).all()
    settled = (
        Futures(model, stocks, {"Line": 1}, Projection(repeats=50, redrawn=0), 0.6, 1).run(0).status
    )
    assert status[:, 5].std() > 3 * settled[:, 5].std()


def test_a_rule_that_no_catch_meets_or_breaks(fit):
    stocks = states(fit.model, [fit.model.unknowns.values] * 2)
    assert (
        project(
            fit.model, stocks, {"Line": 1}, Projection(years=1, escapement_level=0.99), 0, 1, 0.95
        ).limit
        == 0
    )
    harmless = stocks._replace(selectivity=stocks.selectivity * (np.arange(25) == 24))
    assert np.isnan(
        project(
            fit.model, harmless, {"Line": 1}, Projection(escapement_level=0.3), 0, 1, 0.95
        ).limit
    )


@pytest.mark.parametrize("steepness", [0.3, 0.75])
def test_u50_held_in_a_long_projection_gives_half_of_b0(file, fit, steepness):
    model = fit.model.holding(fit.model.arrays.layout.steepness, steepness)
    stocks = states(model, [model.unknowns.values])
    (rate,) = u50(model, stocks, {"Line": 1})
    state, biology = State(*(each[0] for each in stocks)), prepared(file).parameters.biology
    assert plain_projection(0, state, biology, 3000, rate)[-1] == pytest.approx(0.5, abs=1e-5)
    harmless = stocks._replace(
        selectivity=stocks.selectivity * (np.arange(25) == 24), steepness=np.ones(1)
    )
    assert np.isnan(u50(model, harmless, {"Line": 1})).all()


def test_recent_recruitment_and_depredation_scale_the_yields(fit):
    stocks = states(fit.model, [fit.model.unknowns.values] * 20)

    def limits(stocks=stocks, **keys):
        outlook = project(fit.model, stocks, {"Line": 1}, Projection(**keys), 0.6, 1, 0.95)
        return outlook.limit, *outlook.by_recruitment.query("rule == 'limit'").catch_t

    # The three estimated year classes are scaled to the long-term mean.
    limit, long_term, recent = limits()
    assert limit == long_term == pytest.approx(recent, rel=1e-6)
    assert limits(depredation=0.25) == pytest.approx([limit / 1.25] * 3, rel=1e-6)
    weak = stocks.year_classes.copy()
    weak[:, np.flatnonzero(fit.model.estimated_year_classes)[-1]] = 0.7
    lower, same, recent = limits(
        stocks._replace(year_classes=weak), recruitment="recent", recent_years=1
    )
    assert same == limit
    assert 0 < lower == recent < 0.7 * limit


def test_gryms_futures_give_gryms_yields():
    """Grym (201b2e1) on its toothfish example: 3 072 t for depletion and 2 919 t for escapement."""
    grym, at_age = (
        pd.read_csv(shared(f"data/grym/{name}")) for name in ("futures.csv.gz", "at_age.csv")
    )
    # Grym fishes all year and spawns at 13.5/24 of it, and its numbers have yet to age.
    year = {"name": "year", "processes": ["ageing", "recruitment", "mortality"]}
    model = read_inputs(
        Parameters,
        season=2005,
        fit="none",
        catches=pd.DataFrame({"season": [2005], "fishery": "Line", "catch_t": 0}),
        fisheries={"Line": {"selectivity": "flat"}},
        min_age=4,
        max_age=35,
        annual_cycle=[year | {"natural_mortality": 1, "spawning": 13.5 / 24}],
    )[1].model
    (step,), tonnes = model.arrays.steps, at_age.weight_mid_year_kg.to_numpy() / 1000
    mature = at_age.maturity * at_age.weight_spawning_kg / at_age.weight_mid_year_kg
    model = model.with_arrays(
        steps=(step._replace(weight=np.tile(tonnes, (2, 1, 1))),),
        population=model.arrays.population._replace(maturity=mature.to_numpy()[None]),
    )
    ones, b0 = np.ones((len(grym), 1)), grym.ssb0_kg.to_numpy() / 1000
    stocks = State(*[ones] * len(State._fields))._replace(
        b0=b0,
        r0=ones[:, 0],
        steepness=ones[:, 0],
        ssb=b0[:, None],
        selectivity=(ones * at_age.selectivity.to_numpy())[:, None, None],
        numbers=grym.filter(like="numbers_age_").to_numpy()[:, None],
        mortality=np.full((len(grym), 1, len(at_age)), 0.13),
    )
    futures = Futures(model, stocks, {"Line": 1}, Projection(redrawn=0), 0, 1)
    futures.strengths = grym.filter(like="recruits_").to_numpy()
    assert futures.strengths.shape == (2000, 35)
    yields = rule_yields(futures, Projection()).catch_t
    assert list(yields[:2]) == pytest.approx([3072, 2919], rel=0.015)
