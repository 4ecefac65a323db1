import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.handlers.scene import task_words
from bot.model.refusal import Refused

RIDGE = "Sweep the north ridge"


@pytest.mark.parametrize(
    ("line", "fields"),
    [
        (RIDGE, {}),
        (f"{RIDGE}, difficulty 2", {"difficulty": "2"}),
        (f"{RIDGE} (difficulty 2)", {"difficulty": "2"}),
        (f"{RIDGE}, Difficulty: 2.", {"difficulty": "2"}),
        (f"{RIDGE} difficulty = 2", {"difficulty": "2"}),
        (f"difficulty=2 {RIDGE}", {"difficulty": "2"}),
        (f"Difficulty two, {RIDGE}", {"difficulty": "two"}),
        (f"type=sweep difficulty=2 {RIDGE}", {"difficulty": "2", "type": "sweep"}),
        (f"type=sweep {RIDGE}", {"type": "sweep"}),
        (f"type=road patrol+relay {RIDGE}", {"type": "road patrol+relay"}),
        (
            f'feature="north ridge" map=Old Rag quad assignment={RIDGE}',
            {"feature": "north ridge", "map": "Old Rag quad"},
        ),
        (f"{RIDGE}, map Old Rag quad, team B", {"map": "Old Rag quad", "team": "B"}),
        (f"{RIDGE} difficulty 2 team B", {"difficulty": "2", "team": "B"}),
        (f"{RIDGE} difficulty=2 team B", {"difficulty": "2", "team": "B"}),
        (f"Team Bravo: {RIDGE}", {"team": "Bravo"}),
        (f"team=B {RIDGE} with=Noor, Otis", {"team": "B", "people": "Noor, Otis"}),
    ],
)
def test_a_line_gives_its_fields_and_keeps_the_assignment(line, fields):
    assert task_words.read(line, None) == {"assignment": RIDGE, **fields}


@pytest.mark.parametrize(
    "line",
    [
        "Search the area: north of the gap",
        "Relay for team A",
        "Team up with the dog handler",
        "Sweep at spacing=10 m",
        "Walk in, map the cliffs",
    ],
)
def test_words_that_only_look_like_fields_stay_in_the_assignment(line):
    assert task_words.read(line, None) == {"assignment": line}


def test_a_mistyped_field_is_refused_and_not_taken_as_prose():
    with pytest.raises(Refused, match="Did you mean difficulty"):
        task_words.read(f"{RIDGE} dificulty=7", None)


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        ("Hasty search of the trail", ["scratch"]),
        ("Patrol Nethers Road", ["road patrol"]),
        ("Patrol the trail", ["foot patrol"]),
        ("Sweep the jeep track to the relay tower", ["sweep"]),
        ("Sweep to the summit, then relay", ["sweep", "relay"]),
        ("Evacuate the subject", ["evacuation"]),
        ("Check the shelter", []),
    ],
)
def test_types_are_read_from_prose(text, kinds):
    assert task_words.types(text, prose=True) == kinds


@given(st.lists(st.sampled_from([*'=,:" 7', "team", "type", "map", "difficulty", "sweep", "with", "é", "B"])))
def test_any_line_is_read_or_refused(parts):
    with contextlib.suppress(Refused):
        assert set(task_words.read("".join(parts), None)) <= set(task_words.KEYS.values())
