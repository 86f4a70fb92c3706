"""The current version of a large scheme, read a block at a time with the help of the index.

An index is made for one version and never changed. For a later one, the history files say which
subjects have changed since, and those are looked at anew. When they are many, it is made again.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from functools import cached_property
from typing import TYPE_CHECKING

from vocab_tool.errors import StorageError
from vocab_tool.model import derived
from vocab_tool.model import namespaces as ns
from vocab_tool.model.indexes import IndexKeys, postings_of
from vocab_tool.model.snapshot import Snapshot, may_be_concept
from vocab_tool.model.terms import EMPTY, Description, Graph
from vocab_tool.storage import snapshot_file
from vocab_tool.storage.blocks import Blocks
from vocab_tool.storage.index import Damaged, IndexFolder, Table
from vocab_tool.storage.turtle_writer import VERSION_PREFIX

if TYPE_CHECKING:
    from vocab_tool.storage.history import History

# In bytes. A smaller file is read whole in less time than the index takes to open.
SMALL = 200_000
# For so many bytes of the file, one block may be read by itself, one subject may have changed since
# the index was made, and one version may have passed. Beyond that the long way is quicker.
_PER_LOOKUP, _PER_CHANGE, _PER_VERSION = 4_000, 10_000, 200_000
_AT_LEAST = 20


def current(history: History) -> Snapshot:
    """Only if current.ttl is untouched."""
    data, folder = history.snapshot_data, history.files.index
    if folder and len(data) >= SMALL and not (blocks := Blocks(data)).has_blank_subjects:
        prefixes = snapshot_file.own_prefixes(blocks.prefixes)
        return Snapshot.stored(history.settings, StoredVersion(history, blocks, folder), prefixes)
    return snapshot_file.parse(data, history.settings)


class StoredVersion:
    def __init__(self, history: History, blocks: Blocks, folder: IndexFolder) -> None:
        self._history, self._blocks, self._folder = history, blocks, folder
        self._version = blocks.prefixes[VERSION_PREFIX]
        self._size = len(history.snapshot_data)
        self._read: Graph = {}
        self._written: Graph = {}
        self._whole: Graph | None = None
        self._postings: dict[IndexKeys, _Postings] = {}
        self._changed: dict[str, set[str] | None] = {}

    def description(self, subject: str) -> Description:
        if self._whole is not None or len(self._read) > self._size // _PER_LOOKUP + 50 * _AT_LEAST:
            return self.whole().get(subject, EMPTY)
        if subject not in self._read:
            self._read[subject] = self._without_derived(subject)
        return self._read[subject]

    def whole(self) -> Graph:
        if self._whole is None:
            history = self._history
            self._whole = snapshot_file.parse(history.snapshot_data, history.settings).graph
        return self._whole

    def postings(self, keys: IndexKeys) -> _Postings:
        if keys not in self._postings:
            self._postings[keys] = _Postings(self, keys, *self._latest_table(keys))
        return self._postings[keys]

    def indexed(self, keys: IndexKeys) -> dict[str, set[str]]:
        """The long way, and kept for the next time."""
        head, found = self._history.head, postings_of(keys, self.whole().items())
        assert head
        self._folder.table(self._name(keys), f"{head.label}-{head.snapshot_sha256}").write(found)
        return found

    def _name(self, keys: IndexKeys) -> str:
        return f"{self._history.name}.{keys.__name__.strip('_')}"

    def _latest_table(self, keys: IndexKeys) -> tuple[Table | None, Set[str]]:
        """With the subjects that have changed since it was made."""
        history, known = self._history, set(self._history.labels)
        states = [each.partition("-") for each in self._folder.states(self._name(keys))]
        usable = [(label, digest) for label, _, digest in states if label in known]
        for label, digest in sorted(usable, key=lambda each: -history.position(each[0])):
            if label not in self._changed:
                self._changed[label] = self._changed_since(label)
            changed = self._changed[label]
            if changed is not None and history.version(label).snapshot_sha256 == digest:
                return self._folder.table(self._name(keys), f"{label}-{digest}"), changed
        return None, frozenset()

    def _changed_since(self, label: str) -> set[str] | None:
        history, changed = self._history, set[str]()
        if len(history.labels) - history.position(label) > self._size // _PER_VERSION + _AT_LEAST:
            return None
        try:
            history.version(label)
            for later in history.span(label, history.labels[-1]):
                changed |= history.changed_subjects(later)
        except StorageError:  # whoever needs the damaged file will say so
            return None
        return changed if len(changed) <= self._size // _PER_CHANGE + 5 * _AT_LEAST else None

    def _without_derived(self, subject: str) -> Description:
        pairs = self._as_written(subject) - {(ns.HAS_VERSION, self._version)}
        twins = [(p, v) for p, v in pairs if p in derived.ARDO_LINKS and isinstance(v, str)]
        if twins and self._may_be_concept(subject):
            return pairs.difference(pair for pair in twins if self._may_be_concept(str(pair[1])))
        return pairs

    def _may_be_concept(self, iri: str) -> bool:
        return may_be_concept(iri, self._as_written(iri))

    def _as_written(self, subject: str) -> Description:
        if subject not in self._written:
            self._written[subject] = self._blocks.written(subject)
        return self._written[subject]


class _Postings:
    """A table that was made before the `changed` subjects changed. If it fails, the long way."""

    def __init__(
        self, version: StoredVersion, keys: IndexKeys, table: Table | None, changed: Set[str]
    ) -> None:
        self._version, self._keys, self._table, self._changed = version, keys, table, changed
        self._fetched: dict[str, Set[str]] = {}

    @cached_property
    def _own(self) -> Mapping[str, Set[str]]:
        """What the table does not have."""
        if self._table is None:
            return self._version.indexed(self._keys)
        described = ((subject, self._version.description(subject)) for subject in self._changed)
        return postings_of(self._keys, (each for each in described if each[1]))

    def get(self, key: str) -> Set[str]:
        if self._table and key not in self._fetched:
            try:
                found = set(self._table.get(key))
            except Damaged:
                self._do_without()
            else:
                found.difference_update(self._changed)
                found.update(self._own.get(key, ()))
                self._fetched[key] = found
        return self._fetched[key] if self._table else self._own.get(key, frozenset())

    def starting(self, prefix: str) -> Iterable[str]:
        found = []
        try:
            entries = self._table.starting(prefix) if self._table else ()
            found = [key for key, subjects in entries if not self._changed >= set(subjects)]
        except Damaged:
            self._do_without()
        return {*found, *(key for key in self._own if key.startswith(prefix))}

    def containing(self, text: str) -> Set[str]:
        found: set[str] = set()
        try:
            found.update(self._table.containing(text) if self._table else ())
        except Damaged:
            self._do_without()
        found -= self._changed
        return found.union(*(subjects for key, subjects in self._own.items() if text in key))

    def _do_without(self) -> None:
        self._table = None
        vars(self).pop("_own", None)
