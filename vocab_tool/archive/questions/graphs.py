"""The graphs for questions about the catalogue: its units, its people and their roles.

Their properties differ from those of the stored files, so one store can hold both. For one question
only the part in its `Focus` is built.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache

from vocab_tool.archive import addresses
from vocab_tool.archive.agents.model import Role
from vocab_tool.archive.dates import Period, first_day, last_day
from vocab_tool.archive.exports.catalogue import Catalogue, whole_period
from vocab_tool.archive.exports.statements import Statements
from vocab_tool.archive.exports.topics import GENRE, PLACE
from vocab_tool.archive.records import FindingAid, Kind, Record
from vocab_tool.model.labels import plain
from vocab_tool.model.terms import Graph, Literal, integer
from vocab_tool.queries.catalogue import Value


@dataclass(frozen=True)
class Focus:
    """The properties that a query names, and its arguments. The default stands for any query."""

    properties: frozenset[str] | None = None
    terms: Mapping[str, Value | None] = field(default_factory=dict)

    def wants(self, name: str) -> bool:
        return self.properties is None or name in self.properties

    @property
    def iris(self) -> frozenset[object] | None:
        """What X stands for, if it names agents or topics."""
        asked = self.terms.get("X")
        return frozenset(asked) if isinstance(asked, tuple) else None

    def fits(self, words: str) -> bool:
        asked = self.terms.get("X")
        return not isinstance(asked, Literal) or asked.text in words


EVERYTHING = Focus()


class _Out(Statements):
    def __init__(self, catalogue: Catalogue, focus: Focus) -> None:
        super().__init__(catalogue.base)
        self._catalogue, self._focus = catalogue, focus
        self._units: set[str] = set()

    def unit(self, record: Record) -> str:
        iri, focus = record.iri, self._focus
        if iri not in self._units:
            self._units.add(iri)
            self.text(iri, "sys:shownAs", record.shown)
            if focus.wants("sys:levelText"):
                self.text(iri, "sys:levelText", record.level or record.kind.word)
            if focus.wants("sys:datesText"):
                self.text(iri, "sys:datesText", "; ".join(date.text for date in record.dates))
            if focus is EVERYTHING or focus.terms.get("WITHIN"):
                self.link(
                    iri, "sys:within", *(each.iri for each in self._catalogue.lineage(record))
                )
        return iri


def series(catalogue: Catalogue, focus: Focus) -> Graph:
    """The units that have no parts, and the series that they are in."""
    out = _Out(catalogue, focus)
    for aid in catalogue.aids:
        found = _series_of(catalogue, aid)
        for record in aid.records:
            if record.iri in catalogue.children:
                continue
            for each in aid.ancestors(record):
                if each.iri in found:
                    out.link(out.unit(record), "sys:itemOf", out.unit(each))
    for rank, iri in enumerate(catalogue.records):
        if iri in out:
            out.text(iri, "sys:rank", integer(rank))
    return out.graph()


def forms(catalogue: Catalogue, focus: Focus) -> Graph:
    """Types and materials, with the words by which they can be asked for."""
    out = _Out(catalogue, focus)

    @cache
    def wording(text: str) -> str:
        if not (text and focus.fits(plain(text))):
            return ""
        out.text(node := out.minted("wording", text), "sys:shownAs", text)
        out.text(node, "sys:searchText", plain(text))
        return node

    for record in catalogue.records.values():
        if focus.wants("sys:ofMaterial"):
            for node in filter(None, map(wording, (*record.materials, *record.extents))):
                out.link(out.unit(record), "sys:ofMaterial", node)
        if focus.wants("sys:ofType"):
            genres = (topic.iri for use, topic in catalogue.subjects[record.iri] if use == GENRE)
            for node in filter(None, (*map(wording, _types(record)), *genres)):
                out.link(out.unit(record), "sys:ofType", node)
    for iri in list(catalogue.topics.known):
        for topic in catalogue.topics.covering(iri):
            labels = (*topic.labels, *topic.other_labels)
            out.text(iri, "sys:searchText", *(plain(label.text) for label in labels))
        out.text(iri, "sys:shownAs", catalogue.topics.known[iri].label)
    return out.graph()


def topics(catalogue: Catalogue, focus: Focus) -> Graph:
    out = _Out(catalogue, focus)
    asked = focus.iris

    @cache
    def is_asked(iri: str) -> bool:
        return asked is None or any(each.iri in asked for each in catalogue.topics.covering(iri))

    for record in catalogue.records.values():
        for use, topic in catalogue.subjects[record.iri]:
            name = "sys:onPlace" if use == PLACE else "sys:onSubject"
            if focus.wants(name) and is_asked(topic.iri):
                out.link(out.unit(record), name, topic.iri)
    for record in [record for iri, record in catalogue.records.items() if iri in out]:
        if focus.wants("sys:inFile"):
            files = (each for each in catalogue.lineage(record) if each.kind is Kind.ARCHIVE)
            file = next(files, None) or next(iter(catalogue.parents(record)), None)
            out.link(record.iri, "sys:inFile", out.unit(file) if file else "")
            out.text(record.iri, "sys:mediaText", "; ".join(each.address for each in record.media))
        if focus.wants("sys:firstDay"):
            _days(out, record.iri, whole_period(record))
    return _with_topics(out, catalogue)


def people(catalogue: Catalogue, focus: Focus) -> Graph:
    out = _Out(catalogue, focus)
    asked = focus.iris
    for agent in (each for iri, each in catalogue.agents.items() if asked is None or iri in asked):
        out.text(agent.iri, "sys:shownAs", agent.name)
        out.text(agent.iri, "sys:agentType", agent.kind or "")
        out.link(agent.iri, "sys:outsideIdentifier", *agent.same_as)
        for iri in agent.same_as:
            out.text(iri, "sys:authorityFile", plain(addresses.authority_name(iri)))
        for number, (record, mention) in enumerate(catalogue.appearances.get(agent.iri, ())):
            node = f"{agent.iri}/appearance/{number}"
            out.link(node, "sys:appearanceOf", agent.iri)
            out.link(node, "sys:appearanceIn", out.unit(record))
            if focus.wants("sys:appearsAs"):
                out.text(node, "sys:appearsAs", mention.how)
                out.text(node, "sys:roleText", mention.role)
    return out.graph()


def roles(catalogue: Catalogue, focus: Focus) -> Graph:
    out = _Out(catalogue, focus)
    for role in catalogue.roles:
        _role(out, catalogue, role)
    for event in catalogue.events.values():
        parts = catalogue.participants[event.iri]
        out.text(event.iri, "sys:shownAs", event.name)
        out.text(event.iri, "sys:datesText", str(event.period))
        named = (f"{catalogue.agents[each.agent].name} ({each.role})" for each in parts)
        out.text(event.iri, "sys:participantsText", "; ".join(sorted(set(named))))
        out.link(
            event.iri, "sys:eventPlace", catalogue.place(event.place).iri if event.place else ""
        )
        cited = {
            event.record,
            *(iri for each in parts for iri in (each.source.iri, each.context.iri)),
        }
        for iri in cited & catalogue.records.keys():
            out.link(out.unit(catalogue.records[iri]), "sys:tellsOf", event.iri)
    return _with_topics(out, catalogue)


def _series_of(catalogue: Catalogue, aid: FindingAid) -> set[str]:
    """A finding aid that calls nothing a series has its first divisions for them."""
    named = {
        record.iri for record in aid.records if record.level.casefold() in ("series", "volume")
    }
    tops = aid.children.get("", [])
    first = {each.iri for top in tops for each in aid.children.get(top.iri, ())}
    return named or (first & catalogue.children.keys()) or {top.iri for top in tops}


def _types(record: Record) -> Iterator[str]:
    yield from (record.level, record.media_type.lower())
    yield from (media.kind for media in record.media)


def _role(out: Statements, catalogue: Catalogue, role: Role) -> None:
    agent = catalogue.agents[role.agent]
    out.link(role.iri, "sys:heldBy", agent.iri)
    out.text(agent.iri, "sys:shownAs", agent.name)
    out.link(role.iri, "sys:asRole", role.role.iri)
    out.link(role.iri, "sys:atEvent", role.event if role.event in catalogue.events else "")
    for name, text in (("from", role.period.begin), ("until", role.period.end), ("by", role.by)):
        out.text(role.iri, f"sys:{name}Text", text)
    event = catalogue.events.get(role.event)
    period = event.period if event and not role.period.is_dated else role.period
    if period.is_dated:
        # Nobody holds a role before or after being there at all.
        _days(
            out,
            role.iri,
            Period(period.begin or agent.exists.begin, period.end or agent.exists.end),
        )
    for name, reference in (("context", role.context), ("source", role.source)):
        if reference:
            out.link(role.iri, f"sys:with{name.title()}", out.referred(name, reference))
            out.text(role.iri, f"sys:{name}Text", str(reference))


def _days(out: Statements, iri: str, period: Period) -> None:
    """As texts that compare. An open end lies beyond any date."""
    if period.is_dated:
        out.text(iri, "sys:firstDay", first_day(period.begin) if period.begin else "-")
        out.text(iri, "sys:lastDay", last_day(period.end) if period.end else "9999-12-31")


def _with_topics(out: Statements, catalogue: Catalogue) -> Graph:
    for topic in list(catalogue.topics.known.values()):
        out.text(topic.iri, "sys:shownAs", topic.label)
        out.link(
            topic.iri, "sys:under", *(each.iri for each in catalogue.topics.covering(topic.iri))
        )
        out.text(topic.iri, "sys:latitude", topic.latitude)
        out.text(topic.iri, "sys:longitude", topic.longitude)
    return out.graph()
