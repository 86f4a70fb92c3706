"""Writing labels, notes and notations, each in the form that the vocabulary has them in."""

import uuid
from itertools import count

from vocab_tool.errors import Refused
from vocab_tool.messages import Command, Message, Option, joined
from vocab_tool.model import lookup
from vocab_tool.model import namespaces as ns
from vocab_tool.model.conventions import LabelForm
from vocab_tool.model.dating import dated
from vocab_tool.model.edit import Edit, checked_text
from vocab_tool.model.labels import behind, caseless, labels, readable
from vocab_tool.model.minting import usual_ids
from vocab_tool.model.operations.removal import drop_unused
from vocab_tool.model.terms import Blank, Literal, Pair, Term, links, literals, values
from vocab_tool.model.wording import counted, listed, quoted


def language_of(edit: Edit, iri: str, lang: str | None = None) -> str:
    """The tag to write: a concept labelled only in en-GB, or in no language, stays that way."""
    asked = lang or edit.lang
    wanted = asked or edit.snapshot.settings.language
    present = sorted({label.lang for label in labels(edit.snapshot, iri)})
    regional = [tag for tag in present if tag.startswith(wanted + "-")]
    if wanted in present:
        return wanted
    if len(regional) == 1:
        return regional[0]
    return "" if present == [""] and not asked else edit.language(wanted)


def new_name(edit: Edit, iri: str, called: str, text: str) -> Literal:
    """Without a language, what was named by its German label gets a new German label."""
    typed_in = [x.lang for x in labels(edit.snapshot, iri) if caseless(x.text) == caseless(called)]
    usual = language_of(edit, iri)
    lang = typed_in[0] if typed_in and usual not in typed_in and not edit.lang else usual
    return edit.label(text)._replace(lang=lang)


def add_label(edit: Edit, iri: str, kind: str, label: Literal) -> None:
    snapshot = edit.snapshot
    if label in labels(snapshot, iri, kind):
        return
    form = edit.conventions.label_form(kind) if snapshot.is_concept(iri) else LabelForm()
    if form.model:
        edit.add(iri, ns.XL_LABELS[kind], _label_resource(edit, iri, kind, label, form.model))
    if form.is_plain:
        edit.add(iri, kind, label)


def set_preferred(edit: Edit, iri: str, label: Literal) -> list[Literal]:
    """Returns the labels that it replaced."""
    snapshot = edit.snapshot
    replaced = [old for old in labels(snapshot, iri) if old.lang == label.lang and old != label]
    had_plain = bool(literals(snapshot[iri], ns.PREF_LABEL))
    for kind in (ns.ALT_LABEL, ns.HIDDEN_LABEL):
        remove_label(edit, iri, kind, label)
    resources = [
        resource
        for resource in values(snapshot[iri], ns.XL_PREF_LABEL)
        if any(x.lang == label.lang for x in literals(behind(snapshot, resource), ns.LITERAL_FORM))
    ]
    for resource in resources:
        _set_inside(edit, iri, ns.XL_PREF_LABEL, resource, ns.LITERAL_FORM, label)
    for old in replaced:
        edit.remove(iri, ns.PREF_LABEL, old)
    add_label(edit, iri, ns.PREF_LABEL, label)
    if had_plain:
        edit.add(iri, ns.PREF_LABEL, label)
    if replaced and snapshot.is_concept(iri):
        _remark_on_twin(edit, iri, label)
    return replaced


def remove_label(edit: Edit, iri: str, kind: str, label: Literal) -> None:
    edit.remove(iri, kind, label)
    for resource in values(edit.snapshot[iri], ns.XL_LABELS[kind]):
        if (ns.LITERAL_FORM, label) in behind(edit.snapshot, resource):
            edit.remove(iri, ns.XL_LABELS[kind], resource)
            drop_unused(edit, [(ns.XL_LABELS[kind], resource)])


def texts_in(edit: Edit, value: Term) -> list[Literal]:
    """Of a note, which may be a resource of its own."""
    if isinstance(value, Literal):
        return [readable(value)]
    return literals(behind(edit.snapshot, value), ns.VALUE)


def in_language(edit: Edit, iri: str, predicate: str, lang: str) -> list[Term]:
    """A text without a language counts as one in the scheme's, unless that has its own."""

    def having(tag: str) -> list[Term]:
        found = values(edit.snapshot[iri], predicate)
        return [value for value in found if any(x.lang == tag for x in texts_in(edit, value))]

    return having(lang) or (having("") if lang == edit.snapshot.settings.language else [])


def set_note(edit: Edit, iri: str, predicate: str, note: Literal) -> None:
    """A note that is a resource of its own keeps its source and date, and gets the new text."""
    present = in_language(edit, iri, predicate, note.lang)
    for value in present:
        if isinstance(value, Literal):
            edit.remove(iri, predicate, value)
        else:
            _set_inside(edit, iri, predicate, value, ns.VALUE, note)
    if all(isinstance(value, Literal) for value in present):
        edit.add(iri, predicate, note)


