"""Writing over HTTP, and what the pages stand on."""

import re
import threading
from contextlib import suppress
from http.client import HTTPException

import pytest

from tests.support import turtle_file
from vocab_tool import Workspace
from vocab_tool.model import lookup
from vocab_tool.model.operations.verbs import VERBS, parameters
from vocab_tool.web.editor import replies
from vocab_tool.workspace.reading import field_view
from vocab_tool.workspace.reading.browsing import PAGE, Browser
from vocab_tool.workspace.store import Store


def added(label):
    return {"verb": "add-keyword", "label": label, "under": ["police"]}


def test_operations_are_merged_refused_or_a_clash(subjects, start):
    editor = start()
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{32}", editor.address)
    status, reply = editor.write(added("patrol car"), dry_run=True)
    assert (status, reply["changes"][0]["kind"]) == (200, "added") and not subjects.search(
        "patrol car"
    )
    rename = {"verb": "rename", "concept": "police", "label": "constabulary"}
    assert editor.write(rename, message="Why not")[1]["version"] == "1.1"
    assert editor.write(added("patrol car"), base="1.0", scheme="subjects")[1]["version"] == "1.2"
    status, reply = editor.write(rename | {"label": "force"}, base="1.0")
    assert status == 409 and "constabulary" in reply["clashes"][0]["theirs"]
    for wrong in (
        {"verb": "fly"},
        {"verb": "delete"},
        rename | {"lang": 3},
        rename | {"cls": 1},
        [],
    ):
        assert editor.write(wrong)[0] == 422
    for body in (b"{", b"[" * 100_000, [], {"operations": [rename], "dryrun": True}, b'"\\ud800"'):
        assert editor.request("POST", "/api/operations", body)[0] == 422
    too_large = editor.headers | {"Content-Length": str(101 * 2**20)}
    assert editor.request("PUT", "/upload?name=a.csv", b"", too_large)[0] == 413
    assert [version.label for version in subjects.log()][:2] == ["1.2", "1.1"]


def test_a_killed_editor_loses_no_edit_that_it_confirmed(subjects, start, cli):
    editor, confirmed = start(), []

    def write(name):
        with suppress(OSError, HTTPException):
            for number in range(50):
                if editor.write(added(f"{name} {number}"), base="1.0")[0] == 200:
                    confirmed.append(f"{name} {number}")
                if len(confirmed) >= 6:
                    editor.process.kill()

    writers = [threading.Thread(target=write, args=[name]) for name in ("ada", "ben", "cem")]
    for each in writers:
        each.start()
    for each in writers:
        each.join()
    cli("add-keyword", "afterwards", "--under", "police")
    assert len(confirmed) >= 6 and [subjects.concept(x).label for x in confirmed] == confirmed
    cli("verify")


def test_every_verb_and_every_dialog_is_there(example, start):
    editor, jobs = start(), replies.jobs()
    assert VERBS.keys() - jobs.keys() == {"schemes edit"}  # its fields are edited in place
    for name, job in jobs.items():
        assert editor.ask("dialog", name, concept="police")[1]["ok"], name
        assert editor.ask("job", name, state={"scheme": "none"}, scheme="?")[0] == 200, name
        if name in VERBS:
            assert {x.name for x in job.inputs} <= {*parameters(name), "message", "lang"}


def test_every_export_that_is_offered_gives_a_file(archive, start):
    editor = start()
    forms = re.findall(r'<option value="([^"]*)"', editor.ask("dialog", "export")[1]["html"])
    assert {"skos .xlsx", "jskos .ndjson", "edm .ttl"} <= set(forms)
    assert [x for x in forms if "file" not in editor.ask("job", "export", form=x)[1]] == []


def test_typing_over_a_value_changes_that_value_alone(cli, folder, start):
    source = """ex:a a skos:Concept; skos:prefLabel "a"@en, "ah"; skos:altLabel "b"@en, "B=c"@en;
        skos:definition "one"@en, "two\\nlines"@en, "eins"@de; skos:notation "7"^^ex:code;
        skos:note "bare"; ex:since "1920"^^<http://www.w3.org/2001/XMLSchema#gYear>;
        ex:p "x", "y"@en ."""
    cli("import", turtle_file(source))
    editor = start()

    def shown():
        snapshot = Store(folder, print).history().current
        (iri,) = snapshot.concepts()
        return iri, [x for each in field_view.of(snapshot, iri).values() for x in each]

    iri, values = shown()
    assert len(values) == 12
    for value in values:
        before = set(shown()[1])
        given = {"field": value.field, "old": value.text, "new": f"{value.text}1"}
        reply = editor.ask("job", "field", concept=iri, sole=value.is_sole, **given)[1]
        assert set(shown()[1]) ^ before == {value, value._replace(text=given["new"])}, reply


