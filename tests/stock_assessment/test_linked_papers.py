import re
import shutil

import pytest
from assessing import small

from support import EXAMPLES, Report, wgfsa, write

LINKS = """
fit: mpd
sensitivities:
  - {name: Low, extra_removals: {report: ../../reports/lost_gear/2011, statistic: p10}}
  - {name: Mean, extra_removals: {report: ../../reports/lost_gear/2011}}
  - {name: High, extra_removals: {report: ../../reports/lost_gear/2011, statistic: p90}}
  - {name: IUU, extra_removals: {report: ../../reports/iuu/2001}}
"""
SETS = "season,vessel,ssru,hooks_set,hooks_lost,catch_kg\n" + "".join(
    f"2011,A,X,100000,{1000 * n},50000\n" for n in range(8)
)


@pytest.mark.long
def test_a_folder_runs_the_papers_that_the_assessment_reads_first(tmp_path):
    parameters = tmp_path / "parameters"
    shutil.copytree(
        EXAMPLES / "iuu", parameters / "iuu", ignore=shutil.ignore_patterns("*simulated*")
    )
    published = (parameters / "iuu" / "2001.yaml").read_text(encoding="utf-8")
    write(parameters / "iuu", {"2001.yaml": re.sub(r"draws: \d+", "draws: 2000", published)})
    write(
        parameters / "lost_gear",
        {"2011.yaml": "analysis: lost_gear\nseason: 2011\nsets: s.csv", "s.csv": SETS},
    )
    (parameters / "assessment").mkdir()  # first by name
    small(parameters / "assessment", LINKS)
    done = wgfsa("run", "parameters", "--jobs", "2", "--format", "html", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    lost, iuu, assessment = (
        Report(tmp_path / "reports" / name)
        for name in ("lost_gear/2011", "iuu/2001", "stock_assessment/2012")
    )
    gear = lost.result("losses").query("scenario == 'base' and quantity == 'tonnes'").iloc[0]
    # The model starts in 2001, so the IUU catch of earlier years is left out, with a warning.
    fish = iuu.result("estimates").query("scenario == '1' and quantity == 'fish' and year >= 2001")
    expected = [0, gear.p10, gear.estimate, gear.p90, fish["mean"].sum()]
    assert assessment.result("sensitivities").extra_removals_t.tolist() == pytest.approx(expected)
    assert "leaves out the extra removals of 1999" in done.stderr
