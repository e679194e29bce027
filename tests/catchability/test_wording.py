"""Every form of the catchability paper's sentences, from small inputs worked by hand."""

import contextlib
import io
from dataclasses import replace
from functools import cached_property

import pandas as pd
import pytest

from catchability.papers import (
    DAMAGE,
    DEPTH,
    FIGURES,
    GEAR,
    OPERATIONS,
    SIZES,
    SUPPLIED,
    blanked,
)
from wgfsa import catchability
from wgfsa.catchability.method.factors import FACTORS
from wgfsa.catchability.reading.names import when
from wgfsa.paper import read_inputs
from wgfsa.paper.markup import plain

pytestmark = pytest.mark.usefixtures("said")

CPUE = "species,period,cpue\n"
LENGTHS = "species,period,length_cm\n"
TRIAL = "species,multifilament,monofilament\n"
PRINTED = "table,quantity,species,value,reason\n"
TWO_OPERATIONS = OPERATIONS + "1990s,04:00,06:00,10:00,14:00\n2020s,06:00,08:00,16:00,20:00\n"
ELECTRONICS = {
    # With the defaults, a price of 7 000 costs 7 000 × (1.2 / 7 + 0.05) = 1 550 a year.
    "equipment": "period,device,price,units\n1990s,none,0,0\n2020s,sonar,7000,1\n2020s,radio,,1\n",
    # 100 fish of 31 kg at 5 a kilogram are worth 15 500.
    "catch_values": "species,price_per_kg,weight_kg,catch_rate\ncod,5,31,10\n",
    "annual_hooks": 10_000,
}


class Steps:
    """The result of each step. A key's text of several lines is a table."""

    def __init__(self, **keys):
        for key, value in keys.items():
            if isinstance(value, str) and "\n" in value:
                keys[key] = pd.read_csv(io.StringIO(value), dtype=str)
        with contextlib.redirect_stderr(io.StringIO()) as terminal:
            keys = {"season": 2025, "draws": 1000} | keys
            self.given, self.data = read_inputs(catchability.Parameters, **keys)
        self.warnings, self.doubts = terminal.getvalue(), []
        self.study = catchability.describe(self.data, self.given)

    @cached_property
    def gear(self):
        return catchability.compare_gear(self.data, self.given)

    @cached_property
    def timing(self):
        return catchability.compare_timing(self.data, self.given)

    @cached_property
    def sizes(self):
        return catchability.compare_sizes(self.data, self.given)

    @cached_property
    def hooks(self):
        return catchability.compare_hooks(self.data, self.given)

    @cached_property
    def electronics(self):
        return catchability.compare_electronics(self.data, self.given)

    @cached_property
    def overall(self):
        estimates = [self.gear, self.timing, self.sizes, self.hooks, self.electronics]
        return catchability.multiply(
            estimates, self.data, self.given, lambda doubt, *_, **__: self.doubts.append(doubt)
        )

    @cached_property
    def abundance(self):
        return catchability.correct_catch_rates(self.overall, self.data, self.given)

    @cached_property
    def comparison(self):
        results = self.overall, self.gear, self.timing, self.electronics
        return catchability.check_published(self.data.published, *results)


def adopting(*rows, **keys):
    """Each row is `factor,species,delta_q`, and may go on with `,lower,upper`."""
    table = "source,factor,species,delta_q,lower,upper\n" + "".join(f"A,{row}\n" for row in rows)
    return Steps(supplied=table, periods=["1990s", "2020s"], **keys)


def growing(**later_cm):
    """Species that were 100 cm long. With a power of 1, Δq is the later length in metres."""
    rows = "".join(f"{name},1990s,100\n{name},2020s,{cm}\n" for name, cm in later_cm.items())
    return Steps(lengths=LENGTHS + rows, search_exponent=1)


def notes(table):
    return [note["markdown"].replace("\\", "") for note in table.block()["notes"]]


