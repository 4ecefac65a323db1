"""A group's report: in words, by form, or by confirming the draft."""

import re
from dataclasses import replace
from datetime import datetime

from bot.handlers.core import context
from bot.handlers.core.command import Command, has_level
from bot.handlers.core.options import whole_number
from bot.handlers.core.permissions import DISPATCH, GDO
from bot.handlers.core.request import Request
from bot.language import read_moment, routine
from bot.model.incident import Report
from bot.model.log import Kind
from bot.model.messages import Field, Form, Message, Priority
from bot.model.phrases import excerpt, lines, listed, sentences
from bot.model.readings import Change, GroupReading, Times
from bot.model.refusal import Refused
from bot.model.world import Choice
from bot.protocol.callout import group_reports
from bot.protocol.core import commitment, holders
from bot.protocol.core.coded_pages import ending_in_words
from bot.protocol.duties import gdo_answers
from bot.protocol.safety.accounting import describe_counted

_TIMES = {"leaving": "Leaving at", "eta": "At base by", "until": "Can stay until"}
_IF_WRONG = "Wrong? Send it again, or UNDO."
# The fields that carry an answer to a question about a report.
_ANSWER, _WRITTEN = "_answer", "_written"


def split_group(request: Request, text: str) -> tuple[str | None, str]:
    """The group that a report starts by naming, and the rest."""
    lead = re.match(r"(?:for\s+|groups?\s*=\s*)?([^\s:,]+)[\s:,]*", text, re.IGNORECASE)
    group = request.turn.conference.group(lead[1]) if lead and not lead[1].isdigit() else None
    return (group.name, text[lead.end() :]) if lead and group else (None, text)


def may_report(request: Request) -> bool:
    turn, member, incident = request.turn, request.member, request.incident
    return holders.is_gdo(turn, incident, member) or DISPATCH.allows(turn, member, incident)


def _group(request: Request, named: str | None) -> str | None:
    """Which group this is for. None if the sender had to be asked."""
    turn, member, incident = request.turn, request.member, request.incident
    own = holders.is_gdo(turn, incident, member)
    if not DISPATCH.allows(turn, member, incident) and not (own and named in (None, member.group)):
        raise Refused(not_yours(request, named))
    if named and named not in incident.groups:
        raise Refused(
            f"{named} has not been paged for {incident.name}. The groups are {listed(incident.groups)}."
        )
    if named or own or len(incident.groups) == 1:
        return named or member.group
    request.named = True
    choices = {
        str(n): request.again(group, f"{group} {request.text}") for n, group in enumerate(incident.groups, 1)
    }
    request.ask("Which group is that report for?", choices)
    return None


def not_yours(request: Request, named: str | None) -> str:
    group = named or request.member.group
    ask = holders.gdo_of(request.turn, request.incident, group) or holders.dispatch(
        request.turn, request.incident
    )
    return (
        f"Only {group}'s GDOs and dispatch can report for it, so nothing was recorded."
        f" Ask {listed(m.with_phone for m in ask)}."
    )


def offer_guess(request: Request, named: str | None, reading: GroupReading) -> None:
    """Ask whether `reading.guess` is the report. Dispatch sees the words, in case no answer comes."""
    turn, incident, guess = request.turn, request.incident, reading.guess
    assert guess is not None
    if not (group := _group(request, named)):
        return
    words = split_group(request, request.text)[1]
    said = f'{request.member} wrote for {group}, and has not confirmed my reading: "{excerpt(words, 200)}"'
    turn.log(incident, Kind.NOTE, said)
    turn.tell(holders.dispatch(turn, incident), incident, said, priority=Priority.REMINDER)
    # After a find, only an acknowledgement shows that a GDO has the page.
    became = _heard(request, group) if incident.ending is None else ""
    lead = {Change.ADD: "another ", Change.CORRECT: "a correction to "}.get(guess.change, "")
    choice = _answer(request, group, words, "guess")
    if asked := request.replier.offer(lead + _in_words(request, guess), choice, lead=became):
        asked.if_not = f'Send {group}\'s counts like "{group_reports.example(turn)}".'


def _in_words(request: Request, reading: GroupReading) -> str:
    times = reading.times
    alone = Report(counts=reading.counts or {}, names=list(reading.names), by=0, at=request.at)
    alone.etd, alone.eta, alone.until = times.start, times.eta, times.until
    return group_reports.describe(request.turn, alone)


