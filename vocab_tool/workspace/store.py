"""A workspace on disk: what can be read from it, and the lock and commit behind every write."""

from __future__ import annotations

import os
import re
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from vocab_tool.errors import NotFound, Refused, StorageError
from vocab_tool.messages import Command, Fill, Message, argument
from vocab_tool.model.settings import CHOICES
from vocab_tool.model.wording import commit_message
from vocab_tool.storage import config as config_file
from vocab_tool.storage import copies, history_file
from vocab_tool.storage.config import Config
from vocab_tool.storage.files import (
    CONFIRMED,
    CONFLICT_MARK,
    FOLDER,
    PROPOSALS,
    DiskFiles,
    Overlaid,
    has_content,
)
from vocab_tool.storage.git import Repository
from vocab_tool.storage.history import NOTES_FOLDER, UPSTREAM_FOLDER, History
from vocab_tool.storage.index import IndexFolder
from vocab_tool.storage.snapshot_file import digest, with_lf
from vocab_tool.storage.transaction import Transactions, Write
from vocab_tool.workspace import extensions, locating
from vocab_tool.workspace.access import Person, Role
from vocab_tool.workspace.view import Remark, WorkspaceView

_OWN_FILE = (
    r"config\.toml|\.gitattributes|[^/]+/([^/]+\.ttl|releases\.toml|history/[0-9.]+\.trig"
    rf"|{NOTES_FOLDER}/[^/]+\.txt|{UPSTREAM_FOLDER}/[^/]+\.ttl)|{PROPOSALS}/.+\.json"
    rf"|{CONFIRMED}/[^/]+\.txt"
)


