"""The words around a sign of distress that show it to be no emergency of the writer's.

`patterns` explains the notation.
"""

# Alarming words in a harmless sense. They are blanked before any sign is looked for.
FIGURES = r"""
    # Offers of help, and thanks
    (happy|glad|able|here|ready|available|willing|love|like|want|trying|coming|going|there) to help|
    (can|could|may|will) (i |we )?help|(thanks|thank you|thx) for (the |your |all the )?help|
    need any help|(you|they) (still )?need (any |more |some )?help|
    # Names of things and places
    crash(ed|ing)? (at (?!(mile|mm|exit|the (intersection|junction|bottom|curve|
        bridge)))(\w+ ){0,3}(motel|hotel|house|place|home|base|s|station|church|cabin|camp|inn)|(on|
        in) (the|a|my) (couch|cot|floor|bed|tent|sofa|bunk|back)|for (the night|\w+ (hours?|hrs?)|a (bit|
        few|while))|hard|early|here|out|course|pad|space)|
    lost and found|lost person behaviou?r|accident (report|form)s?|(trail|tail) head|
    (first|last|next|second|this|final) leg|(the|hard) shoulder|
    fire (road|roads|trail|tower|station|hall|house|dept|department|company|chief|lane|ring|pit|break|
        line|truck|crew|marshal|academy|danger|ban|starter|wood|extinguisher|it up|up|away|
        drill)(?! (now|asap))|
    (camp|warming|bon) fire|and fire|fire and (rescue|ems)|
    (family|kid|child|house|job|office|business|work|home|personal|childcare|vet|dental|plumbing|
        pet) emergency|
    emergency at (work|home)|
    emergency (contacts?|numbers?|blankets?|kit|gear|brake|lights?|flashers|vehicles?|management|manager|
        plan|procedures?|shelter|bivy|rations|exit|radio|channel|frequency|meeting|fund|leave|
        coordinator|operations|supplies|use|only|services? (is|are))|
    (search and|mountain|technical|cave|water|county) rescue|
    (?<!send the )(?<!call the )(?<!need the )rescue (squad|group|team|gear|pack|dog|council|
        building)(?! (now|asap))|
    (sos|mayday|911|help|emergency) (button|feature|command|function|keyword|thing|mode|protocol|center|
        dispatcher|caller|call came|menu|page|text|message|alert|system|works?|means?|is for)|
    blood (drive|hounds?|donation|type|test|work)|
    (cpr|first aid|wfr|wfa) (cert\w*|card|class|course|trained|training|current|kit|recert\w*|instructor|
        mask)|
    (lost|dead|fire|broken|snake|crash) (mountain|river|creek|valley|hollow|ridge|run|arrow|man s)|
    (cat|crash|fall|accident|wreck) (course|foliage|colors|training|semester)|(this|next|in the) fall|
    (poison) (ivy|oak)|
    # Gear, signal and belongings
    <gear> ((is|are|was|has|just|keeps?|about|to|almost|nearly|got|s|went|totally|
        completely) ){0,3}(dying|died|dead|crash\w*|shot|down|fell|missing|lost|collapsed|stuck|
        acting \w+|buried|drowned|unresponsive|not responding|broken|broke|busted|snapped|cracked|toast|
        hit|trapped)|
    (broke|broken|busted|snapped|cracked|crashed|dead|lost|missing) (<a> )?(\w+ )?<gear>|
    lost (<a> |all |cell )?(signal|service|reception|coverage|time|track of time|power|count|connection|
        comms|scent|cause|gloves?|hat)|
    pinned (the|a|it|our|my|message|location|to the (channel|map))|(dropped|drop) a pin|
    faint (trail|track\w*|signal|path|prints?|sound|whistle|voice|light)|
    (map|sign|it) (is|was) upside down|(got|have|has|watch|on|behind) (my|his|her|your) back$|
    (map|keys?|bottle|hat|glove|flagging|tape|it|something|wallet|sign|tarp|sandwich|pen|glasses) (just |
        must have |has )?(fell|fallen)(?! on)|
    (watch|phone) (thought|thinks|said|says) i (fell|crashed|had \w+ \w+)|
    (hit|pressed|bumped|pushed) (the )?sos(?= by| accident|$)|(her|his|a) (paw|pad|tail)|
    (cut|hurt|tore|injured|split) (her|his|a) (paw|pad|tail)|
    (tracks?|trail|prints?|scent|sign|signal|sun|path) (just )?(vanish\w+|disappear\w+)|
    lost (my )?(voice|mind|place|patience|an hour|\d+ min\w*)|
    # Sleep and tiredness
    dead (tired|on my feet|end|zone|spot|last)|
    (going to|go|will|to|can|could|might|gotta|and|then|me|i|just|probably|ll) crash(?! (into|my|the))|
    (home|bed|shower\w*) (and|then) (crashed|crashing|passed out|passing out|collapsed?)|
    (passed|passing|pass) out (new |more )?(maps|flyers|radios|water|snacks|food|the|assignments|tasks|
        coffee)|
    (passed|passing|pass) out (on the (couch|cot|sofa)|in (bed|my bed|the (back|passenger) ?seat))|
    (i am|am|feel|feeling|totally|absolutely|legs are|everyone is|we are all) (a )?(wrecked|wreck|shot|
        dead|beat|toast)$|
    (train|nervous) wreck|
    (fell|fallen|fall|falling) (back )?(asleep(?! (at the wheel|driving|while))|behind|apart|short|
        through(?! (the|a|ice))|for|in (with|love|line))|
    burn(ed|t) out|
    <whose> <body> (is |are |s )?(so |a _ |pretty |getting |still |all |a little )?(wet|cold|tired|sore|
        full|soaked|freezing|muddy|dirty|fine|ok|good|better|aching|growling|rumbling|tied|peeled|
        crossed|_)|
    (keep|keeping|rest|resting|close|closing|stretch\w*|warm\w*|wash\w*|dry\w*|put|putting|get|getting|
        raise|raising|clear|dragging|drag) <whose> <body>|
    <whose> (\w+ )?<body> (is|are) (killing me|on fire|jelly|jello|dead|beat|done|shot|screaming|burning|
        noodles|lead)|
    (is|was|looks like) (a (total |complete )?(wreck|disaster)|fire)(?=$| inside)|
    (going to|will|to|gotta) (pass out|collapse) (as soon as|when|once|for|at home|after)|
    trapped behind(?= (a|an|the|some) (\w+ )?(truck|bus|tractor|plow|semi|wreck|accident|crash))|
    (crashed|passed out) (as soon as|when i got|after (work|dinner|my shift|the)|early|and (missed|slept|
        just (saw|woke)))|
    <whose> <body> (hates?|will hate|will thank|are not happy|are complaining|are feeling it)|
    (my )?(feet|legs|knees|shoulders|muscles|everything) (hurts?|aches?|are sore)(?=$| (but|from|lol|
        so much))|
    crash(ed|ing)? (on|at) \w+ s (couch|floor|place|house)|
    # The work of a search, and the weather
    (night|darkness|temps?|temperature|snow|rain|plans?) (has |have )?(fell|fallen)|
    fallen (trees?|logs?|limbs?|leaves|branch\w*|timber|rocks?)|
    (tree|trees|limb|branch) (fell|fallen|is down|down)(?! on)|
    (head|heads|headed|hand|hands|foot|face) (out|back|home|over|in|up|down|off|to|north|south|east|west|
        count)(?! of)|
    on foot|by foot|\d+ (feet|foot)(?= (of|from|away|apart))|
    burning (daylight|time|gas|through|the midnight|oil|leaves)|
    (swept|sweeping) (the|our|both|that|this|all|it|area|sector|segment|task|north|south|east|west|along|
        through|up)|
    (we|have|area|fully) swept|(rain|storms?|clouds?|weather|sky|snow) (is |are )?threatening|
    threatening (to )?(rain|snow|storm|sky|clouds)|
    (attacked|mauled|eaten|bitten|bit|stung|attacking)( alive)? by (the )?(mosquito\w*|bugs|gnats|briars|
        thorns|nettles|chiggers|flies|ticks)|
    (checking|searching|searched|checked|clearing|cleared|walking|walked|check|search|nothing|
        found \w+( \w+)? in) (in )?(the |a )?ditch(es)?|
    (pulled|parked|pulling|pull|safely|stopped) off (of )?the (road|highway|interstate)|
    rolled (out|in|up|into (base|town|staging))|
    (we|i|are|am|is) (are |am )?(splinting|packaging|treating|carrying|evacuating|warming)(?= (him|her|
        now)|$)|
    off the road (at|for|now|and (home|parked))|
    (stung|scratched|cut up|torn up|poked) by (a |the |some )?(nettles?|briars?|thorns?|brambles)|
    (temps?|temperatures?|snow|rain|night|leaves) (is |are )?(falling|dropping)|
    blood (on|near|by) (a|the) (rock|leaf|leaves|trail|tree|branch|ground|jacket|shirt)|
    blood (trail|drops?|spots?|stains?)|
    (broke|break|breaking) (for|camp|out the|into (pairs|teams|groups)|through|trail|the (ice|news|
        record))|
    (cut|cutting) (through|across|over|it (short|close)|(me|us) off|sign|out|back)|swept (up|under)|
    # Other figures of speech
    (built|build|building|made|make|making|lit|(sitting|warming|up|are) (by|around|at)) (a|the) fire|
    (got|have) a fire going|(killing|kills|killed|murdering) (me|us|my)|(going to|will) kill me|
    dying (for|to|of)|(bored|scared|sick|starving|worked) to death|
    (gave|give|giving|about had|almost had|nearly had) (me )?a (heart attack|stroke)|stroke of|
    pain in the \w+|(a|such a|real|what a) pain(?! in)|(not|never) hurts?(?= to)|
    (would|can|could|will) not hurt|hurts? (my|his|her|our) (feelings|pride|chances|ego|wallet)|
    (pride|ego) (is |was )?(\w+ )?(hurt|injured|wounded)|break a leg|by accident|on accident|
    hit (the|a|some) (road|trail|sack|hay|head|store|gym|shower|wall|snag|pothole|bump|traffic|
        gas station|red light|bank|dead end)|
    hit (me|us) (up|back|with)|hit (the )?(traffic|construction|rain|fog|snow|weather)|
    (shoot|shot) (me|us|you) (a|an|the|over|your)|shooting (for|stars?|the breeze|a bearing|photos)|
    (flu|covid|tetanus|espresso|screen|allergy) shots?|(long|worth a|good) shot|calling the shots|
    you are on fire|smoke break|
    (buried|drowning|trapped|swamped) (in|at|with|under|behind) (work|paperwork|traffic|emails?|
        meetings?|a meeting|the office|forms|coffee)|
    (trapped|pinned) at work|(a|little|tiny) bit|(grab|get|getting|grabbing|for|quick) (a )?bite|
    bite to eat|(gave|giving|donat\w+) blood|bloody (hell|cold|traffic|freezing|thing|rain)|
    (am|are|is|be) down (for|to)|get out of (work|here|the house)|
    (not|can not) stand (this|the|that|it|him|her|by)|
    can not (walk|move) (away|my (shift|meeting|appointment))|allergic to \w+(?=$| (so|if|fyi))|
    (on|off|to) (my|our|his|her|their) (feet|hands|toes)|(top of|in|over|around|through) my head$|
    (wrap|wrapping) my head around|off the top of my head|bleeding (money|cash|time|edge)|
    bite the bullet|(sweating|dodged) (a )?bullets?|bullet points?|it (just )?hit me(?= that|$)|
    bit my tongue|head is spinning|
    (am|are) (so |a _ )?lost(?= (on|with|about) (the|this|these|what|how)| , (which|what) (channel|task|
        form|day))|
    you lost (me|us)|(heart|hearts) (goes|go|is|are) (out|with|breaking)|
    (broke|breaks|breaking) my heart|heart ?broken|
    (feel|feeling|feels) (awful|terrible|horrible|bad) (about|for|that|but|to)|
    (sorry|hate) to (be a )?pain|no pain no gain|painfully \w+|
    (slow|traffic|this|that|drive|paperwork|it) (is|was) (\w+ )?(painful|murder|brutal|agony)|
    (choking|choked) (up|on (the )?dust|point)|on fire (today|tonight)|
    (dying|dead) (\w+ ){0,3}(lol|haha\w*|lmao)|brain hurts|never said i was \w+|
    (ambulance|ems|medics?) (can not|is|are|will|has|have|just)|
    (if )?(you|someone|anyone) (can|could)(?= (please )?(send|call|get) )|
    (took|take|taking|have) a shot at|(?<=can )help with \w+|
    (around|past|behind|avoiding) (a|the) roll ?over"""

