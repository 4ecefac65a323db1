"""One slip of the thumb never turns a no into a yes."""

import random
import re
import string

from bot.language import read_member
from bot.language.spelling import respell
from bot.model.readings import Status
from tests.language.cases import load, now_of

NOS = [case for case in load("members") if case["status"] == "no" and case["text"][1:]]
# A slip that makes one of these is another message: "can come" for "cant come", "now free" for "not free".
OTHER_WORDS = {"can", "now", "got", "y", "yes", "in", "available", "able", "a", "l"}


def slip(text, dice):
    at, letter = dice.randrange(len(text)), dice.choice(string.ascii_lowercase + " ")
    return dice.choice(
        (
            text[:at] + text[at + 1 :],
            text[:at] + letter + text[at:],
            text[:at] + letter + text[at + 1 :],
            text[:at] + text[at + 1 : at + 2] + text[at] + text[at + 2 :],
        )
    )


def words(text):
    return re.findall(r"[a-z']+", text.lower())


def is_another_message(text, typed):
    new = [word for word in words(typed) if word not in words(text)]
    return len(new) == 1 and respell(new[0])[0] in OTHER_WORDS and len(words(typed)) == len(words(text))


def turned(seed, rounds):
    dice = random.Random(seed)
    slips = [(case, slip(case["text"], dice)) for case in NOS for _ in range(rounds)]
    return [
        typed
        for case, typed in slips
        if not is_another_message(case["text"], typed)
        and read_member(typed, now_of(case)).status is Status.YES
    ]


def test_one_typo_never_turns_a_no_into_a_yes():
    assert len(NOS) > 500
    assert turned(seed=13, rounds=10) == []
