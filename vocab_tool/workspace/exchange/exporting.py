"""Exports, and writing them to a file without harming one."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from pkgutil import resolve_name
from typing import TYPE_CHECKING, cast

from vocab_tool.errors import BadInput, Refused, StorageError
from vocab_tool.formats import rdf_out, registry
from vocab_tool.formats.interface import Outgoing
from vocab_tool.messages import Message, Option, joined
from vocab_tool.model import derived, parts
from vocab_tool.model.terms import Graph
from vocab_tool.model.wording import counted, listed, quoted
from vocab_tool.storage.concept_history import refuse_departed
from vocab_tool.storage.files import FOLDER
from vocab_tool.storage.graphs import to_rdflib
from vocab_tool.workspace import extensions
from vocab_tool.workspace.store import Store
from vocab_tool.workspace.team import standing
from vocab_tool.workspace.view import Scope

if TYPE_CHECKING:
    import rdflib

_SPELLINGS = (".xml", ".owl", ".json", ".jsonl")


@dataclass(frozen=True)
class Request:
    """Without a `model`, the file's name or the `profile` says which is meant; else it is SKOS."""

    model: str | None = None
    profile: str | None = None
    finding_aids: tuple[str, ...] = ()
    public: bool = False
    # Whether to refuse what the syntax cannot carry. A site's downloads come as near as they can.
    exact: bool = True
    # These choose a part of the scheme.
    under: str | None = None
    missing: tuple[str, ...] = ()


@dataclass(frozen=True)
class Export:
    """`content` says in a few words what is in it."""

    data: bytes
    content: str


def models() -> list[str]:
    return list(dict.fromkeys([*registry.MODELS, *(each.name for each in extensions.EXPORTS)]))


def forms() -> list[tuple[str, str]]:
    """Each model with each extension that it is written in, but for mere other spellings."""
    found = [(each.model, suffix) for each in registry.FORMATS for suffix in each.suffixes]
    found += ((each.name, suffix) for each in extensions.EXPORTS for suffix in each.suffixes)
    pairs = ((model, suffix) for model, suffix in found if model and suffix not in _SPELLINGS)
    return sorted(dict.fromkeys(pairs), key=lambda pair: models().index(pair[0]))


def completed(request: Request, file: Path | None = None) -> Request:
    """With its model named, and checked."""
    profiles = {profile: each.name for each in extensions.EXPORTS for profile in each.profiles}
    profile = request.profile and request.profile.lower()
    implied = registry.implied_model(file.name if file else "") or profiles.get(profile or "")
    model = (request.model or implied or "skos").lower()
    if model not in models():
        raise BadInput(f"there is no export {quoted(model)}. Choose {listed(models(), 'or', 20)}.")
    if profile and profiles.get(profile) != model:
        pairs = (Message(f"{name}, with ", Option("as_", of)) for name, of in profiles.items())
        raise BadInput(
            f"{model} has no profile {quoted(profile)}. There is ",
            joined(pairs, "; ") or "none",
            ".",
        )
    return replace(request, model=model, profile=profile)


def export(scope: Scope, request: Request, suffix: str = "") -> Export:
    """`suffix` is the extension that names the file format, or empty for the model's usual one."""
    request, history = completed(request), scope.history(request.under)
    assert request.model
    if (request.public or request.profile) and isinstance(scope.workspace, Store):
        standing.require_joined(scope.workspace)
    is_part = bool(request.under or request.missing)
    if not is_part:
        for each in extensions.EXPORTS:
            if each.name == request.model and (
                done := resolve_name(each.write)(scope, request, suffix)
            ):
                return cast(Export, done)
    if request.finding_aids:
        raise BadInput(
            Option("as_", request.model),
            " holds no records, so it takes no ",
            Option("finding_aid"),
            ".",
        )
    label = history.resolve(scope.at)
    outgoing = Outgoing(history, label, suffix, scope.lang, scope.workspace.remark, request.exact)
    content = f"{history.name} {label}"
    if request.under:
        refuse_departed(history, request.under, label, scope.lang)
    if is_part:
        part = parts.chosen(outgoing.snapshot, request.under, request.missing, scope.lang)
        outgoing = replace(outgoing, part=part)
        content = f"{counted(len(part.concepts), 'concept')} of {content}"
    return Export(registry.export(request.model, outgoing), content)


def export_to(store: Store, scope: Scope, request: Request, file: Path) -> Export:
    done = export(scope, completed(request, file), file.suffix.lower())
    save(store, file, done.data)
    return done


def rdf_bytes(graph: Graph, prefixes: Mapping[str, str], suffix: str) -> bytes:
    """For the site and the server, so nothing is refused."""
    return rdf_out.writer(suffix, exact=False)(graph, prefixes)


def snapshot_as_rdflib(scope: Scope) -> rdflib.Graph:
    """The statements of current.ttl at that version."""
    history = scope.history()
    label = history.resolve(scope.at)
    snapshot = history.at(label)
    return to_rdflib(derived.snapshot_graph(snapshot, history.version(label)), snapshot.prefixes)


def save(store: Store, path: Path, data: bytes) -> None:
    """The old file stays whole until the new one is complete."""
    target = path.resolve()
    if target.is_relative_to(store.root / FOLDER):
        raise Refused(
            f"{path} is inside {FOLDER}/, which holds the workspace's own files. Write "
            "it elsewhere."
        )
    beside = target.with_name(f".{target.name}.{os.getpid()}")
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # a device or a pipe
            return
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            beside.write_bytes(data)
            beside.replace(target)
        finally:
            beside.unlink(missing_ok=True)
    except OSError as error:
        raise StorageError(
            f"cannot write {path}: {error.strerror}. Close it if it is open, or choose "
            "another name."
        ) from None
