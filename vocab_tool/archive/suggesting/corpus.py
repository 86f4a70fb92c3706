"""What each record says and what people tagged it with, read through the index."""

import json
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from vocab_tool.archive.holdings import Holdings
from vocab_tool.archive.record_files import KIND, RecordsFile
from vocab_tool.archive.record_lookup import SMALL
from vocab_tool.archive.records import BY_SUGGESTION, Record
from vocab_tool.archive.suggesting.words import terms
from vocab_tool.model.hierarchy import inverted, nearest_first, reachable
from vocab_tool.model.languages import comparable_code
from vocab_tool.storage.index import Damaged, IndexFolder
from vocab_tool.storage.snapshot_file import digest

TITLE, DESCRIPTION, PARENT, ANCESTOR = "title", "description", "parent's title", "ancestor's title"
# Records are compared by this many characters of their text.
_COMPARED = 1500
_SAMPLE, _STOP_SHARE = 500, 0.04
_ROWS = "rows"


class Document(NamedTuple):
    """A record without its internal parts. It is stored as JSON."""

    iri: str
    aid: str
    # Of its lines in the file, and of what they say apart from tags.
    digest: str
    text_digest: str
    shown: str
    title: str
    description: str
    parents: list[str]
    is_marked_internal: bool
    # The language of its description, and those of its material.
    written_in: str
    languages: list[str]
    # What people gave it, in person or as an index term, and what they took off: each with when.
    tags: dict[str, str]
    declined: dict[str, str]
    # Every tag that it has or had.
    settled: list[str]
    # What it is compared by, parted by spaces. Only one that can be learnt from has them ready.
    terms: str

    def as_of(self, moment: str) -> "Document":
        """Without what people decided later."""
        if all(on <= moment for on in (*self.tags.values(), *self.declined.values())):
            return self
        tags, declined = (
            {c: on for c, on in x.items() if on <= moment} for x in (self.tags, self.declined)
        )
        return self._replace(tags=tags, declined=declined)


class Corpus:
    def __init__(self, holdings: Holdings) -> None:
        size = sum(len(file.data) for file in holdings.files.values())
        self.index = holdings.index if size >= SMALL else None
        self.documents: dict[str, Document] = {}
        # Of each finding aid.
        self.languages: dict[str, str] = {}
        for name in holdings.names:
            self.languages[name], found = _read(holdings.file(name), self.index)
            self.documents.update([(each.iri, each) for each in found])

    @cached_property
    def teaching(self) -> list[Document]:
        """The public ones that people have decided on."""
        found = (x for x in self.documents.values() if x.tags or x.declined)
        return [each for each in found if each.iri not in self._hidden]

    @cached_property
    def stop_words(self) -> frozenset[str]:
        """Short words that many public records have. A few tagged ones cannot show that."""
        public = [each for each in self.documents.values() if each.iri not in self._hidden]
        sample = public[:: len(public) // _SAMPLE + 1]
        counts = Counter(
            term for each in sample for term in terms_of(each).split() if len(term) < 4
        )
        least = max(_STOP_SHARE * len(sample), 2)
        return frozenset(
            term for term, count in counts.items() if count >= least and term.islower()
        )

    def below(self, iris: set[str]) -> set[str]:
        return reachable(iris, lambda iri: self._children.get(iri, ())) if iris else set()

    def above(self, document: Document) -> list[Document]:
        """All that it belongs to, the nearest first."""
        known = self.documents
        above = nearest_first(document.iri, lambda iri: known[iri].parents if iri in known else ())
        return [known[iri] for iri in above if iri in known]

    def texts(self, document: Document) -> Iterator[tuple[str, str]]:
        """Each text that suggestions read, after the name of its field."""
        yield TITLE, document.title
        yield from ((DESCRIPTION, line) for line in document.description.split("\n") if line)
        for each in self.above(document):
            yield PARENT if each.iri in document.parents else ANCESTOR, each.title

    @cached_property
    def _hidden(self) -> set[str]:
        marked = {iri for iri, each in self.documents.items() if each.is_marked_internal}
        return marked | self.below(marked)

    @cached_property
    def _children(self) -> dict[str, list[str]]:
        return inverted((iri, each.parents) for iri, each in self.documents.items())


def terms_of(document: Document) -> str:
    """Its parent is among them, since the parts of one series tend to have the same tags."""
    if document.terms:
        return document.terms
    parents = (f"<{digest(iri.encode())[:8]}>" for iri in document.parents)
    return " ".join([*terms(f"{document.title}\n{document.description}"[:_COMPARED]), *parents])


def _read(file: RecordsFile, index: IndexFolder | None) -> tuple[str, list[Document]]:
    """Of a file that has changed, only the records that have are parsed."""
    name, state = f"texts.{file.name}", digest(file.data)
    index = index if len(file.data) >= SMALL else None
    known: dict[str, Document] = {}
    if index:
        for each in sorted(index.states(name), key=state.__ne__):
            with suppress(Damaged):
                language, rows = json.loads("".join(index.table(name, each).get(_ROWS)))
                if each == state:
                    return language, list(map(Document._make, rows))
                known |= {document.digest: document for document in map(Document._make, rows)}
    blocks = {iri: digest(x.encode())[:16] for iri, x in file.blocks.items() if KIND.search(x)}
    for record in file.records(iri for iri, own in blocks.items() if own not in known):
        known[blocks[record.iri]] = _document(record, file.name, blocks[record.iri])
    language, found = (
        comparable_code(file.head.language),
        [known[x] for x in blocks.values() if x in known],
    )
    if index:
        index.table(name, state).write({_ROWS: [json.dumps([language, found])]})
    return language, found


def _document(record: Record, aid: str, own_digest: str) -> Document:
    public = record.without_internal_parts()
    given = [tag for tag in public.tags if tag.via != BY_SUGGESTION]
    texts = record.title, record.abstract, record.description
    document = Document(
        record.iri,
        aid,
        own_digest,
        digest(
            repr([record.iri, record.parents, texts, record.written_in, record.languages]).encode()
        )[:16],
        record.shown,
        record.title,
        "\n".join(filter(None, [record.abstract, record.description])),
        list(record.parents),
        record.internal,
        comparable_code(record.written_in),
        list(filter(None, map(comparable_code, record.languages))),
        {tag.concept: tag.on for tag in given},
        {tag.concept: tag.on for tag in record.untagged},
        [tag.concept for tag in (*record.tags, *record.untagged)],
        "",
    )
    return document._replace(terms=terms_of(document)) if given or record.untagged else document
