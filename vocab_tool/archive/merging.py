"""The three-way merge of a file below `records/`, for `sync`."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, TypeVar

from vocab_tool.archive import withheld
from vocab_tool.archive.agents import stored
from vocab_tool.archive.intake import has_own_tags, is_update
from vocab_tool.archive.record_files import RECORDS, SUFFIX, RecordsFile, joined, render
from vocab_tool.archive.records import PERSON, FindingAid, Record, Tag, Term, in_tree_order
from vocab_tool.errors import StorageError
from vocab_tool.messages import Command, Fill, Message
from vocab_tool.model import namespaces as ns
from vocab_tool.model import terms
from vocab_tool.model.labels import caseless
from vocab_tool.model.terms import EMPTY, Description, Graph, values
from vocab_tool.model.wording import quoted
from vocab_tool.storage.files import CONFLICT_MARK, FOLDER
from vocab_tool.storage.snapshot_file import with_lf
from vocab_tool.storage.turtle_reader import read_own
from vocab_tool.storage.turtle_writer import write

T = TypeVar("T")
# A record's tag for one concept, or the note that it was taken off, or neither.
_State = tuple[Tag | None, Tag | None]
# The fields of a record that are merged by rules of their own.
_APART = ("position", "terms", "tags", "untagged", "passed", "drawn_from", "other")
_DESCRIBING = [f.name for f in fields(Record) if f.name not in _APART]
_TEXTS = [x for x in (*_DESCRIBING, "terms") if x not in ("iri", "kind", "parents", "internal")]
_STAMP = ("source_file", "imported_by", "imported_on", "imported_with")


@dataclass(frozen=True)
class Merged:
    """`data` is None if the file goes. Each clash is a sentence; `prefer` decided it, if given."""

    data: bytes | None
    clashes: list[str]


def merge(
    path: str,
    base: bytes | None,
    ours: bytes | None,
    theirs: bytes | None,
    *,
    prefer: str | None = None,
) -> Merged:
    """`path` is relative to `systematics`, and None stands for a file that a side lacks.

    `prefer` is `ours` or `theirs`.
    """
    base, ours, theirs = (data and with_lf(data) for data in (base, ours, theirs))
    name = path.removeprefix(f"{RECORDS}/").removesuffix(SUFFIX)
    if base not in (ours, theirs) and CONFLICT_MARK in b"\n" + (base or b""):
        base = None
    merger = _Merger(prefer == "theirs")
    if ours is None or theirs is None or ours == theirs or base in (ours, theirs):
        data = merger.value(
            base, ours, theirs, f"one side removed {path}, and the other changed it"
        )
    elif "/" in name:
        data = merger.statements(path, base or b"", ours, theirs)
    else:
        data = merger.finding_aid(
            *(RecordsFile(name, each or b"") for each in (base, ours, theirs))
        )
    return Merged(data, merger.clashes)


@dataclass
class _Merger:
    takes_theirs: bool
    clashes: list[str] = field(default_factory=list)
    # The marks that our side, and theirs, has added to the finding aid at hand.
    _closing: tuple[frozenset[str], ...] = (frozenset(), frozenset())

    def value(self, base: T, ours: T, theirs: T, clash: str) -> T:
        if theirs in (base, ours):
            return ours
        if ours != base:
            self.clashes.append(clash)
        return theirs if ours == base or self.takes_theirs else ours

    def finding_aid(self, base: RecordsFile, ours: RecordsFile, theirs: RecordsFile) -> bytes:
        sides = base, ours, theirs
        if (
            list(base.blocks) == list(ours.blocks) == list(theirs.blocks)
            and base.head == ours.head == theirs.head
        ):
            return self._in_place(base, ours, theirs)
        if not base.data and _are_strangers(ours.aid, theirs.aid):
            remedy = Command("records import", Fill("FILE"), name=Fill("NAME"))
            clash = f"each side has other records as the finding aid {ours.name}. To keep both, "
            said = Message(clash, "import yours again with ", remedy, ", tag it, and choose theirs")
            return self.value(b"", ours.data, theirs.data, said)
        old, mine, other = (frozenset(side.head.withheld) for side in sides)
        self._closing = mine - old - other, other - old - mine
        known = [side.aid.by_iri for side in sides]
        found = (self._record(*(each.get(iri) for each in known)) for iri in known[1] | known[2])
        records = {record.iri: record for record in found if record}
        # What one side removed stays, if the other put something into it.
        waiting = list(records.values())
        for record in waiting:
            for iri in set(record.parents) - records.keys():
                former, own, their = (each.get(iri) for each in known)
                if parent := own or their:
                    is_closed = self._closed(former, own, their)
                    records[iri] = replace(parent, internal=True) if is_closed else parent
                    waiting.append(parent)
        head, marks = self._head(*(side.head for side in sides)), _set(old, mine, other)
        return render(
            replace(head, records=in_tree_order(records.values()), withheld=tuple(sorted(marks)))
        )

    def statements(self, path: str, base: bytes, ours: bytes, theirs: bytes) -> bytes:
        """For the files of agents and events."""
        try:
            documents = [read_own(data) for data in (base, ours, theirs)]
        except SyntaxError as error:
            raise StorageError(
                f"{FOLDER}/{path} is not sound Turtle on one side: {error}"
            ) from None
        graph: Graph = {}
        for subject in sorted(documents[1].graph | documents[2].graph):
            old, mine, other = (each.graph.get(subject, EMPTY) for each in documents)
            pairs = _set(old, mine, other)
            if old and not (mine and other):
                pairs = self.value(
                    old, mine, other, f"one side removed {subject}, and the other changed it"
                )
            if not old and _are_two_agents(subject, mine, other):
                name = quoted(stored.agent(subject, mine).name)
                clash = f"each side describes another {name}. Two agents need two names or ids"
                pairs = self.value(old, mine, other, clash)
            if mine and other:
                for name in sorted({p for p, _ in old - mine - other}):
                    was, own, their = (frozenset(values(each, name)) for each in (old, mine, other))
                    kept = self.value(
                        was, own, their, f"both changed {ns.local_id(name)} of {subject}"
                    )
                    pairs = frozenset(
                        {p for p in pairs if p[0] != name} | {(name, v) for v in kept}
                    )
            graph |= {subject: pairs} if pairs else {}
        return write(graph, documents[1].prefixes | documents[2].prefixes).encode()

    def _in_place(self, base: RecordsFile, ours: RecordsFile, theirs: RecordsFile) -> bytes:
        """Only the records that both sides changed are parsed."""
        blocks, both = dict(ours.blocks), []
        for iri, block in theirs.blocks.items():
            if blocks[iri] == base.blocks[iri]:
                blocks[iri] = block
            elif block not in (base.blocks[iri], blocks[iri]):
                both.append(iri)
        trios = zip(*(side.records(both) for side in (base, ours, theirs)), strict=True)
        file = RecordsFile(ours.name, joined(block + "\n" for block in blocks.values()))
        return file.with_records(filter(None, (self._record(*trio) for trio in trios)))

    def _head(self, base: FindingAid, ours: FindingAid, theirs: FindingAid) -> FindingAid:
        """The later import is the one on record."""
        later = max(ours, theirs, key=lambda aid: (aid.imported_on, aid.imported_by))
        apart = (*_STAMP, "records", "withheld")
        names = [f.name for f in fields(FindingAid) if f.name not in apart]
        return replace(
            later, **self._fields(names, base, ours, theirs, f"the finding aid {ours.name}")
        )

    def _record(
        self, base: Record | None, ours: Record | None, theirs: Record | None
    ) -> Record | None:
        if ours is None or theirs is None:
            left, is_closed = ours or theirs, self._closed(base, ours, theirs)
            if left and is_closed:
                left = replace(left, internal=True)
            if left is None or base is None:
                return left
            if not has_own_tags(replace(left, tags=tuple(set(left.tags) - set(base.tags)))):
                return None
            if is_closed:
                return left
            return self.value(
                base,
                ours,
                theirs,
                f"one side removed {quoted(left.shown)}, and the other tagged it",
            )
        if ours == theirs or base in (ours, theirs):
            return theirs if ours == base else ours
        if self._closed(base, None, theirs, parts=True):
            theirs = self._as_closed(base, ours, theirs)
        elif self._closed(base, ours, None, parts=True):
            ours = self._as_closed(base, theirs, ours)
        base = base or Record(ours.iri, ours.kind)
        states = dict(self._tags(base, ours, theirs))
        return replace(
            ours,
            **self._fields(_DESCRIBING, base, ours, theirs, quoted(ours.shown)),
            position=max({ours.position, theirs.position} - {base.position}, default=base.position),
            terms=_terms(base, ours, theirs),
            tags=tuple(sorted(tag for tag, _ in states.values() if tag)),
            untagged=tuple(sorted(gone for _, gone in states.values() if gone)),
            passed=tuple(sorted(_set(*(frozenset(x.passed) for x in (base, ours, theirs))))),
            drawn_from=tuple(sorted({*ours.drawn_from, *theirs.drawn_from})),
            other=_set(base.other, ours.other, theirs.other),
        )

    def _closed(
        self, base: Record | None, ours: Record | None, theirs: Record | None, parts: bool = False
    ) -> bool:
        """Whether the side that is None here has closed the record, or `parts` of it."""
        marks = self._closing[ours is not None]
        if not marks or (ours and theirs):
            return False
        keys = {withheld.key(record) for record in (base, ours, theirs) if record}
        return any(each.partition(":")[0] in keys for each in marks if ":" in each or not parts)

    def _as_closed(self, base: Record | None, closed: Record, record: Record) -> Record:
        """No choice of a side may publish what one of them has closed."""
        own = _texts(record)
        has_no_more = any(withheld.mark(record, closed) in marks for marks in self._closing)
        if own != _texts(closed) and not (own == _texts(base) if base else has_no_more):
            self.clashes.append(
                f"one side made parts of {quoted(closed.shown)} internal, and the other changed "
                "its text. With either choice the closed text stands; import a file that has both"
            )
        return replace(record, **{name: getattr(closed, name) for name in _TEXTS})

    def _fields(self, names: list[str], base: T, ours: T, theirs: T, of: str) -> dict[str, Any]:
        return {
            name: self.value(
                getattr(base, name),
                getattr(ours, name),
                getattr(theirs, name),
                f"both changed the {name.replace('_', ' ')} of {of}",
            )
            for name in names
        }

    def _tags(self, base: Record, ours: Record, theirs: Record) -> Iterator[tuple[str, _State]]:
        sides = [_states(record) for record in (base, ours, theirs)]
        notes = {*ours.untagged, *theirs.untagged} - set(base.untagged)
        taken_off = {tag.concept: tag for tag in notes if tag.concept in base.concepts}
        for concept in sorted(sides[1] | sides[2]):
            old, mine, other = (side.get(concept, (None, None)) for side in sides)
            state = other if mine == old else mine
            if old not in (mine, other) and mine != other:
                state = min(mine, other, key=_precedence)
                if _is_by_person(mine) and _is_by_person(other) and bool(mine[0]) != bool(other[0]):
                    clash = f"one side tagged {quoted(ours.shown)} with {concept}"
                    state = self.value(old, mine, other, f"{clash}, and the other took that off")
            # One side took a tag off while the other passed it on to its successor.
            if state[0] and not old[0] and (note := taken_off.get(state[0].replaces)):
                state = None, note._replace(concept=concept)
            yield concept, state


def _texts(record: Record) -> list[object]:
    """Linking a term to a concept changes no text."""
    record = replace(record, terms=tuple(term._replace(concept="") for term in record.terms))
    return [getattr(record, name) for name in _TEXTS]


def _are_strangers(ours: FindingAid, theirs: FindingAid) -> bool:
    known = [(record.signature, caseless(record.title)) for record in theirs.records]
    return bool(ours.records and known) and not is_update(ours, known)


def _are_two_agents(iri: str, ours: Description, theirs: Description) -> bool:
    """One without an authority record only says less."""
    if stored.AGENT not in ours & theirs:
        return False
    one, other = stored.agent(iri, ours), stored.agent(iri, theirs)
    if one.file and other.file:
        return replace(one, file="", internal=False) != replace(other, file="", internal=False)
    return bool(one.kind and other.kind and one.kind != other.kind)


def _states(record: Record) -> dict[str, _State]:
    states: dict[str, _State] = {tag.concept: (None, tag) for tag in record.untagged}
    return states | {tag.concept: (tag, None) for tag in record.tags}


def _is_by_person(state: _State) -> bool:
    return any(tag and tag.chosen_by == PERSON for tag in state)


def _precedence(state: _State) -> tuple[bool, bool, str, Tag]:
    """A person's word before the program's, then the earlier, so that the sides are alike."""
    tag = state[0] or state[1]
    return not tag, not _is_by_person(state), tag.on if tag else "", tag or Tag("")


def _terms(base: Record, ours: Record, theirs: Record) -> tuple[Term, ...]:
    old, mine, other = (
        {term._replace(concept=""): term.concept for term in record.terms}
        for record in (base, ours, theirs)
    )
    terms = []
    for term in _set(frozenset(old), frozenset(mine), frozenset(other)):
        before = old.get(term, "")
        news = {side.get(term, before) for side in (mine, other)} - {before}
        terms.append(term._replace(concept=max(news, default=before)))
    return tuple(sorted(terms))


def _set(base: frozenset[T], ours: frozenset[T], theirs: frozenset[T]) -> frozenset[T]:
    return (ours & theirs) | (ours - base) | (theirs - base)


def with_new_iris(path: str, data: bytes | None, renamed: Mapping[str, str]) -> bytes | None:
    """A side's file, after some of that side's concepts have had to take other IRIs."""
    if not (data and renamed) or CONFLICT_MARK in b"\n" + data:
        return data
    mentions = [f"<{concept}>" for concept in renamed]
    name = path.removeprefix(f"{RECORDS}/").removesuffix(SUFFIX)
    if "/" in name:
        if not any(each.encode() in data for each in mentions):
            return data
        document = read_own(with_lf(data))
        return write(terms.renamed(document.graph, renamed), document.prefixes).encode()

    def new(items: tuple[Any, ...], *names: str) -> tuple[Any, ...]:
        changed = ({n: renamed.get(getattr(i, n), getattr(i, n)) for n in names} for i in items)
        return tuple(sorted(i._replace(**each) for i, each in zip(items, changed, strict=True)))

    file = RecordsFile(name, with_lf(data))
    iris = [iri for iri, block in file.blocks.items() if any(each in block for each in mentions)]
    changed = [
        replace(
            record,
            tags=new(record.tags, "concept", "replaces"),
            untagged=new(record.untagged, "concept"),
            passed=new(record.passed, "concept", "to"),
            terms=new(record.terms, "concept"),
        )
        for record in file.records(iris)
    ]
    return file.with_records(changed) if changed else data
