"""Movement reports `for GROUP`: the people whom that group counted but did not name."""

import re

from bot.handlers.core import names
from bot.handlers.core.permissions import OFFICER_OR_GDO
from bot.handlers.core.request import Request
from bot.handlers.core.which_incident import ask_which
from bot.language import read_times, routine
from bot.model.incident import ROAD, Incident, Place
from bot.model.members import Member
from bot.model.phrases import fold, lines, listed, sentences
from bot.model.readings import Times
from bot.model.refusal import Refused
from bot.protocol.core import holders
from bot.protocol.core.coded_pages import ending_in_words
from bot.protocol.duties import gdo_answers
from bot.protocol.safety import accounting
from bot.protocol.travel import checkins, counted_teams, movement
from bot.protocol.travel.riders import Party

_FOR = re.compile(r"for\s+([^\s:,]+)[\s:,]*(.*)", re.IGNORECASE | re.DOTALL)
_NUMBERS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_NUMBER = rf"\d{{1,2}}|{'|'.join(_NUMBERS)}"
_SIZE = re.compile(
    rf"\b({_NUMBER})(?: (?:out )?of (?:the )?|/)(?:{_NUMBER})\b|\b(?:of|all) ({_NUMBER})\b|^({_NUMBER})$"
    rf"|^({_NUMBER}) (?=leaving|left|rolling|head|on the|en ?route|home|at base|are )"
    rf"|\b({_NUMBER}) (?:people|person|members?|of them|pax|aboard|total"
    r"|in (?:\w+ )?(?:cars?|trucks?|vans?|vehicles?))\b",
    re.IGNORECASE,
)
_COUNT = re.compile(rf"\b({_NUMBER}) ?([a-z]+)\b", re.IGNORECASE)
_THE_REST = re.compile(r"[,;.] *(?:and |but )?(?:the )?(?:others?|rest)\b", re.IGNORECASE)
_NOT_ALL = re.compile(
    r"\b(?:except|but|apart|besides|other|others|only|some|most|half|rest|part|few|couple|without|minus"
    r"|first|second)\b"
)
_EVERYONE = re.compile(r"\b(?:all(?! good| well| ok| fine)|every\w+|they\w*|per)\b")
_STILL_OUT = re.compile(rf"\b(?:driving|road|way|route|{'|'.join(_NUMBERS)})\b")
_ALL_HOME = """everyone everybody they theyre theyve them is are back safe got never nobody none went per says
    said confirmed"""
# A small number is a time only if it says so.
_STRAY_NUMBER = re.compile(
    r"(?<!eta )(?<!in )(?<!at )(?<!by )(?<![\w:.])\d\d?(?![\w:]|\.\d| ?(?:min|h|[ap]\.?m))", re.IGNORECASE
)
_NAMES = re.compile(r"(?:[A-Z][a-z]+ ?){1,2}(?:, ?|and |& )[A-Z][a-z]+\b")
_PHONE = re.compile(r"\+?\(?\d[\d ().-]{8,}\d")


def named_group(request: Request) -> tuple[str, str] | None:
    """The group that a report is `for`, and the rest of its words."""
    found = _FOR.fullmatch(request.text)
    group = request.turn.conference.group(found[1]) if found else None
    return (group.name, found[2]) if found and group else None


def may_report(request: Request, group: str) -> bool:
    turn, member = request.turn, request.member
    return any(
        OFFICER_OR_GDO.allows(turn, member, incident)
        or (group in incident.groups and incident.groups[group].gr == member.id)
        for incident in turn.world.incidents.values()
    )


def incident_of(request: Request, group: str) -> Incident | None:
    """None if the sender had to be asked which."""
    paged = [incident for incident in request.turn.world.incidents.values() if group in incident.groups]
    with_teams = [i for i in paged if i.groups[group].counted or i.groups[group].waiting]
    found = [request.target] if request.target else with_teams or [i for i in paged if i.open] or paged[-1:]
    if not found:
        raise Refused(f"{group} has not been called out, so nothing was recorded.")
    if len(found) > 1:
        ask_which(request, found)
        return None
    request.target = found[0]
    return found[0]


def report(request: Request, group: str, words: str, place: Place | None) -> None:
    """Record a movement, or with no `place` a check-in. `Place.READY` says that they have not left."""
    turn = request.turn
    if not may_report(request, group):
        raise Refused(OFFICER_OR_GDO.refusal(turn, request.target, f"report for {group}"))
    if not (incident := incident_of(request, group)):
        return
    size, rest = _take_size(request, _PHONE.sub(" ", words).strip())
    if _may_not_be_all(request, rest, place):
        raise Refused(
            "That may not mean all of them, so nothing was recorded."
            f" For all of them: /callout {request.verb} for {group}. For some, add how many, like 2 of them."
        )
    if place is Place.READY and _crossed_with_the_end(request, incident, group):
        again = f"Tell them to stay, then send /callout notyet for {group} again."
        request.reply(f"That crossed with the end: {ending_in_words(turn, incident)}. {again}")
        return
    request.recording()
    timed = _STRAY_NUMBER.sub(" ", rest)
    times = read_times(timed, request.at, "start" if place is Place.READY else "eta")
    if place in (Place.HOME, Place.ONSCENE) and times.eta and times.eta > request.at:
        place = Place.HOMEWARD if place is Place.HOME else Place.ENROUTE
    if place is None:
        team = counted_teams.check_in(turn, incident, group, times)
        said = [f"Checked in: {accounting.describe_counted(turn, group, team)}."]
    elif place is Place.READY:
        counted_teams.not_left(turn, incident, group, times)
        stay = "" if incident.responding else f"They must not leave: {ending_in_words(turn, incident)}."
        said = [sentences(f"Recorded: those whom {group} counted have not left.", stay)]
    else:
        said = _place(request, group, words, place, times, size)
    if request.member.group == group and place is not Place.ENROUTE:
        gdo_answers.heard(turn, incident, request.member)
    request.reply(lines(*said, *_what_is_left(request, group, place), "Wrong? Send UNDO."))


