import csv
import io
import random
from pathlib import Path

import pytest

from tests.archive.finding_aids import stored
from tests.support import CASES, data
from vocab_tool.archive.accounts import Account, summary
from vocab_tool.archive.records import Kind, Note, Term
from vocab_tool.archive.sheets import reader
from vocab_tool.errors import BadInput
from vocab_tool.formats.source import Source


class Read:
    def __init__(self, sheet):
        content = sheet.read_bytes() if isinstance(sheet, Path) else sheet.encode()
        remarks, account = [], Account()
        source = Source("list.csv", content, ".csv")
        self.aid = reader.read(source, remarks, account, None, reader.Surroundings())
        account.count([self.aid])
        assert account.total == account.records + sum(map(len, account.others.values()))
        self.records, self.said = self.aid.records, "\n".join(remarks)
        self.line = summary([("list.csv", account)])
        self.tree = {r.title: [self.aid.by_iri[p].title for p in r.parents] for r in self.records}


def aspace(**cells):
    """One published record."""
    cells = {"ead": "x", "title": "Deeds", "hierarchy": "1", "publish": "TRUE", **cells}
    text = io.StringIO()
    csv.writer(text).writerows([cells, cells.values()])
    return Read(text.getvalue()).records[0]


def test_atoms_translations_are_no_records():
    read = Read(CASES / "36-atom-translations.csv")
    assert read.tree == {"Harbour Board fonds": [], "Minutes": ["Harbour Board fonds"]}
    assert read.records[1].notes == (Note("unittitle", "[fr] Procès-verbaux"),)
    assert read.line.endswith("1 link, 1 on top; 2 merged as a translation (rows 3 and 5)")
    assert read.aid.language == "en"


def test_a_translation_may_come_first_and_keeps_its_secrets():
    read = Read(
        "legacyId,parentId,title,archivistNote,publicationStatus,culture\n"
        "1,,Fonds,,Published,en\n2,1,,geheim,Published,de\n2,,Minutes,,,en\n"
        "3,1,Plans,,Published,en\n3,1,Pläne,,Draft,de\n"
    )
    _, minutes, plans = read.records
    assert read.tree["Minutes"] == ["Fonds"]
    assert minutes.notes == (Note("odd", "[de] archivistNote: geheim", internal=True),)
    assert (minutes.internal, plans.internal) == (False, True)


def test_atoms_null_is_nothing():
    fonds, minutes, plans = Read(CASES / "37-atom-null.csv").records
    assert fonds.creators == (Term("name", "Harbour Board"),)
    assert fonds.dates == (("1890-1950", "1890", "1950", ""), ("1975",) * 3 + ("accumulation",))
    assert (minutes.creators, plans.creators, plans.dates) == ((), (), ())


def test_atoms_events_stay_in_step_across_gaps_and_semicolons():
    (record,) = Read(
        "legacyId,title,eventDates,eventStartDates,eventEndDates,eventTypes,eventActors\n"
        "1,Map,1900; 1905|,|1950-00-00,|1951-00-00,Creation|Publication,|Smith; Sons\n"
    ).records
    assert record.dates == (
        ("1900; 1905", "1900", "1905", ""),
        ("1950 - 1951", "1950", "1951", "publication"),
    )
    assert (record.creators, record.terms) == ((), (Term("name", "Smith; Sons", "publication"),))


def test_atoms_older_and_canadian_columns():
    (record,) = Read(
        "legacyId,title,creators,creationDates,creationDatesStart,creationDatesEnd,"
        "radNoteAccompanyingMaterial,radNoteConservation\n1,Map,Board,early,1900,1910,A key,Mould\n"
    ).records
    assert (record.creators[0].text, record.dates[0][:3]) == ("Board", ("early", "1900", "1910"))
    assert record.without_internal_parts().notes == (Note("odd", "Accompanying material: A key"),)


def test_a_part_of_a_fonds_can_be_exported_from_atom():
    read = Read(
        "legacyId,parentId,qubitParentSlug,identifier,title\n"
        "20,7,board-fonds,1,Minute books\n21,20,,7,Volume 1\n22,,minute-books,8,Volume 2\n"
    )
    assert list(read.tree.values()) == [[], ["Minute books"], ["Minute books"]]
    assert 'no row is "7", so what belongs to it is on top: row 2' in read.said


