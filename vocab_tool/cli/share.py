"""export, site, serve and publish."""

import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from vocab_tool.cli import output
from vocab_tool.cli.options import (
    DryRunOption,
    FindingAidOption,
    ReadFlags,
    flag,
    option,
    positional,
    reads,
    shared,
    workspace,
)
from vocab_tool.errors import BadInput, Refused
from vocab_tool.messages import argument
from vocab_tool.model.wording import counted, listed
from vocab_tool.workspace.exchange import exporting
from vocab_tool.workspace.exchange.exporting import Request
from vocab_tool.workspace.public_view import has_records

OnlyScheme = Annotated[
    str | None, shared("--scheme", metavar="NAME", help="Only this scheme. Default: all.")
]
FirstLanguage = Annotated[
    str | None,
    shared("--lang", metavar="TAG", help="The language shown first. Default: each scheme's own."),
]
WithRecords = Annotated[bool, flag("--records", "Show the records, the agents and a map too.")]


@reads
def export(
    job: ReadFlags,
    model: Annotated[
        str | None,
        option("MODEL", f"One of: {', '.join(exporting.models())}. Default: skos.", "--as"),
    ] = None,
    file: Annotated[
        Path | None,
        option(
            "FILE",
            "Its extension picks the format: ttl, nt, rdf or jsonld; for skos also xlsx, csv, "
            "tsv or md; for jskos, ndjson or json; for thesaurus, txt or html; for atom, rdf; "
            "for archivesspace, csv. Default: the first of these, to stdout.",
            "--output",
            "-o",
        ),
    ] = None,
    under: Annotated[str | None, option("CONCEPT", "A review sheet of this branch alone.")] = None,
    missing: Annotated[
        list[str] | None,
        option("FIELD", "A review sheet of the concepts that lack it, like label@fr."),
    ] = None,
    profile: Annotated[
        str | None, option("NAME", "With --as edm, 'europeana': only what Europeana ingests.")
    ] = None,
    only: FindingAidOption = None,
    public: Annotated[bool, flag("--public", "Leave out all that is marked as internal.")] = False,
) -> None:
    """Write the vocabulary, or the records and agents, as a file for other people and tools."""
    try:
        request = Request(
            model, profile, tuple(only or ()), public, under=under, missing=tuple(missing or ())
        )
        request = exporting.completed(request, file)
    except BadInput as error:
        raise typer.BadParameter(str(error)) from None
    if file is None or str(file) == "-":
        output.raw(exporting.export(job.scope, request).data)
    else:
        done = exporting.export_to(job.store, job.scope, request, file)
        output.remark(f"Wrote {done.content} to {file}.")


def site(
    folder: Annotated[Path, option("DIR", "A new folder, or an earlier site's.", "--output", "-o")],
    records: WithRecords = False,
    scheme: OnlyScheme = None,
    lang: FirstLanguage = None,
) -> None:
    """Write a website: every concept, every release and what it changed."""
    from vocab_tool.web.site.website import HOME, Site, SiteOptions
    from vocab_tool.workspace.exchange.site_folder import write

    store = workspace()
    with output.progress("Writing the site"):
        made = Site(store, SiteOptions(scheme, lang, records))
        write(made.pages, folder, store.root)
    versions = [f"{name} {edition.version.label}" for name, edition in made.editions.items()]
    pages = counted(sum(path.endswith(".html") for path in made.pages), "page")
    output.say(f"Wrote {pages} for {listed(versions)}. Open {folder / HOME} in a browser.")


def require_serve_extra(program: str) -> None:
    if missing := [name for name in ("fastapi", "uvicorn") if not find_spec(name)]:
        raise Refused(
            f"the {program} needs {listed(missing)}, which a plain install leaves out. "
            f"Run: {argument(sys.executable)} -m pip install {' '.join(missing)}"
        )


