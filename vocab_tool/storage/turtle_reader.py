"""From RDF text to a graph, with every literal as it was written."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate

import pyoxigraph as ox

from vocab_tool.errors import BadInput
from vocab_tool.model.blanks import fold
from vocab_tool.model.namespaces import XSD
from vocab_tool.model.terms import Graph, Literal, Pair, usual_case

_STRING = XSD + "string"
# Strings, IRIs and escapes are matched too, so that a # inside one is passed over.
_COMMENT = re.compile(
    r'''"""(?:[^"\\]++|\\.|"(?!""))*+"""|\'\'\'(?:[^'\\]++|\\.|'(?!\'\'))*+\'\'\''''
    r"""|"(?:[^"\\\n]++|\\.)*+"|'(?:[^'\\\n]++|\\.)*+'|<[^<>"{}\s]*>|\\.|#([^\n]*)""",
    re.DOTALL,
)
_POSITION = re.compile(r"^Parser error (at|between) line .*?: ")

# Subject to its statements, in the order of the file. Blank nodes are not folded yet.
Raw = dict[str, list[Pair]]


@dataclass(frozen=True)
class Document:
    graph: Graph
    prefixes: dict[str, str]


def read_own(data: bytes) -> Document:
    """A Turtle file that we wrote, and that is known to be unchanged."""
    parser = ox.parse(data, ox.RdfFormat.TURTLE, lenient=True)
    return Document(fold(collect(parser)), parser.prefixes)


def read_graphs(data: bytes) -> dict[str, Graph]:
    """A TriG file that we wrote. The default graph goes by the empty name."""
    grouped: dict[str, list[ox.Quad]] = {}
    for quad in ox.parse(data, ox.RdfFormat.TRIG, lenient=True):
        grouped.setdefault(getattr(quad.graph_name, "value", ""), []).append(quad)
    return {name: fold(collect(quads), keep_labels=True) for name, quads in grouped.items()}


def collect(quads: Iterable[ox.Quad | ox.Triple]) -> Raw:
    """Named graphs are read as one."""
    raw: Raw = {}
    shared: dict[Pair, Pair] = {}
    names: dict[str, str] = {}
    named_node, literal = ox.NamedNode, ox.Literal
    last: object = None
    pairs: list[Pair] = []
    for quad in quads:
        subject, value = quad.subject, quad.object
        if subject != last:
            last = subject
            key = subject.value if type(subject) is named_node else str(subject)
            pairs = raw.setdefault(key, [])
        predicate = quad.predicate.value
        predicate = names.setdefault(predicate, predicate)
        if type(value) is named_node:
            pair = predicate, value.value
            pairs.append(shared.setdefault(pair, pair))
        elif type(value) is literal and not value.direction:
            if language := value.language:
                pairs.append((predicate, Literal(value.value, usual_case(language))))
            else:
                datatype = value.datatype.value
                pairs.append(
                    (predicate, Literal(value.value, "", "" if datatype == _STRING else datatype))
                )
        elif isinstance(value, ox.BlankNode):
            pairs.append((predicate, str(value)))
            raw.setdefault(str(value), [])
        else:
            raise BadInput(
                f"{value} is RDF 1.2 (a quoted triple or a text direction), which a scheme cannot "
                "hold. Save the file as plain RDF 1.1."
            )
    return raw


def comments(text: str) -> list[str]:
    """The comments of a Turtle file, which no graph keeps."""
    found = (match[1] for match in _COMMENT.finditer(text)) if "#" in text else ()
    return [line for comment in found if comment and (line := comment.strip("# \t\r"))]


def without_text(source: str) -> str:
    """Turtle, JSON or SPARQL without its strings, IRIs and comments."""
    return _COMMENT.sub(" ", source)


def bracket_depth(text: str) -> int:
    """How deep the brackets of a Turtle or JSON text go."""
    if not any(bracket in text for bracket in "[({"):
        return 0
    brackets = re.findall(r"[][(){}]", without_text(text))
    return max(accumulate(1 if bracket in "[({" else -1 for bracket in brackets), default=0)


def syntax_message(error: SyntaxError, source: str, text: str) -> str:
    """File, line and cause, and the line itself."""
    cause = _POSITION.sub("", error.msg or str(error)).rstrip(".")
    if not error.lineno:
        return f"{source}: {cause}."
    lines = text.split("\n")
    line = lines[min(error.lineno, len(lines)) - 1]
    start = max((error.offset or 0) - 60, 0)
    shown = "".join(c if c.isprintable() else " " for c in line[start : start + 120]).strip()
    return f"{source}, line {error.lineno}: {cause}." + (f"\n  {shown}" if shown else "")
