"""The table of the management rules, and that of the years at each level of risk."""

import pandas as pd

from wgfsa.bycatch_risk.method.categories import NAMES
from wgfsa.bycatch_risk.method.management import RUNS
from wgfsa.bycatch_risk.method.mortality import CUMULATIVE
from wgfsa.bycatch_risk.reading.keys import Keys
from wgfsa.bycatch_risk.writing.phrases import FISHERY, SPECIES, SYMBOLS
from wgfsa.paper import Column, Markup, Table
from wgfsa.paper.table import Mark
from wgfsa.paper.wording import Wording

say = Wording("wgfsa.bycatch_risk", "management_tables")


def rules(given: Keys) -> Table:
    """The layout of the source's Table 2.2."""
    rows = [
        ("Risk", "Low (L)", "Medium (M)", "High (H)", "Extreme high (E)"),
        ("Consequence", *(say("consequence", NAMES[level]) for level in "LMHE")),
    ]
    if given.management_rules:
        years = given.rule_years
        rows.append(
            (
                "Rule",
                say("rule", "low"),
                say("rule", "medium", years=years.medium),
                say("rule", "high or extreme high", years=years.high),
                say("rule", "high or extreme high", years=years.extreme),
            )
        )
    msm, lim, crash = SYMBOLS.values()
    headers = (
        "",
        f"*F* < {msm}",
        f"{msm} ≤ *F* < {lim}",
        f"{lim} ≤ *F* < {crash}",
        f"*F* ≥ {crash}",
    )
    frame = pd.DataFrame(rows, columns=["row", *"LMHE"], dtype=object)
    return Table(frame, [Column(key, Markup(h)) for key, h in zip(frame, headers, strict=True)])


def management(due: pd.DataFrame) -> Table:
    frame = due.assign(action=due.action.mask(due.untested & (due.action == "watch"), "untested"))
    columns = [SPECIES, Column("level", "Mean level")]
    for letter, run in RUNS.items():
        is_open = Mark("+", f"{run}_open", say("open_run"))
        columns.append(Column(run, letter, 0, under="Years in a row at or above", mark=is_open))
    columns.append(Column("action", "Rule", style=lambda action: say("action", action)))
    notes = [say("single_fisheries")] if (due.fishery != CUMULATIVE).any() else []
    return Table(frame, columns, groups=FISHERY, notes=notes)
