"""The paper's comparison with Casal2's log."""

import runpy

import pytest
from assessing import prepared

from support import ROOT, draft, shared, write
from wgfsa import stock_assessment
from wgfsa.errors import InputError

SCRIPT = runpy.run_path(ROOT / "examples" / "check_casal2_models.py")


@pytest.fixture
def files(tmp_path):
    models = shared("casal2/current")
    log = (models / "two_sex" / "estimate_betadiff.log").read_text(encoding="utf-8")
    return write(tmp_path, {"a.yaml": SCRIPT["parameter_file"]("two_sex", models)}), log


def test_the_abstract_names_what_disagrees_and_the_methods_describe_the_model(files, tmp_path):
    file, log = files
    other = write(tmp_path, {"b.log": log.replace("Jan->2004 39.546", "Jan->2004 39.646")})
    report = draft(file, "fit=none", f"casal2_output={other}")
    check = report.result("casal2_check").set_index("quantity")
    assert check.index[~check.agrees].tolist() == ["Tangaroa_propn_at_age_Jan"]
    assert check.difference["Tangaroa_propn_at_age_Jan"] == pytest.approx(-0.1, abs=1e-3)
    assert "Casal2 (v23.07) disagree" in report.text.partition("Introduction")[0]
    for phrase in ("from 3 to 25", "lag of four seasons", "maturity is given age by age"):
        assert phrase in report.text
    assert "summer" not in report.text
    assert len(report.result("length_fits")) == 7 * 21


def test_agreement_leaves_the_abstract_alone_and_a_cut_log_is_refused(files, tmp_path):
    file, log = files
    found = prepared(file, "fit=none")
    mpd = stock_assessment.fit_model(found.data, found.parameters)
    check = stock_assessment.check_against_casal2(mpd, found.parameters)
    assert not check.any_disagreement
    assert "the two agree" in check.how_models_compare
    cut = write(tmp_path, {"cut.log": log[: log.index("total_score")]})
    with pytest.raises(InputError, match="no whole report of the objective"):
        prepared(file, f"casal2_output={cut}")
