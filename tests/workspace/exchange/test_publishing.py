"""`publish` and `--endpoint`, against real Oxigraph and Virtuoso servers on loopback."""

import base64
import socket
from http.server import BaseHTTPRequestHandler

import pytest

from tests.archive.finding_aids import JOANA, fonds_file, item
from tests.support import SUBJECTS, git
from tests.web.sites import fetch, listening
from vocab_tool.workspace.reading.questions import questions

ROOT = f"{SUBJECTS}graph/"
EXAMPLES = {
    "record": "Metal workers' strike in Berlin",
    "concept": "police",
    "image": "pickets.jpg",
    "place": "Berlin",
    "category-or-subcategory": "Justice and Law Enforcement",
    "subcategory-or-category": "police",
    "words": "photo",
    "subject": "police",
    "agents": "Doe, Jane",
    "named-place": "Prussia",
    "role": "judge",
    "agent-or-place": "Doe, Jane",
}
OPTIONAL = {
    "X": [EXAMPLES["record"]],
    "WITHIN": [EXAMPLES["record"], "Print"],
    "FROM": ["1920"],
    "UNTIL": ["1921"],
    "DATE": ["1910", "1950"],
    "AUTHORITY": ["gnd"],
}
OTHERS = {"concept": ["strike", "criminal police", "Justice and Law Enforcement"]}


@pytest.fixture(params=["oxigraph", "virtuoso"])
def either(request, monkeypatch):
    """The command that loads a store, and the options that ask it."""
    url = request.getfixturevalue(request.param)
    if request.param == "oxigraph":
        return ["publish", url + "/store", "--force"], ["--endpoint", url + "/query"]
    monkeypatch.setenv("SYSTEMATICS_STORE_USER", "dba")
    monkeypatch.setenv("SYSTEMATICS_STORE_PASSWORD", "dba")
    return ["publish", url + "/sparql-graph-crud-auth", "--force"], ["--endpoint", url + "/sparql"]


@pytest.fixture
def store(oxigraph):
    assert fetch(oxigraph + "/update", form={"update": "DROP ALL"}).status == 204
    return oxigraph


def graphs_in(store):
    reply = fetch(store + "/query", query="SELECT DISTINCT ?g { GRAPH ?g { ?s ?p ?o } }")
    return {row["g"]["value"].removeprefix(ROOT) for row in reply.json["results"]["bindings"]}


def sent(result):
    return {line[2:].removeprefix(ROOT) for line in result.out.splitlines() if line[0] == ">"}


def relay(store, refusal):
    """A handler that passes requests on to the store, unless `refusal` gives a status."""

    class Relay(BaseHTTPRequestHandler):
        def do_GET(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0))) or None
            if status := refusal(self):
                return self.send_error(status)
            headers = {k: v for k, v in self.headers.items() if k in ("Accept", "Content-Type")}
            reply = fetch(store + self.path, body=body, method=self.command, headers=headers)
            self.send_response(reply.status)
            self.send_header("Content-Type", reply.headers.get_content_type())
            self.end_headers()
            return self.wfile.write(reply.text.encode())

        do_PUT = do_POST = do_DELETE = do_GET

    return Relay


def test_every_question_gives_the_same_rows_through_the_store(archive, cli, either):
    cli("records", "remove", "town")
    cli("records", "import", "town.xml")  # without the internal records
    # Several values fit "photo", and every store must pick the same.
    kinds = ("photo paper", "Photographs", "a photo", "Ölphoto")
    facets = "".join(f"<physfacet>{x}</physfacet><genreform>{x}</genreform>" for x in kinds)
    canvas = f"<physdesc>{facets}</physdesc>"
    cli("records", "import", fonds_file(JOANA + item("print", "Print", did=canvas), id="parish"))
    cli("records", "extract", "baptisms-pt")
    cli("agents", "add-role", "P1", "witness", "--source", "A letter")
    cli("add-keyword", "patrol", "--under", "police")
    publish, there = either
    cli(*publish)
    unanswered = []
    for question in questions():
        kinds = question.arguments
        needed = {name: EXAMPLES[kinds[name]] for name in kinds if name not in question.optional}
        changes = [{name: value} for name in question.optional for value in OPTIONAL[name]]
        changes += ({name: value} for name in needed for value in OTHERS.get(kinds[name], ()))
        for change in ({}, *changes):
            given = (f"{name}={value}" for name, value in (needed | change).items())
            asking = ["cq", question.name, *given, "--format", "json"]
            for more in ([], ["--at", "1.0", "--lang", "de"]) if "$AT" in question.query else [[]]:
                here = cli(*asking, *more).json
                assert cli(*asking, *more, *there).json == here, asking
                unanswered += [] if here or change else [question.name]
    assert unanswered == []


