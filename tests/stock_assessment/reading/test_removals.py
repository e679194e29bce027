import pandas as pd
import pytest
from assessing import prepared, report, small

from wgfsa.errors import InputError


def test_extra_removals_come_from_other_papers_reports(tmp_path):
    losses = [
        {
            "season": season,
            "scenario": scenario,
            "quantity": quantity,
            "estimate": 10 * k,
            "p10": 5 * k,
            "p90": 20 * k,
        }
        for season in (2011, None)
        for scenario, quantity, k in (
            ("lower", "tonnes", 1),
            ("base", "hooks", 100),
            ("base", "tonnes", 2),
        )
    ]
    fish = [
        {"scenario": s, "year": y, "quantity": "fish", "mean": t, "upper": 3 * t}
        for s, t in (("1", 7), ("2", 9))
        for y in (1999, 2002)
    ]
    report(tmp_path / "gear", "lost_gear", {"losses": losses}, simulated=True)
    report(tmp_path / "iuu", "iuu", {"estimates": fish})
    runs = """sensitivities:
      - {name: a, extra_removals: {report: gear}}
      - {name: b, extra_removals: {report: gear, statistic: p90, scale: 0.5, fishery: Survey}}
      - {name: c, extra_removals: [{report: iuu}, {report: iuu, scenario: 2, statistic: upper}]}"""
    file = small(tmp_path, runs)
    inputs = prepared(file)
    a, b, c = (
        pd.DataFrame(run.extra_catches, inputs.data.model.seasons, inputs.data.model.fisheries)
        for run in inputs.data.variations
    )
    assert (
        (a.Line[2011], b.Survey[2011], c.Line[2002])
        == (a.sum().sum(), b.sum().sum(), c.sum().sum())
        == (20, 20, 34)
    )
    assert inputs.parameters.reports_used() == [tmp_path / "gear", tmp_path / "iuu"]
    assert tmp_path / "gear" / "results.json" in inputs.reading.hashes
    assert "leaves out the extra removals of 1999" in " ".join(inputs.reading.warnings)
    for change, message in (
        ("simulated=false", "from simulated data"),
        ("sensitivities.1.extra_removals.statistic=upper", "has no 'upper'"),
        ("sensitivities.1.extra_removals.scenario=bass", "Did you mean 'base'"),
    ):
        with pytest.raises(InputError, match=message):
            prepared(file, change)
