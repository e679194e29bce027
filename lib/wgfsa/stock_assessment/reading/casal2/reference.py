"""A Casal2 model with the log that Casal2 printed for it."""

from dataclasses import replace
from pathlib import Path

from wgfsa.inputs.reading import Reading
from wgfsa.inputs.text import shown
from wgfsa.stock_assessment.method.fitting import agreement
from wgfsa.stock_assessment.method.model.building import build
from wgfsa.stock_assessment.method.model.specification import Specification
from wgfsa.stock_assessment.reading.casal2.log import read_log
from wgfsa.stock_assessment.reading.casal2.reader import read_casal2
from wgfsa.stock_assessment.reading.doubts import say


def read_with_log(
    config: Path, values: Path | None, output: Path | None, reading: Reading, *, at_estimates: bool
) -> tuple[Specification, agreement.Reference | None]:
    """With `at_estimates` the model takes the log's values, and otherwise keeps its own."""
    spec = read_casal2(config, values, reading.text, reading.warn, doubt=reading.warn)
    if not output:
        return spec, None
    log, theirs = read_log(reading.text(output), shown(output)), spec
    if log.estimates:
        theirs = read_casal2(config, values, reading.text, lambda _: None, estimates=log.estimates)
    b0, ssb = log.biomass.get(spec.labels["ssb", ""], (None, {}))
    results = {} if b0 is None else {agreement.B0: b0}
    results |= {f"SSB {year}": value for year, value in ssb.items()}
    results |= agreement.named(log.scores, spec.labels) | {agreement.TOTAL: log.objective}
    reference = agreement.Reference(log.version, log.fitted, results, build(theirs))
    if log.fitted and not log.estimates and not values:
        reading.warn(
            say("casal2_estimates_missing"),
            "Add a @report of type estimate_value, or name them in 'casal2_values'.",
            name="casal2_estimates_missing",
            where=shown(output),
        )
        reference = replace(reference, model=None)
    return theirs if at_estimates else spec, reference
