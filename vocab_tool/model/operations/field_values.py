"""Reading FIELD=VALUE: the property that is meant, and the value in the form that it takes."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from vocab_tool.errors import BadInput
from vocab_tool.model import collections, derived, fields, link_kinds, lookup
from vocab_tool.model import namespaces as ns
from vocab_tool.model.edit import Edit, checked_text
from vocab_tool.model.headers import column_for, expanded
from vocab_tool.model.operations.mappings import AUTHORITIES, outside_iri, target_called
from vocab_tool.model.operations.placement import find_parent
from vocab_tool.model.operations.texts import language_of
from vocab_tool.model.terms import TRUE, Literal, Term, is_iri, language_tag, sort_key, values
from vocab_tool.model.wording import listed, quoted

_ASSIGNMENT = re.compile(r"((?:<[^<>]*>|[^=])*)(?:=(.*))?", re.DOTALL)
_PREFIXED = re.compile(r"([A-Za-z][\w.-]*):(?!//)\S")
_DAY = re.compile(r"\d{4}-\d\d-\d\d")
_DERIVED = {
    **dict.fromkeys(derived.ARDO_PARENT.values(), ns.BROADER),
    **dict.fromkeys((ns.HAS_KEYWORD, ns.HAS_SUBCATEGORY), ns.NARROWER),
    **ns.PLAIN_OF_XL,
    ns.SUB_GROUP: ns.MEMBER,
    ns.SUPER_GROUP: fields.MEMBER_OF,
}
_TRUTH = {"yes": True, "true": True, "1": True, "no": False, "false": False, "0": False}
FALSE = TRUE._replace(text="false")


class Field(NamedTuple):
    """`lang` is None if the name does not say. `name` is as it was typed."""

    name: str
    predicate: str
    lang: str | None = None
    datatype: str = ""


def parted(typed: str) -> tuple[str, str | None]:
    """The name of the field, and the value if there is one."""
    found = _ASSIGNMENT.fullmatch(typed)
    assert found
    return found[1].strip(), found[2]


def field_called(edit: Edit, name: str) -> Field:
    prefixes = _prefixes(edit)
    head, _, datatype = name.partition("^^")
    for each in (head, datatype):
        _require_known_prefix(edit, each.strip(), prefixes)
    if "@" in (tagged := head.rpartition(">")[2]):
        language_tag(tagged.rpartition("@")[2])
    if head.startswith(("http://", "https://")):
        address, at, tag = head.partition("@")
        head = f"<{address}>{at}{tag}"
    column = column_for(head, prefixes)
    predicate = column and column.level is None and _DERIVED.get(column.field, column.field)
    if not (column and predicate and (is_iri(predicate) or predicate == fields.MEMBER_OF)):
        raise BadInput(
            f"{quoted(name)} is no field that can be changed. Write one like label@de, alt, "
            "definition, historyNote@en, notation, parent, related, exactMatch or dct:source."
        )
    if predicate in (ns.HAS_TOP_CONCEPT, ns.MEMBER_LIST) or predicate.startswith(ns.SYS):
        raise BadInput(f"{head} is written by systematics. Change the concepts, or the members.")
    typed = expanded(datatype.strip(), prefixes) if datatype else ""
    if typed is None or (typed and column.lang):
        raise BadInput(f"{quoted(name)} needs either a language, like @de, or a ^^xsd:date.")
    return Field(name, predicate, column.lang, typed)


def value_for(edit: Edit, iri: str, field: Field, typed: str) -> Term:
    """Where the field's name does not give the form, the vocabulary's own use does."""
    predicate, text = field.predicate, checked_text(typed)
    if predicate in ns.LABELS:
        lang = field.lang if field.lang == "" else language_of(edit, iri, field.lang)
        return edit.label(text)._replace(lang=lang)
    if predicate == ns.DEPRECATED:
        if text.lower() not in _TRUTH:
            raise BadInput(f"{field.name} takes yes or no, and not {quoted(text)}.")
        return TRUE if _TRUTH[text.lower()] else FALSE
    if predicate in fields.NAMING or predicate in fields.LINKING or plain_kind(edit, predicate):
        return _link(edit, iri, predicate, text)
    if field.datatype or field.lang == "":
        return Literal(text, datatype=field.datatype)
    if field.lang or predicate in fields.WORDED:
        return edit.literal(text, field.lang)
    return _like_the_others(edit, iri, predicate, text)


def plain_kind(edit: Edit, predicate: str) -> str | None:
    """Broader, narrower or related, for a sub-property of one."""
    if predicate.startswith((ns.SKOS, ns.DCTERMS, ns.DC, ns.RDF)):
        return None
    return link_kinds.declared(edit.snapshot).get(predicate)


def named_resource(edit: Edit, name: str) -> str:
    """A concept, else a collection."""
    snapshot = edit.snapshot
    if lookup.means_collection(snapshot, name):
        return collections.find(snapshot, name, edit.lang)
    return edit.find(name)


def _link(edit: Edit, iri: str, predicate: str, text: str) -> str:
    snapshot = edit.snapshot
    address = expanded(text, _prefixes(edit))
    if predicate in (ns.IN_SCHEME, ns.TOP_CONCEPT_OF) and not address:
        from vocab_tool.model.details import concept_scheme

        return concept_scheme(snapshot, text)
    if predicate in ns.MATCHES.values() and not address:
        return target_called(edit, text)[0]
    if predicate in fields.LINKING:
        _require_known_prefix(edit, text, _prefixes(edit))
        return outside_iri(snapshot, address or text)
    if predicate == fields.MEMBER_OF:
        return collections.find(snapshot, text, edit.lang)
    if address and not snapshot[address] and not address.startswith(snapshot.settings.base):
        return address
    if predicate == ns.MEMBER:
        return named_resource(edit, text)
    if ns.BROADER in (predicate, plain_kind(edit, predicate)):
        return find_parent(edit, iri, text)
    level = snapshot.level(iri) if predicate == ns.NARROWER else None
    return edit.find(text, [level.below] if level else [])


def _like_the_others(edit: Edit, iri: str, predicate: str, text: str) -> Term:
    snapshot = edit.snapshot
    own = min(values(snapshot[iri], predicate), key=sort_key, default=None)
    usual = own or edit.conventions.value(predicate)
    address = expanded(text, _prefixes(edit))
    spells_addresses = isinstance(usual, Literal) and "://" in usual.text
    if address and predicate not in (ns.NOTATION, ns.IDENTIFIER):
        is_plainly_one = "://" in text and not spells_addresses
        if text.startswith("<") or is_plainly_one or not isinstance(usual, Literal):
            return address
    if isinstance(usual, str):
        _require_known_prefix(edit, text, _prefixes(edit))
        if snapshot.is_concept(usual):
            return edit.find(text)
    datatype = usual.datatype if isinstance(usual, Literal) else ""
    is_dated = datatype.startswith(ns.XSD + "date") or (
        not usual and predicate.startswith(ns.DCTERMS)
    )
    if is_dated and _DAY.fullmatch(text):
        return Literal(text, datatype=ns.XSD + "date")
    if isinstance(usual, Literal) and usual.lang:
        return edit.literal(text)
    return Literal(text, datatype="" if datatype.startswith(ns.RDF) else datatype)


def _prefixes(edit: Edit) -> dict[str, str]:
    return AUTHORITIES | {"isothes": ns.ISOTHES} | fields.PREFIXES | edit.snapshot.prefixes


def _require_known_prefix(edit: Edit, name: str, prefixes: Mapping[str, str]) -> None:
    found = _PREFIXED.match(name)
    if found and not expanded(f"{found[1]}:x", prefixes):
        known = listed(sorted(filter(None, {*edit.snapshot.prefixes, "dct"})), most=12)
        raise BadInput(
            f"{edit.snapshot.settings.name} has no prefix {quoted(found[1])}. Write the IRI in "
            f"full, like <https://example.org/terms/since>, or use one of {known}."
        )
