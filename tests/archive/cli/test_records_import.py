from pathlib import Path

import openpyxl
import pytest

from tests.archive.finding_aids import KEYWORD, PLACE, ead_file, holdings, index, stored, unit
from tests.support import data, files_of, git, triples
from vocab_tool.archive.records import Kind

pytestmark = pytest.mark.usefixtures("example")
SHEET = "id,parent,title,keywords\n1,,Akten,\n2,1,Streik in Köln,strike; Köln\n"


def sheet(text, name="list.csv", encoding="utf-8"):
    Path(name).write_bytes(text.encode(encoding))
    return name


def test_a_folder_stands_for_its_finding_aids(cli, folder):
    (folder / "aids").mkdir()
    assert "holds no .xml file" in cli("records", "import", "aids", status=1).err
    Path(ead_file(unit("Letters"))).rename("aids/letters.XML")
    cli("records", "import", "aids")
    assert stored("Letters").title == "Letters"


def test_terms_are_linked_by_iri_mapping_and_label(cli):
    terms = (
        f'<controlaccess><subject authfilenumber="{KEYWORD}tax">Abgaben</subject>'
        '<subject source="wikidata" authfilenumber="Q7278">Parties</subject>'
        "<subject>GEWERKSCHAFT.</subject><geogname>Köln</geogname><persname>Weimar</persname>"
        "<subject>Mining</subject></controlaccess>"
    )
    result = cli("records", "import", ead_file(unit("Letters", terms)))
    keywords = [KEYWORD + name for name in ("political-party", "tax", "trade-union")]
    assert stored("Letters").concepts == [PLACE + "cologne", *keywords]
    assert 'No concept fits 1 index term: "Mining"' in result.err
    assert git("status", "--porcelain", "systematics") == ""
    assert git("log", "-1", "--format=%s") == "records: Import papers"


def test_an_update_keeps_iris_and_the_tags_given_since(cli):
    cli("records", "import", ead_file(unit("Letters", index("strike", "tax", "prison"))))
    cli("records", "tag", "Letters", "inflation")
    cli("records", "untag", "Letters", "prison")
    before = stored("Letters")
    result = cli(
        "records", "import", ead_file(unit("Maps"), unit("Letters", index("strike", "prison")))
    )
    after = stored("Letters")
    assert (after.iri, after.position) == (before.iri, 2)
    assert after.concepts == [KEYWORD + "inflation", KEYWORD + "strike"]
    assert "1 added, 1 changed, 0 removed" in result.out


def test_an_update_does_not_drop_tagged_records_unasked(cli):
    cli("records", "import", ead_file(unit("Letters"), unit("Maps")))
    cli("records", "tag", "Letters", "tax")
    before = files_of()
    assert "--drop-tagged" in cli("records", "import", ead_file(unit("Maps")), status=1).err
    assert files_of() == before
    assert "1 removed" in cli("records", "import", "papers.xml", "--drop-tagged").out


def test_another_finding_aid_with_the_same_eadid_replaces_nothing(cli):
    cli("records", "import", ead_file(unit("Letters"), eadid="1"))
    other = ead_file(unit("Maps"), eadid="1", title="Surveys", name="surveys.xml")
    assert "imported as surveys" in cli("records", "import", other).err
    assert "No change" in cli("records", "import", other).out
    assert list(holdings().files) == ["1", "example", "surveys"]


def test_an_eadid_is_never_a_path(cli):
    cli("records", "import", ead_file(eadid="../../CON"))
    assert "con-records" in holdings().files


def test_a_dry_run_and_a_bad_second_file_change_nothing(cli):
    before = files_of()
    assert "dry run" in cli("records", "import", ead_file(unit("A")), "--dry-run").out
    cli("records", "import", "papers.xml", sheet("<ead>", "broken.xml"), status=1)
    assert files_of() == before


def test_unmatched_terms_are_a_file_for_apply_and_retag_links_them(cli):
    awkward = ["-ism", 'Say "no" # $1', "Women's work"]
    units = (
        unit("A", index("Mining", *awkward)),
        unit("B", index("mining.")),
        unit("C", index("Mining")),
    )
    cli("records", "import", ead_file(*units))
    rows = cli("records", "unmatched", "--format", "json").json
    assert (rows[0]["text"], rows[0]["records"]) == ("Mining", 3)
    cli("records", "unmatched", "-o", "terms.txt")
    cli("apply", "terms.txt")
    cli("records", "retag")
    assert [len(stored(title).tags) for title in ("papers/a", "papers/b")] == [4, 1]
    assert cli("records", "unmatched", "--format", "json").json == []
    assert "No change" in cli("records", "import", "papers.xml").out


def test_uncommitted_hand_edits_are_kept_aside_when_a_file_is_replaced(cli):
    path = Path("systematics/records/example.ttl")
    path.write_bytes(edited := path.read_bytes().replace(b'"Relief"', b'"Help"'))
    kept = cli("records", "remove", "example").err.rpartition("kept as ")[2].rstrip(".\n")
    assert (Path(kept).read_bytes(), path.exists()) == (edited, False)


