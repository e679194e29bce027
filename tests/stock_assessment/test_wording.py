"""Every form of the assessment's sentences.

One small model is fitted. Its results are then replaced by round numbers that can be worked by hand.
"""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from assessing import prepared, report, small_tables
from casal2_models import CURRENT, OLD, edited

from support import run, write
from wgfsa import stock_assessment as steps
from wgfsa.paper import read_inputs
from wgfsa.paper.markup import Markup, plain
from wgfsa.stock_assessment.method.fitting import agreement
from wgfsa.stock_assessment.method.fitting.mode import states
from wgfsa.stock_assessment.method.projection.decision_rules import Outlook
from wgfsa.stock_assessment.method.sampling.convergence import Diagnosis, Inference
from wgfsa.stock_assessment.method.sampling.posterior import Posterior
from wgfsa.stock_assessment.writing import bridge, profiles, retrospective
from wgfsa.stock_assessment.writing.casal2_check import Check

pytestmark = pytest.mark.usefixtures("said")

CATCHES, AGES, RELEASES, RECAPTURES, SCANNED, SURVEY = small_tables().values()
KEYS = {
    "season": 2012, "fit": "mpd", "restarts": 0, "max_age": 25, "length_bins_cm": [30, 100, 130, 250],
    "catches": CATCHES, "proportions_at_age": AGES, "tag_releases": RELEASES,
    "tag_recaptures": RECAPTURES, "scanned": SCANNED, "survey": SURVEY,
    "fisheries": {"Survey": {"selectivity_of": "Line"}}, "year_classes": {"first": 2002, "last": 2004},
}  # fmt: skip
NO_TAGS = dict.fromkeys(["tag_releases", "tag_recaptures", "scanned"])
UNOBSERVED = NO_TAGS | {
    "proportions_at_age": None, "survey": None, "year_classes": None, "fit": "none",
    "fisheries": {"Line": {"selectivity": "flat"}}, "estimates": {"b0": 10_000},
}  # fmt: skip
LENGTHS = pd.DataFrame(
    {"season": 2012, "length_cm": [30, 100, 130], "proportion": [0.1, 0.1, 0.8], "sample_size": 500}
)
TWO_AGES = pd.DataFrame(
    {"season": 2012, "fishery": "Line", "age": [2, 9], "proportion": [0.25, 0.75], "sample_size": 50}
)  # fmt: skip
ONE_SEX = {"natural_mortality": 0.13, "t0": 0, "k": 0.1, "linf": 170, "cv": 0.1, "a": 1e-8, "b": 3, "a50": 12, "ato95": 5}  # fmt: skip
CYCLE = [
    {"name": "spring", "processes": ["recruitment", "mortality", "tag_release"], "natural_mortality": 0.4},
    {"name": "autumn", "processes": ["mortality"], "natural_mortality": 0.6, "spawning": 0.25},
    {"name": "birthday", "processes": ["tag_loss", "ageing"], "tag_loss": 1},
]  # fmt: skip


def text(words):
    return plain(words).replace("\u202f", " ")


def unstored(cell):
    return text(cell if isinstance(cell, str) else Markup(cell["markdown"])).strip()


def notes(table):
    return " ".join(map(unstored, table.block()["notes"]))


def cells(table, row):
    return [unstored(cell) for cell in table.block()["rows"][row]["cells"]]


def read(**changes):
    keys = {key: value for key, value in (KEYS | changes).items() if value is not None}
    given, data = read_inputs(steps.Parameters, **keys)
    return data, given


def model_of(**changes):
    return steps.describe_model(*read(**changes))


def fisheries(line=None, survey=None, **others):
    return {"Line": line or {}, "Survey": {"selectivity_of": "Line"} | (survey or {}), **others}


def with_catch(**tonnes):
    """Further fisheries, which fish only in the last season."""
    more = pd.DataFrame({"season": 2012, "fishery": list(tonnes), "catch_t": list(tonnes.values())})
    return pd.concat([CATCHES, more], ignore_index=True)


def assessed(**changes):
    data, given = read(**changes)
    mpd = steps.fit_model(data, given)
    chains = steps.sample_posterior(mpd, given)
    stock, advice = steps.estimate_stock(chains, given), steps.apply_decision_rules(chains, given)
    return SimpleNamespace(
        data=data, given=given, mpd=mpd, chains=chains, stock=stock, advice=advice
    )


@pytest.fixture(scope="module")
def fitted(said):
    return assessed()


@pytest.fixture(scope="module")
def unfitted(said):
    """One season, with lengths as its only observation."""
    return assessed(**UNOBSERVED, catches=CATCHES[-1:], proportions_at_length=LENGTHS)


@pytest.fixture(scope="module")
def sampled(fitted):
    """Twenty draws that differ only in B0, evenly from 0.9 to 1.1 times that of the mode."""
    fit = fitted.mpd.fit
    values = np.tile(fit.model.unknowns.values, (20, 1))
    values[:, fit.model.arrays.layout.b0] *= np.linspace(0.9, 1.1, 20)
    posterior = Posterior(
        values.reshape(2, 10, -1), states(fit.model, values), np.zeros((2, 10), bool), None
    )
    statistics = pd.DataFrame(
        {
            "quantity": ["b0", "ssb"],
            "rhat": [1.002, 1.008],
            "ess": [900, 500],
            "autocorrelation": 0.1,
        }
        | {"geweke_z": 0.5, "geweke_passed": [4, 1], "stationary": [3, 4], "precise": 4}
    )
    inference = Inference(fit, posterior, Diagnosis(statistics, 0, ()))
    given = asking(fitted.given, fit="mcmc")
    chains = replace(fitted.chains, inference=inference, _given=given)
    advice = replace(fitted.advice, inference=inference, u50=np.full(20, 0.05), _given=given)
    stock = steps.estimate_stock(chains, given)
    return SimpleNamespace(given=given, chains=chains, stock=stock, advice=advice)


def asking(given, projection=None, **keys):
    keys["projection"] = given.projection.model_copy(update=projection or {})
    return given.model_copy(update=keys)


def with_state(fit, **fields):
    state = fit.evaluation.state._replace(**fields)
    return replace(fit, evaluation=fit.evaluation._replace(state=state))


def at(fit, b0, status, **fields):
    """A fit with this B0, and this status in every season."""
    ssb = b0 * status * np.ones(len(fit.model.seasons))
    return replace(with_state(fit, b0=np.float64(b0), ssb=ssb), **fields)


def with_fit(stock, fit):
    return replace(stock, estimates=replace(stock.estimates, fit=fit))


def with_frames(mpd, **frames):
    """The frames are cached properties, which `replace` cannot set."""
    mpd = replace(mpd)
    vars(mpd).update(frames)
    return mpd


# The data


def test_removals_are_added_up_and_shared_from_the_largest():
    inputs = steps.describe_data(*read(catches=with_catch(IUU=1000, Survey=200)))
    # Twelve seasons of 400 t are 4 800 t, of 6 000 t in all.
    assert text(inputs.what_was_removed) == (
        "Removals in 2000/01 to 2011/12 came to 6 000 tonnes, with 1 600 tonnes in 2011/12 "
        "(@tbl:catches). Of the total, 80% came from ‘Line’, 17% from illegal, unreported and "
        "unregulated fishing (IUU) and 3% from the survey."
    )
    assert notes(inputs.catches_table) == "– No catch."
    assert cells(inputs.catches_table, -1)[-1] == "6 000"


def test_one_season_of_removals_and_none():
    inputs = steps.describe_data(*read(**UNOBSERVED, catches=CATCHES[-1:]))
    assert text(inputs.what_was_removed) == "Removals in 2011/12 came to 400 tonnes (@tbl:catches)."
    inputs = steps.describe_data(*read(**UNOBSERVED, catches=CATCHES.assign(catch_t=0)))
    assert inputs.what_was_removed == "There has been no catch."


def test_the_observations_are_counted_and_dated():
    inputs = steps.describe_data(*read(proportions_at_length=LENGTHS))
    assert inputs.observations == [
        "tag recaptures",
        "proportions at age",
        "proportions at length",
        "a survey index",
    ]
    for words in (
        "age come from 10 annual samples",
        "length come from one annual sample",
        "numbers for six seasons (2006/07 to 2011/12)",
    ):
        assert words in inputs.ages_and_indices
    assert (
        f"fitted to {RECAPTURES.recaptured.sum()} recaptures" in inputs.which_recaptures_are_fitted
    )
    assert notes(inputs.tags_table) == "– Not fitted."
    inputs = steps.describe_data(
        *read(recaptures={"first_release": 2009}, fisheries=fisheries(survey={"index": "biomass"}))
    )
    assert "index of biomass" in inputs.ages_and_indices
    assert inputs.which_recaptures_are_fitted.endswith("releases of 2008/09 to 2010/11 are fitted.")


def test_catches_that_stop_before_the_other_data():
    inputs = steps.describe_data(*read(catches=CATCHES[:-1]))
    assert "short of 2011/12, so the assessment ends in 2010/11" in inputs.where_catches_stop
    assert inputs.what_is_too_late == "Data after 2010/11 are left out."


