"""A finding aid as it was read becomes one of ours: named, given IRIs, joined to its past."""

import re
from collections import Counter, deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from pathlib import PurePath

from vocab_tool.archive.records import BY_INDEX_TERM, FindingAid, Record, in_tree_order
from vocab_tool.model.labels import caseless, plain
from vocab_tool.model.minting import slug
from vocab_tool.model.settings import Settings, base_iri
from vocab_tool.model.wording import is_device_name

_LONGEST_ID = 48
_WORD = re.compile(r"[^\W_]+")
_COUNTER = re.compile(r"-[0-9]+$")
# None where a record has nothing of the kind.
Key = Callable[[Record], Hashable | None]
_ALIKE = 0.75
_ANYWHERE: tuple[Key, ...] = (
    lambda r: (r.source_id, r.title, r.signature, r.dates) if r.source_id else None,
    lambda r: (r.signature, r.title) if r.signature else None,
    lambda r: (r.title, r.dates, r.container, r.description) if r.title else None,
    lambda r: r.source_id or None,
    lambda r: r.signature or None,
)
_AMONG_SIBLINGS: tuple[Key, ...] = (
    lambda r: (r.title, r.signature, r.dates, r.container, r.description),
    lambda r: (r.title, r.dates) if r.title or r.dates else None,
    lambda r: r.title or None,
)


@dataclass(frozen=True)
class Intake:
    """`dropped` are the former records that the file no longer has."""

    aid: FindingAid
    dropped: tuple[Record, ...] = ()


def name_for(text: str) -> str:
    """A name that is safe as a file's on any disk, and in an IRI."""
    name = slug(text) if any(char.isalnum() for char in text[:200]) else "records"
    return f"{name}-records" if is_device_name(name) else name


def stem_of(source_name: str) -> str:
    return name_for(PurePath(source_name.removesuffix(".gz")).stem)


def usual_base(settings: Settings, known: Iterable[FindingAid]) -> str:
    """That of the other finding aids; else `records/` beside the scheme, or inside its base."""
    bases = Counter(a.iri.removesuffix(f"{a.name}/") for a in known if a.iri.endswith(f"{a.name}/"))
    if bases:
        return bases.most_common(1)[0][0]
    if settings.base.endswith((f"/{settings.name}/", f"/{settings.name}#")):
        return settings.base[: -len(settings.name) - 1] + "records/"
    return settings.base.partition("#")[0].rstrip("/") + "/records/"


def typed_base(text: str) -> str:
    return base_iri(text).partition("#")[0].rstrip("/") + "/"


def is_update(read: FindingAid, known: Sequence[tuple[str, str]]) -> bool:
    """Whether it describes the records with these signatures and caseless titles, the top first."""
    top, (signature, title) = read.records[0], next(iter(known), ("", ""))
    if top.signature and signature and len(read.children[""]) == 1:
        if top.signature == signature:
            return True
    elif _unspaced(caseless(top.title)) == _unspaced(title):
        return True
    names = {(record.signature, _unspaced(caseless(record.title))) for record in read.records}
    known = [(signature, _unspaced(title)) for signature, title in known]
    return len(names.intersection(known)) * 2 >= min(len(names), len(set(known)))


def taken_in(
    read: FindingAid, former: FindingAid | None, whole: FindingAid | None = None
) -> Intake:
    """`read` has its name and IRI, and stand-ins for the IRIs of its records. `whole` is the same
    with its internal parts in their places."""
    former = former or FindingAid(read.name, read.iri)
    unmarked = whole.by_iri if whole else {}
    known = recognised(former, _as_formerly(read, former, unmarked))
    used = [*former.by_iri, *former.foreign, *(record.public_iri for record in former.records)]
    mint = _Mint(read.iri, used)
    iris = {r.iri: known[r.iri].iri if r.iri in known else mint.iri(r) for r in read.records}
    records = []
    for record in read.records:
        first, *others = [iris.get(parent, parent) for parent in record.parents] or [""]
        parents = (first, *sorted(others)) if first else ()
        placed = replace(record, iri=iris[record.iri], parents=parents)
        records.append(_with_past(placed, known[record.iri]) if record.iri in known else placed)
    kept = set(iris.values())
    wholes = {iris[iri]: unmarked[iri] for iri in known if iri in unmarked}
    records = with_public_iris(records, read.iri, used, wholes)
    aid = replace(read, records=in_tree_order(records), other=former.other, foreign=former.foreign)
    return Intake(aid, tuple(record for record in former.records if record.iri not in kept))


