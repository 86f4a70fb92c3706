"""apply and revert. The lines of a file go through the same parser as typed commands."""

from dataclasses import replace
from typing import Annotated, Any

from vocab_tool.cli import output
from vocab_tool.cli.app import parsers
from vocab_tool.cli.options import EncodingOption, PreferOption, option, positional, with_options
from vocab_tool.cli.parsing import RepeatedOption, UsageError
from vocab_tool.cli.writing import EditFlags, WriteFlags, propose, report, writes
from vocab_tool.errors import BadInput, SystematicsError
from vocab_tool.model.operations.verbs import VERBS
from vocab_tool.model.wording import listed, quoted
from vocab_tool.workspace.writing import operations
from vocab_tool.workspace.writing.operations import ScriptLine


@with_options(EditFlags)
def apply(
    job: EditFlags,
    file: Annotated[
        str,
        positional("One command per line, as typed at the shell; - for standard input.", "FILE"),
    ],
    encoding: EncodingOption = None,
) -> None:
    """Run a file of editing commands as one version: all of them, or none."""
    commands = parsers(VERBS)
    script = operations.read_script(file, encoding, output.remark)
    lines = [_parsed(commands, words, where) for where, words in script]
    if job.propose:
        propose(job, job.scheme, lines)
    else:
        report(operations.perform_script(job.store, job.scheme, lines, job.options), job.store)


@writes
def revert(
    job: WriteFlags,
    version: Annotated[
        str | None, positional("The version to undo. Default: the latest.", "[VERSION]")
    ] = None,
    to: Annotated[str | None, option("VERSION", "Undo everything after this version.")] = None,
    prefer: PreferOption = None,
) -> None:
    """Undo a version by making a new one. Later versions keep their changes."""
    from vocab_tool.workspace.writing import undoing

    scheme = job.store.scheme_name(job.scheme)
    outcome = undoing.revert(job.store, scheme, version, job.options, to, prefer or ())
    report(outcome, job.store)
    if outcome.version and outcome.previous and not (version or to):
        output.remark(undoing.latest_undone(job.store.history(scheme), outcome.previous))


def _parsed(commands: dict[str, Any], words: list[str], where: str) -> ScriptLine:
    length = 2 if any(verb.startswith(f"{words[0].lower()} ") for verb in VERBS) else 1
    name, arguments = " ".join(words[:length]), words[length:]
    if name.lower() not in commands:
        known = listed(VERBS, most=len(VERBS))
        raise BadInput(
            f"{where}: {quoted(name)} is not an editing command. A file can hold {known}."
        )
    command = commands[name.lower()]
    try:
        with command.make_context(name, arguments, help_option_names=[]) as context:
            flags, operation = command.invoke(context)
        if flags.dry_run or flags.set_version or flags.propose:
            raise BadInput(
                "--dry-run, --propose and --set-version hold for the whole file. "
                "Give them to `apply`."
            )
        operation = replace(operation, lang=flags.options.lang, message=flags.message)
    except RepeatedOption as error:
        raise UsageError(f"{where}: {error.format_message()}\nNothing was changed.") from None
    except UsageError as error:
        raise BadInput(f"{where}: {error.format_message()}\nNothing was changed.") from None
    except SystematicsError as error:
        raise error.within(f"{where}: ", "\nNothing was changed.") from None
    return ScriptLine(where, operation, flags.scheme)
