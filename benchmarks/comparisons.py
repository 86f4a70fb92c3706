"""What is measured, beside what, and against which target."""

from __future__ import annotations

import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from benchmarks import editing, generate
from benchmarks.measuring import Figure, Job, in_turn
from benchmarks.workspaces import PROJECT, imported, megabytes, program, run, variant, workspace

_CURRENT = "systematics/subjects/current.ttl"
_EDIT = "add-keyword gendarmerie --under S1"
_LOAD = "import sys, rdflib; rdflib.Graph().parse(sys.argv[1])"
_GRAPH_DIFF = (
    "import sys, rdflib, rdflib.compare as c; "
    "c.graph_diff(*(rdflib.Graph().parse(file) for file in sys.argv[1:]))"
)
_WHOLE = (
    *("import inputs/scheme.ttl", "tree", "validate", "release", "verify", "export"),
    "sparql 'ASK { ?s ?p ?o }'",
)
_QUESTIONS = (
    *("cq 1 'R 0-0-0'", "cq 2 K5", "cq 3 'Fonds 0'", "cq 5 'R 0-0-0'", "cq 8", "impact 1.0"),
    "cq place-frequency",
)
_ON_RECORDS = (
    *("merge K5 --into K6", "cq 2 K5", "cq 8", "impact 1.0", "records retag"),
    *("records list --tagged S1", "validate"),
)
_WRITING = (
    "add-keyword",
    "merge",
    "revert",
    "release",
    "import",
    "apply",
    "fix",
    "records retag",
    "records tag",
)


@dataclass(frozen=True)
class Bench:
    work: Path
    runs: int
    releases: tuple[Path, Path] | None
    workbook: Path | None
    voc4cat: Path | None

    def shapes(self) -> Path:
        """The built-in shapes for a scheme, in one file."""
        texts = ((PROJECT / "shapes" / name).read_bytes() for name in ("skos.ttl", "ardo.ttl"))
        (self.work / "shapes.ttl").write_bytes(b"\n".join(texts))
        return self.work / "shapes.ttl"

    def faster(self, name: str, ours: Job, other: Job, target: float) -> Row:
        mine, theirs = in_turn([ours, other], self.runs)
        return _faster(name, mine, theirs, target)

    def slower(
        self, name: str, large: Job, small: Job, most: float, *, memory: bool = False
    ) -> Row:
        big, little = in_turn([large, small], self.runs)
        ratios = [big.seconds / little.seconds] + [big.megabytes / little.megabytes] * memory
        told = ", ".join(f"{ratio:.1f}x" for ratio in ratios)
        return Row(name, str(big), str(little), told, f"at most {most}x", max(ratios) <= most)


@dataclass(frozen=True)
class Row:
    job: str
    ours: str
    beside: str
    ratio: str
    target: str
    met: bool


def _faster(name: str, mine: Figure, theirs: Figure, target: float) -> Row:
    ratio = theirs.seconds / mine.seconds
    return Row(name, str(mine), str(theirs), f"{ratio:.1f}x faster", f"{target}x", ratio >= target)


def ours(folder: Path, line: str, *, is_warm: bool = True) -> Job:
    command = [program("systematics"), *shlex.split(line)]
    writes = line.startswith(_WRITING)
    warming = [*command, "--dry-run"] if writes else command
    return Job(folder, [command], writes, warming=[warming] if is_warm else [])


def example(bench: Bench) -> Iterator[Row]:
    """The example, beside starting Python and loading pySHACL"""
    folder = Path(tempfile.mkdtemp(dir=bench.work))
    run(folder, "init", "--example")
    load = Job(folder, [[sys.executable, "-c", "import pyshacl"]])
    line = "add-keyword gendarmerie --under police"
    added, tree, loading = in_turn([ours(folder, line), ours(folder, "tree"), load], bench.runs)
    for name, figure, most in ((line, added, 1), ("tree", tree, 0.33)):
        ratio = f"{figure.seconds / loading.seconds:.1f}x"
        yield Row(
            f"`{name}`", str(figure), str(loading), ratio, f"{most} s", figure.seconds <= most
        )


def edit(bench: Bench) -> Iterator[Row]:
    """One edit, beside the plain way"""
    for concepts, target in ((1_000, 5), (10_000, 30), (100_000, 90)):
        folder, script = workspace(bench.work, concepts), PROJECT / "benchmarks" / "plain_way.py"
        plain = [sys.executable, script, _CURRENT, bench.shapes(), f"{generate.BASE}S1", "new"]
        other = Job(folder, [plain], writes=True)
        yield bench.faster(f"{concepts:,} concepts", ours(folder, _EDIT), other, target)


def floor(bench: Bench) -> Iterator[Row]:
    """One edit, beside the floor"""
    for concepts in (1_000, 10_000, 100_000):
        folder, script = workspace(bench.work, concepts), PROJECT / "benchmarks" / "floor.py"
        least = Job(folder, [[sys.executable, script, _CURRENT]], writes=True)
        yield bench.slower(f"{concepts:,} concepts", ours(folder, _EDIT), least, 2)


