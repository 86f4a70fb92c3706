"""How names link to authority records, and what the options of `export` leave in."""

from pathlib import Path

import pyoxigraph as ox
import pytest

from tests.archive.authorities import eac
from tests.archive.finding_aids import fonds_file, item
from tests.archive.ontologies import Graph
from vocab_tool.archive.exports.statements import Statements

TOWN = "https://example.org/records/town/"
MODELS = ("ardo", "edm", "rico", "archonto")
pytestmark = pytest.mark.usefixtures("bare")


@pytest.mark.parametrize(
    ("name", "linked"),
    [
        ('<persname authfilenumber="P1">J. D.</persname>', True),
        ('<persname source="viaf" authfilenumber="42">J. D.</persname>', True),
        ('<persname authfilenumber="https://viaf.org/viaf/42/">J. D.</persname>', True),
        ("<persname>DOE, Jane, 1900-1980.</persname>", True),
        ("<persname>Doe, Jane</persname>", False),
        ("<corpname>Doe, Jane (1900-1980)</corpname>", False),
        ('<persname source="viaf" authfilenumber="43">Doe, Jane (1900-1980)</persname>', False),
    ],
)
def test_a_name_links_by_identifier_or_by_its_whole_heading(cli, name, linked):
    cli("records", "import", fonds_file(item("a", "Letter", terms=name)))
    cli(
        "agents",
        "import",
        eac("Doe, Jane (1900-1980)", identity='<entityId localType="VIAF">42</entityId>'),
    )
    assert cli("agents", "show", "P1", "--format", "json").json["records"] == linked


def test_a_number_of_another_authority_file_is_not_a_record_id(cli):
    cli(
        "records",
        "import",
        fonds_file(
            item("a", "Letter", terms='<persname source="viaf" authfilenumber="42">Roe</persname>')
        ),
    )
    cli("agents", "import", eac(id="42"))
    assert cli("agents", "show", "Doe, Jane", "--format", "json").json["records"] == 0


def test_the_ardo_export_has_the_records(cli, export):
    cli("records", "import", fonds_file(item("a", "Letter", terms="<subject>police</subject>")))
    graph = export("ardo")
    [concept] = graph.follow(TOWN + "a", "ardo:tagged_with")
    assert "police" in graph.follow(concept, "rdfs:label")


@pytest.mark.parametrize("model", MODELS)
def test_options_leave_out_internal_records_and_other_finding_aids(cli, model):
    secret = item("b", "Secret", audience="internal", terms="<persname>Informer</persname>")
    cli("records", "import", fonds_file(item("a", "Letter") + secret), "--include-internal")
    cli("records", "import", fonds_file(item("c", "Elsewhere"), id="county"))
    everything = cli("export", "--as", model)
    assert "1 record marked as internal" in everything.err
    chosen = cli("export", "--as", model, "--public", "--finding-aid", "town").out
    assert "Letter" in chosen
    for text in ("Secret", "Informer", "Elsewhere"):
        assert text in everything.out
        assert text not in chosen


@pytest.mark.parametrize("model", ["edm", "rico", "archonto", "eac-cpf"])
def test_an_export_is_the_same_graph_in_each_syntax(cli, model):
    cli(
        "records",
        "import",
        fonds_file(
            item(
                "a",
                'A "b" &lt;c&gt; \\',
                terms="<persname>Doe</persname>",
                did='<dao href="https://example.org/a b[1].jpg"/>',
            )
        ),
    )
    found = []
    for suffix in ("ttl", "nt", "rdf", "jsonld"):
        cli("export", "--as", model, "-o", f"out.{suffix}")
        found.append(
            set(Graph(Path(f"out.{suffix}").read_bytes(), form=ox.RdfFormat.from_extension(suffix)))
        )
    assert found[0]
    assert all(each == found[0] for each in found)


def test_a_tag_of_a_deleted_concept_keeps_its_label(cli, export):
    cli("add-keyword", "patrol", "--under", "police")
    cli("records", "import", fonds_file(item("a", "Letter", terms="<subject>patrol</subject>")))
    cli("delete", "patrol")
    assert export("rico").follow(TOWN + "a", "rico:hasOrHadSubject skos:prefLabel") == {"patrol"}


@pytest.mark.parametrize(
    ("options", "status", "message"),
    [
        (("--as", "rico"), 1, "has no records"),
        (("--as", "eac-cpf"), 1, "has no agents"),
        (("--as", "rico", "--at", "1.0"), 1, "takes no --at"),
        (("--as", "rico", "-o", "a.xlsx"), 1, "names no format"),
        (("--as", "rico", "--finding-aid", "x"), 1, 'no finding aid "x"'),
        (("--as", "rico", "--profile", "europeana"), 2, "--as edm"),
    ],
)
def test_an_export_that_cannot_be_made_says_why(cli, options, status, message):
    assert message in cli("export", *options, status=status).err


def test_an_export_on_the_placeholder_address_says_so(cli, tmp_path):
    cli("init", tmp_path / "new")
    cli("-C", tmp_path / "new", "agents", "import", Path(eac()).resolve())
    assert "placeholder" in cli("-C", tmp_path / "new", "export", "--as", "eac-cpf").err


@pytest.mark.parametrize(
    ("code", "tag"),
    [
        ("nob", "nb"),
        ("geo", "ka"),
        ("kat", "ka"),
        ("GER", "de"),
        ("en-GB", "en"),
        ("gsw", "gsw"),
        ("und", ""),
        ("mul", ""),
        ("x y", ""),
    ],
)
def test_a_text_is_tagged_with_the_shortest_code_of_its_language(code, tag):
    out = Statements("https://example.org/")
    out.text("https://example.org/a", "dc:title", "Title", lang=code)
    assert [value.lang for _, value in out.graph()["https://example.org/a"]] == [tag]
