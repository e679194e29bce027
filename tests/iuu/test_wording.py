"""Every form of the IUU paper's wording, on fisheries small enough to work by hand.

Unless a test says otherwise, years are calendar years, p is 0.5, and a day's fishing takes 4 tonnes
on 10 000 hooks with no variation. So an incident of 40 days stands for 20 days and 80 tonnes.
"""

import json
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd
import pytest

from support import write
from wgfsa import iuu
from wgfsa.iuu.method import unseen
from wgfsa.iuu.writing.correction import encounter_probabilities
from wgfsa.iuu.writing.record import values
from wgfsa.paper import read_inputs
from wgfsa.paper.markup import plain

pytestmark = pytest.mark.usefixtures("said")

YEARS = range(2006, 2011)


def frame(columns, *rows):
    return pd.DataFrame(rows, columns=columns.split())


def sighted(*incidents):
    """Each is a year and its days, and may add an area and a first day. That is in winter."""

    def row(name, year, days, area="A", start="05-01"):
        first = pd.Timestamp(f"{year}-{start}")
        return name, area, first, first, first + pd.Timedelta(days=days)

    rows = (row(name, *incident) for name, incident in enumerate(incidents, 1))
    return frame("incident area date earliest latest", *rows)


def rates(*rows, sd=0):
    """Each is a year, an area and its tonnes a day."""
    return frame(
        "year area sqrt_catch_mean sqrt_catch_sd log_hooks_mean log_hooks_sd",
        *((year, area, catch_t**0.5, sd, np.log(10), 0) for year, area, catch_t in rows),
    )


def factors(*rows):
    """Each is a year, its areas, a length of cruise and p."""
    return frame("year area cruise_length p", *rows)


def cover(*rows):
    return frame("year percent_patrolled", *rows)


def calendar(*years, areas="A"):
    """A patrol of 10 days at the start of March, June and September."""
    days = [f"{year}-{month:02}" for year in years for month in (3, 6, 9)]
    return frame("start end areas", *((f"{day}-01", f"{day}-10", areas) for day in days))


def licensed(*days):
    """Each is an area, tonnes and hooks, in 2010."""
    return frame("area catch_t hooks", *days).assign(date="2010-03-01")


# 2 birds for each thousand hooks in summer, and 0.1 in winter.
BIRDS = frame(
    "period cruise hooks_observed birds_killed", ("summer", 1, 10_000, 20), ("winter", 2, 10_000, 1)
)
LONG = {"name": "Long", "cruise_length": "long"}


class Steps:
    """The notebook's results, each made when it is first needed. A key of None is left out."""

    def __init__(self, *incidents, **keys):
        seen = sighted(*incidents)
        years, areas = (
            sorted(set(seen.date.map(lambda day: day.year))) or [2010],
            sorted(set(seen.area)) or ["A"],
        )
        usual = {
            "season": 2010, "year_start": "1 January", "scenarios": 1, "draws": 200,
            "simulated_cruises": 2000, "incidents": seen,
            "catch_rates": rates(*((year, area, 4) for year in YEARS for area in areas)),
        }  # fmt: skip
        if "patrols" not in keys:
            usual["correction_factors"] = factors(
                *((y, " ".join(areas), "short", 0.5) for y in years)
            )
        chosen = {key: value for key, value in (usual | keys).items() if value is not None}
        self.given, self.data = read_inputs(iuu.Parameters, **chosen)

    scope = cached_property(lambda self: iuu.describe(self.data, self.given))
    daily = cached_property(lambda self: iuu.fit_rates(self.data, self.given))
    correction = cached_property(lambda self: iuu.estimate_correction(self.data, self.given))
    days = cached_property(
        lambda self: iuu.count_days(self.correction, self.daily, self.data, self.given)
    )
    catches = cached_property(
        lambda self: iuu.estimate_catch(self.days, self.scope, self.data, self.given)
    )
    evading = cached_property(lambda self: iuu.vary_evasion(self.catches, self.given))
    drawn = cached_property(lambda self: iuu.vary_correction(self.catches, self.given))
    comparison = cached_property(
        lambda self: iuu.compare_estimates(self.catches, self.data, self.given)
    )
    discussion = cached_property(
        lambda self: iuu.discuss(self.days, self.catches, self.evading, self.drawn)
    )


def read(text):
    return plain(text).replace("\u202f", " ")


def notes(table):
    return [note["markdown"].replace("\\", "") for note in table.block()["notes"]]


def marked(table, column):
    """The signs in a column, row by row."""
    rows = [row["cells"] for row in table.block()["rows"] if row["kind"] == "body"]
    return ["".join(sign for sign in "*†" if sign in str(cells[column])) for cells in rows]


def with_limits(catches, **limits):
    """The same result with round numbers in place of the simulated limits."""
    limits = catches.upper_limits.assign(**limits)
    estimates = unseen.with_upper_limits(catches.estimates, limits)
    return replace(catches, upper_limits=limits, estimates=estimates)


def outlines(folder, *names):
    def square(west):
        corners = [[west, -55], [west + 1, -55], [west + 1, -54], [west, -54], [west, -55]]
        return {"type": "Polygon", "coordinates": [corners]}

    features = [
        {"type": "Feature", "properties": {"area": name}, "geometry": square(-12 + at)}
        for at, name in enumerate(names)
    ]
    content = json.dumps({"type": "FeatureCollection", "features": features})
    return str(write(folder, {"areas.geojson": content}))


