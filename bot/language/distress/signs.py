"""The words that report distress, by kind. `patterns` explains the notation."""

# Calls, which may stand anywhere in a clause.
CALL = r"""
    sos|mayday|pan pan|send (some |for )?help|(get|call for) (us |me )?help(?! (from|with|on|loading))|
    help (me|us)(?! (\w+ )?(with|find|understand|figure|out with|out(?= ,)|out$|load|unload|carry|set|
        get (a|the|my|logged|set)|log|sign|remember|locate|pick|move the|by|to|know|decide|fill|look|
        search|cover|out (on|by|here with)))|
    help (! |, )?help|
    (someone|anyone|please|god|omg) help(?! (me|us|with|the|\w+ing|out|if|at|set|load|find|carry))|
    (call|dial|phone|ring|get|need|send|contact|calling|called|dialing|phone with) (me |us )?911|
    need (immediate|urgent|emergency) (help|assistance)|
    need (help|assistance) (now|right now|asap|fast|immediately|urgently|quick|bad)|save (me|us)|
    (this is|it is|we have|i have|have|having|declaring|got) (an?|a \w+|an \w+) emergency(?! (?!here|now|
        at base|on|please|send|need|we|i|call|come|help|out|with (?!my))\w)|
    emergency (, |! )?emergency|emergency traffic|
    (crash|fall|collision) detect(ed|ion)(?! (is|was|on|off|feature|went))|
    detected a (\w+ ){0,2}(crash|fall)|emergency sos|called emergency services"""
# Calls only when they open the message.
CRY = r"""
    ^help (!|(, )?(please|now|asap|quick|fast|hurry|help))|
    ^(medical |real |team \w+ )?(emergency|911)(?=$| [,.!]|[ ](here|now|please|asap|send|need|we|i|help|
        call|come|on|team|at))"""

CRASH = r"""
    # Struck by something
    (hit|struck|rammed|clipped|slammed into|smashed into|ran into|plowed into|backed over|ran over) (me|
        us|(my|our) (<vehicle>|door|side|bumper|rear|front))|
    <be> (hit|struck|clipped|run over|ran over)|(hit|struck) by|run over|
    (deer|<vehicle>) ~ out of nowhere|
    (merged|ran|backed|crashed|slid|plowed|turned|came|drove|smashed|slammed|
        swerved) (right )?into (the \w+ of )?(me|us|my|our)|
    <be> \w+ed by (a|an|another|some) (\w+ )?(<vehicle>|semi|bus|driver|drunk|train|deer)|
    (me|us) (\w+ )?off (of )?the (road|highway|bridge|edge|side)|
    (accident|crash|wreck) (\w+ )?(involving (me|us|our|my)|with injur\w+)|
    # Overturned or thrown
    overturned|capsized|roll ?over|
    (ran|slid|skidded|slammed|smashed|plowed|spun|swerved|veered|backed|went|drove|knocked|pushed|forced|
        shoved|thrown|flew|rolled) ~ into (<a> |another )?(\w+ )?(trees?|pole|guard ?rail|barrier|median|
        wall|fence|snow ?bank|embankment|ditch|ravine|river|creek|lake|pond|oncoming|deer|<vehicle>)|
    <vehicle> ~ (rolled|flipped|tipped|upside down|sinking|submerged|smashed|crushed|swamped|filling)|
    (roll|rolled|flip|flipped|tipped|dumped) (it|<a> <vehicle>|<vehicle>|over)|(we|i) (just )?flipped|
    (we|i) (just )?rolled(?=$| and| twice| down)|upside down|on (it is|our|the|my) (roof|side)(?! of)|
    thrown (from|off)|ejected|bucked off|
    (laying|lying|landed|ended up|is|are) on (the|its|it is|our) (drivers? |passenger )?(s )?(side|
        roof)(?! of)|
    barrel roll\w*|went airborne|roll(ed|ing) (twice|\w+ times)|wheels (up|in the air)|
    (laid|dumped|dropped) (the|my) (bike|motorcycle|atv)|
    (and|then) (rolled|flipped)(?=$| (it|twice|over|into|down))|
    (<vehicle>|we|i) (just )?(spun|skidded|wrecked|flipped|somersaulted)|
    (front|side|door|roof) ~ (pushed|caved|stove) in|
    # Off the road
    spun (out|off|around)|
    (ran|run|went|gone|slid|skidded|spun|drove|flew|veered|swerved|forced|drifted|are|am|is|
        <vehicle>) (me |us |right |clean )?off (of )?(the |a )?(road|highway|interstate|shoulder|
        pavement|side|<drop>)|
    ^off (the )?road|<vehicle> left the road(way)?|(in|into) (the |a )?(\w+ )?ditch|
    <vehicle> (is |s |went |slid )?(in|into|down|over) (the |a |an )?<drop>|went over the (side|<drop>)|
    <vehicle> ~ (slid|skidded|spun|went|ran) off|(slid|skidded|spun) off|
    (ended up|landed|sitting) (in|against|down) (<a> )?(field|trees?|woods|median|<drop>)|
    (put|drove|sent|stuffed|ran) (it|<a> <vehicle>) (in|into|over|off|through|down|
        on its) (<a> )?(\w+ )?(<drop>|trees?|woods|fence|wall|road|side)|
    fishtail\w* (and|into|off)|
    (tangled|met|argument|disagreement|run in) with <a> (deer|tree|guard ?rail|pole|ditch)|
    (<vehicle>|we|i) (is|are|am|s|was|ended up|landed|wound up|woke up) ((now|kind of|kinda|sort of|
        currently|half|partly|nose down|stuck) )*(in|down|over|against|up|around) (a|an|
        the) (\w+ )?(pond|lake|tree|embankment|median|cornfield|canal|guard ?rail|pole)|
    <vehicle> (is|s) ((now|kind of|kinda|sort of|half) )*in (a|the) (river|creek|woods|trees|water)|
    (found|met|kissed|ate) (the|a) (ditch|guard ?rail|tree)$|
    (dozed|nodded|drifted) off (and|at the wheel|driving)|
    (road|bridge|shoulder|ground|bank) ~ (under|beneath) (us|me)|written off|
    (missed|did not make|overshot) (the|a) (curve|bend|corner)|teetering|hanging (over|off) the|
    on the (train |railroad )?tracks and|train is coming|
    (wheel|tire|tyre|axle|steering) (came off|fell off|snapped|locked)|
    (<vehicle>|we) (went|ended up|are|is) (off )?into the (woods|trees|field)$|
    (took|came into|hit) (the|a) (corner|curve|bend|turn) too (fast|hard|hot)|
    # Out of control
    side ?swiped|jack ?knifed|hydroplaned|wiped out(?= (on|in the|at|hard|bad))|lost control|
    (no|lost( my| the| our)?) brakes|brakes (failed|went out|are gone|gone|gave out)|
    asleep (at the wheel|while driving|driving)|<vehicle> got away from|
    (could|can) not stop(?=$| in time| the)|(slid|skidded|spun) on (the )?(black )?ice (and )?into|
    # Hit something
    (had|in|into|involved in) an? (\w+ ){0,2}(accident|crash|wreck|collision|pile ?up|fender bender|mva|
        mvc)|
    (hit|struck|clipped|smacked|nailed|slammed|plowed) (<a> |another )?(\w+ )?<obstacle>|
    wrapped ~ around a|(through|in) (the |my )?windshield|(deer|car|truck|tree) (vs|versus)|
    (vs|versus) <obstacle>|
    (through|thru) (<a> )?(windshield|windscreen|grille?|guard ?rail|fence|barrier)|
    into the (back|side|rear|front) of|
    (smoked|creamed|took out|killed|tagged|got|caught|splattered|whacked) an? (deer|bear|elk|moose|cow|
        pole|guard ?rail)|
    deer (strike|collision)|(deer|buck|bear|elk) ~ (jumped|ran|came) (into|through|onto)|
    (plowed|slammed|smashed|crashed|barreled|skidded|slid) (right |straight |head first )?(into|through)|
    (hit|struck) (black )?ice and|into (another|a parked|an oncoming) <vehicle>|
    slid on (the )?(black )?ice into|
    # Said outright, or told by the damage
    crashed|crashing|wrecked|totall?ed|collided|rear ?ended|t ?boned|
    head on(?! (out|over|home|back|in|up|down|to))|air ?bags?|prang\w*|smash ?up|
    (front end|windshield|hood|door) ~ (gone|smashed|crushed|caved|shattered|crumpled)|
    (doors?) ~ (jammed|crushed)|can not (open|get) ~ doors?|jaws of life|
    (<vehicle>) (is|s) (toast|done for|destroyed|mangled|in pieces|on top)|whiplash|
    (got|was|were) in a (\w+ )?(wreck|smash)"""

