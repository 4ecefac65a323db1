"""The words by which a report tells people from gear, and riders from others. All are in lower case."""

import re


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _pattern(text: str) -> re.Pattern[str]:
    """A pattern of whole words. Its line breaks are ignored."""
    return re.compile(r"(?<!\S)(?:{})(?!\S)".format(re.sub(r"\n\s*", "", text)))


JOINERS = _words(", & + and plus")
SELF = _words("me myself i")
NUMBERS = {
    **{word: n for n, word in enumerate(("one", "two", "three", "four", "five", "six", "seven", "eight"), 1)},
    **{str(n): n for n in range(1, 16)},
    **dict.fromkeys(("couple", "pair", "both"), 2),
}
DETERMINERS = _words("a an the my our his her their some another several few of")
DESCRIPTIONS = _words(
    """new other more extra additional young little older oldest youngest teenage adult good old visiting
    prospective probationary unlisted untrained experienced fellow spare non dog k9 k-9 ground"""
)
# A guest is listed by one of these, and by number if the word says nothing about them.
RELATIONS = _words(
    """husband wife spouse partner boyfriend girlfriend fiance fiancee hubby son daughter kid child brother
    sister dad father mom mother cousin uncle aunt nephew niece grandson granddaughter friend buddy neighbor
    neighbour roommate housemate coworker colleague handler flanker medic emt paramedic nurse doctor deputy
    ranger trainee student recruit observer intern brother-in-law sister-in-law parent teen"""
)
ANYBODY = _words(
    """person guest other passenger rider volunteer searcher member guy girl man woman lady newbie newcomer
    rookie probie body adult walk-in ftm ftl cq someone somebody"""
)
PLURALS = {
    **dict.fromkeys(("people", "ppl", "folks", "pax", "family"), "person"),
    "children": "child",
    "men": "man",
    "women": "woman",
    "buddies": "buddy",
    "ladies": "lady",
}
THINGS = _words(
    """gear kit pack bag equipment stuff litter stokes wheel rope radio battery cache trailer truck car van
    jeep suv rig vehicle atv utv bike boat kayak drone generator printer laptop map gps phone cell charger
    light headlamp flashlight tent canopy tarp stove heater propane chainsaw saw tool chain key paperwork form
    aed oxygen o2 med first comms repeater antenna supplies uniform boots helmet snowshoes clothes 4wd awd 4x4
    coffee water food snack pizza lunch dinner breakfast supper donut doughnut gatorade ice soup groceries gas
    fuel diesel cash starbucks mcdonalds sheetz wawa dog k9 k-9 pup puppy hound bloodhound cat horse pet
    traffic rain snow fog weather wind luck care caution haste speed pleasure time room space seat signal
    service daylight message text note call page directions request question update info news everything
    nothing something base home work dispatch ic command staging eta etd delay stop permission go"""
)
# These cannot be a guest's name, and may follow the last name of a list.
FUNCTION_WORDS = _words(
    """a an the my our i i'm im i'll we we're you u ya him her them it us that this these those no not any all
    none nobody everyone what who then now first too also today tonight tomorrow shortly soon asap at in on
    from to for by of up off out over as so but or if when after before until around about via with w w/
    without aboard along onboard here there eta etd omw enroute en leaving heading headed arriving rolling
    departing driving riding coming going should be is are am was will thanks thx please ok okay yes sorry
    ready alone solo total home already almost still finally currently everyone"""
)
# First names and surnames that are also everyday words.
COMMON_NAMES = _words(
    """will mark wade gale bill bob pat sue rob ray may june april grace hope joy faith dawn rose jack art
    chase drew grant frank rich nick don chuck cliff dale glen heath lane miles page penny sandy skip sky
    summer autumn rusty hunter ranger carol guy max van reed bud buck chip gene iris ivy jean lee brook river
    forest rock stone wood woods hill park field ford bridge church long short young white black brown green
    gray grey day early west north south east street price bell cook rider walker driver king best good love
    case camp marsh rush snow frost storm winter lake ridge banks fields hall house gates"""
)

# Each of these ends just before a list of people.
WITH = _pattern(r"(?:with|w/?|riders?(?: :)?|passengers? :)$")
ADDING = _pattern(r"(?:plus|\+|pick(?:ing|ed)? up|bringing)$")
FETCHING = _pattern(
    """(?:grab(?:bing|bed)?|get(?:ting)?|got|have|has|tak(?:e|ing)|bring|brought|fetch(?:ing)?|
    collect(?:ing|ed)?|scoop(?:ing|ed)?(?: up)?|driving|carrying|hauling|dropping|giving|picking|picked|
    (?:stopping|swinging by|stop) for|joined by|ride (?:to|for|from)|(?:me|myself|i) (?:and|&|,)|^me)$"""
)
# After these, a name that is not on the roster is a guest's. After the others it may be a road's or a shop's.
FETCHING_SOMEONE = _pattern(r"(?:grabb|fetch|collect|scoop)(?:ing|ed)(?: up)?$")
NOT_RIDING_WITH = _pattern(
    r"""(?:not(?: \w+)?|(?:spoke|speak|talk|check|confirm|coordinat|met|meet|catch|caught|link|caravan|convoy|
    touch|help|chat|clear|agree|swap|trad)\w*(?: up| in| base| it)?|phone|contact|
    (?:will|'ll) (?:get|catch|grab|find) a (?:ride|lift)(?: home| back)?|
    (?:keys?|kids?|it|gear|dog) (?:is|are)|
    (?:left|leaving|leave|dropping) (?:the |my )?(?:keys?|kids?|dog|it|gear)) (?:with|w/?)$"""
)
NOT_FETCHING = _pattern(r"(?:not|no|never|\w+n't|cant|cannot|wont|dont)(?: \w+){1,3}$")

