"""Whether a record still says what the program took a tag from."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cache, cached_property
from itertools import product

from vocab_tool.archive import withheld
from vocab_tool.archive.agents.names import digest
from vocab_tool.archive.holdings import Holdings
from vocab_tool.archive.record_files import TAGS, links_in
from vocab_tool.archive.records import BY_INDEX_TERM, BY_SUGGESTION, Record, Tag
from vocab_tool.archive.suggesting.corpus import Corpus, Document
from vocab_tool.archive.suggesting.experience import lessons_of
from vocab_tool.archive.suggesting.matching import Fit, Matcher, Sought, heading_words
from vocab_tool.archive.suggesting.suggester import Suggestion
from vocab_tool.archive.suggesting.vocabulary import sought_labels
from vocab_tool.model import namespaces as ns
from vocab_tool.model.hierarchy import inverted, reachable
from vocab_tool.model.labels import plain
from vocab_tool.model.languages import comparable_code
from vocab_tool.model.terms import Blank, Literal, links, literals
from vocab_tool.queries.schemes import Schemes
from vocab_tool.storage.history import History

_NAMING = (*ns.LABELS, ns.LABEL, ns.LITERAL_FORM)
_MOST_LANGUAGES = 3


def marks(suggestion: Suggestion, corpus: Corpus) -> list[str]:
    """What an accepted suggestion rests on. A mark has a digest of its concept, one of its record's
    texts and, unless these have its label, one of a record which it was learnt from."""
    own = f"{digest(suggestion.concept)} {_texts_mark(corpus.documents[suggestion.record], corpus)}"
    teachers = () if suggestion.is_named else (*suggestion.similar, *suggestion.others)
    return [f"{own} {_teacher_mark(each)}" for each in teachers] or [own]


def unfounded(
    records: Iterable[Record], holdings: Holdings, schemes: Callable[[], Schemes]
) -> dict[str, set[Tag]]:
    """For each record, the program's tags that neither its public terms nor public texts give.

    A tag that a person confirmed is that person's, and never among them.
    """
    pairs = [(record, record.without_internal_parts()) for record in records]
    found = {public.iri: _without_term(public) for _, public in pairs}
    if asked := [(whole, public) for whole, public in pairs if _suggested(public)]:
        tags = (tag for _, public in asked for tag in _suggested(public))
        check = _Suggested(holdings, schemes(), tags)
        for whole, public in asked:
            found[public.iri] |= check.unfounded(public, has_internal_parts=whole != public)
    return found


def may_have_unfounded(block: str) -> bool:
    """From a record's lines alone. A concept stands once in its tag, and once more in its term."""
    concepts = links_in(TAGS, block) if f'"{BY_INDEX_TERM}"' in block else []
    lacks_term = any(block.count(f"sys:concept <{iri}>") < 2 for iri in concepts)
    return lacks_term or f'"{BY_SUGGESTION}"' in block


def _without_term(record: Record) -> set[Tag]:
    indexed = {term.concept for term in record.terms}
    return {tag for tag in record.tags if tag.via == BY_INDEX_TERM and tag.concept not in indexed}


def _suggested(record: Record) -> list[Tag]:
    return [tag for tag in record.tags if tag.via == BY_SUGGESTION]


def _texts_mark(document: Document, corpus: Corpus) -> str:
    return digest(*(text for _, text in corpus.texts(document)))


def _teacher_mark(teacher: Document) -> str:
    return digest(teacher.title, teacher.description)


def _marks_for(record: Record, concepts: Iterable[str]) -> list[list[str]]:
    """Each without the digest of its concept."""
    wanted, found = set(map(digest, concepts)), map(str.split, record.drawn_from)
    return [parts[1:] for parts in found if parts[1:] and parts[0] in wanted]


