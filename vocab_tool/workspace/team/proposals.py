"""Proposals: operations that wait for someone's consent, and make no version until then."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from vocab_tool.errors import Ambiguous, BadInput, NotFound, Refused, StorageError, SystematicsError
from vocab_tool.messages import Command, Fill, Message, Option
from vocab_tool.model.diff import Diff
from vocab_tool.model.edit import checked_text
from vocab_tool.model.hierarchy import place
from vocab_tool.model.wording import listed, quoted, without_address
from vocab_tool.storage import concept_history, proposal_files
from vocab_tool.storage.history import History
from vocab_tool.storage.proposal_files import ACCEPTED, COMMENT, OPEN, REJECTED, Proposal, Response
from vocab_tool.workspace.access import Role
from vocab_tool.workspace.store import Store
from vocab_tool.workspace.writing.operations import Batch, ScriptLine, scheme_of, trial
from vocab_tool.workspace.writing.write_path import Outcome, WriteOptions, begin, now

__all__ = ["Proposal"]


@dataclass(frozen=True)
class Proposed:
    """`proposal` is None if the operations change nothing, and `commit` also on a dry run."""

    proposal: Proposal | None
    diff: Diff
    commit: str | None = None


@dataclass(frozen=True)
class Review:
    """`diff` is what accepting would change today, or what it did change.

    With an `obstacle` to accepting, and for one that was rejected, it is what was meant.
    """

    proposal: Proposal
    diff: Diff | None
    obstacle: SystematicsError | None = None


def propose(
    store: Store, scheme: str | None, lines: Sequence[ScriptLine], options: WriteOptions
) -> Proposed:
    if options.set_version:
        raise BadInput("a proposal makes no version, so it takes no ", Option("set_version"), ".")
    name = scheme_of(store, scheme, lines)
    operations = [replace(x.operation, lang=x.operation.lang or options.lang) for x in lines]
    with store.writing(dry_run=options.dry_run, needs=Role.PROPOSER):
        history = store.history(name)
        base = history.version(history.resolve(options.base))
        work = Batch(begin(store, history, replace(options, dry_run=True)))
        work.add_lines(lines)
        outcome = work.finish()
        if outcome.version is None:
            return Proposed(None, outcome.diff)
        proposal = Proposal(
            proposal_files.new_id(),
            name,
            base.id,
            base.snapshot_sha256,
            options.author or store.author(),
            now(),
            work.message,
            tuple(operations),
            _effect(trial(store, name, operations, base.label)),
        )
        if options.dry_run:
            return Proposed(proposal, outcome.diff)
        message = f"{name}: Propose {proposal.id}: {proposal.message}"
        commit = store.commit(proposal_files.rendered(proposal), message, author=options.author)
        return Proposed(proposal, outcome.diff, commit)


def every(store: Store, scheme: str | None = None) -> list[Proposal]:
    """The open ones first, and of each kind the newest."""
    store.config()  # waits for a write that is under way
    found = [proposal_files.read(store.files, each) for each in proposal_files.ids(store.files)]
    if scheme:
        name = store.scheme_name(scheme)
        found = [each for each in found if _home(store, each) == name]
    return sorted(found, key=lambda each: (each.state != OPEN, -each.date.timestamp(), each.id))


def waiting(store: Store) -> int:
    """How many are open. One that cannot be read waits too, and `every` says why."""
    try:
        return sum(each.state == OPEN for each in every(store))
    except StorageError:
        return 1


def find(store: Store, typed: str) -> Proposal:
    """By its id, or the start of it."""
    start = typed.strip().lower()
    found = [each for each in proposal_files.ids(store.files) if start and each.startswith(start)]
    if len(found) > 1:
        raise Ambiguous(f"{quoted(typed)} begins {listed(found)}. Name one.", candidates=found)
    if not found:
        raise NotFound(
            f"there is no proposal {quoted(typed)}. ", Command("proposals list"), " shows them."
        )
    return proposal_files.read(store.files, found[0])


def review(store: Store, typed: str, lang: str | None = None) -> Review:
    proposal, obstacle, diff = find(store, typed), None, None
    try:
        history = _history(store, proposal)
        made = (history.with_id(each.version) for each in proposal.responses if each.version)
        if label := next(filter(None, made), None):
            return Review(
                proposal, concept_history.diff(history, history.before(label), label, lang)
            )
        diff = trial(store, history.name, proposal.operations, proposal.base, lang)
        if proposal.state == OPEN:
            diff = (
                _carried_out(store, proposal, WriteOptions(lang=lang, dry_run=True)).finish().diff
            )
    except SystematicsError as error:
        obstacle = error if proposal.state == OPEN else None
    return Review(proposal, diff, obstacle)


def comment(store: Store, typed: str, text: str) -> tuple[Proposal, str]:
    with store.writing(needs=Role.PROPOSER):
        proposal = find(store, typed)
        return proposal, _respond(store, proposal, COMMENT, text, "Comment on")


def reject(store: Store, typed: str, reason: str) -> tuple[Proposal, str]:
    """Its own author may withdraw it."""
    with store.writing(needs=Role.PROPOSER):
        proposal = _open(store, typed)
        if proposal.author != store.author():
            store.require(Role.EDITOR)
        return proposal, _respond(store, proposal, REJECTED, reason, "Reject")


def accept(store: Store, typed: str, options: WriteOptions, prefer: Sequence[str] = ()) -> Outcome:
    """The proposer is the version's author, and its message names both people."""
    with store.writing(dry_run=options.dry_run):
        proposal, reviewer = _open(store, typed), store.author()
        subject, _, body = checked_text(options.message or proposal.message).partition("\n")
        names = f"proposed by {without_address(proposal.author)}, accepted by "
        message = f"{subject} ({names}{without_address(reviewer)})\n{body}".strip()
        author = proposal.author if proposal.author.endswith(">") else None
        work = _carried_out(
            store, proposal, replace(options, message=message, author=author), prefer
        )

        def verdict(version: str) -> dict[str, bytes]:
            response = Response(ACCEPTED, reviewer, now(), version=version)
            return proposal_files.rendered_response(proposal, response)

        outcome = work.finish(verdict)
        if outcome.version is None and not options.dry_run:
            store.commit(
                verdict(""), f"{outcome.scheme}: Accept {proposal.id}, which changes nothing"
            )
        return outcome