@pytest.fixture(scope="module")
def one_incident():
    return Steps((2010, 40))


@pytest.fixture(scope="module")
def two_years():
    """2009: 40 days from 1 January, 80 t. 2010: 60 days of winter at 9 t, and 20 at 4 t, 310 t."""
    return Steps(
        (2009, 40, "A", "01-01"),
        (2010, 60, "B"),
        (2010, 20, "A"),
        catch_rates=rates((2009, "A", 4), (2010, "A", 4), (2010, "B", 9)),
        bird_rates=BIRDS,
        patrol_cover=cover((2009, 30), (2010, 10)),
    )


@pytest.fixture(scope="module")
def patrolled():
    """Two areas on a calendar, with one incident, in 2009. Area B has a rate only for 2008."""
    return Steps(
        (2009, 180, "A", "03-05"),
        incidents=frame("incident area date", (1, "A", "2009-06-05")),
        patrols=calendar(2008, 2009, 2010, areas="A B"),
        catch_rates=rates((2008, "A", 4), (2009, "A", 4), (2010, "A", 4), (2008, "B", 1), sd=0.1),
        bird_rates=BIRDS,
    )


# What the paper covers


def test_one_area_and_one_scenario(one_incident):
    scope = one_incident.scope
    assert read(scope.how_grounds_are_divided) == "The grounds are treated as one area."
    assert scope.scenarios_were_run == "One scenario was run"
    assert (scope.in_region, scope.and_seabirds, scope.species_in_full) == ("", "", "toothfish")
    assert scope.how_much_was_patrolled == scope.what_later_patrols_saw == ""
    assert scope.what_was_left_out.startswith("Records from other years")


def test_several_areas_and_their_cover(two_years):
    scope = two_years.scope
    assert "divided into two areas (A, B)" in read(scope.how_grounds_are_divided)
    assert "ranged from 10 to 30% of the year" in scope.how_much_was_patrolled
    assert "dates of summer and winter are those of" in read(scope.source_of_summer_dates)
    assert scope.and_seabirds == " and seabirds"


def test_names_stay_as_typed_and_a_later_year_has_no_estimate():
    later = (2010, 40), (2011, 10), (2012, 10)
    scope = Steps(*later, patrols_until=2012, region="*Here*", scientific_name="Genus_a b").scope
    assert scope.in_region == " in *Here*"
    assert scope.species_in_full == r"toothfish (*Genus\_a b*)"
    assert scope.what_later_patrols_saw == "Patrols sighted two further incidents in 2011 to 2012."
    assert marked(scope.cover_table, 0) == ["", "*", "*"]
    scope = Steps(later[0], patrols_until=2012, patrol_cover=cover((2011, 40), (2012, 35))).scope
    assert (
        "no further incidents in 2011 to 2012, when their cover ranged from 35 to 40%"
        in scope.what_later_patrols_saw
    )
    assert notes(scope.cover_table)[1] == "– Not known."


def test_the_first_incident_is_not_a_further_one():
    scope = Steps((2011, 10), patrols_until=2011).scope
    assert scope.what_later_patrols_saw == "Patrols sighted one incident in 2011."


def test_a_map_of_some_of_the_areas(tmp_path):
    scope = Steps((2010, 40), areas=["A", "B", "C"], boundaries=outlines(tmp_path, "A", "B")).scope
    assert "(@fig:map) are divided into three areas" in read(scope.how_grounds_are_divided)
    assert "sighted in each in 2010. The edges of area C were not" in scope.what_is_mapped
    assert scope.map_figure.alt == "Map that outlines areas A and B."


def test_a_map_of_only_the_region(tmp_path):
    scope = Steps((2010, 40), boundaries=outlines(tmp_path, "The Bank")).scope
    assert "(@fig:map) are treated as one area" in read(scope.how_grounds_are_divided)
    assert scope.what_is_mapped.startswith("The outline of The Bank. South polar")
    assert scope.map_figure.alt == "Map that outlines The Bank."


def test_each_assumption_of_a_scenario(capsys):
    wary = {"name": "Wary", "evasion": 0.25, "draw_p": True, "bird_rate_factors": {6: 2}}
    steps = Steps(
        patrols=calendar(2010, areas="6"),
        catch_rates=rates((2010, "6", 4)),
        bird_rates=BIRDS,
        scenarios=[2, 3, wary],
    )
    assert steps.scope.scenarios_were_run.startswith("Three scenarios were run, on the same")
    assert read(steps.scope.list_of_scenarios).splitlines() == [
        "- Scenario 2, the baseline: long IUU cruises (56–84 days) and bird rates multiplied by 0.5 in area 6, as for Subarea 48.3.",
        "- Scenario 3: short IUU cruises (28–42 days) and the same bird rates in every area.",
        "- Wary: short IUU cruises (28–42 days), bird rates multiplied by 2 in area 6, 25% of encounters avoided and p drawn from its distribution.",
    ]
    twice = read(steps.correction.which_areas_are_passed_twice)
    assert twice.startswith("Area 6 is passed twice")
    assert "The routes of patrols are those of" in twice
    warnings = capsys.readouterr().err
    assert "Area 6 is given half the rate" in warnings
    assert "Area 6 is given two searches" in warnings


