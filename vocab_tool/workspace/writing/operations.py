"""Making a version out of operations, or out of the repairs."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, partial

from vocab_tool.errors import BadInput, Refused, SystematicsError
from vocab_tool.formats import command_lines, source
from vocab_tool.messages import Command, Message, Option
from vocab_tool.model.changeset import Action
from vocab_tool.model.diff import Diff
from vocab_tool.model.edit import Edit
from vocab_tool.model.operations import gaps
from vocab_tool.model.operations.verbs import Operation
from vocab_tool.model.wording import counted, listed
from vocab_tool.validation import runner
from vocab_tool.validation.findings import VIOLATION, View
from vocab_tool.workspace import extensions
from vocab_tool.workspace.conflicts import conflict, on_top_of_current, preference
from vocab_tool.workspace.store import Store
from vocab_tool.workspace.view import Remark
from vocab_tool.workspace.writing.write_path import Outcome, WriteOptions, Writing, now, writing


@dataclass(frozen=True)
class ScriptLine:
    """`where` is its place in a file, if it has one, and `scheme` the one that it names."""

    where: str
    operation: Operation
    scheme: str | None = None


class Batch:
    """Operations that become one version. Those made on an older `base` are merged."""

    def __init__(self, work: Writing, prefer: Sequence[str] | None = None) -> None:
        """`prefer` settles clashes. None stands for a door that has no way to choose."""
        self._work, self._prefer, history = work, prefer, work.history
        work.refuses_violations = False
        self._edit = work.edit
        self._base = history.resolve(work.options.base) if work.options.base else None
        if self._base and self._base != history.labels[-1]:
            past = cache(partial(history.past, self._base))
            self._edit = Edit(history.at(self._base), work.edit.now, past, work.edit.lang)
            self._edit.mint.reserve([*history.current.subjects(), *history.past()])
        self._edit.was_used = history.ever_had
        self._edit.neighbours = cache(partial(work.store.neighbours, history.name))

    def add(self, operation: Operation) -> None:
        operation.carry_out(self._edit)
        self._work.refuses_violations |= not operation.may_add_violations

    def add_lines(self, lines: Sequence[ScriptLine]) -> None:
        store, own = self._work.store, self._work.history.name
        for line in lines:
            with _placed(line.where):
                if line.scheme and store.scheme_name(line.scheme) != own:
                    raise BadInput(
                        f"a file makes one version of one scheme, and this one edits {own}."
                    )
                self.add(line.operation)

    def finish(self, along: Callable[[str], Mapping[str, bytes]] | None = None) -> Outcome:
        """`along` gives further files for the commit, from the id of the new version."""
        self._edit.remarks += gaps.remarks(self._edit)
        if self._edit is not self._work.edit:
            self._merge()
        version = self._work.stage()
        return self._work.finish(along(version.id) if along and version else None)

    @property
    def message(self) -> str:
        """That of the version, once it is finished."""
        head = self._work.staging.head
        return head.message if head else ""

    def so_far(self) -> Diff:
        """What the operations do to their base, unchecked. Nothing can be added afterwards."""
        edit = self._edit
        departures = edit.finish().departures
        return Diff(edit.start, edit.snapshot, (self._base, None), departures, edit.lang)

    def _merge(self) -> None:
        history, edit, ours = self._work.history, self._work.edit, self._edit
        changes = ours.finish()
        known = [history.current, ours.snapshot, ours.start]
        prefer = preference(self._prefer or (), known)
        merged = on_top_of_current(history, self._base, ours.snapshot, prefer, changes.departures)
        if merged.clashes:
            sides = "your changes", f"the versions since {self._base}"
            raise conflict(merged.clashes, known, sides, can_choose=self._prefer is not None)
        edit.become(merged.snapshot)
        edit.intents += (each.readdressed(merged.new_iris) for each in changes.intents)
        edit.remarks += ours.remarks


@contextmanager
def batch(
    store: Store, scheme: str | None, options: WriteOptions, prefer: Sequence[str] | None = None
) -> Iterator[Batch]:
    """Holds the lock. Nothing is written unless `finish` is called inside."""
    with writing(store, scheme, options) as work:
        yield Batch(work, prefer)


def perform(
    store: Store, scheme: str | None, operation: Operation, options: WriteOptions
) -> Outcome:
    return perform_all(store, scheme, [operation], options)


def perform_all(
    store: Store,
    scheme: str | None,
    operations: Sequence[Operation],
    options: WriteOptions,
    prefer: Sequence[str] | None = None,
) -> Outcome:
    """All or none, as one version. The first may pick the scheme."""
    with batch(store, store.pick(scheme, operations[0].concept), options, prefer) as work:
        for operation in operations:
            work.add(operation)
        return work.finish()


def trial(
    store: Store,
    scheme: str,
    operations: Sequence[Operation],
    base: str | None,
    lang: str | None = None,
) -> Diff:
    """What they do to the version that they were made on, whatever has happened since."""
    options = WriteOptions(lang=lang, dry_run=True, base=base)
    work = Batch(Writing(store, store.history(scheme), options, now()))
    for operation in operations:
        work.add(operation)
    return work.so_far()


def read_script(path: str, encoding: str | None, remark: Remark) -> list[tuple[str, list[str]]]:
    """The commands of a file for `apply`, each as its place and its words."""
    file, remarks = source.read(path, encoding), list[str]()
    lines = command_lines.parse(file.name, file.text(remarks))
    for text in remarks:
        remark(text)
    if not lines:
        example = Command("add-keyword", "patrol", under="police")
        raise BadInput(f"{file.name} holds no command. Write one per line, like ", example, ".")
    return [(f"{file.name}, line {number}", words) for number, words in lines]


def perform_script(
    store: Store, scheme: str | None, lines: Sequence[ScriptLine], options: WriteOptions
) -> Outcome:
    """All lines or none. The first may pick the scheme."""
    with batch(store, scheme_of(store, scheme, lines), options) as work:
        work.add_lines(lines)
        return work.finish()


def scheme_of(store: Store, scheme: str | None, lines: Sequence[ScriptLine]) -> str:
    with _placed(lines[0].where):
        return store.pick(scheme or lines[0].scheme, lines[0].operation.concept)


@contextmanager
def _placed(where: str) -> Iterator[None]:
    try:
        yield
    except SystematicsError as error:
        if not where:
            raise
        raise error.within(f"{where}: ", "\nNothing was changed.") from None


def effects(store: Store, outcome: Outcome) -> list[str]:
    """What a change means for the records."""
    said = (effect(store.files, outcome.diff, not outcome.commit) for effect in extensions.EFFECTS)
    return list(filter(None, said))


def fix(store: Store, scheme: str | None, only: Sequence[str], options: WriteOptions) -> Outcome:
    """`only` names repairs, or the checks whose findings they mend. Empty means all."""
    from vocab_tool.validation import repairs

    with writing(store, scheme, options) as work:
        done = repairs.repair(work.edit, repairs.chosen(only, work.history.settings))
        work.edit.record(
            Action.FIX, summary=f"Repair {listed(done, most=len(done))}".replace("-", " ")
        )
        try:
            version = work.stage()
        except Refused as error:
            raise error.within("", " Choose other repairs with ", Option("only"), ".") from None
        outcome = work.finish()
    view = View(work.edit.snapshot, version or work.history.head)
    if not only and (left := runner.validate(view, severities=[VIOLATION])):
        store.remark(
            Message(
                f"No repair exists for {counted(len(left), 'violation')}. ",
                Command("validate"),
                " says what to do.",
            )
        )
    return outcome
