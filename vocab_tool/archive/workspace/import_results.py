"""What an import of finding aids did, for each door to word."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from vocab_tool.archive.linking import LabelLink, Unmatched
from vocab_tool.queries.schemes import Schemes


@dataclass(frozen=True)
class Imported:
    """What became of one finding aid. `tags` counts those that came from its index terms now."""

    name: str
    records: int
    added: int
    changed: int
    removed: int
    tags: int
    unmatched: Sequence[Unmatched]
    is_unchanged: bool
    by_label: Sequence[LabelLink]
    # The unmatched terms that are a label in another language than their record's.
    foreign: Sequence[str]

    @property
    def is_new(self) -> bool:
        return self.added == self.records and not self.removed


@dataclass(frozen=True)
class Outcome:
    """`account` says in one line what became of every row and component."""

    aids: Sequence[Imported]
    account: str
    commit: str | None
    schemes: Schemes

    @property
    def changed(self) -> list[Imported]:
        return [aid for aid in self.aids if not aid.is_unchanged]

    @property
    def label_links(self) -> list[LabelLink]:
        counts: Counter[tuple[str, str]] = Counter()
        for link in (link for aid in self.aids for link in aid.by_label):
            counts[link.text, link.concept] += link.records
        return [LabelLink(text, concept, number) for (text, concept), number in counts.items()]

    @property
    def unmatched(self) -> list[str]:
        """The most used first."""
        terms = sorted((t for aid in self.changed for t in aid.unmatched), key=lambda t: -t.records)
        return list(dict.fromkeys(term.text for term in terms))

    @property
    def foreign(self) -> list[str]:
        return list(dict.fromkeys(text for aid in self.changed for text in aid.foreign))
