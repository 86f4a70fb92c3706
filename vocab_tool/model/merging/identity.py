"""Before two sides can be compared, one IRI must mean one concept on both."""

from collections.abc import Collection, Mapping

from vocab_tool.model import lookup
from vocab_tool.model.changeset import departures
from vocab_tool.model.hierarchy import ancestors
from vocab_tool.model.labels import caseless, labels, shown
from vocab_tool.model.merging.state import Side
from vocab_tool.model.minting import Mint
from vocab_tool.model.snapshot import Snapshot


def readdressed_side(side: Side, new_iris: Mapping[str, str]) -> Side:
    operations = (each.readdressed(new_iris) for each in side.departures.values())
    return Side(side.snapshot.readdressed(new_iris), departures(operations))


def change_of_base(base: Snapshot, mover: Snapshot, other: Snapshot) -> dict[str, str]:
    """The new IRIs for the other side's work, if `mover` has run `set-base` and it has not."""
    old, new = base.settings.base, mover.settings.base
    if new == old or other.settings.base != old:
        return {}
    subjects = base.graph.keys() | other.graph.keys()
    new_iris = {iri: new + iri[len(old) :] for iri in subjects if iri.startswith(old)}
    if not any(new_iris.get(iri) in mover.graph for iri in base.concepts()):
        return {}
    return new_iris | {old: new, old.rstrip("/#"): new.rstrip("/#")}


def new_concept_iris(
    base: Snapshot, ours: Side, theirs: Side, spoken_for: Collection[str]
) -> dict[str, str]:
    """Our new concepts join their twins on the other side, and leave IRIs that it has given out."""
    mine, other = ours.snapshot, theirs.snapshot
    fresh = [iri for iri in mine.graph.keys() - base.graph.keys() if mine.is_concept(iri)]
    mint = Mint(other, lambda: theirs.departures)
    mint.reserve([*mine.graph, *ours.departures, *spoken_for])
    new_iris: dict[str, str] = {}
    for iri in sorted(fresh, key=lambda iri: (len(ancestors(mine, iri)), iri)):
        parents = {new_iris.get(parent, parent) for parent in mine.parents(iri)}
        twins = {
            twin
            for label in labels(mine, iri)
            for twin in lookup.called(other, label.text)
            if twin not in base and _same(mine, iri, parents, other, twin)
        }
        if iri in twins or other[iri] == mine[iri]:
            continue
        if free := sorted(twins - mine.graph.keys() | twins.intersection(fresh)):
            new_iris[iri] = free[0]
        elif iri in other or iri in theirs.departures:
            new_iris[iri] = mint.iri(shown(mine, iri), mine.level(iri))
    return new_iris


def _same(mine: Snapshot, iri: str, parents: set[str], other: Snapshot, twin: str) -> bool:
    """The same label, level and place. The same label elsewhere may well be another concept."""
    names = {(x.lang, caseless(x.text)) for x in labels(mine, iri)}
    above = set(other.parents(twin))
    return (
        any((x.lang, caseless(x.text)) in names for x in labels(other, twin))
        and mine.level(iri) == other.level(twin)
        and (above == parents or not above.isdisjoint(parents))
    )