def test_data_from_an_annex(fitted, tmp_path):
    some = asking(fitted.given, annex=tmp_path)
    every = asking(some, **NO_TAGS, catches=None, proportions_at_age=None, survey=None)
    assert steps.describe_data(fitted.data, some).where_data_are_from.startswith("Some of the data")
    assert steps.describe_data(fitted.data, every).where_data_are_from.startswith("The data were")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"catches": CATCHES.assign(taxon=["TOA", "TOP"] * 6)}, "TOA and TOP, which were pooled"),
        ({"catches": CATCHES.assign(taxon="TOP")}, "of TOP, though this paper speaks of Antarctic"),
        ({"survey": SURVEY[:-2]}, "survey indices stop in 2009/10, short of 2011/12"),
        ({"catches": with_catch(Pot=5)}, "Pot has no ages, so takes the selectivity of Line"),
        ({"catches": CATCHES.drop([3, 5])}, "No catch is on record for 2003/04 or 2005/06"),
        ({"conventions": {"tag_loss": "constant_rate"}}, "12 seasons of releases, starting with 2000/01"),
        ({"tag_recaptures": RECAPTURES.query("season != 2005")}, "scanned in 2004/05, but no recaptures"),
        ({"catches": CATCHES.assign(catch_t=[400] * 11 + [40_000])}, "catches of 2011/12 include a value far"),
        ({"proportions_at_age": AGES.replace({"age": {12: 99}})}, "include an age far beyond the rest"),
        ({"max_age": 8}, "mostly beyond the model’s oldest age of 8"),
        ({"biology": {"combined": ONE_SEX | {"linf": 60}}}, "fish far longer than the growth curve"),
        ({"biology": {"male": {"b": 2}}}, "exponent of weight on length is far from 3"),
        ({"biology": {"male": {"a": 5e-7}}}, "weight of a full-grown fish is impossible"),
        ({"biology": {"male": {"k": 4}}}, "Growth is faster"),
        ({"biology": {"male": {"a50": 30}}}, "Fewer than half of the fish mature"),
        ({"biology": {"male": {"natural_mortality": 1}}}, "leaves almost no fish to mature"),
        ({"season": 2008}, "up to 2004, with data up to 2012. As the assessment ends in 2008, those after 2001 are not"),
        ({"year_classes": {"first": 2001, "last": 2002}}, "only up to 2002, where 2005 is usual for 2012"),
        (NO_TAGS | {"survey": None, "fisheries": None}, "With no measure of abundance"),
        ({"catches": with_catch(Survey=5), "fit": "mcmc"}, "Survey looks like a survey, but gets a share of the catch limit because it has a catch in 2011/12"),
        ({"species": "hake"}, "rest on values for natural mortality, growth, weight at length"),
        (UNOBSERVED | {"species": "hake", "biology": {"combined": ONE_SEX}}, "rest on a value for steepness taken"),
        ({"proportions_at_age": AGES.drop(columns="fishery", errors="ignore")}, "taken to be of the catch"),
        ({"proportions_at_age": AGES.assign(age=AGES.age + 0.5)}, "grouped by completed year"),
        ({"proportions_at_age": TWO_AGES.assign(age=[0, 9])}, "Fish of age 0, up to 25% of a sample from Line,"),
        ({"proportions_at_age": TWO_AGES, "min_age": 3}, "Fish under age 3, up to 25% of a sample from Line,"),
        ({"sensitivities": {"name": "Young", "set": {"max_age": 8}}}, "applies to the sensitivity run ‘Young’. The proportions at age"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)  # fmt: skip
def test_a_doubt(changes, words, capsys):
    read(**changes)
    assert words in capsys.readouterr().err


def test_doubts_about_extra_removals(tmp_path, capsys):
    tonnes = {1999: 7, 2004: None, 2005: 7}
    fish = [{"scenario": "1", "year": y, "quantity": "fish", "mean": t} for y, t in tonnes.items()]
    report(tmp_path / "iuu", "iuu", {"estimates": fish})
    read(sensitivities={"name": "IUU", "extra_removals": {"report": str(tmp_path / "iuu")}})
    warned = capsys.readouterr().err
    assert "leaves out the extra removals of 1999," in warned and "of 2004 are unknown" in warned
    assert "nothing from the other paper after 2005, though the model runs to 2012" in warned


def test_doubts_about_the_annex(tmp_path):
    keys = "analysis: stock_annex\nseason: 2021\ncatches: c.csv\n"
    catches = "season,fishery,catch_t\n2020,N70,100\n2021,N70,200\n"
    run(write(tmp_path, {"annex.yaml": keys, "c.csv": catches}), tmp_path / "annex")
    own = "analysis: stock_assessment\nseason: 2021\nfit: none\nannex: annex\nfisheries: {N70: {selectivity: flat}}"
    file = write(tmp_path, {"assessment.yaml": own})
    for changes, words in [
        ({"assessment.yaml": own + "\nmax_age: 30"}, "does not adopt all the same values"),
        ({"c.csv": catches.replace("200", "201")}, "annex's data have changed"),
        ({"annex.yaml": keys + "max_age: 40"}, "annex's data and adopted values have changed"),
        ({"c.csv": catches}, "annex's adopted values have changed"),
        ({"annex/data/catches.csv": catches.replace("200", "9")}, "The catches used here were edited"),
    ]:  # fmt: skip
        write(tmp_path, changes)
        assert words in " ".join(prepared(file).reading.warnings)


@pytest.mark.parametrize(
    ("model", "old", "new", "words"),
    [
        (OLD, "standardise_ycs_years 2002:2004\n", "", "to standardise, so all are."),
        (CURRENT, "standardise_years 2003:2005\n", "", "to standardise, so none are."),
        (CURRENT, "@penalty Catches", "@penalty X", "a penalty ‘Catches’ that it does not define"),
        (CURRENT, "@report Anything", "@project Ahead", "settings for projections were not used"),
        (CURRENT, "2003 900 5000", "2003 900 0", "No fish of 50 cm were scanned in 2003"),
    ],
    ids=["all", "none", "penalty", "projections", "unscanned"],
)
def test_a_doubt_about_a_casal2_model(tmp_path, model, old, new, words):
    keys = "analysis: stock_assessment\nseason: 2006\ncasal2: config.csl2"
    file = write(tmp_path, {"a.yaml": keys, "config.csl2": edited(model, (old, new))})
    assert words in " ".join(prepared(file).reading.warnings)


def test_a_casal2_log_without_its_estimates(tmp_path):
    keys = "analysis: stock_assessment\nseason: 2006\ncasal2: config.csl2\ncasal2_output: run.log"
    log = "Call: casal2 -e\n*objective_function[Score]\ntotal_score 12\n*end\n"
    file = write(tmp_path, {"a.yaml": keys, "config.csl2": CURRENT, "run.log": log})
    assert "does not list its estimates" in " ".join(prepared(file).reading.warnings)


# The methods


def test_the_annexs_model(fitted):
    model = steps.describe_model(fitted.data, asking(fitted.given, region="the Ross Sea"))
    assert model.in_region == " in the Ross Sea"
    assert (model.advice_rests_on, model.name_of_rules) == (
        "CCAMLR sets a catch limit from",
        "CCAMLR’s decision rules",
    )
    assert (model.fish_followed, model.ages, model.ages_and_sexes) == (
        "fish of each sex",
        "from 1 to 25",
        "ages and sexes",
    )
    assert (model.steepness_in_words, model.when_tagged) == ("here 0.75", "at the end of summer")
    assert "von Bertalanffy’s curve and maturity is logistic" in model.life_history
    assert "has a summer, a winter" in model.how_a_season_runs
    assert "natural mortality, 50%, falls in summer" in text(model.when_fish_are_caught)
    assert (
        model.how_catches_are_capped
        == "No more than 99% of any age can be taken, and a catch that would need more is penalised"
    )
    assert model.selectivities == "Selectivity is domed for Line. Survey shares that of Line."
    assert text(model.how_ages_are_fitted).endswith("ageing error with a CV of 0.1.")
    assert text(model.how_the_rest_is_fitted).endswith(
        "minimises the objective. Its prior is log-uniform."
    )
    assert (
        model.whether_from_casal2 == model.how_recaptures_are_weighted == model.whose_levels == ""
    )


def test_another_species_of_one_sex():
    model = model_of(
        species="Ling", biology={"combined": ONE_SEX}, projection={"depletion_level": 0.2}
    )
    assert (model.advice_rests_on, model.fish_followed, model.ages_and_sexes) == (
        "Advice on catches rests on",
        "fish",
        "ages",
    )
    assert model.name_of_rules == "CCAMLR’s decision rules for toothfish"
    assert model.whose_levels == "The target level is CCAMLR’s for toothfish."
    assert model.borrowed("tags").startswith("Values for tagging mortality")
    assert model.borrowed("steepness").startswith("The value for steepness is that of Ross Sea")
    model = model_of(species="Ling", projection={"escapement_level": 0.4})
    assert model.name_of_rules == "the decision rules"
    assert "The value for Ross Sea toothfish" in notes(model.biology_table)


