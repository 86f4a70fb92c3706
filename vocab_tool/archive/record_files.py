"""The Turtle file of one finding aid.

A file in the canonical layout has one block of lines for each record. So titles, parents and tags
can be picked out, and one record read or replaced, without parsing the rest. A file in any other
layout is parsed whole and then treated as if we had written it.
"""

import json
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import pyoxigraph as ox

from vocab_tool.archive.record_statements import PREFIXES, aid_of, described, header, record_of
from vocab_tool.archive.records import FindingAid, Kind, Record, Term, in_tree_order
from vocab_tool.errors import StorageError
from vocab_tool.messages import Command
from vocab_tool.model import namespaces as ns
from vocab_tool.model.blanks import fold
from vocab_tool.model.terms import Blank, Graph
from vocab_tool.storage.files import CONFLICT_MARK, FOLDER
from vocab_tool.storage.snapshot_file import with_lf
from vocab_tool.storage.turtle_reader import collect, read_own, syntax_message
from vocab_tool.storage.turtle_writer import Writer

HEAD = Writer(PREFIXES).head()
_STAND_IN = "urn:systematics:node:"
_IRI = r'<[^<>" \n\\]*+>'
STRING = r'"[^"\\\n]*+(?:\\["\\nrtu][^"\\\n]*+)*+"'
_NAME = r"[a-z]++:\w++"
_TERM = rf"(?:{STRING}(?:\^\^{_NAME}|@[\w-]++)?|{_IRI}|{_NAME}|true)"
_NODE = rf"\[\n(?:     ++(?:{_NAME}|a) {_TERM}(?: ;)?\n)++ ++\]"
_VALUE = rf"(?:{_TERM}|{_NODE})"
_SIGNATURE = rf"    ardo:located_in \[\n        a ardo:Signature ;\n        rdfs:label ({STRING})"
LAYOUT = re.compile(
    rf"{_IRI}\n    a {_NAME}(?: ;\n    {_NAME} {_VALUE}(?:,\n        {_VALUE})*+)*+ \."
)
KIND = re.compile(r"\n    a (?:[^\n]*, )?ardo:(Portfolio|Chapter|Volume|Archive|Dossier)\b")
TITLE = re.compile(rf"\n    dc:title ({STRING})")
LOCATED = re.compile("\n" + _SIGNATURE)
SOURCE_ID = re.compile(rf"\n    sys:sourceId ({STRING})")
_PARENTS = re.compile(rf"\n    ardo:belongs_to ({_IRI}(?:,\n +{_IRI})*)")
_FIRST_PARENT = re.compile(rf"\n    sys:firstParent ({_IRI})")
TAGS = re.compile(rf"\n    ardo:tagged_with ({_IRI}(?:,\n +{_IRI})*)")
MEDIA = re.compile(rf"     (?:dc:title ({STRING}) ;\n +)?sys:address ({STRING})")
ONE_NODE = re.compile(_NODE)
TERM_NODES = re.compile(rf"\n    (?:sys:term|ardo:mentions) ({_NODE}(?:,\n +{_NODE})*)")
TERM_KIND = re.compile(rf" sys:kind ({STRING})")
TERM_TEXT = re.compile(rf" rdfs:label ({STRING})")
TERM_AUTHORITY = re.compile(rf" sys:authority ({_IRI})")
_DATES = re.compile(rf"\n    sys:date ({_NODE}(?:,\n +{_NODE})*)")
_CONTAINER = re.compile(rf"\n    sys:container ({STRING})")
VALUES = re.compile(_VALUE)
_BRACKETED = re.compile(r"<([^>]*)>")
RECORDS = "records"
SUFFIX = ".ttl"
_BATCH = 500


def statements(properties: Collection[str]) -> re.Pattern[str]:
    """Finds each of these properties, given as prefixed names, with the text of its values."""
    names = "|".join(map(re.escape, sorted(properties)))
    return re.compile(rf"\n    ({names}) ([^\n]*+(?:\n    [ \])][^\n]*+)*+)")


def parsed(blocks: str) -> Graph:
    """Tags, terms and dates repeat from record to record, so each distinct node is parsed once."""
    names: dict[str, str] = {}
    flat = ONE_NODE.sub(lambda m: names.setdefault(m[0], f"<{_STAND_IN}{len(names)}>"), blocks)
    if _STAND_IN in blocks or any(sign in flat for sign in ("[\n", "(\n", " []", "_:")):
        return read_own((HEAD + blocks).encode()).graph
    nodes = "".join(f"\n{name}{text[1:-1]}." for text, name in names.items())
    raw = collect(ox.parse(HEAD + flat + nodes, ox.RdfFormat.TURTLE, lenient=True))
    blanks: dict[object, Blank] = {
        name[1:-1]: Blank(frozenset(raw.pop(name[1:-1]))) for name in names.values()
    }
    return {s: frozenset([(p, blanks.get(v, v)) for p, v in pairs]) for s, pairs in raw.items()}


