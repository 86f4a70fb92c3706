"""Records, agents, roles, events and concepts, joined. Every export and question starts here.

The links are worked out on reading, so it does not matter what was imported first.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import pairwise

from vocab_tool.archive import addresses
from vocab_tool.archive.addresses import comparable
from vocab_tool.archive.agents import model, roles
from vocab_tool.archive.agents.register import Register
from vocab_tool.archive.dates import Period, envelope, iso_date
from vocab_tool.archive.exports.topics import GENRE, PLACE, SUBJECT, Topic, Topics
from vocab_tool.archive.records import NAME_KINDS, Date, FindingAid, Record, Term
from vocab_tool.model.hierarchy import nearest_first
from vocab_tool.model.labels import plain
from vocab_tool.queries.schemes import Schemes

CREATOR, CONTRIBUTOR, DEPICTED, HOLDER = "creator", "contributor", "depicted", "repository"
MENTIONED, PARTICIPANT = "mentioned", "participant"
_KINDS = {
    "person": model.Kind.PERSON,
    "family": model.Kind.FAMILY,
    "organisation": model.Kind.CORPORATE_BODY,
}
# MARC relator codes, and the words that finding aids use for them.
_RELATORS = {
    DEPICTED: re.compile(r"\b(dpc|depict|abgebildet|dargestellt|represente|sitter)"),
    SUBJECT: re.compile(r"\b(subject|sujet|thema)"),
    CREATOR: re.compile(
        r"\b(cre|aut|art|pht|creator|author|artist|photographer|auteur|autor|verfasser)\b"
    ),
    CONTRIBUTOR: re.compile(
        r"\b(ctb|crp|rcp|ive|ivr|contributor|correspondent|addressee|interviewe[er])\b"
    ),
}


@dataclass(frozen=True)
class Mention:
    """How an agent stands to a record. `role` is the source's own word, if it has one."""

    agent: model.Agent
    how: str
    role: str = ""


