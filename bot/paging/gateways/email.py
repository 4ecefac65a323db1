"""Email through the conference's SMTP server. Replies are not read."""

import re
import ssl
from email.headerregistry import Address
from email.message import EmailMessage
from email.policy import SMTP
from email.utils import formatdate, make_msgid, parseaddr

import aiosmtplib

from bot.errors import UserError
from bot.model.members import Via
from bot.model.messages import Message
from bot.model.phrases import excerpt
from bot.outbox.parcel import Parcel, SendError
from bot.paging.adapter import Adapter, Services
from bot.paging.gateway import Gateway, Rate
from bot.paging.plain import email_text
from bot.settings.environment import Settings

# One mailbox, with nothing that SMTP or a header could read as more.
_MAILBOX = re.compile(r"(?!.*=\?)[\w!#$%&'*+/=?^`{|}~.-]+@[\w-]+(\.[\w-]+)*")
_REFUSED: dict[type[Exception], str] = {
    aiosmtplib.SMTPAuthenticationError: "the mail server refused SMTP_USER or SMTP_PASSWORD",
    aiosmtplib.SMTPSenderRefused: "the mail server refused SMTP_FROM, or needs SMTP_USER",
    aiosmtplib.SMTPRecipientRefused: "the mail server refused the address",
}


class EmailGateway(Gateway):
    via = Via.EMAIL
    rate = Rate(10, burst=10)
    # Mail servers allow one client few connections.
    workers = 3
    timeout = 20

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        name, self._sender = parseaddr(settings.smtp_from)
        if not (_MAILBOX.fullmatch(self._sender) and self._sender.isascii()):
            raise UserError("SMTP_FROM must be an email address, like Callout <callout@example.org>.")
        self._from = Address(_header(name), *self._sender.split("@"))

    async def send(self, parcel: Parcel) -> str:
        if not _MAILBOX.fullmatch(parcel.address):
            raise SendError("the roster's email is not an address", permanent=True)
        [message], settings = parcel.messages, self._settings
        mail = self._compose(message, parcel.address)
        try:
            # One recipient to a mail, so a refusal is never partial and always raises.
            await aiosmtplib.send(
                mail,
                sender=self._sender,
                recipients=[parcel.address],
                hostname=settings.smtp_host,
                port=settings.smtp_port,
                username=settings.smtp_user or None,
                password=settings.smtp_password.get_secret_value() if settings.smtp_user else None,
                use_tls=settings.smtp_security == "tls",
                start_tls=settings.smtp_security == "starttls",
            )
        except aiosmtplib.SMTPRecipientsRefused as error:
            raise _answered(error.recipients[0]) from None
        except aiosmtplib.SMTPResponseException as error:
            raise _answered(error) from None
        except aiosmtplib.SMTPNotSupported:
            raise SendError("the mail server cannot send to this address", permanent=True) from None
        except OSError as error:
            reason = "no secure connection to" if is_tls_fault(error) else "cannot connect to"
            raise SendError(f"{reason} the mail server") from None
        except aiosmtplib.SMTPException:
            raise SendError("the mail server does not offer what SMTP_SECURITY and SMTP_USER need") from None
        return str(mail["Message-ID"])

    def _compose(self, message: Message, to: str) -> EmailMessage:
        mail = EmailMessage(SMTP)
        mail["From"] = self._from
        mail["To"] = to
        mail["Subject"] = _header(message.text.partition("\n")[0])
        mail["Date"] = formatdate(usegmt=True)
        mail["Message-ID"] = make_msgid(domain=self._from.domain)
        # Keeps out-of-office replies away.
        mail["Auto-Submitted"] = "auto-generated"
        mail.set_content(email_text(message), cte="quoted-printable")
        return mail


def _header(text: str) -> str:
    # The email package decodes `=?...?=`, which could spell a line break.
    return excerpt(text, 200).replace("=?", "= ?")


def is_tls_fault(error: OSError) -> bool:
    return isinstance(error, ssl.SSLError) or isinstance(error.__cause__, ssl.SSLError)


def _answered(error: aiosmtplib.SMTPResponseException) -> SendError:
    if 500 <= error.code < 600:
        refusal = _REFUSED.get(type(error), "the mail server refused the message")
        return SendError(f"{refusal} (SMTP {error.code})", permanent=True)
    return SendError(f"the mail server put it off (SMTP {error.code})")


def adapter(services: Services) -> Adapter:
    email = Adapter()
    email.gateways = [EmailGateway(services.settings)]
    return email
