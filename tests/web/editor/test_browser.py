"""The editor in Chromium. Every test fails on a console error or a request to another host."""

import subprocess

import pytest
from playwright.sync_api import expect

from tests.web.site.test_browser import browser, serious_findings  # noqa: F401
from vocab_tool import Workspace

MARKUP = "</script><b>x"
SHEET = """Category,Subcategory,Keyword,Remark
Justice,police,patrol,on foot
Justice,police,raid,
Justice,police,razzia,
Justice,courts,trial,
"""


class Keeper:
    def __init__(self, page):
        self.page, self.dialog = page, page.get_by_role("dialog")

    def row(self, label):
        return self.page.get_by_role("treeitem").filter(
            has=self.page.get_by_text(label, exact=True)
        )

    def find(self, label):
        self.page.locator("#search").fill(label)
        self.page.locator("#search").press("Enter")
        expect(self.page.locator("h1")).to_have_text(label)
        expect(self.row(label).first).to_be_focused()

    def press(self, name):
        within = self.dialog if self.dialog.is_visible() else self.page
        within.get_by_role("button", name=name, exact=True).last.click()

    def pick(self, field, label):
        self.dialog.get_by_role("combobox", name=field).fill(label)
        self.dialog.get_by_role("option").filter(has_text=label).first.click()

    def open(self, section):
        self.page.get_by_role("navigation", name="Sections").get_by_text(section).click()

    def sees_version(self, label):
        expect(self.page.locator("[data-version]")).to_have_text(f"Version {label}")

    def type_over(self, field, text):
        self.page.get_by_role("textbox", name=field, exact=True).first.fill(text)
        self.page.keyboard.press("Enter")


@pytest.fixture
def keeper(browser, start):  # noqa: F811
    """It asks for `start`, so that the pages close before their server does."""
    faults, contexts = [], []

    def watch(request):
        if not request.url.startswith(("http://127.0.0.1:", "blob:http://127.0.0.1:")):
            faults.append(request.url)

    def visit(editor, **settings):
        contexts.append(browser.new_context(**{"locale": "en-GB", **settings}))
        page = contexts[-1].new_page()
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", watch)
        page.goto(editor.address)
        return Keeper(page)

    yield visit
    for context in contexts:
        context.close()
    assert faults == []


def git(*arguments):
    subprocess.run(["git", *map(str, arguments)], check=True, capture_output=True)


