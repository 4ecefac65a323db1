"""The command menu. One tap sends a command, so only `sos` pages anyone when sent alone."""

MENU = {
    "avail": "Say whether you can go",
    "board": "Show the status board",
    "ack": "Answer the page that is waiting",
    "enroute": "You have set out",
    "checkin": "Check in from the road",
    "onscene": "You have arrived",
    "homeward": "You have left for home",
    "home": "You are home",
    "callout": "Any command, as in /callout 333 Overdue hiker",
    "page": "Send a page in pager syntax",
    "aca": "Ask for Area Command Authority, with a reason",
    "attention": "Messages that are waiting for a person",
    "help": "What you can do now",
    "sos": "EMERGENCY: alert dispatch now",
}
