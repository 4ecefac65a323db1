"""The words of a level's page, for a member, a GDO and the channel."""

from bot.model.incident import Callout, Incident
from bot.model.messages import Button, Message
from bot.model.phrases import lines, listed, sentences, span
from bot.protocol.callout import go, group_reports
from bot.protocol.core import who_is_paged
from bot.protocol.core.coded_pages import ACK, coded
from bot.protocol.core.turn import Turn

ANSWERS = (
    Button("I can go", "avail yes"),
    Button("I cannot", "avail no"),
    Button("Maybe", "avail maybe"),
)
HOW_TO_ANSWER = "Reply {v}Y, {v}N or {v}M + ETA."


def _wait(turn: Turn, incident: Incident, callout: Callout) -> str:
    if not who_is_paged.sending(turn, callout):
        return "Do not leave."
    return "Wait for GO." if go.missing(turn, incident) else "Answer to get GO and directions."


def _page(
    turn: Turn, incident: Incident, callout: Callout, body: str, short: str, reply: str, *buttons: Button
) -> Message:
    name = who_is_paged.level_name(turn, callout)
    return coded(
        turn,
        incident,
        callout.level,
        body,
        short=short,
        name=name,
        buttons=buttons,
        reply=reply,
        details=True,
    )


def for_member(turn: Turn, incident: Incident, callout: Callout, standing: str = "") -> Message:
    """The page that asks a member to go. `standing` is their answer at an earlier level."""
    level = who_is_paged.level_of(turn, callout)
    ask = (
        "Can you go?"
        if level.sends
        else f"Could you go in the next {span(level.covering)}?"
        if level.covering
        else ""
    )
    need, wait = who_is_paged.need(turn, callout), _wait(turn, incident, callout)
    kept = f"I have you as {standing}." if standing else ""
    body = lines(
        sentences(need, ask, wait), kept or 'Press a button, or reply in your own words: "yes, ETA 1930".'
    )
    return _page(turn, incident, callout, body, sentences(need, wait, kept), HOW_TO_ANSWER, *ANSWERS)


def for_bystander(turn: Turn, incident: Incident, callout: Callout, *, out: bool) -> Message:
    """The page for someone who was asked at an earlier level and is not now, or is already out."""
    what = (
        "You have set out, so carry on unless you get a 444."
        if out
        else "You are not asked to go. Do not leave."
    )
    body = sentences("The level has changed.", who_is_paged.need(turn, callout), what)
    return _page(turn, incident, callout, body, body, "")


def for_gdo(turn: Turn, incident: Incident, group: str, callout: Callout, *, personally: bool) -> Message:
    state, level = incident.group(group), who_is_paged.level_of(turn, callout)
    need = sentences(
        who_is_paged.need(turn, callout),
        f"{group} is not asked to send." if level.sends and not callout.selected else "",
        _wait(turn, incident, callout) if personally else "",
    )
    own = ANSWERS[:2] if personally else ()
    if state.report_due is None:
        body = sentences(need, f"GDO: answer for {group}. No report is needed.")
        return _page(turn, incident, callout, body, body, "Reply {v}ACK.", ACK, *own)
    due = sentences(
        f"GDO: report {group}'s availability by {turn.clock(state.report_due)}",
        f"(the rest by {turn.clock(state.rest_due)})" if state.rest_due else "",
    )
    covering = f", covering the next {span(level.covering)}" if level.covering else ""
    example = group_reports.example(turn)
    body = lines(need, f'{due}{covering}. Name any ICs and staff. Reply like "{example}", or "nobody".')
    lead = f"{incident.number}: " if turn.several else ""
    buttons = (Button("On it", "ack"), group_reports.REPORT, *own)
    return _page(
        turn,
        incident,
        callout,
        body,
        f"{need} {due}.",
        f"Reply {{v}}ACK, then like '{lead}{example}'.",
        *buttons,
    )


def for_channel(turn: Turn, incident: Incident, callout: Callout) -> Message:
    by_level: dict[str, list[str]] = {}
    for name, state in incident.groups.items():
        if state.callout:
            by_level.setdefault(state.callout.level if state.callout.selected else "report only", []).append(
                name
            )
    split = (
        "; ".join(f"{listed(names)}: {level}" for level, names in by_level.items())
        if len(by_level) > 1
        else ""
    )
    asks = bool(who_is_paged.requested_levels(turn, callout)) and not who_is_paged.waived(turn, incident)
    body = lines(
        sentences(who_is_paged.need(turn, callout), _wait(turn, incident, callout) if asks else ""),
        split,
        sentences(
            f"From {turn.author}." if turn.author else "",
            "Answer with a button or a reply to this." if asks else "",
        ),
    )
    return _page(turn, incident, callout, body, body, "", *(ANSWERS if asks else ()))