@pytest.mark.parametrize("options", [[], ["--at", "subjects-v1.0"], ["--all-versions"]])
def test_sparql_gives_the_same_answers_through_the_store(archive, cli, either, options):
    publish, there = either
    cli(*publish, "--all-versions")
    for query in (
        "SELECT ?l (COUNT(?r) AS ?n) { ?c skos:broader subcategory:police ; skos:prefLabel ?l "
        "OPTIONAL { ?r ardo:tagged_with ?c } } GROUP BY ?l ORDER BY STR(?l)",
        "SELECT (COUNT(?c) AS ?n) { ?c a skos:Concept }",
        "# SELECT\nCONSTRUCT WHERE { keyword:prison ?p ?o }",
        "ASK { keyword:police-raid a skos:Concept }",
    ):
        assert cli("sparql", query, *options, *there).out == cli("sparql", query, *options).out


@pytest.mark.parametrize("either", ["virtuoso"], indirect=True)
def test_a_cut_answer_and_a_wrong_password_are_refused(example, cli, either, monkeypatch):
    publish, there = either
    cli(*publish)
    assert "up to date" in cli(*publish[:-1]).out
    assert "short at 1000 rows" in cli("sparql", "SELECT * { ?s ?p ?o }", *there, status=1).err
    monkeypatch.setenv("SYSTEMATICS_STORE_PASSWORD", "wrong")
    assert "Check SYSTEMATICS_STORE_USER" in cli(*publish, status=1).err


@pytest.mark.parametrize(
    ("kind", "body", "missing", "cause"),
    [
        ("application/sparql-results+json", b'{"head": {"vars": []}}', 0, "not answer with RDF"),
        ("text/plain", b"", 0, "not answer with RDF"),
        ("text/turtle", b"<urn:x:a> <urn:x:b> 1 .", 50, "broke its answer off"),
    ],
)
def test_a_reply_that_is_not_understood_is_no_empty_one(example, cli, kind, body, missing, cause):
    class Odd(BaseHTTPRequestHandler):
        def do_POST(self):
            self.rfile.read(int(self.headers["Content-Length"]))
            self.send_response(200)
            self.send_header("Content-Type", kind)
            self.send_header("Content-Length", str(len(body) + missing))
            self.end_headers()
            self.wfile.write(body)

    with listening(Odd) as url:
        assert cause in cli("sparql", "ASK {}", "--endpoint", url, status=1).err


def test_a_password_for_digest_is_never_sent_as_basic(example, cli, monkeypatch):
    seen = []

    class Locked(BaseHTTPRequestHandler):
        def do_GET(self):
            seen.append(self.headers.get("Authorization", "").partition(" ")[0])
            self.send_response(401)
            self.send_header("WWW-Authenticate", 'Basic realm="a"')
            self.send_header("WWW-Authenticate", 'Digest realm="a", nonce="b", qop="auth"')
            self.end_headers()

    monkeypatch.setenv("SYSTEMATICS_STORE_USER", "ann")
    with listening(Locked) as url:
        cli("publish", url, status=1)
    assert seen == ["", "Digest"]


def test_the_server_is_an_endpoint_too(archive, cli, server):
    asking = ["cq", "9", "police", "--format", "json"]
    assert cli(*asking, "--endpoint", server + "/sparql").json == cli(*asking).json


