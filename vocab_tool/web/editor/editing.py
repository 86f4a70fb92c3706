"""The jobs that are operations. The inputs of each are named as its verb's parameters are."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from vocab_tool.errors import BadInput
from vocab_tool.model import fields
from vocab_tool.model import namespaces as ns
from vocab_tool.model.labels import shown
from vocab_tool.model.operations.verbs import Operation
from vocab_tool.model.terms import language_tag
from vocab_tool.web.editor.desk import Desk, Done, Input, Job
from vocab_tool.web.translations import N_
from vocab_tool.workspace.access import Forbidden, Role
from vocab_tool.workspace.reading.field_view import field_name
from vocab_tool.workspace.team import proposals
from vocab_tool.workspace.writing import operations
from vocab_tool.workspace.writing.write_path import Outcome

PROPERTIES = {
    ns.PREF_LABEL: N_("Label"),
    ns.ALT_LABEL: N_("Alternative label"),
    ns.HIDDEN_LABEL: N_("Hidden label"),
    ns.NOTATION: N_("Notation"),
    ns.DEFINITION: N_("Definition"),
    ns.SCOPE_NOTE: N_("Scope note"),
    ns.NOTE: N_("Note"),
    fields.EXAMPLE: N_("Example"),
    fields.HISTORY_NOTE: N_("History note"),
    fields.EDITORIAL_NOTE: N_("Editorial note"),
    fields.CHANGE_NOTE: N_("Change note"),
    fields.SOURCE: N_("Source"),
}
DETAILS = {
    ns.TITLE: N_("Title"),
    ns.DCTERMS + "description": N_("Description"),
    ns.DCTERMS + "creator": N_("Creator"),
    ns.DCTERMS + "publisher": N_("Publisher"),
    ns.DCTERMS + "license": N_("Licence"),
    ns.CREATED: N_("Created"),
    ns.MODIFIED: N_("Modified"),
}
MATCHES = {
    "close": N_("Close match"),
    "exact": N_("Exact match"),
    "same": N_("Same as"),
    "broad": N_("Broader match"),
    "narrow": N_("Narrower match"),
    "related": N_("Related match"),
}
REASON = Input("message", N_("Reason"), rare=True)


def perform(desk: Desk, wanted: Sequence[Operation]) -> Done:
    """As a version. It goes into the draft if there is one, or if it may only be proposed."""
    wanted = [replace(each, lang=each.lang or desk.lang) for each in wanted]
    options, prefer = desk.options(), desk.values.texts("prefer")
    if not desk.is_collecting:
        try:
            outcome = operations.perform_all(desk.store, desk.scheme, wanted, options, prefer)
            return Done(outcome=outcome, go=_where_next(desk, outcome))
        except Forbidden:
            desk.store.require(Role.PROPOSER)
    wanted[0] = replace(wanted[0], message=options.message)
    everything = [*desk.draft, *wanted]
    # A clash with later versions is settled when the draft is saved.
    checked = operations.perform_all(
        desk.store, desk.scheme, everything, replace(options, dry_run=True), ["ours"]
    )
    return Done(outcome=checked, collected=wanted, go=_drafted_concept(desk, wanted[0]))


def _drafted_concept(desk: Desk, operation: Operation) -> dict[str, str]:
    """The page goes to a concept that is added, by the name that it has in the draft."""
    if not (operation.verb.startswith("add-") and "label" in operation.arguments):
        return {}
    parent = desk.iri_for(operation.concept)
    above = f"{shown(desk.snapshot, parent)} > " if parent else ""
    return {"concept": f"{above}{operation.arguments['label']}".strip()}


def _where_next(desk: Desk, outcome: Outcome) -> dict[str, str]:
    has_tree = desk.state.text("page") in (None, "concepts", "history")
    changes = outcome.diff.changes if outcome.version and has_tree else ()
    new = [x.concept for x in changes if x.kind == "added"]
    new += (iri for x in changes if x.kind == "deleted" for iri in x.replaced_by[:1])
    return {"concept": new[0]} if new else {}


def _verb(verb: str, inputs: Sequence[Input], desk: Desk) -> Done:
    """Several concepts make an operation each, and each may have its own parent to leave."""
    values, given = desk.values, dict[str, object]()
    for each in inputs:
        if each.kind == "check":
            given[each.name] = values.flag(each.name) or None
        elif each.several:
            given[each.name] = values.texts(each.name) or None
        else:
            given[each.name] = values.text(each.name)
    concepts, parents = values.texts("concept"), values.raw.get("parents")
    lang = values.text("lang")
    given.pop("lang", None)
    if "concept" not in given or not concepts:
        return perform(desk, [Operation.of(verb, lang, None, **given)])
    wanted = []
    for at, concept in enumerate(concepts):
        own = given | {"concept": concept}
        if "from_" in given and isinstance(parents, list) and at < len(parents):
            own["from_"] = given["from_"] or parents[at] or None
        wanted.append(Operation.of(verb, lang, None, **own))
    return perform(desk, wanted)


def _field(desk: Desk) -> Done:
    """One value that was typed over. Without a concept it is the scheme's."""
    values = desk.values
    name, old, new = values.needed("field"), values.text("old"), values.text("new")
    change: dict[str, object] = {"set": [f"{name}={new}"]}
    if not (new and values.flag("sole")):
        change = {"remove": old and [f"{name}={old}"], "add": new and [f"{name}={new}"]}
    return perform(desk, [_described(desk, change)])


