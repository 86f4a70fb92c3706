"""Adding a category, a subcategory or a keyword."""

from collections.abc import Sequence
from functools import partial

from vocab_tool.errors import Refused
from vocab_tool.messages import Command, Message, Option
from vocab_tool.model import lookup
from vocab_tool.model import namespaces as ns
from vocab_tool.model.changeset import Action
from vocab_tool.model.conventions import usual
from vocab_tool.model.dating import dated
from vocab_tool.model.edit import Edit
from vocab_tool.model.hierarchy import place
from vocab_tool.model.operations import field_edits, texts
from vocab_tool.model.operations.describe import assignments
from vocab_tool.model.operations.numbering import next_notation
from vocab_tool.model.operations.placement import homes, mark_as_top, require_live
from vocab_tool.model.operations.scheme_details import declared
from vocab_tool.model.settings import Level
from vocab_tool.model.terms import Literal, Pair, literals
from vocab_tool.model.wording import listed, quoted


def add(
    level: Level,
    edit: Edit,
    label: str,
    under: Sequence[str] = (),
    *,
    definition: str | None = None,
    notation: str | None = None,
    new: bool = False,
    set: Sequence[str] = (),
    add: Sequence[str] = (),
) -> None:
    """`new` insists on another concept when one has this label already."""
    known = len(edit.intents)
    iri = _placed(edit, level, label, under, new)
    field_edits.change(
        edit, iri, [*assignments(definition=definition, notation=notation), *set], add
    )
    if len(edit.intents) > known:
        number(edit, iri)


def number(edit: Edit, iri: str) -> None:
    """Give a new concept the next notation, if it has none and its peers do."""
    if not literals(edit.snapshot[iri], ns.NOTATION) and (code := next_notation(edit, iri)):
        texts.set_notation(edit, iri, code)
        edit.remarks.append(f"{edit.named(iri)} has the notation {code}, the next in its place.")


def _placed(edit: Edit, level: Level, text: str, under: Sequence[str], new: bool) -> str:
    """The new concept, or the one that is already there."""
    snapshot = edit.snapshot
    label = edit.label(text)
    parents = list(dict.fromkeys(edit.find(name, [level.above]) for name in under))
    if level.above and not parents:
        raise Refused(f"a {level.word} needs a parent. Name one with ", Option("under"), ".")
    for parent in parents:
        require_live(edit, parent)
    stored = level if snapshot.settings.strict else None
    if not new and (existing := _already_there(edit, label, stored, parents)):
        return existing
    iri = create(edit, label, stored, parents)
    where = f" under {listed(map(edit.named, parents))}" if parents else ""
    edit.record(Action.ADD, iri, f"Add {snapshot.noun(iri)} {quoted(label.text)}{where}")
    return iri


def create(edit: Edit, label: Literal, level: Level | None, parents: Sequence[str]) -> str:
    snapshot = edit.snapshot
    if not snapshot.subjects():
        declared(edit)
    iri = edit.mint.iri(label.text, level)
    schemes = _schemes(edit, label, parents, edit.conventions.peers(parents))
    classes = [ns.CONCEPT, *([level.value] if level else [])]
    pairs: list[Pair] = [(ns.TYPE, each) for each in classes]
    pairs += [(ns.IN_SCHEME, scheme) for scheme in schemes]
    edit.put(iri, [*pairs, *((ns.BROADER, parent) for parent in parents)])
    make_like_its_peers(edit, iri)
    texts.add_label(edit, iri, ns.PREF_LABEL, label)
    if not parents:
        mark_as_top(edit, iri, schemes)
    return iri


def make_like_its_peers(edit: Edit, iri: str) -> None:
    """Give a new concept their classes and dates."""
    conventions = edit.conventions
    peers = conventions.peers(edit.snapshot.parents(iri))
    for kind in conventions.classes(peers):
        edit.add(iri, ns.TYPE, kind)
    for predicate in (ns.CREATED, ns.MODIFIED):
        model = conventions.date(peers, predicate)
        if model and not literals(edit.snapshot[iri], predicate):
            edit.add(iri, predicate, dated(model, edit.now))
    edit.created.append(iri)


def _schemes(edit: Edit, label: Literal, parents: Sequence[str], peers: Sequence[str]) -> list[str]:
    """The concept schemes of its parents, else those of its peers."""
    snapshot = edit.snapshot
    if inherited := sorted({home for parent in parents for home in homes(snapshot, parent)}):
        return inherited
    stated = snapshot.concept_schemes()
    found = stated if len(stated) == 1 else usual(peers, partial(homes, edit.start))
    if stated and not (found or parents):
        edit.remarks.append(
            Message(
                f"{quoted(label.text)} is in none of the concept schemes "
                f"{listed(map(snapshot.short, stated))}. ",
                Command("edit", label.text, add=f"skos:topConceptOf={snapshot.short(stated[0])}"),
                " puts it in one.",
            )
        )
    return found


def _already_there(
    edit: Edit, label: Literal, level: Level | None, parents: Sequence[str]
) -> str | None:
    snapshot = edit.snapshot
    twins = [
        iri
        for iri in lookup.with_preferred_label(snapshot, label)
        if snapshot.level(iri) == level and iri not in parents
    ]
    for iri in twins:
        present = set(snapshot.parents(iri))
        if present >= set(parents) and bool(present) == bool(parents):
            edit.remarks.append(f"{edit.named(iri)} is already there.")
            return iri
    elsewhere = [iri for iri in twins if parents and snapshot.parents(iri)]
    if elsewhere:
        twin = elsewhere[0]
        wanted = next(parent for parent in parents if parent not in snapshot.parents(twin))
        command = Command("add-parent", snapshot.short(twin), snapshot.short(wanted))
        raise Refused(
            f"the {snapshot.noun(twin)} {edit.named(twin)} already exists under "
            f"{place(snapshot, twin, edit.lang)}.\n"
            f"To list it under {edit.named(wanted)} too, run ",
            command,
            ".\nTo add a different concept with the same label, use ",
            Option("new"),
            ".",
        )
    return None
