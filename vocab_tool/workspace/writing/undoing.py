"""Undoing a version, or going back to one, by making a new version."""

from collections.abc import Sequence
from dataclasses import replace

from vocab_tool.errors import Refused
from vocab_tool.messages import Command, Fill, Message, Option
from vocab_tool.model.changeset import Action, Intent
from vocab_tool.model.edit import Edit
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.storage.history import History
from vocab_tool.workspace.conflicts import conflict, on_top_of_current, preference
from vocab_tool.workspace.store import Store
from vocab_tool.workspace.writing.write_path import Outcome, WriteOptions, writing

_OPPOSITE = {
    Action.PROMOTE: Action.DEMOTE,
    Action.DEMOTE: Action.PROMOTE,
    Action.READDRESS: Action.READDRESS,
    Action.SPLIT: Action.MERGE,
}


def revert(
    store: Store,
    scheme: str,
    version: str | None,
    options: WriteOptions,
    to: str | None = None,
    prefer: Sequence[str] = (),
) -> Outcome:
    if version and to:
        raise Refused(
            "name a version to undo, or one to go back to with ", Option("to"), ", and not both."
        )
    with writing(store, scheme, options) as work:
        history = work.history
        label = history.resolve(None if to else version)
        goal = history.resolve(to) if to else history.before(label)
        if goal is None:
            raise Refused(
                f"{label} is the first version of {scheme}, so there is nothing to go back to."
            )
        work.refuses_violations = False
        subject = history.version(label).message.partition("\n")[0]
        summary = f"Go back to {goal}" if to else f"Revert {label}: {subject}"
        undo(work.edit, history, (goal, label), summary, prefer)
        if not to and label != history.labels[-1]:
            work.edit.remarks.append(
                Message(
                    f"This undoes what {label} changed, and keeps the later versions. To go "
                    f"back to how things were in {label}, run ",
                    Command("revert", to=label),
                    ".",
                )
            )
        work.stage()
        return work.finish()


def latest_undone(history: History, label: str) -> Message:
    """For one who named no version, and may have meant a tag, or one step further back."""
    subject = history.version(label).message.partition("\n")[0]
    said = Message(f"This undoes the latest version, {label}: {subject}")
    if all(each.action != Action.REVERT for each in history.changes(label).intents):
        return said
    return said + Message(
        "\nThat was an undo itself. To go further back, find the version with ",
        Command("log"),
        ", and run ",
        Command("revert", to=Fill("VERSION")),
        ".",
    )


def undo(
    edit: Edit, history: History, span: tuple[str, str], summary: str, prefer: Sequence[str]
) -> None:
    """Take back what led from one version to a later one, and keep what came after."""
    goal, label = span
    # What gave its IRI up keeps the new one, since its tags have gone there.
    earlier = history.at(goal).readdressed(history.gave_way(goal, label))
    departures = _departures(history, goal, label, earlier)
    known = [history.current, earlier]
    merged = on_top_of_current(history, label, earlier, preference(prefer, known), departures)
    if merged.clashes:
        raise conflict(merged.clashes, known, (f"undoing {label}", "the versions since"))
    edit.become(merged.snapshot)
    settings, undone = history.settings_at(goal), history.settings_at(label)
    changed = {
        key: getattr(settings, key)
        for key in ("base", "levels")
        if getattr(settings, key) != getattr(undone, key)
    }
    edit.snapshot.settings = replace(history.settings, **changed)
    edit.remarks += (
        f"The setting `{key}` of {history.name} goes back to {value}, as it was in {goal}."
        for key, value in changed.items()
        if value != getattr(history.settings, key)
    )
    edit.record(Action.REVERT, summary=summary)
    edit.intents += departures.values()


def _departures(history: History, goal: str, label: str, earlier: Snapshot) -> dict[str, Intent]:
    """What was made as a concept's successor is now succeeded by that concept. What had left and
    came back leaves as it did before."""
    reversed_ones = {
        successor: Intent(_OPPOSITE[operation.action], successor, (iri,))
        for iri, operation in history.departures(goal, label).items()
        if operation.action in _OPPOSITE
        for successor in operation.replaced_by
    }
    came = {iri for step in history.span(goal, label) for iri in history.changes(step).inserted}
    again = {
        iri: Intent(gone.action, iri, gone.replaced_by)
        for iri, gone in history.past(goal).items()
        if iri in came
    }
    return {i: each for i, each in (reversed_ones | again).items() if not earlier.is_concept(i)}
