"""What a column can hold, and the words for it in English, German and French."""

from itertools import product

from vocab_tool.model import namespaces as ns
from vocab_tool.model.labels import plain

# A field is the IRI of a property, or one of these.
ID = "id"
DEPTH = "depth"
PATH = "path"
# The preferred term for a row that is none.
USE = "use"
LANGUAGE = "language"
LABEL_LANGUAGE = "label language"
DEFINITION_LANGUAGE = "definition language"
STAMP = "exported from"
IGNORED = "ignore"
# The inverse of skos:member.
MEMBER_OF = "member of"

EXAMPLE = ns.SKOS + "example"
HISTORY_NOTE = ns.SKOS + "historyNote"
EDITORIAL_NOTE = ns.SKOS + "editorialNote"
CHANGE_NOTE = ns.SKOS + "changeNote"
SOURCE = ns.DCTERMS + "source"
PROVENANCE = ns.DCTERMS + "provenance"

# Their values are in a language.
WORDED = frozenset({*ns.LABELS, *ns.NOTES, ns.LABEL, ns.TITLE, ns.DCTERMS + "description"})
# Their values name other rows.
NAMING = frozenset({ns.BROADER, ns.NARROWER, ns.RELATED, ns.IS_REPLACED_BY, ns.MEMBER, MEMBER_OF})
# Their values are IRIs from anywhere.
LINKING = frozenset({*ns.MATCHES.values(), ns.TYPE, ns.IN_SCHEME, ns.TOP_CONCEPT_OF})
# Texts of which a cell may hold several.
LISTED = frozenset({ns.ALT_LABEL, ns.HIDDEN_LABEL})

PREFIXES = ns.STANDARD_PREFIXES | {
    "dc": ns.DC,
    "dct": ns.DCTERMS,
    "foaf": ns.FOAF,
    "prov": ns.PROV,
    "schema": "http://schema.org/",
    "skosxl": ns.SKOSXL,
}

# The first word is the header that we write. Plurals in -s need no entry.
_WORDS = {
    ID: "IRI, id, uri, identifier, key, kennung, identifikator, identifiant, concept iri, "
    "concept uri, concept id, term id, collection iri, collection uri, skos concept, legacy id",
    ns.PREF_LABEL: "Label, pref label, preferred label, preferred term, preferred name, term, "
    "name, title, concept, concept name, concept label, descriptor, subject, heading, subject "
    "heading, caption, bezeichnung, benennung, vorzugsbenennung, vorzugsbezeichnung, bevorzugte "
    "bezeichnung, begriff, deskriptor, titel, libelle, libelle prefere, terme, terme prefere, "
    "terme preferentiel, nom, intitule, descripteur, vedette, terme retenu, "
    "denomination, designation, sachbegriff, vorzugsbegriff, aktentitel",
    ns.ALT_LABEL: "Alternative labels, alt label, alt, alternative label, alternate label, "
    "alternative term, alternative name, synonym, alias, aliases, uf, use for, used for, non "
    "preferred term, variant, synonyme, alternative bezeichnung, alternative bezeichnungen, "
    "benutzt fur, variante, varianten, employe pour, terme alternatif, termes alternatifs, "
    "libelle alternatif, libelles alternatifs, "
    "other forms of name, entry term, non descriptor, nichtdeskriptor, non descripteur, bf, ep",
    ns.HIDDEN_LABEL: "Hidden labels, hidden label, hidden",
    ns.NOTATION: "Notation, code, class number, classmark, class code, signatur, "
    "systemstelle, kurzel, cote, indice, aktenzeichen, aktenplanzeichen, gliederungsnummer, "
    "ordnungsnummer, classification code, classification number, code de classement",
    ns.DEFINITION: "Definition, description, beschreibung, erlauterung, erklarung",
    ns.SCOPE_NOTE: "Scope note, sn, usage note, verwendungshinweis, anwendungshinweis, "
    "note d'application, note d'usage",
    ns.NOTE: "Note, comment, remark, anmerkung, anmerkungen, bemerkung, bemerkungen, hinweis, "
    "kommentar, notiz, remarque, commentaire",
    EXAMPLE: "Example, beispiel, beispiele, exemple",
    HISTORY_NOTE: "History note, note historique",
    EDITORIAL_NOTE: "Editorial note, redaktionelle anmerkung, note editoriale",
    CHANGE_NOTE: "Change note",
    ns.BROADER: "Parent, broader, broader term, broader concept, parent term, parent concept, "
    "parent category, bt, oberbegriff, oberbegriffe, ubergeordnet, ubergeordneter begriff, "
    "eltern, terme generique, termes generiques, generique, tg, ob",
    ns.NARROWER: "Children, child, narrower, narrower term, narrower concept, nt, unterbegriff, "
    "unterbegriffe, kinder, terme specifique, termes specifiques, specifique, enfant, ts, ub",
    ns.RELATED: "Related, related term, related concept, see also, rt, verwandt, verwandter "
    "begriff, verwandte begriffe, siehe auch, terme associe, termes associes, voir aussi, "
    "vb, ta",
    ns.EXACT_MATCH: "Exact match, exact matches",
    ns.CLOSE_MATCH: "Close match, close matches",
    ns.BROAD_MATCH: "Broad match, broad matches, broader match, broader matches",
    ns.NARROW_MATCH: "Narrow match, narrow matches, narrower match, narrower matches",
    ns.RELATED_MATCH: "Related match, related matches",
    ns.SAME_AS: "Same as",
    ns.DEPRECATED: "Retired, deprecated, obsolete, obsoletion reason, veraltet",
    ns.IS_REPLACED_BY: "Replaced by, is replaced by, ersetzt durch, remplace par",
    ns.MEMBER: "Members, member",
    MEMBER_OF: "Member of, member of collection, parent collection",
    ns.IDENTIFIER: "Other id",
    SOURCE: "Source, quelle",
    PROVENANCE: "Provenance",
    ns.RDFS + "isDefinedBy": "Home vocab uri, home vocab iri",
    ns.PROV + "hadPrimarySource": "Source vocab, source vocab iri, source vocab uri, source vocab "
    "iri or url",
    ns.PROV + "wasInfluencedBy": "Influenced by, influenced by iri",
    ns.DCTERMS + "license": "Source vocab license",
    ns.DCTERMS + "rightsHolder": "Source vocab rights holder",
    DEPTH: "Depth, level, indent, hierarchy level, ebene, stufe, tiefe, hierarchieebene, "
    "gliederungsebene, niveau, profondeur",
    PATH: "Path, full path, hierarchy, breadcrumb, pfad, hierarchie, chemin, arborescence",
    USE: "Use, see, benutze, siehe, bs, employer, voir, em",
    LANGUAGE: "Language, lang, language code, sprache, langue, culture",
    LABEL_LANGUAGE: "Pref label language code, preferred label language code",
    DEFINITION_LANGUAGE: "Def language code, definition language code, def label language code",
    STAMP: "Exported from",
}