# Danger that is the writer's own, whoever causes it.
THREAT = r"""
    # Gunfire and weapons
    (shot|shots|shooting|shoot|fired|firing) ~ (at|towards?|near|over|past) (us|me|our|my|the team)|
    <be> shot(?=$| (at|in|by|and))|shots fired|under fire|taking fire|bullets?|active shooter|
    (someone|man|guy|he|landowner|hunter) ~ shooting|stabbed|gunpoint|
    (pulled|pointing|pointed|points|waving|brandish\w+|aiming|aimed|drew|came out with|
        coming at \w+ with) ~ <weapon>|
    (man|guy|someone|landowner|owner|he|she|woman|person|subject) ~ (with|has|got|holding) <a> <weapon>|
    <weapon> (on|at) (us|me)|armed (man|guy|person|landowner)|(shoot|kill) (us|me)|
    (chased|charged|followed|swarmed) by|
    (hunter|someone|he|guy|man|they) (just )?shot (?!a |an |the )\w+|
    (fired|firing|shot) (a|an|two|three|\w+) (round|shot|warning)s?|warning shots?|
    (swinging|wielding|loading|racked|cocked|raised|flashed|grabbed|showed) ~ <weapon>|
    (he|they|she) (is|are) armed|shot (me|us|at)|(gun|knife) (out|drawn|pointed)|
    (they|he) (is|are) (coming|shooting)(?= (at|after|for))|pepper spray\w*|(bear|pepper) spray (in|to)|
    tased|
    (hit|struck|beat|attacked|went at) \w+ with (a|an|his|her) (shovel|stick|rock|pipe|club|bottle|
        <weapon>)|
    # Animals
    mauled|mauling|gored|trampled|
    (chasing|chased|charging|charged|stalking|cornered|circling|surrounding|ramming|kicked) (at )?(us|
        me)|
    <beast> ~ (charg\w+|attack|got|chasing|coming at|after (us|me))|treed|
    (has|have|got) (us|me) (cornered|pinned|surrounded|trapped|blocked|treed)|
    (being|getting) (followed|chased|stalked|charged|beaten|rammed|held)|
    (bear|bull|cougar|boar|moose|pit ?bull) (has|is on|took|grabbed|knocked|swiped)|
    (man|guy|someone|stranger|<beast>) ~ (following|stalking|circling) (me|us)|bluff charg\w+|
    charged (twice|again)|set (his|her|the|their) dogs? on|
    # People, and blows of any kind
    assault\w*|mugged|robbed|carjack\w*|hostage|threaten\w+|attacked|attacking|punched|
    will not let (us|me) (leave|go)|
    (trying|tried) to (run|force|break into|get into|get in) ~ (off|car|truck)|we are in danger|
    (am|in) danger|<be> (kicked|thrown|rammed|butted|jumped|beaten)|
    (?!stung|bit)<force> (me|us)(?! (up|off guard|off|out|a|an|the|some|by surprise|that|as|loose|back))|
    (holding|held|keeping) (us|me) (at|here|against)|
    (beating|banging|pounding) on (my|our|the) (window|door|car|truck)|
    (barricaded|locked|hiding) (\w+ )?in (the|my|our) \w+ (and|he|while)|
    (coming|came|running|lunged|swung) (at|after) (me|us)|will not (back off|leave us|leave me)|
    booby ?trap\w*|meth lab|road rage|(grabbed|choked|strangl\w+|beating|hitting|harassing) (me|us)|
    not (feel|feeling) safe|fight (broke out|at base)|in (real |serious |immediate )danger|
    will not (let (us|me) (pass|by|out|through)|go away)|kidnap\w+|abduct\w+|
    rounds ~ (hitting|coming|landing|going)"""

