"""Offers the command that an officer's plain words stand for, and shows the words to dispatch."""

import re
from dataclasses import dataclass, field, replace

from bot.handlers.conversation.registry import BY_VERB
from bot.handlers.core import context, which_incident
from bot.handlers.core.permissions import OPENER, Permission
from bot.handlers.core.replying import Replier
from bot.handlers.duties.appointments import NAMERS
from bot.language import read_distress, read_member
from bot.language.distress.verdict import by_patterns
from bot.language.officers import Act, OfficerReading, read_officer
from bot.language.searches import Mention
from bot.model.conference import Duty
from bot.model.incident import ROAD, Incident, Phase, Place
from bot.model.members import Member, Via
from bot.model.messages import Button, Message
from bot.model.phrases import excerpt, fold, sentences
from bot.model.readings import Distress, Status
from bot.model.world import Choice, Held
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.protocol.duties import taking, vacancies
from bot.protocol.safety import attention, emergencies, unconfirmed

_VERBS = {Act.TURN: "444"}
_LEADS = {
    Act.FIND: "MAY BE A FIND, NOT SENT",
    Act.SUSPEND: "MAY BE A SUSPENSION, NOT SENT",
    Act.TURN: "MAY BE A 444, NOT SENT",
    Act.TAKE: "OFFERS TO TAKE A DUTY",
    Act.AUTHORIZE: "MAY BE THE AUTHORISATION, NOT RECORDED",
    Act.ASSIGN: "MAY BE A CHANGE OF DUTY, NOT RECORDED",
    Act.LEVEL: "MAY BE A NEW LEVEL, NOT SENT",
}
_STATES = {"1": "alive and well", "2": "hurt", "3": "dead"}
# Desks that one word, "dispatch", may mean.
_DESKS = (Duty.DS, Duty.CDO)
_PREFIX = re.compile(r"^#?[1-9]\s*[-*:]\s*(?=[a-z])", re.IGNORECASE)


@dataclass
class Proposal:
    """Plain words, and the command that they stand for."""

    text: str
    reading: OfficerReading
    # None if it would open one, or if its writer must be asked which.
    incident: Incident | None
    verb: str
    # What follows the verb.
    rest: str = ""
    # What the command would do. It completes "Sounds like".
    effect: str = ""
    allowed: bool = False
    # Every incident that it could be for.
    incidents: list[Incident] = field(default_factory=list)

    @property
    def command(self) -> str:
        return f"/callout {self.verb} {self.rest}".strip()

    @property
    def sure(self) -> bool:
        """Whether it is done without asking. Only taking a duty is, since it concerns the writer alone."""
        return self.allowed and self.reading.act is Act.TAKE and self.reading.whole

    @property
    def ends(self) -> bool:
        return self.verb in unconfirmed.ENDINGS

    @property
    def sounds(self) -> attention.Sounds:
        """How the words stand on the attention list. The command does not settle the writer's own trouble."""
        of_ours = self.reading.act is not Act.FIND or self.reading.of_ours
        trouble = of_ours and read_distress(self.text) >= Distress.TROUBLE
        send = (Button("Send the find", "find"),) if self.reading.act is Act.FIND else ()
        return attention.Sounds(_LEADS[self.reading.act], "" if trouble else self.verb, send)


def read(replier: Replier, member: Member, text: str, named: Incident | None = None) -> Proposal | None:
    """The command that words stand for. None if there is none, or if it has been carried out already."""
    turn, standing = replier.turn, replier.standing
    parts = which_incident.by_name(turn, text)
    words = parts[0][1] if len(parts) == 1 else text
    after_find = standing is not None and standing.awaits == "find"
    reading = _read(turn, _PREFIX.sub("", words) if named else words, after_find=after_find) or (
        _read(turn, text) if words != text else None
    )
    if reading is None:
        return None
    if reading.act is Act.FIND and reading.code == "1" and by_patterns(text) >= Distress.TROUBLE:
        reading = replace(reading, code="")
    if standing and after_find and reading.act is Act.FIND and not (named or parts):
        named = turn.world.incidents.get(standing.choices["1"].incident or 0)
    incidents = _incidents(turn, member, text, reading, named)
    opens = reading.act is Act.LEVEL and not turn.world.open_incidents
    if not (incidents or opens):
        return None
    incident = incidents[0] if len(incidents) == 1 else None
    verb = reading.code if reading.act is Act.LEVEL else _VERBS.get(reading.act, str(reading.act))
    proposal = Proposal(text, reading, incident, verb, incidents=incidents)
    proposal.allowed = OPENER.allows(turn, member, None) if opens else _may(turn, member, proposal)
    if _is_an_answer(turn, member, proposal) or not (incidents or proposal.allowed):
        return None
    proposal.rest, proposal.effect = _command(turn, member, proposal, words)
    return proposal if proposal.effect else None


