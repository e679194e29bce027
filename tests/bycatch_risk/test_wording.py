"""Every form of the paper's wording, from small inputs whose results can be worked by hand.

Unless a test says otherwise, F_msm is 0.1, so risk is medium from an F of 0.1, high from 0.15 and
extreme high from 0.2. Most species are named for their part in the case.
"""

from dataclasses import replace

import pytest
import shapely

from bycatch_risk.inputs import (
    ALASKA,
    BOX,
    OVERLAPS,
    ROW,
    SCORES,
    SHOTS,
    SPANS,
    SPECIES,
    Steps,
    line,
    polygons,
    project,
)
from support import run
from wgfsa import bycatch_risk
from wgfsa.paper.history.appendix import settings_table
from wgfsa.paper.markup import Markup, plain

pytestmark = pytest.mark.usefixtures("said", "undrawn")

SHARKS = ("High", "Extreme", "Worst")
JUDGED = {
    "E": "extreme high",
    "H": "high",
    "M": "medium",
    "e": "precautionary extreme high",
    "h": "precautionary high",
    "m": "precautionary medium",
}
OVERRIDES = "species,fishery,category,reason\n"


def adopted(rows, **keys):
    """The steps for rows of species, fishery, year, F and SE. Unknown has no reference points."""
    points = "species,group,f_msm\n"
    for name in dict.fromkeys(row[0] for row in rows):
        group = "chondrichthyan" if name in SHARKS else "teleost"
        points += f"{name},{group},{'' if name == 'Unknown' else 0.1}\n"
    rates = "species,fishery,year,f,se\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)
    return Steps(species=None, reference_points=points, other_mortality=rates, **keys)


def of_2010(fisheries):
    """Rows from each fishery's F by species, with a small SE unless that is given too."""
    return [
        (name, fishery, 2010, *(f if isinstance(f, tuple) else (f, 0.001)))
        for fishery, rates in fisheries.items()
        for name, f in rates.items()
    ]


def by_species(name, cases):
    """Cases of some species, parted by commas, and the text that they give."""
    return pytest.mark.parametrize(("species", name), cases, ids=[case[0] for case in cases])


def lines(table):
    """A table's rows and then its notes, as plain text."""

    def text(cell):
        return cell if isinstance(cell, str) else plain(Markup(cell["markdown"]))

    block = table.block()
    rows = [" | ".join(text(cell).strip() for cell in row["cells"]) for row in block["rows"]]
    return [*rows, *map(text, block["notes"])]


@pytest.fixture(scope="module")
def single(said):
    """One fishery, with a species for each kind of result."""
    rates = {
        "Unfished": 0,
        "Vague": (0.01, ""),
        "Low": 0.04,
        "Unsure": (0.09, 0.02),  # 0.09 + 1.645 × 0.02 = 0.123
        "Tied": 0.1,
        "Medium": 0.12,
        "Middling": 0.13,
        "High": 0.17,
        "Extreme": 0.35,
        "Equal": 0.35,
        "Worst": 0.5,
        "Spared": 0.9,
        "Unknown": 0.3,
    }
    judged = {f"Judged {n}": letter for n, letter in enumerate(JUDGED)}
    return adopted(
        of_2010({"Trawl": rates | dict.fromkeys(judged, 0.02)}),
        overrides=OVERRIDES + "Spared,,,Rare\n" + "".join(f"{name},,{letter},Gathers\n" for name, letter in judged.items()),
        history="species,year,category\nLow,2007,L\nTied,2007,L\nMedium,2007,L\nHigh,2007,E\nExtreme,2007,M\nWorst,2005,H\n",
    )  # fmt: skip


@pytest.fixture(scope="module")
def several(said):
    """A fishery for each kind of result."""
    fisheries = {
        "A": {"Extreme": 0.35, "Edge": 0.2, "High": 0.17, "Tied": 0.1, "Low": 0.01, "Spared": 0.9},
        "B": {"Extreme": 0.25, "Edge": 0.2, "Low": 0.01, "Summed": 0.07},
        "C": {"Tied": 0.1},
        "D": {"Low": 0.01, "Unsure": (0.09, 0.02), "Summed": 0.06},
        "E": {"Low": 0.02},
        "F": {"Spared": 0.5, "Low": 0.03},
        "G": {"Low": 0},
        "H": {"Spared": 0.5},
        "I": {"Unknown": 0.1},
    }
    return adopted(of_2010(fisheries), overrides=OVERRIDES + "Spared,,,Rare\n")


def verdicts(case):
    return {part.name: plain(part.verdict) for part in case.risk.fisheries}


# The verdict