@pytest.fixture(scope="module")
def everything():
    """One species, with the inputs of every factor that can be computed."""
    return Steps(
        fleet="our fleet",
        region="the Ross Sea",
        species="species\ncod\n",
        gear=GEAR + "1990s,1,10,30,200,200\n2020s,3,10,30,500,300\n",
        depth_coefficients="species,alpha,gamma1,gamma2,gamma3,se_gamma1,se_gamma2\ncod,0,1,1,0,1,1\n",
        operations=TWO_OPERATIONS,
        timing_coefficients="species,dawn,dusk\ncod,0.4,0.2\n",
        soak_times="period,soak_hours\n1990s,5\n2020s,10\n",
        soak_coefficients="species,slope\ncod,0.05\n",
        bait_loss="soak_hours,examined,lost\n5,100,50\n",
        lengths=LENGTHS + "cod,1990s,100\ncod,2020s,50\n",
        weights="species,period,weight_kg\ncod,1990s,32\ncod,2020s,1\n",
        branchline_trials=TRIAL + "cod,100,200\n",
        branchline_shares="period,monofilament_share\n1990s,0\n2020s,0.5\n",
        shark_damage=DAMAGE + "cod,1990s,100,25\ncod,2020s,100,0\n",
        branchline_losses="period,severed_share\n1990s,0.01\n2020s,0.025\n",
        bite_offs="species,share,catch_rate\ncod,0.1,2\n",
        catch_rates="species,period,catch_rate\ncod,1990s,5\nall,1990s,400\ncod,2020s,5\nall,2020s,5\n",
        cpue=CPUE + "cod,1990s,8\ncod,2020s,4\n",
        **ELECTRONICS,
    )  # fmt: skip


@pytest.fixture(scope="module")
def depth_alone():
    return Steps(**DEPTH, shoaling=0.25, dusk="19:00", installation_share=0.2)


@pytest.fixture(scope="module")
def nothing_examined():
    return Steps(shark_damage=DAMAGE + "cod,1990s,0,0\ncod,2020s,0,0\n")


# The study


def test_periods_read_as_english():
    labels = ["1950s", "2005–09", "early", "pre-MPA", "B", "2", "Period 1"]
    assert [when(label) for label in labels] == [
        "the 1950s", "2005–09", "the early period", "the pre-MPA period", "period B", "period 2",
        "Period 1",
    ]  # fmt: skip


def test_the_study_names_its_fleet_and_data(everything, depth_alone):
    study = everything.study
    assert study.fleet + study.in_region == "our fleet in the Ross Sea"
    assert (study.baseline, study.last_period) == ("the 1990s", "the 2020s")
    assert study.species_reference == " (@tbl:species)"
    assert plain(study.what_the_data_cover).endswith("of electronics and nominal catch rates.")
    assert study.which_power_is_taken == r"Here $\beta$ is taken to be 1."
    study = depth_alone.study
    assert study.fleet + study.in_region == "a longline fleet"
    assert plain(study.what_the_data_cover) == "The calculations use the dimensions of the line."
    assert study.which_power_is_taken == study.what_was_left_out == ""


def test_only_defaults_are_credited(everything, depth_alone):
    assert everything.study.credit("dawn", "dusk") == ", as in @wardmyers"
    credit = depth_alone.study.credit
    assert credit("shoaling") == ""
    assert credit("dawn", "dusk") == ", with the time of dawn as in @wardmyers"
    assert credit("installation_share", "maintenance_share", "equipment_life_years") == (
        ", with the cost of upkeep and life of equipment as in @wardmyers"
    )
    for key in ("shoaling", "dusk", "search_exponent", "ration_exponent", "installation_share"):
        assert everything.study.credit(key, "fleet").startswith(", with the ")


def test_records_left_out_are_counted():
    steps = Steps(
        lengths=LENGTHS + "cod,1990s,90\ncod,2020s,80\ncod,2020s,\ncod,2020s,\n",
        weights="species,period,weight_kg\ncod,1990s,9\ncod,2020s,8\ncod,2020s,\n",
        soak_times="period,soak_hours\n1990s,5\n2020s,10\n",
        bait_loss="soak_hours,examined,lost\n5,0,0\n",
        cpue="species,period,year,cpue\ncod,1990s,1995,8\ncod,2020s,2026,4\n",
    )
    assert steps.study.what_was_left_out == (
        "Two records with no length were left out. One record with no weight was left out. "
        "One record with no baits examined was left out. "
        "One record of catch rates after 2025 was left out."
    )
    assert "None of the data on bait loss could be used." in steps.warnings
    assert "The series of catch rates ends in 1995, before the season, 2025." in steps.warnings


def test_each_figure_is_described(everything):
    assert "six questions" in everything.study.capture_figure.alt
    with blanked(*FIGURES):
        assert "diagonal" in everything.study.power_figure.alt
        assert everything.gear.longline_figures["longlines"].alt.endswith(f"{everything.gear.depths}.")  # fmt: skip
        assert everything.gear.depth_curve_figures["depth-curves"].alt.endswith("for cod.")
        assert everything.overall.effect_figures["effects"].alt.endswith("for cod.")


# Each factor


