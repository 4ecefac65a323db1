"""A mail server on loopback: aiosmtpd, with refusals to order."""

import asyncio
import email
import email.policy

from aiosmtpd.smtp import SMTP, AuthResult


class Smtp:
    def __init__(self, *, account=None, tls=None):
        """`account` is the (user, password) that it insists on. `tls` is a context to offer by STARTTLS."""
        self.account, self.tls = account, tls
        # Each as (envelope recipients, parsed message).
        self.mails = []
        # The reply to RCPT by address, and to every DATA.
        self.refusals = {}
        self.data_reply = None

    async def __aenter__(self):
        def session():
            return SMTP(
                self,
                hostname="loopback",
                tls_context=self.tls,
                authenticator=self._authenticate,
                auth_required=bool(self.account),
                auth_require_tls=bool(self.tls),
            )

        self._server = await asyncio.get_running_loop().create_server(session, "127.0.0.1", 0)
        self.port = self._server.sockets[0].getsockname()[1]
        return self

    async def __aexit__(self, *error):
        self._server.close()

    @property
    def settings(self):
        return {
            "SMTP_HOST": "127.0.0.1",
            "SMTP_PORT": self.port,
            "SMTP_SECURITY": "starttls" if self.tls else "none",
            "SMTP_FROM": "Callout <callout@example.org>",
        }

    def to(self, address):
        return [mail for recipients, mail in self.mails if address in recipients]

    def _authenticate(self, server, session, envelope, mechanism, given):
        return AuthResult(
            success=(given.login.decode(), given.password.decode()) == self.account, handled=False
        )

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address not in self.refusals:
            envelope.rcpt_tos.append(address)
        return self.refusals.get(address, "250 OK")

    async def handle_DATA(self, server, session, envelope):
        if not self.data_reply:
            mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
            self.mails.append((envelope.rcpt_tos, mail))
        return self.data_reply or "250 OK"
