"""The database: schema, loading, queries and run history."""
