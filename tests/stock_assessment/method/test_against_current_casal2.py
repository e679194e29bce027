"""Five published models, with the results of Casal2 v22.09 and v23.07."""

import runpy

import pytest
from assessing import casal2_model, prepared, same_arrays

from support import ROOT, shared, write
from wgfsa.stock_assessment.method.fitting import agreement
from wgfsa.stock_assessment.method.fitting.mode import find_mode
from wgfsa.stock_assessment.method.model.objective import evaluate
from wgfsa.stock_assessment.reading.casal2.convert import convert
from wgfsa.stock_assessment.writing.casal2.export import export

SCRIPT = runpy.run_path(ROOT / "examples" / "check_casal2_models.py")
MODELS = SCRIPT["MODELS"]


def file_of(name, folder):
    return write(folder, {"a.yaml": SCRIPT["parameter_file"](name, shared("casal2/current"))})


@pytest.mark.parametrize("name", MODELS)
def test_at_casal2s_estimates_every_figure_agrees_and_survives_both_translations(name, tmp_path):
    inputs = prepared(file_of(name, tmp_path), "fit=none")
    model, given = inputs.data.model, inputs.parameters
    ours = agreement.quantities(model, evaluate(model))
    table = agreement.compared(inputs.data.reference.values, ours, None).set_index("quantity")
    scores, biomass = table[~table.is_biomass], table[table.is_biomass]
    # Each estimate and each score is printed to six digits, and a component adds up to 24 scores.
    assert scores.difference.drop("Objective").abs().max() < 1e-3
    assert abs(scores.difference["Objective"]) <= 0.005
    assert len(biomass) == (0 if name == "single_sex" else 1 + len(model.seasons))
    assert list(biomass.ours) == pytest.approx(list(biomass.casal2), rel=1e-5)
    assert table.agrees.all()

    files = given.casal2, tmp_path / "native", given.casal2_values
    native = convert(*files, output=given.casal2_output)[0]
    assert same_arrays(prepared(native).data.model.arrays, model.arrays)
    config = export(native, tmp_path / "exported")[0]
    again = casal2_model(config)
    assert evaluate(again).objective == pytest.approx(ours["Objective"], abs=1e-8)
    assert again.unknowns.free.sum() == model.unknowns.free.sum()
    assert f"value {ours['Objective']:.8f}"[:-3] in config.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "objective", "b0"),
    [
        ("simple", 682.978, 52_583),
        pytest.param("complex_tag", 1993.03, 80_382.6, marks=pytest.mark.long),
    ],
)
def test_a_fit_from_the_files_own_start_reaches_casal2s_mode(name, objective, b0, tmp_path):
    fit = find_mode(prepared(file_of(name, tmp_path)).data.model)
    assert fit.converged
    assert fit.evaluation.objective == pytest.approx(objective, abs=0.005)
    assert fit.evaluation.state.b0 == pytest.approx(b0, rel=1e-5)
