"""Giving concepts the notations of their places."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence, Set
from itertools import count, islice

from vocab_tool.errors import Refused
from vocab_tool.messages import Command, Fill, Message
from vocab_tool.model import lookup, notations
from vocab_tool.model import namespaces as ns
from vocab_tool.model.changeset import Action
from vocab_tool.model.conventions import usual
from vocab_tool.model.edit import Edit
from vocab_tool.model.hierarchy import depths, descendants
from vocab_tool.model.labels import named, natural, notation
from vocab_tool.model.notations import Style, extends
from vocab_tool.model.operations.ordering import siblings
from vocab_tool.model.operations.texts import set_notation
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import literals
from vocab_tool.model.wording import listed

_MOST_REMARKS = 10


def next_notation(edit: Edit, iri: str) -> str | None:
    """For a new concept, if its peers have one each and the next is clear and was never in use."""
    snapshot, parents = edit.snapshot, edit.snapshot.parents(iri)
    peers = edit.conventions.peers(parents)
    if usual(peers, lambda each: [len(literals(edit.start[each], ns.NOTATION))]) != [1]:
        return None
    if usual(peers, lambda each: [notation(edit.start, each) == ns.local_id(each)]) == [True]:
        return ns.local_id(iri)
    parent = parents[0] if parents else None
    stem = notation(snapshot, parent) if parent else ""
    gone = edit.departed()
    former = (each for each in gone.subjects() if parent and (ns.BROADER, parent) in gone[each])
    codes = [notation(snapshot, each) for each in siblings(snapshot, parent, None)]
    codes = [
        *filter(None, codes),
        *(x for each in former if extends(x := notation(gone, each), stem)),
    ]
    code = notations.following(stem, codes) if codes else _first(edit.start, stem, peers)
    owners = lookup.called(snapshot, code or "")
    return None if any(notation(snapshot, each) == code for each in owners) else code


def renumber(edit: Edit, concept: str | None = None) -> None:
    """A concept that is named keeps its notation while that fits under its parent's."""
    snapshot = edit.snapshot
    top = edit.find(concept) if concept else None
    numbering = _Numbering(edit, top)
    codes = numbering.codes()
    changed = {iri: code for iri, code in codes.items() if code != notation(snapshot, iri)}
    said = len(edit.remarks)
    for iri, code in changed.items():
        set_notation(edit, iri, code)
    del edit.remarks[said:]  # a notation is only taken until its owner has had its turn
    if changed and snapshot.settings.order == "label":
        remedy = Command("schemes edit", snapshot.settings.name, order="notation")
        edit.remarks.append(Message("Siblings are sorted by label. ", remedy, " changes that."))
    if top and (parents := snapshot.parents(top)):
        parent = parents[0]
        beside = list(
            filter(None, (notation(snapshot, x) for x in siblings(snapshot, parent, None)))
        )
        if beside != sorted(beside, key=natural):
            remedy = Command("renumber", snapshot.short(parent))
            edit.remarks.append(Message(remedy, " numbers its siblings in their order too."))
    edit.record(
        Action.RENUMBER, top or "", f"Renumber {edit.named(top) if top else 'all concepts'}"
    )


def remarks_on_joining(result: Snapshot, sides: Sequence[Snapshot]) -> list[str]:
    """Notations that were sound on each side, and are not now that their work is joined."""

    def owners(snapshot: Snapshot, iri: str) -> list[str]:
        code = notation(snapshot, iri)
        return sorted(x for x in lookup.called(snapshot, code) if notation(snapshot, x) == code)

    def is_astray(snapshot: Snapshot, iri: str) -> bool:
        stems = [notation(snapshot, parent) for parent in snapshot.parents(iri)]
        return all(stems or [""]) and not any(extends(notation(snapshot, iri), x) for x in stems)

    found = []
    for iri in sorted(sides[0].changes_to(result).subjects):
        knowing = [side for side in sides if notation(side, iri)]
        if not (result.is_concept(iri) and (code := notation(result, iri)) and knowing):
            continue
        name, sharing = named(result, iri), owners(result, iri)
        if sharing[1:] and all(len(owners(side, iri)) < 2 for side in knowing):
            others = listed(named(result, each) for each in sharing if each != iri)
            remedy = Command("edit", result.short(iri), notation=Fill("CODE"))
            found.append(
                Message(
                    f"{name} and {others} both have the notation {code}. ", remedy, " changes it."
                )
            )
        elif is_astray(result, iri) and not any(is_astray(side, iri) for side in knowing):
            remedy = Command("renumber", result.short(iri))
            found.append(
                Message(
                    f"The notation {code} of {name} does not fit its place. ",
                    remedy,
                    " mends that.",
                )
            )
    return list(found[:_MOST_REMARKS])


def _first(snapshot: Snapshot, stem: str, peers: Sequence[str]) -> str | None:
    """That of a first child, as its cousins have them."""
    for parent in sorted({parent for iri in peers for parent in snapshot.parents(iri)}):
        above = notation(snapshot, parent)
        codes = [notation(snapshot, child) for child in snapshot.children(parent)]
        if stem and above and (found := notations.counting(above, codes)):
            return found[0].code(stem, found[0].first)
    return None


