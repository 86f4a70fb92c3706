"""Saying what an export for another system could not carry."""

from collections import Counter
from collections.abc import Collection, Mapping

from vocab_tool.model import collections
from vocab_tool.model import namespaces as ns
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.wording import counted, listed

_BOOKKEEPING = {ns.TYPE, ns.IN_SCHEME, ns.TOP_CONCEPT_OF, ns.CREATED, ns.MODIFIED, ns.DEPRECATED}
_NOUNS = {
    ns.ALT_LABEL: "alternative label",
    ns.HIDDEN_LABEL: "hidden label",
    ns.NOTATION: "notation",
    ns.BROADER: "broader link",
    ns.RELATED: "related link",
    **dict.fromkeys(ns.NOTES, "other note"),
    **dict.fromkeys(ns.MATCHES.values(), "mapping"),
}


def left_out(
    system: str, snapshot: Snapshot, carried: Collection[str], more: Mapping[str, int]
) -> str:
    """`carried` are the properties that went along, and `more` counts other losses by their noun.

    Empty if nothing was lost.
    """
    counts = Counter({"retired concept": len(snapshot.retired())})
    counts.update(more)
    counts["collection"] = len(collections.every(snapshot))
    for iri in sorted(snapshot.live()):
        kinds = (ns.PLAIN_OF_XL.get(predicate, predicate) for predicate, _ in snapshot[iri])
        for kind in sorted(kinds):
            if kind not in carried and kind not in _BOOKKEEPING:
                counts[_NOUNS.get(kind) or f"{snapshot.short(kind)} value"] += 1
    lost = [counted(number, noun) for noun, number in counts.items() if number]
    return f"Left out, as {system} cannot take them: {listed(lost, most=20)}." if lost else ""