def _new_field(desk: Desk) -> Done:
    values = desk.values
    predicate, tag = values.text("property") or "", values.text("lang")
    name = values.text("other") or field_name(predicate)
    if tag and (predicate in fields.WORDED or values.text("other")):
        name += f"@{language_tag(tag)}"
    return perform(desk, [_described(desk, {"add": [f"{name}={values.needed('value')}"]})])


def _described(desk: Desk, change: dict[str, object]) -> Operation:
    if concept := desk.values.text("concept"):
        return Operation.of("edit", None, None, concept=concept, **change)
    return Operation.of("schemes edit", None, None, **change)


def _save_draft(desk: Desk) -> Done:
    options, prefer = desk.options(), desk.values.texts("prefer")
    outcome = operations.perform_all(desk.store, desk.scheme, _drafted(desk), options, prefer)
    return Done(outcome=outcome)


def _propose(desk: Desk) -> Done:
    lines = [operations.ScriptLine("", each) for each in _drafted(desk)]
    done = proposals.propose(desk.store, desk.scheme, lines, desk.options())
    if done.proposal is None:
        return Done(N_("Nothing changed."))
    go = {"page": "proposals", "proposal": done.proposal.id}
    return Done(N_("Proposed."), diffs=[done.diff], go=go)


def _drafted(desk: Desk) -> list[Operation]:
    if not desk.draft:
        raise BadInput("no edit has been collected yet.")
    return desk.draft


def _job(
    verb: str, title: str, button: str, *inputs: Input, preview: bool = True
) -> dict[str, Job]:
    run = partial(_verb, verb.partition(":")[0], inputs)
    return {verb: Job(title, run, [*inputs, REASON], preview=preview, button=button)}


def _picked(name: str, label: str, *, several: bool = False) -> Input:
    return Input(name, label, "concept", required=True, several=several)


_CONCEPT, _COLLECTION = Input("concept", kind="hidden"), Input("collection", kind="hidden")
_LANGUAGE = Input("lang", N_("Language"), rare=True)
_NEW = (
    Input("label", N_("Label"), "label", required=True),
    Input("definition", N_("Definition"), "area"),
    Input("notation", N_("Notation"), rare=True),
    _LANGUAGE,
    Input("new", N_("Add it though the label is taken"), "check", rare=True),
)
_UNDER = _picked("under", N_("Under"), several=True)
_CHILDREN = Input("children_to", N_("New parent of its children"), "concept", rare=True)
_SUCCESSORS = Input("replaced_by", N_("Use instead"), "concept", several=True)
_BEFORE = Input("before", N_("Before"), "concept")
_AFTER = Input("after", N_("After"), "concept")
_MEMBERS = _picked("members", N_("Members"), several=True)
_ADD, _MOVE, _REMOVE, _SAVE = N_("Add"), N_("Move"), N_("Remove"), N_("Save")


def _adding_a_field(title: str, properties: dict[str, str]) -> Job:
    inputs = [
        _CONCEPT,
        Input("property", N_("Field"), "choice", choices=properties),
        Input("lang", N_("Language")),
        Input("value", N_("Text"), "area", required=True),
        Input("other", N_("Another property, like dct:source"), rare=True),
    ]
    return Job(title, _new_field, inputs, preview=False, button=_ADD)


