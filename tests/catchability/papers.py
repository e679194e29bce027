"""Small projects, and quick ways to write their papers."""

import functools
import json
import shutil
from types import SimpleNamespace
from unittest import mock

import pandas as pd

from support import EXAMPLES, ROOT, draft, run, write
from wgfsa.catchability.writing import figures
from wgfsa.paper import Paper
from wgfsa.paper.figure import new_figure

FOLDER = EXAMPLES / "catchability"
PUBLISHED, SIMULATED = FOLDER / "1999.yaml", FOLDER / "2025-simulated.yaml"
GEAR = "period,hooks_between_floats,floatline_m,branchline_m,mainline_m,float_spacing_m\n"
DEPTH = {
    "gear": GEAR + "old,6,20,30,280,180\nnew,18,21.7,24.1,726,502\n",
    "depth_coefficients": "species,alpha,gamma1,gamma2,gamma3\nopah,-7,5,0,0\n",
}
DAMAGE = "species,period,examined,damaged\n"
SIZES = "species,period,length_cm,fish\n"
OPERATIONS = "period,set_start,set_end,haul_start,haul_end\n"
SAME_FIGURES = ["capture", "power_curves"]
FIGURES = [*SAME_FIGURES, "effects", "longlines", "depth_curves", "catch_rates"]
SUPPLIED = "factor,species,period,delta_q,source,lower,upper\n"


def project(folder, tables, settings=""):
    keys = "".join(f"{key}: {key}.csv\n" for key in tables)
    head = f"analysis: catchability\nseason: 2025\n{keys}{settings}"
    return write(folder, {"2025.yaml": head} | {f"{key}.csv": t for key, t in tables.items()})


@functools.cache
def blank():
    figure, axes = new_figure(height_mm=5, width_mm=5)
    axes.remove()
    return figure


def blanked(*names):
    """Leave these figures undrawn, since drawing is most of a paper's time."""
    return mock.patch.multiple(figures, **dict.fromkeys(names, lambda *_: blank()))


def paper(folder, tables, settings=""):
    """The words and results of a small project, with no figures or files."""
    with blanked(*FIGURES):
        return draft(project(folder, tables, settings))


def illustrated(folder, tables):
    """Its report, with the figures that depend on its data."""
    with blanked(*SAME_FIGURES):
        return run(project(folder, tables, "draws: 100"), folder / "out")


def calculated(file, *changes):
    """The results of the notebook's own cells, with no prose, figures or files."""
    notebook = json.loads((ROOT / "notebooks/catchability.ipynb").read_text(encoding="utf-8"))
    cells = ["".join(c["source"]) for c in notebook["cells"] if c["cell_type"] == "code"]
    names = {}
    exec(cells[0], names)
    names |= {"parameter_file": str(file), "changes": list(changes)}
    with (
        mock.patch.multiple(figures, **dict.fromkeys(FIGURES, mock.DEFAULT)),
        mock.patch.multiple(Paper, figure=mock.DEFAULT, table=mock.DEFAULT),
    ):
        for source in cells[1:]:
            if not source.startswith(("%%prose", "paper.")):
                exec(source, names)
    return SimpleNamespace(result=lambda name: pd.DataFrame(names["paper"]._results[name]))


def values(report, factor, column="delta_q"):
    return report.result("factors").query("factor == @factor")[column].tolist()


def changed_copy(folder, example, change):
    """A copy of an example, with `change(name, frame)` made to each of its tables."""
    shutil.copytree(FOLDER, folder / "copy")
    for file in (folder / "copy").rglob("*.csv"):
        change(file.stem, pd.read_csv(file, dtype=str, comment="#")).to_csv(file, index=False)
    return folder / "copy" / example.name
