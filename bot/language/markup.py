"""Strips what is not the writer's own words: markup, quotations and signatures."""

import html
import re
import unicodedata

_PLAIN = str.maketrans(
    dict.fromkeys("\u2018\u2019\u02bc`\u00b4", "'")
    | dict.fromkeys("\u201c\u201d\u201e\u00ab\u00bb", '"')
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2212", "-")
    | dict.fromkeys("\r\u2028\u2029", "\n")
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\ufe0f\ufeff\u00ad", "")
    | {"\u2014": " \u2014 ", "\u00d7": " x ", "\u00bd": " 1/2", "\u00bc": " 1/4", "\u00be": " 3/4"}
)
_SLACK_EMOJI = {
    "\u2705": ("white_check_mark", "heavy_check_mark", "ballot_box_with_check", "raising_hand"),
    "\u274c": ("x", "no_entry", "no_entry_sign", "-1", "thumbsdown", "no_good"),
    "\U0001f44d": ("+1", "thumbsup", "ok_hand"),
    "\U0001f937": ("shrug", "man-shrugging", "woman-shrugging"),
}
_EMOJI = {name: emoji for emoji, names in _SLACK_EMOJI.items() for name in names}
_SHORTCODE = re.compile(
    r"(?<![^\W_]):([a-z][a-z0-9_+-]{0,40}|[+-]1|100):|(?<=[a-z]):([a-z_+1-]{2,40}):(?!\S)"
)
_ANGLED = re.compile(r"<(@|#|!|tel:|mailto:|https?:)([^<>|\n]{0,400})(?:\|([^<>\n]{0,200}))?>")
_STRUCK = re.compile(r"(?<!\S)~[^\s~](?:[^~\n]{0,80}[^\s~])?~(?!\w)")
_QUOTED = re.compile(r'"[^"\n]{0,600}"')
_FOOTER = re.compile(
    r"^ {0,8}(?:--+|__+) {0,8}$|^on .{5,120} wrote:|^-+ ?original message"
    r"|^from: .{0,80}(?:@|\n(?:date|sent):)"
    r"|\b(?:sent (?:from|via|with|using) (?:my|a|an|the|yahoo|gmail|outlook|mail|proton|siri"
    r"|zoleo|inreach|spot)"
    r"|get outlook for|this (?:e-?mail|message|communication) (?:is confidential|may contain|and any)"
    r"|confidentiality notice)\b",
    re.IGNORECASE | re.MULTILINE,
)
_SIGN_OFF = re.compile(r"(?:thanks|thank you|thx|regards|best|best regards|cheers|sincerely|v/r|73),", re.I)


def plain(text: str) -> str:
    """One spelling for each mark, and Slack's markup as the words that it shows."""
    text = unicodedata.normalize("NFKC", text.replace("\r\n", "\n").translate(_PLAIN))
    text = _ANGLED.sub(_unangled, text)
    text = _SHORTCODE.sub(lambda code: f" {_EMOJI.get(code[1] or code[2], chr(0x1F642))} ", text)
    # Bounded, because html.unescape turns a numeric entity of any length into an integer.
    text = re.sub(r"&#?\w{2,6};", lambda entity: html.unescape(entity[0]), text).translate(_PLAIN)
    return _STRUCK.sub(" ", text).replace("*", " ").strip()


def _unangled(match: re.Match[str]) -> str:
    if match[1] == "@":
        return f"@{match[3] or match[2]}"
    # A phone links anything that looks like a number, "1830-1900" included.
    return (match[3] or match[2]) if match[1] == "tel:" else " "


def is_a_thumbs_up(text: str) -> bool:
    return bool(re.fullmatch("\U0001f44d[\U0001f3fb-\U0001f3ff]?", plain(text)))


def own_lines(text: str) -> list[str]:
    """The lines of a plain text without what they quote, and without a marked signature."""
    text = re.sub(r"(?i)\A(?:(?:from|to|date|sent|subject): .*\n)+", "", text)
    if footer := _FOOTER.search(text):
        text = text[: footer.start()]
    unquoted = _QUOTED.sub(" , ", text)
    if any(character.isalnum() for character in unquoted):
        # 'Put me down as "yes"' quotes nobody.
        text = _QUOTED.sub(lambda quote: quote[0] if " " not in quote[0] else " , ", text)
    lines = [line.strip() for line in text.split("\n")]
    lines = [line for line in lines if line and not re.match(r"(?i)>(?! ?\d+ ?(?:h|min))|you wrote:", line)]
    signed = (at for at, line in enumerate(lines) if at and _SIGN_OFF.fullmatch(line))
    return lines[: next(signed, None)]
