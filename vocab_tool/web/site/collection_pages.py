"""Collections, groups and arrays: an index that shows how they nest, and a page for each."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial

from vocab_tool.model import collections
from vocab_tool.model import namespaces as ns
from vocab_tool.web.rendering import Link, fact, render
from vocab_tool.web.site.edition import COLLECTIONS, Edition
from vocab_tool.web.site.facts import labels_and_notes, other_facts, untold
from vocab_tool.web.site.listings import PAGE_SIZE, Sheet, entrances, sheets, tree
from vocab_tool.workspace.exchange.site_folder import Pages

_LINES = 2 * PAGE_SIZE
_LONGEST_PATH = 12
_STRUCTURE = {ns.TYPE, ns.MEMBER, ns.MEMBER_LIST, ns.SUB_GROUP, ns.SUPER_GROUP, ns.SUPERORDINATE}


@dataclass(frozen=True)
class _Nesting:
    edition: Edition
    lang: str
    tops: list[str]
    children: Callable[[str], list[str]]

    def link(self, iri: str) -> Link:
        """An array says which concept it stands under."""
        view = self.edition.view(self.lang)
        above = view.links(collections.superordinates(view.snapshot, iri))
        if not above:
            return view.link(iri)
        label = ", ".join(link.text for link in above[:3])
        return replace(view.link(iri), aside=view.words.gettext("under %(label)s", label=label))


def pages(edition: Edition, lang: str) -> Pages:
    known, path = edition.collections, partial(edition.path, lang=lang)

    @cache
    def members(iri: str) -> list[str]:
        return collections.members(edition.snapshot, iri, lang) if iri in known else []

    def inner(iri: str) -> list[str]:
        return [member for member in members(iri) if member in known]

    found: Pages = {}
    tops = entrances(edition.view(lang).ordered(known), inner)
    if known:
        for sheet in sheets(COLLECTIONS, tops, path):
            nesting = _Nesting(edition, lang, list(sheet.items), inner)
            found[path(sheet.stem)] = partial(_index, nesting, sheet)
    for iri, stem in known.items():
        for sheet in sheets(stem, members(iri), path):
            nesting = _Nesting(edition, lang, list(sheet.items), members)
            found[path(sheet.stem)] = partial(_page, nesting, iri, sheet)
    return found


def _index(nesting: _Nesting, sheet: Sheet[str]) -> bytes:
    edition, lang = nesting.edition, nesting.lang
    title = edition.view(lang).words.gettext("Collections")
    frame = edition.frame(sheet.stem, lang, title, COLLECTIONS)
    return render("collections", frame, tree=tree(nesting, _LINES), sheet=sheet)


def _page(nesting: _Nesting, iri: str, sheet: Sheet[str]) -> bytes:
    edition, lang = nesting.edition, nesting.lang
    view, snapshot = edition.view(lang), edition.snapshot
    _ = view.words.gettext
    link, lead = view.link(iri), edition.definition(iri, lang)
    rest = untold(snapshot[iri], edition.resource, _STRUCTURE)
    return render(
        "collection",
        edition.frame(sheet.stem, lang, link.text, COLLECTIONS),
        collection=link,
        iri=iri,
        kind=_(collections.kind(snapshot, iri)),
        path=[
            Link(_("Collections"), page=edition.path(COLLECTIONS, lang)),
            *view.links(_path(edition, iri)),
        ],
        lead=lead,
        facts=[
            fact(_("stands under"), view.links(collections.superordinates(snapshot, iri))),
            fact(_("part of"), view.links(view.ordered(collections.holding(snapshot, iri)))),
            *labels_and_notes(view, snapshot, iri, lead),
            *other_facts(view, rest),
        ],
        count=len(nesting.children(iri)),
        tree=tree(nesting, _LINES),
        sheet=sheet,
    )


def _path(edition: Edition, iri: str) -> list[str]:
    """Upwards by the first collection that holds each."""
    path = [iri]
    while len(path) <= _LONGEST_PATH:
        above = [x for x in collections.holding(edition.snapshot, path[0]) if x not in path]
        if not above:
            break
        path.insert(0, above[0])
    return path[:-1]
