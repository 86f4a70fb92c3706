import logging
import os
import random
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
import rdflib
from skosify import check as skosify

from tests.support import CASES, EX, PROJECT, data, files_of, snapshot_of, turtle_file
from tests.validation.checking import SOUND, concepts, findings
from tests.validation.test_edit_check import VERSION, random_scheme
from vocab_tool import Workspace
from vocab_tool.model import namespaces as ns
from vocab_tool.model.edit import Edit
from vocab_tool.model.terms import statements_of
from vocab_tool.storage.graphs import to_rdflib
from vocab_tool.validation import repairs, runner

# What Skosify would drop or rewrite on its way, and one flaw for each repair.
BYSTANDERS = """
    ex:leaf skos:broaderTransitive ex:top; ex:size "007"^^xsd:int;
        dct:modified "2019-07-01"^^xsd:date; skos:definition " padded "@en .
"""
FLAWED = {
    "control-characters": ('ex:a skos:note "a\\u000Bb"@en .', 'ex:a skos:note "a\\nb"@en .'),
    "labels": ('ex:leaf skos:altLabel "x "@en .', 'ex:leaf skos:altLabel "x"@en .'),
    "language-tags": ('ex:b skos:altLabel " y" .', 'ex:b skos:altLabel " y"@en .'),
    "cycles": ("ex:top skos:broader ex:b .", ""),
    "redundant-links": ("ex:leaf skos:broader ex:top .", ""),
    "clashing-links": ("ex:a skos:related ex:leaf, ex:a . ex:leaf skos:relatedMatch ex:a .", ""),
    "top-concepts": (concepts("c"), concepts("c") + "ex:c skos:topConceptOf ex:scheme ."),
}


def repaired(snapshot, *names):
    edit = Edit(snapshot, VERSION.date)
    repairs.repair(edit, repairs.chosen(names, snapshot.settings))
    edit.finish()
    return edit.snapshot


@pytest.mark.parametrize("name", repairs.REPAIRS)
def test_a_repair_changes_only_what_it_names(name):
    flawed = {key: flaw for key, (flaw, _) in FLAWED.items()}
    mended = flawed | {name: FLAWED[name][1]}
    if name == "labels":
        mended["language-tags"] = 'ex:b skos:altLabel "y" .'
    before, after = (
        snapshot_of(SOUND + BYSTANDERS + "".join(t.values())) for t in (flawed, mended)
    )
    assert repaired(before, name).graph == after.graph


@pytest.mark.parametrize(
    ("only", "flawed", "mended"),
    [
        (
            "labels",
            'skos:prefLabel "maps"@en, "charts"@en, ""@en',
            'skos:prefLabel "maps"@en; skos:altLabel "charts"@en',
        ),
        (
            "label-clash",
            'skos:prefLabel "x "@en; skos:altLabel "x "@en, "y"@en; skos:hiddenLabel "y"@en',
            'skos:prefLabel "x "@en; skos:altLabel "y"@en',
        ),
        ("padded-label", 'skos:prefLabel "x "@en; skos:altLabel "x"@en', 'skos:prefLabel "x"@en'),
        ("labels", 'skos:prefLabel ""@en; skos:altLabel ""@de', 'skos:prefLabel ""@en'),
        (
            "labels",
            'skos:prefLabel "x"@en; xl:prefLabel [ xl:literalForm " long"@en; ex:by ex:me ]',
            'skos:prefLabel "x"@en; xl:altLabel [ xl:literalForm "long"@en; ex:by ex:me ]',
        ),
        (
            "labels",
            'skos:prefLabel "x"@en; xl:altLabel ex:l . ex:l xl:literalForm "x"@en',
            'skos:prefLabel "x"@en',
        ),
        (
            "language-tags",
            'skos:prefLabel "Karten", "maps"@en; skos:note "n", "1"^^xsd:int',
            'skos:prefLabel "Karten", "maps"@en; skos:note "n"@en, "1"^^xsd:int',
        ),
    ],
)
def test_labels_are_mended_without_a_new_clash(only, flawed, mended):
    before, after = (snapshot_of(f"ex:a a skos:Concept; {text} .") for text in (flawed, mended))
    assert repaired(before, only).graph == after.graph


def test_a_cycle_is_cut_where_it_leads_back_up_along_with_its_transitive_links():
    sound = concepts(*"abz") + "ex:z skos:broader <http://x.example/1> ."
    sound += "ex:a skos:broader ex:z . ex:b skos:broader ex:a; skos:broaderTransitive ex:z ."
    closing = "ex:z skos:broader ex:b; skos:broaderTransitive ex:a, ex:z ."
    assert repaired(snapshot_of(sound + closing), "cycles").graph == snapshot_of(sound).graph


def test_link_repairs_give_what_skosify_gives(caplog):
    caplog.set_level(logging.ERROR)
    for seed in range(25):
        rng = random.Random(seed)
        text = concepts(*(f"n{number}" for number in range(10)))
        for predicate in rng.choices(["broader", "related"], [2, 1], k=20):
            upper, lower = sorted(rng.sample(range(10), 2))
            text += f"ex:n{lower} skos:{predicate} ex:n{upper} ."
        snapshot = snapshot_of(text)
        theirs = to_rdflib(snapshot.graph, {})
        skosify.disjoint_relations(theirs, fix=True)
        skosify.hierarchical_redundancy(theirs, fix=True)
        ours = repaired(snapshot, "redundant-links", "clashing-links")
        assert set(to_rdflib(ours.graph, {})) == set(theirs)


