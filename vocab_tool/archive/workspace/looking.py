"""Looking at records: lists, inherited conditions, unmatched terms and affected tags."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from vocab_tool.archive import conditions, impact, tag_grounds
from vocab_tool.archive.holdings import Holdings
from vocab_tool.archive.internal import internal_records
from vocab_tool.archive.linking import Linker, Unmatched, unmatched
from vocab_tool.archive.record_files import RecordSummary
from vocab_tool.archive.records import Record, Tag, Term
from vocab_tool.archive.workspace.changing import holdings_of, schemes_of
from vocab_tool.archive.workspace.tagging import find_concept
from vocab_tool.messages import Command, Message
from vocab_tool.model import namespaces as ns
from vocab_tool.model.hierarchy import reachable
from vocab_tool.model.labels import plain
from vocab_tool.model.places import is_named_for_places
from vocab_tool.model.terms import links
from vocab_tool.model.wording import counted
from vocab_tool.queries.schemes import Schemes
from vocab_tool.storage.history import History
from vocab_tool.workspace.store import Store
from vocab_tool.workspace.view import Scope


@dataclass(frozen=True)
class RecordFilter:
    text: str | None = None
    tagged: Sequence[str] = ()
    untagged: bool = False
    within: str | None = None


@dataclass(frozen=True)
class Waiting:
    """The terms for one scheme. `elsewhere` counts those that suit another better."""

    history: History
    terms: Sequence[Unmatched]
    elsewhere: Mapping[str, int]


def listed(
    holdings: Holdings, choice: RecordFilter, schemes: Schemes
) -> list[tuple[RecordSummary, int]]:
    """Each with its depth, which is 0 for a record that belongs to no other."""
    found = holdings.within(choice.within) if choice.within else list(holdings.entries.values())
    for name in choice.tagged:
        concepts = _at_or_below(schemes, find_concept(schemes, name))
        found = [entry for entry in found if not concepts.isdisjoint(entry.concepts)]
    if choice.untagged:
        found = [entry for entry in found if not entry.concepts]
    for word in plain(choice.text or "").split():
        found = [entry for entry in found if word in plain(f"{entry.title} {entry.signature}")]
    return [(entry, holdings.depth(entry)) for entry in found]


def inherited(
    holdings: Holdings, entry: RecordSummary, record: Record
) -> list[conditions.Condition]:
    return conditions.inherited(record, map(holdings.record, holdings.above(entry)))


def internal_tags(holdings: Holdings, schemes: Schemes, record: Record) -> set[Tag]:
    """Those that the public does not see on this record."""
    unfounded = tag_grounds.unfounded([record], holdings, lambda: schemes)[record.iri]
    return unfounded | set(record.tags).difference(record.without_internal_parts().tags)


def unmatched_terms(store: Store, scheme: str | None, *, names: bool = False) -> Waiting:
    holdings, schemes, history = holdings_of(store), schemes_of(store), store.history(scheme)
    linker = Linker(schemes)
    entries = (e for file in holdings.files.values() for e in file.with_unlinked_term(bool))
    languages = {name: file.head.language for name, file in holdings.files.items()}
    records = [
        (record, linker.language_of(record, languages[holdings.entries[record.iri].aid]))
        for record in holdings.records(entries)
    ]
    hidden = internal_records(holdings)
    public = ((r.without_internal_parts(), lang) for r, lang in records if r.iri not in hidden)
    terms = unmatched(public, names=names)
    if closed := len(unmatched(records, names=names)) - len(terms):
        store.remark(f"Left out {counted(closed, 'internal term')}, since every concept is public.")
    places = [each.name for each in schemes.of_places]
    is_of_places = history.name in places or is_named_for_places(history.name)
    default = store.scheme_name(None)

    def home(term: Unmatched) -> str:
        if (term.kind == "place") == is_of_places:
            return history.name
        return next(iter(places), history.name) if term.kind == "place" else default

    waiting = [
        term
        for term in terms
        if not linker.concept(Term(term.kind, term.text, authority=term.authority), term.language)
    ]
    if len(waiting) < len(terms):
        ready = counted(len(terms) - len(waiting), "term")
        store.remark(Message(Command("records retag"), f" links {ready} that a concept now fits."))
    elsewhere = Counter(name for name in map(home, waiting) if name != history.name)
    return Waiting(history, [term for term in waiting if home(term) == history.name], elsewhere)


def affected(
    scope: Scope, holdings: Holdings, schemes: Schemes, old: str | None, new: str | None
) -> list[impact.Affected]:
    """Between two versions; with none, all stale tags and the latest version's moves."""
    if not old:
        return impact.pending(
            holdings, schemes, scope.scheme and scope.workspace.scheme_name(scope.scheme)
        )
    history = scope.history(None, old, new)
    return impact.between(holdings, history, history.resolve(old), history.resolve(new))


def _at_or_below(schemes: Schemes, concept: str) -> set[str]:
    """A keyword that has left counts where it last stood, and for its successor."""
    history = schemes.home(concept)
    if history is None:
        return {concept}
    gone: dict[str, list[str]] = {}
    for iri, pairs in schemes.departed[history.name].descriptions():
        for parent in links(pairs, ns.BROADER):
            gone.setdefault(parent, []).append(iri)
    children = history.current.children
    found = {concept} | reachable([concept], lambda iri: [*children(iri), *gone.get(iri, ())])
    return found | {iri for iri, fate in schemes.fates.items() if fate.successor in found}
