"""From the entries of a sheet or an outline to the scheme that they describe."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime

from vocab_tool.formats.interface import (
    ImportOptions,
    Proposal,
    advice_on_levels,
    origin,
    suggested_settings,
)
from vocab_tool.formats.sheets import applying, identity, statements
from vocab_tool.formats.sheets.accounting import account
from vocab_tool.formats.sheets.applying import Wanted
from vocab_tool.formats.sheets.entries import Listing, SheetRow
from vocab_tool.messages import Command, Fill, Message, Option
from vocab_tool.model import derived, fields, minting, upkeep
from vocab_tool.model import namespaces as ns
from vocab_tool.model.edit import Edit
from vocab_tool.model.headers import expanded
from vocab_tool.model.labels import ordered
from vocab_tool.model.operations import gaps, insert
from vocab_tool.model.operations.removal import take_out
from vocab_tool.model.settings import PLACEHOLDER
from vocab_tool.model.snapshot import LEVEL_TYPES, Snapshot
from vocab_tool.model.terms import Literal, leaves, links
from vocab_tool.model.wording import counted, listed, quoted
from vocab_tool.storage.history import History


def propose(listing: Listing, history: History, options: ImportOptions) -> Proposal:
    based_on = origin(listing.stamp, history, listing.name, listing.remarks)
    if listing.stamp and listing.stamp.is_part and not options.add_only:
        options = replace(options, partial=True)
    if history.labels:
        start = (options.onto or history.at(based_on or history.labels[-1])).copy()
        start.settings = replace(start.settings, levels=options.levels or start.settings.levels)
    else:
        start = _empty_scheme(listing, history, options)
    _identify(
        listing, start, history, options, outdated=based_on not in (None, *history.labels[-1:])
    )
    wanted = statements.wanted_by(listing, start, add_only=options.add_only or options.partial)
    now = Snapshot(start.settings, history.current.statements(), start.prefixes)
    wanted = statements.minted(listing, wanted, start, minting.Mint(now, history.past))
    edit = Edit(start, datetime.now())
    _apply(edit, listing, wanted, options, from_csv=listing.through_csv and based_on is not None)
    snapshot = _levelled(edit)
    if not history.labels:
        _suggest_settings(snapshot, listing, options)
    places = {entry.iri: entry.place for entry in reversed(listing.entries)}
    dated = any(
        field == ns.MODIFIED
        for entry in listing.entries
        if entry.kind == ns.CONCEPT
        for field, _ in entry.slots
    )
    summary = account(listing, wanted)
    proposal = Proposal(snapshot, based_on, listing.remarks, places, has_dates=dated)
    return replace(proposal, is_part=options.partial, account=summary, columns=listing.columns)


def _empty_scheme(listing: Listing, history: History, options: ImportOptions) -> Snapshot:
    levels = options.levels or ("strict" if listing.strict else "free")
    settings = replace(history.settings, levels=levels)
    prefixes = fields.PREFIXES | listing.prefixes
    stated = (expanded(e.id, prefixes) for e in listing.entries if e.kind == ns.CONCEPT)
    iris = list(filter(None, stated))
    if iris and settings.base.startswith(PLACEHOLDER):
        base = minting.usual_base(iris) or settings.base
        settings = replace(settings, base=base, ids=minting.usual_ids(iris))
    by_level = settings.strict and not any(entry.id for entry in listing.entries)
    return Snapshot(settings, {}, minting.level_prefixes(settings.base) if by_level else {})


def _identify(
    listing: Listing, start: Snapshot, history: History, options: ImportOptions, *, outdated: bool
) -> None:
    entries, apart = listing.entries, options.keep_apart
    identity.by_id(entries, start, listing.prefixes)
    concepts = [entry for entry in entries if entry.kind == ns.CONCEPT]
    coded = not any(entry.id for entry in concepts) and identity.notations_are_ids(concepts)
    if history.labels:
        matching = identity.Matching(concepts, start, keep_apart=apart)
        matching.by_every_sign(coded=coded, partial=options.add_only)
        if options.partial:
            matching.refuse_doubts()
    if outdated:
        # Its new rows may have been imported once already.
        identity.Matching(concepts, history.current, keep_apart=apart).by_path()
    joined = identity.join_the_rest(
        entries, coded=coded, strict=start.settings.strict, keep_apart=apart
    )
    identity.refuse_contradictions(entries, start)
    if names := list({entry.iri: quoted(entry.label) for entry in joined}.values()):
        one = len(names) == 1
        listing.remarks.append(
            Message(
                f"{counted(len(names), 'label')} {'stands' if one else 'stand'} under more "
                f"than one parent ({listed(names, most=3)}). {'It' if one else 'Each'} "
                "became one concept with several parents; ",
                Option("keep_apart"),
                " makes separate concepts.",
            )
        )


def _apply(
    edit: Edit,
    listing: Listing,
    wanted: Mapping[str, Wanted],
    options: ImportOptions,
    *,
    from_csv: bool,
) -> None:
    start = edit.start
    gone = (
        [] if options.add_only or options.partial else statements.left_out(listing, wanted, start)
    )
    shown = {*wanted, *gone}

    def can_show(predicate: str, target: str) -> bool:
        """Only a parent column can name a parent that has no row."""
        nameable = predicate != ns.BROADER or _has_parent_column(listing) or target in shown
        return (nameable or options.partial) and not options.add_only

    assumed = listing.assumes_language and bool(listing.stamp or not options.lang)

    for iri, each in wanted.items():
        if not start[iri] and each.kind:
            edit.add(iri, ns.TYPE, each.kind)
        applying.set_texts(edit, iri, each, assumed=assumed, from_csv=from_csv)
        if options.partial and not _has_parent_column(listing) and _stays(start, iri, each):
            each.slots -= {(ns.BROADER, None)}
        applying.set_links(edit, iri, each, can_show)
    if listing.stamp and start.subjects():
        applying.mirror_related(edit, wanted)
    for iri in gone:
        take_out(edit, iri)
    concepts = {iri: each for iri, each in wanted.items() if each.kind == ns.CONCEPT}
    for iri in concepts:
        if not edit.snapshot.is_concept(iri):
            edit.add(iri, ns.TYPE, ns.CONCEPT)
    if edit.remarks:
        listing.remarks.append(
            f"A spreadsheet program seems to have changed {listed(sorted(edit.remarks), most=3)}. "
            "The old values were kept; an xlsx export is safe from this."
        )
    edit.remarks.clear()
    applying.settle_places(edit, concepts, _home(edit))
    if start.subjects() and (listing.stamp or options.partial) and not options.onto:
        for iri in (each for each in concepts if each not in start):
            insert.make_like_its_peers(edit, iri)
            insert.number(edit, iri)
        edit.remarks += gaps.remarks(edit)
    upkeep.tidy(edit, {iri: start[iri] for iri in start.changes_to(edit.snapshot).subjects})
    listing.remarks += edit.remarks


def _has_parent_column(listing: Listing) -> bool:
    return listing.layout in ("parent", "relations")


def _stays(start: Snapshot, iri: str, wanted: Wanted) -> bool:
    """A part's top rows have their parents outside it, and the others may have more there."""
    return set(links(wanted.pairs, ns.BROADER)) <= set(start.parents(iri))