@by_species(
    "verdict",
    [
        ("Medium", "Risk is medium for one species (Medium). The F of Medium is 1.2 times its Fmsm."),
        ("Low,Medium,High,Extreme,Worst", "Risk is extreme high for two species (Worst and Extreme), high for one (High) and medium for one (Medium). Worst is the hardest pressed, with F at 5.0 times Fmsm."),
        ("High,Unsure,Spared", "Risk is high for one species (High). Allowing for uncertainty puts one more at potential risk. Experts set aside the risk to one other. High is the hardest pressed of those that experts did not override, with F at 1.7 times Fmsm."),
        ("Equal,Extreme,Low", "Risk is extreme high for two species (Equal and Extreme). Equal and Extreme are the hardest pressed, with F at 3.5 times Fmsm."),
        ("Low,Unsure", "Allowing for uncertainty puts one species at potential risk (Unsure). Unsure is the hardest pressed, with F at 0.90 times Fmsm."),
        ("Low", "No species assessed is at risk, even allowing for uncertainty. The F of Low is about 0.4 times its Fmsm."),
        ("Vague", "No species assessed is at risk, although the error in its mortality is unknown. The F of Vague is about 0.1 times its Fmsm."),
        ("Low,Vague", "No species assessed is at risk, although the error in their mortality is not always known. Low is the hardest pressed, with F at about 0.4 times Fmsm."),
        ("Unfished,Spared", "Apart from what experts overrode, no species assessed is at risk, even allowing for uncertainty."),
        ("Unfished,Unknown", "Risk is low for the one species that could be assessed, but is unknown for the rest."),
        ("Unfished,Spared,Unknown", "Risk is low for the two species that could be assessed, apart from what experts overrode, but is unknown for the rest."),
        ("Unknown", "No species could be assessed."),
    ],
)  # fmt: skip
def test_the_verdict(single, species, verdict):
    assert plain(single.only(*species.split(",")).risk.cumulative.verdict) == verdict


def test_experts_categories_are_named(single):
    verdict = plain(single.risk.cumulative.verdict)
    for n, name in enumerate(JUDGED.values()):
        assert f"Experts put Judged {n} at {name} risk." in verdict
    assert plain(single.risk.how_overrides_count) == (
        "A result that they set aside is not counted as a risk. "
        "Where they chose a category above low, we count that."
    )


def test_the_abstract_names_only_the_highest_level(single, several):
    assert plain(single.only("Medium", "Middling", "High").risk.in_brief).startswith(
        "Risk is high for one species (High) and medium for two. High is"
    )
    assert plain(several.only("Summed").risk.in_brief) == (  # 0.07 + 0.06
        "With the fisheries added up, risk is medium for one species (Summed). "
        "The F of Summed is 1.3 times its Fmsm."
    )
    assert single.only("Unknown").risk.in_brief == "No species could be assessed."
    assert single.only("Unknown").rules.in_brief == ""


def test_a_tie_between_rounded_values_is_in_doubt_and_is_no_change(single):
    risk = single.only("Tied", "Low").risk
    assert "Rounding leaves the level in doubt for at least one species" in risk.in_brief
    assert plain(risk.fisheries[0].verdict).endswith(
        "The level of Tied is in doubt, because F equals a reference point to the two decimals "
        "that are known. The estimates are in @tbl:risk-trawl."
    )
    assert risk.fisheries[0].what_changed.startswith("No level that can be compared has changed since 2007")  # fmt: skip


# Low was L, Medium L, High E and Extreme M in 2007. Worst was H in 2005.
@by_species(
    "change",
    [
        ("Medium", "Since 2007, the level has risen for the one species that can be compared."),
        ("High", "Since 2007, the level has fallen for the one species that can be compared."),
        ("Low,Medium,Extreme", "Since 2007, the level has risen for two of the three species that can be compared."),
        ("Low,High,Vague", "Since 2007, the level has fallen for one of the two species that can be compared."),
        ("Low,Medium,High,Extreme", "Since 2007, the level has risen for two and fallen for one of the four species that can be compared."),
        ("Low,Worst", "Since the previous assessment, the level has risen for one of the two species that can be compared."),
        ("Vague", ""),
    ],
)  # fmt: skip
def test_levels_rise_and_fall(single, species, change):
    assert plain(single.only(*species.split(",")).risk.fisheries[0].what_changed) == change


@by_species(
    "summary",
    [
        ("Low", "gives the category of the one species."),
        ("Low,Medium,High", "gives the categories of the three species (one chondrichthyan and two teleosts)."),
        ("Low,Medium,Unknown", "gives the categories of the two species that could be assessed."),
        ("Low,High,Unknown", "gives the categories of the two species that could be assessed (one chondrichthyan and one teleost)."),
        ("Unknown", "counts the species in the data."),
    ],
)  # fmt: skip
def test_the_summary(single, species, summary):
    risk = single.only(*species.split(",")).risk
    assert plain(risk.what_the_summary_shows) == f"@tbl:summary {summary}"


def test_the_summary_counts_each_species_once(single, several):
    # Species; E, H, M; e, h, m; low, overridden and not assessable.
    assert lines(single.risk.summary_table) == ["Trawl | 19 | 3 | 1 | 3 | 0 | 0 | 1 | 3 | 7 | 1"]
    assert lines(several.risk.summary_table)[-2:] == [
        "I | 1 | – | – | – | – | – | – | – | – | 1",
        "Cumulative | 9 | 3 | 1 | 1 | 0 | 0 | 1 | 1 | 1 | 1",
    ]
    assert (single.risk.in_some_fishery, several.risk.in_some_fishery) == ("", " in at least one fishery")  # fmt: skip


def test_a_risk_that_only_the_sum_shows(several):
    assert plain(several.risk.what_only_the_sum_shows).startswith("For one species, F reaches")
    assert plain(several.risk.what_only_the_sum_shows).endswith("are added up: Summed.")
    assert several.only("Extreme", "Low").risk.what_only_the_sum_shows == ""
    assert plain(several.risk.where_the_groups_are) == (
        "The estimates are in @tbl:risk-cumulative and @fig:risk-cumulative."
    )


# Each fishery


