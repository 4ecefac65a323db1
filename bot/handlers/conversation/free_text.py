"""Turns words that are no command into one. Free text never sends a pager code."""

import re
from dataclasses import replace

from bot.handlers.conversation import news_of_others, queries
from bot.handlers.conversation.yes_or_no import YES, answer_to_a_question, no_from_the_road
from bot.handlers.core.grammar import Words
from bot.handlers.core.names import names_a_member, party
from bot.handlers.safety.sos import CALLS_IT_OFF, SOFT
from bot.handlers.scene.reports import field_team
from bot.language import read_member, read_times, routine
from bot.model.incident import OUT, ROAD, Place
from bot.model.members import Member
from bot.model.phrases import fold
from bot.model.readings import Status, Times
from bot.model.refusal import Refused
from bot.protocol.contact import call_requests
from bot.protocol.core.turn import Turn
from bot.protocol.safety import emergencies
from bot.protocol.travel import expected
from bot.protocol.views import owed

# A verb and its text.
Meaning = tuple[str, str]

_DUTY = "ao|ic|ar|aca|ds|cdo|gdo|gr"
_I_AM = r"(?:(?:i ?a?m|we ?a?re) )?(?:just |now |all )?"
_HOME = rf"{_I_AM}(?:back |got |made it |arrived |safe |safely )?(?:at )?home"

