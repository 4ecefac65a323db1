"""Takes a command to its handler: which incident, may they, and are they sure."""

from bot.handlers.conversation import forms
from bot.handlers.core import context
from bot.handlers.core.command import Command, Scope
from bot.handlers.core.permissions import OFFICER
from bot.handlers.core.request import Request
from bot.handlers.core.which_incident import ask_which, meant, over
from bot.model.conference import Duty
from bot.model.incident import Incident
from bot.model.members import Member, Via
from bot.model.messages import Message
from bot.model.phrases import excerpt, listed, span
from bot.model.readings import Status
from bot.model.refusal import Refused
from bot.model.world import Confirmation, Held, Question
from bot.protocol.core import holders, rate_limits
from bot.protocol.safety import unconfirmed

_REPORTS = ("enroute", "onscene", "homeward")
_REPORTS_KEPT = 4


def run(command: Command, request: Request) -> None:
    replier, before = request.replier, _awaited(request)
    admitted = admit(command, request)
    if command.pages is True:
        # Until they have said which search, a find that is waiting may be for the other.
        ending = admitted and command.verb in (*unconfirmed.ENDINGS, "000")
        replier.release(ending=ending, of=request.target)
    if admitted:
        if command.form and command.asks_for_form(request.text) and request.fields is None:
            forms.begin(request, command.form(request))
        elif _confirmed(command, request):
            _carry_out(command, request)
    # Somebody who believes that a page has gone must hear that it has not.
    if command.pages is True and command.verb != "000" and _awaited(request) not in (before, (None, None)):
        ending, keys = command.verb in unconfirmed.ENDINGS, [request.target.id] if request.target else []
        replier.hold(Held(member=request.member.id, words=_in_brief(request), ending=ending, incidents=keys))


def _carry_out(command: Command, request: Request) -> None:
    _check_ration(command, request)
    turn = request.turn
    last, others = turn.shared.last_pages.get(request.member.id), len(turn.pages)
    before = _awaited(request)
    command.run(request)
    if request.target and _awaited(request) in (before, (None, before[1])) and not request.passed_on:
        # Saying where one is settles which search an answer was for.
        verbs = (command.verb, "avail") if command.verb in _REPORTS else (command.verb,)
        # A no to one search leaves open whether an earlier yes was for another.
        if not (
            turn.several
            and command.verb == "avail"
            and request.answer().status is Status.NO
            and _yes_is_held(request)
        ):
            unconfirmed.done(turn, request.target, request.member, *verbs)
    # They have since sent something that 000 cannot withdraw, and a 000 may be meant for that.
    told_others = any(isinstance(page.to, Member) for page in turn.pages[others:])
    if (
        command.pages
        and told_others
        and last is not None
        and turn.shared.last_pages.get(request.member.id) is last
    ):
        last.ask_first = True


def _yes_is_held(request: Request) -> bool:
    held = request.replier.conversation.held
    return (
        held is not None and context.answer(request.turn, request.member, held.words).status is not Status.NO
    )


def _check_ration(command: Command, request: Request) -> None:
    turn, member = request.turn, request.member
    if (
        not command.rationed
        or OFFICER.allows(turn, member, None)
        or rate_limits.take(turn, f"{command.verb}/{member.id}")
    ):
        return
    people = (
        holders.dispatch(turn, request.target) if request.target else holders.all_qualified(turn, Duty.AO)
    )
    raise Refused(
        f"You have sent that {rate_limits.TIMES} times in {span(rate_limits.WINDOW)},"
        " so I have not sent it again."
        f" If it cannot wait, phone {listed((person.with_phone for person in people[:3]), 'or')}."
    )


def _awaited(request: Request) -> tuple[Question | None, Confirmation | None]:
    conversation = request.turn.shared.conversations.get(request.replier.key)
    return (conversation.question, conversation.confirmation) if conversation else (None, None)


def _in_brief(request: Request) -> str:
    # The alert form may hold medical details, which never go out by SMS.
    words = "form" if request.verb == "form" else excerpt(f"{request.verb} {request.text}", 60)
    return f"{request.target.number}-{words}" if request.target and request.turn.several else words


def admit(command: Command, request: Request) -> bool:
    """Settle the incident and check the permission. False if the sender had to be asked which."""
    turn, member = request.turn, request.member
    candidates = _candidates(command, request)
    if candidates[1:] and (plain := meant(command, request, candidates)):
        candidates, request.named, request.replier.understood = [plain], True, plain
    if not candidates and command.scope in (Scope.OPEN, Scope.RECENT):
        raise Refused(
            "No incident is open, so nothing was done. To report one, send /callout 100 and what you know."
        )
    where: list[Incident | None] = [*candidates] or [None]
    if not any(command.may.allows(turn, member, incident) for incident in where):
        raise Refused(
            command.may.refusal(turn, candidates[0] if len(candidates) == 1 else None, command.does)
        )
    if len(candidates) > 1:
        ask_which(request, candidates)
        if command.meanwhile:
            command.meanwhile(request, candidates)
        return False
    request.target = candidates[0] if candidates else None
    return True


def _candidates(command: Command, request: Request) -> list[Incident]:
    turn = request.turn
    if request.target:
        if not request.target.open and command.scope in (Scope.OPEN, Scope.OPTIONAL):
            raise Refused(f"{over(turn, request.target)} Nothing was done.")
        return [request.target]
    if command.scope is Scope.NONE:
        return []
    opened = turn.world.open_incidents
    recent = list(turn.world.incidents.values()) if command.scope is Scope.RECENT else []
    if command.about and (fit := [i for i in recent or opened if command.about(turn, request.member, i)]):
        return fit
    return opened or [i for i in recent if not i.cancelled][-1:] or recent[-1:]


def _confirmed(command: Command, request: Request) -> bool:
    turn = request.turn
    if request.confirmed or not (command.pages(request) if callable(command.pages) else command.pages):
        return True
    texted = request.replier.sender.via is Via.SMS
    # By the time that the code comes back, the same words could mean another search.
    if texted and turn.several and command.settle and not command.settle(request):
        return False
    words, request.named = _in_brief(request), request.target is not None
    if texted:
        # Anyone can forge a sender's number, but only its owner receives texts sent to it.
        request.confirmed = True
        # A forger never sends a code back, and must not be able to text the owner without end.
        unused = request.replier.conversation.confirmation
        if unused and not rate_limits.take(turn, f"code/{request.replier.key}", rate_limits.REPLIES):
            return False
        code = str(turn.random.randrange(100_000, 1_000_000))
        conversation = request.replier.conversation
        if unused and unused.is_report:
            conversation.earlier_reports = [*conversation.earlier_reports, unused][-_REPORTS_KEPT:]
        conversation.confirmation = Confirmation(
            code=code,
            at=turn.now,
            choice=request.again(),
            is_report=command.verb in (*_REPORTS, *unconfirmed.ENDINGS),
        )
        text = (
            f"Reply {code} to confirm '{words}'. Nothing is done until you do."
            " Not you? Tell an administrator."
        )
        request.replier.say(Message(text))
        return False
    if (age := turn.now - request.at) > turn.conference.times.old_command:
        request.confirmed = True
        question = f"Your '{words}' took {span(age)} to reach me, so I have not sent it. Is it still right?"
        request.ask(question, {"1": request.again("Yes, send it now")})
        return False
    return True
