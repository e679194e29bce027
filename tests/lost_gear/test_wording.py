"""Every form of the paper's sentences, from cases small enough to work by hand."""

from dataclasses import replace

import pandas as pd
import pytest

from lost_gear.cases import BY_HAND, Steps, frame_of
from wgfsa import lost_gear
from wgfsa.paper.markup import Markup, plain
from wgfsa.paper.numbers import THIN_SPACE

pytestmark = pytest.mark.usefixtures("said")

# Unless a test says otherwise, a set loses a tenth of its hooks, and so 0.05 t at 0.5 kg a hook.
USUAL_SET = {"season": 2021, "vessel": "A", "ssru": "X", "hooks_set": 1000, "hooks_lost": 100, "catch_kg": 500}  # fmt: skip
IN_881H = {"latitude": -72, "longitude": 175}


def case(keys=None, **columns):
    """The steps for sets with these columns. No rate is from too few sets, unless `keys` say."""
    rows = max((len(v) for v in columns.values() if isinstance(v, list)), default=1)
    sets = pd.DataFrame(USUAL_SET | columns, index=range(rows))
    return Steps(sets.dropna(axis="columns", how="all"), **{"few_sets": 1} | (keys or {}))


def words(text):
    return plain(text).replace(THIN_SPACE, " ")


def notes(table):
    stored = table.block()["notes"]
    return [plain(Markup(n["markdown"])) if isinstance(n, dict) else n for n in stored]


@pytest.fixture(scope="module")
def by_hand():
    return Steps(frame_of(BY_HAND))


@pytest.fixture(scope="module")
def one_set():
    return case()


@pytest.fixture(scope="module")
def no_report():
    return case(hooks_lost=[0, None])


@pytest.fixture(scope="module")
def three_seasons():
    """Losses of 0.1, 0.3 and 0.2 t."""
    return case(season=[2019, 2020, 2021], hooks_lost=[200, 600, 400])


@pytest.fixture(scope="module")
def with_a_gap():
    """Losses of 0.1 and 0.3 t, either side of a season with no report."""
    return case(season=[2019, 2020, 2021], hooks_lost=[200, None, 600])


# The data


def test_the_fleet_of_one_area(one_set):
    assert one_set.fleet.areas_fished == "one area"
    assert one_set.fleet.in_region == one_set.fleet.what_observers_saw == ""
    assert one_set.fleet.how_sets_were_treated == "Vessels are numbered to keep them anonymous."


def test_sets_that_are_left_out_or_have_no_catch(capsys):
    keys = {"first_season": 2021, "region": "Subarea 88.1", "vessel_names": True}
    fleet = case(
        keys,
        season=[2020, 2021, 2021, 2021, 2022, 2022],
        ssru=None,
        latitude=[-72, -72, -72, -10, -72, -72],
        longitude=175,
        catch_kg=[500, 500, None, 500, 500, 500],
    ).fleet
    assert fleet.in_region == " in Subarea 88.1"
    assert fleet.areas_fished == "one small-scale research unit (SSRU)"
    assert fleet.how_sets_were_treated == (
        "The analysis leaves out two sets from later seasons, one set from earlier seasons and one "
        "set with a position in no area. Every set was assigned to an SSRU by position. One set "
        "with no recorded catch is kept, as having landed nothing."
    )
    assert "The position of one set lies in none of the areas" in capsys.readouterr().err


def test_quarantined_sets(one_set):
    data = replace(one_set.data, exclusions={"quarantined": 3})
    treated = lost_gear.describe_sets(data, one_set.given).how_sets_were_treated
    assert treated.startswith("The analysis leaves out three sets flagged as quarantined.")


@pytest.mark.parametrize(
    ("labels", "edition", "expected"),
    [
        (["881H", None], "current", "One set with no recorded SSRU was assigned to an SSRU by position."),
        (["881H", None, None], "before_2011", "Two sets with no recorded SSRU were assigned to an SSRU by position, with"),
        (None, "before_2011", "Every set was assigned to an SSRU by position, with the boundaries"),
    ],
    ids=["one", "two in the older SSRUs", "all in the older SSRUs"],
)  # fmt: skip
def test_sets_placed_by_position(labels, edition, expected):
    fleet = case({"ssru_edition": edition}, ssru=labels, **IN_881H).fleet
    assert fleet.how_sets_were_treated.startswith(expected)