# These end just before the sign.
DENIED = r"""
    ((?<!oh )(?<!no )no|(?<!can )not|nobody|never|without|none|nothing|neither|nor|zero|non|negative|
        denies|almost|nearly|avoided|narrowly|false)( (is|are|was|were|am|be|been|being|got|get|has|have|
        had|having|a|an|the|any|anyone|anything|of|us|one|else|ours|our|really|actually|seriously|badly|
        that|too|very|even|yet|longer|more|further|other|major|serious|real|obvious|visible|apparent|
        reported|signs?|symptoms|evidence|<body>|need|needs|needed|for|to|in|involved|think( (i|we|it|he|
        she|this))?|(?<!no )my|send|call|sending|declaring|mean|\w+ (or|nor))){0,5}$"""
SUPPOSED = r"""
    ((?<!sure )(?<!know )(?<!tell )if(?! (anyone|you|someone) (can |is )?(gets? this|hears?|sees?|reads?|
        reading))|in case|in the event|unless|whether|(hope|hoping)(?= (nobody|the|you|he|she|they|we|i|
        it|everyone|that))|hopefully|so (i|we|you|nobody) (do|does|will)|before (i|we|someone|anyone)|
        rather|not want|lest|how to|when to|would(?! (you|someone|anyone))|you (could|can|will|might)|
        could have|should have|might get|could get|easy to|going to get|will get|someone is going to|
        someone will)( \w+( (?!i |we |i$|we$)\w+){0,4})?$|
    (watch|watching|look out|careful|beware|risk|risks|chance|prevent|prevents|avoid|avoiding|warning|
        warn|prepared?|bring|bringing|brought|packed|packing|carry|know|certified|history|prone|remember|
        remind\w*( \w+)?|brief\w*( \w+)?|teach\w*|learn\w*|about the|typed?|typing|word|say|
        saying)( (for|of|out|about|against|the|a|an|any|to|in|my|your|extra|signs|\w+ (and|or))){0,4}$"""
