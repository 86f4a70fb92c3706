"""The language in which labels are sought for a record."""

from functools import cache

from vocab_tool.archive.suggesting.corpus import Corpus, Document
from vocab_tool.archive.suggesting.vocabulary import Vocabulary
from vocab_tool.archive.suggesting.words import plain_words
from vocab_tool.model.languages import comparable_code
from vocab_tool.queries.schemes import Schemes

# How many titles are read to tell whether they are in the language of their material.
_SAMPLE = 40


class Languages:
    """`asked` overrules what records state, and `usual` is for those that state nothing."""

    def __init__(self, corpus: Corpus, schemes: Schemes, asked: str | None) -> None:
        self._corpus, self.asked = corpus, comparable_code(asked or "")
        self.usual = comparable_code(
            next((each.settings.language for each in schemes.histories), "")
        )
        self.vocabulary = cache(lambda language: Vocabulary(schemes, language))
        self._of_titles: dict[tuple[str, str], str] = {}

    def vocabulary_for(self, document: Document) -> Vocabulary:
        return self.vocabulary(self.stated(document) or self.usual)

    def stated(self, document: Document) -> str:
        """The record's, else its finding aid's."""
        own, of_aid = self.asked or document.written_in, self._corpus.languages[document.aid]
        if own or not document.languages:
            return own or of_aid
        usual, group = of_aid or self.usual, (document.aid, document.languages[0])
        if usual in document.languages:
            return usual
        if group not in self._of_titles:
            self._of_titles[group] = self._likelier(*group, usual)
        return self._of_titles[group]

    def _likelier(self, aid: str, of_material: str, usual: str) -> str:
        """A record's language is often that of its material, and its title in the archive's. That
        shows when the labels in that language know far more of such records' words."""
        documents = (each for each in self._corpus.documents.values() if each.aid == aid)
        titles = [each.title for each in documents if each.languages[:1] == [of_material]]
        found = set(plain_words(" ".join(titles[:_SAMPLE])))
        own, other = (
            sum(map(self.vocabulary(x).matcher.knows, found)) for x in (of_material, usual)
        )
        return usual if other > 2 * own + 2 else of_material
