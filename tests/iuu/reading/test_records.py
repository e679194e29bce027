"""Inputs that are refused, doubted or mended."""

import pytest

from support import EXAMPLES, draft, write
from wgfsa.errors import InputError
from wgfsa.runs.jobs import plan

PUBLISHED = EXAMPLES / "iuu" / "2001.yaml"
SIMULATED = EXAMPLES / "iuu" / "2025-simulated.yaml"
INCIDENTS = "incident,area,date,earliest,latest\n"
BIRDS = "period,cruise,hooks_observed,birds_killed\nsummer,1,10000,20\nwinter,2,10000,1\n"
RATES = "year,area,sqrt_catch_mean,sqrt_catch_sd,log_hooks_mean,log_hooks_sd\n"


def test_given_dates_that_the_simulated_p_does_not_fit_are_warned_of(tmp_path):
    early = write(tmp_path, {"i.csv": INCIDENTS + "1,5,2021-11-08,2021-07-01,"})
    (warning,) = plan(SIMULATED, [f"incidents={early}"]).warnings
    assert "row 2: The catch of incident 1" in warning
    assert "its dates span 166 days and the calendar’s 74" in warning


@pytest.mark.parametrize(
    ("example", "key", "content", "message"),
    [
        (PUBLISHED, "incidents", INCIDENTS + "1,2,2000-01-05,2000-01-01,2000-01-09", "row 2, area: there is no catch rate for area 2 in 1999/00"),
        (PUBLISHED, "incidents", INCIDENTS + "1,1,2000-01-05,2000-01-06,2000-01-09", "row 2, date: 2000-01-05 is before earliest"),
        (PUBLISHED, "incidents", INCIDENTS + "1,1,2000-01-05,,2000-01-09", "row 2, earliest: no date is given"),
        (PUBLISHED, "incidents", INCIDENTS + "1,1,2000-01-05,2000-01-01,2000-01-09\n1,1,2000-01-06,2000-01-01,2000-01-09", "row 2 has the same incident"),
        (PUBLISHED, "bird_rates", BIRDS.replace("10000", "91.91"), "counts, not thousands"),
        (PUBLISHED, "bird_rates", BIRDS.replace("10000", "92"), "counts, not thousands"),
        (PUBLISHED, "correction_factors", "year,area,cruise_length,p\n1999,1-6,short,1", "no correction factor for long cruises"),
        (PUBLISHED, "catch_rates", RATES + "2000,1,2,1,9.5,1", "log of thousands"),
        (SIMULATED, "incidents", INCIDENTS + "1,1,2022-07-15,,", "no patrol was searching area 1"),
        (SIMULATED, "patrols", "start,end,areas\n2022-01-01,2022-01-02,1 7", "row 2, areas: '7' is not among the areas"),
    ],
)  # fmt: skip
def test_inputs_that_do_not_fit_together(tmp_path, example, key, content, message):
    with pytest.raises(InputError, match=message):
        plan(example, [f"{key}={write(tmp_path, {'table.csv': content})}"])


DAYS = "date,catch_t,hooks\n" + "2010-03-01,4,10000\n" * 6
ONE_AREA = {
    "incidents": "incident,date,earliest,latest\n1,2010-06-01,2010-05-02,2010-06-11\nX,2012-01-01,?,\n",
    "licensed_days": DAYS + "2010-03-02,0,0\n",
    "correction_factors": "year,cruise_length,p\n2010,short,0.5\n",
    "bird_rates": "cruise,hooks_observed,birds_killed\n1,10000,2.5\n2,0,0\n",
}


def one_area(folder, settings="", **changed):
    tables = {key: text for key, text in (ONE_AREA | changed).items() if text}
    keys = "".join(f"{key}: {key}.csv\n" for key in tables)
    head = f"analysis: iuu\nseason: 2010\ndraws: 10\nscenarios: 1\n{keys}{settings}"
    return write(folder, {"p.yaml": head} | {f"{key}.csv": text for key, text in tables.items()})


def by_species(*names):
    return "date,catch_t,hooks,Species\n" + "".join(f"2010-03-01,4,10000,{n}\n" for n in names * 2)


def test_one_area_with_raised_counts_and_empty_days(tmp_path):
    report = draft(one_area(tmp_path))
    assert report.result("estimates")["mean"].tolist() == pytest.approx([20 * 4, 20 * 10 * 0.25])
    assert "One licensed day with no hooks set was left out" in report.text
    assert "The weighted mean rate is 0.250" in report.text


def test_several_species_are_never_pooled_unsaid(tmp_path):
    with pytest.raises(InputError, match=r"rows for 2 species \(GRV, TOA\).*where: "):
        plan(one_area(tmp_path, licensed_days=by_species("TOA", "GRV")))


@pytest.mark.parametrize(
    ("tables", "name"),
    [
        ({"licensed_days": by_species("TOA", "TOP")}, "species_pooled"),
        ({"licensed_days": by_species("Sablefish")}, "other_species"),
        ({"licensed_days": DAYS + "2010-03-02,99,10000\n"}, "outlier"),
        ({"licensed_days": DAYS + "2010-03-02,4,100000\n"}, "outlier"),
        ({"licensed_days": DAYS.replace("10000", "10")}, "unlikely_catch_rate"),
        ({"bird_rates": BIRDS + "winter,3,90000,999\n"}, "outlier"),
        ({"bird_rates": BIRDS + "winter,3,10000,700\n"}, "unlikely_bird_rate"),
        ({"patrol_cover": "year,percent_patrolled\n2010,0.24\n"}, "unlikely_cover"),
    ],
)
def test_unlikely_values_are_doubted(tmp_path, tables, name):
    assert f"[{name}]" in " ".join(plan(one_area(tmp_path, **tables)).warnings)