def _answer(request: Request, group: str, words: str, meaning: str, label: str = "") -> Choice:
    """A choice that reads the words again as of when they were written, so a late answer moves no time."""
    return Choice(
        label=label,
        text=f"/callout report {group} {words}",
        member=request.member.id,
        incident=request.incident.id,
        fields={_ANSWER: meaning, _WRITTEN: request.at.isoformat()},
    )


def _answered(request: Request, named: str | None, words: str, fields: dict[str, str]) -> None:
    turn = request.turn
    request.at = datetime.fromisoformat(fields[_WRITTEN]).astimezone(turn.conference.zone)
    reading = context.report(turn, words, request.at)
    if not (group := _group(request, named)):
        return
    last = request.incident.group(group).report
    if last and last.at > request.at and last.words != words:
        raise Refused(f"A newer report stands: {group_reports.describe(turn, last)}. Nothing was changed.")
    if last and fields[_ANSWER] == "add":
        request.reply(f"Recorded for {group}: {group_reports.describe(turn, last)}.")
    else:
        record_reading(request, group, reading.guess or reading, words, sure=fields[_ANSWER] == "replace")


def record_reading(
    request: Request, named: str | None, reading: GroupReading, words: str, *, sure: bool = False
) -> None:
    """Record a report. One that may add to the last is added and queried, unless it is `sure` to be whole."""
    if not (group := _group(request, named)):
        return
    turn, incident = request.turn, request.incident
    last = incident.group(group).report
    if reading.zeroed and not reading.counts and last is None:
        raise Refused(f"{group} has no report to correct, so nothing was recorded. Send the whole report.")
    in_doubt = not sure and group_reports.may_add(turn, incident, group, reading)
    meant = replace(reading, change=Change.ADD) if in_doubt else reading
    report = group_reports.from_reading(turn, incident, group, meant, request.member, words)
    if report.counts and routine.says_they_left(words):
        report.etd = report.etd or turn.written
    elif (
        report.counts
        and routine.hints_at_being_out(words)
        and not (report.etd or report.eta or routine.is_yet_to_leave(words))
    ):
        # Whether they are on the road is for a person to find out, and until then nobody may close.
        request.reply(f"Have they left? I could not tell. {request.pass_on(incident, words, doubt=True)}")
    if not (last and in_doubt):
        request.reply(lines(_record(request, group, report), _IF_WRONG))
        return
    # A team that has yet to leave is still looked for at its own times.
    if (due := last.etd or last.eta) and turn.now < due < (report.etd or report.eta or due):
        report.etd, report.eta = last.etd, last.eta
    question = f"Does that add to your {group_reports.counts_in_words(turn, last.counts)}, or replace it?"
    choices = {
        "1": _answer(request, group, words, "add", "Add it, as I have for now"),
        "2": _answer(
            request, group, words, "replace", f"Replace it: only {_in_words(request, reading)} instead"
        ),
    }
    request.ask(lines(_record(request, group, report), question), choices)


def _heard(request: Request, group: str) -> str:
    """Note that the group's own GDO is awake. Returns what that made them, if anything."""
    turn, incident, member = request.turn, request.incident, request.member
    if member.group != group or not holders.is_gdo(turn, incident, member):
        return ""
    became = gdo_answers.heard(turn, incident, member)
    commitment.awake(turn, incident, member)
    return became


def _record(request: Request, group: str, report: Report) -> str:
    """Store a report, and return what to tell its sender."""
    turn, incident, member = request.turn, request.incident, request.member
    last = incident.group(group).report
    if last and turn.written < last.at - turn.conference.times.text_after and last.by == member.id:
        raise Refused(
            f"That report of {turn.clock(turn.written)} came after a newer one,"
            f" which stands: {group_reports.describe(turn, last)}."
        )
    request.recording()
    # A question about an earlier report must not undo this one.
    conversation = turn.shared.conversations.get(request.replier.key)
    asked = conversation.question.choices.values() if conversation and conversation.question else ()
    if conversation and any(_ANSWER in (choice.fields or {}) for choice in asked):
        conversation.question = None
    became = _heard(request, group)
    if incident.ending is None and not (member.group == group and holders.is_gdo(turn, incident, member)):
        # Dispatch has the report, so there is nothing left to chase the GDOs for.
        gdo_answers.release(turn, incident, group)
    group_reports.record(turn, incident, group, report)
    due = incident.group(group).report_due
    staff = sum(n for level, n in report.counts.items() if level in turn.conference.staff_levels)
    return lines(
        "" if incident.responding else f"Tell them to stay: {ending_in_words(turn, incident)}.",
        sentences(f"Recorded for {group}: {group_reports.describe(turn, report)}.", became),
        "Dispatch needs the names of ICs and staff: send it again with them."
        if staff > len(report.names)
        else "",
        f"Your other members are due by {turn.clock(due)}." if due else "",
        *(
            f"Still out, as far as I know: {describe_counted(turn, group, team)}."
            f" If not: /callout home for {group}."
            for team in incident.group(group).counted
            if not report.counts
        ),
    )


