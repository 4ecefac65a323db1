"""Who a report of movement puts in the car."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.handlers.core.names import party
from bot.model.refusal import Refused
from tests.scenario import first

CALLOUT = ("Avery: /callout 333 Overdue hiker, Old Rag", "Celia: /callout take ic", "Elena: /callout take ds")


def read(net, text, sender="Noor", **how):
    return party(net.simulation.engine.view(), net.member(sender), text, **how)


def riders(found):
    return " ".join(first(rider.name) for rider in found.riders)


@pytest.mark.parametrize(
    ("text", "guests"),
    [
        ("with my husband and 2 new people", ["husband", "guest 1", "guest 2"]),
        ("omw +2", ["guest 1", "guest 2"]),
        ("plus one, eta 1900", ["guest 1"]),
        ("me + 1", ["guest 1"]),
        ("3 of us", ["guest 1", "guest 2"]),
        ("three of us, with Otis", ["guest 1"]),
        ("4 in the car, with my wife and a guest", ["wife", "guest 1", "guest 2"]),
        ("me and my son", ["son"]),
        ("my daughter and I are leaving now", ["daughter"]),
        ("omw, my wife is coming with me", ["wife"]),
        ("omw, have two trainees", ["trainee", "trainee 2"]),
        ("with a dog team", ["dog team"]),
        ("bringing 2 dog teams", ["dog team", "dog team 2"]),
        ("with a K9 handler and her dog", ["handler"]),
        ("with a couple of friends", ["friend", "friend 2"]),
        ("with 2 SMRG members", ["guest 1", "guest 2"]),
        ("with 2 others in truck 7", ["guest 1", "guest 2"]),
        ("with Rosa's husband", ["Rosa's husband"]),
        ("with my son Theo", ["Theo"]),
        ("w/ dana", ["dana"]),
        ("w/dana and theo eta 7", ["dana", "theo"]),
        ("with chris", ["chris"]),
        ("bringing Chris", ["Chris"]),
        ("picking up Dana Whitfield", ["Dana Whitfield"]),
        ("with the litter and my brother", ["brother"]),
        ("omw, Dana is riding with me", ["Dana"]),
    ],
)
async def test_guests_count_named_or_not(net, text, guests):
    for setting_out in (False, True):
        assert read(net, text, setting_out=setting_out)[0].guests == guests


@pytest.mark.parametrize(
    "text",
    [
        "with the litter",
        "with coffee",
        "with Coffee and donuts",
        "with 2 radios",
        "with my dog Rex",
        "with K9 Rex",
        "with 10 min to spare",
        "with extra batteries",
        "eta 1845 bringing insulin",
        "with a full tank",
        "with you shortly",
        "with my husband's truck",
        "eta 1900 plus 10 min",
        "call +1 434 555 0172",
        "omw :+1:",
        "picking up gas",
        "grabbing my pack and heading out",
        "taking Skyline Drive",
        "have 2 seats",
        "have room for 3 people",
        "leaving the kids with my mom",
        "my wife has the car",
        "got gas and I am leaving",
        "with Otis and will text later",
        "with Otis, thanks",
        "with Otis and heading out",
        "both of us, with Otis",
    ],
)
async def test_gear_pets_and_times_are_no_guests(net, text):
    found, doubts = read(net, text, setting_out=True)
    assert (found.guests, doubts) == ([], [])


async def test_guests_with_no_number_are_counted_as_two_and_asked_about(net):
    found, [doubt] = read(net, "with some friends")
    assert len(found.guests) == 2
    assert "number" in doubt


async def test_a_head_count_includes_those_already_in_the_car(net):
    await net.play(*CALLOUT, "Noor: enroute with Otis and Dana")
    assert read(net, "all 3 of us are fine")[0].guests == []
    assert read(net, "4 of us now")[0].guests == ["guest 1"]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("grabbing petra then heading out", "Petra"),
        ("omw, have Rosa and Silas", "Rosa Silas"),
        ("me and Jonas are on the way", "Jonas"),
        ("Jonas and I are leaving", "Jonas"),
        ("leaving now, jonas and i", "Jonas"),
        ("Petra's with me", "Petra"),
        ("omw, petra and otis are with me", "Petra Otis"),
        ("leaving now w/ Vera", "Vera"),
        ("OMW WITH ROSA", "Rosa"),
        ("got tess in the car", "Tess"),
        ("giving Uri a ride", "Uri"),
        ("picking Rosa up on the way", "Rosa"),
        ("omw, Quinn is driving me", "Quinn"),
        ("with the litter and Rosa", "Rosa"),
        ("with Otis Petra Rosa", "Otis Petra Rosa"),
        ("with Otis, Silas can't come", "Otis"),
        ("with Otis will be there at 7", "Otis"),
        ("with my wife Rosa", "Rosa"),
        ("with wade", "Wade"),
        ("grabbing gale", "Gale"),
        ("with otis and wade", "Otis Wade"),
        ("omw, wade is with me", "Wade"),
        ("riders: Otis, Petra", "Otis Petra"),
    ],
)
async def test_a_rider_is_recorded_however_it_is_put(net, text, names):
    found, doubts = read(net, text, setting_out=True)
    assert (riders(found), found.guests, doubts) == (names, [], [])


@pytest.mark.parametrize(
    "text",
    [
        "omw, tell Celia",
        "omw, tell Celia and Rosa",
        "omw, tell Celia and I will call later",
        "Petra is driving separately",
        "omw, Petra and Otis are driving separately",
        "following Otis",
        "meeting Rosa there",
        "Silas can't come",
        "omw, spoke with Celia",
        "omw, not picking up Petra",
        "omw, Petra is riding with Otis",
        "omw, thanks Elena",
        "may have to wade the creek",
        "omw in a gale",
    ],
)
async def test_someone_plainly_not_in_the_car_is_left_out(net, text):
    found, doubts = read(net, text, setting_out=True)
    assert (found.riders, found.guests, doubts) == ([], [], [])


@pytest.mark.parametrize(
    "text",
    [
        "omw, petra too",
        "meeting petra at the park and ride",
        "meeting up with Petra in Luray",
        "omw in Petra's car",
        "omw, have Petra call me",
        "omw, Petra might need a lift",
    ],
)
async def test_someone_who_may_be_in_the_car_is_asked_about(net, text):
    found, [doubt] = read(net, text, setting_out=True)
    assert not found.riders
    assert "with Petra Kovac" in doubt


async def test_loose_words_seat_nobody_in_other_reports(net):
    found, [doubt] = read(net, "all well, got Petra")
    assert not found.riders
    assert "Petra" in doubt


@pytest.mark.parametrize("name", ["Elena", "Rosa"])
async def test_someone_at_a_desk_or_on_scene_is_seated_only_after_with(net, name):
    await net.play(*CALLOUT, "Rosa: onscene")
    found, [doubt] = read(net, f"omw, getting {name}", setting_out=True)
    assert not found.riders
    assert name in doubt
    assert riders(read(net, f"omw with {name}", setting_out=True)[0]) == name


async def test_someone_on_scene_may_leave_it_with_the_sender(net):
    await net.play(*CALLOUT, "Rosa: onscene", "Noor: onscene")
    assert riders(read(net, "taking Rosa", setting_out=True)[0]) == "Rosa"


@pytest.mark.parametrize(
    "words",
    ["everyone", "team 2", "all BRMRG", "bob", "Bob", "the dog team", "my husband", "the base team", "2", ""],
)
async def test_a_for_that_names_nobody_is_refused(net, words):
    await net.play(*CALLOUT)
    with pytest.raises(Refused, match=r"Nothing was recorded.*for NAME.*for GROUP"):
        read(net, f"for {words}", bare="for")


@pytest.mark.parametrize(
    "text",
    [
        "for base",
        "leaving for base",
        "for the night",
        "for the rest of the day",
        "for 2 hours",
        "for a couple of hours",
        "for good",
        "for me",
        "for us",
        "for Old Rag",
        "for old rag eta 1900",
        "for 0600",
    ],
)
async def test_a_for_of_place_or_time_is_still_the_sender(net, text):
    await net.play(*CALLOUT)
    found, doubts = read(net, text, bare="for")
    assert (first(found.lead.name), found.riders, found.guests, doubts) == ("Noor", [], [], [])


@pytest.mark.parametrize(
    ("text", "lead", "names"),
    [
        ("for Otis", "Otis", ""),
        ("for wade", "Wade", ""),
        ("wade", "Wade", ""),
        ("for otis and petra", "Otis", "Petra"),
        ("for Vera with Otis", "Vera", "Otis"),
        ("for me and Otis", "Noor", "Otis"),
        ("for Otis and me", "Otis", "Noor"),
        ("for base with Otis", "Noor", "Otis"),
    ],
)
async def test_a_for_names_the_lead(net, text, lead, names):
    found, _ = read(net, text, bare="for")
    assert (first(found.lead.name), riders(found)) == (lead, names)


async def test_any_words_give_a_party_or_a_refusal(net):
    turn, sender = net.simulation.engine.view(), net.member("Noor")
    pieces = "for with w/ without me I and , + 2 of us my son Otis wade 's is riding dana alone have team not"

    @given(st.lists(st.sampled_from(pieces.split()), max_size=10), st.sampled_from(["for", "with"]))
    def check(words, bare):
        try:
            found, _ = party(turn, sender, " ".join(words), bare=bare, setting_out=True)
        except Refused:
            return
        assert found.lead not in found.riders
        assert len(set(found.guests)) == len(found.guests)

    check()
