"""The group `records`: import, remove, set-base and extract, and those of the other modules."""

from pathlib import Path
from typing import Annotated

import typer

from vocab_tool.archive.cli import looking, suggesting, tagging
from vocab_tool.archive.cli.agents import say_outcome
from vocab_tool.archive.cli.looking import impact
from vocab_tool.archive.cli.tagging import RecordFlags, changes
from vocab_tool.archive.events import rules as rules_file
from vocab_tool.archive.workspace import changing, importing
from vocab_tool.archive.workspace.import_results import Imported, Outcome
from vocab_tool.cli import file_names, options, output
from vocab_tool.model.wording import counted, listed, quoted

_SHOWN = 10
__all__ = ["impact", "records"]


def extract(
    name: Annotated[
        str,
        options.positional(
            f"A TOML file, or the name of ready rules: {', '.join(rules_file.shipped())}.", "RULES"
        ),
    ],
    only: options.FindingAidOption = None,
    print_rules: Annotated[
        bool, options.flag("--print-rules", "Print the rules, as a start for your own.")
    ] = False,
    encoding: options.EncodingOption = None,
    message: options.MessageOption = None,
    dry_run: options.DryRunOption = False,
) -> None:
    """Find births, baptisms and other events in the scope notes, by patterns."""
    from vocab_tool.archive.workspace import agents

    source, remarks = rules_file.locate(file_names.only_match(name), encoding), list[str]()
    if print_rules:
        output.raw(source.text().encode())
        return
    rules = rules_file.read(source, remarks)
    for remark in remarks:
        output.remark(remark)
    found = agents.extract(options.workspace(), rules, only or (), message, dry_run)
    for event, parts in found.events if dry_run else found.events[:_SHOWN]:
        people = ", ".join(f"{person} ({role.role})" for person, role in parts)
        output.say(f"{event.type}  {event.period or 'no date'}  {people}".rstrip())
    if len(found.events) > _SHOWN and not dry_run:
        output.say(f"and {len(found.events) - _SHOWN:,} more")
    if found.unread_dates:
        output.remark(
            f"Kept {counted(len(found.unread_dates), 'date')} as words: "
            f"{listed(map(quoted, dict.fromkeys(found.unread_dates)), most=3)}. "
            "`date-order` and `months` in the rules say how to read dates."
        )
    summary = f"Found {found.summary()}"
    if found.events:
        summary += f" with {counted(found.people, 'name')} in {counted(found.records, 'record')}"
    if found.removed:
        summary += f"; {counted(found.removed, 'earlier event')} removed"
    say_outcome(summary, found.commit, dry_run)


@changes
def import_(
    job: RecordFlags,
    files: Annotated[
        list[Path],
        options.positional(
            "EAD files or folders of them, or sheets with id, parent, title and keywords.",
            "FILE...",
        ),
    ],
    name: Annotated[
        str | None, options.option("NAME", "The finding aid to make or to update.", "--name")
    ] = None,
    base: Annotated[
        str | None, options.option("IRI", "What the IRIs of new finding aids begin with.")
    ] = None,
    include_internal: Annotated[
        bool, options.flag("--include-internal", 'Also take what has audience="internal".')
    ] = False,
    drop_tagged: Annotated[
        bool, options.flag("--drop-tagged", "Let an update remove records that were tagged here.")
    ] = False,
    sheet: Annotated[str | None, options.option("NAME", "The sheet of a workbook.")] = None,
    encoding: options.EncodingOption = None,
) -> None:
    """Import finding aids, or update them. Records keep their IRIs and their tags."""
    store = options.workspace()
    request = importing.Import(files, encoding, name, base, sheet, include_internal, drop_tagged)
    with output.progress("Importing"):
        done = importing.import_records(store, request, job.options)
    output.say(*map(_summary, done.aids))
    if not done.changed:
        output.say(done.account)
        return
    _say_label_links(done)
    _remark_unmatched(done)
    output.ending(done.account, done.commit)


@changes
def remove(
    job: RecordFlags,
    name: Annotated[str, options.positional("The name of its file in records/.", "FINDING-AID")],
) -> None:
    """Remove a finding aid with its records and their tags. It stays in git's history."""
    count, commit = importing.remove(options.workspace(), name, job.options)
    output.ending(f"Removed {name} with {counted(count, 'record')}", commit)


@changes
def set_base(
    job: RecordFlags,
    iri: Annotated[str, options.positional("What their IRIs will begin with.", "IRI")],
) -> None:
    """Move the records and agents from init's placeholder to an address of your own."""
    base, commit = changing.set_base(options.workspace(), iri, job.options)
    output.ending(f"Records and agents moved to {base}", commit)


records = typer.Typer(no_args_is_help=True, help="Import finding aids, look at records, tag them.")
for _name, _command in {
    "import": import_,
    "list": looking.list_,
    "show": looking.show,
    "tag": tagging.tag,
    "untag": tagging.untag,
    "retag": tagging.retag,
    "suggest": suggesting.suggest,
    "unmatched": looking.unmatched,
    "extract": extract,
    "remove": remove,
    "set-base": set_base,
}.items():
    records.command(_name)(_command)


def _summary(result: Imported) -> str:
    size = counted(result.records, "record")
    if result.is_unchanged:
        return f"No change: {result.name} stays at {size}."
    tags = f", {counted(result.tags, 'tag')} from index terms" if result.tags else ""
    if result.is_new:
        return f"+ {result.name}   {size}{tags}"
    counts = f"{result.added:,} added, {result.changed:,} changed, {result.removed:,} removed"
    return f"~ {result.name}   {counts}{tags}"


def _say_label_links(done: Outcome) -> None:
    if links := done.label_links:
        output.say("Linked by label. `systematics records untag` takes a wrong tag off:")
    for text, concept, number in links:
        output.say(
            f"  {quoted(text)} -> {done.schemes.label(concept)}   {counted(number, 'record')}"
        )


def _remark_unmatched(done: Outcome) -> None:
    if names := list(map(quoted, done.unmatched)):
        output.remark(
            f"No concept fits {counted(len(names), 'index term')}: {listed(names, most=3)}.\n"
            "They stay as text. `systematics records unmatched` lists them as a file for `apply`."
        )
    if foreign := list(map(quoted, done.foreign)):
        output.remark(
            f"Only a label in another language than the record's fits {listed(foreign, most=3)}. "
            "If the terms are in that language, import the file again with --lang TAG."
        )
