"""Runs `callout` as a real process."""

import asyncio
import contextlib
import os
import socket
import subprocess
import sys

import aiohttp


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def callout(*arguments, stdin="", **settings):
    command = [sys.executable, "-m", "bot", *map(str, arguments)]
    env = os.environ | {key: str(value) for key, value in settings.items()}
    return subprocess.run(command, input=stdin, env=env, capture_output=True, encoding="utf-8", timeout=120)


async def until(condition, seconds=30):
    """Wait for something to become true. The limit only ends a test that has already failed."""
    async with asyncio.timeout(seconds):
        while not (result := condition()):  # noqa: ASYNC110
            await asyncio.sleep(0.02)
    return result


class Server:
    """`callout serve`, with its log in serve.log in the current folder."""

    def __init__(self, **settings):
        self.settings = {"PORT": free_port(), **settings}
        self.url = f"http://127.0.0.1:{self.settings['PORT']}"
        self.process = None

    async def start(self):
        env = os.environ | {key: str(value) for key, value in self.settings.items()}
        log = os.open("serve.log", os.O_WRONLY | os.O_CREAT | os.O_APPEND)
        self.process = await asyncio.create_subprocess_exec(
            sys.executable, "-m", "bot", "serve", env=env, stdout=log, stderr=log
        )
        os.close(log)
        async with asyncio.timeout(90), aiohttp.ClientSession() as session:
            while True:
                assert self.process.returncode is None, self.log
                with contextlib.suppress(aiohttp.ClientError):
                    async with session.get(f"{self.url}/healthz") as response:
                        if response.status == 200:
                            return
                await asyncio.sleep(0.05)

    @property
    def log(self):
        with open("serve.log", encoding="utf-8") as file:  # noqa: PTH123
            return file.read()

    async def kill(self):
        if self.process and self.process.returncode is None:
            self.process.kill()
            await self.process.wait()

    async def terminate(self):
        self.process.terminate()
        return await self.process.wait()

    async def __aenter__(self):
        try:
            await self.start()
        except BaseException:
            await self.kill()
            raise
        return self

    async def __aexit__(self, *error):
        await self.kill()
