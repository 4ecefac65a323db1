import asyncio
import re
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.model.messages import Message
from bot.model.pager_address import read_address
from bot.paging.gateways.pager import PagerGateway
from bot.paging.gateways.pager.display import pages_for
from bot.paging.gateways.pager.wctp import url_of
from tests.loopback.snpp import Snpp
from tests.loopback.wctp import Wctp
from tests.paging.gateways.parcels import CALLOUT, refusal, send, settings_of
from tests.process import free_port, until

SHOWN = "333 Full callout: Overdue hiker, Old Rag. Callback 434-555-0101"


@pytest.fixture
async def gateway():
    gateway = PagerGateway(settings_of())
    yield gateway
    await gateway.close()


@pytest.fixture(params=[Snpp, Wctp])
async def carrier(request):
    async with request.param() as carrier:
        yield carrier


async def test_an_alphanumeric_pager_gets_the_words_and_the_callback_but_nothing_private(gateway, carrier):
    await send(gateway, carrier.address())
    assert carrier.to() == [SHOWN]


@pytest.mark.parametrize(
    ("message", "digits"), [(CALLOUT, "333-434-555-0101"), (replace(CALLOUT, numeric=""), "4345550101")]
)
async def test_a_numeric_pager_gets_pager_syntax_or_else_the_callback(gateway, carrier, message, digits):
    await send(gateway, carrier.address() + "?numeric", message)
    assert carrier.to() == [digits]


async def test_words_alone_fall_from_a_numeric_pager_to_the_next_route(gateway, carrier):
    error = await refusal(gateway, carrier.address() + "?numeric", Message("Base has moved"))
    assert error.permanent
    assert not carrier.pages


async def test_line_breaks_and_markup_stay_text(gateway, carrier):
    await send(
        gateway, carrier.address(), Message("Ridge\r\nSEND\r\nPAGE 5550199\x00 </wctp-Payload> & more")
    )
    assert carrier.pages == [("5550123", "Ridge SEND PAGE 5550199 </wctp-Payload> & more")]


async def test_accents_and_signs_become_ascii_that_means_the_same(gateway, carrier):
    await send(gateway, carrier.address(), Message("Zúñiga’s team 🚁 1½ mi from 38°33′N, −78.31 (山)"))
    assert carrier.to() == ["Zuniga's team 1 1/2 mi from 38 33'N, -78.31 (?)"]


async def test_a_long_page_comes_in_numbered_parts_with_its_position_whole(gateway):
    text = "Take Route 600 past the upper lot and then the fire road to 38.55130, -78.31420 and wait there."
    async with Snpp(length=80) as carrier:
        await send(gateway, carrier.address() + "?length=80", Message(text))
    assert carrier.to() == [
        "1/2 Take Route 600 past the upper lot and then the fire road to",
        "2/2 38.55130, -78.31420 and wait there.",
    ]


@given(st.text("ab1-, ", min_size=1, max_size=50), st.integers(1, 120), st.integers(40, 240))
def test_splitting_loses_nothing_and_every_part_fits(phrase, times, length):
    text = phrase * times
    parts = pages_for(read_address(f"snpp://127.0.0.1/1?length={length}"), Message(text))
    assert max(map(len, parts)) <= length
    assert re.sub(r"(^|\n)\d+/\d+ | ", "", "\n".join(parts)) == text.replace(" ", "")


@given(st.text())
def test_a_page_is_always_printable_ascii(text):
    assert re.fullmatch("[ -~]*", "".join(pages_for(read_address("snpp://127.0.0.1/1"), Message(text))))


async def test_an_unknown_pager_is_a_permanent_failure(gateway, carrier):
    error = await refusal(gateway, carrier.address("nobody"))
    assert error.permanent
    assert re.fullmatch(r"the pager carrier does not know this pager \((SNPP 550|WCTP 403)\)", error.reason)


@pytest.mark.parametrize(
    "address",
    [
        "5550123",
        "http://127.0.0.1/5550123",
        "snpp://127.0.0.1:4444/",
        "snpp://127.0.0.1:port/5550123",
        "snpp://127.0.0.1:4444/5550123%0D%0ASEND",
        "snpp://127.0.0.1:4444/5550123\r\nSEND",
        "snpp://127.0.0.1:4444/5550123?numerc",
        "snpp://127.0.0.1:4444/5550123?length=5",
    ],
)
async def test_a_malformed_address_fails_for_good_without_being_quoted(gateway, address):
    error = await refusal(gateway, address)
    assert error.permanent
    assert "5550123" not in error.reason