def test_life_histories_that_differ_by_sex():
    curve = {
        "shape": "double_exponential",
        "parts": {"x0": 8, "x1": 1, "x2": 25, "y0": 1, "y1": 2, "y2": 1.5},
    }
    male = {
        "schnute": {"y1": 30, "y2": 150, "tau1": 2, "tau2": 25, "a": 0.1, "b": 1},
        "cv_last": 0.2,
        "mortality_by_age": curve,
    }
    words = text(model_of(biology={"male": male}).life_history)
    assert "Schnute’s curve in males and von Bertalanffy’s curve in females" in words
    assert "changes linearly with length" in words
    assert "double-exponential in males and flat in females. That curve runs" in words


def test_the_timing_of_deaths_and_spawning():
    model = model_of(timing={"summer_mortality": 0, "spawning": 0.3})
    assert model.when_fish_are_caught.startswith("All natural mortality falls in winter")
    assert model.when_ssb_is_measured == "once 30% of the winter’s deaths have occurred"


def test_a_cycle_of_its_own(tmp_path):
    data, given = read(annual_cycle=CYCLE)
    model = steps.describe_model(data, asking(given, casal2=tmp_path))
    assert "read from a configuration for the Casal2 software. The annual" in text(
        model.whether_from_casal2
    )
    assert model.how_a_season_runs.endswith("the three steps of @tbl:cycle.")
    assert (model.when_tagged, model.when_ssb_is_measured) == (
        "as in @tbl:cycle",
        "once 25% of the deaths in autumn have occurred",
    )
    assert "falls in each step" in model.when_fish_are_caught
    assert list(model.cycle_table.frame.order[:2]) == [
        "Recruitment; natural mortality, with the catch of Line; tagging",
        "Natural mortality; SSB is measured",
    ]
    model = model_of(
        annual_cycle=[
            CYCLE[0],
            CYCLE[1] | {"spawning": None, "growth": 0.5},
            {"name": "rest", "spawning": 0},
            CYCLE[2],
        ]
    )
    assert model.how_a_season_runs.endswith("the age plus its growth.")
    assert model.when_ssb_is_measured == "at the end of rest"


@pytest.mark.parametrize(
    ("pot", "words"),
    [
        ({"catch_penalty": {"cap": 0.7, "multiplier": 0}}, "70% to 99% of any age can be taken, depending on the fishery"),
        ({"step": "winter"}, "99% of any age can be taken in a step"),
        ({"step": "winter", "catch_penalty": {"cap": 0.7, "multiplier": 0}}, "70% to 99% of any age can be taken in a step, depending on the fishery"),
    ],
    ids=["by fishery", "by step", "by both"],
)  # fmt: skip
def test_caps_with_no_penalty(pot, words):
    model = model_of(
        catches=with_catch(Pot=5),
        fisheries=fisheries(Pot=pot | {"selectivity_of": "Line"}),
        catch_penalty={"multiplier": 0},
    )
    assert model.how_catches_are_capped == f"No more than {words}"


def test_curves_by_sex_and_parameters_that_are_free():
    curves = {"Line": {"by_sex": True}, "Survey": {"selectivity": "flat"}}
    model = model_of(
        fisheries=curves, estimates={"steepness": {"lower": 0.3, "mcmc_fixed": True}}, reweight=True
    )
    assert (
        model.selectivities
        == "Selectivity is domed, with a curve for each sex, for Line; flat for Survey."
    )
    assert model.steepness_in_words == "which is estimated"
    assert (
        model.what_the_chains_hold
        == "In the chains, one parameter was held at the MPD (Steepness)."
    )
    assert "rescaled by method TA1.8" in model.how_ages_are_reweighted


def test_what_becomes_of_tagged_fish(fitted):
    words = steps.describe_model(fitted.data, fitted.given).what_becomes_of_tags
    assert words.startswith("Of the fish tagged, 10% die at once, and the rest lose 0.5 years of")
    assert "a 3.3% chance of being lost on release" in words
    # Nine of twelve equal releases are from 2004 on.
    assert words.endswith("Two tags were put on 75% of the fish.")
    words = model_of(
        tagging={"growth_retardation": 0, "double_tagged_from": 2020}
    ).what_becomes_of_tags
    assert words.startswith("Of the fish tagged, 10% die at once. Each")
    assert words.endswith("while it has a tag.")
    words = model_of(tagging={"double_tagged_from": 2001}).what_becomes_of_tags
    assert words.endswith("Every fish was released with two tags.")


def test_tagging_that_does_no_harm():
    harmless = {"initial_mortality": 0, "initial_loss": 0}
    words = model_of(tagging=harmless).what_becomes_of_tags
    assert "but each loses 0.5 years of growth. Each tag is lost at a rate of 0.062" in words
    words = model_of(
        tagging=harmless | {"growth_retardation": 0, "loss_rate": 0}
    ).what_becomes_of_tags
    assert words == "No fish die of being tagged. No tags are lost."


def test_tag_loss_by_cohort():
    losses = {
        2001: {"rate": 0.04},
        2002: {"rate": 0.02},
        2003: {"rate": 0.1, "tags": 2},
        2004: {"rate": 0.3, "by_years": {0: 0.5}},
    }
    words = model_of(conventions="casal2", cohort_loss=losses).what_becomes_of_tags
    for rates in (
        "lose tags do so at a rate of 0.02 to 0.04",
        "two tags do so at a rate of 0.1 a",
        "at liberty, do so at a rate of 0.3 to 0.5",
    ):
        assert rates in words
    assert model_of(conventions="casal2").what_becomes_of_tags.endswith("No tags are lost.")


def test_ageing_error():
    matrix = {
        "ageing_error": pd.DataFrame(
            {"age": range(1, 26), "read_as": range(1, 26), "probability": 1}
        )
    }
    exempt = {"fisheries": fisheries({"ages_misread": False})}
    some = exempt | {
        "proportions_at_age": pd.concat([AGES, AGES.assign(fishery="Survey")], ignore_index=True)
    }
    for changes, ending in (
        ({"biology": {"ageing_cv": 0}}, "are multinomial."),
        (exempt, "are multinomial."),
        (some, "CV of 0.1 is applied to all but those of Line."),
        (matrix, "a matrix of ageing error."),
        (matrix | some, "error is applied to all but those of Line."),
    ):
        assert text(model_of(**changes).how_ages_are_fitted).endswith(ending)


def test_catchabilities_and_process_errors():
    def prior(kind):
        return {
            "selectivity_of": "Line",
            "catchability_prior": kind,
            "catchability_mean": 0.01,
            "catchability_cv": 0.3,
        }

    surveys = pd.concat(
        [SURVEY.assign(fishery=name) for name in ("Survey", "A", "B", "C")], ignore_index=True
    )
    free = {"selectivity_of": "Line", "catchability": "free"}
    model = model_of(
        survey=surveys,
        fisheries=fisheries(
            survey={"process_error": 0.15}, A=prior("lognormal"), B=prior("normal"), C=free
        ),
        estimates={"C_process_error": {"value": 0.1, "lower": 0.01, "upper": 1}},
    )
    for words in (
        "a parameter of the model for C.",
        "log-uniform for Survey.",
        "A has a lognormal prior, with a mean of 0.01 and a CV of 0.3.",
        "B has a normal prior",
        "a CV of 0.15 for Survey",
        "an estimated CV for C",
    ):
        assert words in text(model.how_the_rest_is_fitted)
    model = model_of(fisheries={"Survey": free}, proportions_at_length=LENGTHS)
    assert text(model.how_the_rest_is_fitted).endswith("catchability is a parameter of the model.")


@pytest.mark.parametrize(
    ("usual", "fish", "words"),
    [
        ("all", "males", "samples only males."),
        ("all", "untagged", "samples only untagged fish."),
        ("all", "untagged_females", "samples only untagged females."),
        ("untagged", "all", "samples both tagged and untagged fish."),
        ("untagged", "females", "samples only females (tagged or not)."),
    ],
)
def test_an_index_of_unusual_fish(usual, fish, words):
    model = model_of(
        conventions={"sampled_fish": usual}, fisheries=fisheries(survey={"index_fish": fish})
    )
    assert text(model.how_the_rest_is_fitted).endswith(words)