def serve(
    host: Annotated[str, option("ADDRESS", "0.0.0.0 opens it to other machines.")] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(metavar="N", min=0, max=65535, help="0 takes any free one.")
    ] = 8000,
    timeout: Annotated[
        float,
        typer.Option(metavar="SECONDS", min=0.1, max=3600, help="When a SPARQL query is stopped."),
    ] = 10,
    memory: Annotated[
        int,
        typer.Option(
            metavar="MB", min=128, max=2**20, help="The memory that a query may take, on Linux."
        ),
    ] = 1024,
    allow_host: Annotated[
        list[str] | None,
        option("NAME", "Refuse requests for any host but this and localhost. Repeat for more."),
    ] = None,
    records: WithRecords = False,
    scheme: OnlyScheme = None,
    lang: FirstLanguage = None,
) -> None:
    """Serve the site, a JSON API, SPARQL and OpenRefine's reconciliation. It only reads."""
    require_serve_extra("server")
    from vocab_tool.web.server import app, hosts
    from vocab_tool.web.server.live import Live
    from vocab_tool.web.site.website import SiteOptions
    from vocab_tool.workspace.reading.query_pool import CAN_LIMIT_MEMORY, QueryLimits

    names = hosts.typed_names(allow_host or ())
    store = workspace()
    live = Live(store, SiteOptions(scheme, lang, records))
    listener = app.listen(host, port)
    address = app.address(listener)
    output.say(
        f"Site        {address}",
        f"SPARQL      {address}sparql",
        f"OpenRefine  {address}reconcile",
        f"JSON API    {address}openapi.json",
    )
    output.remark(_who_can_read(app.is_public(listener), names))
    size = (
        f" or at {memory:,} MB."
        if CAN_LIMIT_MEMORY
        else ". On this system, its memory has no limit."
    )
    output.remark(f"A query is stopped after {timeout:g} s{size}")
    output.remark("Edits show at once. Ctrl+C stops it.")
    if not records and has_records(store):
        output.remark("--records shows the records too.")
    app.run(live, listener, QueryLimits(timeout, memory), names)


def _who_can_read(is_public: bool, names: list[str]) -> str:
    if is_public:
        reach = "Anyone who can reach this machine can read it."
    else:
        reach = "It takes connections from this machine only."
    if names:
        known = listed(dict.fromkeys([*names, "localhost"]), most=len(names) + 1)
        return f"{reach} It answers as {known}, and refuses other host names."
    return (
        f"{reach} It answers under any host name, so a proxy, or a website that is open in a "
        "browser here, can reach it too. --allow-host NAME refuses other names."
    )


def publish(
    url: Annotated[str, positional("The store's Graph Store address.", "URL")],
    all_versions: Annotated[
        bool, flag("--all-versions", "Also send ArDO's graph of all versions.")
    ] = False,
    force: Annotated[bool, flag("--force", "Send every graph, whatever the store has.")] = False,
    dry_run: DryRunOption = False,
) -> None:
    """Load the schemes, their history and the records into a SPARQL store.

    Credentials come from SYSTEMATICS_STORE_USER and SYSTEMATICS_STORE_PASSWORD, or from
    SYSTEMATICS_STORE_TOKEN.
    """
    from vocab_tool.workspace.exchange import publishing

    with output.progress("Publishing"):
        done = publishing.publish(
            workspace(), url, all_versions=all_versions, force=force, dry_run=dry_run
        )
    output.say(*(f"> {name}" for name in done.sent), *(f"- {name}" for name in done.removed))
    if not done.sent and not done.removed:
        output.say(f"The store is up to date: {counted(len(done.unchanged), 'graph')}.")
        return
    sent = f"{'Would send' if dry_run else 'Sent'} {counted(len(done.sent), 'graph')}"
    if done.removed:
        sent += f", {len(done.removed):,} {'to remove' if dry_run else 'removed'}"
    output.say(f"{sent}, {len(done.unchanged):,} unchanged.")
