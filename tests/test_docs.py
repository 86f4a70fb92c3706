"""The examples of the README and the docs are run, and the docs name everything that is public."""

import contextlib
import doctest
import io
import re
import shlex
import textwrap

import polib
import pytest
import typer

import vocab_tool
from tests import option_reference
from tests.option_reference import commands
from tests.support import PROJECT
from vocab_tool.cli import main
from vocab_tool.cli.app import application

PAGES = {
    path.relative_to(PROJECT).as_posix(): (path, path.read_text(encoding="utf-8"))
    for path in (
        PROJECT / "README.md",
        PROJECT / "CONTRIBUTING.md",
        *sorted((PROJECT / "docs").rglob("*.md")),
    )
}
EVERYTHING = "\n".join(text for name, (_, text) in PAGES.items() if name != "docs/options.md")


def console_examples(text):
    for block in re.findall(r"^ *```console\n(.*?)^ *```", text, re.DOTALL | re.MULTILINE):
        for example in re.split(r"^\$ ", textwrap.dedent(block), flags=re.MULTILINE)[1:]:
            command, _, printed = example.replace("\\\n", " ").partition("\n")
            yield command, printed


def timeless(text):
    text = re.sub(r"commit [0-9a-f]{7}", "commit ID", text)
    text = re.sub(r"\d{4}-\d\d-\d\d(T[\d:+-]+)?", "DATE", text)
    return [line.rstrip() for line in text.strip("\n").splitlines()]


@pytest.mark.parametrize("name", [name for name in PAGES if "```console" in PAGES[name][1]])
def test_the_console_examples_print_what_they_show(example, name):
    for command, shown in console_examples(PAGES[name][1]):
        program, *arguments = shlex.split(command)
        assert program == "systematics"
        printed = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True)
        with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
            assert main(arguments) != 2, command
        found = "".join(f"{line}\n" for line in timeless(printed.buffer.getvalue().decode()))
        pattern = "".join(
            r"(.*\n)*" if line.strip() == "..." else re.escape(line) + "\n"
            for line in timeless(shown)
        )
        assert re.fullmatch(pattern, found), f"$ {command}\n{found}"


def test_the_library_example_runs(example):
    results = doctest.testfile(str(PAGES["docs/library.md"][0]), module_relative=False)
    assert results.attempted and not results.failed


def test_every_command_and_option_is_in_the_docs():
    missing = []
    for name, command in commands(typer.main.get_command(application())):
        if not re.search(rf"(`|systematics ){name}\b", EVERYTHING):
            missing.append(name)
        for parameter in command.params:
            options = [option for option in parameter.opts if option.startswith("--")]
            if options and not any(re.search(rf"{o}(?![\w-])", EVERYTHING) for o in options):
                missing.append(f"{name} {options[0]}")
    assert not missing


def test_the_option_reference_is_current():
    assert PAGES["docs/options.md"][1] == option_reference.text(), (
        "run python -m tests.option_reference"
    )


def test_every_public_name_of_the_library_is_in_the_docs():
    members = {*dir(vocab_tool.Workspace), *dir(vocab_tool.Scheme), *vocab_tool.__all__}
    public = {name for name in members if not name.startswith("_")}
    assert not {
        name for name in public if not re.search(rf"\b{name}\b", PAGES["docs/library.md"][1])
    }


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_to_a_page_and_a_heading(name):
    path, text = PAGES[name]
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        file = path.parent / target if target else path
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", file.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_the_front_page_lists_every_page():
    front, text = PAGES["docs/README.md"]
    listed = {(front.parent / target).resolve() for target in re.findall(r"\]\(([^)#]+)", text)}
    pages = {path.resolve() for path, _ in PAGES.values() if path != front}
    assert pages <= listed


def test_the_steps_name_buttons_that_the_editor_has():
    catalogue = polib.pofile(PROJECT / "vocab_tool" / "web" / "locale" / "de" / "editor.po")
    steps = [
        text
        for name, (_, text) in PAGES.items()
        if name.startswith(("docs/how-to/", "docs/tutorial", "docs/proposals"))
    ]
    named = re.findall(r"(?<![*\w])\*(\w[^*]*)\*(?!\*)", "\n".join(steps))
    assert named
    assert {" ".join(name.split()) for name in named} <= {entry.msgid for entry in catalogue}


def test_ci_runs_the_test_command_of_the_readme():
    last = (PROJECT / ".ci" / "run").read_text().strip().splitlines()[-1]
    assert last in PAGES["README.md"][1]


def test_the_readme_has_its_commands_for_powershell_too():
    def steps(language, separator):
        blocks = re.findall(rf"^```{language}\n(.*?)^```", PAGES["README.md"][1], re.DOTALL | re.M)
        found = re.split(rf"{separator}|\n", "".join(blocks).replace(" .venv/bin/p", " p"))
        return {step for step in found if step and ".venv" not in step}

    assert steps("powershell", "; ") == steps("sh", " && ")
