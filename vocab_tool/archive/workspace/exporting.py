"""The exports that hold records and agents."""

from collections.abc import Callable, Sequence

from vocab_tool import __version__
from vocab_tool.archive import record_statements
from vocab_tool.archive.ardo_form import with_implied
from vocab_tool.archive.exports import archonto, eac_cpf, edm, europeana, rico
from vocab_tool.archive.exports.catalogue import Catalogue
from vocab_tool.archive.exports.edm_record import delivery
from vocab_tool.archive.exports.statements import PREFIXES
from vocab_tool.archive.holdings import NONE_YET, Holdings
from vocab_tool.archive.internal import UNFOUNDED, Internal, PublicFiles
from vocab_tool.archive.record_files import RecordSummary, short_id
from vocab_tool.archive.records import FindingAid, Record
from vocab_tool.archive.workspace import agents
from vocab_tool.archive.workspace.changing import schemes_of
from vocab_tool.errors import BadInput, NotFound, Refused
from vocab_tool.formats import ardo, rdf_out
from vocab_tool.messages import Command, Fill, Message, Option
from vocab_tool.model.settings import PLACEHOLDER
from vocab_tool.model.terms import Graph, union
from vocab_tool.model.wording import counted, listed, quoted
from vocab_tool.storage.files import Files
from vocab_tool.workspace.exchange.exporting import Export, Request
from vocab_tool.workspace.view import Scope, WorkspaceView


def ardo_with_records(scope: Scope, request: Request, suffix: str) -> Export | None:
    store, history = scope.workspace, scope.history()
    if not (request.finding_aids or Holdings(store.files)):
        return None
    label, aids = history.resolve(scope.at), _chosen(store, request, _files(store, request))
    _require_format(suffix)
    store.remark(ardo.LIMITATION)
    stored = union(*map(record_statements.graph_of_aid, aids))
    graph = union(ardo.all_versions(history, label), with_implied(stored))
    prefixes = {**record_statements.PREFIXES, **history.at(label).prefixes}
    records = counted(sum(len(aid.records) for aid in aids), "record")
    return Export(
        rdf_out.WRITERS[suffix or ".ttl"](graph, prefixes), f"{history.name} {label} and {records}"
    )


def in_model(scope: Scope, request: Request, suffix: str) -> Export:
    store = scope.workspace
    assert request.model
    if scope.at:
        raise BadInput(
            Option("as_", request.model),
            " writes the records as they are now, so it takes no ",
            Option("at"),
            ". For an earlier state, check out that commit with git.",
        )
    _require_format(suffix, *([".zip"] if request.profile else []))
    files = _files(store, request)
    register, schemes = agents.register_of(store, files), schemes_of(store, scope.lang)
    catalogue = Catalogue(_chosen(store, request, files), register, schemes)
    if request.model == "eac-cpf" and not catalogue.agents:
        raise NotFound(
            "this workspace has no agents. ",
            Command("agents import", Fill("FILE")),
            " reads EAC-CPF.",
        )
    if not (catalogue.records or (catalogue.agents and not request.profile)):
        raise NotFound("no record is public." if Holdings(store.files) else NONE_YET)
    if catalogue.base.startswith(PLACEHOLDER):
        store.remark(
            Message(
                f"The IRIs begin with the placeholder {PLACEHOLDER}. ",
                Command("records set-base", Fill("IRI")),
                " gives them your own address.",
            )
        )
    if request.profile and isinstance(files, PublicFiles):
        asked = set(map(str.casefold, request.finding_aids))
        hidden = [e for e in files.records_left_out if not asked or e.aid.casefold() in asked]
        return _for_europeana(store, catalogue, hidden, suffix)
    counts = [
        (0 if request.model == "eac-cpf" else len(catalogue.records), "record"),
        (len(catalogue.agents), "agent"),
    ]
    data = rdf_out.WRITERS[suffix or ".ttl"](_mapping(store, request.model)(catalogue), PREFIXES)
    return Export(data, listed(counted(number, noun) for number, noun in counts if number))


def _mapping(store: WorkspaceView, model: str) -> Callable[[Catalogue], Graph]:
    mappings: dict[str, Callable[[Catalogue], Graph]] = {
        "eac-cpf": eac_cpf.graph,
        "rico": lambda catalogue: rico.graph(catalogue, __version__),
        "archonto": lambda catalogue: archonto.graph(catalogue, __version__),
        "edm": lambda catalogue: edm.graph(catalogue, delivery(store.config().tables)),
    }
    return mappings[model]


def _for_europeana(
    store: WorkspaceView, catalogue: Catalogue, hidden: list[RecordSummary], suffix: str
) -> Export:
    settings = delivery(store.config().tables)
    settings.require_complete()
    selection = europeana.select(catalogue, settings)
    left_out: dict[str, Sequence[Record | RecordSummary]] = {**selection.left_out}
    left_out |= {"marked as internal": hidden} if hidden else {}
    reasons = [f"{counted(len(each), 'record')}: {why}" for why, each in left_out.items()]
    if not selection.taken:
        raise Refused(
            "\n  ".join(["Europeana would take no record, so nothing was written.", *reasons])
        )
    for reason, records in zip(reasons, left_out.values(), strict=True):
        lines = (f"  {short_id(record.iri)}  {quoted(record.shown)}" for record in records)
        store.remark("\n".join([f"Left out {reason}.", *lines]))
    total = f"{len(selection.taken):,} of {counted(len(catalogue.records) + len(hidden), 'record')}"
    if suffix == ".zip":
        return Export(europeana.package(catalogue, settings, selection.taken), total)
    graph = europeana.graph(catalogue, settings, selection.taken)
    if suffix in (".xml", ".rdf"):
        return Export(europeana.xml(graph), total)
    return Export(rdf_out.WRITERS[suffix or ".ttl"](graph, PREFIXES), total)


def _files(store: WorkspaceView, request: Request) -> Files:
    if request.public or request.profile:
        return PublicFiles(store.files, store.remark_once)
    internal = Internal(store.files)
    kinds = (internal.marked, "marked as internal"), (internal.unfounded, UNFOUNDED)
    if said := [f"{amount} {why}" for amount, why in kinds if amount]:
        has = f"The workspace has {', and '.join(said)}. "
        store.remark(Message(has, Option("public"), " leaves that out."))
    return store.files


def _chosen(store: WorkspaceView, request: Request, files: Files) -> list[FindingAid]:
    """One that is internal as a whole can be named, and gives nothing."""
    names = Holdings(store.files).named(request.finding_aids)
    return [file.aid for name, file in Holdings(files).files.items() if name in names]


def _require_format(suffix: str, *more: str) -> None:
    known = [*rdf_out.WRITERS, *more]
    if suffix and suffix not in known:
        raise BadInput(
            f"{quoted(suffix)} names no format for this export. Use {listed(known, 'or', 20)}."
        )
