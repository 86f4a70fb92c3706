"""Changing a scheme's settings or its name, and removing it. These are commits, and no versions."""

import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from vocab_tool.errors import Refused
from vocab_tool.messages import Message, Option
from vocab_tool.model.diff import Diff
from vocab_tool.model.settings import base_iri, chosen
from vocab_tool.model.terms import language_tag
from vocab_tool.model.wording import counted, listed
from vocab_tool.storage import config as config_file
from vocab_tool.storage.files import FOLDER
from vocab_tool.storage.history import History, tag_name
from vocab_tool.workspace import extensions
from vocab_tool.workspace.store import Store
from vocab_tool.workspace.writing.write_path import WriteOptions, begin


def checked_settings(
    order: str | None, ids: str | None, language: str | None, local_base: str | None
) -> dict[str, str]:
    """Those that are given. An empty `local_base` takes that setting away."""
    found = {key: chosen(key, x) for key, x in (("order", order), ("ids", ids)) if x is not None}
    if language is not None:
        found["language"] = language_tag(language)
    if local_base is not None:
        found["local_base"] = local_base and base_iri(local_base)
    return found


def configure(
    store: Store,
    scheme: str | None,
    settings: Mapping[str, str],
    options: WriteOptions,
    *,
    default: bool = False,
) -> tuple[list[str], str | None]:
    """The names of the settings that change, and the commit."""
    with store.writing(dry_run=options.dry_run):
        config, name = store.config(), store.scheme_name(scheme)
        present, stated = config.schemes[name], config.stated[name] | {"local_base"}
        new = {k: v for k, v in settings.items() if getattr(present, k) != v or k not in stated}
        changed = [*new, *(["default"] if default and config.default != name else [])]
        if not changed or options.dry_run:
            return changed, None
        data = config_file.with_scheme(config.text, name, new, default=default)
        message = options.message or f"{name}: Set {listed(changed)}"
        return changed, store.commit({config_file.NAME: data}, message)


def rename(store: Store, scheme: str, new_name: str, options: WriteOptions) -> str | None:
    """Its IRIs and versions stay. Each release gets a tag of the new name, and keeps the old."""
    with store.writing(dry_run=options.dry_run):
        history, new = _settled(store, scheme), config_file.scheme_name(new_name)
        old, config = history.name, store.config()
        for name in (*config.schemes, *store.files.names("")):
            if name.casefold() == new.casefold() and (
                name in config.schemes or any(_paths(store, name))
            ):
                raise Refused(
                    f"{FOLDER}/{name} exists, and names count as the same in either case. "
                    "Choose another name."
                )
        tags = _new_tags(store, history, new)
        if options.dry_run:
            return None
        paths = list(_paths(store, old))
        files = {new + path.removeprefix(old): store.files.read(path) for path in paths}
        files |= dict.fromkeys(paths)
        files[config_file.NAME] = config_file.with_new_name(config.text, old, new)
        commit = store.commit(
            files, options.message or f"Rename the scheme {old} to {new}", read=history
        )
        _clear_folders(store, old)
        for tag, (message, target) in tags.items():
            assert store.repository
            store.repository.tag(tag, message, target)
        return commit


def remove(store: Store, scheme: str, options: WriteOptions, *, force: bool = False) -> str | None:
    with store.writing(dry_run=options.dry_run):
        history = _settled(store, scheme)
        name = history.name
        if not force and (reasons := list(_reasons_to_keep(store, history))):
            raise Refused(
                f"{name} is in use: {listed(reasons)}. To remove it all the same, use ",
                Option("force"),
                ".",
            )
        if options.dry_run:
            return None
        store.commit_download()
        assert store.repository
        known = store.repository.blob_ids("HEAD", store.in_repository(name))
        files: dict[str, bytes | None] = {f"{name}/{path}": None for path in known}
        files[config_file.NAME] = config_file.with_new_name(store.config().text, name, None)
        commit = store.commit(files, options.message or f"Remove the scheme {name}", read=history)
        _clear_folders(store, name)
    store.remark(
        Message(f"Git keeps its versions: `git revert --no-edit {commit}` brings it back.")
    )
    return commit


def _settled(store: Store, scheme: str) -> History:
    """Refuses hand edits that are no version yet."""
    return begin(store, store.history(scheme), WriteOptions(dry_run=True)).history


def _paths(store: Store, folder: str) -> Iterator[str]:
    top = store.root / FOLDER
    found = (path for path in sorted((top / folder).rglob("*")) if path.is_file())
    return (path.relative_to(top).as_posix() for path in found)


def _clear_folders(store: Store, name: str) -> None:
    """Those that are empty now."""
    for folder, _, _ in os.walk(store.root / FOLDER / name, topdown=False):
        with suppress(OSError):
            Path(folder).rmdir()


def _new_tags(store: Store, history: History, new: str) -> dict[str, tuple[str, str]]:
    """Each with its message and its commit."""
    if not (repository := store.repository):
        return {}
    tags = {}
    for release in history.releases:
        tag, ref = tag_name(new, release.version), f"refs/tags/{release.tag}"
        target, taken = repository.commit_of(ref), repository.commit_of(f"refs/tags/{tag}")
        if taken and taken != target:
            raise Refused(f"git has a tag {tag} of another scheme. Choose another name.")
        if target and not taken:
            text = repository.ask("for-each-ref", "--format=%(contents:body)", ref) or ""
            tags[tag] = f"{new} {release.version}\n\n{text}\n", target
    return tags


def _reasons_to_keep(store: Store, history: History) -> Iterator[str]:
    if history.releases:
        yield f"it has {counted(len(history.releases), 'release')}"
    for other in store.neighbours(history.name):
        if mapped := {
            x for iri in history.current.concepts() for x in other.snapshot.referrers(iri)
        }:
            yield f"{counted(len(mapped), 'concept')} of {other.name} would be mapped to nothing"
    gone = Diff(history.current, history.at(None), (None, None), {})
    if tagged := sum(count(store.files, gone) or 0 for count in extensions.TOUCHED):
        yield f"it is used in the tags of {counted(tagged, 'record')}"
