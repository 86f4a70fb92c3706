import pytest

from vocab_tool.archive.suggesting.matching import Fit, Matcher, Sought

EXACT, INFLECTED, SCATTERED = Fit.EXACT, Fit.INFLECTED, Fit.SCATTERED


def matcher(language, labels, *, places=False):
    return Matcher.of([Sought(label, label, is_place=places) for label in labels], language)


def found(language, labels, text, *, places=False):
    matches = matcher(language, labels, places=places).matches(text)
    return {(each.label.concept, each.fit, each.words) for each in matches}


@pytest.mark.parametrize(
    ("language", "label", "text", "fit", "words"),
    [
        ("en", "trade union", "The Trade-Union congress", EXACT, "Trade-Union"),
        ("en", "trade union", "Papers of trade unions", INFLECTED, "trade unions"),
        ("en", "woman", "Women at work", INFLECTED, "Women"),
        ("en", "Factories", "a factory", INFLECTED, "factory"),
        ("en", "business", "businesses", INFLECTED, "businesses"),
        ("en", "house", "houses", INFLECTED, "houses"),
        ("en", "officer", "Labour office", Fit.DERIVED, "office"),
        ("fr", "école", "LES ECOLES", INFLECTED, "ECOLES"),
        ("fi", "kirjasto", "kirjastojen historia", INFLECTED, "kirjastojen"),
        ("en", "Raleigh (N.C.)", "Raleigh station", EXACT, "Raleigh"),
        ("en", "Ebert, Friedrich, 1871-1925", "Friedrich Ebert", SCATTERED, "Ebert … Friedrich"),
        ("de", "Betriebsrat", "Das Betriebsrätegesetz", Fit.FIRST_PART, "Betriebsrätegesetz"),
        ("de", "Wahl", "Reichstagswahlen 1930", Fit.LATER_PART, "Reichstagswahlen"),
        ("de", "Schule", "Schulspeisung", Fit.FIRST_PART, "Schulspeisung"),
        ("de", "Politische Partei", "der politischen Parteien", INFLECTED, "politischen Parteien"),
        ("de", "Gefängnis", "Gefa\u0308ngnis", EXACT, "Gefängnis"),
        ("zh", "罢工", "上海工人罢工记录", EXACT, "罢工"),
        ("ja", "ストライキ", "1920年のストライキについて", EXACT, "ストライキ"),
        ("th", "เลือกตั้ง", "การเลือกตั้งทั่วไป", EXACT, "เลือกตั้ง"),
        ("he", "קהילות", "פנקס קהילות הונגריה", EXACT, "קהילות"),
    ],
)
def test_a_label_is_found_with_the_words_that_match(language, label, text, fit, words):
    assert found(language, [label], text) == {(label, fit, words)}


@pytest.mark.parametrize(
    ("language", "label", "text"),
    [
        ("en", "tax", "Taxidermy"),
        ("en", "WHO", "those who left"),
        ("en", "trade union", "The union and its trade"),
        ("de", "Land", "Landschaft"),
        ("de", "Führer", "Einführung"),
        ("de", "Wald", "Verwaltung"),
    ],
)
def test_letters_in_common_are_no_match(language, label, text):
    assert found(language, [label], text) == set()


def test_a_longer_label_or_the_very_spelling_wins():
    assert found(
        "en", ["police", "criminal police", "bank", "banking"], "criminal police, banking"
    ) == {
        ("criminal police", EXACT, "criminal police"),
        ("police", Fit.OUTDONE, "police"),
        ("banking", EXACT, "banking"),
        ("bank", Fit.OUTDONE, "banking"),
    }


def test_a_place_needs_its_capital():
    assert not found("de", ["Essen"], "nichts zu essen, kein Mittagessen", places=True)


def test_a_label_with_most_of_its_letters_in_the_text_is_alike():
    labels = ["Mathematikunterricht", "Musikunterricht", "Kirche"]
    alike = matcher("de", labels).alike("Guter Unterricht in Mathematik")
    assert [each.label.concept for each in alike] == labels[:2]
    assert alike[0].words == "Unterricht … Mathematik" and 0.7 < alike[0].share < 1
