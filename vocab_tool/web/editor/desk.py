"""What a page or a job of the editor has at hand, and what it gives back."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any
from urllib.parse import urlencode

from vocab_tool.errors import BadInput
from vocab_tool.model import collections, lookup
from vocab_tool.model.diff import Diff
from vocab_tool.model.hierarchy import paths
from vocab_tool.model.labels import shown
from vocab_tool.model.operations.verbs import Operation
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import language_tag
from vocab_tool.model.versions import Version
from vocab_tool.web.translations import N_
from vocab_tool.workspace.access import Role
from vocab_tool.workspace.exchange.importing import Upload
from vocab_tool.workspace.reading import versions
from vocab_tool.workspace.reading.browsing import Browser
from vocab_tool.workspace.store import Store
from vocab_tool.workspace.view import Scope
from vocab_tool.workspace.writing import creating, operations
from vocab_tool.workspace.writing.write_path import Outcome, WriteOptions

if TYPE_CHECKING:
    from vocab_tool.storage.history import History

Context = dict[str, Any]
DOMAIN = "editor"
_KEPT = 4


@dataclass(frozen=True)
class Input:
    """`kind` is text, label, area, check, choice, concept, tag, collection, file or hidden.

    One that is `rare` is folded away until a remedy asks for it.
    """

    name: str
    label: str = ""
    kind: str = "text"
    required: bool = False
    several: bool = False
    rare: bool = False
    # How many empty fields one that takes several begins with.
    least: int = 1
    choices: Mapping[str, str] | Callable[[Desk], Mapping[str, str]] = field(default_factory=dict)


@dataclass(frozen=True)
class Report:
    """A job's own account, for its preview and for when it is done. The template gets `told`."""

    template: str
    content: Context


@dataclass(frozen=True)
class Done:
    """What a job did or would do. `go` is where the page is to go, as keys of its address."""

    said: str = ""
    outcome: Outcome | None = None
    diffs: Sequence[Diff] = ()
    go: Mapping[str, str] = field(default_factory=dict)
    # Those that are for the draft, and have made no version.
    collected: Sequence[Operation] = ()
    file: tuple[str, bytes] | None = None
    report: Report | None = None


@dataclass(frozen=True)
class Side:
    """Of a clash: what it is called, and the button that prefers it."""

    title: str
    button: str


YOURS, THEIRS = Side(N_("Yours"), N_("Keep mine")), Side(N_("Theirs"), N_("Keep theirs"))


@dataclass(frozen=True)
class Job:
    """`role` only decides whether it is offered; the use cases enforce theirs.

    A job with a `preview` shows its dry run first. `extra` is a further part for its dialog.
    """

    title: str
    run: Callable[[Desk], Done]
    inputs: Sequence[Input] = ()
    role: Role = Role.PROPOSER
    preview: bool = True
    button: str = ""
    extra: str = ""
    # The sides of a clash that its use case calls ours and theirs.
    sides: Callable[[Desk], tuple[Side, Side]] = lambda _: (YOURS, THEIRS)
    # What its form holds where the button that opens it says nothing.
    given: Callable[[Desk], Mapping[str, object]] | None = None


@dataclass(frozen=True)
class Section:
    """A part is a template of the same name, with a function for its content."""

    parts: Mapping[str, Callable[[Desk], Context]]
    jobs: Mapping[str, Job]
    # The parts that are pages in the menu, with their titles.
    pages: Mapping[str, str]
    templates: Path
    # A part that is shown below a concept, and one below the preview of a change.
    of_concept: str = ""
    of_change: str = ""
    # What the export form calls its models.
    exports: Mapping[str, str] = field(default_factory=dict)


class Values:
    """What the browser sent. Nothing in it is trusted to have its type."""

    def __init__(self, found: object) -> None:
        self.raw: dict[str, object] = found if isinstance(found, dict) else {}

    def texts(self, name: str) -> list[str]:
        found = self.raw.get(name)
        listed = found if isinstance(found, list) else [found]
        return [each for each in listed if isinstance(each, str) and each.strip()]

    def text(self, name: str) -> str | None:
        return next(iter(self.texts(name)), None)

    def needed(self, name: str) -> str:
        if text := self.text(name):
            return text
        raise BadInput(f"`{name}` is empty. Fill it in.")

    def flag(self, name: str) -> bool:
        return self.raw.get(name) in (True, "true")

    def number(self, name: str) -> int:
        text = str(self.raw.get(name))
        return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else 0


