"""The words in which people answer, sorted by what they do in a sentence. All are in standard spelling.

Only the verb is listed. Its subject, tense and denial are read from the words before it.
"""

import re
from functools import cache

from bot.language.cues import PLACE
from bot.language.tokens import phrase

_NEXT = """_day|_time|_person|_phone|as of|i|we|sorry|thanks|eta|etd|now|right now|too|again|after|until|
    through|for (?:this|_day|_time|it|sure|now|me|you|about|a (?:few|while|bit)|
    the (?:search|callout|duration|rest|next))|this (?:time|one|round|go)|on this|
    at (?:_time|all|this|the moment|about)|(?:in|by|from|between) (?:_time|about|like|now)|and|or|see you|
    leaving|heading|on my way|en route|will|can|not|just|good luck|unfortunately|sadly|guys|folks|as well|
    anymore|either|all|due|be there|got|have|need|out of|at work|working|stuck|sick|later|soon|anytime|
    any time|whenever|asap|immediately|right away|starting|once|when|as soon|yet|only|lol|my|bringing|
    grabbing|getting|packing|should|maybe|probably|hope|no problem|must|arriving|departing|available|free|
    good (?:through|until|after)|there (?:by|at|in|about)|at base|on scene|out the door"""


def _done(*more: str) -> str:
    """What may follow a phrase that is complete. It tells "I'm in" from "I'm in Ohio"."""
    return rf"(?=$| (?:{'|'.join((_NEXT, *more))})(?!\S))"


_DONE = _done()
_THIS = "(?:this|that|the)(?: one| search| callout| call out| call| mission| time| incident)?"
_TOWARD = f"""(?:out|over|in|up|down|there|that way|your way|that direction|
    (?:straight |over |up |out |down )?(?:to|for|towards?) {PLACE})"""
_HOW = "with|from|via|straight|direct|directly|about|as|pov|solo|to (?:help|search|you|incident)|then|shortly"
_GOING = _done(_HOW, f"(?:to|at) {PLACE}", "before|past|within|momentarily|in a|any|on _day|on time")
_AWAY = _done("with|in|at|on|for|from|visiting|this|right")

# Sayings that hold a yes, a no or a maybe and mean none of them.
_IDLE = r"""no (?:problems?|probably|worries|sweat|doubt|rush|need|later|sooner|earlier)|not a problem|
    oh no|in (?:and|or) out|(?:count me in|i am in|sign me up) (?:for )?(?:the )?next (?:time|one)|
    can not (?:wait(?! to (?:get|be) there)|say no|stay|talk|text|believe)|yes or no|feel free|
    (?:maybe |hopefully |(?:will |can )?(?:catch|get|make|see|help|come|go|do) (?:you )?(?:on )?)?
    (?:the )?next (?:time|search)|(?:maybe|hopefully) (?:the )?next (?:one|callout)|
    (?:no idea|not sure|not know|unsure)(?: yet)? (?:of |about |on |exactly ){0,2}(?:my |the |an |
    exact ){0,2}(?:eta|where|how|what|which|who|why|when i (?:will|get)|timing|time)|
    (?<=eta )(?:is )?(?:unknown|tbd|unsure|uncertain|not sure)|
    depend(?:s|ing) on (?:the )?(?:traffic|roads?)|
    (?:might|may|probably|maybe)(?: will)?(?: be)?(?: running)?(?: a)?(?: \w+){0,2}
    (?:[ ]late| later than| sooner| earlier| less)|no reason (?:i can not|not to)|no no(?= i am (?!not))|
    ready when you are \w+|come on|go get|go team|going on|coming up on|
    (?:responding|available|en route|inbound) (?:units?|teams?|members?|crews?|folks|people|personnel)"""

_RESERVE = """(?:as (?:a )?)?last resort|(?:as|be|me) (?:a |your |the )?(?:backup|back up|reserve|alternate)|
    in a pinch|(?:on|can|will) stand by|standing by|in reserve|pencil me in|rather not|prefer not|
    ^back ?up(?= only|$)"""

