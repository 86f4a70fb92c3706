"""`export --as thesaurus`: the text, what comes of it when it is imported, and the page."""

import json
import random
import re
from pathlib import Path

import pytest
from lxml import html

from tests.support import EX, data, files_of, turtle_file
from vocab_tool import Workspace
from vocab_tool.model import namespaces as ns
from vocab_tool.model.labels import labels, notes, shown
from vocab_tool.model.terms import links
from vocab_tool.workspace.store import Store

WATER = """
ex:s a skos:ConceptScheme; skos:prefLabel "Ways & <means>"@en .
ex:t a skos:Concept; skos:prefLabel "Transport"@en, "Verkehr"@de; skos:notation "1" .
ex:f a skos:Concept; skos:prefLabel "Finance"@en; skos:notation "2" .
ex:c a skos:Concept; skos:prefLabel "Canals"@en, "Kanäle"@de; skos:broader ex:t;
    skos:altLabel "Waterways"@en, "Wasserwege"@de; skos:related ex:f;
    skos:scopeNote "Dug\\nchannels."@en .
ex:b1 a skos:Concept; skos:prefLabel "Banks"@en; skos:broader ex:c .
ex:b2 a skos:Concept; skos:prefLabel "Banks"@en; skos:broader ex:f .
ex:old a skos:Concept; skos:prefLabel "Towpaths"@en; owl:deprecated true .
"""
LISTING = """
Banks <#b1>
  BT  Canals

Banks <#b2>
  BT  Finance

Canals
  SN  Dug channels.
  UF  Waterways
  BT  Transport
  NT  Banks <#b1>
  RT  Finance

Finance
  NT  Banks <#b2>
  RT  Canals

Transport
  NT  Canals

Waterways
  USE Canals
"""
AWKWARD = [
    *("Bank", "bank", "BANK", "BT Group", "NT", "USE it", "UF: x", "SN  1987A", "a; b", "a | b"),
    *("a, b", "a", "b", "# one", "- two", "1. Mai", "1.2", "*", "---", "<!-- x -->", "<by form>"),
    *("Bank <Geld>", "Bank <#c1>", "<#c2>", "c3", "none", "0", "a > b", "back\\slash", '"said"'),
    *("https://example.org/x", "ex:c1", "@prefix", "{", "two\nlines", " pad\tded ", "Łódź", "مصر"),
    *("東京", "Source: none", "=1+1", "x" * 1500, "a\u2028b", "unminted:3"),
]


def current():
    return Store(Path.cwd(), print).history("subjects").current


def contents(snapshot):
    """Each concept with all that a thesaurus says of it, and with no IRI."""

    def tidy(texts):
        return sorted({" ".join(text.split()) for text in texts})

    def known(iri):
        return tidy(x.text for x in notes(snapshot, iri, ns.DEFINITION))

    def related(iri):
        return [
            other
            for other in snapshot.concepts()
            if (ns.RELATED, iri) in snapshot[other] or (ns.RELATED, other) in snapshot[iri]
        ]

    return sorted(
        (
            known(iri),
            tidy([shown(snapshot, iri)]),
            tidy(x.text for x in labels(snapshot, iri, ns.ALT_LABEL)),
            tidy(x.text for x in notes(snapshot, iri, ns.SCOPE_NOTE)),
            sorted(map(known, snapshot.parents(iri))),
            sorted(map(known, related(iri))),
        )
        for iri in snapshot.concepts()
    )


@pytest.fixture
def text(cli):
    cli("import", turtle_file(WATER))
    return cli("export", "--as", "thesaurus").out


def back(cli, text, *options, **expected):
    Path("back.txt").write_text(text, encoding="utf-8")
    return cli("import", "back.txt", *options, **expected)


def test_the_text_is_the_alphabetical_listing(cli, text):
    title, _, rest = text.partition("\n")
    assert title.startswith("# Thesaurus (en), exported from subjects 1.0 (")
    assert rest == LISTING
    assert "Left out 1 retired concept." in cli("export", "--as", "thesaurus").err


