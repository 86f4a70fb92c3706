"""Proving that a scheme's files agree with each other, and saying how to mend those that do not."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from vocab_tool.errors import StorageError, SystematicsError
from vocab_tool.formats import rdf_in
from vocab_tool.formats.source import Source
from vocab_tool.messages import Command, Message
from vocab_tool.model import derived
from vocab_tool.model import namespaces as ns
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import text
from vocab_tool.storage import copies, history_file, snapshot_file
from vocab_tool.storage.files import CONFLICT_MARK, FOLDER
from vocab_tool.storage.history import History
from vocab_tool.storage.snapshot_file import with_lf
from vocab_tool.workspace.reading import hand_edits
from vocab_tool.workspace.store import Store

# Given a path: a sentence on how to get it back.
WayBack = Callable[[str], str]


@dataclass(frozen=True)
class Verified:
    scheme: str
    versions: Sequence[str]
    problems: Sequence[str]


def verify(store: Store, scheme: str) -> list[str]:
    """The problems, each with its remedy. None means that the history replays to current.ttl."""
    try:
        history = store.history(scheme)
    except StorageError as error:
        return [error.message]
    found = problems(history, lambda path: _way_back(store, path))
    return found or list(_hand_edited(history))


def stray_versions(history: History) -> Iterator[str]:
    """The conflicted copies that hold a version which the history lacks."""
    for path in copies.of_versions(history.files, history.name):
        version = history_file.parse_version(with_lf(history.files.read(path) or b""))
        if not history.with_id(version.id):
            yield Message(
                f"{FOLDER}/{path} holds a version that the history lacks, as a cloud folder's "
                f"conflicted copy does: {version.label} by {version.author}. ",
                Command("commit"),
                " puts it after the others.",
            )


def problems(history: History, way_back: WayBack) -> list[str]:
    """What is wrong with the recorded history. Hand edits are not looked at."""
    return broken_files(history, way_back) or [*_not_replaying(history), *_lost_releases(history)]


def broken_files(history: History, way_back: WayBack = lambda _: "") -> list[str]:
    for test in (_altered, _missing):
        if found := [x if isinstance(x, Message) else x.strip() for x in test(history, way_back)]:
            return found
    return []


def _altered(history: History, way_back: WayBack) -> Iterator[str]:
    for label in history.labels:
        path, data = history.path(label), history.content(label)
        if not history_file.is_intact(data):
            remedy = way_back(path)
            if CONFLICT_MARK in b"\n" + data:
                yield (
                    Message(
                        f"{FOLDER}/{path} holds git's conflict marks. "
                        "If a merge was committed so, ",
                        Command("sync"),
                        f" mends it. {remedy and 'Else: ' + remedy}",
                    )
                )
            else:
                yield f"{FOLDER}/{path} has been altered: its checksum does not match. {remedy}"
        elif (stated := history_file.parse_version(data).label) != label:
            yield (
                f"{FOLDER}/{path} holds version {stated}. If it is a copy, remove it; else "
                "rename it back."
            )


def _missing(history: History, way_back: WayBack) -> Iterator[str]:
    if strays := list(stray_versions(history)):
        yield from strays
        return
    for earlier, version in pairwise([None, *history.versions()]):
        assert version
        if version.previous_id == (earlier.id if earlier else ""):
            continue
        wanted = ns.local_id(version.previous_iri)
        if wanted and wanted not in history.labels:
            yield f"{FOLDER}/{history.path(wanted)} is missing. {way_back(history.path(wanted))}"
        else:
            yield (
                Message(
                    f"version {version.label} does not follow the one before it here: two "
                    "lines of versions were mixed by a plain git merge. ",
                    Command("sync"),
                    " mends that.",
                )
            )
    if not history.is_untouched:
        for label in versions_named(history.snapshot_data, history):
            if label not in history.labels:
                yield f"{FOLDER}/{history.path(label)} is missing. {way_back(history.path(label))}"


def versions_named(snapshot_data: bytes, history: History) -> list[str]:
    try:
        graph = rdf_in.parse([Source("", snapshot_data)], history.settings.base).graph()
    except SystematicsError:
        return []
    return [text(graph[node], ns.VERSION) for node in derived.version_nodes(graph)]


def _not_replaying(history: History) -> Iterator[str]:
    replayed = Snapshot(history.settings, {})
    for label in history.labels:
        changes = history.changes(label)
        if any(not pairs <= replayed[s] for s, pairs in changes.deleted.items()) or any(
            pairs & replayed[s] for s, pairs in changes.inserted.items()
        ):
            yield f"{FOLDER}/{history.path(label)} does not fit the version before it."
            return
        replayed.apply(changes)
    if history.labels and history.is_untouched:
        stored = snapshot_file.parse_in_full(history.snapshot_data, history.settings)
        if replayed.changes_to(stored):
            yield f"the history does not replay to {FOLDER}/{history.snapshot_path}."


def _lost_releases(history: History) -> Iterator[str]:
    for release in history.releases:
        if (
            release.version not in history.labels
            or history.version(release.version).id != release.id
        ):
            yield (
                f"{FOLDER}/{history.releases_path} lists a release {release.version} that "
                "is not in the "
                f"history. The tag {release.tag} has the files as they were released."
            )


def _hand_edited(history: History) -> Iterator[str]:
    if history.is_untouched:
        return
    name = f"{FOLDER}/{history.snapshot_path}"
    try:
        edits = hand_edits.pending(history)
    except SystematicsError as error:
        yield error.message
        return
    graph = rdf_in.parse([Source(name, history.snapshot_data)], history.settings.base).graph()
    pointers = [s for s, pairs in graph.items() if derived.POINTER in pairs]
    if edits:
        yield (
            Message(
                f"{name} has hand edits that are not in the history. ",
                Command("commit"),
                " records them, and ",
                Command("discard"),
                " drops them.",
            )
        )
    elif history.head and pointers != [history.head.iri]:
        yield (
            Message(
                f"{name} must mark version {history.head.label}, and no other, as the "
                '"current version". ',
                Command("commit"),
                " writes it again.",
            )
        )


def _way_back(store: Store, path: str) -> str:
    """Look through git for the latest commit that has the file whole."""
    if repository := store.repository:
        inside = store.in_repository(path)
        commits = repository.ask("log", "--format=%h", "--topo-order", "--", f":(literal){inside}")
        for commit in (commits or "").split():
            if history_file.is_intact(with_lf(repository.blob(commit, inside) or b"")):
                return f"Get it back with: git checkout {commit} -- {store.typed(path)}"
    return "git has no sound copy here. Take the file from another clone or a backup."
