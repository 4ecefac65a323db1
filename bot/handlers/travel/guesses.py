"""Offers what a member's words sound like, when the reader is not sure enough to act."""

from datetime import datetime
from typing import NamedTuple

from bot.handlers.core import context, which_incident
from bot.handlers.core.request import Request
from bot.language import read_distress, read_news, routine
from bot.model.incident import OUT, ROAD, Place
from bot.model.messages import Button
from bot.model.phrases import excerpt, fold, sentences
from bot.model.readings import Distress, Move, Status, Times
from bot.model.world import Choice, Held
from bot.protocol.core.coded_pages import ending_in_words
from bot.protocol.views import owed

_MOVES = {
    Move.LEAVING: "you are on your way to base",
    Move.ARRIVED: "you are at base",
    Move.HOMEWARD: "you are on your way home",
    Move.HOME: "you are home",
    Move.CHECK_IN: "all is well",
    Move.NOT_LEFT: "you have not left yet",
}
# "Sounds like no. Reply Y or N" could be taken either way.
_ANSWERS = {Status.YES: "yes", Status.NO: "you cannot go. Is that right?", Status.MAYBE: "maybe"}
_MOST_UNKNOWN = 3
_ASK_ETA = "What is your ETA? Send it like 0430 or 20 min."


class Guess(NamedTuple):
    words: str
    command: str
    # What to ask if it is wrong.
    if_not: str


def of_the_words(request: Request) -> Guess | None:
    """What words that were not acted on most likely mean. Nothing is guessed from trouble."""
    incident, writer = request.incident, request.writer
    out = incident.may_be_out(request.member.id)
    if read_distress(request.text) >= Distress.TROUBLE and (out or request.unread):
        return None
    # A guess is about one search, and these words may be about another.
    if any(named.search != incident.id for named in which_incident.mentions(request.turn, request.text)):
        return None
    news = read_news(request.text, request.at, writer)
    # A tired Y to "made it to 29" must not bring anyone home.
    on_the_way = {"to", "for"} & set(fold(request.text).split())
    either_end = news.move is Move.HOME and context.has_just_turned(request.turn, request.member)
    move = None if news.bare and (on_the_way or either_end) else news.move
    # "All is well" is no answer to a turn-around.
    # Nor can it be guessed from words that are mostly unknown.
    unknown = routine.unexplained(request.text, writer=writer)[_MOST_UNKNOWN:]
    idle = Move.CHECK_IN if unknown or owed.turnaround(incident, request.member) else None
    if out and move and move in _MOVES and move not in (idle, Move.NOT_LEFT if writer.place in OUT else None):
        eta = None if move in (Move.ARRIVED, Move.HOME) else _likely_eta(request.times())
        return _with_times(request, Guess(_MOVES[move], move, "Where are you?"), Times(eta=eta))
    reading = request.answer()
    guess = reading.guess or (reading if out and reading.status is not Status.UNCLEAR else None)
    if guess is None or writer.place in OUT or not (incident.responding and incident.level):
        return None
    words, command = (
        ("you are on your way", "on my way") if guess.moving else (_ANSWERS[guess.status], guess.status)
    )
    times = Times(_likely_eta(guess.times), guess.times.start, guess.times.until)
    return _with_times(
        request, Guess(words, f"avail {command}", "Can you go? Reply YES, NO or MAYBE."), times
    )


def offer(request: Request, guess: Guess) -> None:
    """Offer a guess. A person reads the words now if their writer may be out, and else if no answer comes."""
    turn, incident, member = request.turn, request.incident, request.member
    held = request.replier.conversation.held
    if (
        incident.may_be_out(member.id)
        or (held and held.ending)
        or read_distress(request.text) >= Distress.TROUBLE
    ):
        passed = str(request.pass_on(incident, request.text))
    else:
        passed, request.passed_on = "", True
        request.replier.hold(
            Held(
                member=member.id,
                words=request.text,
                guess=True,
                hints=context.hints(turn, member, request.text),
                at=turn.now,
                incidents=[incident.id],
            )
        )
    order = f"TURN AROUND: {ending_in_words(turn, incident)}." if owed.turnaround(incident, member) else ""
    _ask(request, guess, sentences(order, f'I am not sure of "{excerpt(request.text, 40)}".', passed))


def echo(request: Request, times: Times, text: str, *buttons: Button) -> None:
    """Confirm what was recorded, and ask about an ETA that was in too much doubt to record with it."""
    incident, member = request.incident, request.member
    place = incident.place_of(member.id)
    waiting = place is Place.READY and incident.status_of(member.id) is Status.YES
    if not times.doubtful_eta or not (waiting or place in ROAD):
        request.echo(text, *buttons)
        return
    kept = Times(times.doubtful_eta, times.start, times.until) if waiting else Times(times.doubtful_eta)
    command = _with_times(request, Guess("", "avail yes" if waiting else "checkin", ""), kept).command
    _ask(request, Guess(f"ETA {request.turn.clock(times.doubtful_eta)}", command, _ASK_ETA), text)


def _ask(request: Request, guess: Guess, lead: str) -> None:
    def choice(command: str) -> Choice:
        return Choice(text=f"/callout {command}", member=request.member.id, incident=request.incident.id)

    question = request.replier.offer(guess.words, choice(guess.command), lead=lead, about=request.member.id)
    if question is None:
        return
    question.if_not = guess.if_not
    if guess.words.startswith(_MOVES[Move.CHECK_IN]):
        question.otherwise = choice('problem Answered no to "Sounds like all is well"')


def _likely_eta(times: Times) -> datetime | None:
    return times.eta or times.doubtful_eta


def _with_times(request: Request, guess: Guess, times: Times) -> Guess:
    labelled = (("from", times.start), ("ETA", times.eta), ("until", times.until))
    moments = [(label, moment) for label, moment in labelled if moment]
    return guess._replace(
        words=", ".join([guess.words, *(f"{label} {request.turn.clock(at)}" for label, at in moments)]),
        command=", ".join([guess.command, *(f"{label} {_typed(request, at)}" for label, at in moments)]),
    )


def _typed(request: Request, moment: datetime) -> str:
    """A time as it could be typed, so that it is read back as the same instant."""
    return f"{moment:%H%M}" if (moment - request.at).days < 1 else f"{moment:%A %H%M}"