def test_from_an_empty_folder_to_a_synced_release(keeper, start, cli, folder, tmp_path):
    ada = keeper(start())
    page = ada.page
    ada.press("Import…")
    upload = {"name": "plan.csv", "mimeType": "text/csv", "buffer": SHEET.encode()}
    ada.dialog.locator("[type=file]").set_input_files(upload)
    expect(ada.dialog).to_contain_text("7 concepts")
    column = ada.dialog.get_by_label("Column D holds")
    expect(column).to_have_attribute("placeholder", "Note")
    column.fill("definition")
    column.press("Enter")
    expect(column).to_have_attribute("placeholder", "Definition")
    assert not (folder / "systematics").exists() and serious_findings(page) == []
    ada.press("Import")
    ada.sees_version("1.0")
    subjects = Workspace.open(folder).scheme("subjects")
    assert subjects.concept("patrol").definition == "on foot"

    ada.row("Justice").click()
    ada.row("police").click()
    expect(page.locator("h1")).to_have_text("police")
    ada.press("Add below")
    ada.dialog.get_by_role("textbox", name="Label").fill("tri")
    expect(ada.dialog.locator(".namesakes")).to_contain_text("trial Justice > courts")
    ada.dialog.get_by_role("textbox", name="Label").fill(MARKUP)
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text(MARKUP)

    ada.row(MARKUP).drag_to(ada.row("courts"))
    expect(ada.dialog).to_contain_text("moved")
    ada.sees_version("1.1")
    ada.press("Move")
    ada.sees_version("1.2")
    assert subjects.concept(MARKUP).parents == (subjects.concept("courts").iri,)
    assert page.locator("main b, aside b").count() == 0

    ada.find("razzia")
    ada.press("Merge into…")
    ada.pick("The concept that stays", "raid")
    expect(ada.dialog).to_contain_text("merged into")
    ada.press("Merge")
    expect(page.locator("h1")).to_have_text("raid")
    expect(ada.row("razzia")).to_have_count(0)
    page.keyboard.press("Control+z")
    expect(ada.row("razzia")).to_have_count(1)
    assert subjects.concept("razzia").label == "razzia"

    ada.open("Translate")
    page.get_by_label("Into, like fr").fill("de")
    page.keyboard.press("Enter")
    ada.type_over("patrol", "Streife")
    ada.sees_version("1.5")
    cli("rename", "patrol", "foot patrol")
    expect(page.locator("tr", has_text="foot patrol")).to_contain_text("Source has changed patrol")
    assert serious_findings(page) == []
    ada.press("Still right")
    expect(page.locator(".outdated")).to_have_count(0)

    ada.open("Concepts")
    ada.press("Collect edits")
    expect(page.locator(".draft")).to_be_visible()
    ada.find("courts")
    ada.press("Add below")
    ada.dialog.get_by_role("textbox", name="Label").fill("appeal")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("appeal")
    ada.type_over("Definition (English)", "A second hearing.")
    expect(page.locator(".draft")).to_contain_text("2 edits collected")
    page.reload()
    ada.press("Propose…")
    ada.dialog.get_by_label("Reason").fill("For the appeal files")
    ada.press("Propose")
    expect(page.locator("h1")).to_have_text("For the appeal files")
    assert not subjects.search("appeal") and serious_findings(page) == []
    ada.press("Accept")
    ada.sees_version("1.7")
    assert subjects.concept("appeal").definition == "A second hearing."

    ada.open("Scheme")
    ada.press("Release…")
    ada.dialog.get_by_label("A new label").fill("2.0")
    expect(ada.dialog).to_contain_text("Version 2.0 is the first release. 9 concepts.")
    ada.press("Release")
    ada.sees_version("2.0")

    git("init", "--bare", tmp_path / "host.git")
    git("remote", "add", "origin", tmp_path / "host.git")
    page.reload()
    ada.press("Sync…")
    ada.press("Sync")
    expect(page.locator("#toast")).to_contain_text("Your work is sent.")
    branch = subprocess.check_output(["git", "branch", "--show-current"], text=True).strip()
    git("clone", "--branch", branch, tmp_path / "host.git", tmp_path / "ben")
    cli("-C", tmp_path / "ben", "rename", "trial", "hearing")
    cli("-C", tmp_path / "ben", "sync", "--push")
    ada.open("Concepts")
    ada.find("trial")
    ada.type_over("Label (English)", "court case")
    ada.sees_version("2.1")
    ada.press("Sync…")
    ada.press("Sync")
    ada.dialog.get_by_role("radio", name="court case").check()
    assert "hearing" in ada.dialog.inner_text() and serious_findings(page) == []
    ada.press("Sync")
    ada.sees_version("2.2")
    expect(page.locator("#toast")).to_contain_text("The team had changed this: relabelled")
    cli("-C", tmp_path / "ben", "sync")
    assert "court case" in cli("-C", tmp_path / "ben", "tree").out
    cli("verify")


def test_two_browsers_and_the_command_lose_nothing(keeper, start, cli, subjects):
    editor = start()
    ada, ben = keeper(editor), keeper(editor)
    for each in (ada, ben):
        each.find("police")
    ben.page.get_by_role("textbox", name="Definition (English)").fill("Ben's words")
    ada.type_over("Definition (English)", "Ada's words")
    ada.sees_version("1.1")
    cli("edit", "police", "--alt", "constabulary")
    expect(ada.page.locator("textarea", has_text="constabulary")).to_be_visible()
    ben.sees_version("1.2")
    ben.page.keyboard.press("Enter")
    expect(ben.dialog).to_contain_text("Ada's words")
    assert subjects.concept("police").definition == "Ada's words"
    ben.dialog.get_by_role("radio", name="Ben's words").check()
    ben.press("Save")
    expect(ada.page.get_by_role("textbox", name="Definition (English)")).to_have_value(
        "Ben's words"
    )
    assert "constabulary" in subjects.concept("police").alt_labels["en"]


def test_a_refusal_keeps_what_was_typed_and_its_remedy_is_a_button(keeper, start, subjects):
    ada = keeper(start())
    ada.find("police")
    children = subjects.concept("police").children
    ada.page.keyboard.press("Delete")
    expect(ada.dialog).to_contain_text("no other parent")
    assert "--" not in ada.dialog.inner_text()
    ada.press("New parent of its children")
    ada.pick("New parent of its children", "parliamentarism")
    expect(ada.dialog).to_contain_text("It touches")
    ada.press("Delete")
    ada.sees_version("1.1")
    assert set(children) <= set(subjects.concept("parliamentarism").children)

    ada.open("History")
    ada.page.get_by_role("slider").press("ArrowLeft")
    expect(ada.page.locator(".moment")).to_contain_text("Version 1.0")
    ada.find("police")
    ada.press("Restore…")
    ada.press("Restore")
    ada.sees_version("1.2")
    assert subjects.concept("police").label == "police"