@pytest.mark.parametrize(
    ("taxon", "expected"),
    [("TOA", "that of Antarctic toothfish (code TOA)."), ("GRV", "that recorded under code GRV.")],
    ids=["named", "unnamed"],
)
def test_whose_catch_is_counted(taxon, expected):
    catches = pd.DataFrame({"set_id": [1], "taxon": taxon, "catch_kg": 500})
    fleet = case({"catches": catches, "taxon": taxon}, set_id=1, catch_kg=None).fleet
    assert fleet.how_sets_were_treated.startswith(f"The catch is {expected}")


@pytest.mark.parametrize(
    ("frequency", "expected"),
    [("daily", "most often of hooks and snoods"), ("weekly", "no part of the gear was lost daily")],
    ids=["daily", "weekly"],
)
def test_what_observers_saw(frequency, expected, capsys):
    reports = pd.DataFrame({"component": ["Anchors", "Hooks", "Snoods"], "reports": [1, 4, 4]})
    fleet = case({"observer_reports": reports.assign(season=2020, frequency=frequency)}).fleet
    assert expected in fleet.what_observers_saw
    assert notes(fleet.observers_table) == [
        "LD: lost daily; LO: lost occasionally; LW: lost weekly."
    ]
    assert "There are no observers’ reports for 2020/21." in capsys.readouterr().err


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"ssru": "88.1", **IN_881H}, "One set is labelled 88.1 but lies in 881H."),
        ({"ssru": ["88.1"] * 2, **IN_881H}, "For two sets the area is not that of the position"),
        ({"ssru": None, "latitude": [-72, -10, -10], "longitude": 175}, "The positions of two sets lie in none"),
        ({"season": 2019}, "stops at 2018/19, short of the paper’s season, 2020/21."),
        ({"catch_kg": 60_000}, "The catch is 60 kg a hook"),
        ({"hooks_lost": [999] * 3}, "Exactly 999 hooks were lost on each of three sets."),
        ({"season": [2010, 2021], "ssru": "882E"}, "Sets labelled 882E before the SSRUs changed"),
    ],
    ids=["a label", "labels", "outside", "season", "catch rate", "codes", "882E"],
)  # fmt: skip
def test_a_doubt(columns, expected, capsys):
    case(**columns)
    assert expected in capsys.readouterr().err


# Grooming


def test_each_rule_of_grooming(by_hand):
    vessel, season, none = (
        lost_gear.groom(by_hand.data.sets, rule) for rule in ("vessel", "vessel_season", "none")
    )
    assert "never reported a loss in any season" in vessel.rule_in_words
    assert "reported no loss in a season" in season.rule_in_words
    assert "every reported zero was trusted" in none.rule_in_words
    assert vessel.what_was_removed == (
        "two sets from one vessel with no reported loss, and one other set for want of a report"
    )
    assert season.what_was_removed.startswith("three sets from two vessel-seasons with no")
    assert none.what_was_removed == "two sets for want of a report"
    # 9 000 of 16 000 hooks are left: 4 000 of 11 000 in 2019/20, and all of those in 2020/21.
    assert vessel.what_was_left == ", which left five sets with 56% of the hooks"
    assert words(vessel.how_reporting_varied) == "That share was as low as 36% in 2019/20."


def test_grooming_that_removes_nothing(one_set):
    groomed = one_set.groomed
    assert groomed.what_was_removed == "nothing"
    assert groomed.what_was_left == groomed.how_reporting_varied == ""
    assert words(groomed.how_many_lost_hooks) == "Hooks were lost on one groomed set (100%)."
    assert "so nothing is imputed" in one_set.imputed.how_much


def test_grooming_that_removes_everything(no_report):
    groomed = no_report.groomed
    assert groomed.what_was_removed == "two sets from one vessel with no reported loss"
    assert groomed.what_was_left == ", which left none"
    assert groomed.how_many_lost_hooks == ""
    assert no_report.rates.what_reports_cover.startswith("No vessel reported a loss")