def test_only_the_graphs_that_changed_are_sent(archive, cli, store):
    methods = []
    with listening(relay(store, lambda request: methods.append(request.command))) as url:
        assert "Would send" in cli("publish", url + "/store", "--dry-run").out
        assert methods == ["GET"] and graphs_in(store) == set()
        assert sent(cli("publish", url + "/store")) | {"index"} == graphs_in(store)
        methods.clear()
        assert "up to date" in cli("publish", url + "/store").out
        assert methods == ["GET"]
    cli("add-keyword", "patrol", "--under", "police")
    changed = {"scheme/subjects/current", "scheme/subjects/timeline", "questions/concepts"}
    assert sent(cli("publish", store + "/store")) == changed


def test_graphs_that_are_gone_are_removed_and_foreign_ones_stay(archive, cli, store):
    foreign = "INSERT DATA { GRAPH <urn:x:theirs> { <urn:x:a> <urn:x:b> 1 } }"
    fetch(store + "/update", form={"update": foreign})
    assert "Left out 2 records" in cli("publish", store + "/store").err
    assert "Informers" not in fetch(store + "/store", graph=ROOT + "records/town").text
    git("rm", "systematics/records/town.ttl")
    assert f"- {ROOT}records/town" in cli("publish", store + "/store").out
    assert {"urn:x:theirs", "records/town"} & graphs_in(store) == {"urn:x:theirs"}


def test_a_publication_that_was_broken_off_is_noticed_and_finished(example, cli, store):
    def until_the_records(request):
        return 500 if "records" in request.path else None

    with listening(relay(store, until_the_records)) as url:
        assert "partly updated" in cli("publish", url + "/store", status=1).err
    assert "broken off" in cli("cq", "10", "--endpoint", store + "/query", status=1).err
    assert "records/example" in sent(cli("publish", store + "/store"))
    assert "housing shortage" in cli("cq", "10", "--endpoint", store + "/query").out


def test_a_store_that_is_behind_or_ahead_is_not_taken_for_this_workspace(example, cli, store):
    asking = ["cq", "10", "--endpoint", store + "/query"]
    assert "does not have the scheme" in cli(*asking, status=1).err
    cli("publish", store + "/store")
    cli("add-keyword", "patrol", "--under", "police")
    assert "only up to version 1.0" in cli(*asking, status=1).err
    cli("publish", store + "/store")
    git("reset", "--hard", "HEAD~")
    assert "has a version 1.1" in cli(*asking, status=1).err
    assert "--force" in cli("publish", store + "/store", status=1).err
    cli("publish", store + "/store", "--force")
    assert "housing shortage" in cli(*asking).out


@pytest.mark.parametrize(
    ("settings", "header"),
    [
        ({"TOKEN": "abc"}, "Bearer abc"),
        (
            {"USER": "ann", "PASSWORD": "pä:ss"},
            "Basic " + base64.b64encode("ann:pä:ss".encode()).decode(),
        ),
    ],
)
def test_credentials_come_from_the_environment(example, cli, store, monkeypatch, settings, header):
    def guard(request):
        return None if request.headers["Authorization"] == header else 401

    with listening(relay(store, guard)) as url:
        assert "Set SYSTEMATICS_STORE_USER" in cli("publish", url + "/store", status=1).err
        for name, value in settings.items():
            monkeypatch.setenv(f"SYSTEMATICS_STORE_{name}", value)
        cli("publish", url + "/store")
        assert "housing shortage" in cli("cq", "10", "--endpoint", url + "/query").out
    seen = []
    with listening(
        relay(store, lambda request: seen.append(request.headers["Authorization"]))
    ) as url:
        cli("cq", "10", "--endpoint", url + "/query")
    assert set(seen) == {None}


def test_a_wrong_address_gets_one_message(example, cli, store):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        silent = f"http://127.0.0.1:{closed.getsockname()[1]}/store"
        assert "cannot be reached" in cli("publish", silent, status=1).err
    assert "Graph Store address" in cli("publish", store + "/query", status=1).err
    assert "Graph Store address" in cli("publish", store, status=1).err
    assert "no web address" in cli("publish", "store.ttl", status=1).err
    assert "secret" not in cli("publish", store.replace("//", "//ann:secret@"), status=1).err
    assert "address for queries" in cli("cq", "10", "--endpoint", store + "/store", status=1).err
    assert graphs_in(store) == set()
