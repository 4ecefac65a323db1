"""Reads volunteers' own words: an answer, a group's report, a time.

`now` is aware and in the conference's zone. Nothing here raises: what cannot be read is unclear.
"""

from collections.abc import Sequence
from datetime import MAXYEAR, MINYEAR, datetime

from bot.language.automatic import is_automatic, is_canned
from bot.language.clauses import split_clauses
from bot.language.distress.verdict import read_distress
from bot.language.groups.report import read_report
from bot.language.markup import own_lines, plain
from bot.language.member import read_answer
from bot.language.moments import read_whole
from bot.language.purposes import Purpose
from bot.language.times import find_times, gather
from bot.language.tokens import tokenize
from bot.model.conference import Training
from bot.model.readings import MAX_LENGTH, GroupReading, MemberReading, Status, Times

__all__ = ["read_distress", "read_group", "read_member", "read_moment", "read_times"]

# Room at the calendar's ends for the longest length of time that can be written.
_YEARS = range(MINYEAR + 1, MAXYEAR - 100)


def read_member(text: str, now: datetime) -> MemberReading:
    """One member's answer to a callout."""
    text = _readable(text, now)
    if is_automatic(text):
        return MemberReading(Status.UNCLEAR, automatic=True)
    return MemberReading(Status.UNCLEAR) if is_canned(text) else read_answer(own_lines(text), now)


def read_group(text: str, now: datetime, training: Sequence[Training] | None = None) -> GroupReading:
    """A GDO's report, in the conference's training levels. Words about the GDO alone give no counts."""
    text = _readable(text, now)
    if is_automatic(text) or is_canned(text):
        return GroupReading(None)
    return read_report(own_lines(text), now, tuple(training or ()))


def read_times(text: str, now: datetime, bare: str = "eta") -> Times:
    """The times in a report of movement. One with no cue fills `bare`: "eta" or "start"."""
    clauses = split_clauses(tokenize(own_lines(_readable(text, now))), now.date())
    stated = [
        said.as_arrival() if said.use.cue in ("off", "home") else said
        for said in find_times(clauses)
        # "With 2 others" and "truck 7" are no times.
        if not (
            said.use.cue == "unknown"
            and said.use.mention.bare
            and said.use.mention.length
            and not said.use.link
            and said.use.purpose is Purpose.BARE
        )
    ]
    return gather(stated, now, Purpose.START if bare == "start" else Purpose.ETA)


def read_moment(text: str, now: datetime) -> datetime | None:
    """The future time that the whole text names. A date alone is the start of that day."""
    return read_whole(tokenize([_readable(text, now)]), now)


def _readable(text: str, now: datetime) -> str:
    if len(text) > MAX_LENGTH or now.year not in _YEARS:
        return ""
    return plain(text)
