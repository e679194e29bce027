"""The syntax of a `.csl2` file: comments, includes, blocks, keys and tables."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from wgfsa.errors import InputError
from wgfsa.inputs.text import missing_file, shown
from wgfsa.stock_assessment.reading.casal2.blocks import Block, Budget, Line

MOST_DEPTH = 20
MOST_INCLUDES = 1000
MOST_LINES = 500_000
MOST_CHARACTERS = 20_000_000
_COMMENT = re.compile(r"#[^\n]*|/\*.*?(\*/|\Z)", re.DOTALL)
_OF_CASAL = re.compile(
    r"^[ \t]*@(annual_cycle|initialization|size_based|size_at_age_type|natural_mortality|estimation"
    r"|q_method|relative_abundance|catch_at|quantities)\s",
    re.MULTILINE,
)


@dataclass
class _Files:
    """The files of one model. Outside the folder of the first, only `.csl2` files are read."""

    folder: Path
    read: Callable[[Path], str]
    includes: int = 0
    lines: int = 0
    characters: int = 0

    def lines_of(self, path: Path, chain: tuple[Path, ...] = ()) -> Iterator[Line]:
        text = self.read(path)
        self.lines += text.count("\n")
        self.characters += len(text)
        if self.lines > MOST_LINES or self.characters > MOST_CHARACTERS:
            raise InputError(
                f"{shown(path)}: with this file the model has more than {MOST_LINES} lines or "
                f"{MOST_CHARACTERS} characters. Remove what it does not need."
            )
        if match := _OF_CASAL.search(text):
            raise InputError(
                f"{shown(path)} is for the original CASAL, as its @{match[1]} shows. Only Casal2's "
                "files can be read. Translate the model to Casal2, or give it as tables."
            )
        for line in uncommented(text, shown(path)):
            if line.words[0].lower().startswith("!include"):
                yield from self.lines_of(self._included(line, (*chain, path)), (*chain, path))
            else:
                yield line

    def _included(self, line: Line, chain: tuple[Path, ...]) -> Path:
        name = line.text.strip()[len("!include") :].strip().strip("\"'").replace("\\", "/")
        self.includes += 1
        if len(chain) > MOST_DEPTH or self.includes > MOST_INCLUDES:
            raise line.fault(
                f"a model may have {MOST_INCLUDES} includes, nested {MOST_DEPTH} deep. Merge some."
            )
        outside = line.fault(
            f"'{name[:80]}' is outside the model's folder, and is not a .csl2 file on this "
            "computer. Copy it there, and name the copy."
        )
        # Even to resolve a network path would contact its host.
        if name.startswith("//"):
            raise outside
        try:
            places = [(folder / name).resolve() for folder in (chain[-1].parent, self.folder)]
            places = [
                place
                for place in places
                if place.is_relative_to(self.folder) or place.suffix.lower() == ".csl2"
            ]
            if not places:
                raise outside
            path = next((place for place in places if place.is_file()), None)
            if path is None:
                raise line.fault(missing_file(places[0]))
        except (OSError, ValueError, RuntimeError):
            raise line.fault("this is not a usable path. Correct it.") from None
        if path in chain:
            circle = " includes ".join(p.name for p in (*chain[chain.index(path) :], path))
            raise line.fault(f"the files form a cycle ({circle}). Remove one !include.")
        return path


def uncommented(text: str, name: str) -> Iterator[Line]:
    """The lines that say something."""

    def blank(comment: re.Match[str]) -> str:
        if comment[1] == "":
            start = Line(name, text.count("\n", 0, comment.start()) + 1, "")
            raise start.fault("this comment never ends. Close it with */.")
        return " " + "\n" * comment[0].count("\n")

    for number, content in enumerate(_COMMENT.sub(blank, text).split("\n"), 1):
        if content.split():
            yield Line(name, number, content)


def read_blocks(path: Path, read: Callable[[Path], str]) -> list[Block]:
    path = path.resolve()
    lines, budget = _Files(path.parent, read).lines_of(path), Budget()
    blocks: list[Block] = []
    for line in lines:
        key, *rest = line.words
        key = key.lower()
        if key.startswith("@"):
            if len(rest) > 1:
                raise line.fault("a block has one label, with no spaces. Correct it.")
            blocks.append(Block(key[1:], "".join(rest), line, budget))
        elif not blocks:
            raise line.fault("this is outside any block. Start one, such as @model.")
        elif key == "table":
            blocks[-1].add_table("".join(rest[:1]).lower(), line, _rows(line, lines))
        else:
            blocks[-1].add(key, line)
    return blocks


def _rows(start: Line, lines: Iterator[Line]) -> list[Line]:
    rows: list[Line] = []
    for line in lines:
        if line.words[0].lower() == "end_table":
            return rows
        if line.words[0].startswith("@"):
            break
        rows.append(line)
    raise start.fault("this table never ends. Close it with end_table.")
