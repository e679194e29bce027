"""The line of a parameter file that would mend a refusal, written so that it can be pasted."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher

from wgfsa.inputs.fields import Field
from wgfsa.inputs.spelling.labels import natural, squeezed
from wgfsa.inputs.spelling.units import conversions, stem_and_unit, unit_names, without_unit

_CODE = re.compile(r"-?9+(\.9+)?|-1|0|\D+|.*[<>?].*")
"""What a program or a person writes for a value that they do not have."""
_MOST_CODES = 12
_LABELS = ("label", "area", "choice", "text", "season")


def yaml(text: str) -> str:
    """`text` as it must be written within braces or square brackets."""
    plain = re.fullmatch(r"-?\w[\w .()/+-]*", text) and text.casefold() != "null"
    return text if plain else '"{}"'.format(text.replace("\\", "\\\\").replace('"', '\\"'))


def yaml_list(texts: Sequence[str]) -> str:
    return f"[{', '.join(map(yaml, texts))}]"


def for_bad_cells(field: Field, header: str, cells: Sequence[str]) -> str:
    """How to read a column in spite of `cells`, its distinct bad ones, if a key can."""
    column, cells = yaml(header), sorted(cells, key=natural)
    codes = [cell for cell in cells if cell and _CODE.fullmatch(cell)]
    ways = []
    if field.kind == "choice" and any(cells) and len(cells) <= _MOST_CODES:
        pairs = ", ".join(f"{yaml(cell)}: …" for cell in cells if cell)
        ways.append(f"'codes: {{{field.name}: {{{pairs}}}}}' to say what each means")
        codes = [cell for cell in codes if re.fullmatch(r"-\d+|9+", cell)]
    if codes and len(codes) <= _MOST_CODES and field.may_be_empty:
        ways.append(f"'missing: {{{field.name}: {yaml_list(codes)}}}' if that means no value")
    elif cells and len(cells) <= _MOST_CODES and (codes or "" in cells or field.kind == "choice"):
        ways.append(f"'where_not: {{{column}: {yaml_list(cells)}}}' to leave out such rows")
    if field.optional and field.incidental:
        ways.append(f"'ignore: [{column}]' to do without the column")
    return f"For this input, set {', or '.join(ways)}." if ways else ""


def missing_column(
    table: str, column: str | Field, spare: Sequence[str], mapped: str | None = None
) -> str:
    """The message for a column that was not found, with the likely ones that were."""
    field = column if isinstance(column, Field) else Field(column, "label")
    name, likely = field.name, likely_headers(mapped or field.name, spare, 0.5)
    listed = ", ".join(f"'{header[:60]}'" for header in likely or spare[:30])
    other_columns = f" {'Likely' if likely else 'Other'} columns found: {listed}." if listed else ""
    advice = f"Set 'columns: {{{name}: {yaml(likely[0]) if likely else 'its header'}}}'"
    our_unit = field.own_unit
    if conversions(our_unit) and not (likely and without_unit(likely[0], our_unit)):
        other = next(unit for unit in unit_names(our_unit) if unit != our_unit)
        advice += f" (with 'units: {{{name}: {other}}}' or the like, unless it is in {our_unit})"
    if field.kind in _LABELS and not mapped:
        advice += f", or 'constants: {{{name}: its one value}}',"
    elif field.numeric and not mapped:
        advice += f""", or 'computed: {{{name}: "[one header] * [another]"}}',"""
    fault = f"{table}: there is no column '{mapped or name}'."
    return f"{fault}{other_columns} {advice} for this input."


def likely_headers(name: str, headers: Sequence[str], cutoff: float) -> list[str]:
    """The headers most like our `name`, best first."""

    def likeness(header: str) -> float:
        ours, theirs = squeezed(name), squeezed(header[:100])
        if cutoff <= 0.5 and theirs == squeezed(stem_and_unit(name)[0]):
            return 1.0
        shares_word = any(len(word) > 3 and word.rstrip("s") in theirs for word in name.split("_"))
        return max(SequenceMatcher(None, ours, theirs).ratio(), 0.5 * shares_word)

    return sorted((h for h in headers if likeness(h) >= cutoff), key=likeness, reverse=True)[:6]
