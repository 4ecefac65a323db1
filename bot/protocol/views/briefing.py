"""Where things stand, for someone who takes on a duty."""

from bot.model.conference import Duty
from bot.model.incident import Incident
from bot.model.members import Member
from bot.model.messages import Ladder, Priority
from bot.model.phrases import lines, listed
from bot.protocol.callout import alert
from bot.protocol.core import holders, todos
from bot.protocol.core.turn import Turn
from bot.protocol.views import board

_JOBS = {
    Duty.AO: "Call the agency, fill the alert form (/callout form) and set the level.",
    Duty.IC: (
        "Review the AO's decisions. You can change the level,"
        " ask for an ACA, and report the find: /callout find 1."
    ),
    Duty.AR: "You speak for us on scene. Report to dispatch every shift.",
    Duty.ACA: "Record your decisions with /callout ruling TEXT. With no IC, you may /callout assign ar NAME.",
    Duty.DS: (
        "You are also the CDO until you name one (/callout assign cdo NAME) or page for one (/callout 104)."
    ),
    Duty.CDO: (
        "I keep the board and chase the groups, and tell you what needs a person."
        " Log calls with /callout call TEXT."
    ),
    Duty.GDO: "Report your group's availability, and stay on until all its members are home.",
    Duty.GR: "You speak for your group on scene. Hand over before you leave: /callout handover gr NAME.",
}


def send_briefings(turn: Turn) -> None:
    """Send the briefings that this turn's rules asked for."""
    for one in turn.briefings:
        text = lines(one.lead, for_duty(turn, one.incident, one.member, one.duty))
        turn.tell(
            [one.member],
            one.incident,
            text,
            *one.buttons,
            priority=Priority.ROLE,
            ladder=Ladder.EVERY_TEXT,
            topic=one.topic,
        )
    turn.briefings.clear()


def for_duty(turn: Turn, incident: Incident, member: Member, duty: Duty) -> str:
    job = "" if duty is Duty.DS and Duty.CDO in incident.duties else _JOBS[duty]
    if duty in (Duty.GDO, Duty.GR):
        return lines(job, *board.for_group(turn, incident, member.group))
    jurisdiction = incident.form.get("jurisdiction")
    theirs = [
        f"{todo.text} ({turn.clock(todo.due)})"
        for todo in incident.todos.values()
        if todo.duty is duty or member in todos.owner(turn, incident, todo)
    ]
    reviewing = (
        duty is Duty.ACA and Duty.AR in incident.duties and not holders.holder(turn, incident, Duty.IC)
    )
    return lines(
        job,
        "With an AR in place of an IC, you review the AO's decisions." if reviewing else "",
        f"Asked for because: {incident.aca_reason}" if duty is Duty.ACA and incident.aca_reason else "",
        *board.summary(turn, incident),
        alert.jurisdiction_notes(turn, jurisdiction) if jurisdiction else "",
        f"Yours to do: {listed(theirs)}." if theirs else "",
    )


def in_short(turn: Turn, incident: Incident) -> str:
    return f"{board.standing(turn, incident)} {board.duty_line(turn, incident)}. Reply BOARD for more."
