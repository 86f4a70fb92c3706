"""The labels of one language beside those of another, and which of them need another look."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from vocab_tool.errors import NotFound
from vocab_tool.model import lookup
from vocab_tool.model import namespaces as ns
from vocab_tool.model.labels import behind, labels, named, ordered
from vocab_tool.model.languages import is_form_of
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import Graph, Literal, literals, values
from vocab_tool.storage.files import CONFIRMED
from vocab_tool.storage.history import History
from vocab_tool.workspace.access import Forbidden, Role
from vocab_tool.workspace.store import Store

_SAMPLE = 500


class Translation(NamedTuple):
    """`was` is the source label that `text` translates, if that has been changed since."""

    iri: str
    source: str
    text: str
    was: str = ""


def languages(snapshot: Snapshot) -> list[str]:
    """The scheme's own, then those that a sample of its labels has, the commonest first."""
    concepts = sorted(snapshot.concepts())
    sample = concepts[:: len(concepts) // _SAMPLE + 1]
    counts = Counter(x.lang for iri in sample for x in labels(snapshot, iri) if x.lang)
    return list(
        dict.fromkeys([snapshot.settings.language, *sorted(counts, key=lambda x: (-counts[x], x))])
    )


def table(history: History, snapshot: Snapshot, source: str, target: str) -> list[Translation]:
    """The concepts in use of `snapshot`, which is the current version or a draft on top of it."""
    outdated, confirmed = _outdated(history, source, target), set(history.files.names(CONFIRMED))
    live = snapshot.live()
    found = []
    for iri in ordered(snapshot, live, source):
        row = Translation(iri, _label(snapshot, iri, source), _label(snapshot, iri, target))
        was = outdated.get(iri, row.source)
        is_open = row.text and was != row.source and _confirmation(row, target)[0] not in confirmed
        is_open = is_open and row.text == _label(history.current, iri, target)
        found.append(row._replace(was=was) if is_open else row)
    return found


def confirm(store: Store, scheme: str, concept: str, source: str, target: str) -> None:
    """Say that a translation still holds. That is a commit, and no version."""
    with store.writing(needs=Role.TRANSLATOR):
        if store.person and not store.person.may_write_in(target):
            raise Forbidden(f"{store.person.name} does not translate into {target}.")
        snapshot = store.history(scheme).current
        iri = lookup.find(snapshot, concept)
        row = Translation(iri, _label(snapshot, iri, source), _label(snapshot, iri, target))
        if not row.text:
            raise NotFound(f"{named(snapshot, iri)} has no label in {target}.")
        name, content = _confirmation(row, target)
        if name not in store.files.names(CONFIRMED):
            message = f"{scheme}: Confirm the label of {named(snapshot, iri)} in {target}"
            store.commit({f"{CONFIRMED}/{name}": content}, message)


def _confirmation(row: Translation, target: str) -> tuple[str, bytes]:
    """A file that is named by its content, and so never clashes."""
    content = "\n".join([row.iri, row.source, target, row.text, ""]).encode()
    return f"{hashlib.sha256(content).hexdigest()[:16]}.txt", content


def _label(snapshot: Snapshot, iri: str, lang: str) -> str:
    fitting = (x for x in labels(snapshot, iri) if is_form_of(x.lang, lang))
    return min(fitting, key=lambda label: label.lang != lang, default=Literal("")).text


def _outdated(history: History, source: str, target: str) -> dict[str, str]:
    """For each concept, the first source label that went after its translation was last given."""
    found: dict[str, str] = {}
    for label in history.labels[1:]:
        changes = history.changes(label)
        for iri, text in _labels_in(changes.deleted, history.current):
            if is_form_of(text.lang, source):
                found.setdefault(iri, text.text)
        for iri, text in _labels_in(changes.inserted, history.current):
            if is_form_of(text.lang, target):
                found.pop(iri, None)
    return found


def _labels_in(statements: Graph, current: Snapshot) -> Iterator[tuple[str, Literal]]:
    """The preferred labels, plain and SKOS-XL, each with its concept."""
    part = Snapshot(current.settings, statements)
    for subject, pairs in statements.items():
        yield from ((subject, text) for text in literals(pairs, ns.PREF_LABEL))
        for value in values(pairs, ns.XL_PREF_LABEL):
            yield from ((subject, x) for x in literals(behind(part, value), ns.LITERAL_FORM))
        for text in literals(pairs, ns.LITERAL_FORM):
            owners = current.referrers(subject)
            yield from ((x, text) for x in owners if (ns.XL_PREF_LABEL, subject) in current[x])
