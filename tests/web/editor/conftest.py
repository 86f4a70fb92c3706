import http.client
import json
import os
import subprocess
import sys
from contextlib import ExitStack
from urllib.parse import quote, urlsplit

import pytest

from tests.support import PROJECT

SECRET = "a-secret-of-the-proxy-0123456789abcdef"
PEOPLE = """
[people."rea@example.org"]
role = "reader"
[people."pro@example.org"]
role = "proposer"
[people."tra@example.org"]
role = "translator"
languages = ["de"]
[people."edi@example.org"]
name = "Edith Ebert"
role = "editor"
[people."man@example.org"]
role = "manager"
"""


class Editor:
    """The real command. `headers` go with every request."""

    def __init__(self, process):
        self.process, self.address = process, process.stdout.readline().split()[-1]
        parts = urlsplit(self.address)
        self.port, self.token = parts.port, parts.query.removeprefix("token=")
        self.headers = {"Authorization": f"Bearer {self.token}"}

    def signed_in(self, name):
        self.headers = {
            "Host": "vocabulary.example.org",
            "X-Proxy-Secret": SECRET,
            "X-Forwarded-Email": f"{name}@example.org",
        }
        return self

    def request(self, method, path, body=None, headers=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        data = body if isinstance(body, bytes | None) else json.dumps(body).encode()
        connection.request(method, path, data, self.headers if headers is None else headers)
        with connection.getresponse() as response:
            text = response.read().decode()
        connection.close()
        is_json = response.getheader("Content-Type") == "application/json"
        return response.status, json.loads(text) if is_json else text, response.headers

    def write(self, *operations, **more):
        return self.request("POST", "/api/operations", {"operations": operations, **more})[:2]

    def upload(self, name, data):
        return self.request("PUT", f"/upload?name={quote(name)}", data)[1]

    def ask(self, kind, name, /, state=None, draft=None, **values):
        body = {"state": state, "values": values, "draft": draft}
        return self.request("POST", f"/{kind}/{quote(name)}", body)[:2]


@pytest.fixture
def start(folder):
    with ExitStack() as stack:

        def started(root=folder, *options):
            command = [sys.executable, "-m", "vocab_tool", "-C", root, "editor", "--no-browser"]
            environment = {"PYTHONPATH": str(PROJECT), "SYSTEMATICS_PROXY_SECRET": SECRET}
            process = subprocess.Popen(
                [*command, "--port", "0", *options],
                stdout=subprocess.PIPE,
                text=True,
                env=os.environ | environment,
            )
            stack.enter_context(process)
            stack.callback(process.kill)
            return Editor(process)

        yield started


@pytest.fixture
def team(archive, folder, cli):
    with (folder / "systematics" / "config.toml").open("a") as config:
        config.write(PEOPLE)
    cli("commit")


@pytest.fixture
def shared(team, folder, start):
    return start(folder, "--behind-proxy", "https://vocabulary.example.org")
