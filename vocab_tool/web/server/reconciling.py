"""The W3C Reconciliation Service API 0.2, as OpenRefine speaks it."""

import json
from collections.abc import Callable
from typing import Annotated, Any, TypeVar
from urllib.parse import quote, unquote

from fastapi import APIRouter, HTTPException, Query, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse
from pydantic import BaseModel, Field, TypeAdapter, ValidationError

from vocab_tool import __version__
from vocab_tool.errors import BadInput, NotFound
from vocab_tool.model import labels as rule
from vocab_tool.model import namespaces as ns
from vocab_tool.model.hierarchy import ancestors
from vocab_tool.model.settings import Level
from vocab_tool.model.wording import plural, quoted
from vocab_tool.web.rendering import cut, fill
from vocab_tool.web.server import extending
from vocab_tool.web.server.live import Body, LiveWorkspace, Served, fields
from vocab_tool.web.server.matching import Candidate
from vocab_tool.web.site.edition import Edition

PATH = "/reconcile"
BATCH_SIZE = 100
_SUGGESTIONS = 20
# OpenRefine puts an id into an address with `#`, `&` and `+` as they are. So all between these two
# is the id. If the end is missing, the browser has kept it as the fragment, and a script sends it.
_START, _END = "iri=", "&end"
_SCRIPT = 'if (location.hash) location.replace(location.href.replaceAll("#", "%23"));\n'
_FORWARDING = (
    '<!doctype html><html lang="en"><title>Concept</title><script src="fragment.js"></script>'
    "<noscript>This concept's address has a # in it, and needs JavaScript.</noscript></html>"
)
router = APIRouter(prefix=PATH, include_in_schema=False)
Json = dict[str, Any]
Cursor = Annotated[int, Query(ge=0)]


class _Property(BaseModel):
    pid: str
    v: Any = None

    @property
    def texts(self) -> set[str]:
        given = self.v if isinstance(self.v, list) else [self.v]
        values = (each.get("id") if isinstance(each, dict) else each for each in given)
        return {str(each).strip() for each in values if each is not None} - {""}


class _Query(BaseModel, coerce_numbers_to_str=True):
    query: str = ""
    type: str | list[str] | None = None
    limit: int = Field(10, ge=1)
    properties: list[_Property] = []


_BATCH = TypeAdapter(dict[str, _Query])
_EXTENSION = TypeAdapter(extending.Extension)
_Parsed = TypeVar("_Parsed")


@router.api_route("", methods=["GET", "POST"])
@router.api_route("/", methods=["GET", "POST"])
def reconcile(request: Request, body: Body, live: LiveWorkspace) -> Json:
    sent = fields(request, body)
    with live.site() as site:
        if given := sent.get("extend"):
            return extending.extended(site, _parsed(_EXTENSION, "extend", given[0]))
        if given := sent.get("queries"):
            return {key: {"result": _results(site, query)} for key, query in _batch(given[0])}
        if request.method == "POST":
            raise BadInput("send the batch as the form field `queries` or `extend`.")
        return _manifest(site, str(request.base_url).rstrip("/"))


@router.get("/suggest/entity")
def suggest_entity(live: LiveWorkspace, prefix: str = "", cursor: Cursor = 0) -> Json:
    with live.site() as site:
        found = site.matcher.completions(prefix)[cursor : cursor + _SUGGESTIONS]
        return {"result": [_entity(site, candidate, "notable") for candidate in found]}


@router.get("/suggest/type")
def suggest_type(live: LiveWorkspace, prefix: str = "", cursor: Cursor = 0) -> Json:
    with live.site() as site:
        return _suggested(_all_types(site), prefix, cursor)


@router.get("/suggest/property")
def suggest_property(live: LiveWorkspace, prefix: str = "", cursor: Cursor = 0) -> Json:
    with live.site() as site:
        return _suggested(extending.offered(site), prefix, cursor)


@router.get("/properties")
def propose_properties(live: LiveWorkspace, type: str = "", limit: Cursor = 0) -> Json:
    with live.site() as site:
        return {"type": type, "properties": extending.offered(site)[: limit or None]}


@router.get("/fragment.js")
def fragment_script() -> Response:
    return Response(_SCRIPT, media_type="text/javascript")


@router.get("/view")
def view_page(request: Request) -> Response:
    if not (iri := _addressed(request)):
        return HTMLResponse(_FORWARDING)
    return RedirectResponse(f"../concept?iri={quote(iri, safe='')}", 303)


@router.get("/card")
def card(request: Request, live: LiveWorkspace) -> HTMLResponse:
    iri = _addressed(request)
    return preview(live, iri) if iri else HTMLResponse(_FORWARDING)


@router.get("/preview")
def preview(live: LiveWorkspace, id: str) -> HTMLResponse:
    with live.site() as site:
        edition = _home(site, id)
        view = edition.view()
        path = view.paths[id].shown[0] if id in view.paths else ()
        others = rule.labels(edition.snapshot, id, ns.ALT_LABEL)
        page = fill(
            "preview",
            root="../",
            concept=view.link(id),
            path=[edition.title(), *view.links(path)],
            lead=edition.definition(id)[:1],
            others=view.values(others[:10]),
        )
    return HTMLResponse(page)


def _addressed(request: Request) -> str:
    """The id in an address. Empty if a part of it is still with the browser."""
    query = bytes(request.scope["query_string"]).decode(errors="replace")
    if not query.startswith(_START):
        raise BadInput(f"the address must end in ?{_START}IRI{_END}.")
    return unquote(query[len(_START) : -len(_END)]) if query.endswith(_END) else ""


