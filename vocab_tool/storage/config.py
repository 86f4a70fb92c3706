"""config.toml: the format number, the schemes and their settings."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from vocab_tool.errors import BadInput, Conflict, StorageError
from vocab_tool.messages import Option
from vocab_tool.model.settings import CHOICES, Settings, base_iri, placeholder_base
from vocab_tool.model.terms import language_tag
from vocab_tool.model.wording import is_device_name, listed, quoted
from vocab_tool.storage.files import FOLDER
from vocab_tool.storage.git import Repository

NAME = "config.toml"
FORMAT = 1
SEVERITIES = ("violation", "warning", "info", "off")
_WHERE = f"{FOLDER}/{NAME}"
_KEYS = ("base", "language", *CHOICES)
# A table of its own, since the first release refuses a scheme with a setting that it does not know.
_LOCAL_BASE = "local_base"
_SCHEME_NAME = re.compile(r"[^\W_][\w-]{0,63}")
_FOLDERS = ("shapes", "records", "agents")
_TEMPLATE = f"""\
# Settings of this workspace. Edit them freely; `format` is the program's.
#   levels  strict (Category > Subcategory > Keyword) or free
#   ids     how new IRIs are made: slug, serial or random
#   order   how siblings are sorted: label, notation (4.2 before 4.10) or decimal
format = {FORMAT}
"""
_Key = tuple[str, ...]


@dataclass(frozen=True)
class Config:
    text: str
    default: str
    schemes: Mapping[str, Settings]
    # The keys that each scheme states. A first import fills in the others.
    stated: Mapping[str, frozenset[str]]
    # The whole file, for the tables that belong to other parts of the program.
    tables: Mapping[str, Any]


def parse(data: bytes) -> Config:
    text, tables = parse_toml(data, _WHERE)
    found = tables.get("format")
    if isinstance(found, int) and found > FORMAT:
        raise StorageError(
            f"this workspace has format {found}, and this release of systematics reads formats "
            f"up to {FORMAT}. Install a newer release; nothing was changed."
        )
    if found != FORMAT:
        raise BadInput(f"{_WHERE} needs the line `format = {FORMAT}` at its top.")
    checks = _checks(tables, "checks")
    declared = _table(tables, "schemes")
    schemes = {name: _settings(name, _table(declared, name), checks) for name in declared}
    for name, typed in _table(tables, _LOCAL_BASE).items():
        if name in schemes:
            try:
                schemes[name] = replace(schemes[name], local_base=base_iri(str(typed)))
            except BadInput as error:
                raise error.within(f"{_WHERE}, [{_LOCAL_BASE}]: ") from None
    default = tables.get("default", next(iter(schemes), ""))
    if schemes and (not isinstance(default, str) or default not in schemes):
        raise BadInput(f"{_WHERE}: `default` must be one of its schemes: {listed(schemes, 'or')}.")
    return Config(
        text, default, schemes, {name: frozenset(declared[name]) for name in schemes}, tables
    )


def parse_toml(data: bytes, where: str) -> tuple[str, dict[str, Any]]:
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        return text.replace("\r\n", "\n"), tomllib.loads(text)
    except UnicodeDecodeError:
        raise BadInput(f"{where} is not UTF-8. Save it again with that encoding.") from None
    except tomllib.TOMLDecodeError as error:
        raise BadInput(f"{where}: {error}. Mend that line and try again.") from None


def with_scheme(
    text: str | None, name: str, settings: Mapping[str, str], *, default: bool = False
) -> bytes:
    """The file with these settings for a scheme, and the keeper's comments where they were."""
    import tomlkit

    document = tomlkit.parse(text or _TEMPLATE)
    if default or not document.get("schemes"):
        document["default"] = name
    schemes = document.setdefault("schemes", tomlkit.table(is_super_table=True))
    own = dict(settings)
    local_base = own.pop(_LOCAL_BASE, None)
    schemes.setdefault(name, tomlkit.table()).update(own)
    data = tomlkit.dumps(document).encode()
    if local_base is None:
        return data
    return _with_settings(data, {(_LOCAL_BASE, name): local_base or None})


def with_new_name(text: str, old: str, new: str | None) -> bytes:
    """None removes the scheme."""
    import tomlkit

    document: Any = tomlkit.parse(text)
    for table in (document["schemes"], document.get(_LOCAL_BASE, {})):
        if old in table:
            entry = table.pop(old)
            if new:
                table[new] = entry.unwrap() if hasattr(entry, "unwrap") else entry
    if document.get("default", next(iter(tomllib.loads(text)["schemes"]))) == old:
        document["default"] = new or next(iter(document.get("schemes", ())), "")
    return tomlkit.dumps(document).encode()


