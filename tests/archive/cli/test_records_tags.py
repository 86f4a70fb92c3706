from pathlib import Path

import pytest

from tests.archive.finding_aids import KEYWORD, PLACE, holdings, stored
from tests.support import files_of, git
from vocab_tool.archive import record_checks
from vocab_tool.queries.schemes import schemes_in
from vocab_tool.storage.files import DiskFiles

pytestmark = pytest.mark.usefixtures("example")
ACT = "councils-act"
FILE = Path("systematics/records/example.ttl")


def rows(cli, *arguments):
    return cli(*arguments, "--format", "json").json


def changes(cli, *versions):
    return {(row["label"], row["change"]) for row in rows(cli, "impact", *versions)}


def test_a_tag_says_who_chose_it_and_under_which_version(cli, subjects):
    cli("records", "tag", ACT, "Betriebsrat")
    (tag,) = rows(cli, "records", "show", ACT)["tags"]
    assert (tag["by"], tag["chosen_by"], tag["version"]) == ("Tester", "person", "1.0")
    assert (tag["concept"], tag["version_id"]) == (KEYWORD + "works-council", subjects.log()[0].id)
    assert git("show", "--name-only", "--format=") == FILE.as_posix()
    assert "No change" in cli("records", "tag", ACT, "works council").out


def test_a_merged_keyword_is_stale_until_retag_mends_it(cli):
    cli("records", "tag", ACT, "works council")
    assert "touches 1 record" in cli("merge", "works council", "--into", "trade union").out
    assert [row["status"] for row in rows(cli, "cq", 8, ACT)] == ["stale"]
    (row,) = rows(cli, "impact")
    assert (row["record"], row["concept"]) == (stored(ACT).iri, KEYWORD + "works-council")
    assert (row["change"], row["replaced_by"]) == ("merged", [KEYWORD + "trade-union"])
    cli("records", "retag")
    assert [(r["label"], r["status"]) for r in rows(cli, "cq", 8, ACT)] == [
        ("trade union", "valid")
    ]
    assert rows(cli, "cq", 8) == rows(cli, "impact") == []


def test_retag_follows_successors_through_many_versions_in_one_commit(cli, subjects):
    subjects.merge("strike", "putsch")
    subjects.merge("putsch", "tax")
    subjects.promote("tax")
    head = git("rev-parse", "HEAD")
    cli("records", "retag")
    assert git("rev-parse", "HEAD~") == head
    assert stored("pickets").concepts == [PLACE + "berlin", subjects.concept("tax").iri]


def test_a_split_and_a_deletion_wait_for_a_person(cli, subjects):
    subjects.split("strike", ["walkout", "lockout"])
    subjects.delete("lockout")
    subjects.delete("rickets")
    out = cli("records", "retag").out
    assert "A person has to decide on 3 tags" in out
    assert '"rickets" was deleted in subjects 1.3 and has no successor' in out
    cli("records", "retag", "strike", "--to", "walkout")
    cli("records", "untag", "meals", "rickets")
    assert stored("pickets").tags[1].chosen_by == "person"
    assert rows(cli, "cq", 8) == []


def test_impact_names_each_kind_of_change_between_two_versions(cli, subjects):
    subjects.move("amnesty", to="courts")
    subjects.promote("political party")
    subjects.deprecate("influenza")
    subjects.rename("prison", "gaol")
    assert changes(cli, "1.0", "1.1") == {("amnesty", "moved")}
    stale = {("political party", "promoted"), ("influenza", "deprecated")}
    assert changes(cli, "1.1") == changes(cli) == stale
    assert "older version first" in cli("impact", "1.2", "1.0", status=1).err


def test_impact_alone_has_the_latest_moves_of_earlier_tags(cli, subjects):
    assert changes(cli) == set()
    subjects.move("amnesty", to="courts")
    cli("records", "tag", ACT, "amnesty")
    assert [row["id"] for row in rows(cli, "impact")] == ["example/amnesty"]


def test_a_restored_keyword_is_valid_again(cli, subjects):
    subjects.delete("strike")
    assert "was deleted" in cli("records", "tag", ACT, "strike", status=1).err
    subjects.restore("strike")
    assert rows(cli, "cq", 8) == []


def test_a_dry_run_says_how_many_records_a_change_would_touch(cli):
    before = files_of()
    assert "would touch 3 records" in cli("delete", "unemployment", "--dry-run").out
    assert "would touch no record" in cli("delete", "cavalry", "--dry-run").out
    assert files_of() == before


def test_with_no_records_nothing_speaks_of_them(cli):
    cli("records", "remove", "example")
    assert "record" not in cli("delete", "strike").out
    assert rows(cli, "impact") == rows(cli, "records", "list") == rows(cli, "cq", 8) == []


def test_a_list_includes_what_is_tagged_below(cli):
    def ids(*arguments):
        return [
            row["id"].removeprefix("example/") for row in rows(cli, "records", "list", *arguments)
        ]

    assert ids("--tagged", "Bavaria") == ["free-corps", "raid", "meetings"]
    assert ids("--tagged", "Bavaria", "--tagged", "police") == ["free-corps", "raid"]
    assert ids("--in", "relief") == ["relief", "kitchens", "widows", "influenza", "meals"]
    assert ids("einfuhrung", "--untagged") == [ACT]
    assert len(ids()) == 30