def report(request: Request) -> None:
    named, words = split_group(request, request.text)
    if request.fields and _ANSWER in request.fields:
        _answered(request, named, words, request.fields)
        return
    if request.fields is not None:
        named = split_group(request, request.fields.get("group", ""))[0] or named
        reading = _from_fields(request, request.fields)
    else:
        reading = context.report(request.turn, words, request.at)
    if reading.guess:
        offer_guess(request, named, reading)
        return
    if reading.counts is None:
        example = group_reports.example(request.turn)
        raise Refused(
            "I could not find counts in that, so nothing was recorded."
            f' Send it like "{example}", or "nobody".'
        )
    record_reading(request, named, reading, words, sure=request.fields is not None)


def _from_fields(request: Request, fields: dict[str, str]) -> GroupReading:
    counts, names, given = {}, [], False
    for level in request.turn.conference.training:
        value = fields.get(level.code.lower(), "").strip()
        given = given or bool(value)
        if level.staff and value and not value.isdigit():
            listed_names = [name.strip() for name in re.split(r",|;|&|\band\b", value) if name.strip()]
            listed_names = [
                name for name in listed_names if name.lower() not in ("none", "no", "nobody", "-", "n/a")
            ]
            names += listed_names
            value = str(len(listed_names))
        if value and (number := whole_number(level.code, value, 0, 999)):
            counts[level.code] = number
    moments = {}
    for key, label in _TIMES.items():
        value = fields.get(key, "").strip()
        moments[key] = read_moment(value, request.at) if value and value.lower() != "now" else None
        if value and value.lower() != "now" and moments[key] is None:
            raise Refused(f"'{label}' must be a time like 1830, not '{value}'. Nothing was recorded.")
    times = Times(eta=moments["eta"], start=moments["leaving"], until=moments["until"])
    return GroupReading(counts if given else None, tuple(names), times)


def form(request: Request) -> Form:
    turn, incident, member = request.turn, request.incident, request.member
    fields = [
        Field(level.code.lower(), f"Which {level.code}s", hint="names, with commas between")
        if level.staff
        else Field(level.code.lower(), f"How many {level.code}s", hint="0 for none")
        for level in turn.conference.training
    ]
    fields += [Field(key, label, hint="like 1830") for key, label in _TIMES.items()]
    if DISPATCH.allows(turn, member, incident) and len(incident.groups) > 1:
        own = member.group if holders.is_gdo(turn, incident, member) else ""
        fields.insert(0, Field("group", "Group", own, choices=tuple(incident.groups)))
    example = group_reports.example(turn)
    ask = f'Who can your group send? Reply like "{example}", or "nobody". Name any ICs and staff.'
    return Form("Group report", "report", tuple(fields), in_words=Message(ask))


def confirm(request: Request) -> None:
    if not (group := _group(request, split_group(request, request.text)[0])):
        return
    draft = group_reports.draft(request.turn, request.incident, group, request.member.id)
    if not draft.counts:
        raise Refused(
            f"No member of {group} has said yes, so there is no draft to confirm."
            ' If that is the report, send "nobody".'
        )
    request.reply(lines(_record(request, group, draft), _IF_WRONG))


COMMANDS = (
    Command(
        "report",
        "[GROUP] COUNTS [TIMES]",
        "report a group's availability",
        report,
        GDO,
        about=has_level,
        form=form,
    ),
    Command(
        "confirm", "[GROUP]", "report a group as its members have answered", confirm, GDO, about=has_level
    ),
)
