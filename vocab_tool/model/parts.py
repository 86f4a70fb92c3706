"""A part of a scheme: choosing one to send out, and laying one that comes in over the rest."""

from collections.abc import Sequence, Set
from dataclasses import dataclass
from datetime import datetime

from vocab_tool.errors import BadInput, NotFound
from vocab_tool.model import derived, fields, lookup
from vocab_tool.model import namespaces as ns
from vocab_tool.model.edit import Edit
from vocab_tool.model.hierarchy import descendants
from vocab_tool.model.labels import labels, named, notes
from vocab_tool.model.link_kinds import with_plain_links
from vocab_tool.model.operations.field_values import field_called
from vocab_tool.model.operations.placement import homes, settle_top_marks
from vocab_tool.model.operations.removal import drop_unused
from vocab_tool.model.phrases import slots
from vocab_tool.model.snapshot import ANY_LEVEL, Snapshot, stored_level
from vocab_tool.model.terms import Graph, Literal, Term, values
from vocab_tool.model.wording import listed


@dataclass(frozen=True)
class Part:
    """`wanted` are the properties to be filled in, each with its language if it is a text."""

    concepts: Set[str]
    wanted: Sequence[tuple[str, str | None]]


def chosen(snapshot: Snapshot, under: str | None, missing: Sequence[str], lang: str | None) -> Part:
    """A concept with all below it, and of those the ones in use that lack one of some fields."""
    top = lookup.find(snapshot, under, (), lang) if under else None
    concepts = {top, *descendants(snapshot, top)} if top else set(snapshot.concepts())
    edit = Edit(snapshot, datetime.now(), lang=lang)
    wanted = [_slot(edit, name) for name in missing]
    if wanted:
        live = (iri for iri in concepts if not snapshot.is_retired(iri))
        concepts = {iri for iri in live if not all(_has(snapshot, iri, *slot) for slot in wanted)}
    if not concepts:
        where = f"under {named(snapshot, top, lang)}" if top else f"of {snapshot.settings.name}"
        raise NotFound(f"no concept {where} lacks {listed(missing, 'or')}, so nothing was written.")
    return Part(concepts, wanted)


def overlaid(snapshot: Snapshot, graph: Graph) -> Snapshot:
    """What the graph states replaces the old values, by property and language."""
    edit = Edit(snapshot, datetime.now())
    with edit.operation():
        for subject, pairs in graph.items():
            old, stated = snapshot[subject], slots(pairs)
            gone = {
                (slot.predicate, value)
                for slot, found in slots(old).items()
                if slot in stated and slot.predicate != ns.TYPE
                for value in found
            }
            gone |= ANY_LEVEL if stored_level(pairs) else set()
            edit.put(subject, old - gone | pairs)
        for subject in graph:
            drop_unused(edit, snapshot[subject] - edit.snapshot[subject])
            if snapshot.is_concept(subject):
                settle_top_marks(edit, subject, snapshot.parents(subject), homes(snapshot, subject))
    whole = with_plain_links(derived.one_hierarchy(edit.snapshot.statements()))
    result = Snapshot(snapshot.settings, whole)
    strict = snapshot.settings.strict
    levelled = derived.with_levels(result, snapshot) if strict else derived.without_levels(whole)
    return Snapshot(snapshot.settings, levelled, snapshot.prefixes)


def _slot(edit: Edit, name: str) -> tuple[str, str | None]:
    field = field_called(edit, name)
    if field.predicate in (ns.NARROWER, fields.MEMBER_OF, ns.TYPE):
        raise BadInput(f"a review sheet has no column for {name}. Name a field like label@fr.")
    if field.predicate not in fields.WORDED and not field.lang:
        return field.predicate, None
    return field.predicate, edit.conventions.tag(field.lang) if field.lang else edit.language()


def _has(snapshot: Snapshot, iri: str, predicate: str, lang: str | None) -> bool:
    found: Sequence[Term] = values(snapshot[iri], predicate)
    if predicate in ns.LABELS:
        found = labels(snapshot, iri, predicate)
    elif predicate in ns.NOTES:
        found = notes(snapshot, iri, predicate)
    return any(lang is None or (isinstance(x, Literal) and x.lang == lang) for x in found)
