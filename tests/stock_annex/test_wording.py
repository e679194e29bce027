"""Every form of the annex's sentences, from inputs small enough to work by hand."""

import json
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from examples.rds import write_rds
from stock_annex.steps import Annex, table
from support import write
from wgfsa import stock_annex
from wgfsa.paper.markup import Markup, plain
from wgfsa.stock.plan import Plan
from wgfsa.stock_annex.method import growth, length_weight, maturity, mortality, tag_loss
from wgfsa.stock_annex.reading.survey_records import SurveySets
from wgfsa.stock_annex.writing.phrases import reason

pytestmark = pytest.mark.usefixtures("said")

# A fish of 100 cm weighs 10 kg, and one of 50 cm 1.25 kg.
LIFE = {"natural_mortality": 0.5, "t0": 0, "k": 0.3, "linf": 100, "cv": 0.01, "a": 1e-8, "b": 3}
LIFE |= {"a50": 5, "ato95": 2}
LING = {"species": "ling", "season_start": "1 January"}
BOTH = {"male": LIFE, "female": LIFE}
LOOSE = {"least_otoliths": 2, "least_sets": 2, "most_uncovered": 0.5}


def words(text):
    return plain(text).replace("\u202f", " ").replace("’", "'")


def notes(drawn):
    stored = drawn.block()["notes"]
    return words(Markup(" ".join(note["markdown"] for note in stored)))


def cells(drawn):
    return [[words(cell) for cell in row["cells"]] for row in drawn.block()["rows"]]


def statements(step):
    return words(" ".join(doubt.statement for doubt in step.doubts))


@cache
def ross_sea():
    return Annex.of()


@cache
def ling():
    return Annex.of(**LING)


def caught(annex, rows, **more):
    """`annex` with these catches, each a season, fishery, vessel, catch_t and hooks."""
    frame = table(f"season,fishery,vessel,catch_t,hooks\n{rows}\n").astype({"vessel": object})
    frame = frame.assign(quarantined=False, unobserved=False)
    return annex.with_data(removals=replace(annex.data.removals, rows=frame, **more))


# The stock and its adopted values


def test_the_ross_sea_stock():
    stock = ross_sea().stock
    assert stock.name == "Antarctic toothfish in the Ross Sea region"
    in_full = ross_sea().with_keys(scientific_name="D. mawsoni").stock.name_in_full
    assert words(in_full) == "Antarctic toothfish (D. mawsoni) in the Ross Sea region"
    assert stock.when_a_season_starts == "A season starts on 1 December."
    assert "SSRUs" in stock.map_figure.alt
    assert stock.curves_figure.alt.endswith("growth, weight, maturity, stock-recruitment.")
    assert words(stock.marks_on_the_curves).endswith("The dotted line in (d) marks the steepness.")
    assert stock.what_a_dash_means == stock.where_records_are_counted == ""


def test_another_stock_with_its_own_polygons(tmp_path):
    def square(name, west):
        ring = [[west, -55], [west + 2, -55], [west + 2, -53], [west, -53], [west, -55]]
        shape = {"type": "Polygon", "coordinates": [ring]}
        return {"type": "Feature", "properties": {"area": name}, "geometry": shape}

    layer = {"type": "FeatureCollection", "features": [square("East", -28), square("West", -30)]}
    file = write(tmp_path, {"areas.geojson": json.dumps(layer)})
    annex = Annex.of(**LING, region="West", boundaries=str(file), biology={"male": {"k": 0.2}})
    assert "take in two areas, and not only West." in annex.warnings
    assert "Not all values have been adopted for natural mortality, growth" in annex.warnings
    assert annex.stock.see_map == " (@fig:region)"
    assert annex.stock.map_figure.alt == "Map of the areas of the stock."
    assert annex.stock.when_a_season_starts == "A season is a calendar year."
    assert "dash" in annex.stock.what_a_dash_means

    links = annex.with_data(movements=moves("West,West,10,1\nWest,East,100,3")).links
    assert "25% were in the area of release (@tbl:movement; @fig:movement)" in words(
        links.how_fish_moved
    )
    assert "arrows" in links.movement_figure.alt


def test_the_published_values_and_their_sources():
    annex = ross_sea()
    assert words(annex.growth.what_was_adopted) == (
        "The adopted L_infty is 164.06 cm for males and 180.49 cm for females. The parameters are "
        "from @annex_dunn2019."
    )
    assert "@annex_parker2012" in annex.ogive.what_was_adopted
    assert "0.13 a year for both sexes at all ages" in words(annex.mortality.what_was_adopted)
    assert words(annex.stock.adopted_recruitment).endswith("= 0.6, from the same source.")
    assert "CV of 0.1, from @annex_gruss2021" in words(annex.ages.adopted_ageing_error)
    items = words(annex.loss.what_was_adopted).split("\n")[2:]
    starts = [
        "- 10% of fish die",
        "- 3.3% of tags",
        "- 99.3% of the tags",
        "- A tagged fish loses 0.5",
    ]
    assert [item[: len(start)] for item, start in zip(items, starts, strict=True)] == starts


def test_a_changed_value_is_not_credited_to_the_old_source():
    biology = {"male": {"a50": 11}, "female": {"a50": 15}, "steepness": 0.9}
    annex = ross_sea().with_keys(biology=biology, sources={"maturity": "*New* (2021)"})
    assert "from *New* (2021), with a_mathrmto95 still from @annex_parker2012." in words(
        annex.ogive.what_was_adopted
    )
    recruitment = words(annex.stock.adopted_recruitment)
    assert "0.9, from an unstated source." in recruitment
    assert "0.6, from Dunn (2006)" in recruitment
    unstated = ross_sea().with_keys(biology={"steepness": 0.9, "sigma_r": 0.5})
    assert words(unstated.stock.adopted_recruitment).endswith("= 0.5, from an unstated source.")
    elsewhere = ross_sea().with_keys(region="Subarea 48.6", biology={"steepness": 0.75})
    assert (
        "as adopted for Antarctic toothfish in the Ross Sea" in elsewhere.stock.adopted_recruitment
    )


def test_nothing_adopted():
    annex = ling()
    assert annex.growth.what_was_adopted == "No values have been adopted for its parameters."
    assert words(annex.mortality.what_was_adopted).startswith("No rate of natural mortality")
    assert annex.loss.what_was_adopted.startswith("No values have been adopted for the mortality")
    assert annex.stock.adopted_recruitment == annex.loss.how_many_tags_a_fish_has == ""
    assert annex.summary.what_was_estimated == "No parameter is estimated afresh."
    assert "values are given with their sources" in ross_sea().summary.what_was_estimated
    assert "No values have been adopted for natural mortality, growth" in annex.warnings


def test_some_values_adopted():
    biology = {"male": {"k": 0.2, "t0": 0, "a50": 4}, "female": {"k": 0.3, "a50": 5}}
    annex = ling().with_keys(biology=biology, tagging={"initial_loss": 0.05})
    assert words(annex.growth.what_was_adopted) == (
        "The values of t_0 in males and k are from an unstated source. No value has been adopted "
        "for L_infty, the CV or t_0 in females."
    )
    assert "4 years for males and 5 years for females. The value of a_50 is" in words(
        annex.ogive.what_was_adopted
    )
    assert "- 5% of tags are lost at once, from" in words(annex.loss.what_was_adopted)
    shed = ling().with_keys(tagging={"loss_rate": 0.1}).loss
    assert "- Tags are shed at a rate of 0.1 a year, from" in words(shed.what_was_adopted)


# Catch


