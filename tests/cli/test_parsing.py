"""What holds for the arguments of every command."""

import errno
import json
import re
from pathlib import Path

import pytest
import typer

from tests.option_reference import commands
from tests.support import files_of, turtle_file
from vocab_tool.cli import mistakes
from vocab_tool.cli.app import application
from vocab_tool.model.operations.verbs import VERBS

ROOT = typer.main.get_command(application())
COMMANDS = {"": ROOT, **dict(commands(ROOT))}


def single_options(name):
    options = (each for each in COMMANDS[name].params if each.param_type_name == "option")
    return [each.opts for each in options if not each.is_flag and not each.multiple]


def said(result):
    """The message, without the frame around it."""
    return " ".join(re.sub("[│╭╮╰╯─]", " ", result.err).split())


def concept_file(name, label):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    turtle_file(f'ex:{label} a skos:Concept; skos:prefLabel "{label}"@en .', name)


@pytest.fixture
def home(tmp_path, monkeypatch):
    (tmp_path / "home").mkdir()
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.mark.parametrize("name", [name for name in COMMANDS if single_options(name)])
def test_an_option_that_takes_one_value_refuses_two(cli, name):
    for flags in single_options(name):
        refused = cli(*name.split(), flags[0], "1", flags[-1], "2", status=2)
        assert f'{max(flags, key=len)} takes one value, but got "1" and "2".' in said(refused)


@pytest.mark.parametrize("verb", VERBS)
def test_a_line_of_apply_refuses_two_values_too(cli, subjects, verb):
    flag = single_options(verb)[0][0]
    Path("edits.txt").write_text(f"delete strike\n{verb} x {flag}=1 {flag} 2\n")
    assert f"edits.txt, line 2: {flag} takes one value" in said(cli("apply", "edits.txt", status=2))
    assert subjects.version == "1.0"


def test_two_languages_need_two_commands(cli, subjects):
    english, german = ("--lang", "en", "--alt", "Army"), ("--lang", "de", "--alt", "Heer")
    before = files_of()
    assert "a command of its own" in said(cli("edit", "infantry", *english, *german, status=2))
    assert files_of() == before
    assert 'in en "Army" added' in cli("edit", "infantry", *english).out
    assert 'in de "Heer" added' in cli("edit", "infantry", *german).out


def test_what_only_looks_like_two_values_is_taken(cli, subjects):
    cli("edit", "judge", "--lang", "de", "--lang=de", "--alt", "--lang", "--alt", "b", "-mx", "-mx")
    assert '"--lang" and "b" added' in cli("diff").out
    assert "Usage" in cli("edit", "--lang", "de", "--lang", "en", "--help").out


def test_every_path_is_called_file_or_dir_and_so_is_expanded():
    parameters = (each for command in COMMANDS.values() for each in command.params)
    names = {each.metavar.strip("[.]") for each in parameters if hasattr(each.type, "dir_okay")}
    assert names == {"FILE", "DIR"}


@pytest.mark.parametrize(
    ("pattern", "labels"),
    [
        ("parts/*.ttl", "a b"),
        ("parts/?.ttl", "a b"),
        ("parts/[a].ttl", "a"),
        ("parts/**/*.ttl", "a b c d"),
        ("parts/old [1919]/*.ttl", "c d"),
        ("parts/old [1919]/[c].ttl", "d"),
    ],
)
def test_wildcards_name_files(cli, pattern, labels):
    files = {"a": "a", "b": "b", "old [1919]/c": "c", "old [1919]/[c]": "d", "~$a": "lock"}
    for name, label in files.items():
        concept_file(f"parts/{name}.ttl", label)
    cli("import", pattern)
    assert cli("tree").out.split() == labels.split()


def test_a_file_with_a_star_in_its_name_is_just_that_file(cli):
    concept_file("ab.ttl", "b")
    try:
        concept_file("a*.ttl", "a")
    except OSError:
        pytest.skip("this system allows no such name")
    assert cli("validate", "a*.ttl", "--format", "json").json["concepts"] == 1


def test_a_pattern_must_fit_one_file_where_one_is_wanted(cli, subjects):
    assert "*.txt: there is no such file" in cli("apply", "*.txt", status=1).err
    Path("a.txt").write_text("delete strike")
    cli("apply", "*.txt")
    Path("b.txt").write_text("delete judge")
    assert "a.txt and b.txt. Name one" in said(cli("apply", "*.txt", status=2))


def test_a_name_that_windows_calls_invalid_is_no_such_file(cli, monkeypatch):
    stat = Path.stat

    def as_on_windows(path, **options):
        if "*" in path.name:
            raise OSError(errno.EINVAL, "The filename syntax is incorrect")
        return stat(path, **options)

    monkeypatch.setattr(Path, "stat", as_on_windows)
    assert "there is no such file" in cli("validate", "*.ttl", status=1).err


