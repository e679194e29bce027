import json

import pytest

from lost_gear.cases import HEAD, parameter_file
from support import draft, write
from wgfsa.errors import InputError
from wgfsa.runs.jobs import plan


def test_own_polygons_zones_and_sets_outside_them(tmp_path):
    def square(x):
        return {
            "type": "Polygon",
            "coordinates": [[[x, 0], [x + 1, 0], [x + 1, 1], [x, 1], [x, 0]]],
        }

    features = [
        {"properties": {"area": name}, "geometry": square(x)} for x, name in enumerate("PQR")
    ]
    areas = write(tmp_path, {"a.geojson": json.dumps({"features": features})})
    rows = "".join(
        f"2021,A,{label},0.5,{x},100,10,50\n"
        for label, x in [("", 0.5), ("", 1.5), ("R", 1.5), ("", 9)]
    )
    sets = "season,vessel,ssru,latitude,longitude,hooks_set,hooks_lost,catch_kg\n" + rows
    file = parameter_file(tmp_path, sets)
    report = draft(file, f"boundaries={areas}", "fisheries={Inner: {Both: [P, Q]}}")
    zones = report.result("zones").query("scenario == 'base'")
    assert zones[["fishery", "zone"]].to_numpy().tolist() == [
        ["Inner", "Both"],
        ["Other areas", "R"],
    ]
    assert zones.estimate.tolist() == pytest.approx([0.01, 0.005])
    assert "one set with a position in no area" in report.text
    assert "rows 5" in report.warnings


@pytest.mark.parametrize(
    ("sets", "message"),
    [
        (HEAD + "2021,A,X,6000,9000,1,1", r"row 2, hooks_lost: 9 000 exceeds hooks_set \(6 000\)"),
        (HEAD + "2021,A,,6000,0,1,1", "row 2, ssru: the set has neither an area nor a position"),
        (HEAD + "2022,A,X,6000,0,1,1", "no set in the paper's seasons"),
        (HEAD.replace("hooks_lost", "lost_hook_n") + "2021,A,X,1,0,1,1", "Likely columns found: 'lost_hook_n'"),
        (HEAD.replace("ssru", "lat,lon") + "2021,A,72,175,1,0,1,1", "no set lies in any SSRU"),
    ],
)  # fmt: skip
def test_bad_sets(tmp_path, sets, message):
    file = parameter_file(tmp_path, sets)
    with pytest.raises(InputError, match=message):
        plan(file)


def test_labels_that_are_not_the_ssrus_they_lie_in_are_warned_of(tmp_path):
    sets = "season,vessel,area,lat,lon,hooks_set,hooks_lost,catch_kg\n2021,A,88.1,-72,175,10,1,1\n"
    file = parameter_file(tmp_path, sets)
    assert "labelled 88.1 but lies in 881H" in plan(file).warnings[0]
    assert plan(file, ["sets.columns.ssru=area"]).warnings == []
