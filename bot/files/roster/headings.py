"""What the headings of people's rosters and of other systems' exports mean."""

import re
from functools import lru_cache

from bot.model.phrases import fold

# Where a file has two headings of one kind, the one listed first is read.
_SPELLINGS = {
    "name": "name, full name, real name, last first, name last first, last name first name, first last,"
    " first and last name, names, member, volunteer, responder, person, searcher",
    "first": "first name, first, given name, forename, fname, given",
    "middle": "middle name, additional name",
    "last": "last name, last, family name, surname, lname",
    "handle": "display name, username",
    "group": "group, group name, team, team name, unit, home unit, squad, organization, organisation, org,"
    " affiliation, agency",
    "level": "level, training level, cert level, certification level, qualification level, cert,"
    " certification, training, qualification, qual, lvl, rating, rank",
    "roles": "roles, role, role s, duties, duty",
    # Lists in which a group, a level and roles may stand among other things.
    "labels": "groups, labels, group membership, teams, tags, certs, certifications, qualifications, quals,"
    " position, positions",
    "pin": "pin, pin code, pager pin, pins",
    "mobile": "mobile, cell, mobile phone, cell phone, phone mobile, phone cell, cellular, mob, cell ph, sms,"
    " text, mobile tel",
    "phone": "phone, telephone, tel, ph, phones, contact phone, contact number, contact no, phone 1, phone 2",
    "home": "home phone, phone home, home tel, landline, evening phone",
    "work": "work phone, phone work, business phone, office phone, day phone",
    "email": "email, mail, emails, email 1, contact email, home email, work email, email 2",
    "slack": "slack id, slack user id, slack, slack user",
    "account": "userid",
    "telegram": "telegram id, telegram user id, telegram chat id, telegram",
    "pager": "pager url, pager",
    "skills": "skills, skill, specialties, specialities, specialty, special skills",
    "birth_year": "birth year, year of birth, year born, yob, born, date of birth, birth date, dob",
    "gdo_order": "gdo order, gdo callout order, callout order, call order, gdo priority",
    "status": "status, operational status, membership status, active, operational",
}
_MEANINGS = {
    spelling.replace(" ", ""): (key, rank)
    for key, spellings in _SPELLINGS.items()
    for rank, spelling in enumerate(spellings.split(","))
}
_FILLER = frozenset(
    ("number", "no", "num", "nr", "address", "addr", "member", "members", "volunteer", "primary", "main")
) | {"personal", "preferred", "current", "highest", "sar", "your", "optional", "required"}
_KEYWORDS = {"cell": "mobile", "telephone": "phone", "role": "roles"} | {
    kind: kind for kind in ("mobile", "phone", "email", "level", "pin", "roles", "group")
}
_ABOUT_IT = {
    "carrier",
    "provider",
    "type",
    "label",
    "ext",
    "extension",
    "date",
    "expires",
    "verified",
    "ok",
} | {"notes", "pager", "access", "blood", "age", "fitness", "medical", "leader"}
# Google Contacts numbers its pairs: "Phone 1 - Label", "Phone 1 - Value".
_NUMBERED = re.compile(r"(phone|email)([0-9]{1,2})(value|label|type)")
# A remark in brackets is ignored unless it makes the column somebody else's.
_ANOTHER_PERSON = re.compile(r"\b(emergency|ice|kin|spouse|partner|parent|guardian|old|former|fax)\b")


@lru_cache(maxsize=1024)
def meaning(heading: str) -> tuple[str, int] | None:
    """A heading's kind, and its rank among headings of that kind."""
    folded = fold(heading)
    # "Member #" is a membership number, not the member.
    if _ANOTHER_PERSON.search(folded) or (folded in ("member", "volunteer") and "#" in heading):
        return None
    if folded == "contact" and "#" in heading:
        folded = "contact number"
    if numbered := _NUMBERED.fullmatch(folded.replace(" ", "")):
        kind = numbered[1] if numbered[3] == "value" else f"{numbered[1]} label"
        return kind, 100 + int(numbered[2])
    for words in (folded.split(), fold(heading.partition("(")[0]).split()):
        for kept in (words, [word for word in words if word not in _FILLER]):
            if found := _MEANINGS.get("".join(kept)):
                return found
    return _by_keyword(folded.replace("e mail", "email").split())


def _by_keyword(words: list[str]) -> tuple[str, int] | None:
    """Guess the kind of an unlisted heading, such as "ASRC Level" or "Cell/Text", from its words."""
    kinds = {_KEYWORDS[word] for word in words if word in _KEYWORDS}
    if "mobile" in kinds:
        kinds.discard("phone")
    if len(kinds) == 1 and len(words) <= 4 and _ABOUT_IT.isdisjoint(words):
        return kinds.pop(), 200
    return None


def recognise(heading: str) -> str | None:
    found = meaning(heading)
    return found[0] if found else None
