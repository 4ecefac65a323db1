"""A Letter document of headings, paragraphs, boxed fields and tables.

fpdf2's own tables refuse a row that is taller than a page, so rows are laid out here and only drawn there.
Making one takes a while: in the service, do it in a thread.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache, partial
from importlib.resources import files
from typing import NamedTuple

from bot.records.text_fitting import printable, wrap

# Lengths are in points, and shades run from 0 (black) to 255.
_MARGIN = 36.0
_PAD = 3.5
_HEADER = 42.0
_FOOTER = 14.0
_RULE = 130
_SHADE = 228
# A row of up to this many lines moves to the next page whole. A taller one is split.
_KEPT_WHOLE = 12


class Type(NamedTuple):
    size: float
    bold: bool = False
    shade: int = 0

    @property
    def leading(self) -> float:
        return self.size * 1.22


_TITLE = Type(16, bold=True)
_HEADING = Type(12, bold=True)
_BODY = Type(10)
_CELL = Type(9)
_SMALL = Type(7.5, shade=70)
_Line = tuple[str, Type]


class Strong(str):
    """A cell, value or paragraph that is printed in bold."""


@dataclass(frozen=True)
class Column:
    heading: str
    # Its share of the width, against the other columns'.
    width: float = 1
    right: bool = False


@dataclass(frozen=True)
class Box:
    """A labelled field of a form. `lines` leaves at least that much room, for a pen."""

    label: str
    value: str = ""
    width: float = 1
    lines: int = 1


class Paper:
    """A PDF being built. Add the parts in order, then call `finish` once."""

    def __init__(
        self,
        title: str,
        subtitle: str = "",
        *,
        drill: bool = False,
        landscape: bool = False,
        footer: str = "",
        made: datetime | None = None,
    ) -> None:
        # Imported here: it takes half a second, which start-up should not pay.
        from fpdf import FPDF

        self._pdf = FPDF("L" if landscape else "P", "pt", "letter")
        for style, weight in (("", "Regular"), ("B", "Semibold")):
            font = files("font_source_sans_pro") / "files" / f"SourceSansPro-{weight}.ttf"
            self._pdf.add_font("sans", style, str(font))
        # Or a user's "{nb}" would be printed as the number of pages.
        self._pdf.alias_nb_pages("")
        self._pdf.set_title(f"{'DRILL: ' if drill else ''}{title}")
        self._pdf.set_creator("Callout")
        if made:
            self._pdf.set_creation_date(made)
        self._glyphs = set.intersection(*(set(getattr(f, "cmap", ())) for f in self._pdf.fonts.values()))
        self._measure = cache(self._width_of)
        self._title, self._subtitle, self._drill, self._footer = title, subtitle, drill, footer
        self._width = self._pdf.w - 2 * _MARGIN
        self._top, self._bottom = _MARGIN + _HEADER, self._pdf.h - _MARGIN - _FOOTER
        # Drawing waits for `finish`, which knows how many pages there are.
        self._pages: list[list[Callable[[], None]]] = [[]]
        self._y = self._top

    def new_page(self) -> None:
        if self._pages[-1]:
            self._pages.append([])
        self._y = self._top

    def gap(self, height: float = 8) -> None:
        if self._y > self._top:
            self._y += height

    def heading(self, text: str) -> None:
        self.gap(12)
        # Never the last thing on its page.
        self._make_room(80)
        self._flow(text, _HEADING)

    def paragraph(self, text: str, *, small: bool = False) -> None:
        self.gap(2)
        self._flow(text, _SMALL if small else _BODY)

    def boxes(self, *boxes: Box) -> None:
        """Add one row of form fields, joined to the row above."""
        widths = self._shares([box.width for box in boxes])
        cells = []
        for box, width in zip(boxes, widths, strict=True):
            value = self._lines(box.value, width - 2 * _PAD, _BODY)
            blank = [("", _BODY)] * (box.lines - len(value))
            cells.append(self._lines(box.label, width - 2 * _PAD, _SMALL) + value + blank)
        self._row(cells, [Column("", box.width) for box in boxes], self.new_page)

    def table(self, columns: Sequence[Column], rows: Iterable[Sequence[str]], *, empty: str = "") -> None:
        """Add a table whose headings repeat on every page. `empty` is printed if there are no rows."""
        widths = self._shares([column.width for column in columns])

        def cells(row: Sequence[str]) -> list[list[_Line]]:
            return [self._lines(text, w - 2 * _PAD, _CELL) for text, w in zip(row, widths, strict=True)]

        headings = cells([Strong(column.heading) for column in columns])

        def turn_over() -> None:
            self.new_page()
            self._draw_row(headings, columns, shaded=True)

        body = [cells(row) for row in rows]
        self._make_room(_height(headings) + (_first_part(body[0]) if body else _height(headings)))
        self._draw_row(headings, columns, shaded=True)
        for row in body:
            self._row(row, columns, turn_over)
        if not body:
            self._row([self._lines(empty, self._width - 2 * _PAD, _CELL)], [Column("")], turn_over)

    def finish(self) -> bytes:
        for number, strokes in enumerate(self._pages, 1):
            self._pdf.add_page()
            self._frame(f"Page {number} of {len(self._pages)}")
            for stroke in strokes:
                stroke()
        return bytes(self._pdf.output())

    def _shares(self, weights: list[float]) -> list[float]:
        return [self._width * weight / sum(weights) for weight in weights]

    def _width_of(self, kind: Type, text: str) -> float:
        self._pdf.set_font("sans", "B" if kind.bold else "", kind.size)
        return self._pdf.get_string_width(text)

    def _lines(self, text: str, width: float, kind: Type) -> list[_Line]:
        if isinstance(text, Strong):
            kind = kind._replace(bold=True)
        wrapped = wrap(printable(text, self._glyphs), width, partial(self._measure, kind))
        return [(line, kind) for line in wrapped]

    def _make_room(self, height: float) -> None:
        if self._y + height > self._bottom:
            self.new_page()

    def _flow(self, text: str, kind: Type) -> None:
        for line in self._lines(text, self._width, kind):
            self._make_room(kind.leading)
            self._pages[-1].append(partial(self._write, _MARGIN, self._y, *line))
            self._y += kind.leading
        self._y += 3

    def _row(
        self, cells: list[list[_Line]], columns: Sequence[Column], turn_over: Callable[[], None]
    ) -> None:
        if self._y + _first_part(cells) > self._bottom:
            turn_over()
        while self._y + _height(cells) > self._bottom:
            leading = max(kind.leading for cell in cells for _, kind in cell)
            fit = max(1, int((self._bottom - self._y - 2 * _PAD) / leading))
            self._draw_row([cell[:fit] for cell in cells], columns)
            cells = [cell[fit:] for cell in cells]
            if not any(cells):
                return
            turn_over()
        self._draw_row(cells, columns)

    def _draw_row(self, cells: list[list[_Line]], columns: Sequence[Column], *, shaded: bool = False) -> None:
        x, height = _MARGIN, _height(cells)
        for cell, column, width in zip(cells, columns, self._shares([c.width for c in columns]), strict=True):
            self._pages[-1].append(partial(self._rectangle, x, self._y, width, height, shaded))
            y = self._y + _PAD
            for text, kind in cell:
                left = x + width - _PAD - self._measure(kind, text) if column.right else x + _PAD
                self._pages[-1].append(partial(self._write, left, y, text, kind))
                y += kind.leading
            x += width
        self._y += height

    def _frame(self, page: str) -> None:
        """Draw a page's header and footer."""
        right, room = _MARGIN + self._width, self._width - 90
        self._pdf.set_line_width(0.4)
        self._pdf.set_draw_color(_RULE)
        self._write_one_line(_MARGIN, self._title, _TITLE, room)
        self._write_one_line(_MARGIN + _TITLE.leading, self._subtitle, _BODY, room)
        if self._drill:
            self._pdf.set_fill_color(0)
            self._pdf.rect(right - 76, _MARGIN + 2, 76, 28, "F")
            badge = _TITLE._replace(shade=255)
            self._write(right - 38 - self._measure(badge, "DRILL") / 2, _MARGIN + 6, "DRILL", badge)
        self._write_one_line(self._bottom + 6, self._footer, _SMALL, room)
        self._write(right - self._measure(_SMALL, page), self._bottom + 6, page, _SMALL)

    def _write_one_line(self, y: float, text: str, kind: Type, width: float) -> None:
        (first, _), *rest = self._lines(text, width, kind)
        self._write(_MARGIN, y, f"{first}…" if rest else first, kind)

    def _write(self, x: float, y: float, text: str, kind: Type) -> None:
        if text:
            self._pdf.set_font("sans", "B" if kind.bold else "", kind.size)
            self._pdf.set_text_color(kind.shade)
            self._pdf.text(x, y + kind.size * 0.92, text)

    def _rectangle(self, x: float, y: float, width: float, height: float, shaded: bool) -> None:
        self._pdf.set_fill_color(_SHADE)
        self._pdf.rect(x, y, width, height, "DF" if shaded else "D")


def _height(cells: list[list[_Line]]) -> float:
    return max(sum(kind.leading for _, kind in cell) for cell in cells) + 2 * _PAD


def _first_part(cells: list[list[_Line]]) -> float:
    """The least height of a row that may stand at the foot of a page."""
    return _height(cells if max(map(len, cells)) <= _KEPT_WHOLE else [cell[:3] for cell in cells])
