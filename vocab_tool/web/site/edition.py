"""A scheme as the site has it: its languages, the names of its pages, and their frame."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial

from vocab_tool.model import labels as rule
from vocab_tool.model import namespaces as ns
from vocab_tool.model.collections import every
from vocab_tool.model.diff import Change
from vocab_tool.model.diff_text import lives_on
from vocab_tool.model.labels import labels
from vocab_tool.model.languages import own_name, primary
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.web import translations
from vocab_tool.web.rendering import Frame, Link, Masthead, cut
from vocab_tool.web.site.concept_schemes import Membership, membership
from vocab_tool.web.site.names import digest_name, page_names
from vocab_tool.web.site.view import View
from vocab_tool.web.words import DOMAIN, words_for
from vocab_tool.workspace.reading.overview import Overview
from vocab_tool.workspace.view import Scope

_LEAST_SHARE = 0.1
# A large scheme gets this many languages, and a small one as many as fit into these pages.
_MOST, _PAGES = 8, 40_000
START, A_TO_Z, RETIRED, RELEASES = "index", "browse/a-z", "browse/retired", "version/index"
COLLECTIONS = "browse/collections"


def offered(snapshot: Snapshot, first: str, wanted: Sequence[str] = ()) -> list[str]:
    """`first`, then the `wanted` ones that have labels or a catalogue, or else the most used."""
    concepts = snapshot.concepts()
    counts = Counter(
        tag for iri in concepts for tag in {label.lang for label in labels(snapshot, iri)} if tag
    )
    if wanted:
        used = {*map(primary, counts), *translations.languages(DOMAIN)}
        return list(dict.fromkeys([first, *(tag for tag in wanted if primary(tag) in used)]))
    ranked = sorted(counts, key=lambda tag: (-counts[tag], tag))
    common = [tag for tag in ranked if counts[tag] >= _LEAST_SHARE * len(concepts)]
    kin = [tag for tag in common if primary(tag) == primary(first)]
    # The first language's pages already show its only regional form.
    others = [tag for tag in common if tag != first and [tag] != kin]
    most = max(_MOST, _PAGES // max(len(concepts), 1))
    return [first, *sorted(others[: most - 1])]


class Edition(Overview):
    """A `stem` is the name of a page within the scheme, without language and extension."""

    def __init__(self, scope: Scope, wanted: Sequence[str] = ()) -> None:
        super().__init__(scope)
        self._first, self._wanted = scope.lang or self.snapshot.settings.language, wanted
        # The site sets these two, once it knows all its schemes.
        self.masthead: Callable[[str], Masthead] = lambda _: Masthead(self.name)
        self.link_to_other_scheme: Callable[[str, str], Link | None] = lambda *_: None
        self._views: dict[str, View] = {}

    @cached_property
    def languages(self) -> list[str]:
        return offered(self.snapshot, self._first, self._wanted)

    @cached_property
    def stems(self) -> dict[str, str]:
        wanted = {*self.snapshot.concepts(), *self.deleted}
        by_age = dict.fromkeys([*self.chronicle.events, *sorted(wanted)])
        return page_names(filter(wanted.__contains__, by_age), self.snapshot.settings.base)

    @cached_property
    def collections(self) -> dict[str, str]:
        """IRI to stem."""
        return {iri: f"browse/collection/{digest_name(iri)}" for iri in every(self.snapshot)}

    @cached_property
    def membership(self) -> Membership:
        return membership(self.snapshot)

    @cached_property
    def concept_schemes(self) -> dict[str, str]:
        """IRI to stem, where there are several."""
        return {iri: f"browse/scheme/{digest_name(iri)}" for iri in sorted(self.membership.members)}

    @cached_property
    def arrivals(self) -> dict[tuple[str, str], Change]:
        """The promotions and demotions, by the concept that goes on and the version."""
        return {
            (event.change.replaced_by[0], event.version.label): event.change
            for events in self.chronicle.events.values()
            for event in events
            if lives_on(event.change)
        }

    def path(self, stem: str, lang: str | None = None, suffix: str = ".html") -> str:
        tag = self.nearest(lang)
        infix = "" if tag == self._first else f".{tag}"
        return f"{self.name}/{stem}{infix}{suffix}"

    def nearest(self, lang: str | None) -> str:
        """The one of `languages` for a reader who comes from another part of the site."""
        if not lang or lang == self._first or lang in self.languages:
            return lang or self._first
        return next((tag for tag in self.languages if primary(tag) == primary(lang)), self._first)

    def page(self, iri: str, lang: str | None = None) -> str:
        return self.path(self.stems[iri], lang) if iri in self.stems else ""

    def index(self, lang: str | None = None) -> str:
        return self.path("browse/concepts", lang, ".js")

    def title(self, lang: str | None = None) -> Link:
        label = rule.shown_literal(self.snapshot, self.resource, lang or self._first)
        page = self.path(START, lang)
        return Link(cut(label.text), label.lang, page) if label else Link(self.name, page=page)

    def definition(self, iri: str, lang: str | None = None) -> list[Link]:
        """What best says what a concept or the scheme is."""
        snapshot = self.snapshot_with(iri)
        kinds = (ns.DEFINITION, ns.DCTERMS + "description", ns.DC + "description", ns.SCOPE_NOTE)
        found = next(filter(None, (rule.notes(snapshot, iri, kind) for kind in kinds)), [])
        best = rule.in_best_language(snapshot, found, lang or self._first)
        return self.view(lang).values(best[:3])

    def view(self, lang: str | None = None) -> View:
        lang = lang or self._first
        if lang not in self._views:
            self._views[lang] = self.view_of(self.snapshot, lang)
        return self._views[lang]

    def view_of(self, snapshot: Snapshot, lang: str) -> View:
        page = partial(self.page, lang=lang)
        departed = View(self.departed, lang, page)

        def elsewhere(iri: str) -> Link | None:
            if stem := self.collections.get(iri) or self.concept_schemes.get(iri):
                label = rule.shown_literal(self.snapshot, iri, lang)
                return Link(
                    cut(rule.shown(self.snapshot, iri, lang)),
                    label.lang if label else "",
                    self.path(stem, lang),
                    notation=cut(rule.notation(self.snapshot, iri), 30),
                )
            if iri in self.deleted:
                return replace(departed.link(iri), retired=True)
            return (
                self.view(lang).link(iri)
                if iri in self.stems
                else self.link_to_other_scheme(iri, lang)
            )

        return View(snapshot, lang, page, elsewhere)

    def frame(self, stem: str, lang: str, title: str, tab: str = "", twin: str = "") -> Frame:
        """`twin` is the page that the language switch leads to, if not this one."""
        words = words_for(lang)
        _ = words.gettext
        tabs = {START: _("Hierarchy"), A_TO_Z: _("A to Z")}
        tabs |= {COLLECTIONS: _("Collections")} if self.collections else {}
        tabs |= {RELEASES: _("Releases")}
        tabs |= {RETIRED: _("Retired")} if self.successors else {}
        heading = self.title(lang)
        return Frame(
            self.masthead(lang),
            self.path(stem, lang),
            f"{title} · {heading.text}" if title else heading.text,
            part=self.path(START, lang),
            heading=heading,
            tabs=[Link(text, page=self.path(each, lang)) for each, text in tabs.items()],
            tab=self.path(tab, lang),
            languages=[
                Link(own_name(tag), tag, self.path(twin or stem, tag)) for tag in self.languages
            ],
            lang=lang,
            indexes=[self.index(lang)],
            colophon=_(
                "Version %(label)s of %(day)s",
                label=self.version.label,
                day=words.day(self.version.date),
            ),
        )