@pytest.mark.parametrize(
    ("seasons", "gears", "expected"),
    [
        (2021, ["Trotline", "Trotline", "Autoline"], "That share was as low as 50% for trotline (@tbl:grooming-gear)."),
        ([2021, 2020, 2021], ["Spanish", "Spanish", "Autoline"], "That share was as low as 0% in 2019/20 and 50% for Spanish line (@tbl:grooming-gear)."),
        ([2020, 2020, 2021], "Autoline", "That share was as low as 50% in 2019/20. @tbl:grooming-gear divides the hooks by gear."),
    ],
    ids=["gear", "both", "season"],
)  # fmt: skip
def test_where_least_was_reported(seasons, gears, expected):
    groomed = case(season=seasons, gear=gears, hooks_lost=[100, None, 100]).groomed
    assert words(groomed.how_reporting_varied) == expected


def test_the_size_of_the_losses():
    groomed = case(hooks_set=5000, hooks_lost=[0, 100, 200, 1500]).groomed
    assert words(groomed.how_many_lost_hooks) == (
        "Hooks were lost on three groomed sets (75%). The median loss on those was 200 hooks and "
        "the largest 1 500 (@fig:hooks-lost)."
    )
    assert words(groomed.hooks_lost_figure.alt).endswith("three sets, up to 1 500 hooks.")
    two = case(hooks_lost=[100, 300]).groomed
    assert words(two.how_many_lost_hooks).endswith("was 200 hooks and the largest 300.")
    assert two.hooks_lost_figure is None


# Loss rates


def groups(sizes, hooks_lost, few_sets):
    """Groups of sets, each with a season, gear, vessel and area to itself."""
    table = pd.DataFrame(
        {
            "season": [2019, 2020, 2021],
            "gear": ["Autoline", "Spanish", "Trotline"],
            "vessel": list("ABC"),
            "ssru": list("XYZ"),
            "hooks_lost": hooks_lost,
        }
    )
    return case({"few_sets": few_sets}, **table.loc[table.index.repeat(sizes)].to_dict("list"))


def comparisons(rates):
    names = ("seasons", "gears", "vessels", "areas")
    return [words(getattr(rates, f"how_{name}_differed")) for name in names]


def test_the_highest_and_lowest_rates():
    rates = groups([1, 1, 1], [200, 300, 100], few_sets=1).rates
    assert comparisons(rates) == [
        "The rate was highest in 2019/20, at 0.300, and lowest in 2020/21, at 0.100.",
        "Among gear types, the rate ran from 0.100 for trotline to 0.300 for Spanish line (@tbl:rates-gear).",
        "Overall, individual vessels lost between 0.100 and 0.300 of their hooks (@tbl:rates-vessel).",
        "The highest rate of any area was 0.300, in Y, and the lowest 0.100, in Z (@tbl:rates-area).",
    ]
    assert rates.where_most_was_lost == (
        "Area Y accounted for 50% of the hooks reported lost, on 33% of the groomed effort."
    )
    assert rates.caution_on_few_sets == ""


def test_groups_that_tie_are_all_named():
    rates = groups([1, 1, 1], [300, 100, 300], few_sets=1).rates
    assert (
        "highest in 2018/19 and 2020/21, at 0.300, and lowest in 2019/20" in comparisons(rates)[0]
    )
    assert rates.where_most_was_lost == ""


def test_a_rate_from_few_sets_that_lies_beyond_the_rest():
    rates = groups([2, 2, 1], [100, 200, 900], few_sets=2).rates
    assert comparisons(rates) == [
        "Among seasons with at least 2 groomed sets, the rate was highest in 2019/20, at 0.200, and lowest in 2018/19, at 0.100.",
        "Among gear types with at least 2 groomed sets, the rate ran from 0.100 for autoline to 0.200 for Spanish line (@tbl:rates-gear).",
        "Overall, vessels with at least 2 groomed sets lost between 0.100 and 0.200 of their hooks (@tbl:rates-vessel).",
        "The highest rate of any area with at least 2 groomed sets was 0.200, in Y, and the lowest 0.100, in X (@tbl:rates-area).",
    ]
    assert "a rate from fewer than 2 sets" in rates.caution_on_few_sets
    marked = [row["cells"][0] for row in rates.area_table.block()["rows"] if "†" in str(row)]
    assert marked == ["Z"]
    assert notes(rates.vessel_table) == [
        "A: autoline; S: Spanish line; T: trotline. na: did not fish.",
        "† From fewer than 2 sets.",
    ]


