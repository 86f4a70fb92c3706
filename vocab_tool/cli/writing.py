"""What the commands that write have in common: their options and their report."""

import functools
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from vocab_tool.cli import output
from vocab_tool.cli.options import (
    DryRunOption,
    Function,
    LangOption,
    MessageOption,
    SchemeOption,
    SetVersionOption,
    shared,
    with_options,
    workspace,
)
from vocab_tool.cli.output import show_changes
from vocab_tool.model.operations.verbs import Operation
from vocab_tool.model.wording import counted, listed
from vocab_tool.workspace.store import Store
from vocab_tool.workspace.writing import operations
from vocab_tool.workspace.writing.write_path import Outcome, WriteOptions


@dataclass
class WriteFlags:
    """The shared options of a command that writes."""

    scheme: SchemeOption = None
    message: MessageOption = None
    set_version: SetVersionOption = None
    lang: LangOption = None
    dry_run: DryRunOption = False

    @functools.cached_property
    def store(self) -> Store:
        return workspace()

    @property
    def options(self) -> WriteOptions:
        return WriteOptions(self.message, self.set_version, self.lang, self.dry_run)


@dataclass
class EditFlags(WriteFlags):
    """Those of a command whose work is operations."""

    propose: Annotated[
        bool, shared("--propose", help="Store it for review, and make no version yet.")
    ] = False


writes = with_options(WriteFlags)


def perform(flags: EditFlags, scheme: str | None, operation: Operation) -> None:
    if flags.propose:
        propose(flags, scheme, [operations.ScriptLine("", operation)])
    else:
        report(operations.perform(flags.store, scheme, operation, flags.options), flags.store)


def propose(flags: EditFlags, scheme: str | None, wanted: Sequence[operations.ScriptLine]) -> None:
    from vocab_tool.workspace.team import proposals

    done = proposals.propose(flags.store, scheme, wanted, flags.options)
    if done.proposal is None:
        output.say("No change, so there is nothing to propose.")
        return
    show_changes(done.diff)
    output.ending(f"proposal {done.proposal.id}" if done.commit else "a proposal", done.commit)
    if done.commit:
        output.remark(f"`systematics proposals accept {done.proposal.id}` makes it a version.")


def edits(command: Callable[..., Operation]) -> Function:
    """For an editing command, which only builds its operation. `apply` calls `parse` instead."""

    def run(flags: EditFlags, **arguments: Any) -> None:
        operation = command(**arguments)
        perform(flags, flags.scheme, operation)

    def parse(flags: EditFlags, **arguments: Any) -> tuple[EditFlags, Operation]:
        return flags, command(**arguments)

    decorated = with_options(EditFlags, command)(run)
    vars(decorated)["parse"] = with_options(EditFlags, command)(parse)
    return decorated


def report(outcome: Outcome, store: Store, *, changes: bool = True) -> None:
    name, previous = outcome.scheme, outcome.previous
    if outcome.version is None:
        output.say(f"No change: {name} stays at {previous}." if previous else "No change.")
        return
    if changes:
        show_changes(outcome.diff)
    step = f"{name} {previous} -> {outcome.version}" if previous else f"{name} {outcome.version}"
    output.ending(step, outcome.commit)
    output.say(*operations.effects(store, outcome))
    if outcome.violations:
        counts = Counter(finding.check for finding in outcome.violations)
        kinds = listed(f"{number:,} {check}" for check, number in counts.most_common())
        output.remark(
            f"It comes with {counted(len(outcome.violations), 'violation')} ({kinds}). "
            "Editing works all the same; `systematics validate` says what is wrong."
        )