MENTIONED = r"""
    (the|that|your|my|an|a|an? \w+ of|about|does|is|for|test|testing|text|texting|send|sent|use|using|
        reply|heard|says?|said|last|his|her|their|who|accidental|accidentally \w+|meant)$"""

# These make a call of it after all: "this is a mayday".
DECLARED = r"""
    (^|(this is|it is|have|has|got|declaring|sending|calling|making|reports?|reporting|heard) )an?$|
    (i|we) (just |have )?(pressed|hit|pushed|triggered|activated) (the|my|our)$"""

REPORTED = r"(said|says|texted|wrote|yelling|yelled|shouting|calling|heard|reads?|the words?)$"

# These begin just after the sign.
DENIED_AFTER = r"""
    ^((is|are|was) )?(not (needed|required|necessary)|none|free|negative|unlikely|ruled out|risk|hazard|
        danger|warning|prevention|kit|gear|protocol|season|class|training|awareness|report form|check|
        weather|conditions|(is|are) (fine|ok|better|healed))|
    ^(is|are|will be) (a|the) (\w+ )?(concern|risk|possibility|worry|danger|hazard)|
    ^(is|are) (possible|likely|common)"""
ON_US = r"(into|onto|on|at|over|through|under) (me|us|my|our)(?! (way|route|left|right|side|task))"
FOR_ANOTHER = r"""
    (for|to|with|on|of) (the |our )?<subject>|^for (the next|this) (task|team|shift)|^<subject>|
    (on|in) the (other|opposite) (side|lane|direction)|^(up )?ahead|
    ^(semi|tractor|truck|trailer|bus) (on|at|near)|^(hiker|hunter|driver|motorist|child|deer|animal)"""

