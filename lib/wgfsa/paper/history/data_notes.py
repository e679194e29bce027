"""The section in which a paper owns up to what was left out of its data, and what is doubtful."""

import re
from collections.abc import Collection, Iterator

from wgfsa.inputs.frames.accounts import Account, Choice
from wgfsa.inputs.reading import Reading
from wgfsa.paper.markup import escape
from wgfsa.paper.wording import Wording
from wgfsa.paper.words import how_many, listing

say = Wording("wgfsa.paper", "data_notes")
_VALUES_NAMED = 6


def notes_on_data(reading: Reading, vessel_names: bool, italic: Collection[str] = ()) -> str:
    """The section as Markdown, or nothing if there is nothing to say."""
    notes = [note for account in reading.accounts for note in _left_out(account, vessel_names)]
    notes += [doubt.reason(reading.acknowledged) or doubt.statement for doubt in reading.doubts]
    items = [f"- {escape(note)}" for note in dict.fromkeys(notes)]
    if italic:
        names = "|".join(re.escape(escape(name)) for name in sorted(italic, key=len, reverse=True))
        items = [re.sub(rf"(?<![\w*])({names})(?![\w*])", r"*\1*", item) for item in items]
    return "\n".join(["## Notes on the data", "", *items]) if items else ""


def _left_out(account: Account, vessel_names: bool) -> Iterator[str]:
    name = account.short_name
    file = name.replace(", ", " (", 1) + ")" if name != account.source.file.name else name
    parts = [say("part", "totals", rows=account.totals)] if account.totals else []
    parts += [_chosen(choice, vessel_names) for choice in account.choices if choice.left_out]
    if parts:
        counts = {"rows": account.rows, "out": account.rows - account.chosen}
        left = how_many(account.chosen)
        yield say("left_out", **counts, noun=account.noun, file=file, parts=parts, left=left)
    if len(account.missing) == 1:
        ((header, cells),) = account.missing.items()
        yield say("missing", "one column", cells=cells, header=header, file=file)
    elif account.missing:
        columns = [
            say("in_column", many=how_many(cells), header=header)
            for header, cells in account.missing.items()
        ]
        cells = sum(account.missing.values())
        yield say("missing", "several columns", cells=cells, columns=columns, file=file)


def _chosen(choice: Choice, vessel_names: bool) -> str:
    many = how_many(choice.left_out)
    if choice.names_vessels and not vessel_names:
        return say("part", "other vessels" if choice.keeps else "excluded vessels", many=many)
    if len(choice.values) > _VALUES_NAMED:
        values = say("many_values", values=len(choice.values))
    else:
        values = listing((f"“{value}”" if value else "blank" for value in choice.values), "or")
    form = "not chosen" if choice.keeps else "excluded"
    return say("part", form, many=many, header=choice.header, values=values)
