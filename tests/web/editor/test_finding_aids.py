"""Finding aids come, change and go in the editor alone."""

import subprocess

import pytest
from playwright.sync_api import expect

from tests.web.editor.test_browser import keeper  # noqa: F401
from tests.web.site.test_browser import browser, serious_findings  # noqa: F401

DROP = """files => {
  const dataTransfer = new DataTransfer();
  for (const [name, text] of files) dataTransfer.items.add(new File([text], name));
  document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""


def ead(name, *components, language="eng"):
    return (
        f"<ead><eadheader><eadid>{name}</eadid><profiledesc><langusage>"
        f'<language langcode="{language}"/></langusage></profiledesc></eadheader>'
        f'<archdesc level="fonds"><did><unittitle>Fonds {name}</unittitle></did>'
        f"<dsc>{''.join(components)}</dsc></archdesc></ead>"
    )


def component(title, term="", attributes=""):
    index = f"<controlaccess><subject>{term}</subject></controlaccess>" if term else ""
    return f'<c level="file" {attributes}><did><unittitle>{title}</unittitle></did>{index}</c>'


HARBOUR = ead(
    "harbour",
    component("Petitions", "abortion"),
    component("Moorings", "tugboats"),
    component("Informers", attributes='audience="internal"'),
)


@pytest.fixture
def tags(cli):
    def of(record):
        return [x["label"] for x in cli("records", "show", record, "--format", "json").json["tags"]]

    return of


def head():
    return subprocess.check_output(["git", "rev-parse", "HEAD"])


def test_dropped_finding_aids_are_previewed_imported_and_linked(keeper, start, subjects, cli, tags):  # noqa: F811
    ada, before = keeper(start()), head()
    ada.sees_version("1.0")
    ada.page.evaluate(DROP, [["a.xml", HARBOUR], ["b.xml", ead("mill", component("Wages"))]])
    expect(ada.dialog).to_contain_text("is a finding aid")
    ada.press("Import finding aids…")
    expect(ada.dialog).to_contain_text("harbour 3 records. 1 tag from index terms.")
    expect(ada.dialog).to_contain_text("mill 2 records.")
    expect(ada.dialog).to_contain_text("abortion → abortion")
    expect(ada.dialog).to_contain_text("No concept fits 1 index term")
    ada.press("Take what is internal too")
    expect(ada.dialog).to_contain_text("harbour 4 records.")
    assert head() == before and serious_findings(ada.page) == []
    ada.press("Import")
    expect(ada.page.locator("h1")).to_have_text("Records")
    assert tags("Petitions") == ["abortion"] and tags("Moorings") == tags("Informers") == []

    ada.press("Close")
    ada.page.get_by_text("Index terms without a concept").click()
    ada.press("Add as a concept…")
    ada.pick("Under", "police")
    ada.press("Add")
    ada.sees_version("1.1")
    assert serious_findings(ada.page) == []
    ada.press("Update the tags")
    expect(ada.page.locator("#toast")).to_contain_text("1 record has other tags now.")
    assert tags("Moorings") == ["tugboats"]

    ada.press("Close")
    ada.press("Remove mill")
    expect(ada.dialog).to_contain_text("mill 2 records, with their tags.")
    ada.press("Remove")
    expect(ada.page.get_by_role("link", name="Wages")).to_have_count(0)
    assert "Wages" not in cli("records", "list").out

    ada.page.evaluate(DROP, [["plans.csv", "id,title\n1,Plans\n"]])
    expect(ada.dialog).to_contain_text("plans 1 record.")


def test_an_update_asks_before_it_drops_a_tagged_record(subjects, start, cli, tags):
    editor = start()

    def take(text, **values):
        file = editor.upload("a.xml", text.encode())
        return editor.ask("job", "records import", **file, **values)[1]

    assert "<q" in take(HARBOUR)["html"] and "Nothing changed." in take(HARBOUR)["html"]
    cli("records", "tag", "Moorings", "abortion")
    fewer = ead("harbour", component("Petitions", "abortion"))
    assert """data-sets='{"drop_tagged\"""" in take(fewer)["html"]
    assert tags("Moorings") == ["abortion"]
    assert "0 added, 0 changed, 1 removed." in take(fewer, drop_tagged=True)["html"]
    assert "Moorings" not in cli("records", "list").out


def test_the_language_of_the_page_links_no_index_term(subjects, start, cli, tags):
    editor, state = start(), {"lang": "en"}
    file = editor.upload("a.xml", ead("a", component("Akte", "abortion"), language="ger").encode())
    assert "in another language" in editor.ask("job", "records import", state, **file)[1]["html"]
    assert editor.ask("job", "records retag", state)[1]["ok"] and tags("Akte") == []
    assert editor.ask("job", "records import", lang="en", **file)[1]["ok"]
    assert tags("Akte") == ["abortion"]


def test_records_leave_the_placeholder_by_the_button_that_is_offered(cli, folder, start):
    editor = start()
    file = editor.upload("a.xml", HARBOUR.encode())
    assert "has none yet" in editor.ask("job", "records import", **file)[1]["html"]
    cli("init")
    button = 'data-dialog="records set-base"'
    assert button in editor.ask("job", "records import", **file)[1]["html"]
    assert button in editor.ask("part", "records")[1]["html"]
    assert editor.ask("job", "records set-base", iri="https://archive.example.net/r/")[1]["ok"]
    assert button not in editor.ask("part", "records")[1]["html"]
    listed = cli("records", "list", "--format", "json").json
    assert {x["record"].partition("harbour")[0] for x in listed} == {
        "https://archive.example.net/r/"
    }


def test_a_record_shows_its_unlinked_terms_and_the_public_no_internal_one(shared, folder, cli):
    closed = component("Informers", "spies", 'audience="internal"')
    (folder / "a.xml").write_text(ead("a", component("Moorings", "tugboats"), closed))
    cli("records", "import", "a.xml", "--include-internal")
    shared.signed_in("rea")
    waiting = shared.ask("part", "unmatched")[1]["html"]
    assert "tugboats" in waiting and "spies" not in waiting and "<button" not in waiting
    assert "tugboats" in shared.ask("part", "records", {"record": "Moorings"})[1]["html"]


def test_settling_stale_tags_says_what_was_done_and_what_is_left(subjects, start, cli, tags):
    editor = start()
    editor.ask("job", "records import", **editor.upload("a.xml", HARBOUR.encode()))
    cli("add-keyword", "tugboats", "--under", "police")
    cli("delete", "abortion")
    html = editor.ask("job", "records retag")[1]["html"]
    assert "1 record has other tags now" in html and "no sure successor" in html
    assert tags("Moorings") == ["tugboats"]
    assert '"about": "abortion"' in editor.ask("part", "records")[1]["html"]
    assert ">abortion<" in editor.ask("dialog", "records retag to", about="abortion")[1]["html"]
    assert "other tags now" in editor.ask("job", "records untag all", old="abortion")[1]["html"]
    assert cli("impact", "--format", "json").json == []


def test_suggestions_give_their_reasons_and_keep_to_the_records_language(example, start):
    def page(record):
        return start().ask("part", "records", {"record": record, "lang": "de"})[1]["html"]

    assert '<q dir="auto">Hospitals</q>' in page("influenza")
    assert (
        "a tag of" in (html := page("insurance")) and "record=" in html.split("a tag of")[1][:200]
    )
