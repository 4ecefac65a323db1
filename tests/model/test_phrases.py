import pytest

from bot.model.phrases import LONGEST, shortened

POSITIONS = [
    "38.55130, -78.31420",
    "17S QC 34012 70440",
    "17SQC3401270440",
    "N38 33.078 W78 18.852",
    "38\u00b033'05\"N 78\u00b018'51\"W",
]


@pytest.mark.parametrize("position", POSITIONS)
def test_a_position_stays_whole_wherever_the_cut_falls(position):
    for before in [*range(LONGEST // 2 - 15, LONGEST // 2 + 3), 400]:
        text = shortened(f"{'a ' * before}{position} then {'more words ' * 60}")
        assert position in text
        assert len(text) < LONGEST + 90


async def test_what_a_text_leaves_out_is_on_the_board(net):
    [page] = (await net.say("Avery", f"/callout 333 Overdue hiker. {'More words. ' * 60}Red jacket")).to(
        "Otis"
    )
    assert "Red jacket" not in page.text
    assert "Wait for GO" in page.text
    assert (await net.say("Otis", "BOARD")).saying("Red jacket")
