"""The editor's pages and jobs for records: tagging, suggestions, stale tags."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from vocab_tool.archive import impact
from vocab_tool.archive.editor import finding_aids
from vocab_tool.archive.workspace import effects, looking, suggesting, tagging
from vocab_tool.archive.workspace.changing import RecordOptions, holdings_of, schemes_of
from vocab_tool.model.settings import PLACEHOLDER
from vocab_tool.web.editor.desk import Context, Desk, Done, Input, Job, Report, Section
from vocab_tool.web.translations import N_
from vocab_tool.workspace.access import Role


def _records(desk: Desk) -> Context:
    state, holdings = desk.state, holdings_of(desk.store, required=False)
    schemes = schemes_of(desk.store, desk.lang)
    choice = looking.RecordFilter(
        state.text("text"), state.texts("tagged"), state.flag("untagged"), state.text("within")
    )
    stale: dict[str, list[impact.Affected]] = {}
    for each in impact.stale(holdings, schemes):
        stale.setdefault(each.fate.concept, []).append(each)
    entry = holdings.find(name) if holdings and (name := state.text("record")) else None
    found: Sequence[object] = ()
    if entry and desk.may(Role.EDITOR):
        found = suggesting.for_record(desk.store, holdings, schemes, entry.iri)
    return {
        "aids": holdings.files,
        "is_placeholder": any(x.head.iri.startswith(PLACEHOLDER) for x in holdings.files.values()),
        "rows": looking.listed(holdings, choice, schemes),
        "schemes": schemes,
        "stale": list(stale.values()),
        "entry": entry,
        "record": entry and holdings.record(entry),
        "suggestions": found,
    }


def _tagged(desk: Desk) -> Context:
    iri = desk.iri_for(desk.state.text("concept"))
    return {
        "iri": iri,
        "entries": holdings_of(desk.store, required=False).tagged([iri] if iri else []),
    }


def _touched(desk: Desk) -> Context:
    return {"touched_by": lambda diff: effects.touched_records(desk.store.files, diff)}


def _options(desk: Desk) -> RecordOptions:
    return RecordOptions(lang=desk.lang, dry_run=desk.dry_run)


def _said(done: tagging.Tagged) -> Done:
    return Done(N_("The tags are saved.") if done.commit else N_("Nothing changed."))


def _tag(desk: Desk) -> Done:
    record, concept = desk.values.needed("record"), desk.values.needed("concept")
    return _said(tagging.tag(desk.store, record, [concept], _options(desk)))


def _untag(desk: Desk) -> Done:
    record, concept = desk.values.needed("record"), desk.values.needed("concept")
    return _said(tagging.untag(desk.store, record, [concept], _options(desk)))


def _decline(desk: Desk) -> Done:
    record, concept = desk.values.needed("record"), desk.values.needed("concept")
    return _said(tagging.decline(desk.store, record, concept, _options(desk)))


def _retag(desk: Desk) -> Done:
    # A language would overrule that of the records, in which their index terms are linked.
    done = tagging.retag(desk.store, RecordOptions())
    report = Report("retagged", {"done": done})
    return replace(_said(done), go={"page": "records"} if done.left else {}, report=report)


def _retag_to(desk: Desk) -> Done:
    old, new = desk.values.needed("old"), desk.values.needed("to")
    done = tagging.retag_to(desk.store, old, new, _options(desk))
    return replace(_said(done), report=Report("retagged", {"done": done}))


def _untag_all(desk: Desk) -> Done:
    done = tagging.untag_all(desk.store, desk.values.needed("old"), _options(desk))
    return replace(_said(done), report=Report("retagged", {"done": done}))


_TO = [Input("old", kind="hidden"), Input("to", N_("Use instead"), "tag", required=True)]
SECTION = Section(
    {
        "records": _records,
        "tagged": _tagged,
        "touched": _touched,
        "unmatched": finding_aids.unmatched,
    },
    {
        **finding_aids.JOBS,
        "records tag": Job(N_("Accept"), _tag, role=Role.EDITOR, preview=False),
        "records untag": Job(N_("Remove"), _untag, role=Role.EDITOR, preview=False),
        "records decline": Job(N_("Reject"), _decline, role=Role.EDITOR, preview=False),
        "records retag": Job(N_("Update the tags"), _retag, role=Role.EDITOR, preview=False),
        "records retag to": Job(
            N_("Choose for all…"), _retag_to, _TO, Role.EDITOR, False, N_("Save")
        ),
        "records untag all": Job(N_("Take off all…"), _untag_all, _TO[:1], Role.EDITOR),
    },
    {"records": N_("Records")},
    Path(__file__).parent / "templates",
    of_concept="tagged",
    of_change="touched",
    exports={
        "edm": N_("The records, in Europeana's EDM"),
        "rico": N_("The records, in RiC-O"),
        "archonto": N_("The records, in ArchOnto"),
        "eac-cpf": N_("The agents, in EAC-CPF as RDF"),
    },
)
