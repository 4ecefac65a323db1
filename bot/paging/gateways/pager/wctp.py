"""WCTP: one XML document posted for each page."""

import ipaddress
import secrets
from datetime import UTC, datetime
from xml.etree.ElementTree import Element, ParseError, SubElement, tostring

import aiohttp
from defusedxml.ElementTree import fromstring

from bot.model.pager_address import Pager
from bot.outbox.parcel import SendError

MAX_ANSWER_BYTES = 65536
_PROLOGUE = (
    '<?xml version="1.0"?>\n<!DOCTYPE wctp-Operation SYSTEM "http://dtd.wctp.org/wctp-dtd-v1r1.dtd">\n'
)
_REFUSED = {
    "401": "the pager carrier refused WCTP_SENDER",
    "402": "the pager carrier refused WCTP_SECURITY_CODE",
    "403": "the pager carrier does not know this pager",
}


class Wctp:
    def __init__(self, sender: str, security_code: str) -> None:
        self._sender = sender
        self._security_code = security_code
        self._session: aiohttp.ClientSession | None = None

    async def send(self, pager: Pager, text: str) -> None:
        # No shared limit on connections, or a hung carrier could take them all.
        self._session = self._session or aiohttp.ClientSession(connector=aiohttp.TCPConnector(limit=0))
        try:
            # A redirect would hand the security code to another host.
            async with self._session.post(
                url_of(pager),
                data=self._document(pager, text),
                headers={"Content-Type": "text/xml"},
                allow_redirects=False,
            ) as response:
                answer = b""
                while chunk := await response.content.read(MAX_ANSWER_BYTES - len(answer)):
                    answer += chunk
        except aiohttp.ClientSSLError:
            raise SendError("no secure connection to the pager carrier") from None
        except aiohttp.ClientError:
            raise SendError("cannot connect to the pager carrier") from None
        _check(response.status, answer)

    async def close(self) -> None:
        if self._session:
            await self._session.close()

    def _document(self, pager: Pager, text: str) -> bytes:
        operation = Element("wctp-Operation", wctpVersion="wctp-dtd-v1r1")
        stamp = {"submitTimestamp": f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%S}"}
        if self._security_code:
            submit = SubElement(operation, "wctp-SubmitRequest")
            header = SubElement(submit, "wctp-SubmitHeader", stamp)
            SubElement(header, "wctp-Originator", senderID=self._sender, securityCode=self._security_code)
            SubElement(header, "wctp-MessageControl", messageID=secrets.token_hex(8))
        else:
            submit = SubElement(operation, "wctp-SubmitClientMessage")
            header = SubElement(submit, "wctp-SubmitClientHeader", stamp)
            SubElement(header, "wctp-ClientOriginator", senderID=self._sender or "callout")
        SubElement(header, "wctp-Recipient", recipientID=pager.id)
        SubElement(SubElement(submit, "wctp-Payload"), "wctp-Alphanumeric").text = text
        return (_PROLOGUE + tostring(operation, encoding="unicode")).encode()


def url_of(pager: Pager) -> str:
    try:
        local = ipaddress.ip_address(pager.host).is_loopback
    except ValueError:
        local = pager.host == "localhost"
    host = f"[{pager.host}]" if ":" in pager.host else pager.host
    return f"{'http' if local else 'https'}://{host}{f':{pager.port}' if pager.port else ''}{pager.path}"


def _check(status: int, answer: bytes) -> None:
    """Raise SendError unless the answer is a success. A failure can come with HTTP 200."""
    try:
        found = {element.tag: element for element in fromstring(answer).iter()}
    except (ParseError, ValueError, LookupError):
        found = {}
    if (failure := found.get("wctp-Failure")) is not None:
        code = failure.get("errorCode", "")[:3]
        code = code if code.isdecimal() else "failure"
        if code[0] in "34":
            refusal = _REFUSED.get(code, "the pager carrier refused the page")
            raise SendError(f"{refusal} (WCTP {code})", permanent=True)
        raise SendError(f"the pager carrier is in trouble (WCTP {code})")
    if status >= 500 or status in (408, 429):
        raise SendError(f"the pager carrier is in trouble (HTTP {status})")
    if status >= 300:
        raise SendError(f"the pager's address is not a WCTP service (HTTP {status})", permanent=True)
    if not found.keys() & {"wctp-Success", "wctp-ClientSuccess"}:
        raise SendError("the pager carrier's answer is not WCTP")