# Threats to life, which no reassurance cancels.
GRAVE = r"""
    # Fire and electricity
    electrocut\w+|(struck|hit|zapped) by lightning|lightning (struck|hit|strike)|
    surrounded by (fire|water|flames)|
    (<vehicle>|engine|hood|cab|tent|base|generator|building|stove|clothes|jacket|we|i|he|she) ~ <fire>|
    (<vehicle>|engine) fire|flames|explo(ded|sion)|smoke ~ (cab|cabin|car|truck|dash|hood|engine|vents)|
    (filling|full) (up )?(with|of) smoke|fire ~ (spreading|closing|coming|towards?|around us|cut)|
    smell (gas|burning)|(zapped|shocked) by|fire (has )?(jumped|turned|is behind|blocking)|
    (tank|stove|generator|engine|heater|battery) ~ (blew|blown)|smoke inhalation|sparking|
    lightning (got|took|knocked)|
    # Cold and heat
    hypotherm\w+|frost ?bit\w*|
    (stopped|not stop|uncontrollabl[ey]|violent(ly)?) (shiver\w+|shaking|sweating)|
    (shiver\w+|shaking) (uncontroll\w+|violently|badly|hard)|not sweating|freezing to death|
    heat ?(stroke|exhaustion|illness|injury|casualty|sick\w*)|sun ?stroke|hyperthermi\w+|umbles|
    heat (case|cramps)|white and (hard|waxy|numb)|
    (soaked|wet) (through|to the (bone|skin)) and (shaking|shivering|freezing)|
    (freezing|going to freeze)( out)?( here)? and (can not|no)|
    can not (warm|rewarm|rouse|revive|move|lift|free|reach|get to) (him|her)|
    (quit|stopped) (talking|shivering|moving|answering)|
    (<whose> (temp|temperature)|fever) (is |of |at )?10[3-9]\S*|core temp\w*|
    (taking|took|stripping|pulling) (off )?(his|her) clothes|paradoxical|
    # Water
    drown\w*|swept|washed (away|down\w*|off)|(went|pulled|sucked|dragged) under|
    (current|river|water) (took|has|got|carried)|through the ice|(not|never) (come|came) (back )?up|
    (is|s) in the (river|current|rapids)$|
    (stuck|stranded) (on|in) (<a> )?(\w+ )?(ledge|cliff|face|island|rock|cave|hole|roof|crevice|crack|
        ravine|gorge|culvert|shaft|river|current|bog|swamp)|
    water (is )?(rising|coming in|up to)|
    (fell|fallen|tumbled|slid|slipped|went) (off|down|into|in|over|through|from) (<a> )?(\w+ )?(cliff|
        ledge|edge|ravine|embankment|sinkhole|shaft|well|crevasse|crevice|waterfall|mine)|
    (fell|fallen|slipped|slid|tumbled) (in|into) (the |a )?(\w+ )?(river|creek|stream|lake|pond|water|
        current|rapids|hole|cave|pit)|
    went (in|into) (the |a )?(river|rapids|current)|(water|waters) broke|under ?water|
    (pulled|carried|dragged|washed|floated|floating|taken|went|going) (down ?stream|down ?river|
        over the (falls|dam|edge)|away by)|
    (water|river|creek|tide) ~ (coming up|rising|over (the hood|our|my))|
    (i am|he is|she is) in the (water|river)$|
    (almost|nearly) (unconscious|drowned|drowning|passed out|fainted|blacked out|severed)|
    # Bites, allergy and poison
    (nest|swarm) of|anaphyla\w+|allergic reaction|(having|bad|severe) (a )?reaction|hives|
    (used|using|gave|giving|administered) ~ epi( ?pen)?|
    (throat|tongue|lips?|face) ~ (closing|swelling|swollen|swelled|tight\w*|blue)|
    diabetic (emergency|episode|coma|shock|and)|overdos\w+|poison(ed|ing)|carbon monoxide|snake ?bite|
    (bit|bitten|tagged|struck) by|
    (snake|copperhead|rattler|rattlesnake|cottonmouth|moccasin) ~ (bit|bite|got|struck)|narcan|
    swelling (up|all over|fast|shut)|
    (stepped|fell|landed|sat) (on|in|into) an? (\w+ )?(nail|spike|stake|trap|snake|copperhead|rattler|
        rattlesnake|nest)|
    envenom\w+|too (much|many) (insulin|pills|of <whose>)|
    (needs?|out of|without|forgot) (<whose> )(insulin|inhaler|epi ?pen|nitro|heart (meds|pills))|
    (snake|copperhead|rattler|rattlesnake|cottonmouth|moccasin|scorpion|spider) (just )?(tagged|nailed|
        hit|bit)|
    fang|venom|anti ?ven\w+|
    (having|had|has|throwing) (a|an|some (kind|sort) of|another) (\w+ )?(attack|episode|fit|spell|turn|
        reaction)(?=$| (and|of (some|the)|right|now|on|at|in))|
    (holding|applying|keeping) (direct )?pressure|
    (swallowed|drank|ate|inhaled|breathed) ~ (poison|mushrooms?|berries|fumes|chemicals?|gas)|
    (overcome|overwhelmed) by|co (alarm|detector)|
    # Breathing
    (not|barely|hardly|semi) (conscious|breathing|responsive|coherent|awake|alert)|
    (can not|hard to|trouble|difficulty|struggling to|stopped|labou?red|barely|hardly|quit) (breathe?|
        breathing)|
    can not (catch|get) (<whose> |a |enough )?(breath|air)|short(ness)? of breath|gasping|wheezing|
    choking|airway|(turning|going|gone|went) (blue|gr[ae]y|purple)|asthma (attack|is|flar\w+)|stridor|
    cyano\w+|apne\w+|agonal|hypox\w+|dyspn\w+|not think ~ (breathing|conscious|alive|has a pulse)|
    breath\w* (is )?(\w+ )?(shallow|fast|funny|weird|ragged|noisy|slow)|
    (fighting|struggling|gasp\w*) (for|to get) (air|breath)|
    # Heart and circulation
    (no|weak|thready|not (find|feel|get) a) pulse|pulseless|cpr|compressions|
    chest ~ (pains?|hurts?|hurting|pressure|tight\w*|heavy|crushing|discomfort)|
    (pains?|pressure|tight\w*|clutching|grabbing|holding|sitting|weight|squeezing) ~ chest|heart attack|
    cardiac|angina|heart ~ (racing|pounding|stopped|skipping|fluttering|funny|weird|acting up)|
    palpitations|a ?fib|nitro|in shock|shocky|pacemaker|defibrillator|(shock|shocks) advised|
    (up to|to) <whose> (neck|chest|waist) in|diaphore\w+|tachy\w*|brady\w*|hypotens\w+|radiating|stemi|
    (possible|having an?|suspected) mi|arrest(?! (him|her|warrant))|coding|
    heart ~ (going|rate|is doing|trouble|issues?|problems?)|
    (bp|pressure|pulse|sats?|spo2|o2|resps?) (is |are )?(\w+ )?(dropping|crashing|falling|tanking|
        irregular|racing)|
    (cold|cool) and clammy|cold sweats?|
    # Bleeding and wounds
    (went|gone|goes|stuck|driven) (right |clean |straight )?(through|into) <whose> (boot|shoe|glove|
        <body>)|
    (not stop|heavy|heavily|badly|severe|profuse(ly)?|uncontrolled) ~ bleed\w*|
    bleeding (bad\w*|heav\w+|out|a lot|from|through)|
    (lots?|much|losing|coughing|vomiting|puking|spitting|pool|covered|soaked) (of |up |in |with )?blood|
    blood (everywhere|all over|is|coming|pouring)|spurting|gushing|h[ae]+morrhag\w+|
    tourniquet(?! (in|is in))|impaled|amputat\w+|severed|
    (stick|branch|nail|rebar|arrow|saw|chainsaw|axe|knife|machete) ~ (through|in|into|to) (<whose> |
        the )?<body>|
    (head|spinal|neck) (injury|wound|trauma)|concuss\w+|
    (fell|fallen|fall|dropped|tumbled|slid) (about |maybe |like |around |at least )?\w+ (ft|feet|foot|
        meters|m)|
    (speech|words) ~ (thick|garbled|off|wrong|funny|jumbled|weird)|
    <force> ~ (in|on|across) the (\w+ of the )?<body>|tbi|avuls\w+|eviscer\w+|c ?spine|arterial|
    crush injury|open (wound|fracture)|compound|degloved|(second|third|2nd|3rd) degree|gun ?shot wound|
    gsw|(side|<body>) (is|are|s|will) not (work|working|move|moving|hold|bend|straighten)|
    (blood|fluid) (from|out of|in) <whose>|
    (soaking|soaked|bled) through (the|my|his|her) (bandage|gauze|dressing|pants|shirt)|
    (cut|chopped|lost|took|sawed) (off )?(a|<whose>|two) (finger|thumb|toe)s?|
    # Consciousness
    unconscious|unresponsive|non ?responsive|
    (passed|passing|pass|blacked|blacking|knocked) (him |her |me |himself |herself |
        myself )?out(?! (task|the|that|our|a|two|three))|
    out cold|fainted|fainting|faint|collaps(e|ed|es|ing)|keeled over|slumped|went limp|
    lost consciousness|loss of consciousness|in and out of (it|consciousness)|
    (he|she|and) (is )?not (moving|responding|answering|talking)|
    not responding to (us|me|voice|pain|anything)|(not|hard to) (wake|waking|rouse)|
    (man|volunteer|responder|handler|rider|guy|someone|searcher|member|rescuer|person|teammate|officer|
        medic) down(?! (the|to|at the|from|for))|
    (bank|ground|ledge|floor|bridge|rope|anchor|ice|trail|edge|roof) (just )?(gave (way|out)|broke|
        failed|caved)|
    dazed|everything (went|is going|is) (black|dark|white|spinning|gr[ae]y)|
    (just|suddenly) (dropped|went over|fell over|crumpled|keeled)(?=$| (and|like|to|on|at|in))|
    (lying|laying|face ?down|flat) (\w+ )?(on the (ground|trail|floor|road)|there) (and|not)|face ?down|
    (will not|not|can not) (wake|get (him|her) (up|to (wake|respond|answer|move)))|
    (losing|lose) (him|her|consciousness)|(he|she|i) (is |am )?fading|syncop\w+|gcs|ams|
    loc(?= (approx|for|x|\d+ ?(s|sec\w*|min\w*)))|(with|had|brief|positive) loc|
    (not|never) (come|coming|came) (to|around|round)$|lights are on but|
    (blue|gr[ae]y|purple) (lips|in the face|around)|stopped (talking|moving|responding)|
    (?!(traffic|dispatch|base|bot|it|this|that|line|gate|_) )\w+ (is|s) not (responding|moving|
        waking)(?=$| (and|at all|any ?more|to (?!the (page|callout|search))))|
    (no signs? of life|lifeless|motionless)|(carried|taken|knocked) (off|away|over) by|
    (woke up|came to) (on the (ground|trail|road|floor)|in the (ditch|dirt|creek))|
    # Brain and nerves
    pupils? ~ (uneven|unequal|blown|different|dilated)|stroke|slurr\w+|droop\w*|
    (not making|making no|not make) (any )?sense|incoherent|delirious|hallucinating|gibberish|altered|
    (one|left|right) side ~ (numb|weak)|paraly[sz]ed|seizures?|seizing|convuls\w+|having a fit|foaming|
    blood sugar|hypoglyc\w+|sugar ~ (low|crash\w*|dropp\w+)|can not (feel|move) (<whose>|anything)|
    (stuck|wedged|caught) (under|beneath|between|inside)|
    (can not|not) (talk|speak|remember|say|tell me) (right|properly|straight|clearly|what happened|
        <whose> (own )?name)|
    not know (<whose> (own )?name|what (day|year)|who (i|we|he|she)|where (he|she))|eyes rolled|
    postictal|cva|tia|can not (lift|raise|use) (<whose>|one) (\w+ )?(arm|leg|hand)|stroking|fitting$|
    can not (see|hear) (anything )?(out of|from|in) (one|my)|(went|gone|going) blind|
    (smile|mouth|face) ~ (crooked|lopsided|uneven|sagging)|
    # Trapped or fallen
    trapped|pinned|buried|entrapped|
    can not get (out|down|off)(?! (of )?(work|my shift|until|till|early))|cliff(ed)? out|cliffed|
    ledged out|(hanging|dangling|clinging) (from|off|on to|onto|to|by)|
    can not (go|get|climb|move) (up or down|down or up)|
    (caught|stuck) in (<a> )?(flash flood|flood\w*|avalanche|slide|current|rock ?slide|trap)|cut off by|
    (tree|rock|limb|branch|boulder|log) ~ (fell|came down|landed|rolled|dropped) on(to)? (?!the (road|
        trail))\w+|
    \d+ ?(ft|foot) fall|fell \d+(ft|m)|no way (out|down|off)|quicksand|cave in|caved in|
    (i am|he is|she is|we are|is|got) (\w+ )?(wedged|jammed)|
    (lying|laying|stuck|am|is|landed) (\w+ )?at the bottom of (a|an)|
    (under|beneath|underneath) (the|a|my|his|her) (\w+ )?(<vehicle>|boulder|log|rubble|snow|
        debris)(?! (is|are))|
    on top of (me|him|her|us)|(is|s|am|are) (still )?(under|underneath|beneath) (it|there)|
    widow ?maker (got|hit|fell|came)|
    (ceiling|roof|wall|cave|tunnel|building|barn|deck|porch) ~ (came down|fell in|caved|gave)|
    (in|under) (the )?(rubble|avalanche)|
    (hanging|holding|clinging) on(to)? (to )?(a|the|by) (root|branch|rock|tree|log|ledge|thread)|
    # Down, dying, or otherwise gravely ill
    (is|went) down(?=$| (and|hard|bad|with|not|on the|near|need))|
    (i am|he is|she is|we are) (dying|going to die)(?! (for|to|of))|(he|she) is dead|
    (not|never) (going to )?(survive|last the night|make it through)|life threatening|casualty|
    not going to make it (out|through)|contractions|miscarr\w+|
    (want|wants|going) to (kill|hurt) (myself|himself|herself)|suicidal|
    tell my (wife|husband|kids|family|mom) i love|pneumo\w*|rhabdo\w*|hyponatr\w+|code 3|
    will not (make it|last) (till|until|through|much)|going downhill fast|deteriorat\w+|went down like|
    too (cold|weak|dizzy|sick|hurt) to (move|walk|stand|go on|think|drive|continue)|
    (wires?|power lines?) ~ on (the|my|our) <vehicle>|
    not (know|think) (if )?(he|she|i) (is|am|will) (going to )?(make it|alive|be ok)|
    (penned|hemmed|boxed) in by|can not go (up|forward) and (we |i )?can not go (down|back)|
    can not (climb|crawl|swim) (out|back|up|down)"""

