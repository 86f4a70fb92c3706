"""Checks of labels, notations, notes and languages. The shapes have what SKOS itself demands."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain

from vocab_tool.messages import Command, Fill
from vocab_tool.model import namespaces as ns
from vocab_tool.model.controls import NOT_IN_XML, trimmed
from vocab_tool.model.labels import caseless, shown_literal
from vocab_tool.model.languages import primary
from vocab_tool.model.terms import Literal
from vocab_tool.model.wording import code_point, counted, listed, quoted
from vocab_tool.validation.findings import Fault, View, by_hand
from vocab_tool.validation.survey import DIRECT, NONE, Survey

KINDS = {ns.PREF_LABEL: "preferred", ns.ALT_LABEL: "alternative", ns.HIDDEN_LABEL: "hidden"}
TITLES = (ns.LABEL, ns.TITLE, ns.DC + "title")
_FIX = Command("fix", only="labels")
# Persian, Hebrew and the Indic scripts need the joiners and the marks of direction.
_NEEDED = frozenset("\u200c\u200d\u200e\u200f")


def unnamed(view: View) -> Iterator[Fault]:
    """What has no label, other than the concepts that the shapes look at."""
    survey = view.survey
    for iri in survey.live - survey.described:
        if all(kind != ns.PREF_LABEL for kind, _ in survey.labels.get(iri, ())):
            message = f"{view.name(iri)} is used as a concept, but has no preferred label"
            yield Fault(iri, message, by_hand("give it a skos:prefLabel"), mild=True)
    for home in survey.schemes:
        if not shown_literal(view.snapshot, home):
            message = f"the concept scheme {view.name(home)} has no label or title"
            yield Fault(home, message, by_hand("give it a dcterms:title"), mild=True)


def empty_labels(view: View) -> Iterator[Fault]:
    survey = view.survey
    found = defaultdict(set)
    for subject, kind, label in chain(survey.every_label(), survey.texts(*TITLES)):
        if not label.text.strip():
            found[subject].add(kind)
    for subject, kinds in found.items():
        words = sorted(f"{KINDS[k]} label" if k in KINDS else view.snapshot.short(k) for k in kinds)
        named = (x.text.strip() for k, x in survey.labels.get(subject, ()) if k == ns.PREF_LABEL)
        nameless = ns.PREF_LABEL in kinds and not any(named)
        yield Fault(
            subject,
            f"{view.name(subject)} has an empty {listed(words)}",
            Command("rename", view.short(subject), Fill("LABEL")) if nameless else _FIX,
        )


def padded_labels(view: View) -> Iterator[Fault]:
    for subject, kind, label in view.survey.every_label():
        if (bare := trimmed(label.text)) and bare != label.text:
            end = "after" if label.text.startswith(bare) else "before"
            yield Fault(
                subject,
                f"{view.name(subject)} has white space {end} its {KINDS[kind]} label "
                + _in_language(label),
                _FIX,
                facts=[(subject, kind, label.lang, label.text)],
            )


def unprintable_labels(view: View) -> Iterator[Fault]:
    for subject, kind, label in view.survey.every_label():
        if label.text.isprintable() and "\ufffd" not in label.text:
            continue
        if odd := sorted(filter(_is_unprintable, set(label.text))):
            name = view.short(subject)
            field = ("alt" if kind == ns.ALT_LABEL else "hidden") + (
                label.lang and f"@{label.lang}"
            )
            remedy = Command("edit", name, remove=f"{field}={label.text}", add=f"{field}=LABEL")
            if kind == ns.PREF_LABEL:
                remedy = Command("rename", name, Fill("LABEL"), lang=label.lang)
            if all(map(NOT_IN_XML.match, odd)):
                remedy = Command("fix", only="control-characters")
            only_at_the_ends = set(trimmed(label.text)).isdisjoint(odd)

            yield Fault(
                subject,
                f"{view.name(subject)} has {listed(map(code_point, odd))} in its "
                f"{KINDS[kind]} label {_in_language(label)}",
                _FIX if only_at_the_ends else remedy,
                facts=[(subject, kind, label.lang, label.text)],
                mild=only_at_the_ends,
            )


def shared_labels(view: View) -> Iterator[Fault]:
    """Labels need not be unique. Only siblings with one preferred label cannot be told apart."""
    survey = view.survey
    users: dict[tuple[str, str], list[tuple[str, str, Literal]]] = defaultdict(list)
    for iri, kind, label in survey.every_label():
        if iri in survey.live:
            users[label.lang, caseless(label.text)].append((iri, kind, label))
    for key, found in users.items():
        if len(found) < 2 or not key[1] or len(iris := sorted({use[0] for use in found})) < 2:
            continue
        preferring = sorted({iri for iri, kind, _ in found if kind == ns.PREF_LABEL})
        twins = _siblings_among(survey, preferring)
        first, label = (twins or iris)[0], min(use[2] for use in found)
        yield Fault(
            first,
            f"{_in_language(label)} is a label of {listed(map(view.snapshot.short, iris))}"
            + (", and the preferred label of siblings" if twins else ""),
            _for_twins(view, twins, label) if twins else Command("show", view.short(first)),
            [iri for iri in iris if iri != first],
            [(iri, *key) for iri in iris],
            mild=not twins,
        )


def _for_twins(view: View, twins: Sequence[str], label: Literal) -> Command:
    """Two that another language tells apart are not one concept."""
    one, other = (
        {x.lang: caseless(x.text) for kind, x in view.survey.labels[iri] if kind == ns.PREF_LABEL}
        for iri in twins
    )
    if any(one[lang] != other[lang] for lang in one.keys() & other.keys()):
        return Command("rename", view.short(twins[1]), Fill("LABEL"), lang=label.lang)
    return Command("merge", view.short(twins[1]), into=view.short(twins[0]))


def ambiguous_notations(view: View) -> Iterator[Fault]:
    survey = view.survey
    codes, users = defaultdict(list), defaultdict(list)
    for iri, _, code in survey.texts(ns.NOTATION):
        if iri in survey.live:
            codes[iri].append(code)
            users[code].append(iri)
    for iri, found in codes.items():
        if len(found) > 1:
            spelt = listed(quoted(code.text) for code in sorted(found))
            yield Fault(
                iri,
                f"{view.name(iri)} has the notations {spelt}",
                Command("edit", view.short(iri), notation=Fill("CODE")),
                # A datatype or language of its own says which system each belongs to.
                mild=len({(code.lang, code.datatype) for code in found}) == len(found),
            )
    for code, iris in users.items():
        if len(iris) > 1 and (rivals := _in_one_scheme(survey, iris)):
            yield Fault(
                rivals[0],
                f"{view.names(rivals)} have the same notation, {quoted(code.text)}",
                Command("edit", view.short(rivals[0]), notation=Fill("CODE")),
                rivals[1:],
                [(iri, code.text) for iri in rivals],
            )


def undocumented(view: View) -> Iterator[Fault]:
    survey = view.survey
    documented = {subject for note in ns.NOTES for subject, _ in survey.table.get(note, ())}
    for iri in survey.live - documented:
        yield Fault(
            iri,
            f"{view.name(iri)} has no definition or note",
            Command("edit", view.short(iri), definition=Fill("TEXT")),
        )


def language_tags(view: View) -> Iterator[Fault]:
    survey = view.survey
    plain_labels = (row for row in survey.texts(ns.LABEL) if row[0] in survey.concepts)
    texts = chain(survey.every_label(), survey.texts(*ns.NOTES), plain_labels)
    flawed = defaultdict(list)
    for subject, predicate, text in texts:
        if not text.datatype and (not text.lang or _objection(text.lang)):
            flawed[subject].append((predicate not in ns.LABELS, text))
    for subject, found in flawed.items():
        name = view.name(subject)
        if tags := sorted({text.lang for _, text in found if text.lang}):
            message = f"{name} has text tagged " + "; ".join(map(_objection, tags[:3]))
            yield Fault(subject, message, by_hand("correct the tag"))
        else:
            is_note, first = min(found)
            more = f" and {counted(len(found) - 1, 'more text')}" if len(found) > 1 else ""
            message = f"{name} has no language tag on {quoted(first.text)}{more}"
            yield Fault(subject, message, Command("fix", only="language-tags"), mild=is_note)


def coverage(view: View) -> Iterator[Fault]:
    languages = view.survey.languages
    used = set().union(*languages.values())
    for iri, own in languages.items():
        if lacking := sorted(used - own):
            yield Fault(
                iri,
                f"{view.name(iri)} has no text in {listed(lacking, 'or')}",
                Command("edit", view.short(iri), label=Fill("TEXT"), lang=lacking[0]),
                facts=[(iri, language) for language in lacking],
            )


def no_common_language(view: View) -> Iterator[Fault]:
    languages = view.survey.languages
    counts = Counter(language for own in languages.values() for language in own)
    best = min(counts, key=lambda language: (-counts[language], language), default="")
    if lacking := sorted(iri for iri, own in languages.items() if best not in own):
        yield Fault(
            "",
            f"no language is used by every concept. The commonest, {best}, is missing from "
            + view.names(lacking),
            Command("edit", view.short(lacking[0]), label=Fill("TEXT"), lang=best),
            lacking,
            [(iri,) for iri in lacking],
        )


def _is_unprintable(char: str) -> bool:
    invisible = unicodedata.category(char) in ("Cc", "Cf", "Co", "Cs") and char not in _NEEDED
    return invisible or char == "\ufffd"


def _in_language(label: Literal) -> str:
    return quoted(label.text) + (f" ({label.lang})" if label.lang else "")


def _siblings_among(survey: Survey, iris: Sequence[str]) -> list[str]:
    """Two that have a parent in common, or stand at the top of one concept scheme."""
    seen: dict[str, str] = {}
    for iri in iris:
        for place in sorted(survey.upward(DIRECT).get(iri) or survey.homes.get(iri) or [""]):
            if seen.setdefault(place, iri) != iri:
                return [seen[place], iri]
    return []


def _in_one_scheme(survey: Survey, iris: Sequence[str]) -> list[str]:
    homes = {iri: survey.homes.get(iri, NONE) for iri in iris}
    counts = Counter(home for found in homes.values() for home in found)
    homeless = not all(homes.values())
    return sorted(iri for iri in iris if homeless or any(counts[home] > 1 for home in homes[iri]))


@cache
def _objection(tag: str) -> str:
    """What is wrong with the language that a tag names. Its region and variant are not judged."""
    import langcodes

    code = primary(tag)
    if len(code) not in (2, 3) or not langcodes.tag_is_valid(code):
        return f"{tag}, which names no language"
    usual = langcodes.Language.get(code)
    short = usual.language or code
    if len(short) < len(code) and code in (usual.to_alpha3("T"), usual.to_alpha3("B")):
        return f"{tag}, which should be {short}{tag[len(code) :]}"
    return ""
