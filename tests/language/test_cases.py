from collections import Counter

import pytest

from tests.language.cases import actual, expected, is_harmful, load, outcome

SETS = {name: load(name) for name in ("members", "groups")}
KINDS = sorted({(name, case["kind"]) for name, cases in SETS.items() for case in cases})
TARGETS = {
    "everyday": 0.95,
    "other team": 0.90,
    "messy": 0.85,
    "messy groups": 0.80,
    "in context": 0.85,
}


@pytest.mark.parametrize(("name", "kind"), KINDS)
def test_every_labelled_reply_of_a_kind_is_read_exactly(name, kind, conference):
    cases = [case for case in SETS[name] if case["kind"] == kind and not case.get("asked")]
    misread = [case["text"] for case in cases if actual(case, conference.training) != expected(case)]
    assert misread == []


def test_a_reply_that_is_beyond_the_rules_is_asked_about_and_never_recorded_wrongly(conference):
    cases = [case for cases in SETS.values() for case in cases if case.get("asked")]
    assert cases
    assert [case["text"] for case in cases if is_harmful(case, conference.training)] == []


def test_every_labelled_report_of_travel_is_read_exactly(conference):
    assert [case["text"] for case in load("news") if outcome(case, conference.training) != "exact"] == []


@pytest.mark.parametrize(("batch", "least"), TARGETS.items())
def test_messages_that_the_rules_were_not_fitted_to_are_read_no_worse(batch, least, conference):
    found = Counter(outcome(case, conference.training) for case in load("held_out") if case["kind"] == batch)
    assert found["exact"] >= least * found.total() > 0
    assert max(found["wrong"], found["wrong time"]) < 0.01 * found.total()
