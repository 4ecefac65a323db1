"""Words that could not be read: they are kept, shown to a person, and the sender is asked."""

from datetime import timedelta

from bot.handlers.callout import group_reports
from bot.handlers.core import context
from bot.handlers.core.options import first_word
from bot.handlers.core.request import Request
from bot.handlers.travel import guesses
from bot.language import read_distress, routine
from bot.model.codes import CODES
from bot.model.incident import Place
from bot.model.log import Kind
from bot.model.messages import Button, Message
from bot.model.phrases import excerpt, lines, sentences
from bot.model.readings import Distress
from bot.protocol.callout import go, level_pages
from bot.protocol.callout import group_reports as reports
from bot.protocol.core import commitment, rate_limits
from bot.protocol.core.coded_pages import ending_in_words
from bot.protocol.duties import gdo_answers
from bot.protocol.safety import accounting
from bot.protocol.views import owed

_JUST_NOW = timedelta(minutes=15)
ON_THE_ROAD = Button("I am on the road", "homeward", when="if you are on the road")


def sounds_out(request: Request) -> bool:
    """Whether a member who is not tracked as out has written as if they were, or denies being home."""
    incident, member = request.incident, request.member
    if request.turn.world.out_on(member.id) or incident.level is None or incident.cancelled:
        return False
    back = incident.place_of(member.id) is Place.HOME and not incident.responding
    stranded = routine.speaks_of_the_road(request.text) and read_distress(request.text) >= Distress.TROUBLE
    objects = back and (stranded or routine.objects(request.text))
    return routine.hints_at_being_out(request.text) or objects or doubts_being_home(request)


def doubts_being_home(request: Request) -> bool:
    """Whether someone just recorded home, or asked if they are, has written anything but a yes or thanks."""
    turn, incident, member = request.turn, request.incident, request.member
    if incident.place_of(member.id) is not Place.HOME or not accounting.lately_out_on(turn, member):
        return False
    just_now = (
        not incident.responding and turn.written - incident.responder(member.id).visits[-1].at < _JUST_NOW
    )
    asked = member in accounting.not_confirmed_home(turn, incident)
    return (asked or just_now) and not routine.only_agrees(request.text)


def ask_where(request: Request) -> None:
    """Put the words before dispatch at once, and ask their writer where they are."""
    incident = request.incident
    passed = request.pass_on(incident, request.text, doubt=True)
    home = incident.place_of(request.member.id) is Place.HOME
    named = context.hints(request.turn, request.member, request.text).others
    own = routine.speaks_of_oneself(request.text) or not (named or group_reports.may_report(request))
    for key in [*named, *[request.member.id] * own]:
        incident.responder(key).doubted_at = None if incident.may_be_out(key) else request.turn.written
    if group_reports.may_report(request) and not own:
        whom = f"for {request.member.group}, or for NAME"
        request.reply(
            f'I could not tell from "{excerpt(request.text, 40)}" who is where, so nothing was recorded.'
            f" {passed} Send /callout enroute {whom}. The same goes for onscene, homeward and home."
        )
        return
    road = Button(
        "On the road",
        "enroute" if incident.responding and not home else "homeward alone",
        when="if you are on the road",
    )
    text = sentences(
        f'I could not tell from "{excerpt(request.text, 40)}" where you are. {passed}',
        "" if incident.responding else f"The search is over: {ending_in_words(request.turn, incident)}.",
        "" if incident.responding or home else "If you are driving there, turn around.",
        "I have you as home." if home else "I do not have you as out.",
        "Where are you?",
    )
    back_out = [go.ENROUTE] if home and incident.responding else []
    at_base = Button("On scene", "onscene alone", when="if you are at base")
    request.reply(text, road, *back_out, at_base, Button("At home", "home", when="if you are at home"))


def respond(request: Request) -> None:
    turn, incident, member = request.turn, request.incident, request.member
    meant_as_command = first_word(request.text)[0] in (*CODES, "find", "close", "suspend")
    hint = (
        f"To send a command, start with 'callout': callout {excerpt(request.text, 40)}"
        if meant_as_command
        else ""
    )
    if sounds_out(request):
        ask_where(request)
        return
    if not incident.open and not turn.world.out_on(member.id):
        turn.log(incident, Kind.NOTE, f'After closing: "{request.text}"')
        trouble = read_distress(request.text) >= Distress.TROUBLE
        advice = (
            "In an emergency call 911, then send SOS." if trouble else "/callout help shows what you can do."
        )
        request.replier.puzzled(Message(lines("No search is running.", hint or advice)))
        return
    incident.responder(member.id).note = request.text
    minding = next(iter(turn.world.out_on(member.id)), incident)
    ask, buttons = _question(request)
    if (
        minding is incident
        and not (hint or request.replier.repeating or request.sounds_like)
        and (guess := guesses.of_the_words(request))
    ):
        guesses.offer(request, guess)
        return
    passed = request.pass_on(minding, request.text)
    out = minding.may_be_out(member.id)
    worrying = out or read_distress(request.text) >= Distress.TROUBLE
    lead = f'I could not read "{excerpt(request.text, 40)}"{"" if out else " as an answer"}. {passed}'
    text = lines(
        lead, "In an emergency call 911, then send SOS." if worrying and not passed.repeat else "", hint, ask
    )
    # New words from someone who is out get their reply, short of what only a machine would send.
    answered = (
        out and not passed.repeat and rate_limits.take(turn, f"out/{member.id}", 30, rate_limits.REPLY_WINDOW)
    )
    say = request.replier.say if answered else request.replier.puzzled
    say(Message(text, buttons=buttons), incident)


def _question(request: Request) -> tuple[str, tuple[Button, ...]]:
    turn, incident, member = request.turn, request.incident, request.member
    out = incident.may_be_out(member.id)
    # Even "still polling" shows that a GDO has the page. After a find, only an acknowledgement will do.
    if group_reports.may_report(request) and incident.ending is None and incident.level and not out:
        became = gdo_answers.heard(turn, incident, member)
        commitment.awake(turn, incident, member)
        ask = f'For a group, give counts like "{reports.example(turn)}". For yourself, yes or no.'
        return sentences(became, ask), (reports.REPORT, *level_pages.ANSWERS[:2])
    if (out or not incident.responding or incident.level is None) and (
        owes := owed.on(turn, incident, member)
    ):
        return owes[0]
    if not incident.responding:
        return f"Stay where you are: {ending_in_words(turn, incident)}.", (ON_THE_ROAD,)
    if context.report(turn, request.text, request.at).counts:
        return f"{group_reports.not_yours(request, None)} Can you go yourself?", level_pages.ANSWERS
    if incident.status_of(member.id) is None:
        return "Can you go?", level_pages.ANSWERS
    return (
        f"I still have you as {reports.answer_in_words(turn, incident.responder(member.id))}.",
        level_pages.ANSWERS,
    )
