"""Setting, adding and removing the values of any field."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from vocab_tool.errors import BadInput, NotFound, Refused, SystematicsError
from vocab_tool.messages import Option
from vocab_tool.model import collections, fields, link_kinds, lookup
from vocab_tool.model import namespaces as ns
from vocab_tool.model.edit import Edit
from vocab_tool.model.labels import caseless, labels
from vocab_tool.model.operations import field_values, membership, texts
from vocab_tool.model.operations.field_values import FALSE, Field, parted, plain_kind, value_for
from vocab_tool.model.operations.placement import require_live, set_parents
from vocab_tool.model.operations.removal import drop_unused
from vocab_tool.model.phrases import value_text
from vocab_tool.model.snapshot import CONCEPT_TYPES
from vocab_tool.model.terms import Literal, Term, links, sort_key, values
from vocab_tool.model.wording import listed, quoted

# The fields that a name stands for. A scheme's title may be several.
Naming = Callable[[Edit, str], Sequence[Field]]
_OWN_CLASSES = {
    *(value for _, value in CONCEPT_TYPES),
    *(ns.CONCEPT_SCHEME, ns.COLLECTION, ns.ORDERED_COLLECTION),
}


def usual_naming(edit: Edit, name: str) -> list[Field]:
    return [field_values.field_called(edit, name)]


def change(
    edit: Edit,
    iri: str,
    to_set: Sequence[str] = (),
    to_add: Sequence[str] = (),
    to_remove: Sequence[str] = (),
    naming: Naming = usual_naming,
) -> None:
    """A field that is set twice gets both values."""

    def assignments(typed: Sequence[str]) -> list[tuple[Field, Term]]:
        found = []
        for name, text in map(parted, typed):
            named = naming(edit, name)
            if not (text and text.strip()):
                raise BadInput(
                    f"{name} has no value. Write {name}=VALUE, or empty it with ",
                    Option("remove", name),
                    ".",
                )
            found += [(field, value_for(edit, iri, field, text)) for field in named]
        return found

    additions = assignments(to_add)
    wanted: dict[Field, list[Term]] = {}
    for field, value in assignments(to_set):
        lang = value.lang if isinstance(value, Literal) else ""
        wanted.setdefault(field._replace(name="", lang=lang), []).append(value)
    for name, text in map(parted, to_remove):
        _remove(edit, iri, naming(edit, name), text)
    for field, found in wanted.items():
        _set(edit, iri, field, list(dict.fromkeys(found)))
    for field, value in additions:
        if field.predicate == ns.PREF_LABEL:
            _refuse_second_label(edit, iri, field, value)
        give(edit, iri, field.predicate, value)


def present(edit: Edit, iri: str, predicate: str) -> list[Term]:
    """The values of a field, at whichever end of a link they are stored."""
    snapshot = edit.snapshot
    found: set[Term] = set(values(snapshot[iri], predicate))
    if predicate in ns.LABELS:
        found = set(labels(snapshot, iri, predicate))
    elif predicate == ns.NARROWER:
        found.update(snapshot.children(iri))
    elif predicate == ns.RELATED:
        found.update(x for x in snapshot.referrers(iri) if (ns.RELATED, iri) in snapshot[x])
    elif predicate == ns.MEMBER:
        found.update(collections.members(snapshot, iri))
    elif predicate == fields.MEMBER_OF:
        found.update(collections.holding(snapshot, iri))
    elif predicate == ns.TYPE:
        found -= _OWN_CLASSES
    return sorted(found, key=sort_key)


def give(edit: Edit, iri: str, predicate: str, value: Term) -> None:
    snapshot = edit.snapshot
    if isinstance(value, Literal):
        if predicate in ns.LABELS:
            texts.add_label(edit, iri, predicate, value)
        elif predicate == ns.NOTATION:
            texts.add_notation(edit, iri, value)
        elif (predicate, value) != (ns.DEPRECATED, FALSE):
            edit.add(iri, predicate, value)
        return
    assert isinstance(value, str)
    if predicate in (ns.BROADER, ns.NARROWER, ns.RELATED) and not snapshot.is_concept(iri):
        raise Refused(f"{edit.named(iri)} is no concept, and has no place in the hierarchy.")
    if predicate == ns.BROADER:
        set_parents(edit, iri, {*links(snapshot[iri], ns.BROADER), value})
    elif predicate == ns.NARROWER and snapshot.is_concept(value):
        give(edit, value, ns.BROADER, require_live(edit, iri))
    elif predicate == ns.MEMBER:
        membership.include(edit, iri, [value])
    elif predicate == fields.MEMBER_OF:
        membership.include(edit, value, [iri])
    elif value == iri and predicate in (ns.RELATED, ns.IS_REPLACED_BY):
        verb = "related to" if predicate == ns.RELATED else "replaced by"
        raise Refused(f"{edit.named(iri)} cannot be {verb} itself.")
    else:
        edit.add(iri, predicate, value)
        if predicate == ns.RELATED and snapshot.is_concept(value):
            edit.add(value, predicate, iri)
        elif snapshot.is_concept(value) and (plain := plain_kind(edit, predicate)):
            give(edit, *link_kinds.plain_link(iri, plain, value))


def take(edit: Edit, iri: str, predicate: str, value: Term) -> None:
    snapshot = edit.snapshot
    if isinstance(value, Literal) and predicate in ns.LABELS:
        texts.remove_label(edit, iri, predicate, value)
    elif isinstance(value, str) and predicate == ns.BROADER:
        set_parents(edit, iri, set(links(snapshot[iri], ns.BROADER)) - {value})
    elif isinstance(value, str) and predicate == ns.NARROWER and snapshot.is_concept(value):
        take(edit, value, ns.BROADER, iri)
    elif isinstance(value, str) and predicate == ns.MEMBER:
        membership.exclude(edit, iri, [value])
    elif isinstance(value, str) and predicate == fields.MEMBER_OF:
        membership.exclude(edit, value, [iri])
    else:
        edit.remove(iri, predicate, value)
        drop_unused(edit, [(predicate, value)])
        if isinstance(value, str) and predicate == ns.RELATED:
            edit.remove(value, predicate, iri)
        elif (
            predicate == ns.DEPRECATED
            and edit.start.is_retired(iri)
            and not snapshot.is_retired(iri)
        ):
            for successor in links(snapshot[iri], ns.IS_REPLACED_BY):
                edit.remove(iri, ns.IS_REPLACED_BY, successor)


def meant(edit: Edit, iri: str, field: Field, text: str | None = None) -> list[Term]:
    """The present values that a field's name, and a value if one is given, stand for."""
    found = present(edit, iri, field.predicate)
    lang = edit.lang if field.lang is None else field.lang
    worded = [x for x in found if any(each.lang for each in texts.texts_in(edit, x))]
    if field.lang is not None or (lang and (worded or field.predicate in fields.WORDED)):
        tags = {lang, texts.language_of(edit, iri, lang)} if lang else {""}
        found = [x for x in found if any(each.lang in tags for each in texts.texts_in(edit, x))]
    if field.datatype:
        found = [x for x in found if isinstance(x, Literal) and x.datatype == field.datatype]
    if text is None:
        return found
    same: set[Term] = {lookup.expanded(edit.snapshot, text)}
    same.update(lookup.called(edit.snapshot, text).intersection(found))
    if len(same) != 2:  # else one of them goes by that name, whatever else does
        same = {lookup.expanded(edit.snapshot, text)}
        with suppress(SystematicsError):
            same.add(value_for(edit, iri, field, text))
    for form in (str.strip, caseless):
        if fitting := [
            value
            for value in found
            if value in same or form(text) in (form(x.text) for x in texts.texts_in(edit, value))
        ]:
            return fitting
    return []


