"""ArchivesSpace's sheet of subjects out: a flat list of headings, each of them unique."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from itertools import count

from vocab_tool.formats import losses
from vocab_tool.formats.interface import Outgoing
from vocab_tool.model import controls
from vocab_tool.model import labels as rule
from vocab_tool.model import namespaces as ns
from vocab_tool.model.places import holds_places
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.wording import clipped, counted, listed, quoted

_TERMS = 4
# The longest term or authority id that its database takes.
_LONGEST = 255
_SUBDIVISION = re.compile(r"(?<=[^\s-])\s*--\s*(?=[^\s-])")
_NOTES = (ns.DEFINITION, ns.SCOPE_NOTE)
_HEADER = (
    "subject_authority_id",
    "subject_source",
    "subject_scope_note",
    *(f"{name}_{n + 1}" for n in range(_TERMS) for name in ("term", "term_type")),
)


def write(outgoing: Outgoing) -> bytes:
    """No cell is guarded against formulas: ArchivesSpace would keep the apostrophe."""
    snapshot, lang = outgoing.snapshot, outgoing.lang
    live = rule.ordered(snapshot, snapshot.live(), lang)
    headings = _headings(snapshot, live, lang)
    kind = "geographic" if holds_places(snapshot) else "topical"
    text, translations = io.StringIO(), 0
    writer = csv.writer(text)
    writer.writerow(_HEADER)
    for iri in live:
        notes = [rule.notes(snapshot, iri, each) for each in _NOTES]
        kept = [note.text for each in notes for note in rule.in_best_language(snapshot, each, lang)]
        translations += sum(map(len, notes)) - len(kept) + len(rule.labels(snapshot, iri)[1:])
        note = controls.NOT_IN_XML.sub(" ", "\n\n".join(dict.fromkeys(kept)))
        row = [iri if len(iri) <= _LONGEST else "", "local", note]
        row += (cell for term in headings[iri] for cell in (term, kind))
        writer.writerow(row + [""] * (len(_HEADER) - len(row)))
    lost = {"translation": translations, "overlong IRI": sum(len(x) > _LONGEST for x in live)}
    if said := losses.left_out("ArchivesSpace", snapshot, {ns.PREF_LABEL, *_NOTES}, lost):
        outgoing.remark(said)
    changed = [" -- ".join(headings[x]) for x in live if headings[x] != _terms(snapshot, x, lang)]
    if changed:
        outgoing.remark(
            f"A heading must be unique, and a term at most {_LONGEST} characters long, so "
            f"{counted(len(changed), 'heading')} changed: {listed(map(quoted, changed))}."
        )
    return text.getvalue().encode()


def _label(snapshot: Snapshot, iri: str, lang: str | None) -> str:
    return " ".join(controls.NOT_IN_XML.sub(" ", rule.shown(snapshot, iri, lang)).split())


def _terms(snapshot: Snapshot, iri: str, lang: str | None) -> list[str]:
    return _SUBDIVISION.split(_label(snapshot, iri, lang), _TERMS - 1)


def _headings(snapshot: Snapshot, live: list[str], lang: str | None) -> dict[str, list[str]]:
    """Namesakes get their parent in brackets, failing that their id, failing that a number.

    A label that has no namesake stays as it is.
    """
    numbers = {iri: count(number, len(live)) for number, iri in enumerate(live, 1)}

    def parent(iri: str) -> str:
        found = rule.ordered(snapshot, snapshot.parents(iri), lang)
        return _label(snapshot, found[0], lang) if found else ""

    def heading(iri: str, qualifier: str = "") -> list[str]:
        *first, last = _terms(snapshot, iri, lang)
        end = f" ({clipped(qualifier, 100)})" if qualifier else ""
        return [*(clipped(x, _LONGEST) for x in first), clipped(last, _LONGEST - len(end)) + end]

    def key(terms: list[str]) -> str:
        # Its database tells neither case nor accents apart.
        return rule.plain("--".join(terms))

    found = {iri: heading(iri) for iri in live}
    qualifiers: list[Callable[[str], str]] = [parent, ns.local_id, lambda x: str(next(numbers[x]))]
    namesakes = live
    while True:
        uses = Counter(map(key, found.values()))
        shared = [iri for iri in namesakes if uses[key(found[iri])] > 1]
        if not shared:
            return found
        if namesakes is live:
            namesakes = shared
        qualifier = qualifiers.pop(0) if len(qualifiers) > 1 else qualifiers[0]
        found |= {iri: heading(iri, qualifier(iri)) for iri in shared}
