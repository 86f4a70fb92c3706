"""Finding a concept, and what happened to it, anywhere in the history."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from vocab_tool.errors import NotFound
from vocab_tool.messages import Command
from vocab_tool.model import collections, lookup
from vocab_tool.model.changeset import DEPARTURES, RENEWALS, Action, gave_way
from vocab_tool.model.diff import Diff
from vocab_tool.model.edit import departed_snapshot, departed_snapshots, find_departed
from vocab_tool.model.namespaces import IS_REPLACED_BY, PREF_LABEL
from vocab_tool.model.settings import Level
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import Graph, links
from vocab_tool.model.versions import Departed
from vocab_tool.model.wording import quoted
from vocab_tool.storage.history import History


def successor_map(snapshot: Snapshot, past: Mapping[str, Departed]) -> dict[str, tuple[str, ...]]:
    """Every concept that is deleted or retired, with its successors."""
    deleted = {iri: gone.replaced_by for iri, gone in past.items() if not snapshot.is_concept(iri)}
    retired = snapshot.retired()
    return deleted | {iri: tuple(links(snapshot[iri], IS_REPLACED_BY)) for iri in retired}


def retired_in(history: History, iris: Iterable[str], until: str) -> dict[str, str]:
    """The version that last retired each of the concepts, which are retired in `until`."""
    # From the IRI that a concept had in the version at hand to the one asked for.
    waiting, found = {iri: iri for iri in iris}, dict[str, str]()
    for label in reversed(history.labels[1 : history.position(until) + 1]):
        if not waiting:
            break
        if waiting.keys().isdisjoint(history.changed_subjects(label)):
            continue
        changes = history.changes(label)
        gained, lost = (Snapshot(history.settings, x) for x in (changes.inserted, changes.deleted))
        former = {
            intent.replaced_by[0]: intent.concept
            for intent in changes.intents
            if intent.action in (Action.READDRESS, Action.GIVE_WAY) and intent.replaced_by
        }
        for iri in list(waiting):
            if gained.is_retired(iri) and not lost.is_retired(former.get(iri, iri)):
                found[waiting.pop(iri)] = label
        waiting = {former.get(iri, iri): asked for iri, asked in waiting.items()}
    return found | dict.fromkeys(waiting.values(), history.labels[0])


def refuse_departed(history: History, name: str, at: str | None, lang: str | None) -> None:
    """Say when a concept left, if the name is only that of one which is gone by a version."""
    if not history.labels or lookup.candidates(snapshot := history.at(history.resolve(at)), name):
        return
    past = history.past(history.resolve(at))
    if gone := find_departed(snapshot, past, name, lang):
        raise NotFound(
            f"{quoted(name)} was {DEPARTURES[gone.action]} in {history.name} {gone.version}. ",
            Command("show", name),
            " says what became of it.",
        )


def find_ever(
    history: History, name: str, at: str, levels: Sequence[Level] = (), lang: str | None = None
) -> str:
    """The concept by that name at a version; failing that now, when it left, or at any time.

    Earlier `levels` win over later ones.
    """
    snapshot = history.at(at)

    def places() -> Iterator[Snapshot]:
        yield snapshot
        yield history.current
        yield from departed_snapshots(history.current, history.past())
        yield _under_former_labels(history)

    for place in places():
        for level in [[level] for level in levels] or [[]]:
            if lookup.candidates(place, name, level):
                return lookup.find(place, name, level, lang)
    return lookup.find(snapshot, name, levels, lang)


def find_own(history: History, name: str, at: str, lang: str | None = None) -> str:
    """A concept or a collection. One that is gone comes before one that took over its label."""
    snapshot = history.at(at)
    if lookup.means_collection(snapshot, name):
        return collections.find(snapshot, name, lang)
    try:
        iri = find_ever(history, name, at, (), lang)
    except NotFound:
        for label in reversed(history.span(None, at)):
            deleted = Snapshot(history.settings, history.changes(label).deleted, snapshot.prefixes)
            if found := collections.candidates(deleted, name):
                return found[0]
        raise
    if lookup.is_synonym(snapshot, iri, name):
        past = {i: gone for i, gone in history.past(at).items() if gone.action not in RENEWALS}
        owners = lookup.owners(snapshot, name)
        gone = departed_snapshot(snapshot, past)
        if owners:
            return owners[0]
        if lookup.owners(gone, name):
            return lookup.find(gone, name, (), lang)
    return iri


def _under_former_labels(history: History) -> Snapshot:
    graph: Graph = {}
    for label in history.labels:
        for iri, pairs in history.changes(label).deleted.items():
            if history.current.is_concept(iri) and (
                names := {p for p in pairs if p[0] == PREF_LABEL}
            ):
                graph[iri] = graph.get(iri, history.current[iri]) | names
    return Snapshot(history.settings, graph, history.current.prefixes)


def diff(history: History, old: str | None, new: str, lang: str | None = None) -> Diff:
    forward = history.position(old) <= history.position(new)
    departures = history.departures(old, new) if forward else {}
    gave_way = history.gave_way(old, new) if forward else {}
    return Diff(history.at(old), history.at(new), (old, new), departures, lang, gave_way=gave_way)


def concept_story(
    history: History, iri: str, until: str, lang: str | None = None
) -> Iterator[Diff]:
    """The versions that changed a concept, newest first, each as a diff of just that concept.

    Where the concept only went on under a new IRI, the story goes on with the old one.
    """
    snapshot, iris = history.at(until).copy(), {iri}
    first, *later = history.span(None, until)
    for label in reversed(later):
        changes = history.changes(label)
        iris |= {
            old
            for old, operation in changes.departures.items()
            if operation.action in RENEWALS and not iris.isdisjoint(operation.replaced_by)
        }
        touched = iris & changes.subjects
        moved = {old: new for old, new in gave_way(changes.intents).items() if new in iris}
        others = {old: new for old, new in gave_way(changes.intents).items() if old not in moved}
        newer = snapshot.copy() if touched else None
        snapshot.apply(changes.inverse())
        if newer:
            versions = history.before(label), label
            older = snapshot.copy().readdressed(others)
            yield Diff(older, newer, versions, changes.departures, lang, touched, moved)
        iris = iris - gave_way(changes.intents).keys() - {*moved.values()} | moved.keys()
    if present := set(filter(snapshot.__contains__, iris)):
        yield Diff(history.at(None), snapshot, (None, first), {}, lang, present)
