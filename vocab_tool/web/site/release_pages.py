"""Releases: their list with a chart of growth, and each one's changes, tree and downloads."""

import json
from dataclasses import replace
from functools import partial

from vocab_tool.model.diff import Diff
from vocab_tool.reports import diffs
from vocab_tool.web.rendering import Link, render
from vocab_tool.web.site.changes import drawing
from vocab_tool.web.site.edition import RELEASES, Edition
from vocab_tool.web.site.listings import Sheet, sheets, tree
from vocab_tool.web.site.marks import counts
from vocab_tool.web.words import words_for
from vocab_tool.workspace.exchange import exporting
from vocab_tool.workspace.exchange.site_folder import Pages
from vocab_tool.workspace.reading import versions
from vocab_tool.workspace.reading.overview import Milestone

_DOWNLOADS = {".ttl": "Turtle", ".rdf": "RDF/XML", ".jsonld": "JSON-LD"}
_CURRENT = "version/current"
_LOG = "version/log"
_TREE_LINES = 12_000
_MOST_COLUMNS = 40


def latest_stem(edition: Edition) -> str:
    return _stem(edition.milestones[-1])


def stems_by_version(edition: Edition) -> dict[str, str]:
    return {label: _stem(s) for s in edition.milestones for label in edition.labels_in(s)}


def downloads(edition: Edition, stem: str) -> list[Link]:
    return [Link(name, page=edition.path(stem, None, end)) for end, name in _DOWNLOADS.items()]


def pages(edition: Edition) -> Pages:
    found: Pages = {}
    stones = edition.milestones
    for stem, label in ({_stem(s): s.label for s in stones} | {_CURRENT: stones[-1].label}).items():
        for suffix in _DOWNLOADS:
            found[edition.path(stem, None, suffix)] = partial(_export, edition, label, suffix)
    for stone in stones:
        if stone.since:
            found[_changes_path(edition, stone)] = partial(_changes_json, edition, stone)
    for lang in edition.languages:
        path = partial(edition.path, lang=lang)
        found[path(RELEASES)] = partial(_list, edition, stones, lang)
        for stone in stones:
            found[path(_stem(stone))] = partial(_release, edition, stone, lang)
            found[path(f"{_stem(stone)}-tree")] = partial(_tree, edition, stone, lang)
        for sheet in sheets(_LOG, list(edition.log), path, 200):
            found[path(sheet.stem)] = partial(_log, edition, sheet, lang)
    return found


def _export(edition: Edition, label: str, suffix: str) -> bytes:
    request = exporting.Request(exact=False)
    return exporting.export(replace(edition.scope, at=label), request, suffix).data


def _diff(edition: Edition, stone: Milestone, lang: str | None) -> Diff:
    return versions.diff(replace(edition.scope, lang=lang), stone.since, stone.label)


def _changes_path(edition: Edition, stone: Milestone) -> str:
    return edition.path(f"{_stem(stone)}-changes", None, ".json")


def _changes_json(edition: Edition, stone: Milestone) -> bytes:
    report = diffs.as_json(_diff(edition, stone, None))
    return json.dumps(report, ensure_ascii=False, indent=1).encode()


def _list(edition: Edition, stones: list[Milestone], lang: str) -> bytes:
    sizes, words = edition.chronicle.sizes, words_for(lang)
    rows = []
    for stone in reversed(stones):
        marks = counts(_diff(edition, stone, None), words) if stone.since else []
        rows.append((stone, edition.path(_stem(stone), lang), sizes[stone.label], marks))
    # With few releases there is more to see in the versions.
    labels = [stone.label for stone in stones] if len(stones) > 2 else list(sizes)
    step = -(-len(labels) // _MOST_COLUMNS)
    return render(
        "releases",
        edition.frame(RELEASES, lang, words.gettext("Releases"), RELEASES),
        rows=rows,
        growth=[(label, sizes[label]) for label in labels[::-step][::-1]],
        versions=len(sizes),
        log_page=edition.path(_LOG, lang),
    )


def _release(edition: Edition, stone: Milestone, lang: str) -> bytes:
    _ = words_for(lang).gettext
    changes = None
    if stone.since:
        diff = _diff(edition, stone, lang)
        changes = drawing(diff, edition.view_of(diff.old, lang), edition.view_of(diff.new, lang))
    version = edition.log[stone.label].version
    return render(
        "release",
        edition.frame(_stem(stone), lang, _title(stone, lang), RELEASES),
        title=_title(stone, lang),
        stone=stone,
        iri=version.iri,
        message=version.message,
        size=edition.chronicle.sizes[stone.label],
        drawing=changes,
        tree_page=edition.path(f"{_stem(stone)}-tree", lang),
        downloads=downloads(edition, _stem(stone))
        + ([Link(_("Changes as JSON"), page=_changes_path(edition, stone))] if changes else []),
    )


def _tree(edition: Edition, stone: Milestone, lang: str) -> bytes:
    view = edition.view_of(replace(edition.scope, at=stone.label).snapshot(), lang)
    title = view.words.gettext("The hierarchy in %(label)s", label=stone.label)
    return render(
        "release-tree",
        edition.frame(f"{_stem(stone)}-tree", lang, title, RELEASES),
        release=Link(_title(stone, lang), page=edition.path(_stem(stone), lang)),
        stone=stone,
        tree=tree(view, _TREE_LINES),
        downloads=downloads(edition, _stem(stone)),
    )


def _log(edition: Edition, sheet: Sheet[str], lang: str) -> bytes:
    released = {s.label: edition.path(_stem(s), lang) for s in edition.milestones if s.tag}
    rows = [(edition.log[label].version, released.get(label)) for label in sheet.items]
    frame = edition.frame(sheet.stem, lang, words_for(lang).gettext("All versions"), RELEASES)
    return render("log", frame, rows=rows, sheet=sheet)


def _title(stone: Milestone, lang: str) -> str:
    _ = words_for(lang).gettext
    if stone.tag:
        return _("Release %(label)s", label=stone.label)
    return _("Version %(label)s", label=stone.label)


def _stem(stone: Milestone) -> str:
    return f"version/{stone.label}" if stone.tag else _CURRENT
