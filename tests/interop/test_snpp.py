"""The pager gateway against Perl's Net::SNPP::Server."""

import asyncio
import subprocess

import pytest

from bot.model.messages import Message
from bot.paging.gateways.pager import PagerGateway
from tests.paging.gateways.parcels import refusal, send, settings_of
from tests.process import free_port

pytestmark = pytest.mark.interop

SERVER = r"""
$| = 1;
my $server = Net::SNPP::Server->new(Port => $ARGV[0]);
$server->callback(write_log => sub { });
$server->callback(process_page => sub { $_[0][0] ne "5550199" and print "$_[0][0] $_[1]{mess}\n" });
print "ready\n";
$server->handle_client($server->client) while 1;
"""


class Carrier:
    def __init__(self, process, port):
        self.process, self.port = process, port

    def address(self, pager):
        return f"snpp://127.0.0.1:{self.port}/{pager}"

    async def next_line(self):
        return (await asyncio.wait_for(self.process.stdout.readline(), 30)).decode().rstrip("\n")


@pytest.fixture(scope="module")
def perl():
    if subprocess.run("perl -MNet::SNPP::Server -e 1", shell=True, capture_output=True).returncode:
        pytest.skip("needs libnet-snpp-perl")
    return "perl", "-MNet::SNPP::Server", "-e", SERVER


@pytest.fixture
async def carrier(perl):
    port = free_port()
    process = await asyncio.create_subprocess_exec(*perl, str(port), stdout=subprocess.PIPE)
    try:
        carrier = Carrier(process, port)
        assert await carrier.next_line() == "ready"
        yield carrier
    finally:
        process.kill()
        await process.wait()


@pytest.fixture
def gateway():
    # This server has no logins, which must not stop a page.
    return PagerGateway(settings_of(SNPP_LOGIN="asrc", SNPP_PASSWORD="sesame"))


async def test_alphanumeric_and_numeric_pages_arrive(gateway, carrier):
    await send(gateway, carrier.address("5550123"))
    await send(gateway, carrier.address("5550124?numeric"))
    assert (
        await carrier.next_line() == "5550123 333 Full callout: Overdue hiker, Old Rag. Callback 434-555-0101"
    )
    assert await carrier.next_line() == "5550124 333-434-555-0101"


async def test_a_long_page_with_line_breaks_arrives_whole_and_in_order(gateway, carrier):
    await send(gateway, carrier.address("5550123"), Message("ridge\r\nQUIT\r\n" * 20))
    first, second = await carrier.next_line(), await carrier.next_line()
    words = f"{first.removeprefix('5550123 1/2 ')} {second.removeprefix('5550123 2/2 ')}".split()
    assert words == ["ridge", "QUIT"] * 20


async def test_many_pagers_at_once_are_all_paged_by_a_server_that_takes_one_at_a_time(gateway, carrier):
    pagers = [f"55501{number:02}" for number in range(30)]
    await asyncio.gather(*(send(gateway, carrier.address(pager)) for pager in pagers))
    assert sorted([(await carrier.next_line())[:7] for _ in pagers]) == pagers


@pytest.mark.parametrize(("pager", "code", "permanent"), [("123", "550", True), ("5550199", "554", False)])
async def test_its_refusals_are_told_apart(gateway, carrier, pager, code, permanent):
    error = await refusal(gateway, carrier.address(pager))
    assert code in error.reason
    assert error.permanent is permanent
