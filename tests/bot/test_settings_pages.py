"""Language, rulebook, and the pages that hold no figure."""

import pytest

from brakepct.core.rulebooks.shelf import rulebooks

QUESTION = "700 G 12 60"


@pytest.mark.parametrize(
    ("code", "headline"),
    [
        ("pl", "55 % wymagane"),
        ("cs-CZ", "55 % požadováno"),
        ("tr", "%55 gerekli"),
        ("de", "55 % required"),
        ("", "55 % required"),
    ],
)
def test_the_language_follows_telegrams_and_never_picks_the_rulebook(bot, code, headline):
    reply = bot.phone(language=code).say(QUESTION)
    assert reply.lines[0] == headline
    assert "PL-2025" in reply.text


def test_a_chosen_language_holds_until_it_is_handed_back(bot):
    phone = bot.phone(language="pl")
    page = phone.tap(phone.say("/settings"), "English")
    assert "Language: English" in page.lines
    assert phone.say(QUESTION).lines[0] == "55 % required"
    phone.tap(page, "Language as in Telegram")
    assert phone.say(QUESTION).lines[0] == "55 % wymagane"


def test_a_chosen_rulebook_is_the_users_own(bot, phone):
    assert "Rulebook: CZ Czechia" in phone.tap(phone.say("/settings"), "CZ Czechia").lines
    assert phone.say(QUESTION).lines[0] == "45 % required"
    assert phone.say(f"PL {QUESTION}").lines[0] == "55 % required"
    assert bot.phone(12).say(QUESTION).lines[0] == "55 % required"


def test_the_operator_sets_the_default(make_bot):
    bot = make_bot(rulebook="CZ")
    reply = bot.phone(language="cs").say(QUESTION)
    assert reply.lines[0] == "45 % požadováno"
    assert "Použít CZ" not in reply.buttons
    assert "Użyj PL" in bot.phone(12, "pl").say(QUESTION).buttons


def test_a_rulebook_that_is_no_longer_on_file_is_refused_and_not_replaced(bot, phone):
    bot.state.choose(11, "rulebook", "XX-1999")
    assert phone.say(QUESTION).text.startswith("There is no rulebook “XX-1999”")
    phone.tap(phone.say("/settings"), "PL Poland")
    assert phone.say(QUESTION).lines[0] == "55 % required"


@pytest.mark.parametrize(
    ("code", "label", "headline", "source"),
    [
        ("cs", "Použít CZ", "45 % požadováno", "CZ-2017"),
        ("tr", "TR kullan", "%45 gerekli", "TR-TCDD"),
    ],
)
def test_ones_own_rulebook_is_one_tap_away(bot, code, label, headline, source):
    phone = bot.phone(language=code)
    assert label in phone.say("/start").buttons
    for reply in (phone.tap(phone.say(QUESTION), label), phone.say(QUESTION)):
        assert reply.lines[0] == headline
        assert source in reply.text
        assert label not in reply.buttons


def test_a_declined_offer_is_not_made_again(bot):
    phone = bot.phone(language="cs")
    phone.tap(phone.say(QUESTION), "Ponechat PL")
    reply = phone.say(QUESTION)
    assert reply.lines[0] == "55 % požadováno"
    assert "Použít CZ" not in reply.buttons


def test_start_says_that_the_timetable_governs(phone):
    assert "The figure in the working timetable governs." in phone.say("/start").text


def test_sources_names_every_rulebook(phone):
    page = phone.say("/sources").text
    assert all(name in page for name in rulebooks())
    assert "Dz.U. 2025 poz. 586 · from 2025-12-14" in page