def _crossed_with_the_end(request: Request, incident: Incident, group: str) -> bool:
    """Whether a GDO wrote without knowing that it is over. Their team may then leave after all."""
    turn, member, ending = request.turn, request.member, incident.ending
    if incident.responding or ending is None or member not in holders.gdo_of(turn, incident, group):
        return False
    unanswered = incident.group(group).unanswered is not None
    return turn.written < ending.at or (unanswered and not turn.saw(member, incident.topic(), ending.at))


def _place(
    request: Request, group: str, words: str, place: Place, times: Times, size: int | None
) -> list[str]:
    turn, incident, said = request.turn, request.incident, []
    members, guests = _aboard(request, words)
    apart = names.party(turn, request.member, words, setting_out=True)[0].in_other_cars
    if place is Place.ENROUTE:
        members = list(dict.fromkeys(_named_as_leaving(request, group, words) + members))
    size = max(size or 0, len(members) + len(guests)) if size or guests else None
    if members:
        together = [member for member in members if member not in apart]
        for lead, *riders in filter(None, [together, *([member] for member in members if member in apart)]):
            party = Party(lead, riders, may_be_driven=bool(riders))
            car, _ = movement.move(turn, incident, party, place, times, words)
            said.append(f"Recorded. {checkins.describe(turn, car)}.")
        counted_teams.recount(turn, incident, group)
        size = max(size - len(members), 0) if size else None
        state = incident.group(group)
        if not (size or (place is Place.ENROUTE and (state.waiting or state.counted))):
            return said
    team = counted_teams.place(turn, incident, group, place, times, words, size)
    if team is None:
        return [*said, f"Recorded: nobody whom {group} counted is out."]
    unknown = place is Place.ENROUTE and not (members or _PHONE.search(team.words))
    return [
        f"TURN THEM AROUND: {ending_in_words(turn, incident)}."
        if place is Place.ENROUTE and not incident.responding
        else "",
        *said,
        f"Recorded: {accounting.describe_counted(turn, group, team)}.",
        sentences(
            "I cannot page them, so I will ask you." if place in ROAD else "",
            f"Who is in the car, and what number? /callout enroute for {group} NAMES, NUMBER, ETA."
            if unknown
            else "",
        ),
    ]


def _take_size(request: Request, words: str) -> tuple[int | None, str]:
    """How many people the words are about, if they say, and the rest of the words."""
    if (rest := _THE_REST.search(words)) and _SIZE.search(words, 0, rest.start()):
        words = words[: rest.start()]
    found = list(_SIZE.finditer(words))[:1] or [
        count for count in _COUNT.finditer(words) if request.turn.conference.training_level(count[2])
    ]
    size = 0
    for count in reversed(found):
        number = next(filter(None, count.groups())).lower()
        size += _NUMBERS.index(number) + 1 if number in _NUMBERS else int(number)
        words = f"{words[: count.start()]} {words[count.end() :]}"
    return size or None, words


def _may_not_be_all(request: Request, words: str, place: Place | None) -> bool:
    """Whether a report that moves a team towards safety may be leaving some of it out."""
    folded = fold(words)
    if place is not Place.HOME:
        return place in (Place.ONSCENE, Place.HOMEWARD) and bool(_NOT_ALL.search(folded))
    seated, guests = _aboard(request, words)
    # "Quinn is back safe" says nothing of the others.
    if not (seated or _EVERYONE.search(folded)) and names.names_a_member(request.turn, words):
        return True
    known = [_ALL_HOME, *guests, *(word for word in folded.split() if request.turn.roster.matching(word))]
    doubts = (_NOT_ALL.search(folded), _STILL_OUT.search(folded), _STRAY_NUMBER.search(words))
    return any(doubts) or routine.objects(words) or bool(routine.unexplained(words, known, of_others=True))


def _aboard(request: Request, words: str) -> tuple[list[Member], list[str]]:
    """The members that the words put in the car, who are then tracked by name, and the others named."""
    cued = f"with {words}" if _NAMES.match(words) else words
    party, _ = names.party(request.turn, request.member, cued, setting_out=True)
    aboard = [request.member] * bool(
        re.search(r"\b(?:with|and|including) me\b|\bme and\b|\band I\b", words, re.IGNORECASE)
    )
    return party.riders + aboard, party.guests


def _named_as_leaving(request: Request, group: str, words: str) -> list[Member]:
    """The group's members whom a departure names in any way, unless it says that they are not in it."""
    turn, incident = request.turn, request.incident
    return [
        member
        for member in names.travellers(turn, request.member, words)
        if member.group == group and member != request.member and incident.place_of(member.id) is Place.READY
    ]


def _what_is_left(request: Request, group: str, place: Place | None) -> list[str]:
    """After a report that sounds like everyone, say whom it did not cover."""
    if place not in (Place.HOME, Place.HOMEWARD):
        return []
    turn, incident = request.turn, request.incident
    others = [
        one.name
        for one in accounting.unaccounted(turn, incident)
        if one.group == group
        and one.why is not accounting.Why.UNREAD
        and (place is Place.HOME or one.inbound)
    ]
    return [f"Not covered by that, and each needs a report: {listed(others)}."] if others else []
