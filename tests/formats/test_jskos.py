"""JSKOS in and out."""

import json
from pathlib import Path

import pytest

from tests.support import CASES, EX, data, files_of, triples, turtle_file
from vocab_tool.model.namespaces import SKOS

TOP = {"uri": EX + "1", "prefLabel": {"en": "Transport"}}
CHILD = {"uri": EX + "2", "prefLabel": {"en": "Canals"}}
BELOW = CHILD | {"broader": [{"uri": EX + "1"}]}
RICH = """
ex:s a skos:ConceptScheme; dct:title "Ways"@en .
ex:t a skos:Concept; skos:prefLabel "Transport"@en-GB; skos:topConceptOf ex:s;
    skos:notation "1.10" .
ex:c a skos:Concept; skos:broader ex:t; skos:altLabel "Waterways"@en, "Cuts"; ex:depth 3;
    xl:prefLabel ex:label; skos:exactMatch <urn:x:1> .
ex:label xl:literalForm "Canals"@en .
"""


def saved(value, name="in.json"):
    Path(name).write_text(value if isinstance(value, str) else json.dumps(value), encoding="utf-8")
    return name


def tree(cli):
    return [(row["depth"], row["label"]) for row in cli("tree", "--format", "json").json]


def exported(cli):
    return [json.loads(line) for line in cli("export", "--as", "jskos").out.splitlines()]


@pytest.mark.parametrize(
    "value",
    [
        (CASES / "58-jskos.ndjson").read_text(),
        [TOP, BELOW],
        json.dumps(TOP, indent=2) + json.dumps(BELOW, indent=2),
        TOP | {"narrower": [CHILD, None]},
        CHILD | {"ancestors": [TOP]},
        {"uri": EX, "prefLabel": {"en": "Ways"}, "topConcepts": [TOP | {"narrower": [CHILD]}]},
        {"concepts": [TOP, BELOW]},
        [TOP, BELOW | {"@context": "https://gbv.github.io/jskos/context.json"}],
        [TOP | {"notation": ["1"]}, CHILD | {"broader": [{"notation": ["1"]}]}],
    ],
    ids=[
        "lines",
        "list",
        "run",
        "narrower",
        "ancestors",
        "scheme",
        "wrapped",
        "context",
        "notation",
    ],
)
def test_every_shape_gives_the_tree(cli, value):
    assert "as JSKOS" in cli("import", saved(value)).err
    assert tree(cli) == [(0, "Transport"), (1, "Canals")]


def test_a_number_keeps_its_spelling_and_an_unknown_field_is_named(cli):
    line = json.dumps(TOP)[:-1] + ', "notation": [1.10], "colour": "red"}'
    assert 'the field "colour" (1)' in cli("import", saved(line)).err
    assert exported(cli)[-1]["notation"] == ["1.10"]


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        ('{"uri": ', "not sound JSON"),
        ('{"prefLabel": {"en": "x"}}', 'no "uri" and no "notation"'),
        ('{"uri": "2", "prefLabel": {"en": "x"}}', "no full address"),
        ('{"uri": "urn:2", "prefLabel": {"en": "x", "en": "y"}}', 'language "en" twice'),
        ('{"uri": "urn:2", "prefLabel": {"en": {"a": "b"}}}', '"prefLabel" must be'),
        ('{"uri": "urn:2", "broader": [true]}', '"broader" must be'),
        ("[1]", "no JSKOS record"),
    ],
)
def test_a_faulty_record_is_refused_by_its_line(cli, second, cause):
    error = cli("import", saved(f"{json.dumps(TOP)}\n{second}", "in.ndjson"), status=1).err
    assert "in.ndjson, line 2" in error and cause in error and not files_of()


def test_a_comment_is_no_json(cli):
    error = cli("import", saved("// terms\n" + json.dumps(TOP)), status=1).err
    assert "in.json, line 1: this is not sound JSON" in error


def test_the_export_says_what_it_cannot_hold(cli):
    cli("import", turtle_file(RICH))
    scheme, canals, transport = exported(cli)
    assert scheme["prefLabel"] == {"en": "Ways"} and scheme["topConcepts"] == [{"uri": EX + "t"}]
    assert transport["narrower"] == [{"uri": EX + "c"}] and transport["notation"] == ["1.10"]
    assert canals["prefLabel"] == {"en": "Canals"}
    assert canals["altLabel"] == {"und": ["Cuts"], "en": ["Waterways"]}
    assert canals["mappings"] == [
        {
            "from": {"memberSet": [{"uri": EX + "c"}]},
            "to": {"memberSet": [{"uri": "urn:x:1"}]},
            "type": [SKOS + "exactMatch"],
        }
    ]
    assert "no place for ex:depth (1)" in cli("export", "-o", "out.ndjson").err
    cli("export", "--as", "jskos", "-o", "out.json")
    assert json.loads(Path("out.json").read_text()) == [scheme, canals, transport]


def test_an_edited_export_changes_only_what_was_edited(cli):
    cli("import", turtle_file(RICH))
    text = cli("export", "--as", "jskos").out
    assert "No change" in cli("import", saved(text)).out
    cli("add-keyword", "Ports", "--under", "Transport")
    cli("import", saved(text.replace("Canals", "Channels")))
    assert tree(cli) == [(0, "Transport"), (1, "Channels"), (1, "Ports")]
    turtle = cli("export").out
    assert "Canals" not in turtle
    assert any(f"<{EX}depth>" in statement for statement in triples(turtle))


@pytest.mark.parametrize("number", ["01", "02", "03", "04", "05", "08", "12", "13", "16", "22"])
def test_the_export_of_an_awkward_scheme_reads_back_as_no_change(cli, number):
    cli("import", min(CASES.glob(f"{number}*.ttl"), key=lambda path: len(path.name)))
    cli("export", "-o", "out.ndjson")
    assert "No change" in cli("import", "out.ndjson").out


def test_the_basisklassifikation(cli):
    done = cli("import", data("thesauri/basisklassifikation.ndjson"), "--dry-run")
    assert "2,093 records: 2,093 concepts, 2,088 parent links" in done.err
    assert "Left out" not in done.err


def nested_twice(first, second):
    def concept(code, label, *narrower):
        return {"notation": [code], "prefLabel": {"en": label}, "narrower": narrower}

    return saved([concept("L", "Land", first), concept("W", "Water", second)])


def test_one_notation_for_two_labels_is_refused_until_each_has_a_uri(cli):
    roads, canals = ({"notation": ["1"], "prefLabel": {"en": x}} for x in ("Roads", "Canals"))
    refusal = cli("import", nested_twice(roads, canals), status=1).err
    assert '"Roads" and "Canals" share the notation "1"' in refusal
    cli("import", nested_twice(roads | {"uri": EX + "r"}, canals | {"uri": EX + "c"}))
    assert [label for _, label in tree(cli)] == ["Land", "Roads", "Water", "Canals"]


def test_one_notation_and_label_under_two_parents_is_named(cli):
    bridges = {"notation": ["1"], "prefLabel": {"en": "Bridges"}}
    result = cli("import", nested_twice(bridges, bridges))
    assert 'stand under several parents: "1"' in result.out + result.err
