"""Finds the words that govern a time: its cue ("leaving") and its link ("by")."""

from typing import NamedTuple

from bot.language.clauses import Clause
from bot.language.mentions import DAY, TIME
from bot.language.spelling import words
from bot.language.tokens import phrase

PLACE = """(?:the )?(?:base(?: camp)?|scene|site|staging(?: area)?|icp|cp|command(?: post)?|trailhead|search|
    rendezvous|location|rv|meeting point|callout)"""

_CUES = {
    # The time of something other than the writer's going.
    "foreign": """know|call|text|confirm|check(?! in)|checking|(?<!eta )update|decide|answer|tell|ask|
        back to you|hear|sunset|closes|closed|opens|briefing|starts|started|begins|said|was|were|left|
        departed|sent|since|last seen|missing|dark|rain|snow|storm|instead of|rather than|polling|numbers|
        count|woke|been|ate|paged?|flight|figure""",
    "end": r"""(?:have|has|need|needs|must|got)(?: to)? (?:\w+ )?(?:leave|go|gone|home|back|out|done|off|
        stop|bail|quit|split|head \w+|return|wrap up|released|clear|at work|cut out|take off|finished)|
        hard (?:stop|out)|pumpkin|cut ?off|drop dead|^out(?= by| at)|^end|^returning|must be""",
    "home": "back home",
    "off": r"""(?:get|gets|getting|am|be|is) (?:off|out of \w+|out(?= at)|done|home|back)
        (?: work| shift| duty)?|off(?: work| shift| duty)?|
        (?:ends|is over|finishes|gets out|lets out|is done)|finish(?:ing)?|done|clock out|
        (?<!should )land(?! at| on)|
        back(?: in town)?|wraps? up|out of (?:work|class)|after (?:work|my shift|class|dinner)|
        (?:kids?|baby) (?:are|is|go|goes) (?:down|asleep|in bed|to bed)|
        (?:\w*sitter|nanny|relief|wife|husband|partner) (?:arrives|gets here|comes|shows up)""",
    "moving": r"""(?:leaving|heading \w+|rolling(?: out)?|departing|out the door)(?: \w+){0,2} now|just left|
        on (?:my|the|our) way|en route|inbound|underway""",
    "eta": "eta|arriv(?:e|es|al|ing)",
    "there": f"""(?:get(?:ting)? |touch(?:ing)? down )?(?:at|to|on|reach|make|hit) {PLACE}|^base|
        (?:make it |getting )?there|(?:get to|join|reach) you|(?:turn|roll|pull|show)(?:ing)? up|
        (?:pull|roll)(?:ing)? into(?: the \\w+)?|(?<=should )land|see (?:you|yeah|everyone)|
        meet (?:you|everyone)|show up|be in(?!$)|be here|(?:pull|roll|get)(?:ing)? in(?!$)|
        expect(?: me| us| them)?|plan on (?:me|us)|
        puts (?:me|us)|aiming|shooting|targeting|look for me|(?<=can )report|
        (?<=will )report|(?:check in|land) (?:at|on) {PLACE}|
        (?:gps|waze|maps|google|nav) (?:says|shows|has me)|with you""",
    "leave": f"""(?:etd|leave|leaves|leaving|depart(?:s|ing|ure)?|roll(?:s|ing)?(?: out)?|heads out|
        head(?:ing)? (?:out|over|in(?!$)|up|down|off|that way|your way|there|to {PLACE})|heading|
        out the door|(?:getting on|on|hit|hitting) the road|
        wheels (?:up|rolling)|set(?:ting)? (?:out|off)|
        tak(?:e|ing) off|get going|(?:get|be) (?:moving|mobile)|out of here|
        (?:hop|jump|get)(?:p?ing|ting)? in the (?:car|truck)|pull(?:ing)? out|
        launch(?:ing)?|start driving)(?: (?:for|to) {PLACE})?""",
    "stay": "stay|staying|remain|last|commit|give you|yours",
    "free": """available|availability|free|ready|good(?: to go)?|open|start|starting|deploy|go|help|respond|
        do a shift|do|possible|window|join|get away|clear|can work|search|can|could|able|works(?= for)|
        in(?= (?:from|after|until|for))""",
    "coming": "come|coming|make it|make that|responding|going|driving",
    "busy": """work|working|shift|class|busy|tied up|stuck|meeting|dinner|on call|on duty|away|out of town|
        kids|babysitting|appointment|wedding|booked|occupied|committed|church|school|game""",
    "need": "need|give me|take me|takes|(?<=will )take|(?<=should )take",
}
_CUE = phrase("|".join(f"(?P<{name}>{pattern})" for name, pattern in _CUES.items()))
_VAGUE = words(
    """about like maybe probably possibly hopefully say just only approx est estimated close closer to the a
    next another under less than little bit at least sometime somewhere anywhere anytime any time right
    shortly more now is be will should would of on still"""
)
LINKS = words("at by in within for after from until through before past between")
FILLER = (
    _VAGUE
    | LINKS
    | words(
        f"""yes yeah no not ok sure i am we are and it then sorry copy roger so or out ish tops max thanks
        latest earliest please all later sooner earlier make that actually says have got _count _level
        {DAY} {TIME}"""
    )
)
_SPELLED_LINKS = (
    (phrase("no later than|nlt"), "by"),
    (phrase("(?:no|not) (?:sooner|earlier) than"), "after"),
    (phrase("(?:later than|beyond)$"), "past"),
    (phrase("(?:sooner|earlier) than$"), "before"),
    (phrase("(?:as of|starting|beginning)(?: at| about)?$"), "from"),
    (phrase("(?:up to|now to|_day to|^to|available now|(?:until|through|to) _day(?: at)?)$"), "until"),
)


class Cue(NamedTuple):
    name: str
    start: int
    end: int


def last_cue(clause: Clause, floor: int, at: int) -> Cue:
    """The cue that governs the words before `at`. Its name is empty if there is none."""
    text = clause.between(floor, at)
    best = Cue("", floor, floor)
    for match in _CUE.finditer(text):
        start = floor + text.count(" ", 0, match.start())
        cue = Cue(str(match.lastgroup), start, start + match[0].count(" ") + 1)
        if cue.name == best.name == "there":
            best = cue._replace(start=best.start)
        elif not _governs(best, cue, clause):
            best = cue
    return best


def _governs(first: Cue, second: Cue, clause: Clause) -> bool:
    """Whether the first cue outranks the second: "leaving work at 6" is about leaving, not work."""
    gap = set(clause.words[first.end : second.start + 1])
    if first.name in ("leave", "eta", "moving", "off", "end", "there") and second.name in (
        "busy",
        "free",
        "coming",
    ):
        return not gap & {"i", "and", "can", "available", "free", "good"}
    if (first.name, second.name) == ("end", "there"):
        return not gap & {"i", "and", "will", "can"}
    return (first.name, second.name) in (("eta", "there"), ("eta", "need"), ("foreign", "busy"))


def link_before(clause: Clause, floor: int, at: int) -> str:
    before = clause.between(floor, at)
    for pattern, link in _SPELLED_LINKS:
        if pattern.search(before):
            return link
    for back in range(at - 1, floor - 1, -1):
        word = clause.words[back]
        if word in LINKS and clause.words[back + 1] != "least":
            return {"through": "until", "within": "in"}.get(word, word)
        if word not in _VAGUE and word != DAY:
            break
    return ""
