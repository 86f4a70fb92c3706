"""Putting a concept somewhere: what every operation on the hierarchy has to keep true."""

from collections.abc import Iterable, Sequence

from vocab_tool.errors import Refused
from vocab_tool.messages import Command
from vocab_tool.model import namespaces as ns
from vocab_tool.model.edit import Edit
from vocab_tool.model.hierarchy import ancestors, descendants
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import links


def find_parent(edit: Edit, child: str, name: str) -> str:
    """The concept by that name that could be a parent of `child`."""
    level = edit.snapshot.level(child)
    if level and not level.above:
        raise Refused(
            f"{edit.named(child)} is a category, and a category has no parent. ",
            Command("demote"),
            " makes it a subcategory.",
        )
    parent = edit.find(name, [level.above if level else None])
    if parent not in edit.snapshot.parents(child) and not edit.snapshot.is_retired(child):
        require_live(edit, parent)
    return parent


def require_live(edit: Edit, iri: str) -> str:
    """For a concept that is to get children, or to succeed another."""
    if edit.snapshot.is_retired(iri):
        raise Refused(
            f"{edit.named(iri)} is retired and takes nothing new. Choose another concept, or run ",
            Command("restore", edit.snapshot.short(iri)),
            " first.",
        )
    return iri


def set_parents(edit: Edit, iri: str, parents: Iterable[str]) -> None:
    """Give a concept exactly these parents, or none to make it a top concept."""
    snapshot = edit.snapshot
    old, new = set(links(snapshot[iri], ns.BROADER)), set(parents)
    for parent in sorted(new - old):
        if parent == iri:
            raise Refused(f"{edit.named(iri)} cannot be its own parent.")
        if snapshot.children(iri) and iri in ancestors(snapshot, parent):
            raise Refused(
                f"{edit.named(parent)} is below {edit.named(iri)}, so it cannot be its parent: "
                f"that would be a cycle. Move {edit.named(parent)} elsewhere first."
            )
    if new == old:
        return
    schemes, above, left = homes(snapshot, iri), ancestors(snapshot, iri), snapshot.parents(iri)
    kept = {(p, v) for p, v in snapshot[iri] if p != ns.BROADER or not isinstance(v, str)}
    edit.put(iri, kept | {(ns.BROADER, parent) for parent in new})
    settle_top_marks(edit, iri, left, schemes)
    if old - new:
        _drop_stale_transitive_links(edit, iri, above)


def settle_top_marks(edit: Edit, iri: str, left: Sequence[str], schemes: Sequence[str]) -> None:
    """After a move. A concept is at the top of each concept scheme in which it has no parent."""
    snapshot = edit.snapshot

    def is_top(parents: Sequence[str], scheme: str) -> bool:
        return all(scheme not in (homes(snapshot, parent) or [scheme]) for parent in parents)

    parents, marked = snapshot.parents(iri), links(snapshot[iri], ns.TOP_CONCEPT_OF)
    for scheme in sorted({*schemes, *marked}):
        was, now = is_top(left, scheme), is_top(parents, scheme)
        if was and not now and scheme in marked:
            edit.remove(iri, ns.TOP_CONCEPT_OF, scheme)
            edit.add(iri, ns.IN_SCHEME, scheme)
        elif now and not was and not snapshot.is_retired(iri):
            mark_as_top(edit, iri, [scheme])
        if now and parents and (ns.TOP_CONCEPT_OF, scheme) in snapshot[iri]:
            edit.remarks.append(
                f"{edit.named(iri)} {'stays' if was else 'is now'} a top concept of "
                f"{edit.named(scheme)}, since {edit.named(parents[0])} is not in that scheme."
            )


def homes(snapshot: Snapshot, iri: str) -> list[str]:
    """The `skos:ConceptScheme`s that a concept is in, going by its ancestors if it does not say."""
    if stated := links(snapshot[iri], ns.IN_SCHEME):
        return stated
    line = {iri} | ancestors(snapshot, iri)
    return sorted({home for node in line for home in links(snapshot[node], ns.TOP_CONCEPT_OF)})


def mark_as_top(edit: Edit, iri: str, schemes: Iterable[str]) -> None:
    """Exports derive the top concepts of a scheme that states none. Stating one would end that."""
    snapshot = edit.snapshot
    for scheme in schemes:
        members = [member for member in snapshot.having(ns.TOP_CONCEPT_OF) if member != iri]
        stated = any((ns.TOP_CONCEPT_OF, scheme) in snapshot[member] for member in members)
        if stated or not any(other != iri for other in snapshot.concepts()):
            edit.add(iri, ns.TOP_CONCEPT_OF, scheme)


def _drop_stale_transitive_links(edit: Edit, moved: str, once_above: set[str]) -> None:
    snapshot = edit.snapshot
    lost = once_above - ancestors(snapshot, moved)
    if not lost:
        return
    for iri in {moved} | descendants(snapshot, moved):
        for ancestor in lost:
            up, down = (ns.BROADER_TRANSITIVE, ancestor), (ns.NARROWER_TRANSITIVE, iri)
            stated = up in snapshot[iri] or down in snapshot[ancestor]
            if stated and ancestor not in ancestors(snapshot, iri):
                edit.remove(iri, *up)
                edit.remove(ancestor, *down)
