"""The examples of the papers on PRoles, on RiC-O and ArchOnto, and on EDM."""

import pytest

from tests.archive.authorities import ANARCHIST, COSTA, eac
from tests.archive.finding_aids import JOANA, MARIA, fonds_file, item
from tests.archive.ontologies import ontology
from vocab_tool import __version__
from vocab_tool.archive.exports.statements import TERMS

NAME = "ecrm:P1_is_identified_by lig:L2DO_hasValue do:DOP5_name"
MOMENT = "ecrm:P4_has_time-span ecrm:P1_is_identified_by lig:L2DO_hasValue do:DOP8_timestamp"
RECORDS = "https://example.org/records/"
TOWN = RECORDS + "town/"


@pytest.fixture
def parish(cli, bare):
    cli("records", "import", fonds_file(MARIA + JOANA))
    cli("records", "extract", "baptisms-pt")


@pytest.mark.parametrize("model", ["eac-cpf", "edm"])
def test_andrea_costa_and_italy_are_related_to_the_source_of_his_role(cli, export, model):
    cli(*ANARCHIST, "--event", "Insurrection in Imola", "--event-date", "1874")
    graph = export(model)
    [role] = graph.of_class("proles:PoliticalRoleInTime")
    [costa], [italy] = (
        graph.follow(role, "^pro:holdsRoleInTime"),
        graph.follow(role, "proles:relatesToPlace"),
    )
    assert graph.follow(role, "pro:withRole rdfs:label") == {"anarchist"}
    assert graph.follow(role, "tvc:atTime ti:hasIntervalStartDate") == {"1867"}
    assert graph.follow(role, "tvc:atTime ti:hasIntervalEndDate") == {"1874"}
    assert graph.follow(role, "prov:wasAttributedTo rdfs:label") == {"Marilena Daquino"}
    assert graph.follow(italy, "rdfs:label") == {"Italy"}
    assert graph.follow(COSTA, "^proles:hasRelatedSource") == {costa, italy}
    [part] = graph.of_class("proles:ParticipationWithPoliticalRole")
    assert graph.follow(part, "proles:includesAgent") == {costa}
    assert graph.follow(part, "proles:includesPoliticalRoleInTime") == {role}
    assert graph.follow(part, "nary:participationIncludes rdfs:label") == {"Insurrection in Imola"}
    assert graph.follow(part, "nary:participationIncludes ti:hasIntervalStartDate") == {"1874"}
    assert graph.follow(part, "prov:hadPrimarySource") == {COSTA}


def test_a_role_towards_another_agent_relates_the_two(cli, export):
    cli("agents", "import", eac("Council", kind="corporateBody"))
    cli("agents", "add-role", "Jane Doe", "clerk", "--context", "council")
    graph = export("eac-cpf")
    jane, council = graph.having("foaf:name", "Jane Doe"), graph.having("foaf:name", "Council")
    assert graph.follow(jane, "pro:holdsRoleInTime pro:relatesToOrganization") == {council}
    assert graph.follow(jane, "proles:hasRelatedAgent") == {council}
    assert graph.follow(council, "proles:hasRelatedAgent") == {jane}
    assert graph.of_class("eac:corporateBody") == {council}


def test_the_baptism_of_maria_in_rico(parish, export):
    graph = export("rico")
    maria, joana = graph.having("rico:name", "Maria"), graph.having("rico:name", "Joana")
    assert graph.follow(maria, "rico:isChildOf rico:name") == {"Manuel Antonio", "Ana da Silva"}
    assert graph.follow(maria, "rico:hasBirthDate") == set()
    birth = graph.having("rico:name", "birth of Maria")
    assert graph.follow(birth, "rico:hasOrHadParticipant rico:name") == {
        "Maria",
        "Manuel Antonio",
        "Ana da Silva",
    }
    [baptism] = graph.follow(TOWN + "000001", "rico:documents")
    assert graph.follow(baptism, "rico:occurredAtDate rico:normalizedDateValue") == {"1707-07-20"}
    assert graph.follow(baptism, "rico:hasActivityType rdfs:label") == {"baptism"}
    assert graph.follow(TOWN + "000001", "rico:isDirectlyIncludedIn rico:title") == {"Fonds town"}
    assert graph.follow(joana, "rico:hasBirthDate rico:normalizedDateValue") == {"1710-03-02"}
    assert graph.follow(joana, "rico:isChildOf rico:isChildOf rico:name") == {
        "Pedro Lopes",
        "Inês Dias",
    }
    part = graph.having("rico:relationHasSource rico:hasActivityType rdfs:label", "godfather")
    assert graph.follow(part, "rico:relationHasTarget rico:name") == {"José Gomes"}
    assert graph.follow(part, "rico:relationHasContext rico:name") == {"baptism of Joana"}


