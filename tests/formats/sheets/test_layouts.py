import openpyxl
import pytest
from openpyxl.styles import Alignment

from tests.formats.sheet_files import ods_cell, ods_file, ods_row, text_file, xlsx_file
from tests.formats.sheet_schemes import advised, current, from_text, iri_of, proposed, said, tree
from tests.support import CASES
from vocab_tool.errors import BadInput
from vocab_tool.model import fields
from vocab_tool.model import namespaces as ns
from vocab_tool.model.headers import column_for, header_for
from vocab_tool.model.settings import Level

pytestmark = pytest.mark.usefixtures("folder")

LAW = "Law .Courts ..jury .Police ..patrol ..precinct"
ROWS = "Law,Police,patrol\nLaw,Police,precinct\nLaw,Courts,jury\n"


@pytest.mark.parametrize(
    "text",
    [
        "Category,Subcategory,Keyword\n" + ROWS,
        " KATEGORIE ,Unterkategorie,Schlagwörter\n" + ROWS,
        "Catégorie,Sous-catégorie,Mot-clé\n" + ROWS,
        "Our subjects,,\n,,\nLevel 0,level_1,Ebene 2\n" + ROWS + ",,\nLevel 0,level_1,Ebene 2\n",
        "L1,L2,L3\nLaw,Police,patrol\n,,precinct\n,Courts,jury\n",
        "L1,L2,L3\nLaw,Police,patrol\nLaw,,precinct\nLaw,Courts,jury\n",
        "L1,L2,L3\nLaw,-,-\n,Police\n,,patrol\n,,precinct\n,Courts\n,,jury\n",
        "Law\n,Police\n,,patrol\n,,precinct\n,Courts\n,,jury\n",
        "Level 3,Level 2,Level 1\npatrol,Police,Law\nprecinct,Police,Law\njury,Courts,Law\n",
        "Level 1,Level 2,Term\n" + ROWS,
        "Term,BT\npatrol,police\nLaw,-\nPolice,Law\nprecinct,Police\nCourts,Law\njury,Courts\n",
        "ID,Name,Parent ID\n1,Law,0\n2,Police,1.0\n3,patrol,2\n4,precinct,2\n5,Courts,1\n6,jury,5",
        "Code,Label,Parent\nA,Law,\nB,Courts,A\nC,Police,A\nD,jury,B\nE,patrol,C\nF,precinct,C",
        'Label,Children\nLaw,Police|Courts\nPolice,"patrol, precinct"\nCourts,jury\n'
        "patrol\nprecinct\njury",
        "Depth,Label\n1,Law\n2,Police\n3,patrol\n3,precinct\n2,Courts\n3,jury\n",
        "Level,Label\ncategory,Law\nsubcategory,Police\nkeyword,patrol\nkeyword,precinct\n"
        "subcategory,Courts\nkeyword,jury\n",
        "Notation,Label\n1.10.1,patrol\n1,Law\n1.1,Courts\n1.1.1,jury\n1.10,Police\n1.10.2,precinct",
        "Label\nLaw\n  Police\n    patrol\n    precinct\n  Courts\n    jury\n",
        "Keywords,\nTerm,Shelf\nLaw,1\n  Police,2\n    patrol\n    precinct\n  Courts\n    jury\n",
        "Topic,Sub-topic,Keyword\n" + ROWS,
        "Keyword,Subtopic,Topic\npatrol,Police,Law\nprecinct,Police,Law\njury,Courts,Law\n",
        "Country,Region,Place\n" + ROWS,
        "Oberbegriff,Begriff,Unterbegriff\n" + ROWS,
        "Category,Subcategory,Keyword,Topic\n" + ROWS.replace("\n", ",x\n"),
        "Titel\n1 Law\n1.1 Courts\n1.1.1 jury\n1.2 Police\n1.2.1 patrol\n1.2.2 precinct",
        "Domaine,Rubrique,Sous-rubrique\n" + ROWS,
        "Sachgebiet (en),Sachgruppe (en),Begriff\n" + ROWS,
        "Oberkategorie,Kategorie,Stichwort\n" + ROWS,
        "Hauptgruppe,Gruppe,Untergruppe\n" + ROWS,
        "Category,Subcategory,Keywords\nLaw,Police,patrol; precinct\n,Courts,jury\n",
        "Category,Subcategory,Keyword 1,Keyword 2\nLaw,Police,patrol,precinct\n,Courts,,jury\n",
        'L1,L2,L3\nLaw,Police,patrol\n"""",ditto,precinct\ndto.,Courts,jury\n',
        "Parent,Child\nLaw,Police\nLaw,Courts\nPolice,patrol\nPolice,precinct\nCourts,jury\n",
        "Path\nLaw > Police > patrol\nLaw > Police\nLaw > Police > precinct\nLaw > Courts > jury\n",
        "Pfad,Name\n,Law\nLaw/Police,patrol\nLaw/Police/precinct,precinct\nLaw/Courts,jury\n",
        "Nr.,Titel\n1.,Law\n1.1.,Courts\n1.1.1.,jury\n1.2.,Police\n1.2.1.,patrol\n1.2.2.,precinct",
        "Aktenzeichen,Titel\n0,Law\n00,Courts\n000,jury\n01,Police\n010,patrol\n011,precinct",
        "```csv\nL1,L2,L3\n" + ROWS + "```\n",
    ],
)
def test_each_layout_is_recognised(text):
    assert tree(from_text(text).snapshot) == LAW


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (ROWS, {"header_row": 0}),
        ("Shelf,Box,Topic\n" + ROWS, {"header_row": 1, "layout": "levels"}),
        ("Shelf,Box,Topic\n" + ROWS, {"columns": ["shelf=level1", "Box=level2", "C=level3"]}),
        (
            "Code,Label\n1,Law\n111,jury\n11,Courts\n12,Police\n121,patrol\n122,precinct",
            {"layout": "notation"},
        ),
    ],
)
def test_options_settle_the_rest(text, options):
    assert tree(from_text(text, **options).snapshot) == LAW


