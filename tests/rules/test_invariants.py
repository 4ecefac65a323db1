"""Random people, commands, waits and restarts, against the promises that must never break."""

import asyncio
import contextlib
import os
from collections import Counter

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from bot.model.deadlines import Deadline
from bot.model.incident import OUT, ROAD, Place
from bot.protocol.safety.accounting import Why, unaccounted
from bot.store.state import load_snapshot
from tests.rules.cast import CALLOUT, GOING
from tests.scenario import open_scenario

OFFICERS = st.sampled_from(["Avery", "Avery", "Bruno", "Celia", "Dmitri", "Farid", "Elena"])
ANYONE = st.sampled_from(
    ["Avery", "Bruno", "Celia", "Dmitri", "Farid", "Gale", "Kira", "Lev", "Noor", "Otis", "Rosa", "Vera"]
)
PREFIX = st.sampled_from(["", "", "", "1-", "2-"])
ORDERS = st.sampled_from(
    [
        "111",
        "222",
        "222 reports=none",
        "331",
        "332 number=1",
        "333",
        "333 groups=SMRG",
        "333 new Lost child",
        "drill 333 new",
        "100 help wanted",
        "101",
        "102",
        "104",
        "106",
        "aca resources",
        "999",
        "approve",
        "554",
        "553",
        "authorize VDEM",
        "find 1",
        "find 2 hold",
        "444",
        "suspend",
        "close",
        "close",
        "reopen",
        "000",
        "000",
        "assign ic Dmitri",
        "assign ar Elena",
        "assign cdo Kira",
        "assign gdo Noor",
        "handover",
        "handover Bruno",
        "handover ds Elena",
        "remove talked unsafe",
        "need rope",
        "update rain",
        "form state=MD",
        "resume",
        "123",
        "home for Noor",
        "enroute for Vera with Otis",
        "105 434-555-0160",
        "unstaffed until dawn",
    ]
)
WORDS = st.sampled_from(
    [
        "yes",
        "no",
        "maybe",
        "omw eta 30",
        "running 15 late",
        "ack",
        "ok",
        "take",
        "take ic",
        "take ds",
        "take aca",
        "take gr",
        "pass",
        "enroute",
        "enroute",
        "enroute with Noor",
        "enroute with Rosa, Celia",
        "enroute alone",
        "checkin",
        "onscene",
        "onscene alone",
        "homeward",
        "homeward alone",
        "homeward with Otis",
        "home",
        "home",
        "2 FTL 3 FTM",
        "nobody",
        "confirm",
        "what?",
        "1",
        "2",
        "new",
        "help",
        "board",
        "sos",
        "false alarm",
        "flat tire",
        "undo",
        "notyet",
        "enroute for SMRG",
        "home for BRMRG",
    ]
)
DEEDS = st.sampled_from(
    [
        "accept",
        "object a car is out",
        "object off",
        "team with Rosa",
        "home alone",
        "conflict",
        "courier 1",
        "away 1d",
        "reach",
    ]
)


