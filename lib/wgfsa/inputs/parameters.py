"""The keys that every parameter file has. A paper of the user's own starts from here."""

import datetime
import re
from collections.abc import Collection
from pathlib import Path
from typing import Annotated, Any, ClassVar

from pydantic import BeforeValidator, Field, model_validator

from wgfsa.inputs.keys import (
    Area,
    Areas,
    Day,
    Draws,
    File,
    Folder,
    Label,
    Named,
    NonNegative,
    PolygonSource,
    Positive,
    Probability,
    Season,
    Settings,
    Source,
    Whole,
    as_list,
    ending_in,
    types_in,
)
from wgfsa.inputs.reading import Reading
from wgfsa.inputs.spelling.dates import CCAMLR_START, MONTHS, MonthDay, season_label

__all__ = [
    "Area", "Areas", "Author", "CommonParameters", "Day", "Draws", "File", "Folder", "Label",
    "NonNegative", "PolygonSource", "Positive", "Probability", "Season", "Settings", "Source",
    "Whole", "as_list",
]  # fmt: skip


class Author(Settings):
    """A name, or a mapping with name, affiliation and email."""

    name: Label
    affiliation: str | None = None
    email: Label | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_name(cls, value: Any) -> Any:
        return {"name": value} if isinstance(value, str) else value


def _written_out(value: Any) -> Any:
    if re.fullmatch(r"\d{4}-\d\d-\d\d", str(value)):
        day = datetime.date.fromisoformat(str(value))
        return f"{day.day} {MONTHS[day.month - 1]} {day.year}"
    return value


class CommonParameters(Settings):
    """What every paper can be told. A paper adds its own keys, and reads its own tables."""

    NOT_INHERITED: ClassVar[tuple[str, ...]] = (
        "document_number", "date", "agenda_item", "previous", "bridge", "revises",
    )  # fmt: skip
    KEEP_NULLS: ClassVar[tuple[str, ...]] = ()
    """Dotted keys that hold changes to other keys, so that a null within them means something."""
    NO_NEW_ROWS: ClassVar[tuple[str, ...]] = ("published",)
    """Inputs that have seasons but do not grow with them, for `wgfsa new-season` to pass over."""

    analysis: str
    """Which paper to write."""
    season: Annotated[Season, Named("Last season")]
    """The last season of the paper, as the year in which it ends."""
    title: Annotated[str, Field(min_length=1, max_length=1000)] | None = None
    """The title; by default one that names the season."""
    authors: Annotated[list[Author], BeforeValidator(as_list)] = []
    """Names, or mappings with name, affiliation and email."""
    document_number: Label | None = None
    """Such as WG-FSA-2026/12. It is not inherited through extends."""
    date: Annotated[Label, BeforeValidator(_written_out)] | None = None
    """The paper's date, such as 2026-09-14, or words to print as typed. It is not inherited."""
    agenda_item: Label | None = None
    """Such as 4.2. It is not inherited."""
    previous: Folder | None = None
    """The last paper's report folder, to list the changes since. It is not inherited."""
    revises: Folder | None = None
    """The report that was submitted, to track the changes from it. It is not inherited."""
    notice: str | None = None
    """A notice for the first page, such as one on unpublished data."""
    commentary: Annotated[File, ending_in(".md", ".markdown")] | None = None
    """The author's discussion and recommendations, in Markdown."""
    bibliography: Annotated[File, ending_in(".bib")] | None = None
    """A BibTeX file of the works that the commentary cites."""
    edits: Annotated[File, ending_in(".md", ".markdown")] | None = None
    """The author's changes to the generated text: quotations, each followed by the new words."""
    notebook: Annotated[File, ending_in(".ipynb")] | None = None
    """An edited notebook to run for this paper alone."""
    word_template: Annotated[File, ending_in(".docx")] | None = None
    """A Word file whose styles, margins, header and footer the paper takes."""
    acknowledge: dict[Label, Annotated[str, Field(min_length=1, max_length=2000)]] = {}
    """A warning's name: the reason that the paper prints in its place, for this season only."""
    simulated: bool = False
    """Whether any input is simulated; every page then says so."""
    vessel_names: bool = False
    """Show vessels by name in place of a number."""
    seed: Annotated[Whole, Field(ge=0, lt=2**32), Named("Random seed")] = 1
    """Fixes every random draw."""
    variant: Annotated[str, Field(pattern=r"^[A-Za-z0-9][\w-]{0,39}$")] | None = None
    """Added to the report folder's name, to keep two papers of one season apart."""
    cell_time_limit_s: Annotated[Whole, Field(ge=1, le=10_000_000)] | None = None
    """Stop the run when one notebook cell takes longer than this."""

    @classmethod
    def names_a_file(cls, key: str) -> bool:
        field = cls.model_fields.get(key)
        return field is not None and any(
            issubclass(kind, Source | Path) for kind in types_in(field.annotation)
        )

    def read(self, reading: Reading) -> Any:
        """Read and check the input tables, and return them as the notebook's `paper.data`."""
        return None

    def reports_used(self) -> list[Path]:
        """The report folders of other papers that this one reads, so that they are run first."""
        return []

    def next_season_lines(self, file: str) -> list[str]:
        """What `wgfsa new-season` adds to the next parameter file, where `file` names this one."""
        return []

    def unadopted(self) -> list[str]:
        """The dotted keys whose values are another stock's, and so are not listed as this one's."""
        return []

    def first_day(self) -> MonthDay:
        """The day on which a season starts."""
        return CCAMLR_START

    def season_label(self, year: int) -> str:
        """The season that ends in `year`, as the paper names it."""
        return season_label(year, self.first_day())

    def season_span(self, years: Collection[int]) -> str:
        """The span of `years`, such as 2018/19 to 2020/21, or their one season."""
        ends = (self.season_label(int(year)) for year in (min(years), max(years)))
        return " to ".join(dict.fromkeys(ends))