@pytest.mark.parametrize(
    "notes",
    [
        ",,\nQuelle: Stadtarchiv,,\n* vorläufig,,\n",
        "\nKeywords in italics have not been agreed yet.\nAsk Anna\n\nLast updated 2024-03-01\n",
        "Total,2,3\n",
        "Stand: Februar 2024\n",
    ],
)
def test_notes_below_a_table_are_left_out_and_named(notes):
    proposal = from_text("Category,Subcategory,Keyword\n" + ROWS + notes)
    assert tree(proposal.snapshot) == LAW
    assert any("taken for notes" in remark for remark in proposal.remarks)


@pytest.mark.parametrize(
    "label", ["Sources 1914-1918", "Film: silent", "Total war", "Notes and coins"]
)
def test_a_last_concept_after_an_empty_row_is_no_note(label):
    assert tree(from_text(f"L1,L2\nArt,opera\n\n{label}\n").snapshot) == f"Art .opera {label}"


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Oberbegriff,Unterbegriff\nLaw,Courts\n,Police\n", "Law .Courts .Police"),
        ("Label,Group\nArt,A\nLaw,B\n", "Art Law"),
        ("ID,Class,Label\n1,Concept,Art\n2,Concept,Law\n", "Art Law"),
        ("Class,Heading\n100,Art\n200,Law\n", "Art Law"),
        ("Place,Parent place,Country\nAlsace,,France\nColmar,Alsace,France\n", "Alsace .Colmar"),
        ("Topic\nArt\nLaw\n", "Art Law"),
        ("Category,Keyword\nLaw,trial; appeal\n", "Law .trial; appeal"),
        ("Code,Label\n1,a\n2,b\n10,c\n11,d\n", "a b c d"),
        ("Label,Path\nArt,1\nLaw,1/2\n", "Art Law"),
        ("Label,Use\nArt,for paintings\n", "Art"),
    ],
)
def test_a_column_makes_a_hierarchy_only_where_it_plainly_is_one(text, wanted):
    assert tree(from_text(text).snapshot) == wanted


