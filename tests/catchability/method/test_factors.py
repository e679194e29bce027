"""Each factor against a case worked by hand or by another route."""

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, optimize, stats

from wgfsa.catchability.method import (
    branchlines,
    combine,
    depth,
    losses,
    saturation,
    size,
    soak,
    timing,
)
from wgfsa.catchability.method.levels import Sampler
from wgfsa.catchability.reading.names import years_of
from wgfsa.streams import stream

SAMPLER = Sampler(1, 4000)


def change(levels, species="cod"):
    first, last = levels[species, "a"], levels[species, "b"]
    return combine.summary(combine._ratio(last, first), 0.95)


@pytest.mark.parametrize("mainline", [180.01, 280, 5000])
def test_the_catenary_has_the_length_of_the_mainline_and_ends_at_the_floats(mainline):
    distance, sag = depth.catenary(mainline, 180, np.linspace(0, 1, 200_001))
    assert np.hypot(np.diff(distance), np.diff(sag)).sum() == pytest.approx(mainline, rel=1e-6)
    assert [distance[0], distance[-1], sag[0], sag[-1]] == pytest.approx([0, 180, 0, 0], abs=1e-6)


def test_a_taut_line_hangs_by_its_floatline_and_branchline():
    gear = pd.DataFrame([{"period": "a", "hooks_between_floats": 3, "floatline_m": 10, "branchline_m": 30, "mainline_m": 200, "float_spacing_m": 200}])  # fmt: skip
    assert depth.hook_depths(gear, 0.25).depth_m.tolist() == [30, 30, 30]
    assert depth.hook_depths(gear, 0).depth_m.tolist() == [40, 40, 40]


def test_a_depth_interval_follows_from_the_covariances():
    hooks = pd.DataFrame({"period": ["a", "b"], "depth_m": [100.0, 300.0]})
    curve = {"species": "cod", "gamma1": 2.0, "gamma2": -3.0, "gamma3": 0.0, "se_gamma1": 1.0, "se_gamma2": 2.0, "se_gamma3": np.nan}  # fmt: skip
    curve |= dict.fromkeys(depth.COVARIANCES, np.nan)
    assert depth.levels(hooks, pd.DataFrame([curve]), SAMPLER)["cod", "a"].lacks == "no covariance"
    result = change(depth.levels(hooks, pd.DataFrame([curve | {"cov_gamma12": -1.8}]), SAMPLER))
    error = np.sqrt(0.2**2 + 0.08**2 * 4 - 2 * 0.2 * 0.08 * 1.8)
    expected = np.exp(0.16 + np.array([0, -1.96, 1.96]) * error)
    assert list(result.values()) == pytest.approx(expected, rel=0.01)


def sizes(**columns):
    return pd.DataFrame({"species": "cod", "period": "a", "n": np.nan, "sd": np.nan} | columns)


def test_single_fish_a_frequency_and_pooled_means_agree():
    fish = size.powers(sizes(size=[1.0, 1, 2, 4]), 1.26).iloc[0]
    frequency = size.powers(sizes(size=[1.0, 2, 4], n=[2, 1, 1]), 1.26).iloc[0]
    means = size.powers(sizes(size=[1.0, 3], n=[2, 2], sd=[0, 2**0.5]), 1.26).iloc[0]
    assert fish.power == pytest.approx((2 + 2**1.26 + 4**1.26) / 4)
    assert [frequency.power, frequency.power_sd] == pytest.approx([fish.power, fish.power_sd])
    assert [means.n, means["mean"], means.sd] == pytest.approx([4, 2, fish.sd])


@pytest.mark.long
def test_intervals_of_size_and_damage_cover_the_truth_95_times_in_100():
    random, trials, sampler = stream(1, "coverage"), 400, Sampler(1, 1000)
    # Each trial is a species of its own, and so has its own random numbers.
    names = [str(trial) for trial in range(trials)]
    periods = np.tile(["a"] * 10 + ["b"] * 40, trials)
    lengths = random.lognormal(0, 0.2, len(periods)) * np.where(periods == "b", 0.8, 1)
    fish = size.powers(sizes(species=np.repeat(names, 50), period=periods, size=lengths), 1.26)
    damaged = random.binomial(100, [0.2, 0.05] * trials)
    damage = sizes(species=np.repeat(names, 2), period=["a", "b"] * trials, examined=100, damaged=damaged)  # fmt: skip
    for levels, truth in (
        (size.levels(fish, sampler, "movement"), 0.8**1.26),
        (losses.scavenger_levels(damage, "draft", sampler), 1.05 / 1.2),
    ):
        intervals = [change(levels, name) for name in names]
        covered = np.mean([each["lower"] < truth < each["upper"] for each in intervals])
        assert covered == pytest.approx(0.95, abs=3 * np.sqrt(0.95 * 0.05 / trials))