def scheme_name(typed: str) -> str:
    """The name is a folder and part of a git tag, so it is kept simple."""
    if not _SCHEME_NAME.fullmatch(typed):
        raise BadInput(
            f"{quoted(typed)} cannot name a scheme. Use letters, digits, - and _, like `places`."
        )
    if typed.lower() in _FOLDERS or is_device_name(typed):
        raise BadInput(
            f"{quoted(typed)} is reserved for a folder. Choose another name for the scheme."
        )
    return typed


def merged(
    repository: Repository, base: bytes, ours: bytes, theirs: bytes, prefer: str | None
) -> bytes:
    if ours in (base, theirs):
        return theirs
    if theirs == base:
        return ours
    before, mine, other = (_flattened(data) for data in (base, ours, theirs))
    taken = {}
    for key in sorted(before.keys() | mine.keys()):
        old, new, found = before.get(key), mine.get(key), other.get(key)
        if new in (old, found) or (found != old and prefer == "theirs"):
            continue
        if found != old and prefer is None:
            raise Conflict(
                f"both sides changed `{'.'.join(key)}` in {_WHERE}:\n"
                f"    ours:   {_told(new)}\n"
                f"    theirs: {_told(found)}\n"
                "Nothing was changed. Try again with ",
                Option("prefer", "ours"),
                " or ",
                Option("prefer", "theirs"),
                ".",
            )
        taken[key] = new
    wanted = {key: value for key, value in (other | taken).items() if value is not None}
    # Where git can join the lines, both sides' comments stay too.
    with suppress(BadInput):
        if (text := repository.merged_text(base, ours, theirs)) and _flattened(text) == wanted:
            return text
    return _with_settings(theirs, taken)


def _table(tables: Mapping[str, Any], key: str) -> dict[str, Any]:
    found = tables.get(key, {})
    if not isinstance(found, dict):
        raise BadInput(f"{_WHERE}: `{key}` must be a table, with its name in [brackets].")
    return found


def _checks(tables: Mapping[str, Any], key: str) -> dict[str, str]:
    checks = _table(tables, key)
    for check, severity in checks.items():
        if severity not in SEVERITIES:
            choices = listed(map(quoted, SEVERITIES), "or")
            raise BadInput(f"{_WHERE}: the check `{check}` must be set to {choices}.")
    return checks


def _settings(name: str, table: dict[str, Any], checks: dict[str, str]) -> Settings:
    where = f"{_WHERE}, [schemes.{name}]"
    stated = {key: value for key, value in table.items() if key != "checks"}
    for key, value in stated.items():
        if key not in _KEYS:
            raise BadInput(f"{where}: there is no setting `{key}`. There are {listed(_KEYS)}.")
        if not isinstance(value, str) or value not in CHOICES.get(key, [value]):
            choices = listed(map(quoted, CHOICES.get(key, ())), "or") or "text in quotes"
            raise BadInput(f"{where}: `{key}` must be {choices}.")
    try:
        stated["base"] = base_iri(stated.get("base", placeholder_base(scheme_name(name))))
        stated["language"] = language_tag(stated.get("language", "en"))
        return Settings(scheme_name(name), checks=checks | _checks(table, "checks"), **stated)
    except BadInput as error:
        raise BadInput(f"{where}: {error}") from None


def _flattened(data: bytes) -> dict[_Key, Any]:
    def leaves(table: Mapping[str, Any], path: _Key) -> Iterator[tuple[_Key, Any]]:
        for name, value in table.items():
            if isinstance(value, dict):
                yield from leaves(value, (*path, name))
            else:
                yield (*path, name), value

    return dict(leaves(parse_toml(data, _WHERE)[1], ()))


def _with_settings(data: bytes, settings: Mapping[_Key, Any]) -> bytes:
    """None removes a setting."""
    import tomlkit

    document = tomlkit.parse(parse_toml(data, _WHERE)[0])
    for (*path, name), value in settings.items():
        table: Any = document
        for step in path:
            table = table.setdefault(step, tomlkit.table())
        if value is None:
            table.pop(name, None)
        else:
            table[name] = value
    return tomlkit.dumps(document).encode()


def _told(value: object) -> str:
    return "removed it" if value is None else f"set it to {value}"