# Harm that may be slight, or an excuse from home.
HURT = r"""
    # Falls
    fell|fallen|tumbled|
    (took|had|taken|bad|hard|nasty|big) (a )?(\w+ )?(fall|tumble|spill|header|digger)|face ?planted|
    slipped (and|on|off)|tripped (and|on|over)|
    (slid|rolled|went) down (the|a|an) (bank|slope|hill|rocks?|gully|scree) (and|on)|
    keeps? (falling|passing|collapsing|tripping|drifting|repeating)|(falling|fall|falls) (over|down)|
    (ate|eat) (it|shit|dirt)|(lost|missed) <whose> (footing|balance|grip)|
    knocked (the wind|over|down|off)|wind knocked|went down hard|
    landed (hard|wrong|badly|funny|awkward\w*)|stepped (wrong|in a hole)|bought it|wipe ?out|in a heap|
    # Bites and stings
    bit(ten)? (me|him|her|my|his|on|in the)|<be> bit|bitten|(dog|spider|animal|bear) bite|<beast> bit|
    stung|stings?|allergic|
    # Unable to go on
    (can not|can barely|can hardly|not able to|will not) (to )?(walk|stand|move|get (back )?up|sit up|
        bear|weight|put (any )?(weight|pressure)|hold weight|take (any )?weight|swallow|speak|focus|
        get warm|warm up|see straight|see out of|stop (throwing|vomiting|puking)|keep \w+ down|go on|
        continue|use <whose> <body>)|
    not (getting up|ambulatory|weight bearing)|non (ambulatory|weight bearing)|immobile|limping|
    (not think (i|we|he|she) can|can not|not going to|will not) (make it|walk|hike|get) (back|out|
        down)(?! (to you|in time|by|until|till|before|tonight|there))|
    (needs?|going) to be (helped|walked|assisted) (out|down|back)|
    (carry|carrying) (?!the|it|a|my|our|out|on|extra|water|gear|him|her|them)\w+ (out|down|back)|
    # Injuries
    hurt|hurts|hurting|injur(ed|y|ies)|wound(ed|s)?|bleed\w*|blood|bloody|pain|painful|agony|screaming|
    fractur\w+|dislocat\w+|sprain\w*|lacerat\w+|gash\w*|puncture wound|(deep|bad|big|nasty) (cut|burn)|
    burns|scalded|stitches|splint(ed|ing)|
    <damage> (up |open |out )?(<whose> |an? |the |both )?(\w+ )?<body>|<body> ~ (<damage>|<ailing>)|
    (cut|burned|burnt|shot|stabbed) (myself|himself|herself)|(broke|broken|tore|torn|cracked) something|
    something (broke|snapped|popped|tore|is broken)|(heard|felt) (a|it|something) (pop|snap|crack)|
    (think|sure|might be|may be|probably|definitely) (it is )?broken|banged up|
    <whose> ((left|right|whole|lower|upper|other) )?<body>|(did|done) (something|a number) (to|on)|
    (worst|bad|severe|terrible|awful) (<symptom>)(?! (front|snap|weather))|
    <force> (him|her)(?! (up|off|out|a|the))|gaping|goose egg|(owie|ouch|ow ow)|
    broke(n)? (a |the )?bones?|(pulled|strained|ruptured|tore|torn) (a|my|his|her) \w+|road rash|
    (got|been|was|is) (\w+ly )?(burned|burnt|cut|crushed|scalded|sliced|squashed|speared)(?! (off|out|
        short|on that|from))|
    # Illness, and something plainly wrong
    (stepped on|butted) by|dizzy|light ?headed|woozy|vertigo|disoriented|
    (is|seems|acting|getting|very|and) (\w+ )?(confused|lethargic|combative)|
    acting (\w+ )?(weird|strange|drunk|funny|odd|off)|out of it|stumbling|staggering|mumbling|clammy|
    pale|ashen|vomit\w*|throwing up|threw up|puking|dehydrat\w+|(i|he|she|<mate>) ~ overheat\w+|
    (very|really|violently|seriously) (sick|ill)|
    (blurry|blurred|double|tunnel|losing|lost) (<whose> )?vision|vision ~ (blurry|going|weird)|
    seeing (double|spots|stars)|worst headache|numb|panic attack|hyperventilating|in labou?r|
    something (is )?(\w+ )?wrong with (me|him|her|(?!the|my|this|our|it|that|your)\w+)|
    something is (very |really |seriously )?wrong$|
    (not|does not) (look|looking|doing|feel|feeling) (so |too |very |at all )?(good|well|right|ok|hot|
        great)|
    (he is|she is|i am|we are) not (ok|right|good|safe)|in (a )?(bad|rough) (shape|way)|
    in (\w+ ){0,3}(trouble|distress)(?! with)|medical (emergency|problem|issue|situation)|
    (is|am|are|s) (like |really |definitely |so |very )?not (ok|alright|right|well|himself|herself|
        safe)(?! (with|now))|
    (went|gone|turned|turning|going|looks?|is) (very |really |all |completely )?(gr[ae]y|white as|green|
        stiff|rigid|limp|blank)|
    (feel|feeling|feels) (\w+ ){0,2}(wrong|awful|terrible|horrible|strange|weird|funny|off|like (i am|
        death))|
    (is|am|are) (in )?(shock|poorly|unwell)|not ok$|(it is|this is) (really|very|so|real) (bad|serious)$|
    (bad|serious|nasty|awful) (one|shape|way|news about)$|s back ~ (<damage>|<ailing>)|
    (got|have) a bad one|^i am not$"""