_MAYBE = rf"""not (?:a|saying) (?:definite |hard |firm )?(?:no|yes)|not (?:rul|count)\w* \w+ out|
    (?:maybe|possibly|probably|likely|hopefully|potentially)(?: not| yes| so| no)?
    (?=$| (?:_day|_time|later|after|in|at|by|from|about|for|i|we|depend\w+|need|have|waiting|checking|let|
    not sure|eta|will (?:know|let|confirm|check))(?!\S))|tentative(?:ly)?(?: yes)?|unsure|uncertain|
    undecided|still (?:deciding|thinking)|(?<=there is )a chance(?=$| i )|
    (?:need|have) to (?:find|get|arrange|line up) (?:\w+ ){{1,3}}first|doubtful|unlikely|iffy|questionable|
    tbd|^unknown|^possible|(?<=is )possible$|(?<=am a )(?:possible|probable)|a possibility|
    toss up|coin (?:flip|toss)|long shot|on the fence|up in the air|
    not (?:\w+ |100 % )?(?:sure|certain|positive|confirmed|decided)|not know(?! (?:him|her|the|that))|
    no idea(?= yet| if)|not 100|too (?:soon|early) to (?:say|tell|know)|hard to (?:say|tell)|
    can not (?:say|promise|commit(?! to this| _day)|confirm|guarantee|tell)|no (?:promises|guarantees?)|
    depends?|depending|dependent|pending|contingent|subject to|could be$|could go either way|
    (?:let you(?: all| guys)?|will|should) know|(?:will|to) (?:confirm|advise|decide|see$)|get back to you|
    keep you posted|figure (?:it|this|things) out|sort(?:ing)? (?:out|something)|
    (?:to|me|will|must) (?:check|ask|see|clear it|run it|talk|look)
    (?=$| (?:with|on|my|at|if|about|what|whether|how|first|by|to my|work|the (?:wife|boss))(?!\S))|
    (?:checking|asking)(?=$| (?:with|on|my|if|at home|now|work|schedule|the (?:wife|boss))(?!\S))|
    (?:seeing|see|find(?:ing)? out|figuring out) (?:if|whether|what i)|
    (?:working on|looking for) (?:it|getting|finding|a (?:sitter|swap|sub)|childcare|coverage|cover)|
    trying to (?:get|find|arrange|swap|clear|line|move|figure|work|rearrange|sort|switch)|
    waiting (?:to (?:hear|see|find)|on|for)(?! (?:you|directions|base|instructions|the go|a go|word|
    orders))|(?:will|can) try|do my best|(?:i )?(?:think|hope) so|not think so|(?:i )?doubt (?:it|that)|
    (?:might|may)(?: not)?(?: be(?: able(?: to)?)?| work)?{_DONE}(?! not)|(?:might|may)(?: not)? be able|
    (?:small|slim|good|decent|some|outside|%|percent) (?:chance|sure)|leaning (?:\w+ )?(?:yes|no)|
    thinking about it|looking into it|not (?:a )?definite|conditional(?: yes)?|jury (?:is|'s) still out|
    fingers crossed(?= i)|could be(?= free| available)|be (?:talked into|persuaded|convinced)|
    (?:ask|try|check with) me (?:again|later)|not looking (?:good|likely)"""

