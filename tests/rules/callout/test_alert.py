from bot.model.events import AgencyAlert, Said
from bot.model.members import Via
from tests.rules.cast import ALL_IN, AOS, CALLOUT, EVERYONE, GDOS, GOING, REPORTED, STAFFED
from tests.scenario import open_scenario

REQUEST = "Noor: /callout 100 Sheriff wants help at Old Rag phone=540-555-0140"


async def test_100_goes_to_every_ao_and_the_first_to_take_it_is_the_ao(net):
    out = await net.play(REQUEST)
    assert out.code("100").people == AOS
    assert all("540-555-0140" in page.text for page in out.code("100"))
    out = await net.say("Wade", "take")
    assert net.holder("ao") == "Wade"
    assert out.code("101").people == {"Avery", "Bruno"}
    assert out.to("Wade").saying("Call the agency on 540-555-0140 (17:30)")
    assert not (await net.wait("20m")).code("100")


async def test_an_unanswered_100_repeats_at_5_phones_at_8_and_tells_the_coordinator_and_chair_at_10(net):
    await net.play(REQUEST)
    out = await net.wait("10m")
    assert out.at("17:25").code("100").people == AOS
    assert out.at("17:28").via("voice").people == AOS
    assert out.at("17:30").saying("still waiting").people >= {"Wade", "Imani"}


async def test_the_ao_is_reminded_until_the_agency_has_been_called(net):
    await net.play(REQUEST, "wait 2m", "Avery: take")
    assert (await net.wait("8m")).at("17:30").saying("Call the agency").people == {"Avery"}
    await net.say("Avery", "/callout done call")
    assert not await net.wait("2h")


async def test_the_level_that_follows_a_100_is_for_that_incident(net):
    await net.play(REQUEST, "Avery: take")
    out = await net.say("Avery", "/callout 333 Overdue hiker")
    assert {page.incident for page in out.code("333")} == {1}
    assert out.code("333").people == EVERYONE


async def test_whoever_opens_an_incident_with_a_level_is_its_ao(net):
    await net.say("Bruno", "/callout 333")
    assert net.holder("ao") == "Bruno"


async def test_an_agencys_alert_starts_the_100_with_its_words(net):
    out = await net.submit(AgencyAlert(agency="VDEM", text="Child missing near Skyland", phone="8045550170"))
    assert out.code("100").saying("VDEM: Child missing near Skyland").people == AOS
    out = await net.submit(AgencyAlert(agency="VDEM", text="Age 6"))
    assert {page.incident for page in out.code("100").saying("Age 6")} == {1}


async def test_a_text_from_a_listed_agency_number_starts_the_100(conference):
    agencies = (conference.agencies[0].model_copy(update={"phones": ("+18045550170",)}),)
    async with open_scenario(conference.model_copy(update={"agencies": agencies})) as net:
        out = await net.submit(Said(via="sms", address="+18045550170", text="Need teams at Old Rag"))
    assert out.code("100").saying("Need teams at Old Rag").saying("804-555-0170").people == AOS


async def test_the_alert_form_is_filled_in_any_order_at_any_time(net):
    await net.play(CALLOUT, "Avery: /callout form weather=rain, 40F ra=Sheriff Dunn", "wait 1h")
    await net.say("Avery", "/callout form", fields={"terrain": "steep", "weather": ""})
    assert net.incident().form == {"ra": "Sheriff Dunn", "terrain": "steep"}


async def test_a_mistyped_field_saves_nothing(net):
    await net.play(CALLOUT)
    assert (await net.say("Avery", "/callout form ra=Dunn wether=rain")).saying("Did you mean weather?")
    assert net.incident().form == {}


async def test_without_dialogs_the_form_is_a_conversation_that_keeps_what_was_given(net):
    await net.play(*STAFFED, "Farid: /callout assign cdo Greta")
    assert (await net.say("Greta", "/callout form")).saying("Responsible agent's name?")
    await net.play("Greta: Sheriff Dunn", "Greta: skip", "Greta: 540-555-0140")
    assert (await net.say("Greta", "/board")).saying("BOARD")
    assert net.incident().form == {"ra": "Sheriff Dunn", "ra_phone": "540-555-0140"}


