"""Checks of single values and addresses."""

import re
from collections.abc import Iterator
from itertools import chain

from vocab_tool.messages import Command, Fill
from vocab_tool.model import controls
from vocab_tool.model import namespaces as ns
from vocab_tool.model.dating import days_in
from vocab_tool.model.namespaces import XSD
from vocab_tool.model.phrases import slot_of, slot_word, value_text
from vocab_tool.model.terms import Literal, Statement, content, is_blank_label, leaves
from vocab_tool.model.wording import quoted
from vocab_tool.validation.findings import Fault, View, by_hand
from vocab_tool.validation.survey import GROUPINGS, MAPPINGS, NO_BASE, SEMANTIC, Survey

_LINKING = (*SEMANTIC, ns.IN_SCHEME, ns.TOP_CONCEPT_OF, ns.HAS_TOP_CONCEPT, ns.MEMBER)
_NAMING = (*ns.LABELS, ns.NOTATION)
_SKOS_TERMS = frozenset(
    {*_LINKING, *_NAMING, *ns.NOTES, *GROUPINGS, ns.CONCEPT, ns.SKOS + "memberList"}
)
# Also the namespace as it is mistyped: with https, or without its #.
_LIKE_SKOS = re.compile(r"https?://(?:www\.)?w3\.org/2004/02/skos/core(?:\.html#|[#/]|(?=\w))(.+)")
_HOST = re.compile(r"https?://([^/?#]*)", re.IGNORECASE)
_SAY_NOTHING_OF_MEANING = frozenset({ns.TYPE, ns.IN_SCHEME, ns.TOP_CONCEPT_OF, ns.HAS_VERSION})
_YEAR = r"(?P<year>-?([1-9][0-9]{3,}|0[0-9]{3}))"
_MONTH = r"(?P<month>0[1-9]|1[0-2])"
_DAY = r"(?P<day>0[1-9]|[12][0-9]|3[01])"
_DATE = f"{_YEAR}-{_MONTH}-{_DAY}"
_TIME = r"(([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]+)?|24:00:00(\.0+)?)"
_ZONE = r"(Z|[+-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))"
_DECIMAL = r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)"
_FLOAT = f"{_DECIMAL}([Ee][+-]?[0-9]+)?|[+-]?INF|NaN"
_MONTHS = r"([0-9]+Y)?([0-9]+M)?"
_DAYS = r"([0-9]+D)?(T(?=.)([0-9]+H)?([0-9]+M)?([0-9]+(\.[0-9]+)?S)?)?"
_ANY = float("inf")
_RANGES = {
    "integer": (-_ANY, _ANY),
    "nonNegativeInteger": (0, _ANY),
    "positiveInteger": (1, _ANY),
    "nonPositiveInteger": (-_ANY, 0),
    "negativeInteger": (-_ANY, -1),
}
for _name, _bits in (("byte", 8), ("short", 16), ("int", 32), ("long", 64)):
    _RANGES[_name] = (-(2 ** (_bits - 1)), 2 ** (_bits - 1) - 1)
    _RANGES["unsigned" + _name.title()] = (0, 2**_bits - 1)
# The pattern, and a sound value to show.
_FORMS = {
    "boolean": ("true|false|1|0", "true"),
    "decimal": (_DECIMAL, "1.5"),
    "double": (_FLOAT, "1.5E3"),
    "float": (_FLOAT, "1.5E3"),
    "date": (f"{_DATE}{_ZONE}?", "1919-08-11"),
    "dateTime": (f"{_DATE}T{_TIME}{_ZONE}?", "1919-08-11T09:30:00"),
    "dateTimeStamp": (f"{_DATE}T{_TIME}{_ZONE}", "1919-08-11T09:30:00Z"),
    "time": (f"{_TIME}{_ZONE}?", "09:30:00"),
    "gYear": (f"{_YEAR}{_ZONE}?", "1919"),
    "gYearMonth": (f"{_YEAR}-{_MONTH}{_ZONE}?", "1919-08"),
    "gMonth": (f"--{_MONTH}{_ZONE}?", "--08"),
    "gMonthDay": (f"--{_MONTH}-{_DAY}{_ZONE}?", "--08-11"),
    "gDay": (f"---{_DAY}{_ZONE}?", "---11"),
    "duration": (f"-?P(?=.){_MONTHS}{_DAYS}", "P1Y2M"),
    "yearMonthDuration": (f"-?P(?=.){_MONTHS}", "P1Y2M"),
    "dayTimeDuration": (f"-?P(?=.){_DAYS}", "P1DT2H"),
    "language": ("[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*+", "en-GB"),
    "hexBinary": ("([0-9A-Fa-f]{2})*+", "0FB7"),
    **{name: ("[+-]?[0-9]+", "-1" if high < 1 else "1") for name, (_, high) in _RANGES.items()},
}


def ill_typed(view: View) -> Iterator[Fault]:
    short = view.snapshot.short
    for subject, predicate, value in _statements(view.survey):
        if isinstance(value, Literal) and value.datatype and is_ill_typed(value):
            yield Fault(
                subject,
                f"{view.name(subject)} has the {short(predicate)} {quoted(value.text)}, which is "
                f"no valid xsd:{ns.local_id(value.datatype)} (like "
                f"{example(value.datatype)})",
                by_hand("correct the value or its datatype"),
                facts=[(subject, predicate, value.text, value.datatype)],
            )


