"""Turns words that are no command into one about the sender alone. Free text never pages others."""

import re

from bot.handlers.grammar import Words
from bot.handlers.people import names_a_member
from bot.protocol import owed, summons
from bot.protocol.incident import OUT, Place
from bot.protocol.members import Member
from bot.protocol.phrases import fold
from bot.protocol.replies import read_member, read_times
from bot.protocol.replies.reading import Status, Times
from bot.protocol.turn import Turn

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
    (rf"{_HOME}(?: now| safe| safely| safe and sound| ok| thanks)*", "home"),
)
_ANSWERS_A_PAGE = (
    r"(?:ok|okay|k|copy|copied|roger|got it|received|understood|will do|wilco|10 4|ack)"
    r"(?: that| thanks| thx)?"
)
_TURNING = (
    rf"(?:{_ANSWERS_A_PAGE} )?{_I_AM}"
    r"(?:turn(?:ing|ed) (?:a?round|back)|(?:head(?:ing|ed)|going) home(?! (?:to|first|for)\b))"
)
_ALL_WELL = rf"(?:yes )?{_I_AM}(?:is )?(?:good|fine|well|ok|okay)(?: here| thanks)?"
_NOT_NOW = r"\b(?:not|cant|wont|will|soon|shortly|later|tomorrow|almost|nearly|if|when|maybe|yet)\b"


def as_command(turn: Turn, member: Member, text: str) -> Words:
    number, text = split_prefix(turn, text)
    verb, rest = _verb(turn, member, text) if "?" not in text else ("avail", text)
    return Words(verb, rest, slash=False, number=number)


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


def _verb(turn: Turn, member: Member, text: str) -> tuple[str, str]:
    folded = fold(text)
    for pattern, verb in _WHOLE:
        if match := re.fullmatch(pattern, folded):
            return verb, match.groupdict().get("text") or ""
    incidents = turn.world.incidents.values()
    out = any(incident.place_of(member.id) in OUT for incident in incidents)
    turning = any(owed.turnaround(incident, member) for incident in incidents)
    if turning and re.fullmatch("y|yes|yep|yeah", folded):
        return "ack", ""
    recalled = any(team.recalled for incident in incidents if (team := incident.team_of(member.id)))
    if (
        recalled
        and not turning
        and re.fullmatch(rf"y|yes|yep|yeah|omw|on my way|{_I_AM}turn(?:ing|ed) (?:a?round|back)", folded)
    ):
        return "enroute", ""
    handed = any(handover.taker == member.id for incident in incidents for handover in incident.handovers)
    if handed and re.fullmatch(rf"y|yes|yep|yeah|sure|accept(?:ed)?|{_ANSWERS_A_PAGE}", folded):
        return "take", ""
    if re.fullmatch(_ALL_WELL, folded) and out and not turning and folded not in ("ok", "okay"):
        return "checkin", text
    if re.fullmatch(rf"{_I_AM}(?:arrived|here|made it)(?: safely?)?", folded) and out:
        homeward = any(incident.place_of(member.id) is Place.HOMEWARD for incident in incidents)
        return "home" if homeward else "onscene", text
    if re.fullmatch(_ANSWERS_A_PAGE, folded) and owed.any_page(turn, member):
        return "ack", ""
    # With no search running, any words at all answer a test or a request to call.
    if (
        summons.waiting_for(turn, member)
        and not any(incident.responding and incident.level for incident in incidents)
        and not out
    ):
        return "ack", ""
    if re.search(_NOT_NOW, folded):
        return "avail", text
    if out and re.match(rf"{_TURNING}\b", folded):
        return "homeward", text
    for verb, start in (
        ("take", rf"take (?:{_DUTY})"),
        ("ack", "ack"),
        ("enroute", rf"{_I_AM}[ei]n ?route"),
        ("homeward", rf"{_I_AM}homeward"),
        ("checkin", r"check(?:ing)? ?in(?! (?:with|at|on)\b)"),
    ):
        if re.match(rf"{start}\b", folded) and (verb != "checkin" or out):
            return verb, re.sub(r"^\W*take\W*", "", text, flags=re.IGNORECASE) if verb == "take" else text
    if re.match(rf"{_I_AM}(?:riding|going|coming|carpooling) with ", folded) and names_a_member(turn, text):
        return "team", text
    timed = read_times(text, turn.local_now) != Times()
    if out and re.match(rf"{_HOME} (?:eta|by|in|at|around|with)\b", folded) and (timed or " with " in folded):
        return "homeward" if timed else "home", text
    # "On scene at 1900" is a plan.
    at_base = r"|(?:arrived )?at base|arrived on scene|(?:staying|still) (?:on scene|at base)" if out else ""
    if re.match(rf"{_I_AM}(?:on ?scene{at_base})\b", folded) and not timed:
        return "onscene", text
    # With two searches on, someone who sets out is bound for the one that they said yes to.
    if turn.several and not out and read_member(text, turn.local_now).moving:
        committed = [i for i in incidents if i.responding and i.status_of(member.id) is Status.YES]
        return "enroute" if committed else "avail", text
    return "avail", text