# Catch rates


def test_supplied_rates_and_the_mean_rates_of_birds(two_years):
    daily = two_years.daily
    assert daily.where_they_came_from.startswith("those of an earlier analysis")
    assert (
        "2.00 birds per thousand hooks in summer and 0.100 in winter" in daily.how_birds_are_drawn
    )
    assert daily.when_observed == daily.how_vessels_are_shown == ""


def test_fitted_rates_and_birds_with_no_period(capsys):
    birds = frame(
        "cruise vessel start hooks_observed birds_killed",
        (1, "X", "2008-01-01", 30_000, 30), (2, "X", "2009-01-01", 10_000, None),
        (3, "X", "2009-02-01", 1000, 5), (4, "X", "2009-03-01", 0, 0),
    )  # fmt: skip
    steps = Steps(
        (2010, 40, "A"),
        (2010, 40, "B"),
        catch_rates=None,
        licensed_days=licensed(("A", 4, 10_000), ("A", 4, 10_000), ("B", 4, 10_000), ("B", 0, 0)),
        pool_catch_rates=True,
        bird_rates=birds,
    )
    daily = steps.daily
    assert (
        read(daily.where_they_came_from)
        == "fitted to three vessel-days of licensed fishing (@fig:quantiles)"
    )
    assert daily.quantiles_figure.alt.startswith("Two normal quantile plots")
    # Rates of 1, 0 and 5, with weights of 3, 1 and 0.
    assert "mean rate is 0.750 birds" in daily.how_birds_are_drawn
    assert daily.when_observed == " in 2008 to 2009"
    assert replace(daily, bird_rates=daily.bird_rates[1:]).when_observed == " in 2009"
    assert daily.how_vessels_are_shown.startswith("Vessels are numbered")
    assert marked(daily.birds_table, -3) == ["", "*", ""]
    assert marked(daily.birds_table, -1) == ["", "", "†"]
    assert marked(steps.days.distributions_table, 1) == ["†", "*"]
    warnings = capsys.readouterr().err
    for statement in (
        "One licensed day with no hooks set was left out.",
        "One observer record with no hooks observed was left out.",
        "killed in one observer record that gave no number.",
        "not divided into summer and winter",
    ):
        assert statement in warnings


# The correction factor


def test_supplied_factors(one_incident):
    correction = one_incident.correction
    assert "was not repeated here" in correction.where_p_came_from
    assert "lengths of cruises are those of" in correction.source_of_cruise_days
    assert read(correction.range_of_p) == "The correction factor was 0.500 (@tbl:factors)."
    assert read(correction.cautions).startswith("It is below 1 because the overstatement")
    assert correction.simulation_figure.alt.startswith("Timeline of five patrols")


def test_a_factor_above_1_and_one_of_exactly_1():
    p = factors((2010, "A", "short", 0.8), (2010, "A", "long", 1.25))
    correction = Steps((2010, 40), correction_factors=p).correction
    assert "from 0.800 to 1.250 over all lengths of cruise" in read(correction.range_of_p)
    assert read(correction.cautions).startswith("Where it exceeds 1, the fishing that patrols miss")
    assert replace(correction, factors=correction.factors.assign(p=1.0)).cautions == ""


def test_simulated_factors(patrolled):
    correction = patrolled.correction
    assert "2 000 cruises were simulated against the calendar of nine patrols" in read(
        correction.where_p_came_from
    )
    assert read(correction.how_probabilities_were_found).startswith(
        "The encounter probability was 0.80 (assumed) for nine patrols of all areas. The assumed"
    )
    assert "middle day of the search" in correction.how_missing_dates_are_found
    assert (
        correction.calendar_figure.alt == "Timeline of nine patrols and one incident, 2008 to 2010."
    )
    errors = correction.factors.assign(se=np.linspace(0.01, 0.05, len(correction.factors)))
    assert "simulation is at most 0.050." in read(replace(correction, factors=errors).cautions)
    assert notes(patrolled.days.incidents_table) == []


def test_probabilities_fitted_to_sightings(capsys):
    seen = frame(
        "patrol coverage vessels_present vessels_sighted presence",
        (1, "full", 25, 20, 1), (2, "partial", 16, 4, 0.5), (3, "full", 0, 0, 1),
    )  # fmt: skip
    patrols = calendar(2010).assign(
        areas=["A B", "A B", "A"], encounter_probability=[0.9, None, None]
    )
    correction = Steps(patrols=patrols, sightings=seen).correction
    text = read(correction.how_probabilities_were_found)
    # 20/25, with √(25 × 0.8 × 0.2)/25; and 4/8, with √(16 × 0.25 × 0.75)/8.
    assert (
        "at 0.80 (standard error 0.08) from one patrol of all areas and 0.50 (standard error 0.22) from one patrol of some areas."
        in text
    )
    assert "In place of those estimates, it was 0.90 (as recorded) for one patrol" in text
    assert text.endswith("the catch errs on the high side.")
    assert "0.50 (from sightings) for one patrol of some" in encounter_probabilities(
        correction.calendar
    )
    assert correction.sightings_figure.alt.startswith("Scatter plot")
    assert "One patrol with no licensed vessel to sight was left out." in capsys.readouterr().err


