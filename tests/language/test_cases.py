import pytest

from tests.language.cases import actual, expected, is_harmful, load

SETS = {name: load(name) for name in ("members", "groups")}
KINDS = sorted({(name, case["kind"]) for name, cases in SETS.items() for case in cases})


@pytest.mark.parametrize(("name", "kind"), KINDS)
def test_every_labelled_reply_of_a_kind_is_read_exactly(name, kind, conference):
    cases = [case for case in SETS[name] if case["kind"] == kind and not case.get("asked")]
    misread = [case["text"] for case in cases if actual(case, conference.training) != expected(case)]
    assert misread == []


def test_a_reply_that_is_beyond_the_rules_is_asked_about_and_never_recorded_wrongly(conference):
    cases = [case for cases in SETS.values() for case in cases if case.get("asked")]
    assert cases
    assert [case["text"] for case in cases if is_harmful(case, conference.training)] == []


@pytest.mark.parametrize(("key", "target"), [("status", 0.95), ("counts", 0.94)])
def test_replies_the_rules_were_not_fitted_to_are_read_no_worse(key, target, conference):
    cases = [case for case in load("held_out") if key in case]
    right = sum(actual(case, conference.training) == expected(case) for case in cases)
    assert right / len(cases) >= target
    assert [case["text"] for case in cases if is_harmful(case, conference.training)] == []