def test_a_tilde_is_the_home_folder(cli, home):
    cli("init", "~/demo", "--example")
    there = ("-C", "~/de*")
    cli(*there, "export", "--output=~/all.ttl")
    cli("validate", "~\\a*.ttl", "-o", "~/report.txt")
    (home / "ask.rq").write_text("ASK {}")
    assert cli(*there, "sparql", "~/*.rq").out == "true\n"
    (home / "rules.toml").write_text("# mine")
    assert cli(*there, "records", "extract", "~/rules.toml", "--print-rules").out == "# mine"
    (home / "aid.csv").write_text("id,title\n1,Letters\n")
    assert "1 record" in cli(*there, "records", "import", "~/*.csv").out
    assert (home / "report.txt").exists() and not list(Path().iterdir())


def test_labels_and_queries_stay_text(cli, subjects, home):
    Path("archive").touch()
    for label in ("a*", "~", "~/x", "%HOME%", "$HOME"):
        assert f"+ keyword {label} " in cli("add-keyword", label, "--under", "police", "--new").out
    values = " ".join(f"<https://example.org/*/{number}>" for number in range(600))
    assert len(cli("sparql", f"SELECT * {{ VALUES ?x {{ {values} }} }}").out.splitlines()) == 601


def test_a_wildcard_never_picks_a_file_to_overwrite(cli, example):
    Path("keep.txt").write_text("mine")
    cli("diff", "-o", "[k]eep.txt")
    assert Path("keep.txt").read_text() == "mine"


def test_every_command_with_a_format_can_write_to_a_file():
    for name, command in COMMANDS.items():
        flags = {flag for each in command.params for flag in each.opts}
        assert "--format" not in flags or {"-o", "--output"} <= flags, name


@pytest.mark.parametrize(
    ("file", "form"),
    [("d.txt", "text"), ("d.md", "markdown"), ("new/d.JSON", "json"), ("d.html", "html")],
)
def test_the_file_holds_what_would_be_printed_in_utf_8(cli, example, file, form):
    cli("add-keyword", "Bühne 舞台", "--under", "police")
    written = cli("diff", "-o", file)
    assert (written.out, written.err) == ("", f"Wrote {Path(file)}.\n")
    printed = cli("diff", "--format", form, "-o", "-").out
    assert Path(file).read_bytes() == printed.encode() and "Bühne 舞台" in printed


def test_a_named_format_comes_before_the_extension(cli, example):
    assert "no .csv file" in said(cli("diff", "-o", "d.csv", status=2))
    cli("diff", "-o", "d.md", "--format", "json")
    assert json.loads(Path("d.md").read_bytes())["scheme"] == "subjects"


def test_a_failed_check_writes_its_report_and_keeps_its_status(cli):
    cli("validate", turtle_file("ex:a a skos:Concept ."), "-o", "report.json", status=1)
    assert json.loads(Path("report.json").read_bytes())["conforms"] is False


def test_no_file_is_harmed_by_the_output(cli, example):
    before = files_of(".")
    concept_file("a.ttl", "a")
    before["a.ttl"] = Path("a.ttl").read_bytes()
    cli("diff", "7.7", "--format", "text", "-o", "a.ttl", status=1)
    cli("validate", "*.ttl", "-o", "a.ttl", status=2)
    cli("diff", "-o", "systematics/config.toml", status=1)
    assert files_of(".") == before


@pytest.mark.parametrize(
    ("typed", "answer"),
    [
        ("undo", "Did you mean `systematics revert`, "),
        ("retire x", "Did you mean `systematics deprecate`?"),
        ("push", "Did you mean `systematics sync --push`?"),
        ("retag", "Did you mean `systematics records retag`?"),
        ("help merge", "Run `systematics merge --help`."),
        ("records help", "Run `systematics records --help`."),
        ("move x --under y", "No such option: --under. Its own are --to and --from."),
        ("move x --dryrun", "No such option: --dryrun. Did you mean --dry-run?"),
        ("add-keyword rural police --under law", "Put quotes around a label with spaces."),
        ("export out.ttl", "A file to write goes after -o."),
    ],
)
def test_a_newcomers_guess_is_answered_with_the_way(cli, typed, answer):
    assert answer in said(cli(*typed.split(), status=2))


def test_every_command_that_a_guess_leads_to_exists():
    for jobs in mistakes._CALLED.values():
        for words in map(str.split, jobs):
            command = COMMANDS["" if words[0].startswith("-") else words[0]]
            flags = {flag for each in command.params for flag in each.opts}
            assert {word for word in words if word.startswith("-")} <= flags
