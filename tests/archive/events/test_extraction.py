from pathlib import Path

import pytest

from tests.archive.finding_aids import JOANA, MARIA, fonds_file, item
from tests.support import files_of, git
from vocab_tool.archive.events import rules
from vocab_tool.archive.events.extraction import Description, extract, read_date
from vocab_tool.formats.source import Source

BAPTISMS = rules.read(rules.locate("baptisms-pt"), [])
WEDDINGS = r"""
[patterns]
wedding = '(?P<groom>\w+ \w+) married (?P<bride>\w+ \w+) in (?P<town>\w+) on (?P<day>[^.]+)'
witness = 'Witness: (?P<witness>[^.]+)'

[events.marriage]
when = ["wedding"]
date = "day"
place = "town"
roles = { groom = "groom", bride = "bride", witness = "witness" }
"""


def parts(scope, title="Registo de batismo de Maria"):
    found = extract(BAPTISMS, Description("urn:x:a", title, scope), "urn:x:")
    return {
        role.role.name: found.people[role.agent].name
        for role in found.roles
        if role.role.name not in ("child", "baptised")
    }


@pytest.mark.parametrize(
    ("scope", "expected"),
    [
        (
            "Pais: Manuel Antonio e Ana da Silva Data de nascimento: não mencionado",
            {"father": "Manuel Antonio", "mother": "Ana da Silva"},
        ),
        ("Pais: Pai incógnito e Ana.\n\nPadrinhos: não mencionados", {"mother": "Ana"}),
        (
            "PAIS: Rui e Ana de Sá e Melo; Madrinha: Rosa P.",
            {"father": "Rui", "mother": "Ana de Sá e Melo", "godmother": "Rosa P."},
        ),
        ("Pais: Ana Lopes Padrinhos: Rui Dias", {"parent": "Ana Lopes", "godparent": "Rui Dias"}),
        (
            "Pai: Rui Mãe: Ana Avós paternos: Gil e Eva",
            {
                "father": "Rui",
                "mother": "Ana",
                "paternal grandfather": "Gil",
                "paternal grandmother": "Eva",
            },
        ),
        ("Pais: Data de nascimento: 1700-01-01", {}),
    ],
)
def test_the_shipped_rules_read_an_entry(scope, expected):
    assert parts(scope) == expected


def test_a_record_that_is_no_baptism_gives_nothing():
    assert parts("Pais: Rui e Ana", "Registo de casamento de Maria") == {}


@pytest.mark.parametrize(
    ("text", "date"),
    [
        ("1707-07-02", "1707-07-02"),
        ("02/07/1707", "1707-07-02"),
        ("2 de Março de 1707", "1707-03-02"),
        ("julho de 1707", "1707-07"),
        ("31/02/1707", ""),
        ("antes de 2 de julho de 1707", ""),
        ("2 de julho", ""),
    ],
)
def test_only_a_certain_date_is_a_date(text, date):
    assert read_date(text, BAPTISMS).begin == date


def test_figures_are_not_guessed_at_when_the_rules_give_no_order():
    plain = rules.read(Source("r.toml", WEDDINGS.encode()), [])
    assert [read_date(text, plain).begin for text in ("02/07/1707", "20/07/1707")] == [
        "",
        "1707-07-20",
    ]


def test_equal_names_in_two_records_are_two_people_and_the_programs_work(example, cli):
    cli("records", "import", fonds_file(MARIA + JOANA))
    assert "Found 2 births and 2 baptisms" in cli("records", "extract", "baptisms-pt").out
    fathers = cli("agents", "list", "Manuel Antonio", "--format", "json").json
    assert [father["records"] for father in fathers] == [1, 1]
    roles = cli("agents", "show", "Maria", "--format", "json").json["roles"]
    assert [(role["role"], role["dates"], role["by"]) for role in roles] == [
        ("baptised", "1707-07-20", "systematics"),
        ("child", "", "systematics"),
    ]


def test_running_again_changes_nothing_until_the_records_change(example, cli):
    cli("records", "import", fonds_file(MARIA + JOANA))
    cli("records", "extract", "baptisms-pt")
    head = git("rev-parse", "HEAD")
    cli("records", "extract", "baptisms-pt")
    assert git("rev-parse", "HEAD") == head
    cli("records", "import", fonds_file(MARIA))
    assert "Joana" not in cli("export", "--as", "rico").out
    assert "2 earlier events removed" in cli("records", "extract", "baptisms-pt").out


def test_own_rules_find_any_other_event(example, cli):
    scope = "Tom Doe married Ann Roe in Leeds on 3 May 1901. Witness: Al Fox. Witness: Bo Fox."
    cli(
        "records",
        "import",
        fonds_file(item("a", "Entry", more=f"<scopecontent><p>{scope}</p></scopecontent>")),
    )
    Path("weddings.toml").write_bytes(WEDDINGS.replace("\n", "\r\n").encode("utf-16"))
    before = files_of()
    shown = cli("records", "extract", "weddings.toml", "--dry-run").out
    assert (
        "marriage  1901-05-03  Tom Doe (groom), Ann Roe (bride), Al Fox (witness), Bo Fox (witness)"
        in shown
    )
    assert files_of() == before


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("(?P<town>", "(?P<town", "`patterns.wedding` is not a regular expression"),
        ('date = "day"', 'date = "when"', "[events.marriage]: there is no (?P<…>) group `when`"),
        ('["wedding"]', '["weding"]', "no pattern `weding`"),
        ("[events.marriage]", "[event.marriage]", "no setting `event`"),
        ("Witness:", "{label}", "Define it first"),
        ('place = "town"', "place = town", "line 9"),
        ('place = "town"', "place = 3", "`place` must be text"),
    ],
)
def test_a_fault_in_the_rules_is_named(example, cli, old, new, message):
    Path("r.toml").write_text(WEDDINGS.replace(old, new), encoding="utf-8")
    error = cli("records", "extract", "r.toml", status=1).err
    assert "r.toml" in error
    assert message in error
