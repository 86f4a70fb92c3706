"""The editor's jobs for whole finding aids, and the index terms that wait for a concept."""

from vocab_tool.archive.workspace import changing, importing, looking
from vocab_tool.archive.workspace.changing import RecordOptions
from vocab_tool.errors import Refused
from vocab_tool.messages import Command
from vocab_tool.web.editor import files
from vocab_tool.web.editor.desk import Context, Desk, Done, Input, Job, Report
from vocab_tool.web.editor.editing import REASON
from vocab_tool.web.translations import N_
from vocab_tool.workspace.access import Role

# A record that is open may be gone, or have another IRI.
_OVERVIEW = {"page": "records"}


def _options(desk: Desk) -> RecordOptions:
    """The language in which the page shows labels says nothing of a finding aid's."""
    return RecordOptions(None, desk.values.text("message"), desk.values.text("lang"), desk.dry_run)


def _import(desk: Desk) -> Done:
    if not desk.schemes:
        raise Refused(
            "records are tagged with a vocabulary, and this folder has none yet. Import one first, "
            "or press ",
            Command("init"),
        )
    values = desk.values
    request = importing.Import(
        files.uploads(desk),
        encoding=values.text("encoding"),
        name=values.text("name"),
        base=values.text("base"),
        sheet=values.text("sheet"),
        include_internal=values.flag("include_internal"),
        drop_tagged=values.flag("drop_tagged"),
    )
    done = importing.import_records(desk.store, request, _options(desk))
    said = N_("Imported.") if done.commit else N_("Nothing changed.")
    return Done(said, go=_OVERVIEW, report=Report("imported", {"done": done}))


def _remove(desk: Desk) -> Done:
    name = desk.values.needed("name")
    count, _ = importing.remove(desk.store, name, _options(desk))
    return Done(N_("Done."), go=_OVERVIEW, report=Report("removed", {"name": name, "count": count}))


def _set_base(desk: Desk) -> Done:
    changing.set_base(desk.store, desk.values.needed("iri"), _options(desk))
    return Done(N_("Done."), go=_OVERVIEW)


def unmatched(desk: Desk) -> Context:
    return {"waiting": looking.unmatched_terms(desk.store, desk.scheme)}


_ADDRESS = N_("The address under which the records will live")
JOBS = {
    "records import": Job(
        N_("Import finding aids…"),
        _import,
        [
            Input("file", N_("Files in EAD, or sheets of records"), "file", required=True),
            Input("name", N_("The finding aid to make or to update"), rare=True),
            Input("base", _ADDRESS, rare=True),
            Input("lang", N_("The language of its index terms, like en"), rare=True),
            files.SHEET,
            files.ENCODING,
            Input("include_internal", N_("Take what is internal too"), "check", rare=True),
            Input("drop_tagged", N_("Remove records though they are tagged"), "check", rare=True),
            REASON,
        ],
        Role.EDITOR,
        button=N_("Import"),
    ),
    "records remove": Job(
        N_("Remove the finding aid…"),
        _remove,
        [Input("name", kind="hidden"), REASON],
        Role.EDITOR,
        button=N_("Remove"),
    ),
    "records set-base": Job(
        N_("Change the records' address…"),
        _set_base,
        [Input("iri", _ADDRESS, required=True)],
        Role.EDITOR,
        preview=False,
        button=N_("Move"),
    ),
}
