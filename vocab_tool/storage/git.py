"""The one module that talks to git. It runs git itself, so hooks and signing work as usual."""

from __future__ import annotations

import getpass
import io
import os
import re
import shlex
import shutil
import subprocess
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from threading import Thread
from typing import Any, cast

from vocab_tool.errors import Conflict, StorageError
from vocab_tool.messages import Command, argument
from vocab_tool.model.wording import listed

_NO_GIT = (
    "git is not installed, or not on the PATH. Every version is a git commit, so install it "
    "(https://git-scm.com/downloads) and try again."
)
# These may have to ask for a password or a passphrase.
_ASKING = frozenset({"fetch", "push", "commit", "tag", "merge"})
# Windows takes 32,767 characters on a command line.
_PATHS_AT_ONCE = 20_000
_UNDER_WAY = {
    "rebase-merge": "rebase",
    "rebase-apply": "rebase",
    "CHERRY_PICK_HEAD": "cherry-pick",
    "REVERT_HEAD": "revert",
    "MERGE_HEAD": "merge",
}


class GitFailed(StorageError):
    """`said` is what git, or a hook, had to say."""

    def __init__(self, command: str, output: str) -> None:
        said = "".join(f"\n  {line}" for line in output.strip().splitlines()[-20:])
        self.said = said and f"Git said:{said}"
        super().__init__(f"git {command} failed, and nothing was changed. {self.said}".rstrip())


@dataclass(frozen=True)
class Identity:
    name: str
    email: str
    configured: bool

    def __str__(self) -> str:
        return f"{self.name} <{self.email}>" if self.configured else self.name


