"""A version as JSKOS, and the edits that were made to such a file. `jskos_in` reads JSKOS."""

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from typing import Any

from vocab_tool.formats import jskos_fields as fields
from vocab_tool.formats import jskos_in, tally
from vocab_tool.formats.interface import Outgoing, Stamp, stamp_in
from vocab_tool.formats.jskos_fields import FIELDS, Shape
from vocab_tool.formats.source import Source
from vocab_tool.model import derived, labels
from vocab_tool.model import namespaces as ns
from vocab_tool.model.blanks import fold
from vocab_tool.model.changeset import between
from vocab_tool.model.edit import Edit
from vocab_tool.model.operations.removal import drop_unused
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import (
    Blank,
    Description,
    Graph,
    Literal,
    Pair,
    Term,
    is_blank_label,
    literals,
    pair_key,
    sort_key,
)
from vocab_tool.storage.history import History

_NAMES = {predicate: name for name, (predicate, _) in FIELDS.items()}
# What JSKOS says in the words of another property.
_NEAREST = {**ns.PLAIN_OF_XL, ns.SAME_AS: ns.EXACT_MATCH}
_NEAREST_OF_SCHEME = {
    ns.TITLE: ns.PREF_LABEL,
    ns.DC + "title": ns.PREF_LABEL,
    ns.DCTERMS + "description": ns.DEFINITION,
}
_OF_CONCEPTS = fields.ONLY_OF_CONCEPTS | {"topConcepts"}
_NAMED = frozenset(ns.DCTERMS + name for name in ("creator", "contributor", "publisher", "source"))
_SINGLE = (Shape.STRING, Shape.DATE, Shape.IRI, Shape.JSON)
_STAMP = re.compile(rf'"{fields.STAMP}"\s*:\s*"([^"]{{1,500}})"'.encode())


def write(outgoing: Outgoing) -> bytes:
    writer = _Writer(outgoing.history, outgoing.label)
    records = writer.records()
    if records:
        records[0][fields.STAMP] = str(outgoing.stamp)
    if writer.left_out:
        outgoing.remark(f"JSKOS has no place for {tally.by_number(writer.left_out)}.")
    if outgoing.suffix == ".json":
        return json.dumps(records, ensure_ascii=False, indent=2).encode() + b"\n"
    return "".join(json.dumps(each, ensure_ascii=False) + "\n" for each in records).encode()


def stamp_of(source: Source) -> Stamp | None:
    found = _STAMP.search(source.data.replace(b"\0", b""))
    return stamp_in(found[1].decode(errors="replace")) if found else None


def returned(graph: Graph, history: History, label: str) -> Snapshot:
    """The version with the edits that were made to its export. What JSKOS cannot say stays."""
    stored, writer = history.at(label), _Writer(history, label)
    records = [("", each) for each in writer.records()]
    written = fold(jskos_in.statements("", records, stored.settings.base, []))
    edit = Edit(derived.with_edits(stored, written, graph), datetime.now())
    for subject, deleted in between(written, graph).deleted.items():
        gone = set(map(_comparable, deleted))
        for pair in stored[subject] - deleted:
            shown = list(writer.plain(subject, pair))
            kept = [each for each in shown if _comparable(each) not in gone]
            if kept != shown:
                edit.put(subject, edit.snapshot[subject] - {pair} | set(kept))
                drop_unused(edit, [pair])
    return edit.snapshot


def _comparable(pair: Pair) -> Pair:
    predicate, value = pair
    if not isinstance(value, Literal):
        return pair
    has_language = predicate in (*ns.LABELS, *ns.NOTES)
    return predicate, Literal(_normal(value.text), value.lang if has_language else "")


def _normal(text: str) -> str:
    return unicodedata.normalize("NFC", text)