def text_in(pattern: re.Pattern[str], block: str) -> str:
    return unquoted(found[1]) if (found := pattern.search(block)) else ""


def stand_in(block: str) -> str:
    dates = map(unquoted, TERM_TEXT.findall("".join(_DATES.findall(block))))
    return ", ".join(sorted(dates)) or text_in(_CONTAINER, block)


def unquoted(string: str) -> str:
    """The escapes that we write are JSON's too."""
    return str(json.loads(string, strict=False)) if "\\" in string else string[1:-1]


def links_in(pattern: re.Pattern[str], block: str) -> list[str]:
    return _BRACKETED.findall(found[1]) if (found := pattern.search(block)) else []


def parents_in(block: str) -> list[str]:
    parents = links_in(_PARENTS, block)
    if len(parents) > 1:
        first = links_in(_FIRST_PARENT, block)
        parents.sort(key=lambda parent: parent not in first)
    return parents


class RecordSummary(NamedTuple):
    """As much of a record as a list shows. `aid` is the name of its finding aid."""

    iri: str
    aid: str
    kind: Kind
    title: str
    signature: str
    source_id: str
    parents: list[str]
    concepts: list[str]
    # Its dates or its container, if it has neither title nor signature.
    stand_in: str = ""

    @property
    def id(self) -> str:
        return short_id(self.iri)

    @property
    def shown(self) -> str:
        return self.title or self.signature or self.stand_in or ns.local_id(self.iri)


def short_id(iri: str) -> str:
    """A record's id, from its IRI alone."""
    return "/".join(iri.split("/")[-2:])


def path_of(name: str) -> str:
    """Relative to the `systematics` folder."""
    return f"{RECORDS}/{name}{SUFFIX}"


def render(aid: FindingAid) -> bytes:
    """The same finding aid gives the same bytes on every machine."""
    return joined(block for _, block in _blocks(aid))


