"""Running the shapes that ship with the program.

These shapes look at a subject's classes, which of its labels are equal or share a language, and
the classes of its parents and versions. Thousands of concepts are alike in all that. So each
subject is reduced to such a sketch, and pySHACL checks each different sketch once. The
index remembers those that it has passed, so a usual edit does not load it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Set
from dataclasses import replace
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from vocab_tool.messages import parsed
from vocab_tool.model import derived
from vocab_tool.model import namespaces as ns
from vocab_tool.model.phrases import value_text
from vocab_tool.model.snapshot import stored_level
from vocab_tool.model.terms import TRUE, Description, Graph, Literal, Pair, Term, links, text, union
from vocab_tool.model.wording import listed, quoted
from vocab_tool.storage.turtle_reader import read_own
from vocab_tool.validation import shacl
from vocab_tool.validation.checks.labels import KINDS
from vocab_tool.validation.findings import Constraint, Fact, Fault, View

FILES = ("skos.ttl", "ardo.ttl")
_RIVALS = {kind: set(ns.LABELS) - {kind} for kind in ns.LABELS}
_STAND_IN = "urn:systematics:sketch:"
_VERSION = f"{_STAND_IN}version"
_VERSION_SKETCH = frozenset({(ns.TYPE, ns.SYSTEMATICS), derived.POINTER})
_PASSED = "passed-sketches"
_KNOWN = (ns.SKOS, ns.SKOSXL, ns.ARDO)


class _Sketch(NamedTuple):
    pairs: Description
    # What each stand-in among the values stands for.
    originals: dict[Term, Term]


def shapes_folder() -> Path:
    """Inside the package when installed from a wheel, beside it in a checkout."""
    package = Path(__file__).parent.parent
    return package / "shapes" if (package / "shapes").is_dir() else package.parent / "shapes"


@cache
def shapes() -> shacl.Shapes:
    graphs = (read_own((shapes_folder() / name).read_bytes()).graph for name in FILES)
    return shacl.Shapes("the built-in shapes", union(*graphs), {})


@cache
def _judge() -> bytes:
    """Changes with the shapes and with pySHACL's version."""
    files = [(shapes_folder() / name).read_bytes() for name in FILES]
    return sha256(b"".join([*files, shacl.version().encode()])).digest()


def _digest(sketch: Description) -> str:
    return sha256(_judge() + ascii(sorted(map(ascii, sketch))).encode()).hexdigest()


def faults(view: View) -> dict[str, list[Fault]]:
    """By the id of their check."""
    sketcher = _Sketcher(view)
    alike: dict[Description, list[str]] = defaultdict(list)
    for subject in view.subjects:
        alike[sketcher.sketch(subject).pairs].append(subject)
    index = view.index
    unknown = (x for x in alike if not (index and index.has_mark(_PASSED, _digest(x))))
    graph = {f"{_STAND_IN}{number}": pairs for number, pairs in enumerate(unknown)}
    versions = {_VERSION: _VERSION_SKETCH} if view.version else {}
    pointed = {
        subject: frozenset({derived.POINTER})
        for subject, _, value in view.survey.texts(ns.COMMENT)
        if value == derived.POINTER[1] and (ns.TYPE, ns.SYSTEMATICS) in view.snapshot[subject]
    }
    found: dict[str, list[Fault]] = defaultdict(list)
    if not (graph or pointed):
        return {}
    results = shacl.run(graph | sketcher.stand_ins | pointed | versions, shapes())
    if index:
        for passed in graph.keys() - {result.focus for result in results}:
            index.mark(_PASSED, _digest(graph[passed]))
    for result in sorted(results, key=lambda result: result.shape):
        shape = shapes().graph[result.shape]
        check = text(shape, ns.SYS + "check")
        if isinstance(result.focus, Literal):
            found[check] += (_fault(view, result, subject, None) for subject in pointed)
        elif result.focus in graph:
            for subject in alike[graph[result.focus]]:
                value = sketcher.sketch(subject).originals.get(result.value or "")
                found[check].append(_fault(view, result, subject, value))
    return {check: list(_joined(each)) for check, each in found.items()}


