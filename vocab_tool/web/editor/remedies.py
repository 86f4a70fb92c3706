"""A message in the editor's words: what the command spells as a flag is a button here."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from vocab_tool.messages import Command, Fill, Option, parts_of
from vocab_tool.model import fields
from vocab_tool.model.operations.verbs import VERBS, parameters
from vocab_tool.web.editor.desk import Desk, Job
from vocab_tool.web.editor.editing import PROPERTIES
from vocab_tool.web.translations import N_

# The page that does what a reading command does.
_PAGES = {
    "validate": "findings",
    "status": "scheme",
    "releases": "scheme",
    "log": "history",
    "diff": "history",
    "search": "concepts",
    "tree": "concepts",
    "collections list": "collections",
    "proposals list": "proposals",
    "cq": "questions",
    "impact": "records",
    "records list": "records",
    "records tag": "records",
}
# What a message writes after an option, for the reader to replace.
_PLACEHOLDER = re.compile(r" [A-Z]{3,}\b")


@dataclass(frozen=True)
class Piece:
    """Text, or a button with that text. `detail` is shown as it is, and `text` is translated.

    The button opens a `page` or a `job`, or it sets `values` in the form at hand, or it `shows`
    one of its inputs.
    """

    text: str = ""
    detail: str = ""
    page: str = ""
    job: str = ""
    values: dict[str, list[str]] = field(default_factory=dict)
    shows: str = ""

    @property
    def is_button(self) -> bool:
        return bool(self.page or self.job or self.values or self.shows)


def pieces(
    text: str, desk: Desk, job: Job | None, jobs: Mapping[str, Job], pages: Mapping[str, str]
) -> list[Piece]:
    """`job` is the one that has said it. Options in a row are one button."""
    found: list[Piece] = []
    for part in parts_of(text):
        if isinstance(part, Command):
            found.append(_command(part, jobs, pages))
        elif isinstance(part, Option):
            piece = _option(part, desk, job)
            if piece.values and found[1:] and found[-1].detail == " " and found[-2].values:
                *found, first, _ = found
                values = {
                    k: [*first.values.get(k, ()), *piece.values.get(k, ())]
                    for k in first.values | piece.values
                }
                piece = Piece(N_("this reading"), values=values)
            found.append(piece)
        else:
            after_option = found and found[-1].shows and _PLACEHOLDER.match(part)
            found.append(Piece(detail=part[after_option.end() :] if after_option else part))
    if found and not found[0].is_button and not found[0].detail.partition(" ")[0].count("."):
        found[0] = Piece(detail=found[0].detail[:1].upper() + found[0].detail[1:])
    return found


def _option(option: Option, desk: Desk, job: Job | None) -> Piece:
    name, value = option.name, option.value
    own = next((each for each in (job.inputs if job else ()) if each.name == name), None)
    if job and name == "prefer" and value in ("ours", "theirs"):
        ours, theirs = job.sides(desk)
        return Piece((ours if value == "ours" else theirs).button, values={name: [value]})
    is_given = value is not None and not isinstance(value, Fill) and "HEADER=" not in value
    if own and (own.kind == "check" or is_given):
        return Piece(own.label, value or "", values={name: [value or "true"]})
    if own and own.label:
        return Piece(own.label, shows=name)
    # Options that exclude each other are the choices of one input.
    for each in job.inputs if job else ():
        if not callable(each.choices) and name in each.choices:
            return Piece(each.choices[name], values={each.name: [name]})
    if job and job.extra and name == "column" and value and is_given:
        return Piece(detail=value, values={name: [value]})
    return Piece(detail=f"{name.strip('_').replace('_', ' ')} {value or ''}".strip())


def _command(command: Command, jobs: Mapping[str, Job], pages: Mapping[str, str]) -> Piece:
    verb = command.verb
    if _PAGES.get(verb) in pages:
        return Piece(pages[_PAGES[verb]], page=_PAGES[verb])
    if verb == "show":
        return Piece(N_("Its page"), page="concepts", values={"concept": [*command.arguments]})
    if verb == "edit" and (wanted := str(command.options.get("set"))).endswith("=VALUE"):
        return _missing_field(command.arguments[0], wanted.removesuffix("=VALUE"), jobs)
    if verb == "schemes edit":
        verb, command = "settings", Command(verb, **command.options)
    if verb not in jobs:
        return Piece(detail=f"`{command}`")
    names = list(parameters(verb)) if verb in VERBS else [x.name for x in jobs[verb].inputs]
    given = dict(zip(names, command.arguments, strict=False)) | command.options
    values = {
        name: [] if isinstance(value, Fill) else [value if isinstance(value, str) else "true"]
        for name, value in given.items()
    }
    title = N_("Go back to this version…") if verb == "revert" and "to" in given else None
    return Piece(title or jobs[verb].title, job=verb, values=values)


def _missing_field(concept: str, field_name: str, jobs: Mapping[str, Job]) -> Piece:
    """The form for that one field, with its text left empty."""
    name, _, tag = field_name.partition("@")
    predicate = None if ":" in name else fields.field_called(fields.key(name))
    which = (
        {"property": [predicate]} if predicate and predicate in PROPERTIES else {"other": [name]}
    )
    values = {"concept": [concept], "lang": [tag], **which}
    return Piece(jobs["new-field"].title, job="new-field", values=values)
