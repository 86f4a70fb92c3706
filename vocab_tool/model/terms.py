"""RDF as plain immutable values.

An IRI is a `str`. A blank-node structure is one value, a `Blank` or an `Items`, and is equal to
any other with the same content. Only a blank node that cannot stand inline is a `str` too, with a
label (`_:b…`) made from its content; see `blanks`.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from typing import NamedTuple, TypeAlias

from vocab_tool.errors import BadInput
from vocab_tool.model.namespaces import NIL, XSD


class Literal(NamedTuple):
    """A literal as it was written. A plain string has neither language nor datatype."""

    text: str
    lang: str = ""
    datatype: str = ""


class Blank(NamedTuple):
    """An inline blank node. `twin` tells apart equal ones that are values of one property."""

    pairs: frozenset[Pair]
    twin: int = 0


class Items(NamedTuple):
    """A well-formed RDF list with at least one item."""

    items: tuple[Term, ...]


Term: TypeAlias = str | Literal | Blank | Items
Pair: TypeAlias = tuple[str, Term]
Statement: TypeAlias = tuple[str, str, Term]
Description: TypeAlias = frozenset[Pair]
# Subject to description. No description is empty.
Graph: TypeAlias = dict[str, Description]

EMPTY: Description = frozenset()
TRUE = Literal("true", datatype=XSD + "boolean")

LANGUAGE_TAG = re.compile(r"[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*")
_ABSOLUTE_IRI = re.compile(r'[A-Za-z][A-Za-z0-9+.-]*:[^\x00-\x20<>"{}|\\^`\x7f\ud800-\udfff]+')


def graph_of(statements: Iterable[Statement]) -> Graph:
    grouped: dict[str, list[Pair]] = {}
    for subject, predicate, value in statements:
        grouped.setdefault(subject, []).append((predicate, value))
    return {subject: frozenset(pairs) for subject, pairs in grouped.items()}


def statements_of(graph: Mapping[str, Description]) -> Iterator[Statement]:
    for subject, pairs in graph.items():
        for predicate, value in pairs:
            yield subject, predicate, value


def union(*graphs: Mapping[str, Description]) -> Graph:
    joined: Graph = {}
    for graph in graphs:
        for subject, pairs in graph.items():
            joined[subject] = joined[subject] | pairs if subject in joined else pairs
    return joined


def values(pairs: Iterable[Pair], predicate: str) -> list[Term]:
    return [value for name, value in pairs if name == predicate]


def links(pairs: Iterable[Pair], predicate: str) -> list[str]:
    return sorted(value for name, value in pairs if name == predicate and isinstance(value, str))


def literals(pairs: Iterable[Pair], predicate: str) -> list[Literal]:
    return sorted(v for name, v in pairs if name == predicate and isinstance(v, Literal))


def text(pairs: Iterable[Pair], predicate: str) -> str:
    """The text of a property that has one literal, or the empty string."""
    found = literals(pairs, predicate)
    return found[0].text if found else ""


def integer(number: int) -> Literal:
    return Literal(str(number), datatype=XSD + "integer")


def is_blank_label(term: Term) -> bool:
    return isinstance(term, str) and term.startswith("_:")


def is_iri(candidate: str) -> bool:
    """Whether the text is an absolute IRI that Turtle can hold as it is."""
    return _ABSOLUTE_IRI.fullmatch(candidate) is not None


def leaves(term: Term) -> Iterator[str | Literal]:
    """Every IRI and literal in a value, however deep."""
    if isinstance(term, Blank):
        for _, value in term.pairs:
            yield from leaves(value)
    elif isinstance(term, Items):
        for item in term.items:
            yield from leaves(item)
    else:
        yield term


def rewritten(term: Term, change: Callable[[str], str]) -> Term:
    """The value with `change` applied to each IRI in it."""
    if isinstance(term, str):
        return change(term)
    if isinstance(term, Blank):
        return Blank(frozenset((change(p), rewritten(v, change)) for p, v in term.pairs), term.twin)
    if isinstance(term, Items):
        return Items(tuple(rewritten(item, change) for item in term.items))
    return term


def renamed(graph: Mapping[str, Description], new_iris: Mapping[str, str]) -> Graph:
    """The graph with IRIs exchanged, wherever they stand."""

    def change(iri: str) -> str:
        return new_iris.get(iri, iri)

    return graph_of(
        (change(s), change(p), rewritten(o, change)) for s, p, o in statements_of(graph)
    )


def list_of(items: Iterable[Term]) -> Term:
    found = tuple(items)
    return Items(found) if found else NIL


def sort_key(term: Term) -> tuple[int, str, str, str]:
    """The one order of values: IRIs, literals by language, then structures by content."""
    if isinstance(term, str):
        return 0, term, "", ""
    if isinstance(term, Literal):
        return 1, term.lang, term.text, term.datatype
    return 2, content(term), "", ""


def pair_key(pair: Pair) -> tuple[str, tuple[int, str, str, str]]:
    return pair[0], sort_key(pair[1])


def content(term: Term) -> str:
    """A text that is the same for two values exactly when they are equal."""
    if isinstance(term, str):
        return f"<{term}>"
    if isinstance(term, Literal):
        escaped = term.text.replace("\\", "\\\\").replace('"', '\\"')
        return f'"{escaped}"@{term.lang}^{term.datatype}'
    if isinstance(term, Items):
        return "(" + " ".join(map(content, term.items)) + ")"
    return "[" + " ".join(sorted(f"<{p}> {content(v)}" for p, v in term.pairs)) + f"]{term.twin}"


@cache
def usual_case(tag: str) -> str:
    """A language tag as BCP 47 spells it: en-GB, zh-Hant."""
    parts = tag.lower().split("-")
    for position in range(1, len(parts)):
        if len(parts[position - 1]) == 1:
            break  # extensions and private use stay in lower case
        if len(parts[position]) == 2:
            parts[position] = parts[position].upper()
        elif len(parts[position]) == 4 and parts[position].isalpha():
            parts[position] = parts[position].title()
    return "-".join(parts)


def language_tag(typed: str) -> str:
    """A language that a person typed, checked and in its usual case."""
    tag = typed.strip().replace("_", "-")
    if not LANGUAGE_TAG.fullmatch(tag) or len(tag.split("-")[0]) > 3:
        raise BadInput(f'"{typed}" is not a language tag. Write one like en, de or pt-BR.')
    return usual_case(tag)
