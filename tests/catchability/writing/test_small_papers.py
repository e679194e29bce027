"""Papers from few or patchy inputs."""

import numpy as np
import pytest

from catchability.papers import (
    DAMAGE,
    DEPTH,
    GEAR,
    OPERATIONS,
    SUPPLIED,
    calculated,
    illustrated,
    paper,
    project,
    values,
)
from support import run, write
from wgfsa.errors import InputError
from wgfsa.runs.jobs import plan


def test_gear_and_depth_alone_make_a_short_paper(tmp_path):
    report = run(project(tmp_path, DEPTH), tmp_path / "out", formats="html,pdf")
    hooks = report.result("hook_depths")
    means = np.exp(5 * hooks.depth_m / 1000).groupby(hooks.period).mean()
    factors = report.result("factors")
    assert factors.factor.tolist() == ["depth", "product", "mean"]
    assert factors.delta_q.tolist() == pytest.approx([means["new"] / means["old"]] * 3)
    assert len(report.pdf.pages) <= 6 and not report.warnings
    assert "from depth of gear alone" in report.text and "higher for opah" in report.text
    assert not any(word in report.text for word in ("tuna", "1950", "Japan", "monofilament"))


def test_dawn_soak_and_catch_rates_worked_by_hand(tmp_path):
    tables = {
        "operations": OPERATIONS + "a,04:00,06:00,10:00,14:00\nb,06:00,08:00,16:00,20:00\n",
        "timing_coefficients": "species,dawn,dusk,se_dawn,se_dusk\ncod,0.4,0.2,0.1,0.1\n",
        "soak_coefficients": "species,slope,se\ncod,0.05,0.01\n",
        "bait_loss": "soak_hours,examined,lost\n5,100,0\n",
        "cpue": "species,period,year,cpue\ncod,a,2020,8\ncod,,2021,6\ncod,b,2024,2\ncod,b,2026,9\n",
    }
    report = paper(tmp_path, tables, "cpue_power: 0.5")
    log_q = 0.4 * (0.25 - 1) + 0.2 * 0.5 + 0.05 * (11 - 7)
    assert values(report, "timing") == pytest.approx([np.exp(-0.2)])
    assert values(report, "timing", "no_interval") == ["no covariance"]
    assert values(report, "soak", "upper") == pytest.approx([np.exp(0.2 + 1.96 * 0.04)], rel=0.003)
    assert values(report, "product") == pytest.approx([np.exp(log_q)])
    assert "ends in 2024" in report.warnings
    assert "One record of catch rates after 2025 was left out" in report.text
    assert report.result("abundance").corrected.tolist() == pytest.approx([0.25**2])


def test_a_supplied_value_wins_keeps_its_limits_and_corrects_the_years_between(tmp_path):
    tables = DEPTH | {
        "supplied": SUPPLIED + "Depth of gear,,,2,My *trial* $x$,1.5,4\nlights_#1,opah,,8,A,,\n",
        "cpue": "species,period,year,cpue\nopah,old,2021,8\nopah,,2022,8\nopah,new,2025,8\n",
    }
    write(tmp_path, {"notes.md": "# Discussion\n\nDepth gave {{ depth_opah_new_interval }}.\n"})
    report = paper(tmp_path, tables, "commentary: notes.md")
    assert "Depth gave 2.00 (1.5" in report.text.replace("\u00a0", " ")
    product = report.result("factors").query("factor == 'product'").iloc[0]
    assert [product.delta_q, product.lower, product.upper] == pytest.approx([16, 12, 32], rel=0.02)
    assert report.result("cpue").corrected.tolist() == pytest.approx([8, 4, 0.5])
    assert "My *trial* $x$" in report.text and "Computed value that it replaces" in report.text


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"shark_damage": DAMAGE + "cod,a,0,0\ncod,b,5,0\n"}, "No change could be estimated"),
        ({"shark_damage": DAMAGE + "cod,a,9,0\ncod,b,5,5\nling,a,3,1\nling,c,4,0\n"}, "It could not be estimated for ling"),
        ({"shark_damage": DAMAGE + "".join(f"s{n},a,90,9\ns{n},b,90,{n}\n" for n in range(10))}, "10 species"),
        ({"lengths": "species,period,length_cm\ncod,a,100\ncod,b,50\ncod,b,\n"}, "No interval can be given"),
        ({"weights": "species,period,weight_kg\ncod,a,0.2\ncod,a,0.9\ncod,b,1\ncod,b,1\n"}, "feeding motivation alone"),
        ({"catch_rates": "species,period,catch_rate,hooks\ncod,a,0,\nAll,a,0,10\ncod,b,5,\ntotal,b,5,1000\n"}, "gear saturation"),
        ({"branchline_trials": "species,multi,mono\ncod,5,9\nling,0,0\nray,0,3\n", "branchline_shares": "period,monofilament_share\na,1\nb,0\n"}, "Too few were caught"),
        ({"soak_times": "period,soak_hours\na,5\nb,9\n", "bait_loss": "period,soak_hours,examined,lost\na,5,10,2\nb,5,10,7\n"}, "lower for all species"),
        ({"gear": GEAR + "$a_1$,1,0,0,5,5\n*b* @c,1,0,0,5,5\n", "supplied": "factor,species,delta_q,source\n<i>x</i>,#cod [1],2,`s`\n", "cpue": "species,period,cpue\n#cod [1],$a_1$,0\nling,$a_1$,1\nling,*b* @c,0\n"}, "in period *b* @c was higher for #cod [1]"),
    ],
)  # fmt: skip
def test_small_and_patchy_inputs_make_a_true_paper(tmp_path, tables, words):
    # The other cases have one species and two periods, whose figure the short paper draws.
    drawn = "shark_damage" in tables or "gear" in tables
    assert words in (illustrated if drawn else paper)(tmp_path, tables).text


def test_a_paper_on_the_drafts_formula_for_scavengers_says_what_ours_would_do(tmp_path):
    tables = {"shark_damage": DAMAGE + "cod,a,100,25\ncod,b,100,0\n"}
    report = paper(tmp_path, tables, "formulas: {scavengers: draft}")
    assert values(report, "scavengers") == pytest.approx([0.8])
    assert "its inverse would multiply Δq by 1.56" in report.text.split("Introduction")[0]


def test_raised_counts_weight_the_lengths_of_one_unnamed_species(tmp_path):
    lengths = "period,length_cm,fish\na,40,9.5\na,80,0.5\na,0,0\nb,40,1\nb,80,3\n"
    report = paper(tmp_path, {"lengths": lengths}, "search_exponent: 1")
    assert values(report, "movement") == pytest.approx([70 / 42])
    notes = report.text.partition("Notes on the data")[2]
    assert "name no species" in notes and "raised numbers of fish" in notes
    assert "= 1. " in report.text and ", as in Ward" not in report.text


def test_a_table_with_no_species_takes_the_only_one_and_later_years_stop_nothing(tmp_path):
    tables = DEPTH | {"cpue": "period,year,cpue\nold,2020,8\nnew,2025,4\nnew,2026,?\n"}
    change = calculated(project(tmp_path, tables), "draws=100").result("abundance")
    assert change[["species", "nominal"]].to_numpy().tolist() == [["opah", 0.5]]
    tables["depth_coefficients"] += "cod,-7,5,0,0\n"
    with pytest.raises(InputError, match="no column 'species', and the paper has 2"):
        plan(project(tmp_path, tables))
