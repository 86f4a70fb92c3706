"""Processes that run visitors' SPARQL. A query cannot be interrupted, but a process can end."""

from __future__ import annotations

import faulthandler
import io
import multiprocessing
import os
import queue
import signal
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyoxigraph as ox

from vocab_tool.model.limits import MEGABYTE
from vocab_tool.queries.sparql import refused_keyword, rule_out_service, unsound

if TYPE_CHECKING:
    from multiprocessing.connection import Connection
LARGEST_ANSWER = 64 * MEGABYTE
ROWS = {
    "application/sparql-results+json": ox.QueryResultsFormat.JSON,
    "application/sparql-results+xml": ox.QueryResultsFormat.XML,
    "application/json": ox.QueryResultsFormat.JSON,
    "application/xml": ox.QueryResultsFormat.XML,
    "text/csv": ox.QueryResultsFormat.CSV,
    "text/tab-separated-values": ox.QueryResultsFormat.TSV,
}
TRIPLES = {
    "text/turtle": ox.RdfFormat.TURTLE,
    "application/n-triples": ox.RdfFormat.N_TRIPLES,
    "application/rdf+xml": ox.RdfFormat.RDF_XML,
    "application/ld+json": ox.RdfFormat.JSON_LD,
}
READ_ONLY = "this server only reads: it takes no update, LOAD or SERVICE."
# macOS takes such a limit without enforcing it, and Windows has none for Python to set.
CAN_LIMIT_MEMORY = sys.platform == "linux"
_PROCESSES = 2


@dataclass(frozen=True)
class QueryLimits:
    """What one query may take. `megabytes` come on top of the data that it runs on."""

    seconds: float
    megabytes: int


@dataclass(frozen=True)
class Dataset:
    """Graph name to Turtle. The `default` ones also make up the default graph."""

    graphs: Mapping[str, bytes]
    default: Sequence[str]
    prefixes: Mapping[str, str]


@dataclass(frozen=True)
class Job:
    """`rows` and `triples` are the media types that the client wants for either, if any."""

    query: str
    rows: str | None
    triples: str | None
    default: Sequence[str] = ()
    named: Sequence[str] = ()


@dataclass(frozen=True)
class Reply:
    status: int
    body: bytes
    media_type: str = "text/plain"


class _TooLarge(Exception):
    pass


class _Limited(io.BytesIO):
    def write(self, data: Any) -> int:
        if self.tell() > LARGEST_ANSWER:
            raise _TooLarge
        return super().write(data)


def work(pipe: Connection, limits: QueryLimits) -> None:
    """Take a dataset, say that it is loaded, then answer jobs until the pipe is closed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        dataset, store = pipe.recv(), ox.Store()
        for name, turtle in dataset.graphs.items():
            store.load(turtle, ox.RdfFormat.TURTLE, to_graph=ox.NamedNode(name), lenient=True)
            if name in dataset.default:
                store.load(turtle, ox.RdfFormat.TURTLE, lenient=True)
        prefixes = dict(dataset.prefixes)
        del dataset
        _limit_memory(limits.megabytes)
        pipe.send(None)
        while True:
            job = pipe.recv()
            # The server ends this process on time. This is for when the server itself is gone.
            faulthandler.dump_traceback_later(limits.seconds + 10, exit=True)
            reply = evaluate(store, job, prefixes)
            faulthandler.cancel_dump_traceback_later()
            pipe.send(reply)
    except (EOFError, OSError):
        return
    except MemoryError:
        os.abort()  # as the store does when it gets no more memory


def _limit_memory(megabytes: int) -> None:
    """From now on this process can grow by so much. A lower limit of the system's stays."""
    if sys.platform == "linux":
        import resource

        pages = int(Path("/proc/self/statm").read_bytes().split()[0])
        wanted = pages * resource.getpagesize() + megabytes * MEGABYTE
        present, highest = resource.getrlimit(resource.RLIMIT_AS)
        if present == resource.RLIM_INFINITY or wanted < present:
            resource.setrlimit(resource.RLIMIT_AS, (wanted, highest))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # or each such query leaves a dump