def with_public_iris(
    records: Sequence[Record], base: str, taken: Iterable[str], wholes: Mapping[str, Record]
) -> list[Record]:
    """An IRI never changes, so one that has an internal word gets a second for the public.

    `wholes` have the internal parts that the records themselves lack.
    """
    mint = _Mint(base, [*taken, *(iri for r in records for iri in (r.iri, r.public_iri))])
    return [
        replace(record, public_iri=mint.iri(record))
        if _tells_of_internal_part(record, wholes.get(record.iri, record))
        else record
        for record in records
    ]


def _tells_of_internal_part(record: Record, whole: Record) -> bool:
    name = (record.public_iri or record.iri).rpartition("/")[2]
    if _stem(record) in (name, _COUNTER.sub("", name)):
        return False
    closed = closed_words(whole, record)
    words = name.split("-")
    # The last word of a long name may have been cut short.
    cut = name[:_LONGEST_ID].rpartition("-")[2] if len(name) >= _LONGEST_ID else ""
    return any(word in words or (cut and word.startswith(cut)) for word in closed)


def closed_words(whole: Record, record: Record) -> set[str]:
    """Those of the first that the public cannot read in the second."""
    return set(_words(whole)).difference(_words(record.without_internal_parts()))


def _words(record: Record) -> Iterator[str]:
    """Spelt as in an IRI."""
    own = record.source_id, record.signature, record.title, record.container
    sets = record.identifiers, record.dates, record.notes, record.terms, record.creators
    parts = (part.text for each in sets for part in each)
    for text in (*own, record.description, record.abstract, *parts):
        yield from _WORD.findall(plain(text).replace("'", ""))


def _as_formerly(read: FindingAid, former: FindingAid, whole: Mapping[str, Record]) -> FindingAid:
    """A record whose title or signature is now internal is known by what it was called before.
    So is one whose title is only spaced differently."""
    names = {(record.title, record.signature) for record in former.records}
    spelt = {(_unspaced(title), signature): title for title, signature in sorted(names)}

    def respaced(record: Record) -> Record:
        title = spelt.get((_unspaced(record.title), record.signature))
        is_known = (record.title, record.signature) in names
        return record if is_known or title is None else replace(record, title=title)

    def as_known(record: Record) -> Record:
        record = respaced(record)
        unmarked = respaced(whole.get(record.iri, record))
        name = unmarked.title, unmarked.signature
        if name == (record.title, record.signature) or name not in names:
            return record
        return unmarked

    return replace(read, records=tuple(map(as_known, read.records))) if names else read


def _unspaced(title: str) -> str:
    return title.replace(" ", "")


def _stem(record: Record) -> str:
    names = (record.source_id, record.signature, record.title, record.container)
    name = next((n for n in names if any(char.isalnum() for char in n[:200])), "record")
    return slug(name)[:_LONGEST_ID].rstrip("-")


def has_own_tags(record: Record) -> bool:
    """Whether it has any that did not come with the finding aid."""
    return any(tag.via != BY_INDEX_TERM for tag in record.tags)


class _Mint:
    def __init__(self, base: str, taken: Iterable[str]) -> None:
        self._base, self._taken = base, set(taken)
        self._uses: Counter[str] = Counter()

    def iri(self, record: Record) -> str:
        stem = self._base + _stem(record)
        while True:
            self._uses[stem] += 1
            iri = stem if self._uses[stem] == 1 else f"{stem}-{self._uses[stem]}"
            if iri not in self._taken:
                self._taken.add(iri)
                return iri


def recognised(old: FindingAid, new: FindingAid) -> dict[str, Record]:
    """The IRI of a new record to its former self."""
    pairing = _Pairing(old, new)
    for key in _ANYWHERE:
        pairing.where_unique(key)
    pairing.by_their_parts()
    for parent in ("", *new.by_iri):
        if parent in new.children:
            pairing.siblings(parent)
    return pairing.pairs


