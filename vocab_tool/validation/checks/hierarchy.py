"""Checks of parents and children, top concepts, concept schemes and collections."""

from collections.abc import Iterator
from functools import cache

from vocab_tool.messages import Command, Fill, Part
from vocab_tool.model import namespaces as ns
from vocab_tool.validation.findings import Fault, View, by_hand
from vocab_tool.validation.survey import (
    DIRECT,
    GROUPINGS,
    HIERARCHY,
    MAPPED,
    NONE,
    SEMANTIC,
    TRANSITIVE,
    Survey,
)

_MARK_TOPS = Command("fix", only="top-concepts")


def cycles(view: View) -> Iterator[Fault]:
    survey = view.survey
    upward, mapped = survey.upward(*HIERARCHY), survey.upward(MAPPED)
    for cycle in survey.ancestry(*HIERARCHY).cycles:
        members = set(cycle)
        steps = sorted((child, parent) for child in cycle for parent in upward[child] & members)
        others = "others" if len(cycle) > 2 else "other"
        message = f"{view.names(cycle)} are each below the {others}"
        if len(cycle) == 1:
            message = f"{view.name(cycle[0])} is its own parent"
        remedy: Part = Command("fix", only="cycles")
        for child, parent in steps:
            if parent in mapped.get(child, NONE):
                message += ", through a broad or narrow match"
                remedy = _unmap(view, child, parent)
                break
        concept = next((iri for iri in cycle if iri in survey.concepts), cycle[0])
        yield Fault(concept, message, remedy, sorted(members - {concept}), steps)


def no_level(view: View) -> Iterator[Fault]:
    snapshot = view.snapshot
    if not snapshot.settings.strict:
        return
    for iri in view.survey.live:
        if not snapshot.level(iri):
            yield Fault(
                iri,
                f"{view.name(iri)} is neither a category, a subcategory nor a keyword",
                by_hand("give it one of ArDO's three classes"),
            )


def redundant_links(view: View) -> Iterator[Fault]:
    survey = view.survey
    ancestry, direct = survey.ancestry(DIRECT, MAPPED), survey.ancestry(DIRECT)
    for child, parents in survey.upward(DIRECT, MAPPED).items():
        if len(parents) < 2 or ancestry.is_in_cycle(child):
            continue
        stated = survey.upward(DIRECT).get(child, NONE)
        repairable = direct.implied(stated)
        for upper, lower in (ancestry.implied(parents) | repairable).items():
            remedy: Part = Command("fix", only="redundant-links")
            if upper not in stated:
                remedy = _unmap(view, child, upper)
            elif upper not in repairable:
                remedy = Command("remove-parent", view.short(child), view.short(upper))
            yield Fault(
                child,
                f"{view.name(child)} is directly under {view.name(upper)}, and also below it "
                f"through {view.name(lower)}",
                remedy,
                [upper],
                mild=upper not in repairable,
            )


def unbacked(survey: Survey) -> list[tuple[str, str]]:
    """The transitive links, lower end first, that no line of parents bears out."""
    return [
        (lower, upper)
        for lower, uppers in survey.upward(TRANSITIVE).items()
        for upper in uppers
        if not survey.ancestry(DIRECT).is_above(upper, lower)
    ]


def only_transitive(view: View) -> Iterator[Fault]:
    for lower, upper in unbacked(view.survey):
        yield Fault(
            lower,
            f"{view.name(lower)} is below {view.name(upper)} only by a transitive link, which no "
            "tree shows",
            Command("add-parent", view.short(lower), view.short(upper)),
            [upper],
        )


def missing_parents(view: View) -> Iterator[Fault]:
    for child, _, parent in view.survey.links(ns.BROADER):
        if view.survey.is_missing(parent):
            yield Fault(
                child,
                f"{view.name(child)} has the parent {view.snapshot.short(parent)}, which does not "
                "exist",
                Command("remove-parent", view.short(child), view.short(parent)),
                [parent],
            )


