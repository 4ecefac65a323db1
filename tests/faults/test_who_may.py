"""Every command and every button, from every role and from a stranger.

Who may do what is written out here, not read from the commands, so that changing a permission fails a test.
"""

import asyncio
import re

import pytest

from bot.handlers.conversation.registry import BY_VERB
from bot.protocol.safety import emergencies
from tests.faults.trial import Moment
from tests.rules.cast import GOING
from tests.scenario import open_scenario

# One person to each role, with as few others as the sample roster allows.
ROLES = {
    "AO": "Avery",
    "IC": "Celia",
    "DS": "Farid",
    "CDO": "Uri",
    "ACA": "Dmitri",
    "GDO": "Gale",
    "spare AO": "Bruno",  # also an IC and an ACA
    "spare DS": "Elena",  # staff, with no duty here
    "spare GDO": "Kira",
    "administrator": "Jonas",
    "chair": "Imani",
    "member": "Rosa",
}
STATE = (
    *GOING,
    "Farid: /callout assign cdo Uri",
    "Uri: /callout take cdo",
    "Celia: /callout aca Two searches want one dog team",
    "Dmitri: /callout take aca",
    "Noor: enroute with Otis",
    "Quinn: Y",
    "Wade: /callout member change Jonas roles=ADMIN",
    "Celia: onscene",
    "Celia: /callout need rope",
)

ALL = set(ROLES)
OFFICERS = {"AO", "IC", "DS", "CDO", "ACA"}
AOS = {"AO", "spare AO"}
GDOS = {"GDO", "spare GDO"}
STAFF = {"spare AO", "spare DS"}
LEVEL_SETTERS = OFFICERS | AOS
DISPATCH = {"DS", "CDO"}


def each(commands, roles):
    return dict.fromkeys(commands, frozenset(roles))


WHO_MAY = {
    # Everyone answers for themselves, reports their own movement, and may ask for help.
    **each(("help", "avail yes", "ack", "board", "routes", "away 1d", "link", "log a note"), ALL),
    **each(("enroute", "checkin", "onscene", "homeward", "home", "team with Petra"), ALL),
    **each(("100 Lost child", "552", "000", "press", "courier 1", "conflict", "pass"), ALL),
    **each(("tasks", "base", "gear", "map", "clue", "task help"), ALL),
    # A report from the field is never turned away.
    "radio A all well": ALL,
    # Nor is a call for help. Whoever may not close another's emergency is told that they have none.
    **each(("sos", "problem flat tyre", "allclear", "notyet", "where", "undo"), ALL),
    "ask who is IC": ALL,
    # The level, and the alert.
    **each(("111", "222", "331", "332", "333", "page 222", "999"), LEVEL_SETTERS),
    **each(("form age=72", "form show", "checklist", "urgency age=1", "flyin"), LEVEL_SETTERS),
    **each(("authorize Sheriff Dunn", "102", "104", "105 434-555-0160", "reopen"), LEVEL_SETTERS),
    **each(("333 new Lost child", "drill 333 new"), AOS),
    "notes Madison County": LEVEL_SETTERS | {"spare DS"},
    "approach new Lost child": {"IC", "ACA", "spare AO"},
    # The end.
    **each(("find 1", "page 441", "suspend", "444", "export"), OFFICERS),
    **each(("close", "page 888"), DISPATCH),
    **each(("accept", "object a car is out"), GDOS),
    # Duties.
    **each(("106", "551", "page 014"), OFFICERS | STAFF | GDOS | {"administrator"}),
    "aca a second search": OFFICERS - {"CDO"} | STAFF,
    **each(("approve", "ruling Dogs go north", "remove talked unsafe", "assign ar Elena"), {"ACA"}),
    **each(("decertify Bruno", "recertify Bruno"), {"ACA", "administrator"}),
    "assign ic Bruno": {"AO", "IC", "ACA"},
    "assign gdo Noor": DISPATCH,
    # Dispatch.
    **each(("report BRMRG 2 FTL", "confirm BRMRG"), GDOS | DISPATCH),
    "report SMRG 2 FTL": DISPATCH,
    **each(("reach", "log", "call Sheriff: news", "filled 1", "553"), OFFICERS | GDOS),
    **each(("home for Noor", "avail for Petra no", "notyet for Quinn", "home for SMRG"), OFFICERS | GDOS),
    **each(("attention", "seen all", "tell Noor use the upper lot"), OFFICERS | GDOS),
    **each(("update Rain at six", "need litter", "done base"), OFFICERS),
    "resume": OFFICERS | {"administrator"},
    "unstaffed until dawn": {"DS"},
    **each(("123", "554"), OFFICERS | STAFF | {"administrator"}),
    # On scene, the IC holds every position that is not given out.
    **each(("task new Sweep the ridge", "gear add litter", "base oo Celia"), {"IC"}),
    **each(("map base 38.5517, -78.3146", "base add Dana Whitfield 540-555-0161"), {"IC"}),
    # The roster.
    "member retire Tess": {"administrator"},
    "member pin Tess": {"administrator", "CDO"},
}
# These depend on what the sender holds or was paged for. The rest may not have any effect with them.
AT_MOST = {
    "take ic": {"IC", "ACA", "spare AO"},
    "take ds": {"DS", "spare DS"},
    "take aca": {"ACA", "spare AO"},
    "101": OFFICERS,
    "handover ds Elena": {"DS"},
}
POSITION = "position A 38.5517, -78.3146"


