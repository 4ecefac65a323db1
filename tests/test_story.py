"""A whole callout against the real process, through loopback Slack and Twilio, with two crashes."""

import re
from pathlib import Path

import pytest

from bot.files.roster import read_roster
from bot.settings.conference_file import DEFAULTS, SAMPLE_ROSTER
from tests.loopback import block_kit
from tests.loopback.slack import CHANNEL, Slack
from tests.loopback.twilio import Twilio
from tests.process import Server, callout, until

# The real clock runs here, so the waits that the story goes through are seconds.
SHORTENED = (
    (r'(roles = \["DS"\]\nladder = \[\s+\{ after = )"5m"', r'\1"3s"'),
    (r'other_gdos = "5m"', 'other_gdos = "3s"'),
    (r'gdo_silent = "10m"', 'gdo_silent = "4s"'),
    (r'turnaround_repeat = "5m"', 'turnaround_repeat = "2s"'),
)


class Story:
    """People by first name. Those with a Slack account use it, and the rest text."""

    def __init__(self, members, slack, twilio, server):
        self.members = {member.name.split()[0]: member for member in members}
        self.slack, self.twilio, self.server = slack, twilio, server

    def id(self, name):
        return self.members[name].slack

    def texts(self, name, words=""):
        return [text for text in self.twilio.to(self.members[name].phone) if words in text]

    async def sees(self, name, words):
        if self.id(name):
            return await self.slack.sees(self.id(name), words)
        try:
            return await until(lambda: self.texts(name, words))
        except TimeoutError:
            raise AssertionError(f"{name} was not sent {words!r}, only {self.texts(name)}") from None

    async def types(self, name, command):
        assert (await self.slack.command(self.id(name), command)).acknowledged

    async def writes(self, name, words):
        if self.id(name):
            assert (await self.slack.dm(self.id(name), words)).acknowledged
        else:
            assert (await self.twilio.text(self.members[name].phone, words)).answer.status == 200

    async def presses(self, name, label):
        offers = await until(lambda: [post for post in self.slack.to(self.id(name)) if label in post.labels])
        assert (await self.slack.press(self.id(name), offers[-1], label)).acknowledged


@pytest.fixture(params=["socket", "http"])
async def story(request, conference):
    rules = (DEFAULTS / "conference.toml").read_text(encoding="utf-8")
    for pattern, shorter in SHORTENED:
        rules, found = re.subn(pattern, shorter, rules)
        assert found == 1, pattern
    rows = SAMPLE_ROSTER.read_text(encoding="utf-8").splitlines(keepends=True)
    roster = write("roster.csv", "".join(row for row in rows if "snpp://" not in row))
    imported = callout("roster", "import", roster)
    assert imported.returncode == 0, imported.stderr

    async with Slack(request.param) as slack, Twilio() as twilio:
        server = Server(CALLOUT_CONFIG=write("conference.toml", rules))
        slack.connect(server.url)
        twilio.connect(server.url)
        server.settings |= slack.settings | twilio.settings
        async with server:
            yield Story(read_roster(roster, conference), slack, twilio, server)


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return Path(name)


async def test_a_callout_runs_from_the_first_page_to_closing_and_no_crash_loses_anything(story):
    await the_callout_goes_out_through_a_crash(story)
    await the_duties_are_taken(story)
    await groups_and_members_answer(story)
    await people_travel_and_the_board_keeps_up(story)
    await an_aca_is_activated(story)
    await the_find_turns_everyone_around_through_a_crash(story)
    await dispatch_closes_once_all_are_home(story)

    assert await story.server.terminate() == 0
    assert not story.slack.refused
    # Had the repeated 333 run again, Avery would have been asked which search it meant.
    assert not [post for post in story.slack.to(story.id("Avery")) if "\n1. " in post.shown]
    assert not [post for post in story.slack.posts if block_kit.live_markup(post.text, post.blocks)]
    assert not re.search(r"ERROR|Traceback|xoxb|xapp|555\W?01|hiker|Diabetic", story.server.log), (
        story.server.log
    )
    assert not [text for text in story.twilio.texts if "Diabetic" in text.body]


async def the_callout_goes_out_through_a_crash(story):
    slack, twilio = story.slack, story.twilio
    await slack.command("U99999999", "/callout 333 A prank")
    await slack.sees("U99999999", "nobody was paged")
    await story.types("Avery", "/callout 33 Overdue hiker")
    await story.sees("Avery", "Did you mean /callout 333")
    assert not twilio.texts

    twilio.hang()
    command = await slack.command(story.id("Avery"), "/callout 333 Overdue hiker, Old Rag")
    await until(lambda: twilio.waiting)
    await story.sees("Rosa", "333 Full callout")
    await story.server.kill()
    assert not twilio.texts
    assert not (await slack.dm(story.id("Rosa"), "yes, ETA 2 hours")).acknowledged
    twilio.recover()
    await story.server.start()
    await slack.retry_events()
    assert (await slack.deliver(command)).acknowledged

    assert (await slack.sees(CHANNEL, "333 Full callout: Overdue hiker, Old Rag")).labels
    for name in story.members:
        await story.sees(name, "333 Full callout: Overdue hiker, Old Rag")
    for name in ("Gale", "Lev", "Mina"):
        await story.sees(name, "GDO: report")
    await story.sees("Rosa", "Recorded: available")


