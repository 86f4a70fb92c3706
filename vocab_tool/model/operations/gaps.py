"""A new concept beside its siblings: what it lacks of theirs, and whom it may repeat."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice

from vocab_tool.messages import Command, Fill, Message, joined
from vocab_tool.model import collections, lookup
from vocab_tool.model import namespaces as ns
from vocab_tool.model.edit import Edit
from vocab_tool.model.labels import labels, plain, shown
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import Literal
from vocab_tool.model.wording import listed

_MOST_REMARKS = 5
_MEMBER_OF = "member of"
_OF_A_PLACE = {"parent", "skos:topConceptOf"}
_PLAIN = frozenset({*ns.NOTES, *ns.LABELS, *ns.MATCHES.values(), ns.NOTATION, ns.RELATED})
_NAMES = {ns.PREF_LABEL: "label", ns.ALT_LABEL: "alt", ns.BROADER: "parent"}


def remarks(edit: Edit) -> list[str]:
    start, snapshot = edit.start, edit.snapshot
    shared: dict[tuple[str, ...], set[str]] = {}
    lacking: dict[tuple[str, ...], list[str]] = {}
    spellings: dict[tuple[str, ...], dict[str, str]] = {}
    twins = []
    for iri in filter(snapshot.is_concept, edit.created):
        parents = tuple(snapshot.parents(iri))
        if parents not in shared:
            siblings = edit.conventions.siblings(parents)
            found = [_fields_of(start, each) for each in siblings or edit.conventions.sample]
            shared[parents] = set.intersection(*found) if found else set()
            spellings[parents] = {_bare(shown(start, each, edit.lang)): each for each in siblings}
        twin = spellings[parents].get(_bare(shown(snapshot, iri, edit.lang)))
        if twin and snapshot.is_concept(twin) and edit.named(twin) != edit.named(iri):
            twins.append(_twin_remark(edit, iri, twin))
        if gaps := tuple(sorted(shared[parents] - _fields_of(snapshot, iri) - _OF_A_PLACE)):
            lacking.setdefault(gaps, []).append(iri)
    missing = (_gap_remark(edit, gaps, iris) for gaps, iris in lacking.items())
    return [*twins[:_MOST_REMARKS], *islice(missing, _MOST_REMARKS)]


def _bare(label: str) -> str:
    """Without case, accents, spaces and hyphens."""
    return "".join(plain(label).replace("-", " ").split())


def _twin_remark(edit: Edit, iri: str, twin: str) -> Message:
    return Message(
        f"{edit.named(iri)} is spelt nearly like {edit.named(twin)} in the same place. "
        "If they are one, run ",
        Command("merge", edit.snapshot.short(iri), into=edit.snapshot.short(twin)),
        ".",
    )


def _fields_of(snapshot: Snapshot, iri: str) -> set[str]:
    """By the names that `edit` takes."""
    found = {_MEMBER_OF} if collections.holding(snapshot, iri) else set()
    for predicate, value in snapshot[iri]:
        predicate = ns.PLAIN_OF_XL.get(predicate, predicate)
        name = snapshot.short(predicate)
        if predicate.startswith(ns.SKOS):
            name = ("" if predicate in _PLAIN else "skos:") + ns.local_id(predicate)
        name = _NAMES.get(predicate) or (f"<{name}>" if name == predicate else name)
        worded = labels(snapshot, iri, predicate) if predicate in ns.LABELS else [value]
        tags = {x.lang if isinstance(x, Literal) else "" for x in worded}
        found |= {f"{name}@{tag}" if tag else name for tag in tags}
    return found


def _gap_remark(edit: Edit, gaps: Sequence[str], iris: Sequence[str]) -> Message:
    snapshot, iri = edit.snapshot, iris[0]
    name = shown(snapshot, iri, edit.lang)
    name = name if lookup.candidates(snapshot, name) == [iri] else snapshot.short(iri)
    fields = [each for each in gaps if each != _MEMBER_OF]
    words = [*fields, "a collection"] if _MEMBER_OF in gaps else fields
    ways: list[Command] = [Command("edit", name, set=f"{each}=VALUE") for each in fields[:1]]
    if _MEMBER_OF in gaps:
        peers = edit.conventions.peers(snapshot.parents(iri))
        held = Counter(x for each in peers for x in collections.holding(edit.start, each))
        likeliest = [
            shown(edit.start, each, edit.lang)
            for each, number in held.most_common(1)
            if 2 * number >= len(peers)
        ]
        ways.append(Command("collections include", *likeliest or [Fill("COLLECTION")], name))
    return Message(
        f"{listed(map(edit.named, iris), most=3)} {'lacks' if len(iris) == 1 else 'lack'} what all "
        f"others there have: {listed(words, most=len(words))}. To add it: ",
        joined(ways, " and "),
        ".",
    )
