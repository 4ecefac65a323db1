"""Imports a file into the database, all or nothing, whether or not the bot is running."""

from collections.abc import Callable
from datetime import datetime
from pathlib import PurePath

from bot.files.roster.listing import Listing, some
from bot.files.roster.plan import Plan, plan_import
from bot.model.conference import Conference
from bot.model.log import Entry, Kind
from bot.model.members import Member
from bot.store import log
from bot.store.database import Database
from bot.store.members import load_roster, save_members, set_order
from bot.store.state import load_snapshot


async def import_listing(
    database: Database,
    listing: Listing,
    conference: Conference,
    now: datetime,
    may_remove: Callable[[Member], bool],
) -> tuple[Plan, bool]:
    """Plan an import and store it, unless it would remove someone whom it may not.

    Returns the plan and whether it was stored. Both happen in one transaction, so the plan sees who has just
    set out.
    """
    async with database.transaction() as connection:
        before = await load_roster(connection)
        plan = plan_import(listing, before, (await load_snapshot(connection)).world(), conference)
        if not all(map(may_remove, plan.removed)):
            return plan, False
        if plan.writes or plan.roster != list(before):
            await save_members(connection, plan.writes)
            ids = {member.name: member.id for member in await load_roster(connection)}
            await set_order(connection, [member.id or ids[member.name] for member in plan.roster])
            text = f"Roster imported from {PurePath(listing.source).name}: {plan.summary}."
            if plan.removed:
                text += f" Removed: {some([member.name for member in plan.removed], 50)}."
            await log.append(connection, [Entry(now, None, Kind.NOTE, "", text)])
    return plan, True