def test_fisheries_are_ranked_by_the_species_that_they_overfish(several):
    each = verdicts(several)
    assert list(each)[:3] == ["A", "B", "C"]
    assert each["A"] == (
        "No fishery puts more species at medium risk or above than the A fishery, with four of the "
        "six species assessed, one of them only within rounding, not counting one that experts "
        "overrode (@tbl:risk-a and @fig:risk-a). The risk is extreme high for Extreme, and perhaps Edge."
    )
    assert each["B"] == (
        "Next by that count comes the B fishery, with two of the four species assessed "
        "(@tbl:risk-b and @fig:risk-b). Extreme is at extreme high risk, and perhaps Edge."
    )
    assert each["C"] == (
        "In the C fishery, F reaches Fmsm for one species only within rounding (@tbl:risk-c). "
        "Within rounding, the risk is medium for Tied."
    )


def test_a_fishery_names_its_highest_level(several):
    each = verdicts(several.only("Extreme", "High", "Low"))
    assert each["A"].endswith("The risk is extreme high for Extreme.")
    assert each["B"].endswith("Extreme is at extreme high risk.")
    assert verdicts(several.only("High", "Tied"))["A"].endswith("The risk is high for High.")


def test_fisheries_that_are_level(several):
    # Edge has an F of 0.2 in both.
    case = several.only("Extreme", "Edge")
    assert verdicts(case)["B"].startswith("Equal by that count is the B fishery, with each of the two species assessed")  # fmt: skip
    assert case.risk.where_the_risk_comes_from == (
        "The chief source of mortality for species at medium risk or above is the A fishery for one. "
        "For one species at medium risk or above, the highest mortality is the same in more than one fishery."
    )
    assert several.only("Edge").risk.where_the_risk_comes_from.startswith("For one species")


def test_pressure_is_f_over_its_limit_and_not_f_alone():
    # Slow is at 0.03 / 0.04 of its limit, and each Fast at no more than 0.16 / 0.8.
    rates = {"Slow": 0.03} | {f"Fast {n}": n / 100 for n in range(1, 17)}
    case = Steps(
        species=None,
        reference_points="species,f_msm\n" + "".join(f"{name},{0.04 if name == 'Slow' else 0.8}\n" for name in rates),
        other_mortality="species,fishery,year,f\n" + "".join(f"{name},A,2010,{f}\n" for name, f in rates.items()),
    )  # fmt: skip
    fishery = case.risk.fisheries[0]
    assert "Slow is the hardest pressed, with F at 0.75 times Fmsm." in plain(fishery.verdict)
    assert [row.partition(" | ")[0] for row in lines(fishery.risk_table)[:6]] == [
        "The low risks nearest to their limit",
        "Slow",
        *(f"Fast {n}" for n in (16, 15, 14, 13)),
    ]


def test_a_rate_just_short_of_its_limit(cold):
    assert plain(cold.only("Adopted").risk.cumulative.verdict).endswith("is just under 1 times its Fmsm.")  # fmt: skip


def test_fisheries_that_overfish_nothing(several):
    each = verdicts(several)
    assert each["D"] == (
        "No species assessed reaches Fmsm in the D fishery (@tbl:risk-d and @fig:risk-d); the "
        "nearest is Unsure, at 0.90 times that rate. Uncertainty puts Unsure at potential risk."
    )
    assert each["F"] == (
        "No species assessed reaches Fmsm in the F fishery (@tbl:risk-f), apart from any that "
        "experts overrode; the nearest is Low, at about 0.3 times that rate."
    )
    assert each["H"] == (
        "No species assessed suffers any mortality from the H fishery (@tbl:risk-h), apart from "
        "any that experts overrode."
    )
    assert plain(several.risk.other_fisheries) == (
        "The only species assessed in the E fishery is Low, with F at about 0.2 times Fmsm. "
        "No species assessed suffers any mortality from the G fishery. "
        "No species could be assessed in the I fishery."
    )


def test_a_table_explains_its_signs_and_what_it_leaves_out(single):
    part = single.risk.fisheries[0]
    assert lines(part.risk_table)[-3:] == [
        "Risk: E extreme high, H high, M medium and L low; e, h and m are the precautionary "
        "categories, and m is shown only where no other applies. The table leaves out three "
        "species at low risk.",
        "‡ F is adopted from another estimate.",
        "? F equals a reference point within rounding, so the level is in doubt.",
    ]
    assert lines(single.risk.all_species_table)[-1] == "* Overridden by experts."
    assert plain(single.risk.where_the_details_are).startswith("@tbl:all-species lists every")
    assert part.what_columns_mean.startswith("Species at risk are in order of")


def test_an_unknown_error_is_a_dash_and_gives_no_assurance():
    case = Steps(overlaps=OVERLAPS + "RJA,A,trawl,2010,0.01\n")
    risk = case.risk
    assert case.by_pair.se.isna().all() and set(case.by_pair.category) == {"L"}
    assert "at risk, although the error in its mortality is unknown" in plain(risk.in_brief)
    assert "A dash for SE means that it is unknown" in "".join(lines(risk.fisheries[0].risk_table))
    assert risk.fisheries[0].risk_figure is None  # one point is a sentence
    assert plain(case.mortality.which_errors_are_unknown) == (
        "The SE is unknown for every estimate of F, since no factor has a known variance. Only "
        "the range of the reference points then allows for uncertainty."
    )
    assert case.overlap.unless_one_value.endswith("so that the SE is too small")
    assert case.overlap.what_was_adopted.startswith("For the A fishery we start from existing")
    assert plain(risk.how_missing_scores_were_set).startswith(
        "Some scores are unknown for one species (@sec:details-by-species). Selectivity is"
    )
    # At 50 cm the selectivity is high.
    assert lines(risk.scores_table)[1:] == [
        "Raja alba | 1.00† | 1.00* | 0.00†",
        "* From the length at maturity.",
        "† The precautionary value.",
    ]
    assert plain(risk.where_the_details_are).endswith("@tbl:scores shows what stood in for unknown scores.")  # fmt: skip


