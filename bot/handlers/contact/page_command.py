"""`/page`: any page in pager syntax, PINs and group codes included."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from bot.handlers.callout.levels import opens_next
from bot.handlers.contact.call_requests import confirm_sent
from bot.handlers.core.command import Command, Scope
from bot.handlers.core.options import group_named
from bot.handlers.core.permissions import OFFICER, PAGE_SENDER
from bot.handlers.core.request import Request
from bot.model.codes import CODES, LEVEL_CODES
from bot.model.members import Member
from bot.model.messages import Message
from bot.model.pager_syntax import EXAMPLE, PagerPage, read_page, write_page
from bot.model.phones import ten_digits
from bot.model.phrases import lines, listed, sentences, stopped
from bot.model.refusal import Refused
from bot.protocol.contact import call_requests
from bot.protocol.core import holders
from bot.protocol.core.coded_pages import ACK, callback

# The codes that can go to one group. The rest concern every group, whatever w says.
_BY_GROUP = (*LEVEL_CODES, "123", "444", "553", "554")


_PAGE = re.compile(r"\d[\d\-*().\u2010-\u2015]*(?:\s+[\d(\-*][\d\-*().]{2,}(?!\S))*(?!\S)")


def page_command(
    commands: Callable[[], Mapping[str, Command]], run: Callable[[Command, Request], None]
) -> Command:
    """The `page` command. It runs a code's own command, so that a code acts however it was entered."""

    def page(request: Request) -> None:
        turn = request.turn
        if not request.text:
            raise Refused(f"Give the page, like /page {EXAMPLE}. Nobody was paged.")
        found = _PAGE.match(request.text)
        syntax, words = (found[0], request.text[found.end() :].strip()) if found else (request.text, "")
        try:
            read = read_page(syntax, turn.conference.group_pins)
        except Refused as refusal:
            raise Refused(f"Nobody was paged. {refusal}") from None
        if read.incident is not None:
            request.target, request.named = turn.world.numbered(read.incident), True
            if request.target is None and opens_next(turn, read.code, read.incident):
                request.named, words = False, f"new {words}"
            elif request.target is None:
                raise Refused(f"There is no incident {read.incident} (v), so nobody was paged.")
        if read.code not in CODES:
            run(replace(_CALL, run=lambda admitted: _call(admitted, read, words)), request)
            return
        assert read.code
        command = commands()[read.code]
        run(command, replace(request, verb=read.code, text=_as_options(request, read, words)))

    return Command("page", "V-W-X-Y-Z [TEXT]", "send any page in pager syntax", page, scope=Scope.NONE)


def _as_options(request: Request, page: PagerPage, words: str) -> str:
    if page.code == "101":
        return "" if page.sender in (None, request.member.pin) else page.sender or ""
    phone = f"phone={page.phone}" if page.phone and page.code != "000" else ""
    return sentences(words, f"groups={page.group}" if page.group and page.code in _BY_GROUP else "", phone)


def _call(request: Request, page: PagerPage, words: str) -> None:
    """Send a page to PINs, or a group's own code."""
    turn, sender = request.turn, request.member
    group = turn.conference.group(page.group or sender.group)
    phone = f"+1{page.phone}" if page.phone else callback(turn, None)
    if page.code:
        assert group
        if sender.group != group.name and not OFFICER.allows(turn, sender, None):
            raise Refused(
                f"{page.code} is {group.name}'s own code, so nobody was paged."
                " Ask one of its GDOs to send it."
            )
        members = [m for m in turn.roster.groups.get(group.name, []) if not holders.away(turn, m)]
        headline = f"{page.code} {group.name}: {group.codes.get(page.code, 'group code')}"
        page = replace(page, group=group.pin or None)
    else:
        members = [member for pin in page.pins for member in _with_pin(request, pin, page.group)]
        headline = f"Call {sender}"
    if not members:
        raise Refused("Nobody is on the roster for that page, so nobody was paged.")
    code = page.code or call_requests.PIN
    numeric = write_page(
        replace(page, incident=None, phone=ten_digits(phone), sender=page.sender or sender.pin)
    )
    text = lines(
        f"{headline}.",
        sentences(stopped(words), f"From {sender}." if page.code else f"(PIN page {listed(page.pins)})"),
    )
    message = Message(text, callback=phone, numeric=numeric, buttons=(ACK,))
    call_requests.send(
        turn, request.target, code, list(dict.fromkeys(members)), message, relay=page.code is None
    )
    confirm_sent(request, page.code or "Page", list(dict.fromkeys(members)))


def _with_pin(request: Request, pin: str, within: str | None) -> list[Member]:
    turn = request.turn
    if pin in turn.conference.group_pins:
        name = group_named(turn, pin)
        running = [i for i in turn.world.open_incidents if name in i.groups]
        return holders.gdo_of(turn, running[0], name) if len(running) == 1 else holders.group_gdos(turn, name)
    member = turn.roster.with_pin(pin)
    if member is None or (within and member.group != group_named(turn, within)):
        where = f"in {group_named(turn, within)}" if within else "on the roster"
        raise Refused(f"Nobody {where} has the PIN {pin} (x), so nobody was paged.")
    return [member]


_CALL = Command(
    "page", "", "page people by PIN or group code", lambda request: None, PAGE_SENDER, Scope.NONE, pages=True
)
