import csv
import io

import pytest

from tests.support import SUBJECTS, advice, turtle_file


def test_show_tells_what_became_of_a_deleted_concept(cli, subjects):
    subjects.merge("cavalry", into="infantry")
    printed = cli("show", "keyword:cavalry").out
    assert "deleted in 1.1" in printed and "replaced by  infantry" in printed


def test_the_log_of_a_concept_has_only_its_versions_and_goes_back_past_a_promotion(cli, subjects):
    subjects.describe("political party", alt="party")
    subjects.delete("judge")
    subjects.promote("political party")

    def versions(name):
        return [row["version"] for row in cli("log", name, "--format", "json").json]

    assert versions("political party") == ["1.3", "1.1", "0.9"]
    assert versions("judge") == ["1.2", "0.9"]
    assert versions("hoarding") == ["1.0", "0.9"]


def test_diff_has_one_entry_per_concept_and_kind(cli, subjects):
    with subjects.edit() as draft:
        draft.move("judge", to="police")
        draft.rename("judge", "magistrate")
        draft.describe("magistrate", alt="beak")
        draft.deprecate("cavalry")

    found = cli("diff", "1.0", "current", "--format", "json").json

    assert (found["from"], found["to"]) == ("1.0", "1.1")
    assert [(c["kind"], c["concept"].removeprefix(SUBJECTS)) for c in found["changes"]] == [
        ("moved", "keyword/judge"),
        ("relabelled", "keyword/judge"),
        ("deprecated", "keyword/cavalry"),
        ("edited", "keyword/judge"),
    ]


def test_diff_backwards_is_the_opposite(cli, example):
    found = cli("diff", "1.0", "0.9", "--format", "json").json["changes"]
    assert [(c["kind"], c["label"]) for c in found] == [
        ("added", "hoarding"),
        ("deleted", "housing shortage"),
        ("moved", "strike"),
    ]


def test_bulk_changes_are_summed_up(cli, subjects):
    concepts = subjects.concepts()
    with subjects.edit() as draft:
        for number, concept in enumerate(concepts):
            draft.describe(concept.iri, label=f"мітка {number}", lang="uk")
        draft.rename("judge", "magistrate")

    lines = cli("diff").out.splitlines()

    assert len(lines) == 3 and "magistrate" in lines[1]
    assert lines[2].strip() == f"{len(concepts)} labels added in uk"


def test_a_label_in_csv_is_never_a_formula(cli, subjects):
    subjects.add_keyword("=1+1", under="police")
    (row,) = csv.DictReader(io.StringIO(cli("search", "1+1", "--format", "csv").out))
    assert row["label"] == "'=1+1"


def test_a_label_cannot_steer_the_terminal(cli):
    cli("import", turtle_file(r'ex:a a skos:Concept ; skos:prefLabel "\u001B]0;x\u0007a"@en .'))
    for command in (["tree"], ["show", "ex:a"], ["diff"], ["search", "a"]):
        assert "\x1b" not in cli(*command).out


KEYWORDS = "SELECT (COUNT(?k) AS ?n) { ?k a ardo:Keyword ; skos:prefLabel 'hoarding'@en }"


@pytest.mark.parametrize(
    ("options", "number"), [([], "0"), (["--at", "0.9"], "1"), (["--all-versions"], "1")]
)
def test_sparql_asks_a_version_or_all_of_them(cli, example, options, number):
    found = cli("sparql", KEYWORDS, "--format", "json", *options).json
    assert found["head"]["vars"] == ["n"]
    assert found["results"]["bindings"][0]["n"]["value"] == number


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("DELETE WHERE { ?s ?p ?o }", "only reads"),
        ("SELECT * { SERVICE <urn:example:store> { ?s ?p ?o } }", "SERVICE is not allowed"),
        ("PREFIX : <urn:example:> SELECT * { SERVICE:x { ?s ?p ?o } }", "the query is not sound"),
        ("SELECT * { ?s ?p 1SERVICE <urn:example:store> { ?s ?p ?o } }", "the query is not sound"),
        ("SELECT * { ?s nope:p ?o }", "not sound SPARQL"),
        ("missing.rq", "no such file"),
    ],
)
def test_sparql_only_reads_this_workspace(cli, example, query, cause):
    assert cause in cli("sparql", query, status=1).err


def test_the_depth_of_a_tree_counts_from_below_its_concept(cli, example):
    lines = cli("tree", "Military", "--depth", "1").out.splitlines()

    assert lines == ["Military", "├── armed groups", "├── army", "└── disarmament"]


@pytest.mark.parametrize("command", [["tree"], ["export", "--under"]])
def test_a_branch_that_is_gone_is_said_to_be_gone(cli, subjects, command):
    subjects.delete("police", recursive=True)
    said = cli(*command, "police", status=1).err
    assert '"police" was deleted in subjects 1.1' in said
    assert "deleted in 1.1" in cli(*advice(said, "show")).out
    assert "police" in cli(*command, "police", "--at", "1.0").out
