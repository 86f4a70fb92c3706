"""Who may do what, where the workspace is shared through the editor."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

from vocab_tool.errors import BadInput, Refused
from vocab_tool.model import fields
from vocab_tool.model import namespaces as ns
from vocab_tool.model.changeset import Changeset
from vocab_tool.model.labels import behind
from vocab_tool.model.languages import is_form_of
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import Literal, Term, language_tag
from vocab_tool.model.wording import listed, quoted
from vocab_tool.storage.config import NAME, Config
from vocab_tool.storage.files import FOLDER

EVERYONE = "*"
_TEXTS = frozenset({*fields.WORDED, *ns.PLAIN_OF_XL})
_DATES = (ns.MODIFIED, ns.CREATED)


class Role(IntEnum):
    """Each may do what those before it may."""

    READER = 1
    PROPOSER = 2
    TRANSLATOR = 3
    EDITOR = 4
    MANAGER = 5

    @property
    def word(self) -> str:
        return self.name.lower()


class Forbidden(Refused):
    """The person's role does not allow it."""


@dataclass(frozen=True)
class Person:
    """`languages` are those of a translator."""

    name: str
    address: str
    role: Role
    languages: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.name} <{self.address}>"

    def require(self, role: Role) -> None:
        if self.role < role:
            raise Forbidden(
                f"this takes the role {role.word}, and {self.name} has the role {self.role.word}. "
                "Ask a manager of the vocabulary."
            )

    def may_write_in(self, tag: str) -> bool:
        is_own = any(is_form_of(tag, each) for each in self.languages)
        return self.role >= Role.EDITOR or (self.role is Role.TRANSLATOR and is_own)

    def require_for(self, changes: Changeset, old: Snapshot, new: Snapshot) -> None:
        """A translator is judged by the statements that change, whichever verb changes them."""
        self.require(Role.TRANSLATOR)
        if self.role < Role.EDITOR and not all(
            map(self.may_write_in, _languages(changes, old, new))
        ):
            raise Forbidden(
                f"{self.name} may change labels and notes in {listed(self.languages)}, and this "
                "changes more. Propose it instead."
            )


def people(config: Config) -> dict[str, Person]:
    """The table `[people]`, by address in lower case."""
    table = config.tables.get("people", {})
    entries = table.items() if isinstance(table, dict) else [("ada@example.org", None)]
    return {address.lower(): _person(address, entry) for address, entry in entries}


def signed_in(config: Config, address: str) -> Person:
    known = people(config)
    if found := known.get(address.lower()):
        return found
    if other := known.get(EVERYONE):
        return Person(address.partition("@")[0], address, other.role, other.languages)
    raise Forbidden(f"{address} has no role here. Ask a manager of the vocabulary for one.")


def _person(address: str, entry: object) -> Person:
    where = f"{FOLDER}/{NAME}, [people.{quoted(address)}]"
    roles = {role.word: role for role in Role}
    if not isinstance(entry, dict) or entry.keys() - {"name", "role", "languages"}:
        raise BadInput(f"{where} must be a table with a `role`, and maybe `name` and `languages`.")
    role, name = roles.get(str(entry.get("role")).lower()), entry.get("name")
    if role is None:
        raise BadInput(f"{where}: `role` must be {listed(map(quoted, roles), 'or')}.")
    tags = entry.get("languages", [])
    if not isinstance(tags, list) or bool(tags) != (role is Role.TRANSLATOR):
        raise BadInput(f'{where}: a translator, and no other role, has languages = ["de"].')
    if not isinstance(name, str | None) or any(c in "<>" or c < " " for c in name or ""):
        raise BadInput(f'{where}: write the name alone, like name = "Ada Byron".')
    try:
        languages = tuple(language_tag(str(tag)) for tag in tags)
    except BadInput as error:
        raise error.within(f"{where}: ") from None
    return Person(name or address.partition("@")[0], address, role, languages)


def _languages(changes: Changeset, old: Snapshot, new: Snapshot) -> Iterator[str]:
    """That of each statement that comes or goes. Empty for one that is no label or note."""
    for snapshot, side in ((old, changes.deleted), (new, changes.inserted)):
        for subject, pairs in side.items():
            own = _is_text(snapshot, subject) and _language(snapshot, subject)
            for predicate, value in pairs:
                if predicate in _TEXTS:
                    yield _language(snapshot, value)
                elif own or not (predicate == ns.MODIFIED and subject in old and subject in new):
                    is_part = predicate in (ns.TYPE, ns.LITERAL_FORM, ns.VALUE, *_DATES)
                    yield own if own and is_part else ""


def _is_text(snapshot: Snapshot, subject: str) -> bool:
    """Whether it is a SKOS-XL label, or a note that is a resource of its own."""
    has_text = any(predicate in (ns.LITERAL_FORM, ns.VALUE) for predicate, _ in snapshot[subject])
    return has_text and not snapshot.is_concept(subject)


def _language(snapshot: Snapshot, value: Term) -> str:
    if isinstance(value, Literal):
        return value.lang
    inner = behind(snapshot, value)
    texts = (x for p, x in inner if p in (ns.LITERAL_FORM, ns.VALUE) and isinstance(x, Literal))
    tags = {text.lang for text in texts}
    return tags.pop() if len(tags) == 1 else ""
