"""Opens the database: migrates it, refreshes its catalogue, and turns its faults into one line."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

from sqlalchemy import (
    URL,
    Connection,
    Engine,
    create_engine,
    event,
    inspect,
    make_url,
    select,
    text,
)
from sqlalchemy.exc import ArgumentError, DBAPIError

from oracle import locations
from oracle.database import schema
from oracle.database.address import HISTORY_REVISION, REVISION, Address, default_file, named_address
from oracle.database.fingerprint import catalogue_fingerprint
from oracle.errors import CatalogueError

_BUSY_SECONDS = 120
_CONNECT_SECONDS = "15"
# Any fixed number will do: it names the PostgreSQL lock that is held while migrating or refreshing.
_SETUP_LOCK = 0x0C4EE9


class _ReadOnlyError(CatalogueError):
    pass


class Database:
    """A SQLite file or a SQLAlchemy URL, up to date once opened. Use it in a `with` block.

    With `history_only` it must exist already, and is left as it is. Without `needs_catalogue`, so
    is one that is out of date and read-only.
    """

    def __init__(
        self, db: Address = None, *, history_only: bool = False, needs_catalogue: bool = True
    ) -> None:
        url = _url(named_address(db) or str(default_file()))
        is_file = url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:")
        self.file = Path(url.database or "") if is_file and "uri" not in url.query else None
        shown = url.difference_update_query(["password", "sslpassword", "connect_timeout"])
        self.name = str(self.file or shown.render_as_string(hide_password=True))
        if self.file and os.path.isdir(self.file):  # noqa: PTH112 - is_dir can raise
            raise self._error("is a folder; name a file")
        if history_only and self.file and not os.path.exists(self.file):  # noqa: PTH110
            raise self._error("does not exist")
        self.engine = self._engine(url)
        try:
            self._prepare(history_only, needs_catalogue)
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self.engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with self._explained(), self.engine.connect() as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """Give a transaction, which on SQLite holds the write lock from its start."""
        self.require_writable()
        with self.reading() as connection, connection.execution_options(writing=True).begin():
            if connection.dialect.name == "postgresql":
                # A migration or a copy works in Python between its statements.
                connection.execute(text("SET LOCAL idle_in_transaction_session_timeout = 0"))
            yield connection

    def require_writable(self) -> None:
        # Root could write all the same, but whoever made the file read-only meant it.
        if self.file and self.file.exists():
            marked = self.file.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH)
            if not (marked and os.access(self.file, os.W_OK)):
                raise self._error("is read-only; make it writable, or name another with --db")

    def _error(self, fault: str) -> CatalogueError:
        kind = _ReadOnlyError if fault.startswith("is read-only") else CatalogueError
        return kind(f"the database {self.name} {fault}")

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except DBAPIError as error:
            cause = " ".join(str(error.orig).split())
            if "not a database" in cause or "malformed" in cause:
                fault = f"is corrupt or not a database ({cause}); it was left as it is"
            elif "readonly" in cause or "read-only" in cause:
                fault = "is read-only; make it and its folder writable"
            else:
                fault = f"cannot be used: {cause}"
            raise self._error(f"{fault}; name another database") from error

    def _engine(self, url: URL) -> Engine:
        try:
            if url.get_backend_name() != "sqlite":
                return create_engine(url, pool_pre_ping=True, client_encoding="utf8")
            if self.file:
                self.file.parent.mkdir(parents=True, exist_ok=True)
            engine = create_engine(url, connect_args={"timeout": _BUSY_SECONDS})
        except ImportError as error:
            advice = "in a clone of creep-oracle, run: pip install '.[postgres]'"
            raise self._error(f"needs the extra postgres ({error}); {advice}") from error
        except (OSError, ArgumentError) as error:
            raise self._error(f"cannot be opened: {error}") from error
        event.listen(engine, "connect", _configure_sqlite)
        event.listen(engine, "begin", _begin_sqlite)
        return engine

    def _prepare(self, history_only: bool, needs_catalogue: bool) -> None:
        fingerprint = catalogue_fingerprint()
        with self.reading() as connection:
            revision = self._revision(connection)
            has_history = revision is not None and revision >= HISTORY_REVISION
            if has_history and history_only:
                return
            if revision == REVISION and _is_loaded(connection, fingerprint):
                return
        if history_only and revision is None:
            raise self._error("holds no run history")
        try:
            self._update(fingerprint)
        except _ReadOnlyError:
            if needs_catalogue or not has_history:
                raise

    def _update(self, fingerprint: str) -> None:
        from oracle.database.loading import catalogue_rows, replace_catalogue

        self.require_writable()
        rows = catalogue_rows()
        with self.writing() as connection:
            if connection.dialect.name == "postgresql":
                connection.execute(text(f"SELECT pg_advisory_xact_lock({_SETUP_LOCK})"))
            # Another process may have done the work while this one waited for the lock.
            if self._revision(connection) != REVISION:
                migrate(connection)
            if not _is_loaded(connection, fingerprint):
                replace_catalogue(connection, rows, fingerprint)

    def _revision(self, connection: Connection) -> str | None:
        tables = inspect(connection).get_table_names()
        if not {"alembic_version", schema.catalogue_state.name} <= set(tables):
            if set(tables) & {"alembic_version", *schema.metadata.tables} or (tables and self.file):
                raise self._error("holds another program's tables; --db names another")
            return None
        revision = connection.execute(text("SELECT version_num FROM alembic_version")).scalar()
        known = {path.name.partition("_")[0] for path in locations.MIGRATIONS.glob("versions/*.py")}
        if revision not in known:
            raise self._error(
                f"has the format {revision!r}, from a newer release or another program; this "
                f"release knows formats up to {REVISION}, so upgrade creep-oracle"
            )
        return str(revision)


def migrate(connection: Connection, revision: str = REVISION) -> None:
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(locations.MIGRATIONS).replace("%", "%%"))
    command.upgrade(config, revision)


def _url(address: str) -> URL:
    if "://" not in address:
        return URL.create("sqlite", database=str(Path(address).expanduser()))
    try:
        url = make_url(address)
    except (ArgumentError, ValueError) as error:
        raise CatalogueError("--db is neither a file nor a valid SQLAlchemy URL") from error
    kind = url.get_backend_name()
    if kind == "sqlite":
        return url.set(drivername="sqlite")
    if kind not in ("postgres", "postgresql"):
        raise CatalogueError(f"the database must be SQLite or PostgreSQL, not {kind}")
    # The driver would wait over two minutes for a server that does not answer.
    waiting = {"connect_timeout": os.environ.get("PGCONNECT_TIMEOUT", _CONNECT_SECONDS)}
    return url.set(drivername="postgresql+psycopg", query={**waiting, **url.query})


def _is_loaded(connection: Connection, fingerprint: str) -> bool:
    return connection.execute(select(schema.catalogue_state)).scalar() == fingerprint


def _configure_sqlite(connection: Any, record: object) -> None:
    # The driver's own transactions leave schema changes out, so `_begin_sqlite` starts them.
    connection.isolation_level = None
    connection.execute("PRAGMA foreign_keys = ON")


def _begin_sqlite(connection: Connection) -> None:
    # A reader that later asks for the write lock fails at once instead of waiting for it.
    writing = connection.get_execution_options().get("writing")
    connection.exec_driver_sql("BEGIN IMMEDIATE" if writing else "BEGIN")
