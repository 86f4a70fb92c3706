"""Repairs of texts, SKOS-XL labels too. Each reads the view and changes the edit."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from typing import TypeAlias

from vocab_tool.messages import Message, Option
from vocab_tool.model import controls
from vocab_tool.model import namespaces as ns
from vocab_tool.model.edit import Edit
from vocab_tool.model.labels import behind, labels
from vocab_tool.model.operations.removal import drop_unused
from vocab_tool.model.terms import Blank, Literal, Pair, Statement, Term, literals
from vocab_tool.model.wording import counted
from vocab_tool.validation.checks.labels import TITLES
from vocab_tool.validation.findings import View
from vocab_tool.validation.repairs import skosify_calls

Labelled: TypeAlias = tuple[str, str, Literal]
# A subject's label of one kind, and the kind and label that it becomes. With None it goes.
Changes: TypeAlias = Mapping[Labelled, tuple[str, Literal] | None]


def mend_controls(edit: Edit, view: View) -> None:
    """In any text. A label that turns out to repeat another goes."""
    for subject in view.subjects:
        pairs = view.snapshot[subject]
        if (mended := frozenset(map(controls.mended, pairs))) != pairs:
            edit.put(subject, mended)
    _drop_weaker(
        edit,
        {
            (subject, new)
            for subject, kind, label in view.survey.every_label()
            if (new := controls.mended((kind, label))[1]) != label and isinstance(new, Literal)
        },
    )


def drop_empty(edit: Edit, view: View) -> None:
    """An empty preferred label stays while there is no other, since a concept needs one."""
    found = [*view.survey.every_label(), *view.survey.texts(*TITLES)]
    named = {s for s, kind, label in found if kind == ns.PREF_LABEL and label.text.strip()}
    empty = [(s, kind, label) for s, kind, label in found if not label.text.strip()]
    _apply(edit, {(s, k, x): None for s, k, x in empty if s in named or k != ns.PREF_LABEL})


def trim(edit: Edit, view: View) -> None:
    """A label that turns out to repeat another goes."""
    trimmed = {
        (subject, kind, label): (kind, label._replace(text=bare))
        for subject, kind, label in view.survey.every_label()
        if (bare := controls.trimmed(label.text)) and bare != label.text
    }
    _apply(edit, trimmed)
    _drop_weaker(edit, {(old[0], new[1]) for old, new in trimmed.items()})


def keep_one_preferred(edit: Edit, view: View) -> None:
    preferred = [each for each in view.survey.every_label() if each[1] == ns.PREF_LABEL]
    counts = Counter((subject, label.lang) for subject, _, label in preferred)
    rivals = {(s, kind, label) for s, kind, label in preferred if counts[s, label.lang] > 1}
    if not rivals:
        return
    # An empty one would win as the shortest.
    worded = {(s, label.lang) for s, _, label in rivals if label.text.strip()}
    empty = {(s, k, x) for s, k, x in rivals if not x.text.strip() and (s, x.lang) in worded}
    losers = list(_gone(rivals - empty, skosify_calls.with_one_preferred(rivals - empty)))
    _apply(edit, dict.fromkeys(empty) | {each: (ns.ALT_LABEL, each[2]) for each in losers})
    _drop_weaker(edit, {(subject, label) for subject, _, label in losers})


def drop_repeated(edit: Edit, view: View) -> None:
    counts = Counter((subject, label) for subject, _, label in view.survey.every_label())
    _drop_weaker(edit, [text for text, count in counts.items() if count > 1])


def add_language(edit: Edit, view: View) -> None:
    """A label stays untagged if that language has its text, or a preferred label, already."""
    survey, language = view.survey, edit.lang or view.snapshot.settings.language
    texts = [
        *survey.texts(*ns.NOTES),
        *(t for t in survey.texts(ns.LABEL) if t[0] in survey.concepts),
    ]
    left = 0
    for subject, found in survey.labels.items():
        preferred = {x for k, x in found if k == ns.PREF_LABEL and x.lang in ("", language)}
        for kind, label in filter(lambda each: _is_untagged(each[1]), found):
            both = {label, label._replace(lang=language)}
            clashes = any((k, x) in found for k in ns.LABELS if k != kind for x in both)
            if clashes or (kind == ns.PREF_LABEL and not preferred <= both):
                left += 1
            else:
                texts.append((subject, kind, label))
    untagged = (each for each in texts if _is_untagged(each[2]))
    _apply(edit, {(s, kind, x): (kind, x._replace(lang=language)) for s, kind, x in untagged})
    if left:
        edit.remarks.append(
            Message(
                f"Left {counted(left, 'label')} without a tag, since {language} would clash "
                "with another label. For another language, add ",
                Option("lang"),
                ".",
            )
        )


def _is_untagged(text: Literal) -> bool:
    return not text.lang and not text.datatype


def _drop_weaker(edit: Edit, texts: Collection[tuple[str, Literal]]) -> None:
    known = {(s, k): set(labels(edit.snapshot, s, k)) for s in dict(texts) for k in ns.LABELS}
    stated = {(s, k, label) for s, label in texts for k in ns.LABELS if label in known[s, k]}
    if len(stated) > len(texts):
        _apply(edit, dict.fromkeys(_gone(stated, skosify_calls.without_repeated(stated))))


def _gone(before: Collection[Labelled], after: Collection[Statement]) -> Iterator[Labelled]:
    return (each for each in before if each not in after)


def _apply(edit: Edit, changes: Changes) -> None:
    """A SKOS-XL label keeps what else is said about it, and goes only if nobody uses it."""
    snapshot = edit.snapshot
    respelt: dict[str, dict[Literal, Literal]] = defaultdict(dict)
    dropped: list[Pair] = []

    def changed(subject: str, predicate: str, value: Term) -> Pair | None:
        if isinstance(value, Literal):
            return changes.get((subject, predicate, value), (predicate, value))
        kind = ns.PLAIN_OF_XL.get(predicate, "")
        if kind:
            for form in literals(behind(snapshot, value), ns.LITERAL_FORM):
                new = changes.get((subject, kind, form), (kind, form))
                if new is None:
                    dropped.append((predicate, value))
                    return None
                if new[0] != kind:
                    predicate = ns.XL_LABELS[new[0]]
                elif new[1] != form and isinstance(value, Blank):
                    value = Blank(_with_forms(value.pairs, {form: new[1]}), value.twin)
                elif new[1] != form:
                    respelt[str(value)][form] = new[1]
        return predicate, value

    for subject in {subject for subject, _, _ in changes}:
        edit.put(subject, filter(None, [changed(subject, *pair) for pair in snapshot[subject]]))
    for resource, forms in respelt.items():
        edit.put(resource, _with_forms(snapshot[resource], forms))
    drop_unused(edit, dropped)


def _with_forms(pairs: frozenset[Pair], forms: Mapping[Literal, Literal]) -> frozenset[Pair]:
    old = {(ns.LITERAL_FORM, form) for form in forms}
    return pairs - old | {(ns.LITERAL_FORM, form) for form in forms.values()}