LOST = r"""
    # Somebody is missing
    (<mate>|(?!subject|nobody|nothing|still|it|that|gear|he|she|who|what)\w+) (is|has gone|went|
        has been) missing|
    (<mate>|someone) ~ (missing|disappeared|vanished|is gone|wandered off)|
    missing (a|one|our|my|two) (<mate>|person|guy|man)|
    (lost|not find|not locate|not reach|not raise|no sign of|lost (sight|track) of|contact with) (a |
        one |our |my |the )?<mate>|
    lost (sight of |track of )?(the others|the rest|(my|the|our) (team|group|line)|everyone|everybody)|
    unaccounted|(never|not) (came|come|made it) (back|out)(?! (to me|with))|
    (head ?count|we are|came up) (is )?(one short|short one)|
    nobody (has |can )?(seen|heard from|find|raise|knows where) (?!the|a|it|any|my)\w+|
    (have|has) not (seen|heard from) (?!the|a|it|any|my|you|base|dispatch)\w+ (in|since|for)|
    not (know|sure) where (?!the|to|it|that|base|my|you|this|staging)\w+ (is|went)|
    (one|a) (person|man|searcher) short|
    (only|now) (there is |there are )?(only )?\w+ of us (now|left|here)|
    now there (is|are) (only )?\w+ of us|
    lost (one of|a member|a searcher|somebody|someone|my team|the team|the group|the others|everyone)|
    (we are|am|team \w+ is) (missing|short|down) (one|a (person|man|member|searcher)|someone)|
    (never|not) (returned|showed back up|reappeared|caught up|come out|rejoined)|
    no longer (with|behind) us|(was|were) right behind (us|me)|
    (vanished|disappeared)(?! (at|into the|on the))|not with (us|the team|the group) any ?more|
    (can not|not) (find|see|locate|raise|reach) (him|her) (any ?more|anywhere|now)|wandered off|
    nobody (is|has|s) seen|(is|s) not with us(?! (today|tonight|on))|
    (overdue|not checked in|gone silent)(?= (and|for|since))|
    # The writer is lost or cut off
    (i am|we are|am|are|were|we|im|team( \w+)? is|team( \w+)?|totally|completely|hopelessly|
        officially) (\w+ly |so |now |very |kind of |kinda |a bit |a little |pretty |still |all |both |
        good and )?lost(?! (?!in|and|out|on|up|near|somewhere|with|no|here|now|can|please|help|send|need|
        it is|i|we|at|off|again|phone|gps|battery|do)\w)|
    ^lost$|^lost (in|and|on|out|no|can)|(got|gotten|be) (\w+ )?lost|
    (no idea|not know|no clue|not sure|not tell|not figure out) where (i am|we are|we at)|
    can not find (the|our|my|a) (way|trail)|lost (the trail|(my|our) (way|bearings))|separated from|
    (got|am|are) separated|stranded|benighted|(walking|going|been|wandering) (around )?in circles|
    (not|no idea|no clue) (know )?(how to get|which way is|the way) (back|out)|
    can not find (my team|the team|the others|anyone|the group)|
    (totally|completely|really|badly|all|so) (turned around|disoriented)|
    (i|we) (have )?no idea how to get|spend the night out|
    lost (the rest of|half|contact with|sight of|track of) (my|our|the) (team|group|crew|party)|
    (team|group|others|they) (left me|are gone|went on without)|
    (do not|can not) (recogni[sz]e|tell) (anything|which way|where)|(off|not on) (the|our|my) map|
    (we|i) (might|may|could|must) be lost|(he|she) (is|was) not there$|just gone$"""
