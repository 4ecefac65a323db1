"""A member's own answer to a callout."""

from bot.model.conference import Duty
from bot.model.incident import OUT, ROAD, Incident, Place, Vacancy
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Ladder, Priority
from bot.model.phrases import excerpt, sentences
from bot.model.readings import MemberReading, Status
from bot.model.refusal import Refused
from bot.protocol.callout import group_reports
from bot.protocol.core import commitment, holders, rate_limits
from bot.protocol.core.turn import Turn
from bot.protocol.duties import vacancies
from bot.protocol.travel import checkins
from bot.protocol.travel.movement import delayed
from bot.protocol.travel.riders import unseat


def record(
    turn: Turn, incident: Incident, member: Member, reading: MemberReading, words: str
) -> list[Incident]:
    """Record a member's answer. Returns the other incidents that a yes has taken them off."""
    yes = reading.status is Status.YES
    if (
        yes
        and (other := holders.tied_to(turn, member, other_than=incident))
        and other.place_of(member.id) is not Place.HOMEWARD
    ):
        raise Refused(
            f"You are committed to {other.name}, so I have not counted you for {incident.name}."
            " Ask dispatch if you should switch."
        )
    responder, times = incident.responder(member.id), reading.times
    before = group_reports.answer_in_words(turn, responder)
    counted = responder.status is Status.YES
    left = commitment.commit(turn, incident, member) if yes and incident.responding else []
    # A new time changes that time and leaves the others.
    keep = counted and yes
    responder.eta = times.eta or (delayed(responder.eta, times) if keep else None)
    responder.start = times.start or (responder.start if keep and not reading.moving else None)
    responder.until = times.until or (responder.until if keep else None)
    responder.status = reading.status if incident.responding or not yes else responder.status
    responder.answered_at = responder.answered_at if keep else turn.now
    responder.words, responder.note, responder.later = words, "", yes and reading.later
    if yes and incident.responding and responder.place is Place.HOME:
        unseat(turn, incident, member.id)
        responder.place = Place.READY
    commitment.awake(turn, incident, member)
    now = group_reports.answer_in_words(turn, responder)
    turn.log(incident, Kind.ANSWER, f'{member}: {now}. Said: "{words}"')
    if now != before:
        commitment.note_answer(turn, incident, member)
    if reading.status is Status.NO:
        incident.unplaced.pop(member.id, None)
    if not yes:
        _withdraw(turn, incident, member, reading.status, words, was_counted=counted)
    return left


def _withdraw(
    turn: Turn, incident: Incident, member: Member, status: Status, words: str, *, was_counted: bool
) -> None:
    responder = incident.responder(member.id)
    if status is Status.NO and Duty.IC in incident.hunts and member.id in incident.hunts[Duty.IC].paged:
        vacancies.pass_up(turn, incident, member, Duty.IC)
    sent, out = responder.told_to_go, responder.place in OUT
    responder.told_to_go = sent and out
    if responder.place is Place.READY:
        unseat(turn, incident, member.id)
    in_command = member in holders.holders(turn, incident, *holders.IN_COMMAND)
    if in_command and incident.responding and status is Status.NO and not incident.command_on_scene:
        reason = f"{member} can no longer go"
        vacancies.start(
            turn, incident, Duty.IC, Vacancy(since=turn.now, reason=reason, relief=True, asked_for=True)
        )
    if out or (incident.responding and was_counted and (sent or in_command)):
        text = sentences(
            f'{member.with_phone} has withdrawn: "{excerpt(words)}"',
            f"They are still tracked as {responder.place}." if out else "",
            "They are still in command until someone takes over." if in_command else "",
        )
        turn.tell(
            holders.gdo_of(turn, incident, member.group)
            + holders.dispatch(turn, incident)
            + (holders.holders(turn, incident, Duty.AO) if in_command else []),
            incident,
            text,
        )


def unclear(turn: Turn, incident: Incident, member: Member, words: str) -> list[Member]:
    """Keep words that could not be read, and show them to a person. Returns whom."""
    responder, car = incident.responder(member.id), incident.car_of(member.id)
    repeated, responder.note = responder.note == words, words
    turn.log(incident, Kind.NOTE, f'Not understood: "{words}"')
    if car and car.place in ROAD:
        # It may be a call for help.
        readers = checkins.watchers(turn, incident, car, alarm=True)
        lead, priority, ladder = f"FROM THE ROAD, {member.with_phone}", Priority.ROLE, Ladder.EVERY_TEXT
        if not car.turning_since:
            checkins.heard(turn, incident, car)
    else:
        readers = [gdo for gdo in holders.gdo_of(turn, incident, member.group) if gdo != member]
        readers = readers or holders.dispatch(turn, incident)
        lead, priority, ladder = member.with_phone, Priority.REMINDER, Ladder.FIRST
    if not repeated and rate_limits.take(turn, f"unclear/{member.id}"):
        text = f'{lead} wrote this, which I could not read as an answer: "{excerpt(words, 300)}"'
        turn.tell(readers, incident, text, priority=priority, ladder=ladder)
    return [reader for reader in dict.fromkeys(readers) if reader != member]
