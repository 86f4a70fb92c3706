"""RDF as a format: the scheme that its statements describe, and a version as plain SKOS."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from vocab_tool.errors import BadInput
from vocab_tool.formats import ardo, classes, interface, jskos, rdf_in, rdf_out
from vocab_tool.formats.source import Source
from vocab_tool.messages import Command, Fill, Message
from vocab_tool.model import derived, parts
from vocab_tool.model import namespaces as ns
from vocab_tool.model.derived import with_edits
from vocab_tool.model.labels import ordered
from vocab_tool.model.link_kinds import with_plain_links
from vocab_tool.model.snapshot import Snapshot, stored_level
from vocab_tool.model.terms import Graph, text, values
from vocab_tool.model.wording import counted, listed
from vocab_tool.storage.history import History
from vocab_tool.storage.turtle_reader import Raw

_IDENTIFIER = re.compile(rb'identifier.{0,60}?[">]([0-9a-f-]{36})["<]', re.DOTALL)


def sniff(incoming: interface.Incoming) -> bool:
    return rdf_in.is_rdf(incoming.source)


def read(incoming: interface.Incoming) -> interface.Opened:
    incoming.refuse_sheet_options("RDF")
    ids = {found.decode() for each in incoming.sources for found in _IDENTIFIER.findall(each.data)}
    stamp = next(filter(None, map(jskos.stamp_of, incoming.sources)), None)
    return interface.Opened(partial(_read, incoming.sources, stamp), stamp, ids)


def write(outgoing: interface.Outgoing) -> bytes:
    history, label, snapshot = outgoing.history, outgoing.label, outgoing.snapshot
    graph = derived.skos_graph(snapshot, history.version(label), history.past(label))
    return rdf_out.writer(outgoing.suffix, exact=outgoing.exact)(graph, snapshot.prefixes)


def _read(
    sources: Sequence[Source],
    stamp: interface.Stamp | None,
    history: History,
    options: interface.ImportOptions,
) -> interface.Proposal:
    parsed = rdf_in.parse(sources, history.settings.base, options.context)
    return propose(listed(source.name for source in sources), parsed, history, options, stamp)


def propose(
    names: str,
    parsed: rdf_in.Parsed,
    history: History,
    options: interface.ImportOptions,
    stamp: interface.Stamp | None = None,
) -> interface.Proposal:
    """`stamp` is that of JSKOS which we exported."""
    graph, remarks = ardo.without_records(parsed.graph(), parsed.remarks), parsed.remarks
    based_on = origin(graph, history)
    stages: list[interface.Stage] = []
    if options.partial:
        snapshot = _as_part(graph, history, based_on)
    elif based_on:
        snapshot = returned(graph, history, based_on)
    elif based_on := interface.origin(stamp, history, names, remarks):
        snapshot = jskos.returned(graph, history, based_on)
    else:
        graph = classes.as_concepts(names, graph, history.current, remarks, asked=options.classes)
        has_levels = any(map(stored_level, graph.values())) and not ardo.was_free(graph)
        levels = options.levels or ("strict" if has_levels else "free")
        levels = options.levels or history.settings.levels if history.labels else levels
        if has_levels and levels == "free":
            remarks.append("A free scheme stores no levels, so ArDO's classes were left out.")
        stages = _stages(graph, names, history, levels)
        snapshot = Snapshot(replace(history.settings, levels=levels), stages[-1].graph)
    if not snapshot.concepts() and (not based_on or history.at(based_on).concepts()):
        raise BadInput(
            f"{names} holds no concept: nothing in it is a skos:Concept, or has both a preferred "
            "label and a place in a hierarchy. Check that it is the right file."
        )
    if not history.labels:
        snapshot.settings = interface.suggested_settings(snapshot)
        remarks += _first_remarks(snapshot, parsed.raw, options)
    if parsed.comments:
        remarks.append(
            Message(
                f"Comments are not kept; {names} has "
                f"{counted(len(parsed.comments), 'comment line')}. ",
                Command("edit", Fill("X"), note=Fill("TEXT")),
                " keeps a remark with its concept.",
            )
        )
    snapshot.prefixes = parsed.prefixes
    rebuilds = not history.labels and stages and stages[-1].label
    return interface.Proposal(
        snapshot,
        based_on,
        remarks,
        stages=stages if rebuilds else (),
        has_dates=not options.partial or any(values(x, ns.MODIFIED) for x in graph.values()),
        is_whole=True,
        is_part=options.partial,
    )


def origin(graph: Graph, history: History) -> str | None:
    """The label of the version of ours that a file names."""
    nodes = derived.version_nodes(graph)
    nodes = [node for node in nodes if derived.POINTER in graph[node]] or nodes
    return history.with_id(text(graph[nodes[0]], ns.IDENTIFIER)) if len(nodes) == 1 else None


def returned(graph: Graph, history: History, label: str) -> Snapshot:
    """A version with the edits that were made to its current.ttl or to one of its exports."""
    stored, version = history.at(label), history.version(label)
    if ardo.version_nodes(graph):
        written, graph = (
            ardo.stages(ardo.as_skos(each), "")[-1].graph
            for each in (ardo.all_versions(history, label), graph)
        )
        return with_edits(stored, written, graph)
    nodes = derived.version_nodes(graph)
    if any((ns.TYPE, ns.SYSTEMATICS) in graph[node] for node in nodes) or not nodes:
        written = derived.snapshot_graph(stored, version)
    else:
        written = derived.skos_graph(stored, version, history.past(label))
    nodes.append(version.iri)
    return with_edits(stored, *(derived.without_versions(each, nodes) for each in (written, graph)))


def _as_part(graph: Graph, history: History, based_on: str | None) -> Snapshot:
    graph = derived.without_versions(ardo.as_skos(graph), derived.version_nodes(graph))
    graph = _without(derived.one_hierarchy(graph), derived.stubs(history.current, history.past()))
    return parts.overlaid(history.at(based_on) if based_on else history.current, graph)


def as_it_stands(graph: Graph, history: History) -> Snapshot:
    """A file that came from no version of ours."""
    return Snapshot(
        history.settings, _stages(graph, "", history, history.settings.levels)[-1].graph
    )


def _stages(graph: Graph, names: str, history: History, levels: str) -> list[interface.Stage]:
    """A plain file is one stage with no label."""
    graph = ardo.as_skos(graph)
    if ardo.version_nodes(graph):
        stages = ardo.stages(graph, names)
    else:
        graph = derived.without_versions(graph, derived.version_nodes(graph))
        stages = [interface.Stage("", with_plain_links(derived.one_hierarchy(graph)), {})]
    stubs = derived.stubs(history.current, history.past())
    return [replace(s, graph=_levelled(_without(s.graph, stubs), history, levels)) for s in stages]


def _without(graph: Graph, stubs: Graph) -> Graph:
    return {
        s: pairs
        for s, pairs in graph.items()
        if not (s in stubs and derived.is_stub(pairs, stubs[s]))
    }


def _levelled(graph: Graph, history: History, levels: str) -> Graph:
    if levels == "free":
        return derived.without_levels(graph)
    return derived.with_levels(Snapshot(history.settings, graph), history.current)


def _first_remarks(snapshot: Snapshot, raw: Raw, options: interface.ImportOptions) -> list[str]:
    remarks = interface.advice_on_levels(snapshot, options)
    if snapshot.settings.order == "label" and _has_own_order(snapshot, raw):
        remarks.append(
            Message(
                "The order of statements in the file is not kept: siblings are sorted by label. ",
                Command("reorder", Fill("X"), before=Fill("Y")),
                " sets an order of your own, and so do notations after ",
                Command("schemes edit", order="notation"),
                ".",
            )
        )
    return remarks


def _has_own_order(snapshot: Snapshot, raw: Raw) -> bool:
    """Whether siblings stand in an order that is neither that of their labels nor of their IRIs."""
    siblings: dict[tuple[str, str], list[str]] = defaultdict(list)
    for subject, pairs in raw.items():
        for predicate, value in pairs:
            if predicate in (ns.NARROWER, ns.HAS_TOP_CONCEPT) and isinstance(value, str):
                siblings[subject, predicate].append(value)
            elif predicate == ns.BROADER and isinstance(value, str):
                siblings[value, predicate].append(subject)
    return any(
        found not in (sorted(found), ordered(snapshot, found)) for found in siblings.values()
    )
