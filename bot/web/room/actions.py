"""What the page's controls ask of a seat."""

from datetime import timedelta
from typing import Literal

from pydantic import BaseModel, ConfigDict

from bot.drill.simulation import Sent
from bot.drill.training.lessons import Device
from bot.model.conference import Span
from bot.model.messages import Form
from bot.model.refusal import Refused
from bot.web.room.seat import Seat

LONGEST_SKIP = timedelta(hours=12)


class Action(BaseModel):
    """The data attributes of the control that was pressed."""

    model_config = ConfigDict(extra="forbid")

    do: Literal[
        "open",
        "be",
        "say",
        "ring",
        "dial",
        "key",
        "hang-up",
        "skip",
        "pause",
        "watch",
        "step",
        "next",
        "score",
    ]
    name: str = ""
    device: Device | None = None
    text: str = ""
    # A button's label or a form's title, shown in place of its command.
    label: str = ""
    fields: dict[str, str] | None = None
    # Without one, a skip lasts until the player is sent something.
    span: Span | None = None
    number: int | None = None


async def act(seat: Seat, action: Action) -> Form | None:
    """Carry out an action. Returns a form to fill in, if the action asks for one."""
    session = seat.session
    match action.do:
        case "be":
            seat.take(session.member(action.name), action.device)
        case "say" if action.text.strip():
            return await seat.say(action.text, action.label, action.fields)
        case "ring":
            callee = session.member(action.name)
            seat.take(session.member(session.lesson.you))
            await seat.say(f"/callout call {callee}: asked them to answer the page")
        case "dial":
            seat.take(seat.member, Device.CALL)
            seat.dial()
        case "key":
            await seat.press_key(action.text[:1])
        case "hang-up":
            seat.take(seat.member, Device.CALL)
            seat.hang_up()
        case "skip":
            await _skip(seat, action.span)
        case "pause":
            seat.paused = not seat.paused
        case "watch":
            seat.watching = action.number
        case "step":
            await _do_the_step(seat)
        case "next" if session.story.done or session.story.astray:
            session.story.advance()
            await session.catch_up()
            if step := session.story.step:
                seat.take(session.member(step.who), step.device)
        case "score" if session.lesson.tasks and not session.exam.score:
            session.exam.finish(session.simulation.engine.view())
    return None


async def _skip(seat: Seat, length: timedelta | None) -> None:
    lines, seen = seat.session.lines, len(seat.session.lines)
    if length and length > LONGEST_SKIP:
        raise Refused("The clock skips at most 12 h at a time.")

    def paged() -> bool:
        return any(isinstance(line, Sent) and line.to == seat.member.name for line in lines[seen:])

    await seat.session.wait(length or timedelta(hours=1), lambda: not length and paged())


async def _do_the_step(seat: Seat) -> None:
    session, story = seat.session, seat.session.story
    if (step := story.step) is None or story.done:
        return
    seat.take(session.member(step.who), step.device)
    if step.wait:
        await session.wait(step.wait, lambda: story.done)
    elif step.device is not Device.CALL:
        await seat.say(step.say)
    else:
        # Whoever was slow to pick up rings back.
        if not (seat.call and seat.call.keys):
            seat.dial()
        await seat.press_key(step.say)
    story.astray = not story.done
