"""The pages that lead into a scheme: its tree, A to Z, the retired concepts, the search index."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from urllib.parse import unquote

from vocab_tool.model import a_to_z, collation
from vocab_tool.model import labels as rule
from vocab_tool.model import namespaces as ns
from vocab_tool.model.languages import primary
from vocab_tool.model.terms import Description, Literal, literals
from vocab_tool.model.versions import final_successors
from vocab_tool.web.rendering import Link, cut, render, script
from vocab_tool.web.site import collection_pages
from vocab_tool.web.site.concept_pages import listing
from vocab_tool.web.site.concept_schemes import Within
from vocab_tool.web.site.edition import A_TO_Z, RETIRED, START, Edition
from vocab_tool.web.site.facts import other_facts
from vocab_tool.web.site.listings import Sheet, Tree, sheet_stem, sheets, tree
from vocab_tool.web.site.release_pages import downloads, latest_stem
from vocab_tool.workspace.exchange.site_folder import Pages
from vocab_tool.workspace.reading import versions

_START_LINES = 1000
_TOPS = "browse/top"
_MOST_LETTERS = 120
_SHOWN_ABOVE = {ns.TYPE, ns.PREF_LABEL, ns.LABEL, ns.TITLE, ns.DC + "title", ns.DEFINITION}
_SHOWN_ABOVE |= {ns.DCTERMS + "description", ns.DC + "description", ns.HAS_TOP_CONCEPT}


@dataclass(frozen=True)
class Headword:
    """`see` is the concept, where the headword is one of its alternative labels."""

    link: Link
    see: Link | None = None
    under: Link | None = None
    letter: str = ""

    @property
    def anchor(self) -> str:
        """A letter may have two signs, as the Czech CH has."""
        return "-".join(str(ord(sign)) for sign in self.letter)


@dataclass(frozen=True)
class Branch:
    """A hierarchy on the start page. `scheme` is its number in the search index, if it has one."""

    title: Link
    tree: Tree
    tops_page: str
    scheme: int | None = None


def pages(edition: Edition, lang: str) -> Pages:
    view, path = edition.view(lang), partial(edition.path, lang=lang)
    _ = view.words.gettext
    found: Pages = {
        path(START): partial(start, edition, lang),
        edition.index(lang): partial(_index, edition, lang),
    }
    for stem, hierarchy in _hierarchies(edition, lang).items():
        if len(hierarchy.tops) > _lines(edition):
            found |= listing(edition, lang, stem, _("Top concepts"), hierarchy.tops)
    for iri, stem in edition.concept_schemes.items():
        found[path(stem)] = partial(_concept_scheme, edition, lang, iri)
    found |= collection_pages.pages(edition, lang)
    if caveat := collation.caveat(lang):
        edition.scope.workspace.remark_once(caveat)
    headwords = _headwords(edition, lang)
    letters: dict[str, Link] = {}
    for position, word in enumerate(headwords):
        if word.letter not in letters and len(letters) < _MOST_LETTERS:
            page = f"{path(sheet_stem(A_TO_Z, position))}#letter-{word.anchor}"
            letters[word.letter] = Link(word.letter, page=page)
    for sheet in sheets(A_TO_Z, headwords, path):
        frame = edition.frame(sheet.stem, lang, _("A to Z"), A_TO_Z, twin=A_TO_Z)
        found[frame.path] = partial(render, "a-z", frame, sheet=sheet, letters=letters.values())
    key = rule.alphabetical(lang)
    retired = sorted(edition.successors, key=lambda iri: (key(view.link(iri).text), iri))
    if retired:
        for each in sheets(RETIRED, retired, path):
            found[path(each.stem)] = partial(_retired, edition, lang, each)
    return found


def start(edition: Edition, lang: str, path: str = "") -> bytes:
    """`path` is given where this page is also the first of the whole site."""
    view, frame = edition.view(lang), edition.frame(START, lang, "", START)
    releases = versions.releases(edition.scope)
    stem = latest_stem(edition)
    return render(
        "start",
        replace(frame, path=path or frame.path),
        lead=edition.definition(edition.resource, lang),
        branches=list(_branches(edition, lang)),
        stems=edition.stems,
        size=edition.chronicle.sizes[edition.version.label],
        version=edition.version,
        version_page=edition.path(stem, lang),
        release=releases[0] if releases else None,
        base=edition.snapshot.settings.base,
        about=other_facts(view, _about(edition, edition.resource, lang)),
        downloads=downloads(edition, "version/current"),
    )


def _lines(edition: Edition) -> int:
    """For each hierarchy of the start page."""
    return max(_START_LINES // (len(edition.concept_schemes) or 1), 1)


def _hierarchies(edition: Edition, lang: str) -> dict[str, Within]:
    """By the stem of the list of their top concepts. The main concept scheme comes first."""
    view, stems = edition.view(lang), edition.concept_schemes
    schemes = sorted(view.ordered(stems), key=lambda iri: iri != edition.resource)
    found = {f"{stems[iri]}-top": Within(view, edition.membership, iri) for iri in schemes}
    return found | {_TOPS: Within(view, edition.membership)}


def _branches(edition: Edition, lang: str) -> Iterator[Branch]:
    _ = edition.view(lang).words.gettext
    for hierarchy in _hierarchies(edition, lang).values():
        if hierarchy.scheme:
            yield _branch(edition, hierarchy, _lines(edition))
        elif hierarchy.tops or not edition.concept_schemes:
            title = _("In no concept scheme") if edition.concept_schemes else _("Hierarchy")
            drawn = tree(hierarchy, _lines(edition))
            number = -1 if edition.concept_schemes else None
            yield Branch(Link(title), drawn, edition.path(_TOPS, lang), number)


def _branch(edition: Edition, hierarchy: Within, lines: int) -> Branch:
    iri, stems = hierarchy.scheme, edition.concept_schemes
    tops_page = edition.path(f"{stems[iri]}-top", hierarchy.view.lang)
    return Branch(hierarchy.link(iri), tree(hierarchy, lines), tops_page, list(stems).index(iri))


def _concept_scheme(edition: Edition, lang: str, iri: str) -> bytes:
    view = edition.view(lang)
    branch = _branch(edition, Within(view, edition.membership, iri), _START_LINES)
    return render(
        "concept-scheme",
        edition.frame(edition.concept_schemes[iri], lang, branch.title.text, START),
        scheme=branch.title,
        iri=iri,
        lead=edition.definition(iri, lang),
        branch=replace(branch, title=Link(view.words.gettext("Hierarchy"))),
        stems=edition.stems,
        size=len(edition.membership.members[iri].difference(edition.successors)),
        about=other_facts(view, _about(edition, iri, lang)),
    )


def _about(edition: Edition, iri: str, lang: str) -> Description:
    """Of a text in many languages, only the one that fits best."""
    snapshot, pairs = edition.snapshot, edition.snapshot[iri]
    return frozenset(
        (predicate, value)
        for predicate, value in pairs
        if predicate not in _SHOWN_ABOVE
        and (
            not (isinstance(value, Literal) and value.lang)
            or value in rule.in_best_language(snapshot, literals(pairs, predicate), lang)
        )
    )


def _headwords(edition: Edition, lang: str) -> list[Headword]:
    view, snapshot = edition.view(lang), edition.snapshot
    concepts = [iri for iri in sorted(snapshot.concepts()) if iri not in edition.successors]
    namesakes = Counter(link.text for link in view.links(concepts))
    found = []
    for iri, link in zip(concepts, view.links(concepts), strict=True):
        parents = snapshot.parents(iri) if namesakes[link.text] > 1 else []
        found.append(
            Headword(replace(link, notation=""), under=view.link(parents[0]) if parents else None)
        )
        found += (
            Headword(Link(cut(label.text.strip()), label.lang), see=link)
            for label in rule.labels(snapshot, iri, ns.ALT_LABEL)
            if label.text.strip() and primary(label.lang) in ("", primary(lang))
        )
    sections = a_to_z.sections(found, lambda word: word.link.text, lang)
    return [replace(word, letter=letter) for letter in sections for word in sections[letter]]


def _retired(edition: Edition, lang: str, sheet: Sheet[str]) -> bytes:
    view = edition.view(lang)
    rows = [
        (
            replace(view.link(iri), retired=False),
            edition.deleted[iri].version if iri in edition.deleted else None,
            view.links(final_successors(iri, edition.successors)[:10]),
        )
        for iri in sheet.items
    ]
    frame = edition.frame(sheet.stem, lang, view.words.gettext("Retired concepts"), RETIRED)
    return render("retired", frame, rows=rows, sheet=sheet)


def _index(edition: Edition, lang: str) -> bytes:
    """A row for each concept, for the search field and for the deep levels of the tree."""
    view = edition.view(lang)
    iris = view.ordered(edition.snapshot.concepts()) + sorted(edition.deleted)
    number = {iri: position for position, iri in enumerate(iris)}
    schemes = {iri: position for position, iri in enumerate(edition.concept_schemes)}
    rows = []
    for iri, link in zip(iris, view.links(iris), strict=True):
        snapshot = edition.snapshot_with(iri)
        names = [*rule.labels(snapshot, iri), *rule.labels(snapshot, iri, ns.ALT_LABEL)]
        names += literals(snapshot[iri], ns.NOTATION)[1:]
        hidden = rule.labels(snapshot, iri, ns.HIDDEN_LABEL)
        parents = edition.snapshot.parents(iri)
        rows.append(
            [
                edition.stems[iri],
                link.text,
                "" if link.lang == lang else link.lang,
                link.notation,
                sorted({cut(name.text.strip()) for name in names} - {link.text})[:200],
                number[parents[0]] if parents else -1,
                [number[child] for child in view.children(iri)],
                int(link.retired),
                sorted({cut(name.text.strip()) for name in hidden})[:200],
                sorted(schemes[home] for home in edition.membership.homes.get(iri, ())),
            ]
        )
    before, after = edition.path("\0", lang).split("\0")
    # Of two IRIs with the same fragment, that below the base wins, and then the one in use.
    base = edition.snapshot.settings.base
    hashed = sorted((iri for iri in iris if "#" in iri), key=lambda iri: not iri.startswith(base))
    fragments = [[unquote(iri.partition("#")[2]), number[iri]] for iri in hashed]
    found = {"lang": lang, "page": [before, after], "rows": rows, "fragments": fragments}
    return script("systematicsIndex", found)
