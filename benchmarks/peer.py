"""Apprise, in a process of its own, sending one text to each number through the loopback Twilio."""

import asyncio
import json
import sys
from concurrent.futures import ThreadPoolExecutor
from time import monotonic
from typing import Any

from benchmarks.installation import LATENCY
from tests.loopback.twilio import ACCOUNT, NUMBER, Twilio

LOOPBACK = "127.0.0.1"
# Apprise takes only letters and digits.
TOKEN = "0" * 32


async def seconds_to_send(phones: list[str], body: str, threads: int | None) -> float:
    """From a loaded Apprise to the last text handed over. With no `threads`, it keeps its own number."""
    async with Twilio(latency=LATENCY) as twilio:
        twilio.token = TOKEN
        order = {
            "port": int(twilio.url.rpartition(":")[2]),
            "phones": phones,
            "body": body,
            "threads": threads,
        }
        pipe = asyncio.subprocess.PIPE
        peer = await asyncio.create_subprocess_exec(
            sys.executable, "-m", __name__, json.dumps(order), stdin=pipe, stdout=pipe
        )
        assert peer.stdout
        try:
            async with asyncio.timeout(60):
                assert await peer.stdout.readline(), "Apprise did not start."
                began = monotonic()
                await peer.communicate(b"go\n")
        finally:
            if peer.returncode is None:
                peer.kill()
        assert sorted(text.to for text in twilio.texts) == sorted(phones), "Apprise left some numbers out."
        return float(twilio.texts[-1].at + LATENCY - began)


def _loopback_only(event: str, arguments: tuple[Any, ...]) -> None:
    """Apprise has Twilio's real address built in. Should a release move it, nothing may go there."""
    if event in ("socket.getaddrinfo", "socket.connect"):
        host = arguments[0] if event == "socket.getaddrinfo" else arguments[1][0]
        if host != LOOPBACK:
            raise PermissionError(f"The benchmark talks only to {LOOPBACK}.")


def _send(port: int, phones: list[str], body: str, threads: int | None) -> None:
    sys.addaudithook(_loopback_only)
    import apprise

    # It has no setting for either the address or the size of its pool.
    address = f"http://{LOOPBACK}:{port}/2010-04-01/Accounts/{{sid}}/Messages.json"
    if threads:
        sys.modules["apprise.apprise"].__dict__["_shared_executor"] = ThreadPoolExecutor(threads)
    notifier = apprise.Apprise([f"twilio://{ACCOUNT}:{TOKEN}@{NUMBER[1:]}/{phone[1:]}" for phone in phones])
    for service in notifier:
        assert hasattr(service, "notify_sms_url")
        vars(service)["notify_sms_url"] = address
    sys.stdout.write("ready\n")
    sys.stdout.flush()
    if sys.stdin.readline():
        asyncio.run(notifier.async_notify(body=body))


if __name__ == "__main__":
    _send(**json.loads(sys.argv[1]))
