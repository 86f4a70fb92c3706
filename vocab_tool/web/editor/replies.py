"""Turning a request for a part, a dialog or a job into the JSON that the page expects."""

import base64
from collections.abc import Mapping
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

from jinja2 import Environment

from vocab_tool.errors import NotFound, SystematicsError
from vocab_tool.model import diff_text, languages
from vocab_tool.model.wording import without_address
from vocab_tool.web import rendering
from vocab_tool.web.editor import editing, files, keeping, pages, remedies
from vocab_tool.web.editor.desk import DOMAIN, Desk, Done, Job, Section, Values
from vocab_tool.workspace import extensions
from vocab_tool.workspace.access import Forbidden, Role
from vocab_tool.workspace.reading.concepts import Seen, tree_of
from vocab_tool.workspace.writing import operations

Json = dict[str, Any]


@cache
def sections() -> list[Section]:
    jobs = editing.JOBS | keeping.JOBS | files.JOBS
    own = Section(pages.PARTS, jobs, pages.PAGES, Path(__file__).parent / "templates")
    return [own, *extensions.EDITOR_SECTIONS]


@cache
def jobs() -> dict[str, Job]:
    return {name: job for section in sections() for name, job in section.jobs.items()}


@cache
def _environment(language: str) -> Environment:
    environment = rendering.templates([each.templates for each in sections()], DOMAIN, language)
    menu = {name: title for each in sections() for name, title in each.pages.items()}
    environment.filters |= {"person": without_address, "own_name": languages.own_name}
    environment.globals |= {
        "Role": Role,
        "Seen": Seen,
        "jobs": jobs(),
        "menu": menu,
        "sections": sections(),
        "property_names": editing.PROPERTIES | editing.DETAILS,
        "match_names": editing.MATCHES,
        "most_rows": pages.MOST_ROWS,
        "diff_lines": diff_text.lines,
        "first_lines": lambda snapshot: islice(tree_of(snapshot, None), pages.MOST_ROWS),
        "effects": operations.effects,
        "pieces": lambda text, desk, job: remedies.pieces(text, desk, job, jobs(), menu),
        "content": _content,
    }
    return environment


def filled(template: str, language: str, **content: Any) -> str:
    return (
        _environment(language).get_template(f"{template}.html").render(content, language=language)
    )


def part(desk: Desk, name: str) -> Json:
    if not any(name in each.parts for each in sections()):
        return _refusal(desk, NotFound("the editor has no such page."))
    try:
        name = name if desk.schemes or name == "header" else "start"
        html = _html(desk, name, **_content(name, desk))
        return {
            "ok": True,
            "html": html,
            "base": desk.version.id if desk.schemes and desk.version else None,
        }
    except SystematicsError as error:
        return _refusal(desk, error)


def dialog(desk: Desk, name: str) -> Json:
    try:
        found = _job(name)
        if found.given:
            desk.values = Values({**found.given(desk), **desk.values.raw})
        return {"ok": True, "html": _html(desk, "dialog", name=name, job=found)}
    except SystematicsError as error:
        return _refusal(desk, error)


def job(desk: Desk, name: str) -> Json:
    found = jobs().get(name)
    try:
        found = _job(name)
        if desk.dry_run and not found.preview:
            raise NotFound("this job has no preview.")
        done = found.run(desk)
    except Forbidden:
        raise
    except SystematicsError as error:
        return _refusal(desk, error, found)
    template = "preview" if desk.dry_run else "done"
    return _facts(desk, done) | {"html": _html(desk, template, done=done, job=found)}


def _facts(desk: Desk, done: Done) -> Json:
    outcome, facts = done.outcome, {"ok": True, "go": done.go}
    if done.collected:
        base = desk.base or (desk.version.id if desk.version else None)
        facts["collected"] = {"base": base, "operations": [x.as_json() for x in done.collected]}
    elif outcome and outcome.commit and outcome.previous:
        facts["made"] = {"scheme": outcome.scheme, "version": outcome.id}
    elif not (outcome or done.file):
        facts["is_final"] = True
    if done.file:
        facts["file"] = {"name": done.file[0], "data": base64.b64encode(done.file[1]).decode()}
    return facts


def _job(name: str) -> Job:
    if name not in jobs():
        raise NotFound("the editor has no such job.")
    return jobs()[name]


def _content(name: str, desk: Desk) -> Mapping[str, Any]:
    return next(each.parts[name] for each in sections() if name in each.parts)(desk)


def _refusal(desk: Desk, error: SystematicsError, job: Job | None = None) -> Json:
    """With status 200: it is an answer that the page expects, and no fault of the request."""
    return {"ok": False, "html": _html(desk, "refusal", error=error, job=job)}


def _html(desk: Desk, template: str, /, **content: Any) -> str:
    return filled(template, desk.language, d=desk, **content)
