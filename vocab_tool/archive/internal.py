"""What the records and agents hold that is not for the public, and their files without it.

That is what is marked as internal, and whatever was drawn from anything but today's public text.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property

from vocab_tool.archive import intake, record_files, tag_grounds
from vocab_tool.archive.agents import register, stored
from vocab_tool.archive.agents.changes import Changes
from vocab_tool.archive.agents.model import ContextKind, Reference, Role
from vocab_tool.archive.events import grounds
from vocab_tool.archive.holdings import Holdings
from vocab_tool.archive.record_files import RecordsFile, RecordSummary
from vocab_tool.archive.records import Record
from vocab_tool.messages import Command, Fill, Message
from vocab_tool.model.hierarchy import reachable
from vocab_tool.model.wording import counted, listed
from vocab_tool.queries.schemes import schemes_in
from vocab_tool.storage.files import Files

UNFOUNDED = "drawn from text that is now internal, changed or gone"
_IRI = re.compile(rb"<([^<>\s]*)>")
_MAIL_ADDRESS = re.compile(rb'(sys:(?:by|claimedBy) "(?:[^"\\<\n]|\\.)*?) ?<[^">\n]*>"')


def internal_records(holdings: Holdings) -> set[str]:
    """Those that are marked, and all that belongs to them."""
    files = [file for file in holdings.files.values() if b"internal" in file.data]
    suspects = _records_where(files, lambda block: "\n    sys:internal" in block)
    marked = {record.iri for record in suspects if record.internal}
    return marked | reachable(marked, lambda iri: holdings.children.get(iri, ()))


class Internal:
    def __init__(self, files: Files) -> None:
        self._holdings = holdings = Holdings(files)
        self._register = register.Register.read(files, str)
        self._hidden = internal_records(holdings)
        self._agents = {iri for iri, agent in self._register.agents.items() if agent.internal}
        suspects = _records_where(holdings.files.values(), _may_differ_in_public)
        self._suspects = {r.iri: r for r in suspects if r.iri not in self._hidden}
        self._tags = tag_grounds.unfounded(
            self._suspects.values(), holdings, lambda: schemes_in(files)
        )

    @property
    def records(self) -> list[RecordSummary]:
        entries = self._holdings.entries.items() if self._hidden else ()
        return [entry for iri, entry in entries if iri in self._hidden]

    @property
    def marked(self) -> str:
        """How much is marked as internal, in words. Empty if nothing is."""
        cut = sum(record.without_internal_parts() != record for record in self._suspects.values())
        counts = [
            ("", len(self._hidden), "record"),
            ("parts of ", cut, "record"),
            ("", len(self._agents), "agent"),
        ]
        return listed(before + counted(number, noun) for before, number, noun in counts if number)

    @property
    def unfounded(self) -> str:
        """How much rests on other than public text, in words, apart from that of marked records."""
        events, claims = self._register.events, self._register.claims
        sources = (
            ("event", events[iri].record) if iri in events else ("role", claims[iri].source.iri)
            for iri in self._unfounded
        )
        counts = Counter(noun for noun, source in sources if source not in self._hidden)
        counts["tag"] = sum(map(len, self._tags.values()))
        return listed(counted(number, noun) for noun, number in sorted(counts.items()) if number)

    @cached_property
    def public_files(self) -> dict[str, bytes | None]:
        """Those that differ. None stands for one that holds nothing else."""
        found = dict(self._public_aids()) | self._public_register()
        if not self._moved:
            return found
        moved = {old.encode(): f"<{new}>".encode() for old, new in self._moved.items()}
        # Written anew, so that each IRI stands in full.
        every = {path: register.render(graph) for path, graph in self._register.graphs.items()}
        for name, file in self._holdings.files.items():
            every[record_files.path_of(name)] = file.with_records(())
        return {
            path: data and _IRI.sub(lambda match: moved.get(match[1], match[0]), data)
            for path, data in (every | found).items()
        }

    @cached_property
    def _moved(self) -> dict[str, str]:
        """Records and agents whose IRI tells something internal, to the one for the public."""
        agents = self._register.agents.values()
        found = {agent.iri: agent.public_iri for agent in agents if agent.public_iri}
        found |= {
            iri: iri.replace(role.agent, found[role.agent])
            for iri, role in self._register.claims.items()
            if role.agent in found
        }
        for file in self._holdings.files.values():
            if own := [self._suspects[iri] for iri in file.blocks if iri in self._suspects]:
                settled = intake.with_public_iris(own, file.head.iri, file.blocks, {})
                found |= {record.iri: record.public_iri for record in settled if record.public_iri}
        return found

    def _public_aids(self) -> Iterator[tuple[str, bytes | None]]:
        changed = {
            iri: public
            for iri, record in self._suspects.items()
            if (public := self._public(record)) != record
        }
        for name, file in self._holdings.files.items():
            own = [changed[iri] for iri in file.blocks.keys() & changed.keys()]
            head = replace(file.head, withheld=()) if b"withheld" in file.data else None
            if own or head or not self._hidden.isdisjoint(file.blocks):
                is_left = own or not self._hidden.issuperset(file.entries)
                data = file.with_records(own, self._hidden, head) if is_left else None
                yield record_files.path_of(name), data

    def _public(self, record: Record) -> Record:
        """A tag that was taken off tells what was once there, so none of those is public."""
        record, unfounded = record.without_internal_parts(), self._tags[record.iri]
        tags = tuple(tag for tag in record.tags if tag not in unfounded)
        return replace(record, tags=tags, untagged=(), passed=(), drawn_from=(), public_iri="")

    @cached_property
    def _sources(self) -> dict[str, Record]:
        """The public records that events were found in or roles cite, by their stored IRIs."""
        known = self._register
        wanted = {event.record for event in known.events.values() if event.record}
        wanted.update(each.iri for role in known.claims.values() for each in _records_cited(role))
        entries = self._holdings.entries if wanted else {}
        records = self._holdings.records(entries[i] for i in wanted - self._hidden if i in entries)
        return {r.iri: replace(r, iri=self._moved.get(r.iri, r.iri)) for r in records}

    @cached_property
    def _unfounded(self) -> set[str]:
        """Events and roles. A record that is gone may have been left out for being internal."""
        claims = self._register.claims.values()
        return grounds.unfounded(self._register, self._sources) | {
            role.iri
            for role in claims
            if any(each.iri not in self._sources for each in _records_cited(role))
        }

    def _public_register(self) -> dict[str, bytes | None]:
        known, hidden = self._register, self._hidden | self._agents
        gone = self._agents | self._unfounded
        gone |= {
            role.iri
            for role in known.claims.values()
            if hidden & {role.agent, role.source.iri, role.context.iri}
        }
        changes = Changes(known)
        for iri in gone | _left_alone(known, gone):
            changes.remove(iri)
        for role in (role for iri, role in known.claims.items() if iri not in gone):
            now = replace(role, source=self._named(role.source), context=self._named(role.context))
            if now != role:
                changes.put(known.paths[role.iri], role.iri, stored.of_role(now))
        for iri in (self._moved.keys() & known.agents.keys()) - gone:
            agent = replace(known.agents[iri], public_iri="")
            changes.put(known.paths[iri], iri, stored.of_agent(agent))
        return changes.files()

    def _named(self, cited: Reference) -> Reference:
        """A role keeps the title that its record once had. The public gets today's."""
        record = self._sources.get(cited.iri)
        return Reference(record.shown, cited.iri) if record else cited


