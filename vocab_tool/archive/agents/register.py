"""All agents, roles and events of a workspace, and the ways to find one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from difflib import get_close_matches
from functools import cached_property

import pyoxigraph as ox

from vocab_tool.archive import addresses
from vocab_tool.archive.agents import names, stored
from vocab_tool.archive.agents.model import Agent, Event, Kind, Relation, Role
from vocab_tool.archive.holdings import Holdings
from vocab_tool.archive.intake import usual_base
from vocab_tool.errors import Ambiguous, NotFound, StorageError
from vocab_tool.messages import Command, Message
from vocab_tool.model.blanks import fold
from vocab_tool.model.labels import plain
from vocab_tool.model.namespaces import local_id
from vocab_tool.model.settings import Settings
from vocab_tool.model.terms import Description, Graph
from vocab_tool.model.wording import listed, quoted
from vocab_tool.storage import turtle_writer
from vocab_tool.storage.copies import originals
from vocab_tool.storage.files import FOLDER, Files
from vocab_tool.storage.snapshot_file import with_lf
from vocab_tool.storage.turtle_reader import collect, syntax_message

AGENTS = "records/agents"
EVENTS = "records/events"


class Register:
    """`graphs` maps each file's path to its statements. New IRIs begin with `base`."""

    def __init__(self, base: str, graphs: dict[str, Graph]) -> None:
        self.base = base
        self.graphs = graphs
        self.agents: dict[str, Agent] = {}
        self.claims: dict[str, Role] = {}
        self.events: dict[str, Event] = {}
        self.paths: dict[str, str] = {}
        for path, graph in graphs.items():
            for iri, pairs in graph.items():
                self._take(path, iri, pairs)

    @classmethod
    def read(cls, files: Files, fallback: Callable[[], str]) -> Register:
        """The base stays that of the agents who are there, whatever becomes of the schemes'."""
        paths = (
            f"{folder}/{name}" for folder in (AGENTS, EVENTS) for name in originals(files, folder)
        )
        own = sorted(path for path in paths if path.endswith(".ttl") and "/." not in path)
        register = cls("", {path: _parse(path, files.read(path) or b"") for path in own})
        bases = (iri.rpartition("agent/")[0] for iri in register.agents if "/agent/" in iri)
        register.base = next(bases, "") or fallback()
        return register

    def _take(self, path: str, iri: str, pairs: Description) -> None:
        self.paths[iri] = path
        if stored.AGENT in pairs:
            self.agents[iri] = stored.agent(iri, pairs)
        elif stored.ROLE in pairs:
            self.claims[iri] = stored.role(iri, pairs)
        elif stored.EVENT in pairs:
            self.events[iri] = stored.event(iri, pairs)

    def is_extracted(self, agent: Agent) -> bool:
        """Whether it is a name that the program found in one description."""
        return self.paths.get(agent.iri, "").startswith(EVENTS)

    def in_order(self) -> list[Agent]:
        return sorted(self.agents.values(), key=lambda agent: (plain(agent.name), agent.iri))

    def identified(self, identifier: str, source: str = "") -> Agent | None:
        """The one agent with this identifier, its authority record's or an outside one."""
        address = addresses.address(identifier, source)
        found = self._by_identifier.get(address, [])
        # A short number of an outside file equals some local record id by mere chance.
        if not found and not (address and len(identifier.strip()) < 7):
            found = self._by_identifier.get(identifier.strip(), [])
        return found[0] if len(found) == 1 else None

    def linked(
        self, name: str, kind: Kind | None, identifier: str = "", source: str = ""
    ) -> Agent | None:
        """Whom a finding aid or a relation means: by identifier, else by the authorised heading."""
        if agent := self.identified(identifier, source):
            return agent
        found = [
            agent
            for agent in self._by_heading.get(names.heading(name), ())
            if not (kind and agent.kind and kind != agent.kind)
            and not _is_another(agent, addresses.address(identifier, source))
        ]
        return found[0] if len(found) == 1 else None

    def named_only(
        self, name: str, kind: Kind | None, within: str, identifier: str = "", address: str = ""
    ) -> Agent:
        """One who has no authority record here. A name or a bare number identifies nobody
        outside its document, which is `within`."""
        if address or any(map(str.isalpha, identifier)):
            key = names.digest(address or identifier)
        else:
            key = names.local_name(name, kind, within, identifier)
        return Agent(
            f"{self.base}name/{key}",
            kind,
            name or identifier or "unnamed",
            identifiers=(identifier,) if identifier and not address else (),
            same_as=(address,) if address else (),
        )

    def other(self, agent: Agent, relation: Relation) -> Agent:
        """The far end of a relation."""
        found = self.identified(relation.target)
        if not found and not relation.target:
            found = self.linked(relation.name, None)
        if found and (found.iri != agent.iri or relation.type == "identity"):
            return found
        address = addresses.address(relation.target)
        return self.named_only(relation.name, None, agent.iri, relation.target, address)

    def find(self, typed: str) -> Agent:
        return one_of(typed, matching(typed, self.in_order()), self.agents.values())

    @cached_property
    def _by_identifier(self) -> dict[str, list[Agent]]:
        return self._index(lambda a: (a.iri, a.record_id, *a.identifiers, *a.same_as))

    @cached_property
    def _by_heading(self) -> dict[str, list[Agent]]:
        return self._index(lambda agent: [names.heading(agent.name)])

    def _index(self, keys: Callable[[Agent], Iterable[str]]) -> dict[str, list[Agent]]:
        index: dict[str, list[Agent]] = {}
        for agent in self.agents.values():
            if not self.is_extracted(agent):
                for key in set(keys(agent)) - {""}:
                    index.setdefault(key, []).append(agent)
        return index


