from bot.model.events import Enrolled, SlackAccounts, SmsKeyword, Trouble
from bot.outbox.parcel import SendError
from tests.rules.cast import CALLOUT, EVERYONE, GOING, STAFFED

GONE = SendError("account deactivated", permanent=True)


def ladder(out, name):
    return [(f"{page.at:%H:%M}", page.via) for page in out.to(name).code("333")]


async def test_the_ladder_is_chat_then_a_text_at_2_minutes_then_a_call_at_5(net):
    out = await net.play(CALLOUT, "wait 1h")
    assert ladder(out, "Noor") == [("17:20", "slack"), ("17:22", "sms"), ("17:25", "voice")]
    assert ladder(out, "Otis") == [("17:20", "sms"), ("17:25", "voice")]
    assert ladder(out, "Vera") == [("17:20", "pager")]


async def test_an_alert_does_not_climb_the_ladder(net):
    assert [page.via for page in (await net.play("Avery: /callout 222", "wait 1h")).to("Noor")] == ["slack"]


async def test_an_answer_on_any_route_stops_all_routes_and_news_follows_on_that_route(net):
    await net.play(CALLOUT, "wait 2m")
    await net.say("Noor", "Y", via="sms")
    assert not (await net.wait("1h")).to("Noor")
    assert [page.via for page in (await net.say("Avery", "/callout find 1")).to("Noor")] == ["sms"]


async def test_the_order_of_sending_is_roles_then_channel_and_gdos_then_staff_then_everyone(net):
    order = [(page.code, page.to) for page in await net.play(CALLOUT)]
    expected = [
        ("102", "Celia Marchetti"),
        ("333", "#channel"),
        ("333", "Mina Sato"),
        ("333", "Greta Nyström"),
        ("333", "Noor Rahimi"),
    ]
    assert sorted(expected, key=order.index) == expected


async def test_what_is_due_to_one_person_at_one_moment_goes_as_one_message(net):
    pages = (await net.play(CALLOUT)).to("Celia").via("slack")
    assert ([page.code for page in pages], len({page.ref for page in pages})) == (["102", "333"], 1)


async def test_a_failed_route_falls_to_the_next_at_once(net):
    net.simulation.failing["slack", "U00000015"] = GONE
    assert ladder(await net.play(CALLOUT, "wait 10m"), "Noor") == [("17:20", "sms"), ("17:25", "voice")]


async def test_a_role_page_rings_nobody_while_another_of_its_routes_works(net):
    net.simulation.failing["email", "elena@example.org"] = GONE
    assert not (await net.play(CALLOUT)).via("voice")


async def test_a_temporary_failure_is_retried_and_retry_after_is_honoured(net):
    net.simulation.failing["pager", ""] = SendError("busy", retry_after=12)
    await net.play(CALLOUT)
    net.simulation.failing.clear()
    assert not (await net.wait("11s")).to("Vera")
    assert (await net.wait("1s")).to("Vera").code("333")


async def test_a_last_route_is_retried_for_as_long_as_it_takes_and_dispatch_is_told_meanwhile(net):
    net.simulation.failing["pager", ""] = SendError("gateway down")
    assert (await net.play(CALLOUT, "wait 40m")).saying("Not reached: Vera Lund").people == {"Avery", "Mina"}
    net.simulation.failing.clear()
    assert (await net.wait("1m")).to("Vera").code("333")


async def test_with_slack_down_the_callout_goes_out_and_can_be_run_by_sms(net):
    net.simulation.failing["slack", ""] = SendError("server error")
    out = await net.text("Avery", "callout 333 Overdue hiker")
    assert out.code("333").people == EVERYONE
    assert out.saying("Slack is failing").via("sms").people == {"Wade", "Avery"}
    await net.say("Noor", "omw", via="sms")
    assert (await net.text("Avery", "callout find 1")).code("444").people == {"Noor"}