def test_many_species():
    low, high = (
        [f"{name} {n}" for n in range(size)] for name, size in (("Low", 101), ("High", 71))
    )
    case = Steps(
        species=None,
        reference_points="species,group,f_msm,method\nShark,chondrichthyan,0.1,25\n" + "".join(f"{name},teleost,0.1,2\n" for name in low + high),
        overlaps=OVERLAPS + "".join(f"{name},A,trawl,2010,0.01\n" for name in low),
        other_mortality="species,fishery,year,f\nShark,B,2010,0.3\n" + "".join(f"{name},B,2010,0.17\n" for name in high),
    )  # fmt: skip
    risk = case.risk
    assert plain(risk.how_missing_scores_were_set).startswith("Some scores are unknown for 101 species. ")  # fmt: skip
    assert plain(risk.where_the_groups_are) == (
        "The estimates are in @tbl:risk-cumulative-chondrichthyans for chondrichthyans, and in "
        "@tbl:risk-cumulative-teleosts for teleosts."
    )
    sharks, teleosts = risk.groups
    assert sharks.what_labels_mark.endswith("in category e or E.")
    assert risk.fisheries[0].what_labels_mark.endswith("e or E, up to the first 70.")
    assert teleosts.what_labels_mark.endswith("h or above, up to the first 70.")
    assert case.only(*high[:70]).risk.groups[0].what_labels_mark.endswith("h or above.")
    assert risk.where_the_details_are.startswith("@tbl:species lists the species of the results")
    assert case.mortality.what_was_adopted.startswith("In 72 cases we adopted")


def test_a_plot_is_described(several):
    risk = several.only("Extreme", "High", "Low").risk
    assert risk.groups[0].risk_figure.alt == (
        "Cumulative fishing mortality of bycatch species: scatter plots against two reference "
        "points, for three species, of which two are at potential risk."
    )
    assert several.risk.groups[0].risk_figure.alt.endswith("seven are at potential risk before experts’ overrides.")  # fmt: skip
    assert risk.fisheries[0].risk_figure.alt.startswith("Fishing mortality in the A fishery: ")
    assert several.points.model_figure.alt.startswith("Biomass falls")


def test_overrides_in_one_of_several_fisheries():
    case = Steps(
        species=None,
        reference_points="species,f_msm\nKept,0.1\nPartial,0.1\nRaised,0.1\n",
        overlaps=OVERLAPS + "Kept,A,trawl,2010,0.3\nKept,B,trawl,2010,0.3\nPartial,A,trawl,2010,0.3\nRaised,A,trawl,2010,0.01\n",
        susceptibility=SCORES + "Partial,B,1,1,0\nKept,B,0.5,1,0\n",
        overrides=OVERRIDES + "Kept,A,,x\nPartial,A,,x\nRaised,A,high,x\n",
    )  # fmt: skip
    assert plain(case.only("Kept").risk.how_overrides_count).endswith(
        "risk to Kept still counts in full, because the other fisheries alone make a potential risk."
    )
    assert case.only("Partial").risk.how_overrides_count.endswith("risk, or are unknown.")
    assert plain(case.only("Raised").risk.how_overrides_count) == (
        "Where they chose a category above low, we count that, and the cumulative category is no lower."
    )
    assert "§ The sum lacks a fishery whose F is unknown." in lines(case.risk.groups[0].risk_table)
    assert plain(case.mortality.which_errors_are_unknown).startswith("The SE is unknown for three of the four estimates")  # fmt: skip
    assert plain(case.mortality.which_errors_are_unknown).endswith("and a sum’s SE is too small.")
    assert case.overlap.what_was_adopted.startswith("For the A and B fisheries we start")
    assert case.overlap.what_was_adopted.endswith("adds nothing to its cumulative mortality.")


# The management rules


@pytest.fixture(scope="module")
def lasting(said):
    """Each list of rates ends in 2010. The B fishery adds nothing to A."""
    rates = {
        "Grave": [0.01, 0.3, 0.3, 0.3],
        "Long": [0.01, *[0.12] * 7],
        "Brief": [0.01, 0.12, 0.12],  # with a mean of 0.083
        "Eased": [0.5, 0.01],
        **{f"New {n}": [0.12] for n in range(4)},
    }
    rows = [
        (name, "A", 2010 - back, f, 0.001)
        for name, series in rates.items()
        for back, f in enumerate(reversed(series))
    ]
    return adopted([*rows, ("Low", "B", 2010, 0, 0)])


@by_species(
    "advice",
    [
        ("Grave,Long", "The management rules call for F to be brought below Fmsm for Grave. A reduction may be needed for Long."),
        ("Brief", "No species has been at risk for long enough to set off a management rule."),
        ("Low", "No species is at a level of risk to which a management rule applies."),
        ("New 0,New 1,New 2", "The record is too short to test the management rules for New 0, New 1 and New 2."),
        ("New 0,New 1,New 2,New 3", "The record is too short to test the management rules for any of the four species at medium risk or above."),
        ("New 0,New 1,New 2,New 3,Eased", "The record is too short to test the management rules for four species."),
    ],
)  # fmt: skip
def test_the_advice(lasting, species, advice):
    assert plain(lasting.only(*species.split(",")).rules.advice) == advice