def test_areas_that_nobody_searched_and_a_factor_from_elsewhere(capsys):
    steps = Steps(
        patrols=pd.concat([calendar(2009, areas="A"), calendar(2010, areas="B")]),
        correction_factors=factors((2009, "A", "short", 0.5)),
    )
    warned = []
    correction = iuu.estimate_correction(
        steps.data, steps.given, warn=lambda statement, name: warned.append(statement)
    )
    gaps = "No patrol searched area B in 2009, or area A in 2010"
    assert warned == [f"{gaps}, so fishing there is unknown."]
    assert gaps in read(correction.cautions)
    assert "except where an earlier analysis gave the factor" in correction.where_p_came_from
    assert marked(correction.factors_table, 1) == ["*", ""]
    assert notes(correction.factors_table)[1] == "– No search of the area is on record."
    assert "For 2009, correction factors estimated elsewhere" in capsys.readouterr().err


# Days fished


def test_the_days_of_one_incident(one_incident):
    assert read(one_incident.days.what_they_add_up_to) == (
        "The 40 days between earliest and latest dates become 20 days of IUU fishing "
        "(@tbl:incidents). The mean catch on such a day was 4.0 tonnes (@tbl:distributions)."
    )


def test_the_days_of_three_incidents(two_years):
    text = read(two_years.days.what_they_add_up_to)
    assert "The 120 days between earliest and latest dates become 60 days" in text
    assert (
        "@fig:windows). The mean catch on such a day ranged from 4.0 to 9.0 tonnes, depending on the area and year"
        in text
    )
    assert two_years.days.windows_figure.alt.startswith("Timeline with a bar")


@pytest.mark.parametrize(
    ("catch_t", "expected"),
    [(4.01, "was 4.0 tonnes ("), (9, "from 4.0 to 9.0 tonnes, depending on the year (")],
)
def test_rates_that_differ_only_by_year(catch_t, expected):
    steps = Steps((2009, 40), (2010, 40), catch_rates=rates((2009, "A", 4), (2010, "A", catch_t)))
    assert expected in read(steps.days.what_they_add_up_to)


def test_dates_that_are_not_the_calendars(capsys):
    incidents = frame(
        "incident area date earliest latest",
        (1, "A", "2010-03-05", None, None),
        (2, "A", "2010-06-05", "2010-06-01", "2010-06-11"),
        (3, "A", "2010-07-05", "2010-07-01", "2010-07-11"),
    )
    steps = Steps(incidents=incidents, patrols=calendar(2010))
    assert marked(steps.days.incidents_table, 0) == ["*", "", ""]
    warnings = capsys.readouterr().err
    # From 5 March to 5 September.
    assert (
        "incident 2 in 2010 may be biased, because its dates span 10 days and the calendar’s 184."
        in warnings
    )
    assert "incident 3 in 2010 may be biased, because no patrol was searching" in warnings


# Estimated catch


def test_the_catch_of_one_incident(one_incident):
    catches = one_incident.catches
    assert (
        catches.latest_result
        == "In 2010, IUU vessels caught an estimated 80 tonnes (mean; 95% interval 80–80)."
    )
    assert catches.total_and_peak == catches.how_scenarios_differ == catches.skew_of_birds == ""
    assert read(catches.where_in_full) == "@tbl:estimates gives the estimates in full."
    assert one_incident.daily.how_birds_are_drawn == ""
    assert catches.from_draws == ", from 200 draws"
    assert catches.what_is_plotted == "Mean IUU catch of toothfish"
    assert read(catches.what_varies) == "daily catch rates, with p held fixed"
    assert catches.caution_on_evasion.endswith("evasion would make them too low.")


def test_each_statistic_is_printed_in_its_place(two_years):
    # The rows are fish and birds in 2009, and then in 2010.
    estimates = two_years.catches.estimates.assign(
        mean=[1, 2, 300, 900], median=[1, 2, 250, 40], lower=[1, 2, 100, 10], upper=[1, 2, 700, 5000]
    )  # fmt: skip
    catches = replace(two_years.catches, estimates=estimates)
    assert read(catches.latest_result).endswith(
        "300 tonnes (mean; 95% interval 100–700) and killed 40 seabirds (median; 10–5 000)."
    )
    assert catches.skew_of_birds == ""
    skewed = replace(catches, estimates=estimates.assign(median=[1, 1, 250, 40]))
    assert "its median lies well below its mean" in skewed.skew_of_birds


def test_the_peaks_of_fish_and_birds_in_different_years(two_years):
    # Birds: 20 days × 10 × 2 in the summer of 2009, against 40 × 10 × 0.1 in 2010.
    assert two_years.catches.total_and_peak == (
        "Over the two years, three sightings stand for 390 tonnes, with a peak of 310 tonnes in "
        "2010. Bird deaths were highest in 2009, at a median of 400."
    )
    assert two_years.catches.what_is_plotted.startswith("(a) Mean IUU catch of toothfish and (b)")


