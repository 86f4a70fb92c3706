"""Bringing back a concept that was deleted or retired."""

from collections.abc import Sequence, Set

from vocab_tool.errors import Refused
from vocab_tool.messages import Command, Message, Option
from vocab_tool.model import lookup
from vocab_tool.model import namespaces as ns
from vocab_tool.model.changeset import Action, Changeset
from vocab_tool.model.edit import Edit, find_departed
from vocab_tool.model.hierarchy import ancestors
from vocab_tool.model.labels import named
from vocab_tool.model.operations.placement import find_parent, set_parents
from vocab_tool.model.operations.removal import may_link
from vocab_tool.model.terms import EMPTY, Items, Pair, leaves, links, values
from vocab_tool.model.versions import Departed, final_successors
from vocab_tool.model.wording import listed


def restore(
    edit: Edit, concept: str, under: Sequence[str] = (), *, recursive: bool = False
) -> None:
    """The concept comes back with its own IRI, and with the links whose other ends still exist."""
    snapshot, gone = edit.snapshot, edit.departed()
    retired = [iri for iri in lookup.called(snapshot, concept) if snapshot.is_retired(iri)]
    departed = None if retired else find_departed(snapshot, edit.past(), concept, edit.lang)
    if departed and not (
        departed.action == Action.READDRESS and lookup.candidates(snapshot, concept)
    ):
        returning, iri, version = _Return(edit), departed.iri, departed.version
        returning.bring_back(departed, under)
        waiting = [iri] if recursive else []
        for parent in waiting:
            for child in sorted(gone.children(parent)):
                if edit.past()[child].version == version and child not in snapshot:
                    returning.bring_back(edit.past()[child], ())
                    waiting.append(child)
        _relink(edit, {iri, *waiting}, departed.changes)
        _remark_on_what_stays(edit, departed)
    else:
        iri = retired[0] if len(retired) == 1 else edit.find(concept)
        if not snapshot.is_retired(iri):
            edit.remarks.append(f"{edit.named(iri)} is neither deleted nor retired.")
            return
        edit.put(
            iri, {(p, v) for p, v in snapshot[iri] if p not in (ns.DEPRECATED, ns.IS_REPLACED_BY)}
        )
        if under:
            set_parents(edit, iri, [find_parent(edit, iri, parent) for parent in under])
    edit.record(Action.RESTORE, iri, f"Restore {snapshot.noun(iri)} {edit.named(iri)}")


def _remark_on_what_stays(edit: Edit, departed: Departed) -> None:
    heirs = list(filter(edit.snapshot.is_concept, departed.replaced_by))
    if heirs and departed.action == Action.MERGE:
        edit.remarks.append(
            Message(
                f"{listed(map(edit.named, heirs))} keeps the labels, children and links that it "
                f"got from {edit.named(departed.iri)}. ",
                Command("revert", departed.version),
                " takes back the whole version that merged them.",
            )
        )


class _Return:
    """Brings concepts back, each with its links to what is there by then."""

    def __init__(self, edit: Edit) -> None:
        self._edit = edit
        # What is still gone, with its successors.
        self._gone = {
            iri: departed.replaced_by
            for iri, departed in edit.past().items()
            if not edit.snapshot.is_concept(iri)
        }

    def bring_back(self, departed: Departed, under: Sequence[str]) -> None:
        edit, snapshot, iri = self._edit, self._edit.snapshot, departed.iri
        if departed.action == Action.READDRESS:
            raise Refused(f"{iri} was not deleted: it goes on as {departed.replaced_by[0]}.")
        del self._gone[iri]
        pairs = {(p, v) for p, v in departed.description if p != ns.BROADER and v not in self._gone}
        edit.put(iri, snapshot[iri] | pairs)
        waiting = list(pairs)
        for _, value in waiting:  # its own labels, notes and blank nodes, and theirs
            for leaf in leaves(value):
                if isinstance(leaf, str) and leaf not in snapshot and leaf not in self._gone:
                    edit.put(leaf, departed.changes.deleted.get(leaf, EMPTY))
                    waiting += snapshot[leaf]
        parents = [find_parent(edit, iri, name) for name in under] or self._old_parents(departed)
        set_parents(edit, iri, parents)
        if not under:  # a top concept that had a parent as well comes back as it was
            edit.put(iri, snapshot[iri] | pairs)
        if not snapshot.is_concept(iri):
            edit.add(iri, ns.TYPE, ns.CONCEPT)

    def _old_parents(self, departed: Departed) -> list[str]:
        edit, snapshot = self._edit, self._edit.snapshot
        level = snapshot.level(departed.iri)
        before = [p for p in links(departed.description, ns.BROADER) if p != departed.iri]
        parents = []
        for parent in before:
            heirs = final_successors(parent, self._gone) if parent in self._gone else (parent,)
            if len(heirs) == 1 and (not level or snapshot.level(heirs[0]) in (level.above, None)):
                parents.append(heirs[0])
        if before and not parents:
            gone = edit.departed()
            raise Refused(
                f"{edit.named(departed.iri)} was under {named(gone, before[0], edit.lang)}, "
                "which is gone too.\n"
                "Run ",
                Command("restore", gone.short(before[0])),
                " first, or name a new parent with ",
                Option("under"),
                ".",
            )
        return parents


def _relink(edit: Edit, back: Set[str], changes: Changeset) -> None:
    """Put back the links to these concepts that went with them in `changes`.

    A child that was given a new parent when its own left stays where it is.
    """
    snapshot = edit.snapshot
    for subject in sorted(filter(snapshot.__contains__, changes.deleted)):
        lost = [
            p
            for p in changes.deleted[subject] - snapshot[subject]
            if not back.isdisjoint(leaves(p[1]))
        ]
        plain: set[Pair] = set()
        for predicate, value in sorted(lost, key=str):
            instead = values(changes.inserted.get(subject, EMPTY), predicate)
            if not isinstance(value, str):
                members = value.items if isinstance(value, Items) else ()
                whole = not any(m in edit.past() and m not in snapshot for m in members)
                if whole and len(instead) == 1 and (predicate, instead[0]) in snapshot[subject]:
                    edit.remove(subject, predicate, instead[0])
                    plain.add((predicate, value))
            elif predicate != ns.BROADER:
                if may_link(edit, subject, predicate, value):
                    plain.add((predicate, value))
            elif not instead and subject not in {value} | ancestors(snapshot, value):
                set_parents(edit, subject, {*links(snapshot[subject], ns.BROADER), value})
        if plain:
            edit.put(subject, snapshot[subject] | plain)
