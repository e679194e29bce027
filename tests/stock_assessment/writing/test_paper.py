import pandas as pd
import pytest
from assessing import small, small_tables

from support import EXAMPLES, draft, run, undrawn, write
from wgfsa.stock_assessment.method.fitting import mode
from wgfsa.stock_assessment.method.projection import decision_rules
from wgfsa.stock_assessment.method.sampling import nuts

pytestmark = pytest.mark.long

QUICK = "mcmc: {chains: 2, warmup: 100, draws: 250, max_rhat: 1.1, min_ess: 50}\n"


def test_the_example_finds_the_b0_that_it_was_simulated_from(tmp_path):
    report = run(
        EXAMPLES / "stock_assessment" / "2021.yaml",
        tmp_path,
        "fit=mpd",
        "profiles=[]",
        "retrospective=1",
        "tag_retrospective=0",
        "restarts=0",
        "bridge=null",
        "sensitivities={name: M, natural_mortality: 0.11}",
    )
    summary, b0 = report.result("summary").iloc[0], report.result("parameters").iloc[0]
    assert abs(summary.b0 - 75_000) < 2 * b0.se
    assert summary.status == pytest.approx(report.result("ssb").ssb.iloc[-1] / summary.b0)
    assert report.result("objective").value.sum() == pytest.approx(summary.objective)
    for words in (
        "The data are simulated",
        "IUU shares that of S70",
        "No catch limit is given",
        "Mohn",
        "from the Special Research Zone (SRZ)",
        "Two tags were put on 93% of the fish",
    ):
        assert words in report.text


def test_a_change_of_commentary_needs_no_new_fit(tmp_path, monkeypatch):
    monkeypatch.setenv("WGFSA_CACHE", str(tmp_path / "cache"))
    more = "commentary: notes.md\nreweight: true\nretrospective: 1\nprofiles: {parameter: natural_mortality, values: [0.1, 0.15]}\n"
    file = small(tmp_path, QUICK + more + "sensitivities: {name: Less, steepness: 0.5, mcmc: true}")
    write(tmp_path, {"notes.md": "First thoughts."})
    with undrawn():
        first = run(file, tmp_path / "first")
    assert "MCMC: 700 of 700 iterations" in first.warnings
    base, less = first.result("sensitivities").limit_t
    assert less < base == first.result("yield").catch_t.iloc[-1]
    assert f"In the one run that was projected, the limit was {less:.0f} tonnes" in first.text

    draws = pd.read_csv(first.folder / "data" / "posterior_draws.csv", comment="#")
    assert len(draws) == 500
    assert draws.b0.median() == pytest.approx(first.result("posterior")["median"][0])
    last = first.result("kobe").iloc[-1]
    assert last.status == pytest.approx(draws.status.median())
    rate = first.result("ssb").pressure_estimate.iloc[-1]
    assert last.u_over_u50 == pytest.approx(rate / draws.u50.median(), rel=0.05)
    for name in ("tag_predictions", "index_predictions"):
        own = first.result(name)
        assert own.observed.between(own.lower, own.upper).mean() > 0.8
        assert own.expected.between(own.lower, own.upper).all()
    assert set(first.result("yield_by_recruitment").recruitment) == {"long_term", "recent"}
    # Only three year classes are estimated, so the recent ones are the long-term ones.
    assert "Whether recruitment has changed is untested" in first.text
    assert "With recent recruitment" not in first.text

    def refuse(*arguments):
        raise AssertionError("this should have come from the cache")

    for module, name in ((mode, "minimise"), (nuts, "run_chain"), (decision_rules, "Futures")):
        monkeypatch.setattr(module, name, refuse)
    write(tmp_path, {"notes.md": "Set it at {{ limit }} tonnes, by the {{ binding_rule }} rule."})
    with undrawn():
        second = run(file, tmp_path / "second")
    assert second.read("results.json") == first.read("results.json")
    assert f"Set it at {base:.0f} tonnes" in second.text


def test_an_unconverged_fit_says_so_and_gives_no_advice(tmp_path):
    report = draft(small(tmp_path, "mcmc: {chains: 2, warmup: 20, draws: 20}"), "restarts=0")
    assert (
        "did not converge, so this paper gives no catch advice"
        in report.text.partition("Introduction")[0]
    )
    assert "Raise 'mcmc." in report.warnings
    assert report.result("yield").catch_t.isna().all()
    assert "catch limit of" not in report.text


@pytest.mark.parametrize(
    ("catch", "words"), [(0, "There has been no catch"), (9e4, "too small to supply the catch")]
)
def test_one_season_with_no_observations_can_be_run_as_given(tmp_path, catch, words):
    text = "analysis: stock_assessment\nseason: 2020\nfit: none\ncatches: c.csv\nfisheries: {A*_$: {selectivity: flat}}\nestimates: {b0: 1000}"
    catches = pd.DataFrame({"season": [2020], "fishery": "A*_$", "catch_t": catch})
    report = run(write(tmp_path, {"a.yaml": text, "c.csv": catches}), tmp_path / "out")
    assert words in report.text
    assert "without being fitted" in report.text
    assert "Fit to the observations" not in report.text
    assert report.result("summary").b0[0] == 1000


def test_the_next_season_is_compared_with_the_last(tmp_path):
    file = small(tmp_path, "fit: mpd\nrestarts: 0")
    with undrawn():
        run(file, tmp_path / "2011", "season=2011")
    report = draft(file, f"previous={tmp_path / '2011'}")
    assert "Changes since the last paper" in report.text
    assert report.result("ssb").year.max() == small_tables()["catches.csv"].season.max()
