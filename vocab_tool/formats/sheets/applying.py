"""Making a scheme say what a sheet says, and leaving alone what the sheet cannot show."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Set
from dataclasses import dataclass, field

from vocab_tool.formats.sheets.cell_text import is_spoilt
from vocab_tool.formats.sheets.entries import Slot
from vocab_tool.formats.sheets.shown import Text, links_of, name_of, texts_of
from vocab_tool.model import namespaces as ns
from vocab_tool.model.edit import Edit
from vocab_tool.model.hierarchy import ancestors
from vocab_tool.model.labels import behind
from vocab_tool.model.operations.placement import homes, settle_top_marks
from vocab_tool.model.operations.removal import drop_unused
from vocab_tool.model.operations.texts import add_label
from vocab_tool.model.terms import Blank, Literal, Pair, links
from vocab_tool.model.wording import clipped, quoted


@dataclass
class Wanted:
    """What the entries of one IRI say about it."""

    kind: str
    pairs: dict[Pair, None] = field(default_factory=dict)
    slots: Set[Slot] = frozenset()
    # The languages in which it has its preferred label.
    spoken: set[str] = field(default_factory=set)


def set_texts(edit: Edit, iri: str, wanted: Wanted, *, assumed: bool, from_csv: bool) -> None:
    """`assumed`: labels have no language of their own.

    `from_csv`: a program may have spoilt cells. Those stay, and go into the edit's remarks.
    """
    present: dict[Slot, list[Text]] = defaultdict(list)
    stated: dict[Slot, list[Literal]] = defaultdict(list)
    for text in texts_of(edit.snapshot, iri):
        present[text.field, text.lang].append(text)
    for predicate, value in wanted.pairs:
        if isinstance(value, Literal):
            stated[predicate, value.lang].append(value)
    names = {t.cell for (p, _), texts in present.items() if p == ns.PREF_LABEL for t in texts}
    names |= {name_of(edit.start, iri)} if edit.start[iri] else set()
    for slot in {*stated, *(wanted.slots & present.keys())}:
        cells = {value.text for value in stated[slot]}
        if slot[0] == ns.DEPRECATED and bool(cells) == edit.snapshot.is_retired(iri):
            continue
        if slot[0] == ns.PREF_LABEL and assumed and cells and cells <= names:
            continue
        speaks = slot in wanted.slots or slot[0] == ns.NOTATION
        gone = [text for text in present[slot] if speaks and text.cell not in cells]
        had = {text.cell for text in present[slot]}
        new = [value for value in stated[slot] if value.text not in had]
        if from_csv:
            for text in list(gone):
                if spoilt := [value for value in new if is_spoilt(text.cell, value.text)]:
                    edit.remarks.append(
                        " to ".join(quoted(clipped(x, 30)) for x in (text.cell, spoilt[0].text))
                    )
                    gone.remove(text)
                    new.remove(spoilt[0])
        if gone or new:
            _exchange(edit, iri, slot[0], gone, new)


def _exchange(edit: Edit, iri: str, predicate: str, gone: list[Text], new: list[Literal]) -> None:
    """One text for one is a correction: it keeps the datatype, or the resource around it."""
    corrected = new[0] if len(new) == len({text.cell for text in gone}) == 1 else None
    for text in gone:
        link, value = text.pair
        if text.inner and (corrected or len(_inside(edit, text)) > 1):
            inner, old = text.inner
            pairs = behind(edit.snapshot, value) - {text.inner}
            pairs |= {(inner, old._replace(text=corrected.text))} if corrected else set()
            if isinstance(value, str):
                edit.put(value, pairs)
            else:
                edit.remove(iri, link, value)
                edit.add(iri, link, Blank(pairs))
            continue
        edit.remove(iri, link, value)
        drop_unused(edit, [text.pair])
        if corrected and isinstance(value, Literal):
            typed = corrected.datatype or value.datatype
            edit.add(iri, link, Literal(corrected.text, "" if typed else value.lang, typed))
    if not corrected and predicate in ns.LABELS and edit.conventions.label_form(predicate).model:
        for label in new:
            add_label(edit, iri, predicate, label)
    elif not corrected:
        edit.put(iri, edit.snapshot[iri] | {(predicate, value) for value in new})


def _inside(edit: Edit, text: Text) -> list[Pair]:
    inner = text.inner[0] if text.inner else None
    return [pair for pair in behind(edit.snapshot, text.pair[1]) if pair[0] == inner]


def set_links(edit: Edit, iri: str, wanted: Wanted, can_show: Callable[[str, str], bool]) -> None:
    stated = {(predicate, value) for predicate, value in wanted.pairs if isinstance(value, str)}
    gone = {
        (predicate, value)
        for predicate, value in links_of(edit.snapshot, iri)
        if (predicate, None) in wanted.slots and can_show(predicate, value)
    }
    pairs = edit.snapshot[iri] - gone | stated
    if pairs != edit.snapshot[iri]:
        edit.put(iri, pairs)


def mirror_related(edit: Edit, iris: Collection[str]) -> None:
    """A relation that was added or removed in one row holds for both concepts."""
    old, new = edit.start, edit.snapshot
    changes = [
        (iri, other, (ns.RELATED, other) in new[iri])
        for iri in iris
        if old[iri] != new[iri]
        for other in set(links(old[iri], ns.RELATED)) ^ set(links(new[iri], ns.RELATED))
    ]
    for iri, other, added in changes:
        if new.is_concept(other):
            (edit.add if added else edit.remove)(other, ns.RELATED, iri)


def settle_places(edit: Edit, concepts: Mapping[str, Wanted], home: str | None) -> None:
    """Give new and moved concepts the scheme, and the mark of a top concept, that fit."""
    old, new = edit.start, edit.snapshot
    topped = {
        scheme for _, pairs in old.descriptions() for scheme in links(pairs, ns.TOP_CONCEPT_OF)
    }
    topped |= {home} if home and not old.subjects() else set()
    moved = [iri for iri in concepts if not old[iri] or old.parents(iri) != new.parents(iri)]
    for iri in moved:
        parents = new.parents(iri)
        schemes = homes(old, iri) if old[iri] else links(new[iri], ns.IN_SCHEME)
        if not old[iri] and not schemes:
            inherited = (
                {s for parent in parents for s in homes(new, parent)} if old.subjects() else None
            )
            schemes = sorted(inherited or filter(None, [home]))
            edit.put(iri, new[iri] | {(ns.IN_SCHEME, scheme) for scheme in schemes})
        if old[iri]:
            settle_top_marks(edit, iri, old.parents(iri), schemes)
        elif not parents and not new.is_retired(iri):
            for scheme in topped.intersection(schemes):
                edit.add(iri, ns.TOP_CONCEPT_OF, scheme)
    if any(old[iri] for iri in moved):
        _drop_stale_transitive_links(edit)


def _drop_stale_transitive_links(edit: Edit) -> None:
    old, new = edit.start, edit.snapshot
    for iri, pairs in old.descriptions():
        for predicate in (ns.BROADER_TRANSITIVE, ns.NARROWER_TRANSITIVE):
            for other in links(pairs, predicate):
                low, high = (iri, other) if predicate == ns.BROADER_TRANSITIVE else (other, iri)
                if high in ancestors(old, low) and high not in ancestors(new, low):
                    edit.remove(iri, predicate, other)
