"""Subject details are gone from the bytes on disk, and the rest of the record is not."""

import io
import json
import re
import sqlite3
from datetime import timedelta
from pathlib import Path

import pytest
from pypdf import PdfReader

from bot.model.events import AgencyAlert, Said
from bot.model.members import Via
from bot.model.messages import Message
from bot.model.world import Prompt, WaitingPrompt
from bot.operations import retention
from bot.operations.erasure import LogEraser
from bot.operations.housekeeping import Housekeeper
from bot.records.filing import Clerk
from bot.store import notes
from tests.operations.site import query, services_of

# Every private word starts with this, so one search finds any of them.
MARK = "zq[a-z]{4}"
SEARCH = (
    "Avery: take",
    "Avery: /callout 333",
    "Celia: /callout take ic",
    "Elena: take ds",
    "Avery: /callout form medical=zqdiabetic description=zqtall where=zqhome jurisdiction=Madison",
    "Avery: /callout urgency age=1 medical=1",
    "Avery: /callout form show",
    "Avery: /callout 333 or is it zqanother search",
    "Avery: /callout authorize VDEM",
    "Gale: 2 FTL 3 FTM leaving 1830, we know zqneighbour",
    "Noor: yes, zqname is my uncle",
    "Otis: what is zqunreadable about",
    "Noor: enroute with Petra, eta 1845 bringing zqinsulin",
    "Noor: the zqbridge has a cone on it",
    "Elena: /callout tell Noor take zqdetour",
    "Petra: sos zqditch",
    "Elena: ack",
    "Elena: /callout allclear 1 zqtowed",
    "Noor: a zqunseen thing",
    "Gale: /callout enroute for BRMRG zqvan",
    "Elena: /callout log zqnote from the family",
    "Elena: /callout call daughter: zqcall",
    "Elena: /callout update zqnews",
    "Elena: /callout need zqoxygen",
    "Celia: /callout press zqstatement",
    "Celia: /aca zqreason",
    "Celia: onscene",
    "Imani: onscene with Kira and Sam Ortiz",
    "Celia: /callout map lkp 38.5517, -78.3146 zqporch",
    "Celia: /callout task new Sweep around zqcabin, difficulty 2",
    "Celia: /callout task 1 go Imani, Kira",
    "Imani: /callout clue zqglove at 38.5563, -78.3075",
    "wait 6m",
    "Celia: /callout find 1 zqcondition",
    "Celia: /callout task 1 debrief zqdebrief",
    *(f"{name}: home" for name in ("Noor", "Petra", "Imani", "Kira", "Celia")),
    "Gale: /callout homeward for BRMRG zqgarage",
    "Gale: /callout home for BRMRG",
    "Gale: ack",
    "Elena: /callout close",
    "wait 1h",
    "Otis: sorry to hear about zqlate news",
    "wait 47h",
)


async def search(net):
    await net.submit(AgencyAlert(agency="VDEM", text="Missing zqname Zqsurname, 82"))
    await notes.remember(net.simulation.engine.database, "telegram/", {"button/~1": "authorize zqbutton"})
    await net.play(*SEARCH)
    assert not net.incident(), "it should have been archived"


def on_disk(net):
    """Everything in the database's folder and the records, with the text of each PDF."""
    found = {}
    for path in [*net.simulation.path.parent.iterdir(), *Path("records").rglob("*.*")]:
        found[path.name] = path.read_bytes().decode("latin-1")
        if path.suffix == ".pdf":
            pages = PdfReader(io.BytesIO(path.read_bytes())).pages
            found[path.name] = " ".join(page.extract_text() for page in pages)
    return found


def holding(net, words=MARK):
    return {name for name, text in on_disk(net).items() if re.search(words, text.lower())}


async def tidy(net, **settings):
    await Housekeeper(services_of(net, CALLOUT_BACKUP_HOURS=0, **settings)).round()
    assert not await net.wait("1s")


