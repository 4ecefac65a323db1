"""`callout serve` as a process of its own, forked from one that has done the imports.

Importing the SDKs is most of a start, and two hundred kills need two hundred starts.
"""

import asyncio
import multiprocessing
import os
import sys
from pathlib import Path

from bot.cli import main
from tests.process import Server, until

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(
    [__name__, "bot.serve", "bot.chat.slack", "bot.chat.telegram", "httpcore", "anyio._backends._asyncio"]
    + [f"bot.paging.gateways.{name}" for name in ("twilio", "email", "pager")]
    + [f"bot.web.{name}" for name in ("alerts", "board", "records", "scene")]
)


def _serve(folder, environment):
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    log = os.open("serve.log", os.O_WRONLY | os.O_CREAT | os.O_APPEND)
    for stream in (1, 2):
        os.dup2(log, stream)
    sys.argv = ["callout", "serve"]
    main()


class ForkedServer(Server):
    async def start(self):
        environment = dict(os.environ) | {key: str(value) for key, value in self.settings.items()}
        Path("serve.log").touch()  # noqa: ASYNC240
        starts = self.log.count("Ready on port")
        self.process = _FORKS.Process(target=_serve, args=(Path.cwd(), environment))
        await asyncio.to_thread(self.process.start)
        await until(lambda: self.log.count("Ready on port") > starts or not self.process.is_alive(), 90)
        assert self.process.is_alive(), self.log

    async def kill(self):
        if self.process:
            self.process.kill()
            await until(lambda: not self.process.is_alive())

    async def terminate(self):
        self.process.terminate()
        await until(lambda: not self.process.is_alive())
        return self.process.exitcode