# These stand anywhere in the sign's clause.
ASKED = r"""
    ^((and|so|also|hey|ok) )?((is|are|was|were|did|do|does|has|have|will|should|would) (the|there|he|she|
        they|you|we|it|that|this|anyone|someone|everyone|i|<subject>|team)|any(one|thing)? (\w+ )?(hurt|
        injured|injuries|word|news|update|hear|know)|(what|which|who|whose|why|when|where|how) (is|are|
        was|were|did|do|does|has|should|would|happens|kind|bad|badly|serious|severe|many|far|long|about|
        if))|
    ^(i )?(heard|hear) (that )?(he|she|they|someone|there|about|team)"""
ASKED_WITH_MARK = r"""
    ^((and|so|also|hey|ok) )?(is|are|was|were|did|do|does|has|have|will|should|any\w*|what|which|who|why|
        when|where|how|you)"""
# A question may tell of an emergency too.
ASKED_IN_NEED = r"""
    my|me|\w+ \w+ (we|i) (are|am|just|need|crashed|fell|can not)|(would|will) (you|someone|anyone)|
    (nearest|closest) \w+|(stop|treat|splint|do for|do about|use the)|(has|have) (anyone|you) seen"""
PAST = r"""
    last (week|weekend|month|year|time|season|spring|summer|fall|winter|search|mission|callout|\w+day)|
    yesterday|(days?|weeks?|months?|years?|while) (ago|back)|the other (day|week|night)|in (19|20)\d\d|
    (mon|tues|wednes|thurs|fri|satur|sun)day|last night|(out|off|home) with an?|
    in (january|february|march|april|june|july|august|september|october|november|december|college|
        high school)|
    as a kid|used to|recover(ing|ed|y)|healing|healed|rehab\w*|surgery|in a (cast|boot|sling|brace)|
    on crutches|old (\w+ )?(injury|wound|sprain|fracture|wreck)|chronic|that time|remember when|
    (that|this) (was|is) (the \w+ |right )?where|is where|once(?= (before|in|when))|
    earlier this (week|month|year)"""
