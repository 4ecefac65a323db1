"""Recognises what a phone wrote by itself: reactions and auto-replies."""

import re

_EMOJI = r"(?:[^\w\s\"',.!?-]{1,8}|![!?]|:[\w+-]{1,40}:)"
_THING = r"(?:[\"']|an? (?:image|photo|message|attachment|movie|video|sticker|link|location)\W*$)"
_REACTION = re.compile(
    rf"(?:\w{{1,20}} ){{0,2}}(?:liked|loved|disliked|laughed at|emphasi[sz]ed|questioned):? ?{_THING}"
    rf"|(?:\w{{1,20}} ){{0,2}}reacted\b.{{0,40}}?(?:\bto |\bwith |: ?)(?:{_THING}|your message|{_EMOJI})"
    rf"|(?:removed|added) .{{1,40}}? (?:from|to) {_THING}"
    rf"|{_EMOJI} (?:to|from|at) [\"']"
    r"|(?:le gust\u00f3|le encant\u00f3|a aim\u00e9|a ador\u00e9) \""
)
_ANNOUNCED = re.compile(
    r"\bauto(?:matic|mated)?[ -]?(?:reply|replied|response|responder|message|text)\b"
    r"|[\[(]auto[\])]|^delivery status|\breply yes to confirm|\bsent from my watch"
    r"|\b(?:vacation|away|absence) (?:responder|reply|message|notice)\b"
    r"|^\W{0,3}(?:out of (?:the )?office|ooo)(?: reply| message)? ?[:\])]"
    r"|\b(?:driving focus|driving mode|drive mode|drivemode|do not disturb while driving)\b"
    r"|\b(?:with|have|has) (?:\w+ )?(?:focus|do not disturb) (?:is )?(?:turned )?on\b"
    r"|\bnotifications (?:are )?(?:silenced|muted|paused)|\bnot receiving notifications"
    r"|\b(?:reply|text|send) \W?urgent\b"
    r"|\bsent (?:from|by|via) (?:my )?(?:car|vehicle|android auto|carplay)\b"
    r"|\b(?:number|mailbox|inbox|line) (?:is not|is no longer|isn't) (?:monitored|in service)"
    r"|\bmessage blocking is active|\b(?:unable to|does not|cannot) (?:receive|accept) (?:text|sms)"
    r"|\byou(?: have|'ve) (?:successfully )?been (?:un|re-?)subscribed|^free msg\b|^undeliverable\b"
    r"|\b(?:delivery|message) (?:has )?fail(?:ed|ure)\b|\b(?:could not|couldn't) be delivered"
    r"|\b(?:recipient|subscriber|wireless customer) (?:is )?(?:not available|unavailable|unreachable)"
    r"|\bthank(?:s| you) for (?:your (?:e-?mail|message)|contacting)\b.{0,80}\b(?:office|away|get back)"
    r"|\bout of (?:the )?office\b.{0,120}\b(?:limited access|(?:up)?on my return|when i return|immediate)"
)
_DRIVING = re.compile(r"\b(?:driving|behind the wheel)\b")
_LATER = re.compile(
    r"\b(?:see|read|get|respond to|reply to|answer) your (?:message|text)|\bget back to you\b"
    r"|\b(?:can'?t|cannot|unable to) (?:text|reply|talk|answer|respond (?:right )?now)\b"
    r"|\b(?:will|i'll) (?:reply|respond|text you back) (?:when|once|later|as soon|after)"
)
# Probably a machine's, but a person could have typed it.
_CANNED = re.compile(
    r"^(?:liked|loved|disliked|laughed at|emphasi[sz]ed|questioned|reacted)\b|\bout of (?:the )?office\b"
    r"|\bleave a message\b|\b(?:on|upon) my return\b"
    r"|\bthank(?:s| you) for (?:your (?:e-?mail|message|text|note)|reaching|texting|contacting|writing)"
    r"|\b(?:will|'ll) (?:respond|reply|get back to you|return your \w+)(?: to (?:you|your \w+|\w+s))? "
    r"(?:when i (?:return|get back|am back|'m back|can)|as soon as (?:possible|i can)|after|later)"
    r"|\byour (?:message|text) (?:has|was)\b|\b(?:take|answer) (?:your )?(?:messages?|calls?) (?:right|at)"
    r"|\bto (?:texts|messages|calls)\b|\blimited (?:cell|phone|e-?mail)"
    r"|^sorry,? (?:i'm )?in a meeting\W*(?:$|sent )"
    r"|\breply stop\b|\baway from (?:my|the) (?:phone|desk|office)|\b(?:limited|no) access to"
    r"|\bfor (?:\w+ ){0,2}(?:urgent|immediate)\b|\bin my absence\b"
    r"|\bnot (?:be )?(?:checking|monitoring|reading) (?:my )?(?:messages|e-?mails?|texts)"
    r"|(?:\bwill|'ll) (?:reply|respond to your)\b|\bsent by\b|\bplease try (?:again|back)"
    r"|\b(?:slow|delayed) (?:to|in) (?:respond|reply)|\byour (?:message|text|e-?mail) will\b"
    r"|^busy\b.{0,20}\btext (?:you )?back"
    r"|\b(?:can'?t|cannot|unable to) (?:look at|check|use|get to|come to|answer) (?:my|the) phone"
    r"|\b(?:person|number|user|party) you (?:are|have|were)\b"
    r"|\bdo not disturb\b|^\W*(?:driving\W*$|i'm driving\W*sent from)|\bin a meeting\W*(?:i'll|will) "
)
# No phone knows these things, so a person wrote them, even through the car's dictation.
_HUMAN = re.compile(
    r"\b(?:eta|omw|base|scene|en ?route|on (?:my|the) way|responding|make it|count me|i'm in"
    r"|min(?:ute)?s? out|be there|callout|can(?:'?t)? (?:go|come|help)|heading|leaving|not sure)\b"
    r"|^(?:yes|no|y|n|maybe|yep|nope)\b"
)


def is_automatic(plain: str) -> bool:
    text = " ".join(plain.lower().split())
    if _REACTION.match(text):
        return True
    machine = _ANNOUNCED.search(text) or (_DRIVING.search(text) and _LATER.search(text))
    return bool(machine) and (not _HUMAN.search(text) or "(auto)" in text)


def is_canned(plain: str) -> bool:
    """Whether the text is too like an auto-reply to count as an answer. The writer is still asked."""
    text = " ".join(plain.lower().split())
    return bool(_CANNED.search(text)) and not _HUMAN.search(text)


def is_reaction(text: str) -> bool:
    """Whether a text is a phone's "Liked ...", which only quotes the bot's own words."""
    return bool(_REACTION.match(text))