_DECLINE = rf"""count (?:me|us) out|not (?:count on|expect|plan on) me|(?:sit|sitting) (?:{_THIS} |it )?out|
    (?:pass|passing)(?: on {_THIS})?{_DONE}|(?:skip|skipping|miss|missing) (?:{_THIS}|it|out){_DONE}|
    (?:have to|must|will) skip|(?:bow|bowing|back|backing|drop|dropping|tap|tapping|opt|
    opting) out{_done("of this")}|(?<=to )pull out(?=$| sorry| of this)|(?<=am )a scratch|rain check|
    (?<=have to )turn (?:about|back)|scratch my yes|in no (?:shape|condition)|staying put|
    (?:will )?(?:catch|make|get) the next (?:one|callout)$|
    declin(?:e|ing)|withdraw(?:ing)?|(?:to|must) (?:cancel|bail|beg off){_DONE}|cancell?ing|bailing|
    (?:take|cross|leave) me (?:off|out)|(?:remove|scratch) me|cancel (?:me|my (?:response|yes|eta))|
    (?:(?<=am )|(?<=are )|(?<=am also )|(?<=me as )|(?<=am still ))out(?: of this one)?
    (?=$| (?:_day|for|on this|this|sorry|i|good luck|guys|too|now|after all|unfortunately|
    until _day)(?!\S))|^out(?=$| for | this | _day| sorry| until _day)|
    no (?:can do|go|dice|availability|good for me){_DONE}|
    not (?:a chance|in town|about(?=$| _day)|in the (?:area|state|country))|
    not (?:going to (?:happen|work)|happening|possible|an option|for me|in the cards|doable|feasible)|
    (?:^|(?<=sorry )|(?<=no )|(?<=and )|(?<=just ))not (?:me|for this one|(?:for )?_day|
    this (?:time|one|round)|on this one)(?! after| until| before)|(?:to|must) say no|can not commit|
    (?<=i )am not$|neither can i|i can not either|of course not|(?:is|are) (?:out|no good|bad) for me|
    (?<=_day )(?:is|are) (?:out|no good|a no)|(?:does|will|is) not (?:going to )?work for me|
    out of (?:service|commission|action|the running)|without me|(?<=am )standing down|
    (?:to|must) stand down|(?<=_day )(?:does|will) not work|(?:to stay|staying) home|
    that is not happening|
    (?:afraid|unfortunately|sadly|regrettably|definitely|absolutely) not(?=$| _day| sorry| this| i )"""

_WISH = r"""wish i (?:could|were|was)(?: \w+)?|(?:love|like|want|wanted) to(?=$| say)|
    (?:normally|usually|otherwise) (?:i )?would|(?:available |free )?any other (?:days|time|_day)|
    (?<=^i )would$|^would$"""

_MOVING = rf"""on (?:my|our) way(?! (?:home|back|somewhere|out of|to (?!{PLACE}|you|get|grab|pick|help|meet|
    the (?:locker|cache))))|on (?:the )?way(?: up| over| in| there| out)?{_GOING}|
    en route(?! (?:home|to (?!{PLACE}|you|incident)))|rolling(?: out| in)?{_GOING}|inbound|underway|
    wheels (?:up|rolling)|almost there|on the road(?! for| all| _day| until){_GOING}|
    (?:heading|driving) {_TOWARD}(?: there)?{_GOING}|heading now|(?:walking |heading )?out the door|
    hitting the road|(?:just|already) left(?: home| the house| work)?{_DONE}|
    (?<=am )in the (?:car|truck)(?=$| now| and| eta)|
    (?:starting|moving|proceeding|travell?ing|making my way) {_TOWARD}{_GOING}|on the move|
    ^moving(?=$| now)"""

_LEAVING = rf"""(?:leaving|departing)(?: (?:from )?(?:the |my )?(?:home|house|work|here|office))?
    {_done(_HOW, f"for {PLACE}", "momentarily|within|in a")}|
    (?:leaving|departing)(?: \w+){{1,3}}(?= now| at _time| in _time)|setting (?:out|off)"""

