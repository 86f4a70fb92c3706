"""The jobs that are no operations: beginning, undoing, repairing, reviewing, sharing."""

from dataclasses import replace

from vocab_tool.model.terms import language_tag
from vocab_tool.web.editor.desk import THEIRS, Desk, Done, Input, Job, Report, Side
from vocab_tool.web.editor.editing import REASON
from vocab_tool.web.translations import N_
from vocab_tool.workspace import manual_changes
from vocab_tool.workspace.access import Role
from vocab_tool.workspace.reading import schemes
from vocab_tool.workspace.team import proposals, releasing, standing, syncing
from vocab_tool.workspace.team.taking import Synced, SyncOptions
from vocab_tool.workspace.writing import (
    committing,
    creating,
    example,
    managing,
    operations,
    translating,
    undoing,
)

LEVELS = {
    "strict": N_("Three fixed levels: category, subcategory, keyword"),
    "free": N_("Any depth"),
}
_ORDERS = {
    "label": N_("By label"),
    "notation": N_("By notation: 4.2 before 4.10"),
    "decimal": N_("By notation: 4.10 before 4.2"),
}
_IDS = {"slug": N_("From the label"), "serial": N_("Serial numbers"), "random": N_("Random")}
_DONE = N_("Done.")


def _begin(desk: Desk) -> Done:
    given = map(desk.values.text, ("scheme", "base", "lang", "levels"))
    name = creating.declare(desk.store, *given, dry_run=desk.dry_run)
    return Done(_DONE, go={"page": "concepts", "scheme": name})


def _example(desk: Desk) -> Done:
    example.build(desk.store)
    return Done(_DONE, go={"page": "concepts"})


def _revert(desk: Desk) -> Done:
    values = desk.values
    options = replace(desk.options(), base=None)
    version, to, prefer = values.text("version"), values.text("to"), values.texts("prefer")
    outcome = undoing.revert(desk.store, desk.scheme, version, options, to, prefer)
    return Done(outcome=outcome, go={"at": "", "since": ""})


def _fix(desk: Desk) -> Done:
    only = desk.values.texts("only")
    return Done(outcome=operations.fix(desk.store, desk.scheme, only, desk.options()))


def _commit(desk: Desk) -> Done:
    outcome, paths, prefer = None, list[str](), desk.values.texts("prefer")
    for step in manual_changes.commit(desk.store, desk.scheme, desk.options(), prefer):
        if isinstance(step, manual_changes.Joined):
            paths += step.copies
        elif isinstance(step, manual_changes.SettingsFiles):
            paths += step.paths
        else:
            outcome = step
    return Done(_DONE, outcome, report=Report("committed", {"paths": paths}))


def _discard(desk: Desk) -> Done:
    committing.discard(desk.store, desk.scheme)
    return Done(N_("The hand edits are dropped. Git's folder keeps a copy of the file."))


def _verify(desk: Desk) -> Done:
    problems = [text for each in standing.verify(desk.store, None) for text in each.problems]
    desk.bench.remarks += problems
    return Done(N_("Something is damaged.") if problems else N_("Every history is whole."))


def _release(desk: Desk) -> Done:
    values = desk.values
    done = releasing.release(
        desk.store,
        desk.scheme,
        values.text("version"),
        desk.options(),
        allow_violations=values.flag("allow_violations"),
    )
    return Done(N_("Released."), report=Report("released", {"done": done}))


def _sync(desk: Desk) -> Done:
    values, steps = desk.values, list[Synced]()
    options = SyncOptions(
        values.texts("prefer"),
        values.flag("drop_release"),
        lang=desk.lang,
        push=values.flag("push"),
    )
    pushed = syncing.sync(desk.store, None, options, steps.append)
    said = {
        (True, True): N_("The team's work is here, and yours is sent."),
        (True, False): N_("The team's work is here."),
        (False, True): N_("Your work is sent."),
        (False, False): N_("There is nothing new."),
    }[any(step.taken for step in steps), bool(pushed and pushed.sent)]
    news = [diff for step in steps for diff in step.news]
    return Done(said, report=Report("synced", {"news": news}))


def _connect(desk: Desk) -> Done:
    syncing.connect(desk.store, desk.values.needed("address"))
    return Done(_DONE)


def _settings(desk: Desk) -> Done:
    values = desk.values
    settings = managing.checked_settings(
        values.text("order"),
        values.text("ids"),
        values.text("language"),
        values.text("local_base") or "",
    )
    managing.configure(
        desk.store, desk.scheme, settings, desk.options(), default=values.flag("default")
    )
    return Done(_DONE)


def _present_settings(desk: Desk) -> dict[str, object]:
    facts = schemes.show(desk.scope)
    return {**facts.settings, "default": facts.is_default}


def _rename_scheme(desk: Desk) -> Done:
    name = desk.values.needed("name").strip()
    managing.rename(desk.store, desk.scheme, name, desk.options())
    return Done(_DONE, go={"page": "scheme", "scheme": name})


