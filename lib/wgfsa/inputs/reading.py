"""One paper's reading of its inputs: what was read, what is doubtful and what is wrong."""

import hashlib
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from wgfsa.errors import InputError
from wgfsa.inputs import limits
from wgfsa.inputs.doubts import Doubt
from wgfsa.inputs.fields import Field
from wgfsa.inputs.formats.grid import Grid
from wgfsa.inputs.formats.opening import OpenFile
from wgfsa.inputs.frames.accounts import Account
from wgfsa.inputs.frames.fingerprints import NO_SEASON, Fingerprint, fingerprint
from wgfsa.inputs.frames.headers import Columns, header_score
from wgfsa.inputs.frames.records import Records, no_records, with_whole_numbers
from wgfsa.inputs.frames.typing import Typing
from wgfsa.inputs.keys import Source
from wgfsa.inputs.reports import Stored, read_report
from wgfsa.inputs.spelling.dates import CCAMLR_START, MonthDay
from wgfsa.inputs.spelling.numerals import quoted
from wgfsa.inputs.text import decode, read_bytes, shown

Check = Callable[[Records], None]
_MOST_NAMES = 500  # a column with more holds identifiers, such as tag numbers


@dataclass
class Reading:
    """Every file of a paper is opened through here, so that its manifest can name them all."""

    hashes: dict[Path, str] = field(default_factory=dict)
    rows: dict[Path, int] = field(default_factory=dict)
    fingerprints: dict[Path, Fingerprint] = field(default_factory=dict)
    season_start: MonthDay = CCAMLR_START
    acknowledged: Mapping[str, str] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)
    reminders: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    accounts: list[Account] = field(default_factory=list)
    names: set[str] = field(default_factory=set)
    """What the tables call their areas, fisheries, species and the like."""
    _slips: list[tuple[str, str]] = field(default_factory=list)
    _tables: set[str] = field(default_factory=set)
    _files: dict[tuple[Path, str, str | None], OpenFile] = field(default_factory=dict)

    @property
    def warnings(self) -> list[str]:
        """What the terminal says: each reminder, and each doubt that is not acknowledged."""
        open_doubts = [str(d) for d in self.doubts if d.reason(self.acknowledged) is None]
        return [*self.reminders, *open_doubts]

    def warn(self, message: str, advice: str = "", *, name: str = "", where: str = "") -> None:
        """Doubt the data. The paper prints `message`; the rest is as `Doubt` describes."""
        if (doubt := Doubt(message, advice, name, where)) not in self.doubts:
            self.doubts.append(doubt)

    def remind(self, message: str) -> None:
        """Tell the author of something that is not about the data, and stays out of the paper."""
        if message not in self.reminders:
            self.reminders.append(message)

    def content(self, path: Path, limit: int = limits.TABLE_BYTES) -> bytes:
        content = read_bytes(path, limit)
        self.hashes[path] = hashlib.sha256(content).hexdigest()
        return content

    @property
    def has_several_tables(self) -> bool:
        """Whether any file gave more than one, as a workbook or an extract can."""
        return len(self._tables) > len(self.rows)

    def text(self, path: Path) -> str:
        return decode(self.content(path, limits.TEXT_BYTES), shown(path), self.remind)

    def table(self, source: Source, fields: Sequence[Field], check: Check | None = None) -> Records:
        """Read a table, or raise with all its faults.

        `check` adds faults that span columns, through `Records.reject`. It sees bad cells as empty.
        """
        return self.records(self.grid(source, fields), source, fields, check)

    def grid(self, source: Source, fields: Sequence[Field]) -> Grid:
        """The sheet, table or block of the file that best fits `fields`."""
        return self._open(source).grid(source, header_score(source, fields))

    def r_grids(self, source: Source) -> dict[str, Grid]:
        """Every table of an R file, by its path through the lists that hold it."""
        return self._open(source).r_grids()

    def _open(self, source: Source) -> OpenFile:
        content = self.content(source.file)
        key = source.file, self.hashes[source.file], source.encoding
        if key not in self._files:
            self._files[key] = OpenFile(source, content, self.warn)
        return self._files[key]

    def optional(
        self, key: str, source: Source | None, fields: Sequence[Field], check: Check | None = None
    ) -> Records:
        """As `table`, with no rows for an input that was not given."""
        return self.table(source, fields, check) if source else no_records(key, fields)

    def tables(
        self,
        parameters: object,
        fields: Mapping[str, Sequence[Field]],
        check: Callable[[str], Check | None] = lambda key: None,
    ) -> dict[str, Records]:
        """The table that each key of `parameters` names, with no rows where it names none.

        `check` gives a key's check. Faults are held back, as by `gathering`.
        """
        by_key = {key: no_records(key, columns) for key, columns in fields.items()}
        for key, columns in fields.items():
            with self.gathering():
                by_key[key] = self.optional(key, getattr(parameters, key), columns, check(key))
        return by_key

    def records(
        self,
        grid: Grid,
        source: Source,
        fields: Sequence[Field],
        check: Check | None = None,
        elsewhere: Collection[str] = (),
    ) -> Records:
        """As `table`, for a grid that is already open. `elsewhere` is as `Columns` describes."""
        columns = Columns(grid, source, fields, self.warn, elsewhere)
        typing = Typing(columns, self.season_start, self.remind)
        records = typing.records()
        if check:
            check(records)
        records.raise_faults()
        self._doubt_slips(records, source)
        self.accounts.append(typing.account)
        records.frame = with_whole_numbers(records.frame, fields)
        for _, cells in records.frame.select_dtypes(exclude=["number", "datetime"]).items():
            if len(distinct := cells.dropna().unique()) <= _MOST_NAMES:
                self.names |= {name for name in distinct if isinstance(name, str)}
        again = grid.name in self._tables
        self._tables.add(grid.name)
        if not again:
            self.rows[source.file] = self.rows.get(source.file, 0) + len(records.frame)
        seasons = self.fingerprints.setdefault(source.file, {})
        for season, of_season in fingerprint(records, self.season_start).items():
            typing.account.seasons += [int(season)] if season != NO_SEASON else []
            # A file may hold several tables, as a workbook or an extract does.
            kept = seasons.setdefault(season, {"rows": 0, "columns": {}})
            kept["rows"] = (
                max(kept["rows"], of_season["rows"]) if again else kept["rows"] + of_season["rows"]
            )
            for name, digest in of_season["columns"].items():
                kept["columns"][name] = kept["columns"].get(name, "") + digest
        return records

    def _doubt_slips(self, records: Records, source: Source) -> None:
        for column in dict.fromkeys(column for _, column, _ in records.slips if column):
            in_column = [slip for slip in records.slips if slip[1] == column]
            detail = " ".join(records.described(in_column))
            some = "One entry" if len(in_column) == 1 else f"{quoted(len(in_column))} entries"
            if records.frame[column].isna().all():
                some = "The entries"
            self.warn(
                f"{some} under “{records.headers[column]}” in {source.file.name} could not be "
                f"used, and {'was' if some == 'One entry' else 'were'} treated as unknown.",
                detail,
                name=f"bad_{column}",
            )
            self._slips.append((records.name, detail))

    def report(self, folder: Path) -> Stored:
        """Another paper's report, whose `results.json` becomes an input of this one."""
        return read_report(folder, self.content)

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """Hold back a fault until `raise_faults`, so that one run reports every file's."""
        try:
            yield
        except InputError as error:
            self.faults.append(str(error))
            # A column that was left empty may be the one that is then missed.
            message = str(error)
            self.faults += [
                s for name, s in self._slips if f"{name}:" in message and s not in message
            ]

    def close(self) -> None:
        """Let go of the parsed files, which may be far larger than what was taken from them."""
        self._files.clear()

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError("\n".join(dict.fromkeys(self.faults)))
