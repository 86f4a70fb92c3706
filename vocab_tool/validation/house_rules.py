"""Other people's SHACL shapes, run on the scheme as a reader of its files would see it."""

from collections.abc import Callable, Iterator
from functools import cache, cached_property, partial

from vocab_tool.messages import argument
from vocab_tool.model import derived
from vocab_tool.model import namespaces as ns
from vocab_tool.model.labels import in_best_language
from vocab_tool.model.phrases import value_text
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import (
    EMPTY,
    Blank,
    Graph,
    Items,
    Literal,
    Term,
    content,
    is_blank_label,
    literals,
    sort_key,
    statements_of,
    text,
    union,
    values,
)
from vocab_tool.model.wording import clipped, listed
from vocab_tool.validation import reach, shacl
from vocab_tool.validation.findings import INFO, VIOLATION, WARNING, Constraint, Fault, View
from vocab_tool.validation.shacl import SH, Result, Shapes, items, whole

_SEVERITIES = {SH + "Warning": WARNING, SH + "Info": INFO}
_LONGEST_MESSAGE = 500
# Each follows "must". {} is the constraint's parameter.
_DEMANDS = {
    "class": "be of the class {}",
    "datatype": "be a valid {}",
    "nodeKind": "be {}",
    "minInclusive": "be at least {}",
    "minExclusive": "be more than {}",
    "maxInclusive": "be at most {}",
    "maxExclusive": "be less than {}",
    "minLength": "have at least {} characters",
    "maxLength": "have at most {} characters",
    "pattern": "match the pattern {}",
    "languageIn": "be in the language {}",
    "in": "be {}",
    "hasValue": "be {}",
    "equals": "be the same as its {}",
    "disjoint": "differ from its {}",
    "lessThan": "be less than its {}",
    "lessThanOrEquals": "be at most its {}",
}
# These are about all values of a property together.
_COUNTING = (
    "minCount",
    "maxCount",
    "hasValue",
    "uniqueLang",
    "qualifiedMinCount",
    "qualifiedMaxCount",
)
_NESTING = ("or", "and", "xone", "not", "node", "property")
_NODE_KINDS = {"IRI": "an IRI", "Literal": "text", "BlankNode": "a blank node"}
_REPEATS = {"zeroOrMorePath": "*", "oneOrMorePath": "+", "zeroOrOnePath": "?"}
_DEEPEST = 4


def faults(view: View, shapes: Shapes) -> Iterator[tuple[str, Fault]]:
    """Each with the severity that its shape gives it."""
    part = reach.neighbourhood(view, shapes)
    data = part.data if part else _data(view)
    reader = _Reader(view, shapes, data)
    for result in shacl.run(data, shapes, advanced=True):
        fault = reader.fault(result)
        if part is None or fault.concept in part.affected:
            yield _SEVERITIES.get(result.severity, VIOLATION), fault


def has_targets(view: View, shapes: Shapes) -> bool:
    """Whether any shape may apply to something. pySHACL reports success when none does."""
    data = _data(view)
    predicates = {predicate for _, predicate, _ in statements_of(shacl.flattened(data))}
    classes = {v for _, p, v in statements_of(data) if p in (ns.TYPE, ns.SUBCLASS_OF)}
    return any(
        predicate in (SH + "targetNode", SH + "target")
        or (predicate == SH + "targetClass" and value in classes)
        or (predicate in (SH + "targetSubjectsOf", SH + "targetObjectsOf") and value in predicates)
        or (predicate.startswith(SH) and subject in classes)
        for subject, predicate, value in statements_of(shapes.flat)
    )


