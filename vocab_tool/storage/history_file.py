"""history/LABEL.trig: one version and its changeset. docs/format.md describes the layout."""

import re
from collections.abc import Mapping
from datetime import datetime

from vocab_tool.model import namespaces as ns
from vocab_tool.model.changeset import Action, Changeset, Intent
from vocab_tool.model.derived import version_node
from vocab_tool.model.terms import (
    Blank,
    Description,
    Items,
    Literal,
    Pair,
    integer,
    links,
    text,
    values,
)
from vocab_tool.model.versions import Version
from vocab_tool.storage import plain_blocks
from vocab_tool.storage.snapshot_file import digest
from vocab_tool.storage.turtle_reader import read_graphs
from vocab_tool.storage.turtle_writer import Writer

SUFFIX = ".trig"
# The line that ends the header. What only needs the header reads no further.
HEADER_END = b"\n# Changes\n"

_AUTHOR = ns.SYS + "author"
_MESSAGE = ns.SYS + "message"
_LEVELS = ns.SYS + "levels"
_PREVIOUS_ID = ns.SYS + "previousId"
_SNAPSHOT = ns.SYS + "snapshotSha256"
_DEPARTURES = ns.SYS + "departures"
_OPERATIONS = ns.SYS + "operations"
_ACTION = ns.SYS + "action"
_CONCEPT = ns.SYS + "concept"
_SUMMARY = ns.SYS + "summary"
_PREFIX_ADDED = ns.SYS + "prefixAdded"
_PREFIX_REMOVED = ns.SYS + "prefixRemoved"
_HEADER_ORDER = (
    *(ns.VERSION, ns.IDENTIFIER, ns.CREATED_ON, ns.PREVIOUS_VERSION),
    *(_AUTHOR, _DEPARTURES, _LEVELS, _MESSAGE, _PREVIOUS_ID, _SNAPSHOT),
)
# The header as `render` writes it. A log reads thousands, at a third of a parser's cost.
_USUAL_HEADER = re.compile(
    r"""@prefix version: <(.*)> \.

version:
    a \S+ ;
    \S+ "(.*)" ;
    \S+ "(.*)" ;
    \S+ "(.*)"\^\^\S+ ;
(?:    \S+ <(.*)> ;
)?    sys:author "(.*)" ;
(?:    sys:departures "(.*)"\^\^\S+ ;
)?    sys:levels "(.*)" ;
    sys:message "(.*)" ;
(?:    sys:previousId "(.*)" ;
)?    sys:snapshotSha256 "(.*)" \.
\Z"""
)
_CHANGED_SUBJECT = re.compile(r"\n    (?!_:)([^ \n]*:[^ \n]*)(?=\n)")
_SEAL = re.compile(rb'version: sys:checksum "([0-9a-f]{64})" \.\n*')


def render(version: Version, changes: Changeset, prefixes: Mapping[str, str]) -> bytes:
    theirs = {name: iri for name, iri in prefixes.items() if not iri.startswith(ns.SYS)}
    writer = Writer(theirs | {"sys": ns.SYS}, version.iri)
    parts = [writer.block(version.iri, _header(version)) + HEADER_END.decode()]
    if intent := _intent(changes):
        parts.append(writer.block(version.iri, intent))
    for name, graph in (("deleted", changes.deleted), ("inserted", changes.inserted)):
        if graph:
            parts.append(
                f"<{version.iri}/{name}> {{\n" + "\n".join(writer.blocks(graph, 1)) + "}\n"
            )
    content = "\n".join([writer.head(used_only=True), *parts, ""]).encode()
    return content + f'version: sys:checksum "{digest(content)}" .\n'.encode()


def is_intact(data: bytes) -> bool:
    start = data.rfind(b"version: sys:checksum ")
    seal = _SEAL.fullmatch(data, max(start, 0))
    return seal is not None and seal[1].decode() == digest(data[:start])


