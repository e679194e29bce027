"""A paper with its numbers and references settled, ready for any format."""

from dataclasses import dataclass, field
from typing import Any

from wgfsa.paper.assembly.pandoc import Node

Inlines = list[Node]
SIMULATED = "Simulated data: these results do not describe a real fishery"


@dataclass
class Prose:
    blocks: list[Node]


@dataclass
class Heading:
    level: int
    number: str
    """Such as 2.1, or A for an appendix; empty for the references and acknowledgements."""
    anchor: str
    title: Inlines

    @property
    def in_appendix(self) -> bool:
        return self.number[:1].isalpha()

    @property
    def lead(self) -> str:
        """What stands before the title."""
        return f"Appendix {self.number}" if self.in_appendix and self.level == 1 else self.number


@dataclass
class Equation:
    tex: str
    number: str
    anchor: str


@dataclass
class Cell:
    content: Inlines
    span: int = 1


@dataclass
class Row:
    kind: str
    """head, group, body or total."""
    cells: list[Cell]


@dataclass
class TablePart:
    label: str
    number: str
    anchor: str
    caption: Inlines
    align: list[str]
    head: list[Row]
    rows: list[Row]
    notes: list[Inlines]
    data: dict[str, Any]


@dataclass
class FigurePart:
    label: str
    number: str
    anchor: str
    caption: Inlines
    alt: str
    svg: str
    png: str
    width_mm: float


@dataclass
class References:
    entries: list[tuple[str, Inlines]]
    """Each work's anchor and text."""


@dataclass
class Front:
    """The top of page one."""

    title: str
    authors: list[dict[str, str | None]]
    corner: list[str]
    """The document number, date and agenda item, as far as they are given."""
    notice: str | None
    simulated: bool
    abstract: list[Node] = field(default_factory=list)

    def bylines(self) -> tuple[list[tuple[str, str]], list[tuple[str, str]]]:
        """Authors and affiliations, each with the raised number that links them, if needed."""
        places = list(dict.fromkeys(a["affiliation"] for a in self.authors if a["affiliation"]))
        linked = len({author["affiliation"] for author in self.authors}) > 1
        marks: dict[str | None, str] = {
            p: str(n) if linked else "" for n, p in enumerate(places, 1)
        }
        names = [(str(a["name"]), marks.get(a["affiliation"], "")) for a in self.authors]
        emails = ", ".join(author["email"] for author in self.authors if author["email"])
        return names, [(p, marks[p]) for p in places] + ([(emails, "")] if emails else [])


Part = Front | Prose | Heading | Equation | TablePart | FigurePart | References


@dataclass
class Document:
    by_block: list[list[Part]]
    """The parts that each of the notebook's blocks became, for the notebook to show."""
    parts: list[Part]
    """In the paper's order, where commentary has joined the sections that it names."""

    @property
    def front(self) -> Front:
        return next(part for part in self.parts if isinstance(part, Front))

    @property
    def tables(self) -> list[TablePart]:
        return [part for part in self.parts if isinstance(part, TablePart)]

    @property
    def figures(self) -> list[FigurePart]:
        return [part for part in self.parts if isinstance(part, FigurePart)]