def test_atoms_accessions_are_internal():
    read = Read("accessionNumber,acquisitionDate,title,donorName\n2020/1,2020-01-02,Gift,Jo\n")
    assert read.records[0].internal
    assert "lists accessions" in read.said


def test_the_bulk_sheet_of_archivesspace():
    staff, file = Read(CASES / "45-archivesspace-sheet.csv").records
    assert (staff.title, staff.signature, staff.source_id) == ("Staff", "H 1", "")
    assert (staff.dates[0][1:3], staff.extents) == (("1901", "1950"), ("2 boxes",))
    assert (staff.internal, file.internal, file.parents) == (False, True, (staff.iri,))


def test_archivesspace_publishes_only_what_it_is_told_to():
    assert [aspace(publish=word).internal for word in ("1", "t", "", "0", "soon")] == [
        *(False, False, True, True, True)
    ]
    record = aspace(
        processing_note="ZZ",
        n_scopecontent="ZZ",
        p_scopecontent="FALSE",
        n_bioghist="<p>One <emph render='italic'>ship</emph></p><p>Two</p>",
        p_bioghist="",
        people_agent_header_1="ZZ",
        people_agent_role_1="Source",
        digital_object_publish="TRUE",
        file_version_file_uri_1="https://example.org/1.mp3",
        file_version_publish_1="TRUE",
        file_version_file_uri_2="https://example.org/ZZ.wav",
        file_version_publish_2="",
        barcode="ZZ",
    )
    public = record.without_internal_parts()
    assert (repr(record).count("ZZ"), repr(public).count("ZZ")) == (5, 0)
    assert public.notes == (Note("bioghist", "One ship\n\nTwo"),)
    assert [media.kind for media in public.media] == ["audio"]


def test_archivesspaces_groups_of_columns():
    record = aspace(
        title="",
        level="Other Level",
        other_level="Bundle",
        begin="1901",
        begin_2="0300",
        end_2="0250",
        date_era_2="bce",
        type_1="Box",
        indicator_1="4",
        type_2="Folder",
        indicator_2="2",
        type_1_2="Reel",
        indicator_1_2="9",
        families_agent_header_1="Cook",
        subject_1_term="Hull",
        subject_1_type="Geographic",
    )
    assert [date[1:3] for date in record.dates] == [("-0299", "-0249"), ("1901", "1901")]
    assert (record.level, record.container) == ("bundle", "Box 4, Folder 2, Reel 9")
    assert (record.creators, record.terms) == ((Term("family", "Cook"),), (Term("place", "Hull"),))


def test_the_update_sheet_of_archivesspace():
    (record,) = Read(
        "Id,Version,Title,Level,Begin,End\n"
        "id,lock_version,title,level,dates/0/begin,dates/0/end\n"
        "12,3,Deeds,Sub-Series [subseries],1901,1902\n"
    ).records
    assert (record.source_id, record.kind, record.notes) == ("12", Kind.VOLUME, ())
    assert record.dates[0][1:3] == ("1901", "1902")


@pytest.mark.parametrize("name", ["aspace-bulk-import.csv", "atom-isad-example.csv"])
def test_the_systems_own_samples(name):
    assert Read(data(f"archive-systems/{name}")).line == "2 rows: 2 records, 1 link, 1 on top"


@pytest.mark.parametrize("seed", range(20))
def test_a_random_tree_comes_back_from_every_layout(seed):
    chance, path, rows = random.Random(seed), [], []
    for number in range(1, 16):
        path = [*path[: chance.randint(0, len(path))], number]
        rows.append((number, path[-2] if path[1:] else "", len(path)))
    layouts = {
        "id,parent,title": "{0},{1},R{0}",
        "legacyId,parentId,title": "{0}.0,{1},R{0}",
        "Level,Title": "{2},R{0}",
        "Title (*REQUIRED*),Hierarchical Relationship *REQUIRED*": "R{0},{2}",
        "legacyId,parentId,title,culture": "{0},{1},R{0},en\n{0},,T{0},fr",
        ",ead,title,hierarchy,number\nField name,EAD,Title,Depth,Number": ",x,R{0},{2},1",
    }
    tree = {f"R{number}": [f"R{parent}"] if parent else [] for number, parent, _ in rows}
    for header, layout in layouts.items():
        assert Read("\n".join([header, *(layout.format(*row) for row in rows)])).tree == tree


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Publish?", ("yes", "no", "")),
        ("publicationStatus", ("Published", "Draft", "")),
        ("Status", ("published", "draft", "review")),
        ("Restricted", ("", "TRUE", "until 2040")),
        ("Gesperrt", ("nein", "ja", "x")),
        ("Publish online?", ("yes", "no", "")),
        ("Not for publication", ("", "x", "yes")),
        ("Contains sensitive data", ("no", "yes", "y")),
        ("Freigabe", ("ja", "nein", "")),
        ("Classification", ("public", "Confidential", "staff only")),
    ],
)
def test_any_column_of_marks_closes_rows(heading, cells):
    rows = "".join(f"R{number},{cell}\n" for number, cell in enumerate(cells))
    assert [r.internal for r in Read(f"title,{heading}\n{rows}").records] == [False, True, True]


