"""Lists that people keep in spreadsheets: CSV, TSV or xlsx in, rows of text under known headings out."""

from bot.tables.cells import defuse, write_csv
from bot.tables.reading import parse_tables, read_tables
from bot.tables.table import Column, Recogniser, Row, Table

__all__ = ["Column", "Recogniser", "Row", "Table", "defuse", "parse_tables", "read_tables", "write_csv"]
