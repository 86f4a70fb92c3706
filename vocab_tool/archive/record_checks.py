"""Checking records against `shapes/records.ttl`, and tags against the schemes."""

import re
from collections.abc import Iterator, Sequence

from vocab_tool.archive.holdings import Holdings
from vocab_tool.archive.impact import stale
from vocab_tool.archive.record_files import HEAD, RecordSummary, path_of
from vocab_tool.messages import Command, Fill
from vocab_tool.model.hierarchy import cycles
from vocab_tool.model.terms import text
from vocab_tool.model.wording import counted, listed, quoted
from vocab_tool.queries.schemes import Schemes
from vocab_tool.storage.files import FOLDER
from vocab_tool.storage.turtle_reader import read_own
from vocab_tool.validation import shacl
from vocab_tool.validation.builtin_shapes import shapes_folder
from vocab_tool.validation.findings import Fault

_SHAPED = re.compile(
    r"\n    (?:a|ardo:(?:tagged_with|findsystem|located_in|provides_multimedia|type_of_media)) "
    r"[^\n]*+(?:\n    [ \])][^\n]*+)*+"
)
_PARTICULARS = re.compile(r'(?<!type_of_media )"(?:[^"\\]|\\.)*+"|(<)[^>\s]*>')
_STAND_IN = "urn:systematics:record:"


def stale_tags(
    holdings: Holdings, schemes: Schemes, scheme: str, *, unknown: bool
) -> Iterator[Fault]:
    """One for each concept of a scheme. With `unknown`, also those that no scheme ever had."""
    tagged: dict[str, list[RecordSummary]] = {}
    for entry, fate in stale(holdings, schemes):
        if fate.scheme == scheme or (unknown and not fate.scheme):
            tagged.setdefault(fate.concept, []).append(entry)
    for concept, entries in tagged.items():
        fate, label = schemes.fate(concept) or fate, schemes.label(concept)
        titles = listed((quoted(entry.shown) for entry in entries), most=3)
        yield Fault(
            concept,
            f"{quoted(label)} {schemes.story(fate)}, but is still a tag of "
            f"{counted(len(entries), 'record')}: {titles}",
            Command("records retag")
            if fate.successor
            else Command("records retag", label, to=Fill("CONCEPT")),
        )


def structure(holdings: Holdings) -> Iterator[Fault]:
    """Records that differ only in their texts and IRIs fare alike, so one stands for them all."""
    alike: dict[str, list[RecordSummary]] = {}
    for entry in holdings.entries.values():
        alike.setdefault(_outline(holdings, entry), []).append(entry)
    groups = {f"{_STAND_IN}{number}": item for number, item in enumerate(alike.items())}
    turtle = HEAD + "".join(f"<{iri}>{outline} .\n" for iri, (outline, _) in groups.items())
    graph = read_own((shapes_folder() / "records.ttl").read_bytes()).graph
    shapes = shacl.Shapes("the built-in shapes", graph, {})
    found = {
        (str(result.focus), text(graph[result.shape], shacl.SH + "message"))
        for result in shacl.run(read_own(turtle.encode()).graph, shapes)
    }
    for iri, message in sorted(found):
        if iri in groups:
            yield from (_fault(entry, message) for entry in groups[iri][1])
    yield from (_fault(entry, "belongs to itself") for entry in _on_circles(holdings))


def _outline(holdings: Holdings, entry: RecordSummary) -> str:
    """What the shapes look at. A parent is reduced to whether it is a record."""
    block = holdings.files[entry.aid].blocks[entry.iri]
    lines = [line[:-1] for line in _SHAPED.findall(block)]
    outline = _PARTICULARS.sub(lambda match: "<urn:x>" if match[1] else '""', ";".join(lines))
    for is_record in sorted({parent in holdings.entries for parent in entry.parents}):
        outline += "; ardo:belongs_to " + ("[ a ardo:Chapter ]" if is_record else "[]")
    return outline


def _on_circles(holdings: Holdings) -> list[RecordSummary]:
    entries = holdings.entries

    def parents(iri: str) -> Sequence[str]:
        return entries[iri].parents if iri in entries else ()

    circling = {iri for circle in cycles(holdings.children, parents) for iri in circle}
    return [entry for iri, entry in entries.items() if iri in circling]


def _fault(entry: RecordSummary, message: str) -> Fault:
    remedy = f"import its finding aid again, or edit {FOLDER}/{path_of(entry.aid)}"
    return Fault("", f"the record {quoted(entry.shown)} ({entry.id}) {message}", remedy)