# Read with its capitals, since only they tell a teammate's name from a lost thing.
LOST_BY_NAME = (
    r"\b(?:[Ll]ost(?: sight of| track of| contact with)?|[Cc]an(?:.?t|not) (?:find|locate|see)"
    r"|[Nn]o sign of|(?:re|am) missing) [A-Z][a-z]+\b(?!'s| [A-Z]| (?:road|rd|trail\w*|lane|base|on the map))"
)

# A call for what only an emergency needs. It is taken to be for the subject, if the message speaks of one.
NEED = r"""
    (need|needs|needed|needing|send|get|call|called|calling|request|requesting|require|requires|want|
        dispatch|roll|start) ((me|us|him|her|them|a|an|the|some|for|to|be|go|get|immediate|urgent|
        emergency|another|out|in) ){0,4}<rescue>|
    <rescue> (\w+ )?(needed|required|requested|now|asap|please|stat|immediately|urgent\w*)|
    ^(ambulance|medic|medevac)$|
    (taking|rushing|driving|bringing|getting|carrying) (?!the|it)\w+ (out |
        straight )?to (the )?(hospital|er|emergency room|urgent care)|
    (nearest|closest) (hospital|er|emergency room|trauma)(?! for the)|
    (need|needs|needing|require|requesting|request) (some |serious )?(help|assistance)(?! (with|\w+ing|
        to|on (the|this|my)|from|at base|for))|
    (come|get here|get someone here|send someone|send anyone|get up here|get down here) (quick\w*|fast|
        now|asap|right now|immediately)|
    please (hurry|come)$|^hurry( please)?$|get (me|us) out|emergency(?! \w)|medical emergency|
    (activated|triggered|pressed|hit|set off|pushed) ~ (my )?(plb|beacon|sos)|code (red|blue)|
    ^(ambulance|medic|medevac|ems|aed|emt|paramedics?) (to|up here|for|over here)|
    (get|send|need) (someone|anyone|people|everyone|a team) (\w+ ){0,3}(now|fast|quick\w*|asap|
        immediately)|
    priority traffic|(need|needs|going) to be (carried|lifted|flown|pulled) out|
    (heading|headed|going|on (the|our|my) way|diverting) (straight )?to (the )?(er|emergency room|
        urgent care)|
    (in|loaded into) (the|an) ambulance|come (get|find|rescue) (me|us) (now|please|quick\w*)|
    (have|got) a medical(?=$| (on|here|at|with))|
    (please|someone) (someone |anyone )?come(?=$| (now|quick|here|help|get))|come (and )?help (me|us)|
    (help|assistance) (is )?(needed|required) (now|asap|urgently|immediately)|
    (urgent|immediate) (help|assistance)|(needs?|get) (\w+ )?(checked out|looked at|seen by)|
    oh (no|god) (, )?oh (no|god)|
    (send|need|get) (backup|everyone|everything|the cavalry)(?=$| (now|here|fast))|
    (lives?|life) (is |are )?(at risk|in danger)|life or death|have <rescue> (meet|come|respond|waiting)|
    send (the |a )?(rescue )?squad"""

