"""Checks that CALLOUT_PUBLIC_URL leads to a healthy bot."""

from collections.abc import AsyncIterator
from urllib.parse import urlsplit

import aiohttp

from bot.model.phrases import excerpt
from bot.operations.doctor.finding import Finding, fine, problem, warning
from bot.operations.lock import in_use
from bot.settings.environment import Settings

TIMEOUT = aiohttp.ClientTimeout(total=10)


async def check(settings: Settings) -> AsyncIterator[Finding]:
    url = settings.callout_public_url
    if url.startswith("http://") and urlsplit(url).hostname not in ("localhost", "127.0.0.1", "::1"):
        yield warning(
            f"{url} is not encrypted, and boards hold members' details.", "Put HTTPS in front of it."
        )
    fix = (
        f"Check CALLOUT_PUBLIC_URL, and that the proxy passes it to {settings.callout_host}:{settings.port}."
    )
    try:
        async with (
            aiohttp.ClientSession(timeout=TIMEOUT, trust_env=True) as session,
            session.get(f"{url}/healthz", allow_redirects=False) as response,
        ):
            status, kind = response.status, response.content_type
            said = (await response.content.read(1000)).decode(errors="replace").strip()
    except aiohttp.ClientSSLError:
        yield problem(f"{url} has no valid certificate.", "Renew it, or check that it is for this name.")
        return
    except (aiohttp.ClientError, OSError):
        status, kind, said = 0, "", ""
    if (status, said) == (200, "ok"):
        yield fine(f"{url} reaches the bot, and it is healthy.")
    elif 300 <= status < 400:
        yield problem(
            f"{url} redirects elsewhere.", "Set CALLOUT_PUBLIC_URL to the address that it leads to."
        )
    elif (status == 0 or status >= 500) and not in_use(settings.callout_db):
        yield warning(f"{url} does not answer, but the bot is not running.", "Start it, and check again.")
    elif status == 503 and kind == "text/plain":
        faults = excerpt(said.replace("\n", ", "))
        yield problem(f"The bot at {url} is not healthy: {faults}.", "Read its log, then restart it.")
    else:
        what = f"answers (HTTP {status}), but not as the bot" if status else "does not answer"
        yield problem(f"{url} {what}.", fix)