@pytest.mark.parametrize(
    ("later_cm", "effect"),
    [
        ({"cod": 120}, "raised catchability by 20% for cod"),
        ({"cod": 80}, "lowered catchability by 20% for cod"),
        ({"cod": 100.4}, "changed catchability by less than 1%"),
        ({"cod": 120, "ling": 70}, "raised catchability by 20% for cod, and lowered it by 30% for ling"),
        ({"cod": 90, "ling": 90}, "lowered catchability by 10% for both species"),
        ({"cod": 95, "ling": 88}, "lowered catchability by 12% for ling and 5% for cod"),
        ({"cod": 102, "ling": 111, "ray": 105}, "raised catchability by 2–11% for every species"),
        ({"cod": 102, "ling": 113, "ray": 105}, "raised catchability for every species, by between 2% for cod and 13% for ling"),
        ({"cod": 50, "ling": 90, "ray": 70, "eel": 100}, "lowered catchability for three species, by between 10% for ling and 50% for cod"),
    ],
    ids=["up", "down", "tiny", "each way", "alike", "two", "narrow", "wide", "some"],
)  # fmt: skip
def test_the_effect_of_length(later_cm, effect):
    assert plain(growing(**later_cm).sizes.effect_of("movement", "It")) == f"It {effect}."


@pytest.mark.parametrize(
    ("step", "factor", "effect"),
    [
        # From 30 m to 115, 166 and 115 m, the mean of exp(D + D²) goes from 1.031 to 1.163.
        ("gear", "depth", "raised catchability by 13%"),
        ("gear", "branchlines", "raised catchability by 50%"),  # 2 × 0.5 + 0.5
        ("timing", "timing", "lowered catchability by 18%"),  # exp(0.4 × −0.75 + 0.2 × 0.5)
        ("timing", "soak", "raised catchability by 28%"),  # exp(0.05 × 5)
        ("timing", "bait_loss", "lowered catchability by 25%"),  # (0.75 / 10) / (0.5 / 5)
        ("sizes", "movement", "lowered catchability by 58%"),  # 0.5^1.26
        ("sizes", "feeding", "raised catchability by 100%"),  # 32^0.2
        ("hooks", "scavengers", "raised catchability by 25%"),  # 1.25 / 1
        ("hooks", "bite_offs", "lowered catchability by 33%"),  # (2 + 1) / (2 + 2.5)
        ("hooks", "saturation", "raised catchability by 27%"),  # (1 − 0.6^0.0125) / 0.005
        ("electronics", "electronics", "raised catchability by 10%"),  # 1 550 / 15 500
    ],
    ids=lambda value: value if " " not in value else "",
)
def test_one_factor(everything, step, factor, effect):
    assert plain(getattr(everything, step).effect_of(factor, "It")) == f"It {effect} for cod."


def test_a_factor_with_no_pair_of_periods():
    steps = Steps(shark_damage=DAMAGE + "cod,1990s,0,0\ncod,2020s,5,0\n")
    assert steps.hooks.effect_of("scavengers", "It").startswith("It gives no estimate")
    assert steps.hooks.effect_of("saturation", "It") == ""


def test_the_quantities_behind_each_factor(everything):
    gear, timing, hooks = everything.gear, everything.timing, everything.hooks
    # The catenary has a = 81.6 m, so the line sags by 114 and 181 m; add 40 and take three quarters.
    assert gear.depths == "30 m in the 1990s and 115–166 m in the 2020s"
    assert gear.with_standard_errors == ", with standard errors (SE)"
    assert gear.how_much_was_monofilament.endswith("0% in the 1990s and 50% in the 2020s.")
    assert timing.dawn_shares == "100% in the 1990s and 25% in the 2020s"
    assert timing.dusk_shares == "0% in the 1990s and 50% in the 2020s"
    assert timing.mean_soaks == "5.0 hours in the 1990s and 10.0 hours in the 2020s"
    assert timing.how_soak_was_found == "is that reported for each period"
    assert timing.why_soak_is_not_computed == timing.what_sd_means == ""
    assert notes(timing.bait_loss_table) == ["^†^ One sample serves every period so marked."]
    assert hooks.how_damage_changed.endswith("was 25% in the 1990s and 0% in the 2020s")
    assert hooks.severed_shares == "1.0% in the 1990s and 2.5% in the 2020s"
    # 1% of 1 000 lines, of which cod cut a tenth, is one fish beside the two landed.
    cells = hooks.bite_offs_table.block()["rows"][0]["cells"]
    assert cells == ["Cod", "1.0", "0.10", "2.00", "1.00", "2.5", "0.10", "2.00", "2.50", "0.67"]
    assert hooks.total_catch_rates == "400 in the 1990s and 5 in the 2020s"
    assert everything.electronics.annual_costs == "0 in the 1990s and 1\u202f550 in the 2020s"
    assert everything.sizes.that_mean_lengths_stand_in.startswith("Where only a mean length")
    assert everything.sizes.that_mean_weights_stand_in.startswith("A mean weight stands in")
    assert everything.sizes.what_the_ration_is.startswith("The ration for each kilogram")


