"""Lists that people keep in spreadsheets: CSV, TSV or xlsx in, rows of text under known headings out."""

from bot.files.tables.cells import defuse, write_csv
from bot.files.tables.reading import parse_tables, read_tables
from bot.files.tables.table import Column, Recogniser, Row, Table

__all__ = ["Column", "Recogniser", "Row", "Table", "defuse", "parse_tables", "read_tables", "write_csv"]