@pytest.mark.parametrize(
    ("sizes", "few_sets", "expected"),
    [([1, 0, 0], 1, " one "), ([2, 1, 1], 2, "too few groomed sets"), ([2, 2, 1], 2, "had the same rate")],
    ids=["one group", "too few sets", "alike"],
)  # fmt: skip
def test_rates_with_no_extremes(sizes, few_sets, expected):
    seasons, *others = comparisons(groups(sizes, [100, 100, 900], few_sets).rates)
    assert seasons == ""
    assert all(expected in sentence for sentence in others)


@pytest.mark.parametrize(
    ("depths_m", "expected"),
    [
        ([500, 1500], "Sets deeper than the median of 1 000 m lost 0.300 of their hooks, and the rest 0.100"),
        ([1500, 500], "Sets deeper than the median of 1 000 m lost 0.100 of their hooks, and the rest 0.300"),
        ([500, 500], "The groomed sets vary too little in depth"),
        ([500, None], "There are too few groomed sets to compare depths"),
    ],
    ids=["deep", "shallow", "alike", "too few"],
)  # fmt: skip
def test_how_depths_differed(depths_m, expected):
    rates = case(depth_m=depths_m, hooks_lost=[100, 300]).rates
    assert words(rates.how_depths_differed).startswith(expected)


def test_what_the_reports_cover(by_hand):
    # 450 of the 9 000 groomed hooks were lost.
    assert by_hand.rates.what_reports_cover == (
        "Usable reports of loss cover 56% of the hooks set, and 5.0% of those hooks were lost."
    )
    assert notes(by_hand.rates.area_table)[-1] == "– No groomed set."


# Maps


def mapped(keys=None, **columns):
    return case({"cell_degrees": [1, 1]} | (keys or {}), **{"latitude": -40.2} | columns).maps


def test_the_cell_of_the_highest_rate_is_not_that_of_the_highest_index():
    # One cell has a rate of 0.3 from one set. The other has 0.2 from two, so an index of 0.4.
    maps = mapped(longitude=[-20.2, -21.2, -21.2], hooks_lost=[300, 200, 200])
    assert maps.cell_size == "1° of latitude by 1° of longitude"
    assert maps.how_often_cells_lost == "on up to two sets in one cell"
    assert maps.highest_rate == "0.30, is from one groomed set"
    assert maps.where_index_is_highest == "It is highest near 40.5°S, 21.5°W."
    assert maps.what_is_left_out == maps.why_there_are_none == ""


def test_cells_that_tie_on_two_grounds():
    maps = mapped(longitude=[-20.2, 0.2])
    assert maps.how_often_cells_lost == "on one set in each"
    assert maps.highest_rate == "0.10, is shared by two cells"
    assert maps.where_index_is_highest == "Its highest value is shared by two cells."
    assert maps.credit.startswith("The western grounds are above and the eastern below")
    assert maps.loss_figure.alt.startswith("Maps of the grounds")


@pytest.mark.parametrize(
    ("areas", "expected"),
    [("XYYYYYYYYYY", "all in area Y"), ("XYYYZZZZZZZ", "spread over areas Z and Y")],
    ids=["one", "several"],
)
def test_the_areas_of_the_ten_worst_cells(areas, expected):
    # Losses grow eastwards, so the cell in X is the eleventh.
    maps = mapped(
        ssru=list(areas), latitude=30.2, longitude=[*range(150, 161)], hooks_lost=[*range(10, 21)]
    )
    assert maps.where_index_is_highest == (
        f"It is highest near 30.5°N, 160.5°E, and the losses of the 10 highest cells were {expected}."
    )


def test_what_the_maps_withhold():
    maps = mapped({"min_vessels_per_cell": 2}, latitude=[-40, -40, None], longitude=[5, 5, None])
    assert maps.what_is_left_out.startswith(
        "The maps leave out one set with no position. Only cells fished by at least 2 vessels are "
        "shown, which withholds two sets,"
    )
    assert "groomed sets from 2 or more vessels, so no maps" in maps.why_there_are_none


# Hooks, line and fish lost


