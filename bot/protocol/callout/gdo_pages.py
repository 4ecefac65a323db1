"""A group's GDO must answer every page: first them, then the other GDOs, then dispatch runs the group."""

from bot.model.conference import Duty
from bot.model.deadlines import Due
from bot.model.incident import GroupPage, Incident
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Ladder, Message, Priority, Topic
from bot.model.phrases import listed, sentences, span
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.protocol.duties import gdo_answers
from bot.protocol.safety import accounting


def page(
    turn: Turn, incident: Incident, group: str, code: str, message: Message, *, urgent: bool, topic: str
) -> list[Member]:
    """Page the group's GDO and chase their answer. Returns whom it paged."""
    state, times = incident.group(group), turn.conference.times
    gdo = holders.gdo_of(turn, incident, group)
    gdo_answers.release(turn, incident, group)
    ladder = Ladder.WAKE if urgent else Ladder.FIRST
    turn.page(
        gdo, message, incident=incident, code=code, priority=Priority.DISPATCH, ladder=ladder, topic=topic
    )
    if turn.author in gdo:
        state.gdo = turn.author.id
    elif gdo:
        state.unanswered = GroupPage(
            code=code, message=message, urgent=urgent, asked=[m.id for m in gdo], at=turn.now, topic=topic
        )
        turn.set_deadline(incident, Due.OTHER_GDOS, group, turn.now + times.other_gdos)
        turn.set_deadline(incident, Due.GDO_SILENT, group, turn.now + times.gdo_silent)
        turn.expect(incident, f"gdo/{group}", f"{group}'s answer to the {code}", turn.now + times.gdo_silent)
    elif not state.run_by_dispatch and turn.conference.duty(Duty.GDO).roles:
        _to_dispatch(turn, incident, group, f"{group} has no GDO on the roster.")
    return gdo


def page_the_others(turn: Turn, incident: Incident, group: str) -> None:
    waiting = incident.group(group).unanswered
    assert waiting
    others = [gdo for gdo in holders.group_gdos(turn, group) if gdo.id not in waiting.asked]
    others = [gdo for gdo in others if not holders.away(turn, gdo)]
    # With nobody else to try, the one GDO is tried on every route, unless their ladder is ringing them now.
    again = others or ([] if waiting.urgent else turn.members(waiting.asked))
    waiting.asked += [gdo.id for gdo in others]
    ladder = Ladder.EVERY_TEXT if waiting.urgent or not others else Ladder.FIRST
    topic = incident.topic(Topic.GDO, group)
    turn.page(
        again,
        waiting.message,
        incident=incident,
        code=waiting.code,
        priority=Priority.DISPATCH,
        ladder=ladder,
        topic=topic,
    )


def silent(turn: Turn, incident: Incident, group: str) -> None:
    waiting = incident.group(group).unanswered
    assert waiting
    tried = listed(gdo.with_phone for gdo in turn.members(waiting.asked))
    length = span(turn.conference.times.gdo_silent)
    # Only the GDO can stop these, and only the GDO has been told to.
    unnamed = [
        one.name
        for one in accounting.unaccounted(turn, incident)
        if one.why is accounting.Why.COUNTED and one.group == group and one.inbound
    ]
    why = sentences(
        f"No {group} GDO has answered the {waiting.code} in {length}. Ring {tried}.",
        f"May be inbound: {listed(unnamed)}." if unnamed and not incident.responding else "",
    )
    _to_dispatch(turn, incident, group, why)


def _to_dispatch(turn: Turn, incident: Incident, group: str, why: str) -> None:
    incident.group(group).run_by_dispatch = True
    turn.log(incident, Kind.DEADLINE, why)
    text, button = f"{why} You run {group} until a GDO answers.", Button(f"{group} so far", f"board {group}")
    turn.tell(holders.dispatch(turn, incident), incident, text, button, author_too=True)
