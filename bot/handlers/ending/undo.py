"""`undo`: takes back the sender's last record."""

from bot.handlers.core.command import Command, Scope
from bot.handlers.core.request import Request
from bot.model.incident import Incident
from bot.model.log import Kind
from bot.model.phrases import lines, sentences
from bot.model.refusal import Refused
from bot.model.world import LastRecord
from bot.protocol.core import last_record
from bot.protocol.core.turn import Turn
from bot.protocol.travel import movement
from bot.protocol.views import standing


def undo(request: Request) -> None:
    turn, member = request.turn, request.member
    record, page = last_record.of(turn, member), turn.shared.last_pages.get(member.id)
    if page and (record is None or page.serial > record.serial) and turn.now - page.at < last_record.LASTS:
        raise Refused(
            f"The last thing that you sent is the {page.code} of {turn.clock(page.at)},"
            " so nothing was undone."
            " To withdraw that: /callout 000."
        )
    if record is None or record.at > turn.written:
        raise Refused(
            "You have no recent movement, report, radio check, return or clue to take back."
            " To change an answer, just send the new one."
        )
    restored = last_record.take_back(turn, member, record)
    moved = turn.members(int(key) for table, key in last_record.parts(record) if table == "responders")
    for incident in restored:
        movement.follow_restored(turn, incident, moved)
    request.target = incident = turn.world.incidents[record.incident]
    what = f"'{record.words}' of {turn.clock(record.at)}"
    now = _now(turn, incident, record)
    turn.log(incident, Kind.DECISION, sentences(f"Took back {what}.", *now))
    turn.tell(
        turn.members(record.told), incident, lines(f"Correction: {member} has taken back their {what}.", *now)
    )
    request.reply(lines(f"Undone: your {what}. Its timers are as they were.", *now))


def _now(turn: Turn, incident: Incident, record: LastRecord) -> list[str]:
    """How things stand for whatever the record was about."""
    return standing.of_parts(turn, incident, last_record.parts(record))


def _needed_a_code(request: Request) -> bool:
    record = last_record.of(request.turn, request.member)
    return record is not None and record.confirmed


COMMANDS = (Command("undo", "", "take back your last record", undo, scope=Scope.NONE, pages=_needed_a_code),)
