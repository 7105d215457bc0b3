"""One package per paper, one pure function per equation."""