def test_the_last_seasons_estimates():
    # A loses 100 of 1 000 hooks and B, which is as busy, does not report. Their catches of 0.2 and
    # 1 kg a hook make the floor 0.8, so the mortality is 0.1 × (0.2 + 1) or 0.1 × (0.8 + 1) t.
    steps = case(vessel=["A", "B"], hooks_lost=[100, None], catch_kg=[200, 1000], hook_spacing_m=2)
    losses = steps.losses
    assert words(losses.hooks_in_last_season) == (
        "In 2020/21, vessels reported 100 hooks lost. Raised to the whole fleet, that is a base "
        "case of 200 (200–200) hooks, on 0.40 (0.40–0.40) km of line (@tbl:gear-lost)."
    )
    assert words(losses.mortality_in_last_season) == (
        "The mortality in 2020/21 was 0.12 (0.12–0.12) tonnes in the base case and 0.18 "
        "(0.18–0.18) tonnes with CPUE adjusted, against a lower bound of 0.06 tonnes "
        "(@tbl:mortality)."
    )
    assert losses.share_of_catch == "The adjusted figure is 15.0% of the reported catch."
    assert "too few or too alike" in losses.caution_on_empty_range
    assert losses.abstract_without_base_case == losses.how_spacing_was_filled == ""
    assert losses.caution_on_low_ranges == losses.highest_and_average == ""
    assert steps.discussion.against_catch == (
        "In 2020/21, lost gear added 10.0% to the reported catch in the base case, and 15.0% with "
        "CPUE adjusted."
    )
    assert words(steps.imputed.how_much).startswith(
        "Its share of the base case’s hooks lost was 50% (@tbl:imputation). The bootstrap ranges"
    )


def test_hook_spacing_that_is_missing(one_set):
    assert "so the length is not estimated" in one_set.losses.how_spacing_was_filled
    assert words(one_set.losses.hooks_in_last_season).endswith("(100–100) hooks (@tbl:gear-lost).")
    filled = case(hook_spacing_m=[1, None, None]).losses.how_spacing_was_filled
    assert filled.startswith("For two sets with no hook spacing, the mean of the same vessel’s")
    given = case({"hook_spacing_m": 1.4}).losses.how_spacing_was_filled
    assert given == "For one set with no hook spacing, 1.4 m was used."


def test_a_last_season_with_no_loss():
    steps = case({"grooming": "none"}, season=2020, hooks_lost=0)
    losses = steps.losses
    assert words(steps.groomed.how_many_lost_hooks) == "No set reported a loss."
    assert losses.season_with_no_data == "There are no data for 2020/21."
    assert words(losses.hooks_in_last_season).startswith("No groomed set lost hooks in 2019/20")
    assert "estimated for 2019/20 is zero" in words(losses.mortality_in_last_season)
    assert "so the estimate for it is zero" in words(losses.abstract_without_base_case)
    assert losses.share_of_catch == steps.discussion.against_catch == ""


def test_a_last_season_with_no_groomed_set(no_report):
    losses = no_report.losses
    assert "so it has no base case" in losses.hooks_in_last_season
    assert "the mortality in 2020/21 is unknown" in words(losses.mortality_in_last_season)
    assert "cannot be estimated for 2020/21" in words(losses.abstract_without_base_case)
    assert "only its lower bound can be given" in notes(losses.mortality_table)[0]


@pytest.mark.parametrize(("seasons", "named"), [(2, "2019/20 and 2020/21"), (5, "five seasons")])
def test_ranges_that_reach_below_the_reported_loss(seasons, named):
    # A quarter of the resamples of a season's two sets hold no loss.
    losses = case(season=[*range(2022 - seasons, 2022)] * 2, hooks_lost=[0] * seasons + [100] * seasons).losses  # fmt: skip
    assert losses.caution_on_low_ranges.startswith(
        f"In {named} the base case’s range reaches below"
    )
    assert losses.caution_on_empty_range == ""


def test_the_highest_season_and_the_average(three_seasons):
    losses = three_seasons.losses
    assert words(losses.highest_and_average) == (
        "The adjusted mortality was highest in 2019/20, at 0.30 tonnes (@fig:mortality). Over the "
        "three seasons, mortality averaged 0.20 tonnes in the base case and 0.20 tonnes with CPUE "
        "adjusted. The pooled annual estimates are 0.20 (0.20–0.20) and 0.20 (0.20–0.20) tonnes."
    )
    assert "from 2018/19 to 2020/21" in losses.mortality_figure.alt
    assert "treats the seasons as one" in losses.how_seasons_are_pooled