@pytest.mark.parametrize("levels", ["free", "strict"])
def test_repairs_add_no_violation_lose_no_concept_and_need_one_pass(levels):
    for seed in range(40):
        rng = random.Random(seed)
        before = random_scheme(rng, levels=levels, language="fr")
        names = rng.choice([(), [rng.choice(repairs.STEPS).check]])
        after = repaired(before, *names)
        assert set(after.concepts()) == set(before.concepts()), seed
        assert repaired(after, *names).graph == after.graph, seed
        assert runner.added_violations(before, after, before.changes_to(after), VERSION) == [], seed


def test_fix_shows_a_diff_and_makes_one_version_that_revert_undoes(cli):
    cli("import", turtle_file(SOUND + "".join(flaw for flaw, _ in FLAWED.values())))
    scheme, before = Workspace.open(".").scheme(), files_of()
    assert "leaf" in cli("fix", "--dry-run").out
    assert files_of() == before
    assert "1.0 -> 1.1" in cli("fix").out
    assert findings(cli) == []
    assert "No change" in cli("fix").out
    cli("revert")
    assert not scheme.diff("1.0", "1.2").statements


def test_a_check_that_is_turned_off_is_repaired_only_on_request(cli):
    cli("import", turtle_file(SOUND + FLAWED["redundant-links"][0]))
    with Path("systematics/config.toml").open("a") as config:
        config.write('[checks]\nredundant-broader = "off"\n')
    assert "No change" in cli("fix").out
    assert "1.0 -> 1.1" in cli("fix", "--only", "cycles,redundant-links").out


def test_an_unknown_repair_gets_the_list(cli, example):
    assert (
        "The repairs are control-characters, labels,"
        in cli("fix", "--only", "lables", status=1).err
    )


def test_cycles_are_cut_the_same_way_on_every_run(cli):
    cli("import", CASES / "05-unreachable-cycle.ttl")
    outputs = {
        subprocess.run(
            [sys.executable, "-m", "vocab_tool", "fix", "--dry-run"],
            env={**os.environ, "PYTHONHASHSEED": seed, "PYTHONPATH": str(PROJECT)},
            capture_output=True,
            check=True,
        ).stdout
        for seed in "12"
    }
    assert len(outputs) == 1
    cli("fix", "--only", "cycles")
    graph = Workspace.open(".").scheme().to_graph()
    links = {(s[len(EX) :], o[len(EX) :]) for s, o in graph.subject_objects(rdflib.SKOS.broader)}
    assert links == {("b", "a"), ("c", "b"), ("d", "c")}


@pytest.mark.parametrize(
    "name", ["nwbib-spatial.ttl", "thesaurus-matieres-archives.rdf", "uat-5.1.0.rdf"]
)
def test_a_real_thesaurus_has_no_violation_after_one_fix(cli, name):
    cli("import", data("large/" + name))
    cli("fix")
    assert findings(cli) == []
    assert "No change" in cli("fix").out
    changed = Workspace.open(".").scheme().diff("1.0", "current").statements
    predicates = {
        p for side in (changed.inserted, changed.deleted) for _, p, _ in statements_of(side)
    }
    assert predicates <= {*ns.LABELS, *ns.NOTES, ns.LABEL, ns.BROADER, ns.RELATED}


def test_all_lists_every_change(cli):
    names = [f"c{number}" for number in range(60)]
    padded = "".join(f'ex:{c} skos:altLabel "{c} padded "@en .' for c in names)
    cli("import", turtle_file(concepts(*names) + padded))
    assert cli("fix", "--dry-run").out.count('padded"') < 60
    assert cli("fix", "--dry-run", "--all").out.count('padded"') == 60


def test_zero_width_padding_is_trimmed(cli):
    cli("import", turtle_file(SOUND + 'ex:a skos:altLabel "\\uFEFFx \\u200B"@en .'))
    assert {each["remedy"] for each in findings(cli)} == {"systematics fix --only labels"}
    cli("fix", "--only", "labels")
    assert not findings(cli) and '"x"@en' in cli("export").out


@pytest.mark.parametrize("kind", ["altLabel", "hiddenLabel"])
def test_the_advice_on_an_invisible_character_can_be_followed(cli, kind):
    cli("import", turtle_file(SOUND + f'ex:a skos:{kind} "x\\u00ADy"@en .'))
    (finding,) = findings(cli)
    cli(*shlex.split(finding["remedy"].replace("LABEL", "xy"))[1:])
    assert not findings(cli) and f'{kind} "xy"@en' in cli("export").out


@pytest.mark.parametrize(("german", "verb"), [("Steuer", "merge"), ("Geld", "rename")])
def test_siblings_that_another_language_tells_apart_are_not_to_be_merged(cli, german, verb):
    twins = f"""ex:a skos:prefLabel "Steuer"@de .
        ex:c a skos:Concept; skos:broader ex:top; skos:prefLabel "a"@en, "{german}"@de ."""
    found = findings(cli, turtle_file(SOUND + twins), check="shared-label")
    assert {each["remedy"].split()[1] for each in found} == {verb}
