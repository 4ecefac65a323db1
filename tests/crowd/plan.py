"""What a seed decides before anything is played. The shrinker takes parts away from it."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum
from random import Random

from tests.crowd import cast

DAY = 24 * 60
# The chance that each befalls one person in one callout.
_ODDS = {
    "breakdown": 0.06,
    "injury": 0.05,
    "stray": 0.3,
    "chatter": 0.04,
    "question": 0.15,
    "check-in": 0.1,
    "delay": 0.15,
    "wrong button": 0.05,
}


class Way(StrEnum):
    """How someone takes part."""

    DRIVES = "answers the bot, and drives"
    RIDES = "is picked up"
    COUNTED = "tells only the GDO"
    DECLINES = "says no"
    DROPS_OUT = "says yes, and stays at home"
    IGNORES = "never answers"


@dataclass(frozen=True)
class Call:
    """One callout. Times are in minutes, `at` from the start of the run and the others from `at`."""

    at: int
    authorised: int
    ends: int
    # The command that ends it.
    ending: str
    # Which dispatcher and IC it has.
    desk: int = 0
    # Dispatch stays open, since the search goes on tomorrow.
    stays_open: bool = False


@dataclass(frozen=True)
class Part:
    """One person's habits, and how they take part in each callout."""

    name: str
    ways: tuple[Way, ...]
    # The chance of reporting a movement unasked, and of answering a question.
    reports: float
    answers: float
    # Minutes: the usual time to look at the phone, the drive to base, and the sleep through a callout.
    slow: float
    drive: int
    sleeps: int
    guest: str = ""


@dataclass(frozen=True)
class Mishap:
    """A chance event. One that befalls a traveller waits until they are out."""

    kind: str
    at: int
    lasts: int = 0
    who: str = ""
    route: str = ""


@dataclass(frozen=True)
class Plan:
    seed: int
    start: datetime
    calls: tuple[Call, ...]
    parts: tuple[Part, ...]
    mishaps: tuple[Mishap, ...]

    @property
    def two_at_once(self):
        return any(call.desk for call in self.calls)

    @property
    def several_days(self):
        return any(call.at > DAY / 2 for call in self.calls)


def draw(seed):
    random = Random(f"plan/{seed}")
    start = datetime.fromisoformat("2026-04-11T00:00-04:00") + timedelta(minutes=random.randrange(DAY))
    calls = _calls(random)
    parts = _parts(random, calls)
    mishaps = [mishap for call in calls for mishap in _mishaps(random, call, parts)]
    return Plan(seed, start, calls, parts, tuple(sorted(mishaps, key=lambda mishap: mishap.at)))


def _calls(random):
    def call(at, ending="", **more):
        ends = random.randint(240, 420) if random.random() < 0.2 else random.randint(25, 130)
        ending = ending or random.choice(("find 1", "find 1", "find 2", "find 3", "suspend"))
        return Call(at, random.randint(3, 35), ends, ending, **more)

    kind = random.random()
    if kind < 1 / 8:
        return call(0), call(random.randint(3, 22), desk=1)
    if kind < 1 / 8 + 1 / 12:
        days = random.choice((2, 2, 3))
        earlier = [call(day * DAY, "suspend", stays_open=random.random() < 0.6) for day in range(days - 1)]
        return *earlier, call((days - 1) * DAY)
    return (call(0),)


def _parts(random, calls):
    guests = list(cast.GUESTS)

    def part(name, ways):
        brings = guests and Way.DRIVES in ways and random.random() < 0.1
        return Part(
            name,
            tuple(ways),
            reports=random.choice((0, 0.5, 0.9, 1)),
            answers=random.choice((0.3, 0.8, 1, 1)),
            slow=random.choice((0.5, 1, 3, 10)),
            drive=random.randint(25, 120),
            sleeps=random.randint(10, 150) if random.random() < 0.15 and name not in cast.ICS else 0,
            guest=guests.pop() if brings else "",
        )

    def ways(name):
        if name in cast.UNLISTED:
            return random.choices((Way.COUNTED, Way.IGNORES), (2, 3), k=len(calls))
        if not cast.writes_on(name):
            return random.choices((Way.COUNTED, Way.RIDES, Way.IGNORES), k=len(calls))
        return random.choices(list(Way), (8, 4, 3, 3, 1, 2), k=len(calls))

    ics = [
        part(name, [Way.DRIVES if call.desk == desk else Way.IGNORES for call in calls])
        for desk, name in enumerate(cast.ICS)
    ]
    return (*ics, *(part(name, ways(name)) for name in (*cast.VOLUNTEERS, *cast.UNLISTED)))


def _mishaps(random, call, parts):
    def when():
        # The minutes around the end are the ones in which messages cross.
        near = random.random() < 0.5
        return call.at + max(
            1, call.ends + random.randint(-15, 3) if near else random.randint(1, call.ends + 90)
        )

    for part in parts:
        if random.random() < 0.25:
            yield Mishap("no signal", when(), random.randint(5, 90), part.name)
        for kind, chance in _ODDS.items():
            if cast.writes_on(part.name) and random.random() < chance:
                yield Mishap(kind, when(), random.randint(15, 60), part.name)
    for route in random.sample(("sms", "sms", "slack", "telegram", "voice"), random.choice((0, 1, 1, 2, 3))):
        kind = random.choice(("hold", "hold", "throttle", "fail", "timeout"))
        yield Mishap(kind, when(), random.randint(3, 10 if kind == "timeout" else 25), route=route)
    if random.random() < 0.2:
        name = random.choice([name for name in cast.MEMBERS if cast.writes_on(name)])
        yield Mishap("fail", when(), random.randint(10, 120), name, random.choice(cast.writes_on(name)))
    for _ in range(random.choice((0, 0, 1, 2))):
        yield Mishap("restart", when())
