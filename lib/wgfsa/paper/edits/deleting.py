"""A paper less some of its tables and figures, and less the bracketed references to them."""

import json
import re
from collections.abc import Collection, Sequence

from wgfsa.paper.assembly.document import Block
from wgfsa.paper.edits.passages import editable, label_of, passages
from wgfsa.paper.edits.printed import LABEL
from wgfsa.paper.words import listing


def without(blocks: Sequence[Block], labels: Collection[str]) -> list[Block]:
    """An empty block stands for each that goes, so that the others keep their positions."""
    left = [{"kind": "prose", "markdown": ""} if label_of(b) in labels else b for b in blocks]
    left = editable(left)

    def thinned(brackets: re.Match[str]) -> str:
        clauses = [_without_labels(clause, labels) for clause in re.split(r";\s+", brackets[2])]
        inside = "; ".join(filter(None, clauses))
        return f"{brackets[1]}({inside})" if inside else ""

    for passage in reversed(list(passages(left))):
        if any(cites(passage.markdown, label) for label in labels):
            markdown = re.sub(r"(\s*)\(([^()]*@[^()]*)\)", thinned, passage.markdown)
            passage.splice(0, len(passage.markdown), markdown)
    return left


def _without_labels(clause: str, labels: Collection[str]) -> str:
    """A clause that is only references, such as `see @tbl:a and @fig:b`, less some of them."""
    one = rf"(?:(?:Table|Figure)s\s+)?\[?-?@{LABEL}\]?(?:,?\s+(?:and\s+)?)?"
    match, cited = re.fullmatch(rf"(see\s+)?(?:{one})+", clause), re.findall(LABEL, clause)
    if not match or set(cited).isdisjoint(labels):
        return clause
    kept = [f"@{label}" for label in cited if label not in labels]
    return (match[1] or "") + listing(kept) if kept else ""


def all_text(blocks: Sequence[Block]) -> str:
    """The cells of a table may hold references too."""
    cells = json.dumps([block.get("rows", []) for block in blocks], ensure_ascii=False)
    return " ".join([cells, *(passage.markdown for passage in passages(blocks))])


def cites(text: str, label: str) -> bool:
    return re.search(rf"@{re.escape(label)}(?!-?\w)", text) is not None
