"""The one module that calls pySHACL."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from vocab_tool.errors import BadInput
from vocab_tool.model import namespaces as ns
from vocab_tool.model import terms
from vocab_tool.model.blanks import unfold
from vocab_tool.model.wording import clipped
from vocab_tool.storage.graphs import from_rdflib_term, literals_as_written, to_rdflib

SH = "http://www.w3.org/ns/shacl#"
_QUERIES = frozenset(SH + name for name in ("select", "ask", "construct"))
_DEEPEST = 8


@dataclass(frozen=True)
class Shapes:
    """`source` names the file in messages."""

    source: str
    graph: terms.Graph
    prefixes: dict[str, str]

    @cached_property
    def flat(self) -> terms.Graph:
        return flattened(self.graph)


@dataclass(frozen=True)
class Result:
    """One sh:result. A blank node goes by its label in the flattened data or shapes."""

    focus: str | terms.Literal
    value: str | terms.Literal | None
    path: terms.Term | None
    component: str
    severity: str
    shape: str
    messages: tuple[terms.Literal, ...]


def flattened(graph: terms.Graph) -> terms.Graph:
    """With every blank node a subject, under the label that it has in results."""
    return terms.graph_of(unfold(graph))


def whole(flat: terms.Graph, term: terms.Term, depth: int = _DEEPEST) -> terms.Term:
    """A blank node of a flattened graph as one value again."""
    if not isinstance(term, str) or not terms.is_blank_label(term):
        return term
    pairs = flat.get(term, terms.EMPTY) if depth else terms.EMPTY
    if any(predicate == ns.FIRST for predicate, _ in pairs):
        return terms.Items(tuple(whole(flat, item, depth - 1) for item in items(flat, term)))
    return terms.Blank(frozenset((p, whole(flat, value, depth - 1)) for p, value in pairs))


def items(flat: terms.Graph, head: terms.Term) -> list[terms.Term]:
    """The members of a list in a flattened graph."""
    cells: dict[str, terms.Term] = {}
    while isinstance(head, str) and head not in cells:
        cell = dict(flat.get(head, terms.EMPTY))
        if ns.FIRST not in cell:
            break
        cells[head], head = cell[ns.FIRST], cell.get(ns.REST, ns.NIL)
    return list(cells.values())


def version() -> str:
    """That of pySHACL, read without loading it."""
    spec = find_spec("pyshacl")
    assert spec and spec.origin
    text = Path(spec.origin).read_text(encoding="utf-8")
    found = re.search(r"^__version__ = (.+)", text, re.MULTILINE)
    return found[1] if found else text


def run(data: terms.Graph, shapes: Shapes, *, advanced: bool = False) -> list[Result]:
    """pySHACL's verdict is not used: it passes an empty graph and fails on a mere warning."""
    import pyshacl
    import rdflib

    _refuse_remote_queries(shapes)
    try:
        with literals_as_written(), _quietly():
            _, report, _ = pyshacl.validate(
                to_rdflib(data, shapes.prefixes),
                shacl_graph=to_rdflib(shapes.graph, shapes.prefixes),
                advanced=advanced,
                inplace=True,
            )
        if isinstance(report, Exception):
            raise report
    except Exception as error:  # a faulty shape surfaces as any error of pySHACL, rdflib or re
        raise _unusable(shapes, error) from None
    return [_result(report, node, shapes) for node in report.objects(None, rdflib.SH.result)]


def _result(report: Any, node: Any, shapes: Shapes) -> Result:
    stated = [(str(p), from_rdflib_term(value)) for p, value in report.predicate_objects(node)]
    found = dict(stated)
    path = found.get(SH + "resultPath")
    return Result(
        focus=found[SH + "focusNode"],
        value=found.get(SH + "value"),
        path=path and whole(shapes.flat, path),
        component=str(found[SH + "sourceConstraintComponent"]),
        severity=str(found[SH + "resultSeverity"]),
        shape=str(found[SH + "sourceShape"]),
        messages=tuple(
            sorted(
                v for p, v in stated if p == SH + "resultMessage" and isinstance(v, terms.Literal)
            )
        ),
    )


@contextmanager
def _quietly() -> Iterator[None]:
    """pySHACL logs each error that it also raises."""
    import logging

    logger = logging.getLogger("pyshacl-validate")
    before, logger.disabled = logger.disabled, True
    try:
        yield
    finally:
        logger.disabled = before


def _unusable(shapes: Shapes, error: Exception) -> BadInput:
    cause = clipped(str(getattr(error, "message", error)).strip().partition("\n")[0], 300)
    return BadInput(
        f"{shapes.source}: these shapes cannot be run: {cause.rstrip('.')}.\n"
        "Mend them and try again."
    )


def _refuse_remote_queries(shapes: Shapes) -> None:
    """rdflib would fetch what SERVICE or FROM names."""
    from rdflib.plugins.sparql.parser import parseQuery

    for pairs in shapes.flat.values():
        for query in (v for p, v in pairs if p in _QUERIES and isinstance(v, terms.Literal)):
            try:
                waiting: list[Any] = [parseQuery(query.text)]
            except Exception as error:  # pyparsing's errors have no base class that we import
                raise _unusable(shapes, error) from None
            for part in waiting:
                if isinstance(part, dict):
                    if getattr(part, "name", "") in ("ServiceGraphPattern", "DatasetClause"):
                        raise BadInput(
                            f"{shapes.source}: a query uses SERVICE or FROM, and a check reads "
                            "only the scheme. Remove that part of the query."
                        )
                    waiting += dict.values(part)
                elif hasattr(part, "__iter__") and not isinstance(part, str):
                    waiting.extend(part)
