"""What a row says in ArchivesSpace's sheets: that of Load via Spreadsheet, and that of Bulk Update.

Both have a row of field codes and a row of words for people. We read the codes. A group of columns
is repeated with a number at its end, where the first may have `_1` or none.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from vocab_tool.archive import audience, eras
from vocab_tool.archive.records import (
    Date,
    Kind,
    Media,
    Note,
    Record,
    Rights,
    Term,
    kind_of,
    type_of,
)
from vocab_tool.archive.sheets.cell_dates import UnclearDate, date_of
from vocab_tool.formats.sheets.table import Row

_TELLING = {"ead", "res_uri", "restrictions_flag", "dates_label"}
_NOTES = {
    *("abstract", "accessrestrict", "accruals", "acqinfo", "altformavail", "appraisal"),
    *("arrangement", "bibliography", "bioghist", "custodhist", "dimensions", "fileplan"),
    *("langmaterial", "legalstatus", "materialspec", "odd", "originalsloc", "otherfindaid"),
    *("physdesc", "physfacet", "physloc", "phystech", "prefercite", "processinfo"),
    *("relatedmaterial", "scopecontent", "separatedmaterial", "userestrict"),
}
_AGENTS = {"people": "person", "families": "family", "corporate_entities": "organisation"}
_SUBJECTS = {
    "geographic": "place",
    "genreform": "genre",
    "occupation": "occupation",
    "function": "function",
    "uniformtitle": "title",
}
_FIELDS = {"abstract": "abstract", "scopecontent": "description", "accessrestrict": "access"}
_PHYSICAL = {"physdesc": "extents", "dimensions": "extents", "physfacet": "materials"}
_FILES = re.compile(
    r"(rep|nonrep)_file_uri|file_version_file_uri(_\d+)|digital_object_link|thumbnail"
)
_OF_UPDATE = re.compile(r"(?:dates|extents)/(\d+)/(\w+)")
_MARKUP = re.compile(
    r"</?(?:emph|title|\w*name|subject|date|extref|ref|a|b|i|em|strong|span|(p|lb|br|blockquote))"
    r"(?:\s[^<>]*)?/?>"
)
# ArchivesSpace writes a value of a list as "Series [series]".
_CODED = re.compile(r"\s*\[\w+\]$")


def is_header(row: Row) -> bool:
    codes = set(map(_code, row.cells))
    is_bulk = "hierarchy" in codes and (codes & _TELLING or "field_code" in _code(row.cells[0]))
    return "title" in codes and bool(is_bulk or "lock_version" in codes)


def is_for_people(row: Row, header: Row) -> bool:
    """Whether the row that follows the codes is the one that explains them."""
    cells = {_code(code): row.cell(at) for at, code in enumerate(header.cells)}
    depth = cells.get("hierarchy", "")
    return _code(row.cells[0]).startswith("field_name") or depth[:1].isalpha()


class Describer:
    def __init__(self, header: Row) -> None:
        self._codes = list(map(_code, header.cells))
        self.unclear: dict[int, list[UnclearDate]] = {}
        self.kept_internal: dict[str, None] = {}
        # Which resource the last row on top belongs to.
        self._resource: dict[str, str] = {}

    def record(self, row: Row) -> Record:
        """Its class and place are still to be set."""
        cells = _Cells(self._codes, row)
        # ArchivesSpace publishes nothing that it was not told to.
        is_internal = not audience.is_yes(cells.take("publish"))
        level = _CODED.sub("", cells.take("level")).lower()
        found: dict[str, list[Any]] = defaultdict(list)
        unclear = self.unclear.setdefault(row.number, [])
        for take in (cells.notes, cells.extents, cells.names, cells.subjects):
            for name, value in take():
                found[name].append(value)
        found["dates"] += cells.dates(unclear)
        media = list(cells.media())
        title, source_id = cells.take("title"), cells.take("ref_id") or cells.take("id")
        fields: dict[str, Any] = {
            "title": " ".join(_plain(title).split()),
            "level": cells.take("other_level").lower() or level if "other" in level else level,
            "source_id": source_id,
            "signature": cells.take("unit_id") or cells.take("component_id"),
            "container": ", ".join(cells.containers()),
            **{name: "\n\n".join(found.pop(name, ())) for name in _FIELDS.values()},
        }
        cells.take("lock_version")
        is_on_top = cells.take("hierarchy") in ("", "1", "1.0")
        rest = list(cells.rest())
        if is_on_top:
            self._resource = {c: t for c, t in rest if c in ("ead", "res_uri", "collection_id")}
        for code, text in rest:
            if not is_on_top and self._resource.get(code) == text:
                continue
            self.kept_internal[code] = None
            found["notes"].append(Note("odd", f"{code}: {text}", internal=True))
        return Record(
            str(row.number),
            Kind.ARCHIVE,
            internal=is_internal,
            media=tuple(media),
            media_type=type_of(each for each in media if not each.internal),
            **fields,
            **{name: tuple(sorted(set(values))) for name, values in found.items()},  # type: ignore[arg-type]
        )


class _Cells:
    """The cells of one row that have text. Each is taken once, and what is left is the `rest`."""

    def __init__(self, codes: list[str], row: Row) -> None:
        self._codes = codes
        self._left: dict[str, list[str]] = {}
        for code, text in zip(codes, row.cells, strict=False):
            if code and text:
                self._left.setdefault(code, []).append(text)

    def take(self, code: str) -> str:
        found = self._left.get(code)
        return found.pop(0) if found else ""

    def rest(self) -> Iterator[tuple[str, str]]:
        return ((code, text) for code, found in self._left.items() for text in found)

    def dates(self, unclear: list[UnclearDate]) -> Iterator[Date]:
        for n in self._numbered("(?:begin|end|expression)"):
            words, first, last = (self.take(code + n) for code in ("expression", "begin", "end"))
            form, label = (self._listed(code + n) for code in ("date_type", "dates_label"))
            era = eras.stated(self._listed(f"date_era{n}"), self._listed(f"date_calendar{n}"))
            if not last and not form.startswith(("inclusive", "bulk", "range")):
                last = first
            kind = "bulk" if form.startswith("bulk") else "" if label == "creation" else label
            if date := date_of(words, first, last, kind=kind, era=era, unclear=unclear):
                doubt = self._listed(f"date_certainty{n}")
                yield date._replace(text=f"{date.text} ({doubt})") if doubt else date

    def extents(self) -> Iterator[tuple[str, Any]]:
        for n in self._numbered("(?:number|extent_type|container_summary|dimensions)"):
            amount = self.take(f"number{n}"), _CODED.sub("", self.take(f"extent_type{n}"))
            part = "(part)" if self._listed(f"portion{n}") == "part" else ""
            texts = [self.take(code + n) for code in ("container_summary", "dimensions")]
            texts.append(" ".join(filter(None, (*amount, part))))
            yield from (("extents", text) for text in texts if text)
        for n in self._numbered("physical_details"):
            yield "materials", self.take(f"physical_details{n}")
        for n in self._numbered("l_lang"):
            yield "languages", self.take(f"l_lang{n}")

    def containers(self) -> Iterator[str]:
        """`type_2` is a child of the first container, and `type_1_2` the second container."""
        for n in self._numbered("indicator_[123]"):
            for step in "123":
                if number := self.take(f"indicator_{step}{n}"):
                    yield f"{self.take(f'type_{step}{n}')} {number}".strip()

    def notes(self) -> Iterator[tuple[str, Any]]:
        """A note with no flag of its own is as public as its record."""
        for code in [code for code in self._left if code.startswith("n_")]:
            if (kind := re.sub(r"_\d+$", "", code[2:])) not in _NOTES:
                continue
            text, flag = _plain(self.take(code)), self.take(f"p{code[1:]}")
            if label := self.take(f"l{code[1:]}"):
                text = f"{label}: {text}"
            if flag and not audience.is_yes(flag):
                yield "notes", Note(kind, text, internal=True)
            elif kind == "userestrict":
                yield "rights", Rights(text)
            elif name := _FIELDS.get(kind) or _PHYSICAL.get(kind):
                yield name, text
            else:
                yield "notes", Note(kind, text)
        for code in [code for code in self._left if code.startswith("p_")]:
            self.take(code)  # the flag of no note

    def names(self) -> Iterator[tuple[str, Any]]:
        """The source of a record is its donor, who is not known to want a mention."""
        for group, kind in _AGENTS.items():
            for n in self._numbered(f"{group}_agent_header"):
                text, role = self.take(f"{group}_agent_header{n}"), f"{group}_agent_role{n}"
                role, relator = self._listed(role), self._listed(f"{group}_agent_relator{n}")
                if role in ("", "creator"):
                    yield "creators", Term(kind, text, relator)
                else:
                    own = relator or ("" if role == "subject" else role)
                    yield "terms", Term(kind, text, own, internal=role != "subject")

    def subjects(self) -> Iterator[tuple[str, Any]]:
        for code in [code for code in self._left if re.fullmatch(r"subject_\d+_term", code)]:
            group = code.removesuffix("term")
            kind = _SUBJECTS.get(re.sub(r"[\W_]", "", self._listed(f"{group}type")), "subject")
            yield "terms", Term(kind, self.take(code), source=self.take(f"{group}source"))

    def media(self) -> Iterator[Media]:
        """An object is public if the sheet says so, or has no column in which it could."""
        files = [found for code in self._left if (found := _FILES.fullmatch(code))]
        if not files:
            return
        title, flag = self.take("digital_object_title"), self.take("digital_object_publish")
        is_public = audience.is_yes(flag) or "digital_object_publish" not in self._codes
        for file in files:
            own = f"{file[1]}_%s" if file[1] else f"file_version_%s{file[2] or ''}"
            said = self.take(own % "publish") or self.take(f"{file[0]}_publish")
            is_shown = audience.is_yes(said) or not (said or own % "publish" in self._codes)
            address, role = self.take(file[0]), self.take(own % "use_statement")
            caption = self.take(own % "caption") or title
            is_internal = not (is_public and is_shown)
            yield Media(address, kind_of(address, [role]), caption, role, is_internal)

    def _listed(self, code: str) -> str:
        return _CODED.sub("", self.take(code)).lower()

    def _numbered(self, pattern: str) -> list[str]:
        """The endings of the groups of columns that have text."""
        found = (re.fullmatch(rf"{pattern}(_\d+)?", code) for code in self._left)
        return list(dict.fromkeys(match[1] or "" for match in found if match))


def _code(heading: str) -> str:
    code = "_".join(heading.lower().split())
    if found := _OF_UPDATE.fullmatch(code):
        name = {"label": "dates_label", "certainty": "date_certainty"}.get(found[2], found[2])
        return f"{name}_{int(found[1]) + 1}"
    return code


def _plain(text: str) -> str:
    """Its texts may hold EAD's or HTML's markup."""
    bare = _MARKUP.sub(lambda tag: "\n\n" if tag[1] else "", text)
    return re.sub(r"\s*\n\n\s*", "\n\n", bare).strip()
