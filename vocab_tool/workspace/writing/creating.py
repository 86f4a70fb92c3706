"""Declaring a workspace, or another scheme in one."""

from vocab_tool.errors import Refused
from vocab_tool.messages import Command, Fill
from vocab_tool.model.settings import base_iri, chosen
from vocab_tool.model.terms import language_tag
from vocab_tool.storage import config as config_file
from vocab_tool.storage.config import Config
from vocab_tool.workspace.store import Store

USUAL_SCHEME = "subjects"
_ATTRIBUTES = ".gitattributes"
_LINE_ENDS = b"# The same bytes on every system, so that checksums hold.\n* text=auto eol=lf\n"


def exists(store: Store) -> bool:
    return store.files.read(config_file.NAME) is not None


def declared(
    store: Store, scheme: str | None, settings: dict[str, str] | None = None
) -> tuple[Config, str, dict[str, bytes]]:
    """The config with the scheme in it, its name, and the files to write if it is new."""
    config = store.config() if exists(store) else None
    name = scheme or (config.default if config else "") or USUAL_SCHEME
    for known in config.schemes if config else ():
        if config and known.casefold() == name.casefold():
            return config, known, {}
    data = config_file.with_scheme(
        config.text if config else None, config_file.scheme_name(name), settings or {}
    )
    files = {config_file.NAME: data}
    if store.files.read(_ATTRIBUTES) is None:
        files[_ATTRIBUTES] = _LINE_ENDS
    return config_file.parse(data), name, files


def declare(
    store: Store,
    scheme: str | None,
    base: str | None,
    lang: str | None,
    levels: str | None = None,
    *,
    dry_run: bool = False,
) -> str:
    """Declare a scheme that has no version yet, and return its name."""
    settings = {"base": base_iri(base)} if base else {}
    settings |= {"language": language_tag(lang)} if lang else {}
    settings |= {"levels": chosen("levels", levels)} if levels else {}
    with store.writing(dry_run=dry_run):
        _, name, files = declared(store, scheme, settings)
        if not files:
            raise Refused(
                f"{store.root} is a workspace with the scheme {name} already. ",
                Command("init", scheme=Fill("NAME")),
                " adds another, and ",
                Command("init", Fill("DIR")),
                " begins a workspace of its own in that folder, or with . in this one.",
            )
        if not dry_run:
            store.commit(files, f"Begin the scheme {name}")
    return name