def test_commas_part_keywords_only_on_request():
    text = 'Category,Keywords\nLaw,"appeal, trial"\n'
    assert any("--separator" in remark for remark in from_text(text).remarks)
    assert tree(from_text(text, separator=",").snapshot) == "Law .appeal .trial"


def test_a_row_that_says_use_is_an_alternative_label():
    snapshot = from_text("Term,USE,BT\nLaw,,\nCops,police,\nPolice,,Law\n").snapshot
    assert tree(snapshot) == "Law .Police"
    assert said(snapshot, "Police", ns.ALT_LABEL) == {"Cops@en"}


def test_merged_cells_indents_and_ods_are_read():
    rows = [["L1", "L2", "L3"], ["Law", "Police", "patrol"], [None, None, "precinct"]]
    merged = xlsx_file(Terms=[*rows, [None, "Courts", "jury"]], merged=["A2:A4", "B2:B3"])
    book = openpyxl.Workbook()
    book.active.append(["Label"])
    for number, word in enumerate(LAW.split(), 2):
        book.active.cell(number, 1, word.strip(".")).alignment = Alignment(indent=word.count("."))
    book.save("indented.xlsx")
    lines = ("L1,L2,L3\n" + ROWS).splitlines()
    ods = ods_file(*(ods_row(*map(ods_cell, line.split(","))) for line in lines))
    assert [tree(proposed(f).snapshot) for f in (merged, "indented.xlsx", ods)] == [LAW] * 3


@pytest.mark.parametrize(
    ("header", "field", "lang"),
    [
        ("prefLabel@de", ns.PREF_LABEL, "de"),
        ("Label (de)", ns.PREF_LABEL, "de"),
        ("LABEL_PT_BR", ns.PREF_LABEL, "pt-BR"),
        ("Bezeichnung [englisch]", ns.PREF_LABEL, "en"),
        ("German term", ns.PREF_LABEL, "de"),
        ("Français", ns.PREF_LABEL, "fr"),
        ("SKOS:ALTLABEL@zh-hant", ns.ALT_LABEL, "zh-Hant"),
        ("Synonym 2", ns.ALT_LABEL, None),
        ("Definition*", ns.DEFINITION, None),
        ("Parent topic", ns.BROADER, None),
        ("Term ID", fields.ID, None),
        ("Parent (ID)", ns.BROADER, None),
        ("replacedBy", ns.IS_REPLACED_BY, None),
        ("exactMatch", ns.EXACT_MATCH, None),
        ("level2@de", ns.PREF_LABEL, "de"),
        ("<https://example.org/shelf>", "https://example.org/shelf", None),
        ("dct:source", fields.SOURCE, None),
        ("^skos:member", fields.MEMBER_OF, None),
    ],
)
def test_a_header_names_its_field_and_language(header, field, lang):
    column = column_for(header, fields.PREFIXES)
    assert (column.field, column.lang) == (field, lang)


@pytest.mark.parametrize("header", ["Label (old)", "Term no", "Shelf", "skos:prefLable"])
def test_an_unclear_header_is_not_guessed(header):
    assert column_for(header, fields.PREFIXES) is None


@pytest.mark.parametrize("lang", ["", "en", "es-MX", "cz", "heb-Hebr", "eng", "x-own", "id"])
def test_the_headers_that_we_write_are_read_back(lang):
    for field in (*ns.LABELS, *ns.NOTES, ns.LABEL):
        column = column_for(header_for(field, lang), fields.PREFIXES)
        assert (column.field, column.lang) == (field, lang)


