import numpy as np
import pandas as pd
import pytest

from wgfsa.inputs.spelling.dates import MonthDay
from wgfsa.iuu.method import patrols, unseen
from wgfsa.iuu.method.encounters import simulate
from wgfsa.iuu.method.fishing_year import FishingYear

OCTOBER, APRIL = MonthDay(10, 1), MonthDay(4, 15)
YEAR = FishingYear(OCTOBER, OCTOBER, APRIL)


def cruises(every, probability, lasting=1, days=(28, 42), count=40_000):
    first = np.arange(1, 365 - lasting, every)
    chances = np.full(len(first), probability)
    return simulate(first, first + lasting - 1, chances, 365, days, count, np.random.default_rng(1))


def calendar(*rows):
    frame = pd.DataFrame(rows, columns=["start", "end", "areas"]).assign(
        encounter_probability=0.8, year=2001
    )
    return frame.astype({"start": "datetime64[s]", "end": "datetime64[s]"})


@pytest.mark.parametrize("every", [2, 4])
@pytest.mark.parametrize("e", [1, 0.8, 0.5])
def test_with_frequent_one_day_patrols_p_is_one_over_twice_the_encounter_probability(every, e):
    # 2% is about four Monte Carlo errors at e = 0.5.
    assert cruises(every, e).p == pytest.approx(1 / (2 * e), rel=0.02)


def test_one_certain_search_in_the_year_worked_by_hand():
    # Ten-day cruises: 10 in 365 are seen, each assigned the whole year, so D averages 10 days.
    # They fish 10 days, less 50/365 cut off at the year's end and (100/6)/182.5 × 10/365 by leaving.
    simulated = simulate(
        *map(np.array, ([182], [182], [1.0])), 365, (10, 10), 10**6, np.random.default_rng(1)
    )
    assert simulated.p == pytest.approx(
        (10 - 50 / 365 - 100 / 6 / 182.5 * 10 / 365) / 10, abs=4 * simulated.p_se
    )
    assert simulated.p_se == pytest.approx(simulated.p * (355 / 10 / 10**6) ** 0.5, rel=0.05)


def test_long_cruises_and_better_patrols_are_seen_more():
    base = cruises(45, 0.5, lasting=10)
    assert cruises(45, 0.5, lasting=10, days=(56, 84)).seen.mean() > 1.3 * base.seen.mean()
    assert cruises(45, 0.8, lasting=10).p < 0.7 * base.p


@pytest.mark.parametrize("every", [15, 30, 90])
def test_halving_the_encounter_probability_about_doubles_p(every):
    """The sensitivity to evasion of a supplied p; the manual claims it to a tenth."""
    ratio = cruises(every, 0.4, lasting=10).p / cruises(every, 0.8, lasting=10).p
    assert ratio == pytest.approx(2, rel=0.1)


def test_drawn_p_has_the_mean_of_fixed_p():
    simulated = cruises(40, 0.5, lasting=10)
    draws = simulated.draw_p(400_000, np.random.default_rng(2))
    assert draws.mean() == pytest.approx(simulated.p, abs=4 * draws.std() / 400_000**0.5)
    assert draws.std() > 0.3 * simulated.p


def test_at_the_upper_limit_no_sighting_is_as_rare_as_claimed():
    simulated = cruises(60, 0.5, lasting=10, count=600_000)
    most = unseen.most_cruises(simulated.seen.mean(), 0.95)

    def all_escape(n):
        return (~simulated.seen[: len(simulated.seen) // n * n].reshape(-1, n).any(axis=1)).mean()

    assert all_escape(int(most)) < 0.025 < all_escape(int(most) - 1)


def test_dates_come_from_the_searches_of_the_incidents_own_area():
    record = calendar(
        ("2000-11-01", "2000-11-11", ("1", "6")),
        ("2000-12-01", "2000-12-01", ("6",)),
        ("2001-01-01", "2001-01-10", ("1", "6")),
        ("2001-10-05", "2001-10-05", ("1",)),
    )
    passes = patrols.passes(record, ["1", "6"], twice=["6"])
    assert passes.area.value_counts().to_dict() == {"6": 5, "1": 3}

    def window(area, date):
        return [
            f"{day:%Y-%m-%d}"
            for day in patrols.window(passes, area, pd.Timestamp(date), 2001, YEAR)
        ]

    assert window("1", "2001-01-02") == ["2000-11-06", "2001-10-01"]
    assert window("1", "2000-11-10") == ["2000-10-01", "2001-01-05"]
    assert window("6", "2001-01-02") == ["2000-12-01", "2001-01-08"]


def test_the_encounter_probability_is_a_patrols_own_or_fitted_or_assumed():
    seen = {
        "coverage": "full",
        "vessels_present": 10,
        "vessels_sighted": [3, 6],
        "presence": [0.5, 1],
    }
    fitted = patrols.fit_sightings(pd.DataFrame(seen))
    day = "2001-01-01"
    record = calendar((day, day, ("1", "2")), (day, day, ("1", "2")), (day, day, ("1",)))
    record["encounter_probability"] = [0.9, np.nan, np.nan]
    patrolled = patrols.with_probabilities(record, fitted, {"full": 0.8, "partial": 0.5})
    assert patrolled.encounter_probability.tolist() == pytest.approx([0.9, 9 / 15, 0.5])


@pytest.mark.parametrize(
    ("start", "years"),
    [
        (OCTOBER, [2000, 2001, 2001]),
        (MonthDay(12, 1), [2000, 2000, 2001]),
        (MonthDay(1, 1), [2000] * 3),
    ],
)
def test_a_fishing_year_takes_the_year_in_which_it_ends(start, years):
    dates = pd.Series(pd.to_datetime(["2000-09-30", "2000-10-01", "2000-12-01"]))
    assert FishingYear(start, OCTOBER, APRIL).of(dates).tolist() == years
