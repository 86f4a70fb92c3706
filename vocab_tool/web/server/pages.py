"""The site's files, and concept addresses with content negotiation."""

from pathlib import PurePosixPath
from urllib.parse import quote

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from vocab_tool.errors import NotFound
from vocab_tool.model.languages import primary
from vocab_tool.model.wording import quoted
from vocab_tool.web.server.live import (
    HTML,
    RDF_SUFFIXES,
    LiveWorkspace,
    Served,
    negotiated,
    preferences,
)
from vocab_tool.web.site import concept_pages
from vocab_tool.web.site.edition import START, Edition
from vocab_tool.workspace.exchange import exporting

router = APIRouter(include_in_schema=False)
_MEDIA_TYPES = {suffix: kind for kind, suffix in reversed(RDF_SUFFIXES.items())} | {
    ".css": "text/css",
    ".html": HTML,
    ".js": "text/javascript",
    ".json": "application/json",
    ".svg": "image/svg+xml",
}
_VARY = {"Vary": "Accept, Accept-Language"}


@router.api_route("/concept", methods=["GET", "HEAD"])
def concept(request: Request, live: LiveWorkspace, iri: str) -> Response:
    with live.site() as site:
        return _resource(request, site, iri)


@router.api_route("/{path:path}", methods=["GET", "HEAD"])
def page(request: Request, live: LiveWorkspace, path: str) -> Response:
    with live.site() as site:
        bare = path.strip("/")
        file = path if path in site.pages else ""
        if not bare and "" not in site.addresses:
            file = "index.html"
        if file:
            return Response(site.pages[file](), media_type=_MEDIA_TYPES[PurePosixPath(file).suffix])
        if bare in site.addresses:
            return _resource(request, site, site.addresses[bare])
        for file in (f"{bare}.html", f"{bare}/index.html"):
            if file in site.pages:
                return _see(request, file)
    raise NotFound(f"there is no page {quoted('/' + path)}.")


def to_top(request: Request) -> str:
    """The way from the address that was asked for to the top of the site."""
    return "../" * (bytes(request.scope["raw_path"]).count(b"/") - 1) or "./"


def _resource(request: Request, site: Served, iri: str) -> Response:
    """A program gets the statements, and a person is sent to the page in their language."""
    edition = site.edition_of(iri) or _scheme(site, iri)
    kind = negotiated(request, [HTML, *RDF_SUFFIXES])
    if kind == HTML:
        return _see(request, edition.path(edition.stems.get(iri, START), _lang(request, edition)))
    if iri in edition.stems:
        body = concept_pages.statements(edition, iri, RDF_SUFFIXES[kind])
    else:
        body = exporting.rdf_bytes(edition.skos, edition.snapshot.prefixes, RDF_SUFFIXES[kind])
    return Response(body, headers=_VARY, media_type=kind)


def _scheme(site: Served, iri: str) -> Edition:
    for edition in site.editions.values():
        if iri in (edition.resource, edition.snapshot.settings.base):
            return edition
    raise NotFound(f"there is no concept {quoted(iri)}.")


def _see(request: Request, page: str) -> Response:
    return RedirectResponse(to_top(request) + quote(page), 303, _VARY)


def _lang(request: Request, edition: Edition) -> str | None:
    wishes = preferences(request.headers.get("accept-language", ""))
    for wish in sorted(filter(wishes.get, wishes), key=lambda wish: -wishes[wish]):
        for tag in sorted(edition.languages, key=lambda tag: tag.lower() != wish):
            if primary(tag) == primary(wish):
                return tag
    return None
