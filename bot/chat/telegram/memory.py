"""Stores groups' new ids, long button commands and the parts of split messages across restarts."""

import contextlib
import hashlib

from bot.store.database import Database, StoreError
from bot.store.notes import recall, remember

MAX_CALLBACK_BYTES = 64
_PREFIX = "telegram/"
_SHORTENED = "~"


class Memory:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._notes: dict[str, str] | None = None

    async def chat_now(self, chat: str) -> str:
        """The chat's current id, which changes when a group becomes a supergroup."""
        return await self._get(f"moved/{chat}") or chat

    async def moved(self, old: str, new: str) -> None:
        await self._keep(f"moved/{old}", new)

    async def callback_data(self, command: str) -> str:
        if len(command.encode()) <= MAX_CALLBACK_BYTES:
            return command
        data = _SHORTENED + hashlib.sha256(command.encode()).hexdigest()[:24]
        await self._keep(f"button/{data}", command)
        return data

    async def command(self, data: str) -> str:
        """The command that a button's data stands for. Empty if this database never sent the button."""
        return await self._get(f"button/{data}") if data.startswith(_SHORTENED) else data

    async def whole(self, ref: str) -> str:
        """The outbox's reference for the message that `ref` is part of, which is that of its last part."""
        return await self._get(f"part/{ref}") or ref

    async def parts(self, refs: list[str]) -> None:
        for ref in refs[:-1]:
            await self._keep(f"part/{ref}", refs[-1])

    async def _load(self) -> dict[str, str]:
        if self._notes is None:
            stored = await recall(self._database, _PREFIX)
            # Another send may have loaded and added to them meanwhile.
            self._notes = self._notes or stored
        return self._notes

    async def _get(self, key: str) -> str:
        return (await self._load()).get(key, "")

    async def _keep(self, key: str, value: str) -> None:
        notes = await self._load()
        if notes.get(key) != value:
            notes[key] = value
            # A note is not worth holding a page for. It still serves until the next restart.
            with contextlib.suppress(StoreError):
                await remember(self._database, _PREFIX, {key: value})