@pytest.mark.parametrize(
    "name",
    ["de-ddb-findbuch-max-TEMPLATE", "fr-anf-003500-vitet", "us-princeton-ead3-undeprecated"],
)
def test_importing_a_real_finding_aid_again_changes_nothing(cli, name):
    cli("records", "import", data(f"ead/{name}.xml"), "--name", "real")
    before, head = files_of(), git("rev-parse", "HEAD")
    assert triples(before["records/real.ttl"])
    assert "No change" in cli("records", "import", data(f"ead/{name}.xml")).out
    assert (files_of(), git("rev-parse", "HEAD")) == (before, head)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (SHEET, "utf-8-sig"),
        (SHEET, "cp1252"),
        ('id,parent,title,keywords\n1,-,Akten,\n2,1.0,Streik,"strike, Köln"\n', "utf-8"),
        (SHEET.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        (
            "Our records\n\n" + SHEET.replace("id,parent,title", "ID, Parent ,TITLE") + ",,,\n",
            "utf-8",
        ),
        ('Titel;Nr;Parent;Schlagworte\nStreik in Köln;2;1;"strike|Köln"\nAkten;1;;\n', "utf-8"),
    ],
)
def test_a_sheet_as_people_save_it_gives_the_same_records(cli, text, encoding):
    cli("records", "import", sheet(text, encoding=encoding))
    top, part = holdings().files["list"].aid.records
    assert (top.title, top.kind, part.parents) == ("Akten", Kind.PORTFOLIO, (top.iri,))
    assert part.concepts == [PLACE + "cologne", KEYWORD + "strike"]


def test_a_workbook_is_read_and_unknown_columns_become_notes(cli):
    book = openpyxl.Workbook()
    for row in (["id", "parent", "title", "shelf"], [7, "example/relief", "Deeds", "top"]):
        book.active.append(row)
    book.save("deeds.xlsx")
    assert '"shelf" is kept as internal notes' in cli("records", "import", "deeds.xlsx").err
    record = stored("Deeds")
    assert (record.source_id, record.notes[0].text) == ("7", "shelf: top")
    assert cli("cq", 1, "Deeds", "--format", "json").json[0]["title"] == "Relief"
    assert (
        "belongs to a record that would leave" in cli("records", "remove", "example", status=1).err
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,name\n1,x\n", "has no column `title`"),
        ("id,title\n", "no records below"),
        ("id,title\n1,a\n1,b\n", 'row 3, column A: the id "1" is also that of row 2'),
        ("id,parent,title\n1,9,a\n", 'row 2, column B: no record is called "9"'),
        ("id,parent,title\n1,2,a\n2,1,b\n", "would belong to itself"),
        ("id,title\n1,a\n2,Letters, old\n", 'row 3, column C: "old" stands under no heading'),
        ("title,url\na,javascript:x\n", "must begin with https://"),
    ],
)
def test_a_bad_sheet_is_named_with_its_cell(cli, text, cause):
    assert cause in cli("records", "import", sheet(text), status=1).err
    assert list(holdings().files) == ["example"]


def test_a_day_in_doubt_is_not_guessed(cli):
    result = cli("records", "import", sheet("title,date\nDeeds,04/03/1919\n"))
    assert 'the day of "04/03/1919" in row 2 is not clear' in result.err
    assert "searches by date go by 1919." in result.err and "no start" not in result.err
    assert stored("Deeds").dates[0][:3] == ("04/03/1919", "1919", "1919")


def test_records_and_agents_move_from_the_placeholder_together_and_once(cli):
    old, new = "https://example.org/change-me/records/", "https://example.org/new/"
    start = ["records", "import", ead_file(unit(f"On &lt;{old}x>", id="a")), "--name", "trial"]
    cli("records", "remove", "example")
    assert "records set-base" in cli(*start, "--base", old).err
    cli("records", "tag", "trial/a", "tax")
    claim = ["agents", "add-role", "Jane Doe", "clerk", "--source", "trial/a"]
    cli(*claim)
    hint = "records set-base https://example.org/moved/records/"
    assert hint in cli("set-base", "https://example.org/moved/subjects/").out
    cli("records", "set-base", new)
    record = stored("trial/a")
    assert (record.iri, record.title, len(record.tags)) == (f"{new}trial/a", f"On <{old}x>", 1)
    assert "No change" in cli(*start).out
    assert "already recorded" in cli(*claim).out
    agent = cli("agents", "show", "Jane Doe", "--format", "json")
    assert agent.json["agent"].startswith(new)
    assert f"{old}trial" not in Path("systematics/records/agents/jane-doe.ttl").read_text()
    assert "never change" in cli("records", "set-base", "https://example.org/z/", status=1).err
    assert "keeps IRIs" in cli(*start, "--base", "https://example.org/z/", status=1).err


def test_an_export_of_atom_keeps_its_dates_and_its_drafts_to_itself(cli):
    text = (
        "legacyId,parentId,title,eventDates,eventStartDates,eventEndDates,publicationStatus,"
        "repository,accessConditions\n"
        "1,,Smith fonds,early 1900s|NULL,1900|1950,1910|1950,Published,City Archives,Open\n"
        "2,1,Diary,,1901-01-01,1901-12-31,Draft,,\n"
    )
    assert "row 3 is marked as internal" in cli("records", "import", sheet(text)).err
    fonds, diary = stored("Smith fonds"), stored("Diary")
    assert [d[:3] for d in fonds.dates] == [("1950",) * 3, ("early 1900s", "1900", "1910")]
    assert (fonds.repositories[0].text, fonds.access, fonds.notes) == ("City Archives", "Open", ())
    assert diary.dates[0][1:3] == ("1901-01-01", "1901-12-31")
    assert "Diary" not in cli("export", "--as", "edm", "--public").out


def test_a_record_without_a_title_is_listed_by_its_dates_or_its_container(cli):
    dated = unit(did="<unitdate>May 1871</unitdate>", id="a")
    cli("records", "import", ead_file(dated, unit(did="<container>Box 7</container>", id="b")))
    lines = cli("records", "list", "--in", "papers").out.splitlines()
    assert [line.split(maxsplit=2)[2] for line in lines[2:]] == ["May 1871", "Box 7"]