def test_several_are_moved_and_ordered_by_keyboard(keeper, start, subjects):
    ada, police = keeper(start()), subjects.concept("police")
    first, second = (subjects.concept(iri).label for iri in police.children[:2])
    keys = ada.page.keyboard
    ada.find(first)
    keys.press("Alt+ArrowDown")
    ada.sees_version("1.1")
    assert subjects.concept("police").children[:2] == police.children[1::-1]
    expect(ada.row(first)).to_have_attribute("aria-posinset", "2")
    keys.press("Shift+ArrowUp")
    expect(ada.row(second)).to_have_attribute("aria-selected", "true")
    keys.press("Control+x")
    ada.find("parliamentarism")
    keys.press("Control+v")
    expect(ada.dialog.locator(".badge.moved")).to_have_count(2)
    keys.press("Enter")
    ada.sees_version("1.2")
    assert set(police.children[:2]) <= set(subjects.concept("parliamentarism").children)


def test_records_are_tagged_by_search_and_by_key(keeper, start, example, cli):
    suggested = cli("records", "suggest", "--format", "json").json[0]
    ada = keeper(start())
    ada.open("Records")
    ada.page.get_by_role("link", name=suggested["title"]).first.click()
    first = ada.page.locator(".lines .strong").first
    expect(first).to_have_text(suggested["label"])
    # The second key comes while the rejected suggestion is still on the page.
    ada.page.evaluate(
        "for (const key of 'ny') document.body.dispatchEvent("
        "new KeyboardEvent('keydown', {key, bubbles: true}))"
    )
    expect(first).not_to_have_text(suggested["label"])
    ada.page.get_by_role("combobox", name="Add a tag").fill("abortion")
    ada.page.keyboard.press("Enter")
    expect(ada.page.locator(".chips")).to_contain_text("abortion")
    record = cli("records", "show", suggested["record"], "--format", "json").json
    assert [tag["concept"] for tag in record["untagged"]] == [suggested["concept"]]


@pytest.mark.parametrize(
    ("settings", "word"),
    [
        ({"color_scheme": "light"}, "Concepts"),
        (
            {"color_scheme": "dark", "locale": "de-AT", "viewport": {"width": 768, "height": 1024}},
            "Begriffe",
        ),
    ],
)
def test_every_page_is_accessible(keeper, start, archive, settings, word):
    page = keeper(start(), **settings).page
    links = page.locator(".tabs a")
    expect(links.first).to_have_text(word)
    page.locator("#search").fill("police")
    page.keyboard.press("Enter")
    expect(page.locator("[data-verbs]")).to_be_visible()
    assert serious_findings(page) == []
    for at in range(1, links.count()):
        before = page.locator("main > *").first.element_handle()
        links.nth(at).click()
        before.wait_for_element_state("hidden")
        expect(page.locator("h1")).to_be_visible()
        assert page.locator(".refusal").count() == 0 and serious_findings(page) == []
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_quick_typing_stores_each_text_as_it_was_meant(keeper, start, subjects):
    ada = keeper(start())
    keys = ada.page.keyboard
    ada.find("courts")
    ada.find("police")
    ada.page.get_by_role("textbox", name="Alternative label (English)").click()
    for key in (*"law", "Enter", *"cop", "Tab", "Shift+Tab", "End", "s", "Enter"):
        keys.press(key)
    ada.page.get_by_role("textbox", name="Label (English)", exact=True).focus()
    for key in ("End", "X", "Enter", "Backspace", "Enter"):
        keys.press(key)
    ada.page.get_by_role("textbox", name="Definition (English)").fill("Typed before going back.")
    ada.page.go_back()
    expect(ada.page.locator("#toast")).to_contain_text("definition")
    police = subjects.concept("police")
    assert (police.label, police.alt_labels["en"]) == ("police", ("cops", "law"))
    assert police.definition == "Typed before going back."


def test_a_refused_text_stays_marked_until_it_is_saved(keeper, start, subjects, folder):
    ada = keeper(start())
    ada.find("police")
    file = folder / "systematics" / "subjects" / "current.ttl"
    file.write_text(file.read_text().replace('"midwife"@en', '"midwives"@en'))
    ada.type_over("Definition (English)", "Mine.")
    ada.press("Record the hand edits…")
    expect(ada.dialog).to_contain_text("midwives")
    ada.press("Save")
    ada.sees_version("1.1")
    expect(ada.page.locator(".unsaved")).to_be_visible()
    ada.page.get_by_role("textbox", name="Definition (English)").press("Enter")
    ada.sees_version("1.2")
    expect(ada.page.locator(".unsaved")).to_have_count(0)
    assert subjects.concept("police").definition == "Mine."
