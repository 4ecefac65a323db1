"""A member's own answer to a callout."""

from bot.model.conference import Duty
from bot.model.incident import OUT, Incident, Place, Vacancy
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Topic
from bot.model.phrases import excerpt, sentences
from bot.model.readings import MemberReading, Status
from bot.model.refusal import Refused
from bot.protocol.callout import group_reports
from bot.protocol.core import commitment, holders
from bot.protocol.core.turn import Turn
from bot.protocol.duties import vacancies
from bot.protocol.travel import expected
from bot.protocol.travel.movement import delayed
from bot.protocol.travel.riders import unseat


def record(
    turn: Turn,
    incident: Incident,
    member: Member,
    reading: MemberReading,
    words: str,
    *,
    at_home: bool = True,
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
    responder.reported_at = max(turn.written, responder.reported_at or turn.written)
    turn.stop(incident.topic(Topic.GO, "still"), member=member)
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
        _withdraw(turn, incident, member, reading.status, words, was_counted=counted, at_home=at_home)
    return left


def _withdraw(
    turn: Turn,
    incident: Incident,
    member: Member,
    status: Status,
    words: str,
    *,
    was_counted: bool,
    at_home: bool,
) -> None:
    responder = incident.responder(member.id)
    if status is Status.NO and Duty.IC in incident.hunts and member.id in incident.hunts[Duty.IC].paged:
        vacancies.pass_up(turn, incident, member, Duty.IC)
    sent, out = responder.told_to_go, responder.place in OUT
    responder.told_to_go, responder.withdrew = sent and out, responder.withdrew or sent
    if responder.place is Place.READY:
        unseat(turn, incident, member.id)
        turn.stop(incident.topic(Topic.GO, "own"), member=member)
    # A maybe, or a no from someone with GO who may be at the roadside, does not say where they are.
    if status is Status.NO and at_home:
        expected.placed(turn, incident, member, "not coming")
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
