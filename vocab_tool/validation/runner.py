"""Running the checks: on a whole scheme, or on what an edit can have affected."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from vocab_tool.errors import BadInput
from vocab_tool.messages import Message
from vocab_tool.model import namespaces as ns
from vocab_tool.model.changeset import Changeset
from vocab_tool.model.hierarchy import reachable
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import links, literals, statements_of
from vocab_tool.model.versions import Version
from vocab_tool.model.wording import listed
from vocab_tool.storage.index import IndexFolder
from vocab_tool.validation import builtin_shapes, house_rules, reach
from vocab_tool.validation.checks import CHECKS, HOUSE_RULE
from vocab_tool.validation.findings import SEVERITIES, VIOLATION, Check, Fault, Finding, View
from vocab_tool.validation.shacl import Shapes
from vocab_tool.validation.survey import ASSOCIATIVE, HIERARCHICAL, HIERARCHY, MAPPINGS

OFF = "off"
_RANK = {severity: rank for rank, severity in enumerate((*SEVERITIES, OFF))}
_UP = frozenset(relation.up for relation in HIERARCHY)
_DOWN = frozenset(relation.down for relation in HIERARCHY)


def validate(
    view: View,
    shapes: Sequence[Shapes] = (),
    severities: Collection[str] = SEVERITIES,
    *,
    only: Collection[str] = (),
    faults: Mapping[str, Iterable[Fault]] | None = None,
) -> list[Finding]:
    """The findings of these severities: the gravest first, then by check.

    `faults` are those of checks that need more than the scheme, by the id of the check.
    """
    mildest = max(map(_RANK.__getitem__, severities))
    checks = [c for c in _checks(view.snapshot, mildest) if not only or c.id in only]
    found = [f for f in _findings(view, checks, shapes, faults or {}) if f.severity in severities]
    order = {check: position for position, check in enumerate(CHECKS)}
    found.sort(key=lambda f: (_RANK[f.severity], order[f.check], f.message, f.concept, f.others))
    return found


def added_violations(
    before: Snapshot,
    after: Snapshot,
    changes: Changeset,
    version: Version,
    shapes: Sequence[Shapes] = (),
    lang: str | None = None,
    index: IndexFolder | None = None,
) -> list[Finding]:
    """The violations that a full run would find after the changes and not before."""
    predicates = changes.predicates
    checks = [
        check
        for check in _checks(after, _RANK[VIOLATION])
        if check.triggers is None or check.triggers & predicates
    ]

    def violations(snapshot: Snapshot, focus: frozenset[str] | None) -> list[Finding]:
        view = View(snapshot, version, lang, focus=focus, changed=changed, index=index)
        found = _findings(view, checks, shapes, {})
        return [finding for finding in found if finding.severity == VIOLATION]

    is_small = 2 * len(changes.subjects) < len(after.subjects())
    focus = changed = None
    if is_small and before.settings.levels == after.settings.levels:
        focus = affected(before, after, changes)
        if shapes and predicates.isdisjoint(reach.GLOBAL):
            changed = frozenset(_changed(before, after, changes) | reach.link_ends(changes, shapes))
    found = violations(after, focus)
    if not found:
        return []
    if focus is not None:
        focus = with_context(before, focus, changes)
    return newly_found(violations(before, focus), found, changes)


def newly_found(
    before: Iterable[Finding], after: Iterable[Finding], changes: Changeset
) -> list[Finding]:
    """A fault that passes to a concept's successor is still an old one."""
    heirs = {
        iri: op.replaced_by[0] for iri, op in changes.departures.items() if len(op.replaced_by) == 1
    }
    known = {
        (finding.check, tuple(heirs.get(part, part) for part in fact))
        for finding in before
        for fact in finding.facts
    }
    new = [f for f in after if any((f.check, fact) not in known for fact in f.facts)]
    return sorted(new, key=lambda finding: (finding.check, finding.message, finding.concept))


def require_known(check: str, where: str) -> None:
    if check not in CHECKS:
        from difflib import get_close_matches

        near = get_close_matches(check, CHECKS, 1)
        advice = f"Did you mean `{near[0]}`?" if near else f"There are {listed(CHECKS, most=99)}."
        raise BadInput(f"{where}: there is no check `{check}`. {advice}")