def test_three_seasons_of_catch():
    rows = "2018,N70,A,10,10000\n2019,N70,B,40,10000\n2020,N70,A,12,20000\n2020,S70,C,18,30000"
    annex = caught(ross_sea(), rows)
    catch = annex.catch
    assert (
        catch.in_brief == "Removals were 30 tonnes in 2019/20, and 80 tonnes in all since 2017/18."
    )
    assert (catch.highest_season, catch.highest_tonnes) == ("2018/19", "40")
    assert catch.how_many_vessels == (
        "The fleet had two vessels in 2019/20, and three vessels over all seasons."
    )
    assert catch.missing_season == "The data hold no catch for 2020/21."
    # The seasons' rates are 1, 4 and 0.6 kg a hook.
    assert catch.last_cpue_kg_per_hook == pytest.approx(0.6)
    assert words(catch.against_median_cpue).startswith(
        ", against a median of 1.0 over three seasons"
    )
    assert catch.what_cpue_covers.endswith("whose hooks are known.")
    assert "no illegal" in catch.what_others_took
    assert notes(catch.removals_table) == "– Nothing on record."
    # In all, 80 000 kg were caught on 70 000 hooks.
    assert cells(catch.removals_table)[-1] == ["Total", "62.0", "18.0", "80.0", "70 000", "1.1"]
    assert "2017/18 to 2019/20" in catch.removals_figure.alt
    assert "catch per hook" in catch.cpue_figure.alt


def test_one_season_of_catch_from_every_quarter():
    rows = "2021,N70,A,50,\n2021,IUU,,30,\n2021,SPRFMO,,20,\n2021,Survey,,10,\n2021,Discards,,2,"
    left_t = {"outside": 11, "other_gear": 12, "other_taxa": 13, "later": 14}
    annex = caught(ross_sea(), rows, left_out_t=left_t)
    assert annex.catch.in_brief == "Removals were 112 tonnes in 2020/21."
    assert annex.catch.how_many_vessels == "The fleet had one vessel in 2020/21."
    assert annex.catch.against_median_cpue == annex.catch.what_cpue_covers == ""
    for part in ("(IUU) fishing took 30 ", "(SPRFMO) took 20 ", "Survey fishing took 10 "):
        assert part in annex.catch.what_others_took
    for part in (
        "11 tonnes from sets",
        "12 tonnes that the",
        "13 tonnes of other",
        "14 tonnes from later",
    ):
        assert part in annex.catch.what_was_set_aside
    assert annex.other.what_was_discarded == "The removals include 2.0 tonnes discarded in 2020/21."


def test_sets_that_are_outside_quarantined_undated_or_counted_twice():
    sets = "date,vessel,latitude,longitude,hooks_set,catch_kg,quarantined\n"
    sets += "2021-01-05,A,-65,-175,1000,1000,N\n2021-01-06,A,-65,-175,900,500,Y\n"
    sets += ",C,-65,-175,800,400,Y\n2021-01-07,B,-71,-120,700,6000,N\n"
    catches = "season,fishery,catch_t\n2021,N70,1\n2021,N70,2\n"
    annex = Annex.of(species="ling", sets=sets, catches=catches)
    assert words(annex.catch.where_it_came_from).startswith("Catch is the green weight")
    assert words(annex.catch.where_it_came_from).endswith("known only as season totals.")
    assert "0.50 tonnes from one quarantined set" in annex.catch.what_was_set_aside
    assert annex.catch.what_cpue_covers.endswith("leave out quarantined sets.")
    for part in (
        "management areas of the Ross Sea",
        "leave out one set from outside the stock’s areas, with 6.0 tonnes",
        "One quarantined set with no season is not counted",
        "first in 2020/21. They were added up",
        "in one season. Both are counted",
        "Years were taken to be CCAMLR’s seasons",
    ):
        assert part in annex.warnings


def test_the_bulletin_s_catch(tmp_path):
    annex = caught(ross_sea(), "2021,881,,5,", taxa=["TOA", "TOP"])
    annex = annex.with_keys(bulletin={"folder": str(tmp_path), "areas": ["881"]})
    assert "Statistical Bulletin, for area 881" in words(annex.catch.where_it_came_from)
    assert "species codes TOA and TOP" in annex.catch.where_it_came_from


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (
            "2020,A,,80,\n2021,A,,100,",
            "Removals in 2020/21 were 25% above those of the season before.",
        ),
        (
            "2020,A,,100,\n2021,A,,80,",
            "Removals in 2020/21 were 20% below those of the season before.",
        ),
        (
            "2020,A,,100.5,\n2021,A,,30,\n2021,B,,70,",
            "Removals in 2020/21 were within 1% of those of the season before. The largest share of "
            "them, 70%, came from B.",
        ),
        (
            "2019,A,,5,\n2021,A,,60,\n2021,B,,40,",
            "The largest share of the removals in 2020/21, 60%, came from A.",
        ),
        (
            "2021,A,,40,\n2021,B,,20,\n2021,Survey,,40,",
            "The largest shares of the removals in 2020/21, 40% each, came from A and the survey.",
        ),
    ],
    ids=["rise", "fall", "steady", "gap", "tie"],
)
def test_the_change_in_removals(rows, expected):
    assert (
        words(replace(ross_sea().summary, catch=caught(ross_sea(), rows).catch).findings)
        == expected
    )


@pytest.mark.parametrize(
    ("lost", "expected"),
    [
        # 4 + 8 of 100 + 50 tonnes. The IUU catch is not licensed.
        (
            {2020: 4, 2021: 8},
            "12 tonnes in 2019/20 to 2020/21, or 8.0% of the licensed catch (@tbl",
        ),
        ({2019: 4, 2021: 8}, "12 tonnes in 2018/19 to 2020/21 (@tbl"),
        ({2021: 8}, "8.0 tonnes in 2020/21, or 16.0% of the licensed catch. That"),
        ({2019: 4}, "4.0 tonnes in 2018/19. That"),
    ],
    ids=["two seasons", "one with no catch", "one season", "no catch"],
)
def test_what_lost_gear_killed(lost, expected):
    annex = caught(ross_sea(), "2020,N70,,100,\n2021,N70,,50,\n2021,IUU,,50,")
    frame = pd.DataFrame({"season": lost.keys(), "estimate": lost.values(), "p10": 1, "p90": 9})
    assert expected in words(annex.with_data(lost_gear=frame).other.what_lost_gear_killed)


def test_no_discards_and_no_report_on_lost_gear():
    assert "prohibited south of 60°S" in ross_sea().other.what_was_discarded
    assert "156 tonnes a year" in ross_sea().other.what_lost_gear_killed
    assert ling().other.what_was_discarded.startswith("No discards are counted")
    assert ling().other.what_lost_gear_killed.endswith("are unknown, and not counted.")


# Fits


