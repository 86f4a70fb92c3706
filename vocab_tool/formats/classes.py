"""A hierarchy of OWL or RDFS classes as concepts."""

import re
from collections import Counter, defaultdict
from urllib.parse import unquote

from vocab_tool.formats import tally
from vocab_tool.messages import Message, Option
from vocab_tool.model import derived
from vocab_tool.model import namespaces as ns
from vocab_tool.model.hierarchy import reachable
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import (
    TRUE,
    Blank,
    Description,
    Graph,
    Items,
    Literal,
    Pair,
    is_blank_label,
    links,
    literals,
    values,
)
from vocab_tool.model.wording import counted, listed, quoted

_RETIRED = (ns.TYPE, ns.OWL + "DeprecatedClass")
_TYPED = frozenset({(ns.TYPE, ns.OWL + "Class"), (ns.TYPE, ns.RDFS + "Class"), _RETIRED})
# An editor declares the classes of these too, and owl:Thing is above everything.
_BUILT_IN = (ns.RDF, ns.RDFS, ns.OWL, ns.XSD, ns.SKOS, ns.SKOSXL)
_OBO = "http://purl.obolibrary.org/obo/"
_IN_SKOS = {
    _OBO + "IAO_0000115": ns.DEFINITION,
    _OBO + "IAO_0000112": ns.SKOS + "example",
    _OBO + "IAO_0000116": ns.SKOS + "editorialNote",
    _OBO + "IAO_0000118": ns.ALT_LABEL,
    _OBO + "IAO_0100001": ns.IS_REPLACED_BY,
    "http://www.geneontology.org/formats/oboInOwl#hasExactSynonym": ns.ALT_LABEL,
}
_BETWEEN_WORDS = re.compile(r"_+|(?<=[a-z])(?=[A-Z])")


def as_concepts(
    name: str, graph: Graph, current: Snapshot, remarks: list[str], *, asked: bool = False
) -> Graph:
    """The classes become concepts if the file has no others, or if they are concepts already."""
    found = _classes(graph)
    if not found:
        return graph
    as_it_is = Snapshot(current.settings, derived.one_hierarchy(graph))
    concepts = set(as_it_is.concepts())
    found -= concepts
    telling = (ns.SUBCLASS_OF, ns.LABEL, ns.PREF_LABEL)
    if not any(p in telling for iri in found for p, _ in graph[iri]):
        return graph
    if concepts and not asked and not any(map(current.is_concept, found)):
        if len(found) > len(concepts):
            remarks.append(
                Message(
                    f"{name} has {counted(len(found), 'class')} beside its "
                    f"{counted(len(concepts), 'concept')}. They are kept, but are not in the "
                    "tree; ",
                    Option("classes"),
                    " makes concepts of them.",
                )
            )
        return graph
    result = graph | {iri: _as_concept(iri, graph[iri]) for iri in found}
    remarks += _account(name, graph, result, found)
    return result


def _classes(graph: Graph) -> set[str]:
    """Without the subclasses of SKOS's own: those are kinds of concept, not concepts."""
    below: dict[str, list[str]] = defaultdict(list)
    found = set()
    for subject, pairs in graph.items():
        for parent in links(pairs, ns.SUBCLASS_OF):
            below[parent].append(subject)
        if not _TYPED.isdisjoint(pairs) or any(p == ns.SUBCLASS_OF for p, _ in pairs):
            found.add(subject)
    in_skos = [iri for iri in below if iri.startswith((ns.SKOS, ns.SKOSXL))]
    return set(filter(_is_own, found)) - reachable(in_skos, below.__getitem__)


def _is_own(iri: str) -> bool:
    return not iri.startswith(_BUILT_IN) and not is_blank_label(iri)


def _as_concept(iri: str, pairs: Description) -> Description:
    """A statement is respelt and not doubled, so that an edit leaves no stale twin."""
    defined = any(_IN_SKOS.get(p, p) == ns.DEFINITION for p, _ in pairs)
    spelling = _IN_SKOS | {ns.COMMENT: ns.NOTE if defined else ns.DEFINITION}
    result: set[Pair] = {(ns.TYPE, ns.CONCEPT)}
    for predicate, value in pairs:
        if (
            predicate == ns.SUBCLASS_OF
            and isinstance(value, str)
            and _is_own(value)
            and value != iri
        ):
            predicate = ns.BROADER
        elif isinstance(value, str if spelling.get(predicate) == ns.IS_REPLACED_BY else Literal):
            predicate = spelling.get(predicate, predicate)
        result.add((predicate, value))
    spoken = {label.lang for label in literals(pairs, ns.PREF_LABEL)}
    for label in literals(pairs, ns.LABEL):
        result.remove((ns.LABEL, label))
        result.add((ns.ALT_LABEL if label.lang in spoken else ns.PREF_LABEL, label))
        spoken.add(label.lang)
    if not spoken:
        result.add((ns.PREF_LABEL, _label_from(iri)))
    result -= {(ns.ALT_LABEL, label) for label in literals(result, ns.PREF_LABEL)}
    if not links(result, ns.BROADER):
        result.update((ns.BROADER, parent) for parent in _implied_parents(pairs) if parent != iri)
    if _RETIRED in pairs:
        result.add((ns.DEPRECATED, TRUE))
    return frozenset(result)


def _label_from(iri: str) -> Literal:
    return Literal(_BETWEEN_WORDS.sub(" ", unquote(ns.local_id(iri))).strip() or iri)


def _implied_parents(pairs: Description) -> list[str]:
    """What is defined as "a waterway that is dug" is a waterway."""
    expressions = [*values(pairs, ns.OWL + "equivalentClass"), *values(pairs, ns.SUBCLASS_OF)]
    return [
        member
        for each in (pairs, *(x.pairs for x in expressions if isinstance(x, Blank)))
        for members in values(each, ns.OWL + "intersectionOf")
        if isinstance(members, Items)
        for member in members.items
        if isinstance(member, str) and _is_own(member)
    ]


def _account(name: str, before: Graph, after: Graph, found: set[str]) -> list[str]:
    remarks = [
        f"Read {name} as a hierarchy of classes. {counted(len(found), 'class')}: "
        f"{tally.outcome(after)}. Their labels, comments and superclasses are now said in SKOS."
    ]
    named = (ns.LABEL, ns.PREF_LABEL)
    if bare := sorted(i for i in found if not any(literals(before[i], p) for p in named)):
        examples = listed((quoted(_label_from(iri).text) for iri in bare), most=3)
        remarks.append(
            f"{counted(len(bare), 'class')} with no label got one from the IRI: {examples}."
        )
    kept: Counter[str] = Counter()
    for iri, pairs in after.items():
        if iri in found:
            kept["restrictions and other unnamed superclasses"] += sum(
                not isinstance(x, str) or is_blank_label(x) for x in values(pairs, ns.SUBCLASS_OF)
            )
            kept["superclasses that the file only names"] += sum(
                parent not in after for parent in links(pairs, ns.BROADER)
            )
        elif any(kind.endswith("Property") for kind in links(pairs, ns.TYPE)):
            kept["properties"] += 1
        elif not found.isdisjoint(links(pairs, ns.TYPE)):
            kept["individuals"] += 1
    if +kept:
        remarks.append(f"Kept, but not in the tree: {tally.by_number(+kept)}.")
    return remarks
