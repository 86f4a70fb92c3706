"""A scheme's line of versions, read from its folder. Each file is read when it is first needed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import cached_property
from urllib.parse import quote

from vocab_tool.errors import NotFound, StorageError
from vocab_tool.messages import Command, Fill
from vocab_tool.model.changeset import Changeset, Intent, composed, departures, gave_way
from vocab_tool.model.settings import Settings
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.versions import Departed, Release, Version, is_label, label_key
from vocab_tool.model.wording import quoted
from vocab_tool.storage import history_file, snapshot_file, stored_version
from vocab_tool.storage.config import parse_toml
from vocab_tool.storage.files import FOLDER, Files
from vocab_tool.storage.snapshot_file import with_lf

_HEADER_SIZE = 4096
RELEASES_FILE = "releases.toml"
# These hold files that are named by their content or by an id, and so never clash.
NOTES_FOLDER, UPSTREAM_FOLDER = "release-notes", "upstream"


class History:
    """The scheme as it was when this object was made. Treat its snapshots as read-only."""

    def __init__(self, files: Files, settings: Settings) -> None:
        self.files = files
        self.settings = settings
        self.name = settings.name
        names = files.names(f"{self.name}/history")
        stems = (
            n.removesuffix(history_file.SUFFIX) for n in names if n.endswith(history_file.SUFFIX)
        )
        self.labels = sorted(filter(is_label, stems), key=label_key)
        self.snapshot_path = f"{self.name}/{snapshot_file.NAME}"
        self.releases_path = f"{self.name}/{RELEASES_FILE}"
        self.snapshot_data = with_lf(files.read(self.snapshot_path) or b"")
        self._releases_data = files.read(self.releases_path) or b""
        self._positions = {label: position for position, label in enumerate(self.labels)}
        self._versions: dict[str, Version] = {}
        self._changes: dict[str, Changeset] = {}

    def same_as(self, other: History) -> bool:
        def state(history: History) -> tuple[object, ...]:
            return history.settings, history.labels, history.snapshot_data, history._releases_data

        return state(self) == state(other)

    def path(self, label: str) -> str:
        return f"{self.name}/history/{label}{history_file.SUFFIX}"

    @property
    def head(self) -> Version | None:
        return self.version(self.labels[-1]) if self.labels else None

    def position(self, label: str | None) -> int:
        """None stands for the empty scheme before the first version."""
        return -1 if label is None else self._positions[label]

    def before(self, label: str) -> str | None:
        position = self._positions[label]
        return self.labels[position - 1] if position else None

    def version(self, label: str) -> Version:
        if label not in self._versions:
            data = with_lf(self.files.read(self.path(label), _HEADER_SIZE) or b"")
            try:
                version = history_file.parse_version(
                    data if history_file.HEADER_END in data else self.content(label)
                )
            except (SyntaxError, ValueError):
                raise self._damaged(label) from None
            if version.label != label:
                raise self._damaged(label)
            self._versions[label] = version
        return self._versions[label]

    def versions(self) -> list[Version]:
        return [self.version(label) for label in self.labels]

    def content(self, label: str) -> bytes:
        return with_lf(self.files.read(self.path(label)) or b"")

    def changes(self, label: str) -> Changeset:
        if label not in self._changes:
            data = self._intact(label)
            self._changes[label] = history_file.parse_changes(data, self.version(label))
        return self._changes[label]

    def changed_subjects(self, label: str) -> set[str]:
        """Much cheaper than `changes`."""
        return history_file.changed_subjects(self._intact(label))

    def ever_had(self, iri: str) -> bool:
        """Whether any version described it."""
        return any(iri in self.changed_subjects(label) for label in self.labels)

    def _intact(self, label: str) -> bytes:
        if not history_file.is_intact(data := self.content(label)):
            raise self._damaged(label)
        return data

    def span(self, after: str | None, until: str | None) -> list[str]:
        """The versions that lead from one to a later one, with no gap between them."""
        labels = self.labels[self.position(after) + 1 : self.position(until) + 1]
        for previous, label in zip([after, *labels], labels, strict=False):
            self._require_link(previous, label)
        return labels

    def departures(self, after: str | None, until: str | None) -> dict[str, Intent]:
        found: dict[str, Intent] = {}
        for label in self.span(after, until):
            if self.version(label).departures:
                if moved := gave_way(self.changes(label).intents):
                    found = departures(each.readdressed(moved) for each in found.values())
                found |= self.changes(label).departures
        return found

    def gave_way(self, after: str | None, until: str | None) -> dict[str, str]:
        """The IRIs that came to mean other concepts, each with what its own is called now."""
        return self.gave_way_in(self.span(after, until)) if after else {}

    def gave_way_in(self, labels: Iterable[str]) -> dict[str, str]:
        found: dict[str, str] = {}
        for label in labels:
            if self.version(label).departures:
                found = composed(found, gave_way(self.changes(label).intents))
        return found

    def past(self, until: str | None = None) -> dict[str, Departed]:
        """How each concept last left, up to a version. It may have been restored since."""
        if until is None:
            return self._whole_past
        found: dict[str, Departed] = {}
        for label in self.span(None, until):
            if not self.version(label).departures:
                continue
            changes = self.changes(label)
            if moved := gave_way(changes.intents):
                found = {each.iri: each for each in (x.readdressed(moved) for x in found.values())}
            for iri, intent in changes.departures.items():
                found[iri] = Departed(iri, label, intent.action, intent.replaced_by, changes)
        return found

    @cached_property
    def _whole_past(self) -> dict[str, Departed]:
        return self.past(self.labels[-1]) if self.labels else {}

    @cached_property
    def is_untouched(self) -> bool:
        """Whether current.ttl is byte for byte what the latest version wrote."""
        if self.head is None:
            return not self.snapshot_data
        return snapshot_file.digest(self.snapshot_data) == self.head.snapshot_sha256

    @cached_property
    def current(self) -> Snapshot:
        """The latest recorded version, whatever was done to current.ttl since."""
        if self.labels and self.is_untouched:
            return stored_version.current(self)
        snapshot = Snapshot(self.settings, {})
        if self.labels:
            for label in self.span(None, self.labels[-1]):
                snapshot.apply(self.changes(label))
        return snapshot

    def leads_on_from(self, version: Version) -> bool:
        """Whether that is one of its versions, and has not been rewritten."""
        return version.label in self._positions and self.version(version.label) == version

    def carry_on(self, earlier: History) -> None:
        """A process that holds a large scheme in memory applies the changes made since."""
        known: Snapshot | None = vars(earlier).get("current")
        if not (known and known.is_in_memory) or len(self.snapshot_data) < stored_version.SMALL:
            return
        with suppress(StorageError):  # damage is told by whoever needs the damaged file
            head = earlier.head
            if head and self.is_untouched and earlier.is_untouched and self.leads_on_from(head):
                snapshot = known.copy()
                for label in self.span(head.label, self.labels[-1]):
                    snapshot.apply(self.changes(label))
                snapshot.settings = self.settings
                self.current = snapshot

    def at(self, label: str | None) -> Snapshot:
        """Walks back from the current version, so the cost follows the changes since."""
        if label is None:
            return Snapshot(self.settings, {})
        if label == self.labels[-1]:
            return self.current
        snapshot = self.current.copy()
        for later in reversed(self.span(label, self.labels[-1])):
            snapshot.apply(self.changes(later).inverse())
        snapshot.settings = self.settings_at(label)
        return snapshot

    def settings_at(self, label: str) -> Settings:
        if label == self.labels[-1]:
            return self.settings
        return replace(
            self.settings, base=self.version(label).base, levels=self.version(label).levels
        )

    def steps(self, after: str | None = None) -> Iterator[tuple[Version, Snapshot]]:
        """Each later version in turn. The snapshot is one object that moves on with every step."""
        if not self.labels:
            return
        snapshot = self.at(after).copy()
        for label in self.span(after, self.labels[-1]):
            snapshot.apply(self.changes(label))
            snapshot.settings = self.settings_at(label)
            yield self.version(label), snapshot

    @cached_property
    def releases(self) -> list[Release]:
        def notes(release: Release) -> str:
            data = with_lf(self.files.read(self.notes_path(release.id)) or b"")
            return data.decode(errors="replace").strip()

        found = parse_releases(self._releases_data, self.name)
        return [replace(release, notes=notes(release)) for release in found]

    def notes_path(self, version_id: str) -> str:
        return f"{self.name}/{NOTES_FOLDER}/{quote(version_id, safe='')}.txt"

    def with_id(self, version_id: str) -> str | None:
        return next((x for x in reversed(self.labels) if self.version(x).id == version_id), None)

    def resolve(self, typed: str | None) -> str:
        """The label for a label, a release tag, `current`, `previous`, a date or an id."""
        if not self.labels:
            raise NotFound(
                f"{self.name} has no version yet. ",
                Command("add-category", Fill("LABEL")),
                " or ",
                Command("import", Fill("FILE")),
                " makes the first.",
            )
        name = "current" if typed is None else typed.strip()
        label = name.removeprefix(f"{self.name}-").removeprefix("v")
        if label in self._positions:
            return label
        if name.lower() == "current":
            return self.labels[-1]
        if name.lower() == "previous":
            if len(self.labels) == 1:
                raise NotFound(
                    f"{self.name} has no previous version: {self.labels[0]} is its first."
                )
            return self.labels[-2]
        if day := _day(name):
            return self._on(day)
        if found := len(name) == 36 and self.with_id(name):
            return found
        known = (
            self.labels[0] if len(self.labels) == 1 else f"{self.labels[0]} to {self.labels[-1]}"
        )
        raise NotFound(
            f"{self.name} has no version {quoted(name)}; it has {known}. Name a label, "
            "a release tag, `current`, `previous` or a date like 2026-12-01."
        )

    def _on(self, day: date) -> str:
        for label in reversed(self.labels):
            if self.version(label).date.date() <= day:
                return label
        first = self.version(self.labels[0]).date.date()
        raise NotFound(f"{self.name} had no version on {day}. Its first is of {first}.")

    def _require_link(self, previous: str | None, label: str) -> None:
        if self.version(label).previous_id != (self.version(previous).id if previous else ""):
            raise StorageError(
                f"the history of {self.name} has a gap before version {label}. ",
                Command("verify"),
                " says which file is missing and how to get it back.",
            )

    def _damaged(self, label: str) -> StorageError:
        return StorageError(
            f"{FOLDER}/{self.path(label)} has been altered. ",
            Command("verify"),
            " says how to get it back.",
        )


def tag_name(scheme: str, label: str) -> str:
    return f"{scheme}-v{label}"


def render_releases(releases: Iterable[Release]) -> bytes:
    entries = (
        f'[[release]]\nversion = "{release.version}"\nid = "{release.id}"\ndate = {release.date}\n'
        for release in releases
    )
    return "\n".join(entries).encode()


def parse_releases(data: bytes, scheme: str) -> list[Release]:
    where = f"{FOLDER}/{scheme}/{RELEASES_FILE}"
    _, tables = parse_toml(data, where)
    try:
        return [
            Release(
                str(entry["version"]),
                str(entry["id"]),
                date.fromisoformat(str(entry["date"])),
                tag_name(scheme, entry["version"]),
            )
            for entry in tables.get("release", [])
        ]
    except (KeyError, TypeError, ValueError):
        raise StorageError(
            f"{where}: each [[release]] needs a version, an id and a date. "
            f"`git restore {where}` brings back the committed file."
        ) from None


def _day(text: str) -> date | None:
    try:
        return date.fromisoformat(text) if text.count("-") == 2 else None
    except ValueError:
        return None
