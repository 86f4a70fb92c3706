"""What the mappings share: the namespaces, and a graph that is easy to add to."""

import re
from collections.abc import Iterable
from functools import cache
from mimetypes import MimeTypes

from vocab_tool.archive import addresses
from vocab_tool.archive.agents import names
from vocab_tool.archive.agents.model import Reference
from vocab_tool.model import namespaces as ns
from vocab_tool.model.languages import shortest_code
from vocab_tool.model.terms import Graph, Literal, Pair

PREFIXES = {
    **ns.STANDARD_PREFIXES,
    "ao": "http://www.episa.inesctec.pt/archonto#",
    "aon": "http://www.episa.inesctec.pt/n-ary#",
    "crm": "http://www.cidoc-crm.org/cidoc-crm/",
    "dc": ns.DC,
    "dft": "https://www.ica.org/standards/RiC/vocabularies/documentaryFormTypes#",
    "dig": "http://www.ics.forth.gr/isl/CRMdig/",
    "do": "http://www.episa.inesctec.pt/data_object#",
    "eac": "http://archivi.ibc.regione.emilia-romagna.it/ontology/eac-cpf/",
    "ecrm": "http://erlangen-crm.org/200717/",
    "edm": "http://www.europeana.eu/schemas/edm/",
    "foaf": ns.FOAF,
    "isad": "http://www.episa.inesctec.pt/isad-ontology#",
    "lig": "http://www.episa.inesctec.pt/ligacao#",
    "locah": "http://data.archiveshub.ac.uk/def/",
    "nary": "http://www.ontologydesignpatterns.org/cp/owl/naryparticipation.owl#",
    "ore": "http://www.openarchives.org/ore/terms/",
    "part": "http://www.ontologydesignpatterns.org/cp/owl/participation.owl#",
    "pro": "http://purl.org/spar/pro/",
    "proles": "http://www.essepuntato.it/2013/10/politicalroles/",
    "prov": ns.PROV,
    "rdaGr2": "http://rdvocab.info/ElementsGr2/",
    "rico": "https://www.ica.org/standards/RiC/ontology#",
    "rst": "https://www.ica.org/standards/RiC/vocabularies/recordSetTypes#",
    "sys": ns.SYS,
    "ti": "http://www.ontologydesignpatterns.org/cp/owl/timeinterval.owl#",
    "tvc": "http://www.essepuntato.it/2012/04/tvc/",
    "wgs84_pos": ns.WGS84,
}


class _Terms(dict[str, str]):
    def __missing__(self, name: str) -> str:
        prefix, _, local = name.partition(":")
        return self.setdefault(name, PREFIXES[prefix] + local)


# From a prefixed name to its IRI.
TERMS = _Terms()


class Statements:
    """Properties and classes are prefixed names. An empty value is left out."""

    def __init__(self, base: str) -> None:
        self.base = base
        self._pairs: dict[str, set[Pair]] = {}

    def __contains__(self, iri: str) -> bool:
        return iri in self._pairs

    def graph(self) -> Graph:
        return {iri: frozenset(pairs) for iri, pairs in self._pairs.items()}

    def node(self, iri: str, *classes: str) -> str:
        self._add(iri, "rdf:type", (TERMS[name] for name in classes if name))
        return iri

    def link(self, iri: str, name: str, *targets: str) -> None:
        self._add(iri, name, filter(None, targets))

    def both_ways(self, iri: str, name: str, target: str, inverse: str) -> None:
        self.link(iri, name, target)
        self.link(target, inverse, iri)

    def text(self, iri: str, name: str, *texts: str | Literal, lang: str = "") -> None:
        lang = lang and shortest_code(lang)
        values = (each if isinstance(each, Literal) else Literal(each, lang) for each in texts)
        self._add(iri, name, (value for value in values if value.text.strip()))

    def minted(self, folder: str, name: str) -> str:
        """The IRI of something that is known by its name alone, the same in every export."""
        return f"{self.base}{folder}/{names.local_name(name)}"

    def referred(self, folder: str, reference: Reference) -> str:
        return reference.iri or self.minted(folder, reference.name)

    def _add(self, iri: str, name: str, values: Iterable[str | Literal]) -> None:
        predicate = TERMS[name]
        for value in values:
            self._pairs.setdefault(iri, set()).add((predicate, value))


def web_address(address: str, base: str = "") -> str:
    """As an IRI, or empty if it leads nowhere on the web. `base` goes before a bare file name."""
    text = address.strip()
    if text and base and ":" not in text.partition("/")[0]:
        text = base + text.lstrip("/")
    return addresses.web_address(text)


def media_type(address: str) -> str:
    """What a file's extension says, or the empty string."""
    extension = re.split("[?#]", address)[0].rpartition(".")[2].lower()
    return _media_types().get(f".{extension}", "")


@cache
def _media_types() -> dict[str, str]:
    """Python's own table and not the machine's, so that an export is the same everywhere."""
    return MimeTypes().types_map[True] | {
        ".jp2": "image/jp2",
        ".webp": "image/webp",
        ".xml": "text/xml",
    }
