"""The notation in which the vocabulary of distress is written, and its classes of words.

A pattern is a regular expression over `spelling`.standard` text. It matches whole words, and
its brackets do not capture. `<body>` is any word of that class. ` ~ ` is a gap of up to three words
with no denial among them. `$` is the end of a clause. Line breaks, and lines that start
with `#`, are ignored.
"""

import re
from functools import cache

_CLASSES = {
    "be": "am|is|are|was|were|s|been|be|being|got|gotten|get|gets|getting|seems?|looks?|feels?|feeling",
    "us": "me|us|my|our|myself",
    "whose": "my|his|her|their|our|s",
    "a": "a|an|the|some|my|our|his|her|their",
    "body": """
        heads?|skull|scalp|forehead|face|eyes?|nose|jaw|tooth|teeth|lips?|tongue|throat|neck|spine|
        shoulders?|collar ?bone|arms?|elbows?|forearm|wrists?|hands?|fingers?|thumb|chest|ribs?|stomach|
        belly|abdomen|hips?|pelvis|groin|legs?|thigh|femur|knees?|kneecap|shin|calf|tibia|tib|fib|fibula|
        clavicle|humerus|patella|sternum|temple|ears?|mouth|cheek|chin|heel|palm|ankles?|foot|feet|toes?|
        achilles|hamstring|acl|tailbone|bones?|artery|(my|his|her|lower) back""",
    "damage": """
        broke|broken|break|breaking|busted|snapped|cracked|shattered|crushed|smashed|mangled|twisted|
        rolled|turned|wrenched|tweaked|popped|blew|blown|tore|torn|ripped|cut|sliced|slashed|split|
        gashed|punctured|pierced|stabbed|poked|burned|burnt|banged|bashed|whacked|smacked|slammed|hit|
        struck|jammed|wrecked|messed up|screwed up|jacked|fucked|destroyed|threw out|landed on|opened up""",
    "ailing": r"""
        swollen|swelling|swelled|numb|tingling|deformed|bent|crooked|dangling|purple|blue|gr[ae]y|
        gave (out|way)|giving out|went out|locked up|out of (place|(the )?(socket|joint))|sticking|
        poking|wrong (way|angle|direction)|(weird|funny|bad|odd) angle|caught (in|under|between)|stuck|
        wedged|toast|closing|tight\w*|droop\w*|puff\w*|throbbing|pop|snap|crack|crunch|wide open|size of|
        spinning""",
    "vehicle": """
        car|truck|van|jeep|suv|vehicle|rig|pickup|subaru|trailer|atv|utv|quad|four wheeler|side by side|
        snowmobile|bike|motorcycle|boat|canoe|kayak|raft""",
    "obstacle": """
        deer|dear|buck|doe|bear|elk|moose|cow|horse|hog|animal|trees?|pole|post|guard ?rail|rail|barrier|
        median|wall|fence|bank|snow ?bank|embankment|boulder|rock|culvert|bridge|ditch|pedestrian|
        cyclist|person|someone|something|man|woman|kid|semi|bus|tractor|<vehicle>""",
    "drop": """
        ditch|ravine|embankment|bank|gully|gorge|cliff|ledge|edge|drop ?off|slope|hill|hillside|mountain|
        bridge|culvert|creek|river|stream|lake|pond|water|hole|sinkhole|shaft|well|crevasse|crevice|ice|
        waterfall|scree|talus""",
    "beast": """
        bears?|dogs?|pit ?bulls?|bull|boar|hogs?|moose|cougar|mountain lion|coyotes?|bees|wasps|hornets|
        yellow ?jackets""",
    "weapon": "guns?|rifle|shotgun|pistol|handgun|firearm|weapon|knife|machete|axe|bat",
    "rescue": r"""
        ambulance|ems|emts?|als|bls|medics?|paramedics?|medical|doctor|medevac|evac|evacuat\w+|
        extraction|extricat\w+|rescue|rescuing|rescued|litter|stretcher|stokes|backboard|carry ?out|
        carried|helicopter|helo|chopper|airlift\w*|life ?flight|hoist|aed|defib\w*|epi|epi ?pen|oxygen|
        inhaler|insulin|first aid|police|cops|sheriff|deputy|deputies|law enforcement|
        fire (department|dept|truck)|hospital|er""",
    "mate": """
        team ?mates?|partner|buddy|searchers?|(team |crew )?members?|team lead(er)?|leader|ftl|ftm|
        handler|flanker|navigator|trainee|volunteers?|passenger|rider|new (guy|girl|kid)|
        one of (us|ours|my|our|the)""",
    "subject": """
        subject|patient|victim|(missing|lost) (person|man|woman|child|kid|boy|girl|hiker|hunter)|
        (the|our|injured|overdue) (hiker|hunter|child|boy|girl|climber|kid|old man|lady|gentleman)""",
    "family": """
        wife|husband|spouse|sons?|daughters?|kids?|kiddo|baby|toddler|mom|mother|dad|father|brother|
        sister|grand(ma|pa|mother|father)|aunt|uncle|neighbou?r|coworker|boss|sitter|roommate|dog|cat""",
    "gear": """
        phones?|cell|batter(y|ies)|radios?|gps|head ?lamps?|flashlight|lights?|laptop|computer|tablet|
        app|printer|generator|repeater|system|program|watch|thermos|tarp|table|chair|sign|camera|glasses|
        caltopo|sartopo|slack|waze|maps|server|website|drone|compass|zipper|strap|buckle|antenna|charger|
        screen|wifi|internet|software|(trekking|hiking) poles?|boots?|pack|tent|canopy""",
    "force": """
        hit|hits|struck|caught|kicked|knocked|threw|thrown|bucked|smacked|whacked|nailed|clocked|slammed|
        smashed|crushed|clipped|rammed|dragged|pinned|bit|stung|stabbed|cut|sliced|burned|zapped|shocked|
        shocking|tackled|shoved|punched|jumped|sprayed|flattened|landed on|fell on|rolled (on|onto|over)|
        came down on""",
    "symptom": r"""
        shiver\w+|shaking|shaky|shaken|trembling|twitching|jerking|sweating|sweaty|weak|weakness|
        cramp\w*|nause\w+|headache|migraine|fever|burning up|rash|welts|itch\w+|crying|moaning|groaning|
        breath|breathing|breathe|coughing|pulse|speech|vision|pupils?|skin|colou?r|groggy|sluggish|
        wobbly|unsteady|clumsy|loopy|spacey|glassy|ach(e|es|ing)|bruis\w+|lump|pregnant|heart|lungs?|
        floppy|limp|drool\w+|gurgling|swell\w+|swollen|delirium|feverish|retching|heaving|spasm\w*|ill|
        sick""",
    "fire": "on fire|catching fire|up in smoke|caught (on )?fire|in flames|burning|ablaze",
}
_GAP = r"( (?!not |no )\w+){0,3} "


@cache
def compiled(pattern: str) -> re.Pattern[str]:
    """Compiled at first use, so that importing the vocabulary costs nothing."""
    while "<" in pattern and (found := re.search(r"<(\w+)>", pattern)):
        pattern = pattern.replace(found[0], f"({_CLASSES[found[1]]})")
    pattern = re.sub(r"\n\s*(?:# .*)?", "", pattern).replace(" ~ ", _GAP).replace("$", r"(?=\Z| [,.?!])")
    pattern = re.sub(r"\((?!\?)", "(?:", pattern)
    return re.compile(rf"(?<!\S)(?:{pattern})(?!\S)")