def affected(before: Snapshot, after: Snapshot, changes: Changeset) -> frozenset[str]:
    """The subjects to check after the edit."""
    seeds = _changed(before, after, changes)
    lower_ends = set()
    for subject, predicate, value in statements_of(changes.inserted):
        if isinstance(value, str) and predicate in HIERARCHICAL:
            lower_ends.add(subject if predicate in _UP else value)
    below = reachable(lower_ends, partial(_linked, after, _DOWN, _UP))
    return with_context(after, seeds | lower_ends | below, changes)


def with_context(snapshot: Snapshot, seeds: Collection[str], changes: Changeset) -> frozenset[str]:
    """The seeds, and every subject whose statements bear on a cycle or a clash of theirs."""
    found = set(seeds)
    predicates = changes.predicates
    if not predicates.isdisjoint((*HIERARCHICAL, *ASSOCIATIVE)):
        found.update(*(_linked(snapshot, ASSOCIATIVE, ASSOCIATIVE, iri) for iri in seeds))
        found |= reachable(found, partial(_linked, snapshot, _UP, _DOWN))
    if not predicates.isdisjoint(MAPPINGS):
        found |= reachable(found, partial(_linked, snapshot, [ns.EXACT_MATCH], [ns.EXACT_MATCH]))
    return frozenset(found)


def _checks(snapshot: Snapshot, mildest: int) -> list[Check]:
    """Those that can give a finding at least this grave."""
    chosen = snapshot.settings.checks
    for check in chosen:
        require_known(check, "systematics/config.toml")
    return [c for c in CHECKS.values() if _RANK[chosen.get(c.id, c.severity)] <= mildest]


def _findings(
    view: View,
    checks: Sequence[Check],
    shapes: Sequence[Shapes],
    given: Mapping[str, Iterable[Fault]],
) -> Iterator[Finding]:
    whole = view if view.focus is None else replace(view, focus=None)
    chosen = view.snapshot.settings.checks
    by_shapes = builtin_shapes.faults(view)
    for check in checks:
        faults = [*by_shapes.get(check.id, ()), *given.get(check.id, ())]
        faults += check.run(view if check.local else whole) if check.run else ()
        wanted = chosen.get(check.id, check.severity)
        yield from dict.fromkeys(_finding(check, wanted, fault) for fault in faults)
        if check.id != HOUSE_RULE:
            continue
        for each in shapes:
            for severity, fault in house_rules.faults(whole, each):
                yield _finding(check, max(wanted, severity, key=_RANK.__getitem__), fault)


def _finding(check: Check, severity: str, fault: Fault) -> Finding:
    # A keeper who raises a check means all its cases.
    if fault.mild and severity == check.severity:
        severity = SEVERITIES[_RANK[severity] + 1]
    others = tuple(fault.others)
    # The label of a blank node changes with its content, so it says nothing of a fault's age.
    facts = frozenset(
        ("_:", *fact[1:]) if fact[0].startswith("_:") else fact
        for fact in list(fault.facts) or [(fault.concept, *others)]
    )
    return Finding(
        check.id,
        severity,
        fault.concept,
        fault.message,
        Message(fault.remedy),
        others,
        facts,
        fault.constraint,
    )


def _changed(before: Snapshot, after: Snapshot, changes: Changeset) -> set[str]:
    """The changed subjects, and those that link to one whose standing or text has changed."""
    changed = changes.subjects
    for side in (changes.inserted, changes.deleted):
        # A concept without a type comes and goes with its only child.
        changed |= {o for _, p, o in statements_of(side) if p == ns.BROADER and isinstance(o, str)}

    def standing(snapshot: Snapshot, iri: str) -> object:
        pairs, is_concept = snapshot[iri], snapshot.is_concept(iri)
        if not is_concept and (ns.TYPE, ns.CONCEPT_SCHEME) not in pairs:
            return pairs
        classes, forms = links(pairs, ns.TYPE), literals(pairs, ns.LITERAL_FORM)
        return is_concept, classes, snapshot.is_retired(iri), forms

    shifted = [iri for iri in changed if standing(before, iri) != standing(after, iri)]
    return changed.union(*map(after.referrers, shifted))


def _linked(
    snapshot: Snapshot, outward: Collection[str], inward: Iterable[str], iri: str
) -> set[str]:
    found = {value for p, value in snapshot[iri] if p in outward and isinstance(value, str)}
    back = {(predicate, iri) for predicate in inward}
    return found.union(s for s in snapshot.referrers(iri) if not back.isdisjoint(snapshot[s]))