class Catalogue:
    def __init__(self, aids: Sequence[FindingAid], register: Register, schemes: Schemes) -> None:
        self.aids = aids
        self.register = register
        self.base = register.base
        self.topics = Topics(register.base, schemes)
        self.records = {record.iri: record for aid in aids for record in aid.records}
        self.aid_of = {record.iri: aid for aid in aids for record in aid.records}
        # The same terms stand on many records.
        self.topic_of = cache(self._topic)
        self._mention_of = cache(self._mention)

    def parents(self, record: Record) -> list[Record]:
        return [self.records[iri] for iri in record.parents if iri in self.records]

    def above(self, record: Record) -> list[Record]:
        """All that it belongs to, in any finding aid, the nearest first."""
        found = nearest_first(record.iri, lambda x: (p.iri for p in self.parents(self.records[x])))
        return [self.records[iri] for iri in found]

    def lineage(self, record: Record) -> list[Record]:
        """The record, then what it inherits from, the nearest first."""
        return [record, *self.aid_of[record.iri].ancestors(record)]

    @cached_property
    def children(self) -> dict[str, list[Record]]:
        found: dict[str, list[Record]] = {}
        for record in self.records.values():
            for parent in self.parents(record):
                found.setdefault(parent.iri, []).append(record)
        return found

    @cached_property
    def previous(self) -> dict[str, Record]:
        """The sibling before each record, under its first parent."""
        found = {}
        for parent, children in self.children.items():
            own = [child for child in children if child.parents[0] == parent]
            found.update({after.iri: before for before, after in pairwise(own)})
        return found

    @cached_property
    def subjects(self) -> dict[str, list[tuple[str, Topic]]]:
        """For each record its topics, each as a `subject`, a `place` or a `genre`."""
        for record in self.records.values():
            for term in record.terms:
                if term.kind == PLACE and term.concept in record.concepts:
                    self.topics.mark_as_place(term.concept)
        return {
            iri: list({(use, topic.iri): (use, topic) for use, topic in self._subjects(r)}.values())
            for iri, r in self.records.items()
        }

    @cached_property
    def mentions(self) -> dict[str, list[Mention]]:
        found = {iri: list(self._named_in(record)) for iri, record in self.records.items()}
        for agent in self.register.agents.values():
            for relation in agent.resources:
                if record := self.record_in(relation):
                    how = {"creatorOf": CREATOR, "subjectOf": SUBJECT}.get(relation.type, MENTIONED)
                    if not any(
                        m.agent.iri == agent.iri and m.how == how for m in found[record.iri]
                    ):
                        found[record.iri].append(Mention(agent, how))
        for role in self.roles:
            if role.origin == "extracted" and role.source.iri in found:
                agent = self.register.agents[role.agent]
                found[role.source.iri].append(Mention(agent, PARTICIPANT, role.role.name))
        return {
            iri: list({(m.agent.iri, m.agent.name, m.how, m.role): m for m in each}.values())
            for iri, each in found.items()
        }

    def named(self, record: Record, *hows: str) -> list[model.Agent]:
        found = {m.agent.iri: m.agent for m in self.mentions[record.iri] if m.how in hows}
        return list(found.values())

    def repository(self, term: Term) -> Mention:
        return self._mention_of(term._replace(kind="organisation", role=""), "", HOLDER)

    def holders(self, record: Record) -> list[model.Agent]:
        return next(filter(None, (self.named(each, HOLDER) for each in self.lineage(record))), [])

    @cached_property
    def appearances(self) -> dict[str, list[tuple[Record, Mention]]]:
        """Agent to the records that name it."""
        found: dict[str, list[tuple[Record, Mention]]] = {}
        for iri, mentions in self.mentions.items():
            for mention in mentions:
                found.setdefault(mention.agent.iri, []).append((self.records[iri], mention))
        return found

    @cached_property
    def agents(self) -> dict[str, model.Agent]:
        """Those of the register, and everyone whom a record or a relation only names."""
        register = self.register
        found = {i: a for i, a in register.agents.items() if not register.is_extracted(a)}
        for agent in list(found.values()):
            for relation in agent.relations:
                if relation.type != "identity":
                    other = register.other(agent, relation)
                    found.setdefault(other.iri, other)
        for iri, appearances in self.appearances.items():
            if iri not in found or found[iri].kind is None:
                found[iri] = appearances[0][1].agent
        return found

    @cached_property
    def events(self) -> dict[str, model.Event]:
        """What was found in a record goes when the record goes."""
        known = self.register.events.items()
        return {iri: e for iri, e in known if not e.record or e.record in self.records}

    @cached_property
    def roles(self) -> list[model.Role]:
        """With today's labels. A role's `role` always has an IRI, and so has a place."""
        return [
            self._current(role)
            for role in roles.all_roles(self.register)
            if role.origin != "extracted" or role.event in self.events
        ]

    @cached_property
    def participants(self) -> dict[str, list[model.Role]]:
        found: dict[str, list[model.Role]] = {iri: [] for iri in self.events}
        for role in self.roles:
            if role.event in found:
                found[role.event].append(role)
        return found

    def all_topics(self) -> list[Topic]:
        """Those of the records, the roles and the events."""
        used = [topic.iri for each in self.subjects.values() for _, topic in each]
        used += [role.role.iri for role in self.roles]
        used += [self.place(event.place).iri for event in self.events.values() if event.place]
        return [self.topics.known[iri] for iri in dict.fromkeys(used)]

    def record_in(self, relation: model.Relation) -> Record | None:
        """The record that an authority record points at: by its address, or by the id of its
        finding aid, with `#` and a component's id."""
        found = self._by_address.get(comparable(relation.target), [])
        return found[0] if len(found) == 1 else None

    def place(self, place: model.Place | model.Reference) -> Topic:
        position = (place.latitude, place.longitude) if isinstance(place, model.Place) else ("", "")
        topic = self.topics.term(place.name, PLACE, place.iri, position)
        self.topics.mark_as_place(topic.iri)
        return self.topics.known[topic.iri]

    def term(self, term: model.Reference) -> Topic:
        return self.topics.term(term.name, SUBJECT, term.iri)

    def _current(self, role: model.Role) -> model.Role:
        word, context = self.term(role.role), role.context
        if context and role.context_kind is model.ContextKind.PLACE:
            place = self.place(context)
            context = model.Reference(place.label, place.iri)
        elif agent := self.register.agents.get(context.iri):
            context = model.Reference(agent.name, agent.iri)
        return replace(role, role=model.Reference(word.label, word.iri), context=context)

    def _subjects(self, record: Record) -> Iterator[tuple[str, Topic]]:
        genres = {term.concept for term in record.terms if term.kind == GENRE}
        for iri in record.concepts:
            topic = self.topics.concept(iri)
            yield PLACE if topic.is_place else GENRE if iri in genres else SUBJECT, topic
        for term in record.terms:
            if term.kind not in NAME_KINDS and not term.concept:
                yield term.kind if term.kind in (PLACE, GENRE) else SUBJECT, self.topic_of(term)

    def _topic(self, term: Term) -> Topic:
        return self.topics.term(term.text, term.kind, _address(term))

    def _named_in(self, record: Record) -> Iterator[Mention]:
        aid = self.aid_of[record.iri].iri
        for term in record.creators:
            yield self._mention_of(term, aid, CREATOR)
        for term in record.repositories:
            yield self.repository(term)
        for term in record.terms:
            if term.kind in NAME_KINDS:
                yield self._mention_of(term, aid, "")

    def _mention(self, term: Term, within: str, how: str) -> Mention:
        kind, address, register = _KINDS.get(term.kind), _address(term), self.register
        agent = (
            register.identified(address)
            or register.linked(term.text, kind, term.identifier, term.source)
            or register.named_only(term.text, kind, within, term.identifier, address)
        )
        said = (each for each, words in _RELATORS.items() if words.search(plain(term.role)))
        return Mention(agent, how or next(said, MENTIONED if term.inline else SUBJECT), term.role)

    @cached_property
    def _by_address(self) -> dict[str, list[Record]]:
        found: dict[str, list[Record]] = {}
        for record in self.records.values():
            aid = self.aid_of[record.iri]
            own = [each for each in (aid.identifier, aid.web_address) if each]
            keys = [record.iri, record.web_address, *(own if not record.parents else ())]
            keys += [f"{each}#{record.source_id}" for each in own if record.source_id]
            for key in set(map(comparable, filter(None, keys))):
                found.setdefault(key, []).append(record)
        return found


def period_of(date: Date) -> Period:
    return Period(iso_date(date.start), iso_date(date.end), date.text)


def whole_period(record: Record) -> Period:
    return envelope(period_of(date) for date in record.dates if date.kind != "bulk")


def _address(term: Term) -> str:
    return addresses.address(term.authority) or addresses.address(term.identifier, term.source)
