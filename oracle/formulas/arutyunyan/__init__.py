"""The formulas of Arutyunyan's paper, one pure function each."""