def control_characters(view: View) -> Iterator[Fault]:
    """Those in labels are left to `unprintable-label`."""
    for predicate, rows in view.survey.table.items():
        if predicate in (*ns.LABELS, *ns.XL_LABELS.values(), ns.LITERAL_FORM):
            continue
        for subject, value in rows:
            if isinstance(value, str) or (isinstance(value, Literal) and value.text.isprintable()):
                continue
            text = " ".join(leaf.text for leaf in leaves(value) if isinstance(leaf, Literal))
            if found := controls.named(text):
                field = slot_word(view.snapshot, slot_of((predicate, value)))
                yield Fault(
                    subject,
                    f"{view.name(subject)} has {found} in its {field}, which XML cannot carry",
                    Command("fix", only="control-characters"),
                    facts=[(subject, predicate, content(value))],
                )


def wrong_values(view: View) -> Iterator[Fault]:
    for predicate in (*_LINKING, *_NAMING):
        wanted, found = ("text", "a link") if predicate in _NAMING else ("a link", "text")
        for subject, value in view.survey.table.get(predicate, ()):
            if isinstance(value, Literal) != (predicate in _NAMING):
                yield Fault(
                    subject,
                    f"{view.name(subject)} has {found} as its skos:{ns.local_id(predicate)}, where "
                    f"SKOS needs {wanted}: {value_text(view.snapshot, value, view.lang)}",
                    by_hand("correct the value"),
                    facts=[(subject, predicate, str(value))],
                )


def undefined_terms(view: View) -> Iterator[Fault]:
    from difflib import get_close_matches

    users = {subject: subject for subject in view.subjects if "/skos/core" in subject}
    table = view.survey.table
    uses = [(s, term) for s, p, value in view.survey.nested for term in (p, value)]
    uses += ((min(s for s, _ in table[p]), p) for p in table.keys() - _SKOS_TERMS)
    for subject, term in chain(uses, *table.values()):
        if isinstance(term, str) and "/skos/core" in term and term not in _SKOS_TERMS:
            users[term] = min(subject, users.get(term, subject))
    known = {ns.local_id(term).lower(): term for term in sorted(_SKOS_TERMS)}
    for term, user in users.items():
        if term not in _SKOS_TERMS and (match := _LIKE_SKOS.fullmatch(term)):
            near = [known[name] for name in get_close_matches(match[1].lower(), known, 1, 0.8)]
            spelt = term.replace(ns.SKOS, "skos:")
            meant = near and (near[0] if spelt == term else near[0].replace(ns.SKOS, "skos:"))
            used_by = f", used by {view.name(user)}," if user != term else ""
            yield Fault(
                user,
                f"{spelt}{used_by} is no term of SKOS"
                + (f". Did you mean {meant}?" if meant else ""),
                by_hand("replace the term"),
                facts=[(term,)],
            )


def non_http(view: View) -> Iterator[Fault]:
    for subject in view.subjects:
        if subject.startswith(NO_BASE):
            yield Fault(
                subject,
                f"{view.name(subject)} has a relative IRI, and the file names no base",
                "add @base or xml:base to the file; else an import takes the scheme's",
            )
        elif not _HOST.match(subject) and not is_blank_label(subject):
            yield Fault(
                subject,
                f"{view.name(subject)} has an IRI that no browser can open",
                Command("set-base", Fill("IRI"))
                if subject in view.survey.concepts
                else by_hand("correct the IRI"),
                mild=subject.lower().startswith(("urn:", "tag:", "mailto:", "info:")),
            )


def no_outside_link(view: View) -> Iterator[Fault]:
    """Outside is another host, or whatever a mapping leads to."""
    survey = view.survey
    concepts = survey.concepts
    hosts = {"", *map(_host, concepts)}
    linked = set()
    for subject, predicate, value in survey.links(*survey.table.keys() - _SAY_NOTHING_OF_MEANING):
        if (subject in concepts) != (value in concepts):
            own, other = (subject, value) if subject in concepts else (value, subject)
            if predicate in (*MAPPINGS, ns.SAME_AS) or _host(other) not in hosts:
                linked.add(own)
    for iri in survey.live - linked:
        yield Fault(
            iri,
            f"{view.name(iri)} has no link to another vocabulary",
            Command("map", view.short(iri), Fill("IRI")),
        )


def example(datatype: str) -> str:
    return _FORMS[datatype.removeprefix(XSD)][1]


def is_ill_typed(literal: Literal) -> bool:
    """A datatype that is not known here allows anything."""
    name = literal.datatype.removeprefix(XSD)
    if name not in _FORMS:
        return False
    match = re.fullmatch(_FORMS[name][0], literal.text)
    if not match:
        return True
    if name in _RANGES:
        # Thirty digits are beyond every bound, and int() refuses a few thousand.
        size = int(literal.text.lstrip("+-0")[:30] or 0)
        low, high = _RANGES[name]
        return not low <= (-size if literal.text[0] == "-" else size) <= high
    parts = match.groupdict()
    if "day" in parts and "month" in parts:
        return int(parts["day"]) > days_in(int(parts.get("year", "2000")[-4:]), int(parts["month"]))
    return False


def _statements(survey: Survey) -> Iterator[Statement]:
    outer = ((s, predicate, v) for predicate, rows in survey.table.items() for s, v in rows)
    return chain(outer, survey.nested)


def _host(iri: str) -> str:
    match = _HOST.match(iri)
    return match[1].lower() if match else ""
