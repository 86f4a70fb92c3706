import pytest

from vocab_tool.archive.suggestions import COMPOUND, EXACT, INFLECTED, SCATTERED, Matcher


def found(language, labels, text, *, places=False):
    matcher = Matcher([(label, label, places) for label in labels], language)
    return sorted(tuple(match) for match in matcher.matches(text))


@pytest.mark.parametrize(
    ("language", "label", "text", "weight", "words"),
    [
        ("en", "trade union", "The Trade-Union congress", EXACT, "Trade-Union"),
        ("en", "trade union", "Papers of trade unions", INFLECTED, "trade unions"),
        ("en", "Raleigh (N.C.)", "Raleigh station", EXACT, "Raleigh"),
        ("en", "Ebert, Friedrich, 1871-1925", "Friedrich Ebert", SCATTERED, "Ebert … Friedrich"),
        ("de", "Betriebsrat", "Das Betriebsrätegesetz", COMPOUND, "Betriebsrätegesetz"),
        ("de", "Wahl", "Reichstagswahlen 1930", COMPOUND, "Reichstagswahlen"),
        ("de", "Schule", "Schulspeisung", COMPOUND, "Schulspeisung"),
        ("de", "Politische Partei", "der politischen Parteien", INFLECTED, "politischen Parteien"),
        ("de", "Gefängnis", "Gefa\u0308ngnis", EXACT, "Gefängnis"),
        ("zh", "罢工", "上海工人罢工记录", EXACT, "罢工"),
        ("ja", "ストライキ", "1920年のストライキについて", EXACT, "ストライキ"),
        ("th", "เลือกตั้ง", "การเลือกตั้งทั่วไป", EXACT, "เลือกตั้ง"),
        ("he", "קהילות", "פנקס קהילות הונגריה", EXACT, "קהילות"),
    ],
)
def test_a_label_is_found_with_the_words_that_match(language, label, text, weight, words):
    assert found(language, [label], text) == [(label, weight, words)]


@pytest.mark.parametrize(
    ("language", "label", "text"),
    [
        ("en", "tax", "Taxidermy"),
        ("en", "WHO", "those who left"),
        ("en", "trade union", "The union and its trade"),
        ("de", "Land", "Landschaft"),
        ("de", "Wald", "Verwaltung"),
    ],
)
def test_letters_in_common_are_no_match(language, label, text):
    assert found(language, [label], text) == []


def test_the_longer_label_wins():
    assert found("en", ["police", "criminal police"], "criminal police") == [
        ("criminal police", EXACT, "criminal police")
    ]


def test_a_place_needs_its_capital():
    assert found("de", ["Essen"], "nichts zu essen, kein Mittagessen", places=True) == []