def test_both_peaks_in_an_earlier_year_and_a_year_with_no_patrol():
    catches = Steps((2007, 100), (2008, 40), (2010, 20), bird_rates=BIRDS).catches
    # 200, 80 and 40 t. Birds: 50 days × 10 × 0.1.
    assert catches.total_and_peak == (
        "Over the three years with patrols, three sightings stand for 320 tonnes, with a peak of "
        "200 tonnes in 2007. Bird deaths were highest that year, at a median of 50."
    )
    assert (
        catches.earlier_unsighted_years
        == "No patrol is on record for 2009, so IUU fishing then is unknown."
    )
    assert catches.unsighted_in_brief == ""
    assert notes(catches.estimates_table)[0].endswith("there is no estimate.")
    assert "@fig:estimates give" in catches.where_in_full
    assert catches.estimates_figure.alt.startswith("Catch of fish and seabirds in each")


def test_years_that_tie_share_the_peak():
    catches = Steps((2008, 40), (2009, 40), (2010, 20), bird_rates=BIRDS).catches
    assert catches.total_and_peak.endswith(
        "200 tonnes, with 80 tonnes in each of 2008 and 2009. Bird deaths were highest in 2008 and "
        "2009, at a median of 20."
    )


def test_one_year_with_a_sighting_has_no_rank(patrolled):
    estimates = patrolled.catches.estimates.assign(mean=0.0, median=7.0)
    assert replace(patrolled.catches, estimates=estimates).total_and_peak == (
        "Over the three years, one sighting stands for 0 tonnes, all in 2009. The median number of "
        "birds killed that year was 7."
    )


def test_scenarios_that_raise_and_lower_the_catch():
    scenarios = [
        {"name": "Base", "evasion": 0.2},
        {"name": "Wary", "evasion": 0.6},
        {"name": "Bold"},
        {"name": "Near", "evasion": 0.2001},
        {"name": "Safe", "evasion": 0.2, "bird_rate_factors": {"A": 0.8}},
    ]
    steps = Steps((2010, 40), bird_rates=BIRDS, scenarios=scenarios)
    # 80 t becomes 100 in the baseline, and 200, 80, 100.01 and 100 in the others.
    assert steps.catches.how_scenarios_differ == (
        "Against the baseline, the mean fish catch is 100.0% higher in Wary, 20.0% lower in Bold, "
        "almost unchanged in Near and unchanged in Safe. The mean number of birds killed is 100.0% "
        "higher in Wary, 20.0% lower in Bold and Safe and almost unchanged in Near."
    )
    assert steps.catches.caution_on_evasion == ""
    # Avoiding half the encounters gives 160 t, which is 60% more than this baseline.
    assert "whereas avoiding 50% of encounters would raise it by 60%" in read(
        steps.discussion.what_matters_most
    )


def test_a_scenario_with_birds_where_the_baseline_has_none():
    steps = Steps((2010, 40), bird_rates=BIRDS, bird_rate_factors={"A": 0}, scenarios=[1, 3])
    assert steps.catches.how_scenarios_differ.endswith("birds killed is higher in Scenario 3.")
    assert read(steps.discussion.what_matters_most).endswith(
        "evasion: avoiding 50% of encounters would raise it by 100%, whereas no scenario moves it."
    )


def test_changes_that_partly_cancel_over_the_years():
    p = factors(
        *((year, "A", "short", 0.5) for year in (2009, 2010)),
        (2009, "A", "long", 0.7),
        (2010, "A", "long", 0.4),
    )
    steps = Steps((2009, 40), (2010, 40), correction_factors=p, scenarios=[1, LONG])
    # 80 and 80 t become 112 and 64: 176/160 in all, and 112/80 in 2009.
    assert steps.catches.how_scenarios_differ == (
        "Against the baseline, the mean fish catch over all years is 10.0% higher in Long. "
        "In a single year, it moves by up to 40.0%."
    )
    assert read(steps.discussion.what_matters_most).endswith(
        "whereas the scenarios move it by up to 10.0% (40.0% in a single year)."
    )
    assert (
        steps.discussion.what_changed == "The estimated catch was 80 tonnes in both 2009 and 2010."
    )
    assert steps.catches.estimates_figure.alt.startswith("Catch of fish in each")
    assert steps.evading.over_these_years == " over these years"


# Years with no sighting


def test_a_season_with_no_patrol(capsys):
    catches = Steps((2009, 40)).catches
    unknown = "No patrol is on record for 2010, so IUU fishing in that year is unknown."
    assert catches.latest_result == unknown
    assert unknown in capsys.readouterr().err
    assert (
        catches.total_and_peak
        == "In 2009, the only year with patrols on record, one sighting stands for 80 tonnes."
    )


@pytest.mark.parametrize(
    ("wanted", "latest", "earlier"),
    [
        (True, "; without a patrol calendar for that year, no upper", "; an upper limit would need"),
        (False, ", though some fishing may have gone unseen.", "."),
    ],
)  # fmt: skip
def test_no_incident_and_no_calendar(wanted, latest, earlier):
    steps = Steps(patrol_cover=cover((2009, 30), (2010, 25)), upper_limits=wanted)
    catches = steps.catches
    assert catches.latest_result.startswith(
        f"No incident was sighted in 2010, when patrols covered 25% of the days, so the estimate is zero{latest}"
    )
    assert f"in 2009, for which the estimate is zero{earlier}" in catches.earlier_unsighted_years
    assert catches.unsighted_in_brief == "Patrols sighted nothing in 2009."
    assert catches.from_draws == catches.how_limits_are_drawn == catches.how_limits_differ == ""
    assert read(steps.days.what_they_add_up_to).startswith("With no incident")


