import pytest

from tests.support import EX, SUBJECTS, files_of, triples, turtle_file
from vocab_tool import Ambiguous, NotFound, Refused, Workspace


def kinds(outcome):
    return {(change.kind, change.label) for change in outcome.diff}


def parents(scheme, name, **options):
    return {scheme.concept(iri, **options).label for iri in scheme.concept(name, **options).parents}


@pytest.fixture
def free(folder):
    """a > b > c > d, and e at the top. c is related to e and in a list."""
    turtle_file(
        """
        ex:a a skos:Concept ; skos:prefLabel "a"@en .
        ex:b a skos:Concept ; skos:prefLabel "b"@en ; skos:broader ex:a .
        ex:c a skos:Concept ; skos:prefLabel "c"@en, "ce"@de ; skos:broader ex:b ;
            skos:related ex:e ; skos:closeMatch <https://example.org/other/c> .
        ex:d a skos:Concept ; skos:prefLabel "d"@en ; skos:broader ex:c .
        ex:e a skos:Concept ; skos:prefLabel "e"@en ; skos:related ex:c .
        ex:list a skos:OrderedCollection ; skos:memberList (ex:a ex:c ex:e) .
        """
    )
    scheme = Workspace.create(folder).scheme()
    scheme.import_file("vocabulary.ttl")
    return scheme


def listed(scheme):
    graph = scheme.to_graph()
    (head,) = (o for _, p, o in graph if p.endswith("memberList"))
    return [item.removeprefix(EX) for item in graph.items(head)]


def test_the_example_is_the_papers(subjects):
    assert len(parents(subjects, "abortion")) == 3
    assert {c.kind for c in subjects.diff("0.9", "1.0")} == {"added", "deleted", "moved"}


def test_a_scheme_begun_by_hand_is_strict_and_starts_at_1_0(folder):
    scheme = Workspace.create(folder, base="https://archive.example/terms", lang="de").scheme()

    assert scheme.add_category("Verkehr").version == "1.0"
    scheme.add_subcategory("Straßen", under="Verkehr")
    with pytest.raises(NotFound, match="That is a category"):
        scheme.add_keyword("Brücke", under="Verkehr")
    scheme.add_keyword("Brücke", under="strassen", definition="Ein Bauwerk.")
    concept = scheme.concept("Brücke")
    assert concept.iri == "https://archive.example/terms/keyword/brucke"
    assert (concept.labels, concept.definition) == ({"de": "Brücke"}, "Ein Bauwerk.")


def test_a_label_that_is_there_already_is_no_change(subjects):
    assert subjects.add_keyword("Police Raid", under="police").version is None


def test_a_label_that_is_elsewhere_points_to_add_parent(subjects):
    with pytest.raises(Refused, match="add-parent keyword:prison subcategory:police"):
        subjects.add_keyword("prison", under="police")
    subjects.add_keyword("prison", under="police", new=True)

    with pytest.raises(Ambiguous, match=r"keyword:prison-2 +keyword Justice .* > police > prison"):
        subjects.concept("prison")
    assert subjects.concept("police > prison").iri == f"{SUBJECTS}keyword/prison-2"


def test_the_command_narrows_a_shared_label_by_level(subjects):
    subjects.add_keyword("police", under="police")
    subjects.add_keyword("patrol", under="police")
    assert subjects.concept("patrol").parents == (f"{SUBJECTS}subcategory/police",)


def test_an_unknown_name_gets_the_nearest_label(subjects):
    with pytest.raises(NotFound, match=r'no subcategory "polce"\. Did you mean "police"'):
        subjects.add_keyword("patrol", under="polce")


def test_an_iri_is_never_used_again(subjects):
    subjects.add_keyword("hoarding", under="social problems")
    assert subjects.concept("hoarding").iri == f"{SUBJECTS}keyword/hoarding-2"


def test_serial_ids_continue_the_pattern_of_the_file(cli):
    concepts = (f'ex:T0{n} a skos:Concept ; skos:prefLabel "t{n}"@en .' for n in (7, 8, 9))
    cli("import", turtle_file("\n".join(concepts)))
    cli("delete", "t9")
    cli("add-keyword", "new", "--under", "t7")
    assert cli("show", "new", "--format", "json").json["concept"] == f"{EX}T10"


