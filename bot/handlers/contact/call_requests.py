"""The codes that ask for a call or an answer: 105, 123, and 551 to 554."""

from dataclasses import replace

from bot.handlers.core.command import Command, Scope, has_level
from bot.handlers.core.options import callback_option, group_named, phone_continues, short_options
from bot.handlers.core.permissions import LEVEL_SETTER, OFFICER_OR_GDO, PAGE_SENDER
from bot.handlers.core.request import Request
from bot.model.conference import Duty
from bot.model.incident import ROAD, Place
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Priority, Topic
from bot.model.phones import show_phone
from bot.model.phrases import counted, listed, sentences, span, stopped
from bot.model.refusal import Refused
from bot.protocol.callout import gdo_pages
from bot.protocol.contact import call_requests
from bot.protocol.core import holders
from bot.protocol.core.coded_pages import ACK, coded
from bot.protocol.core.undo import remember


def group_options(request: Request) -> tuple[list[str], str, str]:
    turn = request.turn
    options, words = short_options(
        request, {"phone": "phone", "groups": "groups", "group": "groups"}, {"phone": phone_continues}
    )
    named = [group_named(turn, word) for word in options.get("groups", "").split(",") if word]
    if not named and words and turn.conference.group(words):
        named, words = [group_named(turn, words)], ""
    if named and not any(group in turn.roster.groups for group in named):
        raise Refused(f"{listed(named)} has nobody on the roster, so nobody was paged.")
    return named, words, callback_option(turn, options)


def _pin(request: Request, groups: list[str]) -> str | None:
    group = request.turn.conference.group(groups[0]) if len(groups) == 1 else None
    return group.pin if group else None


def confirm_sent(request: Request, code: str, members: list[Member]) -> None:
    turn = request.turn
    wait, paged = span(turn.conference.times.answer_wait), turn.reachable(members)
    who = listed(paged) if len(paged) <= 8 else counted(len(paged), "member")
    unreachable = listed(member.with_phone for member in members if member not in paged)
    request.reply(
        sentences(
            f"{code} sent to {who}. In {wait} I will tell you who has not answered." if paged else "",
            f"I have no way to page {unreachable}." if unreachable else "",
        )
    )


def ask_to_call(request: Request) -> None:
    """Ask base (551), dispatch (552) or those en route (553) to call."""
    turn, incident, code = request.turn, request.incident, request.verb
    groups, words, phone = group_options(request)
    if code == "551":
        members, nobody = holders.holders(turn, incident, Duty.IC, Duty.AR), "There is no IC or AR yet"
    elif code == "552":
        members, nobody = holders.dispatch(turn, incident), "Nobody is running dispatch"
        phone = phone or request.member.phone
    else:
        members = [
            m
            for m in turn.members(incident.at(Place.ENROUTE) or incident.at(*ROAD))
            if not groups or m.group in groups
        ]
        nobody = "Nobody is en route"
    if not members:
        raise Refused(f"{nobody}, so nobody was paged.")
    body = sentences(f"From {request.member}.", stopped(words))
    call_requests.send(
        turn,
        incident,
        code,
        members,
        coded(turn, incident, code, body, buttons=(ACK,), phone=phone, group=_pin(request, groups)),
    )
    confirm_sent(request, code, members)


def call_gdos(request: Request) -> None:
    turn, incident = request.turn, request.target
    groups, words, phone = group_options(request)
    body = sentences(f"From {request.member}.", stopped(words))
    message = coded(turn, incident, "554", body, buttons=(ACK,), phone=phone, group=_pin(request, groups))
    groups = [group for group in groups or turn.roster.groups if group in turn.roster.groups]
    if incident is None:
        members = [gdo for group in groups for gdo in holders.group_gdos(turn, group)[:1]]
        call_requests.send(turn, None, "554", members, message)
    else:
        remember(turn, "554", incident, incident.topic(Topic.GDO))
        members = [
            gdo
            for g in groups
            for gdo in gdo_pages.page(
                turn, incident, g, "554", message, urgent=True, topic=incident.topic(Topic.GDO, g)
            )
        ]
    if not members:
        raise Refused(f"{listed(groups)} has no GDO on the roster, so nobody was paged.")
    confirm_sent(request, "554", members)


def new_phone(request: Request) -> None:
    turn = request.turn
    _, words, phone = group_options(request)
    if not (phone or words):
        raise Refused("Give the new number, like /callout 105 434-555-0100. Nothing was changed.")
    phone = phone or callback_option(turn, {"phone": words})
    incidents = [request.target] if request.target else turn.world.open_incidents
    only = incidents[0] if len(incidents) == 1 else None
    remember(turn, "105", only, Topic.PHONE.path).phone = (
        incidents[0].phone if incidents else turn.shared.dispatch_phone
    )
    # During a search the number is that search's, and must not outlive it.
    if not incidents:
        turn.shared.dispatch_phone = phone
    members = (
        []
        if incidents
        else [gdo for group in turn.roster.groups for gdo in holders.group_gdos(turn, group)[:1]]
    )
    for incident in incidents:
        incident.phone = phone
        turn.log(incident, Kind.DECISION, f"Dispatch phone is now {show_phone(phone)}")
        members += holders.all_gdos(turn, incident) + turn.members(
            [*incident.duties.values(), *incident.at(*ROAD)]
        )
    message = coded(turn, only, "105", "Use this number from now on.", phone=phone)
    turn.page(members, message, incident=only, code="105", priority=Priority.DISPATCH, topic=Topic.PHONE.path)
    turn.post(message, only, code="105", topic=Topic.PHONE.path)
    request.target = only
    request.reply(f"105 sent. Later pages give {show_phone(phone)}.")


def test(request: Request) -> None:
    turn = request.turn
    groups, _, phone = group_options(request)
    members = [m for m in turn.roster if (not groups or m.group in groups) and not holders.away(turn, m)]
    call_requests.send_test(turn, members, phone, _pin(request, groups))
    wait = span(turn.conference.times.test_report)
    request.reply(
        f"123 sent to {counted(len(members), 'member')} on every text route."
        f" You get the report in {wait}, or sooner if all answer."
    )


_TESTER = replace(
    LEVEL_SETTER,
    who="an AO, DS, CDO, officer or administrator",
    qualified=(Duty.AO, Duty.DS, Duty.CDO),
    admin=True,
)
_CALL_USAGE = "[TEXT] [phone=NUMBER]"

COMMANDS = (
    Command("105", "NUMBER", "change the dispatch phone", new_phone, LEVEL_SETTER, Scope.NONE, pages=True),
    Command("123", "[groups=A,B]", "test the net", test, _TESTER, Scope.NONE, pages=True, rationed=True),
    Command(
        "551",
        _CALL_USAGE,
        "ask base to call",
        ask_to_call,
        PAGE_SENDER,
        pages=True,
        rationed=True,
        about=has_level,
    ),
    Command(
        "552", _CALL_USAGE, "ask dispatch to call", ask_to_call, pages=True, rationed=True, about=has_level
    ),
    Command(
        "553",
        f"[groups=A,B] {_CALL_USAGE}",
        "ask those en route to call",
        ask_to_call,
        OFFICER_OR_GDO,
        pages=True,
        rationed=True,
        about=has_level,
    ),
    Command(
        "554",
        f"[groups=A,B] {_CALL_USAGE}",
        "ask GDOs to call the CDO",
        call_gdos,
        _TESTER,
        Scope.OPTIONAL,
        pages=True,
        rationed=True,
        about=has_level,
    ),
)
