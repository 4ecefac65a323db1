"""What `callout serve` gives each provider's adapter, and what it asks of one."""

from collections.abc import Sequence
from dataclasses import dataclass

from aiohttp import web
from apscheduler.schedulers.asyncio import AsyncIOScheduler

from bot.engine.engine import Engine
from bot.paging.gateway import Gateway
from bot.settings.environment import Settings


@dataclass(frozen=True)
class Services:
    settings: Settings
    engine: Engine
    scheduler: AsyncIOScheduler


class Adapter:
    """A provider's module has `def adapter(services) -> Adapter`, called inside the event loop."""

    gateways: Sequence[Gateway] = ()

    def mount(self, app: web.Application) -> None:
        """Add the routes that the provider calls."""

    async def start(self) -> None:
        """Raise UserError for a wrong setting. A provider that is merely down must not stop start-up."""

    async def stop_receiving(self) -> None:
        """Take nothing more in. Sends may still be in flight."""

    async def close(self) -> None:
        """Release connections. Called even if `start` failed or never ran."""
