"""current.ttl: the current version as an ArDO snapshot."""

from collections.abc import Mapping
from hashlib import sha256
from typing import NamedTuple

from vocab_tool.model import derived
from vocab_tool.model import namespaces as ns
from vocab_tool.model.settings import Settings
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import Graph, Pair, links
from vocab_tool.model.versions import Version
from vocab_tool.storage import plain_blocks
from vocab_tool.storage.blocks import Blocks
from vocab_tool.storage.turtle_reader import read_own
from vocab_tool.storage.turtle_writer import VERSION_PREFIX, Writer, is_scheme

NAME = "current.ttl"
_FEW = 1000


class Written(NamedTuple):
    """A version, and the bytes that `render` gave for it."""

    snapshot: Snapshot
    version: Version
    data: bytes


def render(snapshot: Snapshot, version: Version, before: Written | None = None) -> bytes:
    """With the version `before`, the blocks that have not changed are copied from it."""
    writer = Writer(snapshot.prefixes, version.iri)
    changed = _changed_blocks(snapshot, version, before) if before else None
    if before is None or changed is None:
        blocks = writer.blocks(derived.snapshot_graph(snapshot, version))
        return "\n".join([writer.head(), *blocks]).encode()
    old, edits = Blocks(before.data), []
    for subject in changed:
        if subject in before.snapshot:
            edits.append((*old.span(subject, is_scheme(before.snapshot[subject])), subject, b""))
        if subject in snapshot:
            start, _ = old.span(subject, scheme := is_scheme(snapshot[subject]))
            text = writer.block(subject, derived.in_snapshot(snapshot, subject, version))
            edits.append((start, start, f"{not scheme:d}{subject}", f"\n{text}".encode()))
    head = f"{writer.head()}\n{writer.block(version.iri, derived.current_version_node(version))}"
    parts: list[bytes | memoryview] = [head.encode()]
    data, done = memoryview(before.data), old.start
    for start, end, _, block in sorted(edits):
        parts += data[done:start], block
        done = end
    return b"".join([*parts, data[done:]])


def _changed_blocks(snapshot: Snapshot, version: Version, before: Written) -> set[str] | None:
    """None if every block has to be written."""
    old, versions = before.snapshot, (version.iri, before.version.iri)
    changed = old.changes_to(snapshot).subjects
    # How a blank node is written depends on other blocks, and `version:` on the version.
    if (
        old.prefixes != snapshot.prefixes
        or len(changed) * 4 > len(snapshot.subjects()) > _FEW
        or Blocks(before.data).has_blank_subjects
        or any(subject[0] == "_" for subject in changed)
        or any(iri in each for each in (old, snapshot) for iri in versions)
    ):
        return None
    near = changed.union(*(links(s[i], ns.BROADER) for i in changed for s in (old, snapshot)))
    for iri in near:
        if old.is_concept(iri) != snapshot.is_concept(iri):
            changed |= {iri, *snapshot.children(iri)}
    return changed.union(*map(snapshot.referrers, versions))


def parse(data: bytes, settings: Settings) -> Snapshot:
    """Only for bytes whose hash is the recorded one."""
    head, *blocks = data.decode()[:-1].split("\n\n")
    prefixes = plain_blocks.prefixes_in(head)
    reader = _ConceptProperties(prefixes)
    version = prefixes[VERSION_PREFIX]
    ending = f" ;\n    {Writer(prefixes).name(ns.HAS_VERSION)} {VERSION_PREFIX}: ."
    graph: Graph = {}
    others = [head]
    for block in blocks:
        if block.endswith(ending) and plain_blocks.is_plain(block):
            subject, pairs = reader.block(block[: -len(ending)])
            graph[subject] = pairs
        else:
            others.append(block)
    rest = derived.without_versions(read_own("\n".join(others).encode()).graph, [version])
    snapshot = Snapshot(settings, rest | graph, own_prefixes(prefixes))
    if not all(isinstance(iri, str) and snapshot.is_concept(iri) for iri in reader.parents):
        return parse_in_full(data, settings)  # an ArDO link to the outside is the keeper's own
    for subject in rest:
        if snapshot.is_concept(subject):
            snapshot.put(subject, rest[subject].difference(derived.ardo_links(snapshot, subject)))
    return snapshot


def parse_in_full(data: bytes, settings: Settings) -> Snapshot:
    """The same as `parse`, by a general parser and with no short cut."""
    document = read_own(data)
    graph = derived.without_versions(document.graph, [document.prefixes[VERSION_PREFIX]])
    return Snapshot(settings, derived.one_hierarchy(graph), own_prefixes(document.prefixes))


class _ConceptProperties(plain_blocks.Properties):
    """Leaves out ArDO's spelling of a parent link, and notes the `parents` that it named."""

    def __init__(self, prefixes: Mapping[str, str]) -> None:
        super().__init__(prefixes)
        self.parents: set[object] = set()

    def __missing__(self, text: str) -> tuple[Pair, ...]:
        pairs = plain_blocks.Properties.__missing__(self, text)
        if pairs[0][0] in derived.ARDO_LINKS:
            self.parents.update(value for _, value in pairs)
            pairs = self[text] = ()
        return pairs


def own_prefixes(prefixes: Mapping[str, str]) -> dict[str, str]:
    """Without the one for the version."""
    return {name: iri for name, iri in prefixes.items() if name != VERSION_PREFIX}


def with_lf(data: bytes) -> bytes:
    """Our files hold no carriage return and no byte-order mark, so an editor's are no change."""
    data = data.removeprefix(b"\xef\xbb\xbf")
    return data.replace(b"\r\n", b"\n") if b"\r" in data else data


def digest(data: bytes) -> str:
    return sha256(data).hexdigest()
