"""What each part of a page shows. Its template has the same name."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from vocab_tool.errors import BadInput, NotFound
from vocab_tool.messages import Command, parts_of
from vocab_tool.model import collections, concept, lookup
from vocab_tool.model import namespaces as ns
from vocab_tool.model.hierarchy import paths
from vocab_tool.model.labels import notation, plain
from vocab_tool.model.languages import called, primary
from vocab_tool.model.settings import PLACEHOLDER, Level
from vocab_tool.model.terms import language_tag, links
from vocab_tool.reports.findings import groups
from vocab_tool.web.editor import files
from vocab_tool.web.editor.desk import Context, Desk
from vocab_tool.web.translations import N_
from vocab_tool.workspace import locating
from vocab_tool.workspace.access import Role
from vocab_tool.workspace.reading import (
    concepts,
    field_view,
    grouping,
    questions,
    schemes,
    status,
    validating,
    versions,
)
from vocab_tool.workspace.reading.concepts import Seen
from vocab_tool.workspace.team import proposals, standing, syncing
from vocab_tool.workspace.writing import translating

PAGES = {
    "concepts": N_("Concepts"),
    "collections": N_("Collections"),
    "translate": N_("Translate"),
    "history": N_("History"),
    "questions": N_("Questions"),
    "findings": N_("Findings"),
    "proposals": N_("Proposals"),
    "scheme": N_("Scheme"),
}
MOST_ROWS = 100
_MOST_FOUND = 12


def languages(desk: Desk) -> list[str]:
    """Those of the labels, looked for once a version; in a scheme too large to hold, once."""
    history = desk.history
    state = (history.head, history.settings) if history.current.is_in_memory else None
    seen, known = desk.bench.languages.get(desk.scheme, (None, []))
    if not known or state not in (None, seen):
        known = translating.languages(history.current)
        desk.bench.languages[desk.scheme] = state, known
    own = desk.store.person.languages if desk.store.person else ()
    return list(dict.fromkeys([*known, *own, *filter(None, [desk.lang])]))


def header(desk: Desk) -> Context:
    if not desk.schemes:
        return {}
    history = desk.history
    return {
        "head": history.head,
        "is_touched": not history.is_untouched,
        "languages": languages(desk),
        "main_language": history.settings.language,
        "is_connected": syncing.is_connected(desk.store),
        "waiting": proposals.waiting(desk.store),
    }


def tree(desk: Desk) -> Context:
    values, browser = desk.values, desk.browser
    parent = desk.iri_for(values.text("parent")) or values.text("parent")
    opened = {desk.iri_for(name) or name for name in values.texts("open")}
    if desk.is_past and not values.flag("level"):
        opened |= browser.above_changes(30)
    counts = values.raw.get("shown")
    shown = {
        desk.iri_for(name): count
        for name, count in (counts.items() if isinstance(counts, dict) else ())
        if isinstance(count, int) and (not name or desk.iri_for(name))
    }
    revealed = desk.iri_for(desk.state.text("concept")) if values.flag("reveal") else None
    rows = browser.rows(
        parent,
        depth=values.number("depth"),
        start=values.number("start"),
        opened=opened,
        shown={key or None: count for key, count in shown.items()},
        revealed=revealed if revealed and desk.snapshot.is_concept(revealed) else None,
    )
    return {"rows": list(rows)}


def card(desk: Desk) -> Context:
    name, snapshot, diff = desk.state.text("concept"), desk.snapshot, desk.browser.diff
    iri = desk.iri_for(name)
    if not iri and name and diff is not None and diff.old.is_concept(name):
        iri, snapshot = name, diff.old
    if not iri and name and lookup.expanded(snapshot, name) in desk.history.past():
        with suppress(NotFound):  # it may not have been there yet
            snapshot, iri, _ = concepts.show(desk.scope, name).seen
    if not iri or not snapshot.is_concept(iri):
        return {"seen": None, "facts": schemes.show(desk.scope), "diff": diff}
    now, level = desk.history.current, snapshot.level(iri)
    is_live = not desk.is_past and snapshot is desk.snapshot
    fields = field_view.of(snapshot, iri)
    below = {Level.CATEGORY: "add-subcategory", Level.KEYWORD: None}
    return {
        "seen": Seen(snapshot, iri, desk.lang),
        "level": level,
        "ways": paths(snapshot, iri, desk.lang, most=4),
        "fields": _with_gaps(desk, iri, fields) if is_live else fields,
        "parents": links(snapshot[iri], ns.BROADER),
        "related": concept.related(snapshot, iri, desk.lang),
        "mappings": concept.mappings(snapshot, iri),
        "successors": links(snapshot[iri], ns.IS_REPLACED_BY),
        "holders": collections.holding(snapshot, iri),
        "adding": below.get(level, "add-keyword") if level else "add-keyword",
        "is_restorable": snapshot.is_retired(iri) or (not is_live and not now.is_concept(iri)),
        "is_live": is_live,
        "is_deleted": snapshot is not desk.snapshot,
    }


def _with_gaps(
    desk: Desk, iri: str, found: dict[str, list[field_view.Value]]
) -> dict[str, list[field_view.Value]]:
    """Empty fields: a label in each language, a synonym, a definition, a code below a code."""
    if not desk.may(Role.PROPOSER):
        return found
    tags = languages(desk)
    shown = desk.lang or tags[0]
    filled = dict.fromkeys([ns.PREF_LABEL, ns.ALT_LABEL, ns.DEFINITION, *found])
    wanted = {ns.PREF_LABEL: [*tags[:8], shown], ns.DEFINITION: [shown], ns.ALT_LABEL: [shown]}
    result = {}
    for predicate in filled:
        own = found.get(predicate, [])
        taken = set() if predicate == ns.ALT_LABEL else {value.lang for value in own}
        taken |= set(map(primary, taken))
        result[predicate] = own + [
            field_view.Value(predicate, field_view.field_name(predicate, tag), "", tag, False)
            for tag in dict.fromkeys(wanted.get(predicate, ()))
            if tag not in taken
        ]
    snapshot = desk.snapshot
    if ns.NOTATION not in found and any(notation(snapshot, x) for x in snapshot.parents(iri)):
        name = field_view.field_name(ns.NOTATION)
        result[ns.NOTATION] = [field_view.Value(ns.NOTATION, name, "", "", False)]
    return result


def story(desk: Desk) -> Context:
    iri = desk.iri_for(desk.state.text("concept"))
    is_known = iri and iri in desk.history.current
    return {"entries": versions.log(desk.scope, iri, 20) if is_known else []}


def found(desk: Desk) -> Context:
    """For search, for choosing a concept or a collection, and for namesakes."""
    text, kind, snapshot = desk.values.text("text") or "", desk.values.text("kind"), desk.snapshot
    if kind == "collection":
        seen = [Seen(snapshot, iri, desk.lang) for iri in collections.every(snapshot)]
        hits = [(x, "") for x in seen if text.casefold() in x.label.casefold()][:_MOST_FOUND]
        return {"hits": hits, "kind": kind}
    places = [snapshot]
    if kind == "tag":
        others = (name for name in desk.schemes if name != desk.scheme)
        places += (desk.store.history(name).current for name in others)
    hits = [
        (Seen(place, hit.iri, desk.lang), hit.text)
        for place in places
        for hit in lookup.first_hits(place, text, desk.lang, 4 if kind == "label" else _MOST_FOUND)
        if kind != "label" or hit.field.endswith("label")
    ]
    return {"hits": hits, "kind": kind}


def slider(desk: Desk) -> Context:
    return {"entries": versions.log(replace(desk.scope, at=None))[::-1]}


def collections_page(desk: Desk) -> Context:
    iri, snapshot = desk.iri_for(desk.state.text("collection")), desk.snapshot
    chosen = None
    if iri and collections.is_collection(snapshot, iri):
        chosen = collections.collection_of(snapshot, iri, desk.lang)
    return {
        "nested": grouping.nested_in(snapshot, desk.lang),
        "chosen": chosen,
        "fields": field_view.of(snapshot, chosen.iri) if chosen else {},
        "is_collection": lambda member: collections.is_collection(snapshot, member),
    }


def translate(desk: Desk) -> Context:
    state, tags, person = desk.state, languages(desk), desk.store.person
    source = language_tag(state.text("source") or tags[0])
    others = [tag for tag in (*(person.languages if person else ()), *tags) if tag != source]
    typed, target, problem = state.text("target") or next(iter(others), ""), "", ""
    try:
        target = typed and _language(typed)
    except BadInput as error:
        problem = error.message
    history = desk.history
    rows = translating.table(history, desk.snapshot, source, target) if target else []
    kinds = {
        "": rows,
        "missing": [row for row in rows if not row.text],
        "outdated": [row for row in rows if row.was],
    }
    return {
        "source": source,
        "target": target,
        "typed": typed,
        "problem": problem,
        "tags": tags,
        "counts": {kind: len(each) for kind, each in kinds.items()},
        "rows": kinds.get(state.text("only") or "", rows),
        "field": field_view.field_name(ns.PREF_LABEL, target),
    }


def _language(typed: str) -> str:
    """A tag, or the name of a common language."""
    try:
        return language_tag(typed)
    except BadInput:
        if tag := called(plain(typed.strip())):
            return tag
        raise


def questions_page(desk: Desk) -> Context:
    name = desk.state.text("question")
    return {"every": questions.questions(), "asked": questions.question(name) if name else None}


def answer(desk: Desk) -> Context:
    asked = questions.question(desk.state.needed("question"))
    given = {name: text for name in asked.arguments if (text := desk.state.text(f"q.{name}"))}
    is_complete = given.keys() >= asked.arguments.keys() - asked.optional
    return {"answer": questions.ask(desk.scope, asked, given) if is_complete else None}


def findings(desk: Desk) -> Context:
    only = desk.state.texts("only")
    checking = validating.Checking(desk.state.flag("notes"), only=only)
    report = validating.check_scheme(desk.scope, checking)
    return {
        "report": report,
        "advises": _advises,
        "is_repairable": any(_advises(each.remedy, "fix") for each in report.findings),
        "groups": list(groups(report, 1000 if only else 10)),
        "is_collection": lambda iri: collections.is_collection(report.snapshot, iri),
    }


def _advises(remedy: str, verb: str) -> bool:
    return any(isinstance(part, Command) and part.verb == verb for part in parts_of(remedy))


def proposals_page(desk: Desk) -> Context:
    every = proposals.every(desk.store, desk.scheme)
    chosen = desk.state.text("proposal") or next((each.id for each in every), None)
    return {"every": every, "review": chosen and proposals.review(desk.store, chosen, desk.lang)}


def scheme(desk: Desk) -> Context:
    facts, snapshot = schemes.show(desk.scope), desk.snapshot
    is_keeper = desk.may(Role.EDITOR)
    return {
        "facts": facts,
        "fields": field_view.of(snapshot, facts.iri) if facts.iri else {},
        "is_placeholder": snapshot.settings.base.startswith(PLACEHOLDER),
        "releases": versions.releases(desk.scope),
        "edits": next(status.status(desk.store, desk.scheme, desk.lang)).edits,
        "loose_ends": list(standing.loose_ends(desk.store)) if is_keeper else [],
        "is_connected": syncing.is_connected(desk.store),
    }


def start(desk: Desk) -> Context:
    return {"elsewhere": locating.elsewhere(desk.store.root)}


def _plain(_: Desk) -> Context:
    return {}


PARTS: dict[str, Callable[[Desk], Context]] = {
    **dict.fromkeys(("concepts", "history"), _plain),
    **{each.__name__: each for each in (header, tree, card, story, found, slider, translate)},
    **{each.__name__: each for each in (start, answer, findings, scheme, files.reading)},
    "collections": collections_page,
    "questions": questions_page,
    "proposals": proposals_page,
}