def parse_version(data: bytes) -> Version:
    """Raises ValueError or SyntaxError on a file that is not ours."""
    head = data[: data.index(HEADER_END)]
    if usual := _USUAL_HEADER.search(head.decode()):
        iri, *texts = usual.groups("")
        found = dict(zip(_HEADER_ORDER, map(plain_blocks.unescaped, texts), strict=True))
    else:
        ((iri, pairs),) = read_graphs(head).get("", {}).items()
        found = {name: text(pairs, name) or "".join(links(pairs, name)) for name in _HEADER_ORDER}
    return Version(
        label=found[ns.VERSION],
        id=found[ns.IDENTIFIER],
        date=datetime.fromisoformat(found[ns.CREATED_ON]),
        author=found[_AUTHOR],
        message=found[_MESSAGE],
        base=iri.removesuffix(f"version/{found[ns.VERSION]}"),
        levels=found[_LEVELS],
        previous_iri=found[ns.PREVIOUS_VERSION],
        previous_id=found[_PREVIOUS_ID],
        snapshot_sha256=found[_SNAPSHOT],
        departures=int(found[_DEPARTURES] or 0),
    )


def changed_subjects(data: bytes) -> set[str]:
    """The IRIs whose statements a version changes, without parsing those."""
    head, _, changes = data.decode().partition(HEADER_END.decode())
    names = plain_blocks.Names(plain_blocks.prefixes_in(head))
    return {names[name] for name in _CHANGED_SUBJECT.findall(changes)}


def parse_changes(data: bytes, version: Version) -> Changeset:
    graphs = read_graphs(data)
    pairs = graphs[""][version.iri]
    operations = [
        item
        for found in values(pairs, _OPERATIONS)
        if isinstance(found, Items)
        for item in found.items
    ]
    return Changeset(
        inserted=graphs.get(f"{version.iri}/inserted", {}),
        deleted=graphs.get(f"{version.iri}/deleted", {}),
        prefixes_added=_prefixes(pairs, _PREFIX_ADDED),
        prefixes_removed=_prefixes(pairs, _PREFIX_REMOVED),
        intents=tuple(_operation(item.pairs) for item in operations if isinstance(item, Blank)),
    )


def _header(version: Version) -> set[Pair]:
    texts = {
        _AUTHOR: version.author,
        _MESSAGE: version.message,
        _LEVELS: version.levels,
        _PREVIOUS_ID: version.previous_id,
        _SNAPSHOT: version.snapshot_sha256,
    }
    pairs = version_node(version) | {
        (name, Literal(value)) for name, value in texts.items() if value
    }
    pairs.add((ns.TYPE, ns.SYSTEMATICS))
    pairs.add((ns.CREATED_ON, Literal(version.date.isoformat(), datatype=ns.XSD + "dateTime")))
    if version.departures:
        pairs.add((_DEPARTURES, integer(version.departures)))
    return pairs


def _intent(changes: Changeset) -> list[Pair]:
    pairs: list[Pair] = [
        (predicate, Literal(f"{name}: {namespace}"))
        for predicate, prefixes in (
            (_PREFIX_ADDED, changes.prefixes_added),
            (_PREFIX_REMOVED, changes.prefixes_removed),
        )
        for name, namespace in prefixes.items()
    ]
    if changes.intents:
        pairs.append((_OPERATIONS, Items(tuple(map(_operation_node, changes.intents)))))
    return pairs


def _operation_node(operation: Intent) -> Blank:
    pairs: list[Pair] = [(_ACTION, Literal(operation.action.value))]
    pairs += [(_CONCEPT, operation.concept)] if operation.concept else []
    pairs += [(_SUMMARY, Literal(operation.summary))] if operation.summary else []
    pairs += [(ns.IS_REPLACED_BY, successor) for successor in operation.replaced_by]
    return Blank(frozenset(pairs))


def _operation(pairs: Description) -> Intent:
    concept, successors = "".join(links(pairs, _CONCEPT)), links(pairs, ns.IS_REPLACED_BY)
    return Intent(Action(text(pairs, _ACTION)), concept, tuple(successors), text(pairs, _SUMMARY))


def _prefixes(pairs: Description, predicate: str) -> dict[str, str]:
    found = (v.text.partition(": ") for v in values(pairs, predicate) if isinstance(v, Literal))
    return {name: namespace for name, _, namespace in found}