class RecordsFile:
    def __init__(self, name: str, data: bytes) -> None:
        self.name = name
        self.data = data

    @classmethod
    def of_blocks(cls, name: str, blocks: Iterable[str]) -> "RecordsFile":
        """Some of the canonical blocks of another file."""
        found = {block[1 : block.index(">")]: block for block in blocks}
        file = cls(name, joined(block + "\n" for block in found.values()))
        file.canonical_blocks = found
        return file

    @cached_property
    def blocks(self) -> dict[str, str]:
        """Subject to its lines, in the order of the file."""
        if self.canonical_blocks is not None:
            return self.canonical_blocks
        rewritten = _blocks(aid_of(self.name, self._parsed_whole()))
        return {subject: block.removesuffix("\n") for subject, block in rewritten}

    @cached_property
    def canonical_blocks(self) -> dict[str, str] | None:
        """None if the file is laid out in another way."""
        try:
            text = with_lf(self.data).decode()
        except UnicodeDecodeError as error:
            line = self.data.count(b"\n", 0, error.start) + 1
            raise self._damaged(f"{self._where}, line {line}: the text is not UTF-8.") from None
        if text.startswith(HEAD + "\n"):
            found = text[len(HEAD) + 1 :].removesuffix("\n").split("\n\n")
            if all(map(LAYOUT.fullmatch, found)):
                blocks = {block[1 : block.index(">")]: block for block in found}
                if len(blocks) == len(found):
                    return blocks
        return None

    @cached_property
    def entries(self) -> dict[str, RecordSummary]:
        return {entry.iri: entry for entry in self._entries(self.blocks)}

    def tagged(self, concepts: Collection[str]) -> list[RecordSummary]:
        """The records with one of these tags."""
        wanted = set(concepts)
        tags = self.tags.items() if wanted else ()
        return list(self._entries(iri for iri, found in tags if not wanted.isdisjoint(found)))

    @cached_property
    def tags(self) -> dict[str, list[str]]:
        """Record to its concepts, for those that have any."""
        return {
            iri: found for iri, block in self.blocks.items() if (found := links_in(TAGS, block))
        }

    def with_unlinked_term(self, fits: Callable[[Term], object]) -> list[RecordSummary]:
        """The records with a term that has no concept and passes the test."""
        verdicts: dict[str, bool] = {}
        found = []
        for iri, block in self.blocks.items():
            for node in ONE_NODE.findall("".join(TERM_NODES.findall(block))):
                if node not in verdicts:
                    kind, text = (text_in(TERM_KIND, node), text_in(TERM_TEXT, node))
                    term = Term(kind, text, authority="".join(links_in(TERM_AUTHORITY, node)))
                    verdicts[node] = "sys:concept <" not in node and bool(fits(term))
                if verdicts[node]:
                    found.append(iri)
        return list(self._entries(dict.fromkeys(found)))

    def media(self) -> Iterator[tuple[str, str]]:
        """The address and the caption of each digital object."""
        for block in self.blocks.values():
            if "sys:address" in block:
                for caption, address in MEDIA.findall(block):
                    yield unquoted(address), unquoted(caption)

    def records(self, iris: Iterable[str] | None = None) -> Iterator[Record]:
        """All of them, or the named ones, read a few at a time."""
        waiting = iter(self.blocks if iris is None else iris)
        while batch := list(islice(waiting, _BATCH)):
            graph = self.graph(batch)
            yield from filter(None, (record_of(iri, graph[iri]) for iri in batch if iri in graph))

    def graph(self, subjects: Iterable[str] | None = None) -> Graph:
        chosen = self.blocks.values() if subjects is None else map(self.blocks.get, subjects)
        try:
            return parsed("\n".join(filter(None, chosen)))
        except SyntaxError:
            return self._parsed_whole()  # raises, with the line in the file

    @cached_property
    def head(self) -> FindingAid:
        """The finding aid without its records."""
        return aid_of(
            self.name, self.graph(s for s, b in self.blocks.items() if not KIND.search(b))
        )

    @cached_property
    def aid(self) -> FindingAid:
        return replace(self.head, records=in_tree_order(self.records()))

    def with_records(
        self,
        changed: Iterable[Record],
        without: Collection[str] = (),
        head: FindingAid | None = None,
    ) -> bytes:
        """The file with these records in the place of their former selves."""
        writer = Writer(PREFIXES)
        new = {record.iri: writer.block(record.iri, described(record)) for record in changed}
        new |= {head.iri: writer.block(head.iri, header(head))} if head else {}
        kept = (each for each in self.blocks.items() if each[0] not in without)
        return joined(new.get(iri) or block + "\n" for iri, block in kept)

    def turtle(self, properties: Collection[str], subjects: Iterable[str] | None = None) -> str:
        """The classes and just these properties, given as prefixed names, of some subjects."""
        if any(subject.startswith("_:") for subject in self.blocks):
            return "\n".join([HEAD, *self.blocks.values()])
        kept = statements({"a", *properties})
        lines = [HEAD]
        for subject in self.blocks if subjects is None else subjects:
            if found := kept.findall(self.blocks.get(subject, "")):
                lines.append(f"<{subject}> {' '.join(map(' '.join, found))[:-1]}.\n")
        return "".join(lines)

    def _entries(self, iris: Iterable[str]) -> Iterator[RecordSummary]:
        for iri in iris:
            block = self.blocks[iri]
            if kind := KIND.search(block):
                title, signature = (text_in(p, block) for p in (TITLE, LOCATED))
                yield RecordSummary(
                    iri,
                    self.name,
                    Kind[kind[1].upper()],
                    title,
                    signature,
                    text_in(SOURCE_ID, block),
                    parents_in(block),
                    links_in(TAGS, block),
                    "" if title or signature else stand_in(block),
                )

    def _parsed_whole(self) -> Graph:
        data = with_lf(self.data)
        if CONFLICT_MARK in b"\n" + data:
            raise StorageError(
                f"{self._where} has the marks of an unfinished merge. ",
                Command("sync"),
                " finishes that merge.",
            )
        try:
            return fold(collect(ox.parse(data, ox.RdfFormat.TURTLE)))
        except SyntaxError as error:
            text = data.decode(errors="replace")
            raise self._damaged(syntax_message(error, self._where, text)) from None

    @property
    def _where(self) -> str:
        return f"{FOLDER}/{path_of(self.name)}"

    def _damaged(self, cause: str) -> StorageError:
        return StorageError(
            cause, f"\nMend the file, or get the committed one back: git restore {self._where}"
        )


def joined(blocks: Iterable[str]) -> bytes:
    return b"\n".join([HEAD.encode(), *(block.encode() for block in blocks)])


def _blocks(aid: FindingAid) -> Iterator[tuple[str, str]]:
    writer = Writer(PREFIXES)
    yield aid.iri, writer.block(aid.iri, header(aid))
    for record in aid.records:
        yield record.iri, writer.block(record.iri, described(record))
    for subject, pairs in sorted(aid.foreign.items()):
        yield subject, writer.block(subject, pairs)
