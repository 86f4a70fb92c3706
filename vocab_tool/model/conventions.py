"""How a vocabulary does things, read from its concepts, so that an edit can do the same."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

from vocab_tool.model import namespaces as ns
from vocab_tool.model.labels import labels
from vocab_tool.model.languages import primary, shortest_code
from vocab_tool.model.snapshot import CONCEPT_TYPES, Snapshot
from vocab_tool.model.terms import Literal, Term, links, literals, sort_key, values

Trait = TypeVar("Trait", bound=Hashable)
Value = TypeVar("Value", bound=Term)
_SAMPLE = 300


class LabelForm(NamedTuple):
    """Whether labels of a kind are written plainly, and a typical SKOS-XL label, if any."""

    is_plain: bool = True
    model: Term | None = None


class Conventions:
    """Of a version, which must not change. A convention is what more than half of them do."""

    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self._peers: dict[tuple[str, ...], list[str]] = {}
        self._forms: dict[str, LabelForm] = {}

    @cached_property
    def sample(self) -> list[str]:
        return self._some(self._snapshot.concepts())

    def siblings(self, parents: Sequence[str]) -> list[str]:
        """The live concepts under these parents, or with none at the top."""
        snapshot = self._snapshot
        found = {child for parent in parents for child in snapshot.children(parent)}
        if not parents:
            found = set(snapshot.concepts()) - snapshot.having(ns.BROADER)
        return sorted(iri for iri in found if not snapshot.is_retired(iri))

    def peers(self, parents: Sequence[str]) -> list[str]:
        """What a new concept there is most like: its siblings, else its cousins, else any."""
        key = tuple(parents)
        if key not in self._peers:
            found = self.siblings(parents)
            if parents and not found:
                above = [each for parent in parents for each in self._snapshot.parents(parent)]
                aunts = self._some(self.siblings(above))
                found = self.siblings(aunts) if aunts else []
            self._peers[key] = self._some(found) or self.sample
        return self._peers[key]

    def classes(self, peers: Sequence[str]) -> list[str]:
        return usual(peers, lambda iri: links(self._snapshot[iri] - CONCEPT_TYPES, ns.TYPE))

    def date(self, peers: Sequence[str], predicate: str) -> Literal | None:
        """One such date, if most of them have one."""
        found = [x for iri in peers for x in literals(self._snapshot[iri], predicate)[:1]]
        return _typical(found) if len(found) * 2 > len(peers) else None

    def value(self, predicate: str) -> Term | None:
        """One in the commonest form, if any concept has the property."""
        return _typical(x for iri in self.sample for x in values(self._snapshot[iri], predicate))

    def tag(self, lang: str) -> str:
        """The regional form of a language, if that is how the vocabulary has it.

        A library's code, such as ger, is the tag de, unless the vocabulary uses that code.
        """
        if "-" in lang or lang == self._snapshot.settings.language:
            return lang
        if len(lang) == 3 and not any(primary(tag) == lang for tag in self._languages):
            lang = shortest_code(lang) or lang
        regional = [tag for tag in self._languages if tag.startswith(f"{lang}-")]
        if len(regional) == 1 and self._languages[regional[0]] > 10 * self._languages[lang]:
            return regional[0]
        return lang

    def label_form(self, kind: str) -> LabelForm:
        if kind not in self._forms:
            self._forms[kind] = self._label_form(kind)
        return self._forms[kind]

    def _label_form(self, kind: str) -> LabelForm:
        snapshot, extended = self._snapshot, ns.XL_LABELS[kind]
        having = [iri for iri in self.sample if labels(snapshot, iri, kind)]
        if not having:
            return LabelForm() if kind == ns.PREF_LABEL else self.label_form(ns.PREF_LABEL)
        used = usual(having, lambda iri: {p for p, _ in snapshot[iri]} & {kind, extended})
        if extended not in used:
            return LabelForm()
        models = (x for iri in having for x in values(snapshot[iri], extended))
        return LabelForm(kind in used, _typical(models))

    @cached_property
    def _languages(self) -> Counter[str]:
        return Counter(x.lang for iri in self.sample for x in labels(self._snapshot, iri))

    def _some(self, iris: Iterable[str]) -> list[str]:
        found = sorted(iris)
        spread = found[:: len(found) // _SAMPLE + 1]
        return [iri for iri in spread if not self._snapshot.is_retired(iri)]


def usual(iris: Sequence[str], traits: Callable[[str], Iterable[Trait]]) -> list[Trait]:
    counts = Counter(trait for iri in iris for trait in set(traits(iri)))
    return sorted((trait for trait, number in counts.items() if number * 2 > len(iris)), key=str)


def _typical(found: Iterable[Value]) -> Value | None:
    by_form: dict[object, list[Value]] = {}
    for value in sorted(found, key=sort_key):
        form = (bool(value.lang), value.datatype) if isinstance(value, Literal) else type(value)
        by_form.setdefault(form, []).append(value)
    return max(by_form.values(), key=len)[0] if by_form else None
