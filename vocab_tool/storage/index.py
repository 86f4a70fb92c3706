"""The index: SQLite files in git's own folder, which only ever save time.

A table is written once, under the hash of what it was made from, and put in place in one step. So
it needs no lock and cannot go stale. Its rows are sorted runs of keys, and each has a checksum, so
that no damage passes for an answer. Whatever fails here, the caller goes the long way.
"""

import os
import unicodedata
import zlib
from bisect import bisect_right
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from functools import cached_property
from pathlib import Path

# Raise it when a table's keys or layout change. Names are folded by Python's tables of Unicode.
EDITION = f"1.{unicodedata.unidata_version.partition('.')[0]}"
_SUFFIX = f".{EDITION}.sqlite"
_ROW_SIZE = 16_000
_BETWEEN = "\x1f"
# Two, so that going back and forth between branches finds one.
_KEPT = 2


class Damaged(Exception):
    """A table is missing, or is not what was written."""


class IndexFolder:
    def __init__(self, path: Path) -> None:
        self._path = path

    def states(self, name: str) -> list[str]:
        """What the tables of a name were made from."""
        found = (each.name for each in self._files(name) if each.name.endswith(_SUFFIX))
        return [each.removesuffix(_SUFFIX) for each in found]

    def table(self, name: str, state: str) -> "Table":
        return Table(self._path / name / f"{state}{_SUFFIX}", lambda: self._prune(name))

    def has_mark(self, name: str, digest: str) -> bool:
        """A mark says that some fact holds for whatever has this hash."""
        return os.path.exists(self._path / name / digest)  # noqa: PTH110 - never raises

    def mark(self, name: str, digest: str) -> None:
        with suppress(OSError):
            (self._path / name).mkdir(parents=True, exist_ok=True)
            (self._path / name / digest).touch()

    def _files(self, name: str) -> list[Path]:
        try:
            return list((self._path / name).iterdir())
        except OSError:
            return []

    def _prune(self, name: str) -> None:
        for path in sorted(self._files(name), key=lambda each: each.stat().st_mtime_ns)[:-_KEPT]:
            path.unlink()


class Table:
    """From keys to values. Neither has a line break or a unit separator."""

    def __init__(self, path: Path, prune: Callable[[], None]) -> None:
        self._path, self._prune = path, prune
        self._rows: dict[int, dict[str, str]] = {}

    def get(self, key: str) -> list[str]:
        number = bisect_right(self._first_keys, key)
        found = self._row(number).get(key) if number else None
        return found.split(_BETWEEN) if found else []

    def starting(self, prefix: str) -> Iterator[tuple[str, list[str]]]:
        firsts = self._first_keys
        for number in range(max(bisect_right(firsts, prefix), 1), len(firsts) + 1):
            if firsts[number - 1] > prefix and not firsts[number - 1].startswith(prefix):
                break
            entries = self._row(number).items()
            yield from ((k, found.split(_BETWEEN)) for k, found in entries if k.startswith(prefix))

    def containing(self, text: str) -> Iterator[str]:
        """The values of the keys that have the text in them."""
        wanted = _encoded(text)
        for row in self._fetch(range(1, len(self._first_keys) + 1)):
            end = 0
            while (at := row.find(wanted, end)) >= 0:
                end = row.index(b"\n", at) + 1
                key, *found = _decoded(row[row.rfind(b"\n", 0, at) + 1 : end - 1]).split(_BETWEEN)
                yield from found if text in key else ()

    def write(self, entries: Mapping[str, Collection[str]]) -> None:
        import sqlite3

        beside = self._path.with_name(f"{os.getpid()}-{id(self)}.new")
        with suppress(OSError, sqlite3.Error, Damaged):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            try:
                with closing(sqlite3.connect(beside)) as database:
                    database.executescript(
                        "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;"
                        "CREATE TABLE rows (number INTEGER PRIMARY KEY, data BLOB)"
                    )
                    packed = (
                        (number, zlib.compress(self._seal(number) + _encoded(text), 1))
                        for number, text in _rows_of(entries)
                    )
                    database.executemany("INSERT INTO rows VALUES (?, ?)", packed)
                    database.commit()
                beside.replace(self._path)
            finally:
                beside.unlink(missing_ok=True)
            self._prune()

    @cached_property
    def _first_keys(self) -> list[str]:
        """Row 0 has the first key of every other row."""
        (row,) = self._fetch([0])
        return _decoded(row).split("\n")[:-1]

    def _row(self, number: int) -> dict[str, str]:
        if number not in self._rows:
            (row,) = self._fetch([number])
            lines = (line.partition(_BETWEEN) for line in _decoded(row).split("\n")[:-1])
            self._rows[number] = {key: found for key, _, found in lines}
        return self._rows[number]

    def _fetch(self, numbers: Iterable[int]) -> Iterator[bytes]:
        import sqlite3

        try:
            address = f"{self._path.absolute().as_uri()}?mode=ro&immutable=1"
            with closing(sqlite3.connect(address, uri=True)) as database:
                for number in numbers:
                    query = "SELECT data FROM rows WHERE number = ?"
                    (packed,) = database.execute(query, [number]).fetchone()
                    data, seal = zlib.decompress(packed), self._seal(number)
                    if not data.startswith(seal):
                        raise Damaged
                    yield data[len(seal) :]
        except (sqlite3.Error, zlib.error, TypeError, ValueError, MemoryError):
            raise Damaged from None

    def _seal(self, number: int) -> bytes:
        """Says where a row belongs. zlib has the checksum."""
        return _encoded(f"{self._path.parent.name} {self._path.name} {number}\n")


class KeptTable:
    """A table that is made when the index lacks it. Its values come in no fixed order."""

    def __init__(
        self,
        folder: IndexFolder | None,
        name: str,
        state: str,
        make: Callable[[], Mapping[str, Sequence[str]]],
    ) -> None:
        self._table, self._make = folder and folder.table(name, state), make
        self._made: Mapping[str, Sequence[str]] | None = None

    def get(self, key: str) -> Sequence[str]:
        if self._made is None:
            with suppress(Damaged):
                if self._table:
                    return self._table.get(key)
            self._made = self._make()
            if self._table:
                self._table.write(self._made)
        return self._made.get(key, ())


def _rows_of(entries: Mapping[str, Collection[str]]) -> Iterator[tuple[int, str]]:
    """A long entry has a row of its own, so that its neighbours stay cheap."""
    firsts, lines, size = list[str](), list[str](), 0
    for key in sorted(entries):
        line = _BETWEEN.join([key, *sorted(entries[key])])
        if "\n" in line or line.count(_BETWEEN) != len(entries[key]):
            raise Damaged
        if lines and size + len(line) > _ROW_SIZE:
            yield len(firsts), "".join(lines)
            lines, size = [], 0
        if not lines:
            firsts.append(key)
        lines.append(line + "\n")
        size += len(line)
    if lines:
        yield len(firsts), "".join(lines)
    yield 0, "".join(key + "\n" for key in firsts)


def _encoded(text: str) -> bytes:
    return text.encode(errors="surrogatepass")


def _decoded(data: bytes) -> str:
    return data.decode(errors="surrogatepass")
