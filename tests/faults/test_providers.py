"""One search on the real process while each provider fails in turn, and what its log then holds."""

import re

from tests.faults.rig import ALERT_TOKEN, Rig, query
from tests.loopback import slack, slack_api, telegram, twilio
from tests.process import until

SUBJECT = ("Marguerite", "warfarin", "Old Rag")
TOKENS = (
    slack_api.BOT_TOKEN,
    slack_api.APP_TOKEN,
    slack.SIGNING_SECRET,
    telegram.TOKEN.partition(":")[2],
    twilio.TOKEN,
    twilio.ACCOUNT,
    ALERT_TOKEN,
)


async def test_a_failing_provider_holds_up_no_other_loses_nothing_and_leaves_nothing_private_in_the_log():
    async with Rig() as rig:
        await rig.server.start()
        await all_but_one_hang(rig)
        await each_refuses_for_a_while(rig)
        await each_limits_the_rate(rig)
        await every_delivery_comes_three_times(rig)
        await the_socket_drops(rig)
        await strangers_send_rubbish(rig)
        assert await rig.server.terminate() == 0

    log = rig.server.log
    assert "wrong signature" in log
    names = [member.name for member in rig.members.values()]
    assert not [word for word in (*TOKENS, *SUBJECT, *names, "@example.org", "Traceback") if word in log], log
    assert not re.search(r"555\W{0,2}01\d\d", log), log


async def all_but_one_hang(rig):
    rig.slack.hang("chat.postMessage")
    rig.twilio.hang()
    rig.snpp.hung = True
    await rig.tell("Avery", "/callout 333 Marguerite, overdue on Old Rag")
    await rig.sees("Silas", "333 Full callout", "telegram")
    await rig.sees("Celia", "102 Incident commander", "email")
    await until(lambda: rig.twilio.waiting and rig.slack.waiting and rig.snpp.connections)
    # No hung send has timed out yet, so the others did not wait for one to.
    assert not query("SELECT 1 FROM outbox WHERE error = 'timed out'")
    assert not rig.got("Otis")

    rig.slack.recover()
    rig.twilio.recover()
    rig.snpp.hang_up()
    for name in rig.members:
        await rig.sees(name, "333 Full callout")
    await rig.tell("Avery", "/callout form medical=warfarin")
    await rig.tell("Celia", "/callout take ic")
    await rig.sees("Avery", "warfarin")


async def each_refuses_for_a_while(rig):
    rig.slack.fail("chat.postMessage", status=503, to=rig.members["Gale"].slack)
    rig.telegram.fail("sendMessage")
    rig.twilio.fail(400, 21211, to=rig.members["Mina"].phone)
    rig.smtp.refusals["gale@example.org"] = "550 gale@example.org is unknown"
    await rig.tell("Avery", "/callout update Marguerite was seen at noon")
    await rig.sees("Lev", "seen at noon", "slack")
    await rig.sees("Gale", "seen at noon", "sms")
    await rig.sees("Mina", "seen at noon", "email")
    for provider in (rig.slack, rig.telegram, rig.twilio):
        provider.recover()


async def each_limits_the_rate(rig):
    rig.twilio.fail(429, 20429, times=1, retry_after=1)
    rig.slack.fail("chat.postMessage", to=rig.members["Noor"].slack, times=1, retry_after=1)
    rig.telegram.fail("sendMessage", 429, "Too Many Requests", times=1, retry_after=1)
    for name in ("Otis", "Noor", "Silas"):
        await rig.tell(name, "yes")
    for name in ("Otis", "Noor", "Silas"):
        await rig.sees(name, "Recorded: available")
    assert 20429 in rig.twilio.refused
    assert ("chat.postMessage", "ratelimited", "") in rig.slack.refused


async def every_delivery_comes_three_times(rig):
    command = await rig.slack.command(rig.members["Gale"].slack, "/callout log first by Slack")
    text = await rig.twilio.text(rig.members["Otis"].phone, "callout log first by text")
    update = rig.telegram.say(rig.members["Mina"].telegram, "/callout log first by Telegram")
    for _ in range(2):
        assert (await rig.slack.deliver(command)).acknowledged
        await rig.twilio.announce(text)
        rig.telegram.push(**update)
        assert (await rig.alert(text="Marguerite's car is found", id="1", phone="434-555-0177"))[0] == 202
    await until(lambda: not rig.telegram.pending and not query("SELECT 1 FROM inbox WHERE state = 'waiting'"))
    assert query("SELECT count(*) FROM log WHERE text LIKE '%first by%'") == [(3,)]
    assert query("SELECT count(*) FROM incidents") == [(2,)]


async def the_socket_drops(rig):
    rig.slack.fail("apps.connections.open", times=2)
    rig.slack.drop_sockets()
    await until(lambda: not rig.slack.sockets)
    missed = await rig.slack.dm(rig.members["Rosa"].slack, "/callout 1-avail yes")
    assert not missed.acknowledged
    await until(lambda: rig.slack.sockets)
    await rig.slack.retry_events()
    await rig.sees("Rosa", "Recorded: available")


async def strangers_send_rubbish(rig):
    form = {"MessageSid": "SM1", "From": rig.members["Avery"].phone, "Body": "callout 333 Marguerite"}
    assert (await rig.twilio.post("/twilio/sms", form, token="another")).status == 403
    await rig.slack.command(rig.members["Avery"].slack, "/callout 333 Marguerite", team="T9999999")
    # This one is never acknowledged.
    rig.slack.patience = 0.2
    await rig.slack.event({"type": "message", "user": "U1", "text": "Marguerite 434-555-0177"})
    rig.telegram.push(message={"text": "Marguerite 434-555-0177"})
    await rig.twilio.text("+14345550199", "Marguerite")
    await until(lambda: not rig.telegram.pending)