@pytest.mark.parametrize(
    ("adopted", "ending"),
    [(["timing,cod,2", "soak,cod,2"], "we adopted an estimate of the effect."), (["taste,cod,2"], "the effect is not estimated.")],
    ids=["adopted", "not estimated"],
)  # fmt: skip
def test_times_with_no_coefficients(adopted, ending):
    times = TWO_OPERATIONS.replace("end\n", "end,dawn_percent,dawn_percent_sd\n")
    timing = adopting(*adopted, operations=times.replace("20:00", "20:00,13,2")).timing
    assert timing.why_time_of_day_is_not_computed.endswith(f"these shares to catch rates, {ending}")
    assert timing.why_soak_is_not_computed.endswith(f"soak time to catch rates, {ending}")
    assert timing.dawn_shares == "100% in the 1990s and 13% in the 2020s"
    assert timing.how_soak_was_found.startswith("runs from the middle of setting")
    assert timing.that_given_shares_win and timing.what_sd_means
    assert notes(timing.operations_table) == ["^†^ As reported, and not worked out from the times."]


@pytest.mark.parametrize(
    ("p_values", "finding"),
    [
        ([None], "Too few fish were caught to compare the two materials"),
        ([0.04], "differed at the 5% level"),
        ([0.06], "did not differ at the 5% level"),
        # The last of several is that of their total.
        ([0.04, 0.06, 0.06, 0.01], "differed at the 5% level for one of three species"),
        ([0.06, 0.06, 0.01], "did not differ at the 5% level for any species tested"),
        ([0.04, 0.04, 0.01], "differed at the 5% level for every species tested"),
    ],
    ids=["untested", "differed", "alike", "some", "none", "all"],
)
def test_the_trial(everything, p_values, finding):
    gear = replace(everything.gear, trials=pd.DataFrame({"p_value": p_values}, dtype=float))
    assert gear.what_the_trial_showed.endswith(finding)


def test_species_that_the_trial_missed():
    steps = Steps(
        species="species\ncod\nling\nray\neel\n",
        branchline_trials=TRIAL + "cod,10,20\neel,0,3\n",
        branchline_shares="period,monofilament_share\n1990s,0\n2020s,1\n",
        branchline_proxies={"ling": "cod", "ray": "all species"},
    )
    assert steps.gear.which_effects_are_borrowed.endswith("cod for ling; all species together for ray.")  # fmt: skip
    assert "The trial did not catch eel on both materials, so" in steps.warnings
    assert notes(steps.gear.trials_table) == ["– Too few were caught."]


def test_one_species_borrows_an_effect(everything):
    data = replace(everything.data, trial_of={"cod": "cod", "ling": "cod"})
    borrowed = catchability.compare_gear(data, everything.given).which_effects_are_borrowed
    assert borrowed == "One effect is borrowed from other species in the trial: cod for ling."


def test_rare_damage_that_is_alike_in_both_species():
    rows = "cod,1990s,1000,2\ncod,2020s,100,5\nling,1990s,500,1\nling,2020s,100,5\n"
    changed = Steps(shark_damage=DAMAGE + rows).hooks.how_damage_changed
    assert changed.endswith("was 0.2% in the 1990s and 5.0% in the 2020s")


def test_damage_to_several_species_or_none(nothing_examined):
    rows = "cod,1990s,100,25\ncod,2020s,100,5\nling,1990s,100,10\nling,2020s,100,5\n"
    assert Steps(shark_damage=DAMAGE + rows).hooks.how_damage_changed.endswith(
        "was 10–25% in the 1990s and 5% in the 2020s, depending on the species"
    )
    assert nothing_examined.hooks.how_damage_changed == "No fish were examined for damage"


@pytest.mark.parametrize(("other_catch", "is_loss"), [(0, True), (1000, False)])
def test_the_accounts(other_catch, is_loss):
    # Running costs are 16 000, against a catch worth 15 500 or 16 500.
    costs = "item,kind,cost\ncrew,variable,10000\nhull,fixed,6000\nwear,depreciation,9000\n"
    steps = Steps(**ELECTRONICS, vessel_costs=costs, other_catch_value=other_catch)
    loss = "a loss either way, since running costs of 16\u202f000 USD exceed"
    assert (loss in steps.electronics.what_the_accounts_show) == is_loss
    assert bool(steps.electronics.what_v_is) == bool(other_catch)
    assert notes(steps.electronics.equipment_table) == ["^†^ Its price is unknown, so no cost is counted."]  # fmt: skip


