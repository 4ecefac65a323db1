"""Turns words that are no command into one. Free text never sends a pager code."""

import re
from dataclasses import replace

from bot.handlers.conversation import news_of_others, own_news, queries
from bot.handlers.conversation.yes_or_no import YES, answer_to_a_question, no_while_out
from bot.handlers.core import context
from bot.handlers.core.grammar import Words
from bot.handlers.safety.sos import CALLS_IT_OFF, SOFT
from bot.handlers.scene.reports import field_team
from bot.language import read_news
from bot.language.markup import is_a_thumbs_up
from bot.model.incident import OUT
from bot.model.members import Member
from bot.model.phrases import fold
from bot.model.readings import Move
from bot.protocol.contact import call_requests
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.protocol.safety import emergencies
from bot.protocol.travel import expected
from bot.protocol.views import owed

# A verb and its text.
Meaning = tuple[str, str]

_DUTY = "ao|ic|ar|aca|ds|cdo|gdo|gr"
# Each must match the whole message: "take care" takes no duty, and "home with a sick kid" is a no.
_WHOLE = (
    (rf"(?:i ?ll |i will |i can )?take(?: it| the)?(?: (?P<text>{_DUTY}))?", "take"),
    (r"i (?:can|will|ll) (?:be|do)(?: the)? (?P<text>ao|ar|aca|gdo|gr)", "take"),
    (rf"pass(?: (?P<text>{_DUTY}))?", "pass"),
    (r"ack|acked|acknowledged?", "ack"),
    (r"confirm|confirmed", "confirm"),
    (r"help|commands", "help"),
    (r"board|status", "board"),
    (r"attention", "attention"),
    (r"seen(?: (?P<text>all|\d+(?: \d+)*))?", "seen"),
    (r"undo", "undo"),
    (r"ack (?P<text>sos(?: \d+)?)", "ack"),
    (r"problem", "problem"),
)
_ANSWERS_A_PAGE = (
    r"(?:ok|okay|k|copy|copied|roger|got it|received|understood|will do|wilco|10 4|ack)"
    r"(?: that| thanks| thx)?"
)
_TAKES_IT = (
    r"(?:ok )?(?:i ?a?m )?on it|mine|(?:i |ive |i have )?(?:got"
    r"|have) (?:it|this)|(?:i ?ll |i will )?tak(?:e|ing)(?: it| this)?"
)
_ON_IT = (
    rf"(?:{_ANSWERS_A_PAGE} )?(?:ack(?! sos)|(?:i ?a?m )?(?:on it"
    r"|calling|ringing|phoning)|i (?:have|got) (?:it|this))"
)
_IS_OVER = r"(?:it ?i?s|(?:the )?emergency(?: is)?) (?:all )?over(?: now)?"
_CANNOT = r"\b(?:cant|cannot|not|someone|somebody|anyone)\b"
_FOR = re.compile(
    r"\W*(?P<verb>en ?route|on ?scene|homeward|home|check ?in"
    r"|not ?yet)\s+(?P<text>for\s+(?P<whom>[^\s,:]+).*)",
    re.IGNORECASE | re.DOTALL,
)


def as_command(turn: Turn, member: Member, text: str) -> Words:
    number, text = split_prefix(turn, text)
    if answer := answer_to_a_question(turn, member, text, number):
        return answer
    if "?" not in text and (typed := _FOR.fullmatch(text)):
        known = turn.conference.group(typed["whom"]) or turn.roster.matching(typed["whom"])
        verb = fold(typed["verb"]).replace(" ", "")
        # "Home for the holidays" is an answer.
        if known or verb not in ("home", "checkin", "notyet"):
            return Words(verb, typed["text"], slash=False, number=number)
    if number is None and no_while_out(turn, member, text):
        return Words("problem", f'Answered "{text}" while out', slash=False)
    if news := news_of_others.read(turn, member, text, number):
        confirmed = news.verb == "enroute"
        return Words(
            news.verb,
            news.text,
            slash=False,
            number=number or news.number,
            confirmed=confirmed,
            guess=news.guess,
            about=news.about,
        )
    if query := queries.read(turn, member, text):
        return replace(query, number=number or query.number)
    verb, rest = _verb(turn, member, text)
    if verb == "radio" and (afield := field_team(turn, member)):
        number = afield[0].number
    return Words(verb, rest, slash=False, number=number)


def could_answer_anything(text: str) -> bool:
    """Whether words are only a yes or an ok. They are no sign that their writer heard a call."""
    return bool(re.fullmatch(rf"{YES}|ok|okay|k", fold(text)) or is_a_thumbs_up(text))


