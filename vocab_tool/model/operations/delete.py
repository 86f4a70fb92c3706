"""The ways in which a concept ends: deleted, merged, split or retired in place."""

from collections.abc import Sequence
from dataclasses import replace

from vocab_tool.errors import Refused
from vocab_tool.messages import Command, Message, Option
from vocab_tool.model import lookup
from vocab_tool.model import namespaces as ns
from vocab_tool.model.changeset import Action
from vocab_tool.model.edit import Edit
from vocab_tool.model.hierarchy import descendants, reachable
from vocab_tool.model.labels import behind, labels, shown
from vocab_tool.model.operations import removal
from vocab_tool.model.operations.insert import create, number
from vocab_tool.model.operations.placement import require_live
from vocab_tool.model.phrases import slot_word, slots
from vocab_tool.model.terms import TRUE, Literal, links, literals, pair_key, values
from vocab_tool.model.wording import counted, listed

_STAYS_BEHIND = removal.PLACING | {ns.IS_REPLACED_BY, *ns.XL_LABELS.values()}


def delete(
    edit: Edit,
    concept: str,
    *,
    recursive: bool = False,
    children_to: str | None = None,
    replaced_by: Sequence[str] = (),
) -> None:
    snapshot = edit.snapshot
    if recursive and children_to:
        raise Refused(
            Option("recursive"),
            " deletes the children and ",
            Option("children_to"),
            " keeps them. Choose one.",
        )
    iri = edit.find(concept)
    below = _only_below(edit, iri) if recursive else []
    successors = _successors(edit, iri, replaced_by)
    for successor in set(successors).intersection(below):
        raise Refused(f"{edit.named(successor)} would be deleted too, so it cannot be a successor.")
    if children_to:
        removal.hand_children_over(edit, iri, edit.find(children_to, [snapshot.level(iri)]))
    elif not recursive:
        removal.refuse_orphans(
            edit,
            iri,
            lambda them, option: Message(
                f"Move {them} with ",
                option,
                f", or delete {them} too with ",
                Option("recursive"),
                ".",
            ),
        )
    summary = f"Delete {snapshot.noun(iri)} {edit.named(iri)}"
    summary += f" and {counted(len(below), 'concept')} below it" if below else ""
    edit.record(Action.DELETE, iri, summary, successors)
    removal.unlink(edit, set(below))
    for each in below:
        edit.record(Action.DELETE, each)
        removal.take_out(edit, each)
    removal.take_out(edit, iri, successors)


def merge(edit: Edit, concept: str, into: str) -> None:
    snapshot = edit.snapshot
    iri, survivor = _merge_pair(edit, concept, into)
    if iri == survivor:
        raise Refused(f"{edit.named(iri)} cannot be merged into itself.")
    edit.record(
        Action.MERGE, iri, f"Merge {edit.named(iri)} into {edit.named(survivor)}", [survivor]
    )
    removal.hand_children_over(edit, iri, survivor)
    _hand_labels_over(edit, iri, survivor)
    noted = {(p, v.lang) for p, v in snapshot[survivor] if isinstance(v, Literal)}
    inherited = []
    for predicate, value in sorted(snapshot[iri], key=pair_key):
        if isinstance(value, Literal):
            passes = predicate in ns.NOTES and (predicate, value.lang) not in noted
        else:
            passes = predicate not in _STAYS_BEHIND and value != iri
        if passes and removal.may_link(edit, survivor, predicate, value):
            inherited.append((predicate, value))
    edit.put(survivor, snapshot[survivor].union(inherited))
    _remark_on_leftovers(edit, iri, [survivor], [*ns.NOTES, ns.NOTATION])
    removal.take_out(edit, iri, [survivor])
    for other in sorted({*snapshot.referrers(survivor), *links(snapshot[survivor], ns.RELATED)}):
        if not removal.may_link(edit, other, ns.RELATED, survivor):  # it has just become a child
            edit.remove(other, ns.RELATED, survivor)
            edit.remove(survivor, ns.RELATED, other)


def split(edit: Edit, concept: str, into: Sequence[str], *, children_to: str | None = None) -> None:
    """Each part is a concept of the same level that goes by that name, or else a new sibling."""
    snapshot = edit.snapshot
    iri = edit.find(concept)
    level = snapshot.level(iri)
    parts = []
    for part in into:
        found = lookup.candidates(snapshot, part, [level] if level else [])
        if found and iri not in found:
            parts.append(require_live(edit, edit.find(part, [level])))
        else:
            parts.append(create(edit, edit.label(part), level, snapshot.parents(iri)))
            number(edit, parts[-1])
    if len(set(parts)) < 2:
        raise Refused(
            "a split needs two different parts or more. Give ", Option("into"), " once for each."
        )
    if children_to:
        heirs = [part for part in parts if part in lookup.called(snapshot, children_to)]
        removal.hand_children_over(
            edit, iri, heirs[0] if heirs else edit.find(children_to, [level])
        )
    removal.refuse_orphans(
        edit,
        iri,
        lambda them, option: Message(
            f"Say which part takes {them} with ", replace(option, value=None), "."
        ),
    )
    summary = f"Split {edit.named(iri)} into {listed(map(edit.named, parts))}"
    edit.record(Action.SPLIT, iri, summary, dict.fromkeys(parts))
    described = [*ns.LABELS, *ns.NOTES, ns.NOTATION, ns.RELATED, *ns.MATCHES.values()]
    _remark_on_leftovers(edit, iri, parts, described)
    removal.take_out(edit, iri, list(dict.fromkeys(parts)))