# The product


def test_each_verdict_on_a_product():
    overall = adopting("taste,cod,0.5", "taste,ling,2", "taste,ray,1.004", "taste,eel,3").overall
    assert overall.main_result == (
        "Relative to the 1990s, catchability in the 2020s was higher for ling (Δq = 2.00) and eel "
        "(3.00), lower for cod (0.50), and unchanged for ray (1.00)."
    )
    assert overall.from_which_factors == ", from taste of bait alone"
    assert overall.largest_factors == overall.what_matters_most == overall.assumptions == ""
    assert overall.intervals_and_sources == "Sources"
    assert overall.where_sources_are.startswith("@tbl:sources")
    assert plain(overall.reservations) == "We could not estimate 15 other factors."
    assert overall.what_has_no_value.startswith("We have no estimate for 15 factors in @tbl:")


def test_an_interval_that_holds_1_gives_no_direction():
    rows = "taste,cod,1.02,0.98,1.06", "taste,ling,0.5,0.45,0.55", "taste,ray,3,2.8,3.2"
    overall = adopting(*rows, draws=20_000).overall
    assert ", lower for ling (0.50, 0.45–0.55), and not clearly different for cod (1.02, 0.98–1.06)." in overall.main_result  # fmt: skip
    # Ray's interval is the longest, but ling's is the widest as a ratio.
    assert "taste of bait for ling in the 2020s, at 0.50 (0.45–0.55)." in plain(overall.which_interval_is_widest)  # fmt: skip
    assert overall.intervals_and_sources == "Intervals and sources"
    assert plain(overall.what_else_was_drawn).startswith("An adopted value was drawn")
    assert plain(overall.how_to_read_the_values) == "Ranges in brackets are 95% intervals."
    assert overall.what_the_lines_are.startswith("Lines are 95% intervals")
    assert plain(overall.reservations).startswith("The 95% intervals cover sampling error only. ")
    assert overall.why_some_have_no_interval == overall.what_the_product_omits == ""


def test_a_fall_whose_interval_reaches_above_1_is_not_called_lower():
    overall = adopting("taste,cod,0.9,0.6,1.4").overall
    assert "was not clearly different for cod (Δq = 0.90, " in overall.main_result


def test_many_species_are_counted():
    changes = [0.5, 2, 2, 2, 2, 2, 2, 2, 4]
    steps = adopting(
        *(f"taste,s{n},{change}" for n, change in enumerate(changes)),
        cpue=CPUE + "".join(f"s{n},1990s,10\ns{n},2020s,{n + 1}\n" for n in range(9)),
    )
    assert steps.study.species == "nine species"
    assert steps.overall.main_result.endswith(
        "higher for eight species (Δq ranged from 2.00 to 4.00), and lower for one species (Δq was 0.50)."
    )
    # The least is 0.2 / 2, and the greatest 0.8 / 2.
    assert steps.abundance.what_the_correction_does == (
        "Apparent abundance in the 2020s, relative to the 1990s, ranged from 0.10 to 0.90 before "
        "the correction and ranged from 0.10 to 0.40 after it."
    )


def test_no_factor_has_a_value(nothing_examined):
    overall = nothing_examined.overall
    assert overall.main_result == "No change could be estimated for the 2020s."
    assert overall.from_which_factors == overall.reservations == overall.what_has_no_value == ""


def test_three_periods_with_gaps():
    steps = Steps(
        periods=["1990s", "2000s", "2020s"],
        lengths=LENGTHS + "cod,1990s,100\ncod,2000s,50\nling,1990s,100\n",
        shark_damage=DAMAGE + "cod,1990s,100,50\ncod,2000s,100,50\ncod,2020s,100,20\n",
        supplied=SUPPLIED + "movement,cod,2000s,0.25,A,,\n",
        search_exponent=1,
        formulas={"scavengers": "draft", "mean": "draft"},
    )
    overall = steps.overall
    assert plain(steps.sizes.effect_of("movement", "It")) == (
        "It lowered catchability by 50% for cod, as of the 2000s. "
        "The product uses an adopted estimate instead, where there is one."
    )
    assert "in the 2000s was lower for cod (Δq = 0.25, " in overall.change_in_each_period
    assert "for ling. In the 2020s it was lower for cod (Δq = 0.80, " in overall.change_in_each_period  # fmt: skip
    assert overall.from_which_factors == ", as the product of up to two factors"
    assert overall.how_the_mean_counts_gaps == ", with 1 for each that has no value"
    assert "are missing for some species or periods" in overall.how_to_read_the_values
    assert plain(overall.how_to_read_the_values).endswith("that follow are for the 2020s.")
    # The inverse is 1.5 / 1.2 in place of 1.2 / 1.5.
    assert "would multiply Δq by 1.56 in the 2020s." in plain(overall.reservations)
    assert plain(steps.study.what_the_data_cover).endswith("search volume were adopted from other work.")  # fmt: skip
    assert steps.doubts[0].startswith("For search volume, some periods have a value")
    assert "The lengths do not cover ling in the 2000s, so" in steps.warnings