def test_a_calendar_with_no_catch_rate():
    catches = Steps(patrols=calendar(2010), catch_rates=rates()).catches
    assert "without catch rates for that year" in catches.latest_result
    assert (
        read(catches.how_limits_differ)
        == "@tbl:unseen gives the limit for each area that was searched."
    )
    assert notes(catches.limits_table)[0].startswith("– The area has no catch rate")


def test_the_limits_of_one_area():
    catches = Steps(patrols=calendar(2008, 2009, 2010)).catches
    catches = with_limits(catches, fish=[300, 500, 700])
    # 30 days of 365.
    assert catches.latest_result.endswith(
        "covered 8% of the days, so the estimate is zero, but patrols could have missed up to 700 tonnes."
    )
    assert catches.unsighted_in_brief.endswith(
        "2008 and 2009, but could have missed up to 500 tonnes a year (97.5% limit)."
    )
    with_birds = Steps(patrols=calendar(2010), bird_rates=BIRDS).catches
    assert with_limits(with_birds, fish=700, birds=50).latest_result.endswith(
        "up to 700 tonnes and 50 birds."
    )


def test_many_years_with_a_limit_share_a_sentence():
    catches = Steps(patrols=calendar(2007, 2008, 2009, 2010)).catches
    assert with_limits(catches, fish=[500, 300, 400, 900]).earlier_unsighted_years == (
        "No incident was sighted in 2007, 2008 and 2009, so the estimates are zero. The most that "
        "patrols could have missed in each of those years ranged from 300 to 500 tonnes."
    )


def test_a_limit_that_leaves_out_an_area():
    catches = Steps(patrols=calendar(2010, areas="A B")).catches
    assert with_limits(catches, fish=[700, np.nan]).latest_result.endswith(
        "up to 700 tonnes (if all in area A). That leaves out area B, for want of a search or a catch rate."
    )


def test_the_abstract_says_which_areas_its_limit_leaves_out():
    catches = Steps(patrols=calendar(2008, 2009, 2010, areas="A B")).catches
    never = with_limits(catches, fish=[700, np.nan] * 3)
    assert "(97.5% limit). That leaves out area B," in never.unsighted_in_brief
    once = with_limits(catches, fish=[700, np.nan, 700, 10, 700, 10])
    assert "(97.5% limit). In some years that leaves out area B," in once.unsighted_in_brief


def test_the_limit_is_that_of_the_worst_area(patrolled):
    # The rows are areas A and B in 2008, and then in 2010.
    catches = with_limits(patrolled.catches, fish=[90, 20, 30, 70], birds=[8, 5, 60, 40])
    assert catches.latest_result.endswith(
        "70 tonnes (if all in area B) or 60 birds (if all in area A)."
    )
    assert catches.earlier_unsighted_years.endswith("90 tonnes (if all in area A) and 8 birds.")
    assert catches.unsighted_in_brief.endswith(
        "2008, but could have missed up to 90 tonnes (97.5% limit)."
    )
    assert "a dashed line rises" in catches.how_limits_are_drawn
    assert marked(catches.limits_table, 4) == ["", "", "", "*"]
    limit, dash = catches.estimates_table.block()["notes"]
    assert limit.endswith("with 97.5% confidence.")
    assert "no estimate" not in dash["markdown"]


def test_a_limit_beside_the_lowest_interval(patrolled):
    estimates = patrolled.catches.estimates.assign(upper=500.0)
    catches = replace(patrolled.catches, estimates=estimates)
    assert read(with_limits(catches, fish=499).how_limits_differ).endswith(
        "bird rates, with p held fixed."
    )
    assert read(with_limits(catches, fish=501).how_limits_differ).endswith(
        "exceed the top of the interval for 2009, 500 tonnes."
    )


def test_the_lowest_interval_is_the_one_compared():
    incidents = frame("incident area date", (1, "A", "2008-06-05"), (2, "A", "2009-06-05"))
    catches = Steps(incidents=incidents, patrols=calendar(2008, 2009, 2010)).catches
    catches = replace(catches, estimates=catches.estimates.assign(upper=[900, 500, 0]))
    assert read(with_limits(catches, fish=700).how_limits_differ).endswith("2009, 500 tonnes.")


# Evasion, and uncertainty in the correction factor


def test_evasion_divides_a_supplied_p(one_incident):
    evading = one_incident.evading
    assert (evading.catch_at_none_t, evading.catch_at_most_t) == pytest.approx((80, 160))
    assert "divided by the share not avoided" in evading.how_supplied_p_is_scaled
    assert evading.over_these_years == ""


def with_widths(drawn, fixed_t, drawn_t):
    widths = np.where(drawn.estimates.scenario == "p drawn", drawn_t, fixed_t)
    return replace(drawn, estimates=drawn.estimates.assign(lower=100, upper=100 + widths))


def test_intervals_that_drawing_p_widens_or_does_not(patrolled):
    def discussed(drawn):
        return iuu.discuss(patrolled.days, patrolled.catches, patrolled.evading, drawn)

    wider = with_widths(patrolled.drawn, 40, 100)
    assert wider.how_intervals_widen.endswith("are then 2.5 times as wide.")
    assert wider.caution_on_intervals.endswith("2.5 times as wide on average.")
    assert "makes the catch less certain" in discussed(wider).what_matters_most
    assert "about as wide" in with_widths(patrolled.drawn, 100, 102).how_intervals_widen
    narrower = with_widths(patrolled.drawn, 100, 80)
    assert narrower.how_intervals_widen.endswith("are then 0.8 times as wide.")
    assert narrower.caution_on_intervals == discussed(narrower).what_matters_most == ""