def test_the_averages_of_the_base_and_adjusted_cases(by_hand):
    # The base case is 0.56 and 0.025 t, and the adjusted one 0.7675 and 0.02925 t, of 8.1 t caught.
    assert words(by_hand.losses.highest_and_average).startswith(
        "The adjusted mortality was highest in 2019/20, at 0.77 tonnes. Over the two seasons, "
        "mortality averaged 0.29 tonnes in the base case and 0.40 tonnes with CPUE adjusted."
    )
    assert by_hand.losses.average_mortality == (
        "Over the two seasons, mortality averaged 0.29 tonnes a season, or 0.40 tonnes allowing "
        "for the longer soak."
    )
    assert by_hand.discussion.against_catch == (
        "Over 2019/20 to 2020/21, lost gear added 7.2% to the reported catch in the base case, and "
        "9.8% with CPUE adjusted."
    )


def test_a_season_with_no_estimate_is_not_averaged(with_a_gap):
    averaged = "Over the two seasons with an estimate, mortality averaged 0.20 tonnes"
    assert averaged in words(with_a_gap.losses.highest_and_average)
    assert averaged in with_a_gap.losses.average_mortality
    assert with_a_gap.discussion.against_catch.startswith(
        "Over the two seasons with an estimate, lost gear added 40.0%"
    )


@pytest.mark.parametrize(
    ("hooks_lost", "expected"),
    [
        ([300, 100, 300], "highest in 2018/19 and 2020/21, at 0.15 tonnes"),
        ([300, 300, 300], "0.15 tonnes in each season with an estimate"),
        ([300, 300], "0.15 tonnes in both seasons."),
    ],
    ids=["two of three", "all three", "both"],
)
def test_seasons_that_tie(hooks_lost, expected):
    losses = case(season=[2019, 2020, 2021][-len(hooks_lost) :], hooks_lost=hooks_lost).losses
    assert words(losses.highest_and_average).startswith(f"The adjusted mortality was {expected}")


def test_the_zones_of_two_fisheries():
    # The share lost is the loss rate: 10% and 30% in the north, and 5% in each other zone.
    steps = case(
        season=[2020, 2021, 2021, 2021],
        ssru=["881C", "881C", "881H", "882H"],
        hooks_lost=[100, 300, 50, 50],
    )
    division = steps.division
    assert division.tables_divide == "Tables -@tbl:fishery-1 and -@tbl:fishery-2 divide"
    assert division.by_what == "fishery and zone"
    assert "may differ from theirs" in division.whose_zones
    assert division.fisheries[0].areas_in_zones == "Slope: 881H; North: 881C."
    assert steps.discussion.worst_zone == (
        "The burden was heaviest in the North zone of the Ross Sea fishery, where the adjusted "
        "mortality was 20.0% of the catch (10–30% by season), against 5.0% elsewhere."
    )
    assert steps.discussion.worst_zone_in_brief == (
        "Over the whole period, mortality with the longer soak was 20.0% of the catch in the North "
        "zone of the Ross Sea fishery, against 5.0% elsewhere."
    )


@pytest.mark.parametrize(
    ("hooks_lost", "few_sets", "expected"),
    [
        ([100, 200, 400], 1, "The burden was heaviest in area Z, where the adjusted mortality was 40.0% of the catch, against 15.0% elsewhere."),
        # Elsewhere, 100 + 100 + 400 hooks of 3 000 were lost.
        ([100, 300, 400], 2, "Among places with at least 2 sets, the burden was heaviest in area Y, where the adjusted mortality was 30.0% of the catch, against 20.0% everywhere else."),
        ([100, 400, 400], 1, ""),
    ],
    ids=["one worst", "a worse one has few sets", "a tie"],
)  # fmt: skip
def test_the_worst_area(hooks_lost, few_sets, expected):
    lost = pd.Series(hooks_lost).repeat([2, 2, 1]).tolist()
    steps = case({"few_sets": few_sets}, ssru=list("XXYYZ"), hooks_lost=lost)
    assert steps.discussion.worst_zone == expected
    assert (steps.division.by_what, steps.division.whose_zones) == ("area", "")