class _Reader:
    """Puts the results of one shapes file into words."""

    def __init__(self, view: View, shapes: Shapes, data: Graph) -> None:
        self._view, self._shapes, self._data = view, shapes, data
        prefixes = ns.STANDARD_PREFIXES | view.snapshot.prefixes | shapes.prefixes
        self._short = Snapshot(view.snapshot.settings, {}, prefixes).short
        self._words = ShapeWords(shapes, self._short, self._shown)
        self._shape = cache(partial(shacl.whole, shapes.flat))

    def fault(self, result: Result) -> Fault:
        focus = self._whole(result.focus)
        value = None if result.value is None else self._whole(result.value)
        owner = self._owner(result.focus)
        name = f"{self._view.name(owner)} ({clipped(owner, 300)})" if owner else ""
        if focus != owner:
            name = f"the value {self._shown(focus)}" + (f" of {name}" if owner else "")
        terms = (focus, result.path or "", "" if value is None else value)
        fact = (owner, self._shapes.source, result.shape, result.component, *map(_spelt, terms))
        return Fault(
            owner,
            name + self._complaint(result, value),
            text(self._shapes.flat.get(result.shape, EMPTY), ns.SYS + "remedy").replace(
                "{concept}", argument(self._view.short(owner))
            )
            or f"the rule is in {self._shapes.source}",
            facts=[fact],
            constraint=Constraint(self._shape(result.shape), result.component, result.path, value),
        )

    def _complaint(self, result: Result, value: Term | None) -> str:
        """The author's message if there is one. pySHACL's own are dumps of the shape."""
        written = literals(self._shapes.flat.get(result.shape, EMPTY), SH + "message")
        if not written and (words := self._words.complaint(result, value)):
            return f" {words}"
        said = in_best_language(self._view.snapshot, result.messages, self._view.lang)
        if not said:
            rule = "" if is_blank_label(result.shape) else f" {self._short(result.shape)}"
            return f" breaks the rule{rule}"
        message = f": {clipped(' '.join(said[0].text.split()), _LONGEST_MESSAGE)}"
        has_own_value = value is not None and result.value != result.focus
        return message + (f" Found: {self._shown(value)}" if value and has_own_value else "")

    def _shown(self, value: Term) -> str:
        return value_text(self._view.snapshot, value, self._view.lang)

    def _whole(self, term: str | Literal) -> Term:
        return shacl.whole(self._flat, term) if is_blank_label(term) else term

    def _owner(self, node: str | Literal) -> str:
        """The resource with an IRI that a blank node or a literal belongs to."""
        seen = set()
        while (isinstance(node, Literal) or is_blank_label(node)) and node not in seen:
            seen.add(node)
            node = self._holders.get(node, "")
        return node if isinstance(node, str) and not is_blank_label(node) else ""

    @cached_property
    def _flat(self) -> Graph:
        return shacl.flattened(self._data)

    @cached_property
    def _holders(self) -> dict[Term, str]:
        return {v: s for s in sorted(self._flat, reverse=True) for _, v in self._flat[s]}


