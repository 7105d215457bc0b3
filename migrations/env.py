"""Alembic's entry point. `oracle.catalogue.database.migrate` hands it an open transaction."""

from alembic import context

from oracle.catalogue.schema import metadata

context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=metadata,
    render_as_batch=True,
)
with context.begin_transaction():
    context.run_migrations()
