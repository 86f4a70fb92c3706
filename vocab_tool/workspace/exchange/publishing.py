"""Loading a workspace into a SPARQL store by the Graph Store Protocol."""

from dataclasses import dataclass, replace

from vocab_tool.errors import Refused
from vocab_tool.messages import Command, Option
from vocab_tool.queries import named_graphs
from vocab_tool.queries.endpoint import Endpoint, Failed
from vocab_tool.storage.history import History
from vocab_tool.workspace import extensions
from vocab_tool.workspace.public_view import PublicView
from vocab_tool.workspace.reading.query_pool import Dataset
from vocab_tool.workspace.store import Store


@dataclass(frozen=True)
class Published:
    """The names of graphs."""

    sent: list[str]
    removed: list[str]
    unchanged: list[str]


def graph_root(view: PublicView) -> str:
    return named_graphs.root_of(view.default_base)


def dataset(view: PublicView, *, with_past: bool) -> Dataset:
    """The graphs that `publish` would send, for queries that run here."""
    families, histories = list(extensions.QUESTIONS), list(view.histories.values())
    present, root = named_graphs.present_kinds(families), graph_root(view)

    def wanted(kind: str) -> bool:
        return kind != named_graphs.ALL_VERSIONS if with_past else kind in present

    graphs = dict(named_graphs.named_graphs(histories, root, families, wanted))
    prefixes = named_graphs.prefixes_of(families)
    for history in reversed(histories):
        prefixes |= history.current.prefixes
    turtle = {entry.name: data for entry, data in graphs.items()}
    default = [entry.name for entry in graphs if entry.kind in present]
    return Dataset(
        turtle | {root + named_graphs.INDEX: named_graphs.index_turtle(graphs)}, default, prefixes
    )


def publish(
    store: Store,
    url: str,
    *,
    all_versions: bool = False,
    force: bool = False,
    dry_run: bool = False,
) -> Published:
    """Send the graphs that differ from what the store's own index says it has."""
    endpoint, view = Endpoint(url), PublicView(store, records=True)
    root, histories = graph_root(view), list(view.histories.values())
    there = named_graphs.entries_in(endpoint.get(root + named_graphs.INDEX), root)
    if not force:
        _require_descent(there, histories, url)
    families = list(extensions.QUESTIONS)
    entries: dict[str, named_graphs.NamedGraph] = {}
    changed: dict[str, bytes] = {}
    for entry, turtle in named_graphs.named_graphs(
        histories, root, families, lambda kind: all_versions or kind != named_graphs.ALL_VERSIONS
    ):
        entries[entry.name] = entry
        if force or there.get(entry.name) != entry:
            changed[entry.name] = turtle
    removed = sorted(there.keys() - entries.keys())
    if (changed or removed) and not dry_run:
        # Should this be broken off, the index names the graphs that the next run must redo.
        doubtful = {n: replace((there | entries)[n], sha256="") for n in (*changed, *removed)}
        endpoint.put(
            root + named_graphs.INDEX, named_graphs.index_turtle((there | doubtful).values())
        )
        try:
            for name, turtle in changed.items():
                endpoint.put(name, turtle)
            for name in removed:
                endpoint.delete(name)
            endpoint.put(root + named_graphs.INDEX, named_graphs.index_turtle(entries.values()))
        except Failed as error:
            raise Refused(error.message, "\nThe store is partly updated. Publish again.") from None
    return Published(list(changed), removed, [name for name in entries if name not in changed])


def _require_descent(
    there: dict[str, named_graphs.NamedGraph], histories: list[History], url: str
) -> None:
    """An old clone, or another workspace with the same base IRI, must not undo what is there."""
    known = {history.name: history for history in histories}
    for entry in there.values():
        history = known.get(entry.scheme)
        if entry.kind == named_graphs.CURRENT and not (
            history and history.with_id(entry.version_id)
        ):
            raise Refused(
                f"{url} has a version {entry.version} of {entry.scheme} that this workspace "
                "has not. ",
                Command("sync"),
                " fetches your colleagues' versions; ",
                Option("force"),
                " replaces what the store has.",
            )
