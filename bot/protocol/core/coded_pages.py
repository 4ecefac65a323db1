"""A page with a pager code: the code and plain words, its incident, callback number and numeric form."""

from collections.abc import Sequence

from bot.model.incident import Incident
from bot.model.members import Member
from bot.model.messages import Button, Message
from bot.model.pager_syntax import PagerPage, write_page
from bot.model.phones import ten_digits
from bot.model.phrases import lines, sentences, shortened, stopped
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn

ACK = Button("Got it", "ack")


def dispatch_phone(turn: Turn, incident: Incident | None) -> str:
    incidents = [incident] if incident else turn.world.open_incidents
    own = next((i.phone for i in incidents if i.phone), "")
    return own or turn.shared.dispatch_phone or turn.conference.dispatch_phone


def callback(turn: Turn, incident: Incident | None, sender: Member | None = None) -> str:
    """The number to call back: the dispatch phone, else the sender's, else the dispatcher's."""
    people = [sender or turn.author, *(holders.dispatch(turn, incident) if incident else [])]
    return dispatch_phone(turn, incident) or next((m.phone for m in people if m and m.phone), "")


def coded(
    turn: Turn,
    incident: Incident | None,
    code: str,
    body: str,
    *,
    short: str | None = None,
    name: str = "",
    buttons: Sequence[Button] = (),
    reply: str = "",
    phone: str = "",
    sender: Member | None = None,
    group: str | None = None,
    details: bool = False,
) -> Message:
    """Word a page for every route. With `details`, its headline gives more than the incident's title."""
    sender = sender or turn.author
    subject = (incident.details if details else incident.title) if incident else ""
    lead = f"{code} {name or turn.conference.code_name(code)}{':' if subject else ''}"
    number = f"(incident {incident.number})" if incident else ""
    brief = shortened(" ".join((body if short is None else short).splitlines()))
    phone = phone or callback(turn, incident, sender)
    numeric = PagerPage(
        incident=incident.number if incident and turn.several else None,
        group=group,
        code=code,
        phone=ten_digits(phone),
        sender=sender.pin if sender else None,
    )
    return Message(
        lines(sentences(lead, subject, number), body),
        short=sentences(stopped(sentences(lead, shortened(subject), number)), brief),
        reply=reply,
        callback="" if code in ("000", "101") else phone,
        numeric=write_page(numeric),
        buttons=tuple(buttons),
    )


def ending_in_words(turn: Turn, incident: Incident) -> str:
    if incident.ending is None:
        return "the search is over"
    if incident.ending.code == "000":
        return "the callout was withdrawn"
    return (
        f"{incident.ending.code} {turn.conference.code_name(incident.ending.code)}"
        f" at {turn.clock(incident.ending.at)}"
    )
