"""What must outlast a restart: where groups have moved, long button commands, and parts of split messages."""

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
        """A group gets a new id when it becomes a supergroup."""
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
        """Empty for a button that this database never sent."""
        return await self._get(f"button/{data}") if data.startswith(_SHORTENED) else data

    async def whole(self, ref: str) -> str:
        """The outbox knows a split message by its last part alone."""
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
