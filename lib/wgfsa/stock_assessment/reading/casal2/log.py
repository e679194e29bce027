"""What Casal2 printed for a model: its estimates, SSB and the components of its objective."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

from wgfsa.errors import InputError
from wgfsa.stock_assessment.reading.casal2.blocks import Line

_HEADING = re.compile(r"\*(\w+)\[(.*)\]\s*")


@dataclass(frozen=True)
class Log:
    version: str
    fitted: bool
    """Whether Casal2 sought the mode, and did not just run the model."""
    estimates: list[Line]
    """A line of names and one of values, or none."""
    scores: list[tuple[str, float]]
    objective: float
    biomass: dict[str, tuple[float | None, dict[int, float]]]
    """By derived quantity, its unfished value and that of each year."""


def read_log(text: str, name: str) -> Log:
    """Where a report was printed more than once, the last counts."""
    reports: dict[str, dict[str, list[Line]]] = {}
    for kind, label, lines in _reports(text, name):
        reports.setdefault(kind, {})[label] = lines

    def last(kind: str) -> list[Line]:
        printed = list(reports.get(kind, {}).values()) or [[]]
        return [line for line in printed[-1] if not line.text.lower().startswith("values {")]

    scores = [
        (" ".join(x.words[:-1]), x.as_number(x.words[-1])) for x in last("objective_function")
    ]
    totals = [value for label, value in scores if label.startswith("total_")]
    if not totals:
        raise InputError(
            f"{name} has no whole report of the objective function. Add a @report of type "
            "objective_function to the model, run Casal2 again, and name what it prints."
        )
    if len(estimates := last("estimate_value")) not in (0, 2):
        raise estimates[0].fault("give the log of one run, with one row of estimates.")
    version, call = (re.search(rf"(?m)^{key}: *(.+)", text[:5000]) for key in ("Version", "Call"))
    release = re.match(r"v?[\d.-]+", version[1]) if version else None
    return Log(
        release[0] if release else "",
        bool(
            re.search(r" (-[eE]|--estimat\w+)\b", call[1])
            if call
            else "estimation_result" in reports
        ),
        _unrounded(estimates, reports.get("parameter_transformations", {})),
        [(label, value) for label, value in scores if not label.startswith("total_")],
        totals[-1],
        {label: _series(lines) for label, lines in reports.get("derived_quantity", {}).items()},
    )


def _reports(text: str, name: str) -> Iterator[tuple[str, str, list[Line]]]:
    heading, lines = None, list[Line]()
    for number, content in enumerate(text.splitlines(), 1):
        if content.startswith("*"):
            if heading and content.strip() == "*end":
                yield heading[1].lower(), heading[2].strip("_"), lines
            heading, lines = _HEADING.fullmatch(content), []
        elif heading and content.strip():
            lines.append(Line(name, number, content))


def _series(lines: list[Line]) -> tuple[float | None, dict[int, float]]:
    pairs = [(line.words[0], line) for line in lines if len(line.words) == 2]
    unfished = [
        x.as_number(x.words[1]) for key, x in pairs if key.startswith("initialisation_phase")
    ]
    years = {x.as_whole(key): x.as_number(x.words[1]) for key, x in pairs if key.isdecimal()}
    return unfished[-1] if unfished else None, years


def _unrounded(estimates: list[Line], transformations: dict[str, list[Line]]) -> list[Line]:
    """Six digits of a logarithm are fewer than six of the value, which Casal2 also prints."""
    if not estimates:
        return []
    names, numbers = estimates
    values = list(numbers.words)
    for at, name in enumerate(names.words[: len(values)]):
        match = re.fullmatch(r"parameter_transformation\[(.*)\]\.log_parameter", name)
        for line in transformations.get(match[1].strip("_"), []) if match else []:
            if (
                line.words[0] == "parameter_values:"
                and (value := line.as_number(line.words[-1])) > 0
            ):
                values[at] = repr(math.log(value))
    return [names, Line(numbers.file, numbers.number, " ".join(values))]
