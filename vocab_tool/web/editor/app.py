"""The editor's routes. Every request passes the gate, and works as the person that it names."""

import gc
import hashlib
import json
import secrets
import socket
from collections import defaultdict
from collections.abc import Awaitable, Callable
from contextlib import suppress
from pathlib import Path, PureWindowsPath
from typing import TypeVar

import anyio
import uvicorn
from fastapi import FastAPI, Request, Response
from fastapi.responses import FileResponse, HTMLResponse, JSONResponse, RedirectResponse
from starlette.exceptions import HTTPException

from vocab_tool.errors import BadInput, Conflict, StorageError, SystematicsError
from vocab_tool.model.limits import MEGABYTE, UPLOAD_SIZE
from vocab_tool.model.operations.verbs import Operation
from vocab_tool.reports import diffs
from vocab_tool.web import rendering, translations
from vocab_tool.web.editor import replies
from vocab_tool.web.editor.desk import DOMAIN, Bench, Desk, Values
from vocab_tool.web.editor.gate import Gate
from vocab_tool.web.editor.replies import Json
from vocab_tool.workspace import access
from vocab_tool.workspace.access import Forbidden, Role
from vocab_tool.workspace.exchange.importing import Upload
from vocab_tool.workspace.public_view import fingerprint
from vocab_tool.workspace.writing import creating, operations
from vocab_tool.workspace.writing.write_path import WriteOptions

Result = TypeVar("Result")
_BODY_SIZE = 10 * MEGABYTE
_AT_ONCE = 4
_STATUS: dict[type, int] = {Forbidden: 403, Conflict: 409, StorageError: 503}
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": (
        "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}


class _Office:
    """The benches, of which the one used last is the warmest, and each person's last files."""

    def __init__(self, root: Path) -> None:
        self.root, self.uploads = root, defaultdict[str | None, dict[str, Upload]](dict)
        self._free: list[Bench] = []
        self._seats = anyio.Semaphore(_AT_ONCE)

    async def work(
        self, request: Request, task: Callable[[Desk], Result], body: object = None
    ) -> Result:
        def run(bench: Bench) -> Result:
            address, store = request.state.address, bench.store
            bench.remarks.clear()
            store.act_for(access.signed_in(store.config(), address) if address else None)
            return task(Desk(bench, _language(request), Values(body), self.uploads[address]))

        async with self._seats:
            bench = self._free.pop() if self._free else Bench(self.root)
            # One that was made before the workspace has no index.
            is_lasting = creating.exists(bench.store)
            try:
                return await anyio.to_thread.run_sync(run, bench)
            finally:
                if is_lasting:
                    self._free.append(bench)


def application(root: Path, gate: Gate) -> FastAPI:
    app, office = FastAPI(openapi_url=None), _Office(root)
    folders = (rendering.ASSETS, Path(__file__).parent / "assets")
    assets = {path.name: path for folder in folders for path in folder.iterdir()}
    for kind in (SystematicsError, HTTPException):
        app.add_exception_handler(kind, _failure)

    @app.middleware("http")
    async def guard(request: Request, then: Callable[[Request], Awaitable[Response]]) -> Response:
        try:
            request.state.address = gate.admit(request)
            response = await then(request)
        except HTTPException as error:
            response = _failure(request, error)
        response.headers.update(_HEADERS)
        return response

    @app.get("/")
    async def front(request: Request) -> Response:
        if cookie := gate.cookie_for(request):
            response = RedirectResponse("./", 303)
            response.set_cookie(*cookie, httponly=True, samesite="lax")
            return response

        def page(desk: Desk) -> str:
            # Names what a browser keeps, so that a draft stays with its workspace and its person.
            owner = hashlib.sha256(f"{root} {request.state.address}".encode(errors="replace"))
            return replies.filled(
                "frame", desk.language, owner=owner.hexdigest()[:16], limit=UPLOAD_SIZE
            )

        return HTMLResponse(await office.work(request, page))

    @app.get("/assets/{name}")
    async def asset(name: str) -> Response:
        if name not in assets:
            raise HTTPException(404, "There is no such file.")
        return FileResponse(assets[name], media_type=_TYPES.get(assets[name].suffix))

    @app.get("/state")
    async def state(request: Request) -> Json:
        """Changes with the workspace, so that open pages notice other people's work."""
        found = await office.work(request, lambda desk: repr(fingerprint(desk.store)))
        return {"stamp": hashlib.sha256(found.encode(errors="replace")).hexdigest()}

    @app.put("/upload")
    async def upload(request: Request) -> Json:
        """It takes the place of the person's earlier files, unless it is one `more` of them."""
        await office.work(request, lambda desk: desk.store.require(Role.EDITOR))
        name = PureWindowsPath(request.query_params.get("name", "")).name.lstrip("-") or "upload"
        key, data = secrets.token_hex(8), await _bytes(request, UPLOAD_SIZE)
        earlier = office.uploads[request.state.address] if "more" in request.query_params else {}
        if len(data) + sum(len(each.data) for each in earlier.values()) > UPLOAD_SIZE:
            raise _too_large(UPLOAD_SIZE)
        office.uploads[request.state.address] = earlier | {key: Upload(name, data)}
        return {"file": key}

    @app.post("/api/operations")
    async def write(request: Request) -> Response:
        body = await _json(request)
        return _reply(await office.work(request, lambda desk: _performed(desk, body)))

    @app.post("/{kind}/{name}")
    async def ask(request: Request, kind: str, name: str) -> Response:
        reply = {"part": replies.part, "dialog": replies.dialog, "job": replies.job}.get(kind)
        if reply is None:
            raise HTTPException(404, "There is no such address.")
        return _reply(await office.work(request, lambda d: reply(d, name), await _json(request)))

    return app