# Dangers that are as often seen from a distance.
HAZARD = r"""
    accident|crash|wreck|collision|pile ?up|mva|mvc|<fire>|fire|wildfire|avalanche|rock ?(slide|fall)|
    flash flood|mudslide|landslide|tornado|gun ?shots?|gunfire|shots(?! of)|shooting|gas leak|
    live wires?|power lines? (down|on)"""

TROUBLE = r"""
    ^help$|flat(?! (ground|terrain|area|out))|blow ?out|
    (blew|blown|shredded|changing|lost) (a |the |my )?(tire|tyre)|tire (blew|is)|
    (broke|broken|breaking) down|breakdown|(out of|no|low on) (gas|fuel|water)|on fumes|
    stuck(?! (in traffic|behind|at (work|a|the (light|office)|home)|in (a )?meeting|with))|bogged|
    high centered|(will not|not) (start|turn over)|stalled|
    (<vehicle>|engine) ~ (died|dead|quit|overheat\w+|smoking|trouble|noise)|overheating|dead battery|
    (transmission|clutch|gearbox|alternator|radiator|axle|brakes) (just |has |have |is |are )?
    (went|gone|blew|blown|failed|died|shot)|
    check engine|tow|towed|tow truck|wrecker|aaa|jump ?start|need a jump|winch|
    locked (out|(my |the )?keys)|lost (my |the )?keys|wrong (turn|road|way|trailhead|exit)|
    missed (the|my|our) (turn|exit)|turned around(?= (in|out|up) )|
    can not find (the )?(base|staging|trailhead|road|turn|lot|parking)|too (sleepy|tired|exhausted)|
    (falling|fall) asleep|nodding off|dozing|drowsy|not (stay awake|keep my eyes open)|
    (pulled|pulling|pull) over|road (is )?(closed|blocked|washed out|flooded|impassable)|gate is locked|
    locked gate|need (some |a )?(help|hand|assistance)|help (me|us)|not feeling well|sick|nause\w+|
    blisters?|cramp\w*"""

