"""The workspace and the repository around a folder, and where git has one that is not there."""

import os
import shutil
from pathlib import Path

from vocab_tool.messages import argument
from vocab_tool.storage import config as config_file
from vocab_tool.storage.files import FOLDER
from vocab_tool.storage.git import Repository


def root_around(folder: Path) -> Path | None:
    """The example in a clone of this program is not meant from the clone's other folders."""
    for root in (folder, *folder.parents):
        if _is_workspace(root):
            return root if is_own_folder(root, folder) or not _is_this_program(root) else None
    return None


def is_own_folder(root: Path, folder: Path) -> bool:
    return folder == root or folder.is_relative_to(root / FOLDER)


def repository_of(root: Path) -> Repository | None:
    """A workspace that is begun inside a clone of this program gets a repository of its own."""
    found = Repository.around(root)
    is_foreign = found and found.top != root and _is_this_program(found.top)
    return None if is_foreign and not _is_workspace(root) else found


def _is_workspace(root: Path) -> bool:
    return (root / FOLDER / config_file.NAME).is_file()


def _is_this_program(folder: Path) -> bool:
    package = __name__.partition(".")[0]
    return (folder / package / "__main__.py").is_file() and (folder / "pyproject.toml").is_file()


def workspaces_in(repository: Repository, commit: str) -> list[str]:
    """Their folders in a commit, from the top of the repository."""
    ending = f"/{FOLDER}/{config_file.NAME}"
    paths = (f"./{path}" for path in repository.paths("ls-tree", "-r", "--name-only", commit))
    return [path.removesuffix(ending) for path in paths if path.endswith(ending)]


def elsewhere(path: Path) -> str | None:
    """A clone is empty if the host's default branch is not the one that was pushed."""
    repository = repository_of(path)
    if repository is None or not shutil.which("git"):
        return None
    here = f"./{path.relative_to(repository.top).as_posix()}/"
    listing = ("for-each-ref", "--count=20", "--sort=-committerdate", "--format=%(refname)")
    refs = repository.lines(*listing, "refs/heads", "refs/remotes")
    refs.sort(key=lambda ref: not ref.endswith(("/main", "/master")))
    head = ["HEAD"] if repository.commit_of("HEAD") else []
    for ref in (*head, *(ref for ref in refs if not ref.endswith("/HEAD"))):
        for folder in workspaces_in(repository, ref):
            if ref != "HEAD":
                branch = ref.split("/", 3 if ref.startswith("refs/remotes/") else 2)[-1]
                return f"The branch {branch} has one: `git switch {argument(branch)}` goes there."
            found = argument(
                Path(os.path.relpath(repository.top / folder / FOLDER, path)).as_posix()
            )
            if here.startswith(f"{folder}/"):
                return f"Git has one here. `git checkout HEAD -- {found}` brings back its files."
            return None
    return None
