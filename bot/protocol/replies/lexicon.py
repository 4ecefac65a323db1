"""The words in which people answer, by what they do in a sentence. All are in standard spelling."""

from bot.protocol.replies.purposes import PLACE
from bot.protocol.replies.spelling import words
from bot.protocol.replies.tokens import phrase

# What may follow a phrase that is complete. It tells "I'm in" from "I'm in Ohio".
_DONE = """(?=$| (?:_day|_time|i|we|sorry|thanks|eta|etd|now|right now|too|again|though|after|until|through|
    for (?:this|_day|_time|it|sure|now|me|the (?:search|callout|duration|rest|next))|this (?:time|one|round|go)|
    on this|at (?:_time|all|this|the moment|about)|in (?:_time|about)|by (?:_time|about)|from (?:_time|about|now)|
    and|or|see you|leaving|heading|on my way|en route|will|can|not|just|good luck|unfortunately|sadly|guys|
    as well|anymore|either|all|due|be there|got|have|need|out of|at work|working|stuck|sick|later|soon|
    anytime|any time|whenever|asap|immediately|starting|once|when|as soon|yet|_person|_phone)(?!\\S))"""
_THIS = "(?:this|that|the)(?: one| search| callout| call| mission| time)?"
_TOWARD = rf"(?:out|over|in|up|down|there|that way|your way|(?:straight |over |up |out )?(?:to|for|towards?) {PLACE})"
_AILING = "sick|ill|injured|hurt|unwell|contagious|laid up|under the weather|on crutches|quarantin\\w+"

