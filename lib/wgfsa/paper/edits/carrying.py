"""The edits of a running paper, which travel in its notebook until the paper is assembled."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from pydantic import BaseModel

from wgfsa.paper.assembly.document import Block
from wgfsa.paper.edits.applying import Editor
from wgfsa.paper.edits.file import Edit
from wgfsa.paper.edits.passages import passages

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass
class Edits:
    edits: list[Edit] = field(default_factory=list)
    names: Collection[str] = ()
    """Those of the areas, fisheries, species and so on in the data and the parameters."""

    def attached(self, blocks: list[Block]) -> list[Block]:
        """The blocks, with the edits in the title's."""
        if not self.edits:
            return blocks
        # Only names that are printed anyway, since those of vessels may be confidential.
        texts = [*(p.markdown for p in passages(blocks)), *(edit.was for edit in self.edits)]
        text = " ".join(texts).replace("\\", "")
        stored = {
            "edits": [asdict(edit) for edit in self.edits],
            "names": sorted(name for name in self.names if name in text),
        }
        return [
            block | {"edits": stored} if block["kind"] == "front" else block for block in blocks
        ]

    def reword_labels(self, label: str, figure: "Figure") -> Block:
        """Change the text on a figure before it is drawn, and return what its block must add."""
        if not self.edits:
            return {}
        texts = _labels(figure)
        words = [text.get_text() for text in texts]
        block = {"kind": "figure", "label": label, "caption": "", "labels": list(words)}
        editor = Editor([block], {}, self.names)
        outcomes = [editor.reword(edit) for edit in self.edits]
        for text, old, new in zip(texts, words, editor.blocks[0]["labels"], strict=True):
            if new != old:
                text.set(text=new, parse_math=False)
        applied = [asdict(outcome) for outcome in outcomes if outcome.state == "applied"]
        return {"reworded": applied} if applied else {}


def proper_names(names: Collection[str], parameters: BaseModel) -> set[str]:
    """A common word, such as a category called high, is not a name that another can replace."""
    return {
        name
        for name in (*names, *_given_names(parameters))
        if any(letter.isalpha() for letter in name) and not (name.isalpha() and name.islower())
    }


def _given_names(value: Any) -> Iterator[str]:
    inner: Sequence[Any] = value if isinstance(value, list) else []
    if isinstance(value, BaseModel):
        inner = list(dict(value).values())
        yield from (name for key, name in value if key == "name" and isinstance(name, str))
    elif isinstance(value, dict):
        inner = list(value.values())
        yield from (key for key in value if isinstance(key, str))
    for item in inner:
        yield from _given_names(item)


def _labels(figure: "Figure") -> list[Any]:
    """Axis labels, titles and the entries of legends, but not the numbers along an axis."""
    texts: list[Any] = [text for text in figure.texts if text.get_gid() != "simulated"]
    legends = [*figure.legends, *(axes.get_legend() for axes in figure.axes)]
    texts += [text for legend in legends if legend for text in legend.get_texts()]
    for axes in figure.axes:
        titles = {axes.get_title(side) for side in ("left", "center", "right")}
        texts += [axes.xaxis.label, axes.yaxis.label]
        texts += [
            x for x in axes.get_children() if hasattr(x, "get_text") and x.get_text() in titles
        ]
    return texts
