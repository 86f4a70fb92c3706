"""Finding records in a large file without reading the others: by IRI, parent, tag or name."""

from collections.abc import Callable, Collection, Iterator
from functools import cached_property

from vocab_tool.archive.record_files import HEAD, RecordsFile, RecordSummary
from vocab_tool.model.labels import caseless
from vocab_tool.model.namespaces import local_id
from vocab_tool.storage.index import Damaged, IndexFolder, Table
from vocab_tool.storage.snapshot_file import digest, with_lf

# In bytes. A smaller file is read whole in less time than its table takes to open.
SMALL = 30_000
IS, IN, TAG, NAME = "is ", "in ", "tag ", "name "
# The key of the records whose tags the program may have passed on, and the signs of those.
PASSED, PASSED_SIGNS = "passed", ("sys:formerTag", "dcterms:replaces")


class Lookup:
    """Its table leads from keys to the places of blocks, and goes by the hash of the file."""

    def __init__(
        self, name: str, data: bytes, read: Callable[[], RecordsFile], folder: IndexFolder | None
    ) -> None:
        self._name, self._read, self._digest = name, read, ""
        self._table: Table | None = None
        if folder and len(data) >= SMALL:
            self._digest = digest(data)
            self._table = folder.table(f"records.{name}", self._digest)

    def only(self, keys: Collection[str]) -> RecordsFile:
        """A file that has at least the records with one of these keys."""
        try:
            places = {place for key in keys for place in self._sound_table.get(key)}
            spans = sorted(tuple(map(int, place.split())) for place in places)
            blocks = [self._data[start : start + size].decode() for start, size in spans]
        except Damaged:
            return self._whole()
        return RecordsFile.of_blocks(self._name, blocks)

    def concepts(self) -> set[str]:
        """Every concept that is a tag."""
        try:
            return {key.removeprefix(TAG) for key, _ in self._sound_table.starting(TAG)}
        except Damaged:
            return {concept for tags in self._whole().tags.values() for concept in tags}

    @property
    def _sound_table(self) -> Table:
        if self._table is None:
            raise Damaged
        return self._table

    @cached_property
    def _data(self) -> bytes:
        """The file may have changed since it was hashed."""
        if digest(data := self._read().data) != self._digest:
            self._table = None
            raise Damaged
        return data

    def _whole(self) -> RecordsFile:
        """The long way. A file in our own layout gets a table for the next time."""
        file, table, entries = self._read(), self._table, dict[str, set[str]]()
        self._table = None
        if table and file.canonical_blocks and digest(with_lf(file.data)) == self._digest:
            start = len(HEAD) + 1
            for iri, block in file.canonical_blocks.items():
                size = len(block.encode())
                if iri in file.entries:
                    for key in _keys(file.entries[iri], block):
                        entries.setdefault(key, set()).add(f"{start} {size}")
                start += size + 2
            table.write(entries)
        return file


def name_key(name: str) -> str:
    return NAME + caseless(name)


def _keys(entry: RecordSummary, block: str) -> Iterator[str]:
    yield IS + entry.iri
    yield from (IN + parent for parent in entry.parents)
    yield from (TAG + concept for concept in entry.concepts)
    names = [entry.id, entry.signature, entry.title, entry.source_id, local_id(entry.iri)]
    names += [] if entry.parents else [entry.aid]
    yield from (name_key(name) for name in names if name)
    if any(sign in block for sign in PASSED_SIGNS):
        yield PASSED
