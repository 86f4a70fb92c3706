"""The IRIs that the model gives a meaning to."""

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
XSD = "http://www.w3.org/2001/XMLSchema#"
SKOS = "http://www.w3.org/2004/02/skos/core#"
SKOSXL = "http://www.w3.org/2008/05/skos-xl#"
DC = "http://purl.org/dc/elements/1.1/"
DCTERMS = "http://purl.org/dc/terms/"
PAV = "http://purl.org/pav/"
WGS84 = "http://www.w3.org/2003/01/geo/wgs84_pos#"
FOAF = "http://xmlns.com/foaf/0.1/"
PROV = "http://www.w3.org/ns/prov#"
XKOS = "http://rdf-vocabulary.ddialliance.org/xkos#"
ARDO = "https://w3id.org/ardo/"
ISOTHES = "http://purl.org/iso25964/skos-thes#"
# Our own terms, for what ArDO has no word for. They are defined in docs/format.md.
SYS = "urn:systematics:terms#"

STANDARD_PREFIXES = {
    "ardo": ARDO,
    "dcterms": DCTERMS,
    "owl": OWL,
    "pav": PAV,
    "rdf": RDF,
    "rdfs": RDFS,
    "skos": SKOS,
    "xsd": XSD,
}

TYPE = RDF + "type"
FIRST = RDF + "first"
REST = RDF + "rest"
NIL = RDF + "nil"
VALUE = RDF + "value"
LABEL = RDFS + "label"
COMMENT = RDFS + "comment"
SUBCLASS_OF = RDFS + "subClassOf"
SUBPROPERTY_OF = RDFS + "subPropertyOf"
DEPRECATED = OWL + "deprecated"
SAME_AS = OWL + "sameAs"
VERSION_INFO = OWL + "versionInfo"

CONCEPT = SKOS + "Concept"
CONCEPT_SCHEME = SKOS + "ConceptScheme"
COLLECTION = SKOS + "Collection"
ORDERED_COLLECTION = SKOS + "OrderedCollection"
PREF_LABEL = SKOS + "prefLabel"
ALT_LABEL = SKOS + "altLabel"
HIDDEN_LABEL = SKOS + "hiddenLabel"
NOTATION = SKOS + "notation"
DEFINITION = SKOS + "definition"
SCOPE_NOTE = SKOS + "scopeNote"
NOTE = SKOS + "note"
BROADER = SKOS + "broader"
NARROWER = SKOS + "narrower"
BROADER_TRANSITIVE = SKOS + "broaderTransitive"
NARROWER_TRANSITIVE = SKOS + "narrowerTransitive"
RELATED = SKOS + "related"
IN_SCHEME = SKOS + "inScheme"
TOP_CONCEPT_OF = SKOS + "topConceptOf"
HAS_TOP_CONCEPT = SKOS + "hasTopConcept"
MEMBER = SKOS + "member"
MEMBER_LIST = SKOS + "memberList"
EXACT_MATCH = SKOS + "exactMatch"
CLOSE_MATCH = SKOS + "closeMatch"
BROAD_MATCH = SKOS + "broadMatch"
NARROW_MATCH = SKOS + "narrowMatch"
RELATED_MATCH = SKOS + "relatedMatch"

CONCEPT_GROUP = ISOTHES + "ConceptGroup"
SUB_GROUP = ISOTHES + "subGroup"
SUPER_GROUP = ISOTHES + "superGroup"
ARRAY = ISOTHES + "ThesaurusArray"
SUPERORDINATE = ISOTHES + "superOrdinate"
SUBORDINATE_ARRAY = ISOTHES + "subordinateArray"

XL_PREF_LABEL = SKOSXL + "prefLabel"
XL_ALT_LABEL = SKOSXL + "altLabel"
XL_HIDDEN_LABEL = SKOSXL + "hiddenLabel"
LITERAL_FORM = SKOSXL + "literalForm"

TITLE = DCTERMS + "title"
IDENTIFIER = DCTERMS + "identifier"
CREATED = DCTERMS + "created"
ISSUED = DCTERMS + "issued"
MODIFIED = DCTERMS + "modified"
IS_REPLACED_BY = DCTERMS + "isReplacedBy"

VERSION = PAV + "version"
HAS_VERSION = PAV + "hasVersion"
PREVIOUS_VERSION = PAV + "previousVersion"
CREATED_ON = PAV + "createdOn"

SYSTEMATICS = ARDO + "Systematics"
CATEGORY = ARDO + "Category"
SUBCATEGORY = ARDO + "Subcategory"
KEYWORD = ARDO + "Keyword"
IS_KEYWORD_OF = ARDO + "is_keyword_of"
IS_SUBCATEGORY_OF = ARDO + "is_subcategory_of"
HAS_KEYWORD = ARDO + "has_keyword"
HAS_SUBCATEGORY = ARDO + "has_subcategory"

# What a scheme says about the other's vocabulary that it follows.
UPSTREAM = SYS + "upstream"

LABELS = (PREF_LABEL, ALT_LABEL, HIDDEN_LABEL)
XL_LABELS = {PREF_LABEL: XL_PREF_LABEL, ALT_LABEL: XL_ALT_LABEL, HIDDEN_LABEL: XL_HIDDEN_LABEL}
PLAIN_OF_XL = {extended: kind for kind, extended in XL_LABELS.items()}
NOTES = (
    DEFINITION,
    SCOPE_NOTE,
    NOTE,
    SKOS + "example",
    SKOS + "historyNote",
    SKOS + "editorialNote",
    SKOS + "changeNote",
)
MATCHES = {
    "same": SAME_AS,
    "exact": EXACT_MATCH,
    "close": CLOSE_MATCH,
    "broad": BROAD_MATCH,
    "narrow": NARROW_MATCH,
    "related": RELATED_MATCH,
}


def split(iri: str) -> tuple[str, str]:
    """The namespace and the local id of an IRI."""
    stem = iri.rstrip("/#")
    cut = max(stem.rfind("/"), stem.rfind("#"))
    if cut < 0:
        cut = stem.rfind(":")
    return stem[: cut + 1], stem[cut + 1 :]


def local_id(iri: str) -> str:
    return split(iri)[1]
