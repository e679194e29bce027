"""The section "Changes since the last paper", for a paper and for `wgfsa compare`, and the
like for a revision."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, Literal

import pandas as pd

from wgfsa.inputs.reports import Stored
from wgfsa.inputs.spelling.dates import season_label
from wgfsa.paper.assembly.document import Block
from wgfsa.paper.history.comparison import NOISE_ERRORS, Comparison, InputChange, compare
from wgfsa.paper.numbers import MINUS, number, percent, significant
from wgfsa.paper.table import MISSING, Column, Table, is_absent, stored
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import listing, sentences

say = Wording("wgfsa.paper", "changes")
say_of_revision = Wording("wgfsa.paper", "revision")
Label = Callable[[int], str]
_VERDICTS = ("revised", "noise", "unchanged")
_SEASONS_NAMED = 6


def revision_blocks(submitted: Stored, record: Block) -> Iterator[Block]:
    """The section on how the paper whose `record` this is differs from its submitted version."""
    simulated = record["parameters"]["simulated"]
    revised = replace(submitted, simulated=simulated, results=record["results"], manifest=record)
    return change_blocks(compare(submitted, revised), say_of_revision)


def change_blocks(comparison: Comparison, voice: Wording = say) -> Iterator[Block]:
    """`voice` has the sentences that name the earlier paper, or one of the section's tables."""
    spans_two_years = "/" in comparison.new.manifest.get("season_label", "/")
    label: Label = season_label if spans_two_years else str
    estimates = comparison.estimates
    fresh = estimates[estimates.status.isin(["new season", "new"])]
    moved = estimates[estimates.status.isin(["revised", "noise"])]
    paragraphs = (
        f"## {voice('heading')}",
        sentences(*_opening(comparison, fresh, label, voice), *_fates(estimates, label, voice)),
        sentences(*_causes(comparison, label), *_what_else_differs(comparison, voice)),
    )
    yield {"kind": "prose", "markdown": "\n\n".join(paragraphs)}
    if len(fresh):
        yield _block("new", _estimates(fresh, label, voice), voice)
    if len(moved):
        yield _block("revised", _estimates(moved, label, voice), voice)
    if comparison.inputs:
        yield _block("inputs", _inputs(comparison.inputs, label), voice)
    if comparison.parameters:
        rows = [(key, _worded(then), _worded(now)) for key, then, now in comparison.parameters]
        frame = pd.DataFrame(rows, columns=["Parameter", voice("before"), voice("after")])
        yield _block("parameters", Table(frame), voice)


def _block(name: str, table: Table, voice: Wording) -> Block:
    caption = stored(voice.markup("caption", name))
    return {"kind": "table", "label": f"{voice.section}-{name}", "caption": caption} | table.block()


def _opening(
    comparison: Comparison, fresh: pd.DataFrame, label: Label, voice: Wording
) -> Iterator[str]:
    if voice is say:
        yield from (_last_paper(comparison), _added(fresh, label))
        return
    submitted = comparison.old.manifest["parameters"].get("document_number")
    yield voice("replaces", "numbered" if submitted else "", document=submitted)
    if len(fresh):
        yield voice("added", estimates=len(fresh))


def _last_paper(comparison: Comparison) -> str:
    old = comparison.old
    form = "simulated" if old.simulated and not comparison.new.simulated else ""
    return say("last_paper", form, season=old.manifest.get("season_label", old.season))


def _added(fresh: pd.DataFrame, label: Label) -> str:
    if seasons := sorted(set(fresh.season[fresh.status == "new season"])):
        return say("added", "seasons", seasons=map(label, seasons))
    return say("added", "estimates" if len(fresh) else "nothing", estimates=len(fresh))


def _fates(estimates: pd.DataFrame, label: Label, voice: Wording) -> Iterator[str]:
    """What has become of the last paper's estimates."""
    tally = estimates.status.value_counts().reindex(_VERDICTS, fill_value=0)
    if not tally.any():
        yield voice("shared", "none")
    elif tally.unchanged == tally.sum():
        yield voice("shared", "all unchanged")
    else:
        verdicts = [say("verdict", status, estimates=n) for status, n in tally.items() if n]
        yield voice("shared", estimates=tally.sum(), verdicts=verdicts)
    if tally.noise:
        yield say("noise", errors=NOISE_ERRORS)
    if len(dropped := estimates[estimates.status == "dropped"]):
        which = [
            say("dropped_seasons", quantity=name, seasons=map(label, seasons.dropna()))
            if seasons.notna().any()
            else name
            for name, seasons in dropped.groupby("quantity", sort=False).season
        ]
        yield voice("dropped", estimates=len(dropped), which="; ".join(which))


