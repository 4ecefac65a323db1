"""What an outage excuses. A route that is held cannot send."""

from tests.crowd import cast

_STEP = 5


def cut_off(truth, name, at):
    """Whether every route to someone was out."""
    return all(truth.outages_on(route, name, at) for route in cast.routes(name))


def stuck(truth, name, at):
    """Whether a page to someone had to wait: the first of their routes that was not failing was held."""
    orders = (cast.routes(name), [truth.writes_on[name], *cast.routes(name)])
    return any(_waits(truth, name, at, filter(None, routes)) for routes in orders)


def _waits(truth, name, at, routes):
    for route in routes:
        kinds = {outage.kind for outage in truth.outages_on(route, name, at)}
        if not kinds or kinds & {"hold", "throttle"}:
            return bool(kinds)
    return True


def deadline(truth, names, start, seconds):
    """The end of a time limit, whose clock stands while a page to any of these people would be stuck."""
    at = start
    while seconds > 0:
        seconds -= _STEP * (not any(stuck(truth, name, at) for name in names))
        at += _STEP
    return at


def desk(search, at):
    """Who is dispatch."""
    return search.dispatcher if search.staffed <= at else cast.AO
