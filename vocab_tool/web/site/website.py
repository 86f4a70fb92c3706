"""The whole site as a table from path to page. `site` writes it, and `serve` answers from it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Protocol

from vocab_tool.messages import Message, Option
from vocab_tool.model.languages import own_name, primary
from vocab_tool.web import translations
from vocab_tool.web.rendering import ASSETS, Frame, Link, Masthead, cut, render
from vocab_tool.web.site import concept_pages, release_pages, scheme_pages, terms
from vocab_tool.web.site.edition import START, Edition
from vocab_tool.web.translations import ENGLISH, N_
from vocab_tool.web.words import DOMAIN, Words, words_for
from vocab_tool.workspace import extensions
from vocab_tool.workspace.exchange.site_folder import Pages
from vocab_tool.workspace.public_view import PublicView
from vocab_tool.workspace.store import Store
from vocab_tool.workspace.view import Scope

_HOME_STEM = "index"
HOME = f"{_HOME_STEM}.html"
_ASSETS = ("site.css", "site.js", "icon.svg")
# In the masthead: the usual names of schemes, and what the server adds.
_KNOWN_PARTS = (N_("Subjects"), N_("Places"), N_("Query"))


@dataclass(frozen=True)
class SiteOptions:
    """What a site is made of. Without a `scheme`, of all that have a version."""

    scheme: str | None = None
    lang: str | None = None
    records: bool = False


class Section(Protocol):
    """The pages that a plug-in adds with `records`. `parts` go into the masthead."""

    def parts(self, lang: str) -> list[Link]:
        """Their texts are English, and get translated."""

    def pages(self) -> Pages: ...

    def card(self, lang: str) -> tuple[Link, str, list[Link]] | None:
        """For the home page: a heading, a line of figures, and some ways in."""

    def records_of(self, concept: str, lang: str) -> concept_pages.Tagged | None: ...

    def link(self, iri: str) -> Link:
        """To anything that a question's answer can name."""