class Conference(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.loop = asyncio.new_event_loop()
        self.stack = contextlib.AsyncExitStack()
        self.viewed = None
        self.run = self.loop.run_until_complete
        self.net = self.run(self.stack.enter_async_context(open_scenario()))

    def teardown(self):
        self.run(self.stack.aclose())
        self.loop.close()

    @property
    def turn(self):
        engine = self.net.simulation.engine
        moment = (engine, engine._state.committed, self.net.simulation.now)
        if self.viewed is None or any(a is not b for a, b in zip(self.viewed[0], moment, strict=True)):
            self.viewed = moment, engine.view()
        return self.viewed[1]

    def say(self, name, text):
        # Scenario raises any fault that the engine set aside.
        return self.run(self.net.say(name, text))

    @initialize(
        opening=st.sampled_from(
            [(), (CALLOUT,), GOING, (*GOING, "Noor: enroute with Otis", "Celia: onscene")]
        )
    )
    def begin(self, opening):
        self.run(self.net.play(*opening))

    @rule(name=OFFICERS, prefix=PREFIX, order=ORDERS)
    def an_officer_orders(self, name, prefix, order):
        self.say(name, f"/callout {prefix}{order}")

    @rule(name=ANYONE, prefix=PREFIX, words=WORDS)
    def someone_writes(self, name, prefix, words):
        self.say(name, prefix + words)

    @rule(name=ANYONE, prefix=PREFIX, deed=DEEDS)
    def someone_acts(self, name, prefix, deed):
        self.say(name, f"/callout {prefix}{deed}")

    @rule(data=st.data())
    def someone_presses_a_button_old_or_new(self, data):
        offered = [
            (m.to, b.command)
            for m in self.net.simulation.sent
            if m.via == "slack" and m.to[0] != "#"
            for b in m.message.buttons
        ]
        if offered:
            name, command = offered[-1 - data.draw(st.integers(0, 60)) % len(offered)]
            out = self.say(name, f"/callout {command}").to(name)
            assert not out.saying("could not read"), command
            assert not out.saying("did not understand"), command

    @rule(length=st.sampled_from(["1m", "5m", "11m", "80m"]))
    def time_passes(self, length):
        self.run(self.net.wait(length))

    @rule(down=st.sampled_from(["0s", "0s", "20m", "13h", "3d"]))
    def the_bot_restarts(self, down):
        before = self.turn.world
        self.run(self.net.restart(down))
        assert down != "0s" or self.turn.world == before

    @invariant()
    def one_holder_per_duty(self):
        for incident in self.turn.world.open_incidents:
            for duty, hunt in incident.hunts.items():
                assert duty not in incident.duties or hunt.relief or duty in incident.by_default

    @invariant()
    def nobody_is_on_two_incidents(self):
        parts = Counter()
        for incident in self.turn.world.incidents.values():
            commanders = (
                {incident.duties.get(duty) for duty in ("ic", "ar")} if incident.responding else set()
            )
            waiting = {
                key
                for key in incident.at(Place.READY)
                if incident.responding and incident.status_of(key) == "yes"
            }
            parts.update((waiting | commanders | set(incident.at(Place.ENROUTE, Place.ONSCENE))) - {None})
        assert max(parts.values(), default=0) <= 1
        out = Counter(key for incident in self.turn.world.incidents.values() for key in incident.at(*OUT))
        assert max(out.values(), default=0) <= 1

    @invariant()
    def everyone_out_is_in_one_car_at_the_same_place(self):
        for incident in self.turn.world.incidents.values():
            seated = [(key, team.place) for team in incident.cars_at(*OUT) for key in team.members]
            assert sorted(seated) == sorted((key, incident.place_of(key)) for key in incident.at(*OUT))

    @invariant()
    def nobody_is_en_route_after_a_find_without_a_444_or_a_hold(self):
        turn = self.turn
        told = {m.to for m in self.net.simulation.sent if m.code == "444"}
        for incident in turn.world.incidents.values():
            for team in [] if incident.responding else incident.cars_at(Place.ENROUTE):
                assert team.turning_since
                assert {member.name for member in turn.members(team.members)} <= told

    @invariant()
    def no_close_with_anyone_unaccounted_for(self):
        turn = self.turn
        closed = [i for i in turn.world.incidents.values() if not i.open]
        out = [one for i in closed for one in unaccounted(turn, i) if one.why is not Why.EMERGENCY]
        assert all(one.accepted for one in out)

    @invariant()
    def no_deadline_is_lost(self):
        turn = self.turn

        async def stored():
            async with self.net.simulation.engine.database.transaction() as connection:
                return (await load_snapshot(connection)).world()

        assert self.run(stored()) == turn.world
        assert all(due > turn.now for due in turn.world.deadlines.values())
        running = {*turn.world.deadlines, *turn.shared.paused}
        for key, incident in turn.world.incidents.items():
            owed = [("overdue", team.id) for team in incident.cars_at(*ROAD)]
            owed += [
                (kind, team.id)
                for team in incident.teams.values()
                if team.turning_since
                for kind in ("turnaround", "inbound")
            ]
            owed += [("todo", name) for name in incident.todos]
            owed += [
                ("report_due", name)
                for name, group in incident.groups.items()
                if group.report_due and incident.phase == "active"
            ]
            assert {Deadline(key, kind, str(which)) for kind, which in owed} <= running


TestConference = Conference.TestCase
TestConference.settings = settings(max_examples=int(os.environ.get("EXAMPLES", "40")), stateful_step_count=40)
