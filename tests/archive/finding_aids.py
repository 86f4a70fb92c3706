"""Small finding aids for tests, and a workspace to import them into."""

from pathlib import Path

from vocab_tool.archive.ead import reader
from vocab_tool.archive.holdings import Holdings
from vocab_tool.formats.source import Source
from vocab_tool.storage.files import DiskFiles

KEYWORD = "https://example.org/subjects/keyword/"
PLACE = "https://example.org/places/keyword/"


def unit(title="", *inside, did="", tag="c", **attributes):
    written = "".join(f' {name}="{value}"' for name, value in attributes.items())
    heading = f"<unittitle>{title}</unittitle>" if title else ""
    return f"<{tag}{written}><did>{heading}{did}</did>{''.join(inside)}</{tag}>"


def index(*terms, tag="subject"):
    return f"<controlaccess>{''.join(f'<{tag}>{term}</{tag}>' for term in terms)}</controlaccess>"


def item(id, title, *, level="item", did="", more="", terms="", **attributes):
    """A unit with an id and a level. `terms` are elements."""
    terms = f"<controlaccess>{terms}</controlaccess>" if terms else ""
    return unit(title, terms, more, did=did, id=id, level=level, **attributes)


def ead(*units, eadid="papers", title="Papers", opening="<ead>", did="", more=""):
    top = unit(title, more, f"<dsc>{''.join(units)}</dsc>", did=did, tag="archdesc", level="fonds")
    return f"{opening}<eadheader><eadid>{eadid}</eadid></eadheader>{top}</ead>"


def ead_file(*units, name="papers.xml", **header):
    Path(name).write_text(ead(*units, **header), encoding="utf-8")
    return name


def fonds_file(units, *, id="town", **top):
    """Its file, its eadid and its title all go by the id."""
    return ead_file(units, name=f"{id}.xml", eadid=id, title=f"Fonds {id}", **top)


def baptism(id, child, scope, day="1707-07-20"):
    """In the form of the entry of Maria, in the paper on RiC-O and ArchOnto."""
    return item(
        id,
        f"Registo de batismo de {child} ",
        did=f'<unitid>{id}</unitid><unitdate normal="{day}/{day}">{day}/{day}</unitdate>'
        "<langmaterial>Por (português)</langmaterial>"
        "<repository>Arquivo Distrital do Porto</repository>",
        more=f"<scopecontent><p>{scope}</p></scopecontent>",
    )


MARIA = baptism(
    "000001", "Maria", "Pais: Manuel Antonio e Ana da Silva Data de nascimento: não mencionado"
)
# Invented, to have godparents and a date of birth.
JOANA = baptism(
    "000002",
    "Joana",
    "Pais: Manuel Antonio e Rosa Lopes Avós maternos: Pedro Lopes e Inês Dias "
    "Padrinhos: José Gomes e Clara Pinto Data de nascimento: 02/03/1710",
    "1710-03-09",
)


def read(text, remarks=None, **options):
    data = text.encode() if isinstance(text, str) else text
    (aid,) = reader.read(Source("papers.xml", data), [] if remarks is None else remarks, **options)
    return aid


def holdings(root="."):
    return Holdings(DiskFiles(Path(root) / "systematics"))


def stored(name, root="."):
    found = holdings(root)
    return found.record(found.find(name))