def _read(turn: Turn, text: str, *, after_find: bool = False) -> OfficerReading | None:
    return read_officer(
        text, lambda word: bool(turn.roster.matching(word)), turn.conference.vocabulary, after_find=after_find
    )


def _incidents(
    turn: Turn, member: Member, text: str, reading: OfficerReading, named: Incident | None
) -> list[Incident]:
    """The incidents that the words could be for: one that they name, else the writer's own, else any."""
    running = [i for i in turn.world.open_incidents if named is None or i is named]
    if reading.act in (Act.FIND, Act.SUSPEND, Act.TURN):
        # After a find with teams still coming, only turning them around is news.
        phases = (Phase.ACTIVE,) if reading.act is Act.FIND else (Phase.ACTIVE, Phase.HOLDING)
        running = [i for i in running if i.level and i.phase in phases]
    own = which_incident.own(member, turn.world.open_incidents)
    spoken_of = {
        mention.search
        for mention in which_incident.mentions(turn, text)
        # It takes more than "Chesapeake PD is here" to turn an officer's words from their own search.
        if (mention.pointed and (mention.led or own is None)) or _is_found(text, mention)
    }
    if len(spoken_of) == 1 and named is None:
        return [i for i in running if i.id in spoken_of]
    if reading.act is Act.TAKE:
        wanted = _DESKS if reading.duty is Duty.DS else (reading.duty,)
        return [i for i in running if set(wanted) & set(taking.offered_to(turn, i, member))] or running
    if named is None and own:
        return [i for i in running if i is own]
    theirs = [i for i in running if member.id in i.duties.values()]
    # "Glad he is found" from someone at home is about the search that has ended.
    echo = reading.act is Act.FIND and named is None and any(i.ending for i in turn.world.open_incidents)
    return theirs or ([] if echo else running)


def _is_found(text: str, mention: Mention) -> bool:
    beside = fold(text[: mention.start]).split()[-1:] + fold(text[mention.end :]).split()[:1]
    return not {"found", "located"}.isdisjoint(beside)


def _may(turn: Turn, member: Member, proposal: Proposal) -> bool:
    reading = proposal.reading
    if reading.act is Act.TAKE:
        # A bare "take ic" is the command itself, which gives its own refusal.
        typed = fold(proposal.text) == f"take {reading.duty}"
        return typed or any(_duty_for(turn, incident, member, reading) for incident in proposal.incidents)
    needed: list[Permission] = [BY_VERB[proposal.verb].may, *([NAMERS[reading.duty]] if reading.duty else [])]
    return any(all(one.allows(turn, member, incident) for one in needed) for incident in proposal.incidents)


def _duty_for(turn: Turn, incident: Incident, member: Member, reading: OfficerReading) -> Duty | None:
    """The duty that the words mean, if this member could take it."""
    assert reading.duty
    meant = _DESKS if reading.duty is Duty.DS else (reading.duty,)
    offered = [duty for duty in meant if duty in taking.offered_to(turn, incident, member)]
    fit = vacancies.why_not(turn, incident, member, reading.duty) is None
    return next(iter(offered), reading.duty if fit else None)


def _is_an_answer(turn: Turn, member: Member, proposal: Proposal) -> bool:
    """Whether the words are better read as availability: "called off work, so yes", "Bruno is IC, 2 FTL"."""
    if proposal.reading.whole or proposal.reading.act is Act.FIND:
        return False
    if proposal.reading.act in (Act.TAKE, Act.ASSIGN) and holders.is_gdo(turn, proposal.incident, member):
        return context.report(turn, proposal.text).counts is not None
    # "Got the green light at home" names no agency.
    vague = proposal.reading.act is Act.AUTHORIZE and not proposal.reading.who
    return (vague or not proposal.allowed) and read_member(
        proposal.text, turn.local_now
    ).status is not Status.UNCLEAR


