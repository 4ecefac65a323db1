"""What a new alert officer is asked to consider."""

from bot.handlers.core.request import Request
from bot.model.conference import Duty
from bot.model.messages import Button
from bot.model.phrases import lines, listed

ALERT_FORM = Button("Alert form", "form", opens_form=True)


def prompt_ao(request: Request) -> None:
    turn, incident = request.turn, request.incident
    if (
        not turn.conference.ao_prompts
        or "prompts" in incident.raised
        or incident.duties.get(Duty.AO) != request.member.id
    ):
        return
    incident.raised.append("prompts")
    others = [other.name for other in turn.world.open_incidents if other is not incident]
    text = lines(
        "As AO, consider:",
        *(f"- {prompt}" for prompt in turn.conference.ao_prompts),
        f"Also running: {listed(others)}." if others else "",
        "/callout checklist shows what you have left to do.",
    )
    request.reply(text, short="Send 'callout checklist' for the AO's prompts and what is left to do.")