def _carried_out(
    store: Store, proposal: Proposal, options: WriteOptions, prefer: Sequence[str] = ()
) -> Batch:
    history = _history(store, proposal)
    base = history.version(history.resolve(proposal.base))
    if base.snapshot_sha256 != proposal.base_sha256:
        # A sync has put other versions before its base, and names may have passed to others.
        meant = trial(store, history.name, proposal.operations, base.label)
        if _effect(meant) != proposal.effect:
            raise Refused(
                f"a sync has changed the version that {proposal.id} was made on, and it would now "
                "do something else. ",
                _instead(proposal),
            )
    work = Batch(begin(store, history, replace(options, base=base.label)), prefer)
    for operation in proposal.operations:
        work.add(operation)
    return work


def _effect(diff: Diff) -> tuple[str, ...]:
    """In words that hold no IRI. `diff` is in the scheme's language."""
    sides = ((diff.old if each.kind == "deleted" else diff.new, each) for each in diff)
    return tuple(sorted(f"{x.kind}: {place(side, x.concept)} > {x.label}" for side, x in sides))


def _home(store: Store, proposal: Proposal) -> str:
    """The scheme may have been renamed."""
    names = sorted(store.scheme_names(), key=lambda name: name != proposal.scheme)
    return next((x for x in names if store.history(x).with_id(proposal.base)), proposal.scheme)


def _history(store: Store, proposal: Proposal) -> History:
    name = _home(store, proposal)
    if name not in store.scheme_names() or not store.history(name).with_id(proposal.base):
        raise Refused(
            f"the version of {name} that {proposal.id} was made on is not in this workspace. ",
            _instead(proposal),
        )
    return store.history(name)


def _instead(proposal: Proposal) -> Message:
    closing = Command("proposals reject", proposal.id, message=Fill("REASON"))
    return Message("Make the change anew, and close the proposal with ", closing, ".")


def _open(store: Store, typed: str) -> Proposal:
    proposal = find(store, typed)
    if proposal.state != OPEN:
        raise Refused(f"the proposal {proposal.id} has been {proposal.state} already.")
    return proposal


def _respond(store: Store, proposal: Proposal, kind: str, text: str, verb: str) -> str:
    response = Response(kind, store.author(), now(), checked_text(text))
    message = f"{proposal.scheme}: {verb} {proposal.id}: {response.text}"
    return store.commit(proposal_files.rendered_response(proposal, response), message)
