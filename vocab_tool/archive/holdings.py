"""All the records of a workspace, and the way from what a person typed to one of them."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property, partial
from typing import TypeVar

from vocab_tool.archive.record_files import (
    RECORDS,
    SUFFIX,
    RecordsFile,
    RecordSummary,
    path_of,
    short_id,
)
from vocab_tool.archive.record_lookup import IN, IS, PASSED, PASSED_SIGNS, TAG, Lookup, name_key
from vocab_tool.archive.records import Record
from vocab_tool.errors import Ambiguous, NotFound
from vocab_tool.messages import Command, Fill, Message
from vocab_tool.model import namespaces as ns
from vocab_tool.model.hierarchy import inverted, nearest_first
from vocab_tool.model.labels import caseless, plain
from vocab_tool.model.terms import Graph, union
from vocab_tool.model.wording import clipped, listed, quoted
from vocab_tool.storage.copies import stems
from vocab_tool.storage.files import Files

NONE_YET = Message(
    "this workspace has no records. ",
    Command("records import", Fill("FILE")),
    " reads a finding aid.",
)
_MOST_LISTED = 12
_FEW = 20
In = TypeVar("In")
Out = TypeVar("Out")


class Holdings:
    """The files of `records/` as they were when first asked for. Nothing is parsed unasked."""

    def __init__(self, files: Files) -> None:
        self._files, self.index = files, files.index
        self._read: dict[str, RecordsFile] = {}
        self._depths: dict[str, int] = {}

    def __bool__(self) -> bool:
        return bool(self.names)

    @cached_property
    def names(self) -> list[str]:
        return stems(self._files, RECORDS, SUFFIX)

    @cached_property
    def files(self) -> dict[str, RecordsFile]:
        return {name: self.file(name) for name in self.names}

    def file(self, name: str) -> RecordsFile:
        if name not in self._read:
            self._read[name] = RecordsFile(name, self._files.read(path_of(name)) or b"")
        return self._read[name]

    def is_outdated(self, paths: Collection[str]) -> bool:
        """Whether one of these files has changed since it was read."""
        read = (file for name, file in self._read.items() if path_of(name) in paths)
        return any(self._files.read(path_of(file.name)) != file.data for file in read)

    @cached_property
    def _lookups(self) -> dict[str, Lookup]:
        """A file is only kept in memory if something in it is wanted."""

        def lookup(name: str) -> Lookup:
            file = self._read.get(name)
            data = file.data if file else self._files.read(path_of(name)) or b""
            return Lookup(name, data, partial(self.file, name), self.index)

        return dict(zip(self.names, _at_once(lookup, self.names), strict=True))

    def only(self, keys: Collection[str]) -> Iterator[RecordsFile]:
        """Each file, with at least its records that have one of these keys."""
        if "entries" in vars(self):
            return iter(self.files.values())
        return (lookup.only(keys) for lookup in self._lookups.values())

    def entry(self, iri: str) -> RecordSummary | None:
        """Its own finding aid is asked first."""
        if "entries" in vars(self):
            return self.entries.get(iri)
        own = self._lookups.get(short_id(iri).partition("/")[0])
        files = (each.only([IS + iri]) for each in (own, *self._lookups.values()) if each)
        return next((file.entries[iri] for file in files if iri in file.entries), None)

    def parts(self, iri: str) -> list[RecordSummary]:
        found = (each for file in self.only([IN + iri]) for each in file.entries.values())
        return [each for each in found if iri in each.parents]

    def named(self, only: Collection[str]) -> list[str]:
        """These finding aids' names as their files spell them. With none given, all."""
        known = {name.casefold(): name for name in self.files}
        for name in only:
            if name.casefold() not in known:
                there = f"This workspace has {listed(self.files, most=12) or 'none'}."
                raise NotFound(f"there is no finding aid {quoted(name)}. {there}")
        asked = set(map(str.casefold, only))
        return [name for name in self.files if not asked or name.casefold() in asked]

    def graph(self) -> Graph:
        return union(*(file.graph() for file in self.files.values()))

    @cached_property
    def entries(self) -> dict[str, RecordSummary]:
        """By finding aid, and in tree order within each."""
        return {iri: e for file in self.files.values() for iri, e in file.entries.items()}

    def tagged(self, concepts: Collection[str]) -> list[RecordSummary]:
        files = self.only([TAG + concept for concept in concepts]) if concepts else ()
        return [entry for file in files for entry in file.tagged(concepts)]

    def with_passed_tags(self) -> Iterator[Record]:
        """Every record whose tags the program has passed on, and a few more."""
        signs = PASSED_SIGNS
        for file in self.only([PASSED]):
            if any(sign.partition(":")[2].encode() in file.data for sign in signs):
                blocks = file.blocks.items()
                yield from file.records(i for i, text in blocks if any(x in text for x in signs))

    def concepts(self) -> set[str]:
        """Every concept that is a tag."""
        return set[str]().union(*(lookup.concepts() for lookup in self._lookups.values()))

    def record(self, entry: RecordSummary) -> Record:
        return next(self.records([entry]))

    def records(self, entries: Iterable[RecordSummary]) -> Iterator[Record]:
        """Grouped by finding aid."""
        grouped: dict[str, list[str]] = {}
        for entry in entries:
            grouped.setdefault(entry.aid, []).append(entry.iri)
        for name, iris in grouped.items():
            is_known = "entries" in vars(self) or len(iris) > _FEW
            file = self.file(name) if is_known else self._lookups[name].only([IS + x for x in iris])
            yield from file.records(iris)

    def with_records(self, changed: Iterable[Record]) -> dict[str, bytes]:
        """Path to new content, for the files that hold these records."""
        by_iri = {record.iri: record for record in changed}
        few = len(by_iri) <= _FEW
        files = self.only([IS + iri for iri in by_iri]) if few else self.files.values()
        return {
            path_of(file.name): self.file(file.name).with_records(by_iri[iri] for iri in own)
            for file in files
            if by_iri and (own := file.blocks.keys() & by_iri.keys())
        }

    def above(self, entry: RecordSummary) -> list[RecordSummary]:
        """All that it belongs to, the nearest first."""
        known = cache(lambda iri: entry if iri == entry.iri else self.entry(iri))
        above = nearest_first(entry.iri, lambda iri: each.parents if (each := known(iri)) else ())
        return list(filter(None, map(known, above)))

    def below(self, entry: RecordSummary) -> list[RecordSummary]:
        """All that belongs to it, in tree order."""
        reached = set(nearest_first(entry.iri, lambda iri: self.children.get(iri, ())))
        return [each for iri, each in self.entries.items() if iri in reached] if reached else []

    def within(self, name: str) -> list[RecordSummary]:
        """A finding aid's records, or a record and all that belongs to it."""
        if name in self.files:
            return list(self.files[name].entries.values())
        entry = self.find(name)
        return [entry, *self.below(entry)]

    def depth(self, entry: RecordSummary) -> int:
        """How many records lie above it, going by first parents."""
        line: dict[str, None] = {}
        iri = entry.iri
        while iri in self.entries and iri not in self._depths and iri not in line:
            line[iri] = None
            iri = next(iter(self.entries[iri].parents), "")
        for depth, each in enumerate(reversed(line), start=self._depths.get(iri, -1) + 1):
            self._depths[each] = depth
        return self._depths[entry.iri]

    @cached_property
    def children(self) -> Mapping[str, list[str]]:
        return inverted((iri, entry.parents) for iri, entry in self.entries.items())

    def find(self, name: str) -> RecordSummary:
        """The one record with that IRI, id, signature or title."""
        found = self.candidates(name)
        if len(found) == 1:
            return found[0]
        if not found:
            raise NotFound(self._none_found(name))
        shown = found[:_MOST_LISTED]
        width = max(len(entry.id) for entry in shown)
        lines = [f"  {entry.id:{width}}  {self._told_apart(entry)}" for entry in shown]
        if len(found) > len(shown):
            lines.append(f"  and {len(found) - len(shown):,} more")
        raise Ambiguous(
            f"{quoted(name)} fits {len(found):,} records:\n"
            + "\n".join(lines)
            + "\nName the one you mean by the id on the left.",
            candidates=[entry.id for entry in found],
        )

    def candidates(self, name: str) -> list[RecordSummary]:
        typed, wanted = name.strip().removeprefix("<").removesuffix(">"), caseless(name)
        files = self.only(
            [IS + typed, name_key(name), name_key(typed), name_key(f"{name.strip()}.")]
        )
        entries = [entry for file in files for entry in file.entries.values()]
        if exact := [entry for entry in entries if entry.iri == typed]:
            return exact[-1:]
        by_id = [e for e in entries if wanted.endswith(e.iri.rpartition("/")[2])]
        tests: list[tuple[Iterable[RecordSummary], Callable[[RecordSummary], bool]]] = [
            (by_id, lambda entry: caseless(entry.id) == wanted),
            (entries, lambda entry: caseless(entry.signature) == wanted),
            (entries, lambda entry: caseless(entry.title) == wanted),
            (entries, lambda entry: entry.source_id == typed),
            (by_id, lambda entry: ns.local_id(entry.iri) == wanted),
            (entries, lambda entry: not entry.parents and entry.aid == wanted),
            (entries, lambda entry: caseless(entry.title) == f"{wanted}."),
        ]
        matches = (list(filter(test, among)) for among, test in tests if wanted)
        return next(filter(None, matches), [])

    def _told_apart(self, entry: RecordSummary) -> str:
        record = self.record(entry)
        path = " > ".join(clipped(each.shown, 60) for each in [*self.above(entry)[:1], entry])
        marks = [record.signature, *(date.text for date in record.dates[:1]), record.container]
        return f"{path}   {clipped(', '.join(filter(None, marks)), 60)}".rstrip()

    def _none_found(self, name: str) -> str:
        from difflib import get_close_matches

        if not self.entries:
            return NONE_YET
        wanted = plain(name.strip()[:200])
        known = {plain(e.title[:200]): e.title for e in self.entries.values() if e.title}
        nearest = sorted((title for title in known if wanted and wanted in title), key=len)[:3]
        if not nearest:
            alike = [t for t in known if t[:3] == wanted[:3] or t[-3:] == wanted[-3:]]
            nearest = get_close_matches(wanted, alike[:2000], n=3, cutoff=0.8)
        message = f"there is no record {quoted(name)}."
        if nearest:
            return f"{message} Did you mean {listed((quoted(known[t]) for t in nearest), 'or')}?"
        return Message(
            f"{message} ", Command("records list", Fill("TEXT")), " looks inside titles."
        )


def _at_once(work: Callable[[In], Out], items: Sequence[In]) -> list[Out]:
    """Reading and hashing let other threads run."""
    if len(items) <= _FEW:
        return list(map(work, items))
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(4) as pool:
        return list(pool.map(work, items))