def test_the_years_at_each_level(lasting):
    rules = lasting.only("Grave", "Long", "Brief", "Eased", "New 0").rules
    assert lines(rules.runs_table) == [
        "Cumulative",
        "Grave | E | 3 | 3 | 3 | Reduce F below Fmsm",
        "Long | M | 7 | 0 | 0 | A reduction may be needed",
        "Brief | L | 2 | 0 | 0 | No rule applies yet",
        "New 0 | M | 1+ | 0 | 0 | The record is too short to tell",
        "Eased | E | 0 | 0 | 0 | No reduction needed",
        "A",
        "Grave | E | 3 | 3 | 3 | Reduce F below Fmsm",
        "Long | M | 7 | 0 | 0 | A reduction may be needed",
        "A species is listed under a fishery only if that fishery alone meets a rule.",
        "+ The run goes back as far as the record does, and may be longer.",
    ]
    assert rules.where_the_counts_are == "@tbl:management counts the years."
    assert rules.levels_and_rules.endswith("provisional management rules of @zhou2012safe")
    assert lines(rules.rules_table)[1:] == [
        "Consequence | No overfishing; the stock can stay above half its unfished size | "
        "Overfishing, which the stock can sustain | The stock may in time fall very low | "
        "The stock cannot last, and may die out",
        "Rule | No reduction | A reduction may be needed after seven years in a row | "
        "Reduce F below Fmsm after five years in a row | "
        "Reduce F below Fmsm after three years in a row",
    ]


def test_a_last_year_above_the_mean_is_rising_and_one_below_it_is_not(lasting):
    assert plain(lasting.rules.what_is_rising) == (
        "In 2010 alone, the cumulative F of Brief is at a higher level of risk than its mean."
    )
    assert plain(lasting.rules.in_brief).startswith(
        "For one species the risk in 2010 alone is higher than that of the mean F."
    )
    assert lasting.only("Eased").rules.what_is_rising == ""


def test_the_rules_are_untested_for_what_was_not_assessed(single):
    rules = single.only("Low", "Unknown").rules
    assert plain(rules.in_brief) == "The rules are untested for the one species that could not be assessed."  # fmt: skip
    assert rules.how_years_were_counted.startswith("Years for which this paper has no estimate")


def test_the_rules_give_no_all_clear_to_what_experts_overrode(single):
    for overridden in ("Spared", "Judged 1"):
        advice = single.only("Low", overridden).rules.advice
        assert advice.startswith("Apart from what experts overrode")


def test_with_no_rules():
    case = Steps(
        species=SPECIES + "Raja nova,teleost,,,0.2,\n",
        # F_msm is 0.41 × 0.1, and the mean F is (3 × 0.03 + 0.1) / 4 = 0.0475.
        overlaps=SPANS + "RJA,A,trawl,2009,0.03,2007\nRJA,A,trawl,2010,0.1,\n",
        management_rules=False,
    )
    assert plain(case.risk.in_brief).endswith("1.2 times its Fmsm. One species could not be assessed.")  # fmt: skip
    assert plain(case.rules.what_is_rising).startswith("In 2010 alone, the F of Raja alba is at a higher")  # fmt: skip
    assert case.rules.how_years_were_counted.startswith("A mean over several years")
    assert case.rules.levels_and_rules == "the four levels of risk of @zhou2012safe"
    assert case.rules.advice == "" and len(lines(case.rules.rules_table)) == 2
    assert "One species could not be assessed (Raja nova)." in case.warnings
    assert (
        "One species took a precautionary value for a missing score (Raja alba)." in case.warnings
    )


# The discussion


def test_the_group_that_bears_the_risk(single):
    def origin(*species):
        return single.only("Low", *species).risk.where_the_risk_comes_from

    assert origin("Medium", "High", "Extreme") == "Of the three species at medium risk or above, two are chondrichthyans."  # fmt: skip
    assert origin("Medium", "Middling", "High") == "Of the three species at medium risk or above, two are teleosts."  # fmt: skip
    assert origin("High", "Extreme", "Worst") == "Of the three species at medium risk or above, all are chondrichthyans."  # fmt: skip
    assert origin("High", "Extreme") == "Both species at medium risk or above are chondrichthyans."
    assert origin("Medium", "High") == ""


def test_the_chief_source_has_the_highest_rate(several):
    # Extreme has 0.35 from A and 0.25 from B; Summed 0.07 from B and 0.06 from D.
    assert several.only("Summed").risk.where_the_risk_comes_from == (
        "The chief source of mortality for species at medium risk or above is the B fishery."
    )
    assert several.only("Extreme", "High", "Summed").risk.where_the_risk_comes_from.endswith(
        "The chief source of their mortality is the A fishery for two and the B fishery for one."
    )


# Halved, Medium (0.12) drops below 0.1 and Extreme (0.35) does not. Doubled, Unsure (0.09) passes
# it and Low (0.04) does not.
@by_species(
    "ending",
    [
        ("Low", "would not bring any species assessed to Fmsm."),
        ("Low,Extreme", "would not change which species reach Fmsm."),
        ("Unsure,Medium,Extreme", "now two, would be one if every F were halved and three if it were doubled."),
        ("Medium,Extreme,Spared", "now two without those overridden, would be one if every F were halved and unchanged if it were doubled."),
        ("Unsure,Extreme", "now one, would be unchanged if every F were halved and two if it were doubled."),
        ("Unsure", "now none, would be one if every F were doubled."),
        ("Low,Spared", "overrode, an error of a factor of two in F would not bring any species assessed to Fmsm."),
        ("Extreme,Spared", "overrode, an error of a factor of two in F would not change which species reach Fmsm."),
    ],
)  # fmt: skip
def test_an_error_of_a_factor_of_two(single, species, ending):
    assert plain(single.only(*species.split(",")).risk.what_it_depends_on).endswith(ending)


