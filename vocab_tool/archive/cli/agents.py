"""The group `agents`, and an agent as a card for the terminal."""

from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from vocab_tool.archive.agents.model import ContextKind, Kind
from vocab_tool.archive.dates import typed_period
from vocab_tool.cli import output
from vocab_tool.cli.options import (
    DryRunOption,
    EncodingOption,
    LangOption,
    MessageOption,
    Plain,
    PlainFormat,
    Table,
    TableFormat,
    flag,
    option,
    positional,
    workspace,
)
from vocab_tool.model.terms import language_tag
from vocab_tool.model.wording import counted, listed, quoted

agents = typer.Typer(
    no_args_is_help=True,
    help="Persons, families and corporate bodies, and the roles that they held.",
)
Who = Annotated[str, positional("A name, an id or an outside identifier.", "WHO")]
_MARKS = {"added": "+", "updated": "~"}
_SHOWN = 20
Row = Mapping[str, Any]
_MOST = 40
_NOTES = {"legalStatus": "legal status", "mandate": "mandate", "source": "source"}


@agents.command("import")
def import_(
    files: Annotated[list[Path], positional("EAC-CPF files, or folders of them.", "FILE...")],
    internal: Annotated[
        bool, flag("--include-internal", 'Read what is marked audience="internal" too.')
    ] = False,
    encoding: EncodingOption = None,
    message: MessageOption = None,
    dry_run: DryRunOption = False,
) -> None:
    """Read authority records in EAC-CPF 2010 or 2.0."""
    from vocab_tool.archive.workspace.agents import import_agents

    imported, commit = import_agents(
        workspace(), files, encoding=encoding, internal=internal, message=message, dry_run=dry_run
    )
    changed = [each for each in imported if each.change in _MARKS]
    for each in changed[:_SHOWN]:
        output.say(f"{_MARKS[each.change]} {each.agent.kind_word} {each.agent.name}")
    if len(changed) > _SHOWN:
        output.say(f"and {len(changed) - _SHOWN:,} more")
    counts = Counter(each.change for each in imported)
    summary = listed(f"{counted(number, 'agent')} {change}" for change, number in counts.items())
    say_outcome(summary or "No agent", commit, dry_run)


@agents.command("list")
def list_(
    text: Annotated[str, positional("Words of a name.", "[TEXT]")] = "",
    everyone: Annotated[
        bool, flag("--all", "Also those whom records and relations only name.")
    ] = False,
    form: TableFormat = Table.text,
) -> None:
    """List the agents."""
    from vocab_tool.archive.agents import profiles
    from vocab_tool.archive.workspace.agents import catalogue

    found = profiles.rows(catalogue(workspace()), text, everyone=everyone)
    empty = (
        f"No agent has {quoted(text)} in its name."
        if text
        else "No agents. `systematics agents import FILE` reads authority records."
    )
    hint = "" if everyone else " --all adds the names in finding aids."
    if form is Table.text:
        for row in found:
            row["type"] = row["type"].replace("corporateBody", "corporate body")
    output.rows(
        found,
        form,
        profiles.COLUMNS,
        shown=("name", "type", "dates", "records", "id"),
        empty=empty + hint,
    )


@agents.command()
def show(who: Who, lang: LangOption = None, form: PlainFormat = Plain.text) -> None:
    """Show an agent: names, history, relations, roles and records."""
    from vocab_tool.archive.agents import profiles
    from vocab_tool.archive.workspace.agents import catalogue

    everything = catalogue(workspace(), language_tag(lang) if lang else None)
    profile = profiles.profile(everything, profiles.find(everything, who))
    if form == Plain.json:
        output.as_json(profile)
    else:
        show_card(profile)


