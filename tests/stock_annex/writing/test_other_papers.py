"""The annex's account of the assessment's settings, and of lost gear."""

import json

import pytest
from pydantic import BaseModel

from stock_annex.annexes import LING, data, drafted
from support import write
from wgfsa.errors import InputError
from wgfsa.stock import plan
from wgfsa.stock_assessment import Parameters
from wgfsa.stock_assessment.method.model import annual_cycle, keys

CATCHES = "season,fishery,catch_t\n2020,North,100\n2021,North,60\n2021,South,40\n2021,Discards,5\n"
ASSESSMENT = """extends: base.yaml
analysis: stock_assessment
annex: not/written/yet
fisheries: {North: {selectivity: logistic}, South: {selectivity_of: North}}
mcmc: {chains: 3}
projection: {years: 20, catch_split: {North: 0.75, South: 0.25}, depletion_risk: 0.05}
"""


def test_the_defaults_that_the_annex_describes_are_the_assessment_s():
    def compare(ours, theirs):
        for name, field in ours.model_fields.items():
            other = theirs.model_fields[name]
            if isinstance(field.default, BaseModel):
                compare(type(field.default), type(other.default))
            else:
                assert field.default == other.default, name

    compare(plan.Method, Parameters)
    compare(plan.Fishery, keys.Fishery)
    compare(plan.Step, annual_cycle.Step)


def lost_gear(folder, simulated=False):
    rows = [
        {"season": season, "scenario": scenario, "quantity": "tonnes", "estimate": t, "p10": 1, "p90": 30}
        for season, scenario, t in ((2020, "base", 4), (2021, "base", 8), (2021, "lower", 2), (2022, "base", 9))
    ]  # fmt: skip
    head = {"format": 1, "analysis": "lost_gear", "season": 2022, "simulated": simulated}
    (folder / "gear").mkdir()
    write(
        folder / "gear",
        {
            "results.json": json.dumps(head | {"results": {"losses": rows}}),
            "manifest.json": json.dumps({"format": 1, "parameters": {}, "inputs": []}),
        },
    )


def test_the_text_follows_the_assessment_s_file_and_the_lost_gear_report(tmp_path):
    write(tmp_path, {"a.yaml": ASSESSMENT, "base.yaml": "season: 2021\nmax_age: 30\n"})
    lost_gear(tmp_path)
    text = drafted(tmp_path, LING + "assessment: a.yaml\nlost_gear: gear\n", catches=CATCHES).text
    for words in (
        "include 5.0 tonnes discarded",
        "lost lines killed 12 tonnes in 2019/20 to 2020/21, or 5.9% of",
        "plus group at 30",
        "logistic for North. For the rest of the catch, Discards takes the curve of the largest fishery",
        "South takes that of North",
        "Some of its values differ from those of Table",
        "apart from those of the last six recruitments",
        "in three chains",
        "projected for 20 years",
        "75% to North and 25% to South",
        "at most 5%",
        "These depart from CCAMLR",
    ):
        assert words in text


def test_the_wrong_kind_of_file_or_a_simulated_report_is_refused(tmp_path):
    lost_gear(tmp_path, simulated=True)
    with pytest.raises(InputError, match="is from simulated data"):
        data(tmp_path, "lost_gear: gear\n")
    with pytest.raises(InputError, match="not a stock assessment's parameter file"):
        data(tmp_path, "assessment: p.yaml\n")