def test_the_drafts_formula_for_scavengers():
    damage = DAMAGE + "cod,1990s,100,25\ncod,2020s,100,0\n"
    overall = Steps(shark_damage=damage, formulas={"scavengers": "draft"}).overall
    assert "its inverse would multiply Δq by 1.56. " in plain(overall.reservations)  # 1.25 / 0.8
    assert overall.intervals_and_sources == "Intervals"
    assert overall.which_interval_is_widest.startswith("@tbl:intervals gives the only interval")


def test_a_tenfold_change_is_doubted_either_way():
    rows = "cod,1990s,100\ncod,2020s,330\nling,1990s,100\nling,2020s,30\nray,1990s,100\nray,2020s,300\n"
    steps = Steps(lengths=LENGTHS + rows, search_exponent=2)
    assert steps.overall.factors == 1
    assert steps.doubts == [
        "The change is more than tenfold for search volume (cod and ling), which is improbable."
    ]


@pytest.mark.parametrize(
    ("rows", "largest"),
    [
        (["taste,cod,1.2", "soak,cod,1.5"], "The largest rise came from soak time (1.50 for cod)."),
        (["taste,cod,0.6", "soak,cod,0.8"], "The largest fall came from taste of bait (0.60 for cod)."),
        (["taste,,2", "soak,cod,0.8", "soak,ling,0.7"], "The largest rise came from taste of bait (2.00 for cod and ling), and the largest fall came from soak time (0.70 for ling)."),
        (["taste,cod,1.001", "soak,cod,0.999"], ""),
    ],
    ids=["rise", "fall", "both", "neither"],
)  # fmt: skip
def test_the_largest_factors(rows, largest):
    assert adopting(*rows).overall.largest_factors == largest


def test_the_largest_factor_is_that_of_the_last_period():
    rows = "taste,cod,2000s,9,A,,\ntaste,cod,2020s,2,A,,\nsoak,cod,2020s,3,A,,\n"
    overall = Steps(supplied=SUPPLIED + rows, periods=["1990s", "2000s", "2020s"]).overall
    assert overall.largest_factors == "By the 2020s, the largest rise came from soak time (3.00 for cod)."  # fmt: skip


def test_a_halving_matters_more_than_a_rise_of_four_fifths():
    assert adopting("taste,cod,0.5", "soak,cod,1.8").overall.what_matters_most == (
        "The result depends most on taste of bait. Without that factor, Δq in the 2020s would be "
        "1.80 instead of 0.90, and would lie on the other side of 1 for cod."
    )


def test_two_factors_tie():
    overall = adopting("taste,cod,2", "soak,ling,2").overall
    assert overall.largest_factors == (
        "The largest rise came from taste of bait (2.00 for cod) and soak time (2.00 for ling)."
    )
    assert overall.what_matters_most == (
        "The result depends as much on soak time as on any other factor. Without that factor, Δq "
        "in the 2020s would be 1.00 instead of 2.00 for ling."
    )


def test_only_one_species_lacks_an_interval_and_one_factor_a_value():
    others = [f"{factor},cod,1,0.9,1.1" for factor in FACTORS if factor not in ("taste", "soak")]
    overall = adopting(*others, "taste,cod,2,1.5,3", "taste,ling,2").overall
    assert overall.why_some_have_no_interval.startswith(
        "No sampling error is available for some values of taste of bait."
    )
    assert "no estimate for soak time. The product counts it as" in plain(overall.what_has_no_value)


def test_lesser_factors_that_decide_a_clear_direction():
    rows = "taste,cod,9", "soak,ling,1.5,1.49,1.51", "depth,ling,1.4", "timing,ling,0.6"
    overall = adopting(*rows).overall
    # Ling's product is 1.26. Over 1.4 it is 0.90, and over 1.5 it is 0.84.
    assert overall.what_matters_most == (
        "The result depends most on taste of bait. Without that factor, Δq in the 2020s would be "
        "1.00 instead of 9.00 for cod. The direction of change would be reversed by leaving out "
        "depth of gear for ling (0.90) or soak time for ling (0.84)."
    )


def test_one_factor_lacks_a_species():
    overall = adopting("taste,,2", "soak,cod,3", species="species\ncod\nling\n").overall
    assert plain(overall.reservations).startswith("Values for soak time are missing for ling, so")