AGAIN = r"now|again|just|today|tonight|since"

# These stand anywhere in the message.
FOR_REAL = r"""
    for real|really (\w+ed|hurt|fell|broke|is)|real (emergency|injury|world|one)|is real|
    (not|no) (a |an |part of the )?(drill|test|joke|exercise|scenario)|actual|
    actually (\w+ed|hurt|fell|broke|is|am|need)|no duff"""
REHEARSED = r"""
    (?<!not )(?<!not a )(?<!no )(drill(?! (bit|went|through|slipped))|scenario|mock|simulated|simulation|
        practice (only|message|page|call)|(just|only) practic\w+|practic(ed|ing) (cpr|splint\w*|evac\w*|
        litter|carr\w+)|pretend\w*|role ?play\w*|just testing|(a|only a|just a) test|test (only|message)|
        ^testing|testing (the )?(sos|mayday))|
    (?<!not a )false alarm|
    (disregard|ignore|cancel) (the |that |my )?(last )?(sos|mayday|911|alarm|alert|emergency|ambulance|
        crash|fall)|
    (disregard|ignore)( that| it)?(?=[ .!]*\Z)|(pocket|butt) dial\w*|
    (sent|hit|pressed|texted|sos|mayday|that|it)( (the|sos|mayday|that|it|was|button)){0,3} by (mistake|
        accident)|
    did not mean to (send|press|text|call)|just kidding|jk"""