def test_the_baptism_of_maria_in_archonto(parish, export):
    graph = export("archonto")
    birth = graph.having(f"ecrm:P98_brought_into_life {NAME}", "Maria")
    assert graph.follow(birth, f"ecrm:P96_by_mother {NAME}") == {"Ana da Silva"}
    assert graph.follow(birth, f"ecrm:P97_from_father {NAME}") == {"Manuel Antonio"}
    assert graph.follow(birth, "ecrm:P4_has_time-span") == set()
    [baptism] = graph.follow(TOWN + "000001", "ecrm:P70_documents") - {birth}
    assert graph.follow(baptism, MOMENT) == {"1707-07-20T00:00:00"}
    assert graph.follow(baptism, "ecrm:P2_has_type rdf:type") == {TERMS["ao:ARE16_Event_Type"]}
    part = graph.having("ao:P14.1_in_the_role_of rdfs:label", "godmother")
    assert graph.follow(part, f"aon:P02_has_range {NAME}") == {"Clara Pinto"}
    assert graph.follow(part, f"aon:P01_has_domain {MOMENT}") == {"1710-03-09T00:00:00"}
    entry = TOWN + "000001"
    assert graph.follow(entry, "ao:ARP12_has_level_of_description rdfs:label") == {"item"}
    assert graph.follow(entry, "^ecrm:P106_is_composed_of isad:ISAD1hasTitle") == {"Fonds town"}
    assert graph.follow(
        entry, "ecrm:P128i_is_carried_by ecrm:P50_has_current_keeper rdfs:label"
    ) == {"Arquivo Distrital do Porto"}


def test_both_models_tell_how_the_finding_aid_was_converted(parish, export):
    program, rico, archonto = f"systematics {__version__}", export("rico"), export("archonto")
    [derivation] = rico.of_class("rico:DerivationRelation")
    assert rico.follow(derivation, "rico:relationHasSource rico:identifier") == {"town"}
    [activity] = rico.follow(derivation, "rico:relationHasContext")
    assert rico.follow(
        derivation,
        "rico:relationHasTarget rico:isOrWasDigitalInstantiationOf "
        "rico:hasOrganicOrFunctionalProvenance",
    ) == {activity}
    assert rico.follow(activity, "rico:hasOrHadParticipant rico:name") == {"Tester", program}
    assert rico.follow(activity, "rico:hasOrHadParticipant rico:isOrWasControllerOf rico:name") == {
        program
    }
    [event] = archonto.of_class("dig:D7_Digital_Machine_Event")
    assert archonto.follow(event, "dig:L10_had_input rdfs:label") == {"town.xml"}
    assert archonto.follow(event, "dig:L23_used_software_or_firmware rdfs:label") == {program}
    assert archonto.follow(event, f"^aon:P01_has_domain aon:P02_has_range {NAME}") == {"Tester"}


def test_edm_has_levels_sequence_and_contextual_entities(cli, export):
    who = '<persname role="depicted" source="viaf" authfilenumber="42">Lin, Bao-zhu</persname>'
    portrait = item(
        "b",
        "Portrait",
        did='<unitdate normal="1930">1930</unitdate>',
        terms=who + "<geogname>Italy</geogname>",
    )
    cli(
        "records",
        "import",
        fonds_file(item("s", "Paintings", level="series", more=item("a", "Pond") + portrait)),
    )
    graph = export("edm")
    assert graph.follow(TOWN + "s", "locah:level") == {
        "http://data.archiveshub.ac.uk/id/level/series"
    }
    assert graph.follow(TOWN + "s", "dcterms:hasPart") == {TOWN + "a", TOWN + "b"}
    assert graph.follow(TOWN + "b", "edm:isNextInSequence") == {TOWN + "a"}
    assert graph.follow(TOWN + "b", "crm:P62_depicts owl:sameAs") == {"http://viaf.org/viaf/42"}
    assert graph.follow(TOWN + "b", "edm:hasMet skos:prefLabel") >= {
        "Lin, Bao-zhu",
        "Italy",
        "1930",
    }
    assert TERMS["edm:Place"] in graph.follow(TOWN + "b", "dcterms:spatial rdf:type")
    assert graph.follow(TOWN + "b", "^edm:aggregatedCHO rdf:type") == {TERMS["ore:Aggregation"]}


def test_several_sources_of_one_object_are_proxies_of_it(cli, export):
    scan, logo = (
        '<dao href="https://example.org/street.jpg"/>',
        '<dao href="https://example.org/logo.png"/>',
    )
    cli(
        "records",
        "import",
        fonds_file(
            item("a", "Street scene", did=scan)
            + item("x", "X", did=logo)
            + item("y", "Y", did=logo)
        ),
    )
    cli(
        "records",
        "import",
        fonds_file(item("b", "Summer street", did=scan) + item("z", "Z", did=logo), id="museum"),
    )
    graph = export("edm")
    proxies = graph.of_class("ore:Proxy")
    [cho] = graph.follow(proxies, "ore:proxyFor")
    assert sorted(min(graph.follow(proxy, "dc:title")) for proxy in proxies) == [
        "Street scene",
        "Summer street",
    ]
    assert graph.follow(cho, "dc:title") == set()
    assert len(graph.follow(proxies, "ore:proxyIn")) == 2
    assert graph.follow(proxies, "ore:proxyIn edm:aggregatedCHO") == {cho}
    assert len(graph.of_class("edm:ProvidedCHO")) == 6


def test_proxies_keep_to_the_ontology(cli, export):
    scan = '<dao href="https://example.org/street.jpg"/>'
    for name in ("town", "museum"):
        cli(
            "records",
            "import",
            fonds_file(item("a", "Street", did=scan, more=item("b", "Detail")), id=name),
        )
    graph = export("edm")
    assert len(graph.of_class("ore:Proxy")) == 2
    assert ontology("edm").faults(graph) == set()