def rule(bench: Bench) -> Iterator[Row]:
    """One edit at 10,000 concepts with the example house rule, beside one without"""
    folder, example = workspace(bench.work, 10_000), PROJECT / "shapes" / "house-rule.example.ttl"
    ruled = variant(folder, "rule", "commit", rule=example)
    yield bench.slower(f"`{_EDIT}`", ours(ruled, _EDIT), ours(folder, _EDIT), 2.5)


def size(bench: Bench) -> Iterator[Row]:
    """Looking at 100,000 concepts, beside 1,000"""
    small, large = (workspace(bench.work, number) for number in (1_000, 100_000))
    for line in ("show K5", "search bagozu", "diff", "status", "cq 10", "cq 11 S1"):
        yield bench.slower(f"`{line}`", ours(large, line), ours(small, line), 2.5)


def few(bench: Bench) -> Iterator[Row]:
    """Five records among 210,000, beside five among 21,000"""
    tags = (f"records tag 'R {aid}-0-0' rare" for aid in range(5))
    steps = ("add-keyword rare --under S1", *tags, "move rare --to S2")
    small, large = (
        variant(workspace(bench.work, 1_000, records=n), "rare", *steps) for n in (21_000, 210_000)
    )
    for line in (
        "cq 2 rare",
        "records show 'R 0-0-0'",
        "records tag 'R 0-0-1' rare",
        "impact previous",
    ):
        yield bench.slower(f"`{line}`", ours(large, line), ours(small, line), 2.5)


def editor(bench: Bench) -> Iterator[Row]:
    """The editor at 100,000 concepts: one request, and an edit beside the command"""
    folder = workspace(bench.work, 100_000)
    with editing.running(folder, [program("systematics")]) as timed:
        for name, requests in editing.LOOKS.items():
            seconds = timed(requests, bench.runs)
            yield Row(name, f"{seconds:.3f} s", "", "", "0.1 s", seconds < 0.1)
        seconds = timed(editing.edit, bench.runs)
    (command,) = in_turn([ours(folder, _EDIT)], bench.runs)
    ratio = seconds / command.seconds
    yield Row(
        "a saved edit", f"{seconds:.2f} s", str(command), f"{ratio:.1f}x", "at most 1x", ratio <= 1
    )


def cold(bench: Bench) -> Iterator[Row]:
    """The first command in a clone of 100,000 concepts, beside the next"""
    folder, clone = workspace(bench.work, 100_000), Path(tempfile.mkdtemp(dir=bench.work))
    subprocess.run(["git", "clone", "--quiet", folder, clone], check=True)
    for line in ("show K5", _EDIT):
        first = replace(ours(clone, line, is_warm=False), writes=True)
        slow, quick = in_turn([first, ours(folder, line)], bench.runs)
        yield Row(f"`{line}`", str(slow), str(quick), "", "", True)


def packed(bench: Bench) -> Iterator[Row]:
    """`.git` at 100,000 concepts after 100 edits, beside after the import"""
    folder = imported(bench.work, workspace(bench.work, 100_000) / "inputs" / "scheme.ttl")
    before = megabytes(folder / ".git")
    for number in range(100):
        run(folder, "add-keyword", f"new {number}", "--under", "S1")
    while (folder / ".git" / "gc.pid").exists():
        time.sleep(1)
    after, index = megabytes(folder / ".git"), megabytes(folder / ".git" / "systematics")
    sizes = f"{after:.0f} MB, of which the index has {index:.0f}", f"{before:.0f} MB"
    yield Row("`.git`", *sizes, f"{after / before:.1f}x", "at most 10x", after <= 10 * before)


def real(bench: Bench) -> Iterator[Row]:
    """Real files, beside other tools"""
    if bench.releases:
        folder, latest = imported(bench.work, *bench.releases), bench.releases[1]
        other = Job(folder, [[sys.executable, "-c", _GRAPH_DIFF, *bench.releases]])
        yield bench.faster("`diff`, beside `graph_diff`", ours(folder, "diff"), other, 15)
        mine = Job(folder, [[program("systematics"), "validate", latest, "--all"]], statuses=(0, 1))
        pyshacl = [program("pyshacl"), "-s", bench.shapes(), latest]
        other = Job(folder, [pyshacl, [program("skosify"), latest]], statuses=(0, 1))
        yield bench.faster("`validate --all`, beside `pyshacl`, then `skosify`", mine, other, 2)
    if bench.workbook and bench.voc4cat:
        folder = Path(tempfile.mkdtemp(dir=bench.work))
        (folder / "voc4cat.xlsx").write_bytes(bench.workbook.read_bytes())
        config = PROJECT / "benchmarks" / "voc4cat.toml"
        convert = [bench.voc4cat, "convert", "--config", config, "--outdir", "out", "voc4cat.xlsx"]
        other = Job(folder, [convert], writes=True)
        mine = ours(folder, "import voc4cat.xlsx")
        yield bench.faster("`import`, beside `voc4cat convert`", mine, other, 2)