@pytest.mark.parametrize("seed", range(12))
def test_any_scheme_reads_back_as_no_change_and_elsewhere_as_itself(cli, folder, monkeypatch, seed):
    chance = random.Random(seed)

    def literal():
        return json.dumps(chance.choice(AWKWARD)) + "@de"

    statements = []
    for n in range(chance.randint(1, 40)):
        said = ["a skos:Concept", f"skos:prefLabel {literal()}", f'skos:definition "No. {n}"@de']
        for name in ("altLabel", "scopeNote"):
            said += (f"skos:{name} {literal()}" for _ in range(chance.choice([0, 0, 1, 2])))
        if n:
            for name in ("broader", "related"):
                said += (
                    f"skos:{name} ex:c{chance.randrange(n)}" for _ in range(chance.randrange(3))
                )
        statements.append(f"ex:c{n} {'; '.join(said)} .")
    cli("import", turtle_file("\n".join(statements)))
    written, text = contents(current()), cli("export", "--as", "thesaurus").out
    assert "No change" in back(cli, text).out

    (folder.parent / "other").mkdir()
    monkeypatch.chdir(folder.parent / "other")
    back(cli, text)
    assert contents(current()) == written
    assert current().settings.language == "de"
    assert "No change" in back(cli, text).out


def test_the_text_without_its_title_is_an_ordinary_printed_thesaurus(cli):
    cli("import", turtle_file(WATER.replace('"Banks"', '"Locks"', 1)), "--scheme", "first")
    back(cli, cli("export", "--as", "thesaurus").out.partition("\n")[2], "--scheme", "subjects")
    new = current()
    assert {shown(new, x): [shown(new, y) for y in new.parents(x)] for x in new.concepts()} == {
        "Transport": [],
        "Finance": [],
        "Canals": ["Transport"],
        "Locks": ["Canals"],
        "Banks": ["Finance"],
    }


def test_another_language_shows_and_changes_only_its_own_texts(cli, text):
    german = cli("export", "--as", "thesaurus", "--lang", "de")
    assert "Kanäle\n  UF  Wasserwege\n  BT  Verkehr\n" in german.out
    assert "for want of a label in de: 3 concepts" in german.err
    assert "No change" in back(cli, german.out).out
    back(cli, german.out.replace("Wasserwege", "Grachten"))
    assert [x.text for x in labels(current(), EX + "c", ns.ALT_LABEL)] == ["Grachten", "Waterways"]


def test_a_line_that_is_changed_on_one_side_counts_for_both(cli, text):
    edited = text.replace("  BT  Transport", "  BT  Finance").replace("  RT  Canals\n", "")
    done = back(cli, edited.replace("\nWaterways\n  USE Canals\n", ""))
    assert current().parents(EX + "c") == [EX + "f"]
    assert not links(current()[EX + "c"], ns.RELATED)
    assert [x.text for x in labels(current(), EX + "c", ns.ALT_LABEL)] == ["Wasserwege"]
    assert '"Canals BT Transport"' in done.err and "(3)" in done.err
    assert [x.text for x in notes(current(), EX + "c", ns.SCOPE_NOTE)] == ["Dug\nchannels."]


def test_new_terms_are_merged_with_later_versions_and_added_once(cli, text):
    cli("rename", "Finance", "Money")
    text += "\nLocks\n  SN  Steps in\n      the water.\n  BT  canals\n\nSluices\n  USE Locks\n"
    back(cli, text)
    locks = Workspace.open(".").scheme("subjects").concept("Sluices").iri
    assert current().parents(locks) == [EX + "c"] and shown(current(), EX + "f") == "Money"
    assert [x.text for x in notes(current(), locks, ns.SCOPE_NOTE)] == ["Steps in the water."]
    assert "No change" in back(cli, text).out


