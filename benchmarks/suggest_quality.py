"""How well `records suggest` finds the subjects that indexers chose.

    python -m benchmarks.suggest_quality FOLDER [--weights | --held-out]

FOLDER has a folder for each set, with `vocabulary.*`, `train.csv` and `test.csv`. The first 0, 500
and all rows of `train.csv` are imported with their `keywords`, and `test.csv` without them.

`--held-out` leaves `test.csv` alone, and measures on the last third of `train.csv`: use it while
you change the signals. `--weights` prints the `WEIGHTS` that fit `train.csv` of all sets.
"""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
from math import log2
from pathlib import Path

from vocab_tool.archive.suggesting import regression
from vocab_tool.archive.suggesting.corpus import Corpus
from vocab_tool.archive.suggesting.experience import lessons_of
from vocab_tool.archive.suggesting.signals import CALIBRATION, WEIGHTS
from vocab_tool.archive.suggesting.suggester import Suggester
from vocab_tool.archive.workspace.changing import holdings_of, schemes_of
from vocab_tool.workspace.store import Store

SIZES = (0, 500, None)
LEAST_SCORES = (0.3, 0.5, 0.8)
RANKS = 5


def run(folder, *arguments):
    command = [sys.executable, "-m", "vocab_tool", *map(str, arguments)]
    return subprocess.run(command, cwd=folder, check=True, capture_output=True).stdout


def read(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def import_rows(folder, name, rows, columns):
    with (folder / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, columns, extrasaction="ignore")
        writer.writeheader()
        writer.writerows(rows)
    run(folder, "records", "import", f"{name}.csv")


def measure(source, *, held_out=False, sizes=SIZES):
    """For each size, the suggestions of each test record as pairs of score and being right, with
    how many subjects it has."""
    train, columns = read(source / "train.csv"), ["id", "title", "language"]
    cut = len(train) * 2 // 3
    train, test = (train[:cut], train[cut:]) if held_out else (train, read(source / "test.csv"))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run(folder, "import", next(source.resolve().glob("vocabulary.*")))
        import_rows(folder, "test", test, columns)
        listed = json.loads(run(folder, "records", "list", "--in", "test", "--format", "json"))
        right = {
            x["id"]: set(row["keywords"].split(";")) for x, row in zip(listed, test, strict=True)
        }
        for size in sizes:
            if size != 0:
                import_rows(folder, "train", train[:size], [*columns, "keywords"])
            found = {record: [] for record in right}
            for each in json.loads(run(folder, "records", "suggest", "test", "--format", "json")):
                found[each["id"]].append((each["score"], each["concept"] in right[each["id"]]))
            yield len(train[:size]), [(found[record], len(right[record])) for record in right]


def ndcg(results):
    gains = [1 / log2(rank + 2) for rank in range(RANKS)]
    scores = [
        sum(gain for gain, (_, is_right) in zip(gains, found, strict=False) if is_right)
        / sum(gains[:subjects])
        for found, subjects in results
    ]
    return sum(scores) / len(scores)


def from_score(results, least):
    """How many there are, their mean score, and the share that is right."""
    found = [each for suggestions, _ in results for each in suggestions if each[0] >= least]
    return len(found), *(sum(each[at] for each in found) / max(len(found), 1) for at in (0, 1))


def table(sources, *, held_out):
    print("From a score on: the mean score / the share that is right (how many)\n")
    print(
        f"| set | tagged | nDCG@{RANKS} | " + " | ".join(f"from {x}" for x in LEAST_SCORES) + " |"
    )
    print("| --- " * (3 + len(LEAST_SCORES)) + "|")
    for source in sources:
        for size, results in measure(source, held_out=held_out):
            cells = (from_score(results, least) for least in LEAST_SCORES)
            shown = " | ".join(f"{a:.2f} / {b:.2f} ({n:,})" if n else "none" for n, a, b in cells)
            print(f"| {source.name} | {size:,} | {ndcg(results):.3f} | {shown} |", flush=True)


def weights(sources):
    """Small groups stand for a young workspace, and groups of one for a workspace with no tags."""
    rows = []
    for source in sources:
        with tempfile.TemporaryDirectory() as name:
            run(name, "import", next(source.resolve().glob("vocabulary.*")))
            run(name, "records", "import", source.resolve() / "train.csv")
            store = Store(Path(name), print)
            corpus = Corpus(holdings_of(store))
            suggester, lessons = (
                Suggester(corpus, schemes_of(store)),
                lessons_of(corpus.teaching, {}),
            )
            for size, total in ((1, 1200), (8, 400), (50, 600), (500, 500), (len(lessons), 600)):
                for start in range(0, total, size):
                    rows += suggester.rows(lessons[start : start + size], total)
    fitted = regression.fit(rows, [*WEIGHTS.values()], 1)
    for name, weight in zip(WEIGHTS, fitted, strict=True):
        print(f"{json.dumps(name)}: {weight:.2f},")
    calibration = regression.calibration_for(rows, fitted, CALIBRATION, 1)
    print(f"CALIBRATION = {[round(each, 2) for each in calibration]}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--weights", action="store_true")
    parser.add_argument("--held-out", action="store_true")
    options = parser.parse_args()
    sets = sorted(path.parent for path in options.folder.glob("*/train.csv"))
    if options.weights:
        weights(sets)
    else:
        table(sets, held_out=options.held_out)
