"""What keeps a doubtful limit from being given quietly. Nothing here samples a posterior."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from assessing import casal2_model, prepared, report, small, small_tables
from casal2_models import OLD, edited

from support import draft, write
from wgfsa.stock_assessment.method.further_runs.retrospective import peeled
from wgfsa.stock_assessment.method.sampling.convergence import Inference
from wgfsa.stock_assessment.writing import catch_limit, sensitivities


def estimated(model):
    return (model.seasons[model.estimated_year_classes] - 1).tolist()


@pytest.mark.parametrize("converged", [True, False])
def test_a_sensitivity_run_is_projected_only_if_the_base_converged(
    tmp_path, monkeypatch, converged
):
    found, fit = prepared(small(tmp_path)), SimpleNamespace(converged=True, model=None)
    monkeypatch.setattr(
        sensitivities, "infer", lambda *_: Inference(fit, SimpleNamespace(states=None))
    )
    monkeypatch.setattr(catch_limit, "project", lambda *_: "limit")
    base = Inference(fit, None, SimpleNamespace(failed=() if converged else ("rhat",)))
    _, outlook = sensitivities.sensitivity(
        fit, base, found.parameters, found.data, print, mcmc=True
    )
    assert outlook == ("limit" if converged else None)


def test_a_year_class_that_is_standardised_but_fixed_is_redrawn(tmp_path):
    file = small(tmp_path)
    data = prepared(file, f"year_classes.standardised={list(range(2000, 2012))}").data
    assert (estimated(data.model), data.redrawn) == ([2002, 2003, 2004], 6)
    assert estimated(prepared(file, "year_classes.simplex=true").data.model) == [2002, 2003, 2004]


def test_the_default_split_drops_iuu_however_named_and_warns_of_a_survey(tmp_path):
    more = pd.DataFrame(
        {"season": 2012, "fishery": ["FishingIUU", "iuu 2", "Survey"], "catch_t": 100}
    )
    file = small(tmp_path, catches=pd.concat([small_tables()["catches.csv"], more]))
    found = prepared(file)
    assert found.data.catch_split == {"Line": 0.8, "Survey": 0.2}
    assert "Survey looks like a survey" in " ".join(found.reading.warnings)
    chosen = prepared(file, "projection.catch_split={Line: 1}")
    assert "looks like a survey" not in " ".join(chosen.reading.warnings)


def test_a_chosen_last_year_class_moves_back_with_the_season(tmp_path):
    file = small(tmp_path)
    whole = prepared(file, "year_classes.last=2007")
    cut = prepared(file, "year_classes.last=2007", "season=2009")
    assert (estimated(cut.data.model), cut.data.redrawn) == ([2002, 2003, 2004], 4)
    assert estimated(peeled(whole.data.model, 3)) == [2002, 2003, 2004]
    assert cut.data.model.arrays.population.standardised.sum() == 3
    assert "those after 2004 are not estimated" in " ".join(cut.reading.warnings)
    assert not whole.reading.warnings
    assert "only up to 2004, where 2005 is usual" in " ".join(prepared(file).reading.warnings)


def test_a_casal2_model_that_is_cut_short_keeps_its_unknown_recruitments(tmp_path):
    text = "analysis: stock_assessment\nseason: 2005\ncasal2: config.csl2"
    data = prepared(write(tmp_path, {"a.yaml": text, "config.csl2": OLD})).data
    assert (estimated(data.model), data.redrawn) == ([2002, 2003], 1)


@pytest.mark.parametrize(
    ("line", "total"), [("", 0.995), ("sum_to_one f\n", 0.995), ("sum_to_one true\n", 1)]
)
def test_sum_to_one_rescales_the_observed_ages(tmp_path, line, total):
    text = edited(OLD, ("2003 0.3 0.3", "2003 0.295 0.3"), ("min_age 2\n", f"min_age 2\n{line}"))
    model = casal2_model(write(tmp_path, {"config.csl2": text}))
    assert model.arrays.ages.observed[0].sum() == pytest.approx(total)


def test_the_paper_says_what_its_numbers_rest_on(tmp_path):
    fish = [{"scenario": "1", "year": y, "quantity": "fish", "mean": 7} for y in (2002, 2003, 2005)]
    report(tmp_path / "iuu", "iuu", {"estimates": fish})
    write(tmp_path, {"notes.md": "Set it at {{ limit }} tonnes."})
    more = """fit: mpd
commentary: notes.md
reweight: true
estimates: {b0: {value: 6e4, lower: 5e4, upper: 1e6}}
profiles: {parameter: year_class_2003, values: [0.2, 0.4]}
sensitivities: {name: Unreported, extra_removals: {report: iuu}}
"""
    paper = draft(small(tmp_path, more), "restarts=0")
    text = " ".join(paper.text.split())
    assert "on its lower bound" in text.partition("Introduction")[0]
    assert "The intervals take it as known" in text.partition("Discussion The")[2]
    assert "(50 000–50 000)" not in text
    assert "on its lower bound" in paper.warnings
    assert "takes nothing from the other paper after 2005" in paper.warnings
    for words in (
        "Set it at [no advice] tonnes",
        "for 2001/02 to 2002/03 and 2004/05 from scenario 1 of the IUU paper of 2010/11",
        "before scaling to a mean of 1, after which it is",
        "Any others were left unchanged",
    ):
        assert words in text
    profile = paper.result("profiles")
    assert not np.allclose(profile.standardised, profile["at"])