def _causes(comparison: Comparison, label: Label) -> Iterator[str]:
    """For the revised seasons, what changed in their own rows, and otherwise what else did."""
    revised = comparison.estimates.season[comparison.estimates.status == "revised"]
    changes = [change for change in comparison.inputs if change.kind != "resaved"]
    seasons = sorted(set(revised.dropna()))
    indirect = []
    for season in seasons:
        if in_season := [change for change in changes if change.season == season]:
            edits = [say("in_input", input=c.key, change=_what(c)) for c in in_season]
            yield say("cause", "the season's data", season=label(season), edits=edits)
        else:
            indirect.append(label(season))
    if len(indirect) > _SEASONS_NAMED:
        source = _source(comparison, changes)
        yield say("cause", "indirect in many seasons", seasons=len(indirect), source=source)
    elif indirect:
        yield say("cause", "indirect", seasons=indirect, source=_source(comparison, changes))
    elif len(revised) and not seasons:
        yield say("cause", "no season", source=_source(comparison, changes))


def _source(comparison: Comparison, changes: list[InputChange]) -> str:
    """All that could have revised an estimate, besides its own season's rows."""
    possible = {
        "inputs": bool(changes),
        "parameters": bool(comparison.parameters),
        "season": comparison.old.season < comparison.new.season and not changes,
        "software": bool(comparison.software),
    }
    sources = [source for source, has_changed in possible.items() if has_changed] or ["unknown"]
    inputs = dict.fromkeys(change.key for change in changes)
    return listing((say("source", source, inputs=inputs) for source in sources), "or")


def _what_else_differs(comparison: Comparison, voice: Wording) -> Iterator[str]:
    yield voice("inputs", "" if comparison.inputs else "the same")
    if comparison.parameters:
        yield voice("parameters")
    elif comparison.old.season == comparison.new.season:
        yield say("parameters", "the same")
    else:
        yield say("parameters", "only the season")
    if comparison.software:
        programs = [
            say("program", name=name, before=then, after=now)
            for name, then, now in comparison.software
        ]
        yield say("software", programs=programs)


def _what(change: InputChange) -> str:
    before, after = change.rows_before, change.rows_after
    if change.kind != "changed":
        return say("input", change.kind)
    if before is None or after is None:
        return say("input", "not a table")
    if not before or not after:
        return say("input", "rows added" if after else "rows removed", rows=after or before)
    if before != after:
        return say("input", "more or fewer rows", before=before, after=after)
    return say(
        "input", "values changed" if change.columns else "values moved", columns=change.columns
    )


def _inputs(changes: list[InputChange], label: Label) -> Table:
    rows = [(c.key, "" if c.season is None else label(c.season), _what(c)) for c in changes]
    return Table(pd.DataFrame(rows, columns=["Input", "Season", "Change"]))


def _estimates(rows: pd.DataFrame, label: Label, voice: Wording) -> Table:
    def printed(name: str) -> list[str]:
        pairs = zip(rows[name], rows.digits, strict=True)
        return [MISSING if is_absent(value) else number(value, digits) for value, digits in pairs]

    old, new = rows.previous.astype(float), rows.current.astype(float)
    frame = rows.assign(
        season=["" if is_absent(season) else label(season) for season in rows.season],
        previous_text=printed("previous"),
        current_text=printed("current"),
        change=(new - old) / old.abs().where(old != 0),
        noise=rows.noise.where(rows.noise > 0),
        status=rows.status.map({"revised": "Revised", "noise": "Noise"}),
    )
    in_both = bool(frame.status.notna().any())
    if_compared: Literal["if filled", False] = "if filled" if in_both else False
    columns = [
        Column("quantity", "Estimate"),
        Column("season", "Season", shown=frame.season.any()),
        Column("previous", voice("before"), text="previous_text", shown=in_both),
        Column("current", voice("after"), text="current_text"),
        Column("change", "Change", style=_signed, shown=if_compared),
        Column(
            "noise", "Monte Carlo error", style=partial(significant, figures=2), shown=if_compared
        ),
        Column("status", "Verdict", shown=in_both),
    ]
    return Table(frame, columns, signs={MISSING: say("dash")})


def _signed(share: float) -> str:
    """A change too small to print has no sign."""
    size = percent(abs(share), 1)
    if share and number(100 * abs(share), 1) == number(0, 1):
        return size
    return ("+" if share > 0 else MINUS) + size


def _worded(value: Any) -> str:
    if isinstance(value, dict):
        pairs = (f"{key}: {_worded(item)}" for key, item in value.items() if item is not None)
        return "; ".join(pairs) or "none"
    if isinstance(value, list):
        return ", ".join(map(_worded, value)) or "none"
    if isinstance(value, bool):
        return str(value).lower()
    return "not set" if value is None else str(value)