def _remove_scheme(desk: Desk) -> Done:
    managing.remove(desk.store, desk.scheme, desk.options(), force=desk.values.flag("force"))
    return Done(_DONE, go={"page": "concepts", "scheme": ""})


def _confirm(desk: Desk) -> Done:
    source, target = (language_tag(desk.values.needed(key)) for key in ("source", "target"))
    translating.confirm(desk.store, desk.scheme, desk.values.needed("concept"), source, target)
    return Done(_DONE)


def _comment(desk: Desk) -> Done:
    proposals.comment(desk.store, desk.values.needed("proposal"), desk.values.needed("text"))
    return Done(_DONE)


def _accept(desk: Desk) -> Done:
    options, prefer = replace(desk.options(), lang=None), desk.values.texts("prefer")
    return Done(
        outcome=proposals.accept(desk.store, desk.values.needed("proposal"), options, prefer)
    )


def _reject(desk: Desk) -> Done:
    proposals.reject(desk.store, desk.values.needed("proposal"), desk.values.needed("message"))
    return Done(_DONE)


_PROPOSAL = Input("proposal", kind="hidden")
_PROPOSED = Side(N_("Proposal"), N_("Accept"))
_EDITOR, _MANAGER = Role.EDITOR, Role.MANAGER
JOBS = {
    "init": Job(
        N_("Begin a scheme…"),
        _begin,
        [
            Input("scheme", N_("A short name, like subjects"), required=True),
            Input("lang", N_("The language of its labels, like en"), required=True),
            Input("levels", N_("Hierarchy"), "choice", choices=LEVELS),
            Input("base", N_("The address under which the concepts will live"), rare=True),
        ],
        _MANAGER,
        preview=False,
        button=N_("Begin"),
    ),
    "example": Job(N_("Try the example"), _example, role=_MANAGER, preview=False),
    "revert": Job(
        N_("Undo…"),
        _revert,
        [Input("version", kind="hidden"), Input("to", kind="hidden"), REASON],
        _EDITOR,
        button=N_("Undo"),
    ),
    "fix": Job(N_("Repair"), _fix, [Input("only", kind="hidden")], _EDITOR),
    "commit": Job(N_("Record the hand edits…"), _commit, [REASON], _EDITOR, button=N_("Save")),
    "discard": Job(
        N_("Drop the hand edits…"), _discard, role=_EDITOR, preview=False, button=N_("Drop")
    ),
    "verify": Job(N_("Check the history"), _verify, role=_EDITOR, preview=False),
    "release": Job(
        N_("Release…"),
        _release,
        [
            Input("version", N_("A new label, like 2.0, if it is to have one")),
            Input("message", N_("Release notes"), "area"),
            Input("allow_violations", N_("Release it with its violations"), "check", rare=True),
        ],
        _MANAGER,
        button=N_("Release"),
    ),
    "sync": Job(
        N_("Sync…"),
        _sync,
        [
            Input("push", N_("Send my work too"), "check"),
            Input(
                "drop_release",
                N_("Withdraw an unsent release that is in the way"),
                "check",
                rare=True,
            ),
        ],
        _MANAGER,
        preview=False,
        button=N_("Sync"),
    ),
    "connect": Job(
        N_("Connect to a team…"),
        _connect,
        [
            Input(
                "address",
                N_("The https or ssh address of the team's git repository"),
                required=True,
            )
        ],
        _MANAGER,
        preview=False,
        button=N_("Save"),
    ),
    "settings": Job(
        N_("Settings…"),
        _settings,
        [
            Input("language", N_("Main language"), required=True),
            Input("order", N_("Order of siblings"), "choice", choices=_ORDERS),
            Input("ids", N_("New IRIs"), "choice", choices=_IDS),
            Input("local_base", N_("The address of your own concepts in another's vocabulary")),
            Input("default", N_("Open this scheme first"), "check"),
        ],
        _MANAGER,
        preview=False,
        button=N_("Save"),
        given=_present_settings,
    ),
    "schemes rename": Job(
        N_("Rename…"),
        _rename_scheme,
        [Input("name", N_("A short name, like subjects"), required=True)],
        _MANAGER,
        preview=False,
        button=N_("Rename"),
    ),
    "schemes remove": Job(
        N_("Remove this scheme…"),
        _remove_scheme,
        [Input("force", N_("Remove it though it is in use"), "check", rare=True)],
        _MANAGER,
        button=N_("Remove"),
    ),
    "confirm": Job(N_("Still right"), _confirm, role=Role.TRANSLATOR, preview=False),
    "proposals comment": Job(
        N_("Comment…"),
        _comment,
        [_PROPOSAL, Input("text", N_("Text"), "area", required=True)],
        preview=False,
        button=N_("Save"),
    ),
    "proposals accept": Job(
        N_("Accept"), _accept, [_PROPOSAL], _EDITOR, sides=lambda _: (_PROPOSED, THEIRS)
    ),
    "proposals reject": Job(
        N_("Reject…"),
        _reject,
        [_PROPOSAL, Input("message", N_("Reason"), "area", required=True)],
        preview=False,
        button=N_("Reject"),
    ),
}
