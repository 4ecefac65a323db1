"""A member's own answer to a callout."""

from bot.protocol import commitment, holders, hunts, reports
from bot.protocol.conference import Duty
from bot.protocol.incident import OUT, Incident, Place
from bot.protocol.members import Member
from bot.protocol.messages import Priority
from bot.protocol.movement import delayed
from bot.protocol.phrases import excerpt, sentences
from bot.protocol.records import Kind
from bot.protocol.refusal import Refused
from bot.protocol.replies.reading import MemberReading, Status
from bot.protocol.seating import unseat
from bot.protocol.turn import Turn


def record(
    turn: Turn, incident: Incident, member: Member, reading: MemberReading, words: str
) -> list[Incident]:
    """Returns the other incidents that a yes has taken them off."""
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
    before = reports.answer_in_words(turn, responder)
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
    now = reports.answer_in_words(turn, responder)
    turn.log(incident, Kind.ANSWER, f'{member}: {now}. Said: "{words}"')
    if now != before:
        reports.note_answer(turn, incident, member)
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
        hunts.pass_up(turn, incident, member, Duty.IC)
    sent, out = responder.told_to_go, responder.place in OUT
    responder.told_to_go = sent and out
    if responder.place is Place.READY:
        unseat(turn, incident, member.id)
    in_command = member in holders.holders(turn, incident, *holders.IN_COMMAND)
    if out or (incident.responding and was_counted and (sent or in_command)):
        text = sentences(
            f'{member.with_phone} has withdrawn: "{excerpt(words)}"',
            f"They are still tracked as {responder.place}." if out else "",
            "They are still in command until someone takes over." if in_command else "",
        )
        turn.tell(
            holders.gdo_of(turn, incident, member.group) + holders.dispatch(turn, incident), incident, text
        )


def unclear(turn: Turn, incident: Incident, member: Member, words: str) -> list[Member]:
    """Keep words that could not be read, and show them to a person. Returns whom."""
    responder = incident.responder(member.id)
    repeated, responder.note = responder.note == words, words
    turn.log(incident, Kind.NOTE, f'Not understood: "{words}"')
    readers = [gdo for gdo in holders.gdo_of(turn, incident, member.group) if gdo != member]
    readers = readers or [officer for officer in holders.dispatch(turn, incident) if officer != member]
    if not repeated:
        turn.tell(
            readers,
            incident,
            f'{member.with_phone} wrote, and I could not read it as an answer: "{excerpt(words, 300)}"',
            priority=Priority.REMINDER,
        )
    return readers