def test_levels_have_translations_codes_and_notes_of_their_own():
    snapshot = from_text(
        "Category code,Category (en),Category (de),Keyword,Label@de,Definition\n"
        "C1,Law,Recht,jury,Geschworene,Lay judges\n"
    ).snapshot
    assert tree(snapshot) == "Law .jury"
    assert said(snapshot, "Law", ns.PREF_LABEL) == {"Law@en", "Recht@de"}
    assert said(snapshot, "Law", ns.NOTATION) == {"C1"}
    assert said(snapshot, "jury", ns.PREF_LABEL) == {"jury@en", "Geschworene@de"}
    assert said(snapshot, "jury", ns.DEFINITION) == {"Lay judges@en"}


def test_rows_with_one_id_and_a_language_column_are_one_concept():
    snapshot = from_text("id,Language,Label\na,en,Law\na,German,Recht\n").snapshot
    assert said(snapshot, "Law", ns.PREF_LABEL) == {"Law@en", "Recht@de"}


@pytest.mark.parametrize(
    "text",
    ["L1,L2\nArt,Other\nLaw,other\n", "Label,Parent\nArt,\nLaw,\nOther,Art\nOther,Law\n"],
)
def test_one_label_under_two_parents_is_one_concept_unless_kept_apart(text):
    joined = from_text(text)
    assert len(joined.snapshot.parents(iri_of(joined.snapshot, "Other"))) == 2
    assert any("1 label stands" in line and "--keep-apart" in line for line in joined.remarks)
    assert len(from_text(text, keep_apart=True).snapshot.concepts()) == 4


@pytest.mark.parametrize(
    ("text", "concepts"),
    [
        ("L1,L2,L3,L4\nLaw,Army,Staff,Army\n", 4),
        ("L1,L2,L3\nLaw,A,B\nLaw,B,A\n", 4),
        ("Label,Parent\nLaw,\nArmy,Law\nArmy,Army\n", 3),
        ("L1,L2,Notation\nArt,Other,1\nLaw,Other,2\n", 4),
        ("L1,Label@en,Label@de\nRiver,bank,Ufer\nMoney,bank,Bank\n", 4),
    ],
)
def test_ancestors_notations_and_translations_keep_a_label_apart(text, concepts):
    assert len(from_text(text).snapshot.concepts()) == concepts


def test_named_levels_make_a_strict_scheme_that_merges_within_a_column():
    snapshot = from_text("Category,Subcategory,Keyword\nLaw,Army,staff\nLaw,Police,Army\n").snapshot
    assert snapshot.settings.strict
    levels = sorted(snapshot.level(iri).word for iri in snapshot.concepts() if "army" in iri)
    assert levels == ["keyword", "subcategory"]
    assert snapshot.level(iri_of(snapshot, "Law")) is Level.CATEGORY


def test_unused_columns_and_sheets_are_named():
    rows = [["Label", "Shelf", "Name", "Empty"], ["Law", "3", "x", None, "stray"]]
    remarks = "\n".join(proposed(xlsx_file(Notes=[["Read me"]], Terms=rows)).remarks)
    assert 'Columns not used: "Shelf" (B), "Name" (C) and E.' in remarks
    assert 'Sheets not read: "Notes"' in remarks


def test_case_20_names_the_cell_and_reads_the_rest_once_it_is_mended():
    case = CASES / "20-cell-separators.csv"
    for options in ({}, {"separator": ";"}):
        with pytest.raises(BadInput, match=r'row 4, column D: .*"root,"'):
            proposed(case, **options)
        snapshot = from_text(case.read_text().replace('"root,"', "root"), **options).snapshot
        assert said(snapshot, "Birth registers", ns.ALT_LABEL) == {"Registers, birth@en"}
        assert said(snapshot, "Wills", ns.ALT_LABEL) == {"Testaments@en", "Last wills@en"}
        assert len(said(snapshot, "Codicils", ns.BROADER)) == 2


