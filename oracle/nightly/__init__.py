"""Suite files, running solvers, and finding what changed."""
