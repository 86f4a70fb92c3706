"""Listing suggestions, and accepting them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from vocab_tool.archive import tag_grounds
from vocab_tool.archive.holdings import Holdings
from vocab_tool.archive.record_files import short_id
from vocab_tool.archive.records import BY_SUGGESTION, Record
from vocab_tool.archive.suggesting.corpus import Corpus, Document
from vocab_tool.archive.suggesting.languages import Languages
from vocab_tool.archive.suggesting.suggester import LIKELY, Suggester, Suggestion
from vocab_tool.archive.workspace.changing import Changing, RecordOptions, changing
from vocab_tool.archive.workspace.tagging import Tagged, saved
from vocab_tool.messages import Message, Option
from vocab_tool.model.wording import counted, listed
from vocab_tool.queries.schemes import Schemes
from vocab_tool.workspace.access import Role
from vocab_tool.workspace.store import Store


def suggest(
    store: Store,
    within: str | None,
    least: float | None,
    options: RecordOptions,
    *,
    accept: bool = False,
) -> tuple[list[Suggestion], Tagged]:
    """The suggestions with at least that score, and what accepting them did. With no score given,
    all are listed, but not all accepted."""
    with changing(store, options if accept else replace(options, dry_run=True)) as work:
        suggester = Suggester(Corpus(work.holdings), work.schemes, options.lang)
        scheme = options.scheme and store.scheme_name(options.scheme)
        documents = _within(work, suggester.corpus, within)
        found = [
            each
            for document in documents
            for each in suggester.suggestions(document, scheme)
            if (
                each.is_usually_accepted if accept and least is None else each.score >= (least or 0)
            )
        ]
        _remark_on_languages(store, suggester.languages, documents)
        if accept and least is None and (weak := sum(each.score < LIKELY for each in found)):
            store.remark(
                Message(
                    f"Below {LIKELY}, and taken for their label in the text: {weak:,} of "
                    f"{len(found):,}. ",
                    Option("min_score", str(LIKELY)),
                    " leaves such out.",
                )
            )
        pairs = _accepted(work, suggester.corpus, found) if accept else ()
        return found, saved(work, pairs, lambda n: f"Accept suggestions for {counted(n, 'record')}")


def for_record(store: Store, holdings: Holdings, schemes: Schemes, iri: str) -> list[Suggestion]:
    """For that record alone, and not for its parts."""
    store.require(Role.EDITOR)
    corpus = Corpus(holdings)
    return Suggester(corpus, schemes).suggestions(corpus.documents[iri])


def _within(work: Changing, corpus: Corpus, name: str | None) -> list[Document]:
    """A finding aid's records, or a record and all that belongs to it."""
    documents = corpus.documents.values()
    if not name:
        return list(documents)
    if name in corpus.languages:
        return [each for each in documents if each.aid == name]
    # An id needs no look at the files.
    fitting = [iri for iri in corpus.documents if iri.endswith(name) and short_id(iri) == name]
    top = fitting[0] if len(fitting) == 1 else work.holdings.find(name).iri
    below = corpus.below({top}) - {top}
    return [corpus.documents[top], *(each for each in documents if each.iri in below)]


def _accepted(
    work: Changing, corpus: Corpus, found: Sequence[Suggestion]
) -> Iterator[tuple[Record, Record]]:
    chosen: dict[str, list[Suggestion]] = {}
    for each in found:
        chosen.setdefault(each.record, []).append(each)
    for record in work.holdings.records(work.holdings.entries[iri] for iri in chosen):
        own = chosen[record.iri]
        after = work.tagger.proposed(record, [each.concept for each in own], BY_SUGGESTION)
        marks = {mark for each in own for mark in tag_grounds.marks(each, corpus)}
        yield record, replace(after, drawn_from=tuple(sorted(marks.union(record.drawn_from))))


def _remark_on_languages(store: Store, languages: Languages, documents: Sequence[Document]) -> None:
    usual = languages.usual
    silent = sum(not languages.stated(each) for each in documents)
    if silent and (others := [x for x in languages.vocabulary(usual).languages if x != usual]):
        store.remark(
            Message(
                f"No language is stated for {counted(silent, 'record')}, so labels were sought in "
                f"{usual}. ",
                Option("lang"),
                f" chooses {listed(others, 'or', 5)}.",
            )
        )
