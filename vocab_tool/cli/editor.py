"""editor."""

import os
import threading
from pathlib import Path
from typing import Annotated

import typer

from vocab_tool.cli import output
from vocab_tool.cli.options import flag, option
from vocab_tool.cli.share import require_serve_extra
from vocab_tool.errors import Refused
from vocab_tool.workspace import access
from vocab_tool.workspace.store import Store

_LOOPBACK = "127.0.0.1"
# A browser keeps collected edits by port, so the same one is tried first.
_USUAL_PORT = 8010


def editor(
    port: Annotated[
        int | None,
        typer.Option(
            metavar="N", min=0, max=65535, help=f"Default: {_USUAL_PORT} if free. 0 takes any."
        ),
    ] = None,
    no_browser: Annotated[bool, flag("--no-browser", "Only print the address.")] = False,
    behind_proxy: Annotated[
        str | None, option("URL", "Share it through the sign-in proxy at this address.")
    ] = None,
) -> None:
    """Do every job in the browser. It starts in an empty folder too."""
    require_serve_extra("editor")
    from vocab_tool.web.editor import app, gate
    from vocab_tool.web.server.app import address, listen

    here, shared = Path.cwd(), None
    if behind_proxy:
        shared = gate.Shared.behind(behind_proxy, os.environ.pop(gate.SECRET_VARIABLE, ""))
        if not access.people(Store.required(here, output.remark).config()):
            raise Refused(
                'nobody has a role yet. Add [people."ada@example.org"] and role = "manager" to '
                "systematics/config.toml."
            )
    store = Store.around(here, output.remark)
    try:
        listener = listen(_LOOPBACK, _USUAL_PORT if port is None else port)
    except Refused as error:
        if port is None and not shared:
            listener = listen(_LOOPBACK, 0)
        else:
            raise Refused(f"{error.message.parts[0]}--port.") from None
    # A question for a password would wait in a terminal that nobody looks at.
    os.environ.setdefault("GIT_TERMINAL_PROMPT", "0")
    door = shared or gate.Alone(listener.getsockname()[1])
    if isinstance(door, gate.Alone):
        output.say(f"The editor is at {address(listener)}?token={door.token}")
        output.remark("Only this machine can reach it, with that address. Ctrl+C stops it.")
        if not no_browser:
            import webbrowser

            page = f"{address(listener)}?token={door.ticket}"
            threading.Thread(target=webbrowser.open, args=[page], daemon=True).start()
    else:
        output.say(f"The editor waits for its proxy at {address(listener)}")
    app.run(store.root if store else here, door, listener)
