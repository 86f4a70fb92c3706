"""From what a person typed to the concept they mean."""

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from vocab_tool.errors import Ambiguous, NotFound
from vocab_tool.messages import Command, Fill
from vocab_tool.model import collections
from vocab_tool.model import namespaces as ns
from vocab_tool.model.hierarchy import place
from vocab_tool.model.labels import (
    caseless,
    labels,
    notes,
    ordered,
    plain,
    preferred_names,
    readable,
    shown,
)
from vocab_tool.model.languages import primary
from vocab_tool.model.settings import Level
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import Blank, Description, Literal, leaves, literals
from vocab_tool.model.wording import clipped, listed, quoted

_NAMING = frozenset({*ns.LABELS, ns.LABEL, ns.NOTATION, ns.LITERAL_FORM})
_MOST_LISTED = 12
_MANY = 100
# Of the ranks that `_rank` gives.
_AS_SYNONYM = 2


class Hit(NamedTuple):
    iri: str
    field: str
    text: str


def find(
    snapshot: Snapshot, name: str, levels: Collection[Level] = (), lang: str | None = None
) -> str:
    """The one concept that goes by a name. In a strict scheme `levels` narrows the choice first."""
    found = candidates(snapshot, name, levels)
    if len(found) == 1:
        return found[0]
    if not found:
        raise _none_found(snapshot, name, levels, lang)
    found = ordered(snapshot, found, lang)
    width = max(len(snapshot.short(iri)) for iri in found[:_MOST_LISTED])
    lines = [
        f"  {snapshot.short(iri):{width}}  {snapshot.noun(iri)} "
        + " > ".join(
            filter(None, [place(snapshot, iri, lang), clipped(shown(snapshot, iri, lang))])
        )
        + _other_label(snapshot, iri, name, lang)
        for iri in found[:_MOST_LISTED]
    ]
    if len(found) > _MOST_LISTED:
        lines.append(f"  and {len(found) - _MOST_LISTED:,} more")
    raise Ambiguous(
        f"{quoted(name)} fits {len(found):,} concepts of {snapshot.settings.name}:\n"
        + "\n".join(lines)
        + '\nName the one you mean by the id on the left, or by its parent: "parent > label".',
        candidates=[snapshot.short(iri) for iri in found],
    )


def _other_label(snapshot: Snapshot, iri: str, name: str, lang: str | None) -> str:
    """Why a concept fits a name that is not the label shown."""
    if caseless(shown(snapshot, iri, lang)) != caseless(name):
        for kind in ns.LABELS:
            for label in labels(snapshot, iri, kind):
                if caseless(label.text) == caseless(name):
                    return f"   (by its {_FIELDS[kind][1]}{label.lang and ' in '}{label.lang})"
    return ""


def candidates(snapshot: Snapshot, name: str, levels: Collection[Level] = ()) -> list[str]:
    """The concepts that fit a name best. Live ones come before retired ones."""

    def fits(iri: str) -> bool:
        return not (levels and snapshot.settings.strict) or snapshot.level(iri) in levels

    exact = expanded(snapshot, name)
    if snapshot.is_concept(exact):
        return [exact] if fits(exact) else []
    if best := _best(snapshot, filter(fits, called(snapshot, name)), name):
        return best
    found = list(filter(fits, called(snapshot, name.rpartition(">")[2])))
    steps = {iri: {iri} for iri in found}
    for step in reversed(name.split(">")[:-1]):
        above = called(snapshot, step)
        steps = {
            iri: {parent for node in nodes for parent in snapshot.parents(node)} & above
            for iri, nodes in steps.items()
        }
    return _best(snapshot, (iri for iri in found if steps[iri]), name.rpartition(">")[2])


def _best(snapshot: Snapshot, iris: Iterable[str], name: str) -> list[str]:
    ranks = {iri: (snapshot.is_retired(iri), _rank(snapshot, iri, name)) for iri in iris}
    best = min(ranks.values(), default=None)
    return sorted(iri for iri, rank in ranks.items() if rank == best)


