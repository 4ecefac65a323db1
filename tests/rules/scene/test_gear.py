import asyncio
from pathlib import Path

import pytest

from bot.errors import UserError
from bot.files.tables import parse_tables
from bot.files.tables.equipment import read_equipment, recognise
from tests.process import callout
from tests.rules.scene.staging import refused, scene, send

LIST = """Locker list
Item;Type;Qty;Group;Notes
Radio;comms;2;BRMRG;
Tahoe;Truck;;SMRG;keys with Lev
Rope;;0;;
"""


@pytest.fixture
async def equipped(large):
    await send(large, "Sweep", "Imani")
    await large.play("Uri: /callout task 1 gear 2 radios, litter", "Gale: /callout task new Sweep the creek")
    return large


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("task 2 gear Radio 3, litter", "Litter is out with team A"),
        ("task 2 gear 2 radios", "Base has 1 of the 2"),
        ("task 2 gear liter", "Did you mean Litter"),
        ("gear in Radio 3", "not out"),
        ("gear lost radio", "Say which one"),
        ("gear lost radio 9", "not in the inventory"),
        ("gear repaired litter", "not out of service"),
        ("gear add 5000 pencils", "too many"),
    ],
)
async def test_an_impossible_step_with_gear_changes_nothing(equipped, text, reason):
    assert reason in await refused(equipped, "Uri", f"/callout {text}")


async def test_damaged_gear_is_out_of_service_until_repaired_and_keeps_its_history(equipped):
    await equipped.say("Uri", "/callout gear damaged radio 1 cracked aerial")
    assert "cracked aerial" in await refused(equipped, "Uri", "/callout task 2 gear Radio 1")
    await equipped.play("Uri: /callout gear repaired Radio 1: new aerial", "Uri: /callout task 2 gear radio1")
    history = (await equipped.say("Lev", "/callout gear radio 1")).text
    for fact in ("out with team B", "damaged with team A: cracked aerial", "repaired: new aerial"):
        assert fact in history


async def test_the_debrief_names_what_is_not_checked_in_and_the_eo_owes_it(equipped):
    await equipped.play("Uri: /callout gear lost Radio 2", "Uri: /callout gear in A except litter")
    out = await equipped.say("Gale", "/callout task 1 debrief")
    assert "NOT CHECKED IN: Litter." in out.to("Gale").text
    await equipped.say("Uri", (await equipped.say("Uri", "/callout help")).button("gear is in"))
    assert [item.condition for item in scene(equipped).items.values()][:4] == [
        "in base",
        "lost",
        "in base",
        "in base",
    ]
    assert "Radio 1, Radio 2, Litter" in (await equipped.say("Gale", "/callout task 1")).text


async def test_a_list_is_imported_from_the_command_line_and_again_changes_nothing(small, tmp_path):
    (tmp_path / "gear.csv").write_text(LIST)

    async def run(*more):
        done = await asyncio.to_thread(
            callout, "equipment", "import", "gear.csv", *more, CALLOUT_DB=small.simulation.path
        )
        await small.wait("1s")
        return done

    assert "Added 3 items" in (await run()).stdout
    assert "Vehicles in base: Tahoe" in (await small.say("Celia", "/callout gear")).text
    await small.say("Avery", "/callout 333 new Lost child")
    unsure = await run()
    assert (unsure.returncode, "--incident" in unsure.stderr) == (1, True)
    assert "3 there already" in (await run("--incident", "1")).stdout
    assert len(scene(small).items) == 3


def test_importing_with_no_database_says_so_and_makes_none():
    Path("gear.csv").write_text(LIST)
    done = callout("equipment", "import", "gear.csv", CALLOUT_DB="none.db")
    assert (done.returncode, "CALLOUT_DB" in done.stderr, Path("none.db").exists()) == (1, True, False)


def test_every_wrong_row_of_a_list_is_named():
    tables = parse_tables(b"name,qty\nRope,many\n,2\nLitter,1\nlitter,1\n", "gear.csv", recognise)
    with pytest.raises(UserError, match=r"(?s)Row 2: .*many.*Row 3: .*no name.*Row 5: .*twice"):
        read_equipment(tables, "gear.csv")