def test_an_unknown_column_is_internal_until_its_heading_says_otherwise(example, cli):
    Path("list.csv").write_text("title,shelf,internal note\nDeeds,ZZ top,ZZ forged\n")
    assert "add (public) to its heading" in cli("records", "import", "list.csv").err
    assert "ZZ" not in cli("export", "--as", "rico", "--public").out
    assert len(stored("Deeds").notes) == 2
    Path("list.csv").write_text("title,shelf (public),internal note\nDeeds,ZZ top,ZZ forged\n")
    cli("records", "import", "list.csv")
    text = cli("export", "--as", "rico", "--public").out
    assert ("shelf: ZZ top" in text, "forged" in text) == (True, False)


def test_a_year_may_be_formatted_as_a_number():
    assert Read('title,start,end\nA,"1,890",1950.0\n').records[0].dates[0][1:3] == ("1890", "1950")


def test_a_heading_with_two_meanings_is_judged_by_its_sheet():
    records = Read("title,depth,appraisal\nChest,40,£900\nBox,45,£20\n").records
    assert [(r.parents, r.without_internal_parts().notes) for r in records] == [((), ())] * 2
    (record,) = Read("legacy id,title,keywords\n1,Chest,oak; iron\n").records
    assert [term.text for term in record.terms] == ["iron", "oak"]


def test_day_numbers_are_reported_and_give_no_years():
    read = Read(CASES / "59-serial-dates.csv")
    assert '"3790" in row 2 and "18590" in row 2 is not clear' in read.said
    assert "it gives no start or end" in read.said and "searches" not in read.said
    assert read.records[0].dates[0][1:3] == ("", "")
    assert Read("title,start,end\nA,1827,18590\n").records[0].dates[0][1:3] == ("", "")


@pytest.mark.parametrize(
    ("sheet", "ending"),
    [
        (CASES / "59-total-row.csv", "2 on top; 1 left out as a total (row 4)"),
        ("title,extent\nA,2\nB,3\nSumme,5 Kartons\n", "1 left out as a total (row 4)"),
        ("id,title\n1,A\n,Subtotal\n2,B\n,Total: 2\n", "2 left out as a total (rows 3 and 5)"),
        ("id,title\n1,A\nid,title\n2,B\n", "1 left out as headings (row 3)"),
        ("id,title\n1,A\n2,B\n\nSource: our register\n", "1 left out as a footnote (row 5)"),
        ("extent,id,title\n2,1,A\n3,2,B\n5,Total,\n", "1 left out as a total (row 4)"),
        ("id,title,extent\n1,A,2\n2,B,3\n,,5\n", "1 left out as a total (row 4)"),
        ("id,title,extent\n1,A,2\n2,B,3\nTotal of boxes,,5\n", "1 left out as a total (row 4)"),
        ("id,title,extent\n1,A,2\n2,B,3\n,Total extent,5\n", "1 left out as a total (row 4)"),
        ("title,extent\nA,1\nB,1\nTotal war,2\n", "3 records, 0 links, 3 on top"),
        ("title,keywords\n1919,Tax\n1920,Count\n", "2 records, 0 links, 2 on top"),
        ("id,title,extent\n1,Shell,2\n2,Total,2\n", "2 records, 0 links, 2 on top"),
        ("title,dates\nShell,1950\nTotal,1950\n", "2 records, 0 links, 2 on top"),
        ("title\nLetters\nNotes: 1920\n", "2 records, 0 links, 2 on top"),
    ],
)
def test_leftovers_are_named_and_records_are_not_taken_for_them(sheet, ending):
    assert Read(sheet).line.endswith(ending)


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        ("legacyId,title,culture\n1,A,en\n1,B,en\n", "row 3, column A.*another culture"),
        ("ead,title,hierarchy\nx,A,1\nx,B,\n", "row 3, column C: the row has no depth"),
        ("term_1,term_type_1\nShips,topical\n", "ArchivesSpace's sheet of subjects"),
        ("culture,authorizedFormOfName\nen,Board\n", "AtoM's sheet of authority records"),
    ],
)
def test_what_cannot_be_read_is_named(sheet, cause):
    with pytest.raises(BadInput, match=cause):
        Read(sheet)


