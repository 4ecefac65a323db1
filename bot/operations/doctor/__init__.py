"""`callout doctor`. It only reads: it sends no message, and contacts only what the settings name."""

import asyncio
import sqlite3
from collections.abc import AsyncIterator
from datetime import datetime
from importlib import import_module

from bot.errors import UserError
from bot.model.members import Roster
from bot.model.world import World
from bot.operations.doctor import configuration, public_url, roster, storage
from bot.operations.doctor.finding import Finding, problem, unreachable
from bot.operations.installation import Installation, channels_of, read_installation, routes_of

PATIENCE_SECONDS = 30
# Each module is imported only if its setting is present, and has `check(settings, installation)`.
_PROVIDERS = {
    "Slack": ("slack", "slack_bot_token"),
    "Telegram": ("telegram", "telegram_bot_token"),
    "Twilio": ("twilio", "twilio_account_sid"),
    "Email": ("mail", "smtp_host"),
}


async def examine(now: datetime) -> AsyncIterator[tuple[str, list[Finding]]]:
    """Run every check and yield its findings under a heading. One failure does not stop the rest."""
    settings, conference, findings = configuration.check()
    yield "Settings", findings
    yield "Database", await asyncio.to_thread(storage.check_database, settings)
    yield "Backups", await asyncio.to_thread(storage.check_backups, settings, now)
    if conference is None:
        return
    try:
        installation, unread = await read_installation(settings, conference), None
    except (UserError, sqlite3.Error, ValueError) as error:
        installation = Installation(
            conference, Roster([]), World(), routes_of(settings), channels_of(settings)
        )
        reason = error if isinstance(error, UserError) else "The database is damaged. Restore a backup."
        unread = problem(f"The roster cannot be read. {reason}")
    checks = {
        title: import_module(f"{__name__}.{module}").check(settings, installation)
        for title, (module, setting) in _PROVIDERS.items()
        if getattr(settings, setting)
    }
    if settings.callout_public_url:
        checks["Public URL"] = public_url.check(settings)
    running = {title: asyncio.create_task(_collect(title, check)) for title, check in checks.items()}
    for title, task in running.items():
        yield title, await task
    yield "Roster", [unread] if unread else list(roster.check(installation.view(now)))


async def _collect(title: str, check: AsyncIterator[Finding]) -> list[Finding]:
    found = []
    try:
        async with asyncio.timeout(PATIENCE_SECONDS):
            async for finding in check:
                found.append(finding)
    except TimeoutError:
        found.append(unreachable(title))
    except Exception as error:
        # Only the type: an SDK's message may hold the token.
        text = f"{title} gave an answer that makes no sense ({type(error).__name__})."
        found.append(problem(text, "Check its address in the settings, and any proxy or sign-in page."))
    return found