@pytest.fixture
def wide(folder):
    scheme = Workspace.create(folder, levels="free").scheme("subjects")
    with scheme.edit("Many") as draft:
        draft.add_category("top")
        for number in range(PAGE + 50):
            draft.add_keyword(f"item {number:03}", under="top")
    return Store(folder, print).history().current


def test_a_wide_level_comes_a_page_at_a_time_with_the_chosen_concept(wide):
    rows = list(Browser(wide, None).rows(revealed=lookup.find(wide, "item 240")))
    assert [row.seen.label for row in rows[-3:-1]] == ["item 199", "item 240"]
    assert (rows[-1].seen, rows[-1].position, len(rows)) == (None, PAGE, PAGE + 3)


@pytest.mark.parametrize("text", ["i", "item", "ITEM 1", "item 24", "24", "top", "none"])
def test_search_as_you_type_is_the_start_of_search(wide, text):
    assert lookup.first_hits(wide, text, None, 12) == lookup.search(wide, text)[:12]


def test_an_import_asks_before_it_deletes(subjects, start):
    editor = start()
    file = editor.request("PUT", "/upload?name=../a.txt", b"Law\n  courts of law\n")[1]
    reply = editor.ask("job", "import", **file)[1]
    assert not reply["ok"] and "would lose 96 concepts" in reply["html"]
    assert "91 more" in reply["html"] and 'data-shows="scheme"' in reply["html"]
    assert len(re.findall(r'data-sets=.{"way"', reply["html"])) == 4
    assert subjects.log()[0].label == "1.0"
    assert editor.ask("job", "import", way="add_only", **file)[1]["ok"]
    assert subjects.concept("courts of law") and subjects.concept("police")
    assert editor.ask("job", "import", way="may_delete", **file)[1]["ok"]
    assert subjects.concept("courts of law") and not subjects.search("police")


def test_a_returned_sheet_less_a_row_is_not_taken_for_a_release(subjects, start, cli, folder):
    cli("export", "-o", "all.csv")
    lines = (folder / "all.csv").read_bytes().splitlines(keepends=True)
    fewer = b"".join(line for line in lines if b"abortion" not in line)
    editor = start()
    html = editor.ask("job", "import", **editor.upload("all.csv", fewer))[1]["html"]
    assert "would lose 1 concept" in html and '"partial"' in html and '"upstream"' not in html


def test_hand_edits_and_settings_are_recorded_together(subjects, start, cli, folder):
    for name, old, new in (
        ("subjects/current.ttl", '"abortion"@en', '"termination"@en'),
        ("config.toml", "\n", "\n# ours\n"),
    ):
        path = folder / "systematics" / name
        path.write_text(path.read_text("utf-8").replace(old, new, 1), "utf-8")
    html = start().ask("job", "commit")[1]["html"]
    assert "Saved as version 1.1" in html and "config.toml" in html
    assert subjects.concept("termination") and "No change" in cli("commit").out


def test_findings_offer_buttons_and_a_deleted_concept_can_be_opened(cli, folder, start):
    source = (
        'ex:a a skos:Concept; skos:prefLabel " a"@en . ex:b a skos:Concept; skos:prefLabel "b"@en .'
    )
    cli("import", turtle_file(source))
    cli("delete", "b")
    editor = start()
    page = editor.ask("part", "findings")[1]["html"]
    assert 'data-dialog="fix" data-values=\'{"only"' in page and "ystematics " not in page
    assert 'data-dialog="restore"' in editor.ask("part", "card", {"concept": "ex:b"})[1]["html"]


def test_advice_reads_well_where_there_is_no_command_line(subjects, start):
    editor = start()
    for name, data in (
        ("a.ttl", b"@prefix : <a"),
        ("a.jsonld", b'{"@id": '),
        ("a.rdf", b"<?xml <"),
    ):
        html = editor.ask("job", "import", **editor.upload(name, data))[1]["html"]
        assert "Mend it and try again." in html and "command" not in html
    html = editor.ask("job", "merge", concept="cavalry", into="zzz")[1]["html"]
    assert "To look inside labels and definitions, use <a " in html
