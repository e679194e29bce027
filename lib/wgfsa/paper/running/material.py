"""The captioned tables and the pictures in an author's Markdown, as blocks like a notebook's."""

import re
from collections.abc import Callable
from pathlib import PureWindowsPath
from typing import Any

from wgfsa.paper.assembly.document import Block
from wgfsa.paper.markup import Markup, plain

LABEL = re.compile(r"[a-z0-9]+([_-][a-z0-9]+)*")
_CAPTION = r"^(?:[Tt]able)?: +\S.*(?:\n[^|\n]*[^|\s][^|\n]*$)*"
_GRID = r"^.*\|.*\n(?=.*-)[-:| \t]*\|[-:| \t]*$(?:\n(?!(?:[Tt]able)?: ).*\|.*)+"
_PICTURE = (
    r"^!\[(?P<caption>(?:(?!\]\().|\n(?!\s*\n)|\]\((?=https?:[^)]*\)[^\n]*\]\())*)\]"
    r"\((?P<file>.+?)(?: +\"[^\"\n]*\")?\)(?P<options>\{[^{}]*\})?[ \t]*$"
)
_MATERIAL = re.compile(
    rf"(?P<code>^```(?s:.*?)^```)|{_PICTURE}"
    rf"|(?P<above>{_CAPTION})\n\s*(?P<grid_below>{_GRID})"
    rf"|(?P<grid_above>{_GRID})\n\s*(?P<below>{_CAPTION})",
    re.MULTILINE,
)
_TABLE_LABEL = re.compile(r"\s*\{#tbl:([^{}]*)\}")
# Mathematics and code may hold a bar that parts no cells.
_CELL = re.compile(r"((?:\\.|`[^`]*`|\$[^\s$](?:[^$]*[^\s$])?\$(?!\d)|[^|])*)\|")
_STARTS_A_BLOCK = re.compile(r"^(\d+(?=\.(?: |$))|(?=[>#]|[-+*](?: |$)))")
_NUMBER = re.compile(r"[-−]?(0|[1-9]\d{0,2}(\s\d{3})+|[1-9]\d{0,14})(\.\d+)?")


def split(markdown: str, line: int) -> list[Block]:
    """The blocks of text that starts at `line`. A picture's block names its file."""
    blocks: list[Block] = []
    start = 0
    for match in _MATERIAL.finditer(markdown):
        if match["code"]:
            continue
        block = _picture(match) if match["file"] else _table(match)
        blocks.append({"kind": "prose", "markdown": markdown[start : match.start()]})
        blocks.append(block | {"line": line + markdown.count("\n", 0, match.start())})
        start = match.end()
    blocks.append({"kind": "prose", "markdown": markdown[start:]})
    return [block for block in blocks if block["kind"] != "prose" or block["markdown"].strip()]


def fault(block: Block) -> str:
    """What is wrong with a table or picture, if anything."""
    if not block["caption"]:
        example = "![Caption](file.png)" if block["kind"] == "figure" else ": Caption {#tbl:name}"
        return f"the {block['kind']} has no caption. Give it one, as in {example}."
    if not LABEL.fullmatch(block["label"]):
        return (
            f"the {block['kind']}'s label, '{block['label']}', must be of small letters, digits "
            f"and hyphens, as in {{#{'fig' if block['kind'] == 'figure' else 'tbl'}:my-own}}."
        )
    for row in block.get("cells", []):
        if len(row) > len(block["rules"]):
            return (
                f"the table's row that starts '{row[0]}' has {len(row)} cells, and the table has "
                f"{len(block['rules'])} columns. For a plain bar, write \\|."
            )
    return ""


def finished(block: Block, fill: Callable[[str], str]) -> Block:
    """A block as a notebook stores it, once `fill` has put the numbers in its Markdown."""
    if block["kind"] == "prose":
        return block | {"markdown": fill(block["markdown"])}
    caption = fill(block["caption"])
    head = {"kind": block["kind"], "label": block["label"], "caption": _inline(caption)}
    if block["kind"] == "figure":
        alt = fill(block["alt"]) or caption
        return head | {"file": block["file"], "alt": plain(Markup(alt))}
    headers, *rows = [[fill(cell) for cell in row] for row in block["cells"]]
    values = [[_value(cell) for cell in row] for row in rows]
    columns = zip(block["rules"], zip(*values, strict=True), strict=True)
    return head | {
        "align": [_alignment(rule, column) for rule, column in columns],
        "head": [[{"text": _inline(header), "span": 1} for header in headers]],
        "rows": [{"kind": "body", "cells": list(map(_inline, row))} for row in rows],
        "notes": [],
        "data": {"columns": [plain(Markup(header)) for header in headers], "rows": values},
    }


def _picture(match: re.Match[str]) -> Block:
    file, options = match["file"].strip().strip("<>"), match["options"] or ""
    label = re.search(r"#fig:([^\s}]*)", options)
    alt = re.search(r'alt="([^"]*)"', options)
    return {
        "kind": "figure",
        "label": label[1] if label else _label_from(PureWindowsPath(file).stem),
        "caption": " ".join(match["caption"].split()),
        "alt": " ".join(alt[1].split()) if alt else "",
        "file": file,
    }


def _table(match: re.Match[str]) -> Block:
    caption = " ".join((match["above"] or match["below"]).partition(":")[2].split())
    label = _TABLE_LABEL.search(caption)
    headers, rules, *rows = map(_cells, (match["grid_below"] or match["grid_above"]).split("\n"))
    return {
        "kind": "table",
        "label": label[1].strip() if label else _label_from(caption),
        "caption": _TABLE_LABEL.sub("", caption).strip(),
        "rules": rules,
        "cells": [row + [""] * (len(rules) - len(row)) for row in (headers, *rows)],
    }


def _label_from(words: str) -> str:
    return "-".join(re.findall(r"[a-z0-9]+", words.lower()))[:60].rstrip("-")


def _cells(row: str) -> list[str]:
    row = row.strip().removeprefix("|")
    closed = row if row.endswith("|") and not row.endswith("\\|") else f"{row} |"
    return [cell.strip() for cell in _CELL.findall(closed)]


def _inline(markdown: str) -> dict[str, str]:
    """A cell such as `> 50` or `-` is no quotation or list."""
    return {"markdown": "—" if markdown == "---" else _STARTS_A_BLOCK.sub(r"\1\\", markdown)}


def _value(cell: str) -> str | float | None:
    """A cell as a spreadsheet holds it."""
    text = plain(Markup(cell))
    if not _NUMBER.fullmatch(text):
        return text or None
    digits = "".join(text.replace("−", "-").split())
    return float(digits) if "." in digits else int(digits)


def _alignment(rule: str, values: tuple[Any, ...]) -> str:
    if rule.endswith(":"):
        return "center" if rule.startswith(":") else "right"
    has_words = any(isinstance(value, str) and re.search(r"[^\W\d]", value) for value in values)
    return "left" if rule.startswith(":") or has_words else "right"