def deprecate(edit: Edit, concept: str, replaced_by: Sequence[str] = ()) -> None:
    snapshot = edit.snapshot
    iri = edit.find(concept)
    successors = _successors(edit, iri, replaced_by)
    if iri in reachable(successors, lambda node: links(snapshot[node], ns.IS_REPLACED_BY)):
        raise Refused(
            f"that successor is itself replaced by {edit.named(iri)}. Name a live concept."
        )
    if not snapshot.is_retired(iri):
        edit.put(iri, {(p, v) for p, v in snapshot[iri] if p != ns.DEPRECATED})
        edit.add(iri, ns.DEPRECATED, TRUE)
    if successors:
        kept = {(p, v) for p, v in snapshot[iri] if p != ns.IS_REPLACED_BY}
        edit.put(iri, kept | {(ns.IS_REPLACED_BY, successor) for successor in successors})
    edit.record(Action.DEPRECATE, iri, f"Retire {snapshot.noun(iri)} {edit.named(iri)}", successors)
    if live := [child for child in snapshot.children(iri) if not snapshot.is_retired(child)]:
        edit.remarks.append(
            Message(
                f"{edit.named(iri)} still has {counted(len(live), 'live concept')} under it. ",
                Command("move"),
                " gives each a new parent.",
            )
        )


def _merge_pair(edit: Edit, name: str, into: str) -> tuple[str, str]:
    """Both are of one level, so whichever name is clear settles the other."""
    snapshot = edit.snapshot
    survivors = lookup.candidates(snapshot, into)
    if len(lookup.candidates(snapshot, name)) > 1 and len(survivors) == 1:
        return edit.find(name, [snapshot.level(survivors[0])]), survivors[0]
    iri = edit.find(name)
    return iri, edit.find(into, [snapshot.level(iri)])


def _successors(edit: Edit, iri: str, names: Sequence[str]) -> list[str]:
    level = edit.snapshot.level(iri)
    found = []
    for name in names:
        peers = level and set(lookup.candidates(edit.snapshot, name, [level])) - {iri}
        found.append(edit.find(name, [level] if peers else []))
    if iri in found:
        raise Refused(f"{edit.named(iri)} cannot replace itself.")
    return [require_live(edit, successor) for successor in dict.fromkeys(found)]


def _remark_on_leftovers(
    edit: Edit, iri: str, heirs: Sequence[str], predicates: Sequence[str]
) -> None:
    """Say what the keeper may want to carry over. The label that names the concept is no news."""
    snapshot, name = edit.snapshot, shown(edit.snapshot, iri, edit.lang)
    left = snapshot[iri].difference(*(snapshot[heir] for heir in heirs))
    words = {
        slot_word(snapshot, slot)
        for slot, found in slots(left).items()
        if slot.predicate in predicates
        and not any(isinstance(value, Literal) and value.text == name for value in found)
    }
    if words:
        edit.remarks.append(
            Message(
                f"Not handed on from {edit.named(iri)}: {listed(sorted(words))}. ",
                Command("show", snapshot.short(iri)),
                " still shows it all.",
            )
        )


def _only_below(edit: Edit, iri: str) -> list[str]:
    """The descendants that have no way to the top but through this concept."""
    snapshot = edit.snapshot
    below = descendants(snapshot, iri) - {iri}
    held = {
        node for node in below if any(p != iri and p not in below for p in snapshot.parents(node))
    }
    spared = held | reachable(held, lambda node: set(snapshot.children(node)) - {iri})
    return sorted(below - spared)


def _hand_labels_over(edit: Edit, iri: str, survivor: str) -> None:
    """A preferred label becomes an alternative one, unless the survivor lacks that language."""
    snapshot = edit.snapshot
    known = {label for kind in ns.LABELS for label in labels(snapshot, survivor, kind)}
    languages = {label.lang for label in labels(snapshot, survivor)}
    for kind in ns.LABELS:
        resources = {
            form: resource
            for resource in values(snapshot[iri], ns.XL_LABELS[kind])
            for form in literals(behind(snapshot, resource), ns.LITERAL_FORM)
        }
        for label in labels(snapshot, iri, kind):
            if label in known:
                continue
            role = ns.ALT_LABEL if kind == ns.PREF_LABEL and label.lang in languages else kind
            known.add(label)
            if role == ns.PREF_LABEL:
                languages.add(label.lang)
            if (kind, label) in snapshot[iri]:
                edit.add(survivor, role, label)
            if label in resources:
                edit.add(survivor, ns.XL_LABELS[role], resources[label])
