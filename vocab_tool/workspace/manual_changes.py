"""Committing all that was changed outside the program: Turtle, settings, conflicted copies."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from vocab_tool.workspace.reading.status import changed_settings
from vocab_tool.workspace.store import Store
from vocab_tool.workspace.team import cloud_copies
from vocab_tool.workspace.team.cloud_copies import Joined
from vocab_tool.workspace.writing import committing
from vocab_tool.workspace.writing.write_path import Outcome, WriteOptions

__all__ = ["Joined"]


@dataclass(frozen=True)
class SettingsFiles:
    paths: Sequence[str]


def commit(
    store: Store, scheme: str | None, options: WriteOptions, prefer: Sequence[str] = ()
) -> Iterator[Joined | Outcome | SettingsFiles]:
    """Each step when it is done, since a later one may be refused.

    An outcome without a version comes only if there was nothing else to commit.
    """
    if joined := cloud_copies.join(store, prefer, dry_run=options.dry_run):
        yield joined
        if options.dry_run:
            return  # the hand edits cannot be told while the copies are there
    for name in committing.edited(store, scheme):
        outcome = committing.commit(store, name, options, prefer)
        if outcome.version or not (joined or changed_settings(store)):
            yield outcome
    if paths := committing.commit_settings(store, options):
        yield SettingsFiles(paths)
