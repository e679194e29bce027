"""The types from which each paper builds the keys of its parameter file."""

import codecs
import re
import zoneinfo
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    model_validator,
)

from wgfsa.errors import nearest
from wgfsa.inputs import limits
from wgfsa.inputs.origins import Written
from wgfsa.inputs.spelling.dates import (
    MonthDay,
    parse_month_day,
    parse_season,
)
from wgfsa.inputs.spelling.formulas import parse_formula
from wgfsa.inputs.spelling.labels import area_label
from wgfsa.inputs.text import missing_file


class Settings(BaseModel):
    """A group of keys. An unknown key is an error, and values cannot change once checked."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        use_attribute_docstrings=True,
    )


@dataclass(frozen=True)
class Named:
    """What a paper's appendix calls a key: `Annotated[float, Named("Width of a band", "m")]`.

    The key's docstring gives its meaning. The label may have `{fields}`, which the paper fills in.
    """

    label: str
    unit: str = ""
    """One that starts with % marks a key that is held as a share."""
    choices: Mapping[str, str] = field(default_factory=dict, hash=False)
    """The words for each value, where the key is a choice."""


def types_in(annotation: Any) -> Iterator[type]:
    """Every class within an annotation such as `list[Author] | None`."""
    if isinstance(annotation, type) and not get_args(annotation):
        yield annotation
    for argument in get_args(annotation):
        yield from types_in(argument)


def located(value: Any) -> Any:
    """A path, starting from the folder of the file that names it."""
    if not isinstance(value, str | Path):
        return value
    if re.match(r"\w{2,}://", str(value)):
        raise ValueError("nothing is read from the network. Save the file, and name the copy.")
    folder = value.origin.folder if isinstance(value, Written) else Path.cwd()
    try:
        return (folder / Path(str(value).replace("\\", "/")).expanduser()).resolve()
    except (OSError, RuntimeError) as error:
        raise ValueError(f"this is not a usable path ({error}).") from None


def _existing(path: Path) -> Path:
    try:
        if not path.is_file():
            raise ValueError(missing_file(path))
    except OSError as error:
        raise ValueError(f"this is not a usable path ({error.strerror}).") from None
    return path


def ending_in(*suffixes: str) -> AfterValidator:
    """Keeps a key whose file is printed in the paper from naming just any file."""

    def check(path: Path) -> Path:
        if path.suffix.lower() not in suffixes:
            raise ValueError(f"name a file that ends in {' or '.join(suffixes)}.")
        return path

    return AfterValidator(check)


def _whole(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("give a whole number.")
    if isinstance(value, str):
        if re.fullmatch(r"[1-9]\d{0,2}([\s,]\d{3})+", value):
            return re.sub(r"\D", "", value)
        if re.fullmatch(r"[1-9]\d{0,2}\.000", value):
            raise ValueError(f"'{value}' could be thousands or a decimal. Leave out the point.")
        if re.fullmatch(r"\d+(\.\d+)?[eE]\+?\d{1,2}", value):
            return float(value)
    return value


def as_list(value: Any) -> Any:
    """Lets one item stand for a list of one."""
    return value if isinstance(value, list | tuple) else [value]


def _codec(name: str) -> str:
    try:
        b" ".decode(name, errors="ignore")
    except LookupError:
        raise ValueError(f"'{name}' is no known encoding. Try utf-8, cp1252 or cp1251.") from None
    return codecs.lookup(name).name


def _zone(name: str) -> str:
    try:
        return zoneinfo.ZoneInfo(name).key
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        match = nearest(name, zoneinfo.available_timezones()) or "Pacific/Auckland"
        raise ValueError(f"'{name}' is no known time zone. Try one like {match}.") from None


def _by_column(codes: Any) -> Any:
    return codes if isinstance(codes, dict) else {EVERY_COLUMN: codes} if codes != [] else {}


def _formula(text: Any) -> Any:
    if isinstance(text, list):
        raise ValueError('put the formula in quotes, as in "[Catch] * 1000".')
    parse_formula(str(text))
    return text


EVERY_COLUMN = "*"
Cell = Annotated[str, BeforeValidator(lambda v: str(v) if isinstance(v, bool | date) else v)]
Cells = Annotated[list[Cell], BeforeValidator(as_list), Field(min_length=1)]
Formula = Annotated[str, BeforeValidator(_formula)]
File = Annotated[Path, BeforeValidator(located), AfterValidator(_existing)]
Folder = Annotated[Path, BeforeValidator(located)]
Whole = Annotated[int, BeforeValidator(_whole)]
Draws = Annotated[Whole, Field(ge=2, le=limits.DRAWS)]
Season = Annotated[int, BeforeValidator(lambda value: parse_season(str(value)))]
Day = Annotated[MonthDay, BeforeValidator(parse_month_day)]
Label = Annotated[str, Field(min_length=1, max_length=200)]
Area = Annotated[Label, AfterValidator(area_label)]
Areas = Annotated[list[Area], BeforeValidator(as_list)]
Probability = Annotated[float, Field(ge=0, le=1)]
Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]


class Source(Settings):
    """An input table: a path, or a mapping that also says how to read it."""

    file: File
    """The file, relative to the parameter file that names it."""
    sheet: Label | None = None
    """The sheet of a workbook."""
    table: Label | None = None
    """The table within an R file."""
    columns: dict[str, Label] = {}
    """Our name for a column: the name that it has in the file."""
    units: dict[str, Label] = {}
    """Our name for a column: the unit that it is in, such as fathoms or pounds."""
    decimal: Literal["point", "comma"] | None = None
    """The decimal mark, where the file does not show it."""
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    """The order of day, month and year, where the file does not show it."""
    encoding: Annotated[str, AfterValidator(_codec)] | None = None
    """The text encoding, such as cp1251, where it is not recognised."""
    time_zone: Annotated[str, AfterValidator(_zone)] | None = None
    """The zone, such as Pacific/Auckland, of times that were saved without one."""
    where: dict[Label, Cells] = {}
    """A column: the values that it has in the rows, or polygons, to keep."""
    where_not: dict[Label, Cells] = {}
    """A column: the values that it has in rows to leave out."""
    missing: Annotated[dict[Label, Cells], BeforeValidator(_by_column)] = {}
    """The codes for a missing value, such as [-9]; or a column: its own codes."""
    codes: dict[Label, dict[Cell, Cell]] = {}
    """A column: for each of the file's values, ours."""
    constants: dict[Label, Cell] = {}
    """A column that the file lacks: its value in every row."""
    computed: dict[Label, Formula] = {}
    """A column: arithmetic on others, such as "[Skates set] * [Hooks per skate]"."""
    ignore: Annotated[list[Label], BeforeValidator(as_list)] = []
    """Columns of the file that are not to be read."""

    @model_validator(mode="before")
    @classmethod
    def _from_path(cls, value: Any) -> Any:
        return {"file": value} if isinstance(value, str | Path) else value


class PolygonSource(Source):
    """A file of polygons. `table` is its layer."""

    crs: Label | None = None
    """The coordinate system, such as EPSG:6932, where the file does not say."""
