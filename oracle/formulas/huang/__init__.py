"""The formulas of Huang's paper, one pure function each."""
