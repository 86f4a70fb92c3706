"""Hierarchies of OWL and RDFS classes."""

from pathlib import Path

import rdflib
import skosify

from tests.support import CASES, EX, data, turtle_file
from vocab_tool.model import namespaces as ns
from vocab_tool.model.labels import labels, notes
from vocab_tool.model.terms import Literal
from vocab_tool.workspace.store import Store

CLASSES = """
ex:Way a owl:Class; rdfs:subClassOf owl:Thing; rdfs:comment "Leads somewhere."@en .
ex:WaterWay a rdfs:Class; rdfs:subClassOf ex:Way, [a owl:Restriction; owl:onProperty ex:has] .
ex:c a owl:Class; rdfs:label "Canal"@en, "Cut"@en;
    owl:equivalentClass [owl:intersectionOf (ex:WaterWay [a owl:Restriction])] .
ex:has a owl:ObjectProperty .
ex:suez a ex:c; rdfs:label "Suez"@en .
"""


def current():
    return Store(Path.cwd(), print).history("subjects").current


def tree(cli):
    return [(row["depth"], row["label"]) for row in cli("tree", "--format", "json").json]


def test_58_classes_are_concepts(cli):
    cli("import", CASES / "58-owl-classes.ttl")
    assert tree(cli) == [(0, "Transport"), (1, "Canals")]


def test_what_is_no_class_is_kept_and_counted(cli):
    said = cli("import", turtle_file(CLASSES)).err
    assert tree(cli) == [(0, "Way"), (1, "Water Way"), (2, "Canal")]
    assert labels(current(), EX + "c", ns.ALT_LABEL) == [Literal("Cut", "en")]
    assert notes(current(), EX + "Way", ns.DEFINITION) == [Literal("Leads somewhere.", "en")]
    assert "individuals (1), properties (1) and restrictions" in said and current()[EX + "suez"]
    assert "2 classes with no label got one from the IRI" in said
    assert "No change" in cli("import", "vocabulary.ttl").out
    cli("export", "-o", "out.ttl")
    assert "No change" in cli("import", "out.ttl").out


def test_classes_beside_concepts_are_left_alone_unless_asked_for(cli):
    file = turtle_file(CLASSES + 'ex:k a skos:Concept; skos:prefLabel "Status"@en .')
    assert "--classes makes concepts of them" in cli("import", file).err
    assert tree(cli) == [(0, "Status")]
    cli("import", file, "--classes")
    assert len(tree(cli)) == 4
    assert "No change" in cli("import", file).out


def test_a_kind_of_concept_is_no_concept(cli):
    kinds = "ex:Topic rdfs:subClassOf skos:Concept . ex:Place rdfs:subClassOf ex:Topic ."
    cli("import", turtle_file(CLASSES + kinds))
    assert [label for _, label in tree(cli)] == ["Way", "Water Way", "Canal"]


def test_a_real_ontology_gets_the_hierarchy_that_skosify_gives_it(cli):
    file = data("thesauri/iao.owl")
    assert "263 classes: 263 concepts, 262 parent links" in cli("import", file).err
    theirs = skosify.skosify(
        rdflib.Graph().parse(file),
        namespace=EX,
        types={rdflib.OWL.Class: [(rdflib.SKOS.Concept, False)]},
        relations={rdflib.RDFS.subClassOf: [(rdflib.SKOS.broader, False)]},
    )
    ours = current()
    assert {(iri, parent) for iri in ours.concepts() for parent in ours.parents(iri)} == {
        (str(child), str(parent))
        for child, parent in theirs.subject_objects(rdflib.SKOS.broader)
        if ours.is_concept(str(child)) and ours.is_concept(str(parent))
    }
