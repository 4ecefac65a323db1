"""One step of the rules: the state, the time, and everything that the step decides to do.

Rules change `world` in place and record the rest here. The engine stores it all in one transaction,
or throws it all away.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from random import Random

from bot.model.conference import Conference, Duty
from bot.model.deadlines import Deadline, Due
from bot.model.incident import Incident, Obligation
from bot.model.log import AttemptsLookup, Entry, Kind, LogLookup, Seen, Stop
from bot.model.members import CHAT, Member, Roster, Via
from bot.model.messages import Button, Channel, Ladder, Message, Page, Priority, Sender, Topic
from bot.model.world import SharedState, World
from bot.protocol.core.labels import stamp


@dataclass
class Setup:
    """What this installation can do."""

    vias: set[Via] = field(default_factory=set)
    channels: dict[Via, str] = field(default_factory=dict)
    public_url: str = ""
    telegram_name: str = ""


@dataclass(frozen=True)
class Briefing:
    """A message to someone who is given or offered a duty. Where things stand is added as the turn ends."""

    incident: Incident
    member: Member
    duty: Duty
    lead: str
    buttons: tuple[Button, ...] = ()
    topic: str = ""


@dataclass(frozen=True)
class Recording:
    """The state before a record that its author may want to take back."""

    words: str
    incident: Incident
    confirmed: bool
    states: dict[int, str]
    deadlines: dict[Deadline, datetime]


@dataclass
class Turn:
    conference: Conference
    roster: Roster
    world: World
    setup: Setup
    now: datetime
    random: Random
    author: Member | None = None
    # When the message in hand was written, and what had left for its sender by then.
    written_at: datetime | None = None
    seen: list[Seen] = field(default_factory=list)
    recording: Recording | None = None
    pages: list[Page] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    stops: list[Stop] = field(default_factory=list)
    lookups: list[AttemptsLookup | LogLookup] = field(default_factory=list)
    briefings: list[Briefing] = field(default_factory=list)
    saved: list[Member] = field(default_factory=list)

    @property
    def shared(self) -> SharedState:
        return self.world.shared

    @property
    def local_now(self) -> datetime:
        return self.now.astimezone(self.conference.zone)

    @property
    def several(self) -> bool:
        return len(self.world.open_incidents) > 1

    @property
    def written(self) -> datetime:
        return self.written_at or self.now

    def saw(self, member: Member, topic: str, since: datetime | None = None) -> bool:
        """Whether a page under this topic, made no earlier than `since`, had left when they wrote."""
        return any(
            seen.member == member.id
            and seen.topic.startswith(topic)
            # Stored times are floats, which may lose the last microsecond.
            and (since is None or seen.made_at + timedelta(microseconds=2) >= since)
            for seen in self.seen
        )

    def reachable(self, members: Iterable[Member]) -> list[Member]:
        """Those who have a route. The bot says that it has told only these."""
        return [member for member in dict.fromkeys(members) if self.routes(member)]

    def serial(self) -> int:
        self.shared.serial += 1
        return self.shared.serial

    def clock(self, moment: datetime) -> str:
        """A local time, with the day wherever the hour alone could mislead."""
        local = moment.astimezone(self.conference.zone)
        distance = abs(moment - self.now)
        if local.date() == self.local_now.date() or distance < timedelta(hours=3):
            return f"{local:%H:%M}"
        return (
            f"{local:%a %H:%M}" if distance < timedelta(days=6) else f"{local:%b} {local.day} {local:%H:%M}"
        )

    def members(self, ids: Iterable[int | None]) -> list[Member]:
        return [self.roster[member_id] for member_id in dict.fromkeys(ids) if member_id is not None]

    def routes(self, member: Member) -> tuple[Via, ...]:
        """The routes that can reach a member now, best first."""
        if member.retired:
            return ()
        routes = [via for via in Via if via in self.setup.vias and member.address(via)]
        if Via.SMS in routes and member.phone in self.shared.opted_out:
            routes.remove(Via.SMS)
        return tuple(routes)

    def page(
        self,
        to: Iterable[Member],
        message: Message,
        *,
        incident: Incident | None,
        priority: Priority,
        code: str | None = None,
        ladder: Ladder = Ladder.FIRST,
        topic: str = "",
    ) -> None:
        members = list(dict.fromkeys(to))
        if not members:
            return
        page = self._page(members[0], message, incident, priority, code, topic)
        for member in members:
            # The author is plainly awake, and nobody should be rung about their own command.
            theirs = Ladder.FIRST if member == self.author and priority > Priority.TURNAROUND else ladder
            routes = self.routes(member)
            heard_on = self.shared.heard_on.get(member.id)
            if theirs is Ladder.FIRST and heard_on in routes and (heard_on in CHAT or not message.private):
                routes = (heard_on, *(via for via in routes if via is not heard_on))
            theirs_to_read = page.message
            if self.roster.at(Via.SMS, member.phone)[1:]:
                short = f"{page.message.short or page.message.text} (for {member.name.split()[0]})"
                theirs_to_read = replace(page.message, short=short)
            self.pages.append(replace(page, to=member, message=theirs_to_read, ladder=theirs, routes=routes))
        self.log(incident, Kind.PAGE, message.text.partition("\n")[0], to=", ".join(map(str, members)))

    def tell(
        self,
        to: Iterable[Member],
        incident: Incident | None,
        text: str,
        *buttons: Button,
        priority: Priority = Priority.DISPATCH,
        ladder: Ladder = Ladder.FIRST,
        topic: str = "",
        author_too: bool = False,
    ) -> None:
        """Send news that is no pager code. The author is left out as a rule, since their reply says it."""
        others = [member for member in to if author_too or member != self.author]
        message = Message(text, buttons=buttons)
        self.page(others, message, incident=incident, priority=priority, ladder=ladder, topic=topic)

    def post(
        self,
        message: Message,
        incident: Incident | None,
        *,
        code: str | None = None,
        groups: Iterable[str] = ("",),
        topic: str = "",
        live: bool = False,
    ) -> None:
        """Post in the conference's channel, named "", or in those of the groups that have their own."""
        priority = Priority.REMINDER if live else Priority.DISPATCH
        page = self._page(Channel(), message, incident, priority, code, topic)
        self.pages += [replace(page, to=Channel(group), live=live) for group in groups]

    def reply(
        self, to: Sender, message: Message, incident: Incident | None, priority: Priority = Priority.REPLY
    ) -> None:
        self.pages.append(self._page(to, message, incident, priority, None, Topic.REPLY.path))

    def _page(
        self,
        to: Member | Channel | Sender,
        message: Message,
        incident: Incident | None,
        priority: Priority,
        code: str | None,
        topic: str,
    ) -> Page:
        return Page(
            to,
            stamp(message, incident, several=self.several, real=priority is Priority.EMERGENCY),
            priority,
            incident=incident.id if incident else None,
            code=code,
            topic=topic or (incident.topic(Topic.NEWS) if incident else Topic.NEWS.path),
            serial=self.shared.serial,
        )

    def stop(
        self, topic: str, *, member: Member | None = None, since: int = 0, answered: bool = False
    ) -> None:
        """Drop what has yet to leave under a topic, for one member or for all."""
        self.stops.append(Stop(topic, member.id if member else None, answered, since))
        self._close_prompts(topic, member)
        self.briefings = [
            briefing
            for briefing in self.briefings
            if not (briefing.topic.startswith(topic) and member in (None, briefing.member))
        ]
        self.pages = [
            page
            for page in self.pages
            if not (page.topic.startswith(topic) and page.serial >= since and member in (None, page.to))
        ]

    def _close_prompts(self, topic: str, member: Member | None) -> None:
        shared = self.shared
        for prompts in [shared.prompts.get(member.id, [])] if member else shared.prompts.values():
            for prompt in prompts:
                if prompt.topic.startswith(topic):
                    prompt.closed = True
        if shared.waiting_prompts:
            shared.waiting_prompts = [
                waiting
                for waiting in shared.waiting_prompts
                if not (
                    waiting.prompt.topic.startswith(topic) and (not member or member.id == waiting.member)
                )
            ]

    def answered(self, member: Member, topic: str) -> None:
        """Stop, on every route, a member's pages that had left when the answer was written.

        A page that had not left still goes: nobody answers what they have not seen.
        """
        self.stops.append(Stop(topic, member.id, answered=True, left_by=self.written))

    def log(self, incident: Incident | None, kind: Kind, text: str, *, to: str = "") -> None:
        author = self.author.name if self.author else ""
        self.entries.append(Entry(self.now, incident.id if incident else None, kind, author, text, to))

    def set_deadline(self, incident: Incident | None, kind: Due, key: object, at: datetime) -> None:
        self.world.deadlines[Deadline(incident.id if incident else 0, kind, str(key))] = at

    def keep_deadline(self, incident: Incident | None, kind: Due, key: object, at: datetime | None) -> None:
        """Set or clear a deadline that follows from the state, unless downtime has paused it."""
        deadline = Deadline(incident.id if incident else 0, kind, str(key))
        if at is None:
            self.clear_deadlines(incident, kind, key=key)
        elif deadline not in self.shared.paused:
            self.world.deadlines[deadline] = at

    def has_deadline(self, incident: Incident | None, kind: Due, key: object = "") -> bool:
        return Deadline(incident.id if incident else 0, kind, str(key)) in self.world.deadlines

    def clear_deadlines(self, incident: Incident | None, *kinds: Due, key: object = None) -> None:
        """Clear these kinds, or every kind if none is named."""
        owner = incident.id if incident else 0

        def matches(deadline: Deadline) -> bool:
            named = not kinds or deadline.kind in kinds
            return deadline.incident == owner and named and (key is None or deadline.key == str(key))

        exact = [Deadline(owner, kind, str(key)) for kind in kinds if key is not None]
        for deadline in exact or [d for d in self.world.deadlines if matches(d)]:
            self.world.deadlines.pop(deadline, None)
        if self.shared.paused:
            self.shared.paused = [deadline for deadline in self.shared.paused if not matches(deadline)]

    def expect(self, incident: Incident, key: str, label: str, due: datetime) -> None:
        """Note that something is owed, for the board and the after-action report."""
        self.waive(incident, key)
        incident.marks.append(Obligation(key=key, label=label, due=due))

    def met(self, incident: Incident, key: str) -> None:
        for mark in incident.marks:
            if mark.open and mark.key == key:
                mark.met = self.now

    def waive(self, incident: Incident, key: str = "") -> None:
        """Stop expecting this key and those under it, or everything."""
        for mark in incident.marks:
            if mark.open and (not key or mark.key == key or mark.key.startswith(f"{key}/")):
                mark.waived = self.now

    def save(self, member: Member) -> None:
        """Add or change a roster entry. The rules see it from the next turn."""
        self.saved.append(member)