def _manifest(site: Served, origin: str) -> Json:
    service, of_id = origin + PATH, "?" + _START + "{{id}}" + _END
    return {
        "versions": ["0.2"],
        "name": site.masthead.title,
        "identifierSpace": site.first.snapshot.settings.base,
        "schemaSpace": ns.CONCEPT,
        "serviceVersion": __version__,
        "batchSize": BATCH_SIZE,
        "defaultTypes": _all_types(site),
        "view": {"url": f"{service}/view{of_id}"},
        "preview": {"url": f"{service}/card{of_id}", "width": 420, "height": 220},
        "suggest": {
            kind: {"service_url": service, "service_path": f"/suggest/{kind}"}
            for kind in ("entity", "type", "property")
        },
        "extend": {
            "propose_properties": {"service_url": service, "service_path": "/properties"},
            "property_settings": extending.SETTINGS,
        },
    }


def _parsed(form: TypeAdapter[_Parsed], field: str, text: str) -> _Parsed:
    try:
        return form.validate_json(text)
    except ValidationError as error:
        first = error.errors()[0]
        where = "".join(f"[{json.dumps(step)}]" for step in first["loc"][:2])
        raise BadInput(f"{field}{where}: {first['msg']}.") from None


def _batch(text: str) -> list[tuple[str, _Query]]:
    batch = _parsed(_BATCH, "queries", text)
    if len(batch) > BATCH_SIZE:
        raise HTTPException(413, f"a batch may hold {BATCH_SIZE} queries.")
    return list(batch.items())


def _results(site: Served, query: _Query) -> list[Json]:
    """A candidate is a match if its name fits exactly, and better than any other's."""
    notations = [t for each in query.properties if each.pid == "notation" for t in each.texts]
    found = site.matcher.candidates(
        query.query or min(notations, default=""), _filter_of(site, query)
    )
    is_sure = bool(found) and found[0].is_exact and all(c.score < found[0].score for c in found[1:])
    return [
        _entity(site, candidate, "type") | {"score": candidate.score, "match": is_sure and not rank}
        for rank, candidate in enumerate(found[: min(query.limit, 100)])
    ]


def _filter_of(site: Served, query: _Query) -> Callable[[str], bool]:
    """Any of the types must fit, and every known property that has a value."""
    types = {query.type} if isinstance(query.type, str) else set(query.type or ())
    types = set() if ns.CONCEPT in types else types - {""}

    def has(edition: Edition, iri: str, wanted: _Property) -> bool:
        snapshot = edition.snapshot
        key, _, tag = wanted.pid.partition("@")
        if key not in extending.NAMES or not wanted.texts:
            return True
        if key == "notation":  # here case tells apart
            return any(
                x["str"].strip() in wanted.texts for x in extending.cells(edition, iri, key, None)
            )
        if key == "broader":
            above = ancestors(snapshot, iri)
            names = {*above, *(x.text for each in above for x in rule.labels(snapshot, each))}
        else:
            tags = [tag] if tag else edition.languages
            found = (extending.cells(edition, iri, key, each) for each in tags)
            names = {text for cells in found for cell in cells for text in cell.values()}
        return not set(map(rule.plain, wanted.texts)).isdisjoint(map(rule.plain, names))

    def fits(iri: str) -> bool:
        edition = _home(site, iri)
        if types and types.isdisjoint(each["id"] for each in _types(edition, iri)):
            return False
        return all(has(edition, iri, wanted) for wanted in query.properties)

    return fits


def _entity(site: Served, candidate: Candidate, types_key: str) -> Json:
    edition, iri = _home(site, candidate.iri), candidate.iri
    view = edition.view()
    link = view.link(iri)
    path = view.paths[iri].shown[0] if iri in view.paths else ()
    parts = [
        "Retired" if link.retired else "",
        f"Replaces {quoted(candidate.former)}" if candidate.former else "",
        " > ".join(step.text for step in view.links(path[-3:])),
        *(cut(text.text) for text in edition.definition(iri)[:1]),
    ]
    description = " · ".join(filter(None, parts))
    return {
        "id": iri,
        "name": link.text,
        "description": description,
        types_key: _types(edition, iri),
    }


def _home(site: Served, iri: str) -> Edition:
    if edition := site.edition_of(iri):
        return edition
    raise NotFound(f"there is no concept {quoted(iri)}.")


def _type(edition: Edition, level: Level | None) -> dict[str, str]:
    title = edition.title().text
    if level:
        return {"id": f"{edition.name}/{level.word}", "name": f"{title}: {plural(level.word)}"}
    return {"id": edition.name, "name": title}


def _types(edition: Edition, iri: str) -> list[dict[str, str]]:
    return [_type(edition, level) for level in dict.fromkeys([None, edition.snapshot.level(iri)])]


def _all_types(site: Served) -> list[dict[str, str]]:
    return [
        _type(edition, level)
        for edition in site.editions.values()
        for level in (None, *(Level if edition.snapshot.settings.strict else ()))
    ]


def _suggested(known: list[dict[str, str]], prefix: str, cursor: int) -> Json:
    wanted = rule.plain(prefix)
    return {"result": [x for x in known if wanted in rule.plain(f"{x['id']} {x['name']}")][cursor:]}