def register_in(files: Files, settings: Settings, holdings: Holdings | None = None) -> Register:
    """The first agents get the base of the records, which may be that of this scheme."""

    def base() -> str:
        first = next(iter((holdings or Holdings(files)).files.values()), None)
        return usual_base(settings, [first.head] if first else [])

    return Register.read(files, base)


def matching(typed: str, agents: Iterable[Agent], *, partly: bool = True) -> list[Agent]:
    """Those who fit a typed name best. With `partly`, some words of a name are enough."""
    everyone = list(agents)
    for fits in _tests(typed.strip().strip("<>"), partly):
        if found := list(filter(fits, everyone)):
            return found
    return []


def one_of(typed: str, found: list[Agent], everyone: Iterable[Agent]) -> Agent:
    if len(found) == 1:
        return found[0]
    if found:
        lines = [f"  {short_id(a)}  {a.name}  {a.exists}".rstrip() for a in found[:10]]
        raise Ambiguous(
            "\n".join([f"{quoted(typed)} fits {len(found):,} agents. Name one by its id:", *lines]),
            candidates=list(map(short_id, found)),
        )
    raise none_named(typed, everyone)


def none_named(typed: str, everyone: Iterable[Agent]) -> NotFound:
    names_near = [agent.name for agent in resembling(typed, everyone)]
    near = listed(map(quoted, names_near), "or")
    hint = (
        f"Did you mean {near}?" if near else Message(Command("agents list"), " shows who is there.")
    )
    return NotFound(f"there is no agent {quoted(typed)}. ", hint, candidates=names_near)


def resembling(typed: str, agents: Iterable[Agent]) -> list[Agent]:
    spelt = {" ".join(sorted(names.bare(agent.name))): agent for agent in agents}
    wanted = " ".join(sorted(names.bare(typed)))
    return [spelt[name] for name in get_close_matches(wanted, spelt, cutoff=0.85)]


def short_id(agent: Agent) -> str:
    return local_id(agent.iri)


def render(graph: Graph) -> bytes | None:
    return turtle_writer.write(graph, stored.PREFIXES).encode() if graph else None


def _tests(typed: str, partly: bool) -> Iterator[Callable[[Agent], bool]]:
    heading, words, address = names.heading(typed), names.words(typed), addresses.address(typed)
    if not typed:
        return
    yield lambda agent: typed in (agent.iri, short_id(agent))
    yield lambda a: typed in (a.record_id, *a.identifiers) or address in a.same_as
    if not words:
        return
    yield (
        lambda a: (
            heading == names.heading(a.name) or words in (names.bare(a.name), names.words(a.name))
        )
    )
    yield lambda a: any(words in (names.bare(n), names.words(n)) for n in a.other_names)
    if partly:
        yield lambda agent: words <= names.words(agent.name)


def _is_another(agent: Agent, address: str) -> bool:
    """Whether one authority file has different numbers for the two."""
    file = addresses.authority_name(address)
    return bool(address) and any(addresses.authority_name(iri) == file for iri in agent.same_as)


def _parse(path: str, data: bytes) -> Graph:
    try:
        return fold(collect(ox.parse(with_lf(data), ox.RdfFormat.TURTLE, lenient=True)))
    except SyntaxError as error:
        message = syntax_message(error, f"{FOLDER}/{path}", data.decode(errors="replace"))
        raise StorageError(
            f"{message}\nMend that line, or take the file back with `git restore`."
        ) from None
