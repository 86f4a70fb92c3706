"""The pages of `site --records`."""

import re
from pathlib import Path

from tests.archive.authorities import eac
from tests.archive.finding_aids import JOANA, MARIA, fonds_file, item
from tests.support import data
from tests.web.sites import MARKUP, SCRIPT, broken_links, fact, page, texts


def everything_in(folder):
    return "".join(p.read_text("utf-8") for p in Path(folder).rglob("*") if p.is_file())


def test_a_record_shows_its_place_its_keywords_and_its_parts(site):
    record = page(site / "records/example/metal-strike.html")
    assert texts(record, '//ol[@class="path"]/li')[-1] == "Industrial relations"
    assert (fact(record, "Keywords"), fact(record, "Places")) == (
        ["strike", "trade union"],
        ["Berlin"],
    )
    assert texts(record, "//td[1]") == ["A 1/1 Pickets at a factory gate"]


def test_a_concept_lists_its_records(site):
    strike = page(site / "subjects/keyword/strike.html")
    found = texts(strike, '//h2[starts-with(., "Records")]/following-sibling::ul[1]/li/a')
    assert found == ["Metal workers' strike in Berlin", "Pickets at a factory gate"]


def test_a_records_texts_stay_text(site):
    record = page(site / "records/town/odd.html")
    assert (texts(record, "//h1"), fact(record, "Digital objects")) == ([MARKUP], [SCRIPT])


def test_an_agent_has_relations_records_and_a_timeline(site):
    agent = page(site / "agents/doe-jane-p1.html")
    assert texts(agent, "//td[1]") == [MARKUP, "Fonds town"]
    (bar,) = agent.xpath('//ol[@class="timeline"]/li[.//a="judge"]//rect')
    assert (bar.get("x"), bar.get("width")) == ("50.0%", "25.0%")


def test_the_map_puts_places_where_they_lie(site):
    drawing = page(site / "records/browse/map.html")
    dots = {g.findtext("title").partition(":")[0]: g.find("circle") for g in drawing.xpath("//g")}
    x, y, r = ({name: float(c.get(key)) for name, c in dots.items()} for key in ("cx", "cy", "r"))
    assert x["Cologne"] < x["Weimar"] < x["Berlin"] and y["Kiel"] < y["Berlin"] < y["Munich"]
    assert r["Berlin"] > r["Kiel"] > r["Versailles"]
    assert len(drawing.xpath('//path[@class="land"]/@d')[0]) > 1000
    assert "Natural Earth" in drawing.text_content()


def test_internal_records_and_their_parts_are_nowhere(site):
    assert "Informers" not in everything_in(site)
    assert [path.stem for path in sorted(site.glob("records/town/[ls]*"))] == []


def test_people_found_in_an_internal_record_are_nowhere(example, cli):
    hidden = item("closed", "Closed", audience="internal", more=JOANA)
    cli("records", "import", fonds_file(MARIA + hidden), "--include-internal")
    cli("records", "extract", "baptisms-pt")
    result = cli("site", "-o", "public", "--records", "--scheme", "places")
    assert "Left out 2 records marked as internal" in result.err
    written = everything_in("public")
    assert "Ana da Silva" in written and "Rosa Lopes" not in written
    assert broken_links("public") == []


def test_real_finding_aids_and_authority_records_get_working_pages(example, cli):
    cli("records", "import", data("ead/fr-anf-003500-vitet.xml"))
    cli("agents", "import", *data("eac").glob("v1-anf-*vitet.xml"))
    cli("site", "-o", "public", "--records", "--scheme", "places")
    assert broken_links("public") == []
    assert len(texts(page("public/agents/index.html"), "//td[1]")) == 2


def test_internal_parts_of_records_and_agents_reach_nothing_public(example, cli):
    mark = 'audience="internal"'
    did = (
        f"<unitid {mark}>Secret id</unitid><physloc {mark}>Secret shelf</physloc>"
        f"<origination {mark}><persname>Secret maker</persname></origination>"
        f'<dao {mark} href="https://example.org/Secret.jpg"/>'
    )
    more = f"<scopecontent><p>Open. <persname {mark}>Secret name</persname></p></scopecontent>"
    terms = f"<subject {mark}>amnesty</subject><subject>tax</subject>"
    file = fonds_file(item("a", "Letter", did=did, more=more, terms=terms))
    cli("records", "import", file, "--include-internal")
    history = f"<biogHist><p {mark}>Secret past</p></biogHist>"
    cli("agents", "import", eac(description=history), "--include-internal")
    shown = cli("records", "show", "town/a").out
    assert shown.count("[internal]") == 7
    assert re.search(r"\[internal\] .*amnesty", shown)

    assert "parts of 1 record and 1 agent" in cli("site", "-o", "out", "--records").err
    public = [everything_in("out")]
    for model in ("ardo", "rico", "archonto", "edm"):
        assert "Secret shelf" in cli("export", "--as", model).out
        public.append(cli("export", "--as", model, "--public", "--finding-aid", "town").out)
    assert not any("Secret" in text for text in public)
    assert "keyword/tax" in public[-1]
    assert "amnesty" not in public[-1]
