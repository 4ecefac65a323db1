"""`map`: the link to the status map, and its marks."""

import re

from bot.handlers.core.options import first_word, whole_number
from bot.handlers.core.request import Request
from bot.handlers.scene import places
from bot.model.log import Kind
from bot.model.phrases import excerpt, fold, lines, sentences, span
from bot.model.refusal import Refused, did_you_mean
from bot.model.scene import MapMark, Officer, Symbol
from bot.protocol.core import web_links
from bot.protocol.scene import field_log, geodesy, officers

USAGE = "[base, lkp, hazard, road, helispot or point POSITION TEXT | remove N]"
_SYMBOLS = {symbol.value: symbol for symbol in Symbol if symbol not in (Symbol.AREA, Symbol.LINE)}
_SYMBOLS |= {"pls": Symbol.LKP, "lz": Symbol.HELISPOT}
_HEADING = re.compile(
    r"[\s,]*\b(?:heading|going|direction)[ =]*"
    r"(\d{1,3}\b\u00b0?|(?:north|south|east|west|[ -](?=[ew]))+\b|[nsew]{1,3}\b)",
    re.IGNORECASE,
)
_LISTED = 25


def run(request: Request) -> None:
    word, rest = first_word(places.words(request))
    if not word:
        _show(request)
        return
    if word not in (*_SYMBOLS, "remove"):
        hint = did_you_mean(word, _SYMBOLS) or f" Send /callout map {USAGE}."
        raise Refused(f"'{excerpt(word, 30)}' is not a kind of mark, so nothing was done.{hint}")
    officers.require(request.turn, request.incident, request.member, "mark the map", Officer.OO, Officer.CO)
    if word == "remove":
        _remove(request, rest)
    else:
        _mark(request, _SYMBOLS[word], rest)


def _mark(request: Request, symbol: Symbol, text: str) -> None:
    turn, incident = request.turn, request.incident
    heading = _HEADING.search(text) if symbol is Symbol.LKP else None
    point, words = places.required(request, text.replace(heading[0], "") if heading else text)
    if places.doubtful(request, point):
        places.question(
            request, point, f"map {symbol}", sentences(words, heading[0].strip(" ,") if heading else "")
        )
        return
    mark = MapMark(symbol=symbol, points=[point], text=excerpt(words, 200), at=turn.now)
    mark.heading = _degrees(heading[1]) if heading else None
    number = field_log.mark(turn, incident, mark)
    request.reply(
        sentences(
            f"Mark {number},"
            f" {field_log.SYMBOL_NAMES[symbol].lower()}{f' ({mark.text})' if mark.text else ''}:",
            f"{field_log.echo(incident.scene, point)}.",
            "" if mark.heading is None else f"Heading {geodesy.compass(mark.heading)}.",
        )
    )


def _degrees(word: str) -> int:
    if word[0].isdigit():
        return whole_number("A heading", word.rstrip("\u00b0"), 0, 360) % 360
    point = re.sub("orth|outh|ast|est| ", "", fold(word)).upper()
    if point not in geodesy.COMPASS:
        raise Refused(f"'{word}' is not a direction. Write it like heading NE, or heading 45.")
    return round(geodesy.COMPASS.index(point) * 22.5)


def _remove(request: Request, text: str) -> None:
    marks = request.incident.scene.marked()
    number = whole_number("The mark", text, 1, 99_999)
    if number not in marks:
        raise Refused(f"There is no mark {number} on the map. /callout map lists them.")
    marks[number].removed = request.turn.now
    news = f"Mark {number} is off the map. {field_log.describe(marks[number])}"
    request.turn.log(request.incident, Kind.NOTE, news)
    request.reply(news)


def _show(request: Request) -> None:
    marks = list(request.incident.scene.marked().items())
    text = lines(
        *(f"{number}. {field_log.describe(mark)}" for number, mark in marks[:_LISTED]),
        f"And {len(marks) - _LISTED} more." if marks[_LISTED:] else "",
        "" if marks else "Nothing is marked yet. Start with /callout map base POSITION.",
    )
    if url := web_links.make(request.turn, "map", request.incident, request.member):
        request.reply_with_link(
            lines(text, f"Your link to the status map, good for {span(web_links.LASTS)}:"), url
        )
    else:
        request.reply(lines(text, "To see it drawn, the administrator must set CALLOUT_PUBLIC_URL."))
