"""What volunteers type. Each list means one thing, and a person uses it only when that thing is true."""


def _each(text):
    return tuple(phrase.strip() for phrase in text.split("|"))


YES = _each(
    """Y | y | yes | Yes! | yep | I can go | available | count me in | im in | yes eta {minutes} | Y {minutes}
    | can go, need 20 min to pack | yes, can leave as soon as you say | yeah I can make it"""
)
NO = _each("N | no | cant make it | sorry, working | not tonight | out of town | nope")
MAYBE = _each("M | maybe | might be able to, checking with work")
DROPS_OUT = _each("not coming | sorry cant make it after all | I have to drop out | can't go, kid is sick")
LEFT = _each(
    """enroute | en route | omw | on my way | leaving now | ENROUTE eta {minutes} | rolling | on the road
    | leaving now, eta {minutes} min | just left | headed to base | otw | enrute | heading out now"""
)
LEFT_WITH = _each(
    """enroute with {names} | leaving now with {names} | omw w/ {names} | picked up {names}, on our way
    | en route with {names} eta {minutes} | {names} and I are on the road | enroute, got {names} with me"""
)
NOT_LEFT = _each("not yet | no | N | still packing | notyet | leaving in 10 | havent left yet")
ALL_WELL = _each("Y | ok | yes | all good | fine | checkin | still driving | all ok here | k | 👍")
ARRIVED = _each(
    "onscene | on scene | at base | arrived at base | On scene now | we're at base | signed in at base"
)
TURNED = _each(
    "ok | ack | ACK | turning around | copy, turning back | Y | heading home | got it | roger that"
)
HOMEWARD = _each("homeward | heading home | leaving base | on my way home | headed home eta {minutes}")
HOMEWARD_WITH = _each("homeward with {names} | heading home with {names}")
HOME = _each("home | Home | home safe | got home | back home | made it home | im home | home now thanks")
STAYED = _each("home | at home | never left | still at home | ok, staying home | HOME")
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
