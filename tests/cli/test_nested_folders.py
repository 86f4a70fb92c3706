"""Beginning a workspace inside another one, and inside a clone of this program."""

from pathlib import Path

import pytest

from tests.support import advice, files_of, git


@pytest.fixture
def inside(example, folder):
    """The subfolder `mine` has a vocabulary of its own."""
    Path("mine").mkdir()
    Path("mine/list.csv").write_text("label,parent\nAnimals,\npolice,Animals\nCats,Animals\n")
    return folder


@pytest.fixture
def clone(inside):
    Path("vocab_tool").mkdir()
    for name in ("vocab_tool/__main__.py", "pyproject.toml"):
        Path(name).touch()
    return inside


@pytest.mark.parametrize(
    ("where", "command", "root"),
    [
        (".", ["init", "demo", "--example"], "demo"),
        ("mine", ["import", "list.csv"], "mine"),
        ("mine", ["init"], "mine"),
    ],
)
def test_nothing_is_committed_to_the_programs_clone(clone, cli, where, command, root):
    before = git("rev-parse", "HEAD"), files_of()
    assert f"Created a git repository in {clone / root}." in cli("-C", clone / where, *command).err
    cli("-C", clone / root, "add-category", "Plants")
    assert "Plants" in git("log", "-1", "--format=%s", cwd=clone / root)
    assert (git("rev-parse", "HEAD", cwd=clone), files_of(clone / "systematics")) == before


def test_the_clones_example_is_found_from_its_own_folders_alone(clone, cli):
    assert "police" in cli("-C", clone / "systematics/subjects", "tree").out
    assert "no workspace" in cli("-C", clone / "mine", "add-category", "Plants", status=1).err


def test_a_workspace_that_the_clone_has_committed_stays_there(inside, cli, request):
    cli("init", "demo", "--example")
    request.getfixturevalue("clone")
    cli("-C", inside / "demo", "add-category", "Plants")
    assert "Plants" in git("log", "-1", "--format=%s", cwd=inside)


def test_a_new_workspace_names_the_repository_that_it_joins(inside, cli):
    said = cli("init", "demo", "--example").err
    assert said.count(f"committed to the git repository around it, {inside}.") == 1


def test_an_import_from_a_subfolder_does_not_replace_the_scheme_around_it(inside, cli):
    before = files_of()
    refusal = cli("-C", inside / "mine", "import", "list.csv", status=1).err
    assert f"lies in the workspace {inside}" in refusal
    cli("-C", inside / "mine", *advice(refusal, "init"))
    assert "3 concepts" in cli("-C", inside / "mine", "import", "list.csv").out
    assert files_of(inside / "systematics") == before


def test_an_import_from_a_subfolder_names_its_workspace(inside, cli):
    said = cli("-C", inside / "mine", "import", "list.csv", "--scheme", "animals").err
    assert f"the one around this folder, {inside}." in said
