"""init and import."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from vocab_tool.cli import output
from vocab_tool.cli.look import show_tree
from vocab_tool.cli.options import (
    DryRunOption,
    EncodingOption,
    PreferOption,
    flag,
    option,
    positional,
)
from vocab_tool.cli.writing import WriteFlags, report, writes
from vocab_tool.messages import argument
from vocab_tool.model.diff_text import summary
from vocab_tool.model.wording import tally
from vocab_tool.workspace.exchange import importing
from vocab_tool.workspace.reading.concepts import tree_of
from vocab_tool.workspace.store import Store
from vocab_tool.workspace.writing import creating

_SHEETS = "Sheets and outlines"
Layout = StrEnum("Layout", list(importing.LAYOUTS))  # type: ignore[misc]


class Host(StrEnum):
    github = "github"
    gitlab = "gitlab"


class Levels(StrEnum):
    strict = "strict"
    free = "free"


LevelsOption = Annotated[
    Levels | None, typer.Option(help="Whether Category > Subcategory > Keyword is enforced.")
]


def _for_sheets(
    *names: str, help: str, metavar: str | None = None, least: int | None = None
) -> Any:
    return typer.Option(*names, help=help, metavar=metavar, min=least, rich_help_panel=_SHEETS)


def init(
    folder: Annotated[
        Path | None,
        positional("The folder. Default: this one, or the workspace around it.", "[DIR]"),
    ] = None,
    example: Annotated[
        bool, flag("--example", "Fill it with a vocabulary to try things on.")
    ] = False,
    scheme: Annotated[str | None, option("NAME", "The scheme's name. Default: subjects.")] = None,
    base: Annotated[
        str | None, option("IRI", "The address under which its concepts will live.")
    ] = None,
    lang: Annotated[str | None, option("TAG", "The language of its labels. Default: en.")] = None,
    levels: LevelsOption = None,
    ci: Annotated[
        Host | None, typer.Option(help="Write a workflow that checks every pull request.")
    ] = None,
    pages: Annotated[bool, flag("--pages", "With --ci: let it publish the site too.")] = False,
    dry_run: DryRunOption = False,
) -> None:
    """Begin a workspace, add a scheme to one, or set up its CI."""
    if example and (scheme or base or lang or levels):
        raise typer.BadParameter(
            "the example has its own schemes; drop --scheme, --base, --lang and --levels."
        )
    if pages and not ci:
        raise typer.BadParameter("--pages goes with --ci github or --ci gitlab.")
    around = None if folder or example else Store.around(Path(), output.remark)
    folder = folder or Path()
    store = around or Store(folder.resolve(), output.remark)
    go = "" if folder == Path() else f"cd {argument(str(folder))}, then "
    if example and not dry_run:
        _begin_example(store, go)
    elif not (ci and creating.exists(store)) or example or scheme or base or lang or levels:
        name = creating.declare(store, scheme, base, lang, levels and levels.value, dry_run=dry_run)
        if dry_run:
            output.say(f"Would begin {'the example' if example else name} in {store.root}.")
        else:
            _announce(store, name, go)
    if ci:
        from vocab_tool.workspace.team import workflows

        workflow = workflows.write(store, ci.value, pages=pages, dry_run=dry_run)
        output.say(f"{'Would write' if dry_run else 'Wrote'} {workflow.path}.")
        for step in workflow.to_do:
            output.remark(step)


@writes
def import_(
    job: WriteFlags,
    files: Annotated[
        list[str],
        positional(
            "RDF, JSKOS, MARCXML, a sheet or an outline; - for standard input. Several files, "
            "if not sheets or outlines, are read as one.",
            "FILE...",
        ),
    ],
    levels: LevelsOption = None,
    add_only: Annotated[bool, flag("--add-only", "Add what is new, and delete nothing.")] = False,
    partial: Annotated[
        bool, flag("--partial", "The file is a part: change only the values that it gives.")
    ] = False,
    upstream: Annotated[
        bool, flag("--upstream", "The file is another's new release: merge it with your work.")
    ] = False,
    prefer: PreferOption = None,
    encoding: EncodingOption = None,
    context: Annotated[
        str | None, option("FILE", "A local copy of a remote JSON-LD context.")
    ] = None,
    classes: Annotated[
        bool, flag("--classes", "OWL and RDFS classes become concepts, beside those in SKOS.")
    ] = False,
    layout: Annotated[
        Layout | None,
        _for_sheets(metavar="NAME", help=f"How the hierarchy is written: {', '.join(Layout)}."),
    ] = None,
    sheet: Annotated[
        str | None, _for_sheets(metavar="NAME", help="The sheet of a workbook to read.")
    ] = None,
    header_row: Annotated[
        int | None,
        _for_sheets(
            metavar="N", help="The row with the column names; 0 if there is none.", least=0
        ),
    ] = None,
    column: Annotated[
        list[str] | None,
        _for_sheets(metavar="HEADER=FIELD", help="What a column holds. Repeat for several."),
    ] = None,
    separator: Annotated[
        str | None,
        _for_sheets(metavar="TEXT", help="What stands between several values in a cell."),
    ] = None,
    keep_apart: Annotated[
        bool, _for_sheets("--keep-apart", help="One label under two parents is two concepts.")
    ] = False,
) -> None:
    """Make a file the scheme's first version, or its next one."""

    store = Store.around(Path.cwd(), output.remark) or Store(Path.cwd().resolve(), output.remark)
    reading = importing.ImportOptions(
        levels=levels.value if levels else None,
        classes=classes,
        layout=layout.value if layout else None,
        sheet=sheet,
        header_row=header_row,
        columns=column or (),
        separator=separator or None,
        keep_apart=keep_apart,
        add_only=add_only,
        partial=partial,
    )
    is_below = not store.is_at(Path.cwd())
    request = importing.Import(
        files, reading, prefer or (), encoding, context, upstream, from_subfolder=is_below
    )
    with output.progress("Importing"):
        outcome = importing.import_into(store, job.scheme, request, job.options)
    if is_below:
        output.remark(f"The workspace is the one around this folder, {store.root}.")
    snapshot, first = outcome.diff.new, outcome.previous is None
    if first and job.dry_run:
        show_tree(tree_of(snapshot, job.options.lang), most=200)
    if first:
        output.say(outcome.account or tally([snapshot.parents(x) for x in snapshot.concepts()]))
    elif outcome.account:
        output.remark(outcome.account)
    if not first and len(outcome.diff) > 1:
        output.say(summary(outcome.diff))
    report(outcome, store, changes=not first)


def _begin_example(store: Store, go: str) -> None:
    from vocab_tool.workspace.writing.example import build

    build(store)
    output.say(f"The example is in {store.root}: subjects 1.0 and places 1.0.")
    output.remark(
        f"Next: {go}`systematics tree`, or `systematics add-keyword gendarmerie --under police`."
    )


def _announce(store: Store, name: str, go: str) -> None:
    output.say(f"Began the scheme {name} in {store.root}. It has no version yet.")
    option = "" if name == store.config().default else f" --scheme {name}"
    output.remark(
        f"Next: {go}`systematics add-category LABEL{option}`, or `systematics import FILE{option}`."
    )
