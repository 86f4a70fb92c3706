import os
import shlex
import subprocess
import sys
import tomllib

import pytest

from tests.support import PROJECT
from vocab_tool import __version__

SCRIPT = """
import sys
from vocab_tool.cli import main
assert main(sys.argv[1:]) == 0
print(*{name.partition(".")[0] for name in sys.modules})
"""


@pytest.mark.parametrize("command", [["--help"], ["tree"], ["show", "judge"], ["log"], ["diff"]])
def test_help_and_looking_load_no_heavy_library(example, command):
    environment = os.environ | {"PYTHONPATH": str(PROJECT)}
    printed = subprocess.check_output([sys.executable, "-c", SCRIPT, *command], env=environment)
    loaded = set(printed.decode(errors="replace").splitlines()[-1].split())
    assert "typer" in loaded
    assert not loaded & {"rdflib", "pyshacl", "git", "skosify", "openpyxl", "lxml", "jinja2"}


def test_the_release_is_printed(cli):
    assert cli("--version").out == f"systematics {__version__}\n"


def test_the_shell_can_complete_a_command(cli, monkeypatch):
    monkeypatch.setenv("_SYSTEMATICS_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", "systematics add-k")
    monkeypatch.setenv("COMP_CWORD", "1")
    assert cli().out.split() == ["add-keyword"]


def test_wrong_usage_has_the_status_2(cli):
    assert "--under" in cli("add-keyword", "patrol", status=2).err


INTERRUPTED = """
import runpy, signal, sys

module = sys.argv.pop()

class Interrupter:
    def find_spec(self, name, *_):
        if name == module:
            signal.raise_signal(signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Interrupter())
runpy.run_module("vocab_tool", run_name="__main__")
"""


@pytest.mark.parametrize(
    "module", ["dataclasses", "vocab_tool.errors", "typer", "vocab_tool.cli.look"]
)
def test_ctrl_c_at_start_up_ends_quietly(example, module):
    environment = os.environ | {"PYTHONPATH": str(PROJECT)}
    command = [sys.executable, "-c", INTERRUPTED, "tree", module]
    done = subprocess.run(command, env=environment, capture_output=True)
    assert (done.returncode, done.stderr) == (130, b"")


def test_nothing_is_loaded_before_ctrl_c_can_be_caught():
    script = "import sys; a = {*sys.modules}; import vocab_tool.cli; print(*{*sys.modules} - a)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=PROJECT, text=True).split()
    assert {*loaded} - {*sys.builtin_module_names} == {"vocab_tool", "vocab_tool.cli"}


@pytest.mark.parametrize(("command", "program"), [("editor", "editor"), ("serve", "server")])
def test_advice_on_a_missing_extra_works_from_any_folder(cli, monkeypatch, command, program):
    monkeypatch.setattr("vocab_tool.cli.share.find_spec", lambda _: None)
    cause, _, advice = cli(command, status=1).err.partition("Run: ")
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text())["project"]
    extra = [each.partition(">")[0] for each in project["optional-dependencies"]["serve"]]
    assert f"the {program} needs" in cause
    assert shlex.split(advice) == [sys.executable, "-m", "pip", "install", *extra]