def set_notation(edit: Edit, iri: str, text: str, datatype: str = "") -> None:
    snapshot, code = edit.snapshot, checked_text(text)
    present = literals(snapshot[iri], ns.NOTATION)
    old = [each for each in present if datatype in ("", each.datatype)]
    if any(each.text == code for each in old):
        return
    if len(old) > 1:
        raise _which_notation(edit, iri, old, code)
    usual = old[0] if old else edit.conventions.value(ns.NOTATION)
    for each in old:
        edit.remove(iri, ns.NOTATION, each)
    typed = datatype or (usual.datatype if isinstance(usual, Literal) else "")
    add_notation(edit, iri, Literal(code, datatype=typed))


def add_notation(edit: Edit, iri: str, code: Literal) -> None:
    snapshot = edit.snapshot
    found = sorted(lookup.called(snapshot, code.text) - {iri})
    if owners := [edit.named(each) for each in found if (ns.NOTATION, code) in snapshot[each]]:
        edit.remarks.append(f"The notation {code.text} is taken: {listed(owners)} has it too.")
    edit.add(iri, ns.NOTATION, code)


def _which_notation(edit: Edit, iri: str, old: list[Literal], code: str) -> Refused:
    def field(each: Literal) -> str:
        return f"notation^^{edit.snapshot.short(each.datatype)}" if each.datatype else "notation"

    def way(each: Literal) -> Message:
        if each.datatype and [x.datatype for x in old].count(each.datatype) == 1:
            return Message(f"  for {each.text}: ", Option("set", f"{field(each)}={code}"))
        removal = Option("remove", f"notation={each.text}")
        return Message(f"  for {each.text}: ", removal, " ", Option("add", f"{field(each)}={code}"))

    return Refused(
        f"{edit.named(iri)} has {counted(len(old), 'notation')}. Say which is meant:\n",
        joined(map(way, old)),
    )


def _label_resource(edit: Edit, iri: str, kind: str, label: Literal, model: Term) -> Term:
    """One like the model. Two people who add the same label in the same place get one IRI."""
    snapshot, like = edit.snapshot, behind(edit.start, model)
    pairs: set[Pair] = {(ns.LITERAL_FORM, label)}
    pairs |= {(p, v) for p, v in like if p in (ns.TYPE, ns.IN_SCHEME)}
    if kind != ns.PREF_LABEL and (ns.TYPE, ns.ISOTHES + "PreferredTerm") in pairs:
        pairs = {pair for pair in pairs if pair[0] != ns.TYPE} | {(ns.TYPE, ns.SKOSXL + "Label")}
    for predicate in (ns.CREATED, ns.MODIFIED):
        pairs |= {(predicate, dated(old, edit.now)) for old in literals(like, predicate)[:1]}
    if not isinstance(model, str) or model.startswith("_:"):
        return Blank(frozenset(pairs))
    place = [iri] if iri in edit.start else links(snapshot[iri], ns.BROADER)
    namespace = snapshot.settings.local_base or ns.split(model)[0]
    for number in count():
        made = uuid.uuid5(uuid.NAMESPACE_URL, repr((place, kind, *label, number)))
        is_random = usual_ids([model]) == "random"
        resource = namespace + (str(made) if is_random else f"xl_{label.lang}_{made.hex[:8]}")
        was_used = any(resource in gone.changes.deleted for gone in edit.past().values())
        if resource not in snapshot and not was_used:
            break
    edit.put(resource, pairs)
    return resource


def _set_inside(edit: Edit, iri: str, link: str, resource: Term, field: str, new: Literal) -> None:
    old = behind(edit.snapshot, resource)
    texts = literals(old, field)
    gone = [x for x in texts if x.lang == new.lang] or [x for x in texts if not x.lang]
    pairs = old - {(field, x) for x in gone} | {(field, new)}
    if isinstance(resource, str):
        edit.put(resource, pairs)
    else:
        edit.remove(iri, link, resource)
        edit.add(iri, link, Blank(pairs))


def _remark_on_twin(edit: Edit, iri: str, label: Literal) -> None:
    snapshot = edit.snapshot
    for twin in lookup.with_preferred_label(snapshot, label):
        if twin != iri and set(snapshot.parents(twin) or [""]) & set(snapshot.parents(iri) or [""]):
            one, other = snapshot.short(iri), snapshot.short(twin)
            edit.remarks.append(
                Message(
                    f"Another {snapshot.noun(twin)} in the same place is called "
                    f"{quoted(label.text)}. If they are one, run ",
                    Command("merge", one, into=other),
                    ".",
                )
            )