def _command(turn: Turn, member: Member, proposal: Proposal, words: str) -> tuple[str, str]:
    """What follows the command's verb, and its effect. No effect means that there is nothing to do."""
    reading, incident = proposal.reading, proposal.incident
    on = f" on {incident.name}" if incident and turn.several else ""
    match reading.act:
        case Act.FIND if reading.code:
            rest, order = _find(reading, reading.code)
            what = f"a Status {reading.code} find ({_STATES[reading.code]})"
            return rest, f"{what}{on}: I would send the 44{reading.code} and {order}"
        case Act.FIND:
            return "", f"a find{on}"
        case Act.SUSPEND:
            return "", f"a suspension{on}: I would send the 445 and turn everyone around"
        case Act.TURN:
            return "", f"a turn-around{on}: I would send 444 to everyone en route"
        case Act.AUTHORIZE if incident and incident.authorized and not reading.who:
            return "", ""
        case Act.AUTHORIZE:
            who = reading.who or f"the agency, per {member}"
            return who, f"the authorisation{on}: I would record '{who}', which lets GO be sent"
        case Act.LEVEL:
            name = turn.conference.code_name(reading.code).lower()
            if incident and incident.responding and incident.level == reading.code:
                return "", ""
            details = "" if proposal.incidents else beside_the_command(turn, words)
            opening = "" if proposal.incidents else "open an incident and "
            return details, f"a new level{on}: I would {opening}send the {reading.code} ({name})"
        case Act.TAKE:
            assert reading.duty
            duty = _duty_for(turn, proposal.incidents[0], member, reading) or reading.duty
            holds = incident and incident.duties.get(duty) == member.id and duty not in incident.by_default
            effect = "" if holds and not reading.whole else f"you will be the {duty.name}{on}"
            return f"{duty} {words}", effect
        case Act.ASSIGN:
            assert reading.duty
            named = turn.roster.matching(reading.who) or turn.roster.matching(reading.who.split()[-1])
            if len(named) != 1 or (incident and incident.duties.get(reading.duty) == named[0].id):
                return "", ""
            duty_name = reading.duty.name
            return (
                f"{reading.duty} {named[0]}",
                f"a new {duty_name}{on}: I would make {named[0]} the {duty_name}",
            )


def _find(reading: OfficerReading, status: str) -> tuple[str, str]:
    """The words of `find`, and its order. Unless told otherwise, teams keep coming for someone hurt."""
    if reading.hold or (reading.hold is None and status == "2"):
        return f"{status} hold", "keep teams coming until you send 444"
    return status, "turn everyone around"


def beside_the_command(turn: Turn, text: str) -> str:
    """The parts of a message that stand for no command."""
    parts = re.split(r"[,;:.]\s+|\s+for\s+", text)
    return ", ".join(part for part in parts if part and _read(turn, part) is None)


def only_of_the_subject(turn: Turn, member: Member, find: Proposal) -> bool:
    """Whether any harm that a find speaks of is the subject's, so that it is no call for help."""
    dealing = any(member.id in (one.member, one.taken_by) for one, _ in emergencies.open_alarms(turn))
    return not (find.reading.of_ours or dealing)


def offer(replier: Replier, member: Member, proposal: Proposal) -> None:
    """Put the command one key away, and the words before dispatch. One that would stop cars is chased."""
    turn, incident, reading = replier.turn, proposal.incident, proposal.reading
    driving = [search for search in turn.world.out_on(member.id) if search.place_of(member.id) in ROAD]
    if driving and not (reading.whole or proposal.ends):
        # The rest may be about their own drive, which no command settles.
        passed = [attention.from_member(turn, driving[0], member, proposal.text)]
    else:
        passed = [
            attention.from_officer(turn, search, member, proposal.text, proposal.sounds, loud=proposal.ends)
            for search in proposal.incidents[-1:]
        ]
    lead = sentences("Not sent yet." if proposal.ends else "", *(str(one) for one in passed if one.readers))
    # Anyone can forge a sender's number, and must not be able to text its owner without end.
    replier.repeating |= replier.sender.via is Via.SMS and replier.standing is not None
    key = incident.id if incident else None
    if reading.act is Act.FIND and not reading.code:
        choices = {
            status: Choice(
                text=f"/callout find {rest}",
                label=f"{state.capitalize()}: send the 44{status} and {order}",
                member=member.id,
                incident=key,
            )
            for status, state in _STATES.items()
            for rest, order in [_find(reading, status)]
        }
        question = f"Sounds like {proposal.effect}. Which status?"
        replier.ask(question, choices, lead=lead, awaits=proposal.verb, offer=True)
    else:
        choice = Choice(text=proposal.command, member=member.id, incident=key)
        replier.offer(proposal.effect, choice, lead=lead, awaits=proposal.verb)
    if proposal.ends:
        keys = [search.id for search in proposal.incidents]
        replier.hold(Held(member=member.id, words=excerpt(proposal.text, 60), ending=True, incidents=keys))


def pass_up(replier: Replier, member: Member, proposal: Proposal) -> None:
    """Put words before the IC and dispatch, since their writer may not send the command."""
    turn, incident, reading = replier.turn, proposal.incidents[-1], proposal.reading
    passed = attention.from_member(
        turn, incident, member, proposal.text, loud=proposal.ends, sounds_like=proposal.sounds
    )
    if reading.act is Act.TAKE and reading.duty:
        reason = vacancies.why_not(turn, incident, member, reading.duty)
        text = sentences(f"You cannot be the {reading.duty.name}: you are {reason}.", str(passed))
    else:
        what = proposal.effect.partition(": I would")[0]
        driving = proposal.ends and incident.place_of(member.id) is Place.ENROUTE
        text = sentences(
            f"Sounds like {what}, which is not yours to send.",
            str(passed),
            "Keep coming until you get a 444." if driving else "Nothing changes until an officer sends it.",
        )
    (replier.puzzled if passed.repeat else replier.say)(Message(text), incident)
