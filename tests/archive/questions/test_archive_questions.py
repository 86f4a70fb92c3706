"""The nine templates of the EDM paper, and the questions about roles."""

import shutil

import pytest

from tests.archive.authorities import ANARCHIST, COSTA, dates, eac
from tests.archive.finding_aids import JOANA, fonds_file, item


def painting(id, title, year, genre, material, terms=""):
    did = f"<unitdate>{year}</unitdate><physdesc><physfacet>{material}</physfacet></physdesc>"
    return item(id, title, did=did, terms=f"<genreform>{genre}</genreform>{terms}")


CEZANNE = (
    '<persname role="depicted" source="ulan" authfilenumber="500004793">Cézanne, Paul</persname>'
)
OILS = item(
    "oils",
    "Oils",
    level="file",
    more=painting(
        "a", "Strike in Berlin", 1925, "Oil paintings", "oil on canvas", "<subject>police</subject>"
    )
    + painting("b", "Harbour", 1931, "Oil paintings", "Canvas", "<geogname>Berlin</geogname>"),
)
POND = painting("c", "Pond", 1928, "Watercolors", "paper", "<geogname>Chiayi (Taiwan)</geogname>")
COLLAGE = item("d", "Collage", terms=CEZANNE + "<persname>Lin, Bao-zhu</persname>")
FONDS = item("works", "Works", level="series", more=OILS + POND) + item(
    "papers", "Papers", level="series", more=COLLAGE + JOANA
)


@pytest.fixture
def ask(example, cli):
    shutil.rmtree("systematics/records", ignore_errors=True)
    cli("records", "import", fonds_file(FONDS))

    def run(columns, *arguments):
        rows = cli("cq", *arguments, "--format", "json").json
        names = columns.split()
        return [tuple(row[n] for n in names) if names[1:] else row[columns] for row in rows]

    return run


def test_the_items_of_each_series_come_in_their_order(ask):
    assert ask("series_title title", "series-items")[:4] == [
        ("Works", "Strike in Berlin"),
        ("Works", "Harbour"),
        ("Works", "Pond"),
        ("Papers", "Collage"),
    ]
    assert ask("title", "series-items", "Oils") == ["Strike in Berlin", "Harbour"]


def test_records_by_type_and_by_material(ask):
    assert ask("title dates type", "of-type", "watercolor") == [("Pond", "1928", "Watercolors")]
    assert ask("title", "of-material", "CANVAS") == ["Harbour", "Strike in Berlin"]
    assert ask("title", "of-material", "canvas", "Papers") == []
    assert ask("title", "of-type", '") || true || ("') == []


def test_a_subject_includes_what_is_below_it_and_rows_name_the_file(ask):
    assert ask("title file_title", "on-subject", "Justice and Law Enforcement") == [
        ("Strike in Berlin", "Oils")
    ]


def test_where_a_person_appears_and_how(ask):
    assert ask("title level as", "appearances", "Paul Cezanne") == [("Collage", "item", "depicted")]


def test_places_that_suggest_found_in_titles_count(ask, cli):
    assert ask("title", "place-and-period", "Germany") == ["Harbour"]
    cli("records", "suggest", "--accept")
    assert ask("name records", "place-frequency") == [("Berlin", 2), ("Chiayi (Taiwan)", 1)]
    assert ask("title", "place-and-period", "Germany", "1924", "1925") == ["Strike in Berlin"]
    assert ask("title", "place-and-period", "Berlin", "FROM=1931-12") == ["Harbour"]
    assert ask("title", "place-and-period", "Chiayi", "UNTIL=1928") == ["Pond"]


def test_events_come_from_rules_and_from_claims_that_cite_a_record(ask, cli):
    cli("records", "extract", "baptisms-pt")
    cli(
        "agents",
        "add-role",
        "Chen",
        "exhibitor",
        "--event",
        "Taiten",
        "--event-date",
        "1927",
        "--source",
        "Pond",
    )
    assert ask("title name dates participants", "related-events", "Works") == [
        ("Pond", "Taiten", "1927", "Chen (exhibitor)")
    ]
    assert sorted(ask("dates", "related-events", "Papers")) == ["1710-03-02", "1710-03-09"]


def test_people_come_with_their_outside_identifiers(ask):
    cezanne = ("Cézanne, Paul", ["http://vocab.getty.edu/ulan/500004793"])
    assert ask("name identifiers", "people") == [cezanne, ("Lin, Bao-zhu", [])]
    assert ask("name identifiers", "people", "Collage", "ULAN") == [cezanne]
    assert ask("name", "people", "AUTHORITY=viaf") == []


def test_who_held_a_role_on_a_date(ask, cli):
    cli(*ANARCHIST)
    cli("agents", "import", eac(description=f"<existDates>{dates(1850, 1900)}</existDates>"))
    cli("agents", "add-role", "P1", "Anarchist", "--from", "1874-12-31")
    cli("agents", "add-role", "Undated", "anarchist")
    held = {
        date: ask("name", "role-holders", "anarchist", date)
        for date in ("1866", "1867-01-01", "1874", "1875", "1901")
    }
    assert held == {
        "1866": [],
        "1867-01-01": ["Andrea Costa"],
        "1874": ["Andrea Costa", "Doe, Jane"],
        "1875": ["Doe, Jane"],
        "1901": [],
    }
    assert ask("name", "role-holders", "anarchist") == ["Andrea Costa", "Doe, Jane", "Undated"]


def test_a_role_is_found_through_its_parent_and_its_successor(ask, cli):
    for label in ("bobby", "constable"):
        cli("add-keyword", label, "--under", "police")
    cli("agents", "add-role", "Jane Doe", "bobby")
    cli("merge", "bobby", "--into", "constable")
    for role in ("constable", "Justice and Law Enforcement"):
        assert ask("name", "role-holders", role) == ["Jane Doe"]


def test_the_roles_of_an_agent_and_the_sources_on_agents_and_places(ask, cli):
    cli(*ANARCHIST)
    cli(
        "agents",
        "add-role",
        "Andrea Costa",
        "deputy",
        "--context",
        "Romagna",
        "--source",
        "Acts, p. 3",
    )
    assert ask("role from until context", "roles-of", "costa") == [
        ("anarchist", "1867", "1874", "Italy"),
        ("deputy", "", "", "Romagna"),
    ]
    assert ask("title", "sources-on", "Andrea Costa") == ["Acts, p. 3", COSTA]
    assert ask("source", "sources-on", "Italy") == [COSTA]
    assert ask("title", "sources-on", "romagna") == ["Acts, p. 3"]


def test_a_misspelt_name_gets_the_nearest(ask, cli):
    assert 'Did you mean "Cézanne, Paul"' in cli("cq", "appearances", "Paul Cezane", status=1).err
    assert 'Did you mean "Berlin"' in cli("cq", "place-and-period", "Berln", status=1).err