def test_penalties_on_a_series():
    priors = [
        {"kind": "average", "multiplier": 6},
        {"kind": "average", "scale": "log_of_mean", "target": 0},
        {"kind": "smoothing", "scale": "log", "order": 1, "first": 2002, "last": 2004},
    ]
    assert text(model_of(vector_priors=priors).how_the_rest_is_fitted).endswith(
        "penalties on the squared distance from 1 of the mean of the year classes, with a weight "
        "of 6; and on the squared distance from 0 of the log of the mean of the year classes, with "
        "a weight of 1; and on the squared first differences of the log year classes 2002 to 2004, "
        "with a weight of 1. Year classes enter them before they are scaled."
    )
    model = model_of(
        fisheries=fisheries({"selectivity": "by_age"}),
        estimates={
            f"Line_age{age}": {"value": 0.5, "lower": 0.01, "upper": 1} for age in (4, 5, 6)
        },
        vector_priors={"kind": "smoothing", "of": "Line", "first": 4, "last": 6},
        year_classes=KEYS["year_classes"] | {"simplex": True},
    )
    assert "values of Line by age 4 to 6, with a weight of 1. The three year classes" in text(
        model.how_the_rest_is_fitted
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"scanned_as": "catch"}, "by the share of it that is caught."),
        ({"selectivity_of": "Line", "tagged_selectivity_of": "Line"}, "Both numbers are weighted by the selectivity of Line."),
        ({"tagged_selectivity_of": "Line"}, "The numerator is weighted"),
        ({"selectivity_of": "Line"}, "The denominator is weighted"),
        ({"cohorts": {2003: {"detection": 0.9}}}, "90% for the releases of 2002/03."),
        ({"overlap": 0.8, "dispersion": 3}, "an overlap of 0.8. The log-likelihood of the recaptures is divided by a dispersion of 3."),
        ({"cohorts": {2003: {"overlap": 0.5, "dispersion": 4}}}, "0.5 to 1, by cohort. The log-likelihood of the recaptures is divided by a dispersion of 1 to 4, by cohort."),
    ],
    ids=["catch", "both", "tagged", "all", "detection", "divisors", "by cohort"],
)  # fmt: skip
def test_the_weight_of_recaptures(options, words):
    assert words in model_of(recaptures=options).how_recaptures_are_weighted


def test_the_projections():
    model = model_of(fit="mcmc", catches=with_catch(Pot=100), projection={"recent_years": 2})
    assert model.how_catch_is_split == "split as 80% to Line and 20% to Pot"
    assert "the last six seasons was drawn afresh" in model.what_is_redrawn
    assert model.what_recent_recruitment_is.startswith("A second yield")
    assert "the last two year classes" in model.what_recent_recruitment_is
    model = model_of(fit="mcmc", projection={"recruitment": "recent"})
    assert model.how_catch_is_split == "all taken by Line"
    assert model.what_recent_recruitment_is.startswith("The limit is found for recent recruitment")
    assert "the last three year classes" in model.what_recent_recruitment_is


# Status


@pytest.mark.parametrize(
    ("then", "now", "trend", "target"),
    [
        (0.4, 0.612, "61.2% of B_0, up from 40.0% in 2006/07.", "higher than"),
        (0.7, 0.45, "45.0% of B_0, down from 70.0% in 2006/07.", "lower than"),
        (0.5002, 0.4999, "50.0% of B_0, unchanged from 50.0% in 2006/07.", "the same as"),
    ],
    ids=["up", "down", "unchanged"],
)
def test_status_against_five_seasons_ago_and_the_target(fitted, then, now, trend, target):
    status = np.array([0.9] * 6 + [then] + [0.55] * 4 + [now])
    stock = with_fit(fitted.stock, at(fitted.mpd.fit, 1000, status))
    assert text(stock.where_it_stands) == f"The spawning stock stands at {trend}"
    assert stock.against_target == target


def test_estimates_have_their_units_and_intervals(fitted):
    fit = with_state(at(fitted.mpd.fit, 2000, 0.6), pressure=np.full(12, 0.064))
    stock = with_fit(fitted.stock, replace(fit, errors=None, status_errors=None))
    assert [text(stock.b0_in_words), text(stock.ssb_in_words)] == ["2 000 tonnes", "1 200 tonnes"]
    assert [stock.status_in_words, stock.exploitation_in_words] == ["60.0%", "6.4%"]
    assert stock.why_no_intervals.startswith("There are no intervals")
    assert stock.with_intervals == stock.what_intervals_omit == ""
    # A CV of 0.1 gives a factor of exp(1.96 × 0.1) = 1.2165 either way.
    stock = with_fit(fitted.stock, replace(fit, status_errors=np.full(12, 0.06)))
    assert stock.status_in_words == "60.0% (49.3–73.0)"
    assert (stock.estimated_or_set, stock.with_intervals) == (
        "is estimated at",
        ", with 95% intervals",
    )
    assert (stock.what_bands_are, stock.what_brackets_hold) == (
        "Bands are 95% intervals.",
        "Brackets hold 95% intervals.",
    )
    assert stock.what_intervals_omit and stock.what_recruits_omit


def test_the_stock_by_season_is_in_tonnes_percent_and_thousands(fitted):
    each = np.ones(12)
    fit = with_state(at(fitted.mpd.fit, 2000, 0.6), recruits=345_000 * each, pressure=0.064 * each)
    table = with_fit(fitted.stock, replace(fit, errors=None, status_errors=None)).seasons_table
    assert cells(table, -1) == ["2011/12", "1 200", "60.0", "345", "6.4"]


def test_a_model_that_is_only_run(unfitted):
    stock, mpd = unfitted.stock, unfitted.mpd
    assert text(stock.where_it_stands).startswith("At the values given, the spawning stock stands")
    assert text(stock.where_it_stands).endswith("% of B_0.")
    assert (stock.estimated_or_set, stock.strongest_and_weakest) == (
        "was set at",
        "No year class is estimated.",
    )
    assert mpd.what_was_done == "run to 2011/12 at given values, without being fitted"
    assert "are at the values given" in mpd.how_to_read_residuals


def with_draws(inference, **fields):
    posterior = inference.posterior
    return replace(
        inference, posterior=replace(posterior, states=posterior.states._replace(**fields))
    )


def test_draws_below_the_target_and_the_depletion_level(sampled):
    def words(last):
        ssb = np.outer(last, np.ones(12))
        inference = with_draws(sampled.chains.inference, b0=np.ones(20), ssb=ssb)
        return text(
            steps.estimate_stock(
                replace(sampled.chains, inference=inference), sampled.given
            ).draws_below_levels
        )

    assert (
        words([0.1] + [0.4] * 4 + [0.6] * 15)
        == "Of the posterior draws, 25.0% are below the target and 5.0% below 20% of B_0."
    )
    assert words([0.5] * 20) == "No posterior draw is below the target."


@pytest.mark.parametrize("side", ["lower", "upper"])
def test_b0_on_a_bound(fitted, side):
    fit, unknowns = fitted.mpd.fit, fitted.mpd.fit.model.unknowns
    is_b0 = np.array(unknowns.names) == "b0"
    model = fit.model.starting_at(np.where(is_b0, getattr(unknowns, side), unknowns.values))
    fit = replace(fit, model=model, on_bound=is_b0)
    words = with_fit(fitted.stock, fit).whether_b0_is_on_a_bound
    assert f"on its {side} bound" in words
    assert words.endswith("The intervals take it as known.")
    assert (
        replace(fitted.mpd, fit=fit).what_is_on_a_bound
        == "At the MPD, one parameter is on a bound (B₀)."
    )
    free = replace(fitted.mpd, fit=replace(fit, on_bound=is_b0 & False))
    assert free.what_is_on_a_bound == "No parameter is on a bound at the MPD."


def test_catches_that_could_not_be_taken(fitted):
    def words(*seasons):
        fit = fitted.mpd.fit
        evaluation = fit.evaluation._replace(capped=np.isin(fit.model.seasons, seasons))
        return with_fit(fitted.stock, replace(fit, evaluation=evaluation)).when_catch_was_not_met

    assert words(2005, 2009).startswith("In two seasons, first in 2004/05, the")
    assert words(2009).startswith("In 2008/09 the modelled stock was too small")


def test_the_earliest_and_latest_selectivity(fitted):
    fit, ages = fitted.mpd.fit, np.arange(1, 26)
    # Half of the first curve's height of 0.8 is reached at age 10, and of the second's at 4.
    curves = np.array([[np.minimum(ages / 20, 1) * 0.8] * 2, [np.minimum(ages / 8, 1)] * 2])
    apart = replace(
        with_state(fit, selectivity=curves),
        model=replace(fit.model, selectivity_of=("Line", "Survey")),
    )
    words = text(with_fit(fitted.stock, apart).when_fish_are_selected)
    assert "by age 4 for Survey, the earliest, and by age 10 for Line, the latest" in words
    words = text(
        with_fit(fitted.stock, with_state(fit, selectivity=curves[[0, 0]])).when_fish_are_selected
    )
    assert words == "Selectivity reaches half of its height by age 10 (@fig:selectivity)."


