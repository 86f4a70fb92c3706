"""What a finding aid's file remembers of the closed text that its import did not publish.

A record that was left out looks like one that was removed, and a merge would let a colleague's
older file bring it back. So the file keeps a mark for each: a digest of its signature and title.
If only parts of the record are closed, a colon and a digest of their words follow.
"""

from collections.abc import Iterable

from vocab_tool.archive.agents.names import digest
from vocab_tool.archive.intake import closed_words
from vocab_tool.archive.records import FindingAid, Record
from vocab_tool.model.labels import caseless


def key(record: Record) -> str:
    if record.signature or record.title:
        return digest(record.signature, caseless(record.title))
    return digest(record.source_id, record.container, *record.dates)


def mark(whole: Record, public: Record) -> str:
    """Empty if the two have the same words."""
    closed = closed_words(whole, public)
    return f"{key(whole)}:{digest(*sorted(closed))}" if closed else ""


def marks(read: FindingAid, whole: FindingAid | None) -> tuple[str, ...]:
    """The records of the two have the same stand-ins."""
    if not whole:
        return ()
    found = (
        key(record) if record.internal else mark(record, read.by_iri.get(record.iri, record))
        for record in whole.records
    )
    return tuple(sorted(set(filter(None, found))))


def keys(found: Iterable[str]) -> set[str]:
    return {each.partition(":")[0] for each in found}


def reopened(former: FindingAid, aid: FindingAid) -> list[Record]:
    """The public records that were closed, as a whole or in parts, and no longer are."""
    lifted = keys(former.withheld) - keys(aid.withheld)
    known = former.by_iri

    def was_closed(record: Record) -> bool:
        before = known.get(record.iri)
        if before and before.internal:
            return True
        is_other = not before or closed_words(record, before)
        return bool(lifted and is_other and key(record) in lifted)

    return [record for record in aid.records if not record.internal and was_closed(record)]
