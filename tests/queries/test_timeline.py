import pytest

from tests.support import turtle_file
from vocab_tool.storage import history_file


def concept(name, more="", typed=True):
    kind = "a skos:Concept ;" if typed else ""
    return f'ex:{name} {kind} skos:prefLabel "{name}"@en {more} .'


A, B, UNDER_B = concept("a"), concept("b"), "; skos:broader ex:b"
CHILD = concept("c", "; skos:broader ex:a")
HISTORIES = {
    "renamed": ([A + B, A + B + CHILD, A.replace('"a"', '"z"') + B], ["b", "z"]),
    "moved and back": ([A + B, concept("a", UNDER_B) + B, A + B], ["b"]),
    "retired for a while": ([A + B, concept("a", "; owl:deprecated true") + B, A + B], ["b"]),
    "its outside parent was inside": (
        [concept("a", UNDER_B), concept("a", UNDER_B) + B, concept("a", UNDER_B) + CHILD],
        [],
    ),
    "a concept only by its child": (
        [B + concept("a", typed=False) + child for child in (CHILD, "", CHILD)],
        ["b"],
    ),
}


@pytest.mark.parametrize("name", HISTORIES)
def test_a_lasting_category_was_at_the_top_in_every_version(cli, name):
    versions, lasting = HISTORIES[name]
    for text in versions:
        cli("import", turtle_file(text))
    assert [row["label"] for row in cli("cq", "12", "--format", "json").json] == lasting


@pytest.mark.parametrize(
    ("question", "labels"),
    [(["10"], ["d"]), (["11", "a", "--at", "1.0"], ["c"]), (["9", "a"], ["c", "c", "d"])],
)
def test_a_question_on_a_few_concepts_does_not_parse_the_import(cli, monkeypatch, question, labels):
    cli("import", turtle_file(A + B + CHILD))
    cli("add-keyword", "d", "--under", "a")
    parsed, parse = [], history_file.parse_changes

    def watched(data, version):
        parsed.append(version.label)
        return parse(data, version)

    monkeypatch.setattr(history_file, "parse_changes", watched)
    assert [row["label"] for row in cli("cq", *question, "--format", "json").json] == labels
    assert set(parsed) == {"1.1"}