def test_what_a_full_product_assumes_and_lacks(everything):
    overall = everything.overall
    assert overall.from_which_factors == ", as the product of 11 factors"
    assert overall.and_independent_factors.startswith(", and the factors as independent")
    assert plain(overall.what_else_was_drawn).startswith("A rate of bait loss was drawn")
    assert overall.why_some_have_no_interval.startswith("For depth of gear, the coefficients")
    assert "is available for search volume, electronics, " in overall.why_some_have_no_interval
    assert overall.why_some_have_no_interval.endswith("too narrow.")
    assert overall.what_the_product_omits.startswith("That of the product leaves out")
    assert "error only, and only in some of the factors." in plain(overall.reservations)
    assert plain(overall.what_has_no_value).startswith("We have no estimate for movement of bait, ")
    assert overall.assumptions.count(".") == 5
    assert notes(overall.interval_tables[0].table) == [
        "^†^ No interval: the coefficients have standard errors but no covariances.",
        "^‡^ No interval: the sampling error is unknown.",
    ]
    assert notes(overall.factor_tables[0].table) == ["– Not estimated."]
    ways = overall.mechanisms_table.frame.set_index("factor").estimation
    assert ways["taste"] == "Not estimated." and ways.eq("Not estimated.").sum() == 5


# Catch rates


def test_a_rise_in_catchability_lowers_abundance_and_a_fall_raises_it():
    rates = "cod,1990s,10\ncod,2020s,6\nling,1990s,10\nling,2020s,6\n"
    abundance = adopting("taste,cod,2", "taste,ling,0.5", cpue=CPUE + rates).abundance
    assert plain(abundance.what_the_rates_imply).endswith(
        "Corrected catch rates put abundance in the 2020s, relative to the 1990s, at 30% for cod "
        "(60% uncorrected) and 120% for ling (60%)."
    )
    assert abundance.with_intervals == abundance.how_years_between_are_treated == ""


def test_a_series_that_starts_with_no_catch():
    rates = "species,period,year,cpue\ncod,1990s,1995,0\ncod,,2005,4\ncod,2020s,2025,4\nling,2020s,2025,1\n"
    abundance = adopting("taste,cod,2,1.5,3", cpue=rates, confidence=0.9).abundance
    assert abundance.what_the_rates_imply.endswith("which no species has.")
    assert abundance.with_intervals == ", with 90% intervals"
    assert abundance.how_years_between_are_treated and abundance.what_the_intervals_cover
    assert notes(abundance.rates_table) == ["– No factor was estimated."]
    with blanked(*FIGURES):
        assert abundance.rate_figures["cpue"].alt.endswith("of cod and ling.")


# Earlier estimates


@pytest.mark.parametrize(
    ("cod", "ling", "verdict"),
    [
        (1.5, 1.1, ""),
        (0.8, 1.1, "Our results reverse the direction of change found earlier (T) for cod (0.80)."),
        (1.5, 0.3, "Our results do not confirm the direction of change found earlier (T) for ling (0.30)."),
        (0.8, 3, "Our results reverse the direction of change found earlier (T) for cod (0.80), and do not confirm it for ling (3.00)."),
    ],
    ids=["agreed", "reversed", "unconfirmed", "both"],
)  # fmt: skip
def test_earlier_products(cod, ling, verdict):
    printed = PRINTED + f"T,product,cod,{cod},\nT,product,ling,{ling},\n"
    comparison = adopting("taste,cod,2", "taste,ling,0.9,0.6,1.4", published=printed).comparison
    assert comparison.what_is_reversed == verdict
    assert comparison.why_it_is_reversed.count("@sec:") == bool(verdict)
    assert plain(comparison.reasons) == "- Product. The difference has not been traced."


def test_the_factors_in_which_two_studies_differ_most():
    # Ours over theirs is 1.1 for depth, 1 / 4 for taste, 2 for soak time and 3 for time of day.
    printed = (
        "T,product,cod,3,\nT,depth,cod,1,Why.\nT,taste,cod,2,Why.\nT,soak,cod,0.5,Why.\n"
        "T,timing,cod,0.3,Why.\nT,taste,ling,1,\nT,deepest_hook,,100,\n"
    )
    ours = "depth,cod,1.1", "taste,cod,0.5", "soak,cod,1", "timing,cod,0.9", "taste,ling,1"
    comparison = adopting(*ours, published=PRINTED + printed).comparison
    assert plain(comparison.why_it_is_reversed).startswith(
        "The two studies differ most in taste of bait, time of day and soak time ("
    )
    assert (comparison.values, comparison.agreeing, comparison.differing) == (7, 1, 5)
    assert comparison.how_many_have_no_estimate == "; 1 has no estimate here"
    assert plain(comparison.reasons).endswith("soak time and time of day for cod. Why.")
    assert comparison.what_the_tables_compare.count("@tbl:") == 2
    assert comparison.why_agreement_may_mislead.startswith("Agreement is no check")


