"""records suggest."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from math import isnan
from typing import Annotated

import typer

from vocab_tool.archive.cli.tagging import RecordFlags, changes, report
from vocab_tool.archive.record_files import short_id
from vocab_tool.archive.suggesting.suggester import WORTH_A_LOOK, Suggestion
from vocab_tool.archive.workspace import suggesting
from vocab_tool.archive.workspace.changing import Schemes
from vocab_tool.cli import output
from vocab_tool.cli.options import Table, TableFormat, flag, positional, workspace
from vocab_tool.model.wording import clipped

_COLUMNS = [
    "record",
    "id",
    "title",
    "label",
    "score",
    "words",
    "field",
    "concept",
    "similar",
    "why",
]
_NEARLY = {"like": "close to ", "part": "part of "}
_LINKS = {"broader": "broader than", "narrower": "narrower than", "related": "related to"}


@changes
def suggest(
    job: RecordFlags,
    record: Annotated[
        str | None, positional("Only this record and what belongs to it.", "[RECORD]")
    ] = None,
    min_score: Annotated[
        float | None,
        typer.Option(
            metavar="SCORE", min=0, max=1, help="Leave out what is less probable; from 0 to 1."
        ),
    ] = None,
    accept: Annotated[
        bool,
        flag(
            "--accept",
            "Store them as tags that the program chose. Without --min-score: those from 0.5 on, "
            "and those whose label is in the text.",
        ),
    ] = False,
    form: TableFormat = Table.text,
) -> None:
    """Suggest keywords and places, from the words of records and the tags of similar ones."""
    if min_score is not None and isnan(min_score):
        raise typer.BadParameter("--min-score takes a number from 0 to 1.")
    with output.progress("Reading the records"):
        found, done = suggesting.suggest(workspace(), record, min_score, job.options, accept=accept)
    if form is not Table.text:
        output.rows([_row(each, done.schemes) for each in found], form, _COLUMNS)
    elif accept:
        report(done, job, "no suggestion is probable enough")
    else:
        shown = [each for each in found if min_score is not None or each.is_worth_a_look]
        output.show(*_lines(shown, done.schemes))
        if hidden := len(found) - len(shown):
            output.remark(f"Not shown: {hidden:,} below {WORTH_A_LOOK}. --min-score 0 lists them.")
        elif not found:
            output.remark("No suggestions.")


def _lines(found: Sequence[Suggestion], schemes: Schemes) -> Iterator[str]:
    for (record, title), group in groupby(found, lambda each: (each.record, each.title)):
        own = [(each, clipped(schemes.label(each.concept), 50)) for each in group]
        width = max(len(label) for _, label in own)
        heading = output.styled(clipped(title), bold=True)
        yield f"{heading}   {output.styled(short_id(record), dim=True)}"
        for each, label in own:
            said = output.styled(f"  {min(each.score, 0.99):.2f}  {label:{width}}  ")
            yield said + output.styled(_why(each, schemes), dim=True)


def _row(found: Suggestion, schemes: Schemes) -> dict[str, object]:
    return {
        "record": found.record,
        "title": found.title,
        "concept": found.concept,
        "score": found.score,
        "words": found.reason.words,
        "field": found.reason.field,
        "label": schemes.label(found.concept),
        "id": short_id(found.record),
        "similar": [short_id(each.iri) for each in found.similar],
        "why": _why(found, schemes),
    }


def _why(found: Suggestion, schemes: Schemes) -> str:
    (words, field, how, about), why = found.reason, []
    if about:
        why.append(f'{_LINKS[how]} "{clipped(schemes.label(about), 40)}"')
    elif how:
        why.append(f'{_NEARLY.get(how, "")}"{clipped(words, 40)}" in the {field}')
    if found.similar:
        more = " and others" if found.similar[1:] else ""
        why.append(f'a tag of "{clipped(found.similar[0].shown, 40)}"{more}')
    return "; ".join(why) or "a frequent tag"