async def test_subject_details_are_kept_until_their_day_and_then_are_in_no_file(net):
    await search(net)
    await Clerk(net.simulation.engine, Path("records")).file_what_is_due()
    net.simulation.now += timedelta(days=27)
    await tidy(net, CALLOUT_RETENTION_DAYS=30)
    assert {"alert-form.pdf", "incident.json"} <= holding(net, "zqdiabetic")
    assert {"dispatch-log.pdf", "dispatch-log.csv"} <= holding(net, "zqnote")
    entries = query("SELECT id, at, kind, author, recipients FROM log", path=net.simulation.path)

    net.simulation.now += timedelta(days=1)
    await tidy(net, CALLOUT_RETENTION_DAYS=30)
    assert holding(net) == holding(net, "38.5517") == holding(net, "38.5563") == set()
    assert holding(net, '"urgency"') == set()

    assert query("SELECT id, at, kind, author, recipients FROM log", path=net.simulation.path) == entries
    filed = json.loads(on_disk(net)["incident.json"].encode("latin-1"))
    assert filed["alert_form"] == {"jurisdiction": "Madison", "alerted_by": "VDEM"}
    assert "Noor Rahimi" in [person["name"] for person in filed["hours"]]
    assert {"Celia Marchetti is the IC.", "888: dispatch closed"} <= {entry["text"] for entry in filed["log"]}

    assert "Sam Ortiz" in [guest for car in filed["cars"] for guest in car["guests"]]
    [emergency] = filed["emergencies"]
    assert (emergency["name"], emergency["taken_by"]) == ("Petra Kovac", "Elena Zúñiga")
    assert (emergency["words"], emergency["outcome"]) == (["[erased]"], "[erased]")
    assert len(filed["counted_movements"]) == 3

    # Nor does the running engine write any of it back.
    assert (await net.say("Avery", "/callout 222 Flood")).code("222")
    assert holding(net) == set()


async def test_questions_and_undo_records_go_with_their_incident_and_an_open_emergency_stays(net):
    await search(net)
    await net.play("Avery: /callout 333 Lost child", "Noor: enroute", "Rosa: no", "Rosa: sos ladder")
    shared = net.simulation.engine.view().world.shared
    [ours] = shared.last_records.values()
    prompt = Prompt(incident=1, topic="1/", at=net.simulation.now, yes="radio zqwords", no="no")
    shared.prompts[1] = [prompt]
    shared.waiting_prompts = [WaitingPrompt(member=1, prompt=prompt, message=Message("Is zqname home?"))]
    shared.last_records[1] = ours.model_copy(update={"changes": '{"1":[[["update"],"zqnews",null]],"2":[]}'})
    query("UPDATE net SET state = ?", shared.model_dump_json(), path=net.simulation.path)

    await tidy(net, CALLOUT_RETENTION_DAYS=1)
    shared = net.simulation.engine.view().world.shared
    assert not re.search(MARK, shared.model_dump_json())
    assert list(shared.last_records.values()) == [ours]
    assert shared.emergencies[0].words == ["sos ladder"]


async def test_nothing_is_erased_unless_retention_is_set(net):
    await search(net)
    net.simulation.now += timedelta(days=3000)
    await tidy(net)
    [(state,)] = query("SELECT state FROM incidents", path=net.simulation.path)
    assert "zqdiabetic" in state


async def test_a_search_that_is_running_loses_nothing_and_holds_up_no_erasure(net):
    await search(net)
    await net.play("Avery: /callout 333 Lost child", "Avery: /callout form medical=asthma")
    await tidy(net, CALLOUT_RETENTION_DAYS=1)
    [(state,)] = query("SELECT state FROM incidents WHERE id = 1", path=net.simulation.path)
    assert not re.search(MARK, state)
    assert net.incident(2).form["medical"] == "asthma"
    assert (await net.wait("2m")).to("Noor").via("sms").saying("Lost child")

    await net.play("Avery: /callout close", "wait 4h")
    await tidy(net, CALLOUT_RETENTION_DAYS=1)
    assert holding(net) == set()