async def test_one_bad_address_delays_nobody_and_is_reported(net):
    net.simulation.failing["slack", "#channel"] = SendError("the channel is archived", permanent=True)
    out = await net.play(CALLOUT)
    assert out.code("333").people == EVERYONE
    assert out.saying("the channel is archived").people == {"Wade", "Avery"}


async def test_dispatch_and_each_gdo_see_who_answered_who_only_received_and_who_was_not_reached(net):
    for via in ("sms", "voice"):
        net.simulation.failing[via, "+14345550117"] = SendError("not in service", permanent=True)
    out = await net.play(*STAFFED, "Noor: yes", "wait 1m")
    assert out.saying("Petra Kovac (434-555-0117): sms: not in service").people == {"Gale", "Farid"}
    assert "Not reached: Petra Kovac" in net.board
    text = (await net.say("Gale", "/callout reach")).text
    assert "Not reached (1):\n- Petra Kovac (434-555-0117)" in text
    assert "- Otis Greer (434-555-0116): sms" in text
    assert "Noor Rahimi" in text.partition("Answered")[2]
    assert "Rosa" not in text
    assert (await net.say("Farid", "/callout reach")).saying("Rosa")


async def test_an_opt_out_is_recorded_the_gdo_told_and_a_possible_withdrawal_flagged(net):
    await net.play(*GOING, "Noor: yes")
    out = await net.submit(SmsKeyword(phone="+14345550115", action="stop", word="cancel"))
    assert out.to("Gale").saying("may have meant to withdraw")
    assert out.to("Noor").via("slack").saying("text START")
    assert not (await net.play("Noor: enroute", "Celia: /callout find 1")).to("Noor").via("sms")
    await net.submit(SmsKeyword(phone="+14345550115", action="start"))
    assert (await net.wait("5m")).to("Noor").via("sms").code("444")


async def test_a_text_of_help_is_shown_to_a_person(net):
    await net.play(*GOING, "Otis: enroute")
    out = await net.submit(SmsKeyword(phone="+14345550116", action="help", word="help"))
    assert out.saying('it needs a person: "help"').people == {"Gale", "Farid"}


async def test_members_see_and_test_their_own_routes(net):
    assert (await net.say("Noor", "/callout routes")).saying("sms: 434-555-0115").saying("pager: not set")
    out = await net.say("Noor", "/callout routes test")
    assert {m.via for m in out.saying("Test of your")} == {"slack", "sms", "email", "voice"}


async def test_someone_away_is_not_paged_until_their_date(net):
    await net.play("Gale: /callout away until Mar 16", "Celia: /callout away 2d")
    out = await net.play(CALLOUT)
    assert not out.to("Gale", "Celia")
    assert out.to("Kira").saying("report BRMRG")
    assert (await net.play("Avery: /callout close", "wait 3d", CALLOUT)).code("333").people == EVERYONE


async def test_a_telegram_link_works_once(net):
    token = (await net.say("Noor", "/callout link")).text.split("start=")[1]
    assert (await net.submit(Enrolled(token=token, address="7000099"))).saying("you are Noor Rahimi")
    assert (await net.submit(Enrolled(token=token, address="7000098"))).saying("has been used")
    assert net.member("Noor").telegram == "7000099"
    assert (await net.say("Noor", "/callout link Otis")).saying("Only an administrator")


async def test_slack_accounts_are_matched_by_email_and_never_overwritten(net):
    await net.submit(
        SlackAccounts(by_email={"greta@example.org": "U00000077", "noor@example.org": "U00000078"})
    )
    assert (net.member("Greta").slack, net.member("Noor").slack) == ("U00000077", "U00000015")


async def test_administrators_hear_of_a_broken_provider_once_and_on_another_route(net):
    trouble = Trouble(text="Slack refuses the token.", via="slack")
    assert [(m.to, m.via) for m in await net.submit(trouble)] == [("Wade Ferris", "sms")]
    assert not await net.submit(trouble)
