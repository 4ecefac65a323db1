"""Finds what is left over in a clause once its phrases are known: strange words, negations and slips."""

from bot.language.clauses import Clause
from bot.language.senses import DELAYS, EXCUSES, HELPERS, STATES, VERBS, Sense, senses
from bot.language.spelling import may_be_a_refusal

# After one of these, unknown words are a detail of the writer's own trip: "bringing the drone".
_DETAILS = DELAYS - {Sense.LATE} | senses("worry remark promise passing harmless readying need call_me")
# Denying one of these says nothing against coming: "not bringing the dog".
_DENIABLE = _DETAILS | EXCUSES | STATES | VERBS | senses("errand decline time")
_BEFORE_THE_DENIED = HELPERS | senses("link vague")
_DENIED_BY_NO = VERBS | senses("available also unknown") | {None}
_INTERJECTIONS = senses("yes no courtesy ack")
_NOUNS = senses("be_there unknown vague luck name")


def strange_words(clause: Clause) -> list[str]:
    """The words of a clause that are neither known, nor names, nor part of a detail."""
    strange, detail = [], False
    for index, (sense, _, _, text) in enumerate(clause.phrases):
        placed = text == "after" or (index > 0 and text in ("from", "by"))
        personal = text == "am" or (sense is Sense.SELF and clause.sense_at(index + 1) is Sense.CAN)
        detail = (detail or placed or personal or sense in _DETAILS) and sense is not Sense.IS
        if sense is Sense.UNKNOWN and text[0].isalpha() and not (detail or clause.is_a_proper_noun(index)):
            strange.append(text)
    return strange


def has_a_stray_negation(clause: Clause) -> bool:
    """Whether some "not" denies nothing that is known, or a "no" runs into an answer."""
    answers = clause.senses & (STATES | VERBS | {Sense.CAN})
    for index, one in enumerate(clause.phrases):
        if one.sense is Sense.NO and answers and clause.sense_at(index + 1) in _DENIED_BY_NO:
            return True
        if one.sense is Sense.NOT:
            denied = clause.sense_at(clause.past(index + 1, _BEFORE_THE_DENIED))
            if denied not in _DENIABLE or clause.sense_at(index - 1) is Sense.COMING:
                return True
    return False


def has_a_slip(clause: Clause) -> bool:
    """Whether an unknown word may be a mistyped refusal."""
    return any(
        one.sense is Sense.UNKNOWN
        and may_be_a_refusal(one.text)
        and not (clause.is_a_proper_noun(index) and clause.sense_at(index - 1) is Sense.REMARK)
        for index, one in enumerate(clause.phrases)
    )


def is_chatter(clause: Clause) -> bool:
    """Whether a clause is about something other than the writer: "that is the right trailhead"."""
    opens = clause.sense_at(clause.past(0, _INTERJECTIONS))
    told_of = opens in _NOUNS and (clause.senses & senses("is past") or "are" in clause.words)
    talk = told_of or opens is Sense.OTHER or clause.senses & senses("talk relief")
    return bool(talk) and Sense.REMARK not in clause.senses