def evaluate(store: ox.Store, job: Job, prefixes: dict[str, str]) -> Reply:
    try:
        rule_out_service(job.query, prefixes)
        chosen: dict[str, Any] = {}
        if job.default or job.named:
            chosen["default_graph"] = list(map(ox.NamedNode, job.default))
            chosen["named_graphs"] = list(map(ox.NamedNode, job.named))
        found: Any = store.query(job.query, prefixes=prefixes, **chosen)
        is_graph = isinstance(found, ox.QueryTriples)
        formats, kind = (TRIPLES, job.triples) if is_graph else (ROWS, job.rows)
        if kind is None:
            return Reply(406, f"this answer is available as {', '.join(formats)}.".encode())
        found.serialize(body := _Limited(), formats[kind])
        return Reply(200, body.getvalue(), kind)
    except SyntaxError as error:
        return Reply(400, (READ_ONLY if refused_keyword(job.query) else unsound(error)).encode())
    except _TooLarge:
        limit = LARGEST_ANSWER // MEGABYTE
        return Reply(400, f"the answer is over {limit} MB. Add a LIMIT to the query.".encode())
    except (RuntimeError, OSError, ValueError) as error:
        return Reply(400, f"the query cannot be run: {error}".encode())


class _Evaluator:
    """Its process starts with the first query, and anew after a change or a stop."""

    def __init__(self, limits: QueryLimits) -> None:
        self._limits = limits
        self._dataset: Dataset | None = None
        self._process: Any = None
        self._pipe: Any = None

    def run(self, dataset: Dataset, job: Job) -> Reply:
        seconds = self._limits.seconds
        try:
            if dataset is not self._dataset or not self._process.is_alive():
                self._start(dataset)
            self._pipe.send(job)
            if self._pipe.poll(seconds):
                reply: Reply = self._pipe.recv()
                return reply
            time = "1 second" if seconds == 1 else f"{seconds:g} seconds"
            text = f"the query was stopped after {time}. Narrow it, or add a LIMIT."
        except (EOFError, OSError):
            text = self._why_it_ended()
        self.stop()
        return Reply(503, text.encode())

    def _why_it_ended(self) -> str:
        self.stop()
        if CAN_LIMIT_MEMORY and self._process and self._process.exitcode == -signal.SIGABRT:
            return (
                f"the query was stopped at the limit of {self._limits.megabytes:,} MB of memory. "
                "Narrow it, or sort and group fewer rows."
            )
        return "the query is too deeply nested, or needs too much memory. Simplify it."

    def stop(self) -> None:
        self._dataset = None
        if process := self._process:
            process.kill()
            process.join()

    def _start(self, dataset: Dataset) -> None:
        self.stop()
        context = multiprocessing.get_context("spawn")
        self._pipe, far_end = context.Pipe()
        process = context.Process(target=work, args=(far_end, self._limits), daemon=True)
        process.start()
        self._process = process
        far_end.close()
        self._pipe.send(dataset)
        self._pipe.recv()
        self._dataset = dataset


class Pool:
    def __init__(self, limits: QueryLimits) -> None:
        self.limits = limits
        self._all = [_Evaluator(limits) for _ in range(_PROCESSES)]
        # The one that was used last comes first, so the second starts only when it is needed.
        self._idle: queue.LifoQueue[_Evaluator] = queue.LifoQueue()
        for evaluator in self._all:
            self._idle.put(evaluator)

    def run(self, dataset: Dataset, job: Job) -> Reply:
        with suppress(queue.Empty):
            evaluator = self._idle.get(timeout=self.limits.seconds)
            try:
                return evaluator.run(dataset, job)
            finally:
                self._idle.put(evaluator)
        return Reply(503, b"the server is busy with other queries. Try again in a moment.")

    def close(self) -> None:
        for evaluator in self._all:
            evaluator.stop()
