"""Phone numbers: stored as E.164, shown as people dial them."""

from functools import lru_cache


@lru_cache(maxsize=8192)
def read_phone(text: str, region: str = "US") -> str | None:
    """The number in E.164, or None. A provider's prefix such as `rcs:` is ignored."""
    import phonenumbers  # Slow to load, and several commands read no number.

    try:
        number = phonenumbers.parse(text.rpartition(":")[2], region)
    except phonenumbers.NumberParseException:
        return None
    # A seven-digit local number counts as "possible" but cannot be dialled from a gateway.
    if phonenumbers.is_possible_number_with_reason(number) != phonenumbers.ValidationResult.IS_POSSIBLE:
        return None
    return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)


def ten_digits(phone: str) -> str | None:
    """The number as a pager shows it. Only North American numbers have that form."""
    return phone[2:] if phone.startswith("+1") and len(phone) == 12 else None


def show_phone(phone: str) -> str:
    digits = ten_digits(phone)
    return f"{digits[:3]}-{digits[3:6]}-{digits[6:]}" if digits else phone


def name_and_phone(name: str, phone: str) -> str:
    return f"{name} ({show_phone(phone)})" if phone else name