def test_the_strongest_and_weakest_year_classes(fitted):
    # The classes of 2000 and 2001 are not estimated, so do not count.
    fit = with_state(fitted.mpd.fit, year_classes=np.array([9, 0.1, 0.9, 1.6, 0.5] + [1] * 7))
    stock = with_fit(fitted.stock, fit)
    assert text(stock.strongest_and_weakest) == (
        "Year-class strength is estimated for 2002–2004, and fixed in other years "
        "(@fig:year-classes). It is highest in 2003 (1.60) and lowest in 2004 (0.50)."
    )
    not_fitted = asking(fitted.given, fit="none")
    assert "is free to vary for 2002–2004, and" in text(
        replace(stock, _given=not_fitted).strongest_and_weakest
    )
    every = read(year_classes={"first": 2000, "last": 2011, "simplex": True})[0].model
    alike = with_fit(stock, replace(with_state(fit, year_classes=np.ones(12)), model=every))
    assert text(alike.strongest_and_weakest).endswith(
        "estimated for 2000–2011 (@fig:year-classes)."
    )
    assert "free to vary for 2000–2011 (" in text(
        replace(alike, _given=not_fitted).strongest_and_weakest
    )
    assert alike.how_year_classes_are_scaled == "Year classes are shown scaled to a mean of 1."
    assert stock.how_year_classes_are_scaled.endswith("apply before that scaling.")
    assert "before they are scaled" in stock.how_drawn_year_classes_are_scaled


# The catch limit


def advised(
    sampled, depletion, escapement, *, recent=None, path=(0.6, 0.55), split=None, capped=0, **rules
):
    """Advice with these yields (tonnes) under the two rules. The last removals are 400 t."""
    limit = np.fmin(depletion, escapement)
    yields = pd.DataFrame(
        {
            "rule": ["depletion", "escapement", "limit"],
            "catch_t": [depletion, escapement, limit],
            "error_t": 2.5,
        }
    )
    both = [yields.assign(recruitment="long_term")]
    if recent is not None:
        both.append(yields.assign(recruitment="recent", catch_t=recent))
    areas = pd.DataFrame((split or {"Line": 1.0}).items(), columns=["fishery", "share"])
    risks = pd.DataFrame(
        {
            "case": "escapement",
            "catch_t": [limit],
            "capped": capped,
            "depletion_risk": 0.03,
            "escapement_risk": 0.5,
        }
        | {"median": 0.5, "lower": 0.3, "upper": 0.7, "meets": True}
    )
    trajectory = pd.DataFrame(
        {"year": 2013 + np.arange(len(path)), "median": path, "lower": 0.3, "upper": 0.7}
    )
    outlook = Outlook(
        yields, areas.assign(catch_t=areas.share * limit), risks, trajectory, 2000, pd.concat(both)
    )
    return replace(
        sampled.advice, outlook=outlook, _given=asking(sampled.given, {"recent_years": 2} | rules)
    )


@pytest.mark.parametrize(
    ("depletion", "escapement", "words"),
    [
        (900, 700, "700 tonnes, set by the escapement rule (the depletion rule would allow 900 tonnes)."),
        (300, 700, "300 tonnes, set by the depletion rule (the escapement rule would allow 700 tonnes)."),
        (np.nan, 700, "700 tonnes, set by the escapement rule (the depletion rule would allow any catch)."),
        (300, np.nan, "300 tonnes, set by the depletion rule (the escapement rule would allow any catch)."),
        (300, 0, "The escapement rule is not met even with no catch, so the catch limit is zero."),
        (0, 0, "The depletion and escapement rules are not met even with no catch, so the catch limit is zero."),
        (np.nan, np.nan, "breaks either rule, so they set no limit."),
    ],
    ids=["escapement", "depletion", "escapement alone", "depletion alone", "zero", "both zero", "none"],
)  # fmt: skip
def test_the_lower_yield_sets_the_limit(sampled, depletion, escapement, words):
    assert advised(sampled, depletion, escapement).conclusion.endswith(words)


def test_why_there_is_no_limit(fitted, sampled):
    assert fitted.advice.conclusion.endswith("was not sampled.")
    assert sampled.advice.conclusion.endswith("did not converge.")
    unasked = replace(sampled.advice, _given=asking(sampled.given, catch_limit=False))
    assert unasked.conclusion == "This paper does not seek a catch limit."


def test_a_limit_that_often_cannot_be_taken_says_so(sampled):
    assert advised(sampled, 90, 70, capped=0.01).conclusion.endswith("tonnes).")
    advice = advised(sampled, 90, 70, capped=0.3)
    assert "In 30.0% of the futures, too few fish" in advice.conclusion
    assert "In over 1% of the futures" in notes(advice.risks_table)
    assert cells(advice.risks_table, 0)[2:4] == ["3.0", "50.0"]


@pytest.mark.parametrize(
    ("limit", "way"), [(500, "higher than"), (300, "lower than"), (400.2, "the same as")]
)
def test_the_limit_against_the_last_removals(sampled, limit, way):
    assert (
        advised(sampled, 900, limit).against_last_removals
        == f"The limit is {way} the removals of 2011/12, 400 tonnes."
    )


def test_what_the_limit_assumes(sampled):
    usual, lossy = advised(sampled, 900, 700), advised(sampled, 900, 700, depredation=0.05)
    assert usual.what_the_limit_assumes == ""
    assert (
        text(usual.how_precise)
        == "From 2 000 futures, the limit has a Monte Carlo standard error of 2.5 tonnes."
    )
    assert usual.what_futures_assume == "Recruitment has its long-term mean."
    assert usual.what_projections_omit.endswith("beyond the catch.")
    assert usual.with_projection == ", with its projection under a catch of 700 tonnes"
    assert advised(sampled, 0, 0).with_projection == ", with its projection under no catch"
    assert lossy.what_the_limit_assumes == "The limit allows for a further 5% lost to depredation."
    assert lossy.what_futures_assume.endswith("as landed.")
    assert lossy.what_projections_omit.endswith("a further 5% to depredation.")
    assert advised(sampled, 900, 700, recruitment="recent").what_the_limit_assumes.endswith(
        "recent recruitment continues."
    )
    assert (
        "continues and allows"
        in advised(sampled, 900, 700, recruitment="recent", depredation=0.05).what_the_limit_assumes
    )


def test_the_limit_by_area(sampled):
    advice = advised(sampled, 900, 700, split={"S70": 0.8, "N70": 0.2})
    assert advice.how_it_is_split == (
        "The limit divides into 560 tonnes for the open area south of 70°S (S70) and 140 tonnes "
        "for the open area north of 70°S (N70)."
    )
    assert "rounded" in notes(advice.limit_table)
    assert "rounded" not in notes(advised(sampled, np.nan, 700).limit_table)
    # Three times 233 is 699.
    thirds = advised(sampled, 900, 700, split=dict.fromkeys("ABC", 1 / 3))
    assert thirds.how_it_is_split.endswith(", each rounded.")


@pytest.mark.parametrize(
    ("long_term", "recent", "words"),
    [
        (500, 600, "20.0% higher than at its long-term mean."),
        (500, 450, "10.0% lower than at its long-term mean."),
        (500, 500.1, "the same as at its long-term mean."),
        (200, 300, "50.0% higher than at its long-term mean, and below the last season’s removals."),
        (500, 300, "40.0% lower than at its long-term mean, and below the last season’s removals."),
        (300, 300, "the same as at its long-term mean, and below the last season’s removals."),
    ],
    ids=["higher", "lower", "same", "higher but short", "lower and short", "same but short"],
)  # fmt: skip
def test_the_yield_under_recent_recruitment(sampled, long_term, recent, words):
    advice = advised(sampled, 900, long_term, recent=recent)
    assert advice.what_recent_recruitment_would_do.endswith(f"the yield is {words}")
    assert (
        advice.under_other_recruitment
        == f"With recent recruitment the limit would be {recent:.0f} tonnes."
    )
    assert "under long-term recruitment" in advice.which_yield_is_advised


def test_the_strength_of_recent_recruitment(sampled):
    classes = np.tile([1, 1, 1.4, 0.9, 0.7] + [1] * 7, (20, 1))
    advice = replace(
        advised(sampled, 900, 700),
        inference=with_draws(sampled.chains.inference, year_classes=classes),
    )
    assert (
        advice.how_strong_recent_recruitment_was
        == "Recent recruitment, spawned in 2003, 2004, averaged 80% of the long-term mean."
    )
    advice = advised(sampled, 900, 700, recent=700, recent_years=3)
    assert "is untested" in advice.how_strong_recent_recruitment_was
    assert advice.under_other_recruitment == advice.what_recent_recruitment_would_do == ""


@pytest.mark.parametrize(
    ("path", "words"),
    [
        ([0.6, 0.58, 0.56, 0.54, 0.52, 0.5], "50.0% in 2017/18, and is then still falling."),
        ([0.6] + [0.501] * 5 + [0.5], "50.0% in 2018/19."),
        ([0.6, 0.43, 0.5], "50.0% in 2014/15, and is lowest in 2013/14, at 43.0%."),
    ],
    ids=["falling", "level", "dipping"],
)
def test_where_the_limit_leads(sampled, path, words):
    assert advised(sampled, 900, 700, path=path).where_the_limit_leads.endswith(f"comes to {words}")


