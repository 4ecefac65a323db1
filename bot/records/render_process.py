"""Renders records in a process of its own.

A thread would hold the interpreter for seconds, and slow every page that was being sent meanwhile.
"""

import asyncio
import contextlib
import gc
import os
import pickle
import sys
from asyncio.subprocess import PIPE
from collections.abc import Sequence

from bot.errors import UserError, frames
from bot.records.catalogue import FILES
from bot.records.incident_data import IncidentData

TIME_LIMIT_SECONDS = 600


class RenderError(UserError):
    """Rendering failed. `frames` is a traceback for the server's log, with none of anybody's words."""

    def __init__(self, reason: str, frames: str = "") -> None:
        super().__init__(f"The records could not be made ({reason}).")
        self.frames = frames


async def render(data: IncidentData, names: Sequence[str]) -> dict[str, bytes]:
    order = await asyncio.to_thread(pickle.dumps, (data, names))
    # It must import the very code that this process runs, wherever it was started from.
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(path or "." for path in sys.path)}
    try:
        process = await asyncio.create_subprocess_exec(
            sys.executable, "-P", "-m", __name__, stdin=PIPE, stdout=PIPE, stderr=PIPE, env=environment
        )
    except OSError as error:
        raise RenderError(error.strerror or "no process could be started") from None
    try:
        output, frames = await asyncio.wait_for(process.communicate(order), TIME_LIMIT_SECONDS)
    except TimeoutError:
        raise RenderError("it took too long") from None
    finally:
        if process.returncode is None:
            with contextlib.suppress(ProcessLookupError):
                process.kill()
            await process.wait()
    if process.returncode:
        raise RenderError(f"exit status {process.returncode}", frames.decode(errors="replace"))
    files: dict[str, bytes] = pickle.loads(output)
    return files


def _work() -> None:
    # Loading the PDF library and its fonts makes many objects and little garbage.
    gc.set_threshold(100_000)
    data, names = pickle.load(sys.stdin.buffer)
    try:
        pickle.dump({name: FILES[name].render(data) for name in names}, sys.stdout.buffer)
    except Exception as error:
        sys.exit(frames(error) + type(error).__name__)
    gc.freeze()


if __name__ == "__main__":
    _work()