def expanded(snapshot: Snapshot, name: str) -> str:
    """The IRI that a prefixed name or `<IRI>` stands for. Other text comes back as it is."""
    name = name.strip()
    if name.startswith("<") and name.endswith(">"):
        return name[1:-1]
    prefix, colon, local = name.partition(":")
    if colon and prefix in snapshot.prefixes and not local.startswith("//"):
        return snapshot.prefixes[prefix] + local
    return name


def called(snapshot: Snapshot, name: str) -> set[str]:
    """Every concept with that label, notation or local id."""
    found = set()
    for subject in snapshot.index(_name_keys).get(caseless(name)):
        if snapshot.is_concept(subject):
            found.add(subject)
        elif caseless(name) in _texts(literals(snapshot[subject], ns.LITERAL_FORM)):
            found.update(filter(snapshot.is_concept, snapshot.referrers(subject)))
    return found


def means_collection(snapshot: Snapshot, name: str) -> bool:
    """Whether a collection has that name, and no concept."""
    return not candidates(snapshot, name) and bool(collections.candidates(snapshot, name))


def is_synonym(snapshot: Snapshot, iri: str, name: str) -> bool:
    """Whether the name fits the concept as an alternative or hidden label, and no better."""
    others = (*labels(snapshot, iri, ns.ALT_LABEL), *labels(snapshot, iri, ns.HIDDEN_LABEL))
    return caseless(name) in _texts(others) and _rank(snapshot, iri, name) >= _AS_SYNONYM


def owners(snapshot: Snapshot, name: str) -> list[str]:
    """The concepts, retired ones too, whose preferred label or notation it is."""
    return sorted(i for i in called(snapshot, name) if _rank(snapshot, i, name) < _AS_SYNONYM)


def with_preferred_label(snapshot: Snapshot, label: Literal) -> list[str]:
    """The live concepts that already have this preferred label, in any case."""
    wanted = caseless(label.text)
    language = primary(label.lang)
    return sorted(
        iri
        for iri in called(snapshot, label.text)
        if not snapshot.is_retired(iri)
        and wanted in _texts(x for x in labels(snapshot, iri) if primary(x.lang) in (language, ""))
    )


def search(snapshot: Snapshot, text: str, lang: str | None = None) -> list[Hit]:
    """Concepts with every word of the text in one label or note, blind to case and accents."""
    words = plain(text).split()
    return _hits(snapshot, _with_word(snapshot, max(words, key=len)), words, lang) if words else []


def first_hits(snapshot: Snapshot, text: str, lang: str | None, most: int) -> list[Hit]:
    """The start of `search`. Where plenty of names begin with the text as it is typed, accents
    and all, it is the first of those.
    """
    index = snapshot.index(_name_keys)
    names = index.starting(caseless(text)) if text.strip() else []
    if len(names) > (_MANY if snapshot.is_in_memory else most):
        near = (iri for name in sorted(names)[:_MANY] for iri in sorted(index.get(name))[:most])
        if len(found := _hits(snapshot, set(near), plain(text).split(), lang)) >= most:
            return found[:most]
    return search(snapshot, text, lang)[:most]


def _hits(
    snapshot: Snapshot, among: Iterable[str], words: list[str], lang: str | None
) -> list[Hit]:
    wanted = " ".join(words)
    best: dict[str, tuple[tuple[int, int], Hit]] = {}
    for iri in filter(snapshot.is_concept, among):
        for weight, field, found in _searchable(snapshot, iri):
            folded = plain(found).strip()
            if words[0] in folded and all(word in folded for word in words):
                closeness = 0 if folded == wanted else 1 if folded.startswith(wanted) else 2
                hit = (3 if weight > 2 else closeness, weight), Hit(iri, field, found)
                best[iri] = min(best.get(iri, hit), hit)
    ranked = sorted(ordered(snapshot, best, lang), key=lambda iri: best[iri][0])
    return [best[iri][1] for iri in ranked]