@pytest.mark.parametrize(
    ("hooks_lost", "expected"),
    [
        ([100, 100, 100], "ranged from 20 to 75% over the seasons"),
        ([100, 0, 100], "ranged from 20 to 75% in the seasons with a loss"),
        ([0, 0, 100], "was 75% in the one season with a loss"),
    ],
    ids=["every season", "two seasons", "one season"],
)
def test_the_imputed_share(hooks_lost, expected):
    # Beside each season's 1 000 reported hooks are 250, 1 000 and 3 000 with no report.
    imputed = case(
        season=[2019, 2020, 2021] * 2,
        hooks_set=[1000, 1000, 1000, 250, 1000, 3000],
        hooks_lost=[*hooks_lost, None, None, None],
    ).imputed
    assert f"Its share of the base case’s hooks lost {expected} (" in words(imputed.how_much)
    assert notes(imputed.shares_table) == ([] if all(hooks_lost) else ["– No loss is estimated."])


def test_a_weak_rate_is_explained(by_hand):
    assert notes(by_hand.imputed.shares_table)[0].startswith("A weak rate is that of an area")


# Soak time


@pytest.mark.parametrize(
    ("catches_kg", "expected"),
    [
        # The floor is 0.5 kg a hook, the longest soak caught 0.4, and the vessel's CPUE is 0.375.
        ([100, 200, 800, 400], ", 0.500 kg a hook, is above the catch rate of the longer soaks; a floor at that rate would lower the CPUE-adjusted mortality by 20% in all."),
        # The same, but the longest soak caught 0.8.
        ([100, 200, 400, 800], ", 0.500 kg a hook, is below the catch rate of the longer soaks; a floor at that rate would raise the CPUE-adjusted mortality by 60% in all."),
        # The vessel's CPUE, over 1 kg a hook, is above either floor.
        ([9000, 200, 200, 200, 100], ", 0.200 kg a hook, is above the catch rate of the longer soaks."),
        ([9000, 100, 100, 100, 100, 100, 100, 100, 400], ", 0.100 kg a hook, is below the catch rate of the longer soaks."),
        ([100, 400, 400, 400], " matches the catch rate of the longer soaks."),
    ],
    ids=["above", "below", "above to no effect", "below to no effect", "matches"],
)  # fmt: skip
def test_the_floor_is_set_against_the_longest_soaks(catches_kg, expected):
    soaks = case(catch_kg=catches_kg, soak_hours=[*range(1, len(catches_kg) + 1)]).soaks
    assert soaks.whether_floor_is_supported == f"The CPUE floor{expected}"


def test_longer_soaks_that_catch_more():
    # The quartiles are 20 and 40 hours, and a correlation of 1 is √5 standard errors above zero.
    soaks = case(soak_hours=[10, 20, 30, 40, 50], catch_kg=[100, 200, 300, 400, 500]).soaks
    assert soaks.how_catch_rates_changed == (
        "Sets that soaked for up to 20 hours caught 0.150 kg a hook, and those left for 40 hours "
        "or more caught 0.450 kg"
    )
    assert soaks.caveat == soaks.why_floor_is_untested == ""
    assert soaks.catch_rate_figure.alt.startswith("Box plots of catch per hook")


@pytest.mark.parametrize(
    ("catches_kg", "caveat"),
    [([100, 200, 300], ", which could arise by chance, so"), ([300, 200, 100], ", so these data")],
    ids=["rising", "falling"],
)
def test_three_short_soaks_show_nothing(catches_kg, caveat):
    soaks = case(soak_hours=[0.6, 1, 1.4], catch_kg=catches_kg).soaks
    assert soaks.caveat.startswith(caveat)
    assert "up to 0.60 hours" in soaks.how_catch_rates_changed


def test_a_floor_that_cannot_be_tested(one_set):
    assert "no soak times, so the CPUE floor is untested" in one_set.soaks.why_floor_is_untested
    assert "too few different soak times" in case(soak_hours=10).soaks.why_floor_is_untested


# Discussion


