"""What to say about a command line that cannot be parsed, beyond the parser's own words."""

from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any

from vocab_tool.model.wording import listed

# What a newcomer calls a job, where no spelling leads to its command.
_CALLED = {
    "add new create": ("add-keyword", "add-subcategory", "add-category"),
    "remove rm": ("delete", "deprecate"),
    "retire": ("deprecate",),
    "undo": ("revert", "restore", "discard"),
    "list ls": ("tree",),
    "find": ("search",),
    "history versions": ("log",),
    "translate": ("edit CONCEPT --set label@TAG=TEXT", "export --missing label@TAG -o FILE.xlsx"),
    "pull fetch": ("sync",),
    "push": ("sync --push",),
    "version": ("--version",),
}


def for_command(group: Any, path: str, words: Sequence[str]) -> str:
    """Empty if only a near spelling can help. `path` is what was typed before the words."""
    name = words[0].lower()
    if name == "help":
        return f"Run `{' '.join([path, *words[1:], '--help'])}`."
    known = {*group.commands, *(flag for each in group.params for flag in each.opts)}
    meant = [
        job
        for names, jobs in _CALLED.items()
        for job in jobs
        if name in names.split() and job.split()[0] in known
    ]
    meant = meant or [
        f"{outer} {name}"
        for outer, command in group.commands.items()
        if name in getattr(command, "commands", ())
    ]
    return f"Did you mean {listed((f'`{path} {job}`' for job in meant), 'or')}?" if meant else ""


def for_arguments(command: Any, error: Any, shared_panel: str) -> str:
    """Empty if the parser's message will do."""
    options = [each for each in command.params if each.param_type_name == "option"]
    flags = {max(each.opts, key=len): each for each in options if not each.hidden}
    if type(error).__name__ == "NoSuchOption":
        opening = f"No such option: {error.option_name}."
        if near := get_close_matches(error.option_name, flags, n=2, cutoff=0.8):
            return f"{opening} Did you mean {listed(near, 'or')}?"
        own = [flag for flag, each in flags.items() if each.rich_help_panel != shared_panel]
        return f"{opening} Its own are {listed(own, most=20)}." if own else opening
    if "extra argument" not in error.message:
        return ""
    if len(options) < len(command.params):
        return f"{error.message}. Put quotes around a label with spaces."
    writes = " A file to write goes after -o." if "--output" in flags else ""
    return f"{error.message}. Put quotes around a value with spaces.{writes}"
