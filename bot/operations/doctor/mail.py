"""Connects to the mail server, signs in and names the sender. No recipient is named and no mail is sent."""

from collections.abc import AsyncIterator
from email.utils import parseaddr

import aiosmtplib

from bot.errors import UserError
from bot.operations.doctor.finding import Finding, fine, problem
from bot.operations.installation import Installation
from bot.paging.gateways.email import EmailGateway, is_tls_fault
from bot.settings.environment import Settings


async def check(settings: Settings, installation: Installation) -> AsyncIterator[Finding]:
    where = f"{settings.smtp_host}:{settings.smtp_port}"
    security = "Check SMTP_HOST and SMTP_SECURITY: starttls usually goes with port 587, and tls with 465."
    try:
        async with aiosmtplib.SMTP(
            hostname=settings.smtp_host,
            port=settings.smtp_port,
            use_tls=settings.smtp_security == "tls",
            start_tls=settings.smtp_security == "starttls",
            timeout=EmailGateway(settings).timeout,
        ) as server:
            if settings.smtp_user:
                await server.login(settings.smtp_user, settings.smtp_password.get_secret_value())
            await server.mail(parseaddr(settings.smtp_from)[1])
            await server.rset()
    except UserError as error:
        yield problem(str(error))
    except aiosmtplib.SMTPAuthenticationError:
        fix = "Check both. Many providers want an app password."
        yield problem(f"{where} refuses SMTP_USER or SMTP_PASSWORD.", fix)
    except aiosmtplib.SMTPSenderRefused:
        yield problem(
            f"{where} refuses SMTP_FROM.", "Set SMTP_USER and SMTP_PASSWORD, and send as that user."
        )
    except OSError as error:
        if is_tls_fault(error):
            yield problem(f"There is no secure connection to {where}.", security)
        else:
            yield problem(f"Cannot connect to {where}.", "Check SMTP_HOST, SMTP_PORT and the connection.")
    except aiosmtplib.SMTPException:
        yield problem(f"{where} does not offer what SMTP_SECURITY and SMTP_USER need.", security)
    else:
        yield fine(f"{where} accepts the bot as a sender.")
