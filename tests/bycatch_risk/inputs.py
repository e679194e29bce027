"""Small invented inputs, and the paper that is written from them."""

import json
from contextlib import redirect_stderr
from copy import copy
from dataclasses import replace
from functools import cached_property
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

import shapely
from pyproj import Geod

from support import EXAMPLES, run, write
from wgfsa import bycatch_risk
from wgfsa.paper import read_inputs

FOLDER = EXAMPLES / "bycatch_risk"
GEOD = Geod(ellps="WGS84")
SPECIES = "species,group,code,synonyms,m,length_maturity_cm\nRaja alba,chondrichthyan,RJA,Rostroraja alba,0.1,50\n"
SCORES = "species,fishery,encounterability,selectivity,survival\n"
SHOTS = "fishery,gear,year,start_latitude,start_longitude,end_latitude,end_longitude,width_m,net_length_m,soak_hours\n"
OVERLAPS = "species,fishery,gear,year,fraction\n"
SPANS = "species,fishery,gear,year,fraction,first_year\n"
_FILES = {
    "species", "reference_points", "susceptibility", "shots", "ranges", "jurisdiction", "overlaps",
    "other_mortality", "targets", "overrides", "history", "published",
}  # fmt: skip
BOX = shapely.box(179, -61, 181, -60)


def polygons(shapes, crs=None):
    features = [
        {
            "type": "Feature",
            "properties": {"species": name},
            "geometry": shapely.geometry.mapping(shape),
        }
        for name, shape in shapes
    ]
    named = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
    return json.dumps({"type": "FeatureCollection", "features": features} | named)


def area(shape):
    return abs(GEOD.geometry_area_perimeter(shape.segmentize(0.002))[0])


def _file_name(key):
    return f"{key}.geojson" if key in ("ranges", "jurisdiction") else f"{key}.csv"


def project(folder, settings="", season=2010, **inputs):
    inputs = {"species": SPECIES} | inputs
    names = {key: _file_name(key) for key in inputs}
    keys = "".join(f"{key}: {name}\n" for key, name in names.items() if inputs[key])
    head = f"analysis: bycatch_risk\nseason: {season}\n{keys}{settings}\n"
    return write(
        folder, {"p.yaml": head} | {names[key]: text for key, text in inputs.items() if text}
    )


def paper(folder, *arguments, formats="html", **inputs):
    report = run(project(folder, *arguments, **inputs), folder / "out", formats=formats)
    return report, report.result("risk").set_index(["species", "fishery"])


ROW = OVERLAPS + "RJA,A,trawl,2010,0.1\n"
RANGE = {"overlaps": None, "ranges": polygons([("RJA", BOX)])}
ALASKA = polygons([("RJA", shapely.box(-136, 56, -135.5, 56.3))])
ALL_CLEAR = "No species assessed is at risk"


def line(fishery="Line", year=2010, sign="-", gear="longline"):
    return f"{fishery},{gear},{year},56.1,{sign}135.9,56.1,{sign}135.7,,,\n"


def abstract(report):
    return report.text.partition("Introduction")[0]


class Steps:
    """The notebook's steps on some inputs, each taken when it is first asked for.

    A key that names a file takes the file's text, or None.
    """

    def __init__(self, season=2010, **keys):
        keys = {
            key: value for key, value in ({"species": SPECIES} | keys).items() if value is not None
        }
        with TemporaryDirectory() as folder, redirect_stderr(StringIO()) as terminal:
            for key in keys.keys() & _FILES:
                keys[key] = write(Path(folder), {_file_name(key): keys[key]})
            self.given, self.data = read_inputs(bycatch_risk.Parameters, season=season, **keys)
        self.warnings = terminal.getvalue()

    def _warn(self, statement, *_, **__):
        self.warnings += statement

    @cached_property
    def fishing(self):
        return bycatch_risk.describe_fishing(self.data, self.given)

    @cached_property
    def overlap(self):
        return bycatch_risk.measure_overlap(self.data, self.given, warn=self._warn)

    @cached_property
    def mortality(self):
        return bycatch_risk.estimate_mortality(self.overlap, self.data, self.given, warn=self._warn)

    @cached_property
    def points(self):
        return bycatch_risk.derive_reference_points(self.data, self.given)

    @cached_property
    def risk(self):
        return bycatch_risk.assess_risk(
            self.mortality, self.points, self.data, self.given, warn=self._warn
        )

    @cached_property
    def rules(self):
        return bycatch_risk.apply_rules(
            self.mortality, self.points, self.risk, self.data, self.given
        )

    @property
    def by_pair(self):
        return self.risk.by_species.set_index(["species", "fishery"])

    def only(self, *species):
        """The same for a few of the species, whose results do not depend on the others."""
        few = copy(self)
        vars(few).pop("rules", None)
        for name in ("points", "risk"):
            result = getattr(self, name)
            rows = result.by_species[result.by_species.species.isin(species)]
            assert set(rows.species) == set(species)
            setattr(few, name, replace(result, by_species=rows))
        return few
