"""What both profiles of EDM say about a record and its context, and the [europeana] settings."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any

from vocab_tool.archive.agents.model import Agent, Kind
from vocab_tool.archive.dates import Period
from vocab_tool.archive.exports.catalogue import CONTRIBUTOR, CREATOR, HOLDER, Catalogue, period_of
from vocab_tool.archive.exports.statements import Statements, media_type, web_address
from vocab_tool.archive.exports.topics import GENRE, PLACE, SUBJECT, Topic
from vocab_tool.archive.records import Record
from vocab_tool.errors import BadInput
from vocab_tool.model.terms import language_tag
from vocab_tool.model.wording import listed, quoted

TYPES = ("TEXT", "IMAGE", "SOUND", "VIDEO", "3D")
_WHERE = "systematics/config.toml, [europeana]"
_EXAMPLE = {
    "provider": '"the aggregator that passes your records on"',
    "rights": '"http://rightsstatements.org/vocab/InC/1.0/"',
}
_CREATIVE_COMMONS = re.compile(
    r"https?://(?:www\.)?creativecommons\.org/"
    r"(publicdomain/(?:mark|zero)/1\.0|licenses/by(?:-nc)?(?:-sa|-nd)?/[1-4]\.[05](?:/[a-z]{2,3}(?=/|$))?)"
    r"(?:/(?:deed|legalcode)[\w.-]*)?/?"
)
_RIGHTS_STATEMENTS = re.compile(
    r"https?://(?:www\.)?rightsstatements\.org/(?:vocab|page)/"
    r"(InC|InC-EDU|InC-OW-EU|NoC-NC|NoC-OKLR|CNE)/1\.0/?(?:\?.*)?"
)
_TOPICS = {SUBJECT: "dc:subject", PLACE: "dcterms:spatial", GENRE: "dc:type"}
_TYPES = {"IMAGE": "IMAGE", "AUDIO": "SOUND", "VIDEO": "VIDEO"}


@dataclass(frozen=True)
class Delivery:
    provider: str = ""
    data_provider: str = ""
    rights: str = ""
    language: str = ""
    type: str = ""
    media_base: str = ""

    def require_complete(self) -> None:
        if missing := [key for key in _EXAMPLE if not getattr(self, key)]:
            lines = "".join(f"\n  {key} = {_EXAMPLE[key]}" for key in missing)
            raise BadInput(
                f"Europeana needs to know the {listed(missing)}. Add to systematics/config.toml:"
                f"\n  [europeana]{lines}"
            )


def delivery(tables: Mapping[str, Any]) -> Delivery:
    table = tables.get("europeana", {})
    if not isinstance(table, dict):
        raise BadInput(f"{_WHERE} must be a table, with its name in [brackets].")
    keys = [field.name for field in fields(Delivery)]
    given = {}
    for key, value in table.items():
        if key.replace("-", "_") not in keys:
            known = listed((each.replace("_", "-") for each in keys), most=9)
            raise BadInput(f"{_WHERE}: there is no setting `{key}`. There are {known}.")
        if not isinstance(value, str):
            raise BadInput(f"{_WHERE}: `{key}` must be text in quotes.")
        try:
            given[key.replace("-", "_")] = value.strip() and _checked(
                key.replace("_", "-"), value.strip()
            )
        except BadInput as error:
            raise BadInput(f"{_WHERE}, `{key}`: {error}") from None
    return Delivery(**given)


def rights_statement(address: str) -> str:
    """The form in which Europeana lists a statement, or empty if it does not take this one."""
    if found := _CREATIVE_COMMONS.fullmatch(address):
        return f"http://creativecommons.org/{found[1]}/"
    if found := _RIGHTS_STATEMENTS.fullmatch(address):
        return f"http://rightsstatements.org/vocab/{found[1]}/1.0/"
    return ""


@dataclass(frozen=True)
class Views:
    """`page` shows the object in its setting, `file` is the object itself."""

    page: str
    file: str
    others: tuple[str, ...]
    titles: dict[str, str]


def views(record: Record, delivery: Delivery) -> Views:
    titles = {web_address(m.address, delivery.media_base): m.title for m in record.media}
    addresses = [address for address in titles if address]
    files = [address for address in addresses if _is_media_file(address)]
    page = web_address(record.web_address) or next((a for a in addresses if a not in files), "")
    # Beside the record's own page, a link with no telling extension is taken for the object.
    objects = [*files, *addresses] if record.web_address else files
    file = next((a for a in objects if a != page), "")
    return Views(page, file, tuple(a for a in addresses if a not in (page, file)), titles)


def edm_type(record: Record, delivery: Delivery) -> str:
    """A scan is taken for a text, as most of what archives scan is."""
    return _TYPES.get(record.media_type) or delivery.type or "TEXT"


def rights(catalogue: Catalogue, record: Record, delivery: Delivery) -> str:
    """The nearest statement for the digital object, else the one of the settings."""
    stated = (
        rights_statement(each.licence)
        for ancestor in catalogue.lineage(record)
        for each in ancestor.rights
        if each.covers != "metadata"
    )
    return next(filter(None, stated), delivery.rights)


def describe(out: Statements, catalogue: Catalogue, record: Record, iri: str) -> None:
    lang = catalogue.aid_of[record.iri].language
    out.text(iri, "dc:title", record.title, lang=lang)
    out.text(iri, "dc:description", record.description, record.abstract, lang=lang)
    out.text(iri, "dc:identifier", record.signature, *(each.text for each in record.identifiers))
    out.text(iri, "dc:rights", *(each.text for each in record.rights), lang=lang)
    out.text(iri, "dc:date", *(date.text for date in record.dates))
    for date in record.dates:
        if date.kind != "bulk" and (span := time_span(out, period_of(date))):
            out.link(iri, "dc:date", span)
            out.link(iri, "edm:hasMet", span)
    for use, what in catalogue.subjects[record.iri]:
        out.link(iri, _TOPICS[use], topic(out, catalogue, what))
        if use == PLACE:
            out.link(iri, "edm:hasMet", what.iri)
    for mention in catalogue.mentions[record.iri]:
        if mention.how != HOLDER:
            out.link(iri, "edm:hasMet", agent(out, catalogue, mention.agent))
        if mention.how in (CREATOR, CONTRIBUTOR):
            out.link(iri, f"dc:{mention.how}", mention.agent.iri)


def aggregate(out: Statements, record: Record, cho: str, shown: Views, statement: str) -> str:
    iri = out.node(f"{record.iri}/aggregation", "ore:Aggregation")
    out.link(iri, "edm:aggregatedCHO", cho)
    out.link(iri, "edm:rights", statement)
    out.link(iri, "edm:isShownAt", shown.page)
    out.link(iri, "edm:isShownBy", shown.file)
    out.link(iri, "edm:hasView", *shown.others)
    for address in filter(None, (shown.page, shown.file, *shown.others)):
        out.text(
            out.node(address, "edm:WebResource"), "dc:description", shown.titles.get(address, "")
        )
        out.text(address, "dc:format", media_type(address) if _is_media_file(address) else "")
    return iri


def agent(out: Statements, catalogue: Catalogue, who: Agent) -> str:
    iri = out.node(who.iri, "edm:Agent")
    # Two finding aids may spell the name of one identifier differently.
    who = catalogue.agents.get(iri, who)
    out.text(iri, "skos:prefLabel", who.name)
    out.text(iri, "skos:altLabel", *who.other_names)
    out.text(iri, "dc:identifier", who.record_id)
    out.text(iri, "edm:begin", who.exists.begin)
    out.text(iri, "edm:end", who.exists.end)
    out.link(iri, "owl:sameAs", *who.same_as)
    out.text(iri, "rdaGr2:biographicalInformation", who.history)
    out.text(iri, "rdaGr2:professionOrOccupation", *(each.term.name for each in who.occupations))
    if who.kind is not Kind.PERSON:
        return iri
    for event in ("birth", "death"):
        if place := who.place_of(event):
            out.link(
                iri, f"rdaGr2:placeOf{event.title()}", topic(out, catalogue, catalogue.place(place))
            )
    return iri


def topic(out: Statements, catalogue: Catalogue, what: Topic) -> str:
    """A concept comes with all that lies above it."""
    known = catalogue.topics.known
    waiting, seen = [known[what.iri]], set()
    while waiting:
        each = waiting.pop()
        if each.iri not in seen:
            seen.add(each.iri)
            parents = [known[p] for p in each.broader if not (each.is_place or known[p].is_place)]
            _topic(out, each, (parent.iri for parent in parents))
            waiting += parents
    return what.iri


def time_span(out: Statements, period: Period) -> str:
    if not period.is_dated:
        return ""
    iri = out.node(f"{out.base}time/{period.begin}_{period.end}", "edm:TimeSpan")
    out.text(iri, "skos:prefLabel", str(period))
    out.text(iri, "edm:begin", period.begin)
    out.text(iri, "edm:end", period.end)
    return iri


def _checked(key: str, value: str) -> str:
    if key == "rights" and not rights_statement(value):
        raise BadInput(
            f"{quoted(value)} is no statement that Europeana takes. Give the address of a "
            f"Creative Commons licence, or one such as {_EXAMPLE['rights']}."
        )
    if key == "type" and value.upper() not in TYPES:
        raise BadInput(f"it must be {listed(TYPES, 'or')}.")
    if key == "media-base" and not web_address(value):
        raise BadInput("it must be a web address, such as https://example.org/scans/.")
    forms = {"rights": rights_statement, "type": str.upper, "language": language_tag}
    return forms[key](value) if key in forms else value


def _is_media_file(address: str) -> bool:
    return media_type(address).startswith(("image/", "audio/", "video/", "application/pdf"))


def _topic(out: Statements, what: Topic, parents: Iterable[str]) -> None:
    iri = out.node(what.iri, "edm:Place" if what.is_place else "skos:Concept")
    out.text(iri, "skos:prefLabel", *(label._replace(datatype="") for label in what.labels))
    out.text(iri, "skos:altLabel", *(label._replace(datatype="") for label in what.other_labels))
    if what.is_place:
        out.link(iri, "owl:sameAs", *what.same_as)
        out.text(iri, "wgs84_pos:lat", what.latitude)
        out.text(iri, "wgs84_pos:long", what.longitude)
    else:
        out.link(iri, "skos:broader", *parents)
        out.link(iri, "skos:exactMatch", *what.same_as)
        out.link(iri, "skos:closeMatch", *what.close_to)