def _records_where(files: Iterable[RecordsFile], fits: Callable[[str], bool]) -> Iterator[Record]:
    """Only those whose lines pass the test are parsed."""
    for file in files:
        yield from file.records(iri for iri, block in file.blocks.items() if fits(block))


def _may_differ_in_public(block: str) -> bool:
    signs = ("sys:internal", "sys:untagged", "sys:formerTag", "sys:publicIri", "sys:drawnFrom")
    return any(sign in block for sign in signs) or tag_grounds.may_have_unfounded(block)


def _records_cited(role: Role) -> list[Reference]:
    """A source or a document has both a name and an IRI only if it is a record."""
    cited = [role.source]
    if role.context_kind is ContextKind.DOCUMENT:
        cited.append(role.context)
    return [each for each in cited if each.name and each.iri]


def _left_alone(known: register.Register, gone: set[str]) -> set[str]:
    """The people and events that are known through nothing but these roles."""
    named: Mapping[bool, set[str]] = {True: set(), False: set()}
    for role in known.claims.values():
        named[role.iri in gone].update((role.agent, role.event, role.context.iri))
    only = named[True] - named[False]
    agents = (known.agents[iri] for iri in only & known.agents.keys())
    events = (known.events[iri] for iri in only & known.events.keys())
    return {a.iri for a in agents if not a.file} | {e.iri for e in events if not e.record}


class PublicFiles:
    """A workspace's files without what is internal, and without the e-mail addresses of those who
    worked on the records."""

    def __init__(self, files: Files, remark: Callable[[str], None]) -> None:
        self._files, self._remark, self.index = files, remark, files.index

    def read(self, path: str, size: int = -1) -> bytes | None:
        if path.partition("/")[0] != record_files.RECORDS:
            return self._files.read(path, size)
        data = self._replaced[path] if path in self._replaced else self._files.read(path)
        return data and _MAIL_ADDRESS.sub(rb'\1"', data)

    def names(self, folder: str) -> list[str]:
        names = self._files.names(folder)
        if folder.partition("/")[0] != record_files.RECORDS:
            return names
        return [name for name in names if self._replaced.get(f"{folder}/{name}", b"") is not None]

    @property
    def records_left_out(self) -> list[RecordSummary]:
        return self._outcome[1]

    @property
    def _replaced(self) -> dict[str, bytes | None]:
        return self._outcome[0]

    @cached_property
    def _outcome(self) -> tuple[dict[str, bytes | None], list[RecordSummary]]:
        """Not the `Internal` itself, which holds a second copy of all records."""
        internal = Internal(self._files)
        if internal.marked:
            self._remark(f"Left out {internal.marked} marked as internal.")
        if internal.unfounded:
            self._remark(
                Message(
                    f"Left out {internal.unfounded} {UNFOUNDED}. ",
                    Command("records extract", Fill("RULES")),
                    " finds events anew, and ",
                    Command("records tag", Fill("RECORD"), Fill("CONCEPT")),
                    " confirms a tag.",
                )
            )
        return internal.public_files, internal.records
