"""All schemes of a workspace together: where a concept is, and what became of it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from vocab_tool.model.changeset import DEPARTURES
from vocab_tool.model.edit import departed_snapshot
from vocab_tool.model.hierarchy import reachable
from vocab_tool.model.labels import shown
from vocab_tool.model.places import holds_places
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.versions import final_successors
from vocab_tool.model.wording import listed, quoted
from vocab_tool.storage import config
from vocab_tool.storage.concept_history import retired_in, successor_map
from vocab_tool.storage.files import Files
from vocab_tool.storage.history import History


@dataclass(frozen=True)
class Fate:
    """What happened to a concept. `replaced_by` are the successors at the end of the line.

    `successor` is the one that certainly stands for it, or empty if a person has to choose.
    """

    concept: str
    scheme: str
    change: str
    version: str = ""
    replaced_by: tuple[str, ...] = ()
    successor: str = ""


class Schemes:
    """The default scheme comes first. One with no version yet is left out."""

    def __init__(self, histories: Iterable[History], lang: str | None = None) -> None:
        self.histories = [history for history in histories if history.labels]
        self.lang = lang
        self._labels: dict[str, str] = {}

    def home(self, concept: str) -> History | None:
        """The scheme that has the concept, or had it."""
        for history in self.histories:
            if history.current.is_concept(concept):
                return history
        return next((history for history in self.histories if concept in history.past()), None)

    def is_live(self, concept: str) -> bool:
        return any(
            history.current.is_concept(concept) and not history.current.is_retired(concept)
            for history in self.histories
        )

    def version_id(self, concept: str) -> str:
        history = self.home(concept)
        return history.head.id if history and history.head else ""

    def snapshot_with(self, concept: str, home: History) -> Snapshot:
        """The current version, or `departed` for a concept that has left."""
        return home.current if home.current.is_concept(concept) else self.departed[home.name]

    def label(self, concept: str) -> str:
        """Its label now, or when it left."""
        if concept not in self._labels:
            if not (history := self.home(concept)):
                return concept
            self._labels[concept] = shown(self.snapshot_with(concept, history), concept, self.lang)
        return self._labels[concept]

    def fate(self, concept: str) -> Fate | None:
        """None for a concept that is in use. One that no scheme ever had is `unknown`."""
        if self.is_live(concept):
            return None
        return self.fates.get(concept) or Fate(concept, "", "unknown")

    def story(self, fate: Fate) -> str:
        """The rest of a sentence that begins with the concept."""
        if not fate.scheme:
            return "is in no scheme of this workspace"
        successors = listed(quoted(self.label(iri)) for iri in fate.replaced_by)
        ending = f"is succeeded by {successors}" if successors else "has no successor"
        return f"was {fate.change} in {f'{fate.scheme} {fate.version}'.strip()} and {ending}"

    @cached_property
    def fates(self) -> dict[str, Fate]:
        found: dict[str, Fate] = {}
        for history in reversed(self.histories):
            found |= fates_at(history, history.labels[-1])
        return {iri: fate for iri, fate in found.items() if not self.is_live(iri)}

    @cached_property
    def departed(self) -> dict[str, Snapshot]:
        return {h.name: departed_snapshot(h.current, h.past()) for h in self.histories}

    @cached_property
    def of_places(self) -> list[History]:
        """Those that say so in their name, or in which many concepts have coordinates."""
        return [history for history in self.histories if holds_places(history.current)]


def schemes_in(files: Files) -> Schemes:
    found = config.parse(files.read(config.NAME) or b"")
    settings = sorted(found.schemes.values(), key=lambda each: each.name != found.default)
    return Schemes(History(files, each) for each in settings)


def fates_at(history: History, version: str) -> dict[str, Fate]:
    """Of every concept that had left or was retired by then."""
    snapshot = history.at(version)
    past = history.past(None if version == history.labels[-1] else version)
    successors = successor_map(snapshot, past)
    retired = retired_in(history, snapshot.retired(), version)
    fates = {}
    for iri in successors:
        gone = None if snapshot.is_concept(iri) else past[iri]
        final = final_successors(iri, successors)
        is_sure = len(final) == 1 and snapshot.is_concept(final[0])
        fates[iri] = Fate(
            iri,
            history.name,
            DEPARTURES[gone.action] if gone else "deprecated",
            gone.version if gone else retired[iri],
            final,
            final[0] if is_sure and not _dies_out(iri, successors) else "",
        )
    return fates


def _dies_out(iri: str, successors: dict[str, tuple[str, ...]]) -> bool:
    """Whether some part of it was dropped on the way, so that what is left may not fit."""
    line = reachable([iri], lambda each: successors.get(each, ()))
    return any(each in successors and not successors[each] for each in line)
