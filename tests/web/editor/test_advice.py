"""What the pages offer leads somewhere, and says where."""

import re
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support import turtle_file
from tests.web.editor.test_browser import git, keeper  # noqa: F401
from tests.web.site.test_browser import browser  # noqa: F401
from vocab_tool import Workspace

CODED = """ex:a a skos:Concept; skos:prefLabel "Law"@en; skos:notation "1" .
    ex:b a skos:Concept; skos:prefLabel "Courts"@en, "Gerichte"@de; skos:notation "X";
        skos:broader ex:a ."""


def test_a_field_that_a_new_concept_lacks_is_filled_in_by_its_text(keeper, start, cli, folder):  # noqa: F811
    cli("import", turtle_file(CODED))
    ada = keeper(start())
    ada.find("Law")
    ada.press("Add below")
    expect(ada.dialog.get_by_label("Notation")).to_be_visible()
    ada.dialog.get_by_role("textbox", name="Label").fill("Police")
    ada.press("Add")
    ada.page.locator("#toast").get_by_role("button", name="Add a field…").click()
    expect(ada.dialog.get_by_label("Text")).to_be_focused()
    ada.page.keyboard.type("Polizei")
    ada.press("Add")
    ada.sees_version("1.2")
    ada.type_over("Notation", "Y")
    ada.sees_version("1.3")
    police = Workspace.open(folder).scheme("subjects").concept("Police")
    assert (police.labels, police.notation) == ({"en": "Police", "de": "Polizei"}, "Y")


def test_advice_on_a_setting_opens_the_settings_as_they_are(keeper, start, cli, folder):  # noqa: F811
    cli("import", turtle_file(CODED))
    cli("schemes", "edit", "--order", "label", "--ids", "random")
    ada = keeper(start())
    ada.open("Scheme")
    ada.press("Renumber…")
    ada.dialog.get_by_role("button", name="Settings…").click()
    expect(ada.dialog.get_by_role("heading", level=2)).to_have_text("Settings")
    ada.press("Save")
    expect(ada.page.locator("#toast")).to_contain_text("Done.")
    config = (folder / "systematics" / "config.toml").read_text()
    assert 'order = "notation"' in config and 'ids = "random"' in config


def test_advice_is_named_for_what_it_does(cli, folder, start):
    cli("import", turtle_file(CODED))
    cli("add-category", "Trade")
    editor = start()
    merged = editor.ask("job", "merge", concept="Courts", into="Law")[1]["html"]
    assert ">Its page</a> still shows it all" in merged
    undone = editor.ask("job", "revert", version="1.1")[1]["html"]
    assert """{"to": ["1.1"]}' class="small">Go back to this version…""" in undone
    exported = editor.ask("job", "export", form="ardo .ttl")[1]["html"]
    assert ">Questions</a>" in exported and "ystematics " not in exported


def test_findings_offer_a_repair_only_if_there_is_one(cli, folder, start):
    twin = 'ex:c a skos:Concept; skos:prefLabel "Law"@en; skos:broader ex:b .'
    cli("import", turtle_file(CODED + twin))
    cli("fix")
    editor = start()
    page = editor.ask("part", "findings", {"notes": "true"})[1]["html"]
    (shared,) = re.findall(r"<li>.*is a label of.*", page)
    assert shared.count("<a ") == 1 and "Repair all" not in page
    cli("import", turtle_file(CODED.replace('"Courts"', '" Courts"')))
    assert "Repair all" in editor.ask("part", "findings")[1]["html"]


def test_a_language_is_typed_by_name_and_a_wrong_one_keeps_the_form(subjects, start):
    editor = start()
    named = editor.ask("part", "translate", {"target": "Français"})[1]["html"]
    assert 'name="target" value="fr"' in named and "@fr" in named
    wrong = editor.ask("part", "translate", {"target": "Elvish"})[1]["html"]
    assert 'name="target" value="Elvish"' in wrong and "not a language tag" in wrong


def test_a_comparison_and_a_release_name_their_versions(subjects, start, cli):
    cli("release")
    cli("rename", "abortion", "termination")
    cli("add-keyword", "patrol car", "--under", "police")
    editor = start()
    page = editor.ask("part", "card", {"page": "history", "since": "1.0"})[1]["html"]
    assert "Changes from 1.0 to 1.2" in page
    preview = editor.request("POST", "/job/release", {"dry_run": True})[1]["html"]
    assert "Version 1.2 is released, with these changes since 1.0" in preview
    assert "patrol car" in preview


def test_forms_begin_with_the_fields_that_they_need(folder, start, cli):
    editor = start()

    def in_view(job, **values):
        return editor.ask("dialog", job, **values)[1]["html"].partition("<details>")[0]

    assert 'name="way"' not in in_view("import")
    cli("init", "--example")
    assert 'name="way"' in in_view("import")
    assert in_view("split", concept="police").count('name="into"') == 2
    titles = re.findall(r'<option value="[^"]*">([^<]*)', in_view("export"))
    assert "A sheet, to edit and import again (.xlsx)" in titles
    assert [title for title in titles if title[0].islower()] == []


def test_an_empty_clone_says_which_branch_has_the_vocabulary(subjects, start, tmp_path):
    branch = subprocess.check_output(["git", "branch", "--show-current"], text=True).strip()
    git("init", "--bare", "--initial-branch=other", tmp_path / "host.git")
    git("push", tmp_path / "host.git", branch)
    git("clone", tmp_path / "host.git", tmp_path / "ben")
    assert f"git switch {branch}" in start(tmp_path / "ben").ask("part", "concepts")[1]["html"]


@pytest.mark.parametrize(("side", "label"), [("Yours", "Tribunals"), ("The file", "Judiciary")])
def test_a_clash_with_a_new_release_keeps_the_chosen_side(keeper, start, cli, folder, side, label):  # noqa: F811
    cli("import", turtle_file(CODED))
    cli("rename", "Courts", "Tribunals")
    ada = keeper(start())
    ada.press("Import…")
    ada.dialog.get_by_label("If the scheme has concepts").select_option("upstream")
    release = turtle_file(CODED.replace("Courts", "Judiciary").replace("Law", "Justice"))
    ada.dialog.locator("[type=file]").set_input_files(release)
    ada.dialog.get_by_role("radio", name=side).check()
    ada.press("Import")
    ada.sees_version("1.2")
    assert Workspace.open(folder).scheme("subjects").concept("X").label == label


def test_the_button_that_lets_a_file_take_an_iri_says_so(cli, folder, start):
    cli("import", turtle_file(CODED))
    cli("add-category", "Trade")
    iri = Workspace.open(folder).scheme("subjects").concept("Trade").iri
    other = turtle_file(f'{CODED} <{iri}> a skos:Concept; skos:prefLabel "Fishing"@en .')
    editor = start()
    html = editor.ask("job", "import", **editor.upload("a.ttl", Path(other).read_bytes()))[1][
        "html"
    ]
    assert """{"prefer": ["ours"]}' data-shows="">Take the file<""" in html
