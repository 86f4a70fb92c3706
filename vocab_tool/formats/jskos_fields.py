"""The fields of JSKOS, and the properties that its JSON-LD context gives them."""

from enum import Enum

from vocab_tool.model import namespaces as ns

_SCHEMA = "http://schema.org/"
_VOID = "http://rdfs.org/ns/void#"
# Our version, in a field that JSKOS tells other programs to ignore.
STAMP = "_exportedFrom"
NO_LANGUAGE = "und"
JSON = ns.RDF + "JSON"
MATCHES = (*(p for p in ns.MATCHES.values() if p != ns.SAME_AS), ns.SKOS + "mappingRelation")


class Shape(Enum):
    """Each is worded as a message asks for it."""

    LABEL = 'a text for each language, like {"en": "Canals"}'
    TEXTS = 'a list of texts for each language, like {"en": ["Canals"]}'
    STRING = "a text"
    STRINGS = "a list of texts"
    DATE = "a date, like 2026-12-01"
    IRI = "an address"
    IRIS = "a list of addresses"
    SET = 'a list of objects, like [{"uri": "https://…"}]'
    TRUTH = "true or false"
    JSON = "any JSON"


FIELDS: dict[str, tuple[str, Shape]] = {
    "type": (ns.TYPE, Shape.IRIS),
    "notation": (ns.NOTATION, Shape.STRINGS),
    "identifier": (ns.IDENTIFIER, Shape.STRINGS),
    "prefLabel": (ns.PREF_LABEL, Shape.LABEL),
    "altLabel": (ns.ALT_LABEL, Shape.TEXTS),
    "hiddenLabel": (ns.HIDDEN_LABEL, Shape.TEXTS),
    **{ns.local_id(note): (note, Shape.TEXTS) for note in ns.NOTES},
    "broader": (ns.BROADER, Shape.SET),
    "narrower": (ns.NARROWER, Shape.SET),
    "related": (ns.RELATED, Shape.SET),
    "ancestors": (ns.BROADER_TRANSITIVE, Shape.SET),
    "previous": (ns.XKOS + "previous", Shape.SET),
    "next": (ns.XKOS + "next", Shape.SET),
    "inScheme": (ns.IN_SCHEME, Shape.SET),
    "topConceptOf": (ns.TOP_CONCEPT_OF, Shape.SET),
    "topConcepts": (ns.HAS_TOP_CONCEPT, Shape.SET),
    "deprecated": (ns.DEPRECATED, Shape.TRUTH),
    "replacedBy": (ns.IS_REPLACED_BY, Shape.SET),
    **{name: (ns.DCTERMS + name, Shape.DATE) for name in ("created", "issued", "modified")},
    **{
        name: (ns.DCTERMS + name, Shape.SET)
        for name in ("creator", "contributor", "publisher", "source", "subject", "license")
    },
    "partOf": (ns.DCTERMS + "isPartOf", Shape.SET),
    "versionOf": (ns.DCTERMS + "isVersionOf", Shape.SET),
    "version": (ns.OWL + "versionInfo", Shape.STRING),
    "extent": (ns.DCTERMS + "extent", Shape.STRING),
    "languages": (ns.DCTERMS + "language", Shape.STRINGS),
    "namespace": (_VOID + "uriSpace", Shape.STRING),
    "url": (ns.FOAF + "page", Shape.IRI),
    "depiction": (ns.FOAF + "depiction", Shape.IRIS),
    "startDate": (_SCHEMA + "startDate", Shape.STRING),
    "endDate": (_SCHEMA + "endDate", Shape.STRING),
    "place": (_SCHEMA + "location", Shape.SET),
    "startPlace": (_SCHEMA + "fromLocation", Shape.SET),
    "endPlace": (_SCHEMA + "toLocation", Shape.SET),
    "location": ("http://www.opengis.net/ont/geosparql#asGeoJSON", Shape.JSON),
}
ONLY_OF_SCHEMES = frozenset(
    {"topConcepts", "versionOf", "extent", "languages", "namespace", "license"}
)
ONLY_OF_CONCEPTS = frozenset(
    {"broader", "narrower", "related", "ancestors", "previous", "next", "inScheme", "topConceptOf"}
)
