"""A workspace as the public may see it. Whatever leaves for the public is read through this."""

import os
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from vocab_tool.errors import BadInput
from vocab_tool.model.terms import language_tag
from vocab_tool.storage import config as config_file
from vocab_tool.storage.config import Config
from vocab_tool.storage.files import FOLDER, Files
from vocab_tool.storage.history import History
from vocab_tool.workspace import extensions
from vocab_tool.workspace.store import Store
from vocab_tool.workspace.team import standing
from vocab_tool.workspace.view import WorkspaceView


class PublicView(WorkspaceView):
    """The schemes that have a version, or `only` one, as they were when this was made.

    The default scheme comes first. With `records`, also what the plug-ins hold to be public.
    """

    def __init__(self, store: Store, *, records: bool, only: str | None = None) -> None:
        standing.require_joined(store)
        config, files = store.config(), store.files
        wanted = sorted(store.scheme_names(only), key=lambda name: name != config.default)
        hidden = {*config.schemes, *(() if records else extensions.FOLDERS)}.difference(wanted)
        if records:
            for public in extensions.PUBLIC_FILES:
                files = public(files, store.remark_once)
        super().__init__(_Without(files, hidden), store.remark_once)
        self.histories: dict[str, History] = {}
        for settled in map(store.history, wanted):
            if (history := History(self.files, settled.settings)).labels:
                if history.same_as(settled):
                    history.current = settled.current
                self.histories[history.name] = history
        if not self.histories:
            store.history(only).resolve(None)  # says how to make the first version
        schemes = {name: history.settings for name, history in self.histories.items()}
        self._config = replace(config, schemes=schemes, default=next(iter(schemes)))
        # The names of its graphs in a store rest on this, whichever schemes are shown.
        self.default_base = config.schemes[config.default].base

    def config(self) -> Config:
        return self._config

    def history(self, name: str | None = None) -> History:
        return self.histories[self.scheme_name(name)]

    def site_settings(self) -> tuple[str, list[str]]:
        """The title and the languages of the table `[site]`."""
        match self._config.tables.get("site", {}):
            case dict(table) if table.keys() <= {"title", "languages"}:
                title, tags = table.get("title", ""), table.get("languages", [])
                if isinstance(title, str) and isinstance(tags, list):
                    return title.strip(), [language_tag(str(tag)) for tag in tags]
        raise BadInput(
            f'{FOLDER}/{config_file.NAME}: [site] takes two settings, like title = "City Archive" '
            'and languages = ["en", "de"].'
        )


def has_records(store: Store) -> bool:
    return any(store.files.names(folder) for folder in extensions.FOLDERS)


def fingerprint(store: Store) -> list[tuple[str, int, int, int]]:
    """Changes when a file does. A new version changes current.ttl, so histories are skipped."""
    found = []
    for folder, inner, names in os.walk(store.root / FOLDER):
        for path in (Path(folder, name) for name in (*inner, *names)):
            with suppress(OSError):
                status = path.stat()
                found.append((str(path), status.st_mtime_ns, status.st_size, status.st_ino))
        if "current.ttl" in names:
            inner.clear()
    return sorted(found)


class _Without:
    def __init__(self, files: Files, folders: Collection[str]) -> None:
        self._files, self._folders, self.index = files, folders, files.index

    def read(self, path: str, size: int = -1) -> bytes | None:
        return None if path.partition("/")[0] in self._folders else self._files.read(path, size)

    def names(self, folder: str) -> list[str]:
        return [] if folder.partition("/")[0] in self._folders else self._files.names(folder)
