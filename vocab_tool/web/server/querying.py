"""The SPARQL 1.1 protocol, and the page on which people ask queries and named questions."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from anyio import CapacityLimiter, to_thread
from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import HTMLResponse

from vocab_tool.errors import Ambiguous, BadInput, NotFound
from vocab_tool.model.terms import usual_case
from vocab_tool.reports.wording import for_visitor
from vocab_tool.web.rendering import LONGEST_TEXT, Link, cut, outside, render
from vocab_tool.web.server import api
from vocab_tool.web.server.live import (
    HTML,
    QUERY_PAGE,
    Body,
    Live,
    LiveWorkspace,
    Served,
    acceptable,
    content_type,
    fields,
)
from vocab_tool.workspace.reading import questions
from vocab_tool.workspace.reading.query_pool import (
    CAN_LIMIT_MEMORY,
    READ_ONLY,
    ROWS,
    TRIPLES,
    Job,
    Pool,
    Reply,
)

router = APIRouter(include_in_schema=False)
_NAMING = re.compile(r"graph|from|\\u", re.IGNORECASE)
_MOST_ROWS = 1000
_MOST_WAITING = 100
_EXAMPLE = """\
SELECT ?concept ?label WHERE {
  ?concept a skos:Concept ; skos:prefLabel ?label .
}
ORDER BY ?label
LIMIT 20
"""


@dataclass(frozen=True)
class Shown:
    """What the page shows below the form that was sent: an error, a text, or a table."""

    status: int = 200
    error: str = ""
    text: str = ""
    columns: list[str] = field(default_factory=list)
    rows: list[list[list[Link]]] = field(default_factory=list)
    total: int = 0


def waiting_room() -> CapacityLimiter:
    """Queries wait in threads of their own, so that pages are served meanwhile."""
    return CapacityLimiter(_MOST_WAITING)


@router.api_route(f"/{QUERY_PAGE}", methods=["GET", "HEAD", "POST"])
async def sparql(request: Request, body: Body, live: LiveWorkspace) -> Response:
    state = request.app.state
    return await to_thread.run_sync(
        _respond, request, body, live, state.pool, limiter=state.waiting_room
    )


def _respond(request: Request, body: str, live: Live, pool: Pool) -> Response:
    given, kind = fields(request, body), content_type(request)
    if "update" in given or kind == "application/sparql-update":
        raise HTTPException(403, READ_ONLY)
    queries = given.get("query", [])
    if kind == "application/sparql-query":
        queries = [*queries, body]
    accept = request.headers.get("accept", "")
    job = Job(
        "".join(queries),
        acceptable(accept, ROWS),
        acceptable(accept, TRIPLES),
        given.get("default-graph-uri", ()),
        given.get("named-graph-uri", ()),
    )
    is_person = acceptable(accept, [*ROWS, *TRIPLES, HTML]) == HTML
    if is_person or not (queries or body):
        return _page(live, pool, job, {name: values[0] for name, values in given.items()})
    if len(queries) != 1:
        raise HTTPException(400, "send one query, as the parameter `query`.")
    reply = _run(live, pool, job)
    return Response(reply.body, reply.status, {"Vary": "Accept"}, reply.media_type)


def _run(live: Live, pool: Pool, job: Job) -> Reply:
    with live.site() as site:
        dataset = site.dataset(named=bool(job.default or job.named or _NAMING.search(job.query)))
    return pool.run(dataset, job)


def _page(live: Live, pool: Pool, job: Job, given: Mapping[str, str]) -> HTMLResponse:
    readable = replace(job, rows="application/json", triples="text/turtle")
    reply = _run(live, pool, readable) if job.query.strip() else None
    with live.site() as site:
        outcome = _of_query(site, reply) if reply else None
        if "question" in given:
            outcome = _of_question(site, given)
        page = render(
            "query",
            site.frame(QUERY_PAGE, "Query"),
            query=job.query or _EXAMPLE,
            given=given,
            outcome=outcome,
            questions=questions.questions(records=bool(site.section)),
            schemes=list(site.editions),
            seconds=pool.limits.seconds,
            memory=f"{pool.limits.megabytes:,} MB" if CAN_LIMIT_MEMORY else "",
            graph_root=site.graph_root,
        )
    return HTMLResponse(page, outcome.status if outcome else 200, {"Vary": "Accept"})


def _of_query(site: Served, reply: Reply) -> Shown:
    if reply.status != 200:
        return Shown(reply.status, error=reply.body.decode())
    if reply.media_type in TRIPLES:
        return Shown(text=cut(reply.body.decode(), 50 * LONGEST_TEXT) or "No statements.")
    results = json.loads(reply.body)
    if "boolean" in results:
        return Shown(text="Yes." if results["boolean"] else "No.")

    def cell(term: dict[str, Any] | None) -> list[Link]:
        if term is None:
            return []
        if term["type"] == "uri":
            short = cut(site.first.snapshot.short(term["value"]))
            return [Link(short, page=(link := _resource(site, term["value"])).page, url=link.url)]
        return [Link(cut(str(term["value"]), 1000), usual_case(term.get("xml:lang", "")))]

    columns, found = results["head"]["vars"], results["results"]["bindings"]
    rows = [[cell(row.get(name)) for name in columns] for row in found[:_MOST_ROWS]]
    return Shown(columns=columns, rows=rows, total=len(found))


def _of_question(site: Served, given: Mapping[str, str]) -> Shown:
    try:
        options = (given.get(name) or None for name in ("scheme", "at", "lang"))
        answer = api.ask(site, given["question"], given, *options)
    except (Ambiguous, BadInput, NotFound) as error:
        return Shown(400, error=for_visitor(error.message))
    # A label or a title leads to the page of what it names.
    owners = {"label": "concept", "title": "record"}

    def cell(row: questions.Row, name: str) -> list[Link]:
        if isinstance(value := row[name], list):
            return [_resource(site, iri) for iri in value[:20]]
        link = _resource(site, str(row.get(owners.get(name, name), "")))
        is_iri = link.page and name not in owners
        return [link if is_iri else Link(cut(str(value), 1000), page=link.page, url=link.url)]

    found, shown = answer.rows, answer.shown
    columns = [c for c in shown if not any(c == owners.get(other) for other in shown)]
    rows = [[cell(row, name) for name in columns] for row in found[:_MOST_ROWS]]
    return Shown(
        text="" if rows else for_visitor(answer.empty), columns=columns, rows=rows, total=len(found)
    )


def _resource(site: Served, iri: str) -> Link:
    if site.section:
        return site.section.link(iri)
    return site.link(iri) or outside(iri)
