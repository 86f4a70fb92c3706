"""Between triples with blank nodes, as parsers give them, and graphs of whole values."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from hashlib import sha256
from itertools import count
from typing import TypeAlias

from vocab_tool.model import terms
from vocab_tool.model.namespaces import FIRST, NIL, REST

Triple: TypeAlias = tuple[str, str, str | terms.Literal]

# Deeper structures are cut into labelled nodes, so that no walk over a value runs out of stack.
_MAX_HEIGHT = 24
_REFINEMENTS = 8
_OWN_LABEL = "_:node-"


def fold(raw: Mapping[str, list[terms.Pair]], *, keep_labels: bool = False) -> terms.Graph:
    """Turn blank nodes into values. `raw` has a key for each blank node, even an empty one.

    A node that is shared, in a cycle or nobody's value stays a subject, labelled by its content.
    `keep_labels` is for changesets, which show too little of a graph to make those labels again.
    """
    graph = {subject: frozenset(pairs) for subject, pairs in raw.items()}
    blanks = [subject for subject in graph if subject.startswith("_:")]
    if not blanks:
        return graph
    folding = _Folding(graph, blanks, keep_labels)
    for subject in folding.holders_bottom_up():
        graph[subject] = folding.described(subject)
    for blank in folding.absorbed:
        del graph[blank]
    left = [blank for blank in blanks if blank in graph]
    if left and not keep_labels:
        graph = _relabelled(graph, left)
    return {subject: pairs for subject, pairs in graph.items() if pairs}


def refold(graph: terms.Graph) -> terms.Graph:
    """Fold again after an edit that changed who refers to a labelled blank node."""
    raw: dict[str, list[terms.Pair]] = {subject: [] for subject in sorted(graph)}
    for subject, predicate, value in unfold(graph):
        raw.setdefault(subject, []).append((predicate, value))
        if isinstance(value, str) and value.startswith("_:"):
            raw.setdefault(value, [])
    return fold(raw)


def unfold(graph: Mapping[str, terms.Description]) -> Iterator[Triple]:
    """Plain triples again. Inline nodes get numbered labels, the same on every run."""
    numbers = count(1)

    def expand(subject: str, predicate: str, value: terms.Term) -> Iterator[Triple]:
        if isinstance(value, terms.Blank):
            node = f"_:n{next(numbers)}"
            yield subject, predicate, node
            for name, inner in sorted(value.pairs, key=terms.pair_key):
                yield from expand(node, name, inner)
        elif isinstance(value, terms.Items):
            for item in value.items:
                node = f"_:n{next(numbers)}"
                yield subject, predicate, node
                yield from expand(node, FIRST, item)
                subject, predicate = node, REST
            yield subject, predicate, NIL
        else:
            yield subject, predicate, value

    for subject, pairs in graph.items():
        nested = []
        for predicate, value in pairs:
            if isinstance(value, str | terms.Literal):
                yield subject, predicate, value
            else:
                nested.append((predicate, value))
        for predicate, value in sorted(nested, key=terms.pair_key):
            yield from expand(subject, predicate, value)


def has_labelled_blanks(graph: Mapping[str, terms.Description]) -> bool:
    return any(
        isinstance(leaf, str) and leaf.startswith("_:")
        for subject, _, value in terms.statements_of(graph)
        for leaf in (subject, *terms.leaves(value))
    )


class _Folding:
    """Moves each blank node that has one holder into that holder, from the leaves up."""

    def __init__(self, graph: terms.Graph, blanks: list[str], keep_labels: bool) -> None:
        self.graph = graph
        self.absorbed: set[str] = set()
        self.height: dict[str, int] = {}
        holders: dict[str, list[str]] = {blank: [] for blank in blanks}
        for subject, _, value in terms.statements_of(graph):
            if isinstance(value, str) and value in holders:
                holders[value].append(subject)
        self.holder = {
            blank: found[0]
            for blank, found in holders.items()
            if len(found) == 1 and not (keep_labels and blank.startswith(_OWN_LABEL))
        }
        self._release_cycles()

    def _release_cycles(self) -> None:
        seen: dict[str, str] = {}
        for start in list(self.holder):
            node = start
            while node in self.holder and node not in seen:
                seen[node] = start
                node = self.holder[node]
            if seen.get(node) == start:
                while node in self.holder:
                    node = self.holder.pop(node)

    def holders_bottom_up(self) -> list[str]:
        held = defaultdict(list)
        for blank, holder in self.holder.items():
            held[holder].append(blank)
        order = [holder for holder in held if holder not in self.holder]
        for node in order:
            order.extend(held.get(node, ()))
        # A cell in the middle of a list is read along with the list's first cell.
        self.lists: set[str] = set()
        for node in reversed(order):
            pairs = dict(self.graph[node])
            whole = len(self.graph[node]) == 2 and pairs.keys() == {FIRST, REST}
            if whole and node in self.holder and (pairs[REST] == NIL or pairs[REST] in self.lists):
                self.lists.add(node)
        return [node for node in reversed(order) if node not in self.lists]

    def described(self, subject: str) -> terms.Description:
        pairs: set[terms.Pair] = set()
        twins: Counter[tuple[str, terms.Description]] = Counter()
        for predicate, value in self.graph[subject]:
            inline = self._value(value, subject)
            if isinstance(inline, terms.Items) and (predicate, inline) in pairs:
                head, *tail = inline.items
                inline = terms.Blank(
                    frozenset({(FIRST, head), (REST, terms.Items(tuple(tail)) if tail else NIL)})
                )
            if isinstance(inline, terms.Blank):
                twins[predicate, inline.pairs] += 1
                inline = terms.Blank(inline.pairs, twins[predicate, inline.pairs] - 1)
            pairs.add((predicate, inline))
        return frozenset(pairs)

    def _value(self, term: terms.Term, holder: str, depth: int = 0) -> terms.Term:
        if not isinstance(term, str) or term not in self.holder:
            return term
        if term in self.lists and depth < _MAX_HEIGHT:
            items = []
            cell: terms.Term = term
            while isinstance(cell, str) and cell != NIL:
                self.absorbed.add(cell)
                pairs = dict(self.graph[cell])
                items.append(self._value(pairs[FIRST], holder, depth + 1))
                cell = pairs[REST]
            return terms.Items(tuple(items))
        height = self.height.get(term, 0) + depth + 1
        if height > _MAX_HEIGHT:
            return term
        self.height[holder] = max(self.height.get(holder, 0), height)
        self.absorbed.add(term)
        return terms.Blank(self.graph[term])


def _digest(*parts: str) -> str:
    return sha256("\n".join(parts).encode("utf-8", "replace")).hexdigest()[:16]


def _relabelled(graph: terms.Graph, blanks: list[str]) -> terms.Graph:
    """Label blank subjects by what they say; equal ones by who uses them, then in walking order."""
    colours = dict.fromkeys(blanks, "")
    users: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for subject, predicate, value in terms.statements_of(graph):
        for leaf in terms.leaves(value):
            if isinstance(leaf, str) and leaf in colours:
                users[leaf].append((subject, predicate))
    linked = {user for found in users.values() for user, _ in found}

    def colour(blank: str) -> str:
        return _digest(
            terms.content(terms.rewritten(terms.Blank(graph[blank]), lambda i: colours.get(i, i)))
        )

    colours = {blank: colour(blank) for blank in blanks}
    for _ in range(_REFINEMENTS):
        colours = colours | {blank: colour(blank) for blank in blanks if blank in linked}
    for _ in range(_REFINEMENTS):
        shared = Counter(colours.values())
        if len(shared) == len(colours):
            break
        colours = colours | {
            blank: _digest(colour(blank), *sorted(colours.get(u, u) + p for u, p in users[blank]))
            for blank in blanks
            if shared[colours[blank]] > 1
        }
    taken: Counter[str] = Counter()
    labels = {}
    for blank in _in_walking_order(blanks, colours, users):
        twin = taken[colours[blank]]
        taken[colours[blank]] += 1
        labels[blank] = _OWN_LABEL + colours[blank] + (f"-{twin:06}" if twin else "")
    for user in linked:
        graph[user] = frozenset(
            (p, terms.rewritten(v, lambda i: labels.get(i, i))) for p, v in graph[user]
        )
    return {labels.get(subject, subject): pairs for subject, pairs in graph.items()}


def _in_walking_order(
    blanks: list[str], colours: Mapping[str, str], users: Mapping[str, list[tuple[str, str]]]
) -> list[str]:
    """Along the links from the rarest nodes, so that a long ring comes out the same in any file.

    Where that leaves a choice, our own labels or else the order in the file make it, so that a
    file that we wrote is read back with the labels that it has.
    """
    shared = Counter(colours.values())
    rank = {
        blank: (
            shared[colours[blank]],
            colours[blank],
            (blank if blank.startswith(_OWN_LABEL) else ""),
            place,
        )
        for place, blank in enumerate(blanks)
    }
    onward: dict[str, list[tuple[str, str]]] = defaultdict(list)
    for blank, found in users.items():
        for user, predicate in found:
            if user in rank:
                onward[user].append((f">{predicate}", blank))
                onward[blank].append((f"<{predicate}", user))
    seen: dict[str, None] = {}
    waiting = sorted(blanks, key=rank.__getitem__, reverse=True)
    while waiting:
        if (blank := waiting.pop()) not in seen:
            seen[blank] = None
            steps = sorted(onward[blank], key=lambda step: (step[0], rank[step[1]]), reverse=True)
            waiting += (neighbour for _, neighbour in steps)
    return list(seen)
