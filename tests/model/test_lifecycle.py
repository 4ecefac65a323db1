from datetime import UTC, datetime
from itertools import product

import pytest

from bot.model.incident import Incident, Phase
from bot.model.lifecycle import PHASES, Transition, advance
from bot.model.refusal import Refused
from tests.rules.cast import GOING

ARRIVALS = ("enroute", "onscene", "homeward", "home")


@pytest.mark.parametrize(("phase", "step"), list(product(Phase, Transition)))
def test_a_step_follows_the_table_or_is_refused_and_changes_nothing(phase, step):
    incident = Incident(id=1, number=1, opened_at=datetime(2026, 3, 14, tzinfo=UTC), phase=phase)
    if (phase, step) in PHASES:
        advance(incident, step)
    else:
        with pytest.raises(Refused, match=f"Cannot {step} on incident 1: "):
            advance(incident, step)
    assert incident.phase is PHASES.get((phase, step), phase)


def test_an_incident_can_close_from_every_phase_and_only_reopening_leaves_closed():
    assert all(
        PHASES[phase, Transition.CLOSE] is Phase.CLOSED for phase in Phase if phase is not Phase.CLOSED
    )
    assert [step for phase, step in PHASES if phase is Phase.CLOSED] == [Transition.REOPEN]


async def test_a_report_of_where_someone_is_gets_recorded_from_every_place(net):
    await net.play(*GOING)
    for before, after in product(ARRIVALS, repeat=2):
        await net.play(f"Noor: /callout {before}", f"Noor: /callout {after}")
        assert net.responder("Noor").place.replace(" ", "") == after