class Store(WorkspaceView):
    """`root` is the folder that holds `systematics/`. Paths are relative to `systematics/`.

    With a `person`, it writes under that name, and only what the person's role allows.
    """

    def __init__(self, root: Path, remark: Remark) -> None:
        self.root = root
        super().__init__(DiskFiles(root / FOLDER, _index_folder(root)), remark)
        self._histories: dict[str, History] = {}
        self._transactions: Transactions | None = None
        self._locks: ExitStack | None = None
        self.person: Person | None = None
        self._whole_files = self.files

    @classmethod
    def around(cls, path: Path, remark: Remark) -> Store | None:
        root = locating.root_around(path.resolve())
        return cls(root, remark) if root else None

    @classmethod
    def required(cls, path: Path, remark: Remark) -> Store:
        if store := cls.around(path, remark):
            return store
        problem = f"there is no workspace in {path.resolve()} or above it.\n"
        if hint := locating.elsewhere(path.resolve()):
            raise NotFound(problem, hint)
        raise NotFound(
            problem,
            Command("init"),
            " begins one, ",
            Command("init", example=True),
            " one to try, and ",
            Command("import", Fill("FILE")),
            " one from your file.",
        )

    def is_at(self, folder: Path) -> bool:
        return locating.is_own_folder(self.root, folder.resolve())

    def act_for(self, person: Person | None) -> None:
        """Below an editor, every use case sees only the public files."""
        self.person, self.files = person, self._whole_files
        self._said.clear()
        for public in () if self.may(Role.EDITOR) else extensions.PUBLIC_FILES:
            self.files = public(self.files, lambda _: None)
        for history in self._histories.values():
            history.files = self.files

    def may(self, role: Role) -> bool:
        return self.person is None or self.person.role >= role

    def require(self, role: Role) -> None:
        if self.person:
            self.person.require(role)

    @property
    def transactions(self) -> Transactions | None:
        """None until there is a repository."""
        if self._transactions is None and (repository := locating.repository_of(self.root)):
            self._transactions = Transactions(repository, self.remark)
        return self._transactions

    @property
    def repository(self) -> Repository | None:
        return self.transactions.repository if self.transactions else None

    def in_repository(self, path: str = "") -> str:
        """A path as git knows it."""
        top = self.repository.top if self.repository else self.root
        return (self.root / FOLDER / path).relative_to(top).as_posix()

    def config(self) -> Config:
        self._await_writer()
        data = self.files.read(config_file.NAME)
        if data is None:
            raise NotFound(
                f"{FOLDER}/{config_file.NAME} is gone. ", Command("init"), " starts anew."
            )
        self._refuse_conflict_marks(data, config_file.NAME)
        return config_file.parse(data)

    def copies(self) -> dict[str, str]:
        """A cloud folder's conflicted copies of the plug-ins' files, each with its original."""
        found = (copies.below(self.files, folder) for folder in extensions.FOLDERS)
        return {copy: original for each in found for copy, original in each.items()}

    def typed(self, path: str) -> str:
        """A path as a word of a git command that we advise."""
        return argument(self.from_here(path))

    def from_here(self, path: str) -> str:
        whole, here = self.root / FOLDER / path, Path.cwd()
        start = here if self.repository and here.is_relative_to(self.repository.top) else self.root
        return Path(os.path.relpath(whole, start)).as_posix()

    def undeclared(self) -> list[str]:
        """The folders that hold a scheme which the config does not name."""
        others = sorted(set(self.files.names("")) - self.config().schemes.keys())
        return [name for name in others if self.files.names(f"{name}/history")]

    def history(self, name: str | None = None) -> History:
        """The scheme as it is now, and never in the middle of someone's write."""
        name = self.scheme_name(name)
        known, settings = self._histories.get(name), self.config().schemes[name]
        if known and known.settings == settings and known.same_as(self._again(known)):
            return known
        history = History(self.files, settings)
        while not self._locks and not self._is_settled(history):
            history = History(self.files, self.config().schemes[name])
        if not _is_as_written(history):
            self._refuse_conflict_marks(history.snapshot_data, history.snapshot_path)
        if not history.labels:
            self.require_folder(name)
        if name in self._histories:
            history.carry_on(self._histories[name])
        self._histories[name] = history
        return history

    def reverted_iris(self, name: str) -> set[str]:
        """Those in the versions that `git revert` has taken out of a scheme's history."""
        repository, found = self.repository, set[str]()
        if repository is None or not shutil.which("git"):
            return found
        reverts = repository.ask("log", "--format=%H", "--grep=^This reverts commit ") or ""
        removed = ("diff", "--name-only", "--no-renames", "--diff-filter=D")
        folder = self.in_repository(f"{name}/history")
        for commit in reverts.split():
            if parent := repository.commit_of(f"{commit}^"):
                for path in repository.paths(*removed, parent, commit, under=[folder]):
                    if history_file.is_intact(
                        data := with_lf(repository.blob(parent, path) or b"")
                    ):
                        found |= history_file.changed_subjects(data)
        return found

    def require_folder(self, name: str) -> None:
        """A scheme with no history file has either not begun, or lost its folder."""
        repository, folder = self.repository, self.in_repository(f"{name}/history")
        # The first version writes down every setting.
        has_begun = self.config().stated[name] >= {"base", "language", *CHOICES}
        problem = f"{FOLDER}/{name}/history is missing, so {name} has lost its versions. "
        if repository and shutil.which("git") and repository.commit_of("HEAD"):
            listing = ("log", "-1", "--format=%h", "--no-renames", "--diff-filter=D")
            source = "HEAD" if repository.blob_ids("HEAD", folder) else None
            if has_begun and not source:
                removal = repository.ask(*listing, "--", f":(literal){folder}")
                source = removal and repository.ask("rev-parse", "--short", f"{removal}^")
            if source:
                lost = name if self.files.read(f"{name}/current.ttl") is None else f"{name}/history"
                remedy = f"git checkout {source} -- {self.typed(lost)}"
                raise StorageError(f"{problem}Get them back with: {remedy}")
        elif has_begun:
            raise StorageError(
                f"{problem}Take the folder from another copy. To begin anew, take "
                f"[schemes.{name}] out of config.toml and run ",
                Command("init", scheme=name),
                ".",
            )

    @contextmanager
    def writing(
        self, *, dry_run: bool = False, merging: bool = False, needs: Role = Role.EDITOR
    ) -> Iterator[None]:
        """Hold the lock. Everything that a write reads must be read inside."""
        self.require(Role.MANAGER if merging else needs)
        if dry_run:
            yield
            return
        if self._locks:
            raise Refused(
                "a write to this workspace is under way. Finish it before starting another."
            )
        with ExitStack() as locks:
            if self.transactions:
                locks.enter_context(self.transactions.lock())
                self._require_calm(self.transactions.repository, merging)
            self._locks = locks
            try:
                yield
            finally:
                self._locks = None

    def author(self) -> str:
        return str(self.person or (self.repository or Repository(Path.cwd(), Path())).identity)

    def commit(
        self,
        files: Mapping[str, bytes | None],
        message: str,
        *,
        read: History | None = None,
        tags: Mapping[str, str] | None = None,
        author: str | None = None,
        always: bool = False,
    ) -> str:
        """Write and commit, inside `writing`. `read` is what the new files were made from."""
        if tags or config_file.NAME in files:
            self.require(Role.MANAGER)
        author = author or (str(self.person) if self.person else None)
        transactions = self._with_repository()
        repository = transactions.repository
        if read and not read.same_as(self._again(read)):
            raise Refused(f"the files of {read.name} changed just now. Run the command again.")
        paths = {
            (self.root / FOLDER / path).resolve().relative_to(repository.top).as_posix()
            if path.startswith("../")
            else self.in_repository(path): data
            for path, data in files.items()
        }
        if self.files.read(config_file.NAME) is None and repository.top != self.root:
            self.remark(
                f"Its versions are committed to the git repository around it, {repository.top}."
            )
        also = tuple(self._never_committed(repository))
        also = () if self._commit_download(also) else tuple(p for p in also if p not in paths)
        commit = transactions.commit(
            Write(paths, commit_message(message), also, tags or {}, always=always, author=author)
        )
        self._remark_on_git(repository, is_named=bool(author))
        return commit

    def _again(self, history: History) -> History:
        """As it is on disk now, without a second copy in memory of an unchanged current.ttl."""
        path, data = history.snapshot_path, history.snapshot_data
        is_same = has_content(self.root / FOLDER / path, data)
        return History(
            Overlaid(self.files, {path: data}) if is_same else self.files, history.settings
        )

    def merge(self, write: Write) -> str:
        """Carry out a merge, or the mending of one, inside `writing`."""
        transactions = self._with_repository()
        made = transactions.commit(
            replace(write, author=str(self.person)) if self.person else write
        )
        if not write.forward:
            self._remark_on_git(transactions.repository, is_named=bool(self.person))
        return made

    def commit_download(self) -> None:
        """A workspace that came without git is first committed as it came, inside `writing`.

        By that commit `sync` knows what it has in common with the team's.
        """
        transactions = self._with_repository()
        self._commit_download(self._never_committed(transactions.repository))

    def _commit_download(self, paths: Sequence[str]) -> bool:
        is_download = self.in_repository(config_file.NAME) in paths
        if is_download:
            write = Write({}, "Take in the workspace as it came", tuple(paths))
            self._with_repository().commit(write)
        return is_download

    def _remark_on_git(self, repository: Repository, *, is_named: bool = False) -> None:
        if not (is_named or repository.identity.configured):
            self.remark_once(
                f"Recorded under the name {repository.identity.name}. To use your own, run "
                '`git config --global user.name "Your Name"`, and the same for user.email.'
            )
        if not repository.branch():
            self.remark_once(
                Message(
                    "git is on no branch here (a detached HEAD), so this commit is easy to lose, "
                    "and the main branch lacks it. `git switch -c NAME` keeps it on a new branch. "
                    "Then switch to the main branch, where ",
                    Command("sync", Fill("NAME")),
                    " brings it in.",
                )
            )

    def keep_aside(self, name: str, data: bytes) -> str:
        """Save a file where git does not look, inside `writing`, and return its path."""
        return str(self._with_repository().keep_aside(name, data))

    def _with_repository(self) -> Transactions:
        assert self._locks, "commit is called inside `writing`"
        if self._transactions is None:
            try:
                self.root.mkdir(parents=True, exist_ok=True)
            except OSError as error:
                raise StorageError(
                    f"cannot make the folder {self.root}: {error.strerror}."
                ) from None
            self._transactions = Transactions(Repository.create(self.root), self.remark)
            self._locks.enter_context(self._transactions.lock())
            self.remark(f"Created a git repository in {self.root}.")
        return self._transactions

    def _never_committed(self, repository: Repository) -> list[str]:
        """All the files of a download; else the history files that were put back by hand."""
        folder = self.in_repository()
        others = repository.paths("ls-files", "--others", under=[folder])
        pattern = "|".join([_OWN_FILE, *(rf"{name}/.+\.ttl" for name in extensions.FOLDERS)])
        own = [path for path in others if re.fullmatch(pattern, path[len(folder) + 1 :])]
        if self.in_repository(config_file.NAME) in own:
            return sorted(set(own) - set(map(self.in_repository, self.copies())))
        return [path for path in own if path.endswith(".trig")]

    def _await_writer(self) -> bool:
        if not (self.transactions and self.transactions.is_pending):
            return False
        with self.transactions.lock():
            return True

    def _is_settled(self, history: History) -> bool:
        """A snapshot that does not match its history is a hand edit, or a write overtook us."""
        if self._await_writer():
            return False
        return _is_as_written(history) or history.same_as(History(self.files, history.settings))

    def _refuse_conflict_marks(self, data: bytes, path: str) -> None:
        repository = self.repository
        if CONFLICT_MARK not in b"\n" + data or repository is None:
            return
        if word := repository.under_way():
            raise Refused(unfinished(word))
        if shutil.which("git") and self.in_repository(path) in repository.unmerged():
            raise Refused(
                f"git could not put your stashed changes back into {FOLDER}/{path}. Take the file "
                f"as you had it with `git checkout --theirs -- {self.typed(path)}`. Then ",
                Command("commit"),
                " puts your edits on top of the versions that came meanwhile.",
            )

    def _require_calm(self, repository: Repository, merging: bool) -> None:
        word = repository.under_way()
        if word and not (merging and word == "merge"):
            raise Refused(unfinished(word))


def _index_folder(root: Path) -> IndexFolder | None:
    """Each workspace of a repository has its own. One without git has none."""
    if repository := locating.repository_of(root):
        name = digest(os.fsencode(root.relative_to(repository.top)))[:8]
        return IndexFolder(repository.folder / "systematics" / "index" / name)
    return None


def _is_as_written(history: History) -> bool:
    with suppress(StorageError):  # damage is told by whoever needs the damaged file
        return history.is_untouched
    return False


def unfinished(command: str) -> str:
    if command == "merge":
        return Message(
            "a `git pull` or `git merge` has stopped half-way, as it does when both "
            "sides made versions. Nothing is lost: ",
            Command("sync"),
            " finishes that merge.",
        )
    return Message(
        f"git is in the middle of a {command}. If it stopped at files in {FOLDER}/, run "
        f"`git {command} --abort` and then ",
        Command("sync"),
        ", which loses nothing. Else finish it.",
    )
