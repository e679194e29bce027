"""R's serialisation format ("R Internals", section 1.8), parsed as data. Nothing is evaluated.

It is read here because no library will do. rdata makes several objects for every string, and
takes minutes over an extract; pyreadr cannot read a list of tables, which an extract is.
"""

import bz2
import codecs
import contextlib
import gzip
import io
import itertools
import lzma
import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from wgfsa.inputs import limits

NA_INTEGER = -(2**31)
_PACKINGS: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
_ZSTANDARD = b"\x28\xb5\x2f\xfd"
_PIECE = 1 << 22

# R's numbers for its types.
_SYMBOL, _ENVIRONMENT, _STRING, _BYTECODE, _POINTER, _WEAK_REFERENCE = 1, 4, 9, 21, 22, 23
_CHARACTER, _LIST, _EXPRESSION, _RAW, _S4, _ALTREP, _REFERENCE = 16, 19, 20, 24, 25, 238, 255
_NUMBERS = {10: ("logical", "i4"), 13: ("integer", "i4"), 14: ("double", "f8")}
_COMPLEX, _PRIMITIVES, _NAMED_ENVIRONMENTS = 15, (7, 8), (247, 248, 249)
_PAIRS = (2, 3, 5, 6, 17)  # pairlists, functions, promises, calls and dots
_CONSTANTS = (241, 242, 250, 251, 252, 253, 254)  # NULL and the standard environments
_CODE_PAIRS, _CODE_PAIRS_WITH_ATTRIBUTES, _CODE_REPEAT, _CODE_FIRST = (2, 6), (239, 240), 243, 244
_HAS_ATTRIBUTES, _HAS_TAG, _LATIN1, _UTF8 = 1 << 9, 1 << 10, 1 << 14, 1 << 15
_ASCII = 1 << 18

# A string is eight bytes of flags and length, then letters. No letter is a zero, and the flags of
# the next string start with one, so a whole column can be split without a loop.
_STRINGS = re.compile(rb".{8}[^\0]*", re.DOTALL)
_WORD = re.compile(rb"\s*(\S+)\s")


@dataclass
class RObject:
    kind: str
    value: Any = None
    """An array of numbers, a `Categorical` of strings, a list of objects, or a symbol's name."""
    attributes: dict[str, "RObject"] = field(default_factory=dict)
    tags: list[str] = field(default_factory=list)
    """The names in a pairlist."""

    def words(self, attribute: str) -> list[str]:
        """An attribute that is text, such as `names` or `class`."""
        held = self.attributes.get(attribute)
        if held is None or held.kind != "character":
            return []
        return [word if isinstance(word, str) else "" for word in held.value]

    def members(self) -> list[tuple[str, "RObject"]]:
        """The items of a list, each with its name or an empty one."""
        names = self.tags or self.words("names") or [""] * len(self.value)
        return list(zip(names, self.value, strict=True))


def parse(content: bytes, encoding: str | None, guess: Callable[[bytes], str]) -> RObject:
    """The object in an `.Rds` file, or the pairlist of those in an `.rda` file.

    `encoding` is that of text which has no mark. `guess` names that of text which is not valid.
    """
    stream = _Stream(content)
    try:
        return _Parser(stream, encoding, guess).item()
    finally:
        # Damage shows for certain only in the checksum at the end.
        while stream.piece():
            pass


