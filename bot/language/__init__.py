"""Reads volunteers' own words: an answer, a group's report, a time.

`now` is aware and in the conference's zone. Nothing here raises: what cannot be read is unclear.
"""

from collections.abc import Sequence
from datetime import MAXYEAR, MINYEAR, datetime

from bot.language import news, routine
from bot.language.automatic import is_automatic, is_canned
from bot.language.clauses import Clause, split_clauses
from bot.language.distress.verdict import read_distress
from bot.language.groups.report import read_report
from bot.language.markup import own_lines, plain
from bot.language.member import own_clauses, read_answer
from bot.language.moments import read_whole
from bot.language.purposes import Purpose
from bot.language.senses import Sense
from bot.language.shorthand import with_labels
from bot.language.signatures import is_a_signature
from bot.language.times import find_times, gather_with_doubts, on_the_road
from bot.language.tokens import tokenize
from bot.model.conference import Training, Vocabulary
from bot.model.readings import MAX_LENGTH, GroupReading, MemberReading, News, Status, Times
from bot.model.writer import ANYONE, Writer

__all__ = ["explain", "read_distress", "read_group", "read_member", "read_moment", "read_news", "read_times"]

# Room at the calendar's ends for the longest length of time that can be written.
_YEARS = range(MINYEAR + 1, MAXYEAR - 100)


def read_member(text: str, now: datetime, writer: Writer = ANYONE) -> MemberReading:
    """One member's answer to a callout."""
    text = _readable(text, now)
    if is_automatic(text):
        return MemberReading(Status.UNCLEAR, automatic=True)
    if is_canned(text):
        return MemberReading(Status.UNCLEAR)
    return read_answer(own_clauses(own_lines(text), now.date(), writer), now, writer)


def explain(text: str, now: datetime, writer: Writer = ANYONE) -> list[tuple[str, str]]:
    """A member's words as they were typed, phrase by phrase, each with the sense that it was given."""
    clauses = own_clauses(own_lines(_readable(text, now)), now.date(), writer)
    return [
        (
            clause.typed(one),
            "name"
            if one.sense is Sense.UNKNOWN and (clause.is_a_proper_noun(index) or is_a_signature(clause))
            else one.sense.value,
        )
        for clause in clauses
        for index, one in enumerate(clause.phrases)
        if clause.typed(one)
    ]


def read_news(text: str, now: datetime, writer: Writer) -> News:
    """Where a member says that they are, given where they were."""
    readable = _readable(text, now)
    if is_automatic(readable) or is_canned(readable):
        return News()
    clauses = own_clauses(own_lines(readable), now.date(), writer)
    return news.read_news(clauses, writer, routine=not routine.unexplained(text, writer=writer))


def read_group(
    text: str, now: datetime, training: Sequence[Training] | None = None, team: Vocabulary | None = None
) -> GroupReading:
    """A GDO's report, in the conference's training levels. Words about the GDO alone give no counts."""
    text = _readable(text, now)
    if is_automatic(text) or is_canned(text):
        return GroupReading(None)
    return read_report(own_lines(text), now, tuple(training or ()), team)


def read_times(text: str, now: datetime, bare: str = "eta", writer: Writer = ANYONE) -> Times:
    """The times in a report of movement. One with no cue fills `bare`: "eta" or "start"."""
    clauses = split_clauses(
        with_labels(tokenize(own_lines(_readable(text, now)), writer.vocabulary)), now.date(), writer
    )
    stated = [
        said.as_arrival() if said.use.cue in ("off", "home") else said
        for said in find_times(clauses)
        # "Heading home, back tomorrow at 8" is about the next trip.
        if not (said.use.cue == "off" and said.day and said.day.on != now.date())
        # "Home. Otis still has 20 min to go."
        if not (said.clause and _is_of_another(clauses[said.clause]))
        # "With 2 others" and "truck 7" are no times.
        if not (
            said.use.cue == "unknown"
            and said.use.mention.bare
            and said.use.mention.length
            and not said.use.link
            and said.use.purpose is Purpose.BARE
        )
    ]
    times = gather_with_doubts(stated, now, Purpose.START if bare == "start" else Purpose.ETA, writer.eta)
    return times if bare == "start" or any(said.day for said in stated) else on_the_road(times, now)


def _is_of_another(clause: Clause) -> bool:
    return clause.sense_at(0) is Sense.NAME and "has" in clause.words[1:3]


def read_moment(text: str, now: datetime) -> datetime | None:
    """The future time that the whole text names. A date alone is the start of that day."""
    return read_whole(tokenize([_readable(text, now)]), now)


def _readable(text: str, now: datetime) -> str:
    if len(text) > MAX_LENGTH or now.year not in _YEARS:
        return ""
    return plain(text)