async def the_duties_are_taken(story):
    await story.presses("Celia", "Take IC")
    await story.sees("Celia", "You are the IC")
    for name in ("Bruno", "Dmitri"):
        await story.sees(name, "No need to answer the 102")

    # The repeat was set before the crash.
    await story.sees("Hollis", "Nobody has taken DS")
    await story.writes("Hollis", "take")
    await story.sees("Hollis", "You are the DS")
    for name in ("Elena", "Farid", "Greta"):
        await story.sees(name, "Hollis Tran is the DS")
    await story.presses("Elena", "Take DS")
    await story.sees("Elena", "already")

    await story.presses("Avery", "Alert form")
    await story.slack.submit(story.id("Avery"), directions="Route 600 <!channel> lot", medical="Diabetic")
    await story.sees("Avery", "Alert form saved")
    await story.types("Avery", "/callout authorize Ranger Diaz")
    assert "Route 600 <!channel> lot" in (await story.sees("Rosa", "GO: leave for base")).shown


async def groups_and_members_answer(story):
    slack = story.slack
    posted = await slack.sees(CHANNEL, "333 Full callout: ")
    await slack.say(story.id("Gale"), "2 FTL 3 FTM leaving in 40 min", under=posted)
    assert (await story.sees("Gale", "Recorded for BRMRG: 2 FTL, 3 FTM, leaving")).thread == posted.ts
    await story.presses("Lev", "Report group")
    await slack.submit(story.id("Lev"), ftl="1", ftm="4")
    await story.sees("Lev", "Recorded for SMRG: 1 FTL, 4 FTM")
    await story.types("Lev", "/avail 1 FTL 2 FTM")
    await story.sees("Lev", "Recorded for SMRG: 1 FTL, 2 FTM")

    await slack.press(story.id("Noor"), posted, "I can go")
    await story.sees("Noor", "Recorded: available")
    await story.writes("Otis", "Y")
    await story.sees("Otis", "GO: leave for base")
    await story.writes("Petra", "N")
    await story.sees("Petra", "not available")

    # TSAR's GDO has said nothing. Dispatch is whoever held it when the time ran out.
    def told():
        return [post.shown for post in slack.to(story.id("Avery"))] + story.texts("Hollis")

    await until(lambda: any("You run TSAR" in words for words in told()))
    await story.writes("Mina", "nobody")
    await story.sees("Mina", "Recorded for TSAR")


async def people_travel_and_the_board_keeps_up(story):
    await story.presses("Noor", "I'm en route")
    await story.writes("Otis", "enroute eta 90 min")
    await story.types("Celia", "/callout onscene")
    for words in ("Noor Rahimi: en route", "Otis Greer: en route", "Celia Marchetti: on scene"):
        board = await story.slack.sees(CHANNEL, words)
    assert board.shown.startswith("BOARD")
    assert board.edits
    await story.types("Uri", "/board")
    assert "SMRG (GDO Lev Abramov): 1 FTL, 2 FTM" in (await story.sees("Uri", "BOARD for")).shown


async def an_aca_is_activated(story):
    await story.types("Celia", "/aca Two searches want the same dog team")
    await story.sees("Dmitri", "103 Area command authority needed")
    await story.presses("Bruno", "Take ACA")
    await story.sees("Bruno", "You are the ACA")
    await story.sees("Dmitri", "Bruno Okafor is the ACA")


async def the_find_turns_everyone_around_through_a_crash(story):
    story.slack.hang("chat.postMessage")
    story.twilio.hang()
    await story.types("Celia", "/callout find 1")
    await story.server.kill()
    story.slack.recover()
    story.twilio.recover()
    await story.server.start()

    await story.slack.sees(CHANNEL, "441 Status 1 find")
    for name in ("Gale", "Lev", "Mina", "Rosa"):
        await story.sees(name, "441 Status 1 find")
    await story.presses("Noor", "Turning around")
    await until(lambda: "".join(story.texts("Otis")).count("444 Turn around") >= 2)
    await story.writes("Otis", "ack")
    await story.sees("Otis", "homeward")
    assert not story.texts("Petra", "441")
    assert not [post for post in story.slack.to(story.id("Rosa")) if "444" in post.shown]


async def dispatch_closes_once_all_are_home(story):
    async def hollis_closes():
        asked = len(story.texts("Hollis", "to confirm"))
        await story.writes("Hollis", "callout close")
        [*_, prompt] = await until(lambda: story.texts("Hollis", "to confirm")[asked:])
        await story.writes("Hollis", re.search(r"Reply (\d{6})", prompt)[1])

    await hollis_closes()
    refusal = (await story.sees("Hollis", "Not closed"))[0]
    assert "Otis Greer" in refusal
    assert "Had GO and may be driving: Rosa Delgado" in refusal
    for name in ("Gale", "Lev", "Mina"):
        await story.writes(name, "ack")
    await story.presses("Noor", "Home")
    await story.presses("Rosa", "At home")
    for name in ("Otis", "Celia"):
        await story.writes(name, "home")
    await story.sees("Hollis", "Everyone is home")
    await hollis_closes()
    await story.slack.sees(CHANNEL, "888 Dispatch closed")
    for name in ("Gale", "Lev", "Mina"):
        await story.sees(name, "888 Dispatch closed")
