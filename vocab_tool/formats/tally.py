"""What a reader that translates a file into SKOS tells about its work."""

from collections import Counter

from vocab_tool.model.derived import one_hierarchy
from vocab_tool.model.settings import Settings
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import Graph
from vocab_tool.model.wording import listed, tally

_MOST_KINDS = 40


def outcome(graph: Graph) -> str:
    snapshot = Snapshot(Settings("", "", levels="free"), one_hierarchy(graph))
    return tally([snapshot.parents(iri) for iri in snapshot.concepts()])


def by_number(kinds: Counter[str]) -> str:
    """`a (1,200) and b (3)`, the commonest first."""
    ranked = sorted(kinds, key=lambda kind: (-kinds[kind], kind))
    return listed((f"{kind} ({kinds[kind]:,})" for kind in ranked), most=_MOST_KINDS)
