"""ArDO's own graph: every concept linked to every version that it is in."""

import re
from collections import defaultdict

from vocab_tool.errors import BadInput
from vocab_tool.formats import rdf_out
from vocab_tool.formats.interface import Outgoing, Stage
from vocab_tool.messages import Command, Message
from vocab_tool.model import derived
from vocab_tool.model import namespaces as ns
from vocab_tool.model.labels import labels, natural
from vocab_tool.model.snapshot import LEVEL_TYPES, Snapshot, stored_level
from vocab_tool.model.terms import Description, Graph, Literal, Pair, links, literals, text
from vocab_tool.model.versions import is_label, label_key
from vocab_tool.storage.history import History

_FINDING_AID, _RECORD = (ns.TYPE, ns.SYS + "FindingAid"), (ns.TYPE, ns.ARDO + "Record")
LIMITATION = Message(
    "ArDO's graph says which concepts were in each version. It gives each its latest "
    "labels and parents, and cannot show a rename or a move; ",
    Command("diff"),
    " and ",
    Command("cq"),
    " can.",
)
_LEVELS = ns.SYS + "levels"
_SYSTEMATICS: Pair = (ns.TYPE, ns.SYSTEMATICS)
# Only where an IRI begins: after < in Turtle, or as the value of an XML attribute or JSON key.
_START = r"""(<|=\s*["']|ENTITY\s+\S+\s+["']|"\s*:\s*\[?\s*")"""
_MISSPELT_ARDO = re.compile(_START + r"(?:w3id\.org/ardo/(?:2\.0/)?|https?://w3id\.org/ardo/2\.0/)")
_MISSPELT_PAV = re.compile(_START + r"http://purl\.org/pav/2\.3#")


def write(outgoing: Outgoing) -> bytes:
    outgoing.remark(LIMITATION)
    graph = all_versions(outgoing.history, outgoing.label)
    return rdf_out.WRITERS[outgoing.suffix](graph, outgoing.snapshot.prefixes)


def with_mended_namespaces(source: str) -> str:
    """ArDO's files give its namespace no scheme, which a parser would take for a relative IRI."""
    if "w3id.org/ardo/" not in source:
        return source
    return _MISSPELT_PAV.sub(rf"\1{ns.PAV}", _MISSPELT_ARDO.sub(rf"\1{ns.ARDO}", source))


def all_versions(history: History, until: str) -> Graph:
    members: dict[str, list[Pair]] = defaultdict(list)
    graph: Graph = {}
    present: set[str] = set()
    for version, snapshot in history.steps():
        changes = history.changes(version.label)
        for iri, operation in changes.departures.items():
            present.discard(iri)
            graph[iri] |= {(ns.IS_REPLACED_BY, successor) for successor in operation.replaced_by}
        touched = {iri for iri in changes.subjects if snapshot.is_concept(iri)}
        touched.update(*map(snapshot.parents, list(touched)))
        present |= touched
        graph |= _described(snapshot, touched)
        link = (ns.HAS_VERSION, version.iri)
        for iri in present:
            members[iri].append(link)
        graph[version.iri] = frozenset(
            derived.version_node(version)
            | {_SYSTEMATICS, (ns.LABEL, Literal(version.label)), (_LEVELS, Literal(version.levels))}
            | {(ns.CREATED_ON, Literal(version.date.isoformat(), datatype=ns.XSD + "dateTime"))}
            | ({derived.POINTER} if version.label == until else set())
        )
        if version.label == until:
            graph |= snapshot.statements() | _described(snapshot, present)
            break
    return {subject: pairs.union(members.get(subject, ())) for subject, pairs in graph.items()}


def _described(snapshot: Snapshot, concepts: set[str]) -> Graph:
    """With the classes, parent links and labels that the paper's queries ask for."""
    graph = {}
    for iri in concepts:
        pairs = set(snapshot[iri])
        level = stored_level(snapshot[iri]) or derived.level_by_depth(snapshot, iri)
        pairs.add(LEVEL_TYPES[level])
        if level in derived.ARDO_PARENT:
            pairs.update((derived.ARDO_PARENT[level], parent) for parent in snapshot.parents(iri))
        if not literals(pairs, ns.LABEL):
            pairs.update((ns.LABEL, label) for label in labels(snapshot, iri))
        graph[iri] = frozenset(pairs)
    return graph