# Hints catch reports in words that no list above has. One rings beside a hint of another kind, or
# beside any circumstance.
HINTS = {
    "body": r"<body>",
    "symptom": r"<symptom>",
    "force": r"""
        <force>|slipped|slid|sliding|skidd\w+|swerv\w+|spun|flipped|tipped|rolled|snapped|falling|blew|
        tripped|plowed|creamed|tumbl\w+|flew|flung|toppled|plunged|buckled|crumpled|
        pulled (me|us|him|her)|impact|landed|gave (way|out)|
        went (over|under|down)(?! (to|the (plan|map|task)))|sinking|sank|sunk|bang|smash\w*|crunch\w*|
        shattered""",
    "danger": r"""
        snake|copperhead|rattler|rattlesnake|(?!dogs? |dogs?$)<beast>|<weapon>|smoke|smoking|fumes|
        lightning|glass|black ice|cliff|ledge|ravine|current|rapids|flood\w*|boulder|limb|chainsaw|
        barbed wire|wire|trap|horse|guard ?rail|oncoming|deer|semi|tractor trailer|drunk|angry|
        aggressive|hostile|blizzard|whiteout|deep water""",
    "haste": r"""
        hurry|urgent\w*|asap|immediately|quick|quickly|fast|right (now|away)|come (get|find) (me|us)|
        send (someone|anyone|people)|(anyone|someone) (there|please|answer)|
        please (come|answer|call|respond)""",
    "fear": r"""
        (oh|my|dear) (god|lord)|omg|oh no( oh no)?|fuck\w*|shit|jesus|scared|scary|afraid|terrified|
        frightened|worried|panick\w+|freaking out|what do (i|we) do|not know what to do|pray""",
    "plea": r"^help(?! (is|has|with|wanted|yourself))|help$|needs? (some )?(help|someone)|911",
    "gravity": r"""
        (it is|is|looks|really|pretty|very|real|so) (bad|serious)|badly|worse|not good|went wrong|
        happened|(have|got) a (\w+ )?(problem|situation)|suddenly|all of a sudden|
        (alive|ok|fine) i think""",
    "stillness": r"""
        on the (ground|floor)|lying|laying|sat down|
        not (moving|responding|answering|talking|answer|respond)|no (answer|response)|yelling|shouting|
        calling for|silent""",
    "exposure": r"""
        (is|pitch|in the) (dark|black)|(no|out of) (light|lights|headlamp|water|shelter|map|food|meds)|
        alone|by myself|on my own|for hours|off (the )?trail""",
    "helplessness": r"""
        (can not|can barely|will not) (see|find|get|reach|hold|stop|open|climb|keep|work|think|feel|use|
            lift|make it back|come out|budge|talk)|
        stuck(?! (in (the )?(mud|snow|traffic|sand)|behind|at))|wedged|(holding|hanging) on""",
}
CIRCUMSTANCES = {
    "person": r"""
        <mate>|he|she|him|her|
        ^(and )?(?!(<gear>|<vehicle>|it|that|this|there|what|who|i|we|team|road|trail|traffic|creek|
            river|water|weather|wind|rain|snow|fog|sun|base|dispatch|task|terrain|ground|gate|lot|area|
            everyone|everything|dog|signal|food|coffee|heat|hill|ditch|bridge|_) )[a-z]+ (is|s|has|went|
            keeps|just|looks|seems|can not|will not)""",
    "vehicle": r"<vehicle>|windshield|airbag|seat ?belt|brakes|steering",
    "state": r"""
        soaked|drenched|freezing|frozen|blue|gr[ae]y|purple|white|hot|cold|quiet|funny|weird|strange|
        awful|exhausted|sleepy|awake|conscious|barely""",
    "place": r"(into|under|off|over) (the|a|an) (\w+ )?(<drop>|rocks|tree|log)",
    "stress": r"! !|please|really|so much",
}