def test_case_21_takes_cells_as_shown_and_reports_the_formula_and_the_date():
    proposal = proposed(CASES / "21-cell-types.xlsx")
    codes = {"Letters": "1.10", "Ledgers": "007", "Deeds": "1.3", "English language": "=111"}
    for label, code in codes.items():
        assert said(proposal.snapshot, label, ns.NOTATION) == {code}
    assert not said(proposal.snapshot, "Letters", ns.ALT_LABEL)
    remarks = "\n".join(proposal.remarks)
    assert "row 2, column C holds the formula" in remarks
    assert "row 5, column D is stored as a date" in remarks


@pytest.mark.parametrize(
    "cell",
    ["wd:Q1; gnd:2", "wd:Q1|gnd:2", '"http://www.wikidata.org/entity/Q1,https://d-nb.info/gnd/2"'],
)
def test_matches_take_short_forms_and_any_usual_separator(cell):
    snapshot = from_text(f"Label,Close match,Note\nLaw,{cell},\n").snapshot
    wanted = {"http://www.wikidata.org/entity/Q1", "https://d-nb.info/gnd/2"}
    assert said(snapshot, "Law", ns.CLOSE_MATCH) == wanted


def test_labels_that_look_like_headers_are_labels():
    rows = "Label,Parent,Shelf,Box\nTerm,,dct:a,\nNote,Term,Title,Definition\n"
    assert tree(from_text(rows).snapshot) == "Term .Note"


def test_equal_labels_that_stay_apart_are_told_apart_by_their_parents():
    snapshot = from_text("L1,L2\nArt,Other\nLaw,Other\n", keep_apart=True).snapshot
    assert sorted(map(ns.local_id, snapshot.concepts())) == ["art", "law", "other", "other-law"]


