"""Importing finding aids, and removing one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePath

from vocab_tool import __version__
from vocab_tool.archive import accounts, intake, withheld
from vocab_tool.archive.agents.register import Register
from vocab_tool.archive.events.grounds import description_of, with_passages
from vocab_tool.archive.internal import internal_records
from vocab_tool.archive.linking import Linker, label_links, unmatched
from vocab_tool.archive.record_files import path_of, render
from vocab_tool.archive.records import FindingAid, Record, Term
from vocab_tool.archive.sheets import reader as sheet_reader
from vocab_tool.archive.tagging import Tagger
from vocab_tool.archive.workspace.changing import Changing, RecordOptions, changing, schemes_of
from vocab_tool.archive.workspace.import_results import Imported, Outcome
from vocab_tool.errors import BadInput, Refused
from vocab_tool.formats.source import Source, Upload, with_folders_opened
from vocab_tool.formats.source import read as read_file
from vocab_tool.messages import Command, Fill, Message, Option
from vocab_tool.model.labels import caseless
from vocab_tool.model.settings import PLACEHOLDER
from vocab_tool.model.wording import counted, listed, quoted
from vocab_tool.storage.files import FOLDER
from vocab_tool.workspace.store import Store

_NAME = "example"
_AUTHOR, _MOMENT = "Example", "2026-06-09T09:00:00+00:00"


@dataclass(frozen=True)
class Import:
    files: Sequence[Path | Upload]
    encoding: str | None = None
    name: str | None = None
    base: str | None = None
    sheet: str | None = None
    include_internal: bool = False
    drop_tagged: bool = False


def import_records(store: Store, job: Import, options: RecordOptions) -> Outcome:
    """All the files in one commit, or none of them."""
    sources = [read_file(path, job.encoding) for path in with_folders_opened(job.files)]
    with changing(store, options, needs_records=False) as work:
        importer = Importer(work, job, len(sources))
        results = [
            importer.take(aid, source) for source in sources for aid in importer.read(source)
        ]
        names = [result.name for result in results if not result.is_unchanged]
        verb = "Update" if set(names) <= work.holdings.files.keys() else "Import"
        _keep_hand_edits(work, names)
        commit = work.commit(importer.files | importer.event_files(), f"{verb} {listed(names)}")
        return Outcome(results, accounts.summary(importer.accounts), commit, work.schemes)


def remove(store: Store, name: str, options: RecordOptions) -> tuple[int, str | None]:
    """How many records the finding aid had, and the commit."""
    with changing(store, options) as work:
        files, (name,) = work.holdings.files, work.holdings.named([name])
        _refuse_orphans(work, name, set(files[name].entries))
        _keep_hand_edits(work, [name])
        return len(files[name].entries), work.commit({path_of(name): None}, f"Remove {name}")


class Importer:
    def __init__(self, work: Changing, job: Import, file_count: int) -> None:
        self.work, self.job, self._file_count = work, job, file_count
        self.files: dict[str, bytes] = {}
        self.accounts: list[tuple[str, accounts.Account]] = []
        self._base = intake.typed_base(job.base) if job.base else ""
        self._linker = Linker(work.chosen)
        self._taken: dict[str, tuple[FindingAid, str]] = {}
        # The finding aids of the file at hand with their internal parts, by their top records.
        self._whole: dict[str, FindingAid] = {}
        # Records as they were before this import changed what rules read of them.
        self._reworded: dict[str, Record] = {}

    def read(self, source: Source) -> list[FindingAid]:
        from vocab_tool.archive.ead import reader

        remarks: list[str] = []
        account = accounts.Account()
        self._whole = {}
        if _is_xml(source):
            self._whole = reader.read_whole(source)
            self._refuse_to_leave_public(source)
            aids = reader.read(source, remarks, account, include_internal=self.job.include_internal)
        else:
            around = sheet_reader.Surroundings(self._elsewhere, self._linker.may_fit)
            aids = [sheet_reader.read(source, remarks, account, self.job.sheet, around)]
        account.count(aids)
        self.accounts.append((source.name, account))
        for remark in remarks:
            self.work.store.remark(remark)
        if self.job.name and len(aids) + self._file_count > 2:
            raise BadInput(
                Option("name"), " is for one finding aid, and here are several. Leave it out."
            )
        return aids

    def take(self, read: FindingAid, source: Source) -> Imported:
        whole = self._whole.get(read.records[0].iri)
        name = self._name(read, whole, source)
        if name in self._taken:
            raise BadInput(
                f"{self._taken[name][1]} and {source.name} are both the finding aid {name}. "
                "Import the newer one alone, or one at a time with ",
                Option("name", Fill("NAME")),
                " for each.",
            )
        file = self.work.holdings.files.get(name)
        former = file.aid if file else None
        if former and self._base and former.iri != f"{self._base}{name}/":
            raise Refused(
                f"{name} is at {former.iri}, and an import keeps IRIs. Leave out ",
                Option("base"),
                ".",
            )
        iri = former.iri if former else self._new_iri(name)
        read = replace(read, name=name, iri=iri, withheld=withheld.marks(read, whole))
        taken = intake.taken_in(read, former, whole)
        self._refuse_loss(taken.dropped, name, source, whole)
        linker = self._linker
        records = tuple(
            self.work.tagger.linked(r, linker, read.language) for r in taken.aid.records
        )
        aid = replace(taken.aid, records=records, comment=former.comment if former else "")
        is_unchanged = file is not None and file.aid == _stamped_like(aid, file.aid)
        if not is_unchanged:
            self.files[path_of(name)] = render(self._stamped(aid, source))
        self._taken[name] = replace(aid, records=records[:1]), source.name
        before = former.by_iri if former else {}
        if former and (opened := withheld.reopened(former, aid)):
            self.work.store.remark(
                f"{source.name} makes public what was internal in {counted(len(opened), 'record')}"
                f": {listed(quoted(record.shown) for record in opened)}. If it is an older file, "
                "import the newer one again before you publish."
            )
        for record in records:
            if (old := before.get(record.iri)) and description_of(old) != description_of(record):
                self._reworded[old.iri] = old
        waiting = unmatched(
            (record.without_internal_parts(), linker.language_of(record, aid.language))
            for record in records
            if not record.internal
        )
        return Imported(
            name,
            len(records),
            added=sum(record.iri not in before for record in records),
            changed=sum(_differs(record, before.get(record.iri, record)) for record in records),
            removed=len(taken.dropped),
            tags=sum(len(r.tags) for r in records) - sum(len(r.tags) for r in taken.aid.records),
            unmatched=waiting,
            is_unchanged=is_unchanged,
            by_label=label_links(zip(taken.aid.records, records, strict=True), linker),
            foreign=[
                term.text
                for term in waiting
                if linker.concept(Term(term.kind, term.text, authority=term.authority))
            ],
        )

    def event_files(self) -> dict[str, bytes | None]:
        """An event that names no passages would otherwise outlive the text that it came from."""
        if not self._reworded:
            return {}
        return with_passages(Register.read(self.work.store.files, str), self._reworded)

    def _refuse_to_leave_public(self, source: Source) -> None:
        """Leaving out a whole finding aid would leave its former self as it is."""
        holdings = self.work.holdings
        if self.job.include_internal:
            return
        for aid in self._whole.values():
            name = aid.records[0].internal and (self.job.name or self._updated(aid, source))
            if not name or name not in holdings.files:
                continue
            if not internal_records(holdings).issuperset(holdings.files[name].entries):
                raise Refused(
                    f"{source.name} marks the finding aid {name} as internal as a whole, and here "
                    "it is still public. Add ",
                    Option("include_internal"),
                    " to keep it as internal, or take it out with ",
                    Command("records remove", name),
                    ". Nothing was changed.",
                )

    def _updated(self, read: FindingAid, source: Source) -> str:
        """The name of the finding aid that this is an update of, if any."""
        known, (wanted, stem) = dict(self._known()), self._usual_names(read, source)
        file_name = PurePath(source.name).name
        for name in sorted(known, key=lambda name: (name != wanted, name != stem)):
            aid = known[name]
            is_named = read.identifier or name == stem or aid.source_file == file_name
            if is_named and aid.identifier == read.identifier and self._is_same(read, name):
                return name
        return ""

    def _usual_names(self, read: FindingAid, source: Source) -> tuple[str, str]:
        """The best one, and that of its file."""
        stem = intake.stem_of(source.name)
        if self.job.sheet and read.source_format == "spreadsheet":
            stem = intake.name_for(f"{stem} {self.job.sheet}")
        return intake.name_for(read.identifier) if read.identifier else stem, stem

    def _name(self, read: FindingAid, whole: FindingAid | None, source: Source) -> str:
        """That of the finding aid that this is an update of, or else a free one."""
        if self.job.name:
            files = self.work.holdings.files
            return self.job.name if self.job.name in files else intake.name_for(self.job.name)
        if name := self._updated(read, source):
            return name
        if whole and (name := self._updated(whole, source)):
            if whole.identifier != read.identifier and name == intake.name_for(whole.identifier):
                self.work.store.remark(
                    Message(
                        f"The id of {name} is now internal, but stays in its name and addresses. "
                        "To be rid of it, run ",
                        Command("records remove", name),
                        " and import the file again.",
                    )
                )
            return name
        wanted, stem = self._usual_names(read, source)
        taken = {name.casefold() for name, _ in self._known()}
        numbered = (f"{wanted}-{number}" for number in range(2, len(taken) + 3))
        name = next(name for name in (wanted, stem, *numbered) if name not in taken)
        if name != wanted:
            self.work.store.remark(
                Message(
                    f"{source.name} describes other records than the finding aid {wanted}, "
                    f"so it is imported as {name}. If it is an update, use ",
                    Option("name", wanted),
                    ".",
                )
            )
        return name

    def _known(self) -> Iterator[tuple[str, FindingAid]]:
        yield from ((name, file.head) for name, file in self.work.holdings.files.items())
        yield from ((name, aid) for name, (aid, _) in self._taken.items())

    def _is_same(self, read: FindingAid, name: str) -> bool:
        """Exporters give many finding aids one `eadid`, and people many files one name."""
        is_new = name in self._taken
        old = (
            self._taken[name][0].records
            if is_new
            else self.work.holdings.files[name].entries.values()
        )
        return intake.is_update(read, [(r.signature, caseless(r.title)) for r in old])

    def _new_iri(self, name: str) -> str:
        store, known = self.work.store, [aid for _, aid in self._known()]
        settings = store.config().schemes[store.scheme_name(None)]
        base = self._base or intake.usual_base(settings, known)
        if base.startswith(PLACEHOLDER):
            store.remark_once(
                Message(
                    f"The records' IRIs begin with the placeholder {base}. Before you "
                    "publish them, run ",
                    Command("records set-base", Fill("IRI")),
                    ".",
                )
            )
        elif not (known or self._base):
            store.remark_once(
                Message(
                    f"The records' IRIs begin with {base}. ",
                    Option("base", Fill("IRI")),
                    " chooses another.",
                )
            )
        return f"{base}{name}/"

    def _stamped(self, aid: FindingAid, source: Source) -> FindingAid:
        return replace(
            aid,
            source_file=PurePath(source.name).name.encode(errors="replace").decode(),
            imported_by=self.work.tagger.by,
            imported_on=self.work.tagger.on,
            imported_with=f"systematics {__version__}",
        )

    def _elsewhere(self, name: str) -> list[str]:
        """A record of another finding aid, by its IRI or its full id."""
        found = self.work.holdings.candidates(name) if "/" in name else []
        return [entry.iri for entry in found if name in (entry.iri, entry.id)]

    def _refuse_loss(
        self, dropped: Sequence[Record], name: str, source: Source, whole: FindingAid | None
    ) -> None:
        tagged = [record for record in dropped if intake.has_own_tags(record)]
        if tagged and not self.job.drop_tagged:
            way = Option("name", Fill("NAME")), " to import the file as a finding aid of its own"
            if whole and not self.job.include_internal and any(r.internal for r in whole.records):
                way = Option("include_internal"), " to keep those that it marks, as internal"
            raise Refused(
                f"{source.name} lacks {counted(len(tagged), 'record')} of {name} with tags "
                "that were given here: "
                f"{listed(quoted(record.shown) for record in tagged)}.\n"
                "Add ",
                Option("drop_tagged"),
                " to remove them with their tags, or ",
                *way,
                ". Nothing was changed.",
            )
        _refuse_orphans(self.work, name, {record.iri for record in dropped})


def add_example(store: Store) -> None:
    """Inside `store.writing`, once the schemes are there. Every copy has the same bytes."""
    sheet = Path(__file__).with_name("example.csv")
    source = Source("records.csv", sheet.read_bytes(), ".csv")
    aid = replace(
        sheet_reader.read(source, [], accounts.Account(), None, sheet_reader.Surroundings()),
        name=_NAME,
        iri=f"https://example.org/records/{_NAME}/",
        title="Invented records of the Weimar Republic",
        comment="These records are invented, and their web addresses lead nowhere.",
        source_file=source.name,
        imported_by=_AUTHOR,
        imported_on=_MOMENT,
    )
    schemes = schemes_of(store)
    tagger, linker = Tagger(schemes, _AUTHOR, _MOMENT), Linker(schemes)
    aid = intake.taken_in(aid, None).aid
    aid = replace(aid, records=tuple(tagger.linked(r, linker, "") for r in aid.records))
    store.commit({path_of(_NAME): render(aid)}, "records: Import the invented records")


def _is_xml(source: Source) -> bool:
    """By the content, in any encoding: a sheet of records does not begin with <."""
    start = source.data[:4096].lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n")
    return start.startswith(b"<") or (source.suffix in (".xml", ".ead") and start[:2] != b"PK")


def _stamped_like(aid: FindingAid, former: FindingAid) -> FindingAid:
    return replace(
        aid,
        source_file=former.source_file,
        imported_by=former.imported_by,
        imported_on=former.imported_on,
        imported_with=former.imported_with,
    )


def _differs(record: Record, former: Record) -> bool:
    """One new sibling shifts all that follow, and that is no change to them."""
    return record is not former and replace(record, position=former.position) != former


def _refuse_orphans(work: Changing, name: str, leaving: set[str]) -> None:
    if not leaving:
        return
    for other, file in work.holdings.files.items():
        if other == name:
            continue
        for entry in file.entries.values():
            if not leaving.isdisjoint(entry.parents):
                raise Refused(
                    f"{quoted(entry.shown)} of {other} belongs to a record that would leave "
                    f"{name}. Import {other} with another parent for it first."
                )


def _keep_hand_edits(work: Changing, names: Sequence[str]) -> None:
    """What is in no commit would be lost when its file is replaced."""
    store, repository = work.store, work.store.repository
    if work.options.dry_run:
        return
    for name in names:
        if file := work.holdings.files.get(name):
            path = store.in_repository(path_of(name))
            if not repository or repository.paths("status", "--porcelain", under=[path]):
                kept = store.keep_aside(f"{name}.ttl", file.data)
                store.remark(
                    f"{FOLDER}/{path_of(name)} was in no commit as it was. It is kept as {kept}."
                )
