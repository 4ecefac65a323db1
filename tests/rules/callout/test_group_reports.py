"""A report that the bot can only guess at, and a second report that may add to the first."""

import re

import pytest

from tests.rules.cast import STAFFED

GUESSED = (*STAFFED, "Gale: /callout report 2 FTL and 3 ATM, eta 40")
SECOND = (*STAFFED, "Gale: 2 FTL", "Gale: 3 FTM")


async def report(net):
    """BRMRG's report, as the board gives it."""
    return "".join(re.findall(r"BRMRG[^:\n]*: (\d [A-Z][^.;\n]*)", await net.standing()))


async def test_a_guess_is_offered_and_not_recorded(net):
    await net.play(*STAFFED)
    out = await net.say("Gale", "/callout report 2 FTL and 3 ATM, eta 40")
    assert out.to("Gale").saying("Sounds like 2 FTL, 3 FTM, ETA 18:00.")
    assert await report(net) == ""


@pytest.mark.parametrize("answer", ["Y", "yes", "1"])
async def test_a_yes_records_the_guess_with_the_times_first_meant(net, answer):
    await net.play(*GUESSED, "wait 10m")
    assert (await net.say("Gale", answer)).saying("Recorded for BRMRG: 2 FTL, 3 FTM, ETA 18:00.")


async def test_a_no_drops_the_guess(net):
    await net.play(*GUESSED, "Gale: N")
    assert await report(net) == ""


async def test_with_no_answer_dispatch_has_the_words_and_the_report_is_still_chased(net):
    await net.play(*STAFFED)
    out = await net.play(GUESSED[-1], "wait 2h")
    assert out.to("Farid").saying("2 FTL and 3 ATM")
    assert out.to("Gale").saying("BRMRG's report")


async def test_a_yes_after_a_plainer_report_does_not_bring_the_guess_back(net):
    await net.play(*GUESSED, "Gale: 2 FTL 4 FTM", "Gale: Y")
    assert await report(net) == "2 FTL, 4 FTM"


async def test_a_yes_does_not_undo_what_dispatch_has_since_reported(net):
    await net.play(*GUESSED, "wait 2m", "Farid: /callout report BRMRG 1 CQ")
    assert (await net.say("Gale", "Y")).saying("A newer report stands: 1 CQ.")


async def test_a_report_of_other_levels_is_added_until_the_gdo_says_otherwise(net):
    await net.play(*STAFFED, "Gale: 2 FTL")
    assert (await net.say("Gale", "3 FTM")).saying("Does that add to your 2 FTL, or replace it?")
    await net.wait("2h")
    assert await report(net) == "2 FTL, 3 FTM"


@pytest.mark.parametrize(
    ("answer", "stands"),
    [
        *((answer, "2 FTL, 3 FTM") for answer in ("add", "Add it", "1")),
        *((answer, "3 FTM") for answer in ("replace", "replace it", "instead", "2")),
    ],
)
async def test_the_gdo_answers_add_or_replace(net, answer, stands):
    await net.play(*SECOND, "wait 5m")
    assert (await net.say("Gale", answer)).saying(f"Recorded for BRMRG: {stands}.")


async def test_too_late_to_answer_the_gdo_sends_the_report_again(net):
    await net.play(*SECOND, "wait 1h")
    assert (await net.say("Gale", "3 FTM")).saying("Recorded for BRMRG: 3 FTM.")


async def test_tomorrows_team_does_not_erase_tonights_or_put_off_its_departure(net):
    await net.play(*STAFFED, "Gale: 2 FTL leaving 1900", "Gale: 1 FTL 4 FTM leaving tomorrow 0600")
    assert await report(net) == "3 FTL, 4 FTM, leaving 19:00"


@pytest.mark.parametrize("words", ["1 FTL 3 FTM", "2 FTL leaving tomorrow 0600", "one more FTM", "nobody"])
async def test_a_second_report_that_is_plain_draws_no_question(net, words):
    await net.play(*STAFFED, "Gale: 2 FTL")
    out = await net.say("Gale", words)
    assert out.saying("Recorded for BRMRG")
    assert not out.saying("or replace it?")
