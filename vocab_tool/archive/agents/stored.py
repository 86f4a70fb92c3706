"""Agents, roles and events as statements, and back. docs/format.md describes the files."""

from collections import Counter
from collections.abc import Iterable, Iterator

from vocab_tool.archive.agents import model
from vocab_tool.archive.dates import Period, date_literal, iso_date
from vocab_tool.archive.records import INTERNAL_MARK
from vocab_tool.model import namespaces as ns
from vocab_tool.model import terms
from vocab_tool.model.namespaces import SYS

AGENT, ROLE, EVENT = ((ns.TYPE, SYS + name) for name in ("Agent", "RoleInTime", "Event"))
PREFIXES = {**ns.STANDARD_PREFIXES, "sys": SYS}
_KINDS = {kind.value: kind for kind in model.Kind}
_CONTEXT_KINDS = {kind.value: kind for kind in model.ContextKind}


def of_agent(agent: model.Agent) -> terms.Description:
    return frozenset(
        [
            AGENT,
            *_texts(entityType=agent.kind or "", name=agent.name, recordId=agent.record_id),
            *_texts(agency=agent.agency, file=agent.file),
            *((SYS + "otherName", terms.Literal(name)) for name in agent.other_names),
            *((SYS + "identifier", terms.Literal(each)) for each in agent.identifiers),
            *((SYS + "sameAs", iri) for iri in agent.same_as),
            *((SYS + "otherIdentity", iri) for iri in agent.other_identities),
            *([INTERNAL_MARK] if agent.internal else []),
            *_links(publicIri=agent.public_iri),
            *_periods(agent.exists),
            *_nodes("note", (_texts(kind=note.kind, text=note.text) for note in agent.notes)),
            *_nodes("place", map(_of_place, agent.places)),
            *_nodes("occupation", map(_of_activity, agent.occupations)),
            *_nodes("function", map(_of_activity, agent.functions)),
            *_nodes("agentRelation", map(_of_relation, agent.relations)),
            *_nodes("resourceRelation", map(_of_relation, agent.resources)),
        ]
    )


def agent(iri: str, pairs: terms.Description) -> model.Agent:
    notes = (
        model.Note(_text(each, "kind"), _text(each, "text")) for each in _inside(pairs, "note")
    )
    return model.Agent(
        iri=iri,
        kind=_KINDS.get(_text(pairs, "entityType")),
        name=_text(pairs, "name") or ns.local_id(iri),
        other_names=tuple(each.text for each in terms.literals(pairs, SYS + "otherName")),
        exists=_period(pairs),
        record_id=_text(pairs, "recordId"),
        agency=_text(pairs, "agency"),
        file=_text(pairs, "file"),
        identifiers=tuple(each.text for each in terms.literals(pairs, SYS + "identifier")),
        same_as=tuple(terms.links(pairs, SYS + "sameAs")),
        notes=tuple(sorted(notes)),
        places=tuple(sorted(map(_place, _inside(pairs, "place")))),
        occupations=tuple(sorted(map(_activity, _inside(pairs, "occupation")))),
        functions=tuple(sorted(map(_activity, _inside(pairs, "function")))),
        relations=tuple(sorted(map(_relation, _inside(pairs, "agentRelation")))),
        resources=tuple(sorted(map(_relation, _inside(pairs, "resourceRelation")))),
        other_identities=tuple(terms.links(pairs, SYS + "otherIdentity")),
        internal=INTERNAL_MARK in pairs,
        public_iri=_link(pairs, "publicIri"),
    )


def of_role(role: model.Role) -> terms.Description:
    return frozenset(
        [
            ROLE,
            *_links(agent=role.agent, event=role.event),
            *_references(role=role.role, context=role.context, source=role.source),
            *_texts(contextKind=role.context_kind if role.context else ""),
            *_texts(claimedBy=role.by, text=role.note, origin=role.origin),
            *_periods(role.period),
            *_of_passages(role.drawn_from),
        ]
    )


def role(iri: str, pairs: terms.Description) -> model.Role:
    return model.Role(
        iri=iri,
        agent=_link(pairs, "agent"),
        role=_reference(pairs, "role"),
        period=_period(pairs),
        context=_reference(pairs, "context"),
        context_kind=_CONTEXT_KINDS.get(_text(pairs, "contextKind"), model.ContextKind.OTHER),
        event=_link(pairs, "event"),
        by=_text(pairs, "claimedBy"),
        source=_reference(pairs, "source"),
        note=_text(pairs, "text"),
        origin=_text(pairs, "origin") or "claim",
        drawn_from=_passages(pairs),
    )


