"""Gathers a reply's times into when someone sets out, arrives and must stop."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from bot.language.clauses import Clause
from bot.language.cues import last_cue
from bot.language.instants import Day, as_meant, elapsed, later, next_time, pinned
from bot.language.mentions import DAY, Mention
from bot.language.purposes import Purpose, Use, find_uses
from bot.language.tokens import phrase
from bot.model.readings import Times

# "Leaving 1715", sent at 17:20, is today's.
_GRACE = timedelta(minutes=10)
# A wider range of clock times is a window to work in, not a guess at one time.
_WIDEST_GUESS = timedelta(minutes=90)
_NEARLY_THERE = timedelta(minutes=30)
_LONG_DRIVE = timedelta(hours=4)
_HALF_A_DAY = timedelta(hours=12)
_REVISED = phrase(
    """actually|make that|make it _time|correction|i mean|meant|scratch that|more like|oops|sorry|wait|new|
    now|instead"""
)
_CORRECTS = phrase("sorry|typo|oops|i meant?|correction|make that|actually|wait")
_NOT_THE_DAY = phrase("not|no|until|through|and|or|work|stay|into")
_FREE_LATER = phrase("(?:free|available|come|go) (?:later|after)")
_STILL_TO_LEAVE = phrase("leave|leaving|depart|departing|etd|head out")


@dataclass(frozen=True)
class Stated:
    """A time, what it is for, and where it stands."""

    clause: int
    use: Use
    day: Day | None
    revises: bool

    def as_arrival(self) -> "Stated":
        return replace(self, use=replace(self.use, purpose=Purpose.ETA))


def find_times(clauses: Sequence[Clause]) -> Iterator[Stated]:
    cue, setting = "", None
    for number, clause in enumerate(clauses):
        if clause.asks:
            continue
        revises = bool(number and clause.times) and bool(
            _REVISED.search(clause.text) or _REVISED.fullmatch(clauses[number - 1].text)
        )
        for use in find_uses(clause, cue if clause.opener in (",", "--", "\n", "(") else ""):
            corrects = use.at > next(iter(clause.times)) and _CORRECTS.search(
                clause.between(use.at - 3, use.at)
            )
            yield Stated(number, use, _day_of(clause, use.at, setting), revises or bool(corrects))
        cue = "" if clause.times else _carried_cue(clause)
        if clause.days and not clause.times:
            # "Can do tomorrow, at base by 7."
            offered = len(clause.days) == 1 and not _NOT_THE_DAY.search(clause.text)
            setting = next(iter(clause.days.values())) if offered else None


def _carried_cue(clause: Clause) -> str:
    """The cue for a time set off by a comma: "leaving after dinner, around 7"."""
    size = len(clause.words)
    cue = last_cue(clause, max(size - 6, 0), size).name
    if _STILL_TO_LEAVE.search(clause.text) and cue in ("leave", "off"):
        return "leave"
    if cue in ("off", "busy", "free") and _FREE_LATER.search(clause.text):
        return "free"
    return cue if cue in ("there", "eta") else ""


def _day_of(clause: Clause, at: int, setting: Day | None) -> Day | None:
    following = clause.days.get(at + 1 + (clause.between(at + 1, at + 2) in ("on", "at")))
    earlier = setting
    for back in range(at - 1, max(at - 10, -1), -1):
        if back in clause.times:
            earlier = None
            break
        if clause.words[back] == DAY:
            taken = back - 1 in clause.times or clause.between(back - 1, back) == "not"
            taken |= back < at - 2 and clause.between(back - 1, back) in ("until", "through")
            earlier = None if taken else clause.days[back]
            break
    if following and earlier:
        return following if following.on else replace(earlier, part=following.part or earlier.part)
    return following or earlier


def gather(stated: Sequence[Stated], now: datetime, bare: Purpose | None) -> Times:
    """Resolves the stated times to instants. `bare` is what a time without a cue is for."""
    chosen = _choose([replace(said, day=as_meant(said.day, now)) for said in stated], now, bare)
    start = until = eta = None
    if said := chosen.get(Purpose.START):
        start = _instant(said, now, now)
    if (window := chosen.get(Purpose.FREE)) and (ends := _window(window, now)):
        start, until = start or (ends[0] if ends[0] is not now else None), ends[1]
    elif said := window or chosen.get(Purpose.FREED):
        start = start or _instant(said, now, now)
    if said := chosen.get(Purpose.ETA):
        eta = _instant(said, now, start or now)
        if start and eta and not said.day and elapsed(start, eta) > _HALF_A_DAY and 10 <= eta.hour <= 12:
            # "Rolling at 945, there 1030", in the evening.
            eta = later(eta, -_HALF_A_DAY)
        if start and eta and said.use.mention.length and elapsed(start, eta) <= timedelta(0):
            # "Leaving at 7, 40 minutes out."
            eta = later(start, elapsed(now, eta))
    elif (said := chosen.get(Purpose.DRIVE)) and said.use.mention.length:
        eta = later(start or now, said.use.mention.length)
    if said := chosen.get(Purpose.UNTIL):
        begins = eta or start or now
        until = _instant(said, now if said.use.link == "in" else begins, begins)
    delay = None
    for purpose, sign in ((Purpose.LATE, 1), (Purpose.EARLY, -1)):
        if not eta and (said := chosen.get(purpose)) and said.use.mention.length:
            delay = sign * said.use.mention.length
    return Times(pinned(eta), pinned(start), pinned(until), delay)


def gather_with_doubts(
    stated: Sequence[Stated], now: datetime, bare: Purpose, last_eta: datetime | None
) -> Times:
    """Like `gather`, but an ETA that is in doubt is kept apart."""
    guesses = [(said, _in_doubt(said, now, last_eta)) for said in stated]
    sure = gather([said for said, guess in guesses if not guess], now, bare)
    if sure.eta or not any(guess for _, guess in guesses):
        return sure
    likely = gather([guess or said for said, guess in guesses], now, bare).eta
    return replace(sure, doubtful_eta=likely) if likely and elapsed(now, likely) <= _LONG_DRIVE else sure


def on_the_road(times: Times, now: datetime) -> Times:
    """From a car at night, "by 1145" is a quarter to midnight."""
    eta = times.eta
    if eta and 10 <= eta.hour <= 12 and elapsed(now, eta) > _HALF_A_DAY and not times.start:
        return replace(times, eta=pinned(later(eta, -_HALF_A_DAY)))
    return times


def _in_doubt(said: Stated, now: datetime, last_eta: datetime | None) -> Stated | None:
    """The best guess at a time that could well be something else. None if it is not in doubt."""
    use, mention = said.use, said.use.mention
    if (
        not (mention.bare and mention.length)
        or mention.opening
        or use.purpose not in (Purpose.ETA, Purpose.BARE)
    ):
        return None
    minutes = mention.length // timedelta(minutes=1)
    if use.cue != "there" and not use.link and mention.clock and minutes <= 12:
        # "ETA 6" at 04:53 is six o'clock, unless they are nearly there.
        nearly = last_eta and elapsed(now, last_eta) < _NEARLY_THERE
        if not nearly and _NEARLY_THERE < elapsed(now, next_time(mention.clock, None, now)) <= _LONG_DRIVE / (
            1 if minutes % 5 else 2
        ):
            return replace(said, use=replace(use, mention=replace(mention, length=None)))
    # People round their minutes, and nobody rounds a vehicle's number.
    return (
        said
        if use.cue in ("coming", "free", "", "hint")
        and minutes % 5
        and use.link != "by"
        and (use.link != "at")
        and minutes > 9
        else None
    )


def _choose(stated: Sequence[Stated], now: datetime, bare: Purpose | None) -> dict[Purpose, Stated]:
    """One time for each purpose: the first, unless the writer takes it back."""
    chosen: dict[Purpose, Stated] = {}
    last = None
    for said in stated:
        purpose: Purpose | None = said.use.purpose
        if purpose is Purpose.BARE:
            purpose = last if said.revises and last else Purpose.FREE if _is_wide(said, now) else bare
        elif said.use.cue == "there" and _is_wide(said, now):
            purpose = Purpose.FREE
        if purpose is None:
            continue
        held = chosen.get(purpose)
        if not held or said.revises or _rank(said) > _rank(held):
            chosen[purpose] = said
        last = purpose
    return chosen


def _rank(said: Stated) -> tuple[bool, ...]:
    """How plainly a time is for its purpose. "ETA 0430" outranks the 12 of "responding in 12"."""
    use = said.use
    number = use.mention.bare and use.mention.length is not None
    return use.cue == "eta", not number, use.purpose is not Purpose.BARE, use.cue in ("there", "leave")


def _is_wide(said: Stated, now: datetime) -> bool:
    ends = _window(said, now)
    return ends is not None and elapsed(*ends) > _WIDEST_GUESS


def _window(said: Stated, now: datetime) -> tuple[datetime, datetime] | None:
    mention = said.use.mention
    opening = mention.opening
    if not opening or not opening.clock or not mention.clock or said.use.link in ("after", "in", "at", "by"):
        return None
    if said.use.purpose is Purpose.BARE and mention.bare and mention.length and mention.clock.exact:
        return None
    start = next_time(opening.clock, said.day, later(now, -_GRACE))
    end = next_time(mention.clock, None, start)
    if not opening.clock.exact and elapsed(start, end) > timedelta(hours=12):
        # In "7-11am" the am is also the seven's.
        start = next_time(opening.clock, None, start)
    elif elapsed(now, start) > timedelta(hours=20) and not said.day:
        # "1700-2300", sent at 17:20, has begun.
        return now, next_time(mention.clock, None, now)
    return start, end


def _instant(said: Stated, origin: datetime, after: datetime) -> datetime | None:
    """Lengths run from `origin`, and clock times fall after `after`."""
    use, mention = said.use, said.use.mention
    if use.purpose is not Purpose.UNTIL:
        after = later(after, -_GRACE)
    moment = next_time(mention.clock, said.day, after) if mention.clock else None
    if mention.length and (not moment or _is_length(use, mention, said.day, elapsed(origin, moment))):
        clock_only = mention.bare and use.link in ("at", "by", "after", "from", "until", "before", "past")
        return None if clock_only else later(origin, mention.length)
    return moment


def _is_length(use: Use, mention: Mention, day: Day | None, ahead: timedelta) -> bool:
    """Whether a bare number is minutes, where it could also be a time of day."""
    assert mention.length
    if use.link in ("in", "for") or use.purpose in (Purpose.LATE, Purpose.EARLY):
        return True
    if mention.opening and not mention.opening.length:
        return False
    if mention.length >= timedelta(minutes=100):
        # "ETA 120" is two hours, unless 1:20 is near.
        return not use.link and mention.length <= timedelta(hours=3) and ahead > timedelta(hours=3)
    if use.link or (day and day.on and mention.length <= timedelta(minutes=12)):
        return False
    return (
        use.cue in ("eta", "need")
        or use.purpose is Purpose.BARE
        or mention.length > timedelta(minutes=12)
        or (use.purpose is Purpose.ETA and use.cue != "there")
    )
