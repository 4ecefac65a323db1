"""Pagers, over SNPP or WCTP as each one's address says. They need no setting, so this always runs."""

import asyncio
from collections import defaultdict

from bot.model.members import Via
from bot.model.pager_address import read_address
from bot.outbox.parcel import Parcel, SendError
from bot.paging.adapter import Adapter, Services
from bot.paging.gateway import Gateway, Rate
from bot.paging.gateways.pager.display import pages_for
from bot.paging.gateways.pager.snpp import Snpp
from bot.paging.gateways.pager.wctp import Wctp
from bot.settings.environment import Settings

CONNECTIONS_PER_CARRIER = 8


class PagerGateway(Gateway):
    via = Via.PAGER
    rate = Rate(25, burst=25)
    timeout = 20
    # As many as can be started within one time-out, so that a hung carrier can never hold them all.
    workers = int(rate.per_second * timeout + rate.burst)

    def __init__(self, settings: Settings) -> None:
        self._snpp = Snpp(settings.snpp_login, settings.snpp_password.get_secret_value())
        self._wctp = Wctp(settings.wctp_sender, settings.wctp_security_code.get_secret_value())
        self._connections: dict[tuple[str, int | None], asyncio.Semaphore] = defaultdict(
            lambda: asyncio.Semaphore(CONNECTIONS_PER_CARRIER)
        )

    async def send(self, parcel: Parcel) -> str:
        try:
            pager = read_address(parcel.address)
        except ValueError as error:
            raise SendError(str(error), permanent=True) from None
        pages = [page for message in parcel.messages for page in pages_for(pager, message)]
        carrier = self._snpp if pager.scheme == "snpp" else self._wctp
        async with self._connections[pager.host, pager.port]:
            for page in pages:
                await carrier.send(pager, page)
        return ""

    async def close(self) -> None:
        await self._wctp.close()


class PagerAdapter(Adapter):
    def __init__(self, settings: Settings) -> None:
        self._gateway = PagerGateway(settings)
        self.gateways = [self._gateway]

    async def close(self) -> None:
        await self._gateway.close()


def adapter(services: Services) -> Adapter:
    return PagerAdapter(services.settings)