# These need no "can" or "will".
_STATE = rf"""available(?! (?:by phone|for (?:questions|calls)|
    to (?:take calls|talk|
    answer))){_done("to|for|as|with|on|in|at|from|between|before|immediately|any|here|the|this")}|
    free{_done("to (?:go|help|respond|come|search|leave|head)|the|before|on _day")}|
    (?:good|ok|clear|cleared|set) to (?:go|roll|respond|come)|(?<=i )(?:volunteer|accept)$|^works for me|
    put my name|(?:hopping|jumping|getting) in the (?:car|truck)|
    ready(?: to (?:go|roll|respond|deploy|head out|help|leave))?{_DONE}|
    responding(?! to (?:a|an|another|your))|coming(?! down with)(?: (?:in hot|in|out|over|along|up|
    down))?{_GOING}|(?:attending|joining(?: you| in)?|participating|helping){_DONE}|deploying|mobilizing|
    going(?: to {PLACE}|(?=$| (?:_day|too|with|eta|sorry|i|now|anywhere|leaving|on this|after all|
    be there)(?!\S)))|making (?:it|this one){_DONE}|
    (?:(?<=am )|(?<=are )|(?<=still )|(?<=definitely )|(?<=totally )|(?<=am back )|(?<=am all )|(?<=am so )|
    (?<=also )|(?<=sure )|(?<=am not )|(?<=as )|^)in(?! _time| about| _day| my| all){_DONE}|
    ^my (?:window|availability) is(?= _time)|(?<=am )in(?= _day)|(?<=not )up for (?:it|this)|
    ^(?:yours|(?:wide )?open|clear)(?= from| after| until| _day _time)|^back in$|
    (?<=am )here$|(?<=am )(?:game|down|clear(?= after| from)|up for (?:it|this)|there|on it|on board|a go|
    good for {_THIS}|yours|open|about(?= _day| after| until| from)){_DONE}|(?:count|deal) (?:me|us) in|
    sign (?:me|us) up|(?:count on|plan on|expect) me|^on it$|(?:riding|carpooling) (?:\w+ )?with|
    (?<=am )bringing|^(?:send|include) me$|all yours|(?:put|mark) (?:me|us) (?:down|in|on the \w+)
    (?=$| for (?!a )| eta| please| _day)|add me|good (?:for (?:_day|_time)|after|from|until|_day|through)|
    (?<=_day )works|(?<=_time )works|(?:grabbing|getting|loading|packing|throwing|putting|tossing|gathering)
    (?: up)? (?:my |the )?(?:gear|pack|kit|truck|car|stuff|boots)|(?:gearing|packing|loading|suiting) up|
    see (?:you|yeah)(?: all| guys)? (?:there|soon|shortly|out there|(?:at|on) {PLACE}|(?:at|in) _time)|
    (?:would|will) not (?:be )?miss(?:ing)? (?:it|this)|not sitting (?:this one|it) out|
    (?:running|be) (?:a (?:little|bit|tad) |a few minutes )?(?:late|
    behind)"""

# These need a "can" or a "will". Without one they are orders to somebody else.
_VERB = rf"""make (?:it|{_THIS}|_day|_time|base)(?! (?:home|back|quick))|
    be (?:right |out |up |down )?(?:there|here|(?:at|on) {PLACE}|with you|along|over$|in{_DONE}|
    of (?:any |much )?(?:help|use))|get (?:there|(?:out|up|down) there|to {PLACE}|away|free|
    (?:off|out)(?: of)?(?: work)?{_DONE})|(?:come|go)
    (?: (?:out|along|in|over|up|down|help))?{_done(_HOW, f"to {PLACE}", "before|past|any|on _day")}|show up|
    report to {PLACE}|get (?:the )?(?:time|_day|days) off|do a shift|respond(?! to (?:a|an|another|your))|
    (?:attend|assist|join)(?: you| in| {_THIS}| the team)?{_GOING}|deploy|participate|turn out|take part|
    help(?: out| you(?: out| guys| all)?)?{_done(f"with {_THIS}|at base|search|then|before|in the field")}|
    (?<!this )(?<!the )search{_done("before")}|do (?:it|{_THIS}){_DONE}|
    do(?= _day| _time| after| from| until)|(?<=can )do{_DONE}|
    (?:swing|manage|work|take) (?:it|this(?: one)?){_DONE}|head {_TOWARD}|head straight (?:there|over|in|out)|
    hit the road|arrive|(?:leave|depart|roll|start)(?: (?:home|work|here|out|town|the \w+|
    my \w+))?{_done("about|before|shortly|within|then", f"for {PLACE}")}|meet (?:you|everyone)|
    (?<!not )(?:stay|work|cover|commit)(?= (?:until|through|_day|for|_time|from))|give you(?= _time| about)|
    (?:break|slip|sneak) (?:away|free)"""

