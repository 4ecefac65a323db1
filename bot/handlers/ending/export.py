"""`export`: an incident's paperwork."""

from bot.handlers.core.command import Command, Scope
from bot.handlers.core.permissions import OFFICER
from bot.handlers.core.request import Request
from bot.model.phrases import listed, sentences, span
from bot.protocol.core import holders, web_links

_WHAT = "the after-action report, dispatch log, alert form, and ICS 211, 214 and 309"


def export(request: Request) -> None:
    turn, incident = request.turn, request.incident
    if url := web_links.make(turn, "records", incident, request.member):
        text = (
            f"Records of {incident.name}{' so far' if incident.open else ''}: {_WHAT}."
            " They include the subject's details, so keep this link to yourself."
            f" It is good for {span(web_links.LASTS)}:"
        )
        request.reply_with_link(text, url)
        return
    administrators = listed([member.with_phone for member in holders.administrators(turn)][:3], "or")
    request.reply(
        sentences(
            f"I have no web address, so I cannot give you a link to the records of {incident.name}.",
            f"Ask {administrators or 'whoever runs the bot'} for them.",
            f"On the server, 'callout export {incident.id}' writes {_WHAT}.",
            "They are also filed in the server's records folder at closing.",
        )
    )


COMMANDS = (
    Command(
        "export",
        "",
        "get the incident's records",
        export,
        OFFICER,
        Scope.RECENT,
        about=OFFICER.allows,
    ),
)