class _Writer:
    def __init__(self, history: History, label: str) -> None:
        stored, version = history.at(label), history.version(label)
        graph = derived.skos_graph(stored, version, history.past(label))
        del graph[version.iri]
        self.whole = Snapshot(stored.settings, graph, stored.prefixes)
        self.schemes = [iri for iri in self.whole.concept_schemes() if not is_blank_label(iri)]
        self.left_out: Counter[str] = Counter()
        # Resources whose text stands in a field of another.
        self._inlined: set[Term] = set()

    def records(self) -> list[dict[str, Any]]:
        """The concept schemes, then the concepts."""
        concepts = sorted(set(self.whole.concepts()).difference(self.schemes))
        found = [self._record(iri, ns.CONCEPT_SCHEME) for iri in self.schemes]
        found += (self._record(iri, ns.CONCEPT) for iri in concepts)
        rest = self.whole.subjects() - {*self.schemes, *concepts} - self._inlined
        kinds = (ns.COLLECTION, ns.ORDERED_COLLECTION)
        for iri in rest:
            is_group = any((ns.TYPE, kind) in self.whole[iri] for kind in kinds)
            self.left_out["collections" if is_group else "other resources"] += 1
        return found

    def plain(self, subject: str, pair: Pair) -> Iterator[Pair]:
        """A statement as JSKOS has it: a label or a note that is a resource as its text."""
        predicate, value = pair
        pairs, inner = self.whole[subject], labels.behind(self.whole, value)
        nearest = _NEAREST | _NEAREST_OF_SCHEME if subject in self.schemes else _NEAREST
        if predicate == ns.LABEL and not any(nearest.get(p, p) == ns.PREF_LABEL for p, _ in pairs):
            yield ns.PREF_LABEL, value
        elif (predicate in ns.PLAIN_OF_XL or predicate in ns.NOTES) and inner:
            texts = literals(inner, ns.LITERAL_FORM) or literals(inner, ns.VALUE)
            self._inlined.update([value] if texts else [])
            shown: list[Term] = [*texts] or [value]
            yield from ((nearest.get(predicate, predicate), each) for each in shown)
        elif predicate in _NAMED and isinstance(value, Literal) and value.text:
            name = Literal(_normal(value.text), value.lang)
            yield predicate, Blank(frozenset({(ns.PREF_LABEL, name)}))
        else:
            yield nearest.get(predicate, predicate), value

    def _record(self, iri: str, kind: str) -> dict[str, Any]:
        own = self.whole[iri]
        # Of two preferred labels in a language, the one that is written as such comes first.
        shown = {
            each: pair[0] != each[0]
            for pair in sorted(own, key=lambda pair: pair[0] in _NAMES)
            for each in self.plain(iri, pair)
        }
        pairs = sorted(shown, key=lambda pair: (shown[pair], pair[0], sort_key(pair[1])))
        barred = fields.ONLY_OF_SCHEMES if kind == ns.CONCEPT else fields.ONLY_OF_CONCEPTS
        record: dict[str, Any] = {"uri": iri, "type": [kind]}
        for predicate, value in pairs:
            name = _NAMES.get(predicate, "")
            if predicate in fields.MATCHES and kind == ns.CONCEPT and _is_named(value):
                sides = {
                    "from": {"memberSet": [{"uri": iri}]},
                    "to": {"memberSet": [{"uri": value}]},
                }
                record.setdefault("mappings", []).append(sides | {"type": [predicate]})
            elif not name or name in barred or not self._put(record, name, value):
                self.left_out[self.whole.short(predicate)] += 1
        return {key: record[key] for key in ("uri", *FIELDS, "mappings") if key in record}

    def _put(self, record: dict[str, Any], name: str, term: Term) -> bool:
        """Whether the field can take the value."""
        shape = FIELDS[name][1]
        value = self._value(shape, term)
        # A concept inside another needs an address too.
        if value is None or (name in _OF_CONCEPTS and not _is_named(term)):
            return False
        holder, key = record, name
        if shape in (Shape.LABEL, Shape.TEXTS) and isinstance(term, Literal):
            holder, key = record.setdefault(name, {}), term.lang.lower() or fields.NO_LANGUAGE
        if shape in (Shape.LABEL, Shape.TRUTH, *_SINGLE):
            return bool(holder.setdefault(key, value) == value)
        if value not in holder.setdefault(key, []):
            holder[key].append(value)
        return True

    def _value(self, shape: Shape, term: Term) -> Any:
        if shape in (Shape.IRI, Shape.IRIS):
            return term if _is_named(term) else None
        if shape is Shape.SET:
            if isinstance(term, Blank):
                return self._inline(term.pairs)
            return {"uri": term} if _is_named(term) else None
        if not isinstance(term, Literal) or not term.text:
            return None
        if shape is Shape.TRUTH:
            return term.text.strip().lower() in ("true", "1")
        if shape is Shape.JSON:
            try:
                return json.loads(term.text)
            except ValueError:
                return None
        return (
            None
            if shape is Shape.DATE and not jskos_in.date_type(term.text)
            else _normal(term.text)
        )

    def _inline(self, pairs: Description) -> dict[str, Any] | None:
        found: dict[str, Any] = {}
        for predicate, value in sorted(pairs, key=pair_key):
            if predicate not in _NAMES or not self._put(found, _NAMES[predicate], value):
                self.left_out[self.whole.short(predicate)] += 1
        return found or None


def _is_named(term: Term) -> bool:
    return isinstance(term, str) and not is_blank_label(term)
