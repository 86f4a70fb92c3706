"""tree, show, search, log, diff and releases."""

from collections.abc import Iterator
from enum import StrEnum
from itertools import islice
from typing import Annotated, Any

import typer

from vocab_tool.cli import output
from vocab_tool.cli.cards import collection_card, concept_card
from vocab_tool.cli.options import (
    Plain,
    PlainFormat,
    ReadFlags,
    Table,
    TableFormat,
    flag,
    positional,
    reads,
    shared,
)
from vocab_tool.cli.output import show_changes
from vocab_tool.model import diff_text
from vocab_tool.model.wording import clipped, counted, quoted, without_address
from vocab_tool.reports import diffs, rows
from vocab_tool.workspace.reading import concepts, grouping, versions

Retired = Annotated[bool, typer.Option("--retired", "--all", help="Include retired concepts.")]
# Deeper than this the lines stop growing to the right and state their depth.
_DEEPEST_DRAWN = 30


@reads
def tree(
    job: ReadFlags,
    name: Annotated[
        str | None, positional("Show only what is below this concept.", "[CONCEPT]")
    ] = None,
    depth: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="Show N levels, below CONCEPT if one is named."),
    ] = None,
    retired: Retired = False,
    form: PlainFormat = Plain.text,
) -> None:
    """Show the hierarchy."""
    lines = concepts.tree(
        job.scope, name, levels=depth + 1 if depth and name else depth, retired=retired
    )
    if form is Plain.json:
        output.as_json(list(map(rows.tree_line, lines)))
    else:
        show_tree(lines)


@reads
def show(
    job: ReadFlags, name: Annotated[str, positional()], form: PlainFormat = Plain.text
) -> None:
    """Show everything about one concept, a deleted one too, or about a collection."""
    if grouping.is_meant(job.scope, name):
        collection = grouping.show(job.scope, name)
        if form is Plain.json:
            output.as_json(rows.collection(collection))
        else:
            output.show(*collection_card(collection))
        return
    found = concepts.show(job.scope, name)
    if form is Plain.json:
        output.as_json(rows.profile(found))
    else:
        output.show(*concept_card(found))


@reads
def search(
    job: ReadFlags,
    words: Annotated[
        list[str], positional("Words or parts of words. Case and accents do not matter.", "TEXT")
    ],
    retired: Retired = False,
    form: TableFormat = Table.text,
) -> None:
    """Find concepts by label, notation or definition. Without --scheme, in every scheme."""
    text = " ".join(words)
    matches = concepts.search(job.scope, text, retired=retired)
    found = list(map(rows.match, matches.found))
    columns = ["label", "id", "under", "matched", "scheme", "concept"]
    visible = [c for c in columns[:4] if any(row[c] for row in found)]
    if len({row["scheme"] for row in found}) > 1:
        visible.append("scheme")
    output.rows(found, form, columns, shown=visible, empty=f"No concept matches {quoted(text)}.")
    if matches.left_out:
        output.remark(f"--retired adds {counted(matches.left_out, 'retired concept')}.")


def show_tree(found: Iterator[concepts.TreeLine], most: int | None = None) -> None:
    rails: list[str] = []
    lines = []
    for seen, depth, _, last, repeat in islice(found, most):
        rails[depth:] = ["    " if last else "│   "]
        lead = "".join(rails[1:-1][:_DEEPEST_DRAWN])
        if depth:
            lead += "└── " if last else "├── "
        if depth > _DEEPEST_DRAWN + 1:
            lead += f"[{depth + 1}] "
        if seen.snapshot.settings.order != "label" and (code := seen.notation):
            lead += f"{clipped(code)} "
        notes = (" (retired)" if seen.is_retired else "") + (" (see above)" if repeat else "")
        label = output.styled(clipped(seen.label, 200), bold=not depth)
        lines.append(output.styled(lead, dim=True) + label + output.styled(notes, dim=True))
    if left := sum(1 for _ in found):
        lines.append(f"… and {left:,} more lines")
    output.show(*lines)


class DiffForm(StrEnum):
    text = "text"
    json = "json"
    markdown = "markdown"
    html = "html"


@reads
def log(
    job: ReadFlags,
    name: Annotated[
        str | None,
        positional(
            "Only those that changed this concept or collection, a deleted one too.", "[CONCEPT]"
        ),
    ] = None,
    limit: Annotated[
        int | None, typer.Option("--limit", "-n", min=1, metavar="N", help="Only the latest N.")
    ] = None,
    form: TableFormat = Table.text,
) -> None:
    """List the versions, newest first."""
    entries = versions.log(job.scope, name, limit)
    found = list(map(rows.log_entry, entries))
    if form is not Table.text or not found:
        columns = ["version", "date", "author", "message", "release"]
        output.rows(
            found, form, columns, empty=f"{job.store.pick(job.scheme, name)} has no version yet."
        )
        return
    width = max(len(row["version"]) for row in found)
    if not name:
        output.show(*(_line(row, width) for row in found))
    for row, entry in zip(found, entries, strict=True):
        if entry.changes is not None:
            output.show(_line(row, width))
            show_changes(entry.changes, everything=True, indent=" " * (width + 2))


@reads
def diff(
    job: ReadFlags,
    old: Annotated[str | None, positional("Default: the version before TO.", "[FROM]")] = None,
    new: Annotated[str | None, positional("Default: the current version.", "[TO]")] = None,
    everything: Annotated[bool, flag("--all", "List every change, and sum up nothing.")] = False,
    form: Annotated[DiffForm, shared("--format", help="The form of the output.")] = DiffForm.text,
) -> None:
    """Show what changed between two versions. By default: hand edits, or the last version."""
    found = versions.diff(job.scope, old, new) if old or new else versions.latest_changes(job.scope)
    if form is DiffForm.json:
        output.as_json(diffs.as_json(found))
    elif form is DiffForm.html:
        from vocab_tool.web.site.changes import html

        output.raw(html(found).encode())
    elif form is DiffForm.markdown:
        output.say(diffs.markdown(found, everything=everything).rstrip())
    else:
        heading = output.styled(diff_text.title(found), bold=True)
        output.show(f"{heading}   {diff_text.summary(found)}")
        show_changes(found, everything=everything)


@reads
def releases(job: ReadFlags, form: TableFormat = Table.text) -> None:
    """List the releases, newest first."""
    rows = [
        {
            "version": each.version,
            "date": str(each.date),
            "tag": each.tag,
            "id": each.id,
            "notes": each.notes,
        }
        for each in versions.releases(job.scope)
    ]
    empty = (
        f"{job.store.scheme_name(job.scheme)} has no release yet. `systematics release` makes one."
    )
    visible = ["version", "date", "tag", *(["notes"] if any(row["notes"] for row in rows) else [])]
    output.rows(rows, form, ["version", "date", "tag", "id", "notes"], shown=visible, empty=empty)


def _line(row: dict[str, Any], width: int) -> str:
    parts = [
        output.styled(row["version"].ljust(width), bold=True),
        output.styled(f"{row['date'][:10]}  {without_address(row['author'])}", dim=True),
        output.styled(row["message"].partition("\n")[0]),
    ]
    if row["release"]:
        parts.append(output.styled(f"[{row['release']}]", "green"))
    return "  ".join(parts)
