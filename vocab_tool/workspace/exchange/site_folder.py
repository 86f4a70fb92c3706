"""Writing a site into a folder without harming a file that is not the site's."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias

from vocab_tool.errors import Refused, StorageError
from vocab_tool.storage.files import FOLDER

# A path from the top of the site, and what makes that file.
Pages: TypeAlias = dict[str, Callable[[], bytes]]
# Lists the files of the site, so that the next build knows which it may replace and remove.
INVENTORY = ".systematics-site"


def write(pages: Pages, folder: Path, workspace: Path) -> None:
    top = folder.resolve()
    if top.is_relative_to(workspace / FOLDER):
        raise Refused(
            f"{folder} is inside {FOLDER}/, which holds the workspace's own files. "
            "Write the site elsewhere, for example with -o public."
        )
    # Without .nojekyll, GitHub Pages would run the files through Jekyll.
    pages = pages | {".nojekyll": bytes}
    try:
        earlier = _earlier(folder, pages)
        top.mkdir(parents=True, exist_ok=True)
        _list(top, {*earlier, *pages})
        # First, because on a case-blind disk an old name may be a new one too.
        _remove(top, earlier - pages.keys())
        for parent in {path.rpartition("/")[0] for path in pages}:
            (top / parent).mkdir(parents=True, exist_ok=True)
        for path, make in pages.items():
            _put(top / path, make())
        _list(top, set(pages))
    except OSError as error:
        raise StorageError(
            f"cannot write {error.filename or folder}: {error.strerror}. "
            "Mend that, or choose another folder, and try again."
        ) from None


def _earlier(folder: Path, pages: Pages) -> set[str]:
    if not folder.exists():
        return set()
    if not folder.is_dir():
        raise Refused(f"{folder} is a file. Name a folder for the site, like -o public.")
    if not (folder / INVENTORY).is_file():
        if any(not path.name.startswith(".") and path.name != "CNAME" for path in folder.iterdir()):
            raise Refused(
                f"{folder} holds files that are not from an earlier site. "
                "Name a new or empty folder, like -o public."
            )
        return set()
    earlier = set((folder / INVENTORY).read_text("utf-8", "replace").splitlines())
    lowered = {path.lower() for path in earlier}
    for path in pages.keys() - earlier:
        if path.lower() not in lowered and (folder / path).exists():
            raise Refused(
                f"{folder / path} is not from an earlier site, and a page needs its name. "
                "Move it away and try again."
            )
    return earlier


def _put(file: Path, data: bytes) -> None:
    """A file that stays the same keeps its date, so that an upload can skip it."""
    with suppress(FileNotFoundError):
        if file.read_bytes() == data:
            return
        file.unlink()  # some disks take far longer to overwrite a file than to make a new one
    file.write_bytes(data)


def _list(top: Path, paths: set[str]) -> None:
    (top / INVENTORY).write_bytes("".join(f"{path}\n" for path in sorted(paths)).encode())


def _remove(top: Path, paths: set[str]) -> None:
    for path in paths:
        file = top / path
        if file.is_file() and file.resolve().is_relative_to(top):
            file.unlink()
            with suppress(OSError):  # a folder that is not empty ends it
                while (file := file.parent) != top:
                    file.rmdir()
