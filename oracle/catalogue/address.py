"""Which database is meant, and a look at it that costs no SQLAlchemy import."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path

#: The newest migration.
REVISION = "0001"

Address = str | os.PathLike[str] | None


def named_address(db: Address) -> str | None:
    """Give the file or URL that the user named, by argument or in the environment."""
    return os.fspath(db) if db else os.environ.get("CREEP_ORACLE_DB") or None


def default_file() -> Path:
    from platformdirs import user_data_path

    return user_data_path("creep-oracle", appauthor=False) / "catalogue.sqlite"


def refuse_if_unusable(db: Address) -> None:
    """Check a named SQLite file for a command that needs no database, and create none."""
    address = named_address(db)
    if address is None:
        return
    path = Path(address.removeprefix("sqlite:///")).expanduser()
    if not os.path.exists(path):  # noqa: PTH110 - Path.exists raises on a name that is too long
        return
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as connection:
            if connection.execute("SELECT * FROM alembic_version").fetchall() == [(REVISION,)]:
                return
    except sqlite3.Error:
        pass
    from oracle.catalogue.database import Database

    Database(address).close()