def run(root: Path, gate: Gate, listener: socket.socket) -> None:
    config = uvicorn.Config(
        application(root, gate), log_level="warning", server_header=False, proxy_headers=False
    )
    # The command seldom collects cycles. This process lasts, and suggestions leave large ones.
    gc.set_threshold(200_000, 2, 2)
    with listener, suppress(KeyboardInterrupt):
        uvicorn.Server(config).run([listener])


def _performed(desk: Desk, body: object) -> Json:
    types = {"scheme": str, "base": str, "message": str, "dry_run": bool, "operations": list}
    if not isinstance(body, dict) or not body.get("operations"):
        raise BadInput(
            'send an object with a list of operations, like {"operations": [{"verb": …}]}.'
        )
    for key, value in body.items():
        if key not in types:
            raise BadInput(f"there is no key `{key}`. There are {', '.join(types)}.")
        if not isinstance(value, types[key]) and value is not None:
            word = {str: "text", bool: "true or false", list: "a list"}[types[key]]
            raise BadInput(f"`{key}` takes {word}.")
    options = WriteOptions(
        body.get("message"), dry_run=bool(body.get("dry_run")), base=body.get("base")
    )
    wanted = list(map(Operation.from_json, body["operations"]))
    outcome = operations.perform_all(desk.store, body.get("scheme"), wanted, options)
    return {"version": outcome.version, "changes": diffs.as_json(outcome.diff)["changes"]}


def _too_large(limit: int) -> HTTPException:
    return HTTPException(413, f"That is larger than the limit of {limit // MEGABYTE} MB.")


async def _bytes(request: Request, limit: int) -> bytes:
    if Values(dict(request.headers)).number("content-length") > limit:
        raise _too_large(limit)
    data = bytearray()
    async for piece in request.stream():
        data += piece
        if len(data) > limit:
            raise _too_large(limit)
    return bytes(data)


async def _json(request: Request) -> object:
    try:
        found = json.loads(await _bytes(request, _BODY_SIZE))
        json.dumps(found, ensure_ascii=False).encode()  # fails on half of a surrogate pair
    except (ValueError, RecursionError):
        raise BadInput("the request is not JSON in UTF-8.") from None
    return found


def _reply(content: Json) -> Response:
    return Response(json.dumps(content), media_type="application/json")


def _language(request: Request) -> str:
    return translations.preferred(DOMAIN, request.headers.get("accept-language", ""))


def _failure(request: Request, error: Exception) -> Response:
    content: Json = {"error": str(getattr(error, "detail", error))}
    if isinstance(error, HTTPException):
        status = error.status_code
    else:
        status = _STATUS.get(type(error), 422)
        assert isinstance(error, SystematicsError)
        content |= {"candidates": error.candidates, "clashes": list(map(vars, error.clashes))}
    if request.method == "GET" and "text/html" in request.headers.get("accept", ""):
        return HTMLResponse(
            replies.filled("closed", _language(request), text=content["error"]), status
        )
    return JSONResponse(content, status)
