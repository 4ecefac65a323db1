import pytest

from bot.chat.slack import receiver
from bot.model.messages import Button, Message
from tests.chat.slack.bench import AVERY, GALE, NOOR, STRANGER, on_the_bench
from tests.loopback import block_kit
from tests.loopback.slack import CHANNEL
from tests.process import until

WADE = "U00000024"


def alert_form(bench):
    return bench.engine.view().world.numbered(1).form


async def test_a_button_opens_its_form_and_sending_it_twice_counts_once(both):
    await both.open_incident()
    page = await both.post(GALE, Message("333", buttons=(Button("Report", "#1 report", opens_form=True),)))
    await both.slack.press(GALE, page, "Report")
    await both.slack.deliver(await both.slack.submit(GALE, ftl="2", ftm="<3> & more"))
    [_, said] = await both.stored()
    assert (said.text, said.fields) == ("/callout #1 report", {"ftl": "2", "ftm": "<3> & more"})


@pytest.mark.parametrize("verb", ["form", "urgency", "authorize", "report"])
async def test_a_bare_verb_opens_a_valid_modal_once_and_stores_nothing(bench, verb):
    await bench.open_incident()
    await bench.slack.deliver(await bench.slack.command(AVERY, f"/callout {verb}"))
    assert AVERY in bench.slack.modals
    assert len(await bench.stored()) == 1


async def test_a_form_opened_before_a_restart_can_be_sent_after_it(slack, conference):
    async with on_the_bench(slack, conference) as bench:
        await bench.open_incident()
        await slack.command(AVERY, "/callout form")
    async with on_the_bench(slack, conference) as bench:
        await slack.submit(AVERY, weather="Sleet")
        await bench.engine.drain()
        assert alert_form(bench) == {"weather": "Sleet"}
        assert (await bench.stored())[-1].context == CHANNEL


async def test_two_people_with_the_alert_form_open_do_not_undo_each_other(bench):
    slack = bench.slack
    await bench.open_incident()
    await slack.command(AVERY, "/callout form weather=Clear terrain=Steep directions=Route 600")
    await bench.engine.drain()
    for officer in (AVERY, WADE):
        await slack.command(officer, "/callout form")
    await slack.submit(AVERY, directions="Route 601", medical="Diabetic")
    await slack.submit(WADE, weather="Sleet", terrain="")
    await bench.engine.drain()
    assert alert_form(bench) == {"weather": "Sleet", "directions": "Route 601", "medical": "Diabetic"}


async def test_someone_without_the_role_gets_no_form(bench):
    await bench.open_incident()
    await bench.slack.command(NOOR, "/callout form")
    assert not bench.slack.modals
    assert (await bench.stored())[-1].text == "/callout form"


@pytest.mark.parametrize("fault", ["expired", "hung"])
async def test_if_the_modal_cannot_open_the_command_goes_to_the_engine(bench, fault, monkeypatch):
    await bench.open_incident()
    bench.slack.trigger_seconds = 0
    if fault == "hung":
        monkeypatch.setattr(receiver, "MODAL_SECONDS", 0.05)
        bench.slack.hang("views.open")
    assert (await bench.slack.command(AVERY, "/callout form")).acknowledged
    assert (await bench.stored())[-1].text == "/callout form"


async def test_with_a_failing_disk_the_form_stays_open_and_says_so(both):
    await both.open_incident()
    await both.slack.command(AVERY, "/callout form")
    async with both.disk_failing():
        sent = await both.slack.submit(AVERY, weather="Sleet")
    assert sent.answer["response_action"] == "errors"
    assert "not recorded" in "".join(sent.answer["errors"].values())
    await both.slack.submit(AVERY, weather="Sleet")
    assert (await both.stored())[-1].fields == {"weather": "Sleet"}


async def test_home_shows_what_is_owed_and_changes_after_a_press(both):
    await both.open_incident()
    assert "You owe:" in block_kit.shown((await both.slack.open_home(NOOR))["blocks"])
    await both.slack.press_at_home(NOOR, "I can go")
    assert await until(lambda: "You owe nothing" in block_kit.shown(both.slack.homes[NOOR]["blocks"]))


async def test_home_changes_after_a_form_that_was_opened_there(bench):
    await bench.open_incident()
    before = await bench.slack.open_home(GALE)
    await bench.slack.press_at_home(GALE, "Report group")
    await bench.slack.submit(GALE, ftl="2")
    await until(lambda: bench.slack.homes[GALE] is not before)
    labels = [button["text"]["text"] for button in block_kit.buttons(bench.slack.homes[GALE]["blocks"])]
    assert "Report group" not in labels


async def test_home_tells_a_stranger_whom_to_ask_and_nothing_of_the_search(bench):
    await bench.open_incident()
    shown = block_kit.shown((await bench.slack.open_home(STRANGER))["blocks"])
    assert f"Ask Wade Ferris to add you; your Slack id is {STRANGER}" in shown
    assert "hiker" not in shown
