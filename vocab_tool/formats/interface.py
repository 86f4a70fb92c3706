"""What the readers and writers of all formats take and give."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from vocab_tool.errors import BadInput
from vocab_tool.formats.source import Source
from vocab_tool.messages import Message, Option, joined
from vocab_tool.model import minting
from vocab_tool.model.derived import fits_three_levels
from vocab_tool.model.labels import labels, notation
from vocab_tool.model.parts import Part
from vocab_tool.model.settings import Settings
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import Graph
from vocab_tool.model.wording import listed
from vocab_tool.storage.history import History

if TYPE_CHECKING:
    from vocab_tool.formats.sheets.table import Table

_PART = "part of "
_STAMP = re.compile(
    r"(\S{1,200})\s+([0-9.]{1,200})\s+\(([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})\)",
    re.IGNORECASE,
)


class Stamp(NamedTuple):
    scheme: str
    label: str
    id: str
    is_part: bool = False

    def __str__(self) -> str:
        return f"{_PART if self.is_part else ''}{self.scheme} {self.label} ({self.id})"


def stamp_in(text: str) -> Stamp | None:
    found = _STAMP.search(text[:1000])
    if not found:
        return None
    is_part = text[: found.start()].lower().endswith(_PART)
    return Stamp(found[1], found[2], found[3].lower(), is_part)


def origin(stamp: Stamp | None, history: History, name: str, remarks: list[str]) -> str | None:
    """The label that the stamped version has now: joining branches may have renumbered it."""
    label = history.with_id(stamp.id) if stamp else None
    if stamp and history.labels and not label:
        remarks.append(
            f"{name} came from {stamp.scheme} {stamp.label}, which is not in the history of "
            f"{history.name}. It was compared with the current version."
        )
    return label


@dataclass(frozen=True)
class Stage:
    """One version of a graph, and the successors of the concepts that left with it."""

    label: str
    graph: Graph
    replaced_by: dict[str, list[str]]


@dataclass(frozen=True)
class ImportOptions:
    lang: str | None = None
    levels: str | None = None
    # A local copy of a remote JSON-LD context.
    context: Source | None = None
    # Whether OWL and RDFS classes become concepts in a file that has SKOS concepts too.
    classes: bool = False
    # For sheets and outlines.
    layout: str | None = None
    sheet: str | None = None
    header_row: int | None = None
    columns: Sequence[str] = ()
    separator: str | None = None
    keep_apart: bool = False
    # Whether concepts that the file lacks will stay, so that it may name them.
    add_only: bool = False
    # The same, but its values replace those of the concepts that it has.
    partial: bool = False
    # What a file that cannot say everything is laid over, if not the version that it came from.
    onto: Snapshot | None = None


@dataclass(frozen=True)
class Proposal:
    """`snapshot` is the whole scheme, with the settings that the file suggests.

    `based_on` is the label of the version that the file came from; its edits are then merged with
    whatever happened since. Without one, the file takes the place of the current version.
    """

    snapshot: Snapshot
    based_on: str | None = None
    remarks: Sequence[str] = ()
    # Where each concept stands in the file, such as "row 12", for naming clashes.
    places: Mapping[str, str] = field(default_factory=dict)
    # For a graph of all versions that begins a scheme: the versions to rebuild.
    stages: Sequence[Stage] = ()
    # Whether the file can say when a concept was modified. If not, its changes are dated as edits.
    has_dates: bool = True
    # Whether `snapshot` is all the file's own, and whether the file speaks of some concepts only.
    is_whole: bool = False
    is_part: bool = False
    # One line on what became of the rows or lines of the file.
    account: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)


def suggested_settings(snapshot: Snapshot) -> Settings:
    """The base, language, ids and order that go with the concepts of a file."""
    settings = snapshot.settings
    concepts = snapshot.concepts()
    languages = Counter(x.lang for iri in concepts for x in labels(snapshot, iri) if x.lang)
    commonest = min(
        languages, key=lambda tag: (-languages[tag], tag != settings.language, tag), default=""
    )
    with_notation = sum(bool(notation(snapshot, iri)) for iri in concepts)
    return replace(
        settings,
        base=minting.usual_base(concepts) or settings.base,
        language=commonest or settings.language,
        ids=minting.usual_ids(concepts),
        order="notation" if with_notation > 0.9 * len(concepts) else "label",
    )


def advice_on_levels(snapshot: Snapshot, options: ImportOptions) -> list[str]:
    """For a first import that came out free, though it could be strict."""
    if snapshot.settings.strict or options.levels or not fits_three_levels(snapshot):
        return []
    return [
        Message(
            "The hierarchy fits Category > Subcategory > Keyword. To have those levels "
            "enforced, import it with ",
            Option("levels", "strict"),
            ".",
        )
    ]


@dataclass(frozen=True)
class Incoming:
    """The files of one import. `remarks` collects those on decoding."""

    sources: Sequence[Source]
    options: ImportOptions
    remarks: list[str] = field(default_factory=list)

    @property
    def source(self) -> Source:
        return self.sources[0]

    @cached_property
    def tables(self) -> list[Table]:
        """The file as sheets, read once for all formats that are kinds of table."""
        from vocab_tool.formats.sheets import cells

        return cells.read(self.source, self.remarks)

    def refuse_sheet_options(self, kind: str, *allowed: str) -> None:
        chosen = self.options
        given = {
            "layout": chosen.layout,
            "sheet": chosen.sheet,
            "header_row": chosen.header_row is not None,
            "column": chosen.columns,
            "separator": chosen.separator,
            "keep_apart": chosen.keep_apart,
        }
        if extra := [Option(name) for name in given if given[name] and name not in allowed]:
            name = listed(source.name for source in self.sources)
            raise BadInput(
                f"{name} is {kind}, not a sheet of concepts. Leave out ",
                joined(extra, " and "),
                ".",
            )


@dataclass(frozen=True)
class Opened:
    """A file whose format is known. `stamp` is the version of ours that it names."""

    propose: Callable[[History, ImportOptions], Proposal]
    stamp: Stamp | None = None
    # RDF has no stamp. These are the identifiers in it that may be those of our versions.
    version_ids: Set[str] = frozenset()


@dataclass(frozen=True)
class Outgoing:
    """A version that is to be written. `suffix` is one of those of the format."""

    history: History
    label: str
    suffix: str
    lang: str | None
    remark: Callable[[str], None]
    exact: bool = True
    part: Part | None = None

    @cached_property
    def snapshot(self) -> Snapshot:
        return self.history.at(self.label)

    @property
    def stamp(self) -> Stamp:
        version = self.history.version(self.label)
        return Stamp(self.history.name, self.label, version.id, self.part is not None)