class Bench:
    """A workspace that one request at a time works on, and what is worth keeping between them."""

    def __init__(self, root: Path) -> None:
        self.remarks: list[str] = []
        self.store = Store(root, self.remarks.append)
        self.languages: dict[str, tuple[object, list[str]]] = {}
        self._kept: dict[tuple[object, ...], Any] = {}

    def kept(self, key: tuple[object, ...], make: Callable[[], Any]) -> Any:
        self._kept[key] = self._kept.pop(key) if key in self._kept else make()
        while len(self._kept) > _KEPT:
            del self._kept[next(iter(self._kept))]
        return self._kept[key]


class Desk:
    """`state` is the address of the page, `values` a form's, and `draft` the collected edits."""

    def __init__(
        self, bench: Bench, language: str, body: Values, uploads: dict[str, Upload]
    ) -> None:
        self.bench, self.store, self.language, self.body = bench, bench.store, language, body
        self.state, self.values = Values(body.raw.get("state")), Values(body.raw.get("values"))
        self.dry_run, self.uploads = body.flag("dry_run"), uploads
        self.is_collecting = isinstance(body.raw.get("draft"), dict)
        self._draft = Values(body.raw.get("draft"))

    @cached_property
    def schemes(self) -> list[str]:
        return list(self.store.config().schemes) if creating.exists(self.store) else []

    @cached_property
    def scheme(self) -> str:
        return self.store.scheme_name(self.state.text("scheme"))

    @cached_property
    def history(self) -> History:
        """As it was when the request first needed it."""
        return self.store.history(self.scheme)

    @cached_property
    def lang(self) -> str | None:
        """That of the labels."""
        tag = self.state.text("lang")
        return language_tag(tag) if tag else None

    @property
    def scope(self) -> Scope:
        return Scope(self.store, self.scheme, self.state.text("at"), self.lang)

    @property
    def is_past(self) -> bool:
        return self.state.text("page") == "history"

    @cached_property
    def draft(self) -> list[Operation]:
        found = self._draft.raw.get("operations")
        return list(map(Operation.from_json, found)) if isinstance(found, list) else []

    @cached_property
    def version(self) -> Version | None:
        """The one that is looked at, and that a form is made from."""
        history = self.history
        typed = self.state.text("at") if self.is_past else self._draft.text("base")
        return history.version(history.resolve(typed)) if history.labels else None

    @property
    def base(self) -> str | None:
        return self._draft.text("base") or self.body.text("base")

    @cached_property
    def browser(self) -> Browser:
        """On the version that is looked at; with a draft, on what that makes of its base."""
        history, version = self.history, self.version
        label, since = version.label if version else None, self.state.text("since")

        def make() -> Browser:
            diff = None
            if self.is_past and label and (since or history.before(label)):
                diff = versions.diff(self.scope, since, label)
            elif self.draft and not self.is_past:
                diff = operations.trial(self.store, self.scheme, self.draft, label, self.lang)
            return Browser(history.at(label) if diff is None else diff.new, self.lang, diff)

        what = since if self.is_past else json.dumps([each.as_json() for each in self.draft])
        found: Browser = self.bench.kept((history, label, self.is_past, what, self.lang), make)
        return found

    @property
    def snapshot(self) -> Snapshot:
        return self.browser.snapshot

    def name_for(self, iri: str) -> str:
        """Its IRI. A concept of the draft has none yet, and goes by its parent and its label."""
        diff = self.browser.diff
        if self.is_past or diff is None or iri in diff.old or not diff.new.is_concept(iri):
            return iri
        above = paths(diff.new, iri, most=1)
        steps = [*(above[0][-1:] if above else ()), iri]
        name = " > ".join(shown(diff.new, step) for step in steps)
        return name if lookup.candidates(diff.new, name) == [iri] else iri

    def iri_for(self, name: str | None) -> str | None:
        """None if the version has no such concept or collection."""
        if not name or name in self.snapshot:
            return name
        found = lookup.candidates(self.snapshot, name) or collections.candidates(
            self.snapshot, name
        )
        return found[0] if len(found) == 1 else None

    def label(self, name: str) -> str:
        iri = self.iri_for(name) if self.schemes else None
        return shown(self.snapshot, iri, self.lang) if iri else name

    def options(self) -> WriteOptions:
        return WriteOptions(self.values.text("message"), None, self.lang, self.dry_run, self.base)

    def may(self, role: Role) -> bool:
        return self.store.may(role)

    def address(self, page: str | None = None, **more: object) -> str:
        """Of this page with some keys changed, or of another page on the same scheme."""
        keys = ("scheme", "lang") if page else self.state.raw
        state = {key: self.state.text(key) for key in keys} | ({"page": page} if page else {})
        return "?" + urlencode({key: value for key, value in (state | more).items() if value})