# The reference points


@pytest.fixture(scope="module")
def cold(said):
    """For a teleost with L∞ 100 cm and k 0.1 at 1 °C, F_msm is 0.053 by method 3 and 0.123 by 5."""
    lives = {f"Cold {n}": "1," for n in range(5)}
    lives |= {"Safe": "1,", "Slow": "1,0.03", "Slower": "1,0.02", "Frozen": "-1,", "Adopted": "1,"}
    rates = {name: 0.1 if name.startswith("Cold") else 0.001 for name in lives} | {
        "Adopted": 0.0998
    }
    return Steps(
        species="species,group,linf_cm,k,temperature_c,m\n" + "".join(f"{name},teleost,100,0.1,{life}\n" for name, life in lives.items()),
        reference_points="species,f_msm\nAdopted,0.1\n",
        other_mortality="species,fishery,year,f\n" + "".join(f"{name},A,2010,{f}\n" for name, f in rates.items()),
    )  # fmt: skip


@by_species(
    "ending",
    [
        ("Frozen", "does not exist below that. That rules it out for one species."),
        ("Safe", "We used it for one species living below 2 °C, where it is probably too low."),
        ("Slow,Slower", "two species living below 2 °C, where it is probably too low."),
        ("Safe,Cold 0,Slow", "three species living below 2 °C, where it is probably too low; it gives the lowest value for two of them."),
        ("Safe,Cold 0", "it gives the lowest value for each of them."),
    ],
)  # fmt: skip
def test_method_3_in_cold_water(cold, species, ending):
    assert cold.only(*species.split(",")).points.where_method_3_fails.endswith(ending)


def test_leaving_out_method_3(cold):
    def ending(*species):
        return plain(cold.only(*species).risk.what_it_depends_on).partition("too cold for it ")[2]

    # An F of 0.1 is above the mean of the two methods, 0.088, and below method 5 alone.
    assert ending("Cold 0", "Safe") == "changes the code of Cold 0 from hM to m or L."
    assert ending(*(f"Cold {n}" for n in range(5))) == "changes the code of five species."
    assert ending("Safe") == "changes no risk code."


def test_the_lowest_reference_point():
    points = "species,f_msm,f_msm_min\nNear,0.1,0.03\nFar,0.1,0.05\n"
    rates = "species,fishery,year,f\nNear,A,2010,0.04\nFar,A,2010,0.04\n"
    risk = Steps(species=None, reference_points=points, other_mortality=rates).risk
    assert plain(risk.what_it_depends_on).endswith("lowest estimate of Fmsm would put one at or above it.")  # fmt: skip


def test_where_the_reference_points_came_from(cold):
    assert plain(cold.points.where_they_came_from).startswith(
        "@sec:details-by-species gives the value by each method. For one species we adopted "
        "existing estimates, as their authors derived them. Those of one species lack"
    )
    assert cold.only("Adopted").points.where_they_came_from.startswith("For every species we adopted")  # fmt: skip
    assert cold.points.whose_omega == " [@zhou2012safe]"
    assert lines(cold.only("Safe").points.methods_table) == [
        "Safe | – | – | 0.053 | – | 0.123 | – | 0.088",
        "– The method cannot be applied to the species.",
    ]


# Gears and logbooks

EVERY_GEAR = SHOTS + (
    "Trawl,trawl,2010,-60.5,179.4,-60.5,179.6,,,\n"
    "Seine,seine,2010,-60.5,179.5,,,,,\nSeine,seine,2010,-60.5,-179.5,,,,1000,\n"
    "Net,gillnet,2010,-60.5,179.5,,,,,\n"
    "Line,longline,2010,-60.5,179.4,-60.5,179.6,,,\nLine,longline,2008,-60.5,179.4,-60.5,179.6,,,\n"
)
BORROWED = "that Zhou et al. (2012) took for south-eastern Australia"


@pytest.fixture(scope="module")
def logged(said):
    return Steps(
        species="species,group,m,lmax_cm\nRJA,chondrichthyan,0.1,100\n",
        shots=EVERY_GEAR,
        ranges=polygons([("RJA", BOX)]),
        jurisdiction=polygons([("", shapely.box(170, -70, 180, -50))]),
        susceptibility=SCORES + "RJA,Line,1,1,high\n",
        trawl_width_m=25,
        last_years=2,
        region="the Ross Sea",
    )


