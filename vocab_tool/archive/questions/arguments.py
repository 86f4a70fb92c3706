"""Arguments that name records, images, dates, agents, roles, subjects and places."""

import re
from collections.abc import Callable

from vocab_tool.archive.agents import names, register
from vocab_tool.archive.agents.register import register_in
from vocab_tool.archive.dates import normalised
from vocab_tool.archive.exports.catalogue import Catalogue
from vocab_tool.archive.exports.statements import Statements
from vocab_tool.archive.holdings import Holdings
from vocab_tool.archive.sketches import sketch
from vocab_tool.errors import BadInput, NotFound
from vocab_tool.model import lookup
from vocab_tool.model.labels import caseless, plain
from vocab_tool.model.terms import Literal
from vocab_tool.model.wording import listed, quoted
from vocab_tool.queries.catalogue import Value
from vocab_tool.queries.sources import Sources

Found = tuple[str, ...]


def holdings_in(sources: Sources) -> Holdings:
    return sources.kept(_holdings)


def catalogue_in(sources: Sources) -> Catalogue:
    return sources.kept(new_catalogue)


def new_catalogue(sources: Sources) -> Catalogue:
    holdings = holdings_in(sources)
    register = register_in(sources.history.files, sources.history.settings, holdings)
    return Catalogue(list(map(sketch, holdings.files.values())), register, sources.schemes)


def words(_: Sources, typed: str) -> Literal:
    """For comparing with `sys:searchText`."""
    if not typed.strip():
        raise BadInput("give a word to look for.")
    return Literal(plain(" ".join(typed.encode(errors="replace").decode().split())))


def agents(sources: Sources, typed: str) -> Found:
    """All who go by the name. They need not be one person, so each row names its own."""
    if found := _agents(sources, typed):
        return found
    raise register.none_named(typed, catalogue_in(sources).agents.values())


def topic(noun: str) -> Callable[[Sources, str], Found]:
    """A concept of any scheme, or a term of that name which is none."""

    def find(sources: Sources, typed: str) -> Found:
        return _topics(sources, typed) or _partly(sources, typed) or _none(sources, noun, typed)

    return find


def agent_or_place(sources: Sources, typed: str) -> Found:
    out, wanted = Statements(catalogue_in(sources).base), names.heading(typed)
    contexts = (role.context for role in catalogue_in(sources).roles if role.context)
    named = {
        out.referred("context", each) for each in contexts if names.heading(str(each)) == wanted
    }
    found = (*_agents(sources, typed, partly=False), *_topics(sources, typed), *sorted(named))
    return found or _agents(sources, typed) or _none(sources, "agent or place", typed)


def record(sources: Sources, typed: str) -> str:
    return holdings_in(sources).find(typed).iri


def image(sources: Sources, typed: str) -> Value:
    """The addresses that go by that address, file name or caption; else a record and its own."""
    holdings, wanted = holdings_in(sources), caseless(typed)
    found = {
        address
        for file in holdings.files.values()
        for address, caption in file.media()
        if wanted and wanted in map(caseless, (address, address.rpartition("/")[2], caption))
    }
    entries = holdings.candidates(typed)
    if found and not entries:
        return tuple(map(Literal, sorted(found)))
    if holdings and not entries:
        raise NotFound(
            f"there is no image {quoted(typed)}. Name it by its address, its file name, its "
            "caption, or the title of its record."
        )
    entry = holdings.find(typed)
    found.update(media.address for media in holdings.record(entry).media)
    return entry.iri, *map(Literal, sorted(found))


def date(_: Sources, typed: str) -> Literal:
    """A year, a month or a day in ISO 8601, as plain text."""
    start, end = normalised(typed)
    is_iso = re.fullmatch(r"[0-9]{4}(-[0-9]{2}){1,2}", typed.strip())
    if not start or start != end or "/" in typed or (is_iso and start != typed.strip()):
        raise BadInput(f"{quoted(typed)} is not a date. Write it like 1919, 1919-08 or 1919-08-11.")
    return Literal(start)


KINDS: dict[str, Callable[[Sources, str], Value]] = {
    "record": record,
    "image": image,
    "date": date,
    "words": words,
    "agents": agents,
    "agent-or-place": agent_or_place,
    "role": topic("role"),
    "subject": topic("subject"),
    "named-place": topic("place"),
}


def _holdings(sources: Sources) -> Holdings:
    return Holdings(sources.history.files)


def _agents(sources: Sources, typed: str, *, partly: bool = True) -> Found:
    everyone = catalogue_in(sources).agents.values()
    return tuple(agent.iri for agent in register.matching(typed, everyone, partly=partly))


def _topics(sources: Sources, typed: str) -> Found:
    wanted = names.heading(typed)
    concepts = {c for h in sources.schemes.histories for c in lookup.candidates(h.current, typed)}
    terms = {
        each.iri
        for each in catalogue_in(sources).all_topics()
        if typed in (each.iri, *each.same_as) or wanted == names.heading(each.label)
    }
    return tuple(sorted(concepts | terms))


def _partly(sources: Sources, typed: str) -> Found:
    """Index terms are long: "Paris" finds "Paris (France)"."""
    wanted = names.words(typed)
    known = catalogue_in(sources).all_topics()
    return tuple(each.iri for each in known if wanted and wanted <= names.words(each.label))


def _none(sources: Sources, noun: str, typed: str) -> Found:
    from difflib import get_close_matches

    known = {plain(each.label): each.label for each in catalogue_in(sources).all_topics()}
    near = listed(
        (quoted(known[name]) for name in get_close_matches(plain(typed), known, cutoff=0.8)), "or"
    )
    hint = f" Did you mean {near}?" if near else ""
    raise NotFound(f"there is no {noun} {quoted(typed)}.{hint}")
