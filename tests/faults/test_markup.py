"""Markup and control characters in every field that a user can fill, through every output."""

import asyncio
import contextlib
import csv
import io
import json
import re
import sqlite3
from datetime import UTC, datetime
from html.parser import HTMLParser
from importlib import import_module

from defusedxml.ElementTree import fromstring
from pypdf import PdfReader

from bot.handlers.conversation.registry import BY_VERB
from bot.model.events import AgencyAlert, WalkIn
from bot.records.catalogue import FILES, names_for
from tests.faults.rig import DATABASE, SNPP_PAGER, WCTP_PAGER, Rig
from tests.loopback import block_kit
from tests.paging.gateways.parcels import send
from tests.records.reading import dossier_of
from tests.scenario import open_scenario

# Short, for the fields that take only 60 characters.
TAG = "=A1'\"><zq><!here>&lt;z\x1b\u202e"
LINES = "\r\nSEND\r\nPAGE 5550199\r\nBcc: zq@example.org\r\n.\r\n"
WORDS = (
    f"{TAG} <@U00000019> <https://example.org|go> *b* </Say><Dial>1</Dial> ]]> {{{{7*7}}}} ');-- \0{LINES}end"
)
SHOWN = "'\"><zq><!here>&lt;z"
CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e]")
HERE = "38.5517, -78.3146"

STEPS = (
    ("Noor", f"100 {WORDS}"),
    ("Avery", "take ao"),
    *(("Avery", f"{code} {WORDS}") for code in ("333", "102", "104", "106", "flyin", "authorize", "999")),
    ("Avery", f"notes {TAG}: {WORDS}"),
    ("Celia", "take ic"),
    ("Farid", "take ds"),
    ("Celia", f"aca {WORDS}"),
    ("Dmitri", "take aca"),
    ("Dmitri", f"ruling {WORDS}"),
    ("Dmitri", "approve"),
    ("Farid", f"handover ds Elena {WORDS}"),
    ("Gale", f"report 2 FTL {WORDS}"),
    ("Rosa", f"avail {WORDS}"),
    ("Rosa", f"avail yes {WORDS}"),
    ("Noor", f"enroute with {TAG}"),
    ("Noor", f"checkin {WORDS}"),
    *(("Celia", f"{verb} {WORDS}") for verb in ("onscene", "log", "update", "need", "press", "551", "552")),
    *(
        ("Farid", f"{verb} {WORDS}")
        for verb in ("553", "554", "page 014", "filled 1", "done base", "unstaffed")
    ),
    ("Farid", f"call {TAG}: {WORDS}"),
    ("Gale", "onscene with Kira"),
    ("Celia", f"map base {HERE} {TAG}"),
    ("Celia", f"map hazard {HERE} {TAG}"),
    ("Celia", f"gear add {TAG}"),
    ("Celia", f"base add Dana 540-555-0161 contact={TAG}"),
    ("Celia", f"task new Sweep {WORDS}"),
    ("Celia", "task 1 go Gale, Kira"),
    ("Gale", f"radio {WORDS}"),
    ("Gale", f"clue {WORDS} at {HERE}"),
    ("Wade", f"member change Tess skills={TAG}"),
    ("Wade", f"member change Tess name={TAG}"),
    ("Noor", f"x{TAG}"),
    ("Farid", f"tell Noor {WORDS}"),
    ("Noor", f"problem {WORDS}"),
    ("Gale", f"enroute for BRMRG {WORDS}"),
    ("Noor", f"sos {WORDS}"),
    ("Farid", "ack sos"),
    ("Farid", f"allclear 1 {WORDS}"),
    ("Kira", f"sos {WORDS}"),
    ("Farid", "attention"),
    *(("Celia", verb) for verb in ("log", "tasks", "base", "gear", "clues", "task 1", "form show", "reach")),
    *(("Celia", verb) for verb in ("board", "map", "base qr")),
    ("Farid", "export"),
    ("Dmitri", f"remove talked {WORDS}"),
    ("Farid", f"suspend {WORDS}"),
    ("Lev", f"object {WORDS}"),
    ("Avery", f"reopen {WORDS}"),
    *(("Avery", f"{code} new {WORDS}") for code in ("111", "222", "331", "332", "drill 333")),
    ("Bruno", f"approach new {WORDS}"),
)


def test_every_command_that_takes_free_words_is_tried():
    free = re.compile("TEXT|DETAILS|REASON|NOTE|WHO|STATUS|STATEMENT")
    tried = {text.split()[0] for _, text in STEPS} | {"form"}
    assert {command.verb for command in BY_VERB.values() if free.search(command.usage)} <= tried


async def test_users_words_stay_text_on_every_route_page_and_record():
    async with Rig() as rig:
        sent, dossier = await _search(rig)
        messages = list(dict.fromkeys(one.message for one in sent if "zq" in repr(one.message)))
        assert len(messages) > 50
        # The latest link of each kind.
        links = dict(re.findall(r"https://[\w.]+/(\w+)/(1-[\w-]+)", " ".join(one.text for one in sent)))
        async with rig.in_process() as services:
            await _send_all(rig, services, messages)
            await _pages_hold_it_as_text(rig, links)
    _chat_holds_it_as_text(rig, messages)
    _phones_pagers_and_mail_hold_it_as_text(rig, messages)
    _records_hold_it_as_text(dossier)