def test_the_sources_measurements_are_credited(logged):
    overlap = logged.overlap
    assert plain(overlap.what_towed_gears_affect) == (
        "For a trawl, a_t is the area swept between the wings of the net. We gave every shot a wing "
        "spread of 25 m. For a Danish seine, a_t is the circle that the net encloses. Where the "
        f"logbook gave no value (one shot), we used a net of 2\u202f000 m, the length {BORROWED}."
    )
    assert overlap.measurements_assumed("gillnet").endswith(
        f"a net of 3\u202f700 m or a soak of 2.39 hours, the length and soak time {BORROWED}."
    )
    assert overlap.measurements_assumed("longline") == f"We gave every shot a band of 1\u202f000 m, the width {BORROWED}."  # fmt: skip
    assert overlap.gillnet_retained == f"0.4, the value {BORROWED}"
    assert plain(overlap.speeds_assumed) == "For one species the greatest length stood in for the length at maturity, which raises F."  # fmt: skip
    assert "first clipped to the jurisdiction" in overlap.how_shots_were_cut
    assert plain(logged.mortality.what_rho_is).startswith(
        "Here rho is 0.73 (standard error 0.18) for the Line fishery, as @zhou2012safe found"
    )
    assert logged.mortality.what_rho_assumes.startswith("The longline correction assumes")
    assert plain(logged.mortality.where_medium_differs).endswith("encounterability and 0.34 for survival from a gillnet.")  # fmt: skip
    assert logged.fishing.in_region == " in the Ross Sea"
    assert logged.fishing.which_years_count == "Earlier years serve only to count how long a risk has lasted."  # fmt: skip


def test_the_authors_measurements_are_not():
    case = Steps(
        shots=SHOTS + "Seine,seine,2010,-60.5,179.5,,,,,\nSeine,seine,2010,-60.5,179.5,,,,1000,\n",
        ranges=polygons([("RJA", BOX)]),
        overlaps=OVERLAPS + "RJA,Net,gillnet,2010,0.1\n",
        seine_net_length_m=900,
        seine_tows=True,
        gillnet_retained=0.5,
    )
    assert plain(case.overlap.what_towed_gears_affect).endswith(
        "along which it was towed. Where the logbook gave no value (one shot), we used a net of 900 m."
    )
    assert case.overlap.gillnet_retained == "0.5"
    assert case.overlap.how_shots_were_cut.endswith(
        "ellipsoid. A shot with no separate end was centred on its start."
    )
    assert case.overlap.what_an_adopted_gillnet_means.startswith("We take an existing overlap")
    assert case.mortality.where_medium_differs.endswith("medium is 0.34 for survival from a gillnet.")  # fmt: skip


def test_logbooks_and_their_maps(logged):
    parts = {part.name: part for part in logged.risk.fisheries}
    assert plain(parts["Line"].what_logbooks_hold) == "The fishery’s logbooks hold one shot in the years assessed (@fig:effort-line)."  # fmt: skip
    assert plain(parts["Seine"].what_logbooks_hold) == (
        "The fishery’s logbooks hold two shots (@fig:effort-seine). One shot starts outside the "
        "jurisdiction, where fishing is not counted."
    )
    assert parts["Seine"].effort_figure.alt == "Map of the two shots of the Seine fishery."
    # At 60.5°S a degree of longitude is half as long as one of latitude.
    assert parts["Line"].cell_size == "0.02° of latitude by 0.05° of longitude"
    assert plain(parts["Line"].what_else_is_mapped) == (
        "The range of RJA is outlined in green. Grey lines bound CCAMLR’s small-scale research units."
    )
    assert plain(parts["Line"].what_columns_mean).endswith("and F includes rho. Survival is S.")
    assert plain(parts["Net"].what_columns_mean).endswith(" c the catchability. Every fish caught is taken to die.")  # fmt: skip
    # High survival is 0.67, so the share killed, after the overlap and q, is 0.33.
    assert lines(parts["Line"].risk_table)[1].split(" | ")[2:4] == ["1.00", "0.33"]
    assert r"q^\lambda$ the catchability." in parts["Trawl"].what_columns_mean


def test_the_settings_are_those_that_played_a_part(logged):
    settings = logged.fishing.settings(logged.mortality, logged.points)
    assert [(each.name, each.value, each.unit) for each in settings[2:]] == [
        ("Wing spread of a trawl, if unrecorded", 25, "m"),
        ("Length of a seine, if unrecorded", 2000, "m"),
        ("Seine tows counted", False, ""),
        ("Length of a gillnet, if unrecorded", 3700, "m"),
        ("Gillnet soak time, if unrecorded", 2.39, "hours"),
        ("Unit of length in the swimming speed", "m", ""),
        ("Share of sizes that a gillnet retains", 0.4, ""),
        ("Width affected by a longline", 1000, "m"),
        ("Sample size behind the variance of a score", 10, ""),
        ("Correction ρ for the Line fishery", "0.73", ""),
        ("Ratio ω for chondrichthyans", 0.41, ""),
        ("Years at medium risk before its rule applies", 7, ""),
        ("Years at high risk before its rule applies", 5, ""),
        ("Years at extreme high risk before its rule applies", 3, ""),
    ]


@pytest.fixture(scope="module")
def calibrated(said):
    return Steps(
        overlaps=OVERLAPS + "RJA,A,longline,2008,0.1\nLing,A,longline,2008,0.2\nRJA,A,longline,2010,0.1\nRJA,88.1,longline,2010,0.1\n",
        targets="species,fishery,year,f\nLing,A,2008,0.08\n",
        rho_by_fishery={"88.1": 0.05},
        last_years=1,
    )  # fmt: skip


def test_the_longline_correction(calibrated):
    mortality = calibrated.mortality
    # 0.08 / 0.2, and each error is in the source's proportion of 0.18 to 0.73.
    assert plain(mortality.what_rho_is) == (
        "Here rho is 0.050 (assumed, with standard error 0.012) for the 88.1 fishery and "
        "0.40 (standard error 0.099) for the A fishery (@tbl:rho)."
    )
    assert calibrated.fishing.which_years_count == "Earlier years are left out of the mean."
    settings = settings_table(calibrated.given, calibrated.fishing.settings(mortality, calibrated.points))  # fmt: skip
    assert "Correction ρ for the 88.1 fishery | 0.050 | given" in lines(settings)
    assert "score of Ling was taken as high" in mortality.target_scores_assumed
    assert "may understate every" in mortality.target_scores_assumed
    assert "target species (Ling) is taken as high" in calibrated.warnings
    assert mortality.where_medium_differs.endswith("0.66 for a longline’s encounterability.")


