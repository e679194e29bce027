"""Small annexes, written from a test's own tables."""

from stock_annex.steps import Annex
from support import Draft, draft, run, write
from wgfsa.inputs.keys import Source
from wgfsa.inputs.reading import Reading
from wgfsa.stock.columns import TABLES

HEAD = "analysis: stock_annex\nseason: 2021\n"

# Another species has no map to draw. A fish of 100 cm weighs 10 kg, and one of 50 cm 1.25 kg.
SEX = "{natural_mortality: 0.2, t0: 0, k: 0.2, linf: 120, cv: 0.1, a: 1e-8, b: 3, a50: 5, ato95: 2}"

LING = f"species: ling\nbiology: {{male: {SEX}, female: {SEX}}}\n"


def files(folder, keys="", **tables):
    named = "".join(f"{key}: {key}.csv\n" for key in tables)
    return write(
        folder, {"p.yaml": HEAD + keys + named} | {f"{k}.csv": t for k, t in tables.items()}
    )


def written(folder, keys="", *changes, **tables):
    return run(files(folder, keys, **tables), folder / "out", *changes)


def drafted(folder, keys="", *changes, **tables):
    return draft(files(folder, keys, **tables), *changes)


def stepped(folder, keys="", *changes, **tables):
    return Annex.from_file(files(folder, keys, **tables), *changes)


def data(folder, keys="", **tables):
    annex = stepped(folder, keys, **tables)
    return annex.data, annex.warnings


def exported(report, key):
    """A table for the assessment, read back as the assessment would if its file was written."""
    if isinstance(report, Draft):
        return report.names["summary"].for_assessment[key]
    return Reading().table(Source(file=report.folder / "data" / f"{key}.csv"), TABLES[key]).frame


def estimates(report):
    return report.result("parameters").set_index(["sex", "parameter"])


SETS = """season,vessel,latitude,longitude,hooks_set,catch_kg,purpose,quarantined,haul_id
2021,A,-65,-175,1000,1000,C,N,1
2021,A,-65,-175,1000,500,C,Y,2
2021,A,-71,179,2000,2000,C,N,3
2021,B,-74.5,-175,1000,3000,C,N,4
2021,B,-67.5,180,,4000,C,N,5
2021,B,-76.5,172,1000,5000,S,N,6
2021,B,-71,-120,1000,6000,C,N,7
2022,B,-65,-175,1000,7000,C,N,8
"""