@pytest.mark.parametrize(("birds", "rates"), [(None, "catch"), (BIRDS, "catch and bird")])
def test_a_baseline_that_draws_p(birds, rates):
    steps = Steps(
        incidents=frame("incident area date", (1, "A", "2010-06-05")),
        patrols=calendar(2010),
        bird_rates=birds,
        scenarios=[{"name": "Drawn", "draw_p": True}],
    )
    assert read(steps.catches.what_varies) == f"daily {rates} rates and in p"
    assert with_widths(steps.drawn, 40, 100).caution_on_intervals == ""


# Other estimates


def beside(steps, *others, **estimates):
    """Each of the others is a year, a quantity, an estimate and its limits."""
    others = frame("year quantity estimate lower upper", *others).assign(source="Theirs")
    data = replace(
        steps.data,
        other_estimates=others.astype(dict.fromkeys(["estimate", "lower", "upper"], float)),
    )
    catches = replace(steps.catches, estimates=steps.catches.estimates.assign(**estimates))
    return iuu.compare_estimates(catches, data, steps.given)


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        (("fish", 100, None, None), "100 tonnes in 2009, against 80"),
        (("fish", None, 20, 100), "60 tonnes (the middle of its range) in 2009, against 80"),
        (("birds", 100, None, None), "100 birds in 2009, against 400"),
        (("birds", None, 20, 100), "60 birds (the middle of its range) in 2009, against 400"),
    ],
)
def test_one_other_figure(two_years, other, expected):
    comparison = beside(two_years, (2009, *other))
    assert (
        read(comparison.how_others_compare) == f"The figure labelled “Theirs” is {expected} here."
    )
    assert bool(comparison.caution_on_their_limits) == (other[1] is None)
    assert comparison.what_is_compared.startswith({"fish": "Mean IUU", "birds": "Median"}[other[0]])


@pytest.mark.parametrize(
    ("theirs", "gap", "agreement"),
    [
        ((100, 300), "100 tonnes in 2009, against 80", "within this paper’s interval in each."),
        (
            (100, 10),
            "10 tonnes in 2010, against 310",
            "within this paper’s interval in one of them.",
        ),
        ((900, 10), "900 tonnes in 2009, against 80", "outside this paper’s interval in each."),
    ],
)
def test_a_series_of_other_figures(two_years, theirs, gap, agreement):
    others = [(year, "fish", t, None, None) for year, t in zip((2009, 2010), theirs, strict=True)]
    comparison = beside(two_years, *others, lower=50, upper=400)
    text = read(comparison.how_others_compare)
    assert f"At the widest gap, “Theirs” is {gap} here." in text
    assert text.endswith(f"covers two years with a sighting, and lies {agreement}")
    assert comparison.others_figure.alt.endswith("beside those of others.")


@pytest.mark.parametrize(
    ("limits", "ending"), [((50, 100), ", and among the limits 60%."), ((0, 0), ".")]
)
def test_the_largest_difference_from_the_published_values(one_incident, limits, ending):
    published = frame(
        "scenario year quantity mean median sd lower upper",
        ("1", 2010, "fish", 100, 75, 50, *limits),
    )
    data = replace(one_incident.data, published=published)
    comparison = iuu.compare_estimates(one_incident.catches, data, one_incident.given)
    # Ours are all 80: 20% below 100, 6.7% above 75 and 60% above 50.
    assert comparison.largest_difference.endswith(f"means and medians is 20.0%{ending}")
    assert comparison.published_error == 50 / 100 / 10_000**0.5
    cells = comparison.estimates_table.block()["rows"][1]["cells"]
    assert (cells[4], cells[7]) == ("−20.0", "+6.7")
    assert len(comparison.approaches_table.frame) == 3


# Discussion


def test_the_discussion_of_one_incident(one_incident):
    discussion = one_incident.discussion
    assert discussion.what_is_largest == "The whole estimate rests on one incident."
    assert (
        discussion.when_birds_died == discussion.what_changed == discussion.what_matters_most == ""
    )


def test_a_catch_that_rose(two_years):
    discussion = two_years.discussion
    # 270 of 390 t, which is all that area B gave.
    assert (
        discussion.what_is_largest
        == "One sighting, incident 2 in 2010, accounts for 69% of the estimated catch."
    )
    # 20 of 60 days, and 400 of 440 birds.
    assert (
        discussion.when_birds_died
        == "Of the days fished, 33% were in summer, as were 91% of the bird deaths."
    )
    assert discussion.what_changed == (
        "The estimated catch rose from 80 tonnes in 2009 to 310 tonnes in 2010, while patrol cover "
        "went from 30% to 10%; the two intervals do not overlap."
    )


def test_summers_share_of_the_birds_allows_for_each_areas_factor():
    incidents = (2010, 40, "A", "01-01"), (2010, 40, "B")
    steps = Steps(*incidents, bird_rates=BIRDS, bird_rate_factors={"A": 0.2})
    # 20 days × 10 × 2 × 0.2 in summer, against 20 × 10 × 0.1 in winter.
    assert "50% were in summer, as were 80% of the bird" in steps.discussion.when_birds_died


