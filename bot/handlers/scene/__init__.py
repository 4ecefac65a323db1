from bot.handlers.command import Command
from bot.protocol.events import SceneFile, WalkIn
from bot.protocol.turn import Turn

COMMANDS: tuple[Command, ...] = ()


def walk_in(turn: Turn, event: WalkIn) -> None: ...


def take_file(turn: Turn, event: SceneFile) -> None: ...
