"""What `records suggest` learns, from what, and what its scores mean."""

import csv
import random
import re
import shutil
from datetime import UTC, datetime
from pathlib import Path

import pytest

from benchmarks import suggest_quality
from tests.archive.finding_aids import KEYWORD, ead, ead_file, index, stored, unit
from tests.archive.test_internal import CLOSED, public_tags, scope
from tests.support import data, git
from vocab_tool.archive.record_files import RecordsFile
from vocab_tool.archive.suggesting import corpus, regression, vocabulary
from vocab_tool.storage import stored_version
from vocab_tool.workspace.writing import write_path

NEW = "Krupp foundry in May"
KRUPP = ["Krupp foundry walkers", "Krupp foundry gates", "Events at the Krupp foundry"]
OTHERS = [("Soup for Moabit", "hospital"), ("Moabit wards", "hospital"), ("Tariffs", "tax")]


@pytest.fixture(autouse=True)
def no_records(example, cli):
    cli("records", "remove", "example")


def sheet(cli, name, rows, *options, columns=("title", "keywords")):
    with Path(f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([columns, *rows])
    cli("records", "import", f"{name}.csv", *options)


@pytest.fixture
def taught(cli):
    sheet(cli, "old", [*((title, "strike") for title in KRUPP), *OTHERS])
    sheet(cli, "new", [(NEW, ""), ("Krupp foundry in June", "")])


def suggested(cli, record=NEW, *options):
    found = cli("records", "suggest", record, "--format", "json", *options).json
    return {row["label"]: row for row in found}


def score(cli, label, record=NEW):
    return suggested(cli, record).get(label, {}).get("score", 0)


def test_a_tag_of_similar_records_is_suggested_and_they_are_named(taught, cli):
    best = next(iter(suggested(cli).values()))
    assert (best["label"], best["words"]) == ("strike", "") and best["score"] > 0.5
    assert {stored(each).title for each in best["similar"]} == set(KRUPP)
    assert 'strike  a tag of "Krupp foundry' in cli("records", "suggest", NEW).out


def test_an_id_finds_the_record_that_its_title_or_iri_does(taught, cli):
    found = suggested(cli)
    assert found == suggested(cli, found["strike"]["id"]) == suggested(cli, stored(NEW).iri)


def test_every_suggestion_says_why(taught, cli):
    sheet(cli, "more", [("Prisons and political murderers in Berlin", "")])
    why = {label: row["why"] for label, row in suggested(cli, "more").items()}
    assert why["prison"] == '"Prisons" in the title'
    assert why["political murder"] == 'close to "political murderers" in the title'
    assert why["Prussia"] == 'broader than "Berlin"'
    assert why["strike"] == "a frequent tag"


def test_the_faint_ones_are_counted_and_can_be_listed(taught, cli):
    brief = cli("records", "suggest", NEW)
    assert "hospital" not in brief.out and "--min-score 0 lists them" in brief.err
    assert "hospital" in cli("records", "suggest", NEW, "--min-score", 0).out


def test_without_a_score_the_likely_ones_and_all_labels_are_accepted(taught, cli):
    sheet(cli, "more", [("Krupp foundry", "On a judge.")], columns=("title", "description"))
    assert "1 of 2. --min-score 0.5" in cli("records", "suggest", "more", "--accept").err
    assert stored("Krupp foundry").concepts == [KEYWORD + "judge", KEYWORD + "strike"]


def test_small_words_make_no_records_similar(cli):
    sheet(
        cli,
        "new",
        [("Minutes of the board", "divorce"), ("Map of the harbour", ""), ("Photos", "")],
    )
    found = suggested(cli, "Map of the harbour")["divorce"]
    assert not found["similar"] and found["score"] < 0.05


def test_one_rejection_does_not_silence_a_label(cli):
    sheet(cli, "new", [("Miners strike gold", ""), ("A strike of miners in May", "")])
    before = score(cli, "strike", "A strike of miners in May")
    cli("records", "tag", "Miners strike gold", "strike")
    cli("records", "untag", "Miners strike gold", "strike")
    assert 0.1 < score(cli, "strike", "A strike of miners in May") < before


def test_an_accepted_suggestion_is_public_while_nothing_changes(cli):
    sheet(
        cli, "new", [("Prisons, Berliner officers and Gewerkschaften of political murderers", "")]
    )
    for language in ("en", "de", "fr"):
        cli("records", "suggest", "--accept", "--min-score", 0, "--lang", language)
    assert "Left out" not in cli("export", "--as", "ardo", "--public").err


@pytest.mark.parametrize("keep", [["--include-internal"], []])
def test_a_tag_with_no_marks_keeps_its_irregular_form_until_text_is_closed(cli, keep):
    def papers(mark):
        return ead_file(unit("Les travaux", scope(f"{mark}Le travail des enfants")))

    cli("add-keyword", "travail", "--under", "police")
    cli("records", "import", papers(""))
    cli("records", "suggest", "Les travaux", "--accept")
    file = Path("systematics/records/papers.ttl")
    file.write_text(re.sub(r" +sys:drawnFrom [^;]*;\n", "", file.read_text()))
    cli("commit")
    cli("records", "import", ead_file(unit("Les travaux")))
    assert "travail" in public_tags(cli)
    cli("records", "import", papers("!"), *keep)
    assert "travail" not in public_tags(cli)


def test_evidence_follows_a_merge_with_or_without_retag(taught, cli):
    before = score(cli, "strike")
    cli("merge", "strike", "--into", "putsch")
    assert score(cli, "putsch") == pytest.approx(before, abs=0.1) and not score(cli, "strike")
    assert not score(cli, "putsch", KRUPP[0]), "retag gives it that one"
    waiting = score(cli, "putsch")
    cli("records", "retag")
    assert score(cli, "putsch") == pytest.approx(waiting, abs=0.1)


def test_the_parts_of_a_split_share_its_evidence_until_people_choose(taught, cli):
    before = score(cli, "strike")
    cli("split", "strike", "--into", "downing of tools", "--into", "lockout")
    assert 0.05 < score(cli, "lockout") == score(cli, "downing of tools") < before
    cli("records", "retag", "strike", "--to", "lockout")
    assert score(cli, "lockout") > 0.5 > 0.05 > score(cli, "downing of tools")


def test_a_deleted_or_retired_concept_is_never_suggested(taught, cli):
    cli("delete", "strike")
    cli("deprecate", "hospital")
    assert suggested(cli).keys() == {"tax"}


def test_a_tag_that_was_taken_off_counts_against(taught, cli):
    before = score(cli, "strike")
    cli("records", "suggest", "Krupp foundry in June", "--accept")
    assert score(cli, "strike") == before, "the program's tags teach nothing"
    cli("records", "untag", "Krupp foundry in June", "strike")
    assert (declined := score(cli, "strike")) < before - 0.08
    cli("records", "tag", "Krupp foundry in June", "strike")
    assert score(cli, "strike") > declined + 0.05


def test_a_label_that_people_turn_down_stops_being_accepted(cli):
    sheet(cli, "new", [(f"Miners strike gold in {town}", "") for town in ("Aa", "Bb", "Cc", "Dd")])
    for town in ("Aa", "Bb", "Cc"):
        cli("records", "tag", f"Miners strike gold in {town}", "strike")
        cli("records", "untag", f"Miners strike gold in {town}", "strike")
    assert 0 < score(cli, "strike", "new") < 0.1
    assert "No change" in cli("records", "suggest", "--accept").out


@pytest.mark.parametrize(
    "closed",
    [
        unit(KRUPP[0], index("strike"), audience="internal"),
        unit("Series", unit(KRUPP[0], index("strike")), audience="internal"),
        unit(KRUPP[0], index("strike").replace("<subject>", f"<subject{CLOSED}>")),
        unit("File", scope(f"!{KRUPP[0]}"), index("strike")),
    ],
)
def test_nothing_is_learnt_from_internal_text(cli, closed):
    sheet(cli, "new", [(NEW, "")])
    cli("records", "import", ead_file(closed), "--include-internal")
    assert not suggested(cli).get("strike", {}).get("similar")
    opened = closed.replace(CLOSED, "")
    cli("records", "import", ead_file(opened), "--include-internal")
    assert suggested(cli)["strike"]["similar"]


def test_the_parts_of_an_internal_record_in_another_file_teach_nothing(cli):
    sheet(cli, "top", [("Closed series", "internal")], columns=("title", "audience"))
    rows = [(KRUPP[0], "strike", stored("Closed series").iri.split("/records/")[1])]
    sheet(cli, "old", rows, columns=("title", "keywords", "parent"))
    sheet(cli, "new", [(NEW, "")])
    assert not suggested(cli)


def test_a_learnt_tag_is_public_while_a_record_that_taught_it_is(taught, cli):
    def is_public():
        return "[internal] putsch" not in cli("records", "show", NEW).out

    cli("records", "suggest", NEW, "--accept")
    cli("merge", "strike", "--into", "putsch")
    cli("records", "retag")
    assert stored(NEW).concepts == [KEYWORD + "putsch"] and is_public()
    assert "drawnFrom" not in cli("export", "--as", "ardo", "--public").out
    for closed in (2, 3):
        rows = [(x, "putsch", "internal" if at < closed else "") for at, x in enumerate(KRUPP)]
        sheet(cli, "old", rows, "--drop-tagged", columns=("title", "keywords", "audience"))
        assert is_public() == (closed == 2)
    assert not public_tags(cli)


def test_a_learnt_tag_goes_with_the_text_that_it_was_drawn_from(taught, cli):
    def papers(mark):
        return ead_file(unit("File", scope(f"{mark}At the Krupp foundry")))

    def is_public():
        return "[internal] strike" not in cli("records", "show", "File").out

    cli("records", "import", papers(""))
    git("branch", "colleague")
    cli("records", "suggest", "File", "--accept", "--min-score", 0.3)
    own = git("branch", "--show-current")
    git("switch", "colleague")
    cli("records", "tag", "File", "tax")
    cli("sync", own)
    cli("records", "import", papers(""))
    assert KEYWORD + "strike" in stored("File").concepts and is_public()
    cli("records", "import", papers("!"), "--include-internal")
    assert not is_public()


@pytest.mark.parametrize(
    ("own", "of_aid", "options", "labels"),
    [
        ("", "", [], set()),
        ("en", "de", [], set()),
        ("fr", "", [], set()),
        ("", "de", [], {"fire"}),
        ("ger", "en", [], {"fire"}),
        ("en", "en", ["--lang", "de"], {"fire"}),
    ],
)
def test_labels_are_sought_in_the_language_of_the_record(cli, own, of_aid, options, labels):
    cli("add-keyword", "fire", "--under", "police", "--set", "label@de=Brand")
    material = f'<langmaterial><language langcode="{own}"/></langmaterial>' if own else ""
    header = f'<profiledesc><langusage><language langcode="{of_aid}"/></langusage></profiledesc>'
    text = ead(unit("A new brand", did=material), eadid="new")
    Path("new.xml").write_text(text.replace("</eadid>", f"</eadid>{header if of_aid else ''}"))
    cli("records", "import", "new.xml")
    found = suggested(cli, "new", *options).values()
    assert {row["concept"].rpartition("/")[2] for row in found} & {"fire"} == labels


def test_the_remark_on_an_unstated_language_can_be_followed(cli):
    sheet(cli, "new", [("Die Gewerkschaften", "")])
    assert "sought in en. --lang chooses de." in cli("records", "suggest").err
    assert "Gewerkschaft" in suggested(cli, "new", "--lang", "de")


def test_english_titles_of_german_material_are_read_as_english(cli):
    titles = ["Letters of the trade union", "Prison and police reports", "Election of the judge"]
    sheet(cli, "new", [(title, "German") for title in titles], columns=("title", "language"))
    assert {"trade union", "prison", "judge"} <= suggested(cli, "new").keys()
    sheet(cli, "other", [("Die Gewerkschaften", "German")], columns=("title", "language"))
    assert "trade union" in suggested(cli, "other")


def test_one_scheme_keeps_its_scores(taught, cli):
    sheet(cli, "more", [("Prisons in Berlin", "")])
    places = suggested(cli, "more", "--scheme", "places")
    assert "prison" not in places and places["Berlin"] == suggested(cli, "more")["Berlin"]


@pytest.mark.parametrize("share", [0.2, 0.85])
def test_a_score_is_how_often_these_indexers_give_the_tag(cli, share):
    rng, labels = random.Random(1), ["strike", "prison", "judge", "hospital", "inflation"]
    chosen = [rng.choice(labels) for _ in range(300)]
    rows = [
        (f"{x} n{n}", f"tax;{x}" if rng.random() < share else "tax") for n, x in enumerate(chosen)
    ]
    sheet(cli, "old", rows)
    sheet(cli, "new", [(f"{label} anew", "") for label in labels])
    scores = [score(cli, label, f"{label} anew") for label in labels]
    assert sum(scores) / len(scores) == pytest.approx(share, abs=0.1)
    cli("records", "suggest", "new", "--accept", "--min-score", 0.6)
    assert sum(len(stored(f"{x} anew").tags) for x in labels) == (10 if share > 0.6 else 5)


def test_a_new_tag_needs_only_its_record_read_again(cli, monkeypatch):
    for module in (corpus, stored_version):
        monkeypatch.setattr(module, "SMALL", 0)
    sheet(
        cli,
        "old",
        [*((f"Krupp foundry n{n}", "strike") for n in range(57)), (NEW, ""), ("K", "judge")],
    )
    suggested(cli)
    monkeypatch.setattr(write_path, "now", lambda: datetime(2100, 1, 1, tzinfo=UTC))
    cli("records", "tag", "K", "tax")
    read, records = [], RecordsFile.records
    with monkeypatch.context() as patch:
        patch.setattr(RecordsFile, "records", lambda *x: (read.append(r) or r for r in records(*x)))
        patch.setattr(regression, "fit", None)
        patch.setattr(vocabulary, "table_of", None)
        warm = suggested(cli)
    assert [record.title for record in read] == ["K"]
    shutil.rmtree(".git/systematics/index")
    assert warm == suggested(cli)


def test_real_titles_are_ranked_and_scored_well():
    ((_, results),) = suggest_quality.measure(data("indexed/ncsu-en"), held_out=True, sizes=[None])
    assert suggest_quality.ndcg(results) > 0.7
    _, expected, right = suggest_quality.from_score(results, 0.5)
    assert expected == pytest.approx(right, abs=0.05)