DECLINING = r"""
    (can not|will not|not going to|will not be able to) (come|make (it|this)|respond|attend|join|deploy|
        help|do (this|it)|go(?! (on|up|down|any))|be there)(?! (back|down|out|up|to the (car|road|
        truck)))|
    not (available|coming|responding (to this|today|tonight))|unavailable|count me out|
    i am out(?=$| [,.!]| (for|this|today|tonight))|sit(ting)? (this|it)( one)? out|
    (staying|stuck at|am|stay) home|(have|going) to pass|next time|^sorry [,.]? ?no|
    out (for|of) (this one|the season|commission)|(base|desk|dispatch|radio) (duty|only|work)|at work|
    on shift|(down|home|out|in bed) with (the |a )?(flu|covid|cold|bug|fever|migraine)|
    out of (town|state)|can (only )?do (radios?|base|dispatch)|
    (have|need|got) to (bail|cancel|drop out|back out)|no go|not (tonight|today|this time)|
    out for (\w+ )?(weeks?|months?|days)|i am home"""
CALLED_HOME = (
    r"""at home|at school|(have|need|got) to ((head|go|get) (back )?home|leave)|<family> (just )?called"""
)
JUST_NOW = r"just(?! (a|an|so|fyi|not|can))|right now|on (the|my) way|driving|en ?route|pulled over"
REASSURED = r"""
    (?<!not )((i am|we are|he is|she is|is|are|all|everyone|but|totally|both|feeling|feels) (all |
        totally |perfectly |doing |both )?(fine|ok|good|well|better|unhurt)(?! (but|except))|no big deal|
        nothing (serious|major|bad)|not (serious|bad|a big deal)|no worries|minor|tiny|(small|
        little) (cut|scrape|scratch)|just a (scratch|scrape|bruise|nick|blister)|blisters?|band ?aid|
        scratch(es|ed)?|papercut|sore|(walk|walked|walking) it off|continuing|carrying on|(can|
        will) (keep going|continue)|no (help|assistance|evac) (needed|required)|no (injur\w+|harm)|(not|
        nobody) (is |was )?(hurt|injured)|not allergic|lol|haha\w*|lmao|from (laughing|all|the (hike|
        climb|hills|drive)))|
    all good|nothing broken|^((?!not )\w+ )?(fine|ok)$"""
# No reassurance outweighs these.
SERIOUS = r"""
    broke|broken|fractur\w+|dislocat\w+|can not (walk|stand|move|bear|put|get)|deep|badly|severe|head|
    neck|a lot|screaming|stitches"""
ROUTINE = r"""
    eta|omw|late|traffic|(heading|headed|going|returning|coming) (back|home|in|to base)|going around|
    bring|bringing|coffee|lunch|dinner|pizza|thanks|thank you|clue|flagg\w+|negative|nothing|forecast|
    tomorrow|(taking|take) a (break|breather)|warm(ing)? up|fyi|heads up"""
FOUND_AGAIN = r"""
    back on (track|the trail|trail|route|course)|found (it|the|our|my)|(sorted|figured it)|
    all (good|accounted)|for a (bit|minute|sec\w*|while)|(is|are) back|reunited|eta|late|gps (took|sent)"""