JOBS = {
    **_job("add-category", N_("Add at the top"), _ADD, *_NEW, preview=False),
    **_job("add-subcategory", N_("Add below"), _ADD, *_NEW, _UNDER, preview=False),
    **_job("add-keyword", N_("Add below"), _ADD, *_NEW, _UNDER, preview=False),
    **_job(
        "move",
        N_("Move to…"),
        _MOVE,
        _CONCEPT,
        _picked("to", N_("New parent")),
        Input("from_", N_("The parent that it leaves"), "concept", rare=True),
    ),
    **_job(
        "merge",
        N_("Merge into…"),
        N_("Merge"),
        _CONCEPT,
        _picked("into", N_("The concept that stays")),
    ),
    **_job(
        "split",
        N_("Split…"),
        N_("Split"),
        _CONCEPT,
        Input("into", N_("The parts"), "label", required=True, several=True, least=2),
        Input("children_to", N_("The part that takes its children"), rare=True),
    ),
    **_job(
        "delete",
        N_("Delete…"),
        N_("Delete"),
        _CONCEPT,
        _SUCCESSORS,
        _CHILDREN,
        Input("recursive", N_("Delete what is below it too"), "check", rare=True),
    ),
    **_job("deprecate", N_("Retire…"), N_("Retire"), _CONCEPT, _SUCCESSORS),
    **_job(
        "restore",
        N_("Restore…"),
        N_("Restore"),
        _CONCEPT,
        Input("under", N_("New parent"), "concept", several=True, rare=True),
        Input("recursive", N_("With what was deleted along with it"), "check"),
    ),
    **_job("add-parent", N_("Add a parent…"), _ADD, _CONCEPT, _picked("parent", N_("Parent"))),
    **_job("remove-parent", _REMOVE, _REMOVE, _CONCEPT, _picked("parent", N_("Parent"))),
    **_job(
        "promote",
        N_("Promote…"),
        "",
        _CONCEPT,
        Input("under", N_("New parent"), "concept", rare=True),
        _CHILDREN,
    ),
    **_job("demote", N_("Demote…"), "", _CONCEPT, _picked("under", N_("New parent"))),
    **_job(
        "rename",
        N_("Rename…"),
        N_("Rename"),
        _CONCEPT,
        Input("label", N_("Label"), "label", required=True),
        Input("keep_old", N_("Keep the old label as an alternative one"), "check"),
        _LANGUAGE,
    ),
    **_job(
        "edit",
        N_("Edit…"),
        _SAVE,
        _CONCEPT,
        Input("label", N_("Label"), "label"),
        Input("definition", N_("Definition"), "area"),
        Input("notation", N_("Notation")),
        Input("related", N_("Related"), "concept", several=True, rare=True),
        Input("remove_related", N_("No longer related"), "concept", several=True, rare=True),
        Input("remove_alt", N_("Alternative label to remove"), several=True, rare=True),
        Input("set", N_("Set FIELD=VALUE"), several=True, rare=True),
        Input("add", N_("Add FIELD=VALUE"), several=True, rare=True),
        Input("remove", N_("Remove FIELD=VALUE"), several=True, rare=True),
        Input("clear", N_("Field to empty"), several=True, rare=True),
        _LANGUAGE,
    ),
    **_job(
        "edit:related",
        N_("Relate to…"),
        _ADD,
        _CONCEPT,
        _picked("related", N_("Related"), several=True),
    ),
    **_job(
        "map",
        N_("Map to…"),
        _ADD,
        _CONCEPT,
        Input(
            "iri",
            N_("An IRI, a short form like wd:Q35535, or a concept of another scheme"),
            required=True,
        ),
        Input("match", N_("Kind"), "choice", choices=MATCHES),
        Input("instead_of", N_("Instead of"), rare=True),
    ),
    **_job("unmap", _REMOVE, _REMOVE, _CONCEPT, Input("iri", N_("IRI"), required=True)),
    **_job(
        "reorder",
        N_("Order…"),
        _MOVE,
        _CONCEPT,
        _BEFORE,
        _AFTER,
        Input("reset", N_("Sort it and its siblings as usual again"), "check"),
        preview=False,
    ),
    **_job("renumber", N_("Renumber…"), N_("Renumber"), _CONCEPT),
    **_job(
        "collections add",
        N_("New collection…"),
        _ADD,
        Input("label", N_("Label"), required=True),
        replace(_MEMBERS, required=False),
        Input("ordered", N_("Its members have an order"), "check"),
        Input("inside", N_("Inside the collection"), "collection", rare=True),
        Input("under", N_("As an array under"), "concept", rare=True),
    ),
    **_job(
        "collections rename",
        N_("Rename…"),
        N_("Rename"),
        _COLLECTION,
        Input("label", N_("Label"), required=True),
    ),
    **_job("collections delete", N_("Delete…"), N_("Delete"), _COLLECTION),
    **_job(
        "collections include",
        N_("Add to a collection…"),
        _ADD,
        Input("collection", N_("Collection"), "collection", required=True),
        _MEMBERS,
        replace(_BEFORE, rare=True),
        replace(_AFTER, rare=True),
    ),
    **_job("collections exclude", _REMOVE, _REMOVE, _COLLECTION, _MEMBERS),
    "set-base": replace(
        _job(
            "set-base",
            N_("Change the address…"),
            _MOVE,
            Input("iri", N_("The address under which the concepts will live"), required=True),
        )["set-base"],
        role=Role.MANAGER,
    ),
    "field": Job(_SAVE, _field, [Input("new", N_("Text"), "area")], preview=False),
    "new-field": _adding_a_field(N_("Add a field…"), PROPERTIES),
    "new-detail": _adding_a_field(N_("Add a field…"), DETAILS),
    "save-draft": Job(
        N_("Save as one version…"),
        _save_draft,
        [replace(REASON, rare=False)],
        Role.EDITOR,
        button=_SAVE,
    ),
    "propose": Job(N_("Propose…"), _propose, [replace(REASON, rare=False)], button=N_("Propose")),
}