def _remove(edit: Edit, iri: str, named: Sequence[Field], text: str | None) -> None:
    found = [(field.predicate, x) for field in named for x in meant(edit, iri, field, text)]
    if text is not None and not found:
        has = listed(value_text(edit.snapshot, x, edit.lang) for x in meant(edit, iri, named[0]))
        raise NotFound(
            f"{edit.named(iri)} has no {named[0].name} {quoted(text)}. It has {has or 'none'}."
        )
    for predicate, value in found:
        take(edit, iri, predicate, value)


def _set(edit: Edit, iri: str, field: Field, wanted: Sequence[Term]) -> None:
    predicate, first = field.predicate, wanted[0]
    if predicate == ns.PREF_LABEL and len(wanted) > 1:
        both = listed(value_text(edit.snapshot, value) for value in wanted)
        raise Refused(f"{both} cannot both be the label in {field.lang}. Make one of them an alt.")
    if len(wanted) == 1 and isinstance(first, Literal):
        if predicate == ns.PREF_LABEL:
            texts.set_preferred(edit, iri, first)
            return
        if predicate == ns.NOTATION:
            texts.set_notation(edit, iri, first.text, field.datatype)
            return
        if predicate in ns.NOTES and first.lang:
            texts.set_note(edit, iri, predicate, first)
            return
    old = present(edit, iri, predicate)
    if predicate in ns.LABELS or (predicate in fields.WORDED and not field.lang):
        old = meant(edit, iri, field)
    elif field.lang:
        old = texts.in_language(edit, iri, predicate, field.lang)
    for value in wanted:
        give(edit, iri, predicate, value)
    for value in old:
        if value not in wanted or (predicate, value) == (ns.DEPRECATED, FALSE):
            take(edit, iri, predicate, value)


def _refuse_second_label(edit: Edit, iri: str, field: Field, new: Term) -> None:
    assert isinstance(new, Literal)
    for old in labels(edit.snapshot, iri):
        if old.lang == new.lang and old != new:
            raise Refused(
                f"{edit.named(iri)} has the label {quoted(old.text)} in {old.lang}. ",
                Option("set", f"{field.name}={new.text}"),
                " replaces it, and ",
                Option("add", f"alt@{new.lang}={new.text}" if new.lang else f"alt={new.text}"),
                " adds an alternative one.",
            )