async def test_records_that_cannot_be_rewritten_are_reported_and_done_later(net):
    await search(net)
    Path("records").touch()  # noqa: ASYNC240
    await Housekeeper(services_of(net, CALLOUT_RETENTION_DAYS=1)).round()
    assert (await net.wait("1h")).saying("not being erased").people == {"Wade"}
    Path("records").unlink()  # noqa: ASYNC240
    await tidy(net, CALLOUT_RETENTION_DAYS=1)
    assert json.loads(on_disk(net)["incident.json"])["subject"] is None


@pytest.mark.parametrize(
    ("entry", "left"),
    [
        ("Opened incident 1. Jo Park, 82", "Opened incident 1. [erased]"),
        ("333 Full callout: Jo Park (incident 1)", "333 Full callout: [erased]"),
        ('Otis Greer: available, ETA 18:20. Said: "Jo?"', "Otis Greer: available, ETA 18:20. [erased]"),
        ("Noor Rahimi and Petra Kovac: home.", "Noor Rahimi and Petra Kovac: home."),
        ("Level set: BRMRG 333; SMRG 222", "Level set: BRMRG 333; SMRG 222"),
        ('EMERGENCY 1 from Otis Greer: "Jo fell" On scene.', "EMERGENCY 1 from Otis Greer: [erased]"),
        ("Took emergency 1", "Took emergency 1"),
        ("Emergency 1 is over. Jo is well", "Emergency 1 is over. [erased]"),
        (
            'Counted team: 2 people from SMRG (home). Said: "Jo"',
            "Counted team: 2 people from SMRG (home). [erased]",
        ),
        ("Jo Park: home.", "[erased]"),
        ("82 and confused", "[erased]"),
    ],
)
def test_a_log_entry_keeps_only_the_bots_own_opening_words(net, conference, entry, left):
    eraser = LogEraser(conference, net.simulation.engine.roster)
    assert eraser.erase(entry) == eraser.erase(left) == left


async def test_the_log_can_be_cut_short_once_archived_and_changed_in_no_other_way(net):
    def change(sql):
        query(f"{sql} WHERE id = (SELECT min(id) FROM log WHERE incident = 1)", path=net.simulation.path)

    await net.say("Avery", "/callout 111 Jo Park")
    with pytest.raises(sqlite3.IntegrityError, match="append-only"):
        change("UPDATE log SET text = '[erased]'")
    await net.wait("3d")
    for sql in (
        "DELETE FROM log",
        "UPDATE log SET text = ''",
        "UPDATE log SET text = 'Nothing happened [erased]'",
        "UPDATE log SET text = '[erased]', author = 'Bruno Okafor'",
        "UPDATE log SET text = '[erased]', at = 0",
    ):
        with pytest.raises(sqlite3.IntegrityError, match="append-only"):
            change(sql)
    change("UPDATE log SET text = 'Opened [erased]'")


async def test_only_old_finished_inbox_rows_are_pruned(net):
    engine, said = net.simulation.engine, Said(via=Via.SLACK, address="U00000001", text="/callout help")
    for key in ("old", "faulty"):
        await net.submit(said, key)
    query("UPDATE inbox SET state = 'set aside' WHERE key = 'faulty'", path=net.simulation.path)
    net.simulation.now += timedelta(days=2)
    await net.submit(said, "recent")
    net.simulation.now -= timedelta(days=2)
    await engine.submit(said, "waiting")
    await engine.submit(said, "newest")
    net.simulation.now += timedelta(days=31)
    await retention.prune_inbox(engine)
    kept = query("SELECT key FROM inbox ORDER BY id", path=net.simulation.path)
    assert [key for (key,) in kept] == ["faulty", "recent", "waiting", "newest"]
    assert not await engine.submit(said, "recent")