# Each of these begins just after a list of people.
WITH_ME = _pattern(
    r"""^(?:(?:is|are|'s|will|be|also|both|riding|rides|ride|coming|going|here) )*(?:with|w/?) (?:me|us)"""
)
ABOARD = _pattern(
    r"""^(?:(?:and|&|\+) (?:i|me|myself)|(?:(?:is|are|'s|will|be|also|both) )*(?:aboard|on ?board|
    in (?:the|my|our) (?:car|truck|van)|(?:riding|coming|tagging) along|riding(?! with| w/)|(?:has )?shotgun|
    (?:driving|picking|picked|taking|giving) (?:me|us)))"""
)
OWN_VERB = _pattern(
    r"""^(?:is|'s|has|will|was|can|cannot|cant|wont|isnt|\w+n't|said|says|needs|wants|might|may|left|stays?|
    staying|follows?|following|meeting|not|to follow|driving (?:separate\w*|h\w+self))"""
)

# A name is plainly not a rider's after the first of these, or before the second.
ELSEWHERE_BEFORE = _pattern(
    r"""(?:tell|told|ask|asked|call|called|calling|text|texted|let|notify|
    inform|remind|thanks|thank you|thx|hi|hey|
    dropped|per|cc|copy|sorry|follow|following|behind|
    ahead of|passed|relieve|relieving|replacing|instead of|not|no|
    (?:spoke|talked|speak|talk|report|reporting) to|heard from)$"""
)
ELSEWHERE_AFTER = _pattern(
    r"""^(?:(?:is|are|'s|will|be|has|also|both|already|still|driving|coming|
    going|riding|travell?ing|up|out|to) )*
    (?:separate\w*|(?:by )?(?:him|her|them)sel\w+|(?:\w+ )?(?:his|her|their) own|not|cannot|cant|wont|isnt|
    \w+n't|follow\w*|behind|ahead|staying|stays|home|sick|bailed|cancell?ed|dropped out|backed out|
    meet(?:s|ing)? (?:me |us )?(?:there|at base)|at base|on ?scene|there|knows|said|says|asked|told)"""
)
# A name before the first of these, or after the second, is of someone on the road in another car.
FOLLOWS = _pattern(
    r"""^(?:(?:is|are|'s|also|both|right|just|driving|coming|going|travell?ing|up) )*
    (?:follow(?:ing|s)|behind|ahead|separately|(?:in|taking) (?:his|her|their) own|
    (?:by )?(?:him|her|them)sel\w+)"""
)
FOLLOWED = _pattern("(?:following|followed by|behind|ahead of)$")
NOT_YET = _pattern("later|tomorrow|tonight|soon|after|at \\d\\S*|in (?:\\d+|an?)")
# The writer does not say that they drive.
MAY_BE_DRIVEN = _pattern(
    r"""(?:and|&|\+) (?:i|me|myself)|(?:me|myself) (?:and|&|\+)|
    (?:riding|carpooling|ride|lift|jumping in|hopping in)(?: back| home| up| down| over)?
    (?: with| w/?| from)(?! me| us)|
    (?:driving|picking|picked|taking|giving) (?:me|us)|(?:is|'s) driving"""
)
# Begins just after the name of someone who is in another's car.
RIDES_WITH = _pattern(
    r"""^(?:(?:is|are|'s|will be) )?(?:riding|going|coming|leaving|heading|went|left|rode|
    getting a (?:ride|lift))(?: back| home| up| down| over| out)? (?:with|w/?)"""
)
WHOLE_CAR = _pattern(
    "(?:we(?:'re| are)? |were )?(?:both|all(?: of us)?) (?:are )?(?:back )?home(?: safe| now| thanks)*"
)
ONLY_ME = _pattern(r"(?:just|only) me(?! and| &| \+| with| w| plus)")
OWN_CAR = _pattern("my own|(?:driving|by) myself|separately|separate (?:cars?|trucks?|vehicles?)")
# The name before this is of someone who came in the car, and is not in it now.
STAYS = _pattern(
    r"""^(?:(?:is|are|'s|will|be|has|both) )*(?:stay(?:s|ed|ing)?(?! with (?:me|us)| (?:at|over) (?:my|our))|
    still (?:on ?scene|at base|in the field)|(?:not|isnt|\w+n't) (?:riding |coming )?with (?:me|us))"""
)

# What may follow a leading `for` in a report about the sender: a place, a time or a purpose.
OWN_PURPOSE = _pattern(
    r"""^(?:(?:the|a|an|my|our|this|some|about|around|another|at least|next|rest of|few|couple|of|half|quick|
    second|first|new|north|south|lower|upper) )*
    (?:base(?:camp)?|scene|search|staging|icp|cp|command post|trailhead|mission|callout|incident|site|lot|
    rendezvous|home|house|work|hotel|motel|station|town|good|now|real|sure|today|tonight|tomorrow|night|day|
    morning|afternoon|evening|weekend|duration|while|awhile|bit|moment|time being|shift|briefing|debrief\w*|
    (?:mon|tues|wednes|thurs|fri|satur|sun)day|assignment|task\w*|duty|rest|
    sleep|bed|nap|break|shower|gas|fuel|
    food|coffee|breakfast|lunch|dinner|supper|gear|supplies|
    (?:(?:[\d.]+|[a-z]+) )?(?:more )?(?:h|hrs?|hours?|mins?|minutes?|days?)|
    \d[\d.]*(?:h|hrs?|m|mins?)\w*|\d\d?:\d\d\w*|[012]\d[0-5]\d|\d\d? ?[ap]m|
    (?:(?:all|both|two|three|four|\d) of )?us)"""
)