SCENERY = r"""
    pass(ed|ing)|drove (by|past)|went (by|past)|saw|see|seeing|behind|ahead|traffic|late|delay\w*|
    detour\w*|re ?rout\w+|backed up|backup|slow\w*|crawling|closed|closure|block(ed|ing)|lanes?|eta|
    avoid|cleared|clearing|heads up|fyi|waze|gps|maps|reported|reports?|news|radio says|standstill|
    stopped dead|gridlock|jam|sitting|held up|going around|another (route|way)|back roads|other side|
    opposite|not (us|me|ours|involved|mine)|distan(t|ce)|far off|season|range|hunters?|controlled|
    prescribed|old|abandoned|already|on scene|site|warning|watch|risk|danger|forecast|warm|cozy|caused|
    because|due to|(min|mins|minutes)|all (fine|good|ok|clear)|we are (fine|good|ok)|i am (fine|good|ok)|
    (nobody|nothing|not) (is )?moving|there is (like )?an?|parking lot|looks like|haz[ey]|visible|smell|
    miles? (away|off)|shut|rubberneck\w*|police|cops|troopers?|be careful|use caution|
    (north|south|east|west)bound"""

# Who is spoken of. The last of these before a sign is the one harmed.
OTHERS = r"""
    <subject>|
    (found|located|have|reached|eyes on|spotted|contact with) (him|her|them)(?! (pinned|out|<body>))|
    found (the )?\w+ alive|^(found|located)(?=$| (alive|safe|deceased))|
    (?<!into )(?<!by )(?<!hit )(?<!with )(another|other|some|that) (car|driver|vehicle|truck|guy|
        motorist)|
    (^|(saw|see|is|of|behind|watched|found) )(a|an|several|two|some) (car|truck|semi|tractor trailer|
        vehicle|motorcycle|motorist|bus|van|stranger|deer|hiker|hunter)(?! (just )?(accident|crash|wreck|
        fire|hit|ran|came|pulled|jumped|crossed|cut|rear|t |side))|
    someone else|pass(ed|ing) (a|an|the|some)|(saw|see|watched) (a|an|some) (guy|man|woman|lady|driver)|
    there (is|was) an? (roll ?over|head on)|(sheriff|family|county|caller) (called|dialed)|
    (drove|went|driving) (by|past) an?|they (say|said) (he|she)|
    (family|wife|husband|mother|sheriff|deputy|caller|rp) (says?|said|reports?|thinks?)|
    (he|she) was last seen|status (1|2|3|one|two|three)|^find|
    (lots of|many|several|multiple|other) (cars|trucks|vehicles|people)|
    (jack ?knifed|overturned|wrecked|crashed|flipped|abandoned|burning) (semi|tractor|truck|car|vehicle|
        trailer)|
    (he|she) is alive|find site|(his|her) <vehicle> was found|(car|truck|vehicle) was found|
    someone (wrecked|crashed|spun out|went off the road)|(he|she) is here"""
OURS = r"""
    (now|is) the patient|i|we|me|us|my|our(?! <subject>)|myself|<mate>|team \w+ (has|member)|
    not the subject"""
# The subject is only the object of these, and whoever is harmed next is somebody else.
ERRAND = r"""
    (carrying|loading|lifting|moving|hauling|looking for|searching for|reach|reaching|getting to|
        no sign of|no|not found|way to|helping|while with)( the)? <subject>"""
# A clause that opens with a name has a subject of its own.
NAMED = r"""
    ^((and|now|then|also) )?(?!(he|she|they|it|that|this|there|and|who|the|but|also|possible|possibly|
        probably|pulse|breathing|skin|pain|bleeding|condition|status|left|right|his|her|has|is|was|says|
        <body>|<subject>) )[a-z]+ (is|has|s|was|just|got|fell|broke|took|went|can not|cut|hit|hurt|
        slipped|twisted|rolled|collapsed|passed)"""
OTHERS_OR_FAMILY = f"{OTHERS}|<family>"
ONE_OF_OURS = r"<mate>|for (me|us|myself)|not (for )?the subject|our own"
# After this, even a "patient" is ours.
CLAIMED = r"(is|s) (one of (us|ours)|(a|our|my) <mate>|ours|me)$|not the subject|our own (team|people|member)"
