"""Imports go through a second connection, as they do while the bot runs."""

import pytest

from bot.errors import UserError
from bot.files.roster.listing import canonical_csv
from bot.files.roster.reading import read_listing
from bot.files.roster.storing import import_listing
from bot.store import log
from bot.store.database import open_database
from tests.files.files import HEADER, ROWS, SAMPLE, as_csv, saved, without


@pytest.fixture
def load(net, conference):
    async def load(text, *, remove=True, **options):
        listing = read_listing(saved(text), conference, **options)
        async with open_database(net.simulation.path, durable=False) as database:
            plan, _ = await import_listing(
                database, listing, conference, net.simulation.now, lambda _: remove
            )
        await net.wait("1s")
        return plan

    return load


def roster(net):
    return list(net.simulation.engine.roster)


async def logged(net):
    async with net.simulation.engine.database.transaction(write=False) as connection:
        return [entry.text for entry in await log.read(connection, None)]


async def test_the_running_bot_pages_a_new_member_and_not_a_removed_one(net, load):
    plan = await load(without("Celia") + "Yara Novak,BRMRG,IC,,,434-555-0130\n")
    assert plan.describe() == ["Add     Yara Novak (BRMRG IC)", "Remove  Celia Marchetti (BRMRG IC)"]
    paged = (await net.say("Avery", "/callout 333")).people
    assert "Yara" in paged
    assert "Celia" not in paged
    assert await logged(net) == [
        "Roster imported from roster.csv: 1 added, 0 changed, 1 removed, 23 unchanged."
        " Removed: Celia Marchetti."
    ]


async def test_an_export_imports_again_without_changing_even_the_order(net, load):
    before = roster(net)
    plan = await load(canonical_csv(before))
    assert (plan.describe(), roster(net), await logged(net)) == ([], before, [])


async def test_the_order_of_the_rows_is_stored_and_its_effect_on_gdos_is_shown(net, load):
    plan = await load(as_csv([HEADER, *ROWS[::-1]]))
    assert [member.name for member in roster(net)] == [row[0] for row in ROWS[::-1]]
    assert "BRMRG's GDOs: Kira O'Dowd, then Gale Whitlock" in plan.notes[0]


async def test_without_leave_to_remove_nothing_at_all_is_stored(net, load):
    before = roster(net)
    await load(without("Celia").replace("+14345550101", "+14345550131"), remove=False)
    assert roster(net) == before


async def test_one_groups_file_leaves_the_other_groups_alone(net, load):
    others = [member for member in roster(net) if member.group != "TSAR"]
    plan = await load("name,level\nMina Sato,IS\n", group="TSAR")
    assert {member.group for member in plan.removed} == {"TSAR"}
    assert [member for member in roster(net) if member.name != "Mina Sato"] == others


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("Yara Novak,MARG,IC,1,", "PIN 001 belongs to Avery Lindqvist .on the stored roster, in BRMRG"),
        ("Otis Greer,MARG,IC,,434-555-0130", "already a Otis Greer"),
    ],
)
async def test_a_clash_with_another_group_stores_nothing(net, load, row, cause):
    before = roster(net)
    with pytest.raises(UserError, match=f"row 3, .*{cause}"):
        await load(f"name,group,level,pin,phone\nZed Marsh,MARG,CQ\n{row}\n")
    await net.wait("1s")
    assert roster(net) == before


async def test_a_member_who_moves_to_another_group_is_still_the_same_member(net, load):
    otis = net.member("Otis").id
    await load("name,group,level,phone\nOtis Greer,MARG,FTM,434-555-0116\n")
    assert (net.member("Otis").id, net.member("Otis").group) == (otis, "MARG")


async def test_linked_accounts_and_columns_that_the_file_lacks_are_kept(net, load):
    before = roster(net)
    plan = await load(
        as_csv([["name", "slack", "telegram"], *([r[0]] for r in ROWS)]), group="SMRG", level="CQ"
    )
    assert roster(net) == before
    assert "Their stored group and level stand" in plan.notes[0]


async def test_an_emptied_cell_clears_its_field(net, load):
    plan = await load(SAMPLE.replace("DS CDO,005", ","))
    assert plan.describe() == ["Change  Elena Zúñiga: roles DS CDO -> none; pin 005 -> none"]
    assert net.member("Elena").roles == ()


async def test_two_members_may_swap_pins(net, load):
    await load(SAMPLE.replace("AO,001", "AO,002").replace("ACA,002", "ACA,001"))
    assert (net.member("Avery").pin, net.member("Bruno").pin) == ("002", "001")


async def test_a_new_surname_keeps_the_members_id_and_accounts(net, load):
    before = net.member("Noor")
    plan = await load(SAMPLE.replace("Noor Rahimi", "Noor Park").replace("U00000015", ""), remove=False)
    assert plan.describe() == ["Change  Noor Rahimi: name Noor Rahimi -> Noor Park"]
    assert (net.member("Noor Park").id, net.member("Noor Park").slack) == (before.id, before.slack)


async def test_a_newcomer_who_is_given_a_leavers_pin_inherits_nothing_else(net, load):
    plan = await load(without("Celia") + "Yara Novak,BRMRG,IC,,003,434-555-0130\n")
    assert [member.name for member in plan.removed] == ["Celia Marchetti"]
    assert net.member("Yara").slack == ""


async def test_a_member_who_comes_back_has_their_old_id_and_accounts(net, load):
    before = net.member("Noor")
    await load(without("Noor"))
    assert net.simulation.engine.roster[before.id].retired
    await load(SAMPLE.replace("U00000015", ""))
    assert net.member("Noor") == before


async def test_nobody_who_is_out_or_coming_or_holds_a_duty_is_removed(net, load):
    await net.play("Avery: /callout 333", "Noor: /callout enroute", "Rosa: yes")
    plan = await load(without("Avery", "Noor", "Rosa", "Tess"))
    assert [member.name for member in plan.removed] == ["Tess Marlowe"]
    reasons = {member.name.split()[0]: why for member, why in plan.kept}
    assert reasons["Noor"] == "is out on incident 1"
    assert reasons["Rosa"] == "has said yes to incident 1"
    assert reasons["Avery"].startswith("is AO")
    assert len(roster(net)) == 23


async def test_a_roster_with_no_alert_officer_or_administrator_is_pointed_out(load):
    plan = await load(without("Avery", "Bruno", "Wade"))
    assert "paged as alert officer" in plan.notes[0]
    assert "ADMIN" in plan.notes[1]
