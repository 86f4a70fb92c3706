"""What the commands about schemes ask of the records. With none, nothing more is imported."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

from vocab_tool.errors import Conflict, StorageError
from vocab_tool.messages import Command, Message, Option, joined
from vocab_tool.model.diff import Diff
from vocab_tool.model.wording import counted
from vocab_tool.storage.files import Files
from vocab_tool.validation.findings import VIOLATION, WARNING, Check, Fault
from vocab_tool.workspace.view import Remark, WorkspaceView

if TYPE_CHECKING:
    from vocab_tool.archive.record_files import RecordSummary

CHECKS = (
    (Check("record-structure", VIOLATION, "Records that break the rules of ArDO"), "house-rule"),
    (
        Check("stale-tag", WARNING, "Records tagged with a concept that is no longer in use"),
        "redundant-broader",
    ),
)
_LEAVING = ("deleted", "deprecated")
_MOVING = ("moved", "level-changed")


def touched(files: Files, diff: Diff, kinds: Sequence[str] = _LEAVING + _MOVING) -> int | None:
    """How many records have a tag that the changes delete, retire or move. None with no records."""
    found = touched_records(files, diff, kinds)
    return None if found is None else len(found)


def touched_records(
    files: Files, diff: Diff, kinds: Sequence[str] = _LEAVING + _MOVING
) -> "list[RecordSummary] | None":
    if not files.names("records"):
        return None
    if not (concepts := {change.concept for change in diff if change.kind in kinds}):
        return []
    from vocab_tool.archive.holdings import Holdings

    return Holdings(files).tagged(concepts)


def sentence(files: Files, diff: Diff, dry_run: bool) -> str:
    """What to say after a change that takes concepts away. Empty for others, or with no records."""
    if not files.names("records"):
        return ""
    leaves = any(change.kind in _LEAVING for change in diff)
    lines = [_touching(files, diff, dry_run) if leaves else "", _left_behind(files, diff)]
    return joined(filter(None, lines))


def _left_behind(files: Files, diff: Diff) -> str:
    if diff.old.settings.base == diff.new.settings.base:
        return ""
    from vocab_tool.archive.intake import usual_base
    from vocab_tool.archive.workspace.changing import at_placeholder

    if not any(at_placeholder(files)):
        return ""
    move = Command("records set-base", usual_base(diff.new.settings, ()))
    return Message("The records and agents are still at the placeholder. To move them too: ", move)


def _touching(files: Files, diff: Diff, dry_run: bool) -> str:
    try:
        count = touched(files, diff, _LEAVING)
    except StorageError as error:  # the change is made, and must not seem to have failed
        return f"The records that it touches cannot be counted: {error}"
    if not count:
        return "It would touch no record." if dry_run else "It touches no record."
    if dry_run:
        return f"It would touch {counted(count, 'record')}."
    return Message(
        f"It touches {counted(count, 'record')}: see ",
        Command("impact"),
        ", then run ",
        Command("records retag"),
        ".",
    )


def following(
    files: Files, returned: Collection[str], author: str, remark: Remark
) -> Mapping[str, bytes | None]:
    if not files.names("records"):
        return {}
    from vocab_tool.archive.workspace.tagging import sent_back

    return sent_back(files, returned, author, remark)


def faults(
    store: WorkspaceView, scheme: str, lang: str | None = None
) -> dict[str, Iterable[Fault]]:
    """By the id of their check. Those of no one scheme are reported with the default scheme."""
    if not store.files.names("records"):
        return {}
    from vocab_tool.archive import record_checks
    from vocab_tool.archive.workspace.changing import holdings_of, schemes_of

    holdings, is_default = holdings_of(store, required=False), scheme == store.config().default
    schemes = schemes_of(store, lang)
    return {
        "stale-tag": record_checks.stale_tags(holdings, schemes, scheme, unknown=is_default),
        "record-structure": record_checks.structure(holdings) if is_default and holdings else (),
    }


def merged_files(
    sides: Sequence[Mapping[str, bytes]], renames: Sequence[Mapping[str, str]], prefer: str | None
) -> dict[str, bytes | None]:
    files: dict[str, bytes | None] = {}
    paths = {p for side in sides for p in side if p.startswith("records/") and p.endswith(".ttl")}
    clashes = []
    for path in sorted(paths):
        base, ours, theirs = found = [side.get(path) for side in sides]
        if not any(renames) and (base in (ours, theirs) or ours == theirs):
            continue
        from vocab_tool.archive import merging

        renamed = map(partial(merging.with_new_iris, path), found, renames)
        merged = merging.merge(path, *renamed, prefer=prefer)
        clashes += merged.clashes
        if len({base, ours, theirs, merged.data}) > 1:
            files[path] = merged.data
    if clashes and not prefer:
        raise Conflict(
            f"{counted(len(clashes), 'clash')} in the records:\n",
            joined(Message("- ", clash) for clash in clashes[:20]),
            "\nNothing was changed. Try again with ",
            Option("prefer", "ours"),
            " or ",
            Option("prefer", "theirs"),
            ".",
        )
    return files