def test_shots_that_miss_every_range():
    shots = SHOTS + line(year=2009) + line(sign="") + line("Astray", sign="")
    case = Steps(shots=shots, ranges=ALASKA)
    assert case.overlap.what_missed == (
        "No shot of Astray lies in any species’ range, so the positions are in doubt and the risk "
        "from that fishery is untested. No shot of Line in 2010 lies in any species’ range; if the "
        "positions are wrong, the risk is understated."
    )
    assert "For two shots, the position lies in no species’ range, but would if its longitude" in case.warnings  # fmt: skip


# The data, and what is doubtful in them


def test_years_and_names_that_are_left_out():
    case = Steps(
        2011,
        shots=SHOTS + line(year=2008) + line() + line(year=2012) + line("Old", 2001),
        ranges=ALASKA,
        overlaps=OVERLAPS + "RJA,A,trawl,2009,2\nRJA,A,trawl,2010,0.1\nCod,A,trawl,2010,0.1\nRJA,A,trawl,2012,0.1\nRJA,A,trawl,2013,0.1\n",
        other_mortality="species,fishery,year,f\nRJA,A,2012,0.1\n",
        targets="species,fishery,year,f\nRJA,Line,2012,0.1\n",
        history="species,fishery,year,category\nRJA,A,2011,L\nRJA,Z,2007,L\n",
        first_season=2005,
    )  # fmt: skip
    assert case.fishing.which_years_count == (
        "Fishing mortality is the mean over the years shown. There are no data after 2010. We left "
        "out one shot, two overlaps, one adopted estimate, one target species’ estimate and one "
        "assessment result as too recent for this paper."
    )
    assert case.fishing.what_was_unmatched.startswith("One name in the data matched no species")
    for statement in (
        "Old has no fishing on record from 2005, and is left out.",
        "The data of Line stop in 2010, before 2011.",
        "Line has no data for 2009, so its mean is over the other years.",
        "The overlaps lack some years for one species, such as Cod in A,",
        "The overlaps include a name that matched none of the species listed (Cod).",
        "The earlier assessments for Z were not used",
        "Some overlaps are above 1",
    ):
        assert statement in case.warnings


def test_unlikely_values():
    case = Steps(
        species="species,group,m,linf_cm,max_age\nFast,teleost,9.9,,\nLong,teleost,,999,\nOld,teleost,,,300\nTorn,teleost,2,,40\n",
        reference_points="species,f_msm\nLong,12\n",
        shots=SHOTS + "A,longline,2010,0,0,0,1,,,\nA,longline,2010,0,5,0,5,999,,\n",
        ranges=polygons([("Old", shapely.box(-1, -1, 6, 1))]),
        other_mortality="species,fishery,year,f\nFast,B,2010,4\n",
        targets="species,fishery,f\nOld,A,4\n",
    )  # fmt: skip
    for statement in (
        "natural mortality is over 3 a year for Fast,",
        "unlike those of any such fish, for Long,",
        "is improbably high for Old,",
        "differ more than tenfold for Torn,",
        "The sustainable fishing mortality of Long is over 3 a year",
        "The adopted fishing mortality of Fast is over 3 a year",
        "The assessed fishing mortality of Old is over 3 a year",
        "row 3: For one shot, the width is unlike that of a real longline",
        "row 2: For one shot, the position is 0°, 0°",
        "row 2: For one shot, the end is over 100 km from the start.",  # a degree is 111 km
        "row 3: For one shot, the end is at the start",
    ):
        assert statement in case.warnings


def test_a_species_of_the_last_report_is_gone(tmp_path):
    last = run(project(tmp_path, "", 2009, overlaps=OVERLAPS + "RJA,A,trawl,2009,0.1\n"), tmp_path / "out")  # fmt: skip
    case = Steps(
        species="species,group,m\nCod,teleost,0.2\n",
        overlaps=OVERLAPS + "Cod,A,trawl,2010,0.1\n",
        previous=last.folder,
    )
    assert "The last assessment covered Raja alba, which this one does not." in case.warnings


def test_the_causes_of_differences_from_published_results():
    case = Steps(overlaps=ROW, published="species,fishery,f,se,code\nRJA,A,0.3,0.01,EeHhM\n")
    comparison = bycatch_risk.compare_with_published(case.risk, case.data)
    assert (comparison.compared, comparison.same_f, comparison.same_code) == (1, 0, 1)
    assert lines(comparison.results_table)[1:] == [
        "Raja alba | 0.100 | 0.30 | – | 0.01 | EeHhM | EeHhM | b",
        "– Unknown.",
    ]
    assert lines(comparison.causes_table)[0].startswith("b | 1 | The printed F is not the product")
    assert "up to 0.015 in a sum" in plain(comparison.how_differences_arise)
    causes = ["rounding", "product", "sum", "slip", "se", "points", "unexplained"]
    every = replace(comparison, results=comparison.results.assign(causes=[causes]))
    assert lines(every.causes_table)[2] == "c | 1 | The differences in the species’ fisheries add up to more than 0.015."  # fmt: skip


def test_every_form_is_reached_and_prints_what_it_did(said):
    said.check("bycatch_risk")
