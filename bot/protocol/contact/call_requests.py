"""Pages that ask people to call or answer: PINs, group codes, 551 to 554, and the 123 test."""

from bot.model.deadlines import Due
from bot.model.incident import Incident
from bot.model.log import Attempt, AttemptsLookup, Kind
from bot.model.members import Member, Via
from bot.model.messages import Ladder, Message, Priority, Topic
from bot.model.phrases import lines, listed, span
from bot.model.world import CallRequest
from bot.protocol.contact import reach
from bot.protocol.core import holders
from bot.protocol.core.coded_pages import ACK, coded
from bot.protocol.core.turn import Turn
from bot.protocol.core.undo import remember

TEST = "123"
PIN = "PIN"


def _topic(key: int, summons: CallRequest) -> str:
    return f"{summons.incident or ''}/{Topic.SUMMONS}/{key}/".lstrip("/")


def send(
    turn: Turn,
    incident: Incident | None,
    code: str,
    members: list[Member],
    message: Message,
    *,
    relay: bool = True,
) -> None:
    """Page people, and tell the sender later who has not answered."""
    key, times, test = turn.serial(), turn.conference.times, code == TEST
    by = turn.author.id if turn.author else None
    summons = CallRequest(
        code=code,
        by=by,
        at=turn.now,
        incident=incident.id if incident else None,
        waiting=[member.id for member in members],
        relay=relay,
    )
    turn.shared.summonses[key] = summons
    remember(turn, code, incident, _topic(key, summons)).summons = key
    priority = Priority.ADMIN if test else Priority.DISPATCH if relay else Priority.EVERYONE
    ladder = Ladder.EVERY_TEXT if test or relay else Ladder.FIRST
    turn.page(
        members,
        message,
        incident=incident,
        code=None if code == PIN else code,
        priority=priority,
        ladder=ladder,
        topic=_topic(key, summons),
    )
    turn.set_deadline(None, Due.SUMMONS, key, turn.now + (times.test_report if test else times.answer_wait))


def send_test(turn: Turn, members: list[Member], phone: str = "", group: str | None = None) -> None:
    body = "This is only a test. Please answer it, so that we know you can be reached."
    message = coded(turn, None, TEST, body, short="Only a test.", buttons=(ACK,), phone=phone, group=group)
    send(turn, None, TEST, members, message, relay=False)


def weekly_test(turn: Turn) -> None:
    if any(not incident.drill for incident in turn.world.open_incidents):
        turn.log(None, Kind.NOTE, "The weekly test is skipped, since an incident is open")
        return
    send_test(turn, [member for member in turn.roster if not holders.away(turn, member)])


def waiting_for(turn: Turn, member: Member) -> dict[int, CallRequest]:
    return {key: summons for key, summons in turn.shared.summonses.items() if member.id in summons.waiting}


def seen_by(turn: Turn, member: Member) -> dict[int, CallRequest]:
    """The requests that wait for a member and had left when they wrote."""
    return {key: one for key, one in waiting_for(turn, member).items() if turn.saw(member, _topic(key, one))}


def tested_last(turn: Turn, member: Member) -> bool:
    """Whether they owe a test that is newer than every search, so that a bare yes is no offer to go."""
    return any(
        summons.code == TEST and all(summons.at > search.opened_at for search in turn.world.open_incidents)
        for summons in seen_by(turn, member).values()
    )


def answer(turn: Turn, member: Member, via: Via) -> list[str]:
    """Record a member's answer to every request to call that waits for them. Returns the codes."""
    answered = seen_by(turn, member)
    for key, summons in answered.items():
        incident = turn.world.incidents.get(summons.incident or 0)
        summons.waiting.remove(member.id)
        summons.answered[member.id] = via
        turn.answered(member, _topic(key, summons))
        turn.log(incident, Kind.ANSWER, f"Answered {summons.code} by {via}")
        if summons.relay:
            turn.tell(
                turn.members([summons.by]),
                incident,
                f"{member.with_phone} has answered your {summons.code} page.",
            )
        if not summons.waiting:
            report(turn, None, str(key))
    return list(dict.fromkeys(summons.code for summons in answered.values()))


def forget(turn: Turn, key: int) -> CallRequest | None:
    turn.clear_deadlines(None, Due.SUMMONS, key=key)
    return turn.shared.summonses.pop(key, None)


def report(turn: Turn, _: Incident | None, key: str) -> None:
    summons = forget(turn, int(key))
    if summons is None or (summons.relay and not summons.waiting):
        return
    incident = turn.world.incidents.get(summons.incident or 0)
    readers = turn.members([summons.by]) or holders.administrators(turn)

    def tell(attempts: list[Attempt]) -> None:
        if summons.relay:
            silent = listed(member.with_phone for member in turn.members(summons.waiting))
            text = f"No answer to your {summons.code} page in {span(turn.now - summons.at)} from {silent}."
        else:
            total = len(summons.answered) + len(summons.waiting)
            heading = f"{summons.code} result: {len(summons.answered)} of {total} answered."
            text = lines(heading, *reach.describe(turn, attempts, summons.answered))
        turn.log(incident, Kind.NOTE, text)
        turn.tell(readers, incident, text, priority=Priority.REMINDER, author_too=True)

    turn.lookups.append(AttemptsLookup((_topic(int(key), summons),), 0, tell))