@pytest.mark.parametrize(
    ("seasons", "changed", "share"),
    [
        ([2020, 2021], "rose from 80 to 153 tonnes. The share of hooks lost went from 4.0% to 6.4%, while the number set rose by 20%.", "6.4%"),
        ([2021, 2020], "fell from 153 to 80 tonnes. The share of hooks lost went from 6.4% to 4.0%, while the number set fell by 17%.", "4.0%"),
    ],
    ids=["rose", "fell"],
)  # fmt: skip
def test_a_change_between_80_and_153_tonnes(seasons, changed, share):
    # At 2 kg a hook, 100 sets that each lose 400 hooks of 10 000 kill 80 t beside 2 000 t caught,
    # and 100 that each lose 765 of 12 000 kill 153 t beside 2 400 t, which is 6.375%.
    steps = case(
        season=seasons * 100,
        hooks_set=[10_000, 12_000] * 100,
        hooks_lost=[400, 765] * 100,
        catch_kg=[20_000, 24_000] * 100,
    )
    assert steps.discussion.what_changed == f"From 2019/20 to 2020/21 the base case {changed}"
    assert steps.losses.share_of_catch == f"The adjusted figure is {share} of the reported catch."


@pytest.mark.parametrize(
    ("hooks_lost", "expected"),
    [
        # A quarter of the resamples of two sets repeat either one, so the range runs between them.
        ([200, 400, 300, 500], "rose from 0.30 to 0.40 tonnes; the two ranges overlap."),
        ([300, 500, 200, 400], "fell from 0.40 to 0.30 tonnes; the two ranges overlap."),
        ([100, 200, 300, 500], "rose from 0.15 to 0.40 tonnes; the two ranges do not overlap."),
        ([300, 500, 100, 200], "fell from 0.40 to 0.15 tonnes; the two ranges do not overlap."),
    ],
    ids=["rose within", "fell within", "rose beyond", "fell beyond"],
)
def test_whether_two_seasons_ranges_overlap(hooks_lost, expected):
    changed = case(season=[2020, 2020, 2021, 2021], hooks_lost=hooks_lost).discussion.what_changed
    assert expected in changed
    assert changed.endswith("while the number set hardly changed.")


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({}, "The base case was 0.050 tonnes in both 2019/20 and 2020/21."),
        ({"catch_kg": [500, 1000]}, "The share of hooks lost stayed at 10.0%"),
        ({"hooks_set": 10_000, "hooks_lost": [1, 4]}, "went from 0.010% to 0.040%"),
    ],
    ids=["the same", "the same rate", "small rates"],
)
def test_seasons_that_differ_little(columns, expected):
    assert expected in case(season=[2020, 2021], **columns).discussion.what_changed


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        # Three quarters of the hooks have no report.
        ({"hooks_set": [1000, 3000], "hooks_lost": [100, None], "catch_kg": [500, 1500]}, "the lack of reports: it is 75% lower if the removed sets lost nothing."),
        # The floor of 0.75 kg a hook takes 0 + 1 to 0.75 + 1, and half the hooks have no report.
        ({"vessel": ["A", "B"], "hooks_lost": [100, None], "catch_kg": [0, 1000]}, "the catch of a lost hook: the CPUE floor raises it by 75%. Next comes the lack of reports (it is 50% lower if the removed sets lost nothing)."),
        # Resamples of A lose 0 to 400 hooks, about 200. The floor of 0.6 takes 1.2 + 0.3 to 1.8.
        ({"vessel": ["A", "A", "B"], "hooks_lost": [0, 200, None], "catch_kg": [600, 600, 300]}, "chance in the reported sets: the range extends up to 100% either side. Next comes the lack of reports (it is 33% lower if the removed sets lost nothing), and then the catch of a lost hook (the CPUE floor raises it by 20%)."),
        # Resamples of A lose 180 to 220 hooks.
        ({"vessel": ["A", "A", "B"], "hooks_lost": [90, 110, None]}, "the lack of reports: it is 33% lower if the removed sets lost nothing. Next comes chance in the reported sets (the range extends up to 10% either side)."),
    ],
    ids=["reports", "catch rate", "chance", "reports and then chance"],
)  # fmt: skip
def test_what_matters_most(columns, expected):
    most = case(**columns).discussion.what_matters_most
    assert most == f"The base case for 2020/21 is most sensitive to {expected}"


def test_nothing_is_discussed_of_one_set(one_set):
    discussion = one_set.discussion
    assert discussion.what_matters_most == discussion.what_changed == discussion.worst_zone == ""


def test_every_form_is_reached_and_prints_what_it_did(said):
    said.check("lost_gear")
