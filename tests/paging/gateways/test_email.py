import shutil
import ssl
import subprocess

import pytest

from bot.errors import UserError
from bot.model.messages import Message
from bot.paging.gateways.email import EmailGateway
from tests.loopback.smtp import Smtp
from tests.paging.gateways.parcels import refusal, send, settings_of
from tests.process import free_port

VERA = "vera@example.org"


@pytest.fixture
async def smtp():
    async with Smtp() as smtp:
        yield smtp


@pytest.fixture
def certificate():
    """A server's TLS context. Its self-signed certificate is in cert.pem."""
    if not shutil.which("openssl"):
        pytest.skip("needs openssl to make a certificate")
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem"
    names = "-subj /CN=loopback -addext subjectAltName=IP:127.0.0.1"
    subprocess.run(["openssl", *request.split(), *names.split()], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain("cert.pem", "key.pem")
    return context


def gateway(smtp, **more):
    return EmailGateway(settings_of(**smtp.settings | more))


async def test_the_headline_is_the_subject_and_nothing_private_is_sent(smtp):
    ref = await send(gateway(smtp), VERA)
    [mail] = smtp.to(VERA)
    assert (mail["From"], mail["Message-ID"]) == ("Callout <callout@example.org>", ref)
    assert mail["Subject"] == "333 Full callout: Overdue hiker, Old Rag"
    assert mail.get_content().splitlines() == [
        mail["Subject"],
        "Say whether you can go.",
        "Callback 434-555-0101",
    ]


@pytest.mark.parametrize(
    "gap", ["\r", "\r\n", "\x0b", "\x85", "\u2028", " =?utf-8?q?=0D=0A?=", " =?utf-8?b?DQo=?="]
)
async def test_no_words_can_add_a_header(smtp, gap):
    await send(gateway(smtp), VERA, Message(f"Zúñiga{gap}Bcc: spy@example.org\n.\nQUIT"))
    [(recipients, mail)] = smtp.mails
    assert recipients == [VERA]
    assert "Bcc" not in mail
    assert mail["Subject"].startswith("Zúñiga")
    assert mail.get_content().splitlines()[-2:] == [".", "QUIT"]


@pytest.mark.parametrize(
    "address", ["vera", f"{VERA}\r\nBcc: spy@example.org", f"{VERA}, spy@example.org", "zoë@example.org"]
)
async def test_an_address_that_cannot_be_used_fails_for_good(smtp, address):
    assert (await refusal(gateway(smtp), address)).permanent
    assert not smtp.mails


@pytest.mark.parametrize(("reply", "permanent"), [("450 Greylisted", False), (f"550 No {VERA} here", True)])
async def test_a_refused_recipient_fails_alone_and_is_not_quoted(smtp, reply, permanent):
    smtp.refusals[VERA] = reply
    error = await refusal(gateway(smtp), VERA)
    await send(gateway(smtp), "uri@example.org")
    assert error.permanent is permanent
    assert VERA not in error.reason
    assert [recipients for recipients, _ in smtp.mails] == [["uri@example.org"]]


@pytest.mark.parametrize(("reply", "permanent"), [("451 Try later", False), ("554 Spam", True)])
async def test_4xx_is_temporary_and_5xx_is_permanent(smtp, reply, permanent):
    smtp.data_reply = reply
    assert (await refusal(gateway(smtp), VERA)).permanent is permanent


async def test_a_server_that_is_down_is_tried_again(smtp):
    error = await refusal(gateway(smtp, SMTP_PORT=free_port()), VERA)
    assert (error.permanent, error.reason) == (False, "cannot connect to the mail server")


async def test_it_logs_in_over_starttls_and_names_a_wrong_password(certificate, monkeypatch):
    monkeypatch.setenv("SSL_CERT_FILE", "cert.pem")
    async with Smtp(account=("asrc", "sesame"), tls=certificate) as smtp:
        await send(gateway(smtp, SMTP_USER="asrc", SMTP_PASSWORD="sesame"), VERA)
        error = await refusal(gateway(smtp, SMTP_USER="asrc", SMTP_PASSWORD="other"), VERA)
    assert len(smtp.mails) == 1
    assert "SMTP_PASSWORD" in error.reason


async def test_nothing_is_sent_to_a_server_whose_certificate_is_not_trusted(certificate):
    async with Smtp(tls=certificate) as smtp:
        assert "no secure connection" in (await refusal(gateway(smtp), VERA)).reason
    assert not smtp.mails


async def test_it_never_falls_back_to_plain_text(smtp):
    assert "SMTP_SECURITY" in (await refusal(gateway(smtp, SMTP_SECURITY="starttls"), VERA)).reason
    assert not smtp.mails


def test_a_sender_that_is_no_address_stops_start_up():
    with pytest.raises(UserError, match="SMTP_FROM"):
        EmailGateway(settings_of(SMTP_HOST="127.0.0.1", SMTP_FROM="Callout"))