def test_exploitation_against_u50(fitted, sampled):
    def against(last):
        inference = with_draws(sampled.chains.inference, pressure=np.outer(last, np.ones(12)))
        return replace(sampled.advice, inference=inference)

    heavy, light = against([0.04] * 5 + [0.06] * 15), against([0.04] * 20)
    assert (
        "is 5.0%. The last season’s rate was 1.20 (0.80–1.20) times that, and above it in 75.0% of the draws (@fig:kobe)."
        in text(heavy.against_u50)
    )
    assert "0.80 times that, and below it in every draw" in text(light.against_u50)
    assert heavy.whether_fishing_is_above_u50.startswith("Exploitation is higher than")
    assert light.whether_fishing_is_above_u50.startswith("Exploitation is lower than")
    mode = Inference(with_state(fitted.mpd.fit, pressure=np.full(12, 0.03)))
    assert text(replace(fitted.advice, inference=mode, u50=np.array([0.06])).against_u50).endswith(
        "was 0.50 times that (@fig:kobe)."
    )
    assert replace(fitted.advice, u50=np.array([np.nan])).against_u50.endswith(
        "could not be found."
    )
    assert "draw" in replace(light, u50=np.array([np.nan] + [0.05] * 19)).against_u50


# The further runs


def refitted(monkeypatch, module, *fits):
    """The next further fits that the step asks for."""
    waiting = list(fits)
    monkeypatch.setattr(module, "refitter", lambda *_: lambda runs: [waiting.pop(0) for _ in runs])


def bridged(fitted, monkeypatch, changes, fits, *, last=None, reported_b0=None):
    """The last of `fits` is this assessment's."""
    model = fitted.data.model
    old = replace(fitted.data, model=replace(model, seasons=model.seasons - 2))
    data = replace(
        fitted.data, last_assessment=(last or fitted.given, old), reported_b0=reported_b0
    )
    monkeypatch.setattr(bridge, "steps", lambda *_: [(step, model) for step in changes])
    refitted(monkeypatch, bridge, *fits)
    return steps.run_bridge(replace(with_fit(fitted.stock, fits[-1]), data=data), fitted.given)


def test_the_bridge_names_its_largest_steps(fitted, sampled, monkeypatch):
    fit = fitted.mpd.fit
    changes = [[("new", "catches")], [("setting", "tagging", "detection")], [("year_classes",)]]
    fits = [at(fit, 1000, 0.6), at(fit, 1050, 0.55), at(fit, 850, 0.56), at(fit, 900, 0.58)]
    walk = bridged(fitted, monkeypatch, changes, fits, reported_b0=1100)
    assert (
        text(walk.how_estimates_moved)
        == "B_0 went from 1 000 to 900 tonnes, and status from 60.0% in 2009/10 to 58.0% in 2011/12."
    )
    assert text(walk.largest_effects) == (
        "The largest effect on B_0, −200 tonnes, came from the change to the tag detection rate, "
        "and the largest on status, −5.0 percentage points, from the new catches."
    )
    assert text(walk.largest_cause) == (
        "Since the assessment to 2009/10, B_0 has changed by −10.0%; the largest step, −20.0%, was "
        "the change to the tag detection rate."
    )
    assert "a change in the stock" in walk.whether_status_moves_on
    assert "reported a B₀ of 1 100 tonnes" in text(walk.whether_the_last_is_reproduced)
    assert cells(walk.steps_table, -1)[-2:] == ["−100", "−2.0"]
    assert "each step’s effect" in walk.waterfall_figure.alt
    assert "at the posterior mode has changed" in replace(walk, _stock=sampled.stock).largest_cause


def test_a_step_with_no_fit_is_counted_with_the_next(fitted, monkeypatch):
    fit = fitted.mpd.fit
    changes = [[("revised", "catches", "survey")], [("new", "tag_releases", "scanned"), ("other",)]]
    walk = bridged(
        fitted,
        monkeypatch,
        changes,
        [at(fit, 1000, 0.6), MemoryError("No room"), at(fit, 1200, 0.7)],
    )
    assert list(walk.steps.step[1:]) == [
        "Revised catches and survey indices",
        "New tag data and the remaining changes",
    ]
    assert (
        "+200 tonnes, came from the revised catches and survey indices and the new tag data"
        in text(walk.largest_effects)
    )
    assert text(walk.largest_effects).endswith("+10.0 percentage points, from the same step.")
    assert "counted with the next" in notes(walk.steps_table)
    assert notes(walk.steps_table).endswith(
        "The fit failed. Revised catches and survey indices: No room."
    )


def test_a_bridge_from_a_model_that_was_not_fitted_or_did_not_converge(fitted, monkeypatch):
    fit, last = at(fitted.mpd.fit, 1000, 0.6), asking(fitted.given, fit="none", reweight=True)
    walk = bridged(fitted, monkeypatch, [[]], [fit] * 4, last=last)
    assert list(walk.steps.step[1:]) == [
        "Fitting the last model",
        "A repeat of the fit",
        "Weights of the ages",
    ]
    assert walk.largest_cause == walk.largest_effects == ""
    walk = bridged(fitted, monkeypatch, [[]], [replace(fit, converged=False), fit])
    assert walk.how_estimates_moved == "The fit at one end did not converge, so no cause is named."
    assert notes(walk.steps_table).endswith("The fit did not converge.")


@pytest.fixture(scope="module")
def scanned_otherwise(fitted):
    return steps.run_sensitivities(fitted.stock, fitted.advice, fitted.given)


def compared_runs(cases, *runs, base_limit=np.nan):
    """Runs beside a base case of 1 000 t at 60%."""
    base = cases.comparison.iloc[0].to_dict() | {"b0": 1000, "status": 0.6, "limit_t": base_limit}
    frame = pd.DataFrame([base, *(base | {"limit_t": np.nan} | run for run in runs)])
    return replace(cases, comparison=frame.assign(b0_change=frame.b0 / 1000 - 1), scanned_as=None)


def test_the_range_of_the_sensitivity_runs(scanned_otherwise, sampled):
    low, high = (
        {"run": "Low", "b0": 700, "status": 0.55},
        {"run": "High", "b0": 1200, "status": 0.45},
    )
    lost = {"run": "Lost", "b0": 9000, "status": 0.1, "converged": False}
    ranges = "ranged from 700 to 1 200 tonnes, against 1 000 in the base case, and status ranged from 45.0 to 55.0%, against 60.0%."
    every, some = (
        compared_runs(scanned_otherwise, low, high),
        compared_runs(scanned_otherwise, low, lost, high),
    )
    assert text(every.how_results_ranged) == f"In two sensitivity runs, B_0 {ranges}"
    assert text(some.how_results_ranged) == f"In two sensitivity runs that converged, B_0 {ranges}"
    for cases in (every, some):
        assert f"at the posterior mode {ranges}" in text(
            replace(cases, _stock=sampled.stock).how_results_ranged
        )
    assert "three other runs with the base case, each at its MPD" in some.what_is_compared
    assert (
        compared_runs(scanned_otherwise, lost).how_results_ranged == "No sensitivity run converged."
    )
    assert cells(every.sensitivities_table, 1)[:3] == ["Low", "700", "−30.0"]


def test_the_run_that_matters_most(scanned_otherwise):
    def words(*runs):
        return text(compared_runs(scanned_otherwise, *runs).what_matters_most)

    low, high = (
        {"run": "Low", "b0": 700, "status": 0.55},
        {"run": "High", "b0": 1200, "status": 0.45},
    )
    assert words(low, high) == (
        "Of the sensitivity runs, ‘Low’ moves B_0 the most, by −30.0%. The run with the lowest status is ‘High’, "
        "at 45.0% against 60.0% in the base case. Of the two runs, one puts the stock below the target."
    )
    assert "‘High’ moves B_0 the most, by +50.0%. It also has the lowest status" in words(
        low, high | {"b0": 1500}
    )
    assert words(low) == "The run ‘Low’ moves B_0 by −30.0%, and status from 60.0% to 55.0%."
    assert words(low, high | {"status": 0.5}).endswith("No run puts the stock below the target.")
    assert words(low | {"status": 0.49}, high).endswith(
        "Every run puts the stock below the target."
    )


def test_the_limits_of_the_sensitivity_runs(scanned_otherwise):
    def cases(*runs):
        return compared_runs(scanned_otherwise, *runs, base_limit=500)

    a, b = {"run": "A", "limit_t": 650}, {"run": "B", "limit_t": 420}
    unprojected, other = {"run": "C"}, {"run": "D", "same_data": False, "objective_change": np.nan}
    assert text(cases(a, b, unprojected).how_results_ranged).endswith(
        "projected, the limit ranged from 420 to 650 tonnes."
    )
    assert text(cases(unprojected).how_results_ranged).endswith(
        "The effect on the limit is untested."
    )
    assert (
        notes(cases(a, unprojected).sensitivities_table)
        == "– Not given: the run was not projected."
    )
    assert notes(cases(unprojected, other).sensitivities_table).endswith("cannot be compared.")
    assert "cannot be compared; or the run" in notes(cases(a, other).sensitivities_table)


def test_the_other_view_of_the_fish_scanned(scanned_otherwise):
    words = scanned_otherwise.how_scanning_differs
    assert "‘Scanned as catch’ takes them to be a sample of the catch" in words
    assert words.endswith("only part of the effect of selection by age.")
    turned = replace(scanned_otherwise, scanned_as=scanned_otherwise.scanned_as[::-1])
    assert turned.how_scanning_differs.endswith(
        "‘Scanned as population’ takes them to be a sample of the population at each length."
    )
    assert "each sensitivity run" in scanned_otherwise.sensitivities_figure.alt


