"""Finding aids and records."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from vocab_tool.archive import conditions
from vocab_tool.archive.dates import day_number
from vocab_tool.archive.exports import catalogue as joined
from vocab_tool.archive.exports.topics import GENRE, PLACE, SUBJECT
from vocab_tool.archive.records import NAME_KINDS, Date, FindingAid, Record
from vocab_tool.archive.web.record_index import AIDS, RecordIndex
from vocab_tool.archive.web.terms import level_name, period_text, term
from vocab_tool.web.rendering import (
    Fact,
    Link,
    cut,
    fact,
    render,
    web_address,
)
from vocab_tool.web.site.concept_pages import Tagged
from vocab_tool.web.site.facts import other_facts
from vocab_tool.web.site.listings import Sheet, sheets, tree
from vocab_tool.web.site.names import digest_name
from vocab_tool.web.translations import N_
from vocab_tool.workspace.exchange.site_folder import Pages

MOST_LISTED = 25
_MOST_PARTS = 200
_TREE_LINES = 2000
_NAMED = {
    joined.CREATOR: N_("creator"),
    joined.HOLDER: N_("held by"),
    joined.CONTRIBUTOR: N_("contributors"),
    joined.DEPICTED: N_("depicted"),
    SUBJECT: N_("about"),
    joined.PARTICIPANT: N_("participants"),
    joined.MENTIONED: N_("mentioned"),
}


@dataclass(frozen=True)
class Row:
    """A record in a table."""

    link: Link
    level: str
    dates: str


@dataclass(frozen=True)
class _Contents:
    """A finding aid as something to draw a tree of."""

    index: RecordIndex
    tops: list[str]

    def children(self, iri: str) -> list[str]:
        return [child.iri for child in self.index.catalogue.children.get(iri, ())]

    def link(self, iri: str) -> Link:
        return self.index.record(iri)


def pages(index: RecordIndex) -> Pages:
    catalogue, _ = index.catalogue, index.words.gettext
    found: Pages = {}
    for sheet in sheets(AIDS, catalogue.aids, index.page, later="records/browse/aids"):
        found[index.page(sheet.stem)] = partial(_aids, index, sheet)
    for aid in catalogue.aids:
        found[index.aid(aid).page] = partial(_aid, index, aid)
        if len(tops := _tops(aid)) > _TREE_LINES:
            found |= listing(index, _parts_stem(aid.iri), index.aid(aid).text, tops)
    for iri, record in catalogue.records.items():
        found[index.record(iri).page] = partial(_record, index, record)
        if len(parts := catalogue.children.get(iri, [])) > _MOST_PARTS:
            title = _("Contents of %(label)s", label=record.shown)
            found |= listing(index, _parts_stem(iri), title, parts)
    for iri, records in index.tagged.items():
        if len(records) > MOST_LISTED and (concept := index.concept(iri)):
            title = _("Records on %(label)s", label=concept.text)
            found |= listing(index, _tagged_stem(iri), title, records)
    return found


def listing(index: RecordIndex, stem: str, title: str, records: list[Record]) -> Pages:
    def page(sheet: Sheet[Record]) -> bytes:
        frame = index.frame(index.page(sheet.stem), title)
        return render("records", frame, title=title, rows=rows(index, sheet.items), sheet=sheet)

    return {
        index.page(sheet.stem): partial(page, sheet) for sheet in sheets(stem, records, index.page)
    }


def records_of(index: RecordIndex, concept: str) -> Tagged | None:
    if concept not in index.topics:
        return None
    records = index.tagged.get(concept, [])
    page = index.page(_tagged_stem(concept)) if len(records) > MOST_LISTED else ""
    links = [index.record(record.iri) for record in records[:MOST_LISTED]]
    return Tagged(links, len(records), page, index.finder(concept))


def rows(index: RecordIndex, records: Iterable[Record]) -> list[Row]:
    return [Row(index.record(x.iri), level(index, x), dates(index, x)) for x in records]


def level(index: RecordIndex, record: Record) -> str:
    return cut(level_name(index.words, record.level or record.kind.word), 40)


def dates(index: RecordIndex, record: Record) -> str:
    return cut(", ".join(_date(index, date) for date in record.dates), 80)


def _date(index: RecordIndex, date: Date) -> str:
    return date.text or period_text(index.words, joined.period_of(date))


def years_of(record: Record) -> list[int]:
    """The first and the last, as far as they are known."""
    period = joined.whole_period(record)
    return [day_number(date) // 10_000 for date in (period.begin, period.end) if date]


def whole_text(text: str, aside: str = "") -> Link:
    """Not cut, because no download holds the rest."""
    return Link(text, url=web_address(text), aside=aside)


def whole_fact(name: str, values: list[Link]) -> Fact:
    return fact(name, values, len(values))


def texts(name: str, *found: str) -> Fact:
    return whole_fact(name, [whole_text(text) for text in found if text])


def _parts_stem(iri: str) -> str:
    return f"records/browse/below/{digest_name(iri)}"


def _tagged_stem(iri: str) -> str:
    return f"records/browse/on/{digest_name(iri)}"


def _tops(aid: FindingAid) -> list[Record]:
    return [record for record in aid.records if aid.by_iri.keys().isdisjoint(record.parents)]


def _span(aid: FindingAid) -> str:
    """From the first year to the last."""
    years = sorted({year for record in aid.records for year in years_of(record)})
    return "–".join(map(str, dict.fromkeys(years[:1] + years[-1:])))


def _aids(index: RecordIndex, sheet: Sheet[FindingAid]) -> bytes:
    found = [(index.aid(aid), aid.agency, _span(aid), len(aid.records)) for aid in sheet.items]
    frame = index.frame(index.page(sheet.stem), index.words.gettext("Finding aids"), AIDS)
    return render("aids", frame, rows=found, sheet=sheet)


def _aid(index: RecordIndex, aid: FindingAid) -> bytes:
    _ = index.words.gettext
    link, tops = index.aid(aid), _tops(aid)
    top = index.whole(tops[0]) if len(tops) == 1 else None
    return render(
        "aid",
        index.frame(link.page, link.text, AIDS),
        title=aid.title or link.text,
        lead=cut(top.abstract or top.description, 600) if top else "",
        tree=tree(_Contents(index, [top.iri for top in tops]), _TREE_LINES),
        tops_page=index.page(_parts_stem(aid.iri)),
        about=[
            texts(_("records"), index.words.number(len(aid.records))),
            texts(_("dates"), _span(aid)),
            texts(_("identifier"), aid.identifier),
            texts(_("kept by"), aid.agency),
            texts(_("online"), aid.web_address),
            texts(_("described in"), aid.language),
            texts(_("remark"), aid.comment),
        ],
    )


def _record(index: RecordIndex, sketch: Record) -> bytes:
    catalogue, record, link = index.catalogue, index.whole(sketch), index.record(sketch.iri)
    parts = catalogue.children.get(record.iri, [])
    kinds = [term(index.words, date.kind) for date in record.dates]
    return render(
        "record",
        index.frame(link.page, link.text, AIDS),
        title=record.shown,
        signature=record.signature if link.notation else "",
        iri=record.iri,
        level=level(index, record),
        dates=", ".join(
            _date(index, date) + (f" ({kind})" if kind else "")
            for date, kind in zip(record.dates, kinds, strict=True)
        ),
        path=[index.aid(catalogue.aid_of[record.iri]), *_path(index, record)],
        lead=[text for text in (record.abstract, record.description) if text],
        conditions=[each for each in _conditions(index, record) if each.values],
        facts=[each for each in _described(index, record) if each.values],
        index=[each for each in _indexed(index, record) if each.values],
        parts=rows(index, parts[:_MOST_PARTS]),
        part_count=len(parts),
        parts_page=index.page(_parts_stem(record.iri)),
    )


def _path(index: RecordIndex, record: Record) -> list[Link]:
    """By first parents. Of a very long path only the foot."""
    path: list[Link] = []
    while parents := index.catalogue.parents(record):
        if len(path) == 12:
            return [Link("…"), *path]
        record = parents[0]
        link = index.record(record.iri)
        path.insert(0, Link(cut(link.text, 80), page=link.page))
    return path


def _conditions(index: RecordIndex, record: Record) -> Iterator[Fact]:
    """Its own, then those of what it belongs to."""
    above = map(index.whole, index.catalogue.above(record))
    found = conditions.stated(record) + conditions.inherited(record, above)
    for kind in (conditions.ACCESS, conditions.USE):
        values = [
            replace(
                whole_text(text, term(index.words, each.covers)),
                origin=None if each.record == record.iri else index.record(each.record),
            )
            for each in found
            for text in (each.text, each.licence)
            if text and each.kind == kind
        ]
        yield whole_fact(term(index.words, kind), values)


def _described(index: RecordIndex, record: Record) -> Iterator[Fact]:
    _ = index.words.gettext
    others = [whole_text(*x) for x in record.identifiers if x.text != record.signature]
    yield whole_fact(_("other references"), others)
    yield texts(_("container"), record.container)
    notes = {"extent": list(record.extents)}
    for note in record.notes:
        if note.kind not in conditions.NOTE_KINDS:
            notes.setdefault(note.word, []).append(note.text)
    yield texts(_("extent"), *notes.pop("extent"))
    yield texts(_("material"), *record.materials)
    yield texts(_("language"), *record.languages)
    for word, found in notes.items():
        yield texts(term(index.words, word), *found)
    yield texts(_("online"), record.web_address)
    media = [
        Link(x.title or x.address, url=url, aside=x.address if x.title and not url else "")
        for x in record.media
        for url in [web_address(x.address)]
    ]
    yield whole_fact(_("digital objects"), media)
    yield from other_facts(index.view, record.other)


def _indexed(index: RecordIndex, record: Record) -> Iterator[Fact]:
    catalogue, _ = index.catalogue, index.words.gettext
    subjects = catalogue.subjects[record.iri]
    terms = (x for x in record.terms if x.kind not in NAME_KINDS)
    role_of = {x.concept or catalogue.topic_of(x).iri: x.role for x in terms if x.role}
    for kind, name in {SUBJECT: _("keywords"), PLACE: _("places"), GENRE: _("forms")}.items():
        topics = [topic for each, topic in subjects if each == kind]
        links = [replace(index.topic(x), aside=role_of.get(x.iri, "")) for x in topics]
        yield whole_fact(name, links)
    held = [replace(catalogue.repository(x), role=x.role) for x in record.repositories]
    for how, name in _NAMED.items():
        roles: dict[Link, dict[str, None]] = {}
        for mention in (*catalogue.mentions[record.iri], *held):
            if mention.how == how:
                roles.setdefault(index.agent(mention.agent), {})[mention.role] = None
        named = [replace(x, aside=", ".join(filter(None, roles[x]))) for x in roles]
        yield whole_fact(_(name), named)
    yield fact(_("also part of"), [index.record(p.iri) for p in catalogue.parents(record)[1:]])