def look(bench: Bench) -> Iterator[Row]:
    """Looking at 10,000 concepts, beside loading the file with rdflib"""
    folder, lines = workspace(bench.work, 10_000), ("show K5", "search bago", "tree")
    load = Job(folder, [[sys.executable, "-c", _LOAD, _CURRENT]])
    *figures, loading = in_turn([*(ours(folder, line) for line in lines), load], bench.runs)
    for line, figure in zip(lines, figures, strict=True):
        yield _faster(f"`{line}`", figure, loading, 6)


def age(bench: Bench) -> Iterator[Row]:
    """1,000 concepts at version 1,000, beside version 10"""
    young, old = (workspace(bench.work, 1_000, versions) for versions in (10, 1_000))
    for line in (_EDIT, "log", "diff", "cq 10", "cq 11 S1", "cq 12"):
        yield bench.slower(f"`{line}`", ours(old, line), ours(young, line), 1.5)


def disk(bench: Bench) -> Iterator[Row]:
    """Files of 1,000 concepts after 1,000 versions, beside ArDO's graph of all versions"""
    folder = workspace(bench.work, 1_000, 1_000)
    mine, git = (megabytes(folder / name) for name in ("systematics", ".git"))
    run(folder, "export", "--as", "ardo", "-o", bench.work / "ardo.ttl")
    theirs = (bench.work / "ardo.ttl").stat().st_size / 1e6
    sizes = f"{mine:.1f} MB, and {git:.1f} MB in `.git`", f"{theirs:.1f} MB"
    yield Row("`systematics/`", *sizes, f"{theirs / mine:.1f}x smaller", "8x", theirs >= 8 * mine)


def apply(bench: Bench) -> Iterator[Row]:
    """`apply` of 1,000 operations, beside one"""
    for concepts in (1_000, 10_000):
        jobs = []
        for number in (1_000, 1):
            file = bench.work / f"{number}-operations.txt"
            file.write_text(generate.operations_text(concepts, number), encoding="utf-8")
            jobs.append(ours(workspace(bench.work, concepts), f"apply {shlex.quote(str(file))}"))
        yield bench.slower(f"{concepts:,} concepts", jobs[0], jobs[1], 3)


def whole(bench: Bench) -> Iterator[Row]:
    """Jobs on a whole scheme of 100,000 concepts, beside 10,000"""
    small, large = (workspace(bench.work, number) for number in (10_000, 100_000))
    for line in _WHOLE:
        yield bench.slower(
            f"`{line}`", ours(large, line, is_warm=False), ours(small, line, is_warm=False), 12
        )


def paper(bench: Bench) -> Iterator[Row]:
    """1,000 concepts and 21,000 records; edits beside those with no records"""
    folder, bare = (workspace(bench.work, 1_000, records=n) for n in (21_000, 0))
    for line in (_EDIT, "merge K5 --into K6"):
        yield bench.slower(f"`{line}`", ours(folder, line), ours(bare, line), 1.5)
    for line in _QUESTIONS:
        (figure,) = in_turn([ours(folder, line)], bench.runs)
        yield Row(f"`{line}`", str(figure), "", "", "about 2 s", figure.seconds < 2.5)


def archive(bench: Bench) -> Iterator[Row]:
    """21,000 records in and out"""
    folder, bare = (workspace(bench.work, 1_000, records=n) for n in (21_000, 0))
    command = [program("systematics"), "records", "import", *sorted(folder.glob("inputs/*.xml"))]
    exports = (f"export --as {model}" for model in ("edm", "rico", "archonto"))
    lines = ("records suggest", "records suggest fonds-3/r3-0-1", *exports)
    jobs = [Job(bare, [command], writes=True), *(ours(folder, line) for line in lines)]
    for line, figure in zip(("records import", *lines), in_turn(jobs, bench.runs), strict=True):
        yield Row(f"`{line}`", str(figure), "", "", "", True)


def records(bench: Bench) -> Iterator[Row]:
    """210,000 records, beside 21,000: time and memory"""
    small, large = (workspace(bench.work, 1_000, records=n) for n in (21_000, 210_000))
    for line in _ON_RECORDS:
        yield bench.slower(f"`{line}`", ours(large, line), ours(small, line), 12, memory=True)


TABLES: dict[str, Callable[[Bench], Iterator[Row]]] = {
    table.__name__: table
    for table in (
        example,
        floor,
        edit,
        rule,
        size,
        few,
        cold,
        editor,
        packed,
        real,
        look,
        age,
        disk,
        apply,
        paper,
        archive,
        whole,
        records,
    )
}
