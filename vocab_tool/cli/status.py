"""verify, status, commit, discard and release."""

from typing import Annotated

import typer

from vocab_tool.cli import options, output
from vocab_tool.cli.options import flag, positional
from vocab_tool.cli.output import show_changes
from vocab_tool.cli.writing import WriteFlags, report, writes
from vocab_tool.model import diff_text
from vocab_tool.model.wording import counted, listed
from vocab_tool.reports import rows, team
from vocab_tool.workspace.reading import status as state
from vocab_tool.workspace.team import releasing, standing
from vocab_tool.workspace.writing import committing


def verify(
    scheme: options.SchemeOption = None, form: options.PlainFormat = options.Plain.text
) -> None:
    """Prove that the history is whole and replays to current.ttl."""
    found = standing.verify(options.workspace(), scheme)
    problems = [{"scheme": each.scheme, "message": x} for each in found for x in each.problems]
    if form is options.Plain.json:
        output.as_json({"ok": not problems, "problems": problems})
    else:
        for each in found:
            sound = "no version yet."
            if each.versions:
                count = counted(len(each.versions), "version")
                sound = f"{count}, and the history replays to {each.versions[-1]}."
            output.say(*(f"{each.scheme}: {text}" for text in each.problems or [sound]))
    raise typer.Exit(1 if problems else 0)


def status(
    scheme: options.SchemeOption = None,
    lang: options.LangOption = None,
    form: options.PlainFormat = options.Plain.text,
) -> None:
    """Show each scheme's version, and the hand edits that are not a version yet."""
    store = options.workspace()
    found = state.status(store, scheme, lang)
    if form is options.Plain.json:
        output.as_json(list(map(rows.status, found)))
    else:
        for each in found:
            _show_status(each)
    for remark in standing.loose_ends(store):
        output.remark(remark)


@writes
def commit(job: WriteFlags, prefer: options.PreferOption = None) -> None:
    """Make the hand edits to current.ttl a version, and commit changed settings and shapes."""
    from vocab_tool.workspace import manual_changes

    for step in manual_changes.commit(job.store, job.scheme, job.options, prefer or ()):
        if isinstance(step, manual_changes.Joined):
            output.say(*(line for each in step.schemes for line in team.fate(*each, "The copy's")))
            output.ending(f"Joined {listed(step.copies)}", step.commit)
        elif isinstance(step, manual_changes.SettingsFiles):
            output.say(f"{'Would commit' if job.dry_run else 'Committed'} {listed(step.paths)}.")
        else:
            report(step, job.store)


def discard(scheme: options.SchemeOption = None, dry_run: options.DryRunOption = False) -> None:
    """Drop the hand edits to current.ttl. A copy of the edited file is kept."""
    store = options.workspace()
    for name in committing.edited(store, scheme):
        done = committing.discard(store, name, dry_run=dry_run)
        if not done.version:
            lacks = "version to go back to" if done.had_edits else "hand edits"
            output.say(f"No change: {name} has no {lacks}.")
        elif dry_run:
            output.say(f"Would write {done.path} again as version {done.version}.")
        else:
            output.say(f"{done.path} is version {done.version} again.")
            if done.copy:
                output.remark(f"The edited file is kept as {done.copy}.")


@writes
def release(
    job: WriteFlags,
    version: Annotated[
        str | None,
        positional("A new label such as 2.0. Default: the current version's.", "[VERSION]"),
    ] = None,
    allow_violations: Annotated[
        bool, flag("--allow-violations", "Release it with its violations.")
    ] = False,
) -> None:
    """Check the current version, record it as a release and tag it in git."""
    scheme = job.store.scheme_name(job.scheme)
    done = releasing.release(
        job.store, scheme, version, job.options, allow_violations=allow_violations
    )
    since = f"Since {done.diff.from_version}" if done.diff.from_version else "First release"
    output.say(f"{since}: {diff_text.summary(done.diff)}.")
    output.show(
        f"{output.styled(f'{scheme} {done.release.version}', bold=True)}   tag "
        f"{done.release.tag}   {output.result(done.commit)}"
    )


def _show_status(scheme: state.SchemeStatus) -> None:
    edits = scheme.edits
    facts = [counted(scheme.concepts, "concept") if scheme.version else "no version yet"]
    facts += [f"last release {scheme.release}"] if scheme.release else []
    facts += ["hand edits: " + diff_text.summary(edits.diff) if edits else "no hand edits"]
    title = output.styled(f"{scheme.name} {scheme.version or ''}".strip(), bold=True)
    output.show(f"{title}   {', '.join(facts)}")
    if edits:
        show_changes(edits.diff, indent="  ")
        output.say(*(f"  ! clash with a later version: {c.problem}" for c in edits.merged.clashes))
        output.remark(
            "`systematics commit` makes them a version; `systematics discard` drops them."
        )