class _Numbering:
    """The style of each depth is that which most concepts of that depth have now."""

    def __init__(self, edit: Edit, top: str | None) -> None:
        self._edit, self._snapshot, self._top = edit, edit.snapshot, top
        snapshot = edit.snapshot
        self._depths = depths(snapshot)
        branch = descendants(snapshot, top) - {top} if top else set(self._depths)
        self._branch = {iri for iri in branch if not snapshot.is_retired(iri)}
        # A concept with several parents is numbered under the one that it is numbered under now.
        self._homes = {iri: self._home(iri) for iri in self._branch}
        self._branch = {iri for iri in self._branch if self._is_inside(iri)}
        self._taken = {notation(snapshot, x) for x in snapshot.concepts() if x not in self._branch}
        # The depths at which an only child has the number 0, as in 02.2.0.
        self._for_only_children: set[int] = set()
        self._styles = self._learnt()

    def codes(self) -> dict[str, str]:
        top = self._top
        found = {top: self._own_code(top)} if top else {}
        waiting = [top]
        for parent in waiting:
            children = siblings(self._snapshot, parent, self._edit.lang)
            children = [x for x in children if x in self._branch and self._homes[x] == parent]
            codes = self._free(found[parent] if parent else "", parent, len(children))
            found |= zip(children, codes, strict=True)
            self._taken.update(codes)
            waiting += children
        return found

    def _home(self, iri: str) -> str | None:
        snapshot, code = self._snapshot, notation(self._snapshot, iri)

        def rank(parent: str) -> tuple[bool, bool, int, str]:
            stem = notation(snapshot, parent)
            is_inside = parent in self._branch or parent == self._top
            return not (stem and extends(code, stem)), not is_inside, -len(stem), parent

        return min(snapshot.parents(iri), key=rank, default=None)

    def _is_inside(self, iri: str) -> bool:
        step: str | None = iri
        for _ in self._homes:
            step = self._homes.get(step or "", "")
            if step == self._top or not step:
                break
        return step == self._top

    def _own_code(self, top: str) -> str:
        snapshot, parent = self._snapshot, self._home(top)
        code, stem = notation(snapshot, top), notation(snapshot, parent) if parent else ""
        if code and extends(code, stem):
            return code
        if parent and not stem:
            raise Refused(
                f"{self._edit.named(parent)} has no notation to go on from. ",
                Command("renumber"),
                " numbers the whole scheme.",
            )
        beside = [notation(snapshot, x) for x in siblings(snapshot, parent, None) if x != top]
        following = notations.following(stem, [x for x in beside if extends(x, stem)])
        is_free = following and following not in self._taken
        return following if following and is_free else self._free(stem, parent, 1)[0]

    def _free(self, stem: str, parent: str | None, wanted: int) -> list[str]:
        depth = self._depths.get(parent, 0) + 1 if parent else 0
        known = [level for level in self._styles if 0 < level <= depth or level == depth]
        style = self._styles[max(known)] if known else Style("." if stem[-1:].isalnum() else "")
        if (
            parent
            and depth in self._for_only_children
            and len(self._snapshot.children(parent)) == 1
        ):
            style = style._replace(first=0)
        last = style.first + style.step * (wanted - 1)
        if style.overflows(stem, last) or self._snapshot.settings.order == "decimal":
            style = style._replace(width=max(style.width, len(str(last))))
        return list(islice(self._codes_in(style, stem, self._taken), wanted))

    def _codes_in(self, style: Style, stem: str, taken: Set[str]) -> Iterator[str]:
        for number in count(style.first, style.step):
            code = style.code(stem, number)
            if code is None:
                raise Refused(f"there are more concepts under {stem or 'the top'} than letters.")
            if code not in taken:
                yield code

    def _learnt(self) -> dict[int, Style]:
        snapshot = self._snapshot
        families: dict[str, list[str]] = defaultdict(list)
        for iri in self._depths:
            if notation(snapshot, iri):
                for parent in snapshot.parents(iri) or [""]:
                    families[parent].append(notation(snapshot, iri))
        votes: dict[int, Counter[Style]] = defaultdict(Counter)
        zeros: Counter[int] = Counter()
        fitting = strays = 0
        for parent, codes in sorted(families.items()):
            stem = notation(snapshot, parent) if parent else ""
            if (stem or not parent) and (found := notations.counting(stem, codes)):
                depth = self._depths.get(parent, -1) + 1
                style, numbers = found
                votes[depth][style] += 0 if numbers == [0] else len(numbers)
                if len(codes) == 1:
                    zeros[depth] += 1 if numbers == [0] else -1
            fitting += sum(extends(code, stem) for code in codes) if stem else 0
            strays += sum(not extends(code, stem) for code in codes) if stem else 0
        if strays > max(4, 2 * fitting):
            raise Refused(
                f"the notations of {snapshot.settings.name} do not begin with those of their "
                "parents, so a place gives none. ",
                Command("edit", Fill("X"), notation=Fill("CODE")),
                " sets one.",
            )
        self._for_only_children = set(+zeros)
        return {depth: found.most_common(1)[0][0] for depth, found in votes.items()}
