"""`sos`, taking an emergency, and `allclear`."""

import re

from bot.handlers.core.command import Command, Scope
from bot.handlers.core.permissions import OFFICER_OR_GDO
from bot.handlers.core.replying import Replier
from bot.handlers.core.request import Request
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Message, Priority
from bot.model.phrases import excerpt, fold, lines, listed, sentences
from bot.model.refusal import Refused
from bot.protocol.core import rate_limits
from bot.protocol.core.turn import Turn
from bot.protocol.safety import attention, emergencies
from bot.protocol.safety.emergencies import Alarm

# All that follows `sos`, or the whole of a message, when it calls an emergency off.
CALLS_IT_OFF = re.compile(
    r"(?:(?:sorry|oops|sos|it was an?|thats an?) )*"
    r"(?:false alarm|off|over|cancel(?:led)?|clear|close|all ?clear|mistake|by mistake|disregard|pocket dial)"
    r"(?: (?:sorry|sos|(?:i ?a?m|we ?a?re|all) (?:fine|ok|okay|good|well)))*"
)
# The text of an `ack` that was only an "ok" or a "yes", which could be meant for anything.
SOFT = "ok"
_FALSE_ALARM = Button("False alarm", "allclear", when="if you need no help after all")


def call_for_help(replier: Replier, member: Member, words: str, team: str = "") -> None:
    """Ring for a member, and tell them who is being rung. Nothing refuses this."""
    turn = replier.turn
    known = (
        (alarm := emergencies.own(turn, member, team))
        and alarm.emergency.ringing
        and words in alarm.emergency.words
    )
    alarm, rung = emergencies.call(turn, member, words, team)
    if alarm.incident:
        attention.doubt_the_car(turn, alarm.incident, member, words)
    if known and not rate_limits.take_reply(turn, replier.key):
        return
    ringing = (
        f"I am ringing {listed(other.with_phone for other in rung[:3])}{' and others' if rung[3:] else ''},"
        f" and will tell you who has it.{'' if team else ' Tell me where you are and what you need.'}"
        if rung
        else "I CANNOT REACH ANYONE for you, and will keep trying."
    )
    text = lines("EMERGENCY received. Call 911 now if you can.", ringing)
    message = Message(text, reply="No emergency? Reply FALSE ALARM.", buttons=(_FALSE_ALARM,))
    replier.repeating = False
    replier.say(message, alarm.incident, Priority.EMERGENCY)


def add_to(replier: Replier, member: Member, alarm: Alarm, words: str) -> None:
    """Add a caller's further words, such as where they are, to their emergency."""
    turn, (emergency, incident) = replier.turn, alarm
    emergency.words += [] if words in emergency.words else [excerpt(words, 400)]
    if incident:
        passed = attention.from_member(turn, incident, member, words, loud=True)
    else:
        passed = attention.Passed(emergencies.remark(turn, alarm, words))
    replier.repeating = passed.repeat
    replier.say(Message(f"Added to your emergency. {passed}"), incident, Priority.EMERGENCY)


def remark(replier: Replier, member: Member, alarm: Alarm, words: str) -> None:
    """Share an officer's words about an open emergency with the others who were rung."""
    turn, emergency = replier.turn, alarm.emergency
    told = emergencies.remark(turn, alarm, words)
    text = sentences(
        f"Noted on the emergency from {turn.roster[emergency.member]}.",
        f"I am telling {listed(told)}." if told else "",
        "NOBODY HAS TAKEN IT." if emergency.ringing else "",
        f"To write to them: /callout tell {turn.roster[emergency.member]} TEXT."
        " For a new emergency, send SOS.",
    )
    buttons = (emergencies.take_it(alarm),) if emergency.ringing else ()
    replier.say(
        Message(text, reply="Reply ACK to take it." if buttons else "", buttons=buttons),
        alarm.incident,
        Priority.EMERGENCY,
    )


def sos(request: Request) -> None:
    if CALLS_IT_OFF.fullmatch(fold(request.text)) and emergencies.open_alarms(request.turn):
        request.text = "False alarm" if "alarm" in fold(request.text) else ""
        all_clear(request)
    else:
        call_for_help(request.replier, request.member, sentences("SOS", request.text))


def _may_act(request: Request, alarm: Alarm) -> bool:
    emergency, member = alarm.emergency, request.member
    rung = member.id in (*emergency.rung, emergency.taken_by)
    return rung or OFFICER_OR_GDO.allows(request.turn, member, alarm.incident)