def test_suggestions_are_ranked_and_accepted_as_the_programs(cli):
    found = rows(cli, "records", "suggest", "influenza", "--min-score", "0.1")
    assert [(row["label"], row["words"], row["field"]) for row in found] == [
        ("hospital", "Hospitals", "title"),
        ("Stuttgart", "Stuttgart", "description"),
        ("physician", "physicians", "description"),
    ]
    cli("records", "suggest", "influenza", "--accept", "--min-score", found[0]["score"])
    assert len(stored("influenza").tags) == 2
    tag = stored("influenza").tags[0]
    assert (tag.concept, tag.chosen_by, tag.via) == (KEYWORD + "hospital", "program", "suggestion")
    cli("records", "untag", "influenza", "hospital")
    assert "hospital" not in {row["label"] for row in rows(cli, "records", "suggest", "influenza")}


def test_a_stale_tag_is_a_warning_with_its_remedy(cli, subjects):
    subjects.merge("strike", "putsch")
    report = rows(cli, "validate")
    (finding,) = (each for each in report["findings"] if each["check"] == "stale-tag")
    assert (finding["concept"], finding["severity"]) == (KEYWORD + "strike", "warning")
    assert "a tag of 2 records" in finding["message"]
    assert "systematics records retag" in cli("validate").out


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("a ardo:Volume", "a ardo:Volume, ardo:Archive", "is more than one of"),
        ("a ardo:Volume", "a ardo:Portfolio", "is a portfolio, but belongs"),
        ("_to <https://example.org/records/example/metal-strike>", "_to <urn:x>", "no record"),
        (
            "_to <https://example.org/records/example/metal-strike>",
            "_to <https://example.org/records/example/pickets>",
            "belongs to itself",
        ),
        ('"AUDIO"', '"SMELL"', "needs one media type"),
        ("a ardo:Film", "a ardo:Keyword", "not one of scan"),
        ("a ardo:Signature", "a ardo:Film", "no signature"),
        (
            f"tagged_with <{KEYWORD}influenza>",
            'tagged_with "flu"',
            "a text in the place of a concept",
        ),
    ],
)
def test_the_shapes_find_what_a_hand_edit_broke(old, new, message):
    assert not list(record_checks.structure(holdings()))
    FILE.write_bytes(FILE.read_bytes().replace(old.encode(), new.encode(), 1))
    (fault,) = record_checks.structure(holdings())
    assert message in fault.message


def test_the_name_of_a_promoted_keyword_means_its_successor(cli, subjects):
    subjects.promote("strike")
    cli("records", "tag", ACT, "strike")
    assert len(rows(cli, "records", "list", "--tagged", "strike")) == 3
    assert len(rows(cli, "cq", 2, "strike")) == 3


def test_retagging_a_merged_keyword_by_name_leaves_its_successors_records_alone(cli, subjects):
    subjects.merge("rickets", "influenza")
    cli("records", "retag", "rickets", "--to", "hygiene")
    assert KEYWORD + "hygiene" in stored("meals").concepts
    assert stored("influenza").concepts == [KEYWORD + "influenza"]


def test_tags_follow_a_scheme_to_its_new_base(cli):
    cli("set-base", "https://archive.example/subjects/")
    cli("records", "retag")
    assert stored("influenza").concepts == ["https://archive.example/subjects/keyword/influenza"]


def test_a_broken_records_file_does_not_fail_an_edit_of_the_scheme(cli):
    FILE.write_bytes(FILE.read_bytes().replace(b'"School meals"', b'"School meals'))
    assert (
        "cannot be counted: systematics/records/example.ttl, line" in cli("delete", "rickets").out
    )


def test_a_tag_with_no_successor_is_taken_off_all_its_records(cli):
    cli("delete", "strike")
    assert "or --remove" in cli("records", "retag").err
    assert "2 records" in cli("records", "retag", "strike", "--remove").out
    assert rows(cli, "impact") == [] and stored("pickets").concepts == [PLACE + "berlin"]
    cli("records", "retag", "tax", "--remove", "--to", "judge", status=2)
    cli("records", "retag", "--remove", status=2)


def test_a_title_is_found_without_its_closing_full_stop(cli):
    Path("list.csv").write_text("title\nLetters to his wife.\n")
    cli("records", "import", "list.csv")
    cli("records", "tag", "Letters to his wife", "prison")
    assert stored("Letters to his wife.").concepts == [KEYWORD + "prison"]


def test_impact_gives_the_version_that_last_retired_a_concept(cli, subjects):
    def versions(*span):
        return {r["version"] for r in rows(cli, "impact", *span) if r["change"] == "deprecated"}

    subjects.deprecate("strike")
    subjects.restore("strike")
    subjects.deprecate("strike")
    subjects.deprecate("strike", replaced_by=["putsch"])
    assert (versions(), versions("1.0", "1.1")) == ({"1.3"}, {"1.1"})
    assert (versions("1.1"), versions("1.3")) == ({"1.3"}, set())
    subjects.set_base("https://example.org/moved/")
    fates = schemes_in(DiskFiles(Path("systematics"))).fates
    assert fates["https://example.org/moved/keyword/strike"].version == "1.3"
