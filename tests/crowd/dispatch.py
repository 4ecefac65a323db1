"""The alert officer, who opens and ends each search, and the dispatcher, who tries to close it."""

from tests.crowd import cast, phrases
from tests.crowd.officer import Officer
from tests.crowd.truth import Search, Where

_TITLES = ("Overdue hiker, Old Rag", "Missing child, Sherando")
_MOST_TRIES = 25
_FINDS = ("441", "442", "443", "444")


class Dispatcher(Officer):
    def __init__(self, stage, name):
        super().__init__(stage, name, slow=2)
        self.closed = set()

    def attend(self, message, search):
        text = message.text
        if message.code == "888" or "888 sent" in text or "That is over" in text:
            self.closed.add(search)
        elif "Dispatch has reopened" in text:
            self.closed.discard(search)
        if message.code == "100" and self.name == cast.AO:
            self.command(search, "take ao")
        if search.dispatcher != self.name:
            return
        if message.code == "106" and search.staffed > self.stage.now:
            yield self.minutes(0, 6)
            self.take_the_desk(search)
        if "Still homeward" in text and self.chance(0.4):
            for group, gdo in cast.GDOS.items():
                if any(member.group == group and name in text for name, member in cast.MEMBERS.items()):
                    self.stage.start(self.stage.people[gdo].accept(search))
        if "Dispatch can close" in text and self._may_close(search):
            self.command(search, "close")
        if search in self.knows_over:
            self.once(search, self.keep_closing(search))

    def take_the_desk(self, search):
        if search.staffed > self.stage.now and search.ended > self.stage.now:
            search.staffed = self.stage.now
            self.command(search, "take ds")

    def _may_close(self, search):
        resumed = any(s.number == search.number and s.index > search.index for s in self.stage.truth.searches)
        return not (search.call.stays_open or resumed or search in self.closed)

    def keep_closing(self, search):
        for tries in range(_MOST_TRIES):
            yield self.minutes(1, 12) + min(tries * 12, 45)
            if not self._may_close(search):
                return
            desk = self if search.staffed <= self.stage.now else self.stage.people[cast.AO]
            desk.knows_over.add(search)
            desk.command(search, "close")
            self.closed |= desk.closed


class AlertOfficer(Dispatcher):
    def run(self, index, call):
        """Open a search, authorise it and end it. This is a process."""
        searches, people = self.stage.truth.searches, self.stage.people
        resumes = searches and not call.desk and searches[-1].call.stays_open
        search = Search(index, call, searches[-1].number if resumes else 1 + call.desk, self.stage.now)
        if resumes:
            search.staffed = searches[-1].staffed
            self.write(f"/callout {search.number}-333")
        else:
            self.write(f"/callout 333 {'new ' * bool(searches)}{_TITLES[call.desk]}")
        searches.append(search)
        # The bot gives the number in its first page, on whichever route is working.
        yield 0.02
        pages = [m for m in self.stage.truth.sent[-60:] if m.code == "333" and m.at >= search.opened]
        search.number = pages[-1].incident if pages else search.number
        self.stage.start(self._authorise(search), call.authorised)
        yield call.ends
        ic = people[cast.ICS[call.desk]]
        reporters = [self] + [people[search.dispatcher]] * (search.staffed < self.stage.now)
        reporters += [ic] * (search in ic.commands and ic.has_signal and ic.where is Where.ONSCENE)
        reporter = self.random.choice(reporters)
        sent = None
        if reporters[-1] is ic and call.ending != "suspend" and self.chance(0.5):
            reporter, sent = ic, (yield from self._find_in_words(search, ic))
        if reporter is ic and not ic.has_signal:
            reporter = self
        search.ended = sent.at if sent else self.stage.now
        self.stage.note(f"incident {search.number} is over")
        reporter.knows_over.add(search)
        if not sent:
            reporter.write(f"/callout {search.number}-{call.ending}", prompt=True)
        # Whoever ends a search tells its dispatcher, by phone if need be.
        dispatcher = people[search.dispatcher]
        dispatcher.knows_over.add(search)
        dispatcher.once(search, dispatcher.keep_closing(search))

    def _find_in_words(self, search, ic):
        """The IC writes of a find, and waits a while. Returns the first page of it, if the bot sends one."""
        truth, since = self.stage.truth, len(self.stage.truth.sent)
        truth.tally["finds in plain words"] += 1
        ic.has_a_find, sent = True, None
        ic.write(ic.pick(phrases.FOUND))
        patience = self.stage.now + ic.minutes(3, 15) * 60
        while not sent and self.stage.now < patience:
            yield 0.1
            pages = (m for m in truth.sent[since:] if m.incident == search.number and m.code in _FINDS)
            sent = next(pages, None)
        ic.has_a_find = False
        return sent

    def _authorise(self, search):
        if search.ended > self.stage.now:
            self.command(search, "authorize Sheriff Dunn")
        yield 0
