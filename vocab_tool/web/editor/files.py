"""Files in and out. They travel as bytes, so no request names a path on the server."""

from dataclasses import replace

from vocab_tool.errors import NotFound, SystematicsError
from vocab_tool.web.editor.desk import DOMAIN, YOURS, Context, Desk, Done, Input, Job, Side
from vocab_tool.web.editor.keeping import LEVELS
from vocab_tool.web.translations import N_, catalogue
from vocab_tool.workspace import extensions
from vocab_tool.workspace.access import Role
from vocab_tool.workspace.exchange import exporting, importing
from vocab_tool.workspace.exchange.importing import Upload
from vocab_tool.workspace.writing.write_path import WriteOptions

_COLUMN = "column:"
_WAYS = {
    "": N_("Take the file, and ask first if that deletes a concept"),
    "may_delete": N_("The file is the whole scheme: what it lacks is deleted"),
    "add_only": N_("Add what is new, and delete nothing"),
    "partial": N_("The file is a part: change only the values that it gives"),
    "upstream": N_("The file is another's new release: merge it with our work"),
}
# By model, or by model and extension.
_EXPORTS = {
    "skos": "SKOS",
    **dict.fromkeys(
        ("skos .xlsx", "skos .csv", "skos .tsv"), N_("A sheet, to edit and import again")
    ),
    "skos .md": N_("An outline"),
    "thesaurus": N_("A thesaurus for printing"),
    "jskos": "JSKOS",
    "ardo": N_("All versions, in ArDO"),
    "sssom": N_("The mappings, in SSSOM"),
    "archivesspace": N_("For ArchivesSpace"),
    "atom": N_("For AtoM"),
}
SHEET = Input("sheet", N_("The sheet of a workbook"), rare=True)
ENCODING = Input("encoding", N_("Encoding, like cp1252"), rare=True)


def uploads(desk: Desk) -> list[Upload]:
    keys = (desk.values.text("file") or "").split()
    if not keys:
        raise NotFound("choose a file first.")
    if not desk.uploads.keys() >= set(keys):
        raise NotFound("the editor no longer holds the file. Choose it again.")
    return [desk.uploads[key] for key in keys]


def _request(desk: Desk) -> importing.Import:
    values = desk.values
    way = values.text("way")
    columns = dict(text.rpartition("=")[::2] for text in values.texts("column"))
    columns |= {
        key.removeprefix(_COLUMN): text
        for key in values.raw
        if key.startswith(_COLUMN) and (text := values.text(key))
    }
    reading = importing.ImportOptions(
        levels=values.text("levels"),
        classes=values.flag("classes"),
        layout=values.text("layout"),
        sheet=values.text("sheet"),
        header_row=values.number("header_row") if values.text("header_row") else None,
        columns=[f"{header}={name}" for header, name in columns.items()],
        separator=values.text("separator"),
        keep_apart=values.flag("keep_apart"),
        add_only=way == "add_only",
        partial=way == "partial",
    )
    return importing.Import(
        uploads(desk),
        reading,
        values.texts("prefer"),
        values.text("encoding"),
        upstream=way == "upstream",
        may_delete=way is not None,
    )


def _import(desk: Desk) -> Done:
    values = desk.values
    options = WriteOptions(values.text("message"), None, values.text("lang"), desk.dry_run)
    outcome = importing.import_into(desk.store, values.text("scheme"), _request(desk), options)
    return Done(outcome=outcome, go={"page": "concepts", "scheme": outcome.scheme})


def _sides(desk: Desk) -> tuple[Side, Side]:
    """A returned file is our side, and another's release is theirs."""
    file = Side(N_("The file"), N_("Take the file"))
    if desk.values.text("way") == "upstream":
        return YOURS, file
    return file, Side(N_("The scheme as it is"), N_("Keep the scheme as it is"))


def reading(desk: Desk) -> Context:
    """The first rows of a sheet. They show also while the import is refused."""
    try:
        rows = importing.first_rows(_request(desk))
    except SystematicsError:
        rows = []
    return {"rows": rows, "prefix": _COLUMN}


def _forms(desk: Desk) -> dict[str, str]:
    titles, words = dict(_EXPORTS), catalogue(DOMAIN, desk.language)
    for section in extensions.EDITOR_SECTIONS:
        titles |= section.exports
    found = {}
    for model, suffix in exporting.forms():
        form = f"{model} {suffix}"
        found[form] = f"{words.gettext(titles.get(form) or titles.get(model, model))} ({suffix})"
    return found


def _export(desk: Desk) -> Done:
    values = desk.values
    model, _, suffix = values.needed("form").partition(" ")
    request = exporting.Request(
        model,
        public=values.flag("public"),
        under=values.text("under"),
        missing=tuple(values.texts("missing")),
    )
    scope = replace(desk.scope, at=values.text("at"))
    done = exporting.export(scope, request, suffix)
    version = scope.history().resolve(scope.at)
    ending = suffix if model == "skos" else f".{model}{suffix}"
    return Done(N_("Exported."), file=(f"{desk.scheme}-{version}{ending}", done.data))


_AUTOMATIC = {"": N_("As the file suggests")}
JOBS = {
    "import": Job(
        N_("Import…"),
        _import,
        [
            Input(
                "file", N_("A sheet, an outline, a thesaurus, SKOS, JSKOS or MARCXML"), "file", True
            ),
            Input("scheme", N_("Into the scheme, which may be a new one")),
            Input("way", N_("If the scheme has concepts"), "choice", rare=True, choices=_WAYS),
            Input("lang", N_("The language of its labels, like en"), rare=True),
            Input("levels", N_("Hierarchy"), "choice", rare=True, choices=_AUTOMATIC | LEVELS),
            Input(
                "layout",
                N_("How the hierarchy is written"),
                "choice",
                rare=True,
                choices=_AUTOMATIC | {name: name for name in importing.LAYOUTS},
            ),
            SHEET,
            Input("header_row", N_("The row with the headers; 0 for none"), rare=True),
            Input("separator", N_("What stands between several values in a cell"), rare=True),
            ENCODING,
            Input(
                "keep_apart", N_("One label under two parents is two concepts"), "check", rare=True
            ),
            Input("classes", N_("OWL classes become concepts"), "check", rare=True),
        ],
        Role.EDITOR,
        button=N_("Import"),
        extra="reading",
        sides=_sides,
        given=lambda desk: {"way": ""} if desk.schemes else {},
    ),
    "export": Job(
        N_("Export…"),
        _export,
        [
            Input("form", N_("Form"), "choice", choices=_forms),
            Input("public", N_("Leave out what is internal"), "check"),
            Input("at", N_("An earlier version"), rare=True),
            Input("under", N_("A sheet of this branch alone"), "concept", rare=True),
            Input(
                "missing", N_("A sheet of the concepts that lack a field, like label@fr"), rare=True
            ),
        ],
        Role.READER,
        preview=False,
        button=N_("Export"),
    ),
}
