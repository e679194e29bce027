"""Earlier assessments, from the `history` table and from the report that `previous` names."""

import pandas as pd

from wgfsa.bycatch_risk.method.mortality import CUMULATIVE, PAIR
from wgfsa.bycatch_risk.reading.doubts import in_order, say
from wgfsa.bycatch_risk.reading.keys import Keys
from wgfsa.bycatch_risk.reading.register import Register
from wgfsa.errors import InputError
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.text import shown

_YEARS = [*PAIR, "year", "f", "level"]


def assessments(
    table: pd.DataFrame,
    register: Register,
    fisheries: list[str],
    parameters: Keys,
    reading: Reading,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Every earlier code, and the earlier report's level in each year. The table's row wins."""
    history = table.assign(code=table.category.fillna("")).drop(columns="category")
    if not parameters.previous:
        return history, pd.DataFrame(columns=_YEARS)
    report, name = reading.report(parameters.previous), shown(parameters.previous)
    if report.analysis != parameters.analysis:
        raise InputError(
            f"'previous': {name} is a report of {report.analysis}. Name one of bycatch_risk."
        )
    if report.season >= parameters.season:
        reading.remind(
            f"'previous' is of {parameters.season_label(report.season)}, not of an earlier season, "
            "so its categories are not shown as the previous ones."
        )
        return history, pd.DataFrame(columns=_YEARS)
    spelt = {fishery.casefold(): fishery for fishery in (*fisheries, CUMULATIVE)}

    def ours(result: str, needed: list[str]) -> pd.DataFrame:
        frame = report.frame(result)
        if result not in report.results or (len(frame) and not {*needed} <= {*frame}):
            raise InputError(f"'previous': the results in {name} lack '{result}'. Run it again.")
        frame = frame.reindex(columns=needed).astype(object)
        species = frame.species.map(lambda text: register.find(text) or text)
        if lost := sorted({text for text in species if not register.find(text)}):
            reading.warn(
                say("species_dropped", species=in_order(lost)),
                "If a species was renamed, add its old name to its synonyms.",
                name="species_dropped",
                where=name,
            )
        fishery = frame.fishery.map(lambda text: spelt.get(text.casefold()))
        return frame.assign(species=species, fishery=fishery).dropna(subset="fishery")

    risk = ours("risk", [*PAIR, "code", "category"]).dropna(subset="code")
    # The report's own years say how long a level has held, so its codes stand for none.
    codes = risk[PAIR].assign(
        year=report.season,
        consecutive_years=0.0,
        code=risk.code.where(risk.code != "", risk.category),
    )
    history = pd.concat([history, codes]).drop_duplicates([*PAIR, "year"])
    return history, ours("years", _YEARS).astype({"year": "int64", "f": float})
