"""The copies that a cloud folder makes when two machines change one file.

Each service names them in its own way and language, so the content has the last word.
"""

import re

from vocab_tool.model.versions import is_label
from vocab_tool.storage import history_file
from vocab_tool.storage.files import Files
from vocab_tool.storage.snapshot_file import with_lf

_MARKED = re.compile(r"(.+?)(?: [(\[].*[ck]onfli.*|\.sync-conflict-.*)\.ttl", re.IGNORECASE)
_SUBJECT = re.compile(rb"\n\n(<[^>]*>)\n")
_STORED_NAME = re.compile(r"[^\sA-Z()]*")
_ENOUGH = 1 << 16


def of_versions(files: Files, scheme: str) -> list[str]:
    """The whole history files that are not named by a label."""
    folder = f"{scheme}/history"
    odd = (n for n in files.names(folder) if not is_label(n.removesuffix(history_file.SUFFIX)))
    paths = (f"{folder}/{name}" for name in odd if history_file.SUFFIX in name and name[0] != ".")
    return sorted(p for p in paths if history_file.is_intact(with_lf(files.read(p) or b"")))


def in_folder(files: Files, folder: str) -> dict[str, str]:
    """The names of the Turtle files that are copies, each with its original's."""
    names = {name for name in files.names(folder) if name.endswith(".ttl")}

    def subjects(name: str) -> list[bytes]:
        return _SUBJECT.findall(with_lf(files.read(f"{folder}/{name}", _ENOUGH) or b""))

    def is_copy(name: str, original: str) -> bool:
        if _STORED_NAME.fullmatch(name):  # one that we might have given
            return "/" not in folder and subjects(name)[:1] == subjects(original)[:1] != []
        return not set(subjects(name)).isdisjoint(subjects(original))

    found = {}
    for name in sorted(names):
        stems = (f"{name[: gap.start()]}.ttl" for gap in re.finditer(r"[\W_]", name[:-4]))
        if original := next((x for x in stems if x in names and is_copy(name, x)), None):
            found[name] = original
        elif marked := _MARKED.fullmatch(name):
            found[name] = f"{marked[1]}.ttl"
    return found


def originals(files: Files, folder: str) -> list[str]:
    """The names in a folder, without those of copies."""
    found = in_folder(files, folder)
    return [name for name in files.names(folder) if name not in found]


def stems(files: Files, folder: str, suffix: str) -> list[str]:
    """Of the originals with that suffix that are not hidden, the sorted names without it."""
    names = (name for name in originals(files, folder) if name.endswith(suffix) and name[0] != ".")
    return sorted(name.removesuffix(suffix) for name in names)


def below(files: Files, folder: str) -> dict[str, str]:
    """The paths of the copies in a folder and in those that it holds."""
    inner = [f"{folder}/{name}" for name in files.names(folder) if "." not in name]
    return {
        f"{each}/{copy}": f"{each}/{original}"
        for each in (folder, *inner)
        for copy, original in in_folder(files, each).items()
    }