class ShapeWords:
    """`short` spells an IRI, and `shown` a value of the data."""

    def __init__(
        self, shapes: Shapes, short: Callable[[str], str], shown: Callable[[Term], str]
    ) -> None:
        self._graph, self._short, self._shown = shapes.flat, short, shown

    def complaint(self, result: Result, value: Term | None) -> str:
        """What follows the name of the focus node. Empty for a constraint beyond core SHACL."""
        kind = ns.local_id(result.component).removesuffix("ConstraintComponent")
        kind = kind[:1].lower() + kind[1:]
        path = self._path(result.path) if result.path else ""
        if kind == "closed":
            return f"must not have {path}"
        if path and kind in _COUNTING:
            return "must " + self._count(result.shape, kind, path, 0)
        demand = self._demand(result.shape, kind, 0)
        if demand and path and value is not None:
            return f"has the {path} {self._shown(value)}, which must {demand}"
        return demand and f"must {demand}"

    def _parameters(self, shape: Term, name: str) -> list[Term]:
        pairs = self._graph.get(shape, EMPTY) if isinstance(shape, str) else EMPTY
        return sorted(values(pairs, SH + name), key=sort_key)

    def _demand(self, shape: Term, kind: str, depth: int) -> str:
        """What one kind of constraint asks of each value."""
        parameters = self._parameters(shape, kind)
        if kind in _NESTING:
            return " and ".join(self._nested(kind, each, depth + 1) for each in parameters)
        if kind not in _DEMANDS:
            return ""
        return " and ".join(_DEMANDS[kind].format(self._term(each)) for each in parameters)

    def _nested(self, kind: str, parameter: Term, depth: int) -> str:
        if kind == "not":
            return "not " + self._shape(parameter, depth)
        if kind in ("node", "property"):
            return self._shape(parameter, depth)
        parts = [self._shape(member, depth) for member in items(self._graph, parameter)]
        if parts and all(part.startswith("have ") and " and " not in part for part in parts):
            parts[1:] = (part.removeprefix("have ") for part in parts[1:])
        phrase = listed(parts, "and" if kind == "and" else "or", most=8)
        return f"{phrase}, and only one of these" if kind == "xone" else phrase

    def _shape(self, shape: Term, depth: int) -> str:
        """All that a shape asks."""
        named = isinstance(shape, str) and not shape.startswith("_:")
        fallback = f"fit the shape {self._term(shape)}" if named else "fit a further shape"
        if depth > _DEEPEST:
            return fallback
        paths = [self._path(whole(self._graph, path)) for path in self._parameters(shape, "path")]
        kinds = [kind for kind in (*_DEMANDS, *_NESTING) if not (paths and kind in _COUNTING)]
        parts = [demand for kind in kinds if (demand := self._demand(shape, kind, depth))]
        if paths:
            each = [f"have only {paths[0]} values that {listed(parts)}"] if parts else []
            counts = (k for k in _COUNTING if self._parameters(shape, k))
            parts = [self._count(shape, kind, paths[0], depth) for kind in counts]
            parts += (phrase.replace(" that be ", " that are ") for phrase in each)
        return listed(parts) or fallback

    def _count(self, shape: Term, kind: str, path: str, depth: int) -> str:
        amount = listed(map(self._term, self._parameters(shape, kind)))
        if kind == "hasValue":
            return f"have the {path} {amount}"
        if kind == "uniqueLang":
            return f"have only one {path} in each language"
        if kind in ("minCount", "qualifiedMinCount"):
            phrase = f"have {path}" if amount == "1" else f"have at least {amount} {path}"
        else:
            phrase = f"have no {path}" if amount == "0" else f"have at most {amount} {path}"
        if "qualified" in kind:
            for inner in self._parameters(shape, "qualifiedValueShape"):
                phrase += f" that would {self._shape(inner, depth + 1)}"
        return phrase

    def _term(self, term: Term) -> str:
        if isinstance(term, Literal):
            return clipped(term.text) if term.datatype else self._shown(term)
        if members := items(self._graph, term):
            spelt = (self._term(m) for m in members if not items(self._graph, m))
            return listed(spelt, "or", most=8)
        if isinstance(term, str) and term.startswith(SH):
            return " or ".join(_NODE_KINDS.get(k, k) for k in ns.local_id(term).split("Or"))
        return self._short(term) if isinstance(term, str) else "a value"

    def _path(self, path: Term) -> str:
        if isinstance(path, Items):
            return "/".join(map(self._path, path.items))
        if isinstance(path, Blank):
            for predicate, inner in sorted(path.pairs, key=str):
                kind = predicate.removeprefix(SH)
                if kind == "alternativePath" and isinstance(inner, Items):
                    return listed(map(self._path, inner.items), "or")
                if kind == "inversePath":
                    return f"incoming {self._path(inner)}"
                if kind in _REPEATS:
                    return self._path(inner) + _REPEATS[kind]
        return self._term(path)


def _data(view: View) -> Graph:
    if view.written is not None:
        return view.written
    snapshot = view.snapshot
    stated = (
        derived.snapshot_graph(snapshot, view.version) if view.version else snapshot.statements()
    )
    return union(stated, derived.inverses(snapshot))


def _spelt(term: Term) -> str:
    """An IRI stays as it is, so that a fact can pass to its successor."""
    return term if isinstance(term, str) else content(term)