def test_an_id_stays_text_in_its_iri():
    snapshot = from_text('id,Label\n"../a b>#",Law\n').snapshot
    assert iri_of(snapshot, "Law") == snapshot.settings.base + "..%2Fa_b%3E%23"


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("Shelf,Box\nLaw,Police\n", {}, "no header names a column of labels.*Shelf"),
        ("Law,Police\nArt,Name\n", {}, "no header names"),
        ("Label,Parent\n", {}, "no concept under it"),
        ("Label,Parent\nLaw,\njury,Lav\n", {}, 'row 3, column B: no row has .*"Lav"'),
        ("id,Label,Parent\na,X,\nb,X,\nc,Y,X\n", {}, '"X" could mean row 2 and row 3'),
        ("id,Label\na,Law\na,Art\n", {}, 'row 3: the id "a" has the label "Art" here and "Law"'),
        ("id,Label\nhttp://a.example/b c,Law\n", {}, "row 2: .* is no valid IRI"),
        ("Label,Note\nLaw,\n,lost\n", {}, "row 3 has no label"),
        ("Depth,Label\n0,Law\n2,jury\n1,Courts\n", {}, "row 3, column A: depth 2 skips a level"),
        ("Depth,Label\n0,Law\n,jury\n", {}, "row 3, column A: .* is no depth"),
        ("L1,L2\n,Police\n", {}, "row 2, column A is empty"),
        ("Category,Subcategory,Keyword\n" + ROWS + "Law,,bail\n", {}, "row 5, column B is empty"),
        ("Label,Exact match\nLaw,Q1\n", {}, 'row 2, column B: "Q1" is not an IRI'),
        ("Label,Language\nLaw,Klingon?\n", {}, "row 2, column B: .* not a language tag"),
        ("Label\nLaw\n", {"columns": ["Label=colour"]}, "--column takes HEADER=FIELD"),
        ("Label\nLaw\n", {"columns": ["Shelf=note"]}, 'no column "shelf"'),
        ("Label\nLaw\n", {"layout": "parent"}, "has no parent column"),
        ("Label\nLaw\n", {"header_row": 9}, "row 9 is empty"),
        ("Depth,Label\n" + "".join(f"{n},x\n" for n in range(1001)), {}, "limit of 1,000 levels"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_flawed_sheet_is_refused_with_its_cause(text, options, cause):
    with pytest.raises(BadInput, match=cause):
        from_text(text, **options)


def test_a_label_that_is_a_formula_without_a_result_is_refused():
    with pytest.raises(BadInput, match="row 3, column A holds the formula =A2"):
        proposed(xlsx_file(Terms=[["Label"], ["Law"], ["=A2"]]))


NAMES = ["Ebert, Friedrich", "Hindenburg", "Mann, Heinrich", "Mann, Thomas", "Zweig, Stefan, 1881-"]


@pytest.mark.parametrize(
    "text",
    [
        "Name\n" + "\n".join(NAMES),
        "Our people\r\n\r\nLabel\r\n" + "\r\n".join(NAMES) + "\r\n",
        "Name,,\n" + "".join(name + "," * (2 - name.count(",")) + "\n" for name in NAMES),
        "Name\n" + "\n".join(NAMES).replace("Mann, Thomas", '"Mann, Thomas"'),
    ],
)
def test_commas_under_a_single_header_belong_to_the_labels(text):
    assert tree(from_text(text).snapshot) == " ".join(NAMES)


def test_a_single_column_with_commas_keeps_its_indents():
    text = (
        "Label\nWriters, German\n  Mann, Thomas\n  Zweig, Stefan\nPainters, Dutch\n  Hals, Frans\n"
    )
    found = tree(from_text(text).snapshot)
    assert found == "Painters, Dutch .Hals, Frans Writers, German .Mann, Thomas .Zweig, Stefan"


@pytest.mark.parametrize(
    ("lines", "parted"),
    [
        (
            ["Asia, China", "Asia, Japan", "Europe, France", "Europe, Italy", "Europe, Spain"],
            "Asia .China .Japan Europe .France .Italy .Spain",
        ),
        (["Courts, 1.1", "Jury, 1.1.1", "Law, 1", "Police, 1.2"], "Law .Courts ..Jury .Police"),
        (
            ["Deeds; signed", "Maps; drawn", "Wills; sealed"],
            "Deeds .signed Maps .drawn Wills .sealed",
        ),
    ],
)
def test_without_a_header_both_readings_of_the_commas_are_offered(lines, parted):
    text = "\n".join(lines)
    with pytest.raises(BadInput, match="may be one label, or several columns") as refusal:
        from_text(text)
    trees = {tree(from_text(text, **options).snapshot) for options in advised(refusal.value)}
    assert {" ".join(lines), parted} <= trees


def test_a_header_with_spaces_after_its_commas_still_names_columns():
    assert tree(from_text("Term, Parent\nLaw\nPolice, Law\n").snapshot) == "Law .Police"
    assert tree(from_text("Term, Who\nLaw, Ann\nPolice, Bob\n").snapshot) == "Law Police"


def test_the_advice_on_a_wrongly_assumed_language_can_be_followed(cli):
    file = text_file("terms.csv", "Label\nPolizei\n")
    assert "first run `systematics schemes remove subjects`" in cli("import", file).err
    cli("schemes", "remove", "subjects")
    cli("import", file, "--lang", "de")
    assert said(current(), "Polizei", ns.PREF_LABEL) == {"Polizei@de"}


def test_a_title_with_a_comma_does_not_hide_the_header_below_it():
    text = "Subjects, second draft\nTerm, Parent\nLaw\nPolice, Law\nCourts, Law\n"
    assert tree(from_text(text).snapshot) == "Law .Courts .Police"


def test_a_nickname_in_quotation_marks_does_not_part_the_names():
    names = [*NAMES[:2], 'Holliday, "Doc"', *NAMES[2:]]
    assert tree(from_text("\n".join(["Name", *names])).snapshot) == " ".join(names)
