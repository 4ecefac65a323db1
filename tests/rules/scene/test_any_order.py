"""Whatever base types, in whatever order, nothing faults and the books still balance."""

from random import Random

import pytest

from bot.files.maps import export, features
from bot.model.deadlines import Deadline
from bot.model.scene import Condition, Stage, TeamState
from bot.web.scene.picture import picture
from tests.rules.scene.staging import register

NAMES = ("Imani", "Noor", "Otis", "Lev", "Rosa", "Silas", "Mina", "Dana")
SAID = (
    *("task new Sweep the ridge", "task new Relay with {p}", "task new Evacuate team={t}", "task new {x}"),
    *("task {n} go {p}", "task {n} go {p}, {q}", "task {n} go", "task {n} people {p} {q} medic"),
    *("task {n} gear radio", "task {n} radio relay={t}", "task {n} radio every=20m minute=5", "task {n} ok"),
    *("task {n} snag why", "task {n} hold", "task {n} edit {x}", "task {n} cancel", "task {n} done"),
    *(
        "task {n} add {p}",
        "task {n} drop {p}",
        "task {n} back",
        "task {n} back without {p}",
        "task {n} recall",
    ),
    *("task {n} debrief", "task {n} debrief keep", "task {n}", "task {t} {x}", "task {n} radio {x}", "tasks"),
    *("task {n} gear {x}", "task {n} people {x}", "gear in {t}", "gear lost radio 1", "gear found radio 1"),
    *(
        "gear add {x}",
        "gear in {x}",
        "gear damaged {x}",
        "gear {x}",
        "base {x}",
        "base add {x}",
        "base co {p}",
    ),
    *(
        "base out Dana",
        "base in Dana",
        "base card {x}",
        "base me {x}",
        "radio {t} returning",
        "radio {t} {x}",
        "radio {x} {t} no answer",
        "task {n} back by {x}",
        "task {n} back in 20m",
    ),
    *("position {t} 38.55, -78.31", "position {x}", "clue {x}", "map lkp {x}", "map remove {n}", "help"),
    *("homeward for {p} alone", "onscene for {p} alone", "find 1", "find 2 hold", "000", "close", "board"),
)
ODD = (
    "",
    ",",
    "=",
    ":",
    "team",
    "\N{SUPERSCRIPT TWO}",
    "0",
    "9" * 30,
    "me",
    "and",
    '"',
    "3404 7040",
    "at=",
    "x y",
)
ODD += ("38.5, 78.3", "heading", "radio", "all", "except", "every=", "sign=", "relay=", "\N{DOG}", "A", "-1")


@pytest.mark.parametrize("seed", range(2))
async def test_nobody_is_on_two_teams_and_no_team_in_the_field_goes_unwatched(large, seed):
    random = Random(seed)
    await register(large)
    await large.say("Celia", "/callout base admit all")
    for _ in range(100):
        latest = len(large.incident().scene.tasks)
        words = random.choice(SAID).format(
            n=random.randint(max(1, latest - 2), latest or 1),
            t=random.choice("ABCD"),
            p=random.choice(NAMES),
            q=random.choice(NAMES),
            x=" ".join(random.choices(ODD, k=random.randint(1, 3))),
        )
        await large.say("Celia", f"/callout {words}")
        if random.random() < 0.1:
            await large.wait("25m")
        turn = large.simulation.engine.view()
        check(turn, turn.world.numbered(1))
    incident = turn.world.numbered(1)
    for at in (*features.moments(incident.scene), None):
        picture(turn, incident, "", at)
    assert export.gpx(incident)


def check(turn, incident):
    scene = incident.scene
    active = [team for team in scene.teams.values() if team.state is not TeamState.DISSOLVED]
    everyone = [key for team in active for key in team.people]
    assert len(everyone) == len(set(everyone))
    for team in scene.teams.values():
        out = team.state is TeamState.FIELD
        assert (Deadline(incident.id, "radio_missed", team.letter) in turn.world.deadlines) == out
        chased_back = Deadline(incident.id, "team_back_missed", team.letter) in turn.world.deadlines
        assert chased_back == bool(out and team.back_by)
        assert not out or (team.people and incident.open)
        assert sum(task.stage is Stage.FIELD for task in scene.tasks_of(team)) <= 1
    assert all(bool(item.team) == (item.condition is Condition.ISSUED) for item in scene.items.values())
