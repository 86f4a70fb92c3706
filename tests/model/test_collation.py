from pathlib import Path

import lxml.html
import pytest

from tests.support import CASES, files_of, turtle_file
from vocab_tool.model import a_to_z, collation
from vocab_tool.model.labels import alphabetical, plain

SWEDISH = ["Arkiv", "Ordnar", "Zoologi", "Åkerbruk", "Äktenskap", "Öar"]


@pytest.fixture
def without_icu(monkeypatch):
    monkeypatch.setattr(collation, "_icu", lambda: None)


def labels(rows):
    return [row["label"] for row in rows]


def test_every_view_follows_the_alphabet_of_the_language(cli):
    cli("import", CASES / "26-alphabet.ttl")
    tree = cli("tree", "--format", "json")
    assert (labels(tree.json), tree.err) == (SWEDISH, "")
    assert labels(cli("diff", "--format", "json").json["changes"]) == SWEDISH
    assert labels(cli("cq", "10", "--format", "json").json) == SWEDISH
    cli("edit", "Arkiv", "--alt", "Ägo", "--alt", "Åbo")
    assert cli("show", "Arkiv").out.index("Åbo") < cli("show", "Arkiv").out.index("Ägo")
    cli("site", "-o", "site")
    page = lxml.html.parse(next(Path("site").rglob("a-z*.html")))
    assert page.xpath("//h2[@class='letter']/text()") == list("AOZÅÄÖ")
    targets = [link.partition("#")[2] for link in page.xpath("//ul[@class='letters']//@href")]
    assert targets == page.xpath("//h2[@class='letter']/@id")


def test_the_language_shown_decides(cli):
    cli("import", CASES / "26-alphabet.ttl")
    german = labels(cli("tree", "--lang", "de", "--format", "json").json)
    assert german == ["Åkerbruk", "Äktenskap", "Arkiv", "Öar", "Ordnar", "Zoologi"]


@pytest.mark.parametrize("has_icu", [True, False])
def test_accents_sort_with_their_letter_in_french(cli, request, has_icu):
    if not has_icu:
        request.getfixturevalue("without_icu")
    cli("import", CASES / "13-unicode-labels.ttl")
    tree = cli("tree", "--format", "json")
    assert labels(tree.json) == ["Eaux", "Écoles", "E\u0301glises", "Fermes", "Zoos"]
    assert tree.err == ""


@pytest.mark.parametrize(
    ("lang", "expected"),
    [
        ("cs", {"C": ["cihla"], "Č": ["čaj"], "H": ["hrad"], "CH": ["chata"]}),
        ("es-MX", {"#": ["1914"], "N": ["nube"], "Ñ": ["ñandú"]}),
        ("swe", {"Z": ["zoo"], "Å": ["A\u030aker"], "М": ["Москва"]}),
        ("ru", {"И": ["ива"], "Й": ["йод"], "A": ["abc"]}),
        ("ja", {"あ": ["アジア", "あめ"], "か": ["かさ"], "漢": ["日本"]}),
        ("de-u-kf-nonsense", {"A": ["Äpfel", "Arm"], "B": ["b"]}),
    ],
)
def test_the_letters_are_those_of_the_language(lang, expected):
    words = sorted(word for section in expected.values() for word in section)
    assert list(a_to_z.sections(words, str, lang).items()) == list(expected.items())


def test_without_icu_a_view_says_that_its_order_may_be_wrong(cli, without_icu):
    cli("import", CASES / "26-alphabet.ttl")
    for command in (["tree"], ["site", "-o", "site"]):
        assert cli(*command).err.count("pip install pyicu-wheels") == 1


@pytest.mark.parametrize("lang", sorted(collation.PLAIN_ALPHABETS))
def test_the_languages_that_get_no_caveat_need_none(lang):
    starts = [*"abcdefghijklmnopqrstuvwxyzàáâãäçèéêëíîïñóôõöúüß", "aa", "ch", "ij", "ll", "ng"]
    words = [f"{start}{end}{number:03}" for number, start in enumerate(starts) for end in "az"]
    assert sorted(words, key=alphabetical(lang)) == sorted(words, key=plain)


def test_the_files_of_a_workspace_do_not_depend_on_icu(cli, request):
    cli("import", turtle_file((CASES / "26-alphabet.ttl").read_text(encoding="utf-8")))
    cli("edit", "Arkiv", "--alt", "Ägo", "--alt", "Åbo", "--related", "Öar")
    written, exported = files_of(), cli("export").out
    request.getfixturevalue("without_icu")
    Path("systematics/subjects/current.ttl").write_text("")
    cli("discard")
    assert (files_of(), cli("export").out) == (written, exported)
