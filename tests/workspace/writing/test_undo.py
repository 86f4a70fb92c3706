import pytest

from tests.support import SUBJECTS, advice, files_of, triples

NEW = "https://archive.example/s/"


def stubs(cli):
    """The retired addresses of an export, with their successors."""
    found = {}
    for subject, predicate, value in triples(cli("export").out):
        if predicate.endswith("#deprecated>"):
            found.setdefault(subject[1:-1], set())
        if predicate.endswith("/isReplacedBy>"):
            found.setdefault(subject[1:-1], set()).add(value[1:-1])
    return found


@pytest.mark.parametrize(
    "command",
    [
        ["merge", "cavalry", "--into", "infantry"],
        ["split", "cavalry", "--into", "hussars", "--into", "lancers"],
        ["promote", "cavalry"],
        ["set-base", NEW],
    ],
    ids=lambda command: command[0],
)
def test_reverting_a_revert_brings_the_successors_back(cli, example, command):
    cli(*command)
    done = stubs(cli)
    assert done[SUBJECTS + "keyword/cavalry"]
    cli("revert")
    undone = stubs(cli)

    cli("revert")
    assert stubs(cli) == done
    cli("revert")
    assert stubs(cli) == undone


def test_reverting_a_restore_remembers_the_successor(cli, example):
    cli("merge", "cavalry", "--into", "infantry")
    cli("restore", "cavalry")
    cli("revert")
    assert stubs(cli)[SUBJECTS + "keyword/cavalry"] == {SUBJECTS + "keyword/infantry"}


def test_a_concept_added_since_follows_a_reverted_move_of_house(cli, example):
    cli("set-base", NEW)
    cli("add-keyword", "patrol", "--under", "police")

    cli("revert", "1.1")

    assert stubs(cli)[NEW + "keyword/patrol"] == {SUBJECTS + "keyword/patrol"}


def test_going_back_says_that_it_switches_the_levels(cli, example):
    cli("export", "-o", "all.ttl")
    cli("import", "all.ttl", "--levels", "free")

    assert "`levels` of subjects goes back to strict" in cli("revert", "--to", "1.0").err
    cli("add-keyword", "patrol", "--under", "police")
    assert "setting" not in cli("revert").err


@pytest.mark.parametrize(
    "command",
    [
        ["delete", "cavalry"],
        ["delete", "army > Cavalry"],
        ["rename", "cavalry", "horse"],
        ["edit", "cavalry", "--definition", "On horses."],
        ["move", "cavalry", "--to", "police"],
        ["merge", "cavalry", "--into", "judge"],
        ["deprecate", "cavalry"],
        ["promote", "cavalry"],
    ],
    ids=" ".join,
)
def test_the_name_of_a_merged_concept_does_not_change_the_survivor(cli, example, command):
    cli("merge", "cavalry", "--into", "infantry")
    before = files_of()

    error = cli(*command, status=1).err

    assert 'was merged in version 1.1, and is now only an alternative label of "infantry"' in error
    assert files_of() == before
    cli(*advice(error, "restore"))
    cli(*command)
    assert example.scheme().concept("infantry").label == "infantry"


def test_that_holds_within_one_file_of_commands_and_for_a_retired_concept(cli, example, folder):
    (folder / "job.txt").write_text("merge cavalry --into infantry\ndelete cavalry\n")
    assert '"cavalry" was merged, and' in cli("apply", "job.txt", status=1).err
    cli("deprecate", "cavalry")
    cli("edit", "infantry", "--alt", "cavalry")
    assert '"cavalry" is retired, and' in cli("delete", "cavalry", status=1).err


def test_a_match_by_an_alternative_label_is_said(cli, example):
    cli("set-base", NEW)
    cli("rename", "judge", "magistrate")
    cli("edit", "magistrate", "--alt", "judge")

    assert '"judge" is an alternative label of "magistrate".' in cli("delete", "judge").err
    assert "alternative" not in cli("delete", "cavalry").err


def test_the_log_of_a_merged_concept_is_its_own(cli, example):
    cli("edit", "cavalry", "--definition", "On horses.")
    cli("merge", "cavalry", "--into", "infantry")
    cli("edit", "infantry", "--definition", "On foot.")

    log = cli("log", "cavalry").out

    assert "On horses." in log and "On foot." not in log


def test_a_plain_revert_names_the_version_that_it_undoes(cli, example):
    cli("deprecate", "cavalry")
    cli("records", "tag", "A 2", "infantry")
    first = cli("revert").err
    assert 'latest version, 1.1: Retire keyword "cavalry"' in first and "further back" not in first
    assert "`systematics revert --to VERSION`" in cli("revert").err


def test_restoring_a_merged_concept_says_what_stays_and_how_to_undo_that(cli, example):
    cli("merge", "cavalry", "--into", "infantry")
    restored = cli("restore", "cavalry").err
    assert '"infantry" keeps the labels' in restored and "`systematics revert 1.1`" in restored
    cli("revert", "1.1")
    assert cli("diff", "1.0", "--format", "json").json["changes"] == []


def test_a_concept_deleted_after_a_new_base_goes_by_its_label(cli, example):
    cli("set-base", NEW)
    assert "neither deleted nor retired" in cli("restore", "cavalry").err
    cli("delete", "cavalry")
    assert cli("show", "cavalry", "--format", "json").json["concept"] == f"{NEW}keyword/cavalry"
    assert cli("log", "cavalry", "--format", "json").json[0]["version"] == "1.2"
    assert "in version 1.2" in cli("rename", "cavalry", "horse", status=1).err
    cli("restore", "cavalry")
    assert cli("diff", "1.1", "--format", "json").json["changes"] == []
