"""EAC-CPF 2010 and 2.0 to agents."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePath

from vocab_tool.archive import addresses, audience, safe_xml
from vocab_tool.archive.addresses import web_address
from vocab_tool.archive.agents.model import Activity, Agent, Kind, Note, Place, Reference, Relation
from vocab_tool.archive.dates import Period, envelope, iso_date, normalised
from vocab_tool.archive.safe_xml import Element
from vocab_tool.errors import BadInput
from vocab_tool.formats.source import Source
from vocab_tool.messages import Command, Message, Option
from vocab_tool.model.labels import plain
from vocab_tool.model.namespaces import local_id
from vocab_tool.model.wording import counted, quoted

_KINDS = {kind.value.lower(): kind for kind in Kind}
_PROSE = ("biogHist", "structureOrGenealogy", "generalContext")
_TERMS = ("legalStatus", "mandate", "languageUsed", "localDescription")
_CONTROL = ("conventionDeclaration", "localTypeDeclaration", "localControl")
_AUTHORISED = re.compile(r"\b(authori[sz]ed|autoris|autorizz?a|preferred)")
_DEGREES = re.compile(r"[-+]?[0-9]{1,3}(?:\.[0-9]+)?")
_INLINE = frozenset({"span", "reference", "ref", "citation", "emph"})
_ONE_LINE = frozenset({"chronItem", "maintenanceEvent", "dateRange"})


def read(source: Source, remarks: list[str], *, internal: bool = False) -> list[list[Agent]]:
    """For each authority record in the file, its identities. They have no IRIs yet."""
    root = safe_xml.tree(source, remarks)
    records = [each for each in root.iter() if name_of(each) in ("eac-cpf", "eac")]
    if not records:
        hint = Message(Command("records import"), " reads finding aids.")
        raise BadInput(
            f"{source.name} is XML (<{name_of(root)}>), but not EAC-CPF. "
            + (hint if name_of(root) == "ead" else "Export the authority records as EAC-CPF.")
        )
    remarks += audience.doubts(source.name, (attribute(each, "audience") for each in root.iter()))
    if internal:
        return [_with_internal(source.name, record, remarks) for record in records]
    hidden = _remove_internal(root)
    if hidden:
        remarks.append(
            Message(
                f"{source.name}: left out {counted(len(hidden), 'element')} marked "
                'audience="internal". ',
                Option("include_internal"),
                " reads them.",
            )
        )
    return [_identities(source.name, record, bool(hidden)) for record in records]


def marked(source: Source) -> list[Agent]:
    """The agents that have internal parts, with these. For comparing, and never to be stored."""
    if "audience" not in source.text():
        return []
    return [agent for each in read(source, [], internal=True) for agent in each if agent.internal]


def name_of(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def children(element: Element | None, *names: str) -> list[Element]:
    return [] if element is None else [child for child in element if name_of(child) in names]


def child(element: Element | None, *names: str) -> Element | None:
    return next(iter(children(element, *names)), None)


def below(element: Element | None, *names: str) -> list[Element]:
    """The elements of these names that stand in it, by themselves or in a wrapper such as
    <places>."""
    if element is None:
        return []
    found = []
    for each in element:
        if name_of(each) in names:
            found.append(each)
        elif name_of(each).startswith(names) or name_of(each) == "languagesUsed":
            found += children(each, *names)
    return found


def attribute(element: Element | None, *names: str) -> str:
    """The first of these attributes that has a value, in any namespace."""
    if element is None:
        return ""
    given = {str(key).rpartition("}")[2]: value.strip() for key, value in element.items()}
    return next((given[name] for name in names if given.get(name)), "")


def line(element: Element | None) -> str:
    return " ".join(paragraphs(element).split())


def paragraphs(element: Element | None) -> str:
    """The text, with a line for each paragraph, item and entry of a chronology."""
    if element is None:
        return ""
    lines = (" ".join(part.split()) for part in "".join(_pieces(element)).split("\0"))
    return "\n".join(filter(None, lines))


def periods(element: Element | None) -> tuple[Period, ...]:
    found: list[Period] = []
    for each in children(element, "date", "dateRange", "dateSet"):
        if name_of(each) == "dateSet":
            found += periods(each)
        elif name_of(each) == "date":
            found.append(_single(each))
        else:
            first, last = child(each, "fromDate"), child(each, "toDate")
            words = " – ".join(filter(None, (line(first), line(last))))
            found.append(Period(_single(first).begin, _single(last).end, words))
    return tuple(sorted(set(filter(None, found))))


def _with_internal(file: str, record: Element, remarks: list[str]) -> list[Agent]:
    agents = _identities(file, record, censored=False)
    if not any(map(_is_internal, (*record.iterancestors(), *record.iter()))):
        return agents
    remarks.append(
        Message(
            f"{file} has internal parts, so {quoted(agents[0].name)} is internal as a whole. "
            "To publish the rest, import it without ",
            Option("include_internal"),
            ".",
        )
    )
    return [replace(agent, internal=True) for agent in agents]


def _is_internal(element: Element) -> bool:
    return audience.is_internal(attribute(element, "audience"))


def _remove_internal(element: Element) -> list[Element]:
    if _is_internal(element):
        element.clear(keep_tail=True)
        element.tag = "span"
        return [element]
    return [hidden for each in element for hidden in _remove_internal(each)]


def _identities(file: str, record: Element, censored: bool) -> list[Agent]:
    descriptions = children(record, "cpfDescription")
    descriptions += children(child(record, "multipleIdentities"), "cpfDescription")
    if not descriptions and not censored:
        raise BadInput(
            f"{file}, line {record.sourceline}: the authority record has no <cpfDescription>, so "
            "it describes nobody. Export it again in full."
        )
    agents = [_agent(file, child(record, "control"), each) for each in descriptions]
    return [
        replace(agent, record_id=f"{agent.record_id}#{number}")
        if number > 1 and agent.record_id
        else agent
        for number, agent in enumerate(agents, 1)
    ]


def _agent(file: str, control: Element | None, cpf: Element) -> Agent:
    identity, description = child(cpf, "identity"), child(cpf, "description")
    record_id = line(child(control, "recordId"))
    names = _names(identity)
    if not (names or record_id):
        raise BadInput(
            f"{file}, line {cpf.sourceline}: the agent has neither a <nameEntry> nor a <recordId>. "
            "Give it a name."
        )
    agency = child(control, "maintenanceAgency")
    relations, resources = _relations(child(cpf, "relations"))
    ids = children(control, "otherRecordId", "recordId") + children(
        identity, "entityId", "identityId"
    )
    found_iris = [
        addresses.address(line(e), attribute(e, "localType", "vocabularySource")) for e in ids
    ]
    found_iris += [addresses.address(attribute(each, "valueURI")) for each in ids]
    found_iris += [addresses.address(r.target) for r in relations if r.type == "identity"]
    return Agent(
        iri="",
        kind=_kind(file, cpf),
        name=names[0] if names else record_id,
        other_names=tuple(sorted(names[1:])),
        exists=_existence(child(description, "existDates")),
        record_id=record_id,
        agency=line(child(agency, "agencyName")) or line(child(agency, "agencyCode")),
        file=PurePath(file).name,
        identifiers=tuple(sorted({line(each) for each in ids} - {"", record_id})),
        same_as=tuple(sorted(set(found_iris) - {""})),
        notes=tuple(
            sorted({n for n in (*_notes(description), *_control_notes(control)) if n.text})
        ),
        places=tuple(sorted(p for each in below(description, "place") for p in _places(each))),
        occupations=_activities(description, "occupation"),
        functions=_activities(description, "function"),
        relations=relations,
        resources=resources,
    )


def _kind(file: str, cpf: Element) -> Kind:
    element = child(child(cpf, "identity"), "entityType")
    written = attribute(element, "value") or line(element)
    if kind := _KINDS.get(re.sub(r"[\W_]", "", written.lower())):
        return kind
    cause = f"the <entityType> is {quoted(written)}" if written else "the agent has no <entityType>"
    raise BadInput(
        f"{file}, line {(cpf if element is None else element).sourceline}: {cause}. "
        "It must be person, family or corporateBody."
    )


def _names(identity: Element | None) -> list[str]:
    """The authorised form first, else the first that is not marked as an alternative."""

    def rank(entry: Element) -> tuple[bool, bool, bool]:
        marks = [entry, *(e for e in entry.iterancestors() if name_of(e).startswith("nameEntry"))]
        said = plain(" ".join(attribute(each, "status", "localType") for each in marks))
        authorised = _AUTHORISED.match(said.strip()) or any(
            children(e, "authorizedForm") for e in marks
        )
        preferred = children(entry, "preferredForm") or attribute(entry, "preferredForm") == "true"
        alternative = children(entry, "alternativeForm") or "alternative" in said
        return not authorised, not preferred, bool(alternative)

    entries = sorted(below(identity, "nameEntry"), key=rank)
    names = (
        ", ".join(filter(None, (line(p).rstrip(",") for p in children(e, "part")))) for e in entries
    )
    return list(dict.fromkeys(filter(None, names)))


def _existence(element: Element | None) -> Period:
    found = envelope(periods(element))
    if children(element, "date") and found.begin == found.end:
        # A lone date does not say whether it is the beginning, the end or a time of activity.
        return Period(text=found.text or found.begin)
    return found


def _notes(description: Element | None) -> Iterator[Note]:
    for kind in _PROSE:
        yield Note(kind, "\n".join(filter(None, map(paragraphs, children(description, kind)))))
    for kind in _TERMS:
        for each in below(description, kind):
            yield Note(kind, paragraphs(each).replace("\n", ", "))


def _control_notes(control: Element | None) -> Iterator[Note]:
    for kind in ("maintenanceStatus", "publicationStatus"):
        yield Note(kind, line(child(control, kind)) or attribute(control, kind))
    yield Note("maintenanceHistory", paragraphs(child(control, "maintenanceHistory")))
    for each in children(control, *_CONTROL):
        yield Note(name_of(each), paragraphs(each).replace("\n", ", "))
    for each in children(control, "languageDeclaration"):
        code = attribute(each, "languageCode") or attribute(child(each, "language"), "languageCode")
        yield Note("languageDeclaration", code)
    for each in below(control, "source"):
        link = attribute(each, "href") or attribute(child(each, "reference"), "href")
        yield Note("source", f"{line(each)} {link}".strip())


def _places(place: Element) -> Iterator[Place]:
    role = ", ".join(filter(None, map(line, children(place, "placeRole"))))
    stated = _DEGREES.findall(line(child(place, "geographicCoordinates")))
    for entry in children(place, "placeEntry", "placeName") or children(place, "address"):
        position = [attribute(entry, "latitude"), attribute(entry, "longitude")]
        if not all(map(_DEGREES.fullmatch, position)):
            position = stated if len(stated) == 2 else ["", ""]
        if name := paragraphs(entry).replace("\n", ", "):
            iri = _address(entry) or _address(place)
            yield Place(name, role, iri, envelope(periods(place)), *position)


def _address(element: Element | None) -> str:
    """Catalogues put a term's identifier in whichever attribute their schema leaves free."""
    vocabulary = attribute(element, "vocabularySource")
    for name in ("valueURI", "href", "id", "localType"):
        value = attribute(element, name)
        is_own = name in ("valueURI", "href") or not web_address(value)
        if is_own and (iri := addresses.address(value, vocabulary)):
            return iri
    iri = addresses.address(vocabulary)
    return iri if any(map(str.isdigit, local_id(iri))) else ""