class _Stream:
    """The file's bytes, unpacked a piece at a time so that they are never all in memory."""

    def __init__(self, content: bytes) -> None:
        self.file: Any = io.BytesIO(content)
        for start, opener in _PACKINGS.items():
            if content.startswith(start):
                self.file = opener(self.file)
        if content.startswith(_ZSTANDARD):
            import pyarrow

            self.file = pyarrow.CompressedInputStream(pyarrow.BufferReader(content), "zstd")
        self.buffer, self.at, self.size = b"", 0, 0

    def piece(self) -> bytes:
        piece = self.file.read(_PIECE)
        self.size += len(piece)
        self.check(self.size)
        return piece

    def check(self, size: int) -> None:
        if size > limits.UNPACKED_BYTES:
            raise ValueError(f"it unpacks to over {limits.UNPACKED_BYTES / 1e9:g} GB, the limit")

    def fill(self, size: int) -> None:
        """Have `size` bytes ready, or as many as are left."""
        if (ready := len(self.buffer) - self.at) < size:
            self.check(size)
            pieces = [self.buffer[self.at :]]
            while ready < size and (piece := self.piece()):
                pieces.append(piece)
                ready += len(piece)
            self.buffer, self.at = b"".join(pieces), 0

    def take(self, size: int) -> bytes:
        self.fill(size)
        taken = self.buffer[self.at : self.at + size]
        if len(taken) != size:
            raise ValueError("it ends too soon")
        self.at += size
        return taken

    def word(self) -> bytes:
        """The next value of a file saved with `ascii = TRUE`."""
        self.fill(_PIECE // 4)
        if not (match := _WORD.match(self.buffer, self.at)):
            raise ValueError("it ends too soon")
        self.at = match.end()
        return match[1]


class _Parser:
    def __init__(self, stream: _Stream, encoding: str | None, guess: Callable[[bytes], str]):
        self.stream, self.guess = stream, guess
        self.references: list[RObject] = []
        stream.fill(16)
        start = re.match(rb"(?:RD[ABX][23]\r?\n)?([ABX])\r?\n", stream.buffer)
        if not start:
            raise ValueError("R did not save it")
        stream.take(start.end())
        self.is_ascii, self.is_xdr = start[1] == b"A", start[1] == b"X"
        version, _, _ = self.numbers("i4", 3)
        if version not in (2, 3):
            raise ValueError(f"its format is version {version}")
        native = self.letters(self.integer()).decode("ascii") if version == 3 else ""
        self.encoding = encoding or "utf-8"
        with contextlib.suppress(LookupError):
            if not encoding and codecs.lookup(native).name != "ascii":
                self.encoding = native

    def integer(self) -> int:
        if self.is_ascii:
            return NA_INTEGER if (word := self.stream.word()) == b"NA" else int(word)
        return int.from_bytes(self.stream.take(4), "big" if self.is_xdr else "little", signed=True)

    def length(self) -> int:
        if (length := self.integer()) < 0:
            raise ValueError("a vector is too long")
        return length

    def numbers(self, dtype: str, count: int) -> np.ndarray:
        if self.is_ascii:
            read = self.integer if dtype == "i4" else self.ascii_double
            return np.array([read() for _ in range(count)], dtype)
        stored = np.dtype((">" if self.is_xdr else "<") + dtype)
        return np.frombuffer(self.stream.take(count * stored.itemsize), stored).astype(dtype)

    def ascii_double(self) -> float:
        word = self.stream.word().decode("ascii")
        return np.nan if word == "NA" else float.fromhex(word) if "x" in word else float(word)

    def letters(self, size: int) -> bytes:
        if not self.is_ascii:
            return self.stream.take(size)
        escaped = self.stream.word().replace(b"\\?", b"?") if size else b""
        return escaped.decode("unicode_escape").encode("latin-1")

    def string(self, flags: int) -> bytes:
        """One string, laid out as it is in the usual format."""
        size = self.integer()
        head = flags.to_bytes(4, "big") + size.to_bytes(4, "big", signed=True)
        return head + self.letters(max(size, 0))

    def strings(self, count: int) -> pd.Categorical:
        stream = self.stream
        seen: dict[bytes, int] = defaultdict(itertools.count().__next__)
        codes = [np.empty(0, "int32")]
        while count:
            batch = []
            if self.is_xdr and count > 8:
                stream.fill(window := min(count * 16, _PIECE // 4))
                # The last may be cut short, or run on into whatever follows the column.
                batch = _STRINGS.findall(stream.buffer, stream.at, stream.at + window)[:count][:-1]
                stream.at += sum(map(len, batch))
            batch = batch or [self.string(self.integer())]
            codes.append(np.fromiter(map(seen.__getitem__, batch), "int32", len(batch)))
            count -= len(batch)
        return categorical(np.concatenate(codes), self.decoded(list(seen)))

    def decoded(self, strings: list[bytes]) -> list[str | None]:
        all_flags, sizes = np.frombuffer(b"".join([s[:8] for s in strings]), ">i4").reshape(-1, 2).T
        lengths = np.fromiter(map(len, strings), int, len(strings)) - 8
        if ((all_flags & 0xFF != _STRING) | (np.maximum(sizes, 0) != lengths)).any():
            raise ValueError("its text is damaged")
        texts: list[str | None] = [s[8:].decode("latin-1") for s in strings]
        invalid = {}
        # Plain letters read the same in every encoding.
        for at in np.flatnonzero((all_flags & _ASCII == 0) | (sizes < 0)).tolist():
            string, flags, size = strings[at], all_flags[at], sizes[at]
            # R itself reads what is marked as Latin-1 in Windows' wider code page.
            codec = "utf-8" if flags & _UTF8 else "cp1252" if flags & _LATIN1 else self.encoding
            try:
                texts[at] = string[8:].decode(codec) if size >= 0 else None
            except UnicodeDecodeError:
                invalid[at] = string[8:]
        if invalid:
            codec = self.guess(b"\n".join(invalid.values()))
            for at, letters in invalid.items():
                texts[at] = letters.decode(codec, errors="replace")
        return texts

    def item(self, flags: int | None = None) -> RObject:
        flags = self.integer() if flags is None else flags
        kind = flags & 0xFF
        if kind in _CONSTANTS:
            return RObject("NULL")
        if kind == _REFERENCE:
            return self.references[(flags >> 8 or self.integer()) - 1]
        if kind in _PAIRS:
            return self.pairs(flags)
        if kind == _ALTREP:
            return self.compact()
        if kind in (_SYMBOL, _ENVIRONMENT, _POINTER, _WEAK_REFERENCE, *_NAMED_ENVIRONMENTS):
            r_object = self.referable(kind)
        else:
            r_object = self.vector(flags)
        if flags & _HAS_ATTRIBUTES:
            r_object.attributes = self.attributes()
        return r_object

    def attributes(self) -> dict[str, RObject]:
        pairlist = self.item()
        return dict(pairlist.members()) if pairlist.tags else {}

    def vector(self, flags: int) -> RObject:
        kind = flags & 0xFF
        if kind in _NUMBERS:
            name, dtype = _NUMBERS[kind]
            return RObject(name, self.numbers(dtype, self.length()))
        if kind == _CHARACTER:
            return RObject("character", self.strings(self.length()))
        if kind == _STRING:
            return RObject("string", self.decoded([self.string(flags)])[0])
        if kind in (_LIST, _EXPRESSION):
            return RObject("list", [self.item() for _ in range(self.length())])
        # No table needs the rest, which are read only to get past them.
        if kind == _COMPLEX:
            self.numbers("f8", 2 * self.length())
        elif kind == _RAW and self.is_ascii:
            for _ in range(self.length()):
                self.stream.word()
        elif kind in (_RAW, *_PRIMITIVES):
            self.letters(self.length())
        elif kind == _BYTECODE:
            self.integer()
            self.skip_bytecode()
        elif kind != _S4:
            raise ValueError(f"it holds an object of unknown type {kind}")
        return RObject({_COMPLEX: "complex", _RAW: "raw", _S4: "S4"}.get(kind, "function"))

    def referable(self, kind: int) -> RObject:
        """An object that is written once, and afterwards by its number."""
        r_object = RObject("symbol" if kind == _SYMBOL else "environment")
        self.references.append(r_object)
        if kind == _SYMBOL:
            r_object.value = self.item().value
        elif kind in _NAMED_ENVIRONMENTS:
            self.integer()
            self.strings(self.length())
        elif kind == _ENVIRONMENT:
            self.integer()
        for _ in range({_ENVIRONMENT: 4, _POINTER: 2}.get(kind, 0)):
            self.item()
        return r_object

    def pairs(self, flags: int) -> RObject:
        r_object = RObject("pairlist" if flags & 0xFF == _PAIRS[0] else "function", [])
        while flags & 0xFF in _PAIRS:
            if flags & _HAS_ATTRIBUTES:
                self.item()
            r_object.tags.append(str(self.item().value) if flags & _HAS_TAG else "")
            r_object.value.append(self.item())
            flags = self.integer()
        self.item(flags)
        return r_object

    def compact(self) -> RObject:
        """A vector that R stores as a recipe (ALTREP), such as `1:n`."""
        name, state = self.item().value[0].value, self.item()
        expanded = RObject(name)
        if name in ("compact_intseq", "compact_realseq"):
            count, first, step = state.value
            self.stream.size += 8 * int(count)
            self.stream.check(self.stream.size)
            values = first + step * np.arange(int(count))
            expanded = RObject("double", values)
            if name == "compact_intseq":
                expanded = RObject("integer", values.astype("i4"))
        elif name.startswith("wrap_"):
            expanded = RObject(state.value[0].kind, state.value[0].value)
        elif name == "deferred_string":
            codes, distinct = pd.factorize(floats(state.value[0]))
            expanded = RObject("character", categorical(codes, [f"{n:.15g}" for n in distinct]))
        expanded.attributes = self.attributes()
        return expanded

    def skip_bytecode(self) -> None:
        self.item()
        for _ in range(self.length()):
            if (kind := self.integer()) == _BYTECODE:
                self.skip_bytecode()
            else:
                self.skip_code(kind)

    def skip_code(self, kind: int) -> None:
        while kind in (*_CODE_PAIRS, *_CODE_PAIRS_WITH_ATTRIBUTES, _CODE_FIRST):
            if kind == _CODE_FIRST:
                _, kind = self.integer(), self.integer()
            if kind in _CODE_PAIRS_WITH_ATTRIBUTES:
                self.item()
            self.item()
            self.skip_code(self.integer())
            kind = self.integer()
        if kind == _CODE_REPEAT:
            self.integer()
        else:
            self.item()


def categorical(codes: np.ndarray, labels: list[Any]) -> pd.Categorical:
    """The label of each code. Labels may repeat or be missing, and a code of -1 is missing."""
    places, distinct = pd.factorize(np.array([*labels, None], dtype=object))
    return pd.Categorical.from_codes(places[codes], pd.Index(distinct, dtype=object))


def floats(vector: RObject) -> np.ndarray:
    """Numbers of any of R's kinds, with NaN for NA."""
    # R's NA is a NaN that makes any arithmetic warn, so it too is replaced.
    missing = np.isnan(vector.value) if vector.kind == "double" else vector.value == NA_INTEGER
    return np.where(missing, np.nan, vector.value)
