"""records list, show and unmatched, and impact."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Annotated, Any

import typer

from vocab_tool.archive import conditions
from vocab_tool.archive.cli.tagging import RecordName
from vocab_tool.archive.holdings import NONE_YET, Holdings
from vocab_tool.archive.impact import Affected
from vocab_tool.archive.linking import PROPER_NAMES, Unmatched, called, is_another, is_name
from vocab_tool.archive.record_files import RecordSummary
from vocab_tool.archive.records import PROGRAM, Record, Tag, Term
from vocab_tool.archive.workspace import looking
from vocab_tool.archive.workspace.changing import Schemes, holdings_of, schemes_of
from vocab_tool.cli import options, output
from vocab_tool.messages import argument
from vocab_tool.model.languages import primary
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import language_tag
from vocab_tool.model.wording import clipped, counted
from vocab_tool.workspace.view import Scope

_NO_RECORDS = NONE_YET[0].upper() + NONE_YET[1:]
_CATEGORY, _SUBCATEGORY = "Index terms", "Unsorted index terms"
_NAMES = "Unsorted names"


def lines(holdings: Holdings, schemes: Schemes, entry: RecordSummary) -> list[str]:
    record = holdings.record(entry)
    level = f" ({record.level})" if record.level not in ("", record.kind.word) else ""
    kind = f"{record.kind.word}{level} in {entry.aid}"
    if record.internal:
        kind += ", internal"
    title = clipped(record.shown, output.LONGEST_VALUE)
    found = [
        f"{output.styled(title, bold=True)}   {output.styled(kind)}",
        output.styled(record.iri, dim=True),
        "",
    ]
    grouped: dict[str, list[str]] = {}
    for name, texts in _fields(holdings, schemes, entry, record):
        if each := [line for text in texts for line in text.split("\n") if line]:
            grouped.setdefault(name, []).extend(each)
    return [*found, *output.card_lines(list(grouped.items()))]


def as_json(holdings: Holdings, schemes: Schemes, entry: RecordSummary) -> dict[str, Any]:
    record = holdings.record(entry)
    found: dict[str, Any] = {"record": record.iri, "id": entry.id, "finding_aid": entry.aid}
    for field in fields(record):
        value = getattr(record, field.name)
        if isinstance(value, tuple):
            found[field.name] = [
                each if isinstance(each, str) else each._asdict() for each in value
            ]
        elif field.name not in ("iri", "other"):
            found[field.name] = record.kind.word if field.name == "kind" else value
    for key, tags in (("tags", record.tags), ("untagged", record.untagged)):
        for row, tag in zip(found[key], tags, strict=True):
            row.update(label=schemes.label(tag.concept), version=_version(schemes, tag))
            row.update(status="valid" if schemes.is_live(tag.concept) else "stale")
    found["inherited"] = [each._asdict() for each in looking.inherited(holdings, entry, record)]
    return found | {"parts": [each.iri for each in holdings.parts(record.iri)]}


@dataclass
class LookFlags:
    """The shared options of a command that reads records. Records have no versions."""

    scheme: options.SchemeOption = None
    lang: options.LangOption = None

    def __post_init__(self) -> None:
        self.lang = language_tag(self.lang) if self.lang else None


looks = options.with_options(LookFlags)


@looks
def list_(
    job: LookFlags,
    text: Annotated[
        str | None, options.positional("Words of the title or signature.", "[TEXT]")
    ] = None,
    tagged: Annotated[
        list[str] | None,
        options.option("CONCEPT", "Tagged with it, or below it. Repeat to narrow."),
    ] = None,
    untagged: Annotated[bool, options.flag("--untagged", "Only those with no tag.")] = False,
    within: Annotated[
        str | None, options.option("RECORD", "A record or finding aid, and its parts.", "--in")
    ] = None,
    form: options.TableFormat = options.Table.text,
) -> None:
    """List records, in the order of their finding aids."""
    store = options.workspace()
    choice = looking.RecordFilter(text, tagged or (), untagged, within)
    holdings = holdings_of(store, required=False)
    found = looking.listed(holdings, choice, schemes_of(store, job.lang, job.scheme))
    schemes = schemes_of(store, job.lang)
    rows = [_row(entry, depth, schemes, form) for entry, depth in found]
    columns = ["record", "id", "title", "kind", "signature", "depth", "parents", "tags", "concepts"]
    empty = "No record fits." if holdings else _NO_RECORDS
    output.rows(rows, form, columns, shown=["id", "kind", "title", "tags"], empty=empty)


@looks
def show(
    job: LookFlags, record: RecordName, form: options.PlainFormat = options.Plain.text
) -> None:
    """Show everything about a record, with who gave it each tag."""
    store = options.workspace()
    holdings, schemes = holdings_of(store), schemes_of(store, job.lang)
    entry = holdings.find(record)
    if form is options.Plain.json:
        output.as_json(as_json(holdings, schemes, entry))
    else:
        output.show(*lines(holdings, schemes, entry))


@looks
def unmatched(
    job: LookFlags,
    names: Annotated[bool, options.flag("--names", "Also people and organisations.")] = False,
    file: Annotated[
        Path | None, options.option("FILE", "Write it to a file.", "--output", "-o")
    ] = None,
    form: options.TableFormat = options.Table.text,
) -> None:
    """List the index terms that no concept fits, most used first, as a file for `apply`."""
    from vocab_tool.workspace.exchange.exporting import save

    store = options.workspace()
    if file and form is not options.Table.text:
        raise typer.BadParameter("-o writes the file for `apply`, and takes no --format.")
    found = looking.unmatched_terms(store, job.scheme, names=names)
    for scheme, count in found.elsewhere.items():
        output.remark(f"--scheme {scheme} lists {counted(count, 'more term')}, for that scheme.")
    if form is not options.Table.text or not found.terms:
        rows = [term._asdict() for term in found.terms]
        columns = ["text", "kind", "records", "authority", "language"]
        output.rows(rows, form, columns, empty=f"No index term waits for {found.history.name}.")
    elif file:
        save(store, file, _commands_for(found.terms, found.history.current).encode())
        output.remark(f"Wrote {counted(len(found.terms), 'term')} to {file}.")
    else:
        output.say(_commands_for(found.terms, found.history.current).rstrip("\n"))


@looks
def impact(
    job: LookFlags,
    old: Annotated[
        str | None,
        options.positional("Without it: all stale tags, and the latest version's moves.", "[FROM]"),
    ] = None,
    new: Annotated[
        str | None, options.positional("The current version unless named.", "[TO]")
    ] = None,
    form: options.TableFormat = options.Table.text,
) -> None:
    """List the records whose keywords were deleted, merged, split, promoted or moved."""
    store = options.workspace()
    holdings, schemes = holdings_of(store, required=False), schemes_of(store, job.lang)
    found = looking.affected(Scope(store, job.scheme), holdings, schemes, old, new)
    rows = [_affected_row(affected, schemes, form) for affected in found]
    shown = ["id", "title", "label", "change", "version", "replaced_by"]
    empty = "No record is affected." if holdings else _NO_RECORDS
    output.rows(rows, form, ["record", *shown, "concept"], shown=shown, empty=empty)
    sure = sum(
        bool(schemes.fates.get(a.fate.concept, a.fate).successor)
        for a in found
        if a.fate.concept in schemes.fates or not old
    )
    if sure and form is options.Table.text:
        output.remark(
            f"`systematics records retag` passes {counted(sure, 'tag')} on to a successor."
        )


def _fields(
    holdings: Holdings, schemes: Schemes, entry: RecordSummary, record: Record
) -> Iterator[tuple[str, Iterable[str]]]:
    yield "id", [entry.id]
    yield "public IRI", [record.public_iri]
    yield "signature", [record.signature]
    others = (i for i in record.identifiers if i.text != record.signature)
    yield "other id", (_with(other.text, other.kind) for other in others)
    yield "container", [record.container]
    yield "belongs to", (_path(holdings, parent) for parent in record.parents)
    yield "dates", (_with(date.text, date.kind) for date in record.dates)
    yield "provenance", map(_term, record.creators)
    yield "abstract", [record.abstract]
    yield "description", [record.description]
    hidden = looking.internal_tags(holdings, schemes, record)
    yield "tags", (_mark(tag in hidden) + _tag(schemes, tag) for tag in record.tags)
    yield (
        "taken off",
        (f"{schemes.label(t.concept)}   {_stamp(schemes, t)}" for t in record.untagged),
    )
    yield "mentions", (_term(term) for term in record.terms if term.kind == "person")
    loose = (term for term in record.terms if not term.concept and term.kind != "person")
    yield (
        "index terms",
        (_mark(term.internal) + _with(term.text, term.kind, term.authority) for term in loose),
    )
    yield "extent", record.extents
    yield "material", record.materials
    yield "language", [", ".join(record.languages)]
    yield "media type", [record.media_type]
    for media in record.media:
        yield media.kind, [_mark(media.internal) + _with(media.address, media.title)]
    yield "web address", [record.web_address]
    yield "repository", map(_term, record.repositories)
    yield "access", [record.access]
    yield "rights", (_with(rights.text, rights.licence) for rights in record.rights)
    titles = {each.iri: clipped(each.shown, 60) for each in holdings.above(entry)}
    for each in looking.inherited(holdings, entry, record):
        text = _mark(each.internal) + _with(each.text, each.licence).strip()
        name = "access" if each.kind == conditions.ACCESS else "rights"
        yield name, [f"{text}   from {titles[each.record]}"]
    for note in record.notes:
        yield note.word, [_mark(note.internal) + note.text]
    yield "parts", (each.shown for each in holdings.parts(record.iri))


def _path(holdings: Holdings, parent: str) -> str:
    steps: dict[str, str] = {}
    while parent and parent not in steps:
        entry = holdings.entry(parent)
        steps[parent] = clipped(entry.shown, 60) if entry else parent
        parent = entry.parents[0] if entry and entry.parents else ""
    return " > ".join(reversed(steps.values()))


def _tag(schemes: Schemes, tag: Tag) -> str:
    fate = schemes.fate(tag.concept)
    label = _with(schemes.label(tag.concept), f"stale: it {schemes.story(fate)}" if fate else "")
    if tag.replaces:
        way = f"succeeds {schemes.label(tag.replaces)}"
    elif tag.via:
        way = f"from {'an' if tag.via.startswith('i') else 'a'} {tag.via}"
    else:
        way = ""
    chooser = "chosen by the program" if tag.chosen_by == PROGRAM else ""
    return f"{label}   {', '.join(filter(None, [_stamp(schemes, tag), chooser, way]))}".rstrip()


def _stamp(schemes: Schemes, tag: Tag) -> str:
    history, version = schemes.home(tag.concept), _version(schemes, tag)
    under = f"{history.name} {version}" if history and version else ""
    return ", ".join(filter(None, [tag.by, tag.on[:10], under]))


def _version(schemes: Schemes, tag: Tag) -> str | None:
    history = schemes.home(tag.concept)
    return history.with_id(tag.version_id) if history and tag.version_id else None


def _term(term: Term) -> str:
    return _mark(term.internal) + _with(term.text, term.role, term.authority or term.identifier)


def _mark(is_internal: bool) -> str:
    return "[internal] " if is_internal else ""


def _with(text: str, *details: str) -> str:
    return f"{text} ({', '.join(filter(None, details))})" if any(details) else text


def _row(entry: RecordSummary, depth: int, schemes: Schemes, form: options.Table) -> dict[str, Any]:
    return {
        "record": entry.iri,
        "id": entry.id,
        "title": "  " * min(depth, 12) + clipped(entry.shown)
        if form is options.Table.text
        else entry.title,
        "kind": entry.kind.word,
        "signature": entry.signature,
        "depth": depth,
        "parents": entry.parents,
        "tags": [schemes.label(iri) for iri in entry.concepts],
        "concepts": entry.concepts,
    }


def _affected_row(affected: Affected, schemes: Schemes, form: options.Table) -> dict[str, Any]:
    entry, fate = affected
    is_text = form is options.Table.text
    return {
        "record": entry.iri,
        "id": entry.id,
        "title": clipped(entry.shown, 60) if is_text else entry.title,
        "concept": fate.concept,
        "label": schemes.label(fate.concept),
        "change": fate.change,
        "version": fate.version,
        "replaced_by": [schemes.label(iri) if is_text else iri for iri in fate.replaced_by],
    }


def _commands_for(terms: Sequence[Unmatched], snapshot: Snapshot) -> str:
    """The file runs as it is, and then puts the terms under a heading of their own."""
    scheme = f"--scheme {argument(snapshot.settings.name)}"
    lines = [
        "# Index terms that no concept fits, the most used first. Delete the lines that you do not",
        "# want, and give the others a parent. Then: systematics apply FILE",
        "# And to tag the records:                   systematics records retag",
        f"add-category {argument(_CATEGORY)} {scheme}",
    ]
    if snapshot.settings.strict:
        lines.append(f"add-subcategory {argument(_SUBCATEGORY)} --under {argument(_CATEGORY)}")
    parent = _SUBCATEGORY if snapshot.settings.strict else _CATEGORY
    if any(term.kind in PROPER_NAMES for term in terms):
        verb = "add-subcategory" if snapshot.settings.strict else "add-keyword"
        lines.append('# A name is linked only while it is below a heading like "Personal names".')
        lines.append(f"{verb} {argument(_NAMES)} --under {argument(_CATEGORY)}")
    for term in terms:
        lines += _command_lines(term, _NAMES if term.kind in PROPER_NAMES else parent, snapshot)
    return "\n".join(lines) + "\n"


def _command_lines(term: Unmatched, parent: str, snapshot: Snapshot) -> Iterator[str]:
    text, count = " ".join(term.text.split()), counted(term.records, "record")
    # After `--`, a label that begins with a hyphen is no option.
    label = ("-- " if text.startswith("-") else "") + argument(text)
    namesakes = called(snapshot, text)
    twins = called(snapshot, text, term.language)
    twins = [iri for iri in twins if not is_another(snapshot, iri, term.authority)]
    if twins := [iri for iri in twins if term.kind not in PROPER_NAMES or is_name(snapshot, iri)]:
        yield f"# {argument(text)} fits {len(twins)} concepts, so use `records tag`: {count}"
        return
    flags = f"--under {argument(parent)}"
    if term.language not in ("", primary(snapshot.settings.language)):
        flags += f" --lang {term.language}"
    if namesakes:
        flags, count = f"{flags} --new", f"{count}; another concept has this label"
    if text.startswith("-"):
        yield f"add-keyword {flags} {label}  # {count}"
    else:
        yield f"add-keyword {label} {flags}  # {count}"
    if term.authority:
        label = argument(f"{parent} > {text}") if namesakes else label
        yield f"map --match close {label} {argument(term.authority)}"
