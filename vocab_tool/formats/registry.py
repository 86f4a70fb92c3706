"""The table of formats. A new one is a module, and a line here.

A module that reads has `sniff(incoming) -> bool` and `read(incoming) -> Opened`. One that writes
has `write(outgoing) -> bytes`. Each is imported only when a file needs it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from importlib import import_module
from types import ModuleType
from typing import cast

from vocab_tool.errors import BadInput
from vocab_tool.formats import foreign
from vocab_tool.formats.interface import ImportOptions, Incoming, Opened, Outgoing, Proposal
from vocab_tool.formats.source import Source
from vocab_tool.messages import Message, Option
from vocab_tool.model import fields
from vocab_tool.model.wording import listed, quoted
from vocab_tool.storage.history import History


@dataclass(frozen=True)
class Format:
    """An export finds it by `model` and by one of the `suffixes`, of which the first is usual.

    A file name with the `ending` needs no model to be named. `several` files can be read as one.
    """

    name: str
    module: str
    model: str = ""
    suffixes: Sequence[str] = ()
    ending: str = ""
    several: bool = False

    def sniff(self, incoming: Incoming) -> bool:
        return hasattr(self._module(), "sniff") and bool(self._module().sniff(incoming))

    def read(self, incoming: Incoming) -> Opened:
        return cast(Opened, self._module().read(incoming))

    def write(self, outgoing: Outgoing) -> bytes:
        return cast(bytes, self._module().write(outgoing))

    def _module(self) -> ModuleType:
        return import_module(f"vocab_tool.formats.{self.module}")


_RDF = (".ttl", ".nt", ".rdf", ".xml", ".owl", ".jsonld", ".json")
_MOST_COLUMNS = 60
_SHEETS = (".csv", ".xlsx", ".tsv")
# An import takes the first that recognises the file.
FORMATS = (
    Format("a thesaurus", "thesaurus.listing", "thesaurus", (".txt", ".html")),
    Format("MARCXML", "marc", several=True),
    Format("RDF", "rdf", "skos", _RDF, several=True),
    Format("JSKOS", "jskos", "jskos", (".ndjson", ".jsonl", ".json"), ending=".ndjson"),
    Format("ArDO's graph", "ardo", "ardo", _RDF),
    Format("SSSOM", "sssom", "sssom", (".tsv",), ending=".sssom.tsv"),
    Format("ArchivesSpace's subjects", "aspace_subjects"),
    Format("ArchivesSpace's subjects", "aspace_subjects_out", "archivesspace", (".csv",)),
    Format("AtoM's SKOS", "atom", "atom", (".rdf", ".xml")),
    Format("a sheet", "sheets.sheet", "skos", (".xlsx", ".csv", ".tsv")),
    Format("an outline", "outline", "skos", (".md",)),
)
MODELS = tuple(dict.fromkeys(["skos", *(each.model for each in FORMATS if each.model)]))


def opened(sources: Sequence[Source], options: ImportOptions) -> Opened:
    for source in sources:
        if not source.data.strip():
            raise BadInput(f"{source.name} is empty. Check that it is the right file.")
        foreign.refuse_known(source, text_too=not options.layout)
    incoming = Incoming(sources, options)
    found = _format_of(incoming)
    if len(sources) > 1:
        for source in sources:
            if not (found and found.several and _format_of(Incoming([source], options)) is found):
                kind = found.name if found and found.several else "RDF"
                raise BadInput(
                    f"only RDF files, or only MARCXML files, can be read as one, and {source.name} "
                    f"is not {kind}. Import the files one by one, with ",
                    Option("add_only"),
                    " for all but the first.",
                )
    if found is None:
        raise BadInput(
            f"{sources[0].name} is not RDF, a sheet or an outline. Save it as Turtle, xlsx, ods, "
            "CSV or .txt; if it is an outline, add ",
            Option("layout", "outline"),
            ".",
        )
    file = found.read(incoming)

    def propose(history: History, options: ImportOptions) -> Proposal:
        proposal = file.propose(history, options)
        return replace(proposal, remarks=[*incoming.remarks, *proposal.remarks])

    return replace(file, propose=propose)


def first_rows(
    source: Source, options: ImportOptions, most: int
) -> list[tuple[int, dict[str, str]]]:
    """Of a sheet, each with its number and its cells by letter. Another format has none."""
    incoming = Incoming([source], options)
    if (found := _format_of(incoming)) is None or found.module != "sheets.sheet":
        return []
    from vocab_tool.formats.sheets import block, reading, table

    chosen = reading.chosen_table(incoming.tables, block.Headers(options, fields.PREFIXES))
    rows = chosen.rows[:most]
    width = min(max((len(row.cells) for row in rows), default=0), _MOST_COLUMNS)
    return [(x.number, {table.letters(at): x.cell(at) for at in range(width)}) for x in rows]


def _format_of(incoming: Incoming) -> Format | None:
    return next((each for each in FORMATS if each.sniff(incoming)), None)


def implied_model(file_name: str) -> str | None:
    named = (each for each in FORMATS if each.ending and file_name.lower().endswith(each.ending))
    return next((each.model for each in named), None)


def export(model: str, outgoing: Outgoing) -> bytes:
    """An empty suffix stands for the model's usual one."""
    known = {suffix: each for each in FORMATS if each.model == model for suffix in each.suffixes}
    if outgoing.part:
        known = {suffix: known[suffix] for suffix in _SHEETS if model == "skos"}
    suffix = outgoing.suffix or next(iter(known), "")
    if outgoing.part and suffix not in known:
        raise BadInput(
            Option("under"),
            " and ",
            Option("missing"),
            f" write a review sheet: {listed(_SHEETS, 'or')}.",
        )
    if suffix not in known:
        raise BadInput(
            f"{quoted(suffix)} names no format that can be written",
            "" if model == "skos" else Message(" with ", Option("as_", model)),
            f". Use {listed(known, 'or', 20)}.",
        )
    return known[suffix].write(replace(outgoing, suffix=suffix))
