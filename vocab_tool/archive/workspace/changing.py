"""What every change to the records does: lock, read, stamp, commit."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

from vocab_tool.archive.holdings import NONE_YET, Holdings
from vocab_tool.archive.intake import typed_base
from vocab_tool.archive.record_files import RECORDS, SUFFIX
from vocab_tool.archive.records import Record
from vocab_tool.archive.tagging import Tagger
from vocab_tool.errors import BadInput, NotFound, Refused
from vocab_tool.messages import Command, Fill
from vocab_tool.model.settings import PLACEHOLDER
from vocab_tool.model.wording import without_address
from vocab_tool.queries.schemes import Schemes
from vocab_tool.storage.files import FOLDER, Files
from vocab_tool.workspace.store import Store
from vocab_tool.workspace.view import WorkspaceView

_OLD = f"<{PLACEHOLDER}{RECORDS}/".encode()
# A text is matched whole, so that an IRI quoted in it stays as it is.
_TEXT_OR_OLD = re.compile(
    rb'"(?:[^"\\\n]|\\.)*+"|<(?!%s)[^<>\s]*+>|%s' % (re.escape(_OLD[1:]), re.escape(_OLD))
)


__all__ = ["Schemes"]


@dataclass(frozen=True)
class RecordOptions:
    """`scheme` limits the concepts that names and terms are looked up among."""

    scheme: str | None = None
    message: str | None = None
    lang: str | None = None
    dry_run: bool = False


def schemes_of(store: WorkspaceView, lang: str | None = None, only: str | None = None) -> Schemes:
    config = store.config()
    names = sorted(config.schemes, key=lambda name: name != config.default)
    return Schemes(map(store.history, [store.scheme_name(only)] if only else names), lang)


def holdings_of(store: WorkspaceView, *, required: bool = True) -> Holdings:
    store.config()  # waits for a write that is under way
    holdings = Holdings(store.files)
    if required and not holdings:
        raise NotFound(NONE_YET)
    return holdings


class Changing:
    def __init__(self, store: Store, options: RecordOptions) -> None:
        self.store, self.options = store, options
        self.holdings = Holdings(store.files)
        self.schemes = schemes_of(store, options.lang)
        self.chosen = (
            schemes_of(store, options.lang, options.scheme) if options.scheme else self.schemes
        )

    @cached_property
    def tagger(self) -> Tagger:
        """Records are handed on to others, so a tag has its maker's name but no e-mail address."""
        from vocab_tool.workspace.writing.write_path import now

        return Tagger(self.schemes, without_address(self.store.author()), now().isoformat())

    def save(self, records: Iterable[Record], summary: str) -> str | None:
        return self.commit(self.holdings.with_records(records), summary)

    def commit(self, files: Mapping[str, bytes | None], summary: str) -> str | None:
        """None if there is nothing to write, or on a dry run."""
        if not files or self.options.dry_run:
            return None
        if self.holdings.is_outdated(files):
            raise Refused(f"{FOLDER}/records changed just now. Try again.")
        text = (self.options.message or "").strip() or summary

        return self.store.commit(files, f"records: {text}")


@contextmanager
def changing(
    store: Store, options: RecordOptions, *, needs_records: bool = True
) -> Iterator[Changing]:
    with store.writing(dry_run=options.dry_run):
        work = Changing(store, options)
        if needs_records and not work.holdings:
            raise NotFound(NONE_YET)
        yield work


def set_base(store: Store, typed: str, options: RecordOptions) -> tuple[str, str | None]:
    """The new base and the commit. All files move at once, so the links between them hold."""
    base = typed_base(typed)
    if base.startswith(PLACEHOLDER):
        raise BadInput(f"{base} is the placeholder. Give an address that you control.")
    new = f"<{base}".encode()
    with changing(store, options, needs_records=False) as work:
        moved = {
            path: _TEXT_OR_OLD.sub(lambda match: new if match[0] == _OLD else match[0], data)
            for path, data in at_placeholder(store.files)
        }
        if not moved:
            raise Refused(
                f"no record or agent is at the placeholder {PLACEHOLDER}, and other IRIs never "
                "change. ",
                Command("records import", base=Fill("IRI")),
                " chooses the address of a new finding aid.",
            )
        return base, work.commit(moved, f"Move to {base}")


def at_placeholder(files: Files, folder: str = RECORDS) -> Iterator[tuple[str, bytes]]:
    for path in (f"{folder}/{name}" for name in files.names(folder)):
        if not path.endswith(SUFFIX):
            yield from at_placeholder(files, path)
        elif _OLD in (data := files.read(path) or b"") and _OLD in _TEXT_OR_OLD.findall(data):
            yield path, data
