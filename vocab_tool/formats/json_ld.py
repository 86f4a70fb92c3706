"""What JSON-LD needs beyond a parser."""

import json
from collections.abc import Mapping
from typing import Any

from vocab_tool.errors import BadInput
from vocab_tool.formats import foreign
from vocab_tool.formats.source import Source
from vocab_tool.messages import Fill, Option
from vocab_tool.model import limits
from vocab_tool.model import namespaces as ns
from vocab_tool.model.terms import Blank, Graph, Items, Literal, Pair, Term, leaves, sort_key
from vocab_tool.storage.turtle_reader import bracket_depth
from vocab_tool.storage.turtle_writer import in_order


def checked(name: str, text: str, context: Source | None) -> str:
    """The text, with the local copy in the place of every remote context."""
    limits.refuse_nesting(name, bracket_depth(text))
    replaced = []

    def local(found: Any) -> list[Any]:
        if isinstance(found, dict) and "@import" in found:
            return [*local(found.pop("@import")), found]
        if not isinstance(found, str):
            return [found]
        if context is None:
            raise BadInput(
                f"{name} takes its JSON-LD context from {found}, and nothing is fetched from "
                "the network.\n"
                "Download that file, and pass it with ",
                Option("context", Fill("FILE")),
                ".",
            )
        replaced.append(found)
        copy = json.loads(checked(context.name, context.text(), None))
        copy = copy.get("@context", copy) if isinstance(copy, dict) else copy
        return copy if isinstance(copy, list) else [copy]

    def inline(node: dict[str, Any]) -> dict[str, Any]:
        if "@context" in node:
            stated = node["@context"] if isinstance(node["@context"], list) else [node["@context"]]
            node["@context"] = [part for each in stated for part in local(each)]
        return node

    try:
        document = json.loads(text, object_hook=inline)
    except json.JSONDecodeError as error:
        raise foreign.unsound(name, error.lineno, "JSON", error.msg) from None
    return json.dumps(document) if replaced else text


def write(graph: Graph, prefixes: Mapping[str, str]) -> bytes:
    """rdflib's writer turns typed literals into JSON numbers, which would lose their spelling."""
    schemes = {
        leaf.partition(":")[0]
        for subject, pairs in graph.items()
        for predicate, value in pairs
        for leaf in (subject, predicate, *leaves(value))
        if isinstance(leaf, str)
    }
    usable = {n: iri for n, iri in prefixes.items() if n and n not in schemes and iri[-1] in "/#"}
    context: dict[str, str] = {}

    def short(iri: str) -> str:
        namespace, local = ns.split(iri)
        for name in sorted(name for name in usable if usable[name] == namespace):
            if namespace + local == iri:
                context[name] = namespace
                return f"{name}:{local}"
        return iri

    def node(pairs: frozenset[Pair]) -> dict[str, Any]:
        grouped: dict[str, list[Any]] = {}
        for predicate, term in sorted(
            pairs, key=lambda pair: (pair[0] != ns.TYPE, pair[0], sort_key(pair[1]))
        ):
            if predicate == ns.TYPE and isinstance(term, str):
                grouped.setdefault("@type", []).append(short(term))
            else:
                grouped.setdefault(short(predicate), []).append(value(term))
        return {key: found[0] if len(found) == 1 else found for key, found in grouped.items()}

    def value(term: Term) -> Any:
        if isinstance(term, Blank):
            return node(term.pairs)
        if isinstance(term, Items):
            return {"@list": [value(item) for item in term.items]}
        if not isinstance(term, Literal):
            return {"@id": term}
        if term.lang:
            return {"@value": term.text, "@language": term.lang}
        return {"@value": term.text, "@type": short(term.datatype)} if term.datatype else term.text

    nodes = [{"@id": subject} | node(graph[subject]) for subject in in_order(graph)]
    document = {"@context": dict(sorted(context.items())), "@graph": nodes}
    return json.dumps(document, ensure_ascii=False, indent=2).encode() + b"\n"