def _activities(description: Element | None, kind: str) -> tuple[Activity, ...]:
    found = []
    for each in below(description, kind):
        term, place = child(each, "term"), child(each, "placeEntry", "placeName")
        note = paragraphs(child(each, "descriptiveNote"))
        if name := line(term) or line(child(each, "descriptiveNote")):
            named = Reference(name, _address(term) or _address(each))
            where = Reference(line(place), _address(place))
            found.append(Activity(named, periods(each), where, note if note != name else ""))
    return tuple(sorted(found))


def _relations(element: Element | None) -> tuple[tuple[Relation, ...], tuple[Relation, ...]]:
    """Those to other agents, and those to records, works and functions."""
    agents: list[Relation] = []
    resources: list[Relation] = []
    for each in children(
        element, "cpfRelation", "resourceRelation", "functionRelation", "relation"
    ):
        entity = child(each, "targetEntity")
        names = children(each, "relationEntry")[:1] or children(entity, "part")
        role = child(each, "targetRole")
        detail = line(role) or local_id(attribute(each, "arcrole") or attribute(role, "valueURI"))
        relation = Relation(
            type=attribute(each, f"{name_of(each)}Type") or line(child(each, "relationType")),
            name=", ".join(filter(None, map(line, names))) or line(entity),
            target=attribute(each, "href") or attribute(entity, "valueURI", "href"),
            periods=periods(each),
            detail=detail or (attribute(names[0], "localType") if len(names) == 1 else ""),
            note=paragraphs(child(each, "descriptiveNote")),
        )
        to_resource = attribute(entity, "targetType") in ("resource", "function")
        is_agent = name_of(each) in ("cpfRelation", "relation") and not to_resource
        (agents if is_agent else resources).append(relation)
    return tuple(sorted(agents)), tuple(sorted(resources))


def _pieces(element: Element) -> Iterator[str]:
    if name_of(element) in _ONE_LINE:
        parts = (
            line(part) or attribute(part, "standardDate", "standardDateTime") for part in element
        )
        yield (" – " if name_of(element) == "dateRange" else ", ").join(filter(None, parts))
        return
    yield element.text or ""
    for each in element:
        if name_of(each) and name_of(each) not in ("objectBinWrap", "objectXMLWrap"):
            inline = name_of(each) in _INLINE and name_of(element) in ("p", "item", "abstract")
            gap = "" if inline or name_of(each) == "span" else "\0"
            yield from (gap, *_pieces(each), gap)
        yield each.tail or ""


def _single(date: Element | None) -> Period:
    words, standard = line(date), attribute(date, "standardDate")
    # EAC-CPF 2.0 allows the marks of EDTF for doubt.
    begin, end = map(iso_date, normalised(words, standard.strip("?~%")))
    if not standard:
        begin = iso_date(attribute(date, "notBefore")) or begin
        end = iso_date(attribute(date, "notAfter")) or end
    return Period(begin, end, words or ("" if begin or end else standard))
