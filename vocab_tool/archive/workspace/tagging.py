"""Tagging, untagging, and following successors."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

from vocab_tool.archive.holdings import Holdings
from vocab_tool.archive.impact import Affected, stale, undone
from vocab_tool.archive.linking import Linker
from vocab_tool.archive.records import PERSON, PROGRAM, Record
from vocab_tool.archive.tagging import Tagger, misplaced
from vocab_tool.archive.workspace.changing import Changing, RecordOptions, changing
from vocab_tool.errors import NotFound, Refused
from vocab_tool.messages import Command, Fill
from vocab_tool.model import lookup
from vocab_tool.model.wording import counted, listed, quoted, without_address
from vocab_tool.queries.schemes import Schemes, schemes_in
from vocab_tool.queries.sources import Sources, any_concept
from vocab_tool.storage.files import Files
from vocab_tool.workspace.store import Store
from vocab_tool.workspace.view import Remark
from vocab_tool.workspace.writing.write_path import now


@dataclass(frozen=True)
class TagChange:
    """A tag that came (`old` is empty), went (`new` is empty) or gave way to its successor."""

    record: str
    title: str
    old: str
    new: str


@dataclass(frozen=True)
class Tagged:
    """`left` are the stale tags that need a person."""

    changes: Sequence[TagChange]
    commit: str | None
    schemes: Schemes
    left: Sequence[Affected] = ()


def find_concept(schemes: Schemes, name: str) -> str:
    """In any of the schemes, and also one that has left."""
    if not schemes.histories:
        raise NotFound(
            f"there is no concept {quoted(name)}, nor any other yet. ",
            Command("add-category", Fill("LABEL")),
            " or ",
            Command("import", Fill("FILE")),
            " begins the scheme.",
        )
    sources = Sources(schemes.histories[0], lang=schemes.lang)
    sources.schemes = schemes
    return any_concept(sources, name)


def tag(store: Store, record: str, names: Sequence[str], options: RecordOptions) -> Tagged:
    with changing(store, options) as work:
        before = work.holdings.record(work.holdings.find(record))
        concepts = [_live_concept(work, name) for name in names]
        summary = f"Tag {quoted(before.shown)} with {_labels(work, concepts)}"
        return saved(work, [(before, work.tagger.tagged(before, concepts))], lambda _: summary)


def untag(store: Store, record: str, names: Sequence[str], options: RecordOptions) -> Tagged:
    with changing(store, options) as work:
        before = work.holdings.record(work.holdings.find(record))
        concepts = [_concept_among(work, before.concepts, name) for name in names]
        summary = f"Take {_labels(work, concepts)} off {quoted(before.shown)}"
        return saved(work, [(before, work.tagger.untagged(before, concepts))], lambda _: summary)


def retag(store: Store, options: RecordOptions) -> Tagged:
    """Pass stale tags on to their sure successors, and link the terms that now have a concept."""
    with changing(store, options) as work:
        only = options.scheme and store.scheme_name(options.scheme)
        found = stale(work.holdings, work.schemes, only)
        successors = {a.fate.concept: a.fate.successor for a in found if a.fate.successor}
        linker = Linker(work.chosen)
        entries = {a.entry.iri: a.entry for a in found if a.fate.successor}
        for file in work.holdings.files.values():
            entries |= {e.iri: e for e in file.with_unlinked_term(linker.may_fit)}
        entries |= {a.entry.iri: a.entry for a in undone(work.holdings, work.schemes, only)}

        def settled(record: Record) -> Record:
            homes = misplaced(record, work.schemes).items()
            chosen = {concept: home for concept, home in homes if work.chosen.is_live(home)}
            record = work.tagger.sent_back(record, chosen, linker)
            record = work.tagger.retagged(record, successors, PROGRAM)
            language = work.holdings.files[entries[record.iri].aid].head.language
            return work.tagger.linked(record, linker, language)

        pairs = ((record, settled(record)) for record in work.holdings.records(entries.values()))
        left = [affected for affected in found if not affected.fate.successor]
        return saved(work, pairs, lambda n: f"Retag {counted(n, 'record')}", left)


def sent_back(
    files: Files, returned: Collection[str], author: str, remark: Remark
) -> Mapping[str, bytes | None]:
    """The files in which the tags that were passed on from these concepts have come back."""
    holdings, schemes = Holdings(files), schemes_in(files)
    tagger, linker = Tagger(schemes, without_address(author), now().isoformat()), Linker(schemes)
    changed = []
    for record in holdings.with_passed_tags():
        homes = {c: home for c, home in misplaced(record, schemes).items() if home in returned}
        changed += [tagger.sent_back(record, homes, linker)] if homes else []
    if changed:
        remark(f"The tags of {counted(len(changed), 'record')} go back with it.")
    return holdings.with_records(changed)


def retag_to(store: Store, old: str, new: str, options: RecordOptions) -> Tagged:
    """A person's choice of one concept for every record that has another."""
    with changing(store, options) as work:
        source = _concept_among(work, work.holdings.concepts(), old)
        target = _live_concept(work, new)
        entries = work.holdings.tagged([source] if source != target else [])
        pairs = (
            (record, work.tagger.retagged(record, {source: target}, PERSON))
            for record in work.holdings.records(entries)
        )
        words = f"from {_labels(work, [source])} to {_labels(work, [target])}"
        return saved(work, pairs, lambda n: f"Retag {counted(n, 'record')} {words}")