async def _search(rig):
    """Played on the simulated clock, and left in the installation's database with nothing more to send."""
    async with open_scenario(rig.conference, rig.members.values(), start=datetime.now(UTC)) as net:
        for name, text in STEPS:
            await net.say(name, f"/callout {text}")
            if text == "take ic":
                fields = {field.key: WORDS for field in rig.conference.alert_form}
                await net.say("Avery", "/callout form", fields=fields)
                walk_in = dict.fromkeys(("name", "contact", "organisation", "notes"), f"{TAG} 540-555-0163")
                await net.submit(WalkIn(incident=1, fields=walk_in | {"phone": "540-555-0162", "marks": ""}))
        assert len(net.incident().form) > 20
        assert len(net.incident().scene.registrants) == 2
        await net.submit(AgencyAlert(agency=TAG, text=WORDS))
        with (
            contextlib.closing(sqlite3.connect(net.simulation.path)) as source,
            contextlib.closing(sqlite3.connect(DATABASE)) as copy,
        ):
            source.backup(copy)
            copy.executescript("DELETE FROM outbox; DELETE FROM pages")
        return net.simulation.sent, await dossier_of(net)


async def _send_all(rig, services, messages):
    modules = ("chat.slack", "chat.telegram", *(f"paging.gateways.{m}" for m in ("twilio", "email", "pager")))
    adapters = [import_module(f"bot.{module}").adapter(services) for module in modules]
    gateways = {gateway.via: gateway for adapter in adapters for gateway in adapter.gateways}
    people = {"slack": "Noor", "telegram": "Silas", "sms": "Otis", "voice": "Otis", "email": "Noor"}

    async def send_each(via, name):
        for message in messages:
            await send(gateways[via], rig.members[name].address(via), message)

    try:
        routes = [*people.items(), ("pager", SNPP_PAGER[0]), ("pager", WCTP_PAGER[0])]
        await asyncio.gather(*(send_each(*route) for route in routes))
    finally:
        for adapter in adapters:
            await adapter.close()


def _chat_holds_it_as_text(rig, messages):
    assert not rig.slack.refused
    assert not [post for post in rig.slack.posts if block_kit.live_markup(post.text, post.blocks)]
    for posted in rig.telegram.posted:
        assert "parse_mode" not in posted.form
        assert {entity["type"] for entity in json.loads(posted.form.get("entities", "[]"))} <= {"bold"}
    written = sum((message.text + message.private).count("<!here>&lt;") for message in messages)
    for name, via in (("Noor", "slack"), ("Silas", "telegram")):
        assert "".join(rig.got(name, via=via)).count("<!here>&lt;") >= written > 50


def _phones_pagers_and_mail_hold_it_as_text(rig, messages):
    assert not [(via, text) for via, _, text in rig.traffic() if CONTROLS.search(text.replace("\r\n", "\n"))]
    assert rig.got("Otis", SHOWN, "sms")
    verbs = {element.tag for call in rig.twilio.calls for element in fromstring(call.twiml).iter()}
    assert verbs <= {"Response", "Gather", "Say", "Pause", "Hangup"}
    assert len(rig.twilio.calls) >= len(messages)
    assert (
        rig.snpp.commands.count("SEND") == rig.snpp.commands.count("PAGE") == len(rig.snpp.to(SNPP_PAGER[1]))
    )
    assert rig.snpp.pages == [(SNPP_PAGER[1], text) for text in rig.wctp.to(WCTP_PAGER[1])]
    assert rig.got(SNPP_PAGER[0], SHOWN)
    assert len({tuple(mail.keys()) for _, mail in rig.smtp.mails}) == 1
    for recipients, mail in rig.smtp.mails:
        assert recipients == [mail["To"].addresses[0].addr_spec]
        assert (mail["Bcc"], mail.get_content_type()) == (None, "text/plain")


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.names, self.text = set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.names |= {tag, *(name for name, _ in attributes)}

    def handle_data(self, data):
        self.text += data


async def _pages_hold_it_as_text(rig, links):
    assert links.keys() >= {"board", "map", "records"}
    for kind, token in links.items():
        status, body = await rig.get(f"/{kind}/{token}")
        assert status == 200, kind
        page = Page(body.decode())
        assert not page.names & {"zq", "dial"}, kind
        assert not CONTROLS.search(page.text), kind
        assert kind == "join" or "<zq><!here>" in page.text, kind


def _records_hold_it_as_text(dossier):
    for name in names_for(dossier):
        content = FILES[name].render(dossier)
        if name.endswith(".csv"):
            cells = [cell for row in csv.reader(io.StringIO(content.decode("utf-8-sig"))) for cell in row]
            assert not [
                cell for cell in cells if re.match(r"\s*[=@]|[+-]\D", cell) or CONTROLS.search(cell)
            ], name
        elif name.endswith(".pdf"):
            pages = PdfReader(io.BytesIO(content)).pages
            assert "<zq><!here>" in pages[0].extract_text(), name
            assert not [page for page in pages if page.get("/Annots")], name
        elif name.endswith("json"):
            assert "<zq" in json.dumps(json.loads(content)), name
        else:
            assert not [element for element in fromstring(content).iter() if "zq" in element.tag], name