def test_delete_never_orphans(subjects):
    before = files_of()
    with pytest.raises(Refused, match='4 keywords have no other parent than "police"'):
        subjects.delete("police")
    assert files_of() == before

    subjects.delete("police", children_to="courts")
    assert parents(subjects, "police raid") == {"courts"}


def test_deleting_a_root_category_spares_what_has_another_parent(subjects):
    asked = subjects.cq(11, "health care")
    changed = kinds(subjects.delete("Health", recursive=True))

    assert {("deleted", "Health"), ("deleted", "hospital"), ("moved", "abortion")} <= changed
    assert len(parents(subjects, "abortion")) == 2
    assert subjects.cq(11, "health care", at="1.0") == asked
    assert "Health" not in {row["label"] for row in subjects.cq(12)}


def test_promotion_is_a_delete_and_an_insert_with_a_successor(subjects):
    outcome = subjects.promote("political party")

    old, new = f"{SUBJECTS}keyword/political-party", f"{SUBJECTS}subcategory/political-party"
    assert [(c.kind, c.concept, c.replaced_by) for c in outcome.diff] == [
        ("added", new, ()),
        ("deleted", old, (new,)),
    ]
    assert parents(subjects, "political party") == {"Parliaments and Parties"}
    assert subjects.concept("political party", at="1.0").level == "keyword"
    assert subjects.concept(new).definition == subjects.concept(old, at="1.0").definition


def test_demotion_hands_the_children_to_the_new_parent(subjects):
    subjects.demote("police", under="courts")
    assert subjects.concept("police").level == "keyword"
    assert parents(subjects, "police") == parents(subjects, "police raid") == {"courts"}


def test_in_a_free_scheme_promote_and_demote_are_moves(free):
    assert kinds(free.promote("c")) == {("moved", "c")}
    assert parents(free, "c") == {"a"}
    free.demote("c", under="b")
    assert (free.concept("c").iri, parents(free, "c")) == (f"{EX}c", {"b"})


def test_merge_hands_over_labels_children_and_links(free):
    free.merge("c", into="b")

    survivor = free.concept("b")
    assert (survivor.labels, survivor.alt_labels) == ({"de": "ce", "en": "b"}, {"en": ("c",)})
    assert (survivor.children, survivor.related) == ((f"{EX}d",), (f"{EX}e",))
    assert survivor.mappings == {"close": ("https://example.org/other/c",)}
    assert listed(free) == ["a", "b", "e"]


def test_merging_into_a_descendant_makes_no_cycle(free):
    free.merge("b", into="d")
    assert parents(free, "d") == {"c"}
    assert parents(free, "c") == {"a"}


def test_links_to_a_deleted_concept_go_and_come_back_with_it(free):
    before = free.concepts()
    free.delete("c", recursive=True)
    assert (free.concept("e").related, listed(free)) == ((), ["a", "e"])

    free.restore("c", recursive=True)
    assert (free.concepts(), listed(free)) == (before, ["a", "c", "e"])


def test_split_names_every_part_as_a_successor(subjects):
    outcome = subjects.split("tax", into=["income tax", "inflation"])
    (deleted,) = (change for change in outcome.diff if change.kind == "deleted")
    assert {subjects.concept(iri).label for iri in deleted.replaced_by} == {
        "income tax",
        "inflation",
    }
    assert parents(subjects, "income tax") == {"money and finance"}


def test_a_deprecated_concept_stays_and_is_out_of_search(subjects):
    assert kinds(subjects.deprecate("putsch", replaced_by="free corps")) == {
        ("deprecated", "putsch")
    }
    assert subjects.concept("putsch").retired
    assert subjects.search("putsch") == []
    subjects.restore("putsch")
    assert not list(subjects.diff("1.0"))


@pytest.mark.parametrize("verb", ["move", "add_parent", "demote"])
def test_no_operation_makes_a_cycle(free, verb):
    with pytest.raises(Refused, match="cycle"):
        getattr(free, verb)("a", "d")


def test_moving_a_concept_with_several_parents_asks_which_one(subjects):
    with pytest.raises(Refused, match="--from"):
        subjects.move("abortion", to="courts")
    subjects.move("abortion", to="courts", from_="health care")
    subjects.remove_parent("abortion", "family and marriage")
    assert parents(subjects, "abortion") == {"courts", "crime and criminal justice"}


def test_a_keyword_keeps_its_last_parent(subjects):
    with pytest.raises(Refused, match="only parent"):
        subjects.remove_parent("judge", "courts")


