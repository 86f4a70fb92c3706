"""What holds for the arguments of every command, a plug-in's too, with nothing to declare.

An option that takes one value refuses two. What the help calls FILE or DIR is expanded. A command
with `--format` takes `--output`.
"""

import io
import re
from collections.abc import Callable
from contextlib import redirect_stdout
from functools import partial
from pathlib import Path
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup, TyperOption

from vocab_tool.cli import file_names, mistakes, output
from vocab_tool.model.wording import listed, quoted

SHARED_PANEL = "Shared options"
# Typer does not export the base of its usage errors, and where it lives depends on the release.
UsageError: Any = typer.BadParameter.__base__
_PATH = re.compile(r"\[?(FILE|DIR)\]?(\.\.\.)?")
_RESULT_FILE = "result_file"
_FORMATS = {
    ".csv": "csv",
    ".htm": "html",
    ".html": "html",
    ".json": "json",
    ".md": "markdown",
    ".ttl": "turtle",
    ".xlsx": "xlsx",
}
# Parameter's name to what was typed for it.
_Typed = dict[str, Any]


class RepeatedOption(UsageError):  # type: ignore[misc]
    """An option that takes one value was given several."""


class Group(TyperGroup):
    def make_parser(self, ctx: Any) -> Any:
        return _checking(super().make_parser(ctx), ctx)

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        is_unknown = args[0] not in self.commands and not ctx.resilient_parsing
        if is_unknown and (advice := mistakes.for_command(self, ctx.command_path, args)):
            raise UsageError(f"No such command {args[0]!r}. {advice}", ctx)
        return super().resolve_command(ctx, args)


class Command(TyperCommand):
    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        if _option(self, "--format") and not _option(self, "--output"):
            self.params.append(
                TyperOption(
                    param_decls=[_RESULT_FILE, "--output", "-o"],
                    metavar="FILE",
                    help="Write the output to a file, in UTF-8. Its extension picks the format.",
                    rich_help_panel=SHARED_PANEL,
                )
            )

    def make_parser(self, ctx: Any) -> Any:
        return _checking(super().make_parser(ctx), ctx)

    def parse_args(self, ctx: Any, args: list[str]) -> Any:
        try:
            return super().parse_args(ctx, args)
        except UsageError as error:
            if message := mistakes.for_arguments(self, error, SHARED_PANEL):
                raise UsageError(message, ctx) from None
            raise

    def invoke(self, ctx: Any) -> Any:
        file, run = ctx.params.pop(_RESULT_FILE, None), partial(super().invoke, ctx)
        return run() if file in (None, "-") else _print_to(Path(file), run)


def adopt(app: typer.Typer) -> typer.Typer:
    """Make these rules hold for all that is in the app."""
    app.info.cls = Group
    for command in app.registered_commands:
        command.cls = Command
    for group in app.registered_groups:
        assert group.typer_instance
        adopt(group.typer_instance)
    return app


def _option(command: Any, flag: str) -> Any:
    return next((each for each in command.params if flag in each.opts), None)


def _checking(parser: Any, context: Any) -> Any:
    """The parser, made to keep every value of an option and to check them before they are used."""
    if context.resilient_parsing:  # the shell is completing a word
        return parser
    parameters = context.command.params
    single = [
        each
        for each in parameters
        if isinstance(each, TyperOption) and not (each.is_flag or each.multiple or each.count)
    ]
    for option in single:
        parser.add_option(obj=option, opts=option.opts, dest=option.name, action="append")
    parse = parser.parse_args

    def parse_args(args: list[str]) -> Any:
        typed, rest, order = parse(args)
        wants_help = any(each.is_eager for each in order)
        for option in (each for each in single if each.name in typed):
            values = list(dict.fromkeys(typed[option.name]))
            if len(values) > 1 and not wants_help:
                raise _repeated(option, values, context)
            typed[option.name] = values[0]
        if not wants_help:
            _expand_paths(parameters, typed)
            _choose_format(context, typed)
        return typed, rest, order

    parser.parse_args = parse_args
    return parser


def _repeated(option: TyperOption, values: list[str], context: Any) -> Exception:
    flag = max(option.opts, key=len)
    remedy = "Give each language a command of its own." if flag == "--lang" else "Give only one."
    error: Exception = RepeatedOption(
        f"{flag} takes one value, but got {listed(map(quoted, values))}. {remedy}", context
    )
    return error


def _expand_paths(parameters: list[Any], typed: _Typed) -> None:
    read: list[str] = []
    for each in parameters:
        value, kind = typed.get(each.name), _PATH.fullmatch(each.metavar or "")
        if not kind or not isinstance(value, str | list | tuple):
            continue
        # A wildcard never picks what is to be written.
        if "--output" in each.opts or (kind[1] == "DIR" and not each.type.exists):
            typed[each.name] = file_names.at_home(str(value))
        elif isinstance(value, str):
            typed[each.name] = file_names.only_match(value)
            read.append(typed[each.name])
        else:
            typed[each.name] = [path for name in value for path in file_names.matching(name)]
            read += typed[each.name]
    if (file := typed.get(_RESULT_FILE)) and file != "-":
        target = Path(file).resolve()
        if any(Path(path).resolve() == target for path in read):
            raise typer.BadParameter(f"-o would overwrite {file}, which is read. Name another.")


def _choose_format(context: Any, typed: _Typed) -> None:
    suffix = Path(typed.get(_RESULT_FILE, "")).suffix.lower()
    option = _option(context.command, "--format")
    if suffix not in _FORMATS or option.name in typed:
        return
    if _FORMATS[suffix] not in option.type.choices:
        raise UsageError(
            f"{context.info_name} writes {listed(option.type.choices, 'or')}, and no {suffix} "
            "file. Give the file another extension, such as .txt or .json.",
            context,
        )
    typed[option.name] = _FORMATS[suffix]


def _print_to(file: Path, run: Callable[[], object]) -> None:
    """The file is written when the command has its result, be that a failed check."""
    from vocab_tool.workspace.exchange.exporting import save
    from vocab_tool.workspace.store import Store

    printed, status = io.BytesIO(), 0
    stream = io.TextIOWrapper(printed, "utf-8", "replace", newline="\n", write_through=True)
    try:
        with redirect_stdout(stream):
            run()
    except typer.Exit as stop:
        status = stop.exit_code
    here = Path.cwd()
    save(Store.around(here, output.remark) or Store(here, output.remark), file, printed.getvalue())
    output.remark(f"Wrote {file}.")
    raise typer.Exit(status)
