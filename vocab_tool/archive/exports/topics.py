"""What records are about: concepts of the schemes, and index terms that are none yet."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from vocab_tool.archive import addresses
from vocab_tool.archive.agents import names
from vocab_tool.model import labels
from vocab_tool.model import namespaces as ns
from vocab_tool.model.terms import Literal, links, text
from vocab_tool.queries.schemes import Schemes

PLACE, GENRE, SUBJECT = "place", "genre", "subject"
_DEGREES = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?")


@dataclass(frozen=True)
class Topic:
    iri: str
    label: str
    is_place: bool = False
    labels: tuple[Literal, ...] = ()
    other_labels: tuple[Literal, ...] = ()
    broader: tuple[str, ...] = ()
    # Addresses of the same thing elsewhere, and of close ones.
    same_as: tuple[str, ...] = ()
    close_to: tuple[str, ...] = ()
    latitude: str = ""
    longitude: str = ""


class Topics:
    """Hands out topics and remembers them, with all that lies above them."""

    def __init__(self, base: str, schemes: Schemes) -> None:
        self.known: dict[str, Topic] = {}
        self.schemes = schemes
        self._base = base

    def concept(self, iri: str, name: str = "") -> Topic:
        waiting = [iri]
        while waiting:
            if (each := waiting.pop()) not in self.known:
                self.known[each] = self._described(each) or Topic(each, name or ns.local_id(each))
                waiting += self.known[each].broader
        return self.known[iri]

    def covering(self, iri: str) -> list[Topic]:
        """The topic, the concept that succeeded it, and all that lies above them."""
        fate = self.schemes.fates.get(iri)
        found = [iri, *([fate.successor] if fate and fate.successor else [])]
        for each in found:
            found += [parent for parent in self.concept(each).broader if parent not in found]
        return [self.known[each] for each in found]

    def is_concept(self, iri: str) -> bool:
        return self.schemes.home(iri) is not None

    def term(
        self, name: str, kind: str, address: str = "", position: Sequence[str] = ("", "")
    ) -> Topic:
        """A concept if the address is one's, else a topic of its own."""
        if address and self.is_concept(address):
            return self.concept(address)
        is_place = kind == PLACE
        key = names.digest(address) if address else names.local_name(name)
        iri = f"{self._base}{'place' if is_place else 'term'}/{key}"
        if iri not in self.known or (position[0] and not self.known[iri].latitude):
            self.known[iri] = Topic(
                iri,
                name or address,
                is_place,
                labels=(Literal(name or address),),
                same_as=(address,) if address else (),
                latitude=position[0],
                longitude=position[1],
            )
        return self.known[iri]

    def mark_as_place(self, iri: str) -> None:
        """A finding aid's <geogname> says that a concept is a place, in whatever scheme."""
        topic = self.concept(iri)
        if not topic.is_place:
            self.known[iri] = replace(topic, is_place=True)

    def _described(self, iri: str) -> Topic | None:
        """A concept that has left is described as it last was."""
        if not (history := self.schemes.home(iri)):
            return None
        snapshot = self.schemes.snapshot_with(iri, history)
        pairs = snapshot[iri]
        same = sorted(
            {
                addresses.address(a) or a
                for p in (ns.SAME_AS, ns.EXACT_MATCH)
                for a in links(pairs, p)
            }
        )
        position = [text(pairs, ns.WGS84 + "lat"), text(pairs, ns.WGS84 + "long")]
        latitude, longitude = position if all(map(_DEGREES.fullmatch, position)) else ("", "")
        in_gazetteer = any(map(addresses.in_gazetteer, same))
        label = self.schemes.label(iri)
        preferred = {each.lang: each for each in labels.labels(snapshot, iri)}
        return Topic(
            iri,
            label,
            is_place=history in self.schemes.of_places or in_gazetteer or bool(latitude),
            labels=tuple(preferred.values()) or (Literal(label),),
            other_labels=tuple(labels.labels(snapshot, iri, ns.ALT_LABEL)),
            broader=tuple(snapshot.parents(iri)),
            same_as=tuple(same),
            close_to=tuple(links(pairs, ns.CLOSE_MATCH)),
            latitude=latitude,
            longitude=longitude,
        )