class Site:
    """The workspace as it was when this was made. `extras` are more links in the masthead."""

    def __init__(self, store: Store, choice: SiteOptions, extras: Sequence[Link] = ()) -> None:
        self.view = PublicView(store, records=choice.records, only=choice.scheme)
        self.scope = Scope(self.view, lang=choice.lang)
        self._title, languages = self.view.site_settings()
        self.editions = {
            name: Edition(replace(self.scope, scheme=name), languages)
            for name in self.view.scheme_names()
        }
        self.first = next(iter(self.editions.values()))
        self._is_one_scheme = len(self.editions) == 1
        self._extras = extras
        self._mastheads: dict[str, Masthead] = {}
        made = (make(self) for make in extensions.SITE_SECTIONS) if choice.records else ()
        self.section: Section | None = next(filter(None, made), None)
        if choice.records and not self.section:
            store.remark_once(
                Message(
                    "There are no records or agents to show, so ",
                    Option("records"),
                    " adds nothing.",
                )
            )
        self.masthead = self._masthead(self.languages[0], words_for(ENGLISH))
        for edition in self.editions.values():
            edition.masthead, edition.link_to_other_scheme = self._masthead_in, self.link

    @cached_property
    def languages(self) -> list[str]:
        """Of the pages that belong to no scheme: the first, and the others that we can speak."""
        first = self.first.languages[0]
        found = {primary(first): first}
        for tag in (tag for edition in self.editions.values() for tag in edition.languages):
            if primary(tag) in translations.languages(DOMAIN):
                found.setdefault(primary(tag), tag)
        return list(found.values())

    def nearest(self, lang: str) -> str:
        """The one of `languages` for a reader of any language."""
        for wanted in (primary(lang), ENGLISH):
            if fitting := [tag for tag in self.languages if primary(tag) == wanted]:
                return fitting[0]
        return self.languages[0]

    def path(self, stem: str, lang: str, suffix: str = ".html") -> str:
        """Of a page that belongs to no scheme."""
        tag = self.nearest(lang)
        return f"{stem}{suffix}" if tag == self.languages[0] else f"{stem}.{tag}{suffix}"

    def _masthead_in(self, lang: str) -> Masthead:
        if lang not in self._mastheads:
            self._mastheads[lang] = self._masthead(lang, words_for(lang))
        return self._mastheads[lang]

    def _masthead(self, lang: str, words: Words) -> Masthead:
        """A reader who goes to another part stays in the language."""
        _ = words.gettext
        start = self.first.path(START, lang)
        if self._is_one_scheme:
            title = self.first.title(lang).text
            home = HOME if start == self.first.path(START) else start
            parts = [Link(_("Vocabulary"), page=start)] if self.section or self._extras else []
        else:
            title = _("Vocabularies and records") if self.section else _("Vocabularies")
            home = self.path(_HOME_STEM, lang)
            parts = [
                Link(name[:1].upper() + name[1:], page=edition.path(START, lang))
                for name, edition in self.editions.items()
            ]
        more = [*(self.section.parts(lang) if self.section else ()), *self._extras]
        parts = [replace(x, text=_(x.text)) if x.text in _KNOWN_PARTS else x for x in parts]
        parts += (replace(link, text=_(link.text)) for link in more)
        return Masthead(cut(self._title) or title, parts, home)

    def edition_of(self, iri: str) -> Edition | None:
        return next((each for each in self.editions.values() if iri in each.stems), None)

    def link(self, iri: str, lang: str | None = None) -> Link | None:
        """A concept of any scheme."""
        edition = self.edition_of(iri)
        return edition.view(lang).link(iri) if edition else None

    def frame(self, path: str, title: str) -> Frame:
        """For a page that belongs to no scheme and is only in English."""
        indexes = [edition.index() for edition in self.editions.values()]
        full = f"{title} · {self.masthead.title}" if title else self.masthead.title
        return Frame(self.masthead, path, full, part=path, indexes=indexes)

    def frame_in(self, lang: str, stem: str, title: str) -> Frame:
        """For a page that belongs to no scheme and is there in each of `languages`."""
        masthead, path = self._masthead_in(lang), self.path(stem, lang)
        return Frame(
            masthead,
            path,
            f"{title} · {masthead.title}" if title else masthead.title,
            part=path,
            languages=[Link(own_name(tag), tag, self.path(stem, tag)) for tag in self.languages],
            lang=lang,
            indexes=[edition.index(lang) for edition in self.editions.values()],
        )

    @cached_property
    def pages(self) -> Pages:
        found: Pages = {f"assets/{name}": (ASSETS / name).read_bytes for name in _ASSETS}
        for language in translations.languages(DOMAIN):
            found[f"assets/words.{language}.js"] = partial(terms.for_scripts, language)
        if self._is_one_scheme:
            found[HOME] = partial(scheme_pages.start, self.first, self.first.languages[0], HOME)
        else:
            found |= {self.path(_HOME_STEM, x): partial(self._home, x) for x in self.languages}
        for edition in self.editions.values():
            for lang in edition.languages:
                found |= scheme_pages.pages(edition, lang)
            found |= release_pages.pages(edition)
            stems = release_pages.stems_by_version(edition)
            found |= concept_pages.pages(
                edition, stems, self.section.records_of if self.section else lambda *_: None
            )
        return found | self.section.pages() if self.section else found

    def _home(self, lang: str) -> bytes:
        cards = [
            (
                edition.title(lang),
                edition.definition(edition.resource, lang)[:1],
                edition.chronicle.sizes[edition.version.label],
                edition.version,
                edition.view(lang).links(edition.view(lang).tops[:8]),
            )
            for edition in self.editions.values()
        ]
        return render(
            "home",
            self.frame_in(lang, _HOME_STEM, ""),
            cards=cards,
            more=self.section and self.section.card(lang),
        )
