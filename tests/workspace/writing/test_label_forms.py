"""A vocabulary in fr-FR whose labels are both plain and SKOS-XL, as GINCO writes them."""

from datetime import datetime, timedelta
from pathlib import Path

import pytest

from tests.support import EX, turtle_file
from vocab_tool import Workspace
from vocab_tool.formats.sheets import proposing


def concept(name, label, more=""):
    return f"""
        ex:{name} a skos:Concept; skos:prefLabel "{label}"@fr-FR; xl:prefLabel ex:{name}-l {more} .
        ex:{name}-l a xl:Label; xl:literalForm "{label}"@fr-FR;
            dct:modified "2012-01-01T00:00:00"^^xsd:dateTime ."""


@pytest.fixture(autouse=True)
def thesaurus(cli):
    under = "; skos:broader ex:police"
    children = concept("morals", "moeurs", under) + concept("fishing", "pêche", under)
    cli("import", turtle_file(concept("police", "police") + children))


def labels(name):
    return {lang.lower(): x for lang, x in Workspace.open().scheme().concept(name).labels.items()}


def test_a_change_of_a_label_is_told_once(cli):
    told = cli("rename", "pêche", "chasse", "--keep-old").out
    assert told.count('"pêche" -> "chasse"') == told.count('"pêche" added') == 1


@pytest.mark.parametrize(
    ("header", "options"), [("Label (fr),Label (en)", []), ("Label,Label (en)", ["--lang", "fr"])]
)
def test_french_in_a_sheet_is_the_french_of_the_scheme(cli, header, options):
    Path("new.csv").write_text(f"{header}\npêche,fishing\n", encoding="utf-8")
    cli("import", "new.csv", "--partial", *options)
    assert labels("pêche") == {"fr-fr": "pêche", "en": "fishing"}


def test_a_librarys_language_code_becomes_the_tag(cli):
    cli("edit", "police", "--label", "Polizei", "--lang", "ger")
    cli("edit", "police", "--set", "label@eng=constabulary")
    assert labels("police") == {"fr-fr": "police", "de": "Polizei", "en": "constabulary"}


def test_a_review_sheet_imported_again_later_changes_nothing(cli, monkeypatch):
    cli("export", "--missing", "label@en", "-o", "en.csv")
    sheet = Path("en.csv")
    sheet.write_bytes(sheet.read_bytes().replace(b'"moeurs",""', b'"moeurs","morals"'))
    cli("import", sheet)
    assert labels("moeurs")["en"] == "morals"

    class Tomorrow:
        now = staticmethod(lambda: datetime.now() + timedelta(days=1))

    monkeypatch.setattr(proposing, "datetime", Tomorrow)
    assert "No change" in cli("import", sheet).out


def test_two_new_names_are_one_clash_and_one_choice_settles_both_forms(cli):
    cli("export", "-o", "review.csv")
    sheet = Path("review.csv")
    sheet.write_bytes(sheet.read_bytes().replace(b'"moeurs"', b'"morale"'))
    cli("rename", "moeurs", "vertu")
    assert "1 clash between" in cli("import", sheet, status=1).err
    cli("import", sheet, "--prefer", "ours=vertu", "--prefer", "theirs")
    exported = cli("export").out
    assert exported.count('"morale"') == 2 and "vertu" not in exported


@pytest.mark.parametrize("label", ["mœurs", "peche"])
def test_a_sibling_that_is_spelt_nearly_alike_is_named(cli, label):
    assert "is spelt nearly like" in cli("add-keyword", label, "--under", "police").err
    assert "nearly" not in cli("add-keyword", "chasse", "--under", "police").err


def test_a_name_that_fits_in_another_language_says_so(cli):
    cli("edit", "moeurs", "--set", "label@en=police")
    assert "police > moeurs   (by its label in en)" in cli("show", "police", status=1).err


def test_an_unrelated_file_is_pointed_to_a_scheme_of_its_own(cli):
    Path("other.txt").write_text("Rivers\n  Rhine\n")
    assert "with --scheme NAME" in cli("import", "other.txt", "--dry-run").err
    cli("import", "other.txt", "--scheme", "places")
    assert Workspace.open().scheme("subjects").concept("police").iri == f"{EX}police"
