"""Proposals on disk. No file is ever changed, so `sync` has nothing to merge.

`_proposals/ID.json` is a proposal, and `_proposals/ID/*.json` are the comments and verdicts on it.
"""

import json
import secrets
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Any

from vocab_tool.errors import StorageError, SystematicsError
from vocab_tool.model.operations.verbs import Operation
from vocab_tool.storage.copies import stems
from vocab_tool.storage.files import FOLDER, PROPOSALS, Files

COMMENT, ACCEPTED, REJECTED, OPEN = "comment", "accepted", "rejected", "open"
_SUFFIX = ".json"


@dataclass(frozen=True)
class Response:
    """A comment or a verdict. `version` is the id of the one that an acceptance made."""

    kind: str
    author: str
    date: datetime
    text: str = ""
    version: str = ""


@dataclass(frozen=True)
class Proposal:
    """`base` is a version's id. `base_sha256` and `effect` show whether it still means the same."""

    id: str
    scheme: str
    base: str
    base_sha256: str
    author: str
    date: datetime
    message: str
    operations: tuple[Operation, ...]
    effect: tuple[str, ...]
    responses: tuple[Response, ...] = ()

    @property
    def state(self) -> str:
        """Where two clones decided otherwise, the version that was made counts."""
        kinds = {response.kind for response in self.responses}
        return next((kind for kind in (ACCEPTED, REJECTED) if kind in kinds), OPEN)


def new_id() -> str:
    return secrets.token_hex(4)


def ids(files: Files) -> list[str]:
    return stems(files, PROPOSALS, _SUFFIX)


def read(files: Files, proposal_id: str) -> Proposal:
    path, folder = f"{PROPOSALS}/{proposal_id}{_SUFFIX}", f"{PROPOSALS}/{proposal_id}"
    responses = []
    try:
        for stem in stems(files, folder, _SUFFIX):
            path = f"{folder}/{stem}{_SUFFIX}"
            found = json.loads(files.read(path) or b"")
            responses.append(Response(**_texts(found, "kind", "author", "text", "version")))
        path = f"{folder}{_SUFFIX}"
        found = json.loads(files.read(path) or b"")
        return Proposal(
            proposal_id,
            **_texts(found, "scheme", "base", "base_sha256", "author", "message"),
            operations=tuple(map(Operation.from_json, found["operations"])),
            effect=tuple(found["effect"]),
            responses=tuple(sorted(responses, key=lambda response: response.date)),
        )
    except (ValueError, KeyError, TypeError, SystematicsError):
        raise StorageError(
            f"{FOLDER}/{path} has been altered, or is of a newer release. "
            f"`git restore {FOLDER}/{path}` brings back the committed file."
        ) from None


def rendered(proposal: Proposal) -> dict[str, bytes]:
    content = {k: v for k, v in vars(proposal).items() if k not in ("id", "responses")}
    content["operations"] = [operation.as_json() for operation in proposal.operations]
    return {f"{PROPOSALS}/{proposal.id}{_SUFFIX}": _json(content)}


def rendered_response(proposal: Proposal, response: Response) -> dict[str, bytes]:
    name = f"{len(proposal.responses) + 1:03}-{new_id()}{_SUFFIX}"
    return {f"{PROPOSALS}/{proposal.id}/{name}": _json(asdict(response))}


def _texts(found: Mapping[str, Any], *keys: str) -> dict[str, Any]:
    date = datetime.fromisoformat(found["date"])
    return {key: str(found[key]) for key in keys} | {
        "date": date if date.tzinfo else date.astimezone()
    }


def _json(content: Mapping[str, object]) -> bytes:
    text = json.dumps(content, ensure_ascii=False, indent=2, default=datetime.isoformat)
    return f"{text}\n".encode()