@pytest.mark.parametrize("scheme", ["snpp", "wctp"])
async def test_a_carrier_that_is_down_is_tried_again(gateway, scheme):
    error = await refusal(gateway, f"{scheme}://127.0.0.1:{free_port()}/5550123")
    assert (error.permanent, error.reason) == (False, "cannot connect to the pager carrier")


async def test_a_hung_carrier_holds_up_no_other(gateway, carrier):
    async with Snpp() as hung:
        hung.hung = True
        stuck = [asyncio.create_task(send(gateway, hung.address(f"55501{n:02}"))) for n in range(40)]
        await until(lambda: hung.connections)
        await send(gateway, carrier.address())
        assert carrier.to() == [SHOWN]
        assert not any(task.done() for task in stuck)
        for task in stuck:
            task.cancel()


@pytest.mark.parametrize(
    ("verb", "reply", "permanent"),
    [
        ("", "421 Gateway Service Unavailable", False),
        ("", "HTTP/1.1 400 Bad Request", False),
        ("MESS", None, False),
        ("SEND", "554 Error, failed", False),
        ("SEND", "550 Error, refused", True),
    ],
)
async def test_snpp_failures_are_told_apart(gateway, verb, reply, permanent):
    async with Snpp() as carrier:
        carrier.replies[verb] = reply
        assert (await refusal(gateway, carrier.address())).permanent is permanent


@pytest.mark.parametrize(("verb", "reply"), [("QUIT", None), ("", "220-Welcome\r\n220 Ready")])
async def test_a_rude_goodbye_or_a_long_greeting_is_no_failure(gateway, verb, reply):
    async with Snpp() as carrier:
        carrier.replies[verb] = reply
        await send(gateway, carrier.address())
    assert carrier.to() == [SHOWN]


async def test_the_snpp_login_is_given_and_a_carrier_without_logins_still_works():
    gateway = PagerGateway(settings_of(SNPP_LOGIN="asrc", SNPP_PASSWORD="sesame"))
    async with Snpp(login="asrc sesame") as strict, Snpp() as lax, Snpp(login="asrc other") as changed:
        await send(gateway, strict.address())
        await send(gateway, lax.address())
        assert "SNPP_PASSWORD" in (await refusal(gateway, changed.address())).reason
    assert strict.to() == lax.to() == [SHOWN]


async def test_a_registered_wctp_sender_gives_its_security_code():
    gateway = PagerGateway(settings_of(WCTP_SENDER="asrc", WCTP_SECURITY_CODE='se"same'))
    async with Wctp(account=("asrc", 'se"same')) as carrier:
        await send(gateway, carrier.address())
        carrier.account = ("asrc", "other")
        assert "WCTP_SECURITY_CODE" in (await refusal(gateway, carrier.address())).reason
    await gateway.close()
    assert carrier.to() == [SHOWN]


@pytest.mark.parametrize(("code", "permanent"), [(301, True), (404, True), (604, False)])
async def test_a_wctp_failure_inside_a_200_is_a_failure(gateway, code, permanent):
    async with Wctp() as carrier:
        carrier.failure = code
        error = await refusal(gateway, carrier.address())
    assert error.permanent is permanent
    assert f"WCTP {code}" in error.reason


@pytest.mark.parametrize(
    ("response", "permanent"),
    [
        ({"text": "<html>Down for maintenance</html>"}, False),
        ({"text": '<!DOCTYPE a [<!ENTITY e "x">]><a><wctp-Success>&e;</wctp-Success></a>'}, False),
        ({"text": "<a>" + " " * 100_000 + "<wctp-Success/></a>"}, False),
        ({"status": 503}, False),
        ({"status": 404}, True),
        ({"status": 307, "headers": {"Location": "/wctp"}}, True),
    ],
)
async def test_only_a_plain_wctp_success_counts_as_sent(gateway, response, permanent):
    async with Wctp() as carrier:
        carrier.response = response
        assert (await refusal(gateway, carrier.address())).permanent is permanent


@pytest.mark.parametrize(
    ("address", "url"),
    [
        ("wctp://pager.example.org/wctp/5550123", "https://pager.example.org/wctp"),
        ("wctp://pager.example.org:8443/a/b/5550123?numeric", "https://pager.example.org:8443/a/b"),
        ("wctp://127.0.0.1.example.org/wctp/5550123", "https://127.0.0.1.example.org/wctp"),
        ("wctp://localhost:8000/wctp/5550123", "http://localhost:8000/wctp"),
        ("wctp://[::1]:8000/wctp/5550123", "http://[::1]:8000/wctp"),
    ],
)
def test_wctp_is_https_except_to_this_machine(address, url):
    assert url_of(read_address(address)) == url
