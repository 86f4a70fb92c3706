"""A concept's page, and its statements as Turtle and JSON-LD."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from vocab_tool.model import namespaces as ns
from vocab_tool.model.collections import arrays_under, holding, is_sibling_order
from vocab_tool.model.concept import related
from vocab_tool.model.operations.mappings import AUTHORITIES
from vocab_tool.model.terms import Description, links
from vocab_tool.model.versions import Version, final_successors
from vocab_tool.web.rendering import Fact, Link, fact, render
from vocab_tool.web.site.edition import Edition
from vocab_tool.web.site.facts import MOST_FACTS, labels_and_notes, other_facts, untold
from vocab_tool.web.site.listings import sheets
from vocab_tool.web.site.marks import Mark, arrival, mark
from vocab_tool.web.site.names import digest_name
from vocab_tool.web.site.view import View
from vocab_tool.workspace.exchange import exporting
from vocab_tool.workspace.exchange.site_folder import Pages

SYNTAXES = {".ttl": "text/turtle", ".jsonld": "application/ld+json"}
MOST_CHILDREN = 200
_MOST_VERSIONS = 50
_AUTHORITIES = {prefix: prefix.upper() for prefix in ("aat", "gnd", "lcsh", "tgn", "viaf")}
_AUTHORITIES |= {"eurovoc": "EuroVoc", "geonames": "GeoNames", "wd": "Wikidata"}
_TOLD = {*ns.MATCHES.values(), ns.BROADER, ns.RELATED, ns.DEPRECATED, ns.IS_REPLACED_BY}
_TOLD |= {ns.TOP_CONCEPT_OF}


@dataclass(frozen=True)
class Tagged:
    """Some of the records of a concept, how many there are, and the page that lists all.

    `finder` is the page that also finds those of the concepts below it.
    """

    records: list[Link]
    total: int
    page: str
    finder: str


@dataclass(frozen=True)
class HistoryRow:
    """What one version did to a concept. `page` is that of the release which brought it."""

    version: Version
    marks: list[Mark]
    page: str


RecordsOf = Callable[[str, str], Tagged | None]


def pages(edition: Edition, release_stems: dict[str, str], records_of: RecordsOf) -> Pages:
    """`release_stems` gives for each version the page that shows its changes."""
    found: Pages = {}
    for iri, stem in edition.stems.items():
        for suffix in SYNTAXES:
            found[edition.path(stem, None, suffix)] = partial(statements, edition, iri, suffix)
        for lang in edition.languages:
            page = partial(_page, edition, iri, lang, release_stems, records_of)
            found[edition.path(stem, lang)] = page
            if len(edition.snapshot.children(iri)) > MOST_CHILDREN:
                view = edition.view(lang)
                title = view.words.gettext(
                    "Narrower concepts of %(label)s", label=view.link(iri).text
                )
                found |= listing(edition, lang, _children_stem(iri), title, _children(view, iri))
    return found


def listing(edition: Edition, lang: str, stem: str, title: str, iris: list[str]) -> Pages:
    links = edition.view(lang).links(iris)
    return {
        edition.path(sheet.stem, lang): partial(
            render, "listing", edition.frame(sheet.stem, lang, title), title=title, sheet=sheet
        )
        for sheet in sheets(stem, links, partial(edition.path, lang=lang))
    }


def statements(edition: Edition, iri: str, suffix: str) -> bytes:
    """The concept, with its labels and notes that are resources of their own."""
    graph = edition.statements_on(iri, edition.stems.__contains__)
    return exporting.rdf_bytes(graph, ns.STANDARD_PREFIXES | edition.snapshot.prefixes, suffix)


def _page(
    edition: Edition, iri: str, lang: str, release_stems: dict[str, str], records_of: RecordsOf
) -> bytes:
    view, stem = edition.view(lang), edition.stems[iri]
    _ = view.words.gettext
    gone = edition.deleted.get(iri)
    snapshot = edition.snapshot_with(iri)
    link = view.link(iri)
    children = [] if gone else _children(view, iri)
    direct = edition.successors.get(iri) or links(snapshot[iri], ns.IS_REPLACED_BY)
    final = final_successors(iri, edition.successors)
    arrays = [x for x in arrays_under(snapshot, iri) if not is_sibling_order(snapshot, x)]
    paths = view.paths.get(iri)
    history = _history(edition, view, iri, release_stems)
    files = {kind: edition.path(stem, None, suffix) for suffix, kind in SYNTAXES.items()}
    lead = edition.definition(iri, lang)
    return render(
        "concept",
        replace(edition.frame(stem, lang, link.text), alternates=files),
        concept=link,
        iri=iri,
        noun=_(snapshot.noun(iri)),
        deleted_in=gone.version if gone else None,
        replaced_by=view.links(direct[:MOST_FACTS]),
        use_instead=view.links(final[:MOST_FACTS]) if set(final) != set(direct) else [],
        lead=lead,
        paths=[
            [_root(edition, view, (*path, iri)), *view.links(path)]
            for path in (paths.shown if paths else [()])
        ],
        path_count=paths.total if paths else 0,
        parents=fact(_("broader"), view.links(view.ordered(links(snapshot[iri], ns.BROADER)))),
        children=fact(_("narrower"), view.links(children), MOST_CHILDREN),
        children_page=edition.path(_children_stem(iri), lang),
        arrays=fact(_("arrays"), view.links(arrays)),
        related=fact(_("related"), view.links(related(snapshot, iri, lang))),
        texts=[each for each in labels_and_notes(view, snapshot, iri, lead) if each.values],
        mappings=[
            fact(
                _("same as" if kind == "same" else f"{kind} match"),
                [_mapped(view, target) for target in targets],
            )
            for kind, predicate in ns.MATCHES.items()
            if (targets := links(snapshot[iri], predicate))
        ],
        others=_others(edition, view, iri, snapshot[iri]),
        history=history[:_MOST_VERSIONS],
        earlier=max(len(history) - _MOST_VERSIONS, 0),
        tagged=records_of(iri, lang),
    )


def _root(edition: Edition, view: View, steps: tuple[str, ...]) -> Link:
    """Where a path begins: at the concept scheme that holds both its ends."""
    first, last = (edition.membership.homes.get(steps[end], set()) for end in (0, -1))
    homes = first & last or first
    if not homes or edition.resource in homes:
        return edition.title(view.lang)
    return view.link(view.ordered(homes)[0])


def _others(edition: Edition, view: View, iri: str, pairs: Description) -> list[Fact]:
    _ = view.words.gettext
    homes = edition.membership.homes.get(iri, set())
    placed = {(ns.IN_SCHEME, home) for home in homes}
    placed |= {(ns.SUBORDINATE_ARRAY, x) for x in links(pairs, ns.SUBORDINATE_ARRAY)}
    rest = untold(pairs - placed, edition.resource, _TOLD)
    # A mapping or a link that is no IRI has no other place.
    rest += ((p, x) for p, x in pairs if p in _TOLD - {ns.DEPRECATED} and not isinstance(x, str))
    places = {
        _("concept scheme"): homes,
        _("top concept of"): edition.membership.top_of.get(iri, set()),
        _("in collection"): set(holding(edition.snapshot, iri)),
    }
    rows = [fact(name, view.links(view.ordered(iris))) for name, iris in places.items() if iris]
    return rows + other_facts(view, rest)


def _mapped(view: View, iri: str) -> Link:
    """A concept of a well-known authority goes by that name and its number."""
    link = view.link(iri)
    for prefix, name in _AUTHORITIES.items():
        if link.text == iri and iri.startswith(AUTHORITIES[prefix]):
            return replace(link, text=f"{name} {ns.local_id(iri)}")
    return link


def _history(
    edition: Edition, view: View, iri: str, release_stems: dict[str, str]
) -> list[HistoryRow]:
    entries: dict[str, HistoryRow] = {}
    for event in edition.chronicle.events.get(iri, ()):
        label = event.version.label
        page = edition.path(release_stems[label], view.lang) if label in release_stems else ""
        entry = entries.setdefault(label, HistoryRow(event.version, [], page))
        origin = edition.arrivals.get((iri, label)) if event.change.kind == "added" else None
        if origin:
            holder = View(edition.departed, view.lang) if iri in edition.deleted else view
            entry.marks.append(arrival(origin, view, holder))
        else:
            entry.marks.append(mark(event.change, view, view))
    return list(entries.values())[::-1]


def _children(view: View, iri: str) -> list[str]:
    """The retired ones last."""
    in_tree = view.children(iri)
    return in_tree + view.ordered(set(view.snapshot.children(iri)).difference(in_tree))


def _children_stem(iri: str) -> str:
    return f"browse/below/{digest_name(iri)}"