def weighed(sex, fish=24, b=3):
    """Pairs of fish that lie 1% either side of a curve through 10 kg at 100 cm."""
    length = np.repeat(np.linspace(50, 150, fish // 2), 2)
    weight = 10 * (length / 100) ** b * np.exp(np.tile([-0.01, 0.01], fish // 2))
    return pd.DataFrame({"sex": sex, "length_cm": length, "weight_kg": weight, "fish": 1.0})


def aged(sex="combined"):
    """Fish 1% either side of the growth curve of `LIFE`, whose numbers fall at 0.5 a year."""
    age = np.repeat(np.arange(1, 12), 2)
    length = 100 * -np.expm1(-0.3 * age) * np.tile([0.99, 1.01], 11)
    fish = np.round(150 * np.exp(-0.5 * age))
    columns = {"sex": sex, "age": age, "length_cm": length, "fish": fish}
    return pd.DataFrame(columns).assign(season=np.nan, area=None)


def test_an_outlier_and_a_sex_too_small_to_test():
    fish = pd.concat(
        [weighed("male"), weighed("female", 4), weighed("unknown", 2)], ignore_index=True
    )
    fish.loc[5, "weight_kg"] *= 3
    weight = ling().with_keys(biology=BOTH).with_data(length_weight=fish).weight
    assert weight.sample == "24 males and four females, leaving out two fish of unknown sex"
    assert words(weight.how_outliers_were_found).endswith(
        "This removed one fish. The females were too few to test."
    )
    assert (
        words(weight.against_adopted)
        == "The adopted values of a and b lie within the 95% intervals."
    )
    assert weight.what_a_is_for.startswith("median weight at length, with no correction")
    assert "weight against length" in weight.fit_figure.alt


def test_too_few_fish_to_test_or_to_fit():
    annex = ling().with_keys(weight_fit={"bias_correction": True})
    weight = annex.with_data(length_weight=weighed("combined", 2)).weight
    assert weight.sample == "two fish, with the sexes together"
    assert weight.how_outliers_were_found.startswith("No sample had the 20 fish")
    assert weight.troubles.startswith("The data cannot identify the relationship: a line needs")
    assert weight.what_a_is_for.startswith("mean weight at length, after correction")
    unsexed = annex.with_data(length_weight=weighed("unknown", 2)).weight
    assert unsexed.sample == "no sexed fish, leaving out two fish of unknown sex"
    assert annex.weight.sample == "no fish"


def test_adopted_values_outside_the_intervals_of_each_sex():
    fish = pd.concat([weighed("male"), weighed("female")], ignore_index=True)
    annex = ling().with_data(length_weight=fish)
    biology = {"male": LIFE | {"a": 2e-8}, "female": LIFE | {"b": 2.5}}
    weight = annex.with_keys(biology=biology).weight
    assert words(weight.against_adopted) == (
        "The adopted values lie outside the 95% interval for a in males, and for b in females."
    )
    assert words(weight.how_outliers_were_found).startswith("No fish was an outlier, more than 4")
    assert notes(weight.estimates_table) == "† Outside the interval of the estimate."
    assert words(annex.with_keys(biology=biology | {"male": LIFE}).weight.against_adopted) == (
        "The adopted value lies outside the 95% interval for b in females."
    )


def test_the_abstract_names_what_is_weak_and_what_failed():
    fish = pd.concat([weighed("male", b=2.2), weighed("female", 2)], ignore_index=True)
    annex = ling().with_data(length_weight=fish, age_length=aged().head(2))
    assert annex.weight.troubles.startswith(
        "In the fit of the relationship for males, the exponent is outside the usual 2.5 to 3.5. "
        "The data cannot identify the relationship for females: "
    )
    assert annex.summary.what_was_estimated == (
        "New estimates are given for the length-weight relationship (males only). They should be "
        "treated with caution. The data gave no usable estimate of growth or mortality."
    )
    annex = ling().with_data(length_weight=weighed("combined", b=2.2), age_length=aged())
    assert annex.weight.troubles.startswith("In the fit of the relationship, the exponent")
    assert annex.summary.what_was_estimated == (
        "New estimates are given for the length-weight relationship, growth and mortality. Those "
        "for the length-weight relationship should be treated with caution."
    )


@pytest.mark.parametrize(
    ("adopted", "aside", "widest"),
    [
        # The estimates are 100 cm and 0.3 a year: 100 / 80 = 1.25, and 0.3 / 0.33 = 0.91.
        ({"linf": 80, "k": 0.33}, "", "the asymptotic length, which is estimated to be 25% higher"),
        ({"linf": 90, "k": 0.5}, "", "the growth rate, which is estimated to be 40% lower"),
        (
            {"k": 0.2, "t0": -1},
            " other than t_0",
            "the growth rate, which is estimated to be 50% higher",
        ),
        (
            {"k": 0.4, "t0": -1},
            " other than t_0",
            "the growth rate, which is estimated to be 25% lower",
        ),
    ],
    ids=["higher", "lower", "higher but for t0", "lower but for t0"],
)
def test_the_widest_gap_from_an_adopted_value(adopted, aside, widest):
    annex = ling().with_keys(biology={"combined": LIFE | adopted}).with_data(age_length=aged())
    assert words(annex.summary.findings) == (
        f"Where an adopted value{aside} lies outside the interval of its estimate, the gap is "
        f"widest for {widest}."
    )
    assert annex.summary.what_was_estimated.endswith(
        "for growth lie outside the new 95% intervals."
    )


def test_growth_and_mortality_that_agree_with_the_adopted_values():
    annex = ling().with_keys(biology={"combined": LIFE}).with_data(age_length=aged())
    assert annex.summary.what_was_estimated.endswith("lies within its 95% interval.")
    higher = annex.with_keys(biology={"combined": LIFE | {"natural_mortality": 2}}).summary
    assert "One adopted value, for mortality, lies outside" in higher.what_was_estimated
    assert annex.growth.linf_by_sex == "100.0 cm for the sexes together"
    assert annex.growth.method.startswith("maximum likelihood")
    assert annex.growth.what_point_sizes_show == "Larger points have more fish."
    assert "growth curves" in annex.growth.fit_figure.alt
    rates = annex.mortality
    assert words(rates.against_adopted) == "The adopted M lies within each 95% interval."
    assert words(rates.how_the_first_age_was_chosen).endswith("age: 2 for the sexes together.")
    assert rates.how_ages_were_weighted.endswith("a random sample of the catch.")
    # exp(1.46) × 11^-1.01, and ln(2 × 278 + 1) / 9.5 for the 278 fish of ages 2 to 11.
    assert words(rates.what_the_greatest_age_gives).startswith(
        "The greatest age gives 0.38 a year by the regression, and 0.67 when"
    )
    assert "logarithmic" in rates.fit_figure.alt


def test_chosen_ages_areas_and_seasons():
    keys = {"growth_fit": {"youngest": 2, "oldest": 10, "errors": "constant_variance"}}
    annex = ling().with_keys(**keys, mortality_fit={"areas": ["N70"], "first_age": 3})
    annex = annex.with_data(age_length=aged().assign(area="N70"))
    # There are 182 fish of age 1, and two of age 11.
    assert annex.growth.what_was_excluded.endswith("from 2 to 10, which excluded 184 fish.")
    assert annex.growth.method.startswith("least squares")
    assert words(annex.mortality.how_the_first_age_was_chosen) == "Here t_c was set to 3."
    assert annex.mortality.sample.endswith("together, from N70")
    dated = annex.with_data(age_length=aged().assign(area="N70", season=2020))
    assert dated.mortality.sample.endswith("together, from N70, caught in 2020")
    assert dated.with_keys(mortality_fit={}).mortality.sample.endswith("together, caught in 2020")


def test_maturity_at_age_and_at_length():
    # Half are mature at age 10 and 80 cm, and 95% at age 15 and 100 cm.
    rows = "10,80,1,50\n10,80,0,50\n15,100,1,95\n15,100,0,5\n"
    fish = table(f"age,length_cm,mature,fish\n{rows}").assign(sex="female")
    annex = ling().with_keys(stages={"mature": ["3", "4"]})
    ogive = annex.with_data(maturity=fish).ogive
    assert ogive.sample == "the stages of 200 females"
    assert ogive.which_stages_are_mature == "Fish at stages 3 and 4 were counted as mature."
    assert ogive.a50_by_sex == "10.00 years for females"
    assert words(ogive.result_at_length).endswith("at 80.0 cm for females (@fig:maturity-length).")
    assert "against length" in ogive.length_figure.alt
    ogive = annex.with_data(maturity=fish.assign(age=[10, None, None, None])).ogive
    assert ogive.sample == "the stages by age of 50 females, and to those by length of 200 females"
    assert "@tbl:maturity" in ogive.result_at_length


def test_tag_loss():
    # A share 2/3 with both tags means that each stays with chance 0.8, and 1/4 means 0.4.
    rows = "2020,2020,2,200\n2020,2020,1,100\n2015,2020,2,100\n2015,2020,1,300\n"
    annex = Annex.of(tag_recaptures=f"release_season,season,tags_recaptured,recaptured\n{rows}")
    loss = annex.loss
    assert (loss.sample, loss.lost_a_tag) == ("700 double-tagged recaptures", 400)
    assert loss.initial_loss == pytest.approx(0.2, abs=1e-4)
    assert loss.how_many_tags_a_fish_has.endswith("in 2003/04 or later, and one if earlier.")
    assert annex.with_keys(**LING).loss.how_many_tags_a_fish_has.endswith("for Ross Sea toothfish.")
    assert "both tags" in loss.fit_figure.alt
    assert "The tag recaptures stop at 2019/20, short of 2020/21." in annex.warnings
    assert "The tag recaptures have no lengths" in annex.warnings
    assert words(annex.tags.how_lengths_were_grouped).startswith("No recapture has a length")


AGES = np.repeat(np.arange(1.0, 7), 4)
NOISE = np.tile([-1, 1, -0.5, 0.5], 6)
CURVE = 50 * -np.expm1(-0.4 * AGES)


@pytest.mark.parametrize(
    ("fit", "problem"),
    [
        (lambda: growth.fit(AGES, 10 * AGES + NOISE), "does not slow"),
        (lambda: growth.fit(AGES, 3 * AGES**2 + NOISE, "constant_variance"), "does not slow"),
        (lambda: growth.fit(AGES, 100 - 5 * AGES + NOISE), "does not rise"),
        (lambda: growth.fit(AGES, 100 + NOISE), "does not rise"),
        (lambda: growth.fit(AGES, 100 - 50 * (AGES == 1) + NOISE), "no growth"),
        (lambda: growth.fit(AGES % 2, 50 + AGES), "three or more ages"),
        (lambda: length_weight.fit([100] * 5, [9, 10, 11, 12, 13]), "two or more lengths"),
        (lambda: length_weight.fit(AGES, 10 + NOISE), "does not clearly rise"),
        (lambda: length_weight.fit(10 * AGES, AGES + NOISE / 10), "too far from 3"),
        (lambda: length_weight.fit(10 * AGES, 10 * AGES**3), "weights are impossible"),
        (lambda: growth.fit(AGES, 900 * -np.expm1(-0.02 * AGES)), "several times the length"),
        (lambda: growth.fit(AGES / 100, 50 * -np.expm1(-0.4 * AGES)), "no fish grows"),
        (lambda: growth.fit(10 * AGES, 50 * -np.expm1(-0.1 * AGES - 0.8)), "decades before birth"),
        (lambda: maturity.fit([1, 1, 5, 5], [1, 0, 1, 0], fish=[90, 10, 20, 80]), "falls with age"),
        (
            lambda: maturity.fit([1, 1, 2, 2], [1, 0, 1, 0], fish=[800, 200, 880, 120]),
            "negative age",
        ),
        (lambda: mortality.fit(AGES).fit, "do not clearly fall"),
        (lambda: maturity.fit(AGES, AGES > 0), "every fish is mature"),
        (lambda: maturity.fit(AGES, AGES > 3), "do not overlap"),
        (lambda: maturity.fit(AGES, AGES < 3), "does not rise"),
        (lambda: maturity.fit(AGES, NOISE > 0), "too few fish"),
        (lambda: mortality.fit([3, 3, 4, 5]).fit, "ten or more fish"),
        (lambda: mortality.fit([7] * 20, 5).fit, "at least two ages"),
        (lambda: tag_loss.fit([2] * 24, NOISE > 0), "two or more times"),
        (lambda: tag_loss.fit(AGES, AGES > 0), "no fish had lost"),
        (lambda: tag_loss.fit(AGES, AGES < 0), "every fish had lost"),
        (lambda: tag_loss.fit(AGES / 1000, NOISE > 0), "cannot separate"),
        (
            lambda: growth.fit(AGES, 200 * -np.expm1(-0.05 * AGES) * (1 + NOISE / 4)),
            "many very different",
        ),
        (
            lambda: growth.fit(AGES, CURVE * np.tile([0.1, 0.1, 0.1, 3.7], 6), fish=[999] * 24),
            "scatter by more than their mean",
        ),
        (lambda: maturity.fit(AGES, AGES < 0), "every fish is immature"),
        (
            lambda: maturity.fit([1, 1, 2, 2], [1, 0, 1, 0], fish=[100, 9900, 200, 9800]),
            "over twice the greatest age",
        ),
    ],
)
def test_data_that_cannot_identify_a_fit_give_a_reason_and_no_number(fit, problem):
    failed = fit()
    assert failed.problem
    assert problem in reason(failed)
    assert np.isnan(list(failed.estimates.values())).all()


@pytest.mark.parametrize(
    ("fit", "caution"),
    [
        (lambda: length_weight.fit(10 * AGES, 0.02 * AGES**2.2), "outside the usual"),
        (lambda: growth.fit(AGES, 200 * -np.expm1(-0.1 * AGES)), "far beyond the longest"),
        (lambda: growth.fit(AGES, 50 * -np.expm1(-0.3 * (AGES + 4))), "half their final length"),
        (lambda: growth.fit(AGES + 3, 50 * -np.expm1(-0.4 * AGES)), "over a year old"),
        (lambda: growth.fit(AGES / 20, 50 * -np.expm1(-0.4 * AGES)), "faster than"),
        (
            lambda: maturity.fit(
                [1, 2, 3, 4, 5] * 2, [1] * 5 + [0] * 5, fish=[2, 50, 99, 99, 60, 98, 50, 1, 1, 40]
            ),
            "less often mature",
        ),
        (lambda: growth.fit(AGES, CURVE * (1 + NOISE / 3)), "only weakly"),
        (lambda: growth.fit(AGES, CURVE * (1 + NOISE / 2), fish=[999] * 24), "scatter as widely"),
        (lambda: growth.fit(AGES[::4], CURVE[::4]), "a table of means"),
        (lambda: mortality.fit([1, 2, 3], 1, fish=[10_000, 100, 1]).fit, "higher than in almost"),
        (lambda: tag_loss.fit([1, 4, 4], [1, 1, 0], [50, 30, 20]), "at its bound of zero"),
        (
            lambda: maturity.fit([1, 1, 2, 2], [1, 0, 1, 0], fish=[200, 800, 300, 700]),
            "outside the ages sampled",
        ),
        (
            lambda: maturity.fit([1, 1, 2, 2], [1, 0, 1, 0], fish=[2, 99, 6, 3]),
            "ten fish are mature",
        ),
        (lambda: maturity.fit([1, 1, 2, 2], [1, 0, 1, 0], fish=[3, 6, 99, 2]), "are immature"),
    ],
)
def test_an_unusual_estimate_is_given_with_a_caution(fit, caution):
    weak = fit()
    assert not weak.problem
    assert caution in reason(weak)


# Survey


def surveyed(*means, in_numbers=True):
    """Seasons up to 2021 in a stratum of 1 000 km², with two sets 10% either side of each mean."""
    seasons = range(2022 - len(means), 2022)
    rows = [(s, "a", m * f) for s, m in zip(seasons, means, strict=True) for f in (0.9, 1.1)]
    sets = pd.DataFrame(rows, columns=["season", "stratum", "per_hook"])
    records = SurveySets(sets, pd.Series({"a": 1000}), in_numbers)
    return ross_sea().with_data(survey=records).survey


def test_the_survey_s_last_index_against_its_median():
    survey = surveyed(0.9, 0.4, 0.2)
    assert survey.design.startswith("six sets in 2018/19 to 2020/21, in one stratum that covers")
    start = "It was 200 in 2020/21, with a CV of 0.10"
    assert words(survey.latest).startswith(f"{start}, against a median of 400 over three seasons")
    assert "error bars" in survey.index_figure.alt
    assert words(surveyed(0.1, 0.2).latest).endswith("of 150 over two seasons (@tbl:survey).")
    assert words(surveyed(0.2).latest) == f"{start} (@tbl:survey)."
    assert "its index is of weight" in statements(surveyed(0.2, in_numbers=False))


def test_a_survey_with_one_set_in_its_stratum():
    sets = "season,stratum,hooks_set,catch_n\n2021,A,100,1\n2021,C,100,9\n"
    annex = Annex.of(survey_sets=sets, survey_strata="stratum,area_km2\nA,300\n")
    assert "leaves out one set that lies in none of its strata" in annex.warnings
    assert words(annex.survey.latest).startswith("No season gives both")
    assert statements(annex.survey).startswith("The survey of 2020/21 gives no index")
    assert notes(annex.survey.index_table).startswith("– A stratum had too few sets")


# Tags


@cache
def tagged():
    """Two tonnes of 100 cm fish are scanned each season. Only vessel A has rates."""
    return Annex.of(
        **LING,
        biology=BOTH,
        catches="season,fishery,vessel,catch_t\n2019,N70,A,2\n2020,N70,A,2\n2021,N70,A,1\n"
        "2021,N70,B,1\n2021,IUU,,9\n",
        lengths="season,area,length_cm\n2021,N70,100\n",
        tag_releases="season,vessel,length_cm,released\n2019,A,100,60\n2019,B,250,10\n2021,A,,30\n",
        tag_recaptures="release_season,season,area,length_cm,recaptured\n2019,2021,N70,100,4\n"
        "2019,2021,N70,50,3\n2021,2021,N70,100,1\n2019,2021,IUU,100,2\n2018,2021,N70,100,1\n",
        vessel_rates="vessel,survival,detection\nA,0.8,0.5\n",
    )


def test_fish_tagged_scanned_and_recaptured():
    annex = tagged()
    tags = annex.tags
    assert words(tags.what_was_recaptured).startswith(
        "There were eight recaptures, one of them in the season of release (@tbl:liberty). The "
        "tables here and for the assessment leave out two recaptures from the IUU fishery"
    )
    # Of 603 fish scanned, the 400 of 2019 and 2020 were not sampled. Three are the 50 cm recaptures.
    assert "leaving out the IUU fishery. For 66.3% of them" in words(tags.what_was_scanned)
    for part in (
        "20 length classes from 30 to 230 cm, as for Ross Sea toothfish",
        "also hold 10 releases from outside that range. 30 releases with no length were shared",
        "never allowed to fall below",
    ):
        assert part in words(tags.how_lengths_were_grouped)
    assert "fish scanned but no recaptures in 2020." in statements(tags)
    assert "more fish were recaptured than scanned, by three fish" in statements(tags)
    assert notes(tags.liberty_table) == "– After the last season of this annex."
    assert cells(tags.liberty_table) == [["2019", "0", "0", "7", "7"], ["2021", "1", "–", "–", "1"]]
    assert tags.whose_lengths_are_drawn == "released, scanned and recaptured"
    assert "each length class" in tags.lengths_figure.alt
    assert "@tbl:records" in annex.stock.where_records_are_counted
    for part in (
        "leave out one fish that was released in a season for which no releases",
        "14% lie outside the length classes",  # 10 of the 70 that were measured
        "no survival rate account for 10% of the fish released",
        "no detection rate account for 17% of the catch",  # 1 of the 6 licensed tonnes
        "10 fish have a length of 250 cm, far beyond the 100 cm",
    ):
        assert part in annex.warnings


def test_what_the_vessels_rates_do_to_the_abundance():
    annex = tagged()
    # Survival is 0.8, and detection 303 / 603. Their product is 0.402.
    assert words(annex.tags.effective_shares).endswith("80% for survival and 50% for detection.")
    assert annex.tags.in_brief.startswith(
        "In all, 100 fish were tagged and eight recaptured. Allowing"
    )
    assert annex.tags.in_brief.endswith("lowers the tag-based abundance by 60%.")
    assert words(annex.summary.findings).endswith("If both were 1, it would be 2.5 times as great.")
    perfect = annex.with_data(
        vessel_rates=annex.data.vessel_rates.assign(survival=1, detection=0.99)
    )
    assert words(perfect.summary.findings).endswith("so they hardly change it.")
    assert "@eq:effective" in annex.tags.what_effective_means
    assert "rates only" in annex.summary.what_tag_numbers_allow_for


@pytest.mark.parametrize(
    ("keys", "end"),
    [
        ({"unscanned": []}, "age-data). For"),
        ({"unscanned": [], "releases_scanned": True}, "age-data), together with the fish"),
        ({"releases_scanned": True}, "leaving out the IUU fishery, together with the fish"),
    ],
    ids=["all", "with releases", "some, with releases"],
)
def test_which_fish_count_as_scanned(keys, end):
    assert end in words(tagged().with_keys(**keys).tags.what_was_scanned)


def test_releases_alone():
    releases = tagged().data.tag_releases
    annex = ross_sea().with_data(tag_releases=releases)
    assert annex.tags.in_brief == "In all, 100 fish were tagged."
    assert annex.tags.what_was_scanned.startswith("The numbers scanned for tags cannot be found")
    assert "230 cm (@fig" in words(annex.tags.how_lengths_were_grouped)
    assert annex.tags.lack_of_vessel_rates.endswith("counts in full.")
    rated = annex.with_data(vessel_rates=tagged().data.vessel_rates)
    assert rated.tags.effective_shares.endswith("is 80% for survival.")


def test_reported_scans_and_no_releases():
    annex = Annex.of(
        scanned="season,vessel,length_cm,scanned\n2021,A,100,30\n2021,B,100,10\n",
        tag_recaptures="release_season,season,length_cm\n2019,2020,100\n",
        vessel_rates="vessel,survival,detection\nA,0.8,0.5\n",
    )
    assert annex.tags.what_was_scanned.endswith("are as reported.")
    assert words(annex.tags.what_was_recaptured) == "There was one recapture (@tbl:liberty)."
    assert annex.tags.effective_shares.endswith("is 50% for detection.")
    assert "recaptures but no fish scanned in 2019/20" in statements(annex.tags)
    assert "no detection rate account for 25% of the fish scanned" in annex.warnings


def test_recaptures_only_in_the_season_of_release():
    recaptures = tagged().data.tag_recaptures.query("season == release_season")
    assert words(ling().with_data(tag_recaptures=recaptures).tags.what_was_recaptured) == (
        "There was one recapture in the season of release, and none later (@tbl:liberty)."
    )


def test_only_the_unscanned_recaptures_were_measured():
    recaptures = tagged().data.tag_recaptures
    lengths = recaptures.length_cm.where(recaptures.area == "IUU")
    tags = ling().with_data(tag_recaptures=recaptures.assign(length_cm=lengths)).tags
    assert words(tags.how_lengths_were_grouped).startswith("No other recapture has a length")


@pytest.mark.parametrize(
    ("rules", "start", "end"),
    [
        (
            "secretariat",
            "The rule is that of the Secretariat",
            "tag or the two records do not match.",
        ),
        (
            "first",
            "The rule is one that",
            "one tag and scores below 3 or it rests on more tags and scores below 5.",
        ),
        ({"least_score": 4}, "Ambiguous candidates", "do not match or its score is below 4."),
    ],
    ids=["secretariat", "first", "changed"],
)
def test_the_rule_for_links(rules, start, end):
    rule = words(ross_sea().with_keys(tag_links=rules).links.rule)
    assert rule.startswith(start)
    assert rule.endswith(end)


def linked(annex, kept=85, **counts):
    accounts = {"tag_recaptures": {"kept": kept}}
    return annex.with_data(links={"recaptures": 100, **counts}, accounts=accounts)


def test_the_detection_rate_that_the_links_imply():
    links = linked(ross_sea(), no_candidate=4, unreliable=6).links
    assert links.what_detection_follows == (
        "Of the 100 recaptures reported in the stock, 4 had no candidate and 6 had none that could "
        "be believed. That implies a detection rate of 90.0%, against the adopted 99.3%. The other "
        "causes took out five recaptures, with no effect on that rate."
    )
    assert statements(links).startswith("Only 90.0% of recaptures were linked")
    lower = ross_sea().with_keys(tagging={"detection": 0.8})
    assert not linked(lower, no_candidate=4, unreliable=6).links.doubts
    unadopted = linked(ling(), kept=90, no_candidate=4, unreliable=6).links
    assert unadopted.what_detection_follows.endswith("a detection rate of 90.0%.")
    assert linked(ling(), unreliable=6).links.what_detection_follows.endswith("is at most 94.0%.")


def moves(rows):
    return table(f"from_area,to_area,moved_km,recaptured\n{rows}\n").assign(
        release_season=2020, season=2021
    )


def test_how_fish_moved():
    rows = "A,A,10,3\nA,B,200,1\nB,B,40,1\nOutside,A,900,2\nB,Outside,900,7"
    annex = linked(ling(), unreliable=0)
    # The five that stayed in the stock moved 10, 10, 10, 40 and 200 km.
    assert words(annex.with_data(movements=moves(rows)).links.how_fish_moved).startswith(
        "Fish caught in a later season than their release had moved a median of 10 km. Of five such "
        "recaptures within the stock, 80% were in the area of release (@tbl:movement). The links "
        "show two fish entering the stock's areas and seven fish leaving them."
    )
    unplaced = words(annex.with_data(movements=moves("A,A,,1\nA,B,,3")).links.how_fish_moved)
    assert unplaced.startswith("Of four recaptures within the stock, 25% were in the area")
    assert "No link crosses" in unplaced


def compared_vessels(**settings):
    """A finds 8 tags on 100 fish, and B, 11 km off, finds 4 on 200. C fishes alone."""
    rows = "A,-70,100,8\nB,-70.1,200,4\nC,-60,100,1\n"
    hauls = table(f"vessel,latitude,scanned,found\n{rows}").assign(season=2021, longitude=180)
    hauls = hauls.assign(released=hauls.scanned, returned=hauls.found)
    annex = ross_sea().with_keys(vessel_rates={"least_expected": 1} | settings)
    return annex.with_data(hauls=hauls).vessels


def test_estimated_rates():
    vessels = compared_vessels()
    # The rates are 1 and 0.25 under either scaling, so the mean is (100 + 50) / 300.
    assert vessels.what_the_other_scaling_gives == (
        "Capping each index at 1 would give fleet means of 50% for survival and 50% for detection. "
        "The abundance that the tags imply would then hardly change."
    )
    assert "none exceeds 1" in vessels.how_indices_became_rates
    assert vessels.who_has_no_rate.endswith("and one vessel lacks one or both.")
    assert vessels.what_the_table_shows == ", with 95% intervals"
    assert notes(vessels.rates_table).startswith("– Too few recaptures were expected")
    assert "compare the vessels' tag survival" in statements(compared_vessels(distance_km=1))


@pytest.mark.parametrize(
    ("scaling", "expected"),
    [
        # The fleet's means are 0.5 and 0.5 when scaled to the best, and 0.8 and 0.5 when capped.
        ("best", ("Capping", "80% for survival and 50% for detection", "about 60% higher.")),
        ("cap", ("Scaling", "50% for survival and 50% for detection", "about 38% lower.")),
    ],
)
def test_what_the_other_scaling_gives(scaling, expected):
    vessels = compared_vessels(scaling=scaling)
    vessels = replace(vessels, rates=vessels.rates.assign(survival_cap=[1, 0.701, None]))
    assert all(part in vessels.what_the_other_scaling_gives for part in expected)
    assert ("capped at 1" in vessels.how_indices_became_rates) == (scaling == "cap")


def tagging(rows, annex=None):
    """The check of vessels, each with a season, an area and whether it met the two minimums."""
    frame = table(f"season,area,vessel,rate_met,overlap_met\n{rows}\n")
    frame = frame.astype({"rate_met": "boolean", "overlap_met": "boolean"})
    overlap = np.where(frame.overlap_met.isna(), np.nan, 50)
    frame = frame.assign(tagged=40, tags_per_tonne=1.0, overlap=overlap)
    return replace((annex or ross_sea()).overlap, by_vessel=frame)


def test_who_fell_short():
    rows = "2020,N70,A,False,False\n2021,N70,A,False,True\n2021,N70,B,True,True\n2021,N70,C,True,"
    overlap = tagging(rows)
    assert words(overlap.who_fell_short) == (
        "@tbl:overlap gives the figures for each vessel in 2020/21: the rate fell short in one of "
        "three cases tested and the overlap met the minimum in every case tested. Over 2019/20 to "
        "2020/21, season by season and by today's minimums, the rate fell short in two of four "
        "cases tested and the overlap fell short in one of three cases tested."
    )
    assert "minimum of 1 fish a tonne. The minimum overlap is 60%" in words(overlap.minimums)
    assert notes(overlap.vessels_table).startswith("† Below the minimum. – No catch")
    assert ["†" in str(row["cells"][3]) for row in overlap.vessels_table.block()["rows"]] == [
        1,
        0,
        0,
    ]
    met = tagging("2020,N70,A,True,True\n2021,N70,A,True,True\n2021,S70,A,True,True")
    assert "each area in 2020/21: the rate and the overlap met the minimum in every" in words(
        met.who_fell_short
    )
    assert words(met.who_fell_short).endswith("the same is true.")


def test_tagging_that_is_untested_or_has_a_minimum_for_one_area():
    overlap = tagging("2021,N70,A,,", ling())
    assert words(overlap.minimums).startswith("No minimum rate was adopted")
    assert "The overlap is untested" in overlap.minimums
    assert words(overlap.who_fell_short).endswith("for each vessel in 2021.")
    assert words(tagging("2021,N70,A,,\n2021,S70,A,,").who_fell_short).endswith("area in 2020/21.")
    minimums = ross_sea().with_keys(tag_minimums={"by_area": {"SRZ": 3}}).overlap.minimums
    assert "3 fish a tonne in SRZ and 1 fish a tonne elsewhere" in minimums


# Lengths and ages


@cache
def sampled():
    """Each sample is two sets of 100 cm fish. In 2019 the key has no otoliths."""
    places = ("2019,N70", "2020,N70", "2021,N70", "2021,S70", "2021,Survey")
    fish = [f"{place},{at}{sex},{sex},100,500" for at, place in enumerate(places) for sex in "MU"]
    otoliths = [f"{place},M,{age},100" for place in places[1:] for age in (5, 5, 5, 9)]
    return Annex.of(
        **LING,
        biology=BOTH,
        age_keys=LOOSE | {"class_cm": 5},
        catches="season,fishery,catch_t\n" + "".join(f"{place},2\n" for place in places),
        lengths="\n".join(["season,area,set_id,sex,length_cm,catch_kg", *fish]),
        age_length="\n".join(["season,area,sex,age,length_cm", *otoliths, "2021,N70,U,5,100"]),
    )


def test_lengths_and_ages_with_one_sample_withheld():
    ages = sampled().ages
    assert ages.in_brief == "Proportions at age are given for three fisheries in 2020 to 2021."
    assert ages.what_was_measured == "10 fish from 10 sets in 2019 to 2021"
    assert ages.what_was_resampled.startswith("whole sets")
    assert ages.otoliths_in_keys.startswith("16 otoliths; the rest lack")
    assert words(ages.how_sexes_were_treated).startswith("Unsexed fish take the sexes")
    assert words(ages.what_was_withheld).startswith("One sample is withheld")
    assert statements(ages).startswith("One length sample gives no proportions at age")
    assert words(ages.what_the_end_ages_hold).startswith("Age 50 includes all older fish, as for")
    assert words(ages.where_samples_are_listed).endswith("and proportions at age.")
    assert ages.what_the_age_columns_mean.startswith("Not covered is")
    assert notes(ages.samples_table).endswith("Withheld: the key has fewer than 2 otoliths.")
    assert "age composition of the catch" in sampled().mortality.how_ages_were_weighted


@pytest.mark.parametrize("name", ["lengths", "lengths_by_season", "keys", "ages", "ages_by_season"])
def test_each_figure_of_lengths_and_ages_is_described(name):
    alt = getattr(sampled().ages, f"{name}_figure").alt
    assert ("by season" in alt) == name.endswith("by_season")
    assert ("length" in alt) != name.startswith("ages")


@pytest.mark.parametrize(
    ("separate", "expected"),
    [
        ([], "All the fisheries share one key."),
        (
            ["N70"],
            "There is a separate key for N70, made from its own otoliths. Otoliths from the other "
            "areas are pooled in one key, which is used for S70 and the survey.",
        ),
        (
            ["N70", "S70"],
            "There are separate keys for N70 and S70, each made from its own otoliths. Otoliths from "
            "the other areas are pooled in one key, which is used for the survey.",
        ),
    ],
    ids=["none", "one", "two"],
)
def test_who_shares_a_key(separate, expected):
    annex = sampled().with_keys(age_keys=LOOSE | {"separate": separate})
    assert annex.ages.who_shares_a_key == expected


def test_a_fishery_that_borrows_a_key_and_one_with_nobody_to_share_with():
    lengths = sampled().data.lengths
    borrowed = sampled().with_data(lengths=lengths.replace({"area": {"Survey": "SPRFMO"}}))
    assert "The key of N70 is also used for the SPRFMO fishery." in borrowed.ages.who_shares_a_key
    assert sampled().with_data(lengths=lengths.query("area == 'S70'")).ages.who_shares_a_key == ""


def test_the_share_of_the_catch_that_the_keys_miss():
    # One of the survey's two sets is 50 fish of 100 cm, and the other 400 of 50 cm.
    lengths = sampled().data.lengths.query("season == 2021")
    is_small = (lengths.area == "Survey") & (lengths.sex == "male")
    annex = sampled().with_keys(age_keys=LOOSE | {"most_uncovered": 0.9})
    ages = annex.with_data(lengths=lengths.assign(length_cm=np.where(is_small, 50, 100))).ages
    assert (ages.most_uncovered, ages.mean_uncovered) == pytest.approx((8 / 9, 8 / 27))


def test_each_rule_for_a_class_with_no_otolith():
    rules = {"all_seasons": "in all seasons", "nearest": "of the nearest", "drop": "is left out"}
    for rule, expected in rules.items():
        assert expected in ling().with_keys(age_keys={"uncovered": rule}).ages.rule_for_uncovered


def test_fish_of_age_0():
    otoliths = sampled().data.age_length.query("sex == 'male'").assign(sex="combined")
    young = (otoliths.age == 9) & (otoliths.season == 2020)
    annex = (
        sampled()
        .with_keys(max_age=20)
        .with_data(age_length=otoliths.assign(age=otoliths.age.mask(young, 0)))
    )
    assert words(annex.ages.what_the_end_ages_hold) == (
        "Age 1 includes the fish of age 0. Age 20 includes all older fish."
    )
    assert annex.ages.how_sexes_were_treated == "The sexes are taken together."
    assert annex.ages.otoliths_in_keys == "16 otoliths"
    assert statements(annex.ages).endswith("which are up to 25% of a sample.")
    one = annex.with_data(lengths=annex.data.lengths.query("season == 2020"))
    assert statements(one.ages).endswith("which are 25% of a sample.")


def measured(annex, *, landed=True, **columns):
    """Two fish from N70 in 2021, with what is known of their sets in `columns`."""
    fish = sampled().data.lengths.query("season == 2021 and area == 'N70'")
    annex = caught(annex, "2021,N70,,2,") if landed else annex
    return annex.with_data(lengths=fish.assign(**columns)).ages


@pytest.mark.parametrize(
    ("how", "start", "end"),
    [
        (
            {},
            "to the set's catch, and the sets to the catch",
            "adopted length-weight relationship.",
        ),
        ({"landed": False}, "to the set's catch, by the", "not known, only proportions are given."),
        ({"catch_kg": np.nan}, "Each fish counts equally", "adopted length-weight relationship."),
        ({"catch_kg": np.nan, "landed": False}, "No sample was raised", "proportions are given."),
        ({"catch_n": 50}, "number of fish that the set caught, and", "their season and fishery."),
        ({"catch_n": [50, None], "landed": False}, "caught. A set with no count", "are given."),
    ],
    ids=["set and fishery", "set", "fishery", "neither", "count and fishery", "some counts"],
)
def test_what_samples_were_raised_to(how, start, end):
    sentence = words(measured(ross_sea(), **how).how_samples_were_raised)
    assert start in sentence
    assert sentence.endswith(end)


@pytest.mark.parametrize(
    ("adopted", "estimated", "expected"),
    [
        ([], ["combined"], "relationship estimated above."),
        (["male"], [], "relationship adopted for males, for all fish."),
        ([], ["female"], "relationship estimated above for females, for all fish."),
        (["male"], ["female"], "relationships adopted for males and estimated above for females."),
    ],
    ids=["estimated", "one adopted", "one estimated", "one of each"],
)
def test_whose_weights_raised_the_samples(adopted, estimated, expected):
    annex = ling().with_keys(biology=dict.fromkeys(adopted, LIFE))
    if estimated:
        annex = annex.with_data(length_weight=weighed(*estimated))
    assert words(measured(annex).how_samples_were_raised).endswith(expected)


def test_a_stock_with_no_weights_of_its_own():
    ages = measured(ling(), set_id=None)
    assert "the cube of length. With no length-weight" in words(ages.how_samples_were_raised)
    assert statements(ages).endswith("could not be turned into fish.")
    assert ages.what_was_measured == "two fish in 2021"
    assert ages.what_was_resampled.startswith("single fish")
    assert ages.why_there_are_no_ages.startswith("No fish were aged")
    assert words(ages.where_samples_are_listed).endswith("the length frequencies.")
    toothfish = measured(ross_sea().with_keys(region="Subarea 48.6"))
    assert "of Ross Sea toothfish, since this stock has none" in words(
        toothfish.how_samples_were_raised
    )
    assert "the weights of Ross Sea" in statements(toothfish)


def test_more_fisheries_than_panels():
    fish = sampled().data.lengths.head(7).assign(area=list("ABCDEFG"))
    assert ling().with_data(lengths=fish).ages.which_fisheries_are_drawn.startswith("Only the")
    assert sampled().ages.which_fisheries_are_drawn == ""


# The assessment


def planned(**keys):
    """The description of an assessment whose parameter file has `keys`."""
    annex = sampled()
    given = annex.given.model_copy(update={"assessment": Path("assessment.yaml")})
    plan = Plan(analysis="stock_assessment", season=2021, **keys)
    tags = replace(annex.tags, data=replace(annex.data, plan=plan))
    return stock_annex.describe_assessment(replace(annex.summary, tags=tags), given)


def test_the_standard_assessment():
    model = ross_sea().model
    assert "the standard settings" in model.whose_settings
    assert words(model.which_values_it_uses) == "It uses the values of @tbl:assumed."
    assert model.what_is_followed == (
        "males and females from age 1 to a plus group at 50, starting from an unfished stock"
    )
    assert (
        "from the first season with ages, apart from those of the last six"
        in model.which_year_classes
    )
    assert words(model.how_it_is_fitted).endswith(
        "four chains of 1 000 draws after 300 of warm-up."
    )
    assert words(model.future_recruitment).endswith("curve, with sigma_R = 0.6.")
    assert model.catch_split.endswith("last season. No allowance is made for unreported deaths.")
    assert words(model.whose_rules).startswith("These are CCAMLR's")
    assert "own paper describes its model" in ling().model.whose_settings


def test_an_assessment_with_settings_of_its_own():
    fisheries = {"N70": {"selectivity": "by_age"}, "S70": {"selectivity_of": "N70"}}
    projection = {"catch_split": {"S70": 3, "N70": 1}, "depredation": 0.05, "depletion_risk": 0.05}
    model = planned(
        annex="report",
        first_season=1998,
        fit="mpd",
        fisheries=fisheries,
        year_classes={"first": 2003, "last": 2015},
        projection=projection,
    )
    assert model.whose_settings == "This section describes the 2021 assessment as it is set up."
    assert words(model.which_data_it_takes).endswith("prepares for an assessment.")
    assert words(model.which_values_it_uses).startswith("Some of its values differ")
    assert model.what_is_followed.endswith("toothfish, starting from an unfished stock in 1998")
    assert "from 2003 to 2015." in model.which_year_classes
    assert model.selectivities == (
        "Selectivity at age is free at each age for N70, and domed for the survey. For the rest of "
        "the catch, S70 takes the curve of N70."
    )
    assert words(model.how_it_is_fitted).startswith(
        "The model is fitted to the proportions at age by"
    )
    assert model.catch_split == (
        "The catch is divided 25% to N70 and 75% to S70. Depredation adds 5% to the landed catch."
    )
    assert words(model.whose_rules).startswith("These depart from")


def test_what_an_assessment_leaves_out():
    model = planned(casal2="config", fit="none", year_classes={"estimated": False})
    assert "Casal2" in model.whose_settings
    assert words(model.which_data_it_takes).endswith("does not use any of them.")
    assert model.how_it_is_fitted.endswith("is not fitted.")
    assert model.which_year_classes.startswith("Recruitment is held")
    model = planned(annex="report", not_from_annex=["proportions_at_age"], fisheries={"N70": {}})
    assert words(model.which_data_it_takes).endswith("does not use the proportions at age.")
    assert model.selectivities.endswith(
        "S70 takes the curve of the largest fishery and the survey takes that of the largest fishery."
    )
    assert (
        planned(annex="report").selectivities
        == "Selectivity at age is domed for N70, S70 and the survey."
    )


def test_the_annual_cycle():
    cycle = planned(timing={"summer_mortality": 0.25, "spawning": 0.4}).annual_cycle
    assert "Winter has 75% of the natural mortality, and spawning comes after 40% of" in cycle
    assert "Winter has all the natural" in planned(timing={"summer_mortality": 0}).annual_cycle
    assert "summer, which has all the" in planned(timing={"summer_mortality": 1}).annual_cycle
    steps = [{"name": "all_year", "processes": ["mortality"], "spawning": 0.5}, {"name": "end"}]
    assert planned(annual_cycle=steps).annual_cycle == (
        "A year has two steps: all year (deaths and spawning) and end."
    )


@pytest.mark.parametrize(
    ("seasons", "end"),
    [
        ({}, "over the next six seasons measures the size of the stock."),
        ({"years_at_liberty": 1}, "in the next season measures the size of the stock."),
        ({"first_release": 2005}, "Only releases from 2005 are used."),
        ({"last_release": 2015}, "Only releases up to 2015 are used."),
        ({"first_release": 2005, "last_release": 2015}, "from 2005 up to 2015 are used."),
    ],
    ids=["all", "one season", "from", "up to", "between"],
)
def test_which_releases_are_used(seasons, end):
    assert planned(tag_recaptures="file", recaptures=seasons).how_tags_are_used.endswith(end)


@pytest.mark.parametrize(
    ("projection", "end"),
    [
        ({}, "the stock-recruitment curve."),
        ({"recruitment": "recent"}, "the last 10 estimated year classes."),
        ({"recruitment": "recent", "sigma_r": 0.4}, "year classes, with sigma_R = 0.4."),
    ],
    ids=["no sigma", "recent", "recent with sigma"],
)
def test_future_recruitment(projection, end):
    assert words(planned(projection=projection).future_recruitment).endswith(end)


# Notes on the data


def test_doubtful_fish():
    ordinary = "2021,3,40,900,1.5\n" * 20
    fish = f"season,age,length_cm,weight_kg,n\n{ordinary}2021,99,300,900,1\n"
    annex = Annex.of(
        length_weight=f"{fish}2021,99,310,900,1\n",
        age_length=fish.replace("2021", ""),
        maturity="age,mature\n" + "3,no\n" * 20 + "98,yes\n99,yes\n",
        lengths="season,area,length_cm\n2021,N70,40\n",
        catches="season,fishery,catch_t\n2021,S70,1\n",
    )
    for part in (
        "one fish has an age of 99 years, far beyond the 3 years of the next. It was kept.",
        "two fish have an age of 98 years or more, far beyond the 3 years",
        "two fish have a length of 300 cm or more, far beyond the 40 cm",
        "Of the fish weighed, 94% have an impossible weight",  # 30 of 32
        "have counts that are not whole",
        "The aged fish have no seasons",
        "measured in N70 in 2020/21, which has no catch. Use",
    ):
        assert part in annex.warnings


def test_fish_that_cannot_be_placed_or_counted():
    annex = Annex.of(
        sets="season,vessel,fishery,catch_kg,set_id\n2021,A,N70,9,1\n",
        length_weight="set_id,length_cm,weight_kg\n2,100,10\n",
        age_length="fish,season,age,length_cm\n" + "".join(f"A{n},2021,3,40\n" for n in range(9)),
        lengths="season,area,length_cm\n2020,S70,40\n2021,S70,50\n",
        tag_releases="season,latitude,longitude,length_cm\n2021,-58,-160,90\n2021,-65,-175,90\n",
    )
    for part in (
        "one record came from no usable set",
        "The records of length and weight hold no fish that could be used",
        "seem to label each fish",
        "in S70 in 2019/20, which has no catch. The same holds for one other sample.",
        "The lengths fill only two classes of 5 cm",
        "one record came from outside the stock’s areas",
        "No allowance was made for vessels",
    ):
        assert part in annex.warnings


def test_doubtful_species():
    fish = "taxon,season,length_cm\nA,2021,40\nB,2021,40\nC,2021,40\n,2021,40\n"
    warnings = Annex.of(**LING, taxon=["A", "B"], lengths=fish).warnings
    assert "The length samples of A and B were pooled." in warnings
    assert "Those that name none were taken to be ling." in warnings
    warnings = Annex.of(**LING, lengths="taxon,season,length_cm\nhake,2021,40\n").warnings
    assert "name the species as hake, which was taken to be ling." in warnings


def test_an_extract_with_no_links(tmp_path):
    fish = table("season_ccamlr,length_total_cm\n2021,100\n")
    write_rds(tmp_path / "x.Rds", {"OBS_HAUL_TAG_RELEASE": fish, "OBS_HAUL_TAG_RECAPTURE": fish})
    assert "does not link its recaptures" in Annex.of(extract=str(tmp_path / "x.Rds")).warnings


def test_every_form_is_reached_and_prints_what_it_did(said):
    said.check("stock_annex")
