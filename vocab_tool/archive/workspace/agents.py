"""Reading the catalogue, importing authority records, claiming roles and extracting events."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from vocab_tool.archive.agents import eac, stored
from vocab_tool.archive.agents.changes import Changes, Imported
from vocab_tool.archive.agents.claims import Claim, Claiming
from vocab_tool.archive.agents.model import Agent, Event, Role
from vocab_tool.archive.agents.register import EVENTS, Register, register_in
from vocab_tool.archive.events import extraction
from vocab_tool.archive.events.grounds import description_of
from vocab_tool.archive.events.rules import Rules
from vocab_tool.archive.exports.catalogue import Catalogue
from vocab_tool.archive.holdings import NONE_YET, Holdings
from vocab_tool.archive.records import Record
from vocab_tool.archive.sketches import sketch
from vocab_tool.archive.workspace.changing import schemes_of
from vocab_tool.errors import NotFound
from vocab_tool.formats import source as sources
from vocab_tool.model.terms import Graph
from vocab_tool.model.wording import clipped, counted, listed, quoted, without_address
from vocab_tool.storage.files import Files
from vocab_tool.workspace.store import Store
from vocab_tool.workspace.view import WorkspaceView


@dataclass(frozen=True)
class Claimed:
    """`commit` is empty after a dry run, and when nothing changed."""

    agent: Agent
    role: Role
    is_new_agent: bool
    changed: bool
    commit: str


def register_of(store: WorkspaceView, files: Files | None = None) -> Register:
    return register_in(files or store.files, store.config().schemes[store.scheme_name(None)])


def catalogue(store: WorkspaceView, lang: str | None = None) -> Catalogue:
    """For looking at agents, so the records are only sketched."""
    aids = list(map(sketch, Holdings(store.files).files.values()))
    return Catalogue(aids, register_of(store), schemes_of(store, lang))


def import_agents(
    store: Store,
    paths: Sequence[Path],
    *,
    encoding: str | None = None,
    internal: bool = False,
    message: str | None = None,
    dry_run: bool = False,
) -> tuple[list[Imported], str]:
    """What became of each agent, and the commit. One bad file stops them all."""
    remarks: list[str] = []
    records, marked = list[list[Agent]](), list[Agent]()
    for path in sources.with_folders_opened(paths):
        source = sources.read(path, encoding)
        records += eac.read(source, remarks, internal=internal)
        marked += [] if internal else eac.marked(source)
    with store.writing(dry_run=dry_run):
        changes = Changes(register_of(store))
        imported = changes.import_records(records, remarks, marked)
        changed = [each.agent.name for each in imported if each.change != "unchanged"]
        what = (
            f"the authority record of {clipped(changed[0], 60)}"
            if len(changed) == 1
            else counted(len(changed), "authority record")
        )
        commit = save(store, changes, message or f"Import {what}", dry_run)
    for remark in remarks:
        store.remark(remark)
    return imported, commit


def add_role(
    store: Store, claim: Claim, message: str | None = None, dry_run: bool = False
) -> Claimed:
    with store.writing(dry_run=dry_run):
        claiming = _claiming(store)
        agent, role = claiming.add(claim, without_address(store.author()))
        subject = f"Add the role {quoted(str(role.role))} to {clipped(agent.name, 60)}"
        changed = bool(claiming.changes.files())
        commit = save(store, claiming.changes, message or subject, dry_run)
    return Claimed(agent, role, agent.iri not in claiming.register.agents, changed, commit)


def remove_role(
    store: Store, who: str, role: str, message: str | None = None, dry_run: bool = False
) -> Claimed:
    with store.writing(dry_run=dry_run):
        claiming = _claiming(store)
        agent, claim = claiming.remove(who, role)
        subject = f"Remove the role {quoted(str(claim.role))} from {clipped(agent.name, 60)}"
        return Claimed(
            agent, claim, False, True, save(store, claiming.changes, message or subject, dry_run)
        )


def remove_agent(
    store: Store, who: str, message: str | None = None, dry_run: bool = False
) -> tuple[Agent, int, str]:
    """The agent, how many claims went with it, and the commit."""
    with store.writing(dry_run=dry_run):
        claiming = _claiming(store)
        agent, claims = claiming.remove_agent(who)
        subject = f"Remove the agent {clipped(agent.name, 60)}"
        return agent, claims, save(store, claiming.changes, message or subject, dry_run)


def save(store: Store, changes: Changes, message: str, dry_run: bool) -> str:
    files = changes.files()
    return store.commit(files, message) if files and not dry_run else ""


@dataclass
class Extracted:
    """`events` has each with its participants, as a name and a role."""

    events: list[tuple[Event, list[tuple[str, Role]]]] = field(default_factory=list)
    records: int = 0
    people: int = 0
    unread_dates: list[str] = field(default_factory=list)
    removed: int = 0
    changed: bool = False
    commit: str = ""

    def summary(self) -> str:
        types = Counter(event.type for event, _ in self.events)
        return (
            listed((counted(number, name) for name, number in types.items()), most=9) or "no event"
        )


def extract(
    store: Store,
    rules: Rules,
    only: Sequence[str] = (),
    message: str | None = None,
    dry_run: bool = False,
) -> Extracted:
    """What rules of this name found in a finding aid before is replaced."""
    with store.writing(dry_run=dry_run):
        holdings, register, result = Holdings(store.files), register_of(store), Extracted()
        if not holdings:
            raise NotFound(NONE_YET)
        changes, ending = Changes(register), f".{rules.name}.ttl"
        aids = {
            f"{EVENTS}/{name}{ending}": holdings.files[name].aid for name in holdings.named(only)
        }
        orphans = [] if only else [path for path in register.graphs if path.endswith(ending)]
        for path in dict.fromkeys([*aids, *orphans]):
            graph = changes.graph(path)
            before = register.events.keys() & graph.keys()
            graph.clear()
            if path in aids:
                for record in aids[path].records:
                    _add(graph, result, record, rules, register.base)
            result.removed += len(before - graph.keys())
        result.changed = bool(changes.files())
        subject = f"Extract {result.summary()} with the rules {rules.name}"
        result.commit = save(store, changes, message or subject, dry_run)
    return result


def _claiming(store: Store) -> Claiming:
    return Claiming(register_of(store), schemes_of(store), Holdings(store.files))


def _add(graph: Graph, result: Extracted, record: Record, rules: Rules, base: str) -> None:
    found = extraction.extract(rules, description_of(record), base)
    graph.update({iri: stored.of_agent(person) for iri, person in found.people.items()})
    graph.update({event.iri: stored.of_event(event) for event in found.events})
    graph.update({role.iri: stored.of_role(role) for role in found.roles})
    for event in found.events:
        parts = [(found.people[r.agent].name, r) for r in found.roles if r.event == event.iri]
        result.events.append((event, parts))
    result.records += bool(found.events)
    result.people += len(found.people)
    result.unread_dates += found.unread_dates
