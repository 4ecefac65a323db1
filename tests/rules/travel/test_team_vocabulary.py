"""A team's own words are read wherever the standard ones are."""

import pytest

from bot.model.conference import Vocabulary
from bot.settings.conference_file import load_conference
from tests.rules.cast import AT_BASE


@pytest.fixture(scope="session")
def conference():
    words = Vocabulary(
        base=["the Grange"], vehicles=["Big Red"], harmless=["ops check"], means={"10-19": "heading home"}
    )
    return load_conference().model_copy(update={"vocabulary": words})


async def test_a_trip_in_the_teams_words_is_recorded_and_needs_no_person(net):
    out = await net.play(*AT_BASE, "Otis: big red en route", "Otis: ops check", "Otis: at the grange")
    assert net.responder("Otis").place == "on scene"
    assert not out.saying("needs a person")
    await net.say("Otis", "10-19")
    assert net.responder("Otis").place == "homeward"
