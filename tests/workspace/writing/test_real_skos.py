"""SKOS as it is really written, and new concepts that follow a vocabulary's conventions."""

import re
from datetime import date

import pytest
import rdflib
from rdflib import DCTERMS, RDF, SKOS

from tests.support import CASES, EX, data, files_of, turtle_file
from vocab_tool import Workspace

XL = rdflib.Namespace("http://www.w3.org/2008/05/skos-xl#")


@pytest.fixture
def case(cli):
    def load(number):
        cli("import", next(CASES.glob(f"{number}-*")))
        return Workspace.open().scheme()

    return load


def test_a_declared_kind_of_broader_is_a_parent_link(cli, case):
    scheme = case(27)
    assert scheme.concept("Crypts").parents == (f"{EX}churches",)
    cli("move", "Towers", "--to", "Castles")
    graph, (towers, churches) = (
        scheme.to_graph(),
        (rdflib.URIRef(EX + x) for x in ("towers", "churches")),
    )
    assert not [*graph.predicates(towers, churches), *graph.predicates(churches, towers)]
    assert "cycle" in cli("move", "Churches", "--to", "Crypts", status=1).err


def test_a_files_own_sub_properties_count_too(cli):
    file = turtle_file("""
        ex:partOf rdfs:subPropertyOf ex:within . ex:within rdfs:subPropertyOf skos:broader .
        ex:causes rdfs:subPropertyOf skos:related .
        ex:a a skos:Concept; skos:prefLabel "A"@en .
        ex:b a skos:Concept; skos:prefLabel "B"@en; ex:partOf ex:a; ex:causes ex:c .
        ex:c a skos:Concept; skos:prefLabel "C"@en .""")
    cli("import", file)
    scheme = Workspace.open().scheme()
    assert (scheme.concept("B").parents, scheme.concept("B").related) == ((f"{EX}a",), (f"{EX}c",))
    cli("edit", "B", "--remove-related", "C")
    assert not list(scheme.to_graph().subject_objects(rdflib.URIRef(f"{EX}causes")))


def test_a_concept_stays_on_top_of_a_scheme_that_its_new_parent_is_not_in(cli, case):
    scheme = case(29)
    assert 'stays a top concept of "Seafaring"' in cli("move", "Ports", "--to", "Trade").err
    assert (
        rdflib.URIRef(f"{EX}ports"),
        SKOS.topConceptOf,
        rdflib.URIRef(f"{EX}sea"),
    ) in scheme.to_graph()


def test_html_notes_are_read_as_text_and_kept_as_written(cli, case):
    scheme = case(30)
    shown = cli("show", "Leases").out
    assert "Grants of land for a fixed term." in shown and "<p" not in shown
    assert scheme.search("href") == []
    cli("edit", "Leases", "--definition", "Land for a time.")
    graph = scheme.to_graph()
    assert len(list(graph.objects(None, SKOS.definition))) == 1
    assert "<a href=" in cli("export").out


def test_groups_nest_and_a_move_says_what_becomes_of_an_array(cli, case):
    case(31)
    assert re.search(r"^1 Technology.*\n  1.5 Instruments", cli("collections", "list").out, re.M)
    assert "left the array" in cli("move", "Water clocks", "--to", "Tools").err
    assert "Water" not in cli("collections", "show", "<clocks by drive>").out


def test_one_of_several_notations_has_to_be_named(cli, case):
    scheme, before = case(32), files_of()
    assert "code:letters" in cli("edit", "Northmoor", "--notation", "NO", status=1).err
    assert files_of() == before
    cli("edit", "Northmoor", "--set", "notation^^code:letters=NO")
    codes = scheme.to_graph().objects(rdflib.URIRef(f"{EX}north"), SKOS.notation)
    assert {(str(x), x.datatype[-6:]) for x in codes} == {("NO", "etters"), ("040", "digits")}


def test_a_new_concept_is_made_like_its_siblings(cli):
    def concept(n, code, more=""):
        return f"""ex:c{n} a skos:Concept, ex:Term; skos:inScheme ex:; skos:notation "{code}";
            xl:prefLabel [ a xl:Label; xl:literalForm "Terme {n}"@fr-FR ]; ex:status "ok";
            dct:created "2001-01-01"^^xsd:date; dct:modified "2001-01-01"^^xsd:date {more} ."""

    below = "; skos:broader ex:c1"
    texts = (
        concept(1, "4"),
        concept(2, "4.1", below),
        concept(3, "4.2", f"{below}; skos:related ex:c9"),
    )
    cli("import", turtle_file("ex: a skos:ConceptScheme ." + "".join(texts)))
    said = cli("add-keyword", "Neuf", "--under", "Terme 1", "--lang", "fr").err
    graph, new = Workspace.open().scheme().to_graph(), rdflib.URIRef(f"{EX}c10")
    assert rdflib.URIRef(f"{EX}Term") in graph.objects(new, RDF.type) and "ex:status" in said
    assert graph.value(graph.value(new, XL.prefLabel), XL.literalForm).language.lower() == "fr-fr"
    assert str(graph.value(new, SKOS.notation)) == "4.3" and graph.value(new, SKOS.inScheme)
    assert {graph.value(new, x).value for x in (DCTERMS.created, DCTERMS.modified)} == {
        date.today()
    }
    assert "Terme 2" in cli("edit", "Neuf", "--notation", "4.1", status=None).err


@pytest.mark.parametrize(
    "name",
    ["thesauri/unesco.nt.gz", "thesauri/yso-extract.ttl", "large/thesaurus-matieres-archives.rdf"],
)
def test_an_added_concept_has_what_all_its_siblings_have_or_a_remark_names_it(cli, name):
    cli("import", data(name))
    remarks = []
    scheme = Workspace.open(on_remark=remarks.append).scheme()
    parents = [concept for concept in scheme.concepts() if len(concept.children) > 2][::40][:5]
    with scheme.edit() as draft:
        for n, parent in enumerate(parents):
            draft.add_keyword(f"Novel {n}", under=parent.iri)
    graph, said = scheme.to_graph(), " ".join(remarks).lower()
    words = {"preflabel": "label@", "altlabel": "alt@"}
    assert parents
    for n, parent in enumerate(parents):
        shared = set.intersection(
            *(set(graph.predicates(rdflib.URIRef(x))) for x in parent.children)
        )
        for lacking in shared - set(
            graph.predicates(rdflib.URIRef(scheme.concept(f"Novel {n}").iri))
        ):
            word = re.split("[/#]", lacking)[-1].lower()
            assert words.get(word, word) in said


def test_a_collection_is_only_proposed_if_it_is_the_usual_one(cli):
    names = "abc"
    text = "".join(
        f"""ex:{x} a skos:Concept; skos:prefLabel "{x}"@en .
        ex:in-{x} a skos:Collection; skos:prefLabel "Group {x}"@en; skos:member ex:{x} ."""
        for x in names
    )
    cli("import", turtle_file(text))
    assert "collections include COLLECTION d" in cli("add-category", "d").err