def of_event(event: model.Event) -> terms.Description:
    return frozenset(
        [
            EVENT,
            *_texts(name=event.name, kind=event.type, claimedBy=event.by, rule=event.rule),
            *_links(foundIn=event.record),
            *_references(place=event.place),
            *_periods(event.period),
            *_of_passages(event.drawn_from),
        ]
    )


def event(iri: str, pairs: terms.Description) -> model.Event:
    return model.Event(
        iri=iri,
        name=_text(pairs, "name") or ns.local_id(iri),
        type=_text(pairs, "kind"),
        period=_period(pairs),
        place=_reference(pairs, "place"),
        record=_link(pairs, "foundIn"),
        by=_text(pairs, "claimedBy"),
        rule=_text(pairs, "rule"),
        drawn_from=_passages(pairs),
    )


def _of_passages(digests: Iterable[str]) -> list[terms.Pair]:
    return [(SYS + "drawnFrom", terms.Literal(digest)) for digest in digests]


def _passages(pairs: terms.Description) -> tuple[str, ...]:
    return tuple(sorted(each.text for each in terms.literals(pairs, SYS + "drawnFrom")))


def _of_place(place: model.Place) -> list[terms.Pair]:
    return [
        *_texts(name=place.name, kind=place.role, lat=place.latitude, long=place.longitude),
        *_links(sameAs=place.iri),
        *_periods(place.period),
    ]


def _place(pairs: terms.Description) -> model.Place:
    name, kind, lat, long = (_text(pairs, key) for key in ("name", "kind", "lat", "long"))
    return model.Place(name, kind, _link(pairs, "sameAs"), _period(pairs), lat, long)


def _of_activity(activity: model.Activity) -> list[terms.Pair]:
    return [
        *_references(role=activity.term, place=activity.place),
        *_texts(text=activity.note),
        *_periods(*activity.periods),
    ]


def _activity(pairs: terms.Description) -> model.Activity:
    term, place = _reference(pairs, "role"), _reference(pairs, "place")
    return model.Activity(term, _all_periods(pairs), place, _text(pairs, "text"))


def _of_relation(relation: model.Relation) -> list[terms.Pair]:
    return [
        *_texts(kind=relation.type, name=relation.name, identifier=relation.target),
        *_texts(detail=relation.detail, text=relation.note),
        *_periods(*relation.periods),
    ]


def _relation(pairs: terms.Description) -> model.Relation:
    kind, name, target = (_text(pairs, key) for key in ("kind", "name", "identifier"))
    detail, note = _text(pairs, "detail"), _text(pairs, "text")
    return model.Relation(kind, name, target, _all_periods(pairs), detail, note)


def _periods(*periods: Period) -> Iterator[terms.Pair]:
    for period in filter(None, periods):
        ends = (("begin", period.begin), ("end", period.end))
        dates = [(SYS + key, date_literal(date)) for key, date in ends if date]
        yield SYS + "period", terms.Blank(frozenset([*dates, *_texts(text=period.text)]))


def _all_periods(pairs: terms.Description) -> tuple[Period, ...]:
    return tuple(
        sorted(
            Period(
                iso_date(_text(each, "begin")), iso_date(_text(each, "end")), _text(each, "text")
            )
            for each in _inside(pairs, "period")
        )
    )


def _period(pairs: terms.Description) -> Period:
    return next(iter(_all_periods(pairs)), Period())


def _references(**given: model.Reference) -> Iterator[terms.Pair]:
    """One property holds both the name and the IRI."""
    yield from _texts(**{key: each.name for key, each in given.items()})
    yield from _links(**{key: each.iri for key, each in given.items()})


def _reference(pairs: terms.Description, key: str) -> model.Reference:
    return model.Reference(_text(pairs, key), _link(pairs, key))


def _texts(**given: str) -> list[terms.Pair]:
    return [(SYS + key, terms.Literal(str(value))) for key, value in given.items() if value]


def _text(pairs: terms.Description, key: str) -> str:
    return terms.text(pairs, SYS + key)


def _links(**given: str) -> list[terms.Pair]:
    return [(SYS + key, iri) for key, iri in given.items() if iri]


def _link(pairs: terms.Description, key: str) -> str:
    return next(iter(terms.links(pairs, SYS + key)), "")


def _nodes(
    key: str, descriptions: Iterable[Iterable[terms.Pair]]
) -> Iterator[tuple[str, terms.Term]]:
    for pairs, times in Counter(map(frozenset, descriptions)).items():
        yield from ((SYS + key, terms.Blank(pairs, twin)) for twin in range(times))


def _inside(pairs: terms.Description, key: str) -> list[terms.Description]:
    return [
        value.pairs for value in terms.values(pairs, SYS + key) if isinstance(value, terms.Blank)
    ]
