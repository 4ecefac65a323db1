import aiohttp
import pytest

from bot.store.database import rows
from bot.web.alerts import AT_ONCE
from tests.loopback.telegram import Telegram
from tests.paging.gateways.service import AVERY, BRUNO, SILAS, WADE, serving
from tests.process import until

TOKEN = "loopback-alert-token"
ALERT = {"agency": "VDEM", "text": "Overdue hiker, Old Rag", "phone": "(804) 555-0142", "id": 114}


class Agency:
    def __init__(self, session, services, telegram):
        self.session, self.engine, self.telegram = session, services.engine, telegram
        self.url = f"http://127.0.0.1:{services.settings.port}/alerts"

    async def post(self, authorization=f"Bearer {TOKEN}", **body):
        headers = {"Authorization": authorization} if authorization else {}
        async with self.session.post(self.url, headers=headers, **body) as self.response:
            [said] = (await self.response.json()).values()
            return self.response.status, said

    async def sql(self, statement):
        async with self.engine.database.transaction(write=False) as connection:
            return [tuple(row) for row in await rows(connection, statement)]

    async def stored(self):
        return await self.sql(
            "SELECT json_extract(event, '$.text'), json_extract(event, '$.phone') FROM inbox"
            " WHERE json_extract(event, '$.kind') = 'agency_alert'"
        )


@pytest.fixture
async def agency(conference):
    async with (
        Telegram() as telegram,
        serving(conference, telegram.settings | {"CALLOUT_ALERT_TOKEN": TOKEN}) as services,
        aiohttp.ClientSession() as session,
    ):
        yield Agency(session, services, telegram)


async def test_an_alert_is_stored_before_the_202_and_pages_every_alert_officer(agency):
    assert await agency.post(json=ALERT) == (202, "accepted")
    assert await agency.stored() == [("Overdue hiker, Old Rag", "+18045550142")]
    await until(lambda: all(agency.telegram.to(ao, "Old Rag") for ao in (AVERY, BRUNO, WADE)))
    page = agency.telegram.to(AVERY)[0].text
    assert all(words in page for words in ("100", "VDEM", "804-555-0142"))
    assert not agency.telegram.to(SILAS)


async def test_a_form_and_json_of_any_content_type_are_read(agency):
    multipart = aiohttp.FormData({"text": "Río Frío"}, default_to_multipart=True)
    for body in ({"text": "Río Frío"}, multipart, '\ufeff{"text": "Río\\u0000 Frío\\ud800", "more": []}'):
        assert await agency.post(data=body) == (202, "accepted")
    assert await agency.stored() == [("Río Frío", "")] * 3


async def test_a_repeated_id_runs_once_and_never_uses_up_the_rate(agency):
    await agency.post(json=ALERT)
    for _ in range(AT_ONCE + 1):
        assert await agency.post(json=ALERT) == (202, "duplicate")
    assert await agency.post(json=ALERT | {"agency": "MEDCOM"}) == (202, "accepted")
    assert len(await agency.stored()) == 2


async def test_a_phone_that_is_not_a_plain_number_is_kept_in_the_words(agency):
    await agency.post(json={"text": "Lost child", "phone": "804-555-0142 x12"})
    await agency.post(json={"text": "Lost child", "phone": "radio only"})
    assert await agency.stored() == [
        ("Lost child\nPhone: 804-555-0142 x12", "+18045550142"),
        ("Lost child\nPhone: radio only", ""),
    ]


async def test_without_the_token_nothing_is_stored(agency):
    for authorization in (None, "Bearer", "Bearer wröng", f"Basic {TOKEN}", f"Bearer {TOKEN}x", TOKEN):
        assert (await agency.post(authorization, json=ALERT))[0] == 401
    assert await agency.stored() == []


async def test_a_bad_request_is_told_what_is_wrong(agency):
    for body, status, words in [
        ({"json": {"agency": "VDEM"}}, 400, "'text' is missing"),
        ({"json": {"text": " \n"}}, 400, "'text' is missing"),
        ({"json": {"text": ["a"]}}, 400, "'text' must be text"),
        ({"json": ["a"]}, 400, "JSON object"),
        ({"data": '{"text": '}, 400, "cannot be read"),
        ({"data": b'{"text": "\xff"}'}, 400, "UTF-8"),
        ({"data": '{"text":' + "[" * 50_000}, 400, "cannot be read"),
        ({"json": {"text": "x" * 4001}}, 413, "the limit is 4,000"),
        ({"json": {"text": "x", "more": "x" * 70_000}}, 413, "65,536 bytes"),
    ]:
        got, said = await agency.post(**body)
        assert (got, words in said, "Nobody was paged" in said) == (status, True, True), said
    assert await agency.stored() == []


async def test_a_flood_is_refused_with_the_wait(agency):
    sent = 0
    while sent < 3 * AT_ONCE and (await agency.post(json=ALERT | {"id": sent}))[0] == 202:
        sent += 1
    assert agency.response.status == 429
    assert 1 <= int(agency.response.headers["Retry-After"]) <= 10
    assert len(await agency.stored()) == sent >= AT_ONCE


async def test_an_alert_that_cannot_be_stored_gets_503_and_can_be_sent_again(agency):
    await agency.sql("PRAGMA query_only = ON")
    assert (await agency.post(json=ALERT))[0] == 503
    await agency.sql("PRAGMA query_only = OFF")
    assert await agency.post(json=ALERT) == (202, "accepted")
