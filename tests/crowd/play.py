"""Plays one plan through the real engine."""

import asyncio
from dataclasses import replace

from bot.drill.simulation import simulate
from tests.crowd import cast
from tests.crowd.dispatch import AlertOfficer, Dispatcher
from tests.crowd.gdo import Gdo
from tests.crowd.mishaps import befall
from tests.crowd.plan import Part, Way
from tests.crowd.stage import Stage
from tests.crowd.truth import Outage
from tests.crowd.volunteer import Volunteer


def play(plan):
    """Returns the stage, which holds the truth and the drill lines."""
    return asyncio.run(_play(plan))


async def _play(plan):
    stage = Stage(plan)
    _people(stage, plan)
    stage.truth.writes_on = {name: person.via for name, person in stage.people.items()}
    for index, call in enumerate(plan.calls):
        stage.start(_bedtime(stage), call.at)
        stage.start(stage.people[cast.AO].run(index, call), call.at)
    for mishap in plan.mishaps:
        stage.start(_befall(stage, mishap), mishap.at)
    async with simulate(cast.CONFERENCE, cast.MEMBERS.values(), plan.start) as simulation:
        await stage.run(simulation)
    return stage


def _people(stage, plan):
    AlertOfficer(stage, cast.AO)
    for name in cast.DISPATCHERS:
        Dispatcher(stage, name)
    for group, name in cast.GDOS.items():
        Gdo(stage, name, group)
    parts = {part.name: part for part in plan.parts}
    # Whoever the shrinker has taken out is still on the roster, and stays at home without a word.
    absent = Part("", (Way.IGNORES,) * len(plan.calls), reports=0, answers=0, slow=1, drive=0, sleeps=0)
    for name in (*cast.ICS, *cast.VOLUNTEERS, *cast.UNLISTED):
        group = cast.UNLISTED.get(name) or cast.MEMBERS[name].group
        Volunteer(stage, parts.get(name) or replace(absent, name=name), group)


def _bedtime(stage):
    for person in stage.people.values():
        if isinstance(person, Volunteer) and person.free:
            person.asleep_until = stage.now + person.part.sleeps * 60
    yield 0


def _befall(stage, mishap):
    if mishap.kind == "restart":
        stage.truth.tally["restarts"] += 1
        stage.say("restart")
    elif mishap.route:
        yield from _outage(stage, mishap)
    elif mishap.kind == "no signal":
        person = stage.people[mishap.who]
        person.no_signal_until = max(person.no_signal_until, stage.now + mishap.lasts * 60)
        stage.note(f"{mishap.who} has no signal for {mishap.lasts} min")
    else:
        yield from befall(stage.people[mishap.who], mishap)


def _outage(stage, mishap):
    while any(o.route == mishap.route and o.end >= stage.now for o in stage.truth.outages if not o.who):
        yield 1
    outage = Outage(mishap.kind, mishap.route, mishap.who, stage.now)
    stage.truth.outages.append(outage)
    stage.truth.tally["outages"] += 1
    route = f"{mishap.route} for {mishap.who}" if mishap.who else mishap.route
    if mishap.kind == "throttle":
        for _ in range(mishap.lasts):
            stage.say(f"throttle {route} 2")
            yield 1
    else:
        stage.say(f"{mishap.kind} {route}")
        yield mishap.lasts
    outage.end = stage.now
    stage.say(f"restore {route}")
