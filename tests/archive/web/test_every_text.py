"""Every public text of a record and of an agent is on its page.

The texts are found by walking the values, so a field that is added to the model is held too.
"""

import re
from dataclasses import fields, is_dataclass
from enum import Enum
from pathlib import Path

import lxml.html
import pytest

from tests.archive.authorities import dates, eac
from tests.archive.finding_aids import fonds_file, item
from tests.support import CASES, data
from tests.web.sites import fact, page
from vocab_tool.archive.dates import Period
from vocab_tool.archive.holdings import Holdings
from vocab_tool.archive.workspace.agents import register_of
from vocab_tool.web.site.website import Site, SiteOptions
from vocab_tool.workspace.store import Store

# Codes, addresses and bookkeeping, by the name of the field, or of its class and field.
NO_TEXT = """iri parents source_id media_type tags untagged passed public_iri other level file
    Date.start Date.end Note.kind Media.kind Media.role Term.kind Term.source Term.identifier
    Term.authority Term.concept Place.role Place.latitude Place.longitude Relation.type
    Relation.detail Relation.target Identifier.kind"""


def texts_in(value):
    if isinstance(value, str):
        yield from () if isinstance(value, Enum) else value.split("\n")
    elif isinstance(value, Period):
        yield from re.findall(r"\w+", value.text)  # a page has its own way to join two dates
    elif is_dataclass(value) or hasattr(value, "_fields"):
        if getattr(value, "concept", ""):
            return  # an index term that is linked goes by its concept's label
        names = [x.name for x in fields(value)] if is_dataclass(value) else value._fields
        for name in names:
            if {name, f"{type(value).__name__}.{name}"}.isdisjoint(NO_TEXT.split()):
                yield from texts_in(getattr(value, name))
    elif isinstance(value, tuple):
        for each in value:
            yield from texts_in(each)


def missing():
    """The texts that their pages lack, and how many were looked for."""
    site = Site(Store.required(Path.cwd(), print), SiteOptions("places", records=True))
    records = (x for file in Holdings(site.view.files).files.values() for x in file.records())
    found, count = [], 0
    for thing in (*records, *register_of(site.view).agents.values()):
        document = lxml.html.fromstring(site.pages[site.section.link(thing.iri).page]())
        shown = " ".join([*document.text_content().split(), *document.xpath("//@href")]).lower()
        for text in filter(None, (" ".join(x.split()) for x in texts_in(thing))):
            count += 1
            found += [] if text.lower() in shown else [(thing.iri, text)]
    return found, count


def test_the_example_and_long_texts(example, cli):
    did = "<abstract>In short</abstract>" + "".join(
        f"<unitdate>The year {year}</unitdate>" for year in range(1900, 1910)
    )
    more = f"<bioghist><p>{'word ' * 5000}end</p></bioghist>"
    terms = "".join(f"<persname role='witness'>Person {n}</persname>" for n in range(120))
    cli(
        "records",
        "import",
        fonds_file(item("a", "long " * 60 + "end", did=did, more=more, terms=terms)),
    )
    note = "<descriptiveNote><p>{}</p></descriptiveNote>".format
    description = (
        f"<occupation><term>Glazier</term><placeEntry>Ulm</placeEntry>{note('At first')}"
        f"</occupation><function><term>Audit</term>{dates(1900, 1901)}{note('Later')}</function>"
        f"<biogHist><p>{'word ' * 9000}end</p></biogHist>"
    )
    relations = (
        '<cpfRelation cpfRelationType="identity"><relationEntry>J. D.</relationEntry></cpfRelation>'
        f"<resourceRelation><relationEntry>Diary</relationEntry>{note('Lost')}</resourceRelation>"
    )
    cli("agents", "import", eac(description=description, relations=relations))
    found, count = missing()
    assert found == [] and count > 300


@pytest.mark.parametrize(
    "name",
    [
        "cz-jmp-terezin",
        "de-ddb-findbuch-max-TEMPLATE",
        "fr-anf-003500-vitet",
        "uk-strathclyde-atom",
        "us-nlm-alphaomegaalpha",
        "us-ncsu-ead3-subjects",
    ],
)
def test_real_finding_aids(example, cli, name):
    cli("records", "import", data(f"ead/{name}.xml"))
    found, count = missing()
    assert found == [] and count > 100


def test_real_authority_records(example, cli):
    cli("agents", "import", *data("eac").glob("v1-*.xml"), *data("eac").glob("v2-smith*.xml"))
    found, count = missing()
    assert found == [] and count > 300


def test_records_show_gives_the_conditions_of_what_a_record_belongs_to(example, cli):
    cli("records", "import", CASES / "39-inherited-access.xml")
    shown = cli("records", "show", "Ward 3").out
    assert "Closed until 2060.   from Case files" in shown
    assert "No copies may be made.   from Case files" in shown
    found = cli("records", "show", "Ward 3", "--format", "json").json
    assert [(x["kind"], x["record"][-8:]) for x in found["inherited"]] == [
        ("access", "clinic/s"),
        ("use", "clinic/s"),
    ]
    assert "from Case files" not in cli("records", "show", "Case files").out


def test_a_nearer_condition_hides_no_farther_one_and_an_internal_one_stays_inside(example, cli):
    access = "<accessrestrict {}><p>{}</p></accessrestrict>".format
    file = item("f", "File", more=access("", "Fragile."))
    more = access("", "Closed.") + access('audience="internal"', "Ask the donor.")
    aid = fonds_file(
        item("s", "Series", level="series", more=more + file), more=access("", "Closed.")
    )
    cli("records", "import", aid, "--include-internal")
    cli("site", "-o", "public", "--records", "--scheme", "places")
    assert fact(page("public/records/town/f.html"), "Access") == [
        "Fragile.",
        "Closed. Stated for Series",
    ]
    assert "[internal] Ask the donor.   from Series" in cli("records", "show", "town/f").out
