"""Holding an export against the published ontologies."""

from collections import defaultdict
from functools import cache

import pyoxigraph as ox

from tests.support import data
from vocab_tool.archive.exports.statements import TERMS

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
PROLES = "http://www.essepuntato.it/2013/10/politicalroles/"
TYPE = RDF + "type"
FOLDERS = {
    "rico": ("rico/*", "common/*", "w3c/skos.nt"),
    "archonto": ("archonto/*", "crm/*"),
    "edm": ("edm/edm.owl", "edm/ore.nt", "locah/*", "crm/*3.rdf", "common/*", "w3c/*", "roles/*"),
    "eac-cpf": ("eac-cpf/eac-cpf.nt", "common/*", "w3c/*", "roles/*"),
}
# No file defines these. docs/exports.md lists them.
WITHOUT_A_FILE = (
    PROLES,
    "http://archivi.ibc.regione.emilia-romagna.it/ontology/eac-cpf/authorizedForm",
    "http://rdvocab.info/ElementsGr2/",
    "http://www.w3.org/2003/01/geo/wgs84_pos#",
)
# Classes of ontologies that are not among the files, so nothing is known to lie below them.
_NOT_AT_HAND = {
    "http://purl.org/ontology/bibo/Document",
    "http://www.w3.org/2006/time#TemporalEntity",
}
_FORMATS = {".nt": ox.RdfFormat.N_TRIPLES, ".ttl": ox.RdfFormat.TURTLE}
_ANYTHING = {OWL + "Thing", RDFS + "Resource", "https://www.ica.org/standards/RiC/ontology#Thing"}


class Graph:
    """IRIs are strings and literals are pyoxigraph's."""

    def __init__(self, *contents, form=ox.RdfFormat.TURTLE):
        self.index = defaultdict(lambda: defaultdict(list))
        for content in contents:
            self.load(content, form)

    def load(self, content, form, **options):
        for s, p, o, _ in ox.parse(content, form, **options):
            self.index[s.value][p.value].append(o if isinstance(o, ox.Literal) else o.value)

    def __iter__(self):
        for s, pairs in list(self.index.items()):
            for p, values in list(pairs.items()):
                yield from ((s, p, o) for o in values)

    def all(self, subject, predicate):
        return self.index.get(subject, {}).get(predicate, [])

    def of_class(self, name):
        return {s for s in self.index if TERMS[name] in self.all(s, TYPE)}

    def follow(self, start, path):
        """The IRIs and texts at the end of prefixed names parted by blanks. ^ goes backwards."""
        found = {start} if isinstance(start, str) else set(start)
        for step in path.split():
            predicate = TERMS[step.lstrip("^")]
            if step.startswith("^"):
                found = {s for s in self.index if found & set(self.all(s, predicate))}
            else:
                found = {o for s in found for o in self.all(s, predicate)}
        return {getattr(each, "value", each) for each in found}

    def having(self, path, value):
        """The one subject from which the path leads to the value."""
        [found] = [s for s in list(self.index) if value in self.follow(s, path)]
        return found


class Ontology(Graph):
    def __init__(self, model):
        super().__init__()
        self._above = {}
        for pattern in FOLDERS[model]:
            for path in data("ontologies").glob(pattern):
                form = _FORMATS.get(path.suffix, ox.RdfFormat.RDF_XML)
                content = path.read_bytes()
                if form == ox.RdfFormat.RDF_XML:
                    content, form = _through_rdflib(content), ox.RdfFormat.N_TRIPLES
                self.load(content, form, lenient=True, rename_blank_nodes=True)

    def above(self, iri, *steps):
        if (iri, steps) not in self._above:
            found = [iri]
            for each in found:
                found += {x for step in steps for x in self.all(each, step)} - set(found)
            self._above[iri, steps] = set(found)
        return self._above[iri, steps]

    def classes(self, iri):
        return self.above(iri, RDFS + "subClassOf", OWL + "equivalentClass")

    def choices(self, expression):
        """The named classes of a domain or range. Empty if anything else may do."""
        members, rest = [], self.all(expression, OWL + "unionOf")
        while rest and rest != [RDF + "nil"]:
            members += self.all(rest[0], RDF + "first")
            rest = self.all(rest[0], RDF + "rest")
        named = {each for each in members or [expression] if ":" in each}
        return set() if named & _ANYTHING else named

    def faults(self, export):
        """Stricter than RDFS: a node must state a class that fits, where RDFS would infer one."""
        found, seen = set(), set()
        for s, p, o in export:
            far = o.datatype if isinstance(o, ox.Literal) else (*export.all(o, TYPE), o[:20])
            case = (tuple(export.all(s, TYPE)), p, o if p == TYPE else far)
            if case not in seen:
                seen.add(case)
                found.update(self._faults(export, s, p, o))
        return found

    def _faults(self, export, s, p, o):
        term = o if p == TYPE else p
        if term.startswith((*WITHOUT_A_FILE, RDFS, OWL)):
            return
        if not self.all(term, TYPE):
            yield f"undefined {term}"
        if p == TYPE:
            own = {c for each in export.all(s, TYPE) for c in self.classes(each)}
            for each in own:
                yield from (
                    f"disjoint {each} {c}" for c in self.all(each, OWL + "disjointWith") if c in own
                )
            return
        is_literal, kinds = isinstance(o, ox.Literal), self.all(p, TYPE)
        if OWL + ("ObjectProperty" if is_literal else "DatatypeProperty") in kinds:
            yield f"kind of value of {p}"
        for end, node in (("domain", s), ("range", o)):
            for wanted in filter(None, map(self.choices, self.all(p, RDFS + end))):
                if not self._fits(export, node, wanted):
                    yield f"{end} of {p}: {sorted(wanted)}"

    def _fits(self, export, node, wanted):
        if isinstance(node, ox.Literal):
            return bool(wanted & {RDFS + "Literal", RDF + "PlainLiteral", node.datatype.value})
        stated = export.all(node, TYPE) + self.all(node, TYPE)
        if not stated and not node.startswith("https://example.org/"):
            return True  # described elsewhere
        if wanted <= _NOT_AT_HAND:
            return True
        if any(self.classes(each) & wanted for each in stated):
            return True
        # A unit of no known level may be a record or a set, as in the RiC-O Converter's output.
        unsure = "https://www.ica.org/standards/RiC/ontology#RecordResource"
        return stated == [unsure] and any(unsure in self.classes(each) for each in wanted)


def _through_rdflib(content):
    import rdflib

    return (
        rdflib.Graph().parse(data=content, format="xml", publicID="urn:x:").serialize(format="nt")
    )


ontology = cache(Ontology)
