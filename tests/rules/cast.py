"""Who is who on the invented sample roster, and the openings that many scenarios share."""

AOS = {"Avery", "Bruno", "Wade"}
ICS = {"Bruno", "Celia", "Dmitri"}
STAFF = ICS | {"Avery", "Elena", "Farid", "Greta", "Hollis", "Wade"}
FTLS = {"Imani", "Gale", "Lev", "Mina", "Quinn", "Vera"}
DSS = {"Elena", "Farid", "Greta", "Hollis"}
GDOS = {"Gale", "Lev", "Mina"}
BRMRG = {"Avery", "Celia", "Elena", "Imani", "Gale", "Kira", "Noor", "Otis", "Petra"}
EVERYONE = STAFF | FTLS | BRMRG | {"Jonas", "Rosa", "Silas", "Tess", "Uri"}

CALLOUT = "Avery: /callout 333 Overdue hiker, Old Rag"
STAFFED = (CALLOUT, "Celia: take ic", "Farid: take ds")
REPORTED = (*STAFFED, "Gale: 2 FTL 3 FTM", "Lev: 1 FTL", "Mina: nobody")
GOING = (*REPORTED, "Avery: /callout authorize Sheriff Dunn")
GDOS_ACK = ("Gale: ack", "Lev: ack", "Mina: ack")
# With no team known only by a count, and the IC at base, so that nobody is expected.
AT_BASE = (
    *STAFFED,
    "Gale: nobody",
    "Lev: nobody",
    "Mina: nobody",
    "Avery: /callout authorize Sheriff Dunn",
    "Celia: onscene",
)
# After a find, all that GOING leaves to be accounted for.
ALL_IN = (*GDOS_ACK, "Celia: home")
