import csv

import pyoxigraph as ox
import pytest

from tests.archive.authorities import ANARCHIST, dates, eac
from tests.archive.finding_aids import JOANA, MARIA, fonds_file, item
from tests.archive.ontologies import TYPE, Graph, ontology
from tests.support import DATA, data
from vocab_tool.archive.exports.statements import PREFIXES

TABLE = DATA / "ead" / "EXPECTED.tsv"
ROWS = (
    list(csv.DictReader(TABLE.read_text("utf-8").splitlines(), delimiter="\t"))
    if TABLE.exists()
    else []
)
CLASSES = {"rico": "rico:RecordResource", "archonto": "ecrm:E31_Document", "edm": "edm:ProvidedCHO"}
RICO = PREFIXES["rico"]
# What the RiC-O Converter says of every file because it works for the Archives nationales.
THEIR_OWN = {"hasOrHadHolder", "hasProductionTechniqueType", "isOrWasRegulatedBy", "seeAlso"}
DIFFERENCES = {
    # It names their digitisation service as the maker of the scans.
    "ead-11_archdescAndCWithDaogrp": {("Instantiation", "hasOrganicProvenance", "")},
    # The input has ten <archdesc>, which the converter folds into one that is both set and record.
    "ead-15_level_attribute": {
        ("Record", "hasRecordSetType", ""),
        ("Record", "directlyIncludes", ""),
    },
}
PAIRS = sorted(path.name for path in (DATA / "rico-pairs").glob("*/"))


@pytest.mark.parametrize(
    "row", [r for r in ROWS if int(r["components"]) < 400], ids=lambda r: r["file"]
)
def test_each_export_of_a_finding_aid_has_every_record_and_keeps_to_its_ontology(cli, export, row):
    cli("records", "import", data(f"ead/{row['file']}"), "--include-internal")
    records = {each["record"] for each in cli("records", "list", "--format", "json").json}
    assert len(records) == int(row["components"]) + 1
    for model, name in CLASSES.items():
        graph = export(model)
        assert graph.of_class(name) == records
        assert ontology(model).faults(graph) == set()


@pytest.mark.parametrize("model", [*CLASSES, "eac-cpf"])
def test_agents_roles_and_events_keep_to_the_ontology(cli, export, model):
    names = '<persname role="dpc">Doe, Jane</persname><geogname>Imola</geogname>'
    names += "<genreform>map</genreform>"
    part = item("b", "Part", level="file", terms=names + "<subject>police</subject>")
    cli("records", "import", data("ead/fr-anf-003500-vitet.xml"))
    cli(
        "records", "import", fonds_file(MARIA + JOANA + item("a", "[Item]", more=part, terms=names))
    )
    cli("records", "extract", "baptisms-pt")
    relations = "".join(
        f'<cpfRelation cpfRelationType="{kind}" xlink:href="{to}">{dates(1900, 1901)}</cpfRelation>'
        for kind in ("family", "temporal-later", "hierarchical-parent")
        for to in ("FRAN_NP_050218", "FRAN_NP_051234", "FRAN_NP_005061", "unknown")
    )
    cli("agents", "import", data("eac"), eac(relations=relations))
    cli(*ANARCHIST, "--event", "Rising", "--event-date", "1874-08", "--event-place", "Imola")
    for kind in ("place", "person", "organisation", "document", "other"):
        cli(
            "agents",
            "add-role",
            "P1",
            "friend",
            "--context",
            f"A {kind}",
            "--context-kind",
            kind,
            "--source",
            "town/a",
        )
    assert ontology(model).faults(export(model)) == set()


def test_the_check_finds_a_wrong_term_domain_and_range():
    wrong = f"""PREFIX r: <{RICO}>
        <urn:a> a r:RecordSet ; r:hasEndingDate "1900" ; r:hasOrHadLanguage <urn:b> .
        <urn:b> a r:Place ."""
    faults = ontology("rico").faults(Graph(wrong))
    assert {fault.split()[0] for fault in faults} == {"undefined", "domain", "range"}


def test_the_vitet_finding_aid_links_to_the_vitet_authority_records(cli, export):
    cli("records", "import", data("ead/fr-anf-003500-vitet.xml"))
    cli(
        "agents", "import", data("eac/v1-anf-family-vitet.xml"), data("eac/v1-anf-person-vitet.xml")
    )
    graph = export("rico")
    for record_id, title in (
        ("FRAN_NP_050218", "Fonds Vitet"),
        ("FRAN_NP_051234", "LUDOVIC VITET"),
    ):
        agent = cli("agents", "show", record_id, "--format", "json").json
        [appearance] = agent["appears_in"]
        assert appearance["title"].startswith(title)
        assert agent["resources"][0]["record"] == appearance["record"]
        assert agent["agent"] in graph.follow(appearance["record"], "rico:hasOrganicProvenance")


def patterns(graph):
    """Each class with the properties that it has, and the datatypes of dates."""
    found = set()
    for s, p, o in graph:
        typed = getattr(o, "datatype", None) if p.endswith(("date", "Date")) else None
        form = typed.value.partition("#")[2] if typed and "tring" not in typed.value else ""
        name = p.replace("/", "#").rpartition("#")[2]
        if p != TYPE and name not in THEIR_OWN:
            found.update((kind.removeprefix(RICO), name, form) for kind in graph.all(s, TYPE))
    return found


@pytest.mark.parametrize("pair", PAIRS)
def test_the_rico_export_has_the_patterns_of_the_rico_converter(cli, export, pair):
    folder = data(f"rico-pairs/{pair}")
    cli("agents" if pair.startswith("eac") else "records", "import", folder / "input.xml")
    theirs = Graph((folder / "expected.xml").read_bytes(), form=ox.RdfFormat.RDF_XML)
    ours = export("rico")
    assert patterns(theirs) - patterns(ours) == DIFFERENCES.get(pair, set())
    for name in ("rico:PerformanceRelation", "rico:AgentHierarchicalRelation"):
        assert len(ours.of_class(name)) == len(theirs.of_class(name))


def test_levels_give_the_classes_and_set_types_of_the_rico_converter(cli, export):
    folder = data("rico-pairs/ead-15_level_attribute")
    cli("records", "import", folder / "input.xml")
    theirs = Graph((folder / "expected.xml").read_bytes(), form=ox.RdfFormat.RDF_XML)
    ours = export("rico")
    components = {s: s.partition("/058220-")[2] for s in theirs.of_class("rico:RecordResource")}
    assert len(components) == 12
    for their, name in components.items():
        if name:
            [our] = [s for s in ours.of_class("rico:RecordResource") if s.endswith(f"/{name}")]
            assert ours.follow(our, "rdf:type") == theirs.follow(their, "rdf:type")
            types = ours.follow(our, "rico:hasRecordSetType")
            assert {t for t in types if t.startswith(PREFIXES["rst"])} == theirs.follow(
                their, "rico:hasRecordSetType"
            )