_FIELDS = {
    ns.PREF_LABEL: (0, "label"),
    ns.LABEL: (0, "label"),
    ns.NOTATION: (1, "notation"),
    ns.ALT_LABEL: (2, "alternative label"),
    ns.HIDDEN_LABEL: (2, "hidden label"),
    ns.DEFINITION: (3, "definition"),
    ns.SCOPE_NOTE: (3, "scope note"),
}
_WITH_TEXT = frozenset({*_FIELDS, *ns.PLAIN_OF_XL, ns.LITERAL_FORM})
# The key of a subject whose note is a resource of its own. No word has a space.
_ELSEWHERE = " "


def _with_word(snapshot: Snapshot, word: str) -> set[str]:
    """Every subject that may have it in a label or a note."""
    index = snapshot.index(_text_keys)
    found = index.containing(word)
    labels = (each for each in found if literals(snapshot[each], ns.LITERAL_FORM))
    return found.union(index.get(_ELSEWHERE), *map(snapshot.referrers, labels))


def _text_keys(_: str, pairs: Description) -> Iterable[str]:
    keys, texts = [], []
    for predicate, value in pairs:
        if predicate in _WITH_TEXT:
            for leaf in leaves(value):
                if isinstance(leaf, Literal):
                    texts.append(readable(leaf).text)
                elif predicate in _FIELDS and isinstance(value, str):
                    keys.append(_ELSEWHERE)
    return [*keys, " ".join(plain(" ".join(sorted(texts))).split())]


def _searchable(snapshot: Snapshot, iri: str) -> Iterator[tuple[int, str, str]]:
    for predicate, value in snapshot[iri]:
        if predicate in _FIELDS:
            found = [value] if isinstance(value, Literal) else notes(snapshot, iri, predicate)
        elif predicate in ns.PLAIN_OF_XL:
            predicate = ns.PLAIN_OF_XL[predicate]
            found = labels(snapshot, iri, predicate)
        else:
            continue
        weight, field = _FIELDS[predicate]
        for literal in found:
            yield weight, field, readable(literal).text


def _texts(found: Iterable[Literal]) -> set[str]:
    return {caseless(literal.text) for literal in found}


def _name_keys(subject: str, pairs: Description) -> Iterable[str]:
    keys = [caseless(ns.local_id(subject))]
    for predicate, value in pairs:
        if predicate in _NAMING and isinstance(value, Literal):
            keys.append(caseless(value.text))
        elif isinstance(value, Blank):
            keys += _texts(literals(value.pairs, ns.LITERAL_FORM))
    return keys


def _rank(snapshot: Snapshot, iri: str, name: str) -> int:
    wanted = caseless(name)
    tests = (
        wanted in _texts(preferred_names(snapshot, iri)),
        wanted in _texts(literals(snapshot[iri], ns.NOTATION)),
        wanted in _texts(labels(snapshot, iri, ns.ALT_LABEL)),
        name.strip() == ns.local_id(iri),
        True,
    )
    return tests.index(True)


def _none_found(
    snapshot: Snapshot, name: str, levels: Collection[Level], lang: str | None
) -> NotFound:
    from difflib import get_close_matches

    narrowed = levels if snapshot.settings.strict else ()
    kind = listed([level.word for level in Level if level in narrowed], "or") or "concept"
    message = f"{snapshot.settings.name} has no {kind} {quoted(name)}."
    if narrowed and (elsewhere := candidates(snapshot, name)):
        where = place(snapshot, elsewhere[0], lang)
        under = f" under {where}" if where else ""
        return NotFound(f"{message} That is a {snapshot.noun(elsewhere[0])}{under}.")
    known = {
        plain(label.text[:200]): label.text.strip()
        for iri in sorted(snapshot.concepts())
        if not narrowed or snapshot.level(iri) in narrowed
        for label in labels(snapshot, iri)
    }
    wanted = plain(name.strip()[:200])
    nearest = get_close_matches(wanted, known, n=3, cutoff=0.75)
    nearest = nearest or sorted((k for k in known if wanted and wanted in k), key=len)[:3]
    if nearest:
        labels_near = [known[key] for key in nearest]
        question = f"Did you mean {listed(map(quoted, labels_near), 'or')}?"
        return NotFound(f"{message} {question}", candidates=labels_near)
    return NotFound(
        f"{message} To look inside labels and definitions, use ",
        Command("search", Fill("TEXT")),
        ".",
    )
