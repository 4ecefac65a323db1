"""A pager carrier's SNPP gateway on loopback."""

import asyncio
import contextlib


class Snpp:
    def __init__(self, *, login=None, length=240):
        """`login` is the `id password` that it insists on. Like a carrier, it cuts long pages."""
        self.login, self.length = login, length
        # Each as (pager id, text).
        self.pages = []
        self.commands = []
        self.connections = 0
        self.hung = False
        # A reply to give in place of the usual one, by command. None drops the connection.
        self.replies = {}
        self._writers = set()

    async def __aenter__(self):
        self._server = await asyncio.start_server(self._serve, "127.0.0.1", 0)
        self.port = self._server.sockets[0].getsockname()[1]
        return self

    async def __aexit__(self, *error):
        self._server.close()
        self.hang_up()
        await self._server.wait_closed()

    def hang_up(self):
        self.hung = False
        for writer in self._writers:
            writer.close()

    def address(self, pager="5550123"):
        return f"snpp://127.0.0.1:{self.port}/{pager}"

    def to(self, pager="5550123"):
        return [text for to, text in self.pages if to == pager]

    async def _serve(self, reader, writer):
        self.connections += 1
        self._writers.add(writer)
        with contextlib.suppress(ConnectionError):
            await (reader.read() if self.hung else self._converse(reader, writer))
        self._writers.discard(writer)
        writer.close()

    async def _converse(self, reader, writer):
        entered = {}
        reply = self.replies.get("", "220 SNPP Gateway Ready")
        while reply is not None:
            writer.write(f"{reply}\r\n".encode())
            if reply.startswith(("221", "421")) or not (line := await reader.readline()):
                return
            verb, _, rest = line.decode("ascii").rstrip("\r\n").partition(" ")
            verb = verb[:4].upper()
            self.commands.append(verb)
            reply = self.replies[verb] if verb in self.replies else self._obey(verb, rest, entered)

    def _obey(self, verb, rest, entered):
        if verb == "QUIT":
            return "221 OK, Goodbye"
        if verb == "LOGI" and self.login:
            if rest != self.login:
                return "550 Error, Invalid LoginID or Password"
        elif verb not in ("PAGE", "MESS", "SEND"):
            return "500 Command Not Implemented"
        elif self.login and "LOGI" not in entered:
            return "550 Error, Login Required"
        elif verb == "PAGE" and not (rest.isdecimal() and len(rest) >= 7):
            return "550 Error, Invalid Pager ID"
        elif verb == "MESS" and "MESS" in entered:
            return "503 Error, Message Already Entered"
        elif verb == "SEND":
            if not {"PAGE", "MESS"} <= entered.keys():
                return "503 Error, Pager ID or Message Incomplete"
            self.pages.append((entered.pop("PAGE"), entered.pop("MESS")[: self.length]))
        entered[verb] = rest
        return "250 OK"