def test_what_the_sensitivity_runs_change(fitted, scanned_otherwise, tmp_path):
    fish = [{"scenario": "1", "year": y, "quantity": "fish", "mean": 7} for y in (2002, 2003, 2005)]
    report(tmp_path / "iuu", "iuu", {"estimates": fish})
    CATCHES.to_csv(tmp_path / "catches.csv", index=False, encoding="utf-8")
    runs = [
        {"name": "Keys", "set": {"recaptures": {"first_release": 2005, "unfitted": [], "dispersion": None}}},
        {"name": "Tables", "set": {"catches": str(tmp_path / "catches.csv"), "proportions_at_length": None}},
        {"name": "Flags", "set": {"reweight": True, "fisheries": {"Line": {"by_sex": False}}}},
        {"name": "Lost", "extra_removals": [{"share": 0.05, "fishery": "Line"}, {"catch_t": {2003: 10, 2004: 15}, "scale": 2}]},
        {"name": "IUU", "extra_removals": {"report": str(tmp_path / "iuu")}},
    ]  # fmt: skip
    data, given = read(sensitivities=runs, fit="none")
    cases = replace(scanned_otherwise, _stock=replace(fitted.stock, data=data), _given=given)
    assert cases.what_is_compared.endswith("with the base case.")
    for words in (
        "‘Keys’ sets the earliest tag cohort in the fit to 2004/05, the recaptures left out to none and the dispersion of recaptures to the default;",
        "‘Tables’ sets the catches to another version and the proportions at length aside;",
        "‘Flags’ sets reweighting on and the separation by sex in the selectivity of Line off.",
        "adds 5% of each season’s catch, with the selectivity of Line; and 25 tonnes in all, multiplied by 2.",
        "for 2001/02 to 2002/03 and 2004/05 from scenario 1 of the IUU paper of 2010/11.",
    ):
        assert words in cases.what_was_changed


def peeled(fitted, monkeypatch, *fits, key="retrospective"):
    """Beside a full fit of 1 000 t at 50%."""
    refitted(monkeypatch, retrospective, *fits)
    stock = with_fit(fitted.stock, at(fitted.mpd.fit, 1000, 0.5))
    return steps.run_retrospective(stock, asking(fitted.given, **{key: len(fits)}))


@pytest.mark.parametrize(
    ("b0", "rho", "words"),
    [
        (1180, "0.180", "18.0% higher on average than the full fit does, which is within"),
        (1250, "0.250", "25.0% higher on average than the full fit does, which is outside"),
        (900, "−0.100", "10.0% lower on average than the full fit does, which is within"),
        (1000.1, "0.000", "on average, where the full fit does."),
        (820, "−0.180", "18.0% lower on average than the full fit does, which is outside"),
    ],
    ids=["higher", "much higher", "lower", "the same", "much lower"],
)
def test_mohns_rho(fitted, monkeypatch, b0, rho, words):
    peels = peeled(fitted, monkeypatch, at(fitted.mpd.fit, b0, 0.5))
    assert f"is {rho} for SSB and 0.000 for status" in text(peels.how_estimates_were_revised)
    assert words in text(peels.whether_estimates_are_stable)


def test_retrospective_fits_that_did_not_converge(fitted, monkeypatch):
    sound, lost = at(fitted.mpd.fit, 1100, 0.5), at(fitted.mpd.fit, 9000, 0.5, converged=False)
    peels = peeled(fitted, monkeypatch, sound, lost)
    assert "is 0.100 for SSB" in text(peels.how_estimates_were_revised)
    assert text(peels.how_estimates_were_revised).endswith("are left out of it.")
    assert "each retrospective fit" in peels.retrospective_figure.alt
    assert (
        peeled(fitted, monkeypatch, lost).how_estimates_were_revised
        == "No fit to the shortened data converged."
    )
    peels = peeled(fitted, monkeypatch, lost, key="tag_retrospective")
    assert text(peels.how_recaptures_moved_estimates).endswith(
        "No fit to the shortened data converged."
    )


def test_recaptures_taken_off(fitted, monkeypatch):
    fits = [at(fitted.mpd.fit, b0, 0.5) for b0 in (1050, 880)]
    peels = peeled(fitted, monkeypatch, *fits, key="tag_retrospective")
    assert "up to two seasons" in peels.how_recaptures_moved_estimates
    assert text(peels.how_recaptures_moved_estimates).endswith(
        "ranged from 880 to 1 050 tonnes, against 1 000 with every recapture."
    )
    assert text(peels.whether_estimates_are_stable).endswith("moves B_0 by at most 12.0%.")
    assert "recaptures taken off" in peels.recaptures_figure.alt
    assert cells(peels.recaptures_table, 1) == [
        "Recaptures to 2010/11",
        "1 050",
        "+5.0",
        "525",
        "50.0",
    ]


def profiled(fitted, ages, first=(9, 0, 9), second=(9, 0, 9), **columns):
    """At 100, 200 and 300: the scores of the ages, of two tag cohorts, and of a firm prior."""
    scores = [
        ("ages", "Ages", np.nan, ages),
        ("tags", "A", 2001, first),
        ("tags", "B", 2002, second),
        ("priors", "Priors", np.nan, (50, 0, 50)),
    ]
    rows = [
        (*part, held, value)
        for *part, values in scores
        for held, value in zip((100, 200, 300), values, strict=True)
    ]
    frame = pd.DataFrame(rows, columns=["kind", "component", "release_season", "at", "value"])
    return profiles.Profiles(
        [frame.assign(**{"parameter": "b0", "failure": "", "converged": True} | columns)],
        fitted.given,
    )


@pytest.mark.parametrize(
    ("ages", "words"),
    [
        ([0, 3, 6], "A lower value is favoured by ‘Ages’."),
        ([6, 3, 0], "A higher value is favoured by ‘Ages’."),
        ([1, 0, 1], "No set of observations favours another value in that range."),
        ([0, 1, 2], "one set fits best at an end of it, so a conflict further out is untested."),
    ],
    ids=["lower", "higher", "none", "untested"],
)
def test_a_profile_clears_only_the_range_that_it_tried(fitted, ages, words):
    preference = text(profiled(fitted, ages).what_the_data_prefer)
    assert "With B₀ from 100 to 300 tonnes, the objective is least at 200" in preference
    assert preference.endswith(words)


def test_what_the_cohorts_prefer(fitted):
    def words(*cohorts):
        return text(profiled(fitted, [0, 0, 0], *cohorts).what_cohorts_prefer).partition(
            "releases: "
        )[2]

    down, up, content = (0, 3, 6), (6, 3, 0), (9, 0, 9)
    assert words(down, content) == "those of 2000/01 favour a lower B₀."
    assert words(content, up) == "those of 2001/02 favour a higher B₀."
    assert (
        words(up, down)
        == "those of 2001/02 favour a lower B₀ and those of 2000/01 favour a higher B₀."
    )
    assert words(content, content) == "none favours another B₀ in that range."


def test_a_profile_of_a_year_class_and_one_that_fails(fitted, monkeypatch):
    result = profiled(
        fitted, [1, 0, 1], parameter="year_class_2003", standardised=[0.5, 1.2, 1.6] * 4
    )
    assert "least at 200. That is before scaling to a mean of 1, after which it is 1.20." in text(
        result.what_the_data_prefer
    )
    assert result.profiles_figure.alt != result.cohorts_figure.alt
    refitted(monkeypatch, profiles, MemoryError("No room"), MemoryError("No room"))
    given = asking(
        fitted.given, profiles=[SimpleNamespace(parameter="steepness", values=[0.5, 0.6])]
    )
    result = steps.run_profiles(fitted.mpd, given)
    assert result.what_the_data_prefer == "None of the profiles could be computed."
    assert result.what_failed.startswith("The fit with Steepness at 0.500 failed. No room.")


# Casal2

CASAL2 = {"B0": 1000, "SSB 2012": 600, **dict.fromkeys("ABCDE", 10), "Objective": 50}


def checked(fitted, same=None, mode=None, theirs=CASAL2):
    """`same` and `mode` are how our results differ from Casal2's: at its values, and at our mode."""
    ours = (None if changes is None else CASAL2 | changes for changes in (same, mode))
    return Check(
        agreement.compared(theirs, *ours), "v1", same is not None and mode is not None, fitted.given
    )


@pytest.mark.parametrize(
    ("same", "words"),
    [
        ({}, "objective within 0.01, and in each season’s SSB within 0.01%."),
        ({"SSB 2012": 601}, "disagree at the same values of the parameters, in spawning biomass."),
        ({"A": 11, "B": 9}, "in the objective (A and B)."),
        (dict.fromkeys("ABCDE", 11) | {"B0": 900}, "in spawning biomass and five components of the objective."),
        ({"Objective": 51}, "of the parameters, in the objective."),
    ],
    ids=["agree", "biomass", "a few", "many", "total"],
)  # fmt: skip
def test_the_model_against_casal2(fitted, same, words):
    check = checked(fitted, same)
    assert check.how_models_compare.endswith(words)
    assert (
        ("They disagree" in notes(check.comparison_table))
        == bool(same)
        == bool(check.any_disagreement)
    )