def test_the_values_that_the_commentary_can_cite(two_years):
    cited = values(two_years.catches.estimates, two_years.scope.cover, 0, 2010)
    expected = {
        "patrolled": "10%",
        "patrolled_2009": "30%",
        "fish_mean": "310",
        "fish_total": "390",
    }
    assert {name: cited[name] for name in expected} == expected


def test_a_catch_that_fell_and_an_area_that_lacks_the_largest_incident():
    steps = Steps((2009, 40, "A"), (2009, 30, "B"), (2010, 30, "B"))
    assert steps.discussion.what_is_largest == (
        "One sighting, incident 1 in 2009, accounts for 40% of the estimated catch. More was taken "
        "in area B than in any other: 60% of the total, from two incidents."
    )
    fell = (
        "The estimated catch fell from 140 tonnes in 2009 to 60 tonnes in 2010; the two intervals"
    )
    assert steps.discussion.what_changed == f"{fell} do not overlap."
    estimates = steps.catches.estimates.assign(lower=[90, 10], upper=[200, 100])
    catches = replace(steps.catches, estimates=estimates)
    assert (
        iuu.discuss(steps.days, catches, steps.evading, steps.drawn).what_changed
        == f"{fell} overlap."
    )


@pytest.mark.parametrize(
    ("days", "change"),
    [(50, "rose from 80 tonnes in 2008 to 100"), (30, "fell from 80 tonnes in 2008 to 60")],
)
def test_a_change_across_a_year_with_no_sighting(days, change):
    steps = Steps((2007, 200), (2008, 40), (2010, days), evasion=[])
    assert steps.discussion.what_changed.startswith(
        f"Between the last two years with a sighting, the estimated catch {change} tonnes in 2010;"
    )


@pytest.mark.parametrize(
    ("long_p", "expected"),
    [
        (0.55, "evasion: avoiding 20% of encounters would raise it by 25%, whereas the scenarios move it by up to 10.0%."),
        (0.25, "the choice of scenario: the scenarios move it by up to 50.0%, whereas avoiding 20% of encounters would raise it by 25%."),
    ],
)  # fmt: skip
def test_whether_evasion_or_the_scenarios_matter_more(long_p, expected):
    p = factors((2010, "A", "short", 0.5), (2010, "A", "long", long_p))
    steps = Steps((2010, 40), correction_factors=p, scenarios=[1, LONG], evasion=[0.1, 0.2])
    assert read(steps.discussion.what_matters_most).endswith(f"most sensitive to {expected}")


def test_evasion_is_measured_from_a_baseline_that_has_some():
    scenarios = [{"name": "Wary", "evasion": 0.6}, {"name": "Bold"}]
    steps = Steps((2010, 40), scenarios=scenarios)
    # The baseline is 200 t. Avoiding half the encounters gives 160, and avoiding none 80.
    assert read(steps.discussion.what_matters_most).endswith(
        "as sensitive to evasion as to the choice of scenario: avoiding no encounters would lower "
        "it by 60%, and the scenarios move it by up to 60.0%."
    )


def test_neither_of_two_areas_that_tie_is_the_largest():
    steps = Steps((2010, 30, "A"), (2010, 20, "A"), (2010, 40, "B"), (2010, 10, "B"))
    assert steps.discussion.what_is_largest.endswith("accounts for 40% of the estimated catch.")


# Warnings


def test_values_far_beyond_the_rest(capsys):
    days = licensed(*[("A", 4, 10_000)] * 20, ("A", 99, 10_000), *[("A", 4, 100_000)] * 2)
    birds = pd.concat([BIRDS, frame(" ".join(BIRDS), ("winter", 3, 10_000, 999))])
    steps = Steps(
        (2010, 400),
        licensed_days=days.assign(species=["TOA"] * 22 + ["TOP"]),
        bird_rates=birds,
        patrol_cover=cover((2009, 0.3), (2010, 0.2)),
    )
    assert read(steps.daily.where_they_came_from).startswith("those of an earlier analysis")
    warnings = capsys.readouterr().err
    for statement in (
        "For one licensed day, the catch is far beyond",
        "For two licensed days, the number of hooks is far beyond",
        "For one observer record, the number of birds killed is far beyond",
        "For one observer record, over 50 birds were killed for each thousand hooks",
        "For one incident, the earliest and latest dates are over a year apart",
        "For two years, the time on patrol is 1% or less",
        "The licensed catch rates pool TOA and TOP",
        "For 2010, catch rates estimated elsewhere take the place",
    ):
        assert statement in warnings


def test_rates_unlike_a_longliners(capsys):
    days = licensed(*[("A", 4, 10)] * 2).assign(species="Sablefish")
    steps = Steps((2010, 40), licensed_days=days, catch_rates=rates((2010, "B", 400)))
    assert read(steps.daily.where_they_came_from).endswith("or else taken from an earlier analysis")
    warnings = capsys.readouterr().err
    assert "For two licensed days, the daily catch and hooks are unlike" in warnings
    assert "For one catch rate, the daily catch and hooks are unlike" in warnings
    assert "are of Sablefish, though this paper speaks of toothfish" in warnings


def test_every_form_is_reached_and_prints_what_it_did(said):
    said.check("iuu")