# Notes on the data


def test_tables_that_lack_a_period_or_a_species():
    two = "1990s,{0}\n2000s,{0}\n".format
    warnings = Steps(
        periods=["1990s", "2000s", "2010s"],
        gear=GEAR + two("6,20,999,280,180"),
        depth_coefficients="alpha,gamma1,gamma2,gamma3\n0,1,0,0\n",
        operations=OPERATIONS + two("04:00,06:00,10:00,14:00"),
        timing_coefficients="dawn,dusk\n0,0\n",
        soak_times="period,soak_hours\n" + two(5),
        soak_coefficients="slope\n0\n",
        bait_loss="period,soak_hours,examined,lost\n" + two("5,10,2"),
        branchline_trials="multifilament,monofilament\n5,5\n",
        branchline_shares="period,monofilament_share\n" + two(0),
        branchline_losses="period,severed_share\n" + two(0),
        bite_offs="share,catch_rate\n0.1,2\n",
        **ELECTRONICS | {"equipment": "period,device,price,units\n" + two("none,0,0")},
    ).warnings
    assert "The costs of electronics do not cover the 2010s, so" in warnings
    assert "There are no counts of baits for the 2010s, so" in warnings
    assert (
        "The soak coefficients name no species, and are taken to be of a single species."
        in warnings
    )
    assert "The latest period, 2010s, ends before the season, 2025." in warnings
    assert "dimensions of the gear are unlike those of a real longline" in warnings


def test_doubtful_names_and_dates():
    warnings = Steps(
        species="species\nalbacore\n",
        catch_rates="species,period,catch_rate\nall,2030s,9\nall,1990s,9\nalbacor,2030s,1\nalbacor,1990s,1\n",
        supplied=SUPPLIED + "dept,ling,,2,A,,\n",
        cpue="species,period,year,cpue\nalbacore,1990s,2025,1\n",
    ).warnings  # fmt: skip
    assert "The catch rates name albacor, which is taken to be a different species from albacore." in warnings  # fmt: skip
    assert "from other studies include ling, which is not in the table of species." in warnings
    assert "The factor ‘dept’ is taken as distinct from ‘depth’" in warnings
    assert "The period 2030s starts after the season, 2025," in warnings
    assert "The baseline, 2030s, is not the earliest period." in warnings
    assert "The catch rate of 2025 is outside its period, 1990s," in warnings


def test_a_price_list_misspells_the_species_of_the_trial():
    steps = Steps(**ELECTRONICS, branchline_trials=TRIAL + "cods,5,5\n")
    assert "The catch values name cod, which is taken to be a different species from cods." in steps.warnings  # fmt: skip


def test_doubtful_values():
    warnings = Steps(
        gear=GEAR + "old,1,1000,600,200,200\nnew,1,10,30,200,200\n",
        depth_coefficients="alpha,gamma1,gamma2,gamma3,max_depth_m\n0,0.005,0,0,500\n",
        operations=OPERATIONS + "old,08:00,07:00,06:00,12:00\nnew,06:00,07:00,09:00,12:00\n",
        soak_times="period,soak_hours\nold,5\nold,5\nold,60\nnew,600\n",
        lengths=SIZES + "cod,old,30,1\ncod,old,31,2\ncod,old,5,3\ncod,new,300,4\ncod,new,300,5\n",
        weights="species,period,weight_kg\ncod,old,300\ncod,new,310\n",
        shark_damage=DAMAGE + "cod,old,9.5,1\ncod,new,5,1\n",
    ).warnings
    for statement in (
        "The depth coefficients name no species, and are taken to be all of cod.",
        "small enough to be for depth in metres",
        "is extrapolated from 500 m to the deepest hook, at 1\u202f200 m.",  # 1 600 less a quarter
        "one operation lasted over 36 hours.",
        "row 4: The soak times include values far from the rest",
        "The soak times differ more than 10-fold",
        "The soak times are mostly over 96 hours",
        "row 4: The lengths of cod include values far from the rest",
        "The lengths of cod differ more than 5-fold",
        "The lengths have a number for each fish",
        "The weights of cod are impossible",
        "The counts of shark damage have raised numbers",
    ):
        assert statement in warnings


def test_every_form_is_reached_and_prints_what_it_did(said):
    said.check("catchability")
