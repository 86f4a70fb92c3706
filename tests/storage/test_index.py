"""The index saves time, and changes no answer and no byte, whatever state it is in."""

import math
import random
import re
import shutil
import time
import uuid
from datetime import UTC, datetime
from pathlib import Path

import pytest

from tests.random_edits import attempt, random_operation
from tests.support import CASES, files_of, git
from vocab_tool import Workspace
from vocab_tool.archive import record_lookup
from vocab_tool.archive.suggesting import corpus
from vocab_tool.storage import housekeeping, index, snapshot_file, stored_version
from vocab_tool.validation import shacl
from vocab_tool.workspace.reading import overview
from vocab_tool.workspace.store import Store
from vocab_tool.workspace.writing import write_path

RECORD = "example/councils-act"


@pytest.fixture
def indexed(monkeypatch):
    """Switches the index on or off for files of any size."""

    def switch(on=True):
        for module in (stored_version, record_lookup, corpus):
            monkeypatch.setattr(module, "SMALL", 0 if on else math.inf)

    switch()
    return switch


def tables(root="."):
    return sorted(Path(root, ".git/systematics/index").rglob("*.sqlite"))


def spoil(rng, root, earlier):
    """Deletes, cuts, garbles or swaps some tables, or puts an earlier index back."""
    folder, found = root / ".git/systematics/index", tables(root)
    way = rng.randrange(8)
    if way == 0 and earlier.exists():
        shutil.rmtree(folder)
        shutil.copytree(earlier, folder)
    elif way == 1 and found:
        shutil.copytree(folder, earlier, dirs_exist_ok=True)
    if 2 <= way <= 5:
        for path in rng.sample(found, len(found) // 2):
            data = bytearray(path.read_bytes())
            for _ in range(200 if data else 0):
                data[rng.randrange(len(data))] ^= way == 3 and rng.randrange(256)
            path.write_bytes(
                rng.choice(found).read_bytes()
                if way == 4
                else data[: rng.randrange(9000)]
                if way == 2
                else data
            )
    if way != 5:
        return
    for path in found[::2]:
        path.unlink()


class Twins:
    """Two workspaces with the same clock and ids. Only the first has an index."""

    def __init__(self, cli, folder, indexed, monkeypatch):
        self.cli, self.indexed = cli, indexed
        self.roots = [Path(shutil.copytree(folder, folder.with_name(x))) for x in "ab"]
        self.ids, self.step = random.Random(), 0
        monkeypatch.setattr(uuid, "uuid4", lambda: uuid.UUID(int=self.ids.getrandbits(128)))
        clock = type("Clock", (), {"now": staticmethod(lambda: datetime(2030, 1, 1, tzinfo=UTC))})
        monkeypatch.setattr(write_path, "datetime", clock)

    def do(self, action):
        self.step, results = self.step + 1, []
        for root in self.roots:
            self.indexed(root is self.roots[0])
            self.ids.seed(self.step)
            results.append((action(root), files_of(root / "systematics")))
        assert results[0] == results[1]
        return results[0][0]

    def run(self, *arguments):
        def action(root):
            result = self.cli("-C", root, *arguments, status=None)
            text = re.sub(r"\b[0-9a-f]{7}\b", "ID", result.out + result.err)
            return result.status, text.replace(str(root), "")

        return self.do(action)


@pytest.mark.parametrize("seed", range(3))
def test_every_answer_and_byte_is_that_of_the_long_way(cli, example, indexed, monkeypatch, seed):
    rng, twins = random.Random(seed), Twins(cli, example.root, indexed, monkeypatch)
    twins.run("schemes", "edit", "--ids", ["slug", "serial", "serial"][seed])
    twins.do(lambda root: git("branch", "side", cwd=root))
    for step in range(22):
        spoil(rng, twins.roots[0], example.root / "earlier")
        concepts = Workspace.open(twins.roots[1]).scheme().concepts()
        one, kind = rng.choice(concepts), rng.randrange(12)
        if kind == 0:
            branch = rng.choice(["main", "side"])
            twins.do(lambda root, to=branch: git("switch", "--quiet", to, cwd=root))
        elif kind == 1:
            twins.run("sync", rng.choice(["main", "side"]), "--prefer", "ours")
        elif kind == 2:
            for root in twins.roots:
                file = root / "systematics/subjects/current.ttl"
                file.write_text(file.read_text().replace(f'"{one.label}"@en', f'"hand {step}"@en'))
            twins.run("show", one.iri)
            twins.run(rng.choice(["commit", "discard"]), "--scheme", "subjects")
        elif kind == 3:
            twins.run(*rng.choice([["revert"], ["records", "retag"]]))
        elif kind == 4:
            twins.run("records", "tag", RECORD, one.iri)
        else:
            operation = random_operation(rng, concepts, f"fresh {step}")
            twins.do(lambda root, x=operation: bool(attempt(Workspace.open(root).scheme(), x)))
        above = rng.choice([c for c in concepts if c.children]).iri
        looks = [
            *(["show", one.label], ["search", one.label[1:4]], ["search", "fresh"], ["diff"]),
            *(["cq", "10"], ["cq", "11", above], ["cq", "9", above], ["cq", "2", above]),
            *(["tree", above], ["status"], ["impact"], ["records", "show", RECORD]),
            *(["show", one.iri, "--at", "1.0"], ["collections", "list"], ["log", one.iri]),
            *[["records", "suggest", "police", "--format", "json"]] * 2,
        ]
        for look in rng.sample(looks, 5):
            twins.run(*look)
    assert tables(twins.roots[0]) and not tables(twins.roots[1])
    assert twins.run("verify")[0] == 0


@pytest.mark.parametrize("case", sorted(CASES.glob("*.ttl")), ids=lambda path: path.stem)
def test_a_block_read_by_itself_is_what_the_whole_file_says(cli, folder, indexed, case):
    if cli("import", case, status=None).status:
        return
    history = Store.required(folder, print).history()
    whole = snapshot_file.parse_in_full(history.snapshot_data, history.settings)
    stored = history.current
    assert {iri: stored[iri] for iri in whole.subjects()} == whole.statements()
    for _ in range(2):
        stored = Store.required(folder, print).history().current
        assert sorted(stored.concepts()) == sorted(whole.concepts())
        assert (stored.retired(), set(stored.subjects())) == (
            whole.retired(),
            set(whole.subjects()),
        )


def test_a_warm_edit_reads_neither_the_whole_file_nor_pyshacl(cli, example, indexed, monkeypatch):
    def work(label):
        cli("add-keyword", label, "--under", "police")
        cli("rename", label, f"{label} two")
        for look in (["show", label], ["diff"], ["status"], ["cq", "10"], ["cq", "11", "police"]):
            cli(*look, status=None)
        assert label in cli("search", label).out

    work("patrol")
    monkeypatch.setattr(snapshot_file, "parse", None)
    monkeypatch.setattr(shacl, "run", None)
    work("gendarmerie")


def test_a_verdict_is_forgotten_with_another_pyshacl(cli, example, monkeypatch):
    from vocab_tool.validation import builtin_shapes

    cli("add-keyword", "patrol", "--under", "police")
    runs, run = [], shacl.run
    monkeypatch.setattr(shacl, "run", lambda *given: runs.append(1) or run(*given))
    monkeypatch.setattr(shacl, "version", lambda: "99")
    monkeypatch.setattr(builtin_shapes, "_judge", builtin_shapes._judge.__wrapped__)
    cli("add-keyword", "gendarmerie", "--under", "police")
    assert runs


def test_an_index_that_cannot_be_written_stops_nothing(cli, example, indexed):
    shutil.rmtree(".git/systematics/index", ignore_errors=True)
    Path(".git/systematics/index").write_text("in the way")
    cli("add-keyword", "patrol", "--under", "police")
    assert "patrol" in cli("search", "patr").out


def test_the_keys_of_the_index_change_only_with_its_edition(cli, example, indexed):
    for look in (["show", "judge"], ["search", "x"], ["status"], ["records", "show", RECORD]):
        cli(*look)
    cli("delete", "judge", "--dry-run")
    rows = [(path.parent.name, list(index.Table(path, print).starting(""))) for path in tables()]
    digest = snapshot_file.digest(repr(rows).encode())[:12]
    assert (index.EDITION.partition(".")[0], digest) == ("1", "1ee0bd6d6754"), "raise index.EDITION"


def test_a_process_that_holds_the_scheme_applies_the_changes(cli, example, indexed, monkeypatch):
    store = Store.required(example.root, print)
    earlier = overview.chronicle(store.history())
    store.history().current.statements()
    cli("merge", "cavalry", "--into", "infantry")
    cli("add-keyword", "patrol", "--under", "police")
    fresh = Store.required(example.root, print).history()
    wanted = fresh.current.statements(), overview.chronicle(fresh)
    monkeypatch.setattr(stored_version, "current", None)
    assert (
        store.history().current.statements(),
        overview.chronicle(store.history(), earlier),
    ) == wanted


def test_large_files_are_packed_in_good_time_and_warned_of(cli, example, monkeypatch):
    git("config", "gc.auto", "6700")
    for name in ("LARGE", "MOST_LOOSE", "NEAR_THE_LIMIT"):
        monkeypatch.setattr(housekeeping, name, 20_000)
    assert "refuse a file of 100 MB" in cli("add-keyword", "patrol", "--under", "police").err
    deadline = time.monotonic() + 60
    while (
        Path(".git/gc.pid").exists() or git("count-objects")[:2] != "0 "
    ) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert git("count-objects").startswith("0 ")
    cli("verify")
