"""Reading a written site, and talking to servers on loopback."""

import json
import threading
import urllib.error
import urllib.request
from contextlib import contextmanager
from dataclasses import dataclass
from http.server import ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urlencode, urljoin, urlsplit

import lxml.html

from tests.archive.authorities import dates, eac
from tests.archive.finding_aids import fonds_file, item
from vocab_tool.cli import main

MARKUP = "</script><b>x"
SCRIPT = "javascript:alert(1)"


def run(folder, *arguments):
    assert main(["-C", str(folder), *map(str, arguments)]) == 0


def fill_archive():
    """Give the example in the current folder releases, agents, and texts that look like code."""
    markup = MARKUP.replace("<", "&lt;")
    run(".", "release")
    run(".", "add-keyword", MARKUP, "--under", "police", "-m", MARKUP)
    run(".", "edit", MARKUP, "--definition", MARKUP, "--alt", f"alt {MARKUP}", "--note", SCRIPT)
    run(".", "add-keyword", "مخفر الشرطة", "--under", "police", "--lang", "ar")
    run(".", "rename", "prison", "gaol")
    run(".", "merge", "police raid", "--into", "criminal police")
    run(".", "move", "amnesty", "--to", "courts")
    run(".", "release", "2.0")
    scan = f'<dao href="{SCRIPT}"/>'
    secret = item("secret", "Informers", audience="internal", more=item("list", "Names"))
    parts = item("odd", markup, did=scan, terms=f"<subject>{markup}</subject>") + secret
    creator = "<origination><persname>Doe, Jane</persname></origination>"
    run(".", "records", "import", fonds_file(parts, did=creator), "--include-internal")
    relation = (
        f'<cpfRelation cpfRelationType="family" xlink:href="{SCRIPT}">'
        f"<relationEntry>{markup}</relationEntry></cpfRelation>"
    )
    life = f"<existDates>{dates(1850, 1949)}</existDates>"
    run(".", "agents", "import", eac(description=life, relations=relation))
    run(".", "agents", "add-role", "P1", "judge", "--from", "1900", "--until", "1924")


def page(path):
    return lxml.html.fromstring(Path(path).read_bytes())


def texts(element, path):
    return [" ".join(each.text_content().split()) for each in element.xpath(path)]


def fact(element, name):
    return texts(element, f'//dt[.="{name}"]/following-sibling::dd')


def broken_links(folder):
    """Names are compared as they are spelt, whatever the disk makes of their case."""
    top = "https://site.test/sub/"
    files = {p.relative_to(folder).as_posix() for p in Path(folder).rglob("*") if p.is_file()}
    found = []
    for name in sorted(name for name in files if name.endswith(".html")):
        document = page(Path(folder, name))
        own = '//a[not(@class="outside")]/@href | //link/@href | //@src | //@data-href'
        for link in set(document.xpath(own)):
            target = urljoin(top + name, link).partition("#")[0]
            if unquote(target.removeprefix(top)) not in files:
                found.append((name, link))
    return found


@dataclass
class Reply:
    status: int
    headers: object
    text: str

    @property
    def json(self):
        return json.loads(self.text)


class _Staying(urllib.request.HTTPRedirectHandler):
    def redirect_request(self, *_):
        return None


def fetch(url, *, form=None, body=None, method=None, headers=None, **query):
    assert urlsplit(url).hostname == "127.0.0.1"
    data = urlencode(form).encode() if form else body
    address = url + (f"?{urlencode(query)}" if query else "")
    request = urllib.request.Request(address, data, headers or {}, method=method)
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}), _Staying)
    try:
        reply = opener.open(request, timeout=120)
    except urllib.error.HTTPError as error:
        reply = error
    with reply:
        return Reply(reply.status, reply.headers, reply.read().decode())


@contextmanager
def listening(handler):
    """The address of a small server of the test's own."""
    quiet = type("Quiet", (handler,), {"log_message": lambda *_: None})
    with ThreadingHTTPServer(("127.0.0.1", 0), quiet) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()
