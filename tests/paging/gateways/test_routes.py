"""Pagers and email as routes of a real callout."""

from tests.loopback.smtp import Smtp
from tests.loopback.snpp import Snpp
from tests.loopback.telegram import Telegram
from tests.loopback.wctp import Wctp
from tests.paging.gateways.service import AVERY, serving
from tests.process import until


async def test_a_callout_reaches_each_pager_and_a_refused_one_falls_to_email(conference):
    async with Telegram() as telegram, Snpp() as snpp, Snpp() as hung, Wctp() as wctp, Smtp() as smtp:
        hung.hung = True
        pagers = {
            "Otis": hung.address(),
            "Vera": snpp.address(),
            "Tess": wctp.address() + "?numeric",
            "Rosa": wctp.address("unknown"),
        }
        changes = {name: {"telegram": "", "pager": pager} for name, pager in pagers.items()}
        async with serving(conference, telegram.settings | smtp.settings, **changes):
            telegram.say(AVERY, "/callout 333 Overdue hiker, Old Rag phone=434-555-0101")
            await until(
                lambda: snpp.pages and wctp.pages and smtp.to("rosa@example.org") and hung.connections
            )
            hung.hang_up()
    assert all(words in " ".join(snpp.to()) for words in ("333", "Old Rag", "434-555-0101"))
    assert wctp.to()[0].replace("-", "") == "3334345550101"
    assert "333" in smtp.to("rosa@example.org")[0]["Subject"]
