"""The inputs of the further runs, each read just as it would be for a paper of its own."""

import contextlib
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

from wgfsa.errors import InputError
from wgfsa.inputs.parameter_files.request import Request
from wgfsa.inputs.parameters import CommonParameters
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.text import shown
from wgfsa.stock_assessment.method.further_runs.sensitivities import Variation
from wgfsa.stock_assessment.reading.casal2.convert import convert
from wgfsa.stock_assessment.reading.doubts import say
from wgfsa.stock_assessment.reading.keys import NATIVE, Keys
from wgfsa.stock_assessment.reading.records import Data, read_data
from wgfsa.stock_assessment.reading.removals import extra_catches
from wgfsa.stock_assessment.reading.run_keys import Sensitivity

_FURTHER = ("profiles", "retrospective", "tag_retrospective", "restarts", "bridge", "sensitivities")
_OF_THE_PAPER = {*CommonParameters.model_fields, *_FURTHER, "fit", "confidence", "extends"}
_OF_THE_TEXT = ("commentary", "bibliography", "edits", "notebook", "word_template")
_NOT_NEEDED = dict.fromkeys((*_FURTHER, *_OF_THE_TEXT, "previous", "revises"))


def with_runs(data: Data, given: Keys, reading: Reading) -> Data:
    variations, own_inputs = [], {}
    for run in given.sensitivities:
        with reading.gathering():
            model = None
            if run.set:
                own_inputs[run.name] = _with_keys_set(run, given, reading)
                model = own_inputs[run.name][1].model
            extra, origins = extra_catches(run, model or data.model, reading, given.simulated)
            rates, mcmc = (run.natural_mortality, run.steepness), run.mcmc and given.fit == "mcmc"
            variations.append(Variation(run.name, *rates, extra, mcmc, origins, model))
    last = _last_assessment(given.bridge, given, reading) if given.bridge else None
    b0 = _reported_b0(given.previous, last[0].season, reading) if last and given.previous else None
    return replace(
        data, variations=variations, own_inputs=own_inputs, last_assessment=last, reported_b0=b0
    )


def _with_keys_set(run: Sensitivity, given: Keys, reading: Reading) -> tuple[Keys, Data]:
    where = f"The sensitivity run '{run.name}'"
    if barred := [str(key) for key in run.set if key in _OF_THE_PAPER]:
        raise InputError(
            f"{where} sets '{barred[0]}', which belongs to the whole paper and not to the model. "
            "Remove it, or give the run a parameter file of its own."
        )
    request = Request(given.as_written | _NOT_NEEDED)
    run_reading = Reading(season_start=given.first_day())
    native = {key: value for key, value in run.set.items() if key in NATIVE}
    raised = {doubt.statement for doubt in reading.doubts}
    with tempfile.TemporaryDirectory() as name:
        try:
            request.add_values({key: run.set[key] for key in run.set if key not in native})
            if native and request.tree.get("casal2"):
                request = _converted(request, Path(name))
                read_data(request.checked(Keys), run_reading)
                raised |= {doubt.statement for doubt in run_reading.doubts}
            request.add_values(native)
            keys = request.checked(Keys)
            data = read_data(keys, run_reading)
        except InputError as error:
            raise InputError(f"{where}: {error}") from None
        _note_files(run_reading, reading, but=Path(name).resolve())
    for doubt in run_reading.doubts:
        if doubt.statement not in raised:
            statement = say("of_a_run", run=run.name, doubt=doubt.statement)
            reading.warn(statement, doubt.advice, name=doubt.key, where=doubt.where)
    return keys, data


def _converted(request: Request, folder: Path) -> Request:
    """With the keys and tables that `wgfsa convert-casal2` writes in place of the Casal2 model."""
    keys, native = request.checked(Keys), Request()
    assert keys.casal2
    output = keys.casal2_output if keys.fit == "none" else None
    native.add_file(convert(keys.casal2, folder, keys.casal2_values, output=output)[0])
    native.file = None
    native.add_values({k: v for k, v in request.tree.items() if not k.startswith("casal2")})
    return native


def _last_assessment(file: Path, given: Keys, reading: Reading) -> tuple[Keys, Data] | None:
    request, run_reading = Request(), Reading(season_start=given.first_day())
    try:
        request.add_file(file)
        if (analysis := request.tree.get("analysis", given.analysis)) != given.analysis:
            raise InputError(f"{shown(file)} is for {analysis}. Name the last assessment's file.")
        unused: dict[str, Any] = _NOT_NEEDED | {"projection": None, "catch_limit": False}
        request.add_values(unused)
        keys = request.checked(Keys)
        if keys.season > given.season:
            reading.remind(f"There is no bridge, since {shown(file)} is for a later season.")
            return None
        if keys.simulated and not given.simulated:
            raise InputError(f"{shown(file)} has simulated data. Set 'simulated: true' here too.")
        data = read_data(keys, run_reading)
    except InputError as error:
        raise InputError(f"bridge: {error}") from None
    reading.text(file)
    _note_files(run_reading, reading)
    return keys, data


def _reported_b0(folder: Path, season: int, reading: Reading) -> float | None:
    with contextlib.suppress(InputError, LookupError, TypeError, ValueError):
        if (report := reading.report(folder)).season == season:
            return float(report.results["summary"][0]["b0"])
    return None


def _note_files(run_reading: Reading, reading: Reading, but: Path | None = None) -> None:
    """The paper's manifest names every file that any of its runs read."""
    for path, digest in run_reading.hashes.items():
        if path in reading.hashes or path.parent == but:
            continue
        reading.hashes[path] = digest
        if path in run_reading.rows:
            reading.rows[path] = run_reading.rows[path]
            reading.fingerprints[path] = run_reading.fingerprints[path]