def version_nodes(graph: Graph) -> list[str]:
    """Those of a graph of all versions. The one node of a current.ttl does not make it one."""
    nodes = [subject for subject, pairs in graph.items() if _SYSTEMATICS in pairs]
    snapshots = [n for n in derived.version_nodes(graph) if not text(graph[n], _LEVELS)]
    return [] if len(nodes) == 1 and nodes == snapshots else nodes


def as_skos(graph: Graph) -> Graph:
    """What has one of ArDO's classes is a concept, and its rdfs:label is its preferred label."""
    in_ardo_form = bool(version_nodes(graph))
    result = dict(graph)
    for subject, pairs in graph.items():
        if stored_level(pairs):
            names, preferred = literals(pairs, ns.LABEL), literals(pairs, ns.PREF_LABEL)
            if not preferred or (in_ardo_form and names == preferred):
                pairs = pairs - {(ns.LABEL, x) for x in names} | {(ns.PREF_LABEL, x) for x in names}
            result[subject] = pairs | {(ns.TYPE, ns.CONCEPT)}
    return result


def was_free(graph: Graph) -> bool:
    """Whether we derived the graph's classes from depth."""
    current = [pairs for pairs in graph.values() if derived.POINTER in pairs]
    return any(text(pairs, _LEVELS) == "free" for pairs in current)


def stages(graph: Graph, source: str) -> list[Stage]:
    """The versions in order. A concept that names no version is taken to be in all of them."""
    nodes = _in_order(graph, source)
    stated = {
        s: set(links(pairs, ns.HAS_VERSION)).intersection(nodes) for s, pairs in graph.items()
    }
    whole = derived.one_hierarchy(derived.without_versions(graph, nodes))
    found: list[Stage] = []
    for node, label in nodes.items():
        absent = {s for s in whole if stated.get(s) and node not in stated[s]}
        kept = {
            subject: _without_links(
                pairs, absent, lasts=not stated.get(subject) or list(nodes)[-1] in stated[subject]
            )
            for subject, pairs in whole.items()
            if subject not in absent
        }
        left = absent & found[-1].graph.keys() if found else set()
        replaced_by = {
            iri: [s for s in links(whole[iri], ns.IS_REPLACED_BY) if s in kept] for iri in left
        }
        found.append(Stage(label, {s: pairs for s, pairs in kept.items() if pairs}, replaced_by))
    return found


def _without_links(pairs: Description, absent: set[str], *, lasts: bool) -> Description:
    """A concept that left names its successors in the graph, but did not while it was there."""
    dropped = {(p, v) for p, v in pairs if v in absent or (p == ns.IS_REPLACED_BY and not lasts)}
    return pairs - dropped if dropped else pairs


def _in_order(graph: Graph, source: str) -> dict[str, str]:
    """Version node to label, by pav:previousVersion where it is stated and else by label."""
    written = {
        node: (text(graph[node], ns.VERSION) or text(graph[node], ns.LABEL)).strip()
        for node in version_nodes(graph)
    }
    waiting = sorted(written, key=lambda node: natural(written[node] or node))
    order: list[str] = []
    while waiting:
        ready = (n for n in waiting if not set(links(graph[n], ns.PREVIOUS_VERSION)) & set(waiting))
        node = next(ready, None)
        if node is None:
            raise BadInput(
                f"{source}: its versions follow each other in a circle. Mend pav:previousVersion."
            )
        waiting.remove(node)
        order.append(node)
    names = [written[node] for node in order]
    keys = [label_key(name) for name in names if is_label(name)]
    if len(keys) < len(names) or keys != sorted(set(keys)):
        names = [f"1.{number}" for number in range(len(order))]
    return dict(zip(order, names, strict=True))


def without_records(graph: Graph, remarks: list[str]) -> Graph:
    """Our own export holds the workspace's records too, and they are no part of the scheme."""
    if not any(_FINDING_AID in pairs for pairs in graph.values()):
        return graph
    records = {s for s, pairs in graph.items() if _RECORD in pairs or _FINDING_AID in pairs}
    marks = frozenset((ns.ARDO + "tag_of", record) for record in records)
    remarks.append("The records in the file were left out: only the scheme is imported.")
    kept = ((s, pairs - marks) for s, pairs in graph.items() if s not in records)
    return {subject: pairs for subject, pairs in kept if pairs}