def test_rename_keeps_the_iri_and_the_other_languages(subjects):
    before = subjects.concept("prison")
    subjects.rename("prison", "jail", keep_old=True)
    subjects.rename(before.labels["de"], "Haftanstalt")

    after = subjects.concept(before.iri)
    assert (after.labels, after.alt_labels) == (
        {"de": "Haftanstalt", "en": "jail"},
        {"en": ("prison",)},
    )


def test_rename_reaches_into_a_skos_xl_label(cli):
    text = 'ex:a a skos:Concept ; xl:prefLabel ex:l . ex:l xl:literalForm "old"@en ; dct:source 7 .'
    cli("import", turtle_file(text))
    cli("rename", "old", "new")

    assert [c["kind"] for c in cli("diff", "--format", "json").json["changes"]] == ["relabelled"]
    found = {o for s, _, o in triples(cli("export").out) if s == f"<{EX}l>"}
    assert found == {'"new"@en', '"7"^^<http://www.w3.org/2001/XMLSchema#integer>'}


def test_describe_sets_adds_and_removes(subjects):
    subjects.describe("judge", alt=["justice", "bench"], notation="1.10", related="lawyer")
    assert subjects.concept("lawyer").related == (subjects.concept("1.10").iri,)
    subjects.describe("judge", remove_alt="bench", remove_related="lawyer", clear="notation")

    judge = subjects.concept("judge")
    assert (judge.alt_labels, judge.related, judge.notation) == ({"en": ("justice",)}, (), None)


def test_an_edit_that_adds_a_violation_is_refused(subjects):
    with pytest.raises(Refused, match="label-clash"):
        subjects.describe("judge", alt="judge")
    assert subjects.version == "1.0"


def test_a_new_kind_of_match_replaces_the_old(subjects):
    subjects.map("judge", "gnd:4049949-2", match="close")
    subjects.map("judge", "gnd:4049949-2", match="exact")
    assert subjects.concept("judge").mappings == {"exact": ("https://d-nb.info/gnd/4049949-2",)}
    subjects.unmap("judge", "https://d-nb.info/gnd/4049949-2")
    assert subjects.concept("judge").mappings == {}


def test_set_base_leaves_a_stub_at_every_old_address(cli, subjects):
    subjects.set_base("https://archive.example/s")
    subjects.add_keyword("patrol", under="police")

    assert subjects.concept("patrol").iri == "https://archive.example/s/keyword/patrol"
    assert (
        f"<{SUBJECTS}keyword/judge>",
        "<http://purl.org/dc/terms/isReplacedBy>",
        "<https://archive.example/s/keyword/judge>",
    ) in triples(cli("export").out)
    assert len(subjects.cq(12)) == 6
    cli("verify")


def test_placeholder_iris_leave_no_stubs(cli):
    cli("init")
    cli("add-category", "Health")
    assert "placeholder" in cli("release").err
    cli("set-base", "https://archive.example/s/")
    assert "change-me/subjects/category" not in cli("export").out


def test_revert_undoes_one_version_and_keeps_the_later_ones(subjects):
    subjects.merge("cavalry", into="infantry")
    subjects.rename("judge", "magistrate")
    subjects.revert("1.1")

    assert [(c.kind, c.label) for c in subjects.diff("1.0")] == [("relabelled", "magistrate")]
    subjects.revert(to="0.9")
    assert (subjects.version, list(subjects.diff("0.9"))) == ("1.4", [])


def test_revert_names_the_later_work_that_it_would_destroy(subjects):
    subjects.add_subcategory("navy", under="Military")
    subjects.add_keyword("sailor", under="navy")
    with pytest.raises(Refused, match='added "sailor" under "navy"'):
        subjects.revert("1.1")


def test_a_draft_is_one_version_or_none(subjects):
    with pytest.raises(NotFound), subjects.edit() as draft:
        draft.delete("judge")
        draft.delete("nobody")
    assert subjects.version == "1.0"

    with subjects.edit("Reorganise the parties", set_version="2.0") as draft:
        draft.promote("political party")
        draft.add_keyword("German People's Party", under="political party")
    assert [(v.label, v.message) for v in subjects.log()[:1]] == [("2.0", "Reorganise the parties")]