def retired_parents(view: View) -> Iterator[Fault]:
    is_retired = cache(view.snapshot.is_retired)
    for child, _, parent in view.survey.links(ns.BROADER):
        if is_retired(parent) and child in view.survey.live:
            yield Fault(
                child,
                f"{view.name(child)} is in use, but its parent {view.name(parent)} is retired",
                Command("move", view.short(child), from_=view.short(parent), to=Fill("PARENT")),
                [parent],
            )


def used_as_another_class(view: View) -> Iterator[Fault]:
    """S9 and S37, where a property's domain or range gives the second class."""
    survey, snapshot = view.survey, view.snapshot
    typed = frozenset((ns.TYPE, kind) for kind in GROUPINGS)
    for subject, predicate, value in survey.links(*SEMANTIC):
        for end, other in ((subject, value), (value, subject)):
            if (kinds := typed & snapshot[end]) and not snapshot.is_concept(end):
                yield Fault(
                    end,
                    f"{view.name(end)} is a {GROUPINGS[min(kinds)[1]]}, but skos:"
                    f"{ns.local_id(predicate)} joins it with {view.name(other)} as if it were a "
                    "concept",
                    by_hand("remove the link"),
                    [other],
                )
    for home in NONE.union(*survey.homes.values()):
        word = "concept" if home in survey.described else survey.groupings.get(home)
        if word and (ns.TYPE, ns.CONCEPT_SCHEME) not in snapshot[home]:
            message = f"{view.name(home)} is a {word}, but is used as a concept scheme"
            yield Fault(home, message, by_hand("correct the links to it"), mild=True)


def no_top_concept(view: View) -> Iterator[Fault]:
    survey = view.survey
    repairable = {home for _, home in unmarked_tops(survey)}
    for home in survey.schemes.difference(*survey.tops.values()):
        yield Fault(
            home,
            f"the concept scheme {view.name(home)} has no top concept",
            _MARK_TOPS if home in repairable else by_hand("add skos:hasTopConcept"),
        )


def unmarked_tops(survey: Survey) -> Iterator[tuple[str, str]]:
    """Each concept in use that has no parent here, with a concept scheme that does not list it."""
    parents = survey.upward(DIRECT)
    only_scheme = survey.schemes if len(survey.schemes) == 1 else NONE
    for iri in survey.live & survey.described:
        if not any(p in survey.concepts or survey.is_missing(p) for p in parents.get(iri, NONE)):
            for home in survey.homes.get(iri, only_scheme):
                if home in survey.schemes and home not in survey.tops.get(iri, NONE):
                    yield iri, home


def loose_concepts(view: View) -> Iterator[Fault]:
    survey = view.survey
    topped = NONE.union(*survey.tops.values())
    for iri, home in unmarked_tops(survey):
        # The others are reported as orphans, or with their concept scheme.
        if home in topped and iri in survey.linked:
            yield Fault(
                iri,
                f"{view.name(iri)} has no parent, and is no top concept of {view.name(home)}",
                _MARK_TOPS,
                [home],
                mild=iri in survey.tops,
            )


def top_concepts_with_parents(view: View) -> Iterator[Fault]:
    survey = view.survey
    upward = survey.upward(DIRECT, TRANSITIVE)
    for top in survey.tops.keys() & upward.keys():
        homes = survey.tops[top]
        inside = [
            parent
            for parent in upward[top]
            if parent in survey.concepts and not homes.isdisjoint(survey.homes.get(parent, homes))
        ]
        yield Fault(
            top,
            f"{view.name(top)} is a top concept, but is below {view.names(inside or upward[top])}",
            Command("remove-parent", view.short(top), view.short(min(inside or upward[top]))),
            mild=not inside,
        )


def _unmap(view: View, child: str, parent: str) -> Part:
    stated_by_child = (ns.BROAD_MATCH, parent) in view.snapshot[child]
    ends = (child, parent) if stated_by_child else (parent, child)
    return Command("unmap", *map(view.short, ends))