def test_a_column_that_was_taken_for_a_mark_is_named_and_can_be_made_text():
    read = Read("title,Owner\nDeeds,private\n")
    assert read.records[0].internal
    assert 'the column "Owner" is taken to say which records are public' in read.said
    (record,) = Read("title,Owner (public)\nDeeds,private\n").records
    assert (record.internal, record.notes) == (False, (Note("odd", "Owner: private"),))


@pytest.mark.parametrize(
    "sheet",
    [
        "title,internal note,Internal no.\nA,x,1\n",
        "title,publish,Store\nA,yes,Restricted\n",
        "title,photos,scans,era\nA,12,yes,Victorian\n",
    ],
)
def test_a_column_that_only_looks_like_one_of_ours_is_an_internal_note(sheet):
    (record,) = Read(sheet).records
    assert not (record.internal or record.media)
    assert {note.internal for note in record.notes} == {True}


def test_a_sheet_of_archivesspace_with_no_flags_is_internal_until_it_has_them():
    read = Read("ead,title,hierarchy\nx,A,1\n")
    assert read.records[0].internal
    assert "Add a column with the code `publish`" in read.said
    assert not Read("ead,title,hierarchy,publish\nx,A,1,TRUE\n").records[0].internal


def test_a_kind_of_note_that_archivesspace_lacks_is_internal():
    record = aspace(n_staff="ZZ", n_odd_2="Damp")
    assert Note("odd", "n_staff: ZZ", internal=True) in record.notes
    assert record.without_internal_parts().notes == (Note("odd", "Damp"),)


def test_a_part_keeps_the_name_of_its_resource_only_if_it_is_another():
    records = Read("ead,title,hierarchy\nx,A,1\nx,B,2\ny,C,2\n").records
    assert [[note.text for note in r.notes] for r in records] == [["ead: x"], [], ["ead: y"]]


def test_a_list_of_ones_own_is_not_taken_for_archivesspaces():
    (record,) = Read("Unit ID,Title,Hierarchy,Keywords\nH 1,Deeds,1,land\n").records
    assert (record.internal, record.terms) == (False, (Term("subject", "land"),))


def test_levels_without_a_hierarchy_are_pointed_out():
    assert "add a column `depth`" in Read("title,level\nA,Fonds\nB,File\n").said
    read = Read("title,level,depth\nA,Fonds,1\nB,File,2\n")
    assert (read.tree, read.said) == ({"A": [], "B": ["A"]}, "")


def test_an_era_or_a_calendar_may_have_a_column():
    records = Read("title,date,era,calendar\nA,1750,BC,\nB,1325,,Islamic\nC,1900,AD,\n").records
    assert [record.dates[0][:3] for record in records] == [
        ("1750 BCE", "-1749", "-1749"),
        ("1325 AH", "1907", "1908"),
        ("1900", "1900", "1900"),
    ]


def test_a_start_after_its_end_is_reported_and_gives_no_years():
    read = Read("title,start,end\nA,1250,1200\nB,1920-05-04,1920\n")
    assert [r.dates[0][1:3] for r in read.records] == [("", ""), ("1920-05-04", "1920")]
    assert '"1250 - 1200" in row 2 is not clear' in read.said


def test_a_culture_is_one_however_it_is_typed():
    read = Read("legacyId,title,culture\n1,A,en\n2,B,EN.\n")
    assert (read.aid.language, read.records[1].notes) == ("en", ())
