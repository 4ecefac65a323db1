"""The 25 conference codes, and which fields each is written with."""

from typing import NamedTuple


class Code(NamedTuple):
    meaning: str
    # v incident digit, y callback number, z sender's PIN. The code itself, x, is always written.
    fields: str


CODES = {
    "000": Code("Disregard previous page", "z"),
    "100": Code("Alert officer needed", "yz"),
    "101": Code("Previous page handled", "z"),
    "102": Code("Incident commander needed", "vyz"),
    "103": Code("Area command authority needed", "yz"),
    "104": Code("Conference dispatch officer needed", "yz"),
    "105": Code("New dispatch phone", "y"),
    "106": Code("Dispatch supervisor needed", "yz"),
    "111": Code("Notification", "vy"),
    "123": Code("Test", "y"),
    "222": Code("Alert", "vy"),
    "331": Code("Overhead team", "vy"),
    "332": Code("Quick response team", "vy"),
    "333": Code("Full callout", "vy"),
    "441": Code("Status 1 find", "vy"),
    "442": Code("Status 2 find", "vy"),
    "443": Code("Status 3 find", "vy"),
    "444": Code("Turn around", "vy"),
    "445": Code("Incident suspended", "vy"),
    "551": Code("Base, call", "vyz"),
    "552": Code("Dispatch, call", "yz"),
    "553": Code("En route, call dispatch", "vy"),
    "554": Code("Group dispatch, call the CDO", "y"),
    "888": Code("Dispatch closed", "y"),
    "999": Code("Disaster", "y"),
}

LEVEL_CODES = ("111", "222", "331", "332", "333")
FIND_CODES = ("441", "442", "443")


def is_group_code(field: str) -> bool:
    return len(field) == 3 and "600" <= field <= "799"


def is_pin(field: str) -> bool:
    return len(field) == 3 and "001" <= field <= "099"