# Named levels sort after any numbered one.
MAIN_CATEGORY, CATEGORY, SUBCATEGORY, SUBSUBCATEGORY, KEYWORD, GROUPING = range(10_000, 10_006)
_LEVEL_WORDS = {
    MAIN_CATEGORY: "main category, top category, hauptkategorie, oberkategorie, hauptgruppe, "
    "categorie principale",
    CATEGORY: "category, categories, kategorie, kategorien, categorie",
    SUBCATEGORY: "subcategory, subcategories, unterkategorie, unterkategorien, subkategorie, "
    "untergruppe, sous-categorie",
    SUBSUBCATEGORY: "sub-subcategory, unterunterkategorie, sous-sous-categorie",
    KEYWORD: "keyword, schlagwort, schlagworte, schlagworter, schlagwoerter, stichwort, "
    "stichworte, stichworter, mot-cle, mots-cles, mot-clef",
}
# Words for a level that do not say which. Each has a number of its own, from GROUPING on.
_GROUPINGS = (
    "topic, theme, domain, field, area, "
    "group, class, section, division, series, facet, discipline, subject "
    "area, subject group, function, activity, thema, bereich, gebiet, gruppe, klasse, rubrik, "
    "abteilung, sachgebiet, sachgruppe, fachgebiet, themenbereich, domaine, groupe, classe, "
    "rubrique, serie, thematique, chapitre, continent, country, region, state, province, county, "
    "district, city, town, place, land, bundesland, kreis, gemeinde, stadt, ort, pays, "
    "departement, commune, ville, lieu"
)
_RANKS = ("", "main", "top", "sub", "subsub", "haupt", "ober", "unter", "teil", "sous", "soussous")


def key(words: str) -> str:
    """The form in which two headers are the same: no case, accents, spaces or signs."""
    return "".join(filter(str.isalnum, plain(words)))


HEADERS = {field: words.partition(",")[0] for field, words in _WORDS.items()}
_FIELDS = {key(word): field for field, words in _WORDS.items() for word in words.split(",")}
_LEVELS = {
    rank + word: level
    for level, (word, rank) in enumerate(product(map(key, _GROUPINGS.split(",")), _RANKS), GROUPING)
} | {key(word): level for level, words in _LEVEL_WORDS.items() for word in words.split(",")}


def field_called(name: str) -> str | None:
    """`name` is a `key`. "Parent ID" and "Broader label" are parents."""
    for word in (name, name.removesuffix("s")):
        if word in _FIELDS:
            return _FIELDS[word]
        if word.startswith("parent") and word.removeprefix("parent") in _LEVELS:
            return ns.BROADER
        for way in ("id", "iri", "uri", "label", "name", "notation", "code"):
            for rest in (word.removesuffix(way), word.removeprefix(way)):
                if _FIELDS.get(rest) in NAMING:
                    return _FIELDS[rest]
    return None


def level_called(name: str) -> int | None:
    return _LEVELS.get(name) or _LEVELS.get(name.removesuffix("s"))