async def test_medical_details_never_leave_chat_or_enter_the_log(net):
    await net.play(CALLOUT, "Avery: /callout form medical=insulin pump", "Hollis: take ds")
    assert (await net.say("Avery", "/callout form show")).saying("insulin pump")
    await net.play(
        "Hollis: callout form show", "Hollis: callout log", "Avery: /callout log", "Noor: /callout form show"
    )
    await net.text("Avery", "callout form medical=insulin pump and asthma")
    assert {(m.to, m.via) for m in net.simulation.sent if "insulin" in m.text} == {
        ("Avery Lindqvist", "slack")
    }


async def test_a_failed_validity_check_is_said_plainly(net):
    await net.play(CALLOUT)
    assert (await net.say("Avery", "/callout form lawful=yes in_area=no")).saying(
        'CHECK FAILED: "Inside our area?"'
    )


async def test_the_ao_is_prompted_once(net):
    assert (await net.play(CALLOUT)).saying("point last seen").people == {"Avery"}
    assert not (await net.say("Avery", "/callout 332")).saying("point last seen")


async def test_the_checklist_shows_what_is_left_until_the_ao_is_finished(net):
    await net.play(CALLOUT)
    text = (await net.say("Avery", "/callout checklist")).text
    assert "Find a DS" in text
    assert "no answer yet from BRMRG, SMRG and TSAR" in text
    await net.play(*GOING[1:], "Avery: /callout form lawful=yes in_area=yes able=yes")
    assert (await net.say("Avery", "/callout checklist")).saying("job is finished")


async def test_the_urgency_chart_is_advice_and_changes_no_level(net):
    await net.say("Avery", "/callout 111 Overdue hiker")
    out = await net.say(
        "Avery", "/callout urgency age=1 medical=1 number=1 experience=2 weather=1 equipment=2 terrain=1"
    )
    assert "Urgency 9, on a scale from 7 (most urgent) to 21" in out.text
    assert (out.people, net.incident().level) == ({"Avery"}, "111")
    assert (await net.say("Avery", "/callout urgency age=2")).saying("age must be 1")


async def test_notes_on_a_jurisdiction_reach_the_ao_ds_and_ic(net):
    await net.play("Wade: /callout notes Madison County: ask for the sheriff by name", CALLOUT, "Celia: take")
    out = await net.say("Avery", "/callout form jurisdiction=madison county")
    assert out.saying("ask for the sheriff by name").people == {"Avery", "Celia"}
    assert (await net.say("Farid", "take")).to("Farid").saying("ask for the sheriff by name")


async def test_a_jurisdiction_is_new_until_we_have_responded_there(net):
    await net.play(*GOING)
    assert (await net.say("Avery", "/callout form jurisdiction=Bath County")).saying(
        "No record of a response"
    )
    await net.play("Noor: enroute", "Noor: home", "Celia: /callout find 1", *ALL_IN, "Farid: /callout close")
    assert (await net.say("Avery", "/callout notes Bath County")).saying("we have responded there")


async def test_outside_the_home_state_its_agency_must_be_told_and_the_to_do_nags(net):
    await net.play(*REPORTED)
    assert (await net.say("Avery", "/callout form state=VA")).saying("goes through VDEM")
    await net.say("Avery", "/callout form state=Maryland")
    assert len((await net.wait("1h")).to("Avery").saying("Tell VDEM")) == 2
    await net.play("Avery: /callout done state", "Avery: /callout form state=MD")
    assert not (await net.wait("2h")).saying("Tell VDEM")


async def test_one_ic_alone_approaches_an_agency_that_has_not_asked_for_us(net):
    out = await net.say("Dmitri", "/callout approach Missing hunter, Bath County")
    assert out.code("111").saying("Dmitri Vance alone").people == GDOS
    out = await net.say("Celia", "/callout approach Missing hunter")
    assert out.people == {"Celia"}
    assert "Dmitri Vance (434-555-0104) is already approaching" in out.text


async def test_a_ground_response_must_follow_anyone_flown_in(net):
    await net.play(*GOING, "Avery: /callout flyin two staff by helicopter")
    assert (await net.wait("30m")).saying("ground response").people == {"Farid"}


async def test_an_open_form_does_not_swallow_a_departure(net):
    await net.play(*GOING, "Avery: /callout form", "Avery: Sheriff Dunn", "Avery: on my way eta 30")
    assert (net.incident().form, net.responder("Avery").place) == ({"ra": "Sheriff Dunn"}, "en route")


async def test_a_100_that_can_reach_no_ao_says_whom_to_phone():
    async with open_scenario(vias=[Via.TELEGRAM]) as net:
        out = await net.say("Greta", "/callout 100 Lost child")
    assert out.saying("no way to reach any AO. Phone Avery Lindqvist (434-555-0101)")
