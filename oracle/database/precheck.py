"""A look at the database that costs no SQLAlchemy import."""

import os
from contextlib import closing
from pathlib import Path

from oracle.database.address import REVISION, Address, named_address


def refuse_if_unusable(db: Address) -> None:
    """Check a named SQLite file for a command that needs no database, and create none."""
    address = named_address(db)
    if address is None:
        return
    path = Path(address.removeprefix("sqlite:///")).expanduser()
    if not os.path.exists(path):  # noqa: PTH110 - Path.exists raises on a name that is too long
        return
    import sqlite3

    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as connection:
            if connection.execute("SELECT * FROM alembic_version").fetchall() == [(REVISION,)]:
                return
    except sqlite3.Error:
        pass
    from oracle.database.connection import Database

    Database(address, needs_catalogue=False).close()