@agents.command("add-role")
def add_role(
    who: Who,
    role: Annotated[str, positional("A concept of a scheme, or any word.", "ROLE")],
    begin: Annotated[str | None, option("DATE", "1867, 1867-05 or 1867-05-01.", "--from")] = None,
    end: Annotated[str | None, option("DATE", "Leave it out for an open end.", "--until")] = None,
    context: Annotated[
        str, option("NAME", "Where or towards whom: a place, an agent or a record.")
    ] = "",
    context_kind: Annotated[
        ContextKind | None,
        typer.Option(
            case_sensitive=False, help="What the context is, if the workspace does not know it."
        ),
    ] = None,
    source: Annotated[
        str, option("TEXT", "What says so: a record, a web address or a citation.")
    ] = "",
    by: Annotated[str, option("NAME", "Who makes the claim, if not you.")] = "",
    note: Annotated[str, option("TEXT", "A remark on the role.")] = "",
    event: Annotated[
        str, option("NAME", "An event that the agent took part in, in this role.")
    ] = "",
    event_date: Annotated[str, option("DATE[/DATE]", "When the event was.")] = "",
    event_place: Annotated[str, option("PLACE", "Where the event was.")] = "",
    new: Annotated[
        Kind | None,
        typer.Option(
            case_sensitive=False,
            help="Add WHO as a new agent of this type, whoever has a similar name.",
        ),
    ] = None,
    message: MessageOption = None,
    dry_run: DryRunOption = False,
) -> None:
    """Record that an agent held a role, and who says so."""
    from vocab_tool.archive.agents.claims import Claim
    from vocab_tool.archive.workspace import agents as work

    first, slash, last = event_date.partition("/")
    claim = Claim(
        who=who,
        role=role,
        period=typed_period(begin, end),
        context=context,
        context_kind=context_kind,
        source=source,
        by=by,
        note=note,
        event=event,
        event_period=typed_period(first, last if slash else first),
        event_place=event_place,
        new=new,
    )
    done = work.add_role(workspace(), claim, message, dry_run)
    if done.is_new_agent:
        output.say(f"+ {done.agent.kind_word} {done.agent.name}")
    if done.changed:
        output.say(
            f"+ role {done.role}" + (f", in {quoted(event.strip())}" if done.role.event else "")
        )
    if context and not context_kind and done.role.context_kind is ContextKind.OTHER:
        output.remark(
            f"{quoted(context)} is no agent, place or record of this workspace, and is kept as a "
            "name. --context-kind says what it is."
        )
    verb = "1 role recorded for" if done.changed else "That role is already recorded for"
    say_outcome(f"{verb} {done.agent.name}", done.commit, dry_run)


@agents.command("remove-role")
def remove_role(
    who: Who,
    role: Annotated[str, positional("Its name or id.", "ROLE")],
    message: MessageOption = None,
    dry_run: DryRunOption = False,
) -> None:
    """Take back a role that add-role recorded."""
    from vocab_tool.archive.workspace import agents as work

    done = work.remove_role(workspace(), who, role, message, dry_run)
    output.say(f"- role {done.role}")
    say_outcome(f"1 role removed from {done.agent.name}", done.commit, dry_run)


@agents.command()
def remove(who: Who, message: MessageOption = None, dry_run: DryRunOption = False) -> None:
    """Remove an agent and its roles. Finding aids keep the name."""
    from vocab_tool.archive.workspace.agents import remove_agent

    agent, claims, commit = remove_agent(workspace(), who, message, dry_run)
    output.say(f"- {agent.kind_word} {agent.name}")
    say_outcome(
        "1 agent removed" + (f", with {counted(claims, 'role')}" if claims else ""), commit, dry_run
    )


def say_outcome(summary: str, commit: str, dry_run: bool) -> None:
    ending = output.result(commit) if commit or dry_run else "nothing was changed"
    output.say(f"{summary}   {ending}")


def show_card(agent: Row) -> None:
    kind = agent["type"].replace("corporateBody", "corporate body")
    output.show(output.styled(agent["name"], bold=True) + output.styled(f"   {kind}".rstrip()))
    for heading, lines in _sections(agent):
        shown = [" ".join(each.split()) for each in lines if each]
        if len(shown) > _MOST:
            shown[_MOST:] = [f"and {len(shown) - _MOST:,} more; --format json has them all"]
        for number, line in enumerate(shown):
            label = f"  {heading if number == 0 else '':14}"
            output.show(output.styled(label, dim=True) + output.styled(line))


def _sections(agent: Row) -> Iterator[tuple[str, list[str]]]:
    yield "id", [agent["id"]]
    yield "dates", [agent["dates"]]
    yield "other names", [listed((f'"{name}"' for name in agent["other_names"]), most=8)]
    yield "record", [_joined(agent["identifier"], agent["agency"])]
    yield "same as", agent["same_as"]
    yield "places", [_joined(each["name"], each["role"], each["dates"]) for each in agent["places"]]
    for key in ("occupations", "functions"):
        yield key, [_joined(each["name"], each["dates"]) for each in agent[key]]
    yield "roles", [_role(each) for each in agent["roles"]]
    for key in ("relations", "resources"):
        yield (
            key,
            [
                _joined(r["name"] or r["target"], r["type"] or r["detail"], r["dates"])
                for r in agent[key]
            ],
        )
    yield (
        "appears in",
        [_joined(each["title"], each["role"] or each["as"]) for each in agent["appears_in"]],
    )
    yield "history", agent["history"].split("\n")
    for kind, heading in _NOTES.items():
        yield heading, [note["text"] for note in agent["notes"] if note["kind"] == kind]


def _role(role: Row) -> str:
    said = _joined(
        role["role"],
        role["dates"],
        role["context"] != role["source"] and role["context"],
        role["event"],
    )
    witness = ", ".join(
        f"{word} {role[key]}" for word, key in (("by", "by"), ("source:", "source")) if role[key]
    )
    return f"{said}; {witness}" if witness else said


def _joined(first: str, *details: str | bool) -> str:
    known = ", ".join(each for each in details if isinstance(each, str) and each)
    return f"{first} ({known})" if first and known else first or known