class _Sketcher:
    def __init__(self, view: View) -> None:
        self._view = view
        self._classes: dict[str, tuple[str, ...]] = {}
        self.stand_ins: Graph = {}

    def sketch(self, subject: str) -> _Sketch:
        view, survey = self._view, self._view.survey
        stated = view.snapshot[subject]
        pairs: set[Pair] = {(ns.TYPE, kind) for kind in self._classes_of(subject)}
        if subject in survey.retired:
            pairs.add((ns.DEPRECATED, TRUE))
        originals: dict[Term, Term] = {}
        for kind, label, stand_in in _sketched_labels(survey.labels.get(subject, frozenset())):
            pairs.add((kind, stand_in))
            originals[stand_in] = label
        onward = {}
        if stored_level(stated):
            onward[ns.BROADER] = view.snapshot.parents(subject)
            if view.version:
                pairs.add((ns.HAS_VERSION, _VERSION))
            else:
                onward[ns.HAS_VERSION] = links(stated, ns.HAS_VERSION)
        if (ns.TYPE, ns.SYSTEMATICS) in stated:
            onward[ns.PREVIOUS_VERSION] = links(stated, ns.PREVIOUS_VERSION)
        for predicate, targets in onward.items():
            for number, target in enumerate(sorted(targets, key=self._classes_of)):
                node = self._stand_in(target, number)
                pairs.add((predicate, node))
                originals[node] = target
        return _Sketch(frozenset(pairs), originals)

    def _stand_in(self, iri: str, number: int) -> str:
        classes = self._classes_of(iri)
        node = f"{_STAND_IN}{number}:{','.join(classes).replace('#', '/')}"
        if node not in self.stand_ins:
            self.stand_ins[node] = frozenset((ns.TYPE, kind) for kind in classes)
        return node

    def _classes_of(self, iri: str) -> tuple[str, ...]:
        if iri not in self._classes:
            snapshot = self._view.snapshot
            classes = {kind for kind in links(snapshot[iri], ns.TYPE) if kind.startswith(_KNOWN)}
            classes.update([ns.CONCEPT] if snapshot.is_concept(iri) else [])
            self._classes[iri] = tuple(sorted(classes))
        return self._classes[iri]


def _sketched_labels(labels: Set[tuple[str, Literal]]) -> Iterator[tuple[str, Literal, Literal]]:
    """The preferred labels and those that repeat a text, with numbers for texts and languages."""
    repeated = {
        label for kind, label in labels for rival in _RIVALS[kind] if (rival, label) in labels
    }
    texts: dict[Literal, int] = {}
    languages: dict[str, int] = {}
    for kind, label in sorted(x for x in labels if x[0] == ns.PREF_LABEL or x[1] in repeated):
        number = texts.setdefault(label, len(texts))
        language = languages.setdefault(label.lang, len(languages))
        yield kind, label, _numbered(number, language)


@cache
def _numbered(number: int, language: int) -> Literal:
    return Literal(str(number), f"x-{language}")


def _fault(view: View, result: shacl.Result, iri: str, value: Term | None) -> Fault:
    shape = shapes().graph[result.shape]
    message = text(shape, shacl.SH + "message")
    details: list[Fact] = [value if isinstance(value, Literal) else (str(value or ""),)]
    labels = view.survey.labels.get(iri, frozenset())
    fields = {"value": value_text(view.snapshot, value, view.lang) if value else ""}
    if "{kinds}" in message:
        fields["kinds"] = listed(word for kind, word in KINDS.items() if (kind, value) in labels)
    if "{doubles}" in message:
        preferred = sorted((x.lang, x.text) for kind, x in labels if kind == ns.PREF_LABEL)
        counts = Counter(lang for lang, _ in preferred)
        fields["doubles"] = listed(quoted(label) for lang, label in preferred if counts[lang] > 1)
        details = [(lang, str(extra)) for lang in counts for extra in range(1, counts[lang])]
    return Fault(
        iri,
        f"{view.name(iri)} {message.format(**fields)}",
        parsed(
            text(shape, ns.SYS + "remedy"), concept=view.short(iri), value=view.short(str(value))
        ),
        [value] if isinstance(value, str) else [],
        [(iri, result.shape, *detail) for detail in details],
        constraint=Constraint(result.shape, result.component, result.path, value),
    )


def _joined(found: list[Fault]) -> Iterator[Fault]:
    """Several results that a reader would take for one fault are one."""
    groups = defaultdict(list)
    for fault in found:
        assert fault.constraint
        groups[fault.concept, fault.message, fault.constraint.value].append(fault)
    for first, *rest in groups.values():
        yield replace(first, facts=[fact for each in (first, *rest) for fact in each.facts])
