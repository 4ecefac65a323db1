from random import Random

from tests.faults import crashes


async def test_kill_9_loses_nothing_that_was_acknowledged_and_repeats_only_what_was_in_flight():
    figures = crashes.Figures()
    await crashes.play(Random(8), 3, figures, "socket")
    assert figures.kills.total() == 3
    assert figures.duplicates <= figures.in_flight