def take(request: Request) -> bool:
    """Take the emergency that an `ack` answers. False if it answers none."""
    turn, member = request.turn, request.member
    others = [
        a for a in emergencies.open_alarms(turn) if a.emergency.member != member.id and _may_act(request, a)
    ]
    if named := re.fullmatch(r"sos ?(\d{0,9})", fold(request.text)):
        alarms = [alarm for alarm in others if named[1] in ("", str(alarm.emergency.number))]
        if not alarms:
            raise Refused("No such emergency is open for you to take. /callout board shows any that is.")
        alarms.sort(key=lambda alarm: not alarm.emergency.ringing)
    elif request.pressed or not (alarms := emergencies.ringing_for(turn, member)):
        return False
    elif request.text == SOFT:
        caller = turn.roster[alarms[0].emergency.member]
        text = f"The EMERGENCY from {caller.with_phone} is NOT taken, and still rings. To take it, say ACK."
        message = Message(text, buttons=(emergencies.take_it(alarms[0]),))
        request.replier.say(message, alarms[0].incident, Priority.EMERGENCY)
        return False
    alarm = alarms[0]
    emergency, request.target = alarm
    caller = turn.roster[emergency.member]
    if emergency.taken_by not in (None, member.id):
        request.reply(
            f"{turn.roster[emergency.taken_by or 0].with_phone} already has the emergency from {caller}."
        )
        return True
    if emergency.ringing:
        emergencies.take(turn, alarm, member)
    if request.text and not named:
        turn.log(alarm.incident, Kind.EMERGENCY, f'On emergency {emergency.number}: "{request.text}"')
    request.passed_on = True
    still = [turn.roster[other.emergency.member] for other in others if other.emergency.ringing]
    text = lines(
        f'You have the emergency from {caller.with_phone}: "{excerpt(" / ".join(emergency.words), 400)}"',
        emergency.whereabouts,
        "Ring them now, and 911 if they need it. Tell me when it is over.",
        f"To write to them: /callout tell {caller} TEXT.",
        f"STILL RINGING, and not taken: {listed(still)}." if still else "",
    )
    request.replier.say(
        Message(text, buttons=(emergencies.all_clear(alarm),)), alarm.incident, Priority.EMERGENCY
    )
    return True


def all_clear(request: Request) -> None:
    turn, member = request.turn, request.member
    alarms, note = _meant(request)
    if not alarms:
        raise Refused("No emergency of yours is open, so nothing changed. To call for help, send SOS.")
    if len(alarms) > 1:
        choices = {
            str(n): request.again(_whose(turn, alarm), f"{alarm.emergency.number} {note}")
            for n, alarm in enumerate(alarms, 1)
        }
        request.ask("Nothing is closed yet. Whose emergency is over?", choices)
        return
    [alarm] = alarms
    emergency, request.target = alarm
    if turn.written < (emergency.called_at or emergency.at):
        raise Refused("That was written before the latest call for help, so the emergency stays open.")
    own = emergency.member == member.id and not emergency.team
    told = emergencies.close(turn, alarm, note or ("They say that they need no help" if own else ""))
    text = sentences(
        f"{'Your emergency' if own else f'The emergency from {_whose(turn, alarm)}'} is closed.",
        f"I am telling {listed(told)}." if told else "",
        "If you need help after all, send SOS." if own else "",
    )
    request.replier.say(Message(text), alarm.incident, Priority.EMERGENCY)


def _whose(turn: Turn, alarm: Alarm) -> str:
    return (
        f"team {alarm.emergency.team}" if alarm.emergency.team else turn.roster[alarm.emergency.member].name
    )


def _meant(request: Request) -> tuple[list[Alarm], str]:
    """The alarms that an `allclear` could be for, and its note."""
    turn, member = request.turn, request.member
    alarms = [
        a for a in emergencies.open_alarms(turn) if a.emergency.member == member.id or _may_act(request, a)
    ]
    word, _, rest = request.text.partition(" ")
    if word.isdecimal():
        return [alarm for alarm in alarms if str(alarm.emergency.number) == word], rest
    named = {one.id for one in turn.roster.matching(word)}
    if theirs := [alarm for alarm in alarms if alarm.emergency.member in named]:
        return theirs, request.text
    own = [alarm for alarm in alarms if (alarm.emergency.member, alarm.emergency.team) == (member.id, "")]
    has_another = any(alarm.emergency.taken_by == member.id for alarm in alarms)
    return own if own and not has_another else alarms, request.text


def _for_another(request: Request) -> bool:
    """Whether it closes someone else's emergency, which by text needs a code: senders can be forged."""
    return any(
        request.member.id not in (alarm.emergency.member, alarm.emergency.taken_by)
        for alarm in _meant(request)[0]
    )


COMMANDS = (
    Command(
        "sos",
        "[TEXT]",
        "call for help",
        sos,
        scope=Scope.NONE,
        aliases=("mayday",),
        pages=lambda request: bool(CALLS_IT_OFF.fullmatch(fold(request.text))) and _for_another(request),
    ),
    Command(
        "allclear", "[NAME] [NOTE]", "close an emergency", all_clear, scope=Scope.NONE, pages=_for_another
    ),
)