def split_prefix(turn: Turn, text: str) -> tuple[int | None, str]:
    """Take an incident's digit off an answer, but leave "2 FTL", "2-3 hours" and "Y 25" alone."""
    short = re.fullmatch(r"\W*([1-9])\W{0,3}([ynm]|yes|no|maybe)\W*", text, re.IGNORECASE)
    if short:
        return int(short[1]), short[2]
    after = re.fullmatch(r"\W*([ynm]|yes|no|maybe)\W{0,3}([1-9])\W*", text, re.IGNORECASE)
    if after and turn.several and turn.world.numbered(int(after[2])):
        return int(after[2]), after[1]
    lead = re.match(r"#?([1-9])(\s*[-*:]\s*|(?=[ynm]\b)|\s+(?=take|ack|yes\b|y\b))(.+)", text, re.I | re.S)
    if not lead or not turn.world.numbered(int(lead[1])):
        return None, text
    word = re.match(r"(\d*)\s*([a-z]*)", lead[3], re.IGNORECASE)
    assert word
    counts = turn.conference.training_level(word[2]) is not None
    if re.match(r"10-\d\d?\b(?! ?[a-z]{1,2}\b| ?min)", lead[3]):
        # A ten-code.
        is_prefix = True
    elif word[1]:
        # "2-3 FTM" may be a range.
        is_prefix = counts and (":" in lead[2] or (turn.several and int(word[1][:3]) <= int(lead[1])))
    else:
        is_prefix = not counts and not re.match(r"(?:hours?|hrs?|min\w*|ish)\b", word[2], re.IGNORECASE)
    return (int(lead[1]), lead[3]) if is_prefix else (None, text)


def _verb(turn: Turn, member: Member, text: str) -> Meaning:
    folded = fold(text)
    if "?" not in text:
        if meaning := _about_an_emergency(turn, member, text):
            return meaning
        for pattern, verb in _WHOLE:
            if match := re.fullmatch(pattern, folded):
                return verb, match.groupdict().get("text") or ""
        for read in (_answer_to_the_bot, own_news.read):
            if meaning := read(turn, member, text):
                return meaning
    if afield := field_team(turn, member):
        return "radio", f"team {afield[1].letter}: {text}"
    return "avail", text


def takes_an_emergency(turn: Turn, member: Member, text: str) -> bool:
    """Whether words say that their writer, whom an alarm has reached, is dealing with it."""
    folded = fold(text)
    if "?" in text or not emergencies.ringing_for(turn, member) or re.search(_CANNOT, folded):
        return False
    return bool(re.fullmatch(_TAKES_IT, folded) or re.match(rf"(?:{_ON_IT})\b", folded))


def ends_an_emergency(turn: Turn, member: Member, text: str) -> bool:
    meaning = None if "?" in text else _about_an_emergency(turn, member, text)
    return meaning is not None and meaning[0] == "allclear"


def _about_an_emergency(turn: Turn, member: Member, text: str) -> Meaning | None:
    folded = fold(text)
    if takes_an_emergency(turn, member, text):
        return "ack", text if len(folded.split()) > 3 else ""
    # Only its sender may call one off in a word that could be about anything.
    plainly = re.search("false alarm|all ?clear", folded) is not None
    has_one = any(emergency.taken_by == member.id for emergency, _ in emergencies.open_alarms(turn))
    if has_one and re.fullmatch(_IS_OVER, folded):
        return "allclear", ""
    reported = any(emergency.member == member.id for emergency, _ in emergencies.open_alarms(turn))
    theirs = has_one or reported or emergencies.ringing_for(turn, member)
    may = (theirs and plainly) or (
        emergencies.own(turn, member) and folded not in ("off", "over", "close", "clear")
    )
    if may and CALLS_IT_OFF.fullmatch(folded):
        return "allclear", "False alarm" if "alarm" in folded else ""
    return None


def _answer_to_the_bot(turn: Turn, member: Member, text: str) -> Meaning | None:
    """A word or two that means something only because of what the bot last asked."""
    folded, incidents = fold(text), turn.world.incidents.values()
    yes = re.fullmatch(YES, folded)
    news = read_news(text, turn.local_now, context.writer(turn, member))
    got_it = news.move is Move.ACK and news.sure
    cars = [team for incident in incidents if (team := incident.car_of(member.id)) and team.place in OUT]
    if any(team.turning_since for team in cars):
        return ("ack", SOFT) if yes or got_it else None
    if yes and any(team.recalled for team in cars):
        return "enroute", ""
    handed = any(handover.taker == member.id for incident in incidents for handover in incident.handovers)
    if handed and (yes or got_it or folded in ("sure", "accept", "accepted")):
        return "take", ""
    if (yes or got_it) and emergencies.ringing_for(turn, member):
        return "ack", SOFT
    if got_it and (cars or any(member.id in item.readers for i in incidents for item in i.attention)):
        return "ack", SOFT
    if field_team(turn, member):
        return ("ack", "") if yes or got_it else None
    # "On it" is the label of a GDO's button.
    on_it = folded == "on it" and any(holders.is_gdo(turn, incident, member) for incident in incidents)
    if (got_it or on_it) and owed.any_page(turn, member):
        return "ack", ""
    if yes and any(expected.saw_stay(turn, incident, member) for incident in incidents):
        return "ack", ""
    if yes and call_requests.tested_last(turn, member):
        return "ack", ""
    # With no search running, any words at all answer a test or a request to call.
    idle = not cars and not any(incident.responding and incident.level for incident in incidents)
    return ("ack", "") if idle and call_requests.waiting_for(turn, member) else None
