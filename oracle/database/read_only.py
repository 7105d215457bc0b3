"""Runs a user's SQL so that it can only read. The database decides that; no SQL is parsed here."""

import math
import sqlite3
from decimal import Decimal
from typing import Any, NamedTuple

from oracle.database import schema
from oracle.database.connection import Database
from oracle.errors import InputError, require

_ONLY_READS = "sql only reads: give one SELECT"
_READING = {
    sqlite3.SQLITE_SELECT,
    sqlite3.SQLITE_READ,
    sqlite3.SQLITE_FUNCTION,
    sqlite3.SQLITE_RECURSIVE,
}
_DESCRIBING_PRAGMAS = {"table_info", "table_list", "index_list", "index_info", "foreign_key_list"}


class Answer(NamedTuple):
    #: A name that repeats gets a number: `id`, `id_2`.
    columns: list[str]
    #: Plain JSON values.
    rows: list[list[Any]]


def run_query(database: Database, query: str) -> Answer:
    require(query.strip(" \t\r\n;"), "the query is empty")
    is_text = "\0" not in query and query.encode(errors="replace").decode() == query
    require(is_text, "the query holds a character that is not text")
    with database.reading() as connection:
        ask = _ask_sqlite if connection.dialect.name == "sqlite" else _ask_postgres
        try:
            names, rows = ask(connection.connection.driver_connection, query)
        finally:
            # Nothing that the query did to its session may reach the next user of the pool.
            connection.invalidate()
    return Answer(_distinct(names), [[_plain(cell) for cell in row] for row in rows])


def _authorize(action: int, subject: str | None, *others: object) -> int:
    describes = action == sqlite3.SQLITE_PRAGMA and str(subject).lower() in _DESCRIBING_PRAGMAS
    if action in _READING or describes:
        return sqlite3.SQLITE_OK
    # json_each and its like are declared by an update that SQLite prepares and never runs.
    declares = action == sqlite3.SQLITE_UPDATE and subject == "sqlite_master"
    return sqlite3.SQLITE_IGNORE if declares else sqlite3.SQLITE_DENY


def _ask_sqlite(connection: Any, query: str) -> tuple[list[str], list[Any]]:
    connection.execute("PRAGMA query_only = ON")
    connection.set_authorizer(_authorize)
    # Python sees Ctrl-C only while it runs code of its own.
    connection.set_progress_handler(lambda: 0, 100_000)
    try:
        cursor = connection.execute(query)
        rows = cursor.fetchall()
    except sqlite3.Error as error:
        cause = str(error)
        refused = any(words in cause for words in ("authoriz", "one statement", "readonly"))
        raise _failure(cause, refused, unknown_table="no such table" in cause) from error
    require(cursor.description, f"{_ONLY_READS}; this gives no columns")
    return [column[0] for column in cursor.description], rows


def _ask_postgres(connection: Any, query: str) -> tuple[list[str], list[Any]]:
    import psycopg
    from psycopg.types.string import TextLoader

    connection.read_only = True
    # As SQLite gives them.
    connection.adapters.register_loader("json", TextLoader)
    connection.adapters.register_loader("jsonb", TextLoader)
    try:
        # A named cursor takes one SELECT and nothing else. READ ONLY alone would let COPY through.
        with connection.cursor("query") as cursor:
            cursor.execute(query)
            require(cursor.description, f"{_ONLY_READS}; this gives no columns")
            return [column.name for column in cursor.description], cursor.fetchall()
    except psycopg.Error as error:
        cause = error.diag.message_primary or " ".join(str(error).split())
        # A statement that is no SELECT is a syntax error to a cursor.
        refused = error.sqlstate in ("25006", "0A000", "42601", "42P11")
        raise _failure(cause, refused, unknown_table=error.sqlstate == "42P01") from error


def _failure(cause: str, refused: bool, unknown_table: bool) -> InputError:
    if refused:
        return InputError(f"{_ONLY_READS} ({cause})")
    advice = f"; the tables are {', '.join(schema.metadata.tables)}" if unknown_table else ""
    if "column" in cause and not unknown_table:
        advice = "; `SELECT * FROM TABLE LIMIT 1` shows a table's columns"
    return InputError(f"the query failed: {cause}{advice}")


def _distinct(names: list[str]) -> list[str]:
    distinct: list[str] = []
    for name in names:
        chosen, count = name, 1
        while chosen in distinct or (count > 1 and chosen in names):
            count += 1
            chosen = f"{name}_{count}"
        distinct.append(chosen)
    return distinct


def _plain(cell: Any) -> Any:
    match cell:
        case None | int() | str():
            return cell
        case float() if math.isfinite(cell):
            return cell
        case Decimal() if cell.is_finite() and cell == int(cell):
            return int(cell)
        case bytes():
            return cell.hex()
        case list() | tuple():
            return [_plain(entry) for entry in cell]
    return str(cell)
