"""Every private web address, with a link that is forged, expired, or made for something else."""

import asyncio
import re
from datetime import timedelta

from bot.engine.engine import wall_clock
from tests.faults.rig import Rig, query
from tests.process import until

PATHS = {
    "board": ("", "/events"),
    "map": ("", "/map.gpx"),
    "records": ("", "/incident.json"),
    "join": ("", "/sign"),
}


def forgeries(token):
    incident, member, expiry, signature = token.split("-")
    yield f"2-{member}-{expiry}-{signature}"
    yield f"{incident}-{int(member) + 1}-{expiry}-{signature}"
    yield f"{incident}-{member}-{int(expiry) + 1}-{signature}"
    yield f"{incident}-{member}-{expiry}-{'a' * len(signature)}"
    yield from (
        token[:-1],
        f"{token}a",
        f"{token}%0A",
        f"{incident}-{member}-{expiry}-",
        "%00",
        "٣-١-١-é",
        "9" * 5000,
    )


async def test_only_a_fresh_link_made_for_that_page_opens_it():
    async with Rig() as rig, rig.in_process() as services:
        await rig.tell("Bruno", "/callout 333 Overdue hiker")
        await rig.tell("Celia", "/callout take ic")
        for name, command in (
            ("Celia", "map"),
            ("Celia", "base qr"),
            ("Bruno", "board"),
            ("Bruno", "export"),
        ):
            await rig.tell(name, f"/callout {command}")

        def given():
            found = re.findall(r"/(\w+)/(\d+-\d+-\d+-\w+)", " ".join(rig.got("Celia") + rig.got("Bruno")))
            return dict(found) if dict(found).keys() >= PATHS.keys() else None

        tokens = await until(given)

        async def refused(kind, token):
            for path in PATHS[kind]:
                status, body = await rig.get(f"/{kind}/{token}{path}")
                assert status in (403, 404), (kind, token, path)
                assert b"hiker" not in body
            form = {"name": "Dana Whitfield", "phone": "540-555-0161", "contact": "Sam 540-555-0162"}
            async with rig.http.post(f"{rig.server.url}/{kind}/{token}", data=form) as response:
                assert response.status in (403, 404, 405), (kind, token)

        for kind in PATHS:
            assert (await rig.get(f"/{kind}/{tokens[kind]}"))[0] == 200
            # The board shows the map, so its link opens that too.
            others = PATHS.keys() - {kind, "board" if kind == "map" else kind}
            wrong = (*forgeries(tokens[kind]), *(tokens[other] for other in others))
            await asyncio.gather(*(refused(kind, token) for token in wrong))

        for kinds, later in (
            (("board", "map", "records"), timedelta(hours=25)),
            (("join",), timedelta(days=15)),
        ):
            services.engine.clock = lambda later=later: wall_clock() + later
            for kind in kinds:
                await refused(kind, tokens[kind])
        assert not query("SELECT 1 FROM inbox WHERE event ->> 'kind' IN ('walk_in', 'scene_file')")


async def test_an_oversized_request_is_refused_on_every_public_route():
    async with Rig("http") as rig, rig.in_process():
        for path in ("/slack/events", "/twilio/sms", "/twilio/voice"):
            async with rig.http.post(rig.server.url + path, data=b"x" * 1_000_001) as response:
                assert response.status == 413
        assert (await rig.alert(text="x" * 70_000))[0] == 413
        assert not query("SELECT 1 FROM inbox WHERE event ->> 'kind' IN ('said', 'agency_alert')")
