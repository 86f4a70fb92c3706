"""What changes to a scheme mean for the records that are tagged with it."""

from collections.abc import Mapping
from typing import NamedTuple

from vocab_tool.archive.holdings import Holdings
from vocab_tool.archive.record_files import RecordSummary
from vocab_tool.archive.tagging import misplaced, passed_on
from vocab_tool.errors import BadInput
from vocab_tool.model import namespaces as ns
from vocab_tool.model.snapshot import Snapshot, stored_level
from vocab_tool.model.terms import links
from vocab_tool.queries.schemes import Fate, Schemes, fates_at
from vocab_tool.storage.history import History


class Affected(NamedTuple):
    entry: RecordSummary
    fate: Fate


def stale(holdings: Holdings, schemes: Schemes, only: str | None = None) -> list[Affected]:
    """The tags whose concept is gone or retired, however long ago. `only` names a scheme."""
    fates = filter(None, map(schemes.fate, holdings.concepts()))
    return _affected(holdings, {f.concept: f for f in fates if only in (None, f.scheme)})


def undone(holdings: Holdings, schemes: Schemes, only: str | None = None) -> list[Affected]:
    """The tags that the program passed on to a concept which has stopped being the successor."""
    found = []
    for record in holdings.with_passed_tags():
        homes = misplaced(record, schemes)
        for each in passed_on(record):
            home = homes.get(each.concept, "")
            history = schemes.home(home) if home and schemes.is_live(each.to) else None
            if history and only in (None, history.name) and (entry := holdings.entry(record.iri)):
                fate = Fate(each.to, history.name, "undone", "", (home,), home)
                found.append(Affected(entry, fate))
    return found


def pending(holdings: Holdings, schemes: Schemes, only: str | None = None) -> list[Affected]:
    """The stale and undone tags, and those whose concept the latest version moved."""
    found = stale(holdings, schemes, only) + undone(holdings, schemes, only)
    for history in schemes.histories:
        if only not in (None, history.name) or len(history.labels) < 2:
            continue
        latest = history.version(history.labels[-1])
        moves = _moves(history, history.labels[-2], latest.label)
        moved = _affected(holdings, moves)
        fresh = {
            (record.iri, tag.concept)
            for record in holdings.records(
                a.entry for a in moved if _may_have(holdings, a, latest.id)
            )
            for tag in record.tags
            if tag.version_id == latest.id
        }
        found += (a for a in moved if (a.entry.iri, a.fate.concept) not in fresh)
    return found


def between(holdings: Holdings, history: History, old: str | None, new: str) -> list[Affected]:
    """The tags whose concept left, was retired or was moved after `old` and by `new`."""
    if history.position(old) > history.position(new):
        raise BadInput(f"{old} comes after {new}. Name the older version first.")
    earlier = fates_at(history, old) if old else {}
    fates = {iri: fate for iri, fate in fates_at(history, new).items() if _is_news(fate, earlier)}
    return _affected(holdings, _moves(history, old, new) | fates)


def _is_news(fate: Fate, earlier: Mapping[str, Fate]) -> bool:
    before = earlier.get(fate.concept)
    return not before or (before.change, before.version) != (fate.change, fate.version)


def _moves(history: History, old: str | None, new: str) -> dict[str, Fate]:
    """Concepts in use at both ends, with other parents or at another level."""
    last: dict[str, str] = {}
    for label in history.span(old, new):
        last |= dict.fromkeys(history.changes(label).subjects, label)
    before, after = history.at(old), history.at(new)
    return {
        iri: Fate(iri, history.name, change, label)
        for iri, label in last.items()
        if before.is_concept(iri) and after.is_concept(iri) and not after.is_retired(iri)
        if (change := _move(before, after, iri))
    }


def _move(before: Snapshot, after: Snapshot, iri: str) -> str:
    was, now = stored_level(before[iri]), stored_level(after[iri])
    if was and now and was != now:
        levels = list(type(was))
        return "promoted" if levels.index(now) < levels.index(was) else "demoted"
    return "moved" if links(before[iri], ns.BROADER) != links(after[iri], ns.BROADER) else ""


def _may_have(holdings: Holdings, affected: Affected, version_id: str) -> bool:
    return version_id.encode() in holdings.file(affected.entry.aid).data


def _affected(holdings: Holdings, fates: Mapping[str, Fate]) -> list[Affected]:
    return [
        Affected(entry, fates[concept])
        for entry in holdings.tagged(fates)
        for concept in entry.concepts
        if concept in fates
    ]