class Repository:
    """`top` is the working tree and `folder` git's own directory for it."""

    def __init__(self, top: Path, folder: Path) -> None:
        self.top, self.folder = top, folder
        self.environment: dict[str, str] = {}

    @classmethod
    def around(cls, path: Path) -> Repository | None:
        """Looks at the disk only, so that reading needs no git."""
        for top in (path, *path.parents):
            entry = top / ".git"
            if entry.is_file():
                pointer = os.fsdecode(entry.read_bytes()).partition("gitdir:")[2].strip()
                return cls(top, (top / pointer).resolve())
            if (entry / "HEAD").exists():
                return cls(top, entry)
        return None

    @classmethod
    def create(cls, top: Path) -> Repository:
        repository = cls(top, top / ".git")
        branch = repository.ask("config", "init.defaultBranch") or "main"
        try:
            repository.run("-c", f"init.defaultBranch={branch}", "init", "--quiet")
        except GitFailed:
            if cls.around(top) is None:  # else another writer was quicker
                raise
        return repository

    @cached_property
    def _git(self) -> Any:
        os.environ.setdefault("GIT_PYTHON_REFRESH", "quiet")
        import git

        return git.Git(self.top)

    def call(self, *arguments: str, stdin: bytes = b"") -> tuple[int, bytes, str]:
        """The exit status, the output and the messages."""
        process = self._start(arguments)
        output, said = process.communicate(stdin)
        messages = said.decode(errors="replace")
        if process.returncode and "safe.directory" in messages:
            raise StorageError(
                f"git does not trust {self.top}, since another user owns it, as is usual on a "
                "network drive. If you trust it, run "
                f"`git config --global --add safe.directory {self._trusted_as(messages)}`."
            )
        return process.returncode, output, messages

    def _trusted_as(self, refusal: str) -> str:
        """Git's own spelling of the folder, which is special for a share on Windows."""
        found = re.search(r"add safe\.directory (.+)", refusal)
        return argument(shlex.split(found[1])[0] if found else self.top.as_posix())

    def _start(self, arguments: Sequence[str]) -> subprocess.Popen[bytes]:
        program = shutil.which("git")
        if program is None:
            raise StorageError(_NO_GIT)
        if _command(arguments) in _ASKING:
            # On Windows, GitPython starts git without the console in which it could ask.
            pipe, environment = subprocess.PIPE, os.environ | self.environment
            return subprocess.Popen(
                [program, *arguments],
                cwd=self.top,
                env=environment,
                stdin=pipe,
                stdout=pipe,
                stderr=pipe,
            )
        started = self._git.execute(
            [program, *arguments], as_process=True, istream=subprocess.PIPE, env=self.environment
        )
        process, started.proc = started.proc, None  # else it is killed when `started` goes
        return cast("subprocess.Popen[bytes]", process)

    def start_apart(self, *arguments: str) -> None:
        """Run a command in the background. It may outlive us, and nobody hears of its outcome."""
        nothing = subprocess.DEVNULL
        with suppress(OSError):
            process = subprocess.Popen(
                [shutil.which("git") or "git", *arguments],
                cwd=self.top,
                stdin=nothing,
                stdout=nothing,
                stderr=nothing,
                start_new_session=True,
            )
            Thread(target=process.wait, daemon=True).start()

    def run(self, *arguments: str, stdin: bytes = b"") -> bytes:
        status, output, messages = self.call(*arguments, stdin=stdin)
        if status:
            raise GitFailed(_command(arguments), output.decode(errors="replace") + messages)
        return output

    def ask(self, *arguments: str) -> str | None:
        """The answer to a question, or None where git has none."""
        status, output, _ = self.call(*arguments)
        return None if status else output.decode(errors="replace").strip()

    def commit_of(self, ref: str) -> str | None:
        return self.ask("rev-parse", "--quiet", "--verify", "--end-of-options", f"{ref}^{{commit}}")

    def blob(self, commit: str, path: str) -> bytes | None:
        status, data, _ = self.call("cat-file", "blob", f"{commit}:{path}")
        return None if status else data

    def lines(self, *arguments: str) -> list[str]:
        return (self.ask(*arguments) or "").splitlines()

    def fork(self, one: str, other: str) -> str | None:
        """The latest commit that both have."""
        return self.ask("merge-base", one, other)

    def incoming(self, commit: str) -> list[str]:
        """The paths that merging a commit may change."""
        if fork := self.fork("HEAD", commit):
            return self.paths("diff", "--name-only", "--no-renames", fork, commit)
        return self.paths("ls-tree", "-r", "--name-only", commit)

    def once_had(self, commit: str, path: str) -> bool:
        """Whether the file on disk is one that the commit, or one before it, had."""
        blob = self.ask("hash-object", "--", path)
        search = ("log", "-1", "--format=%h", f"--find-object={blob}", commit)
        return bool(blob and self.ask(*search, "--", f":(literal){path}"))

    def is_ancestor(self, older: str, newer: str) -> bool:
        return self.ask("merge-base", "--is-ancestor", older, newer) is not None

    def under_way(self) -> str | None:
        """The git command that was begun and not finished, if any."""
        return next(
            (word for name, word in _UNDER_WAY.items() if (self.folder / name).exists()), None
        )

    def branch(self) -> str | None:
        """None on a detached HEAD."""
        return self.ask("symbolic-ref", "--quiet", "--short", "HEAD")

    @cached_property
    def identity(self) -> Identity:
        """The user's git identity. With none set, the login name stands in."""
        if found := self.ask("-c", "user.useConfigOnly=true", "var", "GIT_AUTHOR_IDENT"):
            name, _, rest = found.partition(" <")
            identity = Identity(name, rest.partition(">")[0], configured=True)
        else:
            name = self.ask("config", "user.name") or _login_name()
            email = self.ask("config", "user.email") or os.environ.get("EMAIL")
            identity = Identity(name, email or f"{_login_name()}@localhost", configured=False)
            self.environment |= {"GIT_AUTHOR_NAME": name, "GIT_AUTHOR_EMAIL": identity.email}
        if not self.ask("-c", "user.useConfigOnly=true", "var", "GIT_COMMITTER_IDENT"):
            self.environment |= {"GIT_COMMITTER_NAME": name, "GIT_COMMITTER_EMAIL": identity.email}
        return identity

    def on_paths(self, *arguments: str, paths: Iterable[str]) -> None:
        """Run a command on exactly these paths, whatever characters they hold."""
        listing = b"".join(os.fsencode(f":(literal){path}") + b"\0" for path in paths)
        if listing:
            self.run(*arguments, "--pathspec-from-file=-", "--pathspec-file-nul", stdin=listing)

    def paths(self, *arguments: str, under: Sequence[str] = ()) -> list[str]:
        """The paths that a listing command prints."""
        batches: list[list[str]] = [[]]
        room = _PATHS_AT_ONCE
        for path in (f":(literal){path}" for path in under):
            if len(path) > room:
                batches.append([])
                room = _PATHS_AT_ONCE
            batches[-1].append(path)
            room -= len(path) + 3
        output = b"".join(self.run(*arguments, "-z", "--", *batch) for batch in batches)
        return [os.fsdecode(path) for path in output.split(b"\0") if path]

    def tag(self, name: str, message: str, commit: str = "HEAD") -> None:
        _ = self.identity
        arguments = ("tag", "--annotate", "--cleanup=whitespace", "--file=-", "--", name, commit)
        self.run(*arguments, stdin=message.encode())

    def begin_merge(self, commit: str, settled: Collection[str]) -> None:
        """Merge without committing. Conflicts in the `settled` paths are left to the caller."""
        options = ("--no-commit", "--no-ff", "--no-autostash", "--no-rerere-autoupdate")
        unrelated = () if self.fork("HEAD", commit) else ("--allow-unrelated-histories",)
        _, output, messages = self.call("merge", *options, *unrelated, commit)
        if self.under_way() != "merge":
            raise GitFailed("merge", output.decode(errors="replace") + messages)
        if conflicts := [path for path in self.unmerged() if path not in settled]:
            raise Conflict(
                f"both sides changed {listed(conflicts)}, and git cannot join the changes. "
                "Nothing was changed.\n"
                f"Run `git merge {' '.join([*unrelated, commit[:10]])}`, mend and `git add` what "
                "is named here, then run ",
                Command("sync"),
                " to finish.",
            )

    def merged_text(self, base: bytes, ours: bytes, theirs: bytes) -> bytes | None:
        """Two edits of a text joined line by line, or None if they collide."""
        import tempfile

        with tempfile.TemporaryDirectory() as folder:
            paths = [Path(folder, name) for name in ("ours", "base", "theirs")]
            for path, data in zip(paths, (ours, base, theirs), strict=True):
                path.write_bytes(data)
            status, output, _ = self.call("merge-file", "--stdout", *map(str, paths))
        return None if status else output

    def unmerged(self) -> list[str]:
        return sorted(set(self.paths("diff", "--name-only", "--diff-filter=U")))

    def abort_merge(self, incoming: Collection[str]) -> None:
        """Take back a merge, however far it got. It began on a clean index and clean paths."""
        staged = self.paths("diff", "--cached", "--name-only", "--no-renames", "HEAD")
        paths = {*staged, *self.unmerged(), *incoming}
        self.ask("merge", "--quit")
        self.on_paths("reset", "--quiet", "HEAD", paths=paths)
        known = set(self.paths("ls-files")) & paths
        self.on_paths("checkout", "--quiet", "HEAD", paths=known)
        for path in paths - known:
            if not (self.top / path).is_dir():
                (self.top / path).unlink(missing_ok=True)

    def blob_ids(self, commit: str, folder: str) -> dict[str, bytes]:
        """The files below a folder in a commit, by their paths from that folder."""
        listing = self.run("ls-tree", "-r", "-z", "--full-tree", f"{commit}^{{tree}}", "--", folder)
        entries = (line.split(b"\t", 1) for line in listing.split(b"\0") if b" blob " in line)
        return {
            os.fsdecode(path)[len(folder) + 1 :]: details.split()[2] for details, path in entries
        }

    def files_at(self, commit: str, folder: str) -> Mapping[str, bytes]:
        ids = self.blob_ids(commit, folder)
        wanted = b"".join(blob + b"\n" for blob in ids.values())
        stream = io.BytesIO(self.run("cat-file", "--batch", stdin=wanted))
        return {path: stream.read(int(stream.readline().split()[2]) + 1)[:-1] for path in ids}


def _command(arguments: Sequence[str]) -> str:
    return next(word for word in arguments if not word.startswith("-") and "=" not in word)


def _login_name() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "unknown"