# Each must match the whole message: "take care" takes no duty, and "home with a sick kid" is a no.
_WHOLE = (
    (rf"(?:i ?ll |i will |i can )?take(?: it| the)?(?: (?P<text>{_DUTY}))?", "take"),
    (rf"i (?:can|will|ll) (?:be|do)(?: the)? (?P<text>{_DUTY})", "take"),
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
    (rf"{_HOME}(?: now| safe| safely| safe and sound| ok| thanks)*", "home"),
)
_ANSWERS_A_PAGE = (
    r"(?:ok|okay|k|copy|copied|roger|got it|received|understood|will do|wilco|10 4|ack)"
    r"(?: that| thanks| thx)?"
)
_TURNING = (
    rf"(?:{_ANSWERS_A_PAGE} )?{_I_AM}"
    r"(?:turn(?:ing|ed) (?:a?round|back)|leaving (?:base|(?:the )?scene)(?= now$|$)"
    r"|(?:head(?:ing|ed)|going|omw|on (?:my|our|the) way) home(?! (?:to|first|for)\b))"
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
_STILL_DRIVING = (
    r"(?:(?:no|nope|oops|sorry|not yet|not home"
    rf"|meant) )*{_I_AM}(?:still (?:driving|on the road)|head(?:ing|ed) home)"
)
_PICKED_UP = r"(?:(?:i|we|just|have|ive|weve) )*(?:picked up|grabbed|collected|got)\b"
_LEFT_BEHIND = r"(?:\w+ ){1,4}(?:stay(?:s|ed|ing)|still (?:on scene|at base)|(?:not|isnt) with me)\b"
_THUMBS_UP = "\U0001f44d[\U0001f3fb-\U0001f3ff\ufe0f]?|:(?:\\+1|thumbsup):"
_TURNING_BACK = (
    rf"(?:(?:{_ANSWERS_A_PAGE}|{YES}) )?{_I_AM}"
    r"(?:omw|on (?:my|our) way|(?:turn(?:ing|ed)|head(?:ing|ed)|coming|going) (?:a?round|back))\b"
)
_SETTING_OUT = (
    r"(?:(?:yes|ok) )?(?:(?:i ?a?m|we ?a?re) )?leaving w(?:ith)? |(?:\w+ ){1,6}(?:i|me|we) are in the car\b"
)
_ALL_WELL = rf"(?:yes )?{_I_AM}(?:is )?(?:good|fine|well|(?<= )ok(?:ay)?)(?: here| thanks)?"
_NOT_NOW = r"\b(?:not|cant|wont|will|soon|shortly|later|tomorrow|almost|nearly|if|when|maybe|yet)\b"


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
    if number is None and no_from_the_road(turn, member, text):
        return Words("problem", f'Answered "{text}" from the road', slash=False)
    if "?" not in text and (news := news_of_others.read(turn, member, text)):
        return Words(*news, slash=False, number=number, confirmed=news[0] == "enroute")
    if query := queries.read(turn, member, text):
        return replace(query, number=number or query.number)
    verb, rest = _verb(turn, member, text)
    if verb == "radio" and (afield := field_team(turn, member)):
        number = afield[0].number
    return Words(verb, rest, slash=False, number=number)


def could_answer_anything(text: str) -> bool:
    """Whether words are only a yes or an ok. They are no sign that their writer heard a call."""
    return bool(re.fullmatch(rf"{YES}|ok|okay|k", fold(text)) or re.fullmatch(_THUMBS_UP, text))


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
    if word[1]:
        # "2-3 FTM" may be a range.
        is_prefix = counts and turn.several and (":" in lead[2] or int(word[1][:3]) <= int(lead[1]))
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
        for read in (_answer_to_the_bot, _movement):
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
    got_it = re.fullmatch(_ANSWERS_A_PAGE, folded) or re.fullmatch(_THUMBS_UP, text)
    cars = [team for incident in incidents if (team := incident.car_of(member.id)) and team.place in OUT]
    if any(team.turning_since for team in cars):
        return ("ack", SOFT) if yes or got_it else None
    # They were asked to turn back towards base, so only the word "home" means the other way.
    if (
        any(team.recalled for team in cars)
        and (yes or re.match(_TURNING_BACK, folded))
        and "home" not in folded
    ):
        return "enroute", "" if yes else text
    handed = any(handover.taker == member.id for incident in incidents for handover in incident.handovers)
    if handed and (yes or got_it or folded in ("sure", "accept", "accepted")):
        return "take", ""
    if (yes or got_it) and emergencies.ringing_for(turn, member):
        return "ack", SOFT
    if got_it and (cars or any(member.id in item.readers for i in incidents for item in i.attention)):
        return "ack", SOFT
    if field_team(turn, member):
        return ("ack", "") if yes or got_it else None
    if got_it and owed.any_page(turn, member):
        return "ack", ""
    if yes and any(expected.saw_stay(turn, incident, member) for incident in incidents):
        return "ack", ""
    if yes and call_requests.tested_last(turn, member):
        return "ack", ""
    if cars and re.fullmatch(_ALL_WELL, folded):
        return "checkin", text
    # With no search running, any words at all answer a test or a request to call.
    idle = not cars and not any(incident.responding and incident.level for incident in incidents)
    return ("ack", "") if idle and call_requests.waiting_for(turn, member) else None


def _movement(turn: Turn, member: Member, text: str) -> Meaning | None:
    folded, incidents = fold(text), turn.world.incidents.values()
    places = {incident.place_of(member.id) for incident in incidents}
    out, afield = bool(places & set(OUT)), field_team(turn, member) is not None
    waited_for = any(member.id in incident.expected() for incident in turn.world.out_on(member.id))
    if folded.startswith("notyet") or (
        waited_for and not out and routine.says_not_left(text) and not routine.unexplained(text)
    ):
        return "notyet", re.sub(r"^\W*notyet\W*", "", text, flags=re.IGNORECASE)
    if places & set(ROAD) and re.match(_LEFT_BEHIND, folded) and _leaves_someone(turn, member, text):
        return "homeward" if Place.HOMEWARD in places else "enroute", text
    if re.search(_NOT_NOW, folded):
        return None
    if re.match(rf"take (?:{_DUTY})\b", folded):
        return "take", re.sub(r"^\W*take\W*", "", text, flags=re.IGNORECASE)
    timed = read_times(text, turn.local_now) != Times()
    at_base = (
        r"|(?:arrived )?at base|arrived on scene|(?:staying|still) (?:on scene|at base)"
        if out or waited_for
        else ""
    )
    for verb, applies, start in (
        ("ack", True, r"ack\b"),
        ("homeward", True, rf"{_I_AM}homeward\b"),
        # A team in the field arrives, turns round and checks in without its car moving.
        ("", afield, ""),
        (
            "home" if Place.HOMEWARD in places else "onscene",
            # A car that was asked to turn back may have arrived at either end.
            out and not any(car.recalled for i in incidents if (car := i.car_of(member.id))),
            rf"{_I_AM}(?:arrived|{'' if _at_roll_call(turn, member) else 'here|'}made it)(?: safely?)?$",
        ),
        ("homeward", out or waited_for, rf"{_TURNING}\b"),
        (
            "homeward",
            not out and Place.HOME in places and not any(i.responding for i in incidents),
            rf"{_STILL_DRIVING}$",
        ),
        (
            "homeward" if Place.HOMEWARD in places else "enroute",
            bool(places & set(ROAD)) and names_a_member(turn, text),
            _PICKED_UP,
        ),
        ("homeward", any(i.level for i in incidents), rf"{_I_AM}leaving (?:base|(?:the )?scene)(?: now)?$"),
        ("enroute", True, rf"{_I_AM}[ei]n ?route\b"),
        ("enroute", not (out or read_times(text, turn.local_now).start), _SETTING_OUT),
        ("checkin", out, r"check(?:ing)? ?in\b(?! (?:with|at|on)\b)"),
        (
            "team",
            names_a_member(turn, text),
            rf"(?:(?:{YES}) )?{_I_AM}(?:riding|going|coming|carpooling) with ",
        ),
        # "Home by 9" and "on scene at 1900" are plans.
        ("homeward", out and timed, rf"{_HOME} (?:eta|by|in|at|around)\b"),
        ("home", out and not timed, rf"{_HOME} with "),
        ("onscene", not timed, rf"{_I_AM}(?:on ?scene{at_base})\b"),
    ):
        if applies and re.match(start, folded):
            return (verb, text) if verb else None
    # With two searches on, someone who sets out is bound for the one that they said yes to.
    committed = any(i.responding and i.status_of(member.id) is Status.YES for i in incidents)
    if turn.several and committed and not out and read_member(text, turn.local_now).moving:
        return "enroute", text
    return None


def _leaves_someone(turn: Turn, member: Member, text: str) -> bool:
    try:
        return any(other != member for other in party(turn, member, text)[0].without)
    except Refused:
        return False


def _at_roll_call(turn: Turn, member: Member) -> bool:
    """Whether "here" may only answer a check-in, since one is open and their car is not yet due."""
    return any(
        owed.check_in(turn, incident, member)
        and car.eta
        and car.eta - turn.written > turn.conference.times.eta_grace
        for incident in turn.world.incidents.values()
        if (car := incident.car_of(member.id))
    )