def _home(edit: Edit) -> str | None:
    """The concept scheme that new concepts go into. A first import without one gets one."""
    settings = edit.snapshot.settings
    if (
        not edit.start.subjects()
        and not edit.snapshot.concept_schemes()
        and not edit.snapshot[settings.base]
    ):
        title = Literal(settings.name, suggested_settings(edit.snapshot).language)
        edit.put(settings.base, [(ns.TYPE, ns.CONCEPT_SCHEME), (ns.PREF_LABEL, title)])
    schemes = edit.snapshot.concept_schemes()
    return schemes[0] if len(schemes) == 1 else None


def _levelled(edit: Edit) -> Snapshot:
    """In a strict scheme, a concept that moves to another depth takes the level of that depth."""
    old, new = edit.start, edit.snapshot
    if not new.settings.strict:
        return Snapshot(new.settings, derived.without_levels(new.statements()), new.prefixes)
    for iri in new.concepts():
        level = None if new.is_retired(iri) else new.level(iri)
        if level and derived.level_by_depth(old, iri) != derived.level_by_depth(new, iri):
            edit.put(iri, new[iri] - {LEVEL_TYPES[level]} | {(ns.TYPE, ns.CONCEPT)})
    return Snapshot(new.settings, derived.with_levels(new, new), new.prefixes)


def _suggest_settings(snapshot: Snapshot, listing: Listing, options: ImportOptions) -> None:
    own, suggested = snapshot.settings, suggested_settings(snapshot)
    has_ids = any(entry.id for entry in listing.entries if entry.kind == ns.CONCEPT)
    snapshot.settings = replace(suggested, base=own.base, ids=suggested.ids if has_ids else own.ids)
    used = {
        ns.split(leaf)[0]
        for subject, pairs in snapshot.descriptions()
        for leaf in (subject, *(x for p, v in pairs for x in (p, *leaves(v))))
        if isinstance(leaf, str)
    }
    snapshot.prefixes |= {
        n: iri for n, iri in listing.prefixes.items() if ns.split(iri + "x")[0] in used
    }
    if listing.assumes_language and not options.lang:
        listing.remarks.append(
            Message(
                f"Labels with no language in their header were taken as {own.language}. ",
                Option("lang"),
                " names another. Once the file is imported, first run ",
                Command("schemes remove", own.name),
                ".",
            )
        )
    listing.remarks += advice_on_levels(snapshot, options)
    if (
        suggested.order == "label"
        and not listing.stamp
        and _has_own_order(snapshot, listing.entries)
    ):
        listing.remarks.append(
            Message(
                "The order of the file is not kept: siblings are sorted by label. For an order "
                "of your own, give them notations, or use ",
                Command("reorder", Fill("X"), before=Fill("Y")),
                ".",
            )
        )


def _has_own_order(snapshot: Snapshot, entries: list[SheetRow]) -> bool:
    siblings: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for iri in dict.fromkeys(entry.iri for entry in entries if entry.kind == ns.CONCEPT):
        siblings[tuple(snapshot.parents(iri))].append(iri)
    return any(found != ordered(snapshot, found) for found in siblings.values())
