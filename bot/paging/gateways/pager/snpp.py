"""SNPP (RFC 1861), level 1, with the level 2 login."""

import asyncio
import contextlib

from bot.model.pager_address import Pager
from bot.outbox.parcel import SendError

PORT = 444
# Unknown command, refused, and too many entries. The rest (421, 554) may pass.
_PERMANENT = (500, 550, 552)
_REFUSED = {
    "LOGI": "the pager carrier refused SNPP_LOGIN or SNPP_PASSWORD",
    "PAGE": "the pager carrier does not know this pager",
}


class Snpp:
    def __init__(self, login: str, password: str) -> None:
        self._login = " ".join(f"LOGI {login} {password}".split()) if login else ""

    async def send(self, pager: Pager, text: str) -> None:
        try:
            reader, writer = await asyncio.open_connection(pager.host, pager.port or PORT)
        except OSError:
            raise SendError("cannot connect to the pager carrier") from None
        try:
            _check("", await _reply(reader))
            for command in filter(None, (self._login, f"PAGE {pager.id}", f"MESS {text}", "SEND")):
                writer.write(f"{command}\r\n".encode())
                _check(command[:4], await _reply(reader))
            # The page is accepted, so nothing that happens now may have it sent again.
            with contextlib.suppress(OSError, SendError):
                async with asyncio.timeout(1):
                    writer.write(b"QUIT\r\n")
                    await _reply(reader)
        except OSError:
            raise SendError("the pager carrier dropped the connection") from None
        finally:
            writer.close()


async def _reply(reader: asyncio.StreamReader) -> int:
    while True:
        try:
            line = await reader.readline()
            if not line:
                raise ConnectionResetError
            code = int(line[:3])
        except ValueError:
            raise SendError("the pager carrier's answer is not SNPP") from None
        if line[3:4] != b"-":
            return code


def _check(verb: str, code: int) -> None:
    # 8xx and 9xx are a two-way pager's successes. A carrier that has no logins calls LOGI unknown.
    if code // 100 in (2, 8, 9) or (verb, code) == ("LOGI", 500):
        return
    if code in _PERMANENT:
        refusal = _REFUSED.get(verb, "the pager carrier refused the page")
        raise SendError(f"{refusal} (SNPP {code})", permanent=True)
    raise SendError(f"the pager carrier is in trouble (SNPP {code})")
