"""Moving a scheme to another address."""

from dataclasses import replace

from vocab_tool.errors import Refused
from vocab_tool.model.changeset import Action
from vocab_tool.model.edit import Edit
from vocab_tool.model.settings import base_iri
from vocab_tool.model.snapshot import Snapshot
from vocab_tool.model.terms import renamed
from vocab_tool.model.wording import counted


def set_base(edit: Edit, iri: str) -> None:
    """Everything that the scheme describes under its base gets a new IRI, and nothing else."""
    snapshot = edit.snapshot
    old, new = snapshot.settings.base, base_iri(iri)
    if old == new:
        if outside := sorted(each for each in snapshot.concepts() if not each.startswith(new)):
            edit.remarks.append(
                f"That is the base already, though not of {counted(len(outside), 'concept')}, like "
                f"{outside[0]}. To move those, put their base in systematics/config.toml and "
                "try again."
            )
        return
    new_iris = {each: new + each[len(old) :] for each in snapshot.graph if each.startswith(old)}
    new_iris |= {old: new, old.rstrip("/#"): new.rstrip("/#")}
    concepts = sorted(each for each in new_iris if snapshot.is_concept(each))
    if not concepts:
        raise Refused(
            f"no concept of {snapshot.settings.name} has an IRI under {old}, so none would move. "
            "Correct `base` in systematics/config.toml to the part that their IRIs share."
        )
    for each in sorted(new_iris.keys() & snapshot.graph.keys()):
        if new_iris[each] in snapshot.graph and new_iris[each] not in new_iris:
            raise Refused(f"{new_iris[each]} is in use, so {each} cannot move there.")
        gone = edit.past().get(new_iris[each])
        if gone and gone.action != Action.READDRESS:
            raise Refused(
                f"{gone.iri} belonged to a concept that left in version {gone.version}, "
                "and an IRI is never used again. Choose another base."
            )
    prefixes = {
        name: new + namespace[len(old) :] if namespace.startswith(old) else namespace
        for name, namespace in snapshot.prefixes.items()
    }
    settings = replace(snapshot.settings, base=new)
    edit.become(Snapshot(settings, renamed(snapshot.graph, new_iris), prefixes))
    edit.record(Action.SET_BASE, summary=f"Move {settings.name} to {new}")
    for each in concepts:
        edit.record(Action.READDRESS, each, replaced_by=[new_iris[each]])
