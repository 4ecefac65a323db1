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
    """One provider's connection. Its module has `adapter(services)`, called inside the event loop."""

    gateways: Sequence[Gateway] = ()

    def mount(self, app: web.Application) -> None:
        """Add the routes that the provider calls."""

    async def start(self) -> None:
        """Connect. Raise UserError for a wrong setting, but not for a provider that is merely down."""

    async def stop_receiving(self) -> None:
        """Take nothing more in. Sends may still be in flight."""

    async def close(self) -> None:
        """Release connections. Called even if `start` failed or never ran."""