class _Suggested:
    """A tag is founded while one of its `marks` holds, or while the public text has a label that
    its concept has or once had. A concept that it succeeds will do as well. `tags` are all that
    will be asked about."""

    def __init__(self, holdings: Holdings, schemes: Schemes, tags: Iterable[Tag]) -> None:
        self._corpus, self._schemes = Corpus(holdings), schemes
        self._withheld = cache(lambda aid: withheld.keys(holdings.file(aid).head.withheld))
        earlier = inverted((iri, fate.replaced_by) for iri, fate in schemes.fates.items())
        self._lines = {
            ends: {*ends, *reachable(ends, lambda iri: earlier.get(iri, ()))} - {""}
            for ends in {(tag.concept, tag.replaces) for tag in tags}
        }
        self._matcher = cache(lambda language: Matcher.of(self._sought(self._labels), language))

    def unfounded(self, record: Record, *, has_internal_parts: bool) -> set[Tag]:
        """`record` is without those parts."""
        document, terms = self._corpus.documents[record.iri], {x.concept for x in record.terms}
        lines = {tag: self._lines[tag.concept, tag.replaces] for tag in _suggested(record)}
        mark = _texts_mark(document, self._corpus)
        waiting = {
            tag
            for tag, line in lines.items()
            if terms.isdisjoint(line) and not self._is_marked(record, mark, line)
        }
        if not waiting:
            return waiting
        texts = [text for _, text in self._corpus.texts(document)]
        stated = [document.written_in, *document.languages, self._corpus.languages[document.aid]]
        for language, text in product(dict.fromkeys(filter(None, [*stated, *self._usual])), texts):
            matches = self._matcher(language).matches(text)
            found = {each.label.concept for each in matches if each.fit is not Fit.DERIVED}
            waiting = {tag for tag in waiting if found.isdisjoint(lines[tag])}
            if not waiting:
                return waiting
        if has_internal_parts or withheld.key(record) in self._withheld(document.aid):
            return waiting
        return {tag for tag in waiting if not self._was_named(record, texts, lines[tag])}

    def _is_marked(self, record: Record, texts_mark: str, line: Collection[str]) -> bool:
        return any(
            not teacher or not self._taught.get(teacher[0], set()).isdisjoint(line)
            for own, *teacher in _marks_for(record, line)
            if own == texts_mark
        )

    def _was_named(self, record: Record, texts: Iterable[str], line: Collection[str]) -> bool:
        """A tag with no mark was found with a dictionary, which knew more forms and compounds. So
        where nothing is closed, the beginnings of its label's words will do."""
        if _marks_for(record, line):
            return False
        text = plain(" ".join(texts))
        headings = (heading_words(each.text) for each in self._sought(line))
        return any(
            all(word[: max(len(word) - 3, 4)] in text for word in map(plain, found))
            for found in filter(None, headings)
        )

    def _sought(self, concepts: Iterable[str]) -> list[Sought]:
        return [each for iri in concepts for each, _ in self._labels.get(iri, ())]

    @cached_property
    def _labels(self) -> dict[str, list[tuple[Sought, str]]]:
        """Each with its language. They take a walk through the history, which marks often spare."""
        schemes, concepts = self._schemes, set[str]().union(*self._lines.values())
        found: dict[str, list[tuple[Sought, str]]] = {}
        for history in schemes.histories:
            for iri, label in _labels_ever(schemes, history, concepts):
                sought = Sought(iri, label.text, is_place=history in schemes.of_places)
                language = comparable_code(label.lang or history.settings.language)
                found.setdefault(iri, []).append((sought, language))
        return found

    @cached_property
    def _usual(self) -> list[str]:
        """The schemes' own languages, and those that most labels are in."""
        used = Counter(language for found in self._labels.values() for _, language in found)
        own = (comparable_code(history.settings.language) for history in self._schemes.histories)
        return [*own, *sorted(used, key=lambda name: (-used[name], name))[:_MOST_LANGUAGES]]

    @cached_property
    def _taught(self) -> dict[str, set[str]]:
        """The tags of the public records, as they were given and as they are called today."""
        found: dict[str, set[str]] = {}
        for document, tags, _ in lessons_of(self._corpus.teaching, self._schemes.fates):
            found.setdefault(_teacher_mark(document), set()).update(document.tags, tags)
        return found


def _labels_ever(
    schemes: Schemes, history: History, concepts: Collection[str]
) -> Iterator[tuple[str, Literal]]:
    # A concept, or a SKOS-XL label of its own, to the concept.
    owners: dict[str, str] = {}
    for iri in (iri for iri in concepts if schemes.home(iri) is history):
        is_there = history.current.is_concept(iri)
        snapshot = history.current if is_there else schemes.departed[history.name]
        yield from ((iri, label) for label, _ in sought_labels(snapshot, iri))
        extended = (each for kind in ns.PLAIN_OF_XL for each in links(snapshot[iri], kind))
        owners |= dict.fromkeys((iri, *extended), iri)
    for version in history.labels[1:] if owners else ():
        for subject in history.changed_subjects(version) & owners.keys():
            lost = history.changes(version).deleted.get(subject, frozenset())
            nodes = (v.pairs for p, v in lost if p in ns.PLAIN_OF_XL and isinstance(v, Blank))
            for pairs in (lost, *nodes):
                yield from ((owners[subject], x) for kind in _NAMING for x in literals(pairs, kind))