_STANCES = {
    # Sayings that hold a yes or a no and mean neither.
    "idle": r"""no (?:problems?|prob|worries|sweat|doubt|rush)|not a problem|oh no|can not wait|yes or no|y or n|
        (?:maybe |hopefully |(?:will |can )?(?:catch|get|make|see) (?:you )?(?:on )?)?(?:the )?next (?:time|one|callout|search)|
        can not (?:say no|stay|talk|text|believe)|(?:would|will) not miss (?:it|this)(?= _never)|
        (?:no idea|not sure|not know|unsure)(?: yet)? (?:of |about |on |exactly )?(?:my |the |an |exact )*(?:eta|where|how|what|which|who|why|when i (?:will|get)|timing|time)|
        eta (?:is )?(?:unknown|tbd|to follow|unsure|uncertain|not sure)(?= _never)|
        depend(?:s|ing) on (?:the )?(?:traffic|roads?)|(?:might|may|probably|maybe)(?: will)?(?: be)?(?: running)?(?: a)?(?: \w+)? (?:late|later than|sooner|earlier|less)|
        (?:good|best of) luck|come on|go get|go team|going on|coming (?:down with|up)|feel free""",
    "reserve": r"""(?:as (?:a )?)?last resort|(?:as|be) (?:a |your |the )?(?:backup|back up|reserve|alternate)|in a pinch|(?:on )?stand by|
        standing by|in reserve|pencil me in|rather not|prefer not""",
    "maybe": rf"""not (?:a|saying) (?:definite |hard |firm )?(?:no|yes)|not ruling \w+ out|
        (?:maybe|possibly|probably|likely|hopefully)(?: not| yes| so| no)?(?=$| (?:_day|_time|later|after|in|at|by|from|about|for|i|we|depend\w+|
        need|have|waiting|checking|let|will (?:know|let|confirm|check))(?!\S))|
        tentative(?:ly)?(?: yes)?|unsure|uncertain|undecided|doubtful|unlikely|iffy|questionable|tbd|^possible|toss up|coin (?:flip|toss)|
        on the fence|up in the air|not (?:\w+ |100 % )?(?:sure|certain|positive)|not know(?! (?:him|her|the|that))|no idea(?= yet| if)|not 100|
        too (?:soon|early) to (?:say|tell|know)|hard to say|can not (?:say|promise|commit|confirm|guarantee|tell)|no (?:promises|guarantees?)|
        depends?|depending|pending|contingent|(?:let you(?: all| guys)?|will|should) know|(?:will|to) (?:confirm|advise)|get back to you|keep you posted|
        (?:to|me|will) (?:check|ask|see)(?: with| on| my| at home| if| about| what| whether| first|$)|(?:checking|asking)(?: with| on| my| if| at home| now|$)|
        (?:seeing|see|find out|figuring out) (?:if|whether|what i)|working on (?:it|getting|finding|a|childcare|coverage)|
        trying to (?:get|find|arrange|swap|clear|line|move|figure|work|rearrange)|waiting (?:to hear|on|for) (?!you|directions|base|instructions|the go|a go|word)\w+|
        (?:will|can) try|do my best|(?:i )?(?:think|hope) so|not think so|doubt (?:it|that)|(?:might|may)(?: not)?(?: be able(?: to)?)?{_DONE}(?! not)|
        (?:small|slim|good|decent|some|outside) chance|leaning (?:\w+ )?(?:yes|no)|thinking about it|not looking (?:good|likely)""",
    "decline": rf"""count (?:me|us) out|not count on me|(?:sit|sitting) (?:{_THIS} |it )?out|(?:pass|passing)(?: on {_THIS})?{_DONE}|
        (?:skip|skipping|miss|missing) (?:this(?: one)?|it|out){_DONE}|(?:bow|bowing|back|backing|drop|dropping|pull|tap|tapping|opt|opting) out|
        declin(?:e|ing)|withdraw(?:ing)?|(?:to|must) (?:cancel|bail){_DONE}|cancell?ing|(?:take|cross|scratch) me(?: off)?(?= off| from|$)|remove me|
        cancel (?:me|my (?:response|yes|eta))|(?<=am )out(?: of this one)?{_DONE}|(?<=are )out{_DONE}|^out(?=$| for | this | _day| sorry)|
        no (?:can do|go|dice|availability|(?:chance|way)(?! i | we )){_DONE}|not (?:going to happen|happening|possible|an option|for me)|
        ^not (?:me|_day|this (?:time|one|round))(?! after| until| before)|(?<=sorry )not (?:me|_day|this (?:time|one))|(?:to|must) say no|
        (?:is|are) (?:out|no good|bad) for me|(?:does|will) not work for me|out of (?:service|commission|action)|without me|stand(?:ing)? (?:myself )down|
        (?:to stay|staying) home|(?:afraid|unfortunately|sadly|regrettably|definitely|absolutely) not{_DONE}""",
    "wish": "wish i (?:could|were|was)(?: \\w+)?|(?:love|like) to(?=$| say)|(?:normally|usually|otherwise) (?:i )?would",
    "moving": rf"""on (?:my|our) way(?! (?:home|back|to (?!{PLACE}|you|get|grab|pick)))|on the way(?! (?:home|back|to (?!{PLACE})))|en route(?! to (?!{PLACE}|you))|
        rolling(?: out)?(?! (?:in|hills|over))|inbound|underway|on the road(?! for| all| this| _day| trip| until)|wheels (?:up|rolling)|
        heading {_TOWARD}(?! of| to (?!{PLACE}))|heading now|driving (?:to {PLACE}|there|over|in now|up now)|
        (?:walking |heading )?out the door|hitting the road|just left(?: home| the house| work)?{_DONE}|left (?:home |the house )?(?:at )?_time|almost there""",
    "leaving": rf"""(?:leaving|departing)(?: (?:from )?(?:the |my )?(?:home|house|work|here|office|\w+(?= (?:now|at _time|in _time))))?(?:{_DONE}|(?= (?:shortly|momentarily|about|within|with|in a|for {PLACE})))|
        setting (?:out|off)""",
    "state": rf"""available(?! (?:by phone|for (?:questions|calls)))|free{_DONE}|free to (?:go|help|respond|come)|good to go|ready to (?:go|roll|respond|deploy)|ready{_DONE}|
        responding(?! to (?:a|an|another|your))|coming(?: (?:in|out|over|along|too))?(?:{_DONE}|(?= (?:from|with|straight|direct|directly|via|about|as|to help|to {PLACE})))|attending{_DONE}|deploying|joining(?: you)?{_DONE}|
        going(?: to {PLACE}|(?=$| _day| too| with| eta| sorry| i ))|making (?:it|this one){_DONE}|
        (?:(?<=am )|(?<=are )|(?<=am still )|(?<=definitely )|(?<=totally )|(?<=am back )|(?<=am all )|(?<=am so )|(?<=also )|(?<=sure )|^)in(?! _time| about){_DONE}|
        (?<=am )(?:game|down|up for (?:it|this)|there|on it|on board|a go){_DONE}|count (?:me|us) in|(?:sign|signing) me up|count on me|^on it$|(?<=am )in the (?:car|truck)(?=$| now| and| eta)|
        (?:put|mark) me (?:down|in|on the list)(?: as going| as available)?(?=$| for (?!a )| eta| please| _day)|add me|^send me$|all yours|
        good (?:for (?:_day|_time)|after|from|until|_day|through)|(?:_day|that|_time) works|
        (?:grabbing|getting|loading|packing)(?: up)? (?:my |the )?(?:gear|pack|kit|truck|car)|gearing up|(?:packing|loading) up|
        see (?:you|yeah)(?: all| guys)? (?:there|soon|shortly|(?:at|on) {PLACE}|(?:at|in) _time)|(?:would|will) not miss (?:it|this)|
        (?:running|be) (?:a (?:little|bit) |a few minutes )?(?:late|behind)""",
    "verb": rf"""make (?:it|{_THIS}|_day|_time)(?! (?:home|back|quick))|be (?:there|here|(?:at|on) {PLACE}|with you|along|in{_DONE}|of (?:any )?help)|
        (?:get|make it) (?:there|out there|to {PLACE}|away|free|off work|out of work)|(?:come|go)(?: (?:out|along|in|over|up|help))?(?:{_DONE}|(?= (?:with|straight|direct|directly|to {PLACE}|on {_THIS}|then|about|before|past|between|anywhere|today|as _?\w+|to help|search)))|
        respond(?! to (?:a|an|another|your))|attend|assist|help(?: out| you(?: out| guys| all)?)?(?:{_DONE}|(?= (?:with {_THIS}|on {_THIS}|at base|search|then|in the field)))|join|deploy|participate|turn out|
        do (?:it|{_THIS}|_day|_time|after|from){_DONE}|do (?:_day|_time)|(?<=can )do{_DONE}|swing (?:it|{_THIS})|head {_TOWARD}|
        (?:leave|depart|roll|start)(?: (?:home|work|here|out|town|the \w+|my \w+))?(?:{_DONE}|(?= (?:about|before|shortly|within|then|for {PLACE})))|hit the road|arrive|
        meet (?:you|everyone)|(?<!not )stay (?:until|through|_day|for|_time)|take part|give (?:you|it) (?:about )?_time|get out{_DONE}|(?:break|slip|sneak) away|get off{_DONE}|work {_THIS}{_DONE}""",
    "modal": rf"(?:can|could|able(?: to)?)(?: not)?(?:{_DONE}(?! (?:not|all|be there|just|have|got|i|we)(?!\S))|(?= before| i am| i have))|(?<=i )will(?: not)?$",
    "away": rf"""out of (?:the )?(?:town|state|country|area|region)|on (?:vacation|holiday|travel|a cruise|a trip|leave|deployment)|overseas|abroad|
        travell?ing|away(?= (?:_day|until|for|on|at)|$)(?<!_time away)|{_AILING}|(?:down with )?(?:the )?flu|^(?:i am )?in \w+(?: \w+)? (?=_day|until|for (?:work|_day))|covid|fever|surgery|recovering|
        (?:broke|broken|sprained|twisted|busted|tore|threw out) (?:my |an? )?(?:ankle|leg|arm|knee|foot|back|wrist)|
        (?:been|had (?:a few|a couple|\w+)) (?:drinking|drinks|beers)|(?:working|on shift|on call|on duty|busy|booked|tied up) (?=_day)""",
    "busy": r"""(?:at|have|to|got) work|working|on (?:shift|call|duty)|busy|tied up|booked|in (?:class|a meeting|the shop|the hospital)|
        (?:the|my) kids|no (?:car|ride|vehicle|sitter|babysitter|childcare|transportation)|(?:family|prior|other) (?:\w+ )?(?:commitments?|obligations?|plans|thing|event|emergency)|
        wedding|funeral|exams?|finals|babysitting|broke down|too far""",
    "yes": r"""yes|yeah|^(?:sure(?: thing)?|absolutely|definitely|of course|you bet|certainly|for sure)(?=$| (?:i|eta|_time)(?!\S))|^let us (?:go|do (?:it|this)|roll)""",
    "no": rf"""no(?:{_DONE}|(?= (?:yes|no|from me|thank you|sir|man|dude|buddy|ma'am|at |in |on |away|home|busy|my )))""",
}
STANCES = phrase("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _STANCES.items()))

FORMERLY = phrase("(?:was|said|from)(?: an?)?$")

# Around a bare yes or no.
QUOTING = phrase("(?:said|says|say|saying|told (?:you|me|them)|reply|replied|texted|sent|answered|was|not)(?: an?)?$")
LEAD_IN = phrase(
    """(?:^(?:_time|_person|_tick|_day)|ok|sorry|copy|copy that|roger|hell|heck|oh|um|well|actually|now|unfortunately|sadly|sar|
    (?:i am|(?:it|that|this) (?:is|will be|has to be)|(?:my |the )?answer is|(?:me|me down|that|it|answer) (?:as|to|for)|make (?:that|it|me))
    (?: now| still)?(?: an?)?(?: big| hard| definite| firm| solid)?|^(?:a |big |hard |definite |definitely |still |still a )|^(?:a|big|hard|still|definitely|still a))$"""
)

# After a verb of going.
OTHER_ERRAND = phrase(
    r"""(?:\w+ ){0,3}(?:training|meeting|practice|class|party|picnic|potluck|drill|banquet|fundraiser)(?<!have training)(?= _day|$| next| on)(?#)|
    (?:for|to|on) (?:vacation|work|the airport|bed|dinner|a trip)""".replace("(?:\\w+ ){0,3}", "(?:(?:to|for) )?(?:(?:the|_day|'s|next) ){0,3}").replace("(?#)", "")
)
NOT_BEFORE = phrase(r"(?:(?:there|it|here|out|now|right now|_day|to base|at base) ){0,2}(?:until|before|for(?= (?:\w+ ){0,3}_time))")
IN_PART = phrase(
    r"""(?:(?:there|it|to base|_day) ){0,2}(?:(?:by|at|in|from|between|after|past) (?:about )?_time|_time|any (?:sooner|earlier|faster)|sooner|earlier|
    (?:in|on) time|right away|immediately|(?:just |quite )?yet|for long|long|the whole|with (?:the|my|a) \w+|in(?:to)? the field|alone)"""
)
NOT_YET = phrase(
    rf"(?:(?:to|for) {PLACE} |from \w+ )?(?:(?:in|at|by|about) (?:about )?(?:_time|a (?:few|bit|minutes|sec))|_day|soon|shortly|later|after|once|when|as soon|momentarily)"
)
SCOPE = phrase("_day|_time|now|later|the moment|yet|after (?:that|work|dinner|my shift|class)|afterwards?")
HOUSEHOLD = phrase("kids?|child|son|daughter|baby|wife|husband|spouse|partner|family|mom|dad|car|truck|toddler")

# Whole clauses.
RETRACTION = phrase(
    """(?:scratch|strike|cancel|disregard|ignore|belay) (?:that|my last|last|previous|the above)|never mind|actually|^wait|oops|correction|
    change of plans?|plans? (?:have |has )?changed|changed my mind|on second thoughts?|i meant?|typo|turns out"""
)
APOLOGY = phrase("sorry|unfortunately|sadly|regret\\w*|afraid|bummer|(?:good|best of) luck|next time")
ONLY_HEARD = phrase(
    """(?:saw|got|received|read|heard|see) (?:it|that|this|the (?:page|message|text|alert|callout)|your \\w+)|i know|i heard|
    (?:have|did) not (?:heard?|seen?)|i agree|that is (?:right|correct|the|my|me|him|her|what|not)|it is (?:the|not the)|thanks for"""
)
ABOUT_THE_SEARCH = phrase(
    "^(?:the )?(?:he|she|they|base|gate|road|trail|subject|staging|lot|parking|weather|map|channel|frequency|there) (?:is|are|was|were|has|have|said|will|moved|found|did)"
)
NO_CONDITION = phrase("traffic|roads?|that (?:works|is ok|helps)|not (?:sooner|earlier|before)|all goes|anything|anyone|anybody|that changes|things change|lucky|i hurry")
HARD_UP = phrase("short|shorthanded|desperate|really|nobody|thin|must|absolutely|(?:need|needed) (?:me|more|people|bodies)")
SHORT_HANDED = phrase("need|needed|short|shorthanded|desperate|necessary|nobody|required|thin|still \\w+|goes|runs|continues|extends")
CALL_ME = phrase("call|text|ping|page|let me know|try me|wake me|hit me up")
ASIDE = phrase("let me know|call|text|ping|tell me|bring|bringing|drive|take|pick|carry|have (?:a|an|the|my|room)|room for|stay|lead|sorry|holler")
AFTER_A_LETTER = words(
    """eta etd sorry leaving on en i can not will after until from in at by about available responding coming out
    working work sick away busy maybe if but be free tomorrow tonight thanks checking depends need have heading"""
)
RELAYED = phrase(r"(?:per|from|for|fwd|relaying|according to) (?!me|_time|_day|home|work|now)\w+$|(?!i |gps|waze|maps|google|boss|wife|husband|work)(?:\w+ ){1,2}(?:says|said|texted|called)")
# A clause about a third person. Traffic and trucks are not people.
THIRD_PERSON = phrase(
    r"""he|she|his|her|they|their|^(?!(?:the |my )?(?:it|that|this|there|traffic|roads?|gps|truck|car|gear|pack|work|shift|
    plans?|weather|eta|etd|\d+|_\w+|i|we|sitter|boss|bag|tank|meeting|class|drive|bridge|highway) )(?:\w+ ){1,2}(?:is|'s|has|will|left|just)"""
)
PROVIDED = phrase("as long as|provided|assuming")
DETAIL = phrase(
    r"_time|_day|late|eta|bring|bringing|dog|ride|carpool|traffic|stay|leave early|with|longer|gear|gas|when|an? \w+ more"
)
PUT_OFF = phrase("until|after|before|_day|later")
COMING_BACK = phrase("but (?:i )?(?:will|can|am back|back|should)|found|hope (?:he|she|they) (?:is|are)|subject|patient|hiker")
TAKEN_BACK = phrase("just kidding|jk|yeah right|(?:scratch|cancel|disregard) that$|never mind$|wrong (?:number|chat|thread|person)|^not$")
OFFER = phrase("fine|ok|good|open|works|better|possible|try me|free|off|could|can")
NO_OFFER = phrase("not|luck|hope|work|working|out of|away|thanks")
ONLY_NOT_BEFORE = phrase("(?:i )?(?:am )?(?:can )?not (?:available |make it |come |go |leave )?(?:until|before) (?:later|after \\w+|i .*)")