def untag_all(store: Store, name: str, options: RecordOptions) -> Tagged:
    """A person's choice to take a tag off every record that has it."""
    with changing(store, options) as work:
        concept = _concept_among(work, work.holdings.concepts(), name)
        records = work.holdings.records(work.holdings.tagged([concept]))
        pairs = ((record, work.tagger.untagged(record, [concept])) for record in records)
        label = _labels(work, [concept])
        return saved(work, pairs, lambda n: f"Take {label} off {counted(n, 'record')}")


def decline(store: Store, record: str, name: str, options: RecordOptions) -> Tagged:
    """Turn a suggestion down. It counts as a tag that a person took off."""
    with changing(store, options) as work:
        before, concept = (
            work.holdings.record(work.holdings.find(record)),
            _live_concept(work, name),
        )
        after = work.tagger.untagged(work.tagger.tagged(before, [concept]), [concept])
        summary = f"Reject {_labels(work, [concept])} for {quoted(before.shown)}"
        return saved(work, [(before, after)], lambda _: summary)


def saved(
    work: Changing,
    pairs: Iterable[tuple[Record, Record]],
    summary: Callable[[int], str],
    left: Sequence[Affected] = (),
) -> Tagged:
    changed, changes = [], []
    for before, after in pairs:
        if after != before:
            changed.append(after)
            changes += _changes(before, after)
    return Tagged(changes, work.save(changed, summary(len(changed))), work.schemes, left)


def _changes(before: Record, after: Record) -> list[TagChange]:
    gone = set(before.concepts) - set(after.concepts)
    new = [
        (tag.replaces if tag.replaces in gone else "", tag.concept)
        for tag in after.tags
        if tag not in before.tags
    ]
    lost = [(concept, "") for concept in sorted(gone - {old for old, _ in new})]
    # A term may have been linked to a concept that the record had already.
    linked = [("", term.concept) for term in set(after.terms) - set(before.terms)]
    return [TagChange(after.iri, after.shown, *pair) for pair in [*new, *lost] or sorted(linked)]


def _live_concept(work: Changing, name: str) -> str:
    concept = find_concept(work.chosen, name)
    if fate := work.schemes.fate(concept):
        raise Refused(
            f"{quoted(name)} {work.schemes.story(fate)}. Tag with a concept that is in use."
        )
    return concept


def _concept_among(work: Changing, tags: Collection[str], name: str) -> str:
    """The tags come first, stale ones before others: a merged keyword leaves its label behind."""
    if name in tags:
        return name
    histories = work.chosen.histories
    for view in (*work.chosen.departed.values(), *(history.current for history in histories)):
        found = lookup.called(view, name).intersection(tags)
        if len(found) == 1 and found <= set(lookup.candidates(view, name)):
            return found.pop()
    return find_concept(work.chosen, name)


def _labels(work: Changing, concepts: Iterable[str]) -> str:
    return listed(quoted(work.schemes.label(concept)) for concept in concepts)
