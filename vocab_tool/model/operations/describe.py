"""Changing what a concept is called and what is said about it."""

from collections.abc import Sequence

from vocab_tool.errors import BadInput, NotFound
from vocab_tool.model import namespaces as ns
from vocab_tool.model.changeset import Action
from vocab_tool.model.edit import Edit, checked_text
from vocab_tool.model.labels import caseless, labels
from vocab_tool.model.operations import field_edits, texts
from vocab_tool.model.operations.field_values import Field, named_resource
from vocab_tool.model.wording import listed, quoted

FIELDS = ("label", "alt", "hidden", "definition", "scope-note", "note", "notation", "related")


def rename(edit: Edit, concept: str, label: str, *, keep_old: bool = False) -> None:
    iri = edit.find(concept)
    old_name, new = edit.named(iri), texts.new_name(edit, iri, concept, label)
    replaced = texts.set_preferred(edit, iri, new)
    if keep_old:
        for old in replaced:
            texts.add_label(edit, iri, ns.ALT_LABEL, old)
    was = quoted(replaced[0].text) if replaced else old_name
    edit.record(Action.RENAME, iri, f"Rename {was} to {quoted(new.text)}")


def describe(
    edit: Edit,
    concept: str,
    *,
    label: str | None = None,
    alt: Sequence[str] = (),
    hidden: Sequence[str] = (),
    definition: str | None = None,
    scope_note: str | None = None,
    note: Sequence[str] = (),
    notation: str | None = None,
    related: Sequence[str] = (),
    remove_alt: Sequence[str] = (),
    remove_related: Sequence[str] = (),
    clear: Sequence[str] = (),
    set: Sequence[str] = (),
    add: Sequence[str] = (),
    remove: Sequence[str] = (),
) -> None:
    """A single value replaces the old one, and a list adds to it. It takes a collection too."""
    iri = named_resource(edit, concept)
    for field in clear:
        if field not in FIELDS:
            choices = listed(FIELDS, "or", most=9)
            raise BadInput(f"{quoted(field)} cannot be cleared. Choose {choices}.")
    field_edits.change(edit, iri, to_remove=clear)
    for text in remove_alt:
        _remove_alternative(edit, iri, text)
    for name in remove_related:
        _unrelate(edit, iri, name)
    single = {"label": label, "definition": definition, "scopeNote": scope_note}
    several = {"alt": alt, "hidden": hidden, "note": note}
    field_edits.change(
        edit,
        iri,
        [*assignments(**single, notation=notation), *set],
        [*(f"{n}={checked_text(x)}" for n, found in several.items() for x in found), *add],
        remove,
    )
    for other in map(edit.find, related):
        field_edits.give(edit, iri, ns.RELATED, other)
    edit.record(Action.EDIT, iri, f"Edit {edit.named(iri)}")


def assignments(**given: str | None) -> list[str]:
    return [f"{name}={checked_text(text)}" for name, text in given.items() if text is not None]


def _remove_alternative(edit: Edit, iri: str, text: str) -> None:
    present = [(kind, x) for kind in ns.LABELS[1:] for x in labels(edit.snapshot, iri, kind)]
    tags = (edit.lang, edit.language())
    fitting = [
        (kind, label)
        for kind, label in present
        if caseless(label.text) == caseless(text) and (not edit.lang or label.lang in tags)
    ]
    if not fitting:
        has = listed(quoted(label.text) for _, label in present) or "none"
        raise NotFound(f"{edit.named(iri)} has no alternative label {quoted(text)}. It has {has}.")
    for kind, label in [pair for pair in fitting if pair[1].text == text] or fitting:
        texts.remove_label(edit, iri, kind, label)


def _unrelate(edit: Edit, iri: str, name: str) -> None:
    found = field_edits.meant(edit, iri, Field("related", ns.RELATED), name)
    if not found:
        raise NotFound(f"{edit.named(iri)} is not related to {edit.named(edit.find(name))}.")
    field_edits.take(edit, iri, ns.RELATED, found[0])
