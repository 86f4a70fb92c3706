import zipfile
from functools import cache
from pathlib import Path

import pytest
import rdflib
from rdflib import OWL, RDF, RDFS

from tests.archive.finding_aids import fonds_file, item
from tests.support import data
from vocab_tool.archive.exports.statements import TERMS

EUROPEANA = ("export", "--as", "edm", "--profile", "europeana")
IN_COPYRIGHT = "http://rightsstatements.org/vocab/InC/1.0/"
ENGLISH = (
    '<langmaterial><language langcode="eng"/></langmaterial><repository>Town Archive</repository>'
)
pytestmark = pytest.mark.usefixtures("bare")


def configure(*lines, rights=IN_COPYRIGHT):
    with Path("systematics/config.toml").open("a", encoding="utf-8") as file:
        file.write(
            "\n".join(
                ["", "[europeana]", 'provider = "Portal"', f'rights = "{rights}"', *lines, ""]
            )
        )


def scan(name):
    return f'<dao href="https://example.org/{name}.jpg"/>'


@cache
def shapes():
    """With what OWL would infer: a shape has the values that its class's restrictions name."""
    graph = rdflib.Graph().parse(data("ontologies/edm/edm_ext_shacl_shapes.ttl"))
    for kind, restriction in list(graph.subject_objects(RDFS.subClassOf)):
        if predicate := graph.value(restriction, OWL.onProperty):
            for shape in list(graph.subjects(RDF.type, kind)):
                graph.add((shape, predicate, graph.value(restriction, OWL.hasValue)))
    return graph


def complaints(content, change=lambda graph: None):
    """Violations and warnings alike."""
    import pyshacl

    graph = rdflib.Graph().parse(data=content, format="xml")
    change(graph)
    graph.parse(data("ontologies/edm/edm_ext_class_definitions.ttl"))
    _, report, _ = pyshacl.validate(graph, shacl_graph=shapes())
    return {str(message) for message in report.objects(None, rdflib.SH.resultMessage)}


@pytest.fixture
def town(cli):
    terms = "<persname>Doe, Jane</persname><geogname>Italy</geogname>"
    terms += "<subject>police</subject><genreform>map</genreform>"
    did = (
        scan("a")
        + scan("a2")
        + "<unitdate>1920-1922</unitdate><origination><corpname>Council</corpname></origination>"
    )
    parts = item("a", "Map", did=did, terms=terms) + item("b", "Plan", did=scan("b"))
    others = (
        item("c", "Bare")
        + item("d", "", did=scan("d"))
        + item("e", "Film", did='<dao href="e.mp4"/>')
    )
    secret = item("f", "Secret", did=scan("f"), audience="internal")
    file = fonds_file(
        item("s", "Maps", level="file", did=scan("s"), more=parts) + others + secret, did=ENGLISH
    )
    cli("records", "import", file, "--include-internal")


@pytest.mark.parametrize("file", ["fr-anf-051211-daogrp.xml", "us-nlm-alphaomegaalpha.xml"])
def test_a_real_finding_aid_with_digital_objects_passes_europeanas_shapes(cli, file):
    cli("records", "import", data(f"ead/{file}"))
    configure('language = "fr"', 'media-base = "https://example.org/scans/"')
    cli(*EUROPEANA, "-o", "out.xml")
    assert b"<edm:ProvidedCHO" in Path("out.xml").read_bytes()
    assert complaints(Path("out.xml").read_bytes()) == set()


def test_one_file_and_a_zip_of_records_both_pass(cli, town):
    configure()
    cli(*EUROPEANA, "-o", "out.xml")
    cli(*EUROPEANA, "-o", "out.zip")
    package = zipfile.ZipFile("out.zip")
    assert package.namelist() == ["town/s.xml", "town/a.xml", "town/b.xml"]
    assert (
        b'<edm:isNextInSequence rdf:resource="https://example.org/records/town/a"/>'
        in package.read("town/b.xml")
    )
    for content in (Path("out.xml").read_bytes(), *map(package.read, package.namelist())):
        assert complaints(content) == set()


@pytest.mark.parametrize(
    "name",
    ["edm:type", "dc:title", "dc:language", "edm:rights", "edm:dataProvider", "edm:isShownBy"],
)
def test_a_record_without_a_mandatory_field_fails_the_shapes(cli, town, name):
    configure()
    cli(*EUROPEANA, "-o", "out.zip")
    content = zipfile.ZipFile("out.zip").read("town/b.xml")
    found = complaints(
        content, lambda graph: graph.remove((None, rdflib.URIRef(TERMS[name]), None))
    )
    assert any(name in message for message in found)


def test_the_records_left_out_are_listed_with_the_reason(cli, town):
    configure()
    lines = cli(*EUROPEANA, "-o", "out.xml").err.splitlines()
    reasons = {
        lines[n + 1].split()[0]: line for n, line in enumerate(lines) if line.startswith("Left out")
    }
    assert "no title" in reasons["town/d"]
    assert "media-base" in reasons["town/e"]
    assert "internal" in reasons["town/f"]
    assert '  town/c  "Bare"' in lines
    assert lines[-1] == "Wrote 3 of 8 records to out.xml."


def test_provider_and_rights_come_from_the_settings(cli, town, export):
    assert "[europeana]\n  provider =" in cli(*EUROPEANA, status=1).err
    configure(rights="https://creativecommons.org/licenses/by-sa/4.0/deed.de")
    graph = export("edm", "--profile", "europeana")
    aggregations = graph.of_class("ore:Aggregation")
    assert graph.follow(aggregations, "edm:rights") == {
        "http://creativecommons.org/licenses/by-sa/4.0/"
    }
    assert graph.follow(aggregations, "edm:provider") == {"Portal"}
    assert graph.follow(aggregations, "edm:dataProvider") == {"Town Archive"}


@pytest.mark.parametrize(
    ("lines", "rights", "message"),
    [
        ((), "all ours", "no statement that Europeana takes"),
        (['provder = "x"'], IN_COPYRIGHT, "no setting `provder`"),
    ],
)
def test_a_wrong_setting_is_named(cli, town, lines, rights, message):
    configure(*lines, rights=rights)
    assert message in cli(*EUROPEANA, status=1).err


def test_nothing_is_written_when_no_record_would_be_taken(cli):
    cli("records", "import", fonds_file(item("a", "Letter", did=scan("a"))))
    configure()
    assert "a text with no language" in cli(*EUROPEANA, "-o", "out.xml", status=1).err
    assert not Path("out.xml").exists()