_MODAL = rf"""(?:can|could|able(?: to)?)(?: not)?{_done("before|then")}(?! (?:not|all|be|just|have|got|only|
    maybe|probably|see|get\w*)(?!\S))|(?<=i )will(?: not)?$"""

# Far off or laid up.
_ABSENT = rf"""(?<!_time )out of (?:the )?town|(?:out of|across|on the other side of) (?:the )?(?:state|
    country|area|region)|overseas|abroad|deployed{_DONE}|
    on (?:vacation|holiday|travel|a cruise|a (?:\w+ )?trip|leave|deployment|crutches|bed rest)|
    (?<!_time )(?<!miles )(?<!right )(?<!not far )(?<!not too far )(?<!not that far )
    (?:away|travell?ing){_AWAY}|
    (?:sick|ill|injured|hurt|unwell|contagious|sidelined|benched|laid up|under the weather|
    recovering){_AWAY}|coming down with|sick (?:kids?|child|baby)|quarantin\w+|
    (?:(?:down with|have|got|has|with|running) )(?:the |a )?(?:flu|covid|fever|strep|migraine|stomach bug)|
    (?:had|having) (?:\w+ )?surgery|(?:broke|broken|sprained|twisted|busted|tore|threw out) (?:my |
    an? )?(?:ankle|leg|arm|knee|foot|back|wrist)|(?:been|had (?:a few|a couple|\w+)) (?:drinking|drinks|
    beers)|(?<=i am )in \w+(?: \w+)?(?= until _day)|
    (?:working|on shift|on call|on duty|busy|booked|tied up|(?:have|got) to work)(?= _day)"""

_BUSY = rf"""(?:at|have|to|into|got) work|working|busy|tied up|booked|swamped|slammed|stuck|exhausted|
    (?:^|(?<=am )|(?<=are )|(?<=sorry )|(?<=currently ))(?:in|at|on)(?! (?:{PLACE}|it|_time|my way|the way))
    (?= \w)|(?:the|my) kids|no (?:car|ride|vehicle|sitter|babysitter|childcare|transportation|wheels)|
    commitments?|obligations?|plans|conflict|family|wedding|funeral|exams?|finals|babysitting|visiting|
    broke down|car trouble|in the (?:shop|hospital)|too far|something came up|on (?:my|the) way to|
    to bed"""

_YES = r"""yes|yeah|^let us (?:go|do (?:it|this)|roll)|
    ^(?:sure(?: thing)?|absolutely|definitely|of course|you bet(?:cha)?|certainly|for sure)
    (?=$| (?:i|eta|_time)(?!\S))"""

_NO = f"""no{_done("yes|no|to|from me|thank you|sir|man|dude|buddy|ma'am|at|in|on|away|home|busy")}|
    no (?:way|chance)(?! i | we ){_DONE}"""

_KINDS = {
    "idle": _IDLE,
    "reserve": _RESERVE,
    "maybe": _MAYBE,
    "decline": _DECLINE,
    "wish": _WISH,
    "moving": _MOVING,
    "leaving": _LEAVING,
    "state": _STATE,
    "verb": _VERB,
    "modal": _MODAL,
    "absent": _ABSENT,
    "busy": _BUSY,
    "yes": _YES,
    "no": _NO,
}


@cache
def stances() -> re.Pattern[str]:
    """Each match's `lastgroup` is its kind. Compiling takes 0.1 s, which commands that read no reply skip."""
    return phrase("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _KINDS.items()))