@pytest.mark.parametrize(
    ("mode", "words"),
    [
        ({}, "within 0.1 of each other in the objective, and within 0.1% in B₀."),
        ({"B0": 1020}, "has a B₀ 2.0% higher than Casal2’s."),
        ({"Objective": 50.5}, "an objective 0.50 higher than Casal2’s, so this search stopped short of the best fit."),
        ({"Objective": 48, "B0": 950}, "an objective 2.00 lower and a B₀ 5.0% lower than Casal2’s, so Casal2 stopped short of the best fit."),
    ],
    ids=["same", "b0", "worse", "better"],
)  # fmt: skip
def test_the_fit_against_casal2(fitted, mode, words):
    assert checked(fitted, {}, mode).how_fits_compare.endswith(words)


def test_a_casal2_log_with_no_biomass_or_no_values(fitted):
    check = checked(fitted, {}, {}, theirs={key: CASAL2[key] for key in (*"ABCDE", "Objective")})
    assert check.how_models_compare.endswith("Casal2 reported no biomass.")
    assert check.how_fits_compare.endswith("in the objective.")
    check = checked(fitted, mode={"B0": 900})
    assert check.any_disagreement == "This model and Casal2 (v1) disagree, in spawning biomass."


# The fit and the chains


def test_where_the_restarts_ended(fitted):
    def mode(*rises):
        ends = pd.DataFrame(
            {
                "objective": fitted.mpd.objective + np.array(rises),
                "b0": 1000 * np.arange(1, len(rises) + 1),
                "status": 0.4,
            }
        )
        return replace(fitted.mpd, restarts=ends)

    assert mode(0, 0.001, 0).where_restarts_ended.endswith(": each returned to the same mode.")
    assert mode(3).where_restarts_ended.endswith(": it stopped at a worse fit.")
    assert mode(3).whether_another_mode_is_better == ""
    mixed = mode(-1, -2.5, 3, np.nan)
    assert mixed.where_restarts_ended.endswith(
        ": two found a better fit, one stopped at a worse fit and one failed."
    )
    assert text(mixed.whether_another_mode_is_better).endswith(
        "by 2.50 in the objective, and has a B₀ of 2 000 tonnes and a status of 40.0%."
    )


def test_the_weights_of_the_ages(fitted):
    def mode(*multipliers):
        return with_frames(
            fitted.mpd,
            age_weights=pd.DataFrame({"fishery": ["Line", "Pot"], "multiplier": multipliers}),
        )

    assert "from 0.60 to 1.30 (@tbl:weights), so the ages of Pot would lose" in text(
        mode(1.3, 0.6).what_weights_suggest
    )
    assert "so no fishery’s ages would lose" in mode(1.3, 0.9).what_weights_suggest
    assert replace(fitted.mpd, _settled=True).what_weights_suggest.startswith("Reweighting settled")
    assert "had not settled" in replace(fitted.mpd, _settled=False).what_weights_suggest
    assert fitted.mpd.weights_table.signs["–"].startswith("Too few seasons")


def test_the_residuals(fitted, unfitted):
    def lengths(*residuals):
        return text(
            with_frames(
                unfitted.mpd, length_fits=pd.DataFrame({"residual": residuals})
            ).how_lengths_fit
        )

    assert lengths(-2.5, 0, 1, 1.9).endswith("Of their 4 residuals, 25% lie beyond ±2.")
    assert lengths(-1, 1).endswith("none lie beyond ±2.")
    mpd = with_frames(fitted.mpd, index_fits=pd.DataFrame({"residual": [1.5, -2.2, 0.1]}))
    assert "three index values, the worst fitted has a residual of −2.2 standard" in text(
        mpd.how_indices_fit
    )
    assert (
        mpd.what_was_done
        == "fitted to tag recaptures, proportions at age and a survey index up to 2011/12"
    )
    assert "are at the MPD" in mpd.how_to_read_residuals
    mpd = with_frames(fitted.mpd, index_fits=pd.DataFrame({"residual": [0.4]}))
    assert mpd.how_indices_fit.startswith("The only index value has a residual of")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"dispersion": 2}, "a dispersion of 5.0, where 2 was assumed."),
        ({"cohorts": {2003: {"dispersion": 2}}}, "2.5 times the dispersions assumed."),
    ],
    ids=["one", "several"],
)
def test_the_dispersion_of_recaptures(fitted, options, words):
    # The mean square of the residuals is (4 + 1) / 2.
    pairs = pd.DataFrame({"residual": [2, -1] * 5, "expected": 3, "observed": 4})
    fit = replace(fitted.mpd.fit, model=read(recaptures=options)[0].model)
    mpd = with_frames(replace(fitted.mpd, fit=fit), tag_fits=pairs)
    assert mpd.what_dispersion_is_implied.endswith(words)
    assert "expects 30 recaptures, against 40 observed" in mpd.how_recaptures_fit


def test_the_posterior_predictive_intervals(fitted, sampled):
    at_mode = steps.check_posterior(fitted.mpd, fitted.stock, fitted.given)
    assert "two standard errors" in at_mode.what_cohort_bars_are
    assert "process error" in at_mode.what_index_bars_are
    tags, indices = (
        pd.DataFrame({"observed": seen, "lower": 2, "upper": 5})
        for seen in ([1, 2, 5, 6, 3], [3, 9])
    )
    both = replace(at_mode, tag_predictions=tags, index_predictions=indices, _stock=sampled.stock)
    assert both.how_many_are_predicted.endswith(
        "3 of the 5 totals of recaptures by cohort and season, and 1 of the 2 index values."
    )
    assert replace(both, index_predictions=indices[:0]).how_many_are_predicted.endswith(
        "and season."
    )
    assert replace(both, tag_predictions=tags[:0]).how_many_are_predicted.endswith(
        "hold 1 of the 2 index values."
    )
    assert both.what_index_bars_are == "Bars are 95% posterior predictive intervals."
    assert both.where_priors_are.endswith("in @fig:priors-1.")
    assert "histogram" in both.priors_figures["priors-1"].alt


def diagnosed(chains, *failed, divergent=0, **statistics):
    quantities = chains.diagnostics.assign(**statistics)
    return replace(
        chains,
        inference=replace(chains.inference, diagnosis=Diagnosis(quantities, divergent, failed)),
    )


def test_chains_that_converged(sampled):
    chains = sampled.chains
    assert text(chains.whether_they_converged) == (
        "They met these conditions. The largest R-hat was 1.008 and the smallest ESS 500. "
        "Of 20 draws, none diverged."
    )
    # Four chains of two quantities make eight, of which 4 + 1, 3 + 4 and 4 + 4 passed.
    for words in (
        "Of those 8 chains, three failed the test",
        "one the stationarity",
        "none their half-width",
    ):
        assert words in chains.how_single_chains_fared
    assert chains.where_diagnostics_are and chains.diagnostics_table
    longer = replace(chains.inference, posterior=replace(chains.inference.posterior, thinning=4))
    words = text(replace(chains, inference=longer).whether_they_converged)
    assert words.startswith("The chains fell short at first, so were run to 4 times the length")


def test_what_did_not_converge(fitted, sampled):
    chains = diagnosed(
        sampled.chains, "rhat", "ess", "divergent", divergent=3, rhat=[1.3, 1], ess=[900, 40]
    )
    assert chains.what_failed == (
        "R-hat reached 1.300, against 1.01; the smallest effective sample size was 40, against 400; "
        "three draws followed a divergence"
    )
    assert chains.whether_they_converged.startswith("They did not meet")
    assert (
        diagnosed(sampled.chains, "rhat", "ess", rhat=np.inf, ess=np.nan).what_failed
        == "a chain did not move"
    )
    lost = Inference(replace(fitted.mpd.fit, converged=False))
    assert replace(fitted.chains, inference=lost).what_failed.startswith("the search for the mode")


def test_each_figure_has_alt_text_of_its_own(fitted, unfitted, sampled):
    mpd, stock, advice = fitted.mpd, fitted.stock, fitted.advice
    checks = steps.check_posterior(mpd, stock, fitted.given)
    drawings = [
        mpd.ages_figure, mpd.mean_ages_figure, mpd.age_residuals_figure, mpd.recaptures_figure,
        unfitted.mpd.lengths_figure, stock.selectivity_figure, stock.year_classes_figure,
        stock.exploitation_figure, advice.trajectory_figure, advice.kobe_figure,
        checks.cohorts_figure, checks.indices_figure, sampled.chains.chains_figure,
    ]  # fmt: skip
    assert len({drawing.alt for drawing in drawings}) == len(drawings)
    assert stock.parameters_table.signs["–"] == "Does not apply."


def test_every_form_is_reached_and_prints_what_it_did(said):
    said.check("stock_assessment", last_digit=True)