def test_a_term_is_renamed_as_the_remark_says(cli, text):
    remark = back(cli, text.replace("Transport", "Traffic"), "--dry-run").err
    heading = re.search(r'head its entry "(.*)"', remark)[1].replace("NEW NAME", "Traffic")
    back(cli, text.replace("\nTransport\n", f"\n{heading}\n"))
    assert [x.text for x in labels(current(), EX + "t")] == ["Verkehr", "Traffic"]
    assert current().parents(EX + "c") == [EX + "t"]


def test_a_homonym_is_added_as_the_refusal_says(cli, text):
    refusal = back(cli, text + "\nCanals\n  BT Finance\n", status=1).err
    heading = re.search(r'new one as "(.*)"', refusal)[1]
    back(cli, text + f"\n{heading}\n  BT Finance\n")
    assert [shown(current(), x) for x in current().concepts()].count("Canals") == 2
    assert current().parents(EX + "c") == [EX + "t"]
    assert "No change" in cli("import", "back.txt").out


def test_a_term_without_its_lines_is_deleted_but_not_from_a_part(cli, text):
    part = text.partition("\n")[0] + "\n\nPorts\n  BT Transport\n  NT Canals\n"
    back(cli, part, "--add-only")
    assert len(current().concepts()) == 7 and len(current().parents(EX + "c")) == 2
    back(cli, re.sub(r"Banks <#b2>\n  BT  Finance\n|  NT  Banks <#b2>\n", "", text))
    assert not current().is_concept(EX + "b2") and current().is_concept(EX + "old")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("  BT  Transport", "  BT  Transprot", 'line 12: "Transprot" is no preferred term'),
        ("  BT  Transport", "  BT  Banks", 'could mean "Banks <#b1>" or "Banks <#b2>"'),
        ("  BT  Transport", "BT  Transport", "line 12: .* could be a term or a tag"),
        ("  UF  Waterways", "  HN  Waterways", "line 11: .* one of the tags"),
        ("  UF  Waterways", "  UF", "line 11: .* and a text"),
        ("  USE Canals", "  USE Canals\n  SN  Wet.", "has a USE, so it takes no SN"),
        ("\nTransport\n  NT  Canals\n", "", '"Transport" is no preferred term'),
    ],
)
def test_what_is_unclear_is_refused_by_its_line(cli, text, old, new, cause):
    before = files_of()
    assert re.search(cause, back(cli, text.replace(old, new), status=1).err)
    assert files_of() == before


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_it_may_be_saved_on_windows(cli, text, encoding):
    Path("t.txt").write_text(text.replace("\n  ", "\n\t"), encoding, newline="\r\n")
    assert "No change" in cli("import", "t.txt").out


def test_the_page_has_both_listings_and_keeps_labels_as_text(cli, text):
    cli("add-keyword", "<script>x</script>", "--under", "Canals")
    cli("export", "--as", "thesaurus", "-o", "t.html")
    page = html.parse("t.html").getroot()

    def texts(path):
        return [each.text_content() for each in page.xpath(path)]

    assert texts("//h1") == ["Ways & <means>"] and not page.xpath("//script | //link")
    assert texts("//h4") == [
        *("<script>x</script>", "Banks (Canals)", "Banks (Finance)", "Canals", "Finance 2"),
        *("Transport 1", "Waterways"),
    ]
    tree = [(p.get("style")[-1], p.text_content()) for p in page.xpath("//p[@style]")]
    assert tree == [
        *(("0", "2 Finance"), ("1", "Banks"), ("0", "1 Transport"), ("1", "Canals")),
        *(("2", "<script>x</script>"), ("2", "Banks")),
    ]
    assert {href[1:] for href in page.xpath("//a/@href")} <= set(page.xpath("//@id"))
    assert "Use .txt or .html" in cli("export", "--as", "thesaurus", "-o", "t.pdf", status=1).err


def test_a_real_thesaurus_reads_back(cli):
    cli("import", data("large/thesaurus-matieres-archives.rdf"))
    text = cli("export", "--as", "thesaurus").out
    assert "No change" in back(cli, text).out
    Path("systematics").rename("aside")
    assert "1,502 concepts, 1,491 parent links" in back(cli, text, "--dry-run").out