@pytest.fixture(scope="module")
def search():
    """A search in its middle, once closed and once another has begun, and every button that it offered."""

    async def play():
        async with open_scenario() as net:
            await net.play(*STATE)
            middle = Moment(net)
            await net.play("wait 80m", "Celia: /callout find 1", "Noor: ack", "Noor: home", "Celia: home")
            await net.play("Quinn: home", "Gale: ack", "Lev: ack", "Mina: ack", "Farid: /callout close")
            assert not net.incident().open
            closed = Moment(net)
            await net.play("wait 3d", "Bruno: /callout 333 Lost child")
            buttons = {b.command for m in net.simulation.sent if m.incident == 1 for b in m.message.buttons}
            return middle, closed, Moment(net), sorted(buttons)

    return asyncio.run(play())


def test_every_command_is_in_the_table():
    assert {BY_VERB[text.split()[0]].verb for text in (*WHO_MAY, *AT_MOST, POSITION)} == {
        c.verb for c in BY_VERB.values()
    }


@pytest.mark.parametrize("text", WHO_MAY)
def test_a_command_works_for_exactly_the_roles_that_may_use_it(search, text):
    middle, *_ = search
    trials = {role: middle.command(name, text) for role, name in ROLES.items()}
    assert {role for role, trial in trials.items() if not trial.forbidden} == WHO_MAY[text], {
        role: trial.reply[:70] for role, trial in trials.items() if trial.forbidden == (role in WHO_MAY[text])
    }


@pytest.mark.parametrize("text", AT_MOST)
def test_a_duty_cannot_be_taken_or_spoken_for_by_the_unqualified(search, text):
    middle, *_ = search
    for role in ALL - AT_MOST[text]:
        trial = middle.command(ROLES[role], text)
        assert trial.reply
        assert trial.harmless, (role, trial.reply)


def test_a_position_for_a_team_from_anyone_but_base_records_only_the_senders_own(search):
    middle, *_ = search
    for role in ALL - {"IC"}:
        trial = middle.command(ROLES[role], POSITION)
        assert "not on the map" in trial.reply
        assert (trial.paged, trial.form, trial.fields_changed) == ([], None, {"responders"}), role
        responders = trial.turn.world.numbered(1).responders
        assert [key for key, one in responders.items() if one.position] == [
            trial.turn.roster.named(ROLES[role]).id
        ]


def test_an_alias_is_guarded_as_its_command_is(search):
    middle, *_ = search
    for alias, command in BY_VERB.items():
        for name in ROLES.values() if alias != command.verb else ():
            by_alias, by_verb = (middle.command(name, f"{verb} 1") for verb in (alias, command.verb))
            assert by_alias.forbidden == by_verb.forbidden, (alias, name)


def test_a_button_gives_nobody_more_than_typing_would(search):
    middle, *_, buttons = search
    assert len(buttons) >= 15
    for button in buttons:
        verb = BY_VERB[re.sub(r"^#\d+ ", "", button).split()[0]].verb
        rows = [roles for text, roles in WHO_MAY.items() if text.split()[0] == verb]
        for role in ALL - set().union(*rows) if rows else ():
            assert middle.command(ROLES[role], button).forbidden, (button, role)


def test_a_stranger_gets_nothing_from_any_command_or_button(search):
    middle, *_, buttons = search
    for text in (*WHO_MAY, *AT_MOST, POSITION, *buttons):
        trial = middle.command(None, text)
        # A stranger's call for help is shown to dispatch.
        if text == "sos":
            assert trial.fields_changed == {"attention"}, text
            assert [(page.to.name, page.code) for page in trial.paged] == [("Uri Feld", None)]
        else:
            assert trial.harmless, text
        assert "not on the ASRC roster" in trial.reply
        assert not re.search(r"hiker|555-", trial.reply)


def test_a_button_from_a_closed_search_calls_nobody_out_and_is_always_answered(search):
    _, closed, _, buttons = search
    for button in buttons:
        for name in ROLES.values():
            trial = closed.command(name, button)
            assert trial.reply or trial.turn.lookups or trial.paged, (button, name)
            # Someone who says that they are on the road is believed, and turned around.
            assert {page.code for page in trial.paged} <= {None, "100", "444"}, (button, name)


def test_a_button_from_an_old_search_never_acts_on_the_new_one_but_sos_always_rings(search):
    *_, next_search, buttons = search
    for button in buttons:
        for name in ROLES.values():
            trial = next_search.command(name, button)
            assert trial.reply
            if button == "sos":
                assert [alarm.emergency.ringing for alarm in emergencies.open_alarms(trial.turn)] == [True]
                assert trial.fields_changed <= {"emergencies"}, name
            else:
                assert trial.harmless, (button, name)