def test_version_labels_are_text_and_only_grow(cli, example):
    cli("add-category", "A", "--set-version", "1.9")
    assert "1.9 -> 1.10" in cli("add-category", "B").out
    assert "only grow" in cli("add-category", "C", "--set-version", "1.2", status=1).err
    cli("show", "B", "--at", "1.9", status=1)


@pytest.mark.parametrize(
    "label", ['" . <x> <y> """z', "a\\u0041 # b", "--force", "$(touch x) `y`", "../../x", "ב\u200f"]
)
def test_a_label_stays_text(cli, example, label):
    cli("add-keyword", "--under", "police", "-m", label, "--", label)
    cli("verify")
    assert [row["label"] for row in cli("cq", "10", "--format", "json").json] == [label]
    assert cli("log", "--format", "json").json[0]["message"] == label


def test_a_retired_concept_gets_no_child_and_succeeds_nobody(free):
    free.deprecate("e")
    for refused in (
        lambda: free.add_keyword("f", under="e"),
        lambda: free.move("d", to="e"),
        lambda: free.add_parent("d", "e"),
        lambda: free.promote("d", under="e"),
        lambda: free.demote("d", under="e"),
        lambda: free.delete("b", children_to="e"),
        lambda: free.delete("d", replaced_by="e"),
        lambda: free.deprecate("d", replaced_by="e"),
        lambda: free.merge("d", into="e"),
        lambda: free.split("d", into=["e", "f"]),
    ):
        with pytest.raises(Refused, match='"e" is retired'):
            refused()


def test_merge_and_split_name_what_they_do_not_hand_on(cli, example):
    merged = cli("merge", "cavalry", "--into", "infantry", "--dry-run").err
    split = cli("split", "judge", "--into", "lay judge", "--into", "magistrate", "--dry-run").err

    assert 'from "cavalry": definition in de and definition in en.' in merged
    assert 'from "judge": definition in de, definition in en and label in de.' in split


def test_a_rename_to_the_label_of_a_sibling_points_to_merge(cli, example):
    twins = cli("rename", "cavalry", "infantry", "--dry-run").err

    assert "merge keyword:cavalry --into keyword:infantry" in twins
    assert cli("rename", "judge", "infantry", "--dry-run").err == ""


def test_a_parent_that_is_none_is_named_so_even_if_its_label_fits_several(subjects):
    subjects.add_keyword("police", under="army")

    with pytest.raises(NotFound, match='"judge" is not under "police"'):
        subjects.remove_parent("judge", "police")


def test_undoing_an_earlier_version_says_how_to_go_back_to_it(cli, subjects):
    subjects.delete("judge")

    assert "revert --to 1.0" in cli("revert", "previous", "--dry-run").err
    assert "--to" not in cli("revert", "--dry-run").err


def test_set_base_explains_a_base_that_was_changed_by_hand(cli, example):
    config = example.root / "systematics" / "config.toml"
    config.write_text(config.read_text().replace(SUBJECTS, EX))

    assert "though not of 96 concepts" in cli("set-base", EX).err


def test_set_base_tells_the_scheme_itself_as_moved(cli, example):
    lines = cli("set-base", EX, "--dry-run").out.splitlines()

    assert [line for line in lines if "scheme" in line] == [
        "* scheme Subjects of the Weimar Republic   has a new IRI"
    ]


def test_a_top_concept_among_several_concept_schemes_is_said_to_be_in_none(cli, folder):
    turtle_file(
        """
        ex:s a skos:ConceptScheme . ex:t a skos:ConceptScheme .
        ex:a a skos:Concept ; skos:prefLabel "a"@en ; skos:topConceptOf ex:s .
        ex:c a skos:Concept ; skos:prefLabel "c"@en ; skos:topConceptOf ex:t .
        """
    )
    cli("import", "vocabulary.ttl")

    assert "in none of the concept schemes ex:s and ex:t" in cli("add-category", "b").err


def test_a_top_concept_that_had_a_parent_too_is_restored_as_it_was(folder):
    turtle_file(
        """
        ex:a a skos:Concept ; skos:prefLabel "a"@en ; skos:topConceptOf ex:s .
        ex:b a skos:Concept ; skos:prefLabel "b"@en ; skos:topConceptOf ex:s ; skos:inScheme ex:s ;
            skos:broader ex:a .
        """
    )
    scheme = Workspace.create(folder).scheme()
    scheme.import_file("vocabulary.ttl")
    scheme.delete("b")
    scheme.restore("b")

    assert len(scheme.diff("1.0")) == 0