class _Pairing:
    def __init__(self, old: FindingAid, new: FindingAid) -> None:
        self.old, self.new = old, new
        self.pairs: dict[str, Record] = {}
        self._taken: set[str] = set()

    def where_unique(self, key: Key) -> None:
        before = _grouped(self._free(self.old.records), key)
        for value, found in _grouped(self._open(self.new.records), key).items():
            if len(found) == 1 and len(before.get(value, ())) == 1:
                self._pair(found[0], before[value][0])

    def by_their_parts(self) -> None:
        """A renamed series is known by what is in it."""
        for record in self._open(reversed(self.new.records)):
            parts = self.new.children.get(record.iri, [])
            known = (self.pairs[part.iri] for part in parts if part.iri in self.pairs)
            votes = Counter(parent for former in known for parent in former.parents[:1])
            for iri, count in votes.most_common(1):
                if count * 2 > len(parts) and iri in self.old.by_iri and iri not in self._taken:
                    self._pair(record, self.old.by_iri[iri])

    def siblings(self, parent: str) -> None:
        if parent and parent not in self.pairs:
            return
        before = self.old.children.get(self.pairs[parent].iri if parent else "", [])
        after = self.new.children[parent]
        for key in _AMONG_SIBLINGS:
            waiting = _grouped(self._free(before), key)
            for record in self._open(after):
                twins = waiting.get(key(record))
                if twins and (key is _AMONG_SIBLINGS[0] or not _are_told_apart(record, twins[0])):
                    self._pair(record, twins.popleft())
        if not parent and len(before) == len(after) == 1:
            for record, former in zip(self._open(after), self._free(before), strict=False):
                self._pair(record, former)
        self._corrected(before, after)

    def _corrected(self, before: list[Record], after: list[Record]) -> None:
        """A record in the same place, with nearly the same title or in the same folder."""
        following = dict(zip(["", *(record.iri for record in before)], before, strict=False))
        last = ""
        for record in after:
            former = self.pairs.get(record.iri) or following.get(last)
            if former and record.iri not in self.pairs:
                if former.iri in self._taken or not _are_alike(record, former):
                    continue
                self._pair(record, former)
            last = former.iri if former else last

    def _pair(self, record: Record, former: Record) -> None:
        self.pairs[record.iri] = former
        self._taken.add(former.iri)

    def _open(self, records: Iterable[Record]) -> list[Record]:
        return [record for record in records if record.iri not in self.pairs]

    def _free(self, records: Iterable[Record]) -> list[Record]:
        return [record for record in records if record.iri not in self._taken]


def _with_past(record: Record, former: Record) -> Record:
    """A tag that came from an index term goes when the term does. All others stay."""
    linked = {term._replace(concept=""): term for term in former.terms}
    terms = tuple(sorted(linked.get(term, term) for term in record.terms))
    backed = {term.concept for term in terms}
    tags = tuple(tag for tag in former.tags if tag.via != BY_INDEX_TERM or tag.concept in backed)
    return replace(
        record,
        terms=terms,
        tags=tags,
        untagged=former.untagged,
        drawn_from=former.drawn_from,
        passed=tuple(x for x in former.passed if x.to in {tag.concept for tag in tags}),
        public_iri=former.public_iri,
        other=former.other,
    )


def _grouped(records: Iterable[Record], key: Key) -> dict[Hashable, deque[Record]]:
    groups: dict[Hashable, deque[Record]] = {}
    for record in records:
        if (value := key(record)) is not None:
            groups.setdefault(value, deque()).append(record)
    return groups


def _are_told_apart(one: Record, other: Record) -> bool:
    return bool(one.signature and other.signature and one.signature != other.signature)


def _are_alike(one: Record, other: Record) -> bool:
    if _are_told_apart(one, other):
        return False
    if one.container and (one.container, one.dates) == (other.container, other.dates):
        return True
    titles = one.title[:200].casefold(), other.title[:200].casefold()
    return all(titles) and SequenceMatcher(None, *titles).ratio() >= _ALIKE
