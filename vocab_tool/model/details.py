"""What a scheme says about itself: which resource that is, and the usual names of its fields."""

from vocab_tool.errors import NotFound
from vocab_tool.model import lookup
from vocab_tool.model import namespaces as ns
from vocab_tool.model.labels import caseless, shown
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import Literal, Term, sort_key
from vocab_tool.model.wording import listed, quoted

_TITLES = (ns.TITLE, ns.DC + "title", ns.PREF_LABEL, ns.LABEL)
_DUBLIN_CORE = "description publisher creator contributor rights source subject language coverage"
# The first property is the one to write where the scheme has none of them.
FIELDS = {
    "title": _TITLES,
    **{name: (ns.DCTERMS + name, ns.DC + name) for name in _DUBLIN_CORE.split()},
    "license": (ns.DCTERMS + "license", "http://creativecommons.org/ns#license"),
    **{name: (ns.DCTERMS + name,) for name in ("created", "issued", "modified", "rightsHolder")},
    "version": (ns.VERSION_INFO,),
    "homepage": (ns.FOAF + "homepage",),
}
ALIASES = {name.lower(): name for name in FIELDS} | {"licence": "license", "versioninfo": "version"}


def main_scheme(snapshot: Snapshot) -> str | None:
    """The `skos:ConceptScheme` that has the base as its IRI, else the one that most is in."""
    found, base = snapshot.concept_schemes(), snapshot.settings.base.rstrip("/#")
    found = [iri for iri in found if iri.rstrip("/#") == base] or found
    if len(found) > 1:
        return max(found, key=lambda iri: len(snapshot.referrers(iri)))
    return found[0] if found else None


def concept_scheme(snapshot: Snapshot, name: str) -> str:
    found = snapshot.concept_schemes()
    for iri in found:
        titles = [x.text for p, x in snapshot[iri] if p in _TITLES and isinstance(x, Literal)]
        if caseless(name) in map(caseless, [*titles, ns.local_id(iri)]) or iri == lookup.expanded(
            snapshot, name
        ):
            return iri
    known = [shown(snapshot, iri) for iri in found]
    raise NotFound(
        f"{snapshot.settings.name} has no concept scheme {quoted(name)}. It has "
        f"{listed(map(quoted, known)) or 'none'}.",
        candidates=known,
    )


def facts(snapshot: Snapshot, iri: str) -> dict[str, list[Term]]:
    """What is said about it, under the names that set it. The usual ones come first."""
    names = {predicate: name for name, found in FIELDS.items() for predicate in found}
    found: dict[str, set[Term]] = {name: set() for name in FIELDS}
    for predicate, value in sorted(snapshot[iri], key=lambda pair: pair[0]):
        if predicate not in (ns.TYPE, ns.HAS_TOP_CONCEPT):
            found.setdefault(names.get(predicate) or snapshot.short(predicate), set()).add(value)
    return {name: sorted(values, key=sort_key) for name, values in found.items() if values}
