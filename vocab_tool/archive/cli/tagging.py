"""records tag, untag and retag."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import typer

from vocab_tool.archive.impact import Affected
from vocab_tool.archive.workspace import tagging
from vocab_tool.archive.workspace.changing import RecordOptions, Schemes
from vocab_tool.cli import output
from vocab_tool.cli.options import (
    DryRunOption,
    LangOption,
    MessageOption,
    SchemeOption,
    flag,
    option,
    positional,
    with_options,
    workspace,
)
from vocab_tool.messages import argument
from vocab_tool.model.terms import language_tag
from vocab_tool.model.wording import clipped, counted, quoted

RECORD_HELP = "Its title, signature, id or IRI."
RecordName = Annotated[str, positional(RECORD_HELP, "RECORD")]
Concepts = Annotated[list[str], positional(metavar="CONCEPT...")]
_MOST_SHOWN = 30


@dataclass
class RecordFlags:
    """The shared options of a command that changes records."""

    scheme: SchemeOption = None
    message: MessageOption = None
    lang: LangOption = None
    dry_run: DryRunOption = False

    @property
    def options(self) -> RecordOptions:
        lang = language_tag(self.lang) if self.lang else None
        return RecordOptions(self.scheme, self.message, lang, self.dry_run)


changes = with_options(RecordFlags)


@changes
def tag(job: RecordFlags, record: RecordName, concepts: Concepts) -> None:
    """Tag a record, under your name and the scheme's current version."""
    report(tagging.tag(workspace(), record, concepts, job.options), job, "it has that tag already")


@changes
def untag(job: RecordFlags, record: RecordName, concepts: Concepts) -> None:
    """Take tags off a record. No import or suggestion brings them back."""
    report(tagging.untag(workspace(), record, concepts, job.options), job, "it has no such tag")


@changes
def retag(
    job: RecordFlags,
    name: Annotated[str | None, positional("The tag for --to or --remove.", "[CONCEPT]")] = None,
    to: Annotated[str | None, option("CONCEPT", "What all its records get instead.")] = None,
    remove: Annotated[bool, flag("--remove", "Take it off all its records.")] = False,
) -> None:
    """Pass stale tags on to their successors, and link index terms that now have a concept."""
    if bool(name) != bool(to) + remove:
        raise typer.BadParameter("give CONCEPT with either --to or --remove, or none of them.")
    if name:
        if to:
            done = tagging.retag_to(workspace(), name, to, job.options)
        else:
            done = tagging.untag_all(workspace(), name, job.options)
        report(done, job, "no record has that tag")
        return
    done = tagging.retag(workspace(), job.options)
    report(done, job, "no tag has a sure successor" if done.left else "no tag is out of date")
    _report_left(done.left, done.schemes)


def report(done: tagging.Tagged, job: RecordFlags, reason: str) -> None:
    if not done.changes:
        output.say(f"No change: {reason}.")
        return
    shown = done.changes if job.dry_run else done.changes[:_MOST_SHOWN]
    lines = []
    for change in shown:
        sign, colour = (
            ("+", "green") if not change.old else ("~", "cyan") if change.new else ("-", "red")
        )
        labels = [done.schemes.label(iri) for iri in (change.old, change.new) if iri]
        said = f"{labels[0]} (new IRI)" if labels[1:] == labels[:1] else " -> ".join(labels)
        what = output.styled(f"{sign} {clipped(said)}", colour)
        lines.append(f"{what}   {output.styled(clipped(change.title))}")
    if len(shown) < len(done.changes):
        lines.append(f"and {len(done.changes) - len(shown):,} more")
    output.show(*lines)
    output.ending(counted(len({change.record for change in done.changes}), "record"), done.commit)


def _report_left(left: Sequence[Affected], schemes: Schemes) -> None:
    grouped: dict[str, list[Affected]] = {}
    for affected in left:
        grouped.setdefault(affected.fate.concept, []).append(affected)
    if not grouped:
        return
    output.say("", f"A person has to decide on {counted(len(left), 'tag')}:")
    for iri, found in grouped.items():
        output.say(f"{quoted(schemes.label(iri))} {schemes.story(found[0].fate)}")
        output.say(*(f"  {a.entry.id}  {clipped(a.entry.shown)}" for a in found[:_MOST_SHOWN]))
        if len(found) > _MOST_SHOWN:
            output.say(f"  and {len(found) - _MOST_SHOWN:,} more, which `systematics impact` lists")
    label = argument(schemes.label(next(iter(grouped))))
    output.remark(
        "For one record, use `records tag` and `records untag`. "
        f"For all at once: `systematics records retag {label} --to CONCEPT`, or --remove."
    )
