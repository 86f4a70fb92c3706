"""A diff as Markdown and as JSON. `model.diff_text` has its lines."""

import re
from collections.abc import Iterable
from typing import Any

from vocab_tool.model import collections
from vocab_tool.model import namespaces as ns
from vocab_tool.model.diff import Change, Diff
from vocab_tool.model.diff_text import lines, summary
from vocab_tool.model.labels import shown
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import Description, Literal, Term, content, links, pair_key

_MARKUP = re.compile(r"[\\`*_\[\]<>|&~#@!]")


def markdown(diff: Diff, *, everything: bool = False) -> str:
    name = escaped(diff.new.settings.name)
    span = f"{diff.from_version} to " if diff.from_version else ""
    parts = [f"## {name} {span}{diff.to_version}", "", f"{summary(diff).capitalize()}."]
    heading = ""
    for line in lines(diff, everything=everything):
        wanted = line.kind or (heading if line.what.startswith("and ") else "summed up")
        if wanted != heading:
            heading = wanted
            parts += ["", f"### {heading.replace('-', ' ').capitalize()}", ""]
        parts.append(
            f"- {escaped(line.with_hint)}" + (f": {escaped(line.detail)}" if line.detail else "")
        )
    return "\n".join(parts) + "\n"


def escaped(text: str) -> str:
    """Text that stays text in Markdown."""
    return _MARKUP.sub(r"\\\g<0>", text).replace(" \\> ", " > ")


def as_json(diff: Diff) -> dict[str, Any]:
    return {
        "scheme": diff.new.settings.name,
        "from": diff.from_version,
        "to": diff.to_version,
        "changes": [_change_json(diff, change) for change in diff],
        "other": [_resource_json(diff, subject) for subject in diff.resources],
    }


def named_members(
    snapshot: Snapshot, iris: Iterable[str], lang: str | None
) -> list[dict[str, str]]:
    return [{"iri": iri, "label": shown(snapshot, iri, lang)} for iri in iris]


def value_json(value: Term) -> dict[str, str]:
    if not isinstance(value, Literal):
        return {"value": value if isinstance(value, str) else content(value)}
    extras = {"lang": value.lang, "datatype": value.datatype}
    return {"value": value.text} | {key: text for key, text in extras.items() if text}


def _resource_json(diff: Diff, iri: str) -> dict[str, Any]:
    old, new, lang = diff.old, diff.new, diff.lang
    entry: dict[str, Any] = {"resource": iri}
    holder = new if iri in new else old
    if collections.is_collection(holder, iri):
        left, came = diff.membership(iri)
        entry |= {
            "label": shown(holder, iri, lang),
            "included": named_members(new, came, lang),
            "excluded": named_members(old, left, lang),
        }
    return entry | _statements_json(old[iri] - new[iri], new[iri] - old[iri])


def _change_json(diff: Diff, change: Change) -> dict[str, Any]:
    entry: dict[str, Any] = {"kind": change.kind, "concept": change.concept, "label": change.label}
    if change.kind in ("deleted", "deprecated"):
        entry["replaced_by"] = list(change.replaced_by)
    if change.kind in ("deleted", "moved"):
        entry["old_parents"] = links(diff.old[change.concept], ns.BROADER)
    if change.kind in ("added", "moved"):
        entry["parents"] = links(diff.new[change.concept], ns.BROADER)
    if change.kind not in ("added", "deleted"):
        entry |= _statements_json(change.lost, change.gained)
    return entry


def _statements_json(lost: Description, gained: Description) -> dict[str, Any]:
    return {
        key: [
            {"property": predicate, **value_json(value)}
            for predicate, value in sorted(pairs, key=pair_key)
        ]
        for key, pairs in (("removed", lost), ("inserted", gained))
    }
