"""What people type. Each list means one thing, and a person uses it only when that thing is true."""


def _each(text):
    return tuple(phrase.strip() for phrase in text.split("|"))


YES = _each(
    """Y | y | yes | Yes! | yep | I can go | available | count me in | im in | yes eta {minutes}
    | Y {minutes} | can go, need 20 min to pack | yes, can leave as soon as you say
    | yeah I can make it | responding POV | 10-8 | 10-4 can respond | avail, POV, {minutes} min out
    | put me down | I'm good to go, just say when | ya I'm free, gear's in the truck
    | no problem, I can come | off work now so yes | sure thing"""
)
NO = _each(
    """N | no | cant make it | sorry, working | not tonight | out of town | nope | heading to work at 5
    | 10-7 | unavail | on my way to Richmond for a wedding | leaving for the airport in an hour sorry
    | on shift til 7 | wish I could | have the kids this weekend | OOS, truck's in the shop | negative
    | driving to my moms, good luck all"""
)
MAYBE = _each(
    """M | maybe | might be able to, checking with work | depends if I can get a sitter
    | 50/50, will let you know"""
)
DROPS_OUT = _each(
    """not coming | sorry cant make it after all | I have to drop out | can't go, kid is sick
    | scratch me, got called in to work | take me off the list sorry | change of plans, staying home
    | 10-22 my last, not responding"""
)
LEFT = _each(
    """enroute | en route | omw | on my way | leaving now | ENROUTE eta {minutes} | rolling | on the road
    | leaving now, eta {minutes} min | just left | headed to base | otw | enrute | heading out now
    | 10-76 | 10-76 POV eta {minutes} | en route POV | responding direct to base
    | just pulled out of the driveway | in the truck and moving | out the door, gps says {clock}
    | wheels up, there by {clock} | headed your way | left the house, about {minutes} out"""
)
LEFT_WITH = _each(
    """enroute with {names} | leaving now with {names} | omw w/ {names} | picked up {names}, on our way
    | en route with {names} eta {minutes} | {names} and I are on the road
    | enroute, got {names} with me | 10-76 POV with {names} | grabbed {names}, rolling
    | me and {names} headed that way, eta {clock} | have {names} on board, en route"""
)
NOT_LEFT = _each(
    """not yet | no | N | still packing | notyet | leaving in 10 | havent left yet | loading the truck
    | need 10 more min | about to head out | still at the house"""
)
ALL_WELL = _each(
    """Y | ok | yes | all good | fine | checkin | still driving | all ok here | k | 👍 | 10-4 | code 4
    | yep still rolling | doing fine, just slow going | we're good | no problems | 👍🏼 | still alive lol"""
)
ARRIVED = _each(
    """onscene | on scene | at base | arrived at base | On scene now | we're at base | signed in at base
    | just pulled in | I'm at base | 10-23 | here | made it, parking now | at the CP | at staging
    | just got here, looking for sign in | on location | pulled into base"""
)
TURNED = _each(
    """ok | ack | ACK | turning around | copy, turning back | Y | heading home | got it | roger that
    | 10-4 | 10-4 returning | 👍 | great news! turning around | flipping a u-turn
    | ok headed back to the house | copy, RTB"""
)
HOMEWARD = _each(
    """homeward | heading home | leaving base | on my way home | headed home eta {minutes} | omw home
    | signed out, driving home | clear of the scene, returning POV | done here, hitting the road
    | headed back to the house | should be home by {clock} | just left base | released, going home"""
)
HOMEWARD_WITH = _each(
    """homeward with {names} | heading home with {names} | omw home w/ {names} | taking {names} home
    | {names} and I just left base"""
)
ONLY_A_DRIVER_SAYS = [
    words
    for words in LEFT_WITH + HOMEWARD_WITH
    if any(verb in words for verb in ("pick", "grab", "tak", "have", "got"))
]
# From a passenger whose driver has not reported the car.
RIDING_WITH = _each(
    """omw, riding with {names} | {names} and I are on the road | me and {names} headed that way, eta {clock}
    | {names} picked me up, on our way | en route, got a ride with {names}"""
)
HOME = _each(
    """home | Home | home safe | got home | back home | made it home | im home | home now thanks
    | in my driveway | back at the house | safe and sound at home | home, going to bed | 10-7 at home
    | just walked in the door | finally home 😴"""
)
STAYED = _each(
    """home | at home | never left | still at home | ok, staying home | HOME | never made it out the door
    | hadn't left yet, standing down | still on my couch"""
)
STRAY = _each("ok | OK | k | thanks | 👍 | Y | copy | ok thx | will do | is there parking at base?")
CHATTER = _each(
    """which gate do we use | traffic is awful on 81 | anyone need coffee | do I need snowshoes
    | gps says the bridge is closed | who has the radio cache | stopping for gas | fog is thick up here"""
)
TROUBLE = _each(
    """flat tire on 29 | car broke down | out of gas near Sperryville | stuck in the mud on the fire road
    | engine died and wont start | truck is overheating, need a tow | blew a tire, no spare
    | battery is dead can someone come get us | help | cant make it, transmission just went on the highway"""
)
HURT = _each(
    """SOS | sos | mayday | we crashed | hit a deer, car is in the ditch | need an ambulance | send help
    | I fell and I think my ankle is broken | chest pains, pulling over | slid off the road and cant get out
    | been in an accident | somebody rear ended us, neck is bad | cut my hand badly, lot of blood
    | feeling faint and cant see straight | not going to make it, wrecked the truck"""
)
DROPPED_OFF_AND_HOME = _each(
    """dropped {names} off, home now | took {names} home and I'm home too | {names} and I are both home
    | home. dropped {names} on the way"""
)
# The driver is still on the road.
DROPPED_OFF = _each(
    """dropped {names} off, {minutes} min to my place | {names} is home, I'm still driving
    | just dropped off {names}, heading home now"""
)
DELAYED = _each(
    """running {late} late | stuck in traffic, add {late} min | new eta {clock} | make that {clock}
    | eta now {minutes} min | road work, gonna be {late} min later than I said
    | missed the turn, more like {clock} now | not there yet, another {minutes} min
    | stopped for gas, eta {clock}"""
)
# Said unasked, from the road.
CHECKS_IN = _each(
    """all good | still on the road, all fine | halfway there | making good time
    | still driving, no issues | 👍"""
)
ASKS = _each(
    """where is base? | whats the address | where are we meeting | is this still on? | who's IC?
    | who else is going | what time do they want us | do you still need people?
    | can you resend directions"""
)
# Answers to a guess.
RIGHT = _each("""Y | y | yes | yep | 1 | correct | 👍 | thats right""")
WRONG = _each("""N | n | no | nope""")
FOUND = _each(
    """FOUND HIM | we found him | subject located | Team 2 has the subject
    | found her!! stand everyone down | got him, bringing him out now | we have a find"""
)
# An officer's news of one member, and a GDO's of the group's counted team, by the verb that would record it.
NEWS = {
    "enroute": _each(
        "{name} is on the road | talked to {name}, en route | {name} left a while ago, still driving"
    ),
    "onscene": _each(
        "{name} is at base | {name} just called, on scene | reached {name}, made it to base fine"
    ),
    "homeward": _each(
        "{name} is heading home | got hold of {name}, on the way home | {name} is driving back"
    ),
    "home": _each("{name} is home | spoke to {name}, home safe | {name} is at home, forgot to text"),
    "notyet": _each("{name} hasn't left yet | {name} is still packing"),
}
TEAM_NEWS = {
    "enroute": _each("our team is on the road | our guys have left | my folks are en route"),
    "onscene": _each("our team is at base | our guys made it to base | my people are on scene"),
    "homeward": _each("our team is heading home | our guys are on their way back"),
    "home": _each("our team is home | all our people are at home"),
    "notyet": _each("our team hasn't left yet | our guys are still loading up"),
}