@pytest.mark.parametrize(
    ("times", "dawn", "dusk"),
    [
        ("03:30 06:30 12:30 01:00", 100, 56),
        ("06:00 08:00 10:00 16:00", 25, 0),
        ("17:00 21:00 05:30 09:30", 75, 25),  # a night set, hauled through the next dawn
        ("10:00 12:00 09:00 11:00", 100, 100),
    ],
)
def test_exposure_to_dawn_and_dusk(times, dawn, dusk):
    row = dict(zip(timing.TIMES, map(timing.clock_hours, times.split()), strict=True))
    frame = pd.DataFrame([row | {"dawn_percent": np.nan, "dusk_percent": np.nan}])
    result = timing.exposures(frame, "06:30", "18:00").iloc[0]
    assert [result.dawn_percent, result.dusk_percent] == pytest.approx([dawn, dusk])


def test_times_either_side_of_midnight_average_to_midnight():
    frame = pd.DataFrame([[23.0, 2, 8, 12], [1.0, 4, 10, 14]], columns=timing.TIMES)
    frame = frame.assign(period="a", dawn_percent=np.nan, dusk_percent=np.nan)
    mean = timing.by_period(timing.exposures(frame, "06:30", "18:00")).iloc[0]
    assert mean[timing.TIMES].tolist() == pytest.approx([0, 3, 9, 13])


def test_the_spellings_of_a_time():
    good = ["18:30", "18:30:00", "6:30 PM", "1830", "18h30"]
    assert [timing.clock_hours(text) for text in good] == [18.5] * 5
    assert timing.clock_hours("12:15 am") == 0.25
    assert np.isnan([timing.clock_hours(t) for t in ("6.30", "25:00", "06:61", "13:00 pm")]).all()


def test_bait_loss_against_a_direct_fit_and_an_integral():
    baits = pd.DataFrame({"soak_hours": [2, 5, 9], "examined": [100, 80, 60], "lost": [20, 30, 41]})

    def deviance(rate):
        chance = 1 - np.exp(-rate * baits.soak_hours)
        return -stats.binom.logpmf(baits.lost, baits.examined, chance).sum()

    rate, error = soak.loss_rate(baits)
    best = optimize.minimize_scalar(deviance, bounds=(0.01, 1), options={"xatol": 1e-9}).x
    assert rate == pytest.approx(best, rel=1e-5)
    assert deviance(rate + error) - deviance(rate) == pytest.approx(0.5, rel=0.1)
    area, _ = integrate.quad(lambda hours: np.exp(-rate * hours), 0, 10)
    assert soak.baited_share(rate, 10) == pytest.approx(area / 10)
    assert soak.baited_share(soak.loss_rate(baits.assign(lost=0))[0], 10) == 1


def test_saturation_keeps_the_exponent_that_the_text_flattens():
    assert saturation.relative_q(0.1, 0.4) == pytest.approx(0.1 / (1 - 0.6 ** (0.1 / 0.4)))
    assert saturation.relative_q(0.4, 0.4) == pytest.approx(1)  # no competitor
    assert saturation.relative_q(0, 0.4) == pytest.approx(-0.4 / np.log(0.6))
    assert saturation.relative_q(0, 0) == 1


@pytest.mark.parametrize(("formula", "expected"), [("draft", 3.00), ("mixture", 1.41)])
def test_the_worked_example_of_monofilament(formula, expected):
    before, after = (branchlines.relative_q(260 / 128, m, formula) for m in (0.25, 0.75))
    assert after / before == pytest.approx(expected, abs=0.005)


def test_a_trial_with_unequal_hooks():
    trial = pd.DataFrame({"multifilament": [30], "monofilament": [90]})
    result = branchlines.effects(trial, 2).iloc[0]
    assert result.effect == 1.5
    assert result.p_value == pytest.approx(stats.chisquare([30, 90], [40, 80]).pvalue)


def test_more_bite_offs_lower_catchability_unless_the_drafts_formula_is_chosen():
    species = pd.DataFrame({"species": ["cod"], "share": 0.1, "catch_rate": 2.0})
    lines = pd.DataFrame({"period": ["a", "b"], "severed_share": [0.01, 0.025], "examined": np.nan})
    escaped = losses.escapes(species, lines)
    for formula, expected in (("retained", 3 / 4.5), ("draft", 4.5 / 3)):
        result = change(losses.bite_off_levels(escaped, formula, SAMPLER))
        assert result["delta_q"] == pytest.approx(expected)


def test_the_years_of_a_period():
    labels = ["1990s", "1995-99", "1994–2003", "1999/00", "2004", "early"]
    expected = [(1990, 1999), (1995, 1999), (1994, 2003), (1999, 2000), (2004, 2004), None]
    assert [years_of(label) for label in labels] == expected
